//! First and Follow.

use super::{Set, Union, Usefulness};
use crate::grammar::{Cfg, ItemId, ProductionId, Symbol};
use crate::graph::Graph;

pub(crate) struct Sets {
    /// By [`Cfg::slot`].
    first: Vec<Set>,
    pub follow: Vec<Set>,
    /// First of all that comes after each item's dot.
    pub first_after: Vec<Set>,
    /// How many of the symbols after each item's dot cannot be empty.
    pub solid_after: Vec<u32>,
    /// False where the sets outgrew their limit, and mean nothing.
    pub exact: bool,
}

impl Sets {
    pub fn new(cfg: &Cfg, usefulness: &Usefulness) -> Sets {
        let mut union = Union::new(cfg.terminal_count());
        let mut first = vec![Set::default(); cfg.nonterminal_count()];
        first.extend((0..cfg.terminal_count()).map(Set::single));
        let corners = cfg.productions().flat_map(|production| {
            usefulness
                .leading(cfg.rhs(production))
                .iter()
                .map(move |&symbol| (cfg[production].lhs.0, cfg.slot(symbol) as u32))
        });
        union.propagate(&Graph::from_edges(cfg.symbol_count(), &corners.collect::<Vec<_>>()), &mut first);

        let mut first_after = vec![Set::default(); cfg.item_count()];
        let mut solid_after = vec![0; cfg.item_count()];
        for (item, symbol) in cfg.productions().flat_map(|production| cfg.steps(production).rev()) {
            let (own, nullable) = (&first[cfg.slot(symbol)], usefulness.is_nullable(symbol));
            first_after[item] =
                if nullable { union.of([own, &first_after[item.next()]].into_iter()) } else { own.clone() };
            solid_after[item] = solid_after[item.next()] + u32::from(!nullable);
        }

        let occurrences = cfg.occurrences();
        let mut inherits = Vec::new();
        let mut follow = Vec::with_capacity(cfg.nonterminal_count());
        for nonterminal in cfg.nonterminals() {
            let places =
                occurrences.get(nonterminal.index()).iter().filter(|&&item| usefulness.reachable[cfg.lhs_at(item)]);
            follow.push(union.of(places.clone().map(|item| &first_after[item.next()])));
            inherits.extend(
                places.filter(|item| solid_after[item.next()] == 0).map(|&item| (nonterminal.0, cfg.lhs_at(item).0)),
            );
        }
        union.propagate(&Graph::from_edges(cfg.nonterminal_count(), &inherits), &mut follow);
        Sets { first, follow, first_after, solid_after, exact: union.is_exact() }
    }

    pub fn first(&self, cfg: &Cfg, symbol: Symbol) -> &Set {
        &self.first[cfg.slot(symbol)]
    }

    /// What can follow each terminal, for token rules.
    pub fn follow_of_terminals(&self, cfg: &Cfg, usefulness: &Usefulness) -> Vec<Set> {
        let mut follow = vec![Set::default(); cfg.terminal_count()];
        for production in cfg.own_productions().filter(|&production| usefulness.reachable[cfg[production].lhs]) {
            for (item, terminal) in cfg.steps(production).filter_map(|(item, symbol)| Some((item, symbol.terminal()?)))
            {
                follow[terminal] = follow[terminal].union(&self.next(cfg, item.next()));
            }
        }
        follow
    }

    pub fn is_nullable_after(&self, item: ItemId) -> bool {
        self.solid_after[item] == 0
    }

    /// The tokens on which a top-down parser takes this production.
    pub fn lookahead(&self, cfg: &Cfg, production: ProductionId) -> Set {
        self.next(cfg, cfg.first_item(production))
    }

    /// The tokens that can come at an item's dot.
    pub fn next(&self, cfg: &Cfg, item: ItemId) -> Set {
        let first = &self.first_after[item];
        if self.is_nullable_after(item) { first.union(&self.follow[cfg.lhs_at(item)]) } else { first.clone() }
    }
}
