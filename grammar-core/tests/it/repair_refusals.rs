//! Where the search for repairs offers nothing, and what `fix` then says.

use expect_test::expect;
use grammar_core::{Cancel, Code, Document, Edit, Fix};

use crate::model::Model;
use crate::repairs::{actions, check};
use crate::{findings, read_as};

#[test]
fn a_clash_is_not_repaired_by_uncovering_another_at_its_place() {
    let document = read_as("bnf", "<S> ::= <S> <S> | <B> | { \"d\" }\n<B> ::= ( \"d\" )\n");
    let clashes =
        |document: &Document| Vec::from_iter(findings(document).into_iter().filter(|it| it.code == Code::Ll1Conflict));
    let [clash] = &clashes(&document)[..] else { panic!("two clashes at one place are one finding") };
    for action in actions(&document, clash).iter().filter(|action| action.preferred) {
        let new = read_as("bnf", &Edit::apply(action.edits.as_ref().unwrap(), document.text()));
        assert_eq!(clashes(&new), [], "{}", action.title);
    }
}

#[test]
fn no_repair_makes_a_rule_its_own_alternative() {
    let document = read_as("ebnf", "s ::= s s | b | \"d\"*\nb ::= \"d\"\n");
    let offered = Vec::from_iter(findings(&document).iter().flat_map(|finding| actions(&document, finding)));
    assert!(!offered.is_empty());
    for action in offered.iter().filter(|action| action.id.starts_with("repair")) {
        let new = Model::of(&read_as("ebnf", &Edit::apply(action.edits.as_ref().unwrap(), document.text())));
        assert!(new.alternatives("s").all(|rhs| rhs.len() != 1 || rhs[0] != "s"), "{}", action.title);
    }
}

#[test]
fn a_clash_that_factoring_only_moves_has_no_repair() {
    check(Code::Ll1Conflict, "bnf", "S → i S | i S e S | x\n", expect![""]);
}

#[test]
fn a_stronger_target_is_offered_only_where_it_helps() {
    let offers_lr1 = |text: &str| {
        let document = read_as("bnf", text);
        let finding = findings(&document).into_iter().find(|finding| finding.code == Code::LrConflict).unwrap();
        actions(&document, &finding).iter().any(|action| action.title.ends_with("to LR(1)"))
    };
    assert!(offers_lr1("S → a P x | a Q y | b Q x | b P y\nP → k\nQ → k\n"));
    assert!(!offers_lr1("S → P x y | Q x z\nP → k\nQ → k\n"));
}

#[test]
fn fix_lists_the_conflicts_that_remain() {
    let fixed = read_as("bnf", "S → P | E\nP → a P a | b P b | ε\nE → E + E | n\n").fix(&[Fix::Conflicts]);
    expect![[r#"
        S → P | E
        P → a P a | b P b | ε
        E → E + E_primary | E_primary
        E_primary → n
        Split `E` into levels, loosest first: + (left)
        no repair was found for line 2: shift/reduce conflict on `a`: `P` can be empty before it, or `P → a P a` can go on with it"#]].assert_eq(&format!("{}{}\n{}", fixed.text, fixed.remarks.join("\n"), fixed.declined.join("\n")));
}

#[test]
fn a_cancelled_search_gives_no_actions() {
    let (document, cancel) = (read_as("bnf", "E → E + E | n\n"), Cancel::default());
    let finding = findings(&document).into_iter().find(|finding| finding.code == Code::Ambiguity).unwrap();
    cancel.cancel();
    assert!(document.actions_until(finding.span, &[(finding.code, finding.span)], false, &cancel).is_err());
}

#[test]
fn a_conflict_that_is_left_for_a_doubt_says_so() {
    let fixed = read_as("bnf", "<s> ::= '+'* '+'* '-' @ '*' '(' ')' ';' '='\n").fix(&[Fix::Conflicts]);
    assert!(fixed.declined[0].starts_with("line 1 is not repaired while `check` doubts"), "{fixed:?}");
}
