//! Commands, their JSON and their exit statuses.

use serde_json::json;

use crate::Project;

const AMBIGUOUS: &str = "<E> ::= <E> \"+\" <E> | \"n\"\n";

#[test]
fn analyze_gives_the_documented_json() {
    let analysis = Project::with(AMBIGUOUS).run("analyze g.bnf --format json --explain").json();
    let sum = |left, right| json!({"production": 0, "children": [left, "\"+\"", right]});
    let inner = || sum(json!("E"), json!("E"));
    assert_eq!((&analysis["notation"], &analysis["start"]), (&json!("bnf"), &json!("E")));
    let rule = json!({"name": "E", "nullable": false, "productive": true, "reachable": true, "left_recursive": true, "first": ["\"n\""], "follow": ["$", "\"+\""], "role": "phrase"});
    assert_eq!(analysis["nonterminals"], json!([rule]));
    assert_eq!(
        analysis["productions"],
        json!([{"lhs": "E", "rhs": ["E", "\"+\"", "E"]}, {"lhs": "E", "rhs": ["\"n\""]}])
    );
    assert_eq!(analysis["classes"], json!({"ll1": false, "lr0": false, "slr1": false, "lalr1": false, "lr1": false}));
    assert_eq!(analysis["lalr1"], json!({"states": 5, "shift_reduce": 1, "reduce_reduce": 0}));
    let conflict = &analysis["conflicts"][0];
    assert_eq!(
        [&conflict["kind"], &conflict["verdict"], &conflict["lookaheads"][0]],
        ["shift-reduce", "ambiguous", "\"+\""]
    );
    assert_eq!(conflict["items"], json!([{"production": 0, "dot": 3}, {"production": 0, "dot": 1}]));
    assert_eq!(conflict["trees"], json!([sum(inner(), json!("E")), sum(json!("E"), inner())]));
}

#[test]
fn exit_statuses() {
    let project = Project::with(AMBIGUOUS);
    project.write("broken.bnf", "<a>   ::= <a> \"x\"\n<b> ::= \"y\n");
    project.write("empty.bnf", "");
    let expected = [
        ("check g.bnf", 0),
        ("check g.bnf --deny-warnings", 1),
        ("check g.bnf --target ll1", 1),
        ("check g.bnf broken.bnf", 1),
        ("check g.bnf missing.bnf", 2),
        ("check g.bnf --target ll7", 2),
        ("check empty.bnf", 0),
        ("analyze broken.bnf", 0),
        ("analyze empty.bnf --format json --explain", 0),
        ("analyze g.bnf --start F", 2),
        ("fix g.bnf --left-recursion", 0),
        ("fix broken.bnf --left-recursion", 1),
        ("fix g.bnf", 2),
        ("fmt --check g.bnf", 0),
        ("fmt --check broken.bnf", 1),
        ("parse g.bnf --input n+n", 0),
        ("parse g.bnf --input n+ --trace lr1", 1),
        ("export g.bnf --to python", 1),
        ("table g.bnf --kind ll1 --format dot", 2),
        ("report g.bnf -o g.bnf", 2),
    ];
    assert_eq!(expected.map(|(line, _)| (line, project.run(line).status)), expected);
}

#[test]
fn check_shows_the_source() {
    let run = Project::with("<sum> ::= <nmber>\n<number> ::= \"1\"\n").run("check g.bnf");
    let expected = "error[undefined-symbol]: `<nmber>` is not defined; did you mean `<number>`?\n --> g.bnf:1:11\n  |\n1 | <sum> ::= <nmber>\n  |           ^^^^^^^\n2 | <number> ::= \"1\"\n  | -------- nothing else uses `<number>`\n\nChecked 1 file: 1 error.\n";
    assert_eq!(run.out, expected);
}

#[test]
fn fix_prints_diffs_or_writes() {
    let project = Project::with("# sums\nE → E + n | n\n");
    let fixed = "# sums\nE → n E'\nE' → + n E' | ε\n";
    assert_eq!(project.run_with("fix - --left-recursion", &[], &project.read("g.bnf")).out, fixed);
    assert!(
        project
            .run("fix g.bnf --left-recursion --diff")
            .out
            .ends_with(" # sums\n-E → E + n | n\n+E → n E'\n+E' → + n E' | ε\n")
    );
    assert_eq!((&project.run("fix g.bnf --left-recursion --write").out[..], project.read("g.bnf")), ("", fixed.into()));
}

#[test]
fn fix_says_when_it_has_nothing_to_do() {
    let project = Project::with("E → E + n | n\n");
    let run = project.run("fix g.bnf --dangling-else");
    assert_eq!((run.status, &run.out[..]), (0, "E → E + n | n\n"));
    assert_eq!(run.err, "note: found nothing to fix, so the grammar is unchanged\n");
    assert!(!project.run("fix g.bnf --left-recursion").err.contains("nothing to fix"));
}

