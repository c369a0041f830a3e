//! Whatever could be huge is cut short, and the page says so.

use crate::page::{Page, between, labels, rows};

fn words(count: usize, separator: &str) -> String {
    (0..count).map(|index| format!("\"w{index}\"")).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_rule_of_many_alternatives() {
    let page = Page::of(&format!("<s> ::= {}\n", words(600, " | ")));
    page.assert_says("rules", "… 550 more alternatives");
    page.assert_says("sets", "600 terminals in all");
    page.assert_says("ll1", "… 594 more");
    page.assert_says("lalr1", "Only 150 of 602 states");
    page.assert_says("lalr1", "reduce by <s> → \"w0\"");
    assert_eq!(rows(page.section("lalr1")).len(), 1 + 150);
    page.assert_says("automaton", "too large to draw whole");
    assert!(page.html.len() < 100_000, "{}", page.html.len());
}

#[test]
fn a_long_alternative_is_wrapped_and_cut() {
    let page = Page::of(&format!("<s> ::= {}\n", words(1000, " ")));
    assert_eq!(labels(page.section("rules")).len(), 400 + 1);
    page.assert_says("rules", "… 600 more parts");
    let width: usize = between(page.section("rules"), " width=\"", "\"")[0].parse().unwrap();
    assert!(width < 1200, "{width}");
}

#[test]
fn long_names_are_shortened_and_keep_apart() {
    let name = "n".repeat(20_000);
    let page = Page::named("grammar.y", &format!("%%\ns : {name}a {name}b ;\n{name}a : 'a' ;\n{name}b : 'b' ;\n"));
    assert_eq!(page.section("rules").matches("<svg").count(), 3);
    assert!(page.html.len() < 50_000, "{}", page.html.len());
}

#[test]
fn rules_past_the_limit_are_neither_listed_nor_linked() {
    let chain: String = (0..3100).map(|index| format!("<r{index}> ::= \"a\" <r{}>\n", index + 1)).collect();
    let page = Page::of(&format!("{chain}<r3100> ::= \"b\"\n"));
    page.assert_says("rules", "Only the first 3,000 of 3,101 rules are listed");
    page.assert_says("sets", "Only the first 3,000 rules");
}

#[test]
fn diagrams_stop_at_a_size_and_their_rules_stay() {
    let body = "\"a\" ".repeat(300);
    let chain: String = (0..150).map(|index| format!("<r{index}> ::= {body} <r{}>\n", index + 1)).collect();
    let page = Page::of(&format!("{chain}<r150> ::= \"b\"\n"));
    page.assert_says("rules", "of 151 rules have a diagram");
    assert!(page.section("rules").contains("id=\"rule-r150\""));
    assert!(page.html.len() < 5 << 20, "{}", page.html.len());
}

#[test]
fn a_large_automaton_is_drawn_around_its_first_conflicts() {
    let operations: String = (0..30).map(|index| format!("<e> \"o{index}\" <e> | ")).collect();
    let page = Page::of(&format!("<e> ::= {operations}\"n\"\n"));
    assert_eq!(page.section("automaton").matches("<svg").count(), 20);
    page.assert_says("automaton", "Only the first 20 of 30 states with a conflict");
    let around_first = labels(between(page.section("automaton"), "<svg", "</svg>")[0]);
    for item in ["<e> → <e> \"o0\" • <e>", "<e> → <e> \"o0\" <e> •"] {
        assert!(around_first.iter().any(|label| label == item), "{item} is not in {around_first:?}");
    }
}

#[test]
fn findings_of_one_code_are_counted_past_the_limit() {
    let uses: String = (0..70).map(|index| format!("<missing{index}> ")).collect();
    let page = Page::of(&format!("<s> ::= {uses}\n"));
    page.assert_says("findings", "undefined-symbol 70 findings");
    page.assert_says("findings", "Only the first 50 are shown");
}

#[test]
fn a_large_tree_is_cut() {
    let body = words(150, " ");
    let page = Page::of(&format!("<s> ::= <a> | <b>\n<a> ::= {body}\n<b> ::= {body}\n"));
    page.assert_says("findings", "32 more nodes left out");
}

#[test]
fn sets_and_tables_past_their_limits_are_said_to_be_missing() {
    let chain: String = (0..800).map(|index| format!("<r{index}> ::= <r{}>\n", index + 1)).collect();
    let page = Page::of(&format!("{chain}<r800> ::= {}\n", words(7000, " | ")));
    page.assert_says("sets", "Not shown: the First and Follow sets have more than");
    page.assert_says("ll1", "Not shown: this grammar has too many productions and terminals");
    assert_eq!(page.section("rules").matches("<svg").count(), 801);
}

#[test]
fn the_deepest_nesting_is_drawn() {
    let page = Page::named("grammar.ebnf", &format!("s = {}\"a\"{} ;\n", "[ \"b\", ".repeat(45), " ]".repeat(45)));
    assert_eq!(labels(page.section("rules")).len(), 46);
}

#[test]
fn a_table_that_is_cut_starts_with_its_conflicts() {
    let chain: String = (0..200).map(|index| format!("<r{index}> ::= \"a\" <r{}>\n", index + 1)).collect();
    let page = Page::of(&format!("{chain}<r200> ::= \"b\" | \"b\" \"b\"\n"));
    assert_eq!(rows(page.section("ll1"))[1][0], "<r200>");
}
