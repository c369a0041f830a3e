//! `check` as GitHub needs it.

use std::process::Command;

use serde_json::json;

use crate::{BINARY, Project, run};

const FAULTY: &str = "<s> ::= \"a\" | \"a\"\n";

#[test]
fn an_annotation_names_its_file_from_the_root_of_the_checkout() {
    let project = Project::with(FAULTY);
    project.write("sub/h.bnf", FAULTY);
    let files = |out: String| Vec::from_iter(out.lines().map(|line| line.split(['=', ',']).nth(1).unwrap().to_owned()));
    assert_eq!(files(project.run("check . ./sub/../g.bnf --format github").out), ["g.bnf", "sub/h.bnf", "g.bnf"]);
    let in_workflow = |format: &str| {
        let mut command = Command::new(BINARY);
        command.args(["check", "--format", format, "h.bnf", "../g.bnf"]).arg(project.path("g.bnf"));
        run(command.current_dir(project.path("sub")).env("GITHUB_WORKSPACE", project.0.path()), b"")
    };
    assert_eq!(files(in_workflow("github").out), ["sub/h.bnf", "g.bnf", "g.bnf"]);
    let place = &in_workflow("sarif").json()["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "sub/h.bnf");
}

#[test]
fn sarif_describes_each_rule_as_code_scanning_requires() {
    let log = Project::with(FAULTY).run("check g.bnf --format sarif").json();
    assert!(log["$schema"].as_str().unwrap().ends_with("sarif-2.1.0.json"));
    assert_eq!(log["runs"][0]["invocations"][0]["executionSuccessful"], true);
    let rules = log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    assert_eq!(rules.len(), grammar_core::Code::ALL.len());
    for rule in rules {
        let texts = ["shortDescription", "fullDescription", "help"].map(|field| rule[field]["text"].as_str().unwrap());
        assert!(texts.iter().all(|text| text.ends_with('.') && text.len() <= 1024), "{rule}");
    }
}

#[test]
fn a_file_that_cannot_be_read_shows_in_every_format() {
    let project = Project::with(FAULTY);
    project.write("sub/binary.bnf", [0, 1, 2, 3, 4, 5, 6, 7]);
    let message = "sub/binary.bnf is a binary file, not text";
    let [github, sarif, json] =
        ["github", "sarif", "json"].map(|format| project.run(&format!("check sub g.bnf --format {format}")));
    assert_eq!([github.status, sarif.status, json.status], [2; 3]);
    assert_eq!(github.out.lines().nth(1).unwrap(), format!("::error file=sub/binary.bnf,title=not checked::{message}"));
    assert_eq!(json.json()["failed"], json!([{"path": "sub/binary.bnf", "message": message}]));
    let place = json!({"physicalLocation": {"artifactLocation": {"uri": "sub/binary.bnf"}}});
    let notification = json!({"level": "error", "message": {"text": message}, "locations": [place]});
    assert_eq!(
        sarif.json()["runs"][0]["invocations"],
        json!([{"executionSuccessful": false, "toolExecutionNotifications": [notification]}])
    );
}
