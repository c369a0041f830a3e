//! Left corners: the symbols that a nonterminal's derivations can start with, and the ways back up from each.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::analysis::{Reduced, Set, Union};
use crate::grammar::{ItemId, Nonterminal, Symbol};
use crate::graph::Graph;

/// What remains of a goal once this corner of it has been read.
pub(super) struct Corner {
    /// The fewest symbols that are still needed.
    pub distance: u32,
    /// The tokens that can come next within the goal.
    pub first: Set,
    /// The items, among the goal's corners, that can start with this symbol. The dot stands before it.
    pub parents: Vec<ItemId>,
}

/// The goal itself comes first.
pub(super) struct Corners(pub IndexMap<Symbol, Corner, FxBuildHasher>);

impl Corners {
    /// With `strict`, a corner must be the very first symbol, and not just come after symbols that can be empty.
    pub fn new(grammar: &Reduced, goal: Nonterminal, strict: bool) -> Corners {
        let (cfg, sets) = (&*grammar.cfg, &grammar.sets);
        let mut corners: IndexMap<Symbol, Corner, FxBuildHasher> = IndexMap::default();
        let mut queue = BinaryHeap::from([Reverse((0, Symbol::Nonterminal(goal), None))]);
        while let Some(Reverse((distance, symbol, parent))) = queue.pop() {
            let is_new = !corners.contains_key(&symbol);
            let corner =
                corners.entry(symbol).or_insert(Corner { distance, first: Set::default(), parents: Vec::new() });
            corner.parents.extend(parent);
            let Some(nonterminal) = symbol.nonterminal().filter(|_| is_new) else { continue };
            for &production in cfg.productions_of(nonterminal) {
                let leading = if strict { 1 } else { grammar.usefulness.leading(cfg.rhs(production)).len() };
                let steps = cfg.steps(production).take(leading);
                queue.extend(
                    steps.map(|(item, inner)| Reverse((distance + sets.solid_after[item.next()], inner, Some(item)))),
                );
            }
        }
        let mut union = Union::new(cfg.terminal_count());
        let mut first = Vec::new();
        let mut edges = Vec::new();
        for (node, corner) in (0..).zip(corners.values()) {
            first.push(union.of(corner.parents.iter().map(|parent| &sets.first_after[parent.next()])));
            let completed = corner.parents.iter().filter(|parent| sets.is_nullable_after(parent.next()));
            let above = completed.filter_map(|&parent| corners.get_index_of(&Symbol::Nonterminal(cfg.lhs_at(parent))));
            edges.extend(above.map(|above| (node, above as u32)));
        }
        union.propagate(&Graph::from_edges(first.len(), &edges), &mut first);
        corners.values_mut().zip(first).for_each(|(corner, first)| corner.first = first);
        Corners(corners)
    }
}

/// The symbols that two different or equal symbols can both start with.
#[derive(Default)]
pub(super) struct Meeting {
    /// Those that are no corner of another common corner only. Nearly every proof meets at these.
    pub highest: Vec<Symbol>,
    pub lower: Vec<Symbol>,
}

impl Meeting {
    pub fn new(one: &Corners, other: &Corners) -> Meeting {
        let mut meeting = Meeting::default();
        for (at, (symbol, corner)) in one.0.iter().enumerate() {
            let Some((other_at, _, other_corner)) = other.0.get_full(symbol) else { continue };
            let has_own = |a: &Corner, b: &Corner| a.parents.iter().take(64).any(|parent| !b.parents.contains(parent));
            let is_highest = at == 0 || other_at == 0 || has_own(corner, other_corner) && has_own(other_corner, corner);
            if is_highest { &mut meeting.highest } else { &mut meeting.lower }.push(*symbol);
        }
        meeting
    }
}
