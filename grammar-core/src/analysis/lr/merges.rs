//! Whether canonical LR(1) has a conflict too, and the stacks that give an item its lookahead.
//!
//! Merging states never makes a shift/reduce conflict. A reduce/reduce conflict is real just where one stack gives
//! both items the same lookahead, and a walk backwards from the state finds that without the canonical automaton.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Conflict, Method, StateId, Tables};
use crate::analysis::Set;
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::limits::{self, Budget, Cancel, Stop};

/// A walk back from two items, to where one of them is given its lookahead.
struct Way {
    state: StateId,
    /// What the other has become there. It has the lookahead too, by some way into that state.
    other: ItemId,
    /// From that state to the items.
    symbols: Vec<Symbol>,
}

impl Tables {
    /// A short stack that leads to `state`, and lets both items go on with `token`. Failing that, the shortest stack.
    pub fn example_stack(&self, state: StateId, items: [ItemId; 2], token: Terminal) -> Vec<Symbol> {
        let shortest = self.prefix(state);
        if items.iter().all(|&item| self.continuation(&shortest, item, token).is_some()) {
            return shortest;
        }
        let items = if self.grammar.cfg.next_symbol(items[1]).is_some() { [items[0]; 2] } else { items };
        self.context(state, items, token, &mut Budget::new(limits::EXAMPLE_STACK, &Cancel::default()))
            .ok()
            .flatten()
            .unwrap_or(shortest)
    }

    /// Whether canonical LR(1) has this LALR(1) conflict too.
    pub fn is_canonical(&self, conflict: &Conflict, budget: &mut Budget) -> Result<bool, Stop> {
        if conflict.is_shift_reduce(&self.grammar.cfg) || conflict.is_at_named_end(&self.grammar.cfg) {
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
