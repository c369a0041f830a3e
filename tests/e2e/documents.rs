//! Documents and imports, from the command line and in an editor.

use lsp_types::Url;
use serde_json::{Value, json};

use crate::client::{Editor, capabilities};
use crate::{BINARY, Project, codes};

const SPEC: &str =
    "# Sums\n\n```ebnf\nsum = \"n\" { \"+\" \"n\" } ;\nspare = \"s\" ;\n```\n\n```python\nwidth = 10\n```\n";

fn checked(project: &Project, line: &str) -> Vec<String> {
    let files = project.run(&format!("check {line} --format json")).json()["files"].take();
    files.as_array().unwrap().iter().map(|file| file["path"].as_str().unwrap().replace("./", "")).collect()
}

fn uri(project: &Project, name: &str) -> String {
    Url::from_file_path(project.path("").canonicalize().unwrap().join(name)).unwrap().to_string()
}

#[test]
fn a_folder_gives_its_documents_only_when_asked() {
    let project = Project::new();
    for name in ["a.g4", "b.gbnf", "c.lark", "d.ypp", "plain.txt"] {
        project.write(name, "a : 'x' ;\n");
    }
    project.write("spec.md", SPEC);
    project.write("notes.md", "```\n<a> ::= \"x\"\n```\n");
    project.write("binary.xml", b"\0\0\x01\0\0\0\x02\0\x07");
    assert_eq!(checked(&project, "."), ["a.g4", "b.gbnf", "c.lark", "d.ypp"]);
    assert_eq!(checked(&project, ". --documents"), ["a.g4", "b.gbnf", "c.lark", "d.ypp", "spec.md"]);
    assert_eq!(project.run("check notes.md --format json").codes(), [""; 0]);
    assert_eq!(project.run("fix spec.md --useless").out, SPEC.replace("spare = \"s\" ;\n", ""));
}

#[test]
fn each_source_of_settings_has_its_own_folder_for_imports() {
    let project = Project::new();
    project.write("bnf-lsp.toml", "import = [\"lib/one.abnf\"]\n");
    project.write("lib/one.abnf", "one = \"1\"\n");
    project.write("two.abnf", "two = \"2\"\n");
    project.write("src/three.abnf", "three = \"3\"\n");
    project.write("src/four.abnf", "four = \"4\"\n");
    project.write("src/g.abnf", "; bnf-lsp: import=three.abnf\nall = one two three four\n");
    assert_eq!(project.run("generate src/g.abnf --import two.abnf --import four.abnf").out.replace(' ', ""), "1234\n");
    let run = project.run("check src/g.abnf --import lib,nope.abnf");
    assert_eq!(run.status, 1);
    assert!(
        run.out.contains("not a regular file") && run.out.contains("`nope.abnf`: there is no such file"),
        "{}",
        run.out
    );
    assert!(run.out.ends_with("2 errors.\n"), "{}", run.out);
}

#[test]
fn antlr_imports_are_searched_for_nearby_but_never_guessed() {
    let project = Project::new();
    project.write("repo/.git/HEAD", "");
    project.write("repo/java/Top.g4", "grammar Top;\nimport Base;\ndoc : entry ;\n");
    project.write("Base.g4", "grammar Base;\nentry : 'outside' ;\n");
    let check = || project.run("check repo/java/Top.g4");
    assert!(check().out.contains("there is no such file"));
    project.write("repo/common/Base.g4", "grammar Base;\nentry : 'one' ;\n");
    assert_eq!(project.run("generate repo/java/Top.g4").out, "one\n");
    project.write("repo/other/Base.g4", "grammar Base;\nentry : 'two' ;\n");
    assert!(check().out.contains("it could be"));
    assert_eq!(project.run("generate repo/java/Top.g4 --import repo/other/Base.g4").out, "two\n");
}

#[test]
fn markdown_is_served_inside_its_fences_only() {
    let mut editor = Editor::start(BINARY, json!({"capabilities": capabilities()}));
    editor.open("file:///notes.md", "# Notes\n\n```\n<a> ::= <b>\n```\n");
    assert_eq!(editor.reach("file:///notes.md", 1, &["done"]), json!([]));
    editor.open("file:///spec.md", SPEC);
    let found = editor.reach("file:///spec.md", 1, &["done"]);
    assert_eq!((codes(&found), &found[0]["range"]["start"]["line"]), (vec!["unreachable".to_owned()], &json!(4)));
    for method in ["hover", "completion", "prepareRename"] {
        for (line, has_answer) in [(3, true), (0, false), (8, false)] {
            let params =
                json!({"textDocument": {"uri": "file:///spec.md"}, "position": {"line": line, "character": 2}});
            let response = editor.request(&format!("textDocument/{method}"), params);
            assert_eq!(
                (&response["error"], !response["result"].is_null()),
                (&Value::Null, has_answer),
                "{method} {line}"
            );
        }
    }
}

#[test]
fn an_importer_follows_the_disk_and_unsaved_edits() {
    let project = Project::new();
    let (own, base) = (uri(&project, "g.abnf"), uri(&project, "base.abnf"));
    let mut editor = Editor::start(BINARY, json!({"capabilities": capabilities()}));
    let shows = |editor: &mut Editor, expected: &[&str]| {
        editor.wait_for(|it| {
            it["params"]["uri"] == own && it["params"].get("diagnostics").is_some_and(|found| codes(found) == expected)
        });
    };
    editor.open(&own, "; bnf-lsp: import=base.abnf\nref = label\n");
    shows(&mut editor, &["missing-import"]);
    project.write("base.abnf", "; Labels\nlabel = ALPHA\n");
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": base, "type": 1}]}));
    shows(&mut editor, &[]);
    let at = json!({"textDocument": {"uri": own}, "position": {"line": 1, "character": 7}});
    let found = editor.request("textDocument/definition", at)["result"][0].take();
    assert_eq!((&found["uri"], &found["range"]["start"]["line"]), (&json!(base), &json!(1)));
    editor.open(&base, "; Labels\nlabel = ALPHA\n");
    let change = json!({"textDocument": {"uri": base, "version": 2}, "contentChanges": [{"text": "tag = ALPHA\n"}]});
    editor.notify("textDocument/didChange", change);
    shows(&mut editor, &["undefined-symbol"]);
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": base}}));
    shows(&mut editor, &[]);
}
