//! What the page says about small grammars.

use crate::page::{AMBIGUOUS, EXPRESSIONS, MARKUP, Page, between, labels, rows, text};

#[test]
fn classes_and_the_reading_are_stated() {
    let page = Page::of(EXPRESSIONS);
    for expected in ["LL(1) no", "LR(0) no", "SLR(1) yes", "LALR(1) yes", "12 states, with no conflicts", "Read as "] {
        page.assert_says("classes", expected);
    }
}

#[test]
fn the_verdict_says_each_thing_once_and_counts_only_what_there_is() {
    let page = Page::of("E → E + E | n\n");
    page.assert_says("classes", "5 states, with 1 shift/reduce conflict. ");
    assert_eq!(page.section("classes").matches("ambiguous").count(), 1);
}

#[test]
fn a_diagram_links_the_names_in_it() {
    let page = Page::of(EXPRESSIONS);
    let diagrams = between(page.section("rules"), "<svg", "</svg>");
    assert_eq!(diagrams.len(), 3);
    assert_eq!(labels(diagrams[2]), ["(", "E", ")", "id"]);
    assert_eq!(between(diagrams[2], "href=\"", "\""), ["#rule-E"]);
    page.assert_says("rules", "Used by F");
}

#[test]
fn counted_repetitions_say_their_counts() {
    let page = Page::named("grammar.abnf", "code = 2*5\"a\" 3\"b\" 4*\"c\"\n");
    let expected = ["\"a\"", "2 to 5 times", "\"b\"", "3 times", "\"c\"", "4 or more times"];
    assert_eq!(labels(page.section("rules")), expected);
}

#[test]
fn sets_and_the_ll1_table_are_those_of_the_textbook() {
    let page = Page::of("S → a S b | ε\n");
    assert_eq!(rows(page.section("sets"))[1], ["S", "{ a, ε }", "{ b, $ }"]);
    assert_eq!(rows(page.section("ll1")), [["Rule", "a", "b", "$"], ["S", "S → a S b", "S → ε", "S → ε"]]);
}

#[test]
fn the_lalr1_table_has_actions_and_gotos() {
    let table = rows(Page::of("S → a\n").section("lalr1"));
    assert_eq!(table[1], ["State", "a", "$", "S"]);
    let row = |state: &str| &table[2 + state.parse::<usize>().unwrap()];
    assert_eq!(row(table[2][1].strip_prefix('s').unwrap())[1..], ["", "r1", ""]);
    assert_eq!(row(&table[2][3])[1..], ["", "acc", ""]);
}

#[test]
fn what_lost_to_precedence_is_struck_out_and_is_no_conflict() {
    let page = Page::named("grammar.y", "%left '+'\n%%\ne : e '+' e | 'n' ;\n");
    assert_eq!(between(page.section("lalr1"), "<s>", "</s>").len(), 1);
    page.assert_says("lalr1", "no conflicts");
    page.assert_says("classes", "LALR(1) yes, by precedence");
}

#[test]
fn a_small_automaton_is_drawn_whole() {
    let page = Page::of(EXPRESSIONS);
    let picture = between(page.section("automaton"), "<svg", "</svg>")[0];
    let labels = labels(picture);
    assert_eq!(labels.iter().filter(|label| label.starts_with("State ")).count(), 12);
    assert_eq!(picture.matches("class=\"symbol\"").count(), 22);
    assert!(labels.contains(&"F → ( E ) •".to_owned()));
}

#[test]
fn an_ambiguity_has_two_different_trees_and_its_conflict() {
    let page = Page::of(AMBIGUOUS);
    let trees: Vec<_> = between(page.section("findings"), "<svg", "</svg>").into_iter().map(labels).collect();
    // A node is written after its children.
    assert_eq!(trees[0].concat(), "E+EE*EE");
    assert_eq!(trees[1].concat(), "E+E*EEE");
    assert!(page.section("findings").contains("<code>E</code> is ambiguous"));
    page.assert_says("automaton", "after E + E");
    page.assert_says("automaton", "or reduce by E → E + E");
}

