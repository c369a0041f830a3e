//! Bottom-up analysis: the LR(0) automaton, lookaheads on it, and conflicts as Bison counts them.

mod automaton;
mod canonical;
mod conflicts;
mod lalr;
mod merges;
mod paths;
mod row;

use std::sync::{Arc, OnceLock};

pub(crate) use automaton::{Automaton, StateId};
pub(crate) use canonical::Canonical;
pub(crate) use conflicts::{Conflict, Conflicts};
pub(crate) use paths::Paths;
pub(crate) use row::Row;

use super::{Reduced, Set};
use crate::grammar::{ItemId, Terminal};
use crate::limits::{self, Budget, Cancel, Stop};

/// How the lookaheads of reductions in the LR(0) automaton are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Lr0,
    Slr1,
    Lalr1,
}

pub(crate) struct Tables {
    pub grammar: Arc<Reduced>,
    pub automaton: Automaton,
    lookaheads: lalr::Lookaheads,
    /// Those of the states that only reduce, which conflicts do not need.
    all_lookaheads: OnceLock<Option<lalr::Lookaheads>>,
    /// Every terminal that the grammar uses, and `$`.
    pub terminals: Set,
    conflicts: [OnceLock<Conflicts>; 3],
    paths: OnceLock<Paths>,
    /// In the states that precedence does not cut off, and in all.
    canonical_counts: OnceLock<Option<[[usize; 2]; 2]>>,
}

impl Tables {
    pub fn new(grammar: Arc<Reduced>, cancel: &Cancel) -> Result<Tables, Stop> {
        if !grammar.sets.exact {
            return Err(Stop::Exhausted);
        }
        let cfg = &*grammar.cfg;
        let mut budget = Budget::new(limits::AUTOMATON, cancel);
        let automaton = Automaton::new(cfg, &mut budget)?;
        let lookaheads = lalr::Lookaheads::new(&grammar, &automaton, false, &mut budget)?;
        let mut used = vec![false; cfg.terminal_count()];
        cfg.productions().flat_map(|p| cfg.rhs(p)).filter_map(|symbol| symbol.terminal()).for_each(|t| used[t] = true);
        let terminals = (0..used.len()).filter(|&id| used[id]).map(Terminal::new).collect();
        let (all_lookaheads, conflicts, paths, canonical_counts) = Default::default();
        Ok(Tables { grammar, automaton, lookaheads, all_lookaheads, terminals, conflicts, paths, canonical_counts })
    }

    /// The tokens that may follow once the item's production is reduced.
    pub fn lookahead(&self, method: Method, state: StateId, item: ItemId) -> &Set {
        let cfg = &self.grammar.cfg;
        match method {
            Method::Lr0 => &self.terminals,
            Method::Slr1 => &self.grammar.sets.follow[cfg.lhs_at(item)],
            Method::Lalr1 if self.automaton.only_reduces(cfg, state) => {
                let all = self.all_lookaheads.get_or_init(|| {
                    lalr::Lookaheads::new(
                        &self.grammar,
                        &self.automaton,
                        true,
                        &mut Budget::new(usize::MAX, &Cancel::default()),
                    )
                    .ok()
                });
                // Past the limit on sets, Follow holds all lookaheads and is just as free of conflicts here.
                all.as_ref().map_or_else(
                    || self.lookahead(Method::Slr1, state, item),
                    |all| all.of(cfg, &self.automaton, state, item),
                )
            }
            Method::Lalr1 => self.lookaheads.of(cfg, &self.automaton, state, item),
        }
    }

    /// A state's actions before precedence is applied.
    pub fn row(&self, method: Method, state: StateId) -> Row {
        Row::new(&self.grammar.cfg, &self.automaton, state, |item| self.lookahead(method, state, item).clone())
    }

    pub fn conflicts(&self, method: Method) -> &Conflicts {
        self.conflicts[method as usize].get_or_init(|| Conflicts::new(self, method))
    }

    pub fn paths(&self) -> &Paths {
        self.paths.get_or_init(|| Paths::new(self))
    }
}
