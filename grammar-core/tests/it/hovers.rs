//! Hovers.

use expect_test::{Expect, expect};
use grammar_core::Block;

use crate::{cursor, read};

fn check(fixture: &str, expected: Expect) {
    let (text, at) = cursor(fixture);
    let hover = read(&text).hover(at.start()).unwrap();
    let blocks = hover.blocks.into_iter().map(|block| match block {
        Block::Fact(label, value) => format!("{label}: {value}\n"),
        Block::Source(text) | Block::Drawing(text) | Block::Text(text) => text + "\n",
        other => panic!("{other:?}"),
    });
    expected.assert_eq(&format!("on {}\n{}", &text[hover.span.range()], blocks.collect::<String>()));
}

#[test]
fn a_nonterminal() {
    check(
        "S → $0T a\n\n# A tail,\n# perhaps empty.\nT → a b | c\n  | ε\n",
        expect![[r#"
            on T
            First: { a, c, ε }
            Follow: { a }
            Nullable: yes
            Shortest sentence: ε
            T → a b | c
              | ε
            A tail, perhaps empty.
            alternative  lookahead
            a b          { a }  ✗ clashes on { a }
            c            { c }
            ε            { a }  ✗ clashes on { a }
        "#]],
    );
}

#[test]
fn a_loop() {
    check(
        "list ::= \"[\" (\",\" [a-z] | \"q\")$0* \"]\"\n",
        expect![[r#"
            on ("," [a-z] | "q")*
            First: { ",", "q", ε }
            Follow: { "]" }
            Nullable: yes
            Shortest sentence: ε
            ("," [a-z] | "q")*
            alternative        lookahead
            ("," [a-z] | "q")  { ",", "q" }
            ε                  { "]" }
        "#]],
    );
}

#[test]
fn a_terminal() {
    check(
        "s ::= t $0\"+\" t\nt ::= (\"+\" | \"-\")? \"n\"\n",
        expect![[r#"
            on "+"
            Terminal: "+"
            Used in 2 alternatives:
            s ::= t "+" t
            t ::= ("+" | "-")? "n"
        "#]],
    );
}

#[test]
fn a_defining_symbol() {
    check(
        "E $0→ E + n | ( E )\n",
        expect![[r#"
            on →
            Read as textbook, by detection. Bare `( ) +` are terminals, because brackets would group nothing. The level is tokens, as in a textbook, with no lexer: white space may part them.
            To change this, write `bnf-lsp: notation=…`, `bnf-lsp: level=…` or `bnf-lsp: brackets=…` in a comment.
        "#]],
    );
}

#[test]
fn an_example() {
    check(
        "# accept: n $0+ n\nE → T + E | T\nT → n\n",
        expect![[r#"
        on accept: n + n
        `E` accepts it.
        E
        ├─ T
        │  └─ n
        ├─ +
        └─ T
           └─ n
    "#]],
    );
}

#[test]
fn a_token_with_a_precedence() {
    check(
        "%left '+' '-'\n%left $0'*' '/'\n%right '^'\n%%\ne : e '+' e | e '*' e | '-' e %prec '*' | 'n' ;\n",
        expect![[r#"
            on '*'
            Terminal: '*'
            Precedence: %left, level 2 of 3
            Tighter than: '+' '-'
            As tight as: '/'
            Looser than: '^'
            `%prec` gives its precedence to 1 alternative:
            e : '-' e %prec '*'
            Used in 1 alternative:
            e : e '*' e
        "#]],
    );
}

#[test]
fn a_long_rule_for_an_lr_parser_is_cut_and_has_no_lookaheads() {
    check(
        "%%\n$0e : e 'a'\n  | e 'b'\n  | e 'c'\n  | e 'd'\n  | e 'e'\n  | e 'f'\n  | 'n' ;\n",
        expect![[r#"
        on e
        First: { 'n' }
        Follow: { 'a', 'b', 'c', 'd', 'e', 'f', $ }
        Nullable: no
        Shortest sentence: 'n'
        e : e 'a'
          | e 'b'
          | e 'c'
          | e 'd'
          | e 'e'
        … 2 more lines
    "#]],
    );
}

#[test]
fn a_rule_is_shown_without_its_actions() {
    check(
        "%%\n$0e:\t\t'n'\t{ $$ = 1; }\n\t| e '+' 'n' /* sum */\n\t\t{\n\t\t$$ = $1 + 1;\n\t\t}\n\t;\n",
        expect![[r#"
            on e
            First: { 'n' }
            Follow: { '+', $ }
            Nullable: no
            Shortest sentence: 'n'
            e: 'n'
              | e '+' 'n'
              ;
        "#]],
    );
}
