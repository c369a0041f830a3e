//! The views of the live panel, through `bnf-lsp.view`, and the links that lead there.

use serde_json::{Value, json};

use crate::BINARY;
use crate::client::{Editor, URI, capabilities};

const VIEWS: [&str; 5] = ["parse", "steps", "table", "rule", "samples"];

fn execute(editor: &mut Editor, command: &str, mut argument: Value) -> Value {
    argument["uri"] = json!(URI);
    editor.request("workspace/executeCommand", json!({"command": command, "arguments": [argument]}))
}

fn view(editor: &mut Editor, request: Value) -> Value {
    let mut response = execute(editor, "bnf-lsp.view", request);
    assert_eq!(response["error"], Value::Null);
    response["result"].take()
}

fn text(editor: &mut Editor, mut request: Value) -> String {
    request["format"] = json!("text");
    let lines = view(editor, request)["lines"].take();
    lines.as_array().unwrap().iter().map(|line| line.as_str().unwrap().trim_end().to_owned() + "\n").collect()
}

#[test]
fn a_step_has_the_stack_the_input_the_table_and_the_tree() {
    let mut editor = Editor::with("S → a S b | ε\n");
    expect_test::expect![[r#"
        LL(1)  LR(0)  SLR(1)  LALR(1)  LR(1)

        Step 3 of 5: S → ε
        `S` is on top, and `b` is in its Follow set: replace it by `ε`.

        Stack  S b $
        Input  b $

           a          b      $
        S  S → a S b  S → ε  S → ε

        The tree so far
        S
        ├─ a
        ├─ S
        └─ b
    "#]]
    .assert_eq(&text(&mut editor, json!({"view": "steps", "input": "a b", "step": 2})));
    let request = json!({"view": "steps", "input": "a b", "step": 3, "kind": "slr1"});
    expect_test::expect![[r#"
        LL(1)  LR(0)  SLR(1)  LALR(1)  LR(1)

        Step 4 of 5: reduce S → a S b
        In state 4 on `$`, reduce by `S → a S b`. Then state 0 is on top, and `S`
        leads from it to state 1.

        Stack  0 a 2 S 3 b 4
        Input  $

           a   b   $    S
        0  s2  r2  r2   1
        1  ·   ·   acc  ·
        2  s2  r2  r2   3
        3  ·   s4  ·    ·
        4  ·   r1  r1   ·

        The tree so far
        a
        S → ε
        b

        Items of state 4
          S → a S b •
    "#]]
    .assert_eq(&text(&mut editor, request));
}

#[test]
fn a_reason_is_a_chain_of_places() {
    let mut editor = Editor::with("S → ( L )\nL → x M\nM → , L | ε\n");
    let request = json!({"view": "rule", "position": editor.at(", L"), "why": {"set": "follow", "member": ")"}});
    expect_test::expect![[r#"
        M  nullable

        First   , ε
        Follow  )

        `)` is in Follow of `M`, because
          1. `)` follows `L` in `S`
             S → ( L )
          2. `M` ends `L`
             L → x M

        Used by L
        Uses    L
    "#]]
    .assert_eq(&text(&mut editor, request));
    let stale = text(&mut editor, json!({"view": "rule", "rule": "M", "why": {"set": "first", "member": "x"}}));
    assert!(stale.contains("`x` is not in First of `M`."), "{stale}");
}

#[test]
fn every_view_answers_whatever_the_file_and_the_request() {
    let grammars = ["", "S → S\n", "<a> ::= \"<b>\" <a> \"<b>\" <a> | \"\"\n<c> ::= \"\n", "S → A S | b\nA → ε\n"];
    let requests = [
        json!({}),
        json!({"input": "<b> <b> é", "step": 1_000_000, "page": 1_000_000, "width": 0, "kind": "lr0"}),
        json!({"input": "<b><b>", "start": "<b>", "rule": "<b>", "kind": "<b>", "why": {"set": "first", "member": "<b>"}}),
        json!({"input": "<b><b>", "show": "difference", "kind": "peg", "why": {"set": "follow", "member": "<b>"}}),
    ];
    for grammar in grammars {
        let mut editor = Editor::with(grammar);
        for (name, mut request) in VIEWS.into_iter().flat_map(|name| requests.clone().map(|request| (name, request))) {
            request["view"] = json!(name);
            let answer = view(&mut editor, request.clone());
            let html = answer["html"].as_str().unwrap();
            assert!(!html.contains("<b>\"") && html.matches("<b>").count() == html.matches("</b>").count(), "{html}");
            assert!(name == "samples" || !text(&mut editor, request).is_empty());
        }
    }
    assert_eq!(execute(&mut Editor::with(""), "bnf-lsp.view", json!({"view": "other"}))["error"]["code"], -32602);
}

#[test]
fn a_large_table_comes_in_pages_with_its_conflicts_first() {
    let chain: String = (0..120).map(|index| format!("<r{index}> ::= \"a\" <r{}>\n", index + 1)).collect();
    let mut editor = Editor::with(&format!("{chain}<r120> ::= \"b\" | \"b\" \"b\"\n"));
    let first = text(&mut editor, json!({"view": "table", "kind": "ll1"}));
    assert!(first.contains("Page 1 of 2") && first.find("\n<r120>") < first.find("\n<r0>"), "{first}");
    assert!(text(&mut editor, json!({"view": "table", "kind": "ll1", "page": 1})).contains("\n<r119>"));
}

#[test]
fn only_a_client_with_links_gets_them_and_its_trees_come_first() {
    let mut initialize = json!({"capabilities": capabilities()});
    initialize["capabilities"]["experimental"]["bnfLinks"] = json!(true);
    let (mut linked, grammar) = (Editor::start(BINARY, initialize), "E → E + E | E * E | \"](x)\"\n");
    linked.open(URI, grammar);
    let hover = |editor: &mut Editor| {
        let ambiguity =
            editor.settle().as_array().unwrap().iter().find(|it| it["code"] == "ambiguity").unwrap().clone();
        let hover = editor.ask("hover", json!({"position": ambiguity["range"]["start"]}));
        (ambiguity, hover["contents"]["value"].as_str().unwrap().to_owned())
    };
    let (ambiguity, text) = hover(&mut linked);
    assert!(!ambiguity["message"].as_str().unwrap().contains('\n') && ambiguity["relatedInformation"].is_null());
    assert!(text.starts_with("```text\nE") && text.contains("[`\"](x)\"`](command:bnf.why?%5B"), "{text}");
    assert!(!hover(&mut Editor::with(grammar)).1.contains("command:"));
}
