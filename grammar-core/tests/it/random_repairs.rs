//! Whatever is offered for a conflict or a clash in a random grammar keeps its promise.

use fastrand::Rng;
use grammar_core::{Code, Edit, Finding};

use crate::model::Model;
use crate::repairs::actions;
use crate::rewrites::{DIALECTS, assert_kept};
use crate::{findings, read_as, seeds};

const CONFLICTS: [Code; 2] = [Code::Ambiguity, Code::LrConflict];

/// Grammars that are made of the constructs which repairs are for.
fn everyday(random: &mut Rng) -> Model {
    const PARTS: [&[&str]; 3] = [
        &[
            "S a S", "S b S", "S A S", "S S", "c S", "S d", "c d S", "c S b S", "B", "A d", "B d", "A B", "d B a",
            "B A c",
        ],
        &["a", "b", "", "A a", "a A", "a b A", "A b a", "d", "B B", "S a S"],
        &["", "d", "B d", "d B", "A", "B A", "c S", "a", "d a B"],
    ];
    let mut rule = |name: &str, parts: &[&str], last: &str| {
        let count = random.usize(1..4);
        let mut chosen = parts.to_vec();
        random.shuffle(&mut chosen);
        chosen.truncate(count);
        chosen.extend((!chosen.contains(&last)).then_some(last));
        format!("{name}: {}", chosen.join(" ¦ "))
    };
    Model::from_words(&[rule("S", PARTS[0], "d"), rule("A", PARTS[1], "a"), rule("B", PARTS[2], "d")].join(" ‖ "))
}

/// Options, loops and groups inside one another, over so few letters that they overlap.
fn expression(random: &mut Rng, depth: usize, symbols: &[&str]) -> String {
    let term = |random: &mut Rng| match random.u8(..if depth == 0 { 1 } else { 6 }) {
        0 | 1 => random.choice(symbols).unwrap().to_string(),
        2 => format!("({} | {})", expression(random, depth - 1, symbols), expression(random, depth - 1, symbols)),
        operator => format!("({}){}", expression(random, depth - 1, symbols), ["?", "*", "+"][operator as usize - 3]),
    };
    Vec::from_iter((0..random.usize(1..4)).map(|_| term(random))).join(" ")
}

#[test]
fn merging_the_ways_through_a_regular_expression_keeps_the_language() {
    let mut merges = 0;
    for mut random in seeds(60) {
        let [first, second] = [2, 1].map(|depth| expression(&mut random, depth, &["'a'", "'b'", "'c'", "A"]));
        let inner = expression(&mut random, 1, &["'a'", "'b'"]);
        let recursion = random.choice(["", " | A 'c'", " | 'c' A", " | 'c' A 'b'"]).unwrap();
        let text =
            format!("/* bnf-lsp: start=S tokens=none */\nS ::= {first} | {second} | 'd' A\nA ::= {inner}{recursion}\n");
        let old = read_as("ebnf", &text);
        let Some(finding) = random.choice(findings(&old)) else { continue };
        for action in actions(&old, &finding).iter().filter(|action| action.id.starts_with("repair")) {
            assert_kept(&old, &DIALECTS[3], &Edit::apply(action.edits.as_ref().unwrap(), &text), &action.title);
            merges += usize::from(["egroup `", "erge `"].iter().any(|word| action.title.contains(word)));
        }
    }
    assert!(merges >= 5, "only {merges} repairs merged anything");
}

#[test]
fn each_repair_keeps_the_language_and_a_preferred_one_lessens_the_findings() {
    let mut preferred = 0;
    for mut random in seeds(150) {
        let model = if random.bool() { everyday(&mut random) } else { Model::random_contexts(&mut random) };
        let (Some(model), dialect) = (model.reduced(), random.choice(&DIALECTS).unwrap()) else { continue };
        let old = read_as(dialect.extension, &dialect.print(&model, &mut random));
        let before = findings(&old);
        let repairable = before.iter().filter(|it| CONFLICTS.contains(&it.code) || it.code == Code::Ll1Conflict);
        let Some(finding) = random.choice(repairable.collect::<Vec<_>>()) else { continue };
        let offered = actions(&old, finding);
        assert!(offered.iter().filter(|action| action.title.starts_with("Allow")).count() <= 2);
        for action in offered.iter().filter(|action| action.restructures) {
            assert!(action.title.chars().count() <= 100, "{}", action.title);
            let new =
                assert_kept(&old, dialect, &Edit::apply(action.edits.as_ref().unwrap(), old.text()), &action.title);
            if action.preferred {
                let is_kin = |other: &&Finding| {
                    other.code == finding.code || [other, &finding].iter().all(|it| CONFLICTS.contains(&it.code))
                };
                let (after, context) = (findings(&new), format!("{}:\n{}\n{}", action.title, old.text(), new.text()));
                assert!(after.iter().filter(is_kin).count() < before.iter().filter(is_kin).count(), "{context}");
                preferred += 1;
            }
        }
    }
    assert!(preferred >= 20, "only {preferred} findings had a repair");
}
