//! What is said about conflicts, clashes and ambiguities stays true for operators, actions, classes and precedence.

use expect_test::expect;
use grammar_core::Code;

use crate::messages::check;
use crate::{findings, read};

#[test]
fn an_ambiguous_loop_is_not_taken_for_its_rule() {
    let text = "s ::= (\"a\"+)+ \"b\"\n";
    check(
        &[Code::Ambiguity],
        text,
        expect![[r#"
            warning at ("a"+)+ "b": `("a"+)+` in `s` is ambiguous: `"a" "a"` matches it in two ways
              The parts of this alternative can share that input in two ways. Put a token between them, or let only one of them take it.
              A whole sentence with both readings: `"a" "a" "b"`
        "#]],
    );
    let findings = findings(&read(text));
    let trees = &findings.iter().find(|finding| finding.code == Code::Ambiguity).unwrap().trees;
    assert_ne!(trees[0].drawing(), trees[1].drawing());
}

#[test]
fn advice_fits_the_rule() {
    check(
        &[Code::Ambiguity],
        "e → e op e | n\nop → + | *\n",
        expect![[r#"
            warning at e op e: `e` is ambiguous: `e op e + e` can be read as `(e op e) + e` or as `e op (e + e)`
              Nothing says whether it groups to the left or right. Recurse on one side only.
              A whole sentence with both readings: `n + n + n`
        "#]],
    );
    check(
        &[Code::Ambiguity],
        "S → a S b | a S | c\n",
        expect![[r#"
            warning at a S: `S` is ambiguous: `a a S b` can be read as `a (a S) b` or as `a (a S b)`
              Both `a S` and `a S b` match that. Leave it to one of them.
              A whole sentence with both readings: `a a c b`
              at a S b: this matches the same input
        "#]],
    );
    check(
        &[Code::LrConflict],
        "%token A B C\n%%\ns : A { x(); } B C | A B B ;\n",
        expect![[r#"
            warning at A { x(); } B C: shift/reduce conflict on `B`: an action in `s → A B C` can run before it, or `s → A B B` can go on with it
              The parser can run the action at the dot in `s → A • B C`, or shift in `s → A • B B`.
              It arises after `A`. 2 tokens of lookahead decide it: `B C` goes with `s → A B C`, and `B B` with `s → A B B`.
              It is no ambiguity, so a GLR parser copes.
              To run an action inside an alternative, the parser has to choose it that early. Move the action to the right.
              yacc settles it by shifting.
              at A B B: this goes on with `B`
        "#]],
    );
    check(
        &[Code::Ll1Conflict],
        "s ::= \"a\"* \"b\" | \"a\"* \"c\" | \"(\"\n",
        expect![[r#"
        information at "a"* "c": First/First clash in `s`: `"a"* "b"` and `"a"* "c"` can both start with `"a"`
          The parser cannot choose at the very start, with `"a"` next.
          Left-factoring removes it.
          at "a"* "b": this can start with `"a"`
    "#]],
    );
}

#[test]
fn clashes_of_loops_counts_and_classes() {
    check(
        &[Code::Ll1Conflict],
        "s ::= \"a\"+ \"a\" \"(\"\n",
        expect![[r#"
        information at "a"+: First/Follow clash in `s`: `"a"` can continue `"a"+`, and can also follow it
          The parser cannot choose after `"a"`, with `"a"` next.
          2 tokens of lookahead decide it, as in `"a" "a"` against `"a" "("`.
          at "a": `"a"` can follow `"a"+` here
    "#]],
    );
    check(
        &[Code::Ll1Conflict],
        "# bnf-lsp: notation=ebnf\ns ::= [a-z] \"x\" | \"a\" \"y\" | \"b\" \"z\"\n",
        expect![[r#"
            information at "a" "y": First/First clash in `s`: `[a-z] "x"` can start with `"a"` or `"b"`, and so can `"a" "y"` or `"b" "z"`
              The parser cannot choose at the very start, with `"a"` next.
              2 tokens of lookahead decide it, as in `"a" "x"` against `"a" "y"`.
              at [a-z] "x": this can start with `"a"` or `"b"`
              at "b" "z": this can start with `"b"`
        "#]],
    );
    check(
        &[Code::Ll1Conflict],
        "; bnf-lsp: notation=abnf target=all\nnum = 1*3DIGIT 2DIGIT\n",
        expect![[r#"
            information at 1*3DIGIT: First/Follow clash in `num`: `DIGIT` can start `1*3DIGIT`, and can also follow it
              The parser cannot choose after `"0"`, with `DIGIT` next.
              3 tokens of lookahead decide it, as in `"000"` against `"00" $`.
              at 2DIGIT: `DIGIT` can follow `1*3DIGIT` here
        "#]],
    );
}

#[test]
fn abnf_literals_meet_whatever_their_case() {
    let codes = |rule: &str| {
        Vec::from_iter(
            findings(&read(&format!("; bnf-lsp: notation=abnf target=all\n{rule}\n")))
                .iter()
                .map(|finding| finding.code),
        )
    };
    assert_eq!(codes(r#"a = "get" / "GET""#), [Code::DuplicateAlternative]);
    assert_eq!(codes(r#"a = "x" "1" / %x58 "1""#), [Code::Ll1Conflict, Code::Ambiguity]);
    assert_eq!(codes(r#"a = %s"get" / %s"GET""#), []);
}

#[test]
fn a_rule_behind_a_lost_shift_is_never_reduced() {
    let text = "%token IF ELSE X\n%precedence ELSE\n%precedence IF\n%%\ns : IF s | IF s ELSE s | X ;\n";
    check(
        &[Code::NeverReduced],
        text,
        expect![[r#"
        warning at IF s ELSE s: `s → IF s ELSE s` is never reduced: on every way to it, the parser settles for another action
    "#]],
    );
}

#[test]
fn a_clash_keeps_first_and_follow_apart() {
    check(
        &[Code::Ll1Conflict],
        "s ::= c \"(\" | \"x\" c \"p\" | \"y\" c \"q\"\nc ::= p | q\np ::= \"p\" | ε\nq ::= \"q\" | ε\n",
        expect![[r#"
            information at q: First/Follow clash in `c`: `p` and `q` can both be empty, and `"("`, `"p"` or `"q"` can follow
              The parser cannot choose at the very start, with `"("` next.
              No lookahead decides it, because the grammar is ambiguous: `c` derives `ε` in two ways.
              at p: this can be empty
              at "(": `"("` can follow `c` here
            information at ε: First/Follow clash in `p`: `"p"` can start the alternative `"p"`, and can also follow an empty `p`
              The parser cannot choose after `"x"`, with `"p"` next.
              2 tokens of lookahead decide it, as in `"p" "p"` against `"p" $`.
              at "p": this can start with `"p"`
              at "p": `"p"` can follow `c` here
            information at ε: First/Follow clash in `q`: `"q"` can start the alternative `"q"`, and can also follow an empty `q`
              The parser cannot choose after `"y"`, with `"q"` next.
              2 tokens of lookahead decide it, as in `"q" "q"` against `"q" $`.
              at "q": this can start with `"q"`
              at "q": `"q"` can follow `c` here
        "#]],
    );
    check(
        &[Code::Ll1Conflict],
        "S → A x\nA → P | B\nP → p | ε\nB → p q | x\n",
        expect![[r#"
        information at B: First/First clash in `A`: `P` and `B` can both start with `p`
          There is a First/Follow clash too: `A` can be empty, and `x` can follow.
          The parser cannot choose at the very start, with `p` next.
          2 tokens of lookahead decide it, as in `p x` against `p q`.
          at P: this can start with `p`
    "#]],
    );
}

#[test]
fn a_conflict_is_shown_after_an_input_that_allows_both_actions() {
    // `a q` reaches the same state sooner, but there `x` cannot follow `A`.
    check(
        &[Code::LrConflict],
        "S → a A z | b c A L y\nA → q | q L w\nL → x L | x\n",
        expect![[r#"
            warning at q: shift/reduce conflict on `x`: `A → q` can end before it, or `L → x L` can go on with it
              The parser can reduce `A → q •`, or shift in `L → • x L`.
              It arises after `b c q`, where `x` can go on with `S → b c A • L y` or with `L → • x L`.
              It is proved to cause no ambiguity, though no number of tokens was found that decides it. A GLR or Earley parser is safe here.
              at x L: this goes on with `x`
            warning at q: shift/reduce conflict on `x`: `A → q` can end before it, or `L → x` can go on with it
              The parser can reduce `A → q •`, or shift in `L → • x`.
              It arises after `b c q`. 2 tokens of lookahead decide it: `x x` goes with `A → q`, and `x w` with `L → x`.
              It is no ambiguity, so a GLR parser copes. Put off the choice: join rules that match the same input, or write them out where they are used.
              at x: this goes on with `x`
        "#]],
    );
}

#[test]
fn an_overlap_is_laid_to_its_own_rule() {
    check(
        &[Code::Ambiguity],
        "s ::= \"(\" a \")\"\na ::= \"b\"? \"b\"?\n",
        expect![[r#"
            warning at "b"? "b"?: `a` is ambiguous: `"b"` matches it in two ways
              Two choices among its options or classes give the same symbols. Leave those to one of them.
              A whole sentence with both readings: `"(" "b" ")"`
        "#]],
    );
}

#[test]
fn a_separator_in_a_loop_is_not_taken_for_a_class() {
    check(
        &[Code::Ambiguity],
        "; bnf-lsp: notation=abnf\nfile = *row\nrow = \"x\" *(\",\" \"x\") [\",\"]\n",
        expect![[r#"
            warning at *row: `*row` in `file` is ambiguous: `"x,x"` can be read as `row("x,") row("x")` or as `row("x,x")`
              The parts of this alternative can share that input in two ways. Put a token between them, or let only one of them take it.
        "#]],
    );
}

#[test]
fn a_statement_that_can_follow_itself_is_no_dangling_else() {
    check(
        &[Code::Ambiguity],
        "stmt ::= \"do\" stmts stmt | \"x\"\nstmts ::= stmt*\n",
        expect![[r#"
        warning at stmt*: `stmt*` in `stmts` is ambiguous: `"do" "x" stmt` can be read as `stmt("do" "x") stmt` or as `stmt("do" "x" stmt)`
          The parts of this alternative can share that input in two ways. Put a token between them, or let only one of them take it.
          A whole sentence with both readings: `"do" "do" "x" "x" "x"`
    "#]],
    );
}
