//! LALR(1) lookaheads, as one propagation over the items of the LR(0) automaton.
//!
//! There is a node for each kernel item of each state, and one for each nonterminal that a state predicts, which
//! stands for all its items at dot zero. An item hands its lookaheads on to itself in the next state. The states
//! that share a closure do so through one more node for each nonterminal, and so share those edges too.

use super::automaton::{Automaton, StateId};
use crate::analysis::{Reduced, Set, SharedSets, Union};
use crate::grammar::{Cfg, ItemId, Nonterminal};
use crate::graph::{Buckets, Graph};
use crate::limits::{Budget, Stop};

pub(super) struct Lookaheads {
    sets: SharedSets,
    /// The node of each state's first predicted nonterminal.
    predictions: Vec<u32>,
}

impl Lookaheads {
    /// Without `complete`, the states that can only reduce get no lookaheads. They have no conflict and hand nothing
    /// on, and with one for each keyword they take most of the edges.
    pub fn new(
        grammar: &Reduced,
        automaton: &Automaton,
        complete: bool,
        budget: &mut Budget,
    ) -> Result<Lookaheads, Stop> {
        let (cfg, sets) = (&*grammar.cfg, &grammar.sets);
        let mut count = automaton.kernel_item_count();
        let mut allot = |nodes: usize| {
            count += nodes;
            (count - nodes) as u32
        };
        let predictions: Vec<u32> = automaton.states().map(|state| allot(automaton.predicted(state).len())).collect();
        let shared: Vec<u32> = automaton.closures.iter().map(|closure| allot(closure.nonterminals.len())).collect();
        budget.spend(count)?;
        let mut nodes = SharedSets::empty(count);
        let mut edges: Vec<(u32, u32)> = Vec::new();
        let mut union = Union::new(cfg.terminal_count());
        let sharers = Buckets::new(
            automaton.closures.len(),
            automaton.states().map(|state| (automaton.closure_index(state), state)),
        );
        let is_skipped: Vec<bool> =
            automaton.states().map(|state| !complete && automaton.only_reduces(cfg, state)).collect();
        let mut position = vec![0_u32; cfg.nonterminal_count()];
        let mut contested = vec![usize::MAX; cfg.symbol_count()];
        for (index, closure) in automaton.closures.iter().enumerate() {
            let (states, before) = (sharers.get(index), edges.len());
            for (at, &nonterminal) in (0..).zip(&closure.nonterminals) {
                position[nonterminal] = at;
                edges.extend(states.iter().map(|&state| (shared[index] + at, predictions[state] + at)));
            }
            for &(slot, _) in states.iter().flat_map(|&state| automaton.own_transitions(state)) {
                contested[slot as usize] = index;
            }
            automaton.try_for_each_move(closure, |slot, items, target| {
                let lhs = |item: ItemId| position[cfg.lhs_at(item)];
                let predicted = cfg.symbol_in(slot as usize).nonterminal().map(|nonterminal| position[nonterminal]);
                let is_contested = contested[slot as usize] == index;
                if is_contested || predicted.is_some() {
                    budget.spend(states.len() * items.len())?;
                }
                if is_contested {
                    for (state, target) in
                        states.iter().filter_map(|&state| Some((state, automaton.goto_slot(state, slot)?)))
                    {
                        edges.extend(
                            items
                                .iter()
                                .map(|&item| (kernel_node(automaton, target, item), predictions[state] + lhs(item))),
                        );
                    }
                } else if let Some(target) = target.filter(|&target| !is_skipped[target]) {
                    let first = automaton.kernel_range(target).start as u32;
                    edges.extend((first..).zip(items).map(|(node, &item)| (node, shared[index] + lhs(item))));
                }
                let Some(predicted) = predicted else { return Ok(()) };
                let spontaneous = union.of(items.iter().map(|&item| &sets.first_after[item]));
                nodes.assign(states.iter().map(|&state| predictions[state] + predicted), spontaneous);
                for &item in items.iter().filter(|&&item| sets.is_nullable_after(item)) {
                    edges.extend(
                        states.iter().map(|&state| (predictions[state] + predicted, predictions[state] + lhs(item))),
                    );
                }
                Ok::<(), Stop>(())
            })?;
            for &state in states {
                for (node, &item) in (automaton.kernel_range(state).start as u32..).zip(automaton.kernel(state)) {
                    let Some(symbol) = cfg.next_symbol(item) else { continue };
                    let target = automaton.goto(cfg, state, symbol);
                    edges.extend(target.map(|target| (kernel_node(automaton, target, item.next()), node)));
                    let Some(nonterminal) = symbol.nonterminal() else { continue };
                    let predicted = predictions[state] + position[nonterminal];
                    let spontaneous = &sets.first_after[item.next()];
                    if !spontaneous.is_empty() {
                        nodes.assign([predicted], union.of([nodes.get(predicted), spontaneous].into_iter()));
                    }
                    edges.extend(sets.is_nullable_after(item.next()).then_some((predicted, node)));
                }
            }
            budget.spend((edges.len() - before) / 2)?;
        }
        let graph = Graph::from_edges(count, &edges);
        drop(edges);
        nodes.propagate(&graph, &mut union);
        if union.is_exact() { Ok(Lookaheads { sets: nodes, predictions }) } else { Err(Stop::Exhausted) }
    }

    /// `item` must be in `state`.
    pub fn of(&self, cfg: &Cfg, automaton: &Automaton, state: StateId, item: ItemId) -> &Set {
        let predicted =
            |lhs: Nonterminal| automaton.predicted(state).binary_search(&lhs).ok().filter(|_| cfg.dot(item) == 0);
        let node = predicted(cfg.lhs_at(item))
            .map_or_else(|| kernel_node(automaton, state, item), |at| self.predictions[state] + at as u32);
        self.sets.get(node)
    }
}

fn kernel_node(automaton: &Automaton, state: StateId, item: ItemId) -> u32 {
    (automaton.kernel_range(state).start + automaton.kernel(state).partition_point(|&other| other < item)) as u32
}
