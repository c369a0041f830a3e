//! Conflicts: counted per state and lookahead as Bison does, and listed per pair of items.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Method, Row, StateId, Tables};
use crate::analysis::{Set, Union};
use crate::grammar::{Cfg, ItemId, ProductionId, Symbol, Terminal};
use crate::limits;

/// Two items that compete, wherever they do.
pub(crate) struct Conflict {
    /// A complete item, then the item that shifts or the later complete one.
    pub items: [ItemId; 2],
    pub lookaheads: Set,
    /// Each state, with the lookaheads there.
    pub places: Vec<(StateId, Set)>,
}

impl Conflict {
    /// It is on a named token for the end of the input. The searches know that only as a token like any other.
    pub fn is_at_named_end(&self, cfg: &Cfg) -> bool {
        cfg.conventions().end_token.is_some_and(|token| self.lookaheads.contains(token))
    }

    pub fn is_shift_reduce(&self, cfg: &Cfg) -> bool {
        cfg.next_symbol(self.items[1]).is_some()
    }
}

#[derive(Default)]
pub(crate) struct Conflicts {
    /// After precedence.
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// Those two in the states that precedence does not cut off, which is what Bison counts unless told otherwise.
    pub reachable: [usize; 2],
    /// For each state, whether it is one of those.
    pub reached: Vec<bool>,
    /// For each terminal, whether its precedence settles a conflict.
    pub settling: Vec<bool>,
    /// Before precedence.
    pub any_shift_reduce: bool,
    pub any_reduce_reduce: bool,
    pub pairs: Vec<Conflict>,
    /// There are more pairs than are listed.
    pub truncated: bool,
    /// Precedence settled some conflict.
    pub uses_precedence: bool,
    /// Productions that lose every conflict as yacc settles them, or that lie behind a shift that lost.
    pub never_reduced: Vec<ProductionId>,
}

impl Conflicts {
    pub(super) fn new(tables: &Tables, method: Method) -> Conflicts {
        let (cfg, automaton) = (&*tables.grammar.cfg, &tables.automaton);
        let mut found = Conflicts { settling: vec![false; cfg.terminal_count()], ..Conflicts::default() };
        let mut counts = Vec::new();
        let mut pairs = Pairs { tables, places: IndexMap::default(), steps: limits::AUTOMATON };
        let mut union = Union::new(cfg.terminal_count());
        let (mut reductions, mut lost_shifts) = (Vec::new(), FxHashMap::default());
        for state in automaton.states() {
            let kernel = automaton.kernel(state);
            let has_empty = !automaton.closure(state).empty_productions.is_empty();
            match kernel {
                [only] if automaton.only_reduces(cfg, state) => {
                    reductions.push((state, cfg.production_at(*only)));
                    continue;
                }
                _ if !has_empty && kernel.iter().all(|&item| cfg.next_symbol(item).is_some()) => continue,
                _ => {}
            }
            let mut row = tables.row(method, state).with_one_end(cfg);
            let before = count(&row, &mut union);
            found.any_shift_reduce |= before.0 > 0;
            found.any_reduce_reduce |= before.1 > 0;
            let mut after = before;
            if before != (0, 0) {
                let shifts = row.shifts.clone();
                row = row.settled_noting(cfg, |terminal| found.settling[terminal] = true);
                lost_shifts.insert(state, shifts.difference(&row.shifts));
                after = count(&row, &mut union);
                found.uses_precedence |= after != before;
            }
            found.shift_reduce += after.0;
            found.reduce_reduce += after.1;
            if after != (0, 0) {
                counts.push((state, after));
                found.truncated = found.truncated || pairs.add(state, &row).is_none();
            }
            let mut taken = row.shifts.clone();
            for (production, lookaheads) in &row.reductions {
                let is_unopposed = after == (0, 0) || cfg.conventions().is_glr;
                let wins = !lookaheads.is_empty() && (is_unopposed || !lookaheads.difference(&taken).is_empty());
                reductions.extend(wins.then_some((state, *production)));
                taken = if after == (0, 0) { taken } else { taken.union(lookaheads) };
            }
        }
        let (reached, mut reduced) = (automaton.reached(cfg, &lost_shifts), vec![false; cfg.production_count()]);
        reductions.into_iter().for_each(|(state, production)| reduced[production] |= reached[state]);
        found.never_reduced = cfg.own_productions().filter(|&production| !reduced[production]).collect();
        for (_, (shifts, reductions)) in counts.into_iter().filter(|&(state, _)| reached[state]) {
            found.reachable = [found.reachable[0] + shifts, found.reachable[1] + reductions];
        }
        found.reached = reached;
        pairs.places.sort_unstable_keys();
        for (items, places) in pairs.places {
            found.pairs.push(Conflict { items, lookaheads: union.of(places.iter().map(|(_, set)| set)), places });
        }
        found
    }

    pub fn is_in_class(&self) -> bool {
        !self.any_shift_reduce && !self.any_reduce_reduce
    }
}

/// A row's shift/reduce and reduce/reduce conflicts.
pub(super) fn count(row: &Row, union: &mut Union) -> (usize, usize) {
    let reducing = union.of(row.reductions.iter().map(|(_, lookaheads)| lookaheads));
    let reductions: usize = row.reductions.iter().map(|(_, lookaheads)| lookaheads.len()).sum();
    (reducing.intersection(&row.shifts).len(), reductions - reducing.len())
}

struct Pairs<'a> {
    tables: &'a Tables,
    places: IndexMap<[ItemId; 2], Vec<(StateId, Set)>, FxBuildHasher>,
    steps: usize,
}

impl Pairs<'_> {
    /// Fails at a limit.
    fn add(&mut self, state: StateId, row: &Row) -> Option<()> {
        let cfg = &*self.tables.grammar.cfg;
        for (at, (production, lookaheads)) in row.reductions.iter().enumerate() {
            let item = cfg.last_item(*production);
            for terminal in lookaheads.intersection(&row.shifts).terminals() {
                let end = (cfg.conventions().end_token == Some(terminal)).then_some(Terminal::END);
                let items = |token| self.tables.automaton.items_before(cfg, state, Symbol::Terminal(token));
                for shifting in [terminal].into_iter().chain(end).flat_map(items) {
                    self.note([item, shifting], state, Set::single(terminal.index()))?;
                }
            }
            self.steps = self.steps.checked_sub(at)?;
            for (earlier, other) in row.reductions[..at].iter().filter(|(_, other)| other.intersects(lookaheads)) {
                self.note([cfg.last_item(*earlier), item], state, other.intersection(lookaheads))?;
            }
        }
        Some(())
    }

    fn note(&mut self, items: [ItemId; 2], state: StateId, lookaheads: Set) -> Option<()> {
        self.steps = self.steps.checked_sub(10)?;
        let has_room = self.places.len() < limits::CONFLICTS || self.places.contains_key(&items);
        has_room.then(|| self.places.entry(items).or_default().push((state, lookaheads)))
    }
}
