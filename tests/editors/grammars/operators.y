%token NUM
%nonassoc '<'
%left '+'
%left '*'
%right UMINUS
%%
e : e '<' e
  | e '+' e
  | e '*' e
  | '-' e %prec UMINUS
  | NUM
  ;
