//! What follows from a grammar. Everything here speaks of ids, never of names or positions, so an edit that leaves
//! the grammar equal keeps every result.

mod classes;
mod corners;
mod derivation;
pub(crate) mod diff;
mod earley;
mod ll;
mod lr;
mod recursion;
mod reduced;
mod sentences;
mod set;
mod sets;
mod shortest;
mod useless;
mod why;
mod witness;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

pub(crate) use derivation::{Derivation, Event, Step};
pub(crate) use earley::{Input, Outcome, Wanted, parse};
pub(crate) use ll::{Clash, follow_source};
pub(crate) use lr::{Canonical, Conflict, Conflicts, Method, Row, StateId, Tables};
pub(crate) use recursion::{Knot, Recursion};
pub(crate) use reduced::Reduced;
pub(crate) use sentences::{covering_sentences, random_sentence, shortest_sentences};
pub(crate) use set::{Digest, Set, SharedSets, Union};
pub(crate) use sets::Sets;
pub(crate) use shortest::Shortest;
pub(crate) use useless::Usefulness;
pub(crate) use why::{FollowPaths, Following, Paths, Reasons};
pub(crate) use witness::{Proof, Verdict, Verdicts};

use crate::grammar::{Cfg, Plain, Shapes};
use crate::limits::{Cancel, Cancelled, unless_exhausted};

/// Each result is worked out when it is first asked for. Nobody ever waits for a slow one that another thread runs.
pub(crate) struct Analysis {
    /// The grammar as written, with a helper for each operator.
    pub cfg: Arc<Cfg>,
    /// How many results were worked out.
    pub computed: AtomicUsize,
    usefulness: OnceLock<Arc<Usefulness>>,
    shapes: OnceLock<Shapes>,
    left_recursion: OnceLock<Recursion>,
    cycles: OnceLock<Recursion>,
    sets: OnceLock<Option<Sets>>,
    shortest: OnceLock<Shortest>,
    reduced: OnceLock<Arc<Reduced>>,
    clashes: OnceLock<Vec<Clash>>,
    own_clashes: OnceLock<Vec<Clash>>,
    plain: OnceLock<Plain>,
    reduced_plain: OnceLock<Arc<Reduced>>,
    tables: OnceLock<Option<Tables>>,
    quick_verdicts: OnceLock<Verdicts>,
    conflict_verdicts: OnceLock<Verdicts>,
    clash_verdicts: OnceLock<Verdicts>,
}

impl Analysis {
    pub fn new(cfg: Arc<Cfg>) -> Analysis {
        let (computed, usefulness, shapes, left_recursion, cycles, sets, shortest, reduced) = Default::default();
        let (clashes, own_clashes, plain, reduced_plain, tables, conflict_verdicts, clash_verdicts) =
            Default::default();
        Analysis {
            cfg,
            computed,
            usefulness,
            shapes,
            left_recursion,
            cycles,
            sets,
            shortest,
            reduced,
            clashes,
            own_clashes,
            plain,
            reduced_plain,
            tables,
            quick_verdicts: OnceLock::new(),
            conflict_verdicts,
            clash_verdicts,
        }
    }

