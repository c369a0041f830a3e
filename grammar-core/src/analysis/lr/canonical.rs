//! The canonical LR(1) automaton (Knuth 1965), for tables and traces. Each state refines one LR(0) state.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Row, StateId, Tables};
use crate::analysis::{Set, Union};
use crate::grammar::{ItemId, Symbol};
use crate::graph::Graph;
use crate::limits::{self, Budget, Cancel, Cancelled, Stop, unless_exhausted};

pub(crate) struct Canonical {
    /// The LR(0) state, and the lookaheads of its kernel items.
    states: IndexSet<(StateId, Vec<Set>), FxBuildHasher>,
    /// For each state, the lookaheads of each nonterminal that it predicts.
    predictions: Vec<Vec<Set>>,
    pub transitions: Vec<Vec<(Symbol, StateId)>>,
}

impl Tables {
    /// The shift/reduce and reduce/reduce conflicts of canonical LR(1), after precedence. `None` past a limit.
    pub fn canonical_counts(&self, in_all_states: bool, cancel: &Cancel) -> Result<Option<[usize; 2]>, Cancelled> {
        let counts = match self.canonical_counts.get() {
            Some(&known) => known,
            None => unless_exhausted(Canonical::new(self, cancel))?.map(|canonical| canonical.counts(self)),
        };
        Ok(self.canonical_counts.get_or_init(|| counts).map(|counts| counts[usize::from(in_all_states)]))
    }
}

impl Canonical {
    fn counts(&self, tables: &Tables) -> [[usize; 2]; 2] {
        let cfg = &*tables.grammar.cfg;
        let (mut counts, mut union) = ([[0; 2]; 2], Union::new(cfg.terminal_count()));
        let mut is_counted = vec![false; self.transitions.len()];
        for (pass, first_states) in [cfg.accepting().len(), self.transitions.len()].into_iter().enumerate() {
            let mut todo = Vec::from_iter((0..first_states).map(StateId::new));
            while let Some(state) = todo.pop() {
                if std::mem::replace(&mut is_counted[state], true) {
                    continue;
                }
                let row = self.row(tables, state).with_one_end(cfg).settled(cfg);
                let (shifts, reductions) = super::conflicts::count(&row, &mut union);
                counts[pass..].iter_mut().for_each(|sum| *sum = [sum[0] + shifts, sum[1] + reductions]);
                let is_open = |symbol: Symbol| symbol.terminal().is_none_or(|token| row.shifts.contains(token));
                todo.extend(self.transitions[state].iter().filter(|step| is_open(step.0)).map(|step| step.1));
            }
        }
        counts
    }

    pub fn new(tables: &Tables, cancel: &Cancel) -> Result<Canonical, Stop> {
        let (cfg, automaton) = (&*tables.grammar.cfg, &tables.automaton);
        let initial = automaton.states().take(cfg.accepting().len()).map(|state| (state, vec![Set::default()]));
        let mut canonical = Canonical { states: initial.collect(), predictions: Vec::new(), transitions: Vec::new() };
        let mut union = Union::new(cfg.terminal_count());
        let mut budget = Budget::new(limits::AUTOMATON, cancel);
        while canonical.transitions.len() < canonical.states.len() {
            if canonical.states.len() > limits::CANONICAL_STATES {
                return Err(Stop::Exhausted);
            }
            let state = StateId::new(canonical.transitions.len());
            canonical.predictions.push(canonical.predict(tables, state, &mut union));
            let mut transitions = automaton.transitions(cfg, canonical.core(state));
            for (_, target) in &mut transitions {
                let kernel = automaton.kernel(*target);
                budget.spend(2 * kernel.len())?;
                let lookaheads =
                    kernel.iter().map(|item| canonical.lookahead(tables, state, item.back(1)).clone()).collect();
                *target = StateId::new(canonical.states.insert_full((*target, lookaheads)).0);
            }
            canonical.transitions.push(transitions);
        }
        Ok(canonical)
    }

    fn predict(&self, tables: &Tables, state: StateId, union: &mut Union) -> Vec<Set> {
        let (cfg, sets, automaton) = (&*tables.grammar.cfg, &tables.grammar.sets, &tables.automaton);
        let (core, inherited) = &self.states[state.index()];
        let predicted = automaton.predicted(*core);
        let mut edges = Vec::new();
        let mut lookaheads = Vec::new();
        for (node, &nonterminal) in (0..).zip(predicted) {
            for parent in automaton.items_before(cfg, *core, Symbol::Nonterminal(nonterminal)) {
                union.add(&sets.first_after[parent.next()]);
                match automaton.kernel(*core).binary_search(&parent) {
                    _ if !sets.is_nullable_after(parent.next()) => {}
                    Ok(at) => union.add(&inherited[at]),
                    Err(_) => edges.push((node, predicted.partition_point(|&other| other < cfg.lhs_at(parent)) as u32)),
                }
            }
            lookaheads.push(union.take());
        }
        union.propagate(&Graph::from_edges(predicted.len(), &edges), &mut lookaheads);
        lookaheads
    }

    pub fn core(&self, state: StateId) -> StateId {
        self.states[state.index()].0
    }

    /// `item` must be in `state`.
    pub fn lookahead(&self, tables: &Tables, state: StateId, item: ItemId) -> &Set {
        let (core, inherited) = &self.states[state.index()];
        let lhs = tables.grammar.cfg.lhs_at(item);
        match tables.automaton.kernel(*core).binary_search(&item) {
            Ok(at) => &inherited[at],
            Err(_) => &self.predictions[state][tables.automaton.predicted(*core).partition_point(|&other| other < lhs)],
        }
    }

    pub fn row(&self, tables: &Tables, state: StateId) -> Row {
        Row::new(&tables.grammar.cfg, &tables.automaton, self.core(state), |item| {
            self.lookahead(tables, state, item).clone()
        })
    }
}
