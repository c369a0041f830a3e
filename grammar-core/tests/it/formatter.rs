//! The formatter.

use expect_test::{Expect, expect};
use grammar_core::{Document, Edit, Span};

use crate::model::Model;
use crate::rewrites::DIALECTS;
use crate::{cases, read, read_as, seeds};

fn formatted(document: &Document) -> String {
    Edit::apply(&document.format(Span::new(0, document.text().len())), document.text())
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&formatted(&read(text)));
}

/// Only white space moves, so nothing after an error, in a literal or in a comment can be lost.
fn assert_harmless(extension: &str, text: &str) {
    let old = read_as(extension, text);
    let new = read_as(extension, &formatted(&old));
    let visible = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(visible(new.text()), visible(text));
    assert_eq!(new.productions(), old.productions(), "{text}");
    assert_eq!(formatted(&new), new.text(), "a second run changes\n{}", new.text());
}

#[test]
fn a_line_that_may_be_a_rule_of_its_own_is_not_indented() {
    let text = "a ::= b+\nb ::= c | d\nc ::= \"[\" d\ne \"(\" d\nd ::= \"x\" | f\nf ::= \"y\"\n";
    assert_eq!(formatted(&read(&text.replace("b+", "  b+"))), text);
}

#[test]
fn it_moves_only_white_space_even_around_mistakes() {
    cases::for_each(|case| assert_harmless(&case.options().extension, &case.text));
    for mut random in seeds(400) {
        let (mut model, dialect) = (Model::random(&mut random), random.choice(&DIALECTS).unwrap());
        let long = "a  very long  literal".repeat(random.usize(1..3));
        model
            .productions
            .iter_mut()
            .flat_map(|(_, rhs)| rhs)
            .filter(|symbol| *symbol == "c")
            .for_each(|symbol| symbol.clone_from(&long));
        let mut text = dialect.print(&model, &mut random);
        for _ in 0..random.usize(..6) {
            let at = text.floor_char_boundary(random.usize(..text.len()));
            text.insert_str(at, random.choice(["  ", "\t", "\n", "\n\n", "\"", "(", "|", "<", "/*"]).unwrap());
        }
        assert_harmless(dialect.extension, &text);
    }
}

#[test]
fn it_aligns_blocks_and_keeps_comments() {
    check(
        "<s>::=\"a\"   <item>|\"b  c\"\n<item>      ::=  \"c\" # why\n| \"d\"\n\n<t>  ::= <s>\n",
        expect![[r#"
        <s>    ::= "a" <item> | "b  c"
        <item> ::= "c" # why
                 | "d"

        <t> ::= <s>
    "#]],
    );
}

#[test]
fn it_wraps_long_rules() {
    let alternative = "\"a-rather-long-keyword\" <and-a-name>";
    check(
        &format!("<s> ::= {alternative} | {alternative} \"x\" | {alternative} \"y\"\n"),
        expect![[r#"
        <s> ::= "a-rather-long-keyword" <and-a-name>
              | "a-rather-long-keyword" <and-a-name> "x"
              | "a-rather-long-keyword" <and-a-name> "y"
    "#]],
    );
    check(
        &format!("<letter> ::= {}\n", ('a'..='z').map(|c| format!("\"{c}\"")).collect::<Vec<_>>().join(" | ")),
        expect![[r#"
        <letter> ::= "a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i" | "j" | "k" | "l" | "m" | "n"
                   | "o" | "p" | "q" | "r" | "s" | "t" | "u" | "v" | "w" | "x" | "y" | "z"
    "#]],
    );
}

#[test]
fn a_long_rule_with_a_leading_bar_is_stable() {
    assert_harmless("bnf", &format!("<item> ::= | \"{0}\" | \"{0}s\"\n", "word".repeat(15)));
}

#[test]
fn it_keeps_the_shape_of_yacc() {
    check(
        "%%\nlist\n\t:   item   { a;   b; }\n   | list   item\n ;\nitem:'x'|'y';\n",
        expect![[r#"
            %%
            list
                : item   { a;   b; }
                | list item
                ;
            item : 'x' | 'y';
        "#]],
    );
}

#[test]
fn it_leaves_broken_rules_and_meaningful_spacing() {
    check(
        "<a>   ::= \"x   | <b>\n<b>   ::=   \"y\"\n",
        expect![[r#"
        <a>   ::= "x   | <b>
        <b> ::= "y"
    "#]],
    );
    let spaced = "<e>  ::=  (<e>+<e>)|f(<e>,<e>)|x[:, <i>]\n<i> ::= <i><i>|0\n";
    assert_eq!(formatted(&read(spaced)), spaced);
}

#[test]
fn it_keeps_a_column_of_actions() {
    check(
        "%%\ne : N        { a(); }\n  | e '+' N  { b(); }\n  ;\n",
        expect![[r#"
        %%
        e : N        { a(); }
          | e '+' N  { b(); }
          ;
    "#]],
    );
}
