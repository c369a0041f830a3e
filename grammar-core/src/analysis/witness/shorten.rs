//! Cuts two trees of one sentence down to where they differ.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::unify::Candidate;
use crate::analysis::{Derivation, Event, Step};
use crate::grammar::{Cfg, Symbol};

/// The subtree that starts at one step.
#[derive(Clone)]
struct Subtree {
    /// The step after its last.
    end: usize,
    /// Its root, and the leaves below it.
    phrase: (Symbol, Range<usize>),
}

pub(super) fn shortened(cfg: &Cfg, candidate: Candidate) -> Candidate {
    innermost(cfg, folded(cfg, candidate))
}

/// A phrase that both trees have after the conflict's token becomes one leaf.
fn folded(cfg: &Cfg, Candidate { trees, dot }: Candidate) -> Candidate {
    let [one, other] = trees.each_ref().map(|tree| subtrees(cfg, tree));
    let in_other: FxHashSet<_> = other.iter().map(|subtree| &subtree.phrase).collect();
    let mut chosen = FxHashSet::default();
    let first = fold(&trees[0], &one, |phrase @ (_, leaves)| {
        leaves.start > dot && !leaves.is_empty() && in_other.contains(phrase) && chosen.insert(phrase.clone())
    });
    Candidate { trees: [first, fold(&trees[1], &other, |phrase| chosen.contains(phrase))], dot }
}

fn fold(
    tree: &Derivation,
    subtrees: &[Subtree],
    mut is_chosen: impl FnMut(&(Symbol, Range<usize>)) -> bool,
) -> Derivation {
    let (mut steps, mut at) = (Vec::new(), 0);
    while let Some(Subtree { end, phrase }) = subtrees.get(at) {
        let (step, next) = if is_chosen(phrase) { (Step::Leaf(phrase.0), *end) } else { (tree.0[at], at + 1) };
        steps.push(step);
        at = next;
    }
    Derivation(steps)
}

/// The lowest node outside of which the trees are the same.
fn innermost(cfg: &Cfg, Candidate { trees, dot }: Candidate) -> Candidate {
    let [one, other] = &trees;
    let [in_one, in_other] = [one, other].map(|tree| subtrees(cfg, tree));
    let shared = one.0.iter().zip(&other.0).take_while(|(a, b)| a == b).count();
    let holds_all = |&at: &usize| {
        let is_node = |tree: &Derivation| matches!(tree.0.get(at), Some(Step::Expand(_)));
        is_node(one) && is_node(other) && one.0[in_one[at].end..] == other.0[in_other[at].end..]
    };
    let Some(at) = (0..=shared).rev().find(holds_all) else { return Candidate { trees, dot } };
    Candidate {
        trees: [&one.0[at..in_one[at].end], &other.0[at..in_other[at].end]].map(|steps| Derivation(steps.to_vec())),
        dot: dot.saturating_sub(in_one[at].phrase.1.start),
    }
}

/// One for each step.
fn subtrees(cfg: &Cfg, tree: &Derivation) -> Vec<Subtree> {
    let (mut all, mut open, mut leaves) = (Vec::<Subtree>::new(), Vec::new(), 0);
    for event in tree.events(cfg) {
        match event {
            Event::Enter(production) => {
                open.push(all.len());
                all.push(Subtree { end: 0, phrase: (Symbol::Nonterminal(cfg[production].lhs), leaves..leaves) });
            }
            Event::Leaf(symbol) => {
                all.push(Subtree { end: all.len() + 1, phrase: (symbol, leaves..leaves + 1) });
                leaves += 1;
            }
            Event::Exit(_) => {
                let Some(at) = open.pop() else { continue };
                (all[at].end, all[at].phrase.1.end) = (all.len(), leaves);
            }
        }
    }
    all
}
