//! Whatever a rewrite or the formatter writes, the dialect's own tool must accept.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::Command;

use grammar_core::{Cancel, Code, Document, Edit, Fix, Options, Span, Stage};

use crate::{Project, has_tool, run};

/// Rules that invite most rewrites: an ambiguity, left recursion, common prefixes, options, and a useless rule.
const LARK: &str = r#"start: row sum tail
row: "k" | row "v"
?sum: sum "+" sum | sum "*" sum | NUM
tail: "a" "b" | "a" "b" ("c" | "d")* | "e" [unit] "f"+
unit: "u" ~ 2..3 | "x" unit?
spare: "s" -> other
NUM: /[0-9]+/
"#;
const PEGEN: &str = "start[int]: a=row tail NEWLINE { a }
row: row 'v' | 'k'
tail:
    | 'a' 'b' ('c' | 'd')*
    | 'a' 'b'
    | 'e' [unit] ','.NAME+
unit: 'u' | 'x' unit?
spare: 's'
";
const ANTLR: &str = "grammar G;
start : row sum tail EOF ;
row : 'k' | row 'v' ;
sum : sum '+' sum | NUM ;
tail : 'a' 'b' ('c' | 'd')* | 'a' 'b' | 'e' unit? 'f'+ ;
unit : 'u' | 'x' unit | ;
spare : 's' # One | 't' # Two ;
NUM : [0-9]+ ;
";
const LEMON: &str = "%token_type {int}
start ::= row sum tail(A). { use(A); }
row ::= K.
row ::= row V.
sum ::= sum PLUS sum.
sum ::= NUM.
tail ::= A B.
tail ::= A B C|D.
tail ::= E unit F.
unit ::= U.
unit ::= .
";
const GBNF: &str = r#"root ::= row tail
row ::= "k" | row "v"
tail ::= "a" "b" | "a" "b" [cd]* | "e" unit? "f"+ | "a long literal, to fill the line" | "and another one, to pass its end"
unit ::= "u"{2,3} |
         "x" unit?
"#;

fn read(text: &str, notation: &str) -> Document {
    let mut options = Options::default();
    options.overrides.set("notation", notation).unwrap();
    Document::new(text, &options)
}

/// The results of the formatter, of each fix, and of each action at each token.
fn rewritten(text: &str, notation: &str) -> BTreeSet<String> {
    let document = read(text, notation);
    let findings = document.findings(Stage::Done, &Cancel::default()).unwrap();
    let mut results = BTreeSet::from([Edit::apply(&document.format(Span::new(0, text.len())), text)]);
    results.extend(Fix::ALL.iter().map(|&fix| document.fix(&[fix]).text));
    for span in document.highlights().into_iter().map(|token| token.span) {
        let here = findings.iter().filter(|finding| finding.span.touches(span.start()));
        let here: Vec<_> = here.map(|finding| (finding.code, finding.span)).collect();
        let actions = [span, Span::at(span.start())].into_iter().flat_map(|at| document.actions(at, &here, false));
        results.extend(actions.map(|action| Edit::apply(&action.edits.unwrap(), text)));
    }
    assert!(results.len() >= 8, "{results:#?}");
    results
}

/// Gives each result to `statement` as the file `path`.
fn python_accepts(module: &str, statement: &str, texts: BTreeSet<String>) {
    if !Command::new("python3").args(["-c", &format!("import {module}")]).output().is_ok_and(|it| it.status.success()) {
        assert!(std::env::var_os("CI").is_none(), "{module} is missing");
        let _ = writeln!(std::io::stderr(), "SKIPPED: {module} is not installed; `tests/run` installs it");
        return;
    }
    let project = Project::new();
    texts.iter().enumerate().for_each(|(index, text)| project.write(&index.to_string(), text));
    let script = format!(
        "import os, {module}\nfor path in os.listdir():\n    text = open(path).read()\n    try: {statement}\n    except Exception as error: print(error, text)"
    );
    let result = run(Command::new("python3").args(["-c", &script]).current_dir(project.path("")), b"");
    assert!(result.status == 0 && result.out.is_empty(), "{}{}", result.out, result.err);
}

#[test]
fn lark_accepts_every_rewrite() {
    python_accepts("lark", "lark.Lark(text)", rewritten(LARK, "lark"));
}

#[test]
fn pegen_accepts_every_rewrite() {
    python_accepts("pegen.build", "pegen.build.build_parser(path)", rewritten(PEGEN, "pegen"));
}

#[test]
fn antlr_accepts_every_rewrite() {
    if has_tool("antlr4") {
        let (project, mut command) = (Project::new(), Command::new("antlr4"));
        for (index, text) in rewritten(ANTLR, "antlr").iter().enumerate() {
            project.write(&format!("G{index}.g4"), text.replace("grammar G;", &format!("grammar G{index};")));
            command.arg(format!("G{index}.g4"));
        }
        let result = run(command.current_dir(project.path("")), b"");
        let blamed = result
            .err
            .lines()
            .filter(|line| line.starts_with("error"))
            .filter_map(|line| line.split([' ', ':']).nth(2));
        let texts: Vec<String> = blamed.map(|name| String::from_utf8(project.read(name)).unwrap()).collect();
        assert_eq!(result.status, 0, "{}{}", result.err, texts.concat());
    }
}

#[test]
fn lemon_accepts_every_rewrite() {
    if has_tool("lemon") {
        for text in rewritten(LEMON, "lemon") {
            let project = Project::new();
            project.write("g.y", &text);
            // With `-g` it only reads the grammar, so a conflict is no failure.
            let result = run(Command::new("lemon").args(["-g", "g.y"]).current_dir(project.path("")), b"");
            assert!(result.status == 0 && result.err.is_empty(), "{}{text}", result.err);
        }
    }
}

/// llama.cpp is too large to build here, so this holds the results to its rules of layout and naming.
#[test]
fn gbnf_keeps_its_lines_and_names() {
    for text in rewritten(GBNF, "gbnf") {
        let findings = read(&text, "gbnf").findings(Stage::Rules, &Cancel::default()).unwrap();
        assert!(
            findings.iter().all(|finding| ![Code::Nonstandard, Code::SyntaxError].contains(&finding.code)),
            "{text}"
        );
        assert!(!text.contains('_') && text.lines().all(|line| !line.trim_start().starts_with('|')), "{text}");
    }
}

#[test]
fn a_rule_that_only_another_variant_of_a_lemon_file_uses_is_kept() {
    let text = "top ::= A.\n%ifdef MORE\ntop ::= spare.\n%endif\nspare ::= B.\n";
    let fixed = read(text, "lemon").fix(&[Fix::Useless]);
    assert!(fixed.text == text && fixed.declined[0].contains("%ifdef"), "{fixed:?}");
}

#[test]
fn the_tokens_of_a_file_that_is_only_a_lexer_are_not_rewritten() {
    let text = "INT: DIGIT+\nDIGIT: \"0\" | \"1\"\n";
    assert_eq!(read(text, "lark").fix(Fix::ALL).text, text);
}
