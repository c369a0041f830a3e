//! Ways into the states of the automaton: the shortest inputs, and whether canonical LR(1) has a conflict too.
//!
//! Merging states never makes a shift/reduce conflict. A reduce/reduce conflict is real just where one stack gives
//! both items the same lookahead, and a walk backwards from the state finds that without the canonical automaton.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::{Conflict, Method, StateId, Tables};
use crate::analysis::Set;
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::graph::Buckets;
use crate::limits::{Budget, Stop};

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
        let mut untaken: Vec<Vec<usize>> =
            automaton.closures.iter().map(|closure| (0..closure.moves.len()).collect()).collect();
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
            untaken[automaton.closure_index(state)].retain(|&at| {
                let step = &automaton.closure(state).moves[at];
                let overridden = automaton.goto_slot(state, step.slot) != Some(step.target);
                if !overridden {
                    reach(step.slot, step.target);
                }
                overridden
            });
        }
        let own = automaton
            .states()
            .flat_map(|state| automaton.own_transitions(state).iter().map(move |&(_, to)| (to.index(), state)));
        let moves = automaton.closures.iter().enumerate().flat_map(|(index, closure)| {
            closure
                .moves
                .iter()
                .filter(|step| step.target.index() < automaton.len())
                .map(move |step| (step.target.index(), index as u32))
        });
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
    fn entering_symbol(&self, state: StateId) -> Option<Symbol> {
        self.grammar.cfg.before_dot(self.automaton.kernel(state)[0]).last().copied()
    }

    fn predecessors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let paths = self.paths();
        let sharing =
            paths.closure_sources.get(state.index()).iter().flat_map(|&closure| paths.sharers.get(closure as usize));
        let symbol = self.entering_symbol(state);
        let leads_here = move |from: &&StateId| {
            symbol.and_then(|symbol| self.automaton.goto(&self.grammar.cfg, **from, symbol)) == Some(state)
        };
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

    /// The item that reads `token` next, if the parser goes on with `item`: itself, or one that a reduction leads to.
    pub fn continuation(&self, state: StateId, item: ItemId, token: Terminal) -> ItemId {
        const MOST_NODES: usize = 20_000;
        let (cfg, sets) = (&*self.grammar.cfg, &self.grammar.sets);
        let mut nodes: IndexSet<(StateId, ItemId), FxBuildHasher> =
            cfg.next_symbol(item).is_none().then_some((state, item)).into_iter().collect();
        let mut next = 0;
        while let Some(&(state, item)) = nodes.get_index(next).filter(|_| next < MOST_NODES) {
            next += 1;
            if cfg.dot(item) > 0 {
                nodes.extend(self.predecessors(state).map(|before| (before, item.back(1))));
            } else if self.lookahead(Method::Lalr1, state, item).contains(token) {
                let parents = self.automaton.items_before(cfg, state, Symbol::Nonterminal(cfg.lhs_at(item)));
                if let Some(parent) = parents.iter().find(|parent| sets.first_after[parent.next()].contains(token)) {
                    return parent.next();
                }
                nodes.extend(
                    parents
                        .into_iter()
                        .filter(|parent| sets.is_nullable_after(parent.next()))
                        .map(|parent| (state, parent)),
                );
            }
        }
        item
    }

    /// Whether canonical LR(1) has this LALR(1) conflict too.
    pub fn is_canonical(&self, conflict: &Conflict, budget: &mut Budget) -> Result<bool, Stop> {
        if conflict.is_shift_reduce(&self.grammar.cfg) {
            return Ok(true);
        }
        for (state, lookaheads) in &conflict.places {
            if self.common_context(*state, conflict.items, lookaheads, budget)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Proof that one stack leads to `state` with one of `wanted` as a lookahead of both items.
    /// Given the same item twice, the result is such a stack.
    pub fn common_context(
        &self,
        state: StateId,
        items: [ItemId; 2],
        wanted: &Set,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Symbol>>, Stop> {
        let (cfg, sets) = (&*self.grammar.cfg, &self.grammar.sets);
        // Both items still have to inherit the lookahead. Each node knows the one that it was reached from,
        // and the symbol between them.
        let mut nodes = IndexMap::with_hasher(FxBuildHasher);
        nodes.insert((state, items), None::<(usize, Option<Symbol>)>);
        let mut next = 0;
        while let Some((&(state, items), _)) = nodes.get_index(next) {
            let from = next;
            next += 1;
            let [one, other] = if cfg.dot(items[0]) == 0 { items } else { [items[1], items[0]] };
            let possible = wanted.intersection(self.lookahead(Method::Lalr1, state, other));
            budget.spend(1)?;
            if !possible.intersects(self.lookahead(Method::Lalr1, state, one)) {
                continue;
            }
            if cfg.dot(one) > 0 {
                for before in self.predecessors(state) {
                    budget.spend(1)?;
                    nodes
                        .entry((before, items.map(|item| item.back(1))))
                        .or_insert(Some((from, self.entering_symbol(state))));
                }
                continue;
            }
            for parent in self.automaton.items_before(cfg, state, Symbol::Nonterminal(cfg.lhs_at(one))) {
                budget.spend(1)?;
                if sets.first_after[parent.next()].intersects(&possible) {
                    let walked = std::iter::successors(nodes[from], |&(node, _)| nodes[node]);
                    let rest = walked.filter_map(|(_, symbol)| symbol);
                    return Ok(Some(self.prefix(state).into_iter().chain(rest).collect()));
                }
                if sets.is_nullable_after(parent.next()) {
                    nodes
                        .entry((state, [parent, if one == other { parent } else { other }]))
                        .or_insert(Some((from, None)));
                }
            }
        }
        Ok(None)
    }
}
