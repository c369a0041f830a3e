if exists('b:current_syntax')
  finish
endif

syntax match abnfOperator +=/\?\|/\|\d*\*\d*\|\d\++
syntax match abnfName /\a[[:alnum:]-]*/
syntax match abnfString /\%(%[si]\)\?"[^"]*"\|<[^>]*>/
syntax match abnfCharacter /\c%[bdx]\x\+\%([.-]\x\+\)*/
syntax match abnfComment /;.*/ contains=@Spell

highlight default link abnfOperator Operator
highlight default link abnfName Function
highlight default link abnfString String
highlight default link abnfCharacter Character
highlight default link abnfComment Comment

let b:current_syntax = 'abnf'