#[test]
fn no_command_passes_over_a_doubt_or_a_foreign_notation_in_silence() {
    let project = Project::with("<pair> ::= \"(\" <pair> = <pair> \")\" | \"=\"\n");
    assert!(project.run("analyze g.bnf").err.contains("some of g.bnf may not be read as it was meant"));
    project.write("g.pest", "row = { cell ~ (\",\" ~ cell)* }\n");
    for (command, status) in [("analyze g.pest", 0), ("fix g.pest --useless", 1), ("fmt g.pest", 0)] {
        let run = project.run(command);
        assert!(run.status == status && run.err.contains("is left alone: this is a grammar for pest"), "{command}");
    }
}

#[test]
fn making_a_grammar_ll1_says_what_remains() {
    let project = Project::with("S → id = E | C\nC → id ( E )\nE → E + E | E * E | n\n");
    assert_eq!(project.run("fix g.bnf --ll1 --write").status, 0);
    assert_eq!(project.run("analyze g.bnf --format json").json()["classes"]["ll1"], true);
    let run = Project::with("S → if c S | if c S else S | x\n").run("fix g.bnf --ll1");
    assert!(run.status == 1 && run.err.contains("not LL(1) yet") && run.err.contains("ambiguous"), "{}", run.err);
}

#[test]
fn parse_gives_trees_or_the_place() {
    let project = Project::with(AMBIGUOUS);
    assert_eq!(
        project.run("parse g.bnf --input n --format json").json(),
        json!({"accepted": true, "trees": [{"production": 1, "children": ["\"n\""]}]})
    );
    assert_eq!(project.run("parse g.bnf --input n+n+n --format json").json()["trees"].as_array().unwrap().len(), 2);
    let rejected = project.run_with("parse g.bnf --input-file -", &[], b"n +\n n n\n").out;
    assert_eq!(
        rejected,
        "rejected at line 2, column 4: expected `\"+\"`, or the end of the input, found `n`\n\n   n n\n     ^\n"
    );
}

#[test]
fn generate_is_repeatable() {
    let project = Project::with(AMBIGUOUS);
    assert_eq!(project.run("generate g.bnf --count 3").out, "n\nn + n\nn + n + n\n");
    let random = project.run("generate g.bnf --seed 5 --max-length 9").out;
    assert!(random.lines().count() > 2 && random.lines().all(|line| line.len() <= 17), "{random}");
    assert_eq!(project.run("generate g.bnf --seed 5 --max-length 9").out, random);
}

#[test]
fn completions_name_the_commands() {
    assert!(Project::new().run("completions bash").out.contains("--left-recursion"));
}

#[test]
fn abnf_keeps_its_own_symbols_and_spaces() {
    let project = Project::with("p = 1*( ALPHA / DIGIT / pct ) SP \"ok\"\npct = \"%\" 2HEXDIG\n");
    let analysis = project.run("analyze g.bnf").out;
    assert!(analysis.contains("{ ALPHA, \"%\", DIGIT }"), "{analysis}");
    assert!(analysis.contains("The level is characters"), "{analysis}");
    project.write("input", project.run("generate g.bnf --count 1").out.trim_end());
    assert_eq!(project.run("parse g.bnf --input-file input").status, 0);
    project.write("g.bnf", "p = 1*DIGIT SP \"ok\"\n");
    assert!(project.run("export g.bnf --to ebnf").out.contains("# In the original, literals match in either case."));
}

#[test]
fn two_trees_come_with_a_word_on_precedence() {
    let out = Project::with("%left +\ne → e + e | n\n").run("parse g.bnf --input n+n+n").out;
    assert!(out.contains("chooses the first tree: `+` groups to the left.\n\ne\n├─ e\n│  ├─ e\n"), "{out}");
}

#[test]
fn parse_takes_its_input_as_bytes() {
    let project = Project::with("; bnf-lsp: notation=abnf\nframe = ALPHA %x00 1*%x80-FF\n");
    std::fs::write(project.path("frame"), b"a\0\xff\xfe").unwrap();
    assert_eq!(project.run("parse g.bnf --input-file frame").status, 0);
    let as_tokens = project.run("parse g.bnf --input-file frame --level tokens --format json");
    assert_eq!((as_tokens.status, as_tokens.json()["error"]["offset"].as_u64()), (1, Some(2)));
}

#[test]
fn analyze_gives_the_level_and_the_classes_behind_the_lexer() {
    let project = Project::with("tags ::= \"tags\" name*\nname ::= [a-z]+\n");
    let inferred = project.run("analyze g.bnf --format json").json();
    assert_eq!((&inferred["level"], &inferred["nonterminals"][1]["role"]), (&"tokens".into(), &"token".into()));
    assert_eq!(
        (&inferred["classes"]["ll1"], &inferred["behind_lexer"]["classes"]["ll1"]),
        (&false.into(), &true.into())
    );
    assert!(project.run("analyze g.bnf --format json --tokens none").json()["behind_lexer"].is_null());
}

#[test]
fn a_quiet_parse_answers_by_its_status_alone() {
    let project = Project::with("E → E + n | n\n");
    for (input, status) in [("n+n", 0), ("n+", 1)] {
        let run = project.run(&format!("parse g.bnf --quiet --input {input}"));
        assert_eq!((run.status, &run.out[..], &run.err[..]), (status, "", ""));
    }
}
