//! Detection of notations. What the bodies mean is in `cases/`.

use grammar_core::{Family, Target};

use crate::{cases, read, read_as};

#[test]
fn families_and_their_targets_are_detected() {
    let expected = [
        ("iso.ebnf", Family::Iso, Target::All),
        ("wirth.bnf", Family::Wirth, Target::All),
        ("w3c.ebnf", Family::W3c, Target::All),
        ("python-style.bnf", Family::Python, Target::All),
        ("abnf.abnf", Family::Abnf, Target::All),
        ("rfc-2616.bnf", Family::Rfc2616, Target::All),
        ("yacc-style.bnf", Family::Yacc, Target::Lalr1),
        ("antlr-style.bnf", Family::Antlr, Target::Peg),
        ("grammar-kit.bnf", Family::GrammarKit, Target::Peg),
        ("gocc.bnf", Family::Gocc, Target::Lr1),
        ("lbnf.bnf", Family::Lbnf, Target::Lalr1),
        ("sql-standard.bnf", Family::Sql, Target::All),
        ("bare-punctuation.bnf", Family::Bnf, Target::All),
        ("braces-only-group.bnf", Family::Ebnf, Target::All),
        ("empty-spellings.bnf", Family::Textbook, Target::All),
        ("instaparse.bnf", Family::Instaparse, Target::All),
        ("ordered-choice.bnf", Family::Peg, Target::Peg),
    ];
    for (name, family, target) in expected {
        let text = cases::all().into_iter().find(|case| case.name == name).unwrap().text;
        let document = read(&text);
        assert_eq!((document.notation(), document.target()), (family, target), "{name}, without its extension");
    }
}

#[test]
fn a_half_typed_line_does_not_flip_the_reading() {
    let known =
        "<list> ::= \"[\" [ <item> { \",\" <item> } ] \"]\"\n<item> ::= \"n\" | \"(\" <list> \")\" | \"-\" <item>\n";
    let line = "<new> ::= ( <item> \"+\" | \"*\" ) [ <list> ] ; = , a comment";
    for end in 0..=line.len() {
        let document = read(&format!("{known}{}\n", &line[..end]));
        assert_eq!(document.expression("list"), read(known).expression("list"), "after {}", &line[..end]);
    }
}

#[test]
fn hostile_text_is_read_in_one_pass() {
    // Each of these would take minutes if a failed search for its end were repeated.
    for piece in ["<", "(", "[", "“", "/* ", "a : { \n", "a /*\n", ".", "a = “; ", "%{\n", "aB"] {
        for extension in ["bnf", "y"] {
            let document = read_as(extension, &format!("S : {}", piece.repeat(60_000)));
            assert_eq!(document.rules()[0].name, "S");
        }
    }
}

#[test]
fn abnf_completes_its_core_rules_and_keeps_names_legal() {
    let text = "line = word CRLF\nword = 1*ALPHA / \"-\" \n";
    let document = crate::read_as("abnf", text);
    let (_, completions) = document.completions(text.len() - 1, 100).unwrap();
    let offered: Vec<&str> = completions.iter().map(|completion| &completion.text[..]).collect();
    assert!(offered.contains(&"DIGIT") && offered.contains(&"word") && !offered.contains(&"\"\\r\""), "{offered:?}");
    assert!(document.rename(0, "one_line").is_err() && document.rename(0, "one-line").is_ok());
}
