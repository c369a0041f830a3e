//! A grammar without its useless productions, on which classes and conflicts are judged.

use std::sync::{Arc, OnceLock};

use super::shortest::Ways;
use super::{Set, Sets, Shortest, Usefulness};
use crate::grammar::{Cfg, ItemId, Symbol};
use crate::graph::Buckets;

pub(crate) struct Reduced {
    pub cfg: Arc<Cfg>,
    pub usefulness: Arc<Usefulness>,
    pub sets: Sets,
    shortest: OnceLock<Shortest>,
    contexts: OnceLock<Ways>,
    occurrences: OnceLock<Buckets<ItemId>>,
}

impl Reduced {
    pub fn new(cfg: &Arc<Cfg>) -> Reduced {
        Reduced::with(cfg, Arc::new(Usefulness::new(cfg)))
    }

    pub fn with(cfg: &Arc<Cfg>, usefulness: Arc<Usefulness>) -> Reduced {
        let is_useful = |production| usefulness.is_useful(cfg, production);
        let cfg = if cfg.productions().all(is_useful) { Arc::clone(cfg) } else { Arc::new(cfg.restricted(is_useful)) };
        let sets = Sets::new(&cfg, &usefulness);
        Reduced {
            cfg,
            usefulness,
            sets,
            shortest: OnceLock::new(),
            contexts: OnceLock::new(),
            occurrences: OnceLock::new(),
        }
    }

    pub fn first(&self, symbol: Symbol) -> &Set {
        self.sets.first(&self.cfg, symbol)
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.usefulness.is_nullable(symbol)
    }

    pub fn shortest(&self) -> &Shortest {
        self.shortest.get_or_init(|| Shortest::new(&self.cfg))
    }

    pub fn contexts(&self) -> &Ways {
        self.contexts.get_or_init(|| Ways::contexts(&self.cfg, self.shortest()))
    }

    pub fn occurrences(&self) -> &Buckets<ItemId> {
        self.occurrences.get_or_init(|| self.cfg.occurrences())
    }

    /// For each nonterminal, whether a production that is only approximate can lead to it.
    pub fn below_approximation(&self) -> Vec<bool> {
        let cfg = &*self.cfg;
        let used = cfg
            .productions()
            .filter(|&production| cfg[production].approximate)
            .flat_map(|production| cfg.rhs(production));
        cfg.graph(|production| cfg.rhs(production))
            .reachable(used.filter_map(|symbol| Some(symbol.nonterminal()?.index())))
    }

    /// No recursion adds a token.
    pub fn is_finite(&self) -> bool {
        let cfg = &*self.cfg;
        let components = cfg.graph(|production| cfg.rhs(production)).components();
        cfg.productions().all(|production| {
            let returns = |symbol: &Symbol| {
                symbol.nonterminal().is_some_and(|n| components.together(n.index(), cfg[production].lhs.index()))
            };
            let mut solid = cfg.rhs(production).iter().filter(|&&symbol| !self.first(symbol).is_empty());
            solid.clone().count() < 2 || !solid.any(returns)
        })
    }

    /// Right-linear or left-linear.
    pub fn is_regular(&self) -> bool {
        let all = |part: fn(&[Symbol]) -> &[Symbol]| {
            let mut bodies =
                self.cfg.own_productions().map(|production| self.cfg.rhs(production)).filter(|rhs| !rhs.is_empty());
            bodies.all(|rhs| part(rhs).iter().all(|symbol| symbol.terminal().is_some()))
        };
        all(|rhs| &rhs[..rhs.len() - 1]) || all(|rhs| &rhs[1..])
    }
}
