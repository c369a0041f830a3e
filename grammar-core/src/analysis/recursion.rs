//! Left recursion (`A ⇒⁺ A…`) and cycles (`A ⇒⁺ A`).

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Usefulness;
use crate::grammar::{Cfg, ItemId, Kind, Nonterminal, ProductionId, Symbol};
use crate::graph::Components;

/// Rules that lead back to one another.
pub(crate) struct Knot {
    /// In source order, without helpers.
    pub rules: Vec<Nonterminal>,
    /// A shortest way from the first rule back to itself; each dot stands before the next nonterminal.
    pub path: Vec<ItemId>,
}

pub(crate) struct Recursion {
    pub knots: Vec<Knot>,
    pub is_recursive: Vec<bool>,
    components: Components,
}

impl Recursion {
    pub fn left(cfg: &Cfg, usefulness: &Usefulness) -> Recursion {
        Recursion::along(cfg, |production| 0..usefulness.leading(cfg.rhs(production)).len())
    }

    /// The left recursion that remains once each `A → A x` is read as a loop.
    pub fn indirect_left(cfg: &Cfg, usefulness: &Usefulness) -> Recursion {
        Recursion::along(cfg, |production| {
            let rhs = cfg.rhs(production);
            usize::from(rhs.first() == Some(&Symbol::Nonterminal(cfg[production].lhs)))..usefulness.leading(rhs).len()
        })
    }

    pub fn cycles(cfg: &Cfg, usefulness: &Usefulness) -> Recursion {
        Recursion::along(cfg, |production| {
            let rhs = cfg.rhs(production);
            let mut solid = (0..rhs.len()).filter(|&at| !usefulness.is_nullable(rhs[at]));
            match (solid.next(), solid.next()) {
                (None, _) => 0..rhs.len(),
                (Some(only), None) => only..only + 1,
                _ => 0..0,
            }
        })
    }

    /// `positions` are the symbols of a production that the recursion may go through.
    fn along(cfg: &Cfg, positions: impl Fn(ProductionId) -> std::ops::Range<usize>) -> Recursion {
        let graph = cfg.graph(|production| &cfg.rhs(production)[positions(production)]);
        let components = graph.components();
        let is_recursive: Vec<bool> = (0..graph.len()).map(|node| components.is_cyclic(&graph, node)).collect();
        let mut knots = Vec::new();
        for members in components.iter().filter(|members| is_recursive[members[0] as usize]) {
            let mut rules: Vec<_> =
                members.iter().map(|&id| Nonterminal(id)).filter(|&n| cfg.kind(n) == Kind::Rule).collect();
            rules.sort_unstable();
            let Some(&first) = rules.first() else { continue };
            let mut reached_by: FxHashMap<Nonterminal, ItemId> = FxHashMap::default();
            let mut queue = VecDeque::from([first]);
            while let Some(from) = queue.pop_front().filter(|_| !reached_by.contains_key(&first)) {
                for &production in cfg.productions_of(from) {
                    let range = positions(production);
                    for (item, symbol) in cfg.steps(production).take(range.end).skip(range.start) {
                        let next = symbol.nonterminal().filter(|next| components.together(first.index(), next.index()));
                        if let Some(next) = next.filter(|next| !reached_by.contains_key(next)) {
                            reached_by.insert(next, item);
                            queue.push_back(next);
                        }
                    }
                }
            }
            let earlier = |item: &ItemId| {
                Some(cfg.lhs_at(*item)).filter(|&lhs| lhs != first).and_then(|lhs| reached_by.get(&lhs).copied())
            };
            let mut path: Vec<ItemId> = std::iter::successors(reached_by.get(&first).copied(), earlier).collect();
            path.reverse();
            knots.push(Knot { rules, path });
        }
        knots.sort_by_key(|knot| knot.rules[0]);
        Recursion { knots, is_recursive, components }
    }

    /// Whether a symbol at the start of one of `lhs`'s productions leads back to `lhs`.
    pub fn returns_to(&self, lhs: Nonterminal, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|next| self.components.together(lhs.index(), next.index()))
    }
}
