//! The reasons for First, Follow and nullability.

use std::collections::BTreeSet;

use expect_test::expect;
use grammar_core::{Cancel, Error, Question, Reason};

use crate::model::{Model, Names, Sentence, bare};
use crate::{read, read_as, seeds};

/// The root, the leaves and the number of steps of a reason's tree.
fn walked(model: &Model, reason: &Reason) -> (String, Sentence, usize) {
    let (json, mut leaves) = (reason.tree.as_ref().unwrap().json(), Vec::new());
    let root = model.walk(&serde_json::from_str(json).unwrap(), &mut leaves);
    (root, leaves, json.matches("\"production\"").count())
}

/// The sentential forms of `root` after 0, 1, … `steps` steps.
fn forms(model: &Model, root: &str, steps: usize) -> Vec<BTreeSet<Sentence>> {
    let next = |forms: &BTreeSet<Sentence>| {
        let places = forms.iter().flat_map(|form| (0..form.len()).map(move |at| (form, at)));
        let replaced = places.flat_map(|(form, at)| {
            model.alternatives(&form[at]).map(move |rhs| [&form[..at], rhs, &form[at + 1..]].concat())
        });
        Some(replaced.collect())
    };
    std::iter::successors(Some(BTreeSet::from([vec![root.to_owned()]])), next).take(steps + 1).collect()
}

#[test]
fn each_member_has_a_shortest_derivation_that_shows_it() {
    const STEPS: usize = 4;
    let mut checked = 0;
    for mut random in seeds(150) {
        let model = Model::random(&mut random);
        let (text, rule) = (model.to_bnf(), random.choice(model.rules()).unwrap());
        let document = read(&text);
        let (why, plain) = (document.why_all(&rule, &Cancel::default()).unwrap(), Model::of(&document));
        let members = |reasons: &[Reason]| reasons.iter().map(|reason| bare(&reason.member)).collect::<Names>();
        assert_eq!(members(&why.first), model.first(std::slice::from_ref(&rule), &Names::new()), "{rule} in\n{text}");
        assert_eq!(members(&why.follow), model.follow(&rule), "{rule} in\n{text}");
        assert_eq!(why.nullable.is_some(), model.nullable().contains(&rule), "{rule} in\n{text}");
        let mut check = |reason: &Reason, root: &str, shows: &dyn Fn(&Sentence) -> bool| {
            let (own_root, leaves, steps) = walked(&plain, reason);
            assert!(own_root == root && shows(&leaves), "{} for {rule} in\n{text}", reason.member);
            let least = forms(&model, root, STEPS.min(steps)).iter().position(|forms| forms.iter().any(shows));
            assert_eq!(least, Some(steps).filter(|&steps| steps <= STEPS), "{} for {rule} in\n{text}", reason.member);
            checked += 1;
        };
        why.nullable.iter().for_each(|reason| check(reason, &rule, &Sentence::is_empty));
        why.first.iter().for_each(|reason| check(reason, &rule, &|form| form.first() == Some(&bare(&reason.member))));
        for reason in &why.follow {
            let pair = [rule.clone(), bare(&reason.member)];
            check(reason, "S", &|form| [&form[..], &["$".to_owned()]].concat().windows(2).any(|it| it == pair));
        }
    }
    assert!(checked > 300, "the grammars are too easy");
}

/// Each reason of a rule, with the text at each of its steps.
fn told(extension: &str, text: &str, rule: &str) -> String {
    let why = read_as(extension, text).why_all(rule, &Cancel::default()).unwrap();
    let line = |reason: &Reason| {
        let places = reason.steps.iter().map(|step| step.span.map(|span| &text[span.start()..span.end()]).unwrap());
        format!("{}  @ {}\n", reason.sentence(), places.collect::<Vec<_>>().join(" ¦ "))
    };
    why.nullable.iter().chain(&why.first).chain(&why.follow).map(line).collect()
}

