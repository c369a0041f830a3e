//! Navigation, editing and commands through the protocol.

use serde_json::{Value, json};

use crate::client::{Editor, URI, capabilities};
use crate::{BINARY, Project};

const SAMPLE: &str = "\
# A <list>,
# perhaps empty.
<list> ::= <item> <list>
         | \"\"
<item> ::= \"<list>\" | \"(\" <list> \")\"
<list> ::= \"nil\"
";

fn each<T>(list: &Value, part: impl Fn(&Value) -> T) -> Vec<T> {
    list.as_array().unwrap().iter().map(part).collect()
}

fn lines(list: &Value) -> Vec<u64> {
    each(list, |found| found["range"]["start"]["line"].as_u64().unwrap())
}

#[test]
fn definition_references_and_highlights() {
    let mut editor = Editor::with(SAMPLE);
    let position = editor.at("<list> \")\"");
    assert_eq!(lines(&editor.ask("definition", json!({"position": position}))), [2, 5]);
    assert_eq!(
        lines(&editor.ask("references", json!({"position": position, "context": {"includeDeclaration": false}}))),
        [2, 4]
    );
    assert_eq!(
        each(&editor.ask("documentHighlight", json!({"position": position})), |found| found["kind"].clone()),
        [3, 2, 2, 3]
    );
}

#[test]
fn rename_leaves_strings_and_comments_and_refuses_a_clash() {
    let mut editor = Editor::with(SAMPLE);
    let position = editor.at("<list> ::=");
    assert_eq!(editor.ask("prepareRename", json!({"position": position}))["placeholder"], "list");
    let refusal = editor
        .request("textDocument/rename", json!({"textDocument": {"uri": URI}, "position": position, "newName": "item"}));
    assert_eq!(refusal["error"]["message"], "`item` is already the name of another symbol");
    let edit = editor.ask("rename", json!({"position": position, "newName": "<a row>"}));
    editor.apply(&edit["documentChanges"][0]["edits"]);
    assert_eq!((editor.text.matches("<a row>").count(), editor.text.matches("<list>").count()), (4, 2));
}

#[test]
fn completion_replaces_a_half_typed_name() {
    let mut editor = Editor::with(&format!("{SAMPLE}<new> ::= <it"));
    let items = editor.ask("completion", json!({"position": editor.position(editor.text.len())}));
    assert_eq!(
        each(&items, |item| item["label"].clone()),
        ["<list>", "<item>", "<new>", "\"<list>\"", "\"(\"", "\")\"", "\"nil\"", "ε", "\"\""]
    );
    assert_eq!(
        (editor.covered(&items[1]["textEdit"]["range"]), &items[1]["detail"]),
        ("<it", &json!("First { \"<list>\", \"(\" }"))
    );
    assert_eq!(editor.ask("completion", json!({"position": editor.at("perhaps")})), Value::Null);
}

#[test]
fn symbols_of_the_document_and_of_the_workspace() {
    let project = Project::new();
    project.write("deep/other.y", "%%\nitem_list : 'x' ;\nrest : 'y' ;\n");
    let root = lsp_types::Url::from_file_path(project.path("")).unwrap();
    let mut editor = Editor::start(BINARY, json!({"capabilities": capabilities(), "rootUri": root}));
    editor.open(URI, SAMPLE);
    assert_eq!(
        each(&editor.ask("documentSymbol", json!({})), |symbol| symbol["name"].clone()),
        ["<list>", "<item>", "<list>"]
    );
    assert_eq!(
        each(&editor.request("workspace/symbol", json!({"query": "ITM"}))["result"], |symbol| symbol["name"].clone()),
        ["<item>", "item_list"]
    );
}

#[test]
fn call_hierarchy_goes_both_ways() {
    let mut editor = Editor::with(SAMPLE);
    let item = editor.ask("prepareCallHierarchy", json!({"position": editor.at("<list> \")\"")}))[0].take();
    let incoming = editor.request("callHierarchy/incomingCalls", json!({"item": item}))["result"].take();
    assert_eq!(each(&incoming, |call| call["from"]["name"].clone()), ["<list>", "<item>"]);
    let outgoing = editor.request("callHierarchy/outgoingCalls", json!({"item": incoming[1]["from"]}))["result"].take();
    assert_eq!(
        each(&outgoing, |call| (call["to"]["name"].clone(), call["fromRanges"][0]["start"].clone())),
        [(json!("<list>"), editor.at("<list> \")\""))]
    );
}

