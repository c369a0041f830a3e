//! Exported grammars mean what the original does. The generated parser is run in `tests/e2e`.

use grammar_core::{Cancel, Export, Parse};

use crate::model::Model;
use crate::rewrites::DIALECTS;
use crate::{read, read_as, seeds};

#[test]
fn exports_keep_the_language_and_yacc_keeps_the_counts() {
    for mut random in seeds(150) {
        let (model, dialect) = (Model::random(&mut random), random.choice(&DIALECTS).unwrap());
        let old = read_as(dialect.extension, &dialect.print(&model, &mut random));
        let Some(classes) = old.classes(&Cancel::default()).unwrap() else { continue };
        for format in [Export::Bnf, Export::Ebnf, Export::Yacc] {
            let new = read(&old.export(format).unwrap());
            assert_eq!(
                Model::of(&new).sentences(4),
                Model::of(&old).sentences(4),
                "{}\nas\n{}",
                old.text(),
                new.text()
            );
            if format == Export::Yacc {
                assert_eq!(new.classes(&Cancel::default()).unwrap().unwrap().counts, classes.counts, "{}", new.text());
            }
        }
    }
}

#[test]
fn awkward_terminals_stay_themselves() {
    let old = read("<a b> ::= '\"' \"\\\\\" \"|\" \"<script>\" [+*] [^a-z] /x\"+/ NAME <a b'>\n<a b'> ::= \"*/\"{2}\n");
    let input = "\" \\ | <script> * Q x\"\" NAME */ */";
    for document in [read(&old.export(Export::Bnf).unwrap()), read(&old.export(Export::Ebnf).unwrap()), old] {
        assert!(matches!(document.parse(input, &Cancel::default()), Ok(Parse::Accepted(_))), "{}", document.text());
    }
}

#[test]
fn a_parser_is_refused_with_the_clash() {
    let refusal = read("S → a b | a c\n").export(Export::Python).unwrap_err().to_string();
    assert!(refusal.contains("First/First clash in `S`: `a b` and `a c` can both start with `a`"), "{refusal}");
}

#[test]
fn a_regex_keeps_an_escaped_backslash_before_a_quote() {
    let exported = crate::read("text ::= /[^\\\\\"]+/\n").export(grammar_core::Export::Bnf).unwrap();
    assert!(exported.contains(r#""regexp:[^\\\x22]+""#), "{exported}");
}
