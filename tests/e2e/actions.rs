//! After a rewrite of a yacc file, the parser that Bison builds runs the same actions in the same order on the same
//! values.

use std::process::Command;

use grammar_core::{Document, Fix, Options};

use crate::{Project, has_tool};

/// Digits are the token `N`, and any other character is itself. Each argument is one input.
const PROGRAM: &str = r#"%%
static const char *input;
int yylex(void) {
  if (*input < '0' || *input > '9') return *input ? *input++ : 0;
  yylval.number = *input++ - '0';
  return N;
}
void yyerror(const char *message) { printf("%s", message); }
int main(int count, char **inputs) {
  for (int at = 1; at < count; at++) { input = inputs[at]; yyparse(); printf("\n"); }
}
"#;
const DECLARATIONS: &str = "%{\n#include <stdio.h>\nint yylex(void);\nvoid yyerror(const char *);\n%}\n\
                            %union { int number; }\n%token <number> N\n";

/// What the parser prints for each input, and what Bison has to say.
fn behaviour(grammar: &str, inputs: &[&str]) -> (String, String) {
    let project = Project::with("");
    let folder = project.0.path();
    std::fs::write(folder.join("parser.y"), grammar).unwrap();
    let run = |program: &std::path::Path, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(folder).output().unwrap();
        assert!(output.status.success(), "{}\n{grammar}", String::from_utf8_lossy(&output.stderr));
        output
    };
    let remarks = run("bison".as_ref(), &["-o", "parser.c", "parser.y"]).stderr;
    run("cc".as_ref(), &["-o", "parser", "parser.c"]);
    (String::from_utf8(run(&folder.join("parser"), inputs).stdout).unwrap(), String::from_utf8(remarks).unwrap())
}

fn fixed(fix: Fix, rules: &str) -> [String; 2] {
    let (before, mut options) = (format!("{DECLARATIONS}{rules}{PROGRAM}"), Options::default());
    options.extension = "y".to_owned();
    let fixed = Document::new(&before, &options).fix(&[fix]);
    assert!(fixed.text != before && fixed.declined.is_empty(), "{:?}", fixed.declined);
    [before, fixed.text]
}

#[test]
fn rewrites_change_nothing_that_a_parser_prints() {
    let cases: [(Fix, &str, &[&str]); 6] = [
        (
            Fix::LeftFactor,
            "%type <number> s\n%%\ntop : s { printf(\"%d\", $1); } ;\n\
             s : N '+' N { $$ = $1 + $3; } | N '+' N '*' N { $$ = $1 + $3 * $5; } | N '!' { printf(\"!\"); } | N ;\n",
            &["1+2", "1+2*3", "4!", "5"],
        ),
        (
            Fix::Precedence,
            "%type <number> v\n%left '-'\n%left '*'\n%precedence NEG\n%%\ntop : v { printf(\"%d\", $1); } ;\n\
             v : v '-' v { $$ = $1 - $3; printf(\"-\"); } | v '*' v { $$ = $1 * $3; printf(\"*\"); }\n\
             | '-' v %prec NEG { $$ = -$2; printf(\"n\"); } | N ;\n",
            &["8-2-1", "8-2*3", "-2*-3-1"],
        ),
        (
            Fix::DanglingElse,
            "%type <number> s\n%%\ns : 'i' s { $$ = $2; printf(\"I%d\", $2); } | loop\n\
             | 'i' s 'e' s { $$ = $2 + $4; printf(\"E%d\", $$); } | N ;\n%type <number> loop ;\nloop : 'w' s { $$ = 2 * $2; } ;\n",
            &["ii1e2", "iwi1e2e3", "wi4"],
        ),
        (
            Fix::EmptyProductions,
            "%type <number> sign\n%%\ns : sign N mark N { printf(\"%d %d\", $1 * $2, $4); } ;\n\
             sign : %empty { $$ = 1; } | '-' { $$ = -1; } ;\nmark : %empty { printf(\"none \"); } | '!' ;\n",
            &["12", "-12", "-1!2"],
        ),
        (
            Fix::UnitRules,
            "%type <number> a b\n%%\ns : a ';' { printf(\"%d\", $1); } ;\na : b | a '+' b { $$ = $1 + $3; } ;\n\
             b : N { $$ = 10 * $1; printf(\"b\"); } | '(' a ')' { $$ = $2; } ;\n",
            &["1;", "1+(2+3);"],
        ),
        (
            Fix::LeftRecursion,
            "%type <number> sum\n%%\ntop : sum { printf(\"%d\", $1); } ;\n\
             sum : sum '-' N { $$ = $1 - $3; printf(\"-%d \", $3); } | N { $$ = $1; printf(\"%d \", $1); } | '(' sum ')' { $$ = $2; } ;\n",
            &["8", "8-2-1", "(9-1)-3"],
        ),
    ];
    for (fix, rules, inputs) in cases.into_iter().filter(|_| has_tool("bison")) {
        let [before, after] = fixed(fix, rules);
        let (expected, (printed, remarks)) = (behaviour(&before, inputs).0, behaviour(&after, inputs));
        assert!(!expected.contains("error"), "{expected}");
        assert_eq!(printed, expected, "{after}");
        assert!(!remarks.contains("conflict") && !remarks.contains("type clash"), "{remarks}\n{after}");
    }
}

#[test]
fn repaired_parsers_compute_what_was_meant() {
    let cases: [(&str, &[&str], &str); 5] = [
        (
            "%type <number> v\n%left LOW\n%left HIGH\n%%\ntop : v { printf(\"%d\", $1); } ;\n\
             v : v '-' v %prec LOW { $$ = $1 - $3; } | v '/' v %prec HIGH { $$ = $1 / $3; } | N ;\n",
            &["8-2-1", "9-4/2"],
            "5\n7\n",
        ),
        (
            "%%\nv : v '-' v { printf(\"-\"); } | v '/' v { printf(\"/\"); } | '-' v { printf(\"n\"); } | N { printf(\"%d\", $1); } ;\n",
            &["-4/2-1"],
            "4n2/1-\n",
        ),
        (
            "%type <number> v op\n%left '+'\n%left '*'\n%%\ntop : v { printf(\"%d\", $1); } ;\n\
             v : v op v { $$ = $2 ? $1 * $3 : $1 + $3; } | N ;\nop : '+' { $$ = 0; } | '*' { $$ = 1; } ;\n",
            &["1+2*3", "2*3+1"],
            "7\n7\n",
        ),
        (
            "%%\nd : vis N '=' N { printf(\"%d %d\", $2, $4); } | N '(' ')' { printf(\"call %d\", $1); } ;\nvis : %empty | 'p' ;\n",
            &["p1=2", "3=4", "5()"],
            "1 2\n3 4\ncall 5\n",
        ),
        (
            "%%\ns : 'w' { printf(\"j\"); } N ';' { printf(\"%d\", $3); } | 'w' { printf(\"j\"); } N 'o' N { printf(\"%d\", $5); } ;\n",
            &["w1;", "w1o2"],
            "j1\nj2\n",
        ),
    ];
    for (rules, inputs, expected) in cases.into_iter().filter(|_| has_tool("bison")) {
        let [_, after] = fixed(Fix::Conflicts, rules);
        assert_eq!(behaviour(&after, inputs), (expected.to_owned(), String::new()), "{after}");
    }
}
