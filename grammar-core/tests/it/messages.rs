//! What findings say.

use expect_test::{Expect, expect};
use grammar_core::{Code, Severity};

use crate::{findings, read};

/// Shows the findings with one of `codes`.
pub fn check(codes: &[Code], text: &str, expected: Expect) {
    let mut shown = String::new();
    for finding in findings(&read(text)).iter().filter(|finding| codes.contains(&finding.code)) {
        shown += &format!("{} at {}: {}\n", finding.severity, &text[finding.span.range()], finding.message);
        shown.extend(finding.notes.iter().map(|note| format!("  {note}\n")));
        shown.extend(
            finding
                .related
                .iter()
                .map(|related| format!("  at {}: {}\n", &text[related.span.range()], related.message)),
        );
    }
    expected.assert_eq(&shown);
}

#[test]
fn syntax_errors_say_what_was_expected() {
    check(
        Code::ALL,
        "s ::= a b c d\na ::= ( \"(\" \nb ::= \"x\" ]\nc ::= \"y\nd ::= [ \"z\" )\n",
        expect![[r#"
        error at (: expected `)` to close this `(`
        error at ]: `]` closes nothing; remove it, or quote it if it is a terminal
        error at "y: expected a closing `"` before the end of the line
        error at ): expected `]` to close `[`, found `)`
    "#]],
    );
}

#[test]
fn left_recursion_shows_its_cycle_once() {
    check(
        &[Code::LeftRecursion, Code::Ll1Conflict],
        "expr → pad term + n | n\nterm → expr * n\npad → s | ε\n",
        expect![[r#"
        warning at expr: `expr` is left-recursive: `expr → term → expr`
          It is hidden in `expr → pad term + n`, where `pad` can be empty.
          A top-down parser would loop here for ever. Remove the recursion, or set `target=lalr1` if the parser is bottom-up.
          at term: `expr` starts with `term` here
          at expr: `term` starts with `expr` here
    "#]],
    );
}

#[test]
fn first_follow_shows_what_puts_the_token_there() {
    check(
        Code::ALL,
        "S → x A a\nA → B\nB → a | ε\n",
        expect![[r#"
            information at ε: First/Follow clash in `B`: `a` can start the alternative `a`, and can also follow an empty `B`
              The parser cannot choose after `x`, with `a` next.
              2 tokens of lookahead decide it, as in `a a` against `a $`.
              at a: this can start with `a`
              at a: `a` can follow `A` here
            warning at ε: shift/reduce conflict on `a`: `B` can be empty before it, or `B → a` can go on with it
              The parser can reduce `B → •`, or shift in `B → • a`.
              It arises after `x`. 2 tokens of lookahead decide it: `a $` goes with `B → ε`, and `a a` with `B → a`.
              It is no ambiguity, so a GLR parser copes. Put off the choice: join rules that match the same input, or write them out where they are used.
              at a: this goes on with `a`
        "#]],
    );
    check(
        Code::ALL,
        "list ::= \"x\" (\",\" \"x\")* \",\"?\n",
        expect![[r#"
        information at ("," "x")*: First/Follow clash in `list`: `","` can start `("," "x")*`, and can also follow it
          The parser cannot choose after `"x"`, with `","` next.
          2 tokens of lookahead decide it, as in `"," "x"` against `"," $`.
          at ","?: `","` can follow `("," "x")*` here
    "#]],
    );
}

#[test]
fn first_first_says_what_removes_it() {
    check(
        Code::ALL,
        "S → a b | a c\n",
        expect![[r#"
        information at a c: First/First clash in `S`: `a b` and `a c` can both start with `a`
          The parser cannot choose at the very start, with `a` next.
          Left-factoring removes it.
          at a b: this can start with `a`
    "#]],
    );
}

#[test]
fn unproductive_and_unreachable_name_the_root_cause() {
    check(
        Code::ALL,
        "S → x | A\nA → B y\nB → C z\nC → w B\nL → M M\nM → m\n",
        expect![[r#"
        error at B: `B` and `C` derive no sentence: each of their alternatives needs one of them again
          Add an alternative that ends the recursion.
          at C: `C` is part of the recursion
          at A: so `A` derives none either
        warning at L: `L` is unreachable: nothing leads to it from `S`
          Use it in a rule, make it a start symbol, or remove it.
          at M: `M` is unreachable with it
        hint at M: `M` is unreachable because `L` is
    "#]],
    );
}

#[test]
fn each_verdict_has_its_explanation() {
    let codes = [Code::LrConflict, Code::Ambiguity, Code::NeverReduced];
    check(
        &codes,
        "S → a A c | a B d | b B c | b A d\nA → w\nB → w\n",
        expect![[r#"
            warning at w: reduce/reduce conflict on `c` or `d`: `A → w` and `B → w` can both end before it
              The parser can reduce `A → w •`, or reduce `B → w •`.
              LALR(1) merges two contexts: `c` calls for `A → w` after `a w`, and for `B → w` after `b w`.
              The conflict goes away with an LR(1) or IELR generator.
              at w: this ends before `c` or `d`
        "#]],
    );
    check(
        &codes,
        "# bnf-lsp: target=lalr1\nS → p A x y | p B x z\nA → q\nB → q\n",
        expect![[r#"
            error at q: reduce/reduce conflict on `x`: `A → q` and `B → q` can both end before it
              The parser can reduce `A → q •`, or reduce `B → q •`.
              It arises after `p q`. 2 tokens of lookahead decide it: `x y` goes with `A → q`, and `x z` with `B → q`.
              It is no ambiguity, so a GLR parser copes. Put off the choice: join rules that match the same input, or write them out where they are used.
              yacc settles it for the earlier rule, `A → q`.
              at q: this ends before `x`
            warning at q: `B → q` is never reduced: on every way to it, the parser settles for another action
        "#]],
    );
    check(
        &codes,
        "S → a S a | ε\n",
        expect![[r#"
            warning at ε: shift/reduce conflict on `a`: `S` can be empty before it, or `S → a S a` can go on with it
              The parser can reduce `S → •`, or shift in `S → • a S a`.
              It arises after `a`, where `a` can go on with `S → a S • a` or with `S → • a S a`.
              No ambiguity was found, and no number of tokens that decides it.
              at a S a: this goes on with `a`
        "#]],
    );
    check(
        &codes,
        "# bnf-lsp: target=slr1\nS → id | V := E\nV → id\nE → V | n\n",
        expect![[r#"
            error at id: reduce/reduce conflict on `$`: `S → id` and `V → id` can both end before it
              The parser can reduce `S → id •`, or reduce `V → id •`.
              An SLR(1) parser has this conflict, but an LALR(1) parser does not.
              at id: this ends before `$`
        "#]],
    );
}

#[test]
fn classic_ambiguities_are_named() {
    check(
        &[Code::Ambiguity],
        "e → e + e | e * e | e - e | ( e ) | n\n",
        expect![[r#"
            warning at e + e: `e` is ambiguous: `e + e * e` can be read as `(e + e) * e` or as `e + (e * e)`
              Nothing says which operator binds tighter. Give each level of precedence a rule of its own.
              A whole sentence with both readings: `n + n * n`
              at e * e: this operator is part of it too
              at e - e: this operator is part of it too
        "#]],
    );
    check(
        &[Code::Ambiguity],
        "e → e - e | n\n",
        expect![[r#"
            warning at e - e: `e` is ambiguous: `e - e - e` can be read as `(e - e) - e` or as `e - (e - e)`
              Nothing says whether it groups to the left or right. Recurse on one side only.
              A whole sentence with both readings: `n - n - n`
        "#]],
    );
    check(
        &[Code::Ambiguity],
        "S → if c S T | x\nT → else S | ε\n",
        expect![[r#"
            warning at ε: `S` is ambiguous: `if c if c S else S` can be read as `if c (if c S) (else S)` or as `if c (if c S (else S))`
              This is a dangling else: `else` can belong to the inner or the outer construct. Split the rule into matched and unmatched forms, or give the construct a closing keyword.
              A whole sentence with both readings: `if c if c x else x`
              at else S: the longer form
        "#]],
    );
    check(
        &[Code::Ambiguity],
        "s ::= item* \"!\"\nitem ::= \"x\"?\n",
        expect![[r#"
            warning at item* "!": `item*` in `s` is ambiguous: `item` can be read as `item item(ε)` or as `item`
              What is repeated here can be empty, so it fits any number of times. Let it match at least one token.
              A whole sentence with both readings: `"!"`
        "#]],
    );
    check(
        &[Code::Ambiguity],
        "S → id T ; | id * id ;\nT → id | * T\n",
        expect![[r#"
            warning at id * id ;: `S` is ambiguous: `id * id ;` can be read as `id T(* id) ;` or as `id * id ;`
              `id T ;` already gives all that `id * id ;` does, so this alternative can go.
              at id T ;: this gives the same
        "#]],
    );
}

#[test]
fn examples_and_settings_are_checked() {
    check(
        Code::ALL,
        "# bnf-lsp: target=ll2\nS → T ;\n# accept: n + n\n# accept: n +\n# reject: n\nT → n R\nR → + T | ε\n",
        expect![[r#"
            warning at target=ll2: unknown target `ll2`; choose from all, ll1, lr0, slr1, lalr1, lr1, peg, general
            error at n +: `T` does not accept this input: expected `n`, found the end of the input
            error at n: `T` accepts this input, which it should reject
        "#]],
    );
}

#[test]
fn the_target_decides_how_grave_a_finding_is() {
    use Severity::{Error, Information, Warning};
    let graded = |header: &str| {
        let found = findings(&read(&format!("{header}\ns : s 'x' | a 'y' 'y' | b 'y' 'z' ;\na : 'q' ;\nb : 'q' ;\n")));
        [Code::LeftRecursion, Code::Ll1Conflict, Code::LrConflict]
            .map(|code| found.iter().find(|finding| finding.code == code).map(|finding| finding.severity))
    };
    assert_eq!(graded(""), [Some(Warning), Some(Information), Some(Warning)]);
    assert_eq!(graded("// bnf-lsp: target=ll1"), [Some(Error), Some(Error), None]);
    assert_eq!(graded("// bnf-lsp: target=lr1"), [None, None, Some(Error)]);
    assert_eq!(graded("// bnf-lsp: target=peg"), [Some(Information), None, None]);
    assert_eq!(graded("%%"), [None, None, Some(Warning)], "an inferred target raises nothing to error");
}

#[test]
fn long_lists_are_shortened_and_findings_are_capped() {
    let text: String = (0..150).map(|n| format!("<s> ::= \"k{n}\" <missing{n}>\n")).collect();
    let found = findings(&read(&text));
    assert_eq!(
        (found.len(), &found[0].message[..]),
        (101, "50 more `undefined-symbol` findings not shown; mend some, or use `allow=undefined-symbol`")
    );
    check(
        &[Code::Ll1Conflict],
        "S → K x | K y\nK → a | b | c | d | e | f | g | h\n",
        expect![[r#"
        information at K y: First/First clash in `S`: `K x` and `K y` can both start with `a`, `b`, `c`, `d`, `e`, `f` or 2 more
          The parser cannot choose at the very start, with `a` next.
          Left-factoring removes it.
          at K x: this can start with `a`, `b`, `c`, `d`, `e`, `f` or 2 more
    "#]],
    );
}

#[test]
fn likely_slips_are_named_for_what_they_are() {
    let undefined = |text, expected| check(&[Code::UndefinedSymbol, Code::SyntaxError], text, expected);
    undefined(
        "# bnf-lsp: empty=off\nS -> aSb | ∈\n",
        expect![[r#"
        warning at ∈: `∈` is not defined, so it is read as a terminal; did you mean `ε`?
    "#]],
    );
    undefined(
        "S -> AB\nA -> aA | a\n",
        expect![[r#"
        warning at B: `B` is not defined, so it is read as a terminal
          Write a rule for it, or declare it as a token with `%token B`.
    "#]],
    );
    undefined(
        "E -> T E'\nE' -> + T E' | ε\nT -> id T'\n",
        expect![[r#"
        warning at T': `T'` is not defined, so it is read as a terminal
          Write a rule for it, or declare it as a token with `%token T'`.
    "#]],
    );
    undefined(
        "<stmt> ::= \"print\" expr\n<expr> ::= \"1\"\n",
        expect![[r#"
        warning at expr: `expr` is not defined, so it is read as a terminal; did you mean `<expr>`?
          at <expr>: nothing else uses `<expr>`
    "#]],
    );
    undefined(
        "<prog> ::= <stmt> | <stmt> <prog>\n<stmt> \"print\"\n",
        expect![[r#"
            error at <stmt>: `<stmt>` is not defined; is `::=` missing in line 2?
              Without it, that line goes on with the rule above.
              at <stmt>: also used here
              at <stmt>: also used here
        "#]],
    );
    undefined(
        "path = 1*DIGT \"/\" / other\n",
        expect![[r#"
        error at DIGT: `DIGT` is not defined; did you mean `DIGIT`?
        error at other: `other` is not defined
          Write a rule for it. If another document has one, import that with `; bnf-lsp: import=FILE`, or say so in prose: `other = <other, see …>`.
    "#]],
    );
    undefined(
        "%token N\n%%\ne : '-' e %prec UMINUS | N ;\n",
        expect![[r#"
        error at UMINUS: `UMINUS` is not defined
          Give it a level with `%precedence UMINUS`, below the operators that bind more loosely.
    "#]],
    );
    undefined(
        "%token N\n%%\ne : e '+' t | t ;\nt  N ;\n",
        expect![[r#"
        error at t: expected `:` after this name
    "#]],
    );
}

#[test]
fn letters_and_keywords_are_no_slips() {
    for text in ["L -> A | B | C | D\n", "<int> ::= int \"!\"\n", "R -> E ∈ E\nE -> a\n"] {
        check(&[Code::UndefinedSymbol], text, expect![[""]]);
    }
}
