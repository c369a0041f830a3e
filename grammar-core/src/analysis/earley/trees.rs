//! Reads trees out of a finished chart, by following the link of each entry backwards.

use std::ops::Range;

use super::PlacedTree;
use super::calls::Index;
use super::chart::{Chart, Link};
use crate::analysis::{Derivation, Step};
use crate::grammar::{Nonterminal, ProductionId, Symbol};
use crate::limits::{self, Stop};

impl Chart<'_> {
    /// `accepted` is the accepting item before `$`.
    pub fn trees(&self, accepted: Index) -> Result<Vec<PlacedTree>, Stop> {
        let (first, has_choice) = self.tree(accepted, false)?;
        Ok([first].into_iter().chain(if has_choice { Some(self.tree(accepted, true)?.0) } else { None }).collect())
    }

    /// Follows first links, except, with `deviate`, at the first place that has a second. Says whether there is one.
    fn tree(&self, accepted: Index, deviate: bool) -> Result<(PlacedTree, bool), Stop> {
        enum Task {
            Node(Index),
            Children(Index),
            Expand(ProductionId),
            Token(Symbol, Range<usize>),
            Empty(Nonterminal),
        }
        let cfg = &*self.grammar.cfg;
        let production = |index: Index| cfg.production_at(self.entries[index as usize].item);
        let last_symbol = |index: Index| cfg.next_symbol(self.entries[index as usize].item);
        let (mut steps, mut places, mut has_choice) = (Vec::new(), Vec::new(), false);
        let mut tasks = vec![Task::Children(accepted)];
        while let Some(task) = tasks.pop() {
            if steps.len() > limits::TREE_NODES {
                return Err(Stop::Exhausted);
            }
            match task {
                Task::Node(index) => tasks.extend([Task::Children(index), Task::Expand(production(index))]),
                Task::Expand(production) => steps.push(Step::Expand(production)),
                Task::Token(symbol, place) => {
                    steps.push(Step::Leaf(symbol));
                    places.push(place);
                }
                Task::Empty(nonterminal) => {
                    let usual = self.grammar.shortest().production[nonterminal];
                    let is_other = |&&other: &&ProductionId| {
                        Some(other) != usual && self.grammar.sets.is_nullable_after(cfg.first_item(other))
                    };
                    let other =
                        if has_choice { None } else { cfg.productions_of(nonterminal).iter().find(is_other).copied() };
                    has_choice |= other.is_some();
                    let chosen = other.filter(|_| deviate).or(usual).ok_or(Stop::Exhausted)?;
                    steps.push(Step::Expand(chosen));
                    tasks.extend(
                        cfg.rhs(chosen).iter().rev().filter_map(|symbol| symbol.nonterminal()).map(Task::Empty),
                    );
                }
                Task::Children(index) => {
                    let other = if has_choice { None } else { self.second_links.get(&index).copied() };
                    has_choice |= other.is_some();
                    match other.filter(|_| deviate).unwrap_or(self.entries[index as usize].link) {
                        Link::Predicted => {}
                        Link::Token { before, start, end } => {
                            tasks.extend(
                                last_symbol(before).map(|symbol| Task::Token(symbol, start as usize..end as usize)),
                            );
                            tasks.push(Task::Children(before));
                        }
                        Link::Empty { before } => {
                            tasks.extend(last_symbol(before).and_then(Symbol::nonterminal).map(Task::Empty));
                            tasks.push(Task::Children(before));
                        }
                        Link::Child { before, child } => tasks.extend([Task::Node(child), Task::Children(before)]),
                        Link::Chain { call, child } => {
                            tasks.push(Task::Node(child));
                            let chain = self.calls.chain(call, cfg).map(|waiter| waiter.entry);
                            tasks.extend(
                                chain.flat_map(|waiter| [Task::Children(waiter), Task::Expand(production(waiter))]),
                            );
                            // The top of the chain is this very entry, whose node exists.
                            tasks.pop();
                        }
                    }
                }
            }
        }
        Ok(((Derivation(steps), places), has_choice))
    }
}
