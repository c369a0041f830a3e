//! What quick fixes and refactorings write: layout, comments and names.

use expect_test::{Expect, expect};
use grammar_core::{Edit, Span};

use crate::{cursor, findings, read};

/// Applies the first action at the cursor whose title starts with `title`.
fn check(title: &str, fixture: &str, expected: Expect) {
    let (text, selection) = cursor(fixture);
    let document = read(&text);
    let here: Vec<_> = findings(&document)
        .iter()
        .filter(|finding| finding.span.touches(selection.start()))
        .map(|finding| (finding.code, finding.span))
        .collect();
    let actions = document.actions(selection, &here, false);
    let action = actions
        .iter()
        .find(|action| action.title.starts_with(title))
        .unwrap_or_else(|| panic!("not among {actions:#?}"));
    expected.assert_eq(&format!("{}\n{}", action.title, Edit::apply(action.edits.as_ref().unwrap(), &text)));
}

#[test]
fn comments_go_with_their_alternatives() {
    check(
        "Remove left",
        "# Sums.\n$0<sum>  ::= <sum> \"+\" <term>  # add\n         # the other way\n         | <sum> \"-\" <term>\n         | <term>  # just one\n\n<term> ::= \"n\"\n",
        expect![[r#"
        Remove left recursion from `<sum>`
        # Sums.
        <sum>  ::= <term> <sum'>  # just one

        <sum'> ::= "+" <term> <sum'>  # add
                 # the other way
                 | "-" <term> <sum'>
                 | ""

        <term> ::= "n"
    "#]],
    );
}

#[test]
fn a_long_new_group_keeps_a_line_for_each_alternative() {
    let alternatives = ["=", "+=", "-=", "*="].map(|sign| format!("\n  | name '{sign}' conditional_expression"));
    check(
        "Left-factor",
        &format!("$0assignment\n  ::= ( '(' name ')' )+{}\n", alternatives.concat()),
        expect![[r#"
            Left-factor `assignment` with a group
            assignment
              ::= ( '(' name ')' )+
              | name ( '=' conditional_expression
                     | '+=' conditional_expression
                     | '-=' conditional_expression
                     | '*=' conditional_expression )
        "#]],
    );
}

#[test]
fn yacc_keeps_its_layout() {
    check(
        "Remove left",
        "%token N\n%%\n$0item_list\n  : item_list ',' N\n  | N\n  ;\n",
        expect![[r#"
        Remove left recursion from `item_list`
        %token N
        %%
        item_list
          : N item_list_tail
          ;
        item_list_tail
          : ',' N item_list_tail
          | /* empty */
          ;
    "#]],
    );
}

#[test]
fn repeated_heads_stay_repeated() {
    check(
        "Remove left",
        "$0S -> S a\nS -> b\nS -> c\n",
        expect![[r#"
        Remove left recursion from `S`
        S -> b S'
        S -> c S'
        S' -> a S'
        S' -> ε
    "#]],
    );
}

#[test]
fn indirect_recursion_gets_the_textbook_result() {
    check(
        "Adds 4",
        "$0S → A a | b\nA → A c | S d | ε\n",
        expect![[r#"
            Adds 4 LALR(1) conflicts: remove left recursion from `S`
            S → A a | b
            A → b d A' | A'
            A' → c A' | a d A' | ε
        "#]],
    );
}

#[test]
fn operators_are_written_in_the_files_notation() {
    check(
        "Remove left",
        "$0sum = sum, \"+\", term | sum, \"-\", term | term ;\nterm = [ \"-\" ], \"n\" ;\n",
        expect![[r#"
        Remove left recursion from `sum` with a loop
        sum = term, { ( "+" | "-" ), term } ;
        term = [ "-" ], "n" ;
    "#]],
    );
    check(
        "Remove left",
        "$0list = list \",\" item / item\nitem = 1*DIGIT\n",
        expect![[r#"
        Remove left recursion from `list` with a loop
        list = item *("," item)
        item = 1*DIGIT
    "#]],
    );
    check(
        "Left-factor",
        "$0<s> ::= A <b> | A <b> { C | D }...\n<b> ::= [ B ] E\n",
        expect![[r#"
        Left-factor `<s>` with a group
        <s> ::= A <b> [ { C | D }... ]
        <b> ::= [ B ] E
    "#]],
    );
}

#[test]
fn new_names_follow_the_file() {
    check(
        "Left-factor",
        "$0ifStatement ::= 'if' 'c' | 'if' 'd'\n",
        expect![[r#"
        Left-factor `ifStatement`
        ifStatement ::= 'if' ifStatementRest
        ifStatementRest ::= 'c' | 'd'
    "#]],
    );
    check(
        "Left-factor",
        "$0S → a b | a c | S'\nS' → d\n",
        expect![[r#"
        Left-factor `S`
        S → a S'' | S'
        S'' → b | c
        S' → d
    "#]],
    );
}

#[test]
fn a_title_warns_of_new_conflicts() {
    check(
        "Inline",
        "S → $0A x\nA → a | b\n",
        expect![[r#"
        Inline `A` here
        S → a x | b x
    "#]],
    );
    check(
        "Adds 1",
        "s ::= \"a\"$0? \"b\" \"c\" | \"b\" \"d\"\n",
        expect![[r#"
            Adds 1 LALR(1) conflict: expand `"a"?` into plain rules
            s ::= s_opt "b" "c" | "b" "d"
            s_opt ::= "a" | ""
        "#]],
    );
}

#[test]
fn nonassoc_says_that_it_changes_the_language() {
    check(
        "Changes the language",
        "%nonassoc '<'\n%right '^'\n%%\n$0e : e '<' e | e '^' e | 'n' ;\n",
        expect![[r#"
            Changes the language, as `%nonassoc` operators no longer chain: split `e` into levels
            %nonassoc '<'
            %right '^'
            %%
            e : e_2 '<' e_2 | e_2 ;
            e_2 : e_primary '^' e_2 | e_primary ;
            e_primary : 'n' ;
        "#]],
    );
}

#[test]
fn a_dangling_else_is_found_through_rules() {
    check(
        "Give each",
        "s ::= cond | loop | \"x\"\ncond ::= $0\"if\" s (\"else\" s)?\nloop ::= \"while\" s\n",
        expect![[r#"
            Give each `"else"` to the nearest construct: split `s` into matched and unmatched
            s ::= s_matched | s_unmatched
            s_matched ::= cond_matched | loop_matched | "x"
            s_unmatched ::= cond_unmatched | loop_unmatched
            cond_matched ::= "if" s_matched "else" s_matched
            cond_unmatched ::= "if" s | "if" s_matched "else" s_unmatched
            loop_matched ::= "while" s_matched
            loop_unmatched ::= "while" s_unmatched
        "#]],
    );
}

#[test]
fn removing_a_rule_removes_its_type() {
    check(
        "Remove `lost`",
        "%type <n> s lost\n%type <m> other\n%%\ns : 'x' ;\n\n$0lost : other { f(); } ;\n\nother : 'y' ;\n",
        expect![[r#"
        Remove `lost` and the rules that only it uses
        %type <n> s
        %%
        s : 'x' ;

    "#]],
    );
}

#[test]
fn settings_go_into_one_comment() {
    check(
        "Make `<b>`",
        "; bnf-lsp: target=ll1\n<a> ::= \"x\"\n$0<b> ::= \"y\"\n",
        expect![[r#"
        Make `<b>` an entry point
        ; bnf-lsp: target=ll1 start=a,b
        <a> ::= "x"
        <b> ::= "y"
    "#]],
    );
    check(
        "Allow `left-recursion` in this rule",
        "$0E → E + n | n\n",
        expect![[r#"
        Allow `left-recursion` in this rule
        E → E + n | n  # bnf-lsp: allow=left-recursion
    "#]],
    );
    check(
        "Set this file's target",
        "$0e = e, \"+\" | \"n\" ;\n",
        expect![[r#"
        Set this file's target to LALR(1)
        (* bnf-lsp: target=lalr1 *)
        e = e, "+" | "n" ;
    "#]],
    );
}

#[test]
fn a_large_grammar_defers_its_edits() {
    let text: String = (0..11_000).map(|n| format!("<r{n}> ::= <r{n}> \"x\" | <r{}>\n", n + 1)).collect::<String>()
        + "<r11000> ::= \"y\"\n";
    let (document, at) = (read(&text), Span::at(1));
    let action = document.actions(at, &[], true).into_iter().find(|action| action.id == "left-recursion").unwrap();
    assert_eq!(action.edits, None);
    assert!(
        Edit::apply(&document.action_edits(at, &[], &action.id).unwrap(), &text)
            .starts_with("<r0> ::= <r1> <r0'>\n<r0'> ::= \"x\" <r0'> | \"\"\n")
    );
}

#[test]
fn rename_refuses_what_would_change_the_grammar() {
    let (text, at) = cursor("# bnf-lsp: start=list\n# a list\n$0list ::= \"list\" list | item NAME\nitem ::= \"x\"\n");
    let rename = |name| {
        read(&text).rename(at.start(), name).map(|edits| Edit::apply(&edits, &text)).map_err(|error| error.to_string())
    };
    assert_eq!(
        rename("row").unwrap(),
        "# bnf-lsp: start=row\n# a list\nrow ::= \"list\" row | item NAME\nitem ::= \"x\"\n"
    );
    assert_eq!(rename("item").unwrap_err(), "`item` is already the name of another symbol");
    assert_eq!(rename("NAME").unwrap_err(), "`NAME` is already the name of another symbol");
    for illegal in ["", "a b", "a|b", "\"x\"", "1x", "a\nb"] {
        assert!(rename(illegal).unwrap_err().contains("cannot be"), "{illegal:?}");
    }
}

#[test]
fn a_power_stays_above_a_minus_sign() {
    check(
        "Split",
        "%left +\n%right -\n%right ^\n$0e → e + e | - e | e ^ e | n\n",
        expect![[r#"
            Split `e` into levels, loosest first: + (left), prefixes, ^ (right)
            %left +
            %right -
            %right ^
            e → e + e_unary | e_unary
            e_unary → - e_unary | e_power
            e_power → e_primary ^ e_unary | e_primary
            e_primary → n
        "#]],
    );
    check(
        "Split",
        "%right -\n%left *\n$0e → - e | e * e | n\n",
        expect![[r#"
            Split `e` into levels, loosest first: - …, * (left)
            %right -
            %left *
            e → e_1 | e_1_open
            e_1 → e_1 * e_primary | e_primary
            e_primary → n
            e_1_open → e_1 * e_primary_open | e_primary_open
            e_primary_open → - e
        "#]],
    );
}

#[test]
fn an_equals_sign_compares_beside_logic() {
    check(
        "Split",
        "$0e → e or e | e = e | id\n",
        expect![[r#"
            Split `e` into levels, loosest first: or, =
            e → e or e_2 | e_2
            e_2 → e_2 = e_primary | e_primary
            e_primary → id
        "#]],
    );
}

#[test]
fn glued_letters_get_levels_too() {
    check(
        "Split",
        "$0S -> aS | Sb | c\n",
        expect![[r#"
            Split `S` into levels, loosest first: prefixes, postfixes
            S -> aS | S'
            S' -> S'b | c
        "#]],
    );
}

#[test]
fn slips_are_corrected() {
    check(
        "Change to",
        "# bnf-lsp: empty=off\nS -> aSb | $0∈\n",
        expect![[r#"
        Change to `ε`
        # bnf-lsp: empty=off
        S -> aSb | ε
    "#]],
    );
    check(
        "Declare",
        "%token N\n%left '-'\n%%\ne : e '-' e | '-' e %prec $0UMINUS | N ;\n",
        expect![[r#"
        Declare `UMINUS` as the tightest precedence level
        %token N
        %left '-'
        %precedence UMINUS
        %%
        e : e '-' e | '-' e %prec UMINUS | N ;
    "#]],
    );
}

#[test]
fn a_bare_double_bar_stays_a_terminal_in_a_loop() {
    check(
        "Remove left",
        "$0<or> ::= <and> | <or> || <and>\n<and> ::= {<x>}* | {<x>}? , <x>\n<x> ::= x = y\n",
        expect![[r#"
            Remove left recursion from `<or>` with a loop
            <or> ::= <and> { || <and> }*
            <and> ::= {<x>}* | {<x>}? , <x>
            <x> ::= x = y
        "#]],
    );
}
