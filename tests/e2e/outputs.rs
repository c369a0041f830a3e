//! Text from a grammar stays text in every format.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::{BINARY, Project};

#[test]
fn tables_escape_for_their_format() {
    let project = Project::with("s ::= \"|\" | '\"' | \"\\\\\" | \"<b>\" t\nt ::= =\n");
    let table = |format: &str| project.run(&format!("table g.bnf --kind lr0 --format {format}")).out;
    assert_eq!(table("csv").lines().next().unwrap(), r#"state,"""|""","'""'","""\\""","""<b>""",'=,$,s,t"#);
    assert_eq!(
        table("markdown").lines().next().unwrap(),
        r#"| `state` | `"\|"` | `'"'` | `"\\"` | `"<b>"` | `=` | `$` | `s` | `t` |"#
    );
    assert!(table("dot").contains(r#"0 -> 4 [label="\"\\\\\""];"#), "{}", table("dot"));
    assert_eq!(
        project.run("table g.bnf --kind lr0 --format json").json()["rows"][0]["cells"][0],
        json!({"symbol": "\"|\"", "actions": ["s2"], "overruled": []})
    );
}

#[test]
fn a_table_marks_conflicts_and_says_where_it_is_cut() {
    let run = Project::with("E → E + E | n\n").run("table g.bnf --kind slr1");
    assert!(
        run.out.contains("State 4 (conflict)")
            && run.out.contains("! s3/r1")
            && run.out.contains("E → E + • E\n  ----\n  E → • E + E"),
        "{}",
        run.out
    );
    assert!(
        Project::with("E → E + E | n\n")
            .run("table g.bnf --kind slr1 --max-rows 2")
            .err
            .contains("only the first 2 of 5 rows")
    );
}

#[test]
fn ci_formats_cannot_be_broken_out_of() {
    let project = Project::new();
    project.write("a,b c.bnf", "<s> ::= \"%0A::error::[x]{0}\" | \"%0A::error::[x]{0}\"\n");
    let github = project.run_with("check --format github", &["a,b c.bnf"], b"").out;
    assert_eq!(
        github,
        "::warning file=a%2Cb c.bnf,line=1,endLine=1,col=32,endColumn=52,title=duplicate-alternative::`<s>` already has the alternative `\"%250A::error::[x]{0}\"`\n"
    );
    let result = project.run_with("check --format sarif", &["a,b c.bnf"], b"").json()["runs"][0]["results"][0].take();
    assert_eq!(
        [&result["ruleId"], &result["level"], &result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]],
        ["duplicate-alternative", "warning", "a%2Cb%20c.bnf"]
    );
    assert!(result["message"]["text"].as_str().unwrap().contains(r"\[x\]{{0}}"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let project = Project::with("S → a S | b S | c\n");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Command::new(BINARY)
        .arg("generate")
        .arg(project.path("g.bnf"))
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn bison_counts_the_same_conflicts_in_the_yacc_export() {
    if !crate::has_tool("bison") {
        return;
    }
    let grammars = [
        "s ::= \"if\" e s (\"else\" s)? | \"{\" s* \"}\" | e? \";\"\ne ::= e \"+\" e | e \"*/\" e | [a-z]+ | \"'\" | \"\\\\\"\n",
        "%left +\n%nonassoc <\nE → E + E | E < E | E E | A | B\nA → error\nB → error\n",
    ];
    for grammar in grammars {
        let project = Project::with(grammar);
        project.write("g.y", project.run("export g.bnf --to yacc").out);
        let bison = crate::run(Command::new("bison").args(["-v", "g.y"]).current_dir(project.path("")), b"");
        assert_eq!(bison.status, 0, "{}", bison.err);
        let count = |kind: &str| {
            bison
                .err
                .split(kind)
                .next()
                .filter(|_| bison.err.contains(kind))
                .map_or(0, |before| before.split(' ').next_back().unwrap().parse().unwrap())
        };
        let states = String::from_utf8(project.read("g.output"))
            .unwrap()
            .lines()
            .filter(|line| line.starts_with("State ") && !line.contains(':'))
            .count();
        let expected = json!({"states": states - 1, "shift_reduce": count(" shift/reduce"), "reduce_reduce": count(" reduce/reduce")});
        assert_eq!(project.run("analyze g.bnf --format json").json()["lalr1"], expected);
    }
}
