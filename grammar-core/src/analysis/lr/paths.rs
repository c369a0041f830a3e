//! Ways into the states of the automaton, and what can come next after them: the inputs that examples show.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Conflict, StateId, Tables};
use crate::analysis::Set;
use crate::grammar::{ItemId, Nonterminal, Symbol, Terminal};
use crate::graph::Buckets;

pub(crate) struct Paths {
    /// The state before each one, on the way with the fewest tokens, and that many tokens.
    shortest: Vec<(Option<StateId>, u32)>,
    /// The states with a transition of their own into each state.
    own_sources: Buckets<StateId>,
    /// The closures with a transition into each state, and the states that have each closure.
    closure_sources: Buckets<u32>,
    sharers: Buckets<StateId>,
}

impl Paths {
    pub(super) fn new(tables: &Tables) -> Paths {
        let (cfg, automaton, lengths) = (&*tables.grammar.cfg, &tables.automaton, tables.grammar.shortest());
        let mut shortest = vec![(None, u32::MAX); automaton.len()];
        let mut done = vec![false; automaton.len()];
        let mut queue: BinaryHeap<_> =
            automaton.states().take(cfg.accepting().len()).map(|state| Reverse((0_u32, 0, state, None))).collect();
        // A shared move is best taken from the first state that takes it at all.
        let mut untaken: Vec<Option<Vec<(u32, StateId)>>> = vec![None; automaton.closures.len()];
        while let Some(Reverse((distance, depth, state, before))) = queue.pop() {
            if std::mem::replace(&mut done[state], true) {
                continue;
            }
            shortest[state] = (before, distance);
            let mut reach = |slot: u32, target: StateId| {
                let distance = distance.saturating_add(lengths.length(cfg.symbol_in(slot as usize)));
                queue.extend((!done[target]).then_some(Reverse((distance, depth + 1, target, Some(state)))));
            };
            automaton.own_transitions(state).iter().for_each(|&(slot, target)| reach(slot, target));
            let all = || automaton.shared_transitions(automaton.closure(state)).collect();
            let untaken = untaken[automaton.closure_index(state)].get_or_insert_with(all);
            untaken.retain(|&(slot, target)| {
                let overridden = automaton.own_target(state, slot).is_some();
                if !overridden {
                    reach(slot, target);
                }
                overridden
            });
            untaken.shrink_to_fit();
        }
        let own = automaton
            .states()
            .flat_map(|state| automaton.own_transitions(state).iter().map(move |&(_, to)| (to.index(), state)));
        let moves = automaton
            .closures
            .iter()
            .enumerate()
            .flat_map(|(index, closure)| closure.targets.iter().map(move |target| (target.index(), index as u32)));
        Paths {
            shortest,
            own_sources: Buckets::new(automaton.len(), own),
            closure_sources: Buckets::new(automaton.len(), moves),
            sharers: Buckets::new(
                automaton.closures.len(),
                automaton.states().map(|state| (automaton.closure_index(state), state)),
            ),
        }
    }
}

impl Tables {
    /// The symbol that every transition into a state is on.
    pub(super) fn entering_symbol(&self, state: StateId) -> Option<Symbol> {
        self.grammar.cfg.before_dot(self.automaton.kernel(state)[0]).last().copied()
    }

    pub fn predecessors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let paths = self.paths();
        let sharing =
            paths.closure_sources.get(state.index()).iter().flat_map(|&closure| paths.sharers.get(closure as usize));
        let slot = self.entering_symbol(state).map(|symbol| self.grammar.cfg.slot(symbol) as u32);
        let leads_here =
            move |from: &&StateId| slot.is_some_and(|slot| self.automaton.own_target(**from, slot).is_none());
        paths.own_sources.get(state.index()).iter().chain(sharing.filter(leads_here)).copied()
    }

    /// The stack with the fewest tokens that leads to a state.
    pub fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let states = std::iter::successors(Some(state), |&state| self.paths().shortest[state].0);
        let mut symbols: Vec<Symbol> = states.filter_map(|state| self.entering_symbol(state)).collect();
        symbols.reverse();
        symbols
    }

    /// The place of a conflict that the shortest input reaches.
    pub fn nearest_place<'a>(&self, conflict: &'a Conflict) -> &'a (StateId, Set) {
        conflict.places.iter().min_by_key(|(state, _)| self.paths().shortest[*state].1).unwrap_or(&conflict.places[0])
    }

    /// The state among some that the shortest input reaches.
    pub fn nearest(&self, states: impl Iterator<Item = StateId>) -> Option<StateId> {
        states.min_by_key(|&state| self.paths().shortest[state].1)
    }

    /// The item that reads `token` next, if the parser has `stack` and goes on with `item`: itself, or one that a
    /// reduction leads to.
    pub fn continuation(&self, stack: &[Symbol], item: ItemId, token: Terminal) -> Option<ItemId> {
        let cfg = &*self.grammar.cfg;
        if cfg.next_symbol(item).is_some() {
            return Some(item);
        }
        let before = &stack[..stack.len().checked_sub(cfg.dot(item))?];
        self.after(before, cfg.lhs_at(item), |first| first.contains(token))
    }

    /// The nearest item that goes on after `rule`, where that follows `stack`, with first tokens that are wanted.
    pub fn after(&self, stack: &[Symbol], rule: Nonterminal, is_wanted: impl Fn(&Set) -> bool) -> Option<ItemId> {
        let (cfg, sets) = (&*self.grammar.cfg, &self.grammar.sets);
        let from = |start: StateId| {
            let mut states = vec![start];
            for &symbol in stack {
                states.push(self.automaton.goto(cfg, *states.last()?, symbol)?);
            }
            // Where each rule that can end here began.
            let mut ended: IndexSet<_, FxBuildHasher> = [(stack.len(), rule)].into_iter().collect();
            let mut next = 0;
            while let Some(&(depth, rule)) = ended.get_index(next) {
                next += 1;
                for parent in self.automaton.items_before(cfg, states[depth], Symbol::Nonterminal(rule)) {
                    if is_wanted(&sets.first_after[parent.next()]) {
                        return Some(parent.next());
                    } else if sets.is_nullable_after(parent.next()) {
                        ended.insert((depth.checked_sub(cfg.dot(parent))?, cfg.lhs_at(parent)));
                    }
                }
            }
            None
        };
        self.automaton.states().take(cfg.accepting().len()).find_map(from)
    }
}
