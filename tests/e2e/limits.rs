//! Past a limit there is a clear refusal or a `limit` finding, and the cheaper analyses still report.

use crate::Project;

fn codes(grammar: &str) -> Vec<String> {
    let mut codes = Project::with(grammar).run("check g.bnf --format json").codes();
    codes.sort();
    codes.dedup();
    codes
}

#[test]
fn a_huge_file_is_refused() {
    let run = Project::with(&"<a> ::= \"x\"\n".repeat(800_000)).run("check g.bnf");
    assert_eq!((run.status, &run.err[..]), (2, "error: g.bnf is larger than the limit of 8 MiB\n"));
}

#[test]
fn deep_nesting_costs_its_own_rule() {
    let deep = format!("a ::= {}\"(\" | b{}\nb ::= b \"x\" | \"y\"\n", "(".repeat(20_000), ")".repeat(20_000));
    assert_eq!(codes(&deep), ["left-recursion", "syntax-error"]);
}

#[test]
fn a_long_chain_needs_no_stack() {
    let chain: String = (0..20_000).map(|n| format!("<a{n}> ::= <a{}> \"x\"\n", n + 1)).collect();
    let project = Project::with(&(chain + "<a20000> ::= \"y\"\n"));
    assert!(project.run("check g.bnf --format json").codes().is_empty());
    project.write("input", format!("y{}", " x".repeat(20_000)));
    assert!(project.run("parse g.bnf --input-file input").out.ends_with("more nodes are left out\n"));
}

#[test]
fn an_exponential_automaton_leaves_the_other_findings() {
    let rule = |n: usize| {
        format!(
            "<s> ::= <a{n}>\n<a{n}> ::= \"b{n}\"{}\n",
            (0..26).filter(|&m| m != n).map(|m| format!(" | \"t{m}\" <a{n}>")).collect::<String>()
        )
    };
    assert_eq!(codes(&(0..26).map(rule).collect::<String>()), ["limit", "ll1-conflict"]);
}

#[test]
fn an_exponential_sentence_is_left_out_of_its_proof() {
    let doubling: String = (0..80).map(|n| format!("<a{n}> ::= <a{0}> <a{0}>\n", n + 1)).collect();
    let project = Project::with(&format!("<s> ::= <s> <s> | <a0>\n{doubling}<a80> ::= \"x\"\n"));
    assert_eq!(project.run("check g.bnf --format json").codes(), ["left-recursion", "ambiguity"]);
    assert_eq!(
        project.run("generate g.bnf").err,
        "error: no sentence is that short; the shortest has more than 100000 tokens\n"
    );
}

#[test]
fn a_huge_count_is_approximated_and_many_options_are_not() {
    assert_eq!(codes("a = 999999999*999999999\"x\" / %x41\n"), ["limit"]);
    assert!(codes(&format!("a ::= \"(\" {}\n", (0..60).map(|n| format!("\"x{n}\"? ")).collect::<String>())).is_empty());
}

#[test]
fn long_productions_do_not_blow_up_a_table_or_a_parser() {
    let long = Project::with(&format!("s ::= {}\n", "\"a\" ".repeat(3000)));
    let table = long.run("table g.bnf --kind lr0").out;
    assert!(table.contains(&format!("s → … {0}• {0}…\n", "\"a\" ".repeat(60))) && table.len() < 2 << 20);
    let options = Project::with(&format!("s ::= {}\n", (0..2500).map(|n| format!("\"t{n}\"? ")).collect::<String>()));
    let run = options.run("export g.bnf --to python");
    assert!(run.status == 1 && run.err.contains("the parser would be larger than 16 MiB"), "{}", run.err);
}

#[test]
fn thousands_of_equal_alternatives_end_the_search() {
    let found = codes(&format!("S -> {}b\n", "a S S | ".repeat(3000)));
    assert!(found.contains(&"duplicate-alternative".to_owned()), "{found:?}");
}
