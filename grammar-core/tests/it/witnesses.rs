//! Proofs of ambiguity and the other verdicts.

use std::collections::BTreeSet;

use grammar_core::{Ambiguity, Cancel, Code, Conflict, Document, Options};
use serde_json::Value;

use crate::model::Model;
use crate::naive_lr::NaiveLr;
use crate::{findings, read, seeds};

/// Panics at a proof that proves nothing.
pub fn verify(document: &Document, conflicts: &[Conflict]) {
    let model = Model::of(document);
    for conflict in conflicts {
        assert_eq!(conflict.finding.trees.len(), if conflict.verdict == "ambiguous" { 2 } else { 0 });
        let [one, other] = &conflict.finding.trees[..] else { continue };
        let [(root, leaves), second] = [one, other].map(|tree| {
            let mut leaves = Vec::new();
            (model.walk(&serde_json::from_str::<Value>(tree.json()).unwrap(), &mut leaves), leaves)
        });
        assert_ne!(one.json(), other.json(), "{}", document.text());
        assert_eq!((root, leaves), second, "{}", document.text());
        for production in conflict.items.iter().filter_map(|item| item.production) {
            assert!(
                [one, other].iter().any(|tree| tree.json().contains(&format!("\"production\":{production},"))),
                "{}",
                document.text()
            );
        }
    }
}

fn explained(text: &str) -> Vec<Conflict> {
    let document = read(text);
    let conflicts = document.conflicts(&Cancel::default()).unwrap().unwrap();
    verify(&document, &conflicts);
    conflicts
}

#[test]
fn verdicts_agree_with_counting_trees_and_with_canonical_lr() {
    let mut proved = 0;
    for mut random in seeds(150) {
        let model = if random.u8(..3) == 0 { Model::random_contexts(&mut random) } else { Model::random(&mut random) };
        let Some(reduced) = model.reduced() else { continue };
        let (text, conflicts) = (model.to_bnf(), explained(&model.to_bnf()));
        assert_eq!(
            conflicts.iter().all(|conflict| conflict.verdict == "lalr-merge"),
            NaiveLr::new(&reduced, 1).is_lr(),
            "{text}"
        );
        if model.tree_counts(5).values().any(|&trees| trees > 1) {
            assert!(
                conflicts.iter().any(|conflict| conflict.verdict == "ambiguous"),
                "a short ambiguity was missed in\n{text}"
            );
            proved += 1;
        }
    }
    assert!(proved > 20, "the grammars are too easy");
}

/// Whether some sentence starts with `words`, or is just them if the last is `$`.
fn starts_a_sentence(model: &Model, words: &[&str]) -> bool {
    let (is_whole, words) = words.strip_suffix(&["$"]).map_or((false, words), |words| (true, words));
    let mut spans: BTreeSet<(&str, usize, usize)> = BTreeSet::new();
    loop {
        let known = spans.clone();
        for ((lhs, rhs), start) in model.productions.iter().flat_map(|rule| (0..=words.len()).map(move |at| (rule, at)))
        {
            let ends = rhs.iter().fold(BTreeSet::from([start]), |ends, symbol| {
                let leads = |from: usize, to: usize| match words.get(from) {
                    _ if model.is_rule(symbol) => known.contains(&(symbol, from, to)),
                    Some(word) => word == symbol && to == from + 1,
                    None => !is_whole && to == from,
                };
                (0..=words.len()).filter(|&to| ends.iter().any(|&from| leads(from, to))).collect()
            });
            spans.extend(ends.into_iter().map(|end| (&lhs[..], start, end)));
        }
        if spans == known {
            return spans.contains(&(&model.start, 0, words.len()));
        }
    }
}