    fn quick<'a, T>(&self, cell: &'a OnceLock<T>, compute: impl FnOnce() -> T) -> &'a T {
        cell.get_or_init(|| {
            self.computed.fetch_add(1, Ordering::Relaxed);
            compute()
        })
    }

    fn slow<'a, T>(
        &self,
        cell: &'a OnceLock<T>,
        compute: impl FnOnce() -> Result<T, Cancelled>,
    ) -> Result<&'a T, Cancelled> {
        match cell.get() {
            Some(known) => Ok(known),
            None => compute().map(|value| self.quick(cell, || value)),
        }
    }

    pub fn usefulness(&self) -> &Arc<Usefulness> {
        self.quick(&self.usefulness, || Arc::new(Usefulness::new(&self.cfg)))
    }

    pub fn shapes(&self) -> &Shapes {
        self.quick(&self.shapes, || Shapes::new(&self.cfg))
    }

    pub fn left_recursion(&self) -> &Recursion {
        self.quick(&self.left_recursion, || Recursion::left(&self.cfg, self.usefulness()))
    }

    pub fn cycles(&self) -> &Recursion {
        self.quick(&self.cycles, || Recursion::cycles(&self.cfg, self.usefulness()))
    }

    /// First and Follow of the whole grammar, useless rules included.
    pub fn sets(&self) -> &Sets {
        let reduced = self.reduced();
        let differ = !Arc::ptr_eq(&reduced.cfg, &self.cfg);
        self.quick(&self.sets, || differ.then(|| Sets::new(&self.cfg, self.usefulness())))
            .as_ref()
            .unwrap_or(&reduced.sets)
    }

    /// Shortest sentences in the whole grammar, unreachable rules included.
    pub fn shortest(&self) -> &Shortest {
        self.quick(&self.shortest, || Shortest::new(&self.cfg))
    }

    /// What top-down analysis runs on.
    pub fn reduced(&self) -> &Arc<Reduced> {
        self.quick(&self.reduced, || Arc::new(Reduced::with(&self.cfg, Arc::clone(self.usefulness()))))
    }

    pub fn clashes(&self) -> &[Clash] {
        self.quick(&self.clashes, || {
            if self.reduced().sets.exact { ll::clashes(self.reduced(), |_| true) } else { Vec::new() }
        })
        .as_slice()
    }

    pub fn plain(&self) -> &Plain {
        self.quick(&self.plain, || Plain::new(&self.cfg, self.shapes()))
    }

    /// What bottom-up analysis and parsing run on.
    pub fn reduced_plain(&self) -> &Arc<Reduced> {
        let plain = &self.plain().cfg;
        if Arc::ptr_eq(plain, &self.cfg) {
            self.reduced()
        } else {
            self.quick(&self.reduced_plain, || Arc::new(Reduced::new(plain)))
        }
    }

    /// `None` where the automaton is past its limit.
    pub fn tables(&self, cancel: &Cancel) -> Result<Option<&Tables>, Cancelled> {
        self.slow(&self.tables, || unless_exhausted(Tables::new(Arc::clone(self.reduced_plain()), cancel)))
            .map(Option::as_ref)
    }

    /// One for each LALR(1) conflict of [`Analysis::tables`].
    pub fn conflict_verdicts(&self, tables: &Tables, cancel: &Cancel) -> Result<&Verdicts, Cancelled> {
        let explain = || witness::explain_conflicts(tables, self.quick_verdicts(tables, cancel)?, cancel);
        self.slow(&self.conflict_verdicts, explain)
    }

    /// The same, where more may be undecided.
    pub fn quick_verdicts(&self, tables: &Tables, cancel: &Cancel) -> Result<&Verdicts, Cancelled> {
        self.slow(&self.quick_verdicts, || witness::quick_verdicts(tables, cancel))
    }

    /// The clashes that have no other cause to be reported as: left recursion, or an alternative written twice.
    pub fn own_clashes(&self) -> &[Clash] {
        self.quick(&self.own_clashes, || ll::own_clashes(self)).as_slice()
    }

    /// One for each of [`Analysis::own_clashes`].
    pub fn clash_verdicts(&self, cancel: &Cancel) -> Result<&Verdicts, Cancelled> {
        self.slow(&self.clash_verdicts, || witness::explain_clashes(self.reduced(), self.own_clashes(), cancel))
    }

    /// Whether explaining the LR conflicts would take no search.
    pub fn has_conflict_verdicts(&self) -> bool {
        let has_none = |tables: &Option<Tables>| {
            tables.as_ref().is_none_or(|tables| tables.conflicts(Method::Lalr1).pairs.is_empty())
        };
        self.conflict_verdicts.get().is_some() || self.tables.get().is_some_and(has_none)
    }

    pub fn has_clash_verdicts(&self) -> bool {
        self.clash_verdicts.get().is_some() || self.own_clashes.get().is_some_and(Vec::is_empty)
    }

    pub fn has_tables(&self) -> bool {
        self.tables.get().is_some()
    }
}
