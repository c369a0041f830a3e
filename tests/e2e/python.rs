//! The generated recursive-descent parser, against `parse`.

use std::process::Command;

use grammar_core::{Cancel, Document, Options, Parse, Sampling};
use serde_json::{Value, json};

use crate::{Project, has_tool, repository, run};

const DRIVER: &str = "
import json, sys, parser_under_test as p
def flat(tree, depth):
    return [] if isinstance(tree, str) else [[depth, tree[0]]] + [n for child in tree[1] for n in flat(child, depth + 1)]
def attempt(text):
    try:
        return flat(p.parse(text), 0)
    except p.ParseError:
        return None
print(json.dumps([attempt(text) for text in json.load(sys.stdin)]))
";

#[test]
fn it_accepts_the_same_inputs_with_the_same_trees() {
    if !has_tool("python3") {
        return;
    }
    let grammars = [
        std::fs::read_to_string(repository().join("docs/examples/json.ebnf")).unwrap(),
        "E → T E'\nE' → + T E' | ε\nT → ( E ) | id\n".to_owned(),
        "class ::= ([a-f] | \"\\\"\\\"\\\"\")+ \"\\\\\"{1,3} (\"'\" (\"#\" def?)*)? \"!\"\ndef ::= \"{\" | \"é\" class\n".to_owned(),
        "line ::= (\"let\" name op number | name \"!\")+\nname ::= [a-z]+\nop ::= \"<\" | \"<=\"\n\
         number ::= [0-9]+ | [0-9]+ \".\" [0-9]+\ncomment ::= \"#\" [^\\n]*\n"
            .to_owned(),
        "grammar G;\ns : ('if' ID | NUM)+ EOF ;\nNUM : [0-9]+ | [0-9]+ '.' [0-9]+ ;\nID : [a-z0-9]+ ;\n\
         COMMENT : '#' .*? '\\n' -> skip ;\nWS : ' ' -> skip ;\n"
            .to_owned(),
        "pair = \"key\" 1*DIGIT SP 1*( ALPHA / %x80-FF )\n".to_owned(),
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for grammar in grammars {
        let (project, document) = (Project::with(&grammar), Document::new(&grammar, &Options::default()));
        project.write("parser_under_test.py", project.run("export g.bnf --to python").out);
        let mut inputs = document.generate(Sampling::Random(1), 40, 14).unwrap().sentences;
        for sentence in inputs.clone() {
            let mut words: Vec<&str> = sentence.split(' ').collect();
            words.remove(random.usize(..words.len()));
            inputs.push(words.join(" "));
            inputs.extend(["", " let ", " #é\n", "é"].map(|gap| sentence.replacen(' ', gap, 1)));
        }
        let expected = inputs.iter().map(|input| match document.parse(input, &Cancel::default()).unwrap() {
            Parse::Accepted(trees) => trees[0]
                .nodes()
                .iter()
                .filter(|node| node.is_expanded)
                .map(|node| json!([node.depth, &*node.label]))
                .collect(),
            Parse::Rejected(_) => Value::Null,
        });
        let answers = run(
            Command::new("python3").args(["-c", DRIVER]).current_dir(project.path("")),
            json!(inputs).to_string().as_bytes(),
        );
        assert_eq!(answers.json(), expected.collect::<Value>(), "{grammar}");
    }
}

#[test]
fn its_errors_name_what_was_expected() {
    if has_tool("python3") {
        let project = Project::with("list ::= \"[\" \"n\" (\",\" \"n\")* \"]\"\n");
        project.write("list.py", project.run("export g.bnf --to python").out);
        let failed = run(Command::new("python3").arg(project.path("list.py")), b"[n,\n n n]");
        assert_eq!((failed.status, failed.err.trim_end()), (1, "2:4: expected \",\" or \"]\", found n]"));
    }
}
