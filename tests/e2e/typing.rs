//! What an editor gets while a grammar is typed key by key.

use serde_json::{Value, json};

use crate::BINARY;
use crate::client::{Editor, URI, capabilities};

/// No test waits this many milliseconds between two keys, however slow the machine is.
const NO_PAUSE: u64 = 60_000;

fn editor(text: &str, pause: u64) -> Editor {
    let initialize = json!({"capabilities": capabilities(), "initializationOptions": {"typingPause": pause}});
    let mut editor = Editor::start(BINARY, initialize);
    editor.open(URI, text);
    editor.settle();
    editor
}

/// Types at the end of the text. Returns each change in what is shown, after the keys that led to it.
fn type_in(editor: &mut Editor, keys: &str) -> Vec<(String, Vec<String>)> {
    let mut changes: Vec<(String, Vec<String>)> = Vec::new();
    for (at, key) in keys.char_indices() {
        editor.replace(editor.text.len()..editor.text.len(), &key.to_string());
        let version = editor.version;
        let published = editor.wait_for(|message| {
            message["method"] == "textDocument/publishDiagnostics" && message["params"]["version"] == version
        });
        let describe =
            |found: &Value| format!("{} {}", found["range"]["start"]["line"], found["code"].as_str().unwrap());
        let shown: Vec<String> = published["params"]["diagnostics"].as_array().unwrap().iter().map(describe).collect();
        if changes.last().map_or(&[][..], |(_, last)| last) != shown {
            changes.push((keys[..=at].rsplit('\n').next().unwrap().to_owned(), shown));
        }
    }
    changes
}

#[test]
fn a_rule_gets_its_findings_when_it_is_left() {
    let changes = type_in(&mut editor("", NO_PAUSE), "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n");
    let shown: Vec<_> = changes.iter().map(|(keys, shown)| (&keys[..1], shown.join(", "))).collect();
    let expected = [("T", "0 left-recursion"), ("F", "0 left-recursion, 1 left-recursion")];
    assert_eq!(shown, expected.map(|(rule, shown)| (rule, shown.to_owned())));
}

#[test]
fn a_half_typed_rule_hides_no_other_finding() {
    let mut editor = editor("<s> ::= <s> <t> | <t>\n<t> ::= \"a\"", NO_PAUSE);
    let changes = type_in(&mut editor, " | \"(\" <s> \")\"");
    assert_eq!(changes, [(" ".to_owned(), vec!["0 left-recursion".to_owned()])]);
}

#[test]
fn after_a_pause_the_findings_are_those_of_a_fresh_open() {
    let mut typed = editor("", 200);
    type_in(&mut typed, "E -> E + T");
    let settled = typed.settle();
    assert!(settled.as_array().unwrap().iter().any(|found| found["code"] == "unproductive"), "{settled}");
    assert_eq!(settled, Editor::with(&typed.text).settle());
}

#[test]
fn pasted_text_and_a_mended_finding_wait_for_no_pause() {
    let mut editor = editor("", NO_PAUSE);
    editor.replace(0..0, "<s> ::= <item> | \"b\"\n<items> ::= \"a\"\n");
    assert_eq!(editor.settle()[0]["code"], "undefined-symbol");
    let inside = "<s> ::= <item".len();
    editor.replace(inside..inside, "s");
    assert_eq!(editor.settle(), json!([]));
}

#[test]
fn completion_ranks_an_exact_match_first_and_offers_the_empty_string() {
    let complete = |text: &str| {
        let mut editor = Editor::with(text);
        editor.ask("completion", json!({"position": editor.position(text.len())})).as_array().unwrap().clone()
    };
    let labels = |items: &[Value]| Vec::from_iter(items.iter().map(|item| item["label"].clone()));
    assert_eq!(labels(&complete("A -> a A | e")), ["A", "a", "ε"]);
    let items = complete("B -> b B | b");
    assert_eq!(labels(&items), ["b", "B", "ε"]);
    assert!(items.is_sorted_by_key(|item| item["sortText"].as_str().unwrap()) && items[0]["preselect"] == true);
}