#[test]
fn folding_and_selection_ranges() {
    let mut editor = Editor::with(SAMPLE);
    assert_eq!(
        editor.ask("foldingRange", json!({})),
        json!([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 2, "endLine": 3}])
    );
    let innermost = editor.ask("selectionRange", json!({"positions": [editor.at("list> \")\"")]}))[0].take();
    let texts: Vec<&str> = std::iter::successors(Some(&innermost), |range| range.get("parent"))
        .map(|range| editor.covered(&range["range"]))
        .collect();
    assert_eq!(
        texts,
        [
            "<list>",
            "\"(\" <list> \")\"",
            "\"<list>\" | \"(\" <list> \")\"",
            "<item> ::= \"<list>\" | \"(\" <list> \")\"",
            SAMPLE
        ]
    );
}

#[test]
fn semantic_tokens_tell_symbols_apart() {
    let mut editor = Editor::with("/* a\nb */ S → 😀 S x | ε\n");
    let data = editor.ask("semanticTokens/full", json!({}))["data"].take();
    let types = &editor.offers["semanticTokensProvider"]["legend"]["tokenTypes"];
    let tokens = data.as_array().unwrap().chunks(5).map(|token| {
        format!("{} {} {}", token[2], types[token[3].as_u64().unwrap() as usize].as_str().unwrap(), token[4])
    });
    let expected = [
        "4 comment 0",
        "4 comment 0",
        "1 function 3",
        "1 operator 0",
        "2 string 0",
        "1 function 2",
        "1 string 0",
        "1 operator 0",
        "1 keyword 0",
    ];
    assert_eq!(tokens.collect::<Vec<_>>(), expected);
}

#[test]
fn inlay_hints_can_be_turned_off() {
    let mut editor = Editor::with("S → a S b | ε\n");
    let range = json!({"range": {"start": editor.position(0), "end": editor.position(editor.text.len())}});
    let labels = |editor: &mut Editor| each(&editor.ask("inlayHint", range.clone()), |hint| hint["label"].clone());
    assert_eq!(labels(&mut editor), ["on { a }", "on { b, $ }", "First { a, ε }", "Follow { b, $ }"]);
    editor.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"bnf": {"inlayHints": {"lookahead": false, "first": false}}}}),
    );
    assert_eq!(labels(&mut editor), ["Follow { b, $ }"]);
}

#[test]
fn formatting_of_a_range_and_of_the_document() {
    let mut editor = Editor::with("<s>::=<long>|\"a\"\n<long>   ::=   \"b\"\n");
    let options = json!({"tabSize": 4, "insertSpaces": true});
    let edits = editor.ask(
        "rangeFormatting",
        json!({"range": {"start": editor.position(0), "end": editor.at("<long>  ")}, "options": options}),
    );
    editor.apply(&edits);
    assert_eq!(editor.text, "<s>    ::= <long> | \"a\"\n<long>   ::=   \"b\"\n");
    let edits = editor.ask("formatting", json!({"options": options}));
    editor.apply(&edits);
    assert_eq!(editor.text, "<s>    ::= <long> | \"a\"\n<long> ::= \"b\"\n");
}

#[test]
fn refactorings_are_listed_by_kind() {
    let mut editor = Editor::with("s ::= \"a\" \"b\" t\nt ::= \"c\"\n");
    let range = json!({"start": editor.at("\"a\""), "end": editor.at(" t\n")});
    let actions =
        editor.ask("codeAction", json!({"range": range, "context": {"diagnostics": [], "only": ["refactor"]}}));
    assert_eq!(each(&actions, |action| action["kind"].clone()), ["refactor.extract"]);
    editor.apply(&actions[0]["edit"]["documentChanges"][0]["edits"]);
    assert_eq!(editor.text, "s ::= s_part t\ns_part ::= \"a\" \"b\"\nt ::= \"c\"\n");
    assert_eq!(
        editor.ask("codeAction", json!({"range": range, "context": {"diagnostics": [], "only": ["quickfix"]}})),
        json!([])
    );
}

#[test]
fn commands_work_on_the_unsaved_buffer() {
    let mut editor = Editor::with("S → a\n");
    editor.replace(editor.text.len() - 1..editor.text.len(), " S | unsaved\n");
    let mut execute = |name: &str, mut argument: Value| {
        argument["uri"] = json!(URI);
        editor
            .request("workspace/executeCommand", json!({"command": format!("bnf-lsp.{name}"), "arguments": [argument]}))
    };
    assert!(execute("report", json!({}))["result"].as_str().unwrap().contains("unsaved"));
    assert_eq!(
        execute("parse", json!({"input": "a unsaved"}))["result"]["text"],
        "accepted\n\nS\n├─ a\n└─ S\n   └─ unsaved\n"
    );
    assert!(execute("table", json!({"kind": "ll1"}))["result"].as_str().unwrap().contains("S → unsaved"));
    assert_eq!(
        execute("setting", json!({"key": "target", "value": "ll1"}))["result"]["documentChanges"][0]["edits"][0]["newText"],
        "# bnf-lsp: target=ll1\n"
    );
    assert_eq!(execute("parse", json!({}))["error"]["message"], "`bnf-lsp.parse` needs `input`");
}
