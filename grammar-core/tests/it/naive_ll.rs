//! LL(k) by its definition: in no context do two alternatives of a rule start with the same k tokens.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Model, Sentence};

/// The first k tokens of some sentences.
type Starts = BTreeSet<Sentence>;

pub fn is_ll(reduced: &Model, k: usize) -> bool {
    let mut first: BTreeMap<String, Starts> = reduced.rules().into_iter().map(|rule| (rule, Starts::new())).collect();
    loop {
        let known = first.clone();
        for (lhs, rhs) in &reduced.productions {
            first.get_mut(lhs).unwrap().extend(starts(&known, rhs, &Starts::from([Vec::new()]), k));
        }
        if first == known {
            break;
        }
    }
    // A context is a rule with all that can follow it after one leftmost derivation.
    let (mut todo, mut seen) = (vec![(&reduced.start, Starts::from([Vec::new()]))], BTreeSet::new());
    while let Some((rule, following)) = todo.pop() {
        if !seen.insert((rule, following.clone())) {
            continue;
        }
        let mut taken = Starts::new();
        for rhs in reduced.alternatives(rule) {
            if !starts(&first, rhs, &following, k).into_iter().all(|start| taken.insert(start)) {
                return false;
            }
            for (at, symbol) in rhs.iter().enumerate().filter(|(_, symbol)| reduced.is_rule(symbol)) {
                todo.push((symbol, starts(&first, &rhs[at + 1..], &following, k)));
            }
        }
    }
    true
}

fn starts(first: &BTreeMap<String, Starts>, symbols: &[String], following: &Starts, k: usize) -> Starts {
    symbols.iter().rev().fold(following.clone(), |backs, symbol| {
        let fronts = first.get(symbol).cloned().unwrap_or_else(|| Starts::from([vec![symbol.clone()]]));
        let pairs = fronts.iter().flat_map(|front| backs.iter().map(move |back| front.iter().chain(back)));
        pairs.map(|tokens| tokens.take(k).cloned().collect()).collect()
    })
}