#[test]
fn places_count_utf16_units_from_zero() {
    let page = Page::of("<s> ::= <t>\n<t> ::= \"😀\" <missing>\n");
    assert!(page.section("rules").contains("<h3 data-line=\"1\" data-column=\"0\">"));
    assert!(page.section("findings").contains("data-line=\"1\" data-column=\"13\""));
}

#[test]
fn markup_in_a_grammar_stays_text() {
    let page = Page::named("a&amp;b.bnf", MARKUP);
    assert_eq!(text(between(&page.html, "<title>", "</title>")[0]), "a&amp;b.bnf");
    for section in ["findings", "rules", "sets", "ll1", "lalr1", "automaton"] {
        page.assert_says(section, "\"<script>\"");
    }
    let labels = labels(page.section("rules"));
    for literal in ["a\"&b", "'\"'", "\"&amp;\"", "\"</svg><img src=x>\"", "\"a\\b\""] {
        assert!(labels.iter().any(|label| label == literal), "{literal} is not in {labels:?}");
    }
}

#[test]
fn a_backtick_in_a_symbol_does_not_end_its_code() {
    let page = Page::of("<s> ::= \"`\" \"a\" | \"`\" \"b\"\n");
    assert!(page.section("findings").contains("start with <code>&quot;`&quot;</code>"));
}

#[test]
fn a_faulty_file_still_has_a_page_that_says_what_is_missing() {
    Page::of("").assert_says("classes", "No rules were read");
    let empty_language = Page::of("S → a S\n");
    empty_language.assert_says("classes", "The language is empty");
    empty_language.assert_says("lalr1", "Not shown: S derives no sentence");
    assert_eq!(labels(empty_language.section("rules")), ["a", "S"]);
    let broken = Page::of("<s> ::= <t> \"a\"\n<t> ::= \"b\n");
    broken.assert_says("classes", "1 syntax error");
    broken.assert_says("findings", "syntax-error");
}

#[test]
fn the_verdict_is_the_targets_and_nothing_else_is_red() {
    let page = Page::named("grammar.y", "%left '+'\n%%\ne : e '+' e | 'n' ;\n");
    let tiles: Vec<String> = between(page.section("classes"), "<li", "</li>").into_iter().map(text).collect();
    assert_eq!(tiles, ["LALR(1) yes, by precedence", "Findings no errors or warnings"]);
    for absent in ["class=\"no", "badge no", "bare brackets", "infinite", "not regular"] {
        assert!(!page.section("classes").contains(absent), "{absent}");
    }
}

#[test]
fn a_sparse_table_lists_its_entries_and_leaves_none_out() {
    let chain: String = (0..20).map(|index| format!("<r{index}> ::= \"t{index}\" <r{}>\n", index + 1)).collect();
    let page = Page::of(&format!(
        "{chain}<r20> ::= {}\n",
        ["a", "b", "c", "d", "e", "f", "g", "h"].map(|it| format!("\"{it}\"")).join(" | ")
    ));
    let table = rows(page.section("ll1"));
    assert_eq!(table[1], ["<r0>", "\"t0\"<r0> → \"t0\" <r1>"]);
    assert_eq!(table[21][1].matches('→').count(), 8);
}

#[test]
fn an_automaton_of_a_few_dozen_states_has_its_items_and_fits_the_page() {
    let chain: String = (0..20).map(|index| format!("<r{index}> ::= \"t{index}\" <r{}>\n", index + 1)).collect();
    let page = Page::of(&format!("{chain}<r20> ::= \"z\"\n"));
    let picture = between(page.section("automaton"), "<svg", "</svg>")[0];
    assert_eq!(labels(picture).iter().filter(|label| label.starts_with("State ")).count(), 43);
    assert!(between(picture, " width=\"", "\"")[0].parse::<usize>().unwrap() <= 1200);
}
