//! Sets, classes and conflict counts against their definitions.

use grammar_core::{Cancel, Document, Target};

use crate::model::{Model, Names, bare};
use crate::naive_ll::is_ll;
use crate::naive_lr::NaiveLr;
use crate::{read, seeds};

/// `model` has no quotes around its terminals.
pub fn compare(document: &Document, model: &Model) {
    let text = document.text();
    let facts = document.rule_facts().unwrap();
    assert_eq!(facts.iter().map(|rule| rule.name.clone()).collect::<Vec<_>>(), model.rules(), "{text}");
    for rule in facts {
        let (name, set) =
            (&rule.name, |symbols: &[String]| symbols.iter().map(|symbol| bare(symbol)).collect::<Names>());
        let flags = [model.nullable(), model.productive(), model.reachable()].map(|set| set.contains(name));
        assert_eq!([rule.nullable, rule.productive, rule.reachable], flags, "{name} in\n{text}");
        assert_eq!(rule.left_recursive, model.is_left_recursive(name), "{name} in\n{text}");
        assert_eq!(
            set(&rule.first),
            model.first(std::slice::from_ref(name), &Names::new()),
            "First({name}) in\n{text}"
        );
        assert_eq!(set(&rule.follow), model.follow(name), "Follow({name}) in\n{text}");
    }
    let classes = document.classes(&Cancel::default()).unwrap();
    let Some(reduced) = model.reduced() else { return assert_eq!(classes, None, "{text}") };
    let (classes, lr) = (classes.unwrap(), NaiveLr::new(&reduced, 1));
    let canonical = lr.canonical();
    let merged = NaiveLr::merged(&canonical);
    let singles = |tokens: Names| tokens.into_iter().map(|token| vec![token]).collect();
    let all: Names = lr
        .model
        .productions
        .iter()
        .flat_map(|(_, rhs)| rhs)
        .filter(|symbol| !reduced.is_rule(symbol))
        .cloned()
        .collect();
    let lalr = lr.conflicts(&merged, |_, own| vec![own.clone()]);
    let expected = [
        reduced.is_ll1(),
        lr.conflicts(&merged, |_, _| singles(all.clone())) == (0, 0),
        lr.conflicts(&merged, |lhs, _| singles(reduced.follow(lhs))) == (0, 0),
        lalr == (0, 0),
        lr.is_lr(),
    ];
    assert_eq!([classes.ll1, classes.lr0, classes.slr1, classes.lalr1, classes.lr1], expected.map(Some), "{text}");
    let counts = classes.counts.unwrap();
    assert_eq!((counts.states, (counts.shift_reduce, counts.reduce_reduce)), (merged.len(), lalr), "{text}");
    let table = document.table(Target::Lr1, &Cancel::default()).unwrap();
    assert_eq!((table.row_count(), table.conflicts().is_empty()), (canonical.len(), expected[4]), "{text}");
}

#[test]
fn random_grammars_agree_with_the_definitions() {
    for mut random in seeds(300) {
        let model = if random.u8(..3) == 0 { Model::random_contexts(&mut random) } else { Model::random(&mut random) };
        compare(&read(&model.to_bnf()), &model);
    }
}

#[test]
fn the_least_k_for_lr_is_that_of_the_canonical_collection() {
    let mut beyond_one = 0;
    for mut random in seeds(100) {
        let model = Model::random_contexts(&mut random);
        let found = read(&model.to_bnf()).language(&Cancel::default()).unwrap().unwrap().lr_k;
        let expected = (1..=4).find(|&k| NaiveLr::new(&model.reduced().unwrap(), k).is_lr());
        assert_eq!(found.map(|k| k.max(1)), expected, "{}", model.to_bnf());
        beyond_one += usize::from(expected > Some(1));
    }
    assert!(beyond_one > 5, "the grammars are too easy");
}

#[test]
fn the_least_k_for_ll_is_that_of_the_definition() {
    let mut beyond_one = 0;
    for mut random in seeds(300) {
        let model = if random.u8(..4) == 0 { Model::random_contexts(&mut random) } else { Model::random(&mut random) };
        let Some(reduced) = model.reduced() else { continue };
        let found = read(&model.to_bnf()).language(&Cancel::default()).unwrap().unwrap().ll_k;
        assert_eq!(found, (1..=4).find(|&k| is_ll(&reduced, k)), "{}", model.to_bnf());
        assert!(found.is_none() || model.tree_counts(5).values().all(|&trees| trees == 1), "{}", model.to_bnf());
        beyond_one += usize::from(found > Some(1));
    }
    assert!(beyond_one > 10, "the grammars are too easy");
}

#[test]
fn ll_k_is_full_and_not_only_strong() {
    let language = |text| read(text).language(&Cancel::default()).unwrap().unwrap();
    // With Follow sets alone, `b a` would select both alternatives of A.
    assert_eq!(language("S → a A a a | b A b a\nA → b | ε\n").ll_k, Some(2));
    assert_eq!(language("S → a b c d | a b c e\n").ll_k, Some(4));
    assert_eq!(language("S → A x | A y\nA → a A | b\n").ll_k, None);
    assert_eq!(language("S → S a | b\n").ll_k, None);
}

#[test]
fn finite_and_regular() {
    let facts =
        |text| read(text).language(&Cancel::default()).unwrap().map(|language| (language.finite, language.regular));
    assert_eq!(facts("S → A A\nA → a | S E\nE → E\n"), Some((true, false)));
    assert_eq!(facts("S → S | S E | a\nE → ε\n").map(|(finite, _)| finite), Some(true));
    assert_eq!(facts("S → a S | b\n"), Some((false, true)));
    assert_eq!(facts("S → a S b | ε\n"), Some((false, false)));
    assert_eq!(facts("S → a S\n"), None);
}

#[test]
fn precedence_settles_conflicts_as_in_bison() {
    let counts = |declarations: &str| {
        let text = format!("{declarations}\n%%\ne : e '+' e | e '<' e | '-' e %prec NEG | 'n' ;\n");
        let counts = read(&text).classes(&Cancel::default()).unwrap().unwrap().counts.unwrap();
        (counts.shift_reduce, counts.reduce_reduce)
    };
    assert_eq!(counts("%token NEG"), (6, 0));
    assert_eq!(counts("%token NEG\n%left '+'"), (5, 0));
    assert_eq!(counts("%nonassoc '<'\n%left '+'\n%precedence NEG"), (0, 0));
    assert_eq!(counts("%precedence '<'\n%left '+'\n%precedence NEG"), (1, 0));
}
