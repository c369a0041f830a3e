//! Each kind of repair of a conflict or a clash: what is offered, and what is preferred.

use expect_test::{Expect, expect};
use grammar_core::{Action, Code, Document, Edit, Finding, Fix};

use crate::model::Model;
use crate::{findings, read_as};

pub fn actions(document: &Document, finding: &Finding) -> Vec<Action> {
    document.actions(finding.span, &[(finding.code, finding.span)], false)
}

/// The titles of the repairs of the first finding with `code`, and what the preferred one writes.
pub fn check(code: Code, extension: &str, text: &str, expected: Expect) {
    let document = read_as(extension, text);
    let finding = findings(&document).into_iter().find(|finding| finding.code == code).expect("no such finding");
    let repairs =
        Vec::from_iter(actions(&document, &finding).into_iter().filter(|action| action.id.starts_with("repair")));
    let titles =
        String::from_iter(repairs.iter().map(|it| format!("{} {}\n", if it.preferred { "*" } else { "-" }, it.title)));
    let result = repairs.iter().find(|it| it.preferred).map(|it| Edit::apply(it.edits.as_ref().unwrap(), text));
    expected.assert_eq(&(titles + &result.unwrap_or_default()));
}

#[test]
fn a_token_joins_the_level_of_its_alternative() {
    let text = "%token N\n%left LOW\n%left HIGH\n%%\nv : v '-' v %prec LOW | v '/' v %prec HIGH | N ;\n";
    check(
        Code::Ambiguity,
        "y",
        text,
        expect![[r#"
        * Declare precedence, loosest first: '-' like LOW, '/' like HIGH
        - Split `v` into levels, loosest first: -, /
        %token N
        %left LOW '-'
        %left HIGH '/'
        %%
        v : v '-' v %prec LOW | v '/' v %prec HIGH | N ;
    "#]],
    );
}

#[test]
fn a_new_level_is_named_by_its_neighbour() {
    check(
        Code::Ambiguity,
        "bnf",
        "%left +\nE → E + E | E * E | n\n",
        expect![[r#"
        * Declare that * (left) binds tighter than +
        - Declare that * (right) binds tighter than +
        %left +
        %left *
        E → E + E | E * E | n
    "#]],
    );
}

#[test]
fn a_new_operator_is_one_word_among_the_declarations() {
    let text = "%token N LIKE OP\n%left OR\n%nonassoc '<'\n%left OP\n%left '+'\n%left '*'\n%%\n\
                e : e OR e | e '<' e | e OP e | e '+' e | e '*' e | e LIKE e | N ;\n";
    check(
        Code::Ambiguity,
        "y",
        text,
        expect![[r#"
            * Give `LIKE` the precedence of `OP`
            - Give `LIKE` the precedence of `'+'`
            - Give `LIKE` the precedence of `'*'`
            %token N LIKE OP
            %left OR
            %nonassoc '<'
            %left OP LIKE
            %left '+'
            %left '*'
            %%
            e : e OR e | e '<' e | e OP e | e '+' e | e '*' e | e LIKE e | N ;
        "#]],
    );
}

#[test]
fn a_keyword_gets_its_level_though_that_settles_another_ambiguity_as_yacc_did() {
    let text = "%token N WORD\n%start top\n%nonassoc RANGE\n%left OP\n%left '+'\n%%\n\
                e : e OP e | e '+' e | e WORD e | name ;\ntop : e | RANGE name N ;\nname : N | RANGE | WORD ;\n";
    check(
        Code::Ambiguity,
        "y",
        text,
        expect![[r#"
        * Give `WORD` the precedence of `OP`
        - Give `WORD` the precedence of `'+'`
        %token N WORD
        %start top
        %nonassoc RANGE
        %left OP WORD
        %left '+'
        %%
        e : e OP e | e '+' e | e WORD e | name ;
        top : e | RANGE name N ;
        name : N | RANGE | WORD ;
    "#]],
    );
}

#[test]
fn parts_that_take_the_same_input_are_regrouped() {
    check(
        Code::Ambiguity,
        "ebnf",
        "text ::= \"<\" \"gap\"? (\"word\" \"gap\")* \"word\"? \"gap\"? \">\"\n",
        expect![[r#"
            * Regroup `"<" "gap"? ("word" "gap")* "wo…`, so that no two parts take the same
            text ::= "<" ("gap" text_rest | "word" ("gap" text_rest | ">") | ">")
            text_rest ::= "word" ("gap" text_rest | ">") | "gap" ">" | ">"
        "#]],
    );
}

#[test]
fn alternatives_are_merged_where_factoring_would_go_round_a_list() {
    let text = "<block> ::= \"do\" <steps> \"end\" | \"do\" <steps> <value> \"end\" | \"loop\" <steps> \"end\"\n\
                <steps> ::= <step> | <step> <steps>\n<step> ::= <value> \".\" | \"skip\"\n<value> ::= \"n\" | \"(\" <block> \")\"\n";
    check(
        Code::LrConflict,
        "bnf",
        text,
        expect![[r#"
        * Merge `"do" <steps> "end"` and `"do" <steps> <value> "end"`, so that what they share is read once
        - Adds left recursion: make the list `<steps>` left-recursive
        - Adds left recursion: flatten `<steps>`, so that each round takes one item, then make the list `<ste…
        <block> ::= "do" <step> <block'> | "loop" <steps> "end"
        <block'> ::= "end" | <value> <block''> | "skip" <block'>
        <block''> ::= "." <block'> | "end"
        <steps> ::= <step> | <step> <steps>
        <step> ::= <value> "." | "skip"
        <value> ::= "n" | "(" <block> ")"
    "#]],
    );
}

#[test]
fn literals_are_split_only_in_a_grammar_of_characters() {
    let rules = "test ::= \"n\" sign \"n\"\nsign ::= \"<<=\" | \"<\" | \"=\" | \"<<\"\n";
    check(
        Code::Ll1Conflict,
        "ebnf",
        &format!("/* bnf-lsp: level=characters */\n{rules}"),
        expect![[r#"
        * Merge `"<<="` and `"<"`, so that what they share is read once
        /* bnf-lsp: level=characters */
        test ::= "n" sign "n"
        sign ::= "<" sign_rest | "="
        sign_rest ::= "<" sign_rest2 | ""
        sign_rest2 ::= "=" | ""
    "#]],
    );
    let tokens = read_as("ebnf", "/* bnf-lsp: level=tokens */\ns ::= \"<\" | \"<=\" | \"<\" \"n\"\n");
    assert!(tokens.fix(&[Fix::Ll1]).text.contains("\"<=\""));
}

#[test]
fn the_first_round_of_a_loop_is_written_out() {
    check(
        Code::LrConflict,
        "ebnf",
        "s ::= \"*\"+ \"id\" \"=\" e | e \";\"\ne ::= \"*\"? \"id\" | \"(\" e \")\"\n",
        expect![[r#"
            * Write out the first round of `"*"+`
            - Left-factor `s`
            s ::= "*" "*"* "id" "=" e | e ";"
            e ::= "*"? "id" | "(" e ")"
        "#]],
    );
}

#[test]
fn a_prefix_that_is_an_infix_too_gets_its_own_level() {
    check(
        Code::Ambiguity,
        "y",
        "%token N\n%%\nv : v '-' v { a(); } | '-' v { b(); } | N ;\n",
        expect![[r#"
        * Declare precedence, loosest first: '-', UNARY
        - Split `v` into levels, loosest first: - (left), prefixes
        - Declare precedence, loosest first: '-' (right), UNARY
        - Split `v` into levels, loosest first: - (right), prefixes
        %token N
        %left '-'
        %precedence UNARY
        %%
        v : v '-' v { a(); } | '-' v %prec UNARY { b(); } | N ;
    "#]],
    );
}

#[test]
fn an_else_in_a_rule_of_its_own_is_declared_nearest() {
    let text = "%token IF ELSE X\n%%\ns : IF '(' X ')' s tail { f(); } | X ;\ntail : %empty | ELSE s ;\n";
    check(
        Code::Ambiguity,
        "y",
        text,
        expect![[r#"
        * Declare that `ELSE` goes with the nearest construct
        - Give each `ELSE` to the nearest construct: split `s` into matched and unmatched
        %token IF ELSE X
        %precedence NO_ELSE
        %precedence ELSE
        %%
        s : IF '(' X ')' s tail { f(); } | X ;
        tail : %empty %prec NO_ELSE | ELSE s ;
    "#]],
    );
}

#[test]
fn each_kind_of_else_is_split_on_its_own() {
    let document = read_as("bnf", "S → i S | i S e S | t S | t S c S | x\n");
    let fixed = read_as("bnf", &document.fix(&[Fix::DanglingElse]).text);
    assert_ne!(fixed.text(), document.text());
    assert_eq!(Model::of(&fixed).sentences(7), Model::of(&document).sentences(7), "{}", fixed.text());
}

#[test]
fn operators_in_rules_of_their_own_keep_those_names() {
    let text = "<e> ::= <sum> | <product> | <minus> | \"n\"\n<sum> ::= <e> \"+\" <e>\n<product> ::= <e> \"*\" <e>\n<minus> ::= \"-\" <e>\n";
    check(
        Code::Ambiguity,
        "bnf",
        text,
        expect![[r#"
        * Split `<e>` into levels, loosest first: +, *, prefixes
        - Declare precedence, loosest first: "+", "*", "-"
        - Declare precedence, loosest first: "*", "+", "-"
        - Split `<e>` into levels, loosest first: *, +, prefixes
        <e> ::= <sum>
        <e-primary> ::= "n"
        <sum> ::= <sum> "+" <product> | <product>
        <product> ::= <product> "*" <minus> | <minus>
        <minus> ::= "-" <minus> | <e-primary>
    "#]],
    );
}

#[test]
fn a_lambda_reaches_as_far_as_it_can() {
    check(
        Code::Ambiguity,
        "bnf",
        "<t> ::= <t> <t> | \"fn\" \"v\" \".\" <t> | \"v\"\n",
        expect![[r#"
            * Split `<t>` into levels, loosest first: "fn" …, juxtaposition (left)
            - Declare precedence, loosest first: ".", "fn" "v" JUXTAPOSITION
            - Declare precedence, loosest first: ".", "fn" "v" JUXTAPOSITION (right)
            - Split `<t>` into levels, loosest first: juxtaposition (left), prefixes
            <t> ::= <t1> | <t1-open>
            <t1> ::= <t1> <t-primary> | <t-primary>
            <t-primary> ::= "v"
            <t1-open> ::= <t1> <t-primary-open> | <t-primary-open>
            <t-primary-open> ::= "fn" "v" "." <t>
        "#]],
    );
}

#[test]
fn an_optional_rule_is_inlined_and_its_users_actions_are_renumbered() {
    let text = "%token N\n%%\ndecl : vis N '=' N { set($2, $4, @4); }\n     | N '(' ')' ;\nvis : /* empty */ | 'p' ;\n";
    check(
        Code::LrConflict,
        "y",
        text,
        expect![[r#"
        * Make `vis` non-empty, and optional where it is used
        - Inline `vis` everywhere
        - Left-factor `decl`
        %token N
        %%
        decl : vis N '=' N { set($2, $4, @4); }
             | N '=' N { set($1, $3, @3); }
             | N '(' ')' ;
        vis : 'p' ;
    "#]],
    );
}

#[test]
fn a_value_that_would_be_lost_stops_an_inlining() {
    let text =
        "%token N\n%%\ndecl : vis N '=' N { set($1, $4); }\n     | N '(' ')' ;\nvis : { $$ = fresh(); } | 'p' ;\n";
    check(Code::LrConflict, "y", text, expect![""]);
}

#[test]
fn equal_actions_share_a_marker() {
    let text = "%token N\n%%\ns : 'w' N { f($2); } ';'\n  | 'w' N { f($2); } ';' N ;\n";
    check(
        Code::LrConflict,
        "y",
        text,
        expect![[r#"
        * Left-factor `s`
        - Give the equal actions one empty rule to share
        %token N
        %%
        s : 'w' N { f($2); } ';' s_rest ;
        s_rest : N
               | /* empty */ ;
    "#]],
    );
}

#[test]
fn lists_are_turned_flattened_and_given_their_separator() {
    check(
        Code::LrConflict,
        "y",
        "%token K\n%%\ns : keys last '}' ;\nkeys : K | K ';' keys ;\nlast : %empty | ';' ;\n",
        expect![[r#"
            * Make the list `keys` left-recursive
            - Move `last '}'` into `keys`
            %token K
            %%
            s : keys last '}' ;
            keys : K | keys ';' K ;
            last : %empty | ';' ;
        "#]],
    );
    check(
        Code::Ambiguity,
        "y",
        "%token W\n%%\npage : para | page para ;\npara : W | para W ;\n",
        expect![[r#"
            * Flatten `page`, so that each round takes one item
            - Remove `para W` from `para`; the other reading covers it
            %token W
            %%
            page : para ;
            para : W | para W ;
        "#]],
    );
    check(
        Code::Ambiguity,
        "ebnf",
        "s ::= \"a\" (b | \"c\")* \"d\"\nb ::= \"x\"*\n",
        expect![[r#"
        * Flatten `(b | "c")*`, so that each round takes one item
        s ::= "a" ("x" | "c")* "d"
    "#]],
    );
    check(
        Code::Ll1Conflict,
        "ebnf",
        "path ::= (\"dir\" \"/\")* \"dir\"\n",
        expect![[r#"
        * Take `"dir"` first, and the rest of `("dir" "/")*` after it
        - Left-factor `("dir" "/")*` with what follows it
        path ::= "dir" ("/" "dir")*
    "#]],
    );
    check(
        Code::Ll1Conflict,
        "ebnf",
        "set ::= \"{\" \"key\" (\";\" \"key\")* \";\"? \"}\"\n",
        expect![[r#"
        * Left-factor `(";" "key")*` with what follows it
        set ::= "{" "key" set_rest
        set_rest ::= ";" ("key" set_rest | "}") | "}"
    "#]],
    );
}

#[test]
fn a_list_becomes_a_loop_where_left_recursion_would_be_a_new_finding() {
    let text = "block ::= \"{\" items \"n\"? \"}\"\nitems ::= item | item items\nitem ::= \"n\" \";\"\n";
    check(
        Code::LrConflict,
        "ebnf",
        text,
        expect![[r#"
            * Write the list `items` as a loop where it is used
            - Move `"n"? "}"` into `items`
            - Adds left recursion: make the list `items` left-recursive
            block ::= "{" item+ "n"? "}"
            item ::= "n" ";"
        "#]],
    );
}

#[test]
fn a_copied_alternative_goes_though_it_has_empty_parts() {
    let text = "%token N\n%%\nuse : place | N mark '.' N ;\nplace : N mark '.' N | N ;\nmark : %empty ;\n";
    check(
        Code::Ambiguity,
        "y",
        text,
        expect![[r#"
        * Remove the alternative `N mark '.' N`, and leave that input to `place`
        - Inline `place` everywhere
        - Left-factor `use`
        %token N
        %%
        use : place ;
        place : N mark '.' N | N ;
        mark : %empty ;
    "#]],
    );
}

#[test]
fn only_rules_with_the_same_sentences_are_joined() {
    check(
        Code::LrConflict,
        "bnf",
        "S → A ; x | B ; y\nA → k | ( A )\nB → k | ( B )\n",
        expect![[r#"
        * Use `A` for `B`, which has the same sentences
        S → A ; x | A ; y
        A → k | ( A )
    "#]],
    );
    check(
        Code::LrConflict,
        "bnf",
        "S → A ; x | B ; y\nA → k | l A r\nB → k | l B q\n",
        expect![[r#"
            * Write out one round of `A` where it clashes, then left-factor `S`
            - Write out one round of `B` where it clashes, then left-factor `S`
            S → k ; S' | l B q ; y | l A r ; x
            S' → x | y
            A → k | l A r
            B → k | l B q
        "#]],
    );
}

#[test]
fn white_space_stays_on_one_side() {
    check(
        Code::Ambiguity,
        "abnf",
        "list = \"[\" ws [item] ws \"]\"\nitem = \"n\"\nws = *\" \"\n",
        expect![[r#"
            * Move one `ws` into `[item]`
            list = "[" ws [item ws] "]"
            item = "n"
            ws = *" "
        "#]],
    );
}

#[test]
fn what_another_reading_covers_goes() {
    check(
        Code::Ambiguity,
        "bnf",
        "S → S + A | A | ( S )\nA → n | ( S )\n",
        expect![[r#"
            * Remove the alternative `( S )`, and leave that input to `A`
            - Inline `A` where it clashes
            - Inline `A` everywhere
            S → S + A | A
            A → n | ( S )
        "#]],
    );
    check(
        Code::Ambiguity,
        "ebnf",
        "e ::= t (\"or\" e)*\nt ::= \"n\" | \"(\" e \")\"\n",
        expect![[r#"
        * Narrow the last operand in `e` from `e` to `t`
        - Take `("or" e)*` at most once
        e ::= t ("or" t)*
        t ::= "n" | "(" e ")"
    "#]],
    );
}

#[test]
fn an_option_stays_where_its_body_is_empty_only_through_it() {
    let document = read_as("ebnf", "s ::= \"a\" c\nc ::= \"h\" | (\"g\" | c)?\n");
    let offered = Vec::from_iter(findings(&document).iter().flat_map(|finding| actions(&document, finding)));
    assert!(offered.iter().any(|action| action.restructures));
    for action in offered.iter().filter(|action| action.restructures) {
        let new = read_as("ebnf", &Edit::apply(action.edits.as_ref().unwrap(), document.text()));
        assert_eq!(Model::of(&new).sentences(3), Model::of(&document).sentences(3), "{}", action.title);
    }
}

#[test]
fn a_repair_may_bring_the_first_prime_into_a_file() {
    check(
        Code::Ll1Conflict,
        "bnf",
        "S    → Call | id = n\nCall → id ( )\n",
        expect![[r#"
            * Left-factor `S`
            S    → id S'
            S'   → ( ) | = n
        "#]],
    );
}
