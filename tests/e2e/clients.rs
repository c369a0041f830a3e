//! What the protocol allows a client, though the usual editors do not do it.

use lsp_types::Url;
use serde_json::{Value, json};

use crate::client::{Editor, URI, capabilities};
use crate::{BINARY, Project, codes};

const LEFT_RECURSIVE: &str = "E → E + n | n\n";

#[test]
fn unknown_values_among_the_capabilities_are_ignored() {
    let mut all = capabilities();
    all["textDocument"]["hover"]["contentFormat"] = json!(["asciidoc", "markdown"]);
    all["workspace"]["workspaceEdit"]["resourceOperations"] = json!(["copy"]);
    all["workspace"]["workspaceEdit"]["failureHandling"] = json!("retry");
    let mut editor = Editor::start(BINARY, json!({"capabilities": all, "trace": "compact"}));
    editor.open(URI, LEFT_RECURSIVE);
    assert_eq!(editor.ask("hover", json!({"position": editor.position(0)}))["contents"]["kind"], "markdown");
}

#[test]
fn an_unknown_request_under_dollar_is_answered() {
    assert_eq!(Editor::with("").request("$/novelty", json!({}))["error"]["code"], -32601);
}

#[test]
fn folders_join_and_leave_the_workspace() {
    let projects = [Project::with("first → a\n"), Project::with("second → b\n")];
    let [first, second] =
        projects.each_ref().map(|it| json!([{"uri": Url::from_file_path(it.0.path()).unwrap(), "name": ""}]));
    let mut editor = Editor::start(BINARY, json!({"capabilities": capabilities(), "workspaceFolders": first}));
    assert_eq!(editor.offers["workspace"]["workspaceFolders"]["changeNotifications"], true);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": second, "removed": first}}));
    let symbols = editor.request("workspace/symbol", json!({"query": ""}))["result"].take();
    assert_eq!(Vec::from_iter(symbols.as_array().unwrap().iter().map(|symbol| &symbol["name"])), ["second"]);
}

#[test]
fn pulled_settings_lie_over_the_initial_ones() {
    let mut all = capabilities();
    all["workspace"]["configuration"] = json!(true);
    let mut editor = Editor::start(BINARY, json!({"capabilities": all, "initializationOptions": {"target": "ll1"}}));
    let answer = |editor: &mut Editor, request: Value, section: Value| {
        editor.send(&json!({"jsonrpc": "2.0", "id": request["id"], "result": [section]}).to_string());
    };
    let asked = |editor: &mut Editor| editor.wait_for(|message| message["method"] == "workspace/configuration");
    let pull = |editor: &mut Editor| {
        editor.notify("workspace/didChangeConfiguration", json!({"settings": null}));
        asked(editor)
    };
    // Each step changes the level or the target, so that the document is analysed again.
    let next_settings = |editor: &mut Editor| {
        let status = editor.wait_for(|message| message["params"]["stage"] == "done")["params"].take();
        format!("{} {}", status["target"], status["level"]).replace('"', "")
    };
    let first = asked(&mut editor);
    editor.open(URI, LEFT_RECURSIVE);
    assert_eq!(next_settings(&mut editor), "ll1 tokens");
    answer(&mut editor, first, json!({"level": "characters"}));
    assert_eq!(next_settings(&mut editor), "ll1 characters");
    for (section, expected) in
        [(json!({}), "ll1 tokens"), (json!({"target": "lr1"}), "lr1 tokens"), (Value::Null, "ll1 tokens")]
    {
        let request = pull(&mut editor);
        answer(&mut editor, request, section);
        assert_eq!(next_settings(&mut editor), expected);
    }
}

#[test]
fn a_request_for_refactorings_gets_no_change_of_settings() {
    let mut editor = Editor::with(LEFT_RECURSIVE);
    let diagnostics = editor.settle();
    let mut titles = |only: &str| {
        let context = json!({"diagnostics": diagnostics, "only": [only]});
        let actions = editor.ask("codeAction", json!({"range": diagnostics[0]["range"], "context": context}));
        String::from_iter(actions.as_array().unwrap().iter().map(|action| action["title"].to_string()))
    };
    let (fixes, refactorings) = (titles("quickfix"), titles("refactor"));
    assert!(fixes.contains("Allow") && fixes.contains("target"), "{fixes}");
    assert!(!refactorings.contains("Allow") && !refactorings.contains("target"), "{refactorings}");
    assert!(refactorings.contains("left recursion"), "{refactorings}");
}

#[test]
fn a_uri_comes_back_as_the_client_spelt_it() {
    let mut editor = Editor::start(BINARY, json!({"capabilities": {"experimental": {"bnfStatus": true}}}));
    for uri in ["file://wsl%24/home/g.abnf", "file://my%20host/g.abnf", "vscode-remote://wsl%2BDebian/a b.abnf"] {
        editor.open(uri, "s = \"a\" / \"a\"\n");
        assert_eq!(codes(&editor.reach(uri, 1, &["done"])), ["duplicate-alternative"]);
        assert_eq!(editor.received.last().unwrap()["params"]["notation"], "abnf");
        let place = json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": 0}, "newName": "t"});
        assert_eq!(editor.request("textDocument/rename", place)["result"]["changes"][uri][0]["newText"], "t");
    }
}