#[test]
fn reasons_are_told_in_the_authors_rules() {
    let text = "S → A B C | ( S )\nA → B B | a\nB → ε | b\nC → B c\n";
    expect![[r#"
        `A` is empty if `B` is, and `B` can be empty  @ B B ¦ ε
        `a` starts `A`  @ a
        `b` starts `B`, and `B` starts `A`  @ b ¦ B
        `b` starts `B`, and `B` follows `A` in `S`  @ b ¦ B
        `c` starts `C` when `B` is empty, and `C` follows `A` in `S` when `B` is empty  @ c ¦ C
    "#]]
    .assert_eq(&told("", text, "A"));
}

#[test]
fn loops_and_groups_are_no_steps() {
    let text = "file ::= head item* '.'\nhead ::= '[' item* ']'\nitem ::= sign? ('x' | 'y') pad\nsign ::= '-'\n\
                pad ::= '_'*\n";
    expect![[r#"
        `'x'` starts `item`  @ 'x'
        `'y'` starts `item`  @ 'y'
        `'-'` starts `sign`, and `sign` starts `item`  @ '-' ¦ sign
        `'.'` follows `item` in `file`  @ '.'
        `']'` follows `item` in `head`  @ ']'
        `'x'` starts `item`, and `item` follows `item` in `file`  @ 'x' ¦ item
        `'y'` starts `item`, and `item` follows `item` in `file`  @ 'y' ¦ item
        `'-'` starts `sign`, `sign` starts `item`, and `item` follows `item` in `file`  @ '-' ¦ sign ¦ item
        `pad` can be empty  @ '_'*
        `'_'` starts `pad`  @ '_'
        `'.'` follows `item` in `file`, and `pad` ends `item`  @ '.' ¦ pad
        `']'` follows `item` in `head`, and `pad` ends `item`  @ ']' ¦ pad
        `'x'` starts `item`, `item` follows `item` in `file`, and `pad` ends `item`  @ 'x' ¦ item ¦ pad
        `'y'` starts `item`, `item` follows `item` in `file`, and `pad` ends `item`  @ 'y' ¦ item ¦ pad
        `'-'` starts `sign`, `sign` starts `item`, `item` follows `item` in `file`, and `pad` ends `item`  @ '-' ¦ sign ¦ item ¦ pad
    "#]].assert_eq(&(told("ebnf", text, "item") + &told("ebnf", text, "pad")));
}

#[test]
fn the_steps_of_a_document_are_at_its_own_places() {
    let text = "# Sums\n\n```ebnf\nsum ::= term ('+' term)*\n```\n\nAnd:\n\n```ebnf\nterm ::= 'n'\n```\n";
    expect![[r#"
        `'n'` starts `term`  @ 'n'
        `'+'` follows `term` in `sum`  @ '+'
        the input can end after the start symbol `sum`, and `term` ends `sum`  @ sum ¦ term
    "#]]
    .assert_eq(&told("md", text, "term"));
}

#[test]
fn one_question_takes_either_spelling_and_may_have_no_answer() {
    let document = read("<s> ::= <a> 'x'\n<a> ::= 'y'\n");
    let sentence = |rule, question| document.why(rule, question).map(|reason| reason.map(|it| it.sentence()));
    assert_eq!(sentence("<a>", Question::Follow("\"x\"")), Ok(Some("`'x'` follows `<a>` in `<s>`".to_owned())));
    assert_eq!(sentence("a", Question::First("'y'")), Ok(Some("`'y'` starts `<a>`".to_owned())));
    assert_eq!([sentence("a", Question::First("'x'")), sentence("a", Question::Nullable)], [Ok(None), Ok(None)]);
    assert_eq!(sentence("nothing", Question::Nullable), Err(Error::Refused("`nothing` heads no rule".to_owned())));
}

#[test]
fn a_tree_that_doubles_at_each_level_is_left_out_and_its_steps_stay() {
    let rules: String = (0..80).map(|n| format!("<r{n}> ::= <r{m}> <r{m}>\n", m = n + 1)).collect();
    let reason = read(&format!("{rules}<r80> ::= \"\"\n")).why("r0", Question::Nullable).unwrap().unwrap();
    assert_eq!((reason.tree, reason.steps.len()), (None, 81));
}
