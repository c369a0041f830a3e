if exists('b:current_syntax')
  finish
endif

runtime! syntax/bnf.vim

let b:current_syntax = 'ebnf'
