//! The main job through the protocol: diagnostics, hovers, quick fixes and settings.

use serde_json::{Value, json};

use crate::client::{Editor, URI, capabilities};
use crate::{BINARY, Project, codes};

const SAMPLE: &str = "# 😀 statements\n<stmt> ::= \"if\" <sum> \"end\" | \"if\" <sum> \"else\" <stmt> | \"😀\" <sum>\n<sum> ::= <sum> \"+\" \"n\" | \"n\"  # keep me\n<lost> ::= \"😀😀\" <typo>\n";

fn diagnostic(editor: &mut Editor, code: &str) -> Value {
    editor.settle().as_array().unwrap().iter().find(|diagnostic| diagnostic["code"] == code).unwrap().clone()
}

fn actions(editor: &mut Editor, code: &str) -> Vec<Value> {
    let found = diagnostic(editor, code);
    editor
        .ask("codeAction", json!({"range": found["range"], "context": {"diagnostics": [found]}}))
        .as_array()
        .unwrap()
        .clone()
}

#[test]
fn diagnostics_are_at_utf16_columns_with_tags_and_related_places() {
    let mut editor = Editor::with(SAMPLE);
    assert_eq!(codes(&editor.settle()), ["ll1-conflict", "left-recursion", "unreachable", "undefined-symbol"]);
    let [clash, lost, typo] =
        ["ll1-conflict", "unreachable", "undefined-symbol"].map(|code| diagnostic(&mut editor, code));
    assert_eq!((editor.covered(&typo["range"]), &typo["severity"]), ("<typo>", &json!(1)));
    assert_eq!(lost["tags"], json!([1]));
    assert_eq!(editor.covered(&clash["relatedInformation"][0]["location"]["range"]), "\"if\" <sum> \"end\"");
}

#[test]
fn utf8_columns_are_used_where_the_client_has_them() {
    let mut initialize = json!({"capabilities": capabilities()});
    initialize["capabilities"]["general"] = json!({"positionEncodings": ["utf-16", "utf-8"]});
    let mut editor = Editor::start(BINARY, initialize);
    editor.open(URI, "<a> ::= \"😀\" <b>\n");
    assert_eq!(
        (&editor.settle()[0]["range"]["start"]["character"], &editor.offers["positionEncoding"]),
        (&json!(15), &json!("utf-8"))
    );
}

#[test]
fn hover_is_markdown_in_which_the_grammar_stays_text() {
    let mut editor = Editor::with("# A *bold* <b>claim</b> [link](x)\n<s> ::= \"`\" <s> | \"```\"\n");
    let hover = editor.ask("hover", json!({"position": editor.at("<s>")}));
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.starts_with("- **First**") && text.contains("````bnf\n<s> ::= "), "{text}");
    assert!(text.contains(r"A \*bold\* \<b\>claim\</b\> \[link\](x)"), "{text}");
    assert!(text.contains("- **First** ```` { \"`\", \"```\" } ````\n- **Follow** `{ $ }`"), "{text}");
}

#[test]
fn hover_draws_both_trees_of_an_ambiguity() {
    let mut editor = Editor::with("E → E + E | n\n");
    editor.settle();
    let hover = editor.ask("hover", json!({"position": editor.at("+")}));
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.contains("`n + n + n`") && text.contains("│  ├─ E      ├─ +"), "{text}");
}

#[test]
fn preferred_quick_fixes_mend_their_diagnostics() {
    let mut editor = Editor::with(SAMPLE);
    for code in ["left-recursion", "ll1-conflict", "undefined-symbol", "unreachable"] {
        let action = actions(&mut editor, code)
            .into_iter()
            .find(|action| action["isPreferred"] == true && action["kind"] == "quickfix")
            .unwrap();
        let change = &action["edit"]["documentChanges"][0];
        assert_eq!(
            (&change["textDocument"]["version"], &action["diagnostics"][0]["code"]),
            (&json!(editor.version), &json!(code))
        );
        editor.apply(&change["edits"]);
    }
    let expected = "# 😀 statements\n<stmt> ::= \"if\" <sum> <stmt'> | \"😀\" <sum>\n<stmt'> ::= \"end\" | \"else\" <stmt>\n\
                    <sum> ::= \"n\" <sum'>  # keep me\n<sum'> ::= \"+\" \"n\" <sum'> | \"\"\n";
    assert_eq!((&editor.settle(), &editor.text[..]), (&json!([]), expected));
}

