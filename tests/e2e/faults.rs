//! What the server survives, and how it ends.

use serde_json::{Value, json};

use crate::client::{Editor, URI, capabilities};
use crate::{BINARY, Project, codes};

/// Far more undecidable conflicts than the search has steps for.
fn hard_grammar() -> String {
    let rules: String = (0..60)
        .map(|n| format!("<p{n}> ::= \"a\" <p{n}> \"a\" | \"b\" <p{n}> \"b\" | \"\"\n<s> ::= \"k{n}\" <p{n}>\n"))
        .collect();
    format!("<s> ::= <s> <s>\n{rules}")
}

#[test]
fn malformed_messages_are_answered_and_skipped() {
    let mut editor = Editor::with("E → E + n | n\n");
    let error_code =
        |editor: &mut Editor| editor.wait_for(|message| message.get("error").is_some())["error"]["code"].take();
    editor.send("{not json");
    assert_eq!(error_code(&mut editor), -32700);
    editor.send_raw(b"Content-Type: none\r\n\r\n");
    assert_eq!(error_code(&mut editor), -32700);
    editor.send_raw(b"Content-Length: 2\r\n\r\n\xff\xfe and more");
    assert_eq!(error_code(&mut editor), -32700);
    editor.send("[1, 2]");
    assert_eq!(error_code(&mut editor), -32600);
    editor.send(r#"{"jsonrpc": "2.0", "id": 77, "result": null}"#);
    editor.notify("no/such", json!({}));
    editor.notify("textDocument/didChange", json!({"nonsense": 1}));
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({"nonsense": 1}))["error"]["code"], -32602);
    assert_eq!(codes(&editor.settle()), ["left-recursion"]);
}

#[test]
fn edits_out_of_range_are_clamped_and_unknown_documents_get_null() {
    let mut editor = Editor::with("E → n\n");
    let change = |start: [u32; 2], end: [u32; 2], text: &str| json!({"range": {"start": {"line": start[0], "character": start[1]}, "end": {"line": end[0], "character": end[1]}}, "text": text});
    let changes = [
        change([0, 900], [0, 800], " | E"),
        change([0, u32::MAX], [0, u32::MAX], " + n"),
        change([70, 0], [u32::MAX, 3], "L → x\n"),
    ];
    editor.notify(
        "textDocument/didChange",
        json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": changes}),
    );
    assert_eq!(codes(&editor.reach(URI, 2, &["done"])), ["left-recursion", "unreachable"]);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    editor.notify(
        "textDocument/didChange",
        json!({"textDocument": {"uri": URI, "version": 3}, "contentChanges": changes}),
    );
    assert_eq!(editor.ask("hover", json!({"position": {"line": 0, "character": 0}})), Value::Null);
}

#[test]
fn a_search_holds_up_nothing_and_can_be_cancelled() {
    let mut editor = Editor::with(&hard_grammar());
    let reports: Vec<u64> = (0..6)
        .map(|_| {
            editor.post("workspace/executeCommand", json!({"command": "bnf-lsp.report", "arguments": [{"uri": URI}]}))
        })
        .collect();
    editor.open("file:///grammars/easy.bnf", "E → E + n | n\n");
    assert!(editor.ask("hover", json!({"position": editor.position(1)})).is_object());
    assert_eq!(codes(&editor.reach("file:///grammars/easy.bnf", 1, &["done"])), ["left-recursion"]);
    for id in reports {
        editor.notify("$/cancelRequest", json!({"id": id}));
        assert_eq!(editor.wait_for(|message| message["id"] == id)["error"]["code"], -32800);
    }
    editor.replace(0..editor.text.len(), "S → a\n");
    assert_eq!(editor.settle(), json!([]));
    assert!(editor.received.iter().all(|message| message["params"]["uri"] != URI
        || message["params"]["version"] != 1
        || message["params"]["stage"] != "done"));
}

#[test]
fn a_bad_settings_file_is_reported_with_its_line() {
    let project = Project::new();
    project.write("bnf-lsp.toml", "start = \"E\"\ntarget = \"ll7\"\n");
    let uri = |name| lsp_types::Url::from_file_path(project.path(name)).unwrap().to_string();
    let mut editor = Editor::with("");
    editor.open(&uri("g.bnf"), "E → E + n | n\n");
    let published = editor.wait_for(|message| message["params"]["uri"] == uri("bnf-lsp.toml"));
    assert_eq!(published["params"]["diagnostics"][0]["range"]["start"]["line"], 1);
    assert_eq!(codes(&editor.reach(&uri("g.bnf"), 1, &["done"])), ["left-recursion"]);
    let shown = editor.received.iter().find(|message| message["method"] == "window/showMessage").unwrap();
    assert!(shown["params"]["message"].as_str().unwrap().contains("bnf-lsp.toml:2: unknown target `ll7`"), "{shown}");
}

#[test]
fn the_exit_status_says_whether_shutdown_came_first() {
    for (shutdown, status) in [(Some(Value::Null), 0), (Some(json!({})), 0), (None, 1)] {
        let mut editor = Editor::with(&hard_grammar());
        shutdown.into_iter().for_each(|params| assert_eq!(editor.request("shutdown", params)["error"], Value::Null));
        editor.notify("exit", Value::Null);
        // `wait` would close its input, and a hang would go unseen.
        let _open = editor.process.stdin.take();
        assert_eq!(editor.process.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn it_exits_when_its_client_dies() {
    let mut editor = Editor::with(&hard_grammar());
    assert_eq!(editor.process.wait().unwrap().code(), Some(1));
    if cfg!(target_os = "linux") {
        let mut client = Editor::with("");
        let mut editor =
            Editor::start(BINARY, json!({"capabilities": capabilities(), "processId": client.process.id()}));
        editor.open(URI, "S → a\n");
        editor.settle();
        client.process.wait().unwrap();
        let _open = editor.process.stdin.take();
        assert_eq!(editor.process.wait().unwrap().code(), Some(1));
    }
}
