%token NUM
%left '+'
%%
sum : sum '+' sum | NUM ;
