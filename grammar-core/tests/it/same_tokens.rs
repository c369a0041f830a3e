//! A rewrite does not change how an input is cut into tokens.

use grammar_core::{Cancel, Document, Fix};

use crate::read_as;

const LETTERS: &str =
    "<letter> ::= \"a\" | \"b\" | \"c\" | \"d\" | \"e\" | \"f\" | \"g\" | \"h\" | \"i\" | \"j\" | \"k\"\n";

fn accepts(document: &Document, input: &str) -> bool {
    document.accepts(input.as_bytes(), &Cancel::default()).unwrap()
}

#[test]
fn a_token_is_not_written_out_in_a_phrase() {
    let phrases = "<program> ::= \"print\" <sum> \"end\"\n<sum> ::= <sum> \"+\" <factor> | <factor>\n\
                   <factor> ::= <name> | \"(\" <sum> \")\"\n<name> ::= <letter> | <name> <letter>\n";
    let old = read_as("bnf", &format!("{phrases}{LETTERS}"));
    let new = read_as("bnf", &old.fix(&[Fix::UnitRules]).text);
    assert!(new.text().contains("<sum> \"+\" <factor> | <name> | \"(\""), "{}", new.text());
    for document in [&old, &new] {
        assert!(accepts(document, "print ab end") && !accepts(document, "print a b end"), "{}", document.text());
    }
    let fixed = old.fix(&[Fix::Chomsky]);
    assert!(fixed.text == old.text() && fixed.declined[0].contains("--tokens none"), "{fixed:?}");
}

#[test]
fn a_new_rule_for_a_part_of_a_phrase_does_not_become_a_token() {
    let old = read_as("bnf", &format!("<program> ::= \"spell\" <letter>+ \"!\" | \"stop\" <program>\n{LETTERS}"));
    let new = read_as("bnf", &old.fix(&[Fix::ExpandOperators]).text);
    assert!(!new.text().contains('+'), "{}", new.text());
    for document in [&old, &new] {
        assert!(accepts(document, "spell a b c !"), "{}", document.text());
    }
}

#[test]
fn a_normal_form_names_the_literal_that_is_split_as_its_obstacle() {
    let fixed = read_as("abnf", "s = \"a\" s / \"ab\"\n").fix(&[Fix::Chomsky]);
    assert!(fixed.declined[0].contains("a literal overlaps another terminal"), "{fixed:?}");
}