#[test]
fn examples_of_lookahead_are_possible_where_they_are_said_to_be() {
    let mut checked = 0;
    for mut random in seeds(200) {
        let model = if random.bool() { Model::random_contexts(&mut random) } else { Model::random(&mut random) };
        for finding in findings(&read(&model.to_bnf())) {
            let Some(note) = finding.notes.iter().find(|note| note.contains("of lookahead decide it")) else {
                continue;
            };
            let quoted =
                |text: &str| Vec::from_iter(text.split('`').skip(1).step_by(2).map(|part| part.replace('"', "")));
            // The last place named is the example's.
            let said =
                finding.notes.iter().take_while(|&other| other != note).chain([note]).cloned().collect::<String>();
            let place = said.rfind("after `").filter(|&at| Some(at) > said.rfind("at the very start"));
            let before = place.map(|at| quoted(&said[at..]).remove(0)).unwrap_or_default();
            let inputs = quoted(note.split_once("decide it").unwrap().1);
            let inputs = [&inputs[0], &inputs[if finding.code == Code::LrConflict { 2 } else { 1 }]];
            assert_ne!(inputs[0], inputs[1], "{note} in\n{}", model.to_bnf());
            for input in inputs {
                let words = Vec::from_iter(before.split_whitespace().chain(input.split_whitespace()));
                assert!(starts_a_sentence(&model, &words), "{words:?} from {note} in\n{}", model.to_bnf());
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "the grammars are too easy");
}

#[test]
fn a_proof_never_breaks_a_declared_precedence() {
    // Only `*` against `*` and against `+` is open; `+` against itself is settled.
    let conflicts = explained("%left '+'\n%%\ne : e '+' e | e '*' e | 'n' ;\n");
    assert_eq!(conflicts.iter().map(|conflict| conflict.verdict).collect::<Vec<_>>(), ["ambiguous"; 3]);

    // Without the declaration, `x y < y < y` has two trees. With it, it is no sentence at all.
    let rules = "%%\ns : a e | b 'y' '<' 'y' '<' 'y' ;\na : 'x' ;\nb : 'x' ;\ne : e '<' e | 'y' ;\n";
    let verdict =
        |text: &str| explained(text).into_iter().find(|conflict| conflict.kind == "reduce-reduce").unwrap().verdict;
    assert_eq!(verdict(rules), "ambiguous");
    assert_eq!(verdict(&format!("%nonassoc '<'\n{rules}")), "unambiguous");
}

#[test]
fn a_proof_too_long_for_the_first_search_is_found_by_the_second() {
    let rules = "s : 'x' d d 'x' | b 'w' | 'w' c 'x' ;\nb : s 'x' | 'x' ;\nd : 'w' 'x' | 'x' c ;\nc : b ;\n";
    let conflicts = explained(&format!("%left 'w'\n%right 'x'\n%%\n{rules}"));
    assert_eq!(conflicts.iter().map(|conflict| conflict.verdict).collect::<Vec<_>>(), ["ambiguous"]);
}

#[test]
fn a_proof_shows_both_items_though_its_trees_part_below_one() {
    let [conflict] = &explained("S → b b A\nA → A | ε\n")[..] else { panic!("expected one conflict") };
    assert_eq!((conflict.verdict, conflict.items.map(|item| item.production)), ("ambiguous", [Some(0), Some(1)]));
}

#[test]
fn lookahead_says_how_much() {
    let tokens = |text| explained(text).iter().map(|conflict| (conflict.verdict, conflict.tokens)).collect::<Vec<_>>();
    assert_eq!(tokens("S → A x x x y | B x x x z\nA → q\nB → q\n"), [("lookahead", Some(4))]);
    assert_eq!(tokens("S → A x x x x y | B x x x x z\nA → q\nB → q\n"), [("unambiguous", None)]);
}

#[test]
fn accepting_can_be_one_side_of_a_conflict() {
    let [conflict] = &explained("S → S | a\n")[..] else { panic!("expected one conflict") };
    assert_eq!((conflict.verdict, conflict.items.map(|item| item.production)), ("ambiguous", [Some(0), None]));
}

fn ambiguity(text: &str) -> Ambiguity {
    read(text).ambiguity(&Cancel::default()).unwrap().unwrap()
}

#[test]
fn a_conflict_that_needs_unbounded_lookahead_is_proved_harmless() {
    let harmless = [
        "S → A L x | B L y\nA → q\nB → q\nL → ( L ) | ε\n",
        // The conflict is met again inside the phrase that it has to look past.
        "S → A ( S ) x | B ( S ) y | n\nA → q\nB → q\n",
        // Only the shared context shows that one `w` too many is left over.
        "S → U | s U w C\nU → u | u w C\nC → c | ( C )\n",
    ];
    for text in harmless {
        let verdicts: Vec<_> = explained(text).iter().map(|conflict| conflict.verdict).collect();
        assert_eq!((verdicts, ambiguity(text)), (vec!["unambiguous"], Ambiguity::Unambiguous), "{text}");
    }
}

#[test]
fn the_whole_grammar_is_called_unambiguous_only_with_a_proof() {
    assert_eq!(ambiguity("S → a S | b\n"), Ambiguity::Unambiguous);
    assert_eq!(ambiguity("S → S S | a\n"), Ambiguity::Ambiguous);
    assert_eq!(ambiguity("%left '+'\n%%\ne : e '+' e | 'n' ;\n"), Ambiguity::UnambiguousByPrecedence);
    // Palindromes have one tree each, but showing that takes counting.
    assert_eq!(ambiguity("S → a S a | b S b | ε\n"), Ambiguity::Undecided);
    // The tables have no conflict, and yet `aaa` has two trees.
    assert_eq!(ambiguity("# bnf-lsp: level=characters\ns ::= /a+/ /a*a/\n"), Ambiguity::Undecided);
}

/// The actions of an LR parser for one tree: `None` shifts, and a number reduces by that production.
type Actions = Vec<Option<usize>>;

/// The trees of each sentence of a symbol, up to a length and a height, and at most a few for each.
fn trees(model: &Model, symbol: &str, longest: usize, height: usize) -> Vec<(Vec<String>, Actions)> {
    if !model.is_rule(symbol) {
        return Vec::from_iter((longest > 0).then(|| (vec![symbol.to_owned()], vec![None])));
    }
    let mut all = Vec::new();
    for (index, (_, rhs)) in model.productions.iter().enumerate().filter(|(_, it)| it.0 == symbol && height > 0) {
        let mut fronts = vec![(Vec::new(), Vec::new())];
        for part in rhs {
            let backs = trees(model, part, longest, height - 1);
            let pairs = fronts.iter().flat_map(|front| backs.iter().map(move |back| (front, back)));
            let fitting = pairs.filter(|(front, back)| front.0.len() + back.0.len() <= longest).take(150);
            fronts = fitting
                .map(|(front, back)| ([&front.0[..], &back.0].concat(), [&front.1[..], &back.1].concat()))
                .collect();
        }
        all.extend(fronts.into_iter().map(|(sentence, actions)| (sentence, [actions, vec![Some(index)]].concat())));
    }
    all
}

/// Two lists that need more and more lookahead, of which some come to the same end.
fn random_lists(random: &mut fastrand::Rng) -> Model {
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    let bodies = ["c L ¦", "L c ¦ c", "c L d ¦", "c L d ¦ S", "c S ¦ d", "c c L ¦ c"];
    let ends = ["x", "y", "", "c", "d", "c x"];
    Model::from_words(&format!(
        "S: A L {} ¦ B {} {} ‖ A: q ‖ B: {} ‖ L: {} ‖ M: {}",
        pick(&ends),
        pick(&["L", "M"]),
        pick(&ends),
        pick(&["q", "q c", "q ¦ B c"]),
        pick(&bodies),
        pick(&bodies).replace('L', "M")
    ))
}

#[test]
fn no_two_trees_part_at_a_conflict_that_is_called_harmless() {
    let (mut harmless, mut partings) = (0, 0);
    for mut random in seeds(300) {
        let model = if random.bool() { random_lists(&mut random) } else { Model::random(&mut random) };
        let (text, document) = (model.to_bnf(), read(&model.to_bnf()));
        let conflicts = explained(&text);
        if !conflicts.iter().any(|conflict| ["unambiguous", "lookahead"].contains(&conflict.verdict)) {
            continue;
        }
        harmless += conflicts.iter().filter(|conflict| conflict.verdict == "unambiguous").count();
        if ambiguity(&text) == Ambiguity::Unambiguous {
            assert!(model.tree_counts(7).values().all(|&trees| trees == 1), "{text}");
        }
        // A conflict that can be harmful has to account for each place where two runs part.
        let (plain, harmful) =
            (Model::of(&document), |it: &&Conflict| ["ambiguous", "undecided"].contains(&it.verdict));
        let mut all = trees(&plain, "S", 6, 4);
        all.sort();
        for pair in all.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let Some((&one, &other)) = pair[0].1.iter().zip(&pair[1].1).find(|(one, other)| one != other) else {
                continue;
            };
            let fits = |conflict: &Conflict| {
                let [first, second] = conflict.items.map(|item| item.production);
                let second = second.filter(|_| conflict.kind == "reduce-reduce");
                [(first, second), (second, first)].contains(&(one, other))
            };
            assert!(conflicts.iter().filter(harmful).any(fits), "{pair:?} in\n{text}");
            partings += 1;
        }
    }
    assert!(harmless > 20 && partings > 20, "the grammars are too easy: {harmless}, {partings}");
}

#[test]
fn a_verdict_does_not_depend_on_the_conflicts_that_were_searched_before_it() {
    let mut compared = 0;
    for mut random in seeds(40) {
        let Some(model) = Model::random(&mut random).reduced() else { continue };
        // Each operator has a conflict, so the others go to other lanes, whose caches are fuller.
        let with_operators = |count: usize| {
            let operators: String =
                (0..count).map(|at| format!("<X> ::= \"x{at}\" <X> \"y{at}\" | \"x{at}\" <X>\n")).collect();
            let rules = model.to_bnf().replace("start=S", "start=Z");
            let text = format!("<Z> ::= \"1\" <X> | \"2\" <S>\n<X> ::= \"n\"\n{operators}{rules}");
            let mut all = Vec::from_iter(explained(&text).iter().map(|conflict| conflict.verdict));
            assert!(all.drain(..count).all(|verdict| verdict == "ambiguous"), "{text}");
            all
        };
        let alone = with_operators(0);
        assert_eq!((&with_operators(1), &with_operators(12)), (&alone, &alone), "{}", model.to_bnf());
        compared += alone.len();
    }
    assert!(compared > 40, "the grammars are too easy");
}

#[test]
fn verdicts_do_not_depend_on_the_edits_that_led_to_a_grammar() {
    for mut random in seeds(15) {
        let mut model = Model::random(&mut random);
        let mut document = read(&model.to_bnf());
        for production in Model::random(&mut random).productions.into_iter().take(3) {
            findings(&document);
            model.productions.insert(random.usize(1..=model.productions.len()), production);
            document = document.updated(&model.to_bnf(), &Options::default());
            assert_eq!(findings(&document), findings(&read(&model.to_bnf())), "{}", model.to_bnf());
        }
    }
}

#[test]
fn tokens_past_those_that_have_a_bit_of_their_own_are_told_apart() {
    // `t130` and `t194` share a bit, and only the whole sets show that they differ.
    let padding = (0..200).map(|at| format!("t{at}")).collect::<Vec<_>>().join(" ");
    let verdicts = |last: &str| {
        let model = Model::from_words(&format!("S: {padding} ¦ A t150 t130 ¦ B t150 {last} ‖ A: q ‖ B: q"));
        let conflicts = explained(&model.to_bnf());
        Vec::from_iter(conflicts.iter().map(|conflict| (conflict.verdict, conflict.tokens)))
    };
    assert_eq!((verdicts("t194"), verdicts("t130")), (vec![("lookahead", Some(2))], vec![("ambiguous", None)]));
}
