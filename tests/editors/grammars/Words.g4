grammar Words;
words : WORD+ EOF ;
WORD : [a-z]+ ;