#[test]
fn costly_edits_come_on_resolve_and_never_for_another_version() {
    // Only a grammar of more than 50,000 items has its edits put off.
    let rules: String = (0..400).map(|n| format!("<r{n}> ::= {}<r{}>\n", "\"x\" ".repeat(130), n + 1)).collect();
    let mut editor = Editor::with(&format!("{rules}<r400> ::= <r400> \"y\" | \"z\"\n"));
    let action = actions(&mut editor, "left-recursion").remove(0);
    assert_eq!(action["edit"], Value::Null);
    let resolved = editor.request("codeAction/resolve", action.clone());
    editor.apply(&resolved["result"]["edit"]["documentChanges"][0]["edits"]);
    assert_eq!(editor.settle(), json!([]));
    assert_eq!(editor.request("codeAction/resolve", action)["error"]["code"], -32803);
}

#[test]
fn a_plain_client_gets_plain_answers() {
    let mut editor = Editor::start(BINARY, json!({"capabilities": {}}));
    editor.open(URI, "E → E + n | n\nL → x\n");
    let published = editor.wait_for(|message| message["method"] == "textDocument/publishDiagnostics");
    assert!(
        ["relatedInformation", "tags", "version"].iter().all(|field| !published.to_string().contains(field)),
        "{published}"
    );
    assert_eq!(editor.ask("hover", json!({"position": editor.at("E")}))["contents"]["kind"], "plaintext");
    let command = editor.ask(
        "codeAction",
        json!({"range": {"start": editor.at("E"), "end": editor.at("E")}, "context": {"diagnostics": []}}),
    )[0]
    .take();
    editor.post("workspace/executeCommand", command);
    let applied = editor.wait_for(|message| message["method"] == "workspace/applyEdit");
    editor.apply(&applied["params"]["edit"]["changes"][URI]);
    assert_eq!(editor.text, "E → n E'\nE' → + n E' | ε\nL → x\n");
    assert!(editor.received.iter().all(|message| message["method"] != "bnf/status"));
}

#[test]
fn each_stage_follows_its_diagnostics() {
    let mut editor = Editor::with("E → E + E | n\n");
    editor.settle();
    let events = editor.received.iter().map(|message| match message["params"]["stage"].as_str() {
        Some(stage) => format!("{stage} {}", message["params"]["classes"]["lalr1"]),
        None => codes(&message["params"]["diagnostics"]).join(" "),
    });
    let expected = [
        "left-recursion",
        "rules null",
        "left-recursion lr-conflict",
        "tables false",
        "left-recursion ambiguity",
        "done false",
    ];
    assert_eq!(events.collect::<Vec<_>>(), expected);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(editor.wait_for(|_| true)["params"]["diagnostics"], json!([]));
}

#[test]
fn a_burst_of_edits_ends_as_a_fresh_open() {
    let pieces = ["<sum>", "<new>", " ::= ", " | ", "\"x\"", "\"", "<", "(", ")*", "\n", "😀", "#", ""];
    let mut random = fastrand::Rng::with_seed(1);
    let mut editor = Editor::with(SAMPLE);
    for burst in 0..15 {
        for _ in 0..random.usize(1..6) {
            let start = editor.text.floor_char_boundary(random.usize(..=editor.text.len()));
            editor.replace(
                start..editor.text.floor_char_boundary(start + random.usize(..4)),
                random.choice(pieces).unwrap(),
            );
            editor.ask(
                random.choice(["hover", "completion", "definition"]).unwrap(),
                json!({"position": editor.position(start)}),
            );
        }
        let fresh = format!("file:///grammars/fresh{burst}.bnf");
        editor.open(&fresh, &editor.text.clone());
        assert_eq!(editor.reach(&fresh, 1, &["done"]).to_string().replace(&fresh, URI), editor.settle().to_string());
    }
}

#[test]
fn settings_apply_live_in_their_order_of_strength() {
    let project = Project::new();
    let uri = lsp_types::Url::from_file_path(project.path("g.bnf")).unwrap().to_string();
    let mut editor = Editor::with("");
    let target_after = |editor: &mut Editor| {
        editor.wait_for(|message| message["params"]["uri"] == uri && message["params"]["stage"] == "done")["params"]["target"].take()
    };
    editor.open(&uri, "E → E + n | n\n");
    assert_eq!(target_after(&mut editor), "all");
    editor.notify("workspace/didChangeConfiguration", json!({"settings": {"bnf": {"target": "ll1"}}}));
    assert_eq!(target_after(&mut editor), "ll1");
    project.write("bnf-lsp.toml", "target = \"lr1\"\n");
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(target_after(&mut editor), "lr1");
    editor.notify("textDocument/didChange", json!({"textDocument": {"uri": uri, "version": 2}, "contentChanges": [{"text": "# bnf-lsp: target=peg\nE → n\n"}]}));
    assert_eq!(target_after(&mut editor), "peg");
}
