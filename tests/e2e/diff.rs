//! `diff` as a command, as Git's diff tool, and in the server.

use std::process::Command;

use serde_json::json;

use crate::client::{Editor, capabilities};
use crate::{BINARY, Project, Run, has_tool, run};

const SUMS: &str = "E → E + T | T\nT → ( E ) | n\n";
const PAIRS: &str = "E → T + T | T\nT → ( E ) | n\n";

#[test]
fn a_difference_gives_status_1_with_its_sentence_and_its_place() {
    let project = Project::with(SUMS);
    project.write("new.bnf", PAIRS);
    let told = project.run("diff g.bnf new.bnf");
    let expected = "old: g.bnf\nnew: new.bnf\n\ndifferent: the new grammar has lost sentences, and gained none\n\n\
                    Only the old grammar derives this, and nothing shorter:\n    n + n + n\n\
                    It needs `E → E + T`, in line 1.\n";
    assert_eq!((told.status, &told.out[..]), (1, expected));
    let answer = project.run_with("diff - g.bnf --format json", &[], b"E -> n | m\n").json();
    assert_eq!((&answer["verdict"], &answer["only_old"]), (&json!("different"), &json!(["\"m\""])));
    assert_eq!(answer["examples"]["new"]["text"], "n + n");
}

#[test]
fn equal_gives_status_0_and_so_does_unknown_unless_that_is_denied() {
    let project = Project::with(SUMS);
    project.write("same.ebnf", "sum ::= term ('+' term)*\nterm ::= '(' sum ')' | 'n'\n");
    project.write("broken.bnf", "<e> ::= 'a' <e> | 'n\n<t> ::= (\n");
    let status = |line| project.run(line).status;
    assert_eq!([status("diff g.bnf same.ebnf"), status("diff g.bnf same.ebnf --deny-unknown")], [0, 0]);
    assert_eq!([status("diff g.bnf broken.bnf"), status("diff g.bnf broken.bnf --deny-unknown")], [0, 1]);
    assert_eq!(
        [status("diff g.bnf missing.bnf"), status("diff - -"), status("diff g.bnf same.ebnf --start E")],
        [2; 3]
    );
}

fn git(project: &Project, arguments: &[&str]) -> Run {
    let identity = ["-c", "user.name=test", "-c", "user.email="];
    run(Command::new("git").args(identity).args(arguments).current_dir(project.path("")), b"")
}

fn committed(project: &Project) {
    for arguments in [&["init", "-q"][..], &["add", "."], &["commit", "-qm", "first"]] {
        assert_eq!(git(project, arguments).status, 0);
    }
}

#[test]
fn as_gits_diff_tool_it_reads_the_old_version_with_the_projects_settings() {
    if !has_tool("git") {
        return;
    }
    let project = Project::with("A → a B\nB → b\n");
    project.write("bnf-lsp.toml", "start = \"B\"\n");
    committed(&project);
    project.write("g.bnf", "A → a B\nB → b | c\n");
    let tool = format!("difftool.bnf.cmd='{BINARY}' diff --path \"$MERGED\" \"$LOCAL\" \"$REMOTE\"");
    let told = git(&project, &["-c", &tool, "difftool", "-y", "-t", "bnf", "--trust-exit-code", "--", "*.bnf"]);
    assert!(
        told.out.contains("all sentences of the old one, and more") && told.out.contains("\n    c\n"),
        "{}",
        told.out
    );
    assert_ne!(told.status, 0);
}

#[test]
fn the_server_compares_a_buffer_with_its_file_and_with_head() {
    if !has_tool("git") {
        return;
    }
    let project = Project::with(SUMS);
    committed(&project);
    project.write("g.bnf", PAIRS);
    let uri = lsp_types::Url::from_file_path(project.path("g.bnf")).unwrap().to_string();
    let mut editor = Editor::start(BINARY, json!({"capabilities": capabilities()}));
    editor.open(&uri, "E → T R\nR → + T R | ε\nT → ( E ) | n\n");
    editor.open("untitled:new", SUMS);
    let mut diff = |uri: &str, against: &str| {
        let arguments = json!([{"uri": uri, "against": against}]);
        editor.request("workspace/executeCommand", json!({"command": "bnf-lsp.diff", "arguments": arguments}))
    };
    assert_eq!(diff(&uri, "HEAD")["result"]["verdict"], "equal");
    assert_eq!(diff(&uri, "saved")["result"]["examples"]["new"]["text"], "n + n + n");
    assert_eq!(diff(&uri, "main")["error"]["message"], "`against` is `saved` or `HEAD`, not `main`");
    assert!(diff("untitled:new", "saved")["error"]["message"].as_str().unwrap().contains("not been saved"));
}

#[test]
fn analyze_says_why_and_whether_the_grammar_is_unambiguous() {
    let project = Project::with("S → A L x | B L y\nA → q\nB → q\nL → a L | ε\n");
    let answer = project.run("analyze g.bnf --explain --why L --format json").json();
    assert_eq!([&answer["ambiguity"], &answer["conflicts"][0]["verdict"]], ["unambiguous"; 2]);
    assert_eq!(answer["why"]["nullable"], json!({"production": 5, "children": []}));
    assert!(project.run("analyze g.bnf").out.contains("proved unambiguous, so a GLR or Earley parser is safe"));
    assert!(
        project
            .run("analyze g.bnf --why A")
            .out
            .contains("`x` follows `A` in `S` when `L` is empty  line 1: S → A L x")
    );
    let unknown = project.run("analyze g.bnf --why Z");
    assert_eq!((unknown.status, &unknown.err[..]), (2, "error: `Z` heads no rule\n"));
}
