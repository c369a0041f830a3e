//! Detection of notations. What the bodies mean is in `cases/`.

use grammar_core::{Document, Family, Target};

use crate::{cases, read, read_as};

#[test]
fn families_and_their_targets_are_detected() {
    let expected = [
        ("iso.ebnf", Family::Iso, Target::All),
        ("wirth.bnf", Family::Wirth, Target::All),
        ("w3c.ebnf", Family::W3c, Target::General),
        ("python-style.bnf", Family::Python, Target::All),
        ("abnf.abnf", Family::Abnf, Target::General),
        ("rfc-2616.bnf", Family::Rfc2616, Target::General),
        ("yacc-style.bnf", Family::Yacc, Target::Lalr1),
        ("antlr-style.bnf", Family::Antlr, Target::Peg),
        ("grammar-kit.bnf", Family::GrammarKit, Target::Peg),
        ("gocc.bnf", Family::Gocc, Target::Lr1),
        ("lbnf.bnf", Family::Lbnf, Target::Lalr1),
        ("sql-standard.bnf", Family::Sql, Target::General),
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

/// Grammars of more than a few rules, each in other habits.
const HABITUAL: [&str; 4] = [
    r#"<list> ::= "[" [ <item> { "," <item> } ] "]" | <pair>
<item> ::= <name> | "(" <list> ")" | "-" <item>  # the usual case
<pair> ::= <name> "=" <item> <more>
<more> ::= ";" <pair> | lambda
<name> ::= <letter> { <letter> | <digit> }
<letter> ::= "a" | ... | "z"
<digit> ::= "0" | ... | "9"
"#,
    "<block> ::= { <steps> }
<steps> ::= <step> ; <steps> | <empty>
<step> ::= <name> = <sum> | if ( <sum> ) <block>
<sum> ::= <sum> + <product> | <product>
<product> ::= <product> * <atom> | <atom>
<atom> ::= ( <sum> ) | <name> | <name> [ <sum> ] | <name> ( )
<name> ::= x | y
",
    r#"whole list = "[", [ list item, { ",", list item } ], "]" ;
list item = plain name | signed number | whole list ; (* no pairs *)
plain name = small letter, { small letter } ;
signed number = [ "-" ], digit, { digit }, [ unit name ] ;
small letter = "a" | "b" ;
digit = "0" | "1" ;
unit name = "m" | "s" ;
"#,
    "S → A B | C
A → aAb | ε
B → bB | D
C → cC' | E
C' → +C | ε
D → (S) | d
E → e*E | f
",
];

#[test]
fn a_half_typed_line_does_not_flip_the_reading() {
    let mut flipping = Vec::new();
    for text in HABITUAL {
        let lines: Vec<&str> = text.lines().collect();
        let sound = read(text);
        let bodies = |document: &Document| {
            Vec::from_iter(
                sound.rules().iter().map(|rule| format!("{:?}", document.expression(&rule.name)).replace("\\\"", "")),
            )
        };
        // A copy of each line is typed in the middle of the file, under a new name of the same shape.
        for line in &lines {
            let copy = line.replacen(|c: char| c.is_alphabetic(), "Z", 1);
            let body = copy.find(['=', '→']).unwrap() + 1;
            for end in (body..=copy.len()).filter(|&end| copy.is_char_boundary(end)) {
                let typed = format!("{}\n{}\n{}\n", lines[..3].join("\n"), &copy[..end], lines[3..].join("\n"));
                if bodies(&read(&typed)) != bodies(&sound) {
                    flipping.push(copy[..end].to_owned());
                }
            }
        }
    }
    assert_eq!(flipping, [""; 0]);
}

#[test]
fn what_a_comment_says_does_not_change_the_reading() {
    const REMARKS: [&str; 8] = [
        "tokens = lexemes",
        "grammar Main; fragment X : 'x' ;",
        "%% %token N",
        "old: <a> ::= <b> | c",
        "1*DIGIT / %x41",
        "x = <'a'> #'b+'",
        "<< code >> {pin=1}",
        "don't say \"lambda",
    ];
    for (text, remark) in HABITUAL.iter().flat_map(|text| REMARKS.map(|remark| (text, remark))) {
        for comment in [format!("# {remark}"), format!("// {remark}")] {
            assert_eq!(
                read(&format!("{comment}\n{text}")).productions(),
                read(text).productions(),
                "{comment}\n{text}"
            );
        }
    }
}

#[test]
fn a_failed_search_for_an_end_is_not_repeated_for_each_opening() {
    let mut searching = 0;
    for piece in ["<", "(", "[", "“", "/* ", "a : { \n", "a /*\n", ".", "a = “; ", "%{\n", "aB"] {
        for extension in ["bnf", "y"] {
            let [short, long] = [1_000, 4_000].map(|times| {
                let document = read_as(extension, &format!("S : {}", piece.repeat(times)));
                assert_eq!(document.rules()[0].name, "S");
                document.work().bytes_searched
            });
            // A search from each opening would take sixteen times as many bytes in a text four times as long.
            assert!(long <= 5 * short, "{piece:?} in .{extension}: {short}, then {long}");
            searching += usize::from(short > 0);
        }
    }
    assert!(searching >= 6, "only {searching} of the texts start a search");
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
