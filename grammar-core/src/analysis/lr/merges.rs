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
use crate::limits::{Budget, Cancel, Stop};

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

/// A walk back from two items, to where one of them is given its lookahead.
struct Way {
    state: StateId,
    /// What the other has become there. It has the lookahead too, by some way into that state.
    other: ItemId,
    /// From that state to the items.
    symbols: Vec<Symbol>,
}

impl Tables {
    /// The symbol that every transition into a state is on.
    fn entering_symbol(&self, state: StateId) -> Option<Symbol> {
        self.grammar.cfg.before_dot(self.automaton.kernel(state)[0]).last().copied()
    }

    pub fn predecessors(&self, state: StateId) -> impl Iterator<Item = StateId> {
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
    fn prefix(&self, state: StateId) -> Vec<Symbol> {
        let states = std::iter::successors(Some(state), |&state| self.paths().shortest[state].0);
        let mut symbols: Vec<Symbol> = states.filter_map(|state| self.entering_symbol(state)).collect();
        symbols.reverse();
        symbols
    }

    /// The place of a conflict that the shortest input reaches.
    pub fn nearest_place<'a>(&self, conflict: &'a Conflict) -> &'a (StateId, Set) {
        conflict.places.iter().min_by_key(|(state, _)| self.paths().shortest[*state].1).unwrap_or(&conflict.places[0])
    }

    /// A short stack that leads to `state`, and lets both items go on with `token`. Failing that, the shortest stack.
    pub fn example_stack(&self, state: StateId, items: [ItemId; 2], token: Terminal) -> Vec<Symbol> {
        const STEPS: usize = 20_000;
        let shortest = self.prefix(state);
        if items.iter().all(|&item| self.continuation(&shortest, item, token).is_some()) {
            return shortest;
        }
        let items = if self.grammar.cfg.next_symbol(items[1]).is_some() { [items[0]; 2] } else { items };
        self.context(state, items, token, &mut Budget::new(STEPS, &Cancel::default()))
            .ok()
            .flatten()
            .unwrap_or(shortest)
    }

    /// The item that reads `token` next, if the parser has `stack` and goes on with `item`: itself, or one that a
    /// reduction leads to.
    pub fn continuation(&self, stack: &[Symbol], item: ItemId, token: Terminal) -> Option<ItemId> {
        let (cfg, sets) = (&*self.grammar.cfg, &self.grammar.sets);
        if cfg.next_symbol(item).is_some() {
            return Some(item);
        }
        let from = |start: StateId| {
            let mut states = vec![start];
            for &symbol in stack {
                states.push(self.automaton.goto(cfg, *states.last()?, symbol)?);
            }
            // Where each rule that can end here began.
            let mut ended: IndexSet<_, FxBuildHasher> = IndexSet::default();
            ended.insert((stack.len().checked_sub(cfg.dot(item))?, cfg.lhs_at(item)));
            let mut next = 0;
            while let Some(&(depth, rule)) = ended.get_index(next) {
                next += 1;
                for parent in self.automaton.items_before(cfg, states[depth], Symbol::Nonterminal(rule)) {
                    if sets.first_after[parent.next()].contains(token) {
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

    /// Whether canonical LR(1) has this LALR(1) conflict too.
    pub fn is_canonical(&self, conflict: &Conflict, budget: &mut Budget) -> Result<bool, Stop> {
        if conflict.is_shift_reduce(&self.grammar.cfg) {
            return Ok(true);
        }
        for (state, lookaheads) in &conflict.places {
            if self.common_way(*state, conflict.items, lookaheads, budget)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A stack that leads to `state` with `token` as a lookahead of both items, which may be the same.
    pub fn context(
        &self,
        state: StateId,
        items: [ItemId; 2],
        token: Terminal,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Symbol>>, Stop> {
        let wanted = Set::single(token.index());
        let Some(near) = self.common_way(state, items, &wanted, budget)? else { return Ok(None) };
        let far = self.common_way(near.state, [near.other; 2], &wanted, budget)?;
        Ok(far.map(|far| [self.prefix(far.state), far.symbols, near.symbols].concat()))
    }

    /// Proof that one stack leads to `state` with one of `wanted` as a lookahead of both items.
    fn common_way(
        &self,
        state: StateId,
        items: [ItemId; 2],
        wanted: &Set,
        budget: &mut Budget,
    ) -> Result<Option<Way>, Stop> {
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
                    return Ok(Some(Way { state, other, symbols: walked.filter_map(|(_, symbol)| symbol).collect() }));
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
