" A first guess for any notation, and for hovers. The server's semantic tokens correct it.
if exists('b:current_syntax')
  finish
endif

syntax match bnfOperator /[|*+?]/
" Taken whole, so that a prime opens no string.
syntax match bnfSymbol /\w\+\%(-\w\+\)*'*/
syntax match bnfName /<\k[^<>|]*>'*/
syntax match bnfEmpty /ε\|%empty\>\|\<\%(epsilon\|EPSILON\)\>/
syntax match bnfHead /^\s*\zs\%(<\k[^<>|]*>\|\w\+\%(-\w\+\)*\)'*\ze\s*\%(:\|=\|--\?>\|<-\|→\|←\)/
      \ nextgroup=bnfDefiner skipwhite
syntax match bnfDefiner /::=\|:==\?\|--\?>\|<-\|[→←=:]/ contained
syntax match bnfString /"\%([^"\\]\|\\.\)*"\|'\%([^'\\]\|\\.\)*'/
syntax match bnfString /\(["']\)\\\1\ze\%(\s\|$\)/
syntax match bnfString +\S\@1<!/[^ /*]\%([^/\\]\|\\.\)*/+
syntax match bnfComment +^\s*\%(#\%(x\x\)\@!\|//\|-->\@!\|;\ze.*\w\).*+ contains=@Spell
syntax region bnfComment start=+/\*+ end=+\*/+ contains=@Spell
syntax region bnfComment start=/(\*)\@!/ end=/\*)/ contains=@Spell
syntax sync minlines=100

highlight default link bnfOperator Operator
highlight default link bnfDefiner Operator
highlight default link bnfName Function
highlight default link bnfHead Function
highlight default link bnfEmpty Constant
highlight default link bnfString String
highlight default link bnfComment Comment

let b:current_syntax = 'bnf'
