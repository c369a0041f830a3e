//! An Earley parser for any context-free grammar.
//!
//! Symbols that can be empty are stepped over when they are predicted (Aycock and Horspool 2002), and right recursion
//! completes in one step (Leo 1991), so that LR grammars take linear time.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Derivation, Reduced, Step};
use crate::grammar::{ItemId, Nonterminal, ProductionId, Symbol, Terminal};
use crate::limits::{self, Budget, Stop};

/// What is parsed. It is asked only about what the parser expects, and its tokens may overlap and have any length.
pub(crate) trait Input {
    /// Whether a rule is matched as a whole, like a terminal. It is then a leaf of the tree.
    fn is_token(&self, rule: Nonterminal) -> bool;
    /// Where the next token starts, if `expected` are the tokens that could come at `position`.
    fn skip(&mut self, position: usize, expected: &[Symbol]) -> usize;
    /// Where `token` can end, if it stands at `position`. [`Terminal::END`] stands at the end.
    fn ends(&mut self, token: Symbol, position: usize) -> SmallVec<[usize; 2]>;
    /// The work that it has done since it was last asked.
    fn take_steps(&mut self) -> usize;
}

/// A tree, and the place of each leaf in the input.
type PlacedTree = (Derivation, Vec<Range<usize>>);

pub(crate) enum Outcome {
    /// One tree, or two where the input is ambiguous.
    Accepted(Vec<PlacedTree>),
    Rejected {
        position: usize,
        expected: Vec<Symbol>,
    },
}

type Index = u32;

/// How an entry came about. `before` is the same item with the dot one symbol back.
#[derive(Clone, Copy)]
enum Link {
    Predicted,
    Token {
        before: Index,
        start: u32,
        end: u32,
    },
    Child {
        before: Index,
        child: Index,
    },
    Empty {
        before: Index,
    },
    /// `child` completed `waiter`, which completed the one entry that waited for it, and so on up to this one.
    Chain {
        waiter: Index,
        child: Index,
    },
}

#[derive(Clone, Copy)]
struct Entry {
    item: ItemId,
    origin: u32,
    link: Link,
}

struct Chart<'a> {
    grammar: &'a Reduced,
    entries: Vec<Entry>,
    second_links: FxHashMap<Index, Link>,
    /// The entries before a nonterminal; sorted within each finished set.
    waiting: Vec<(Nonterminal, Index)>,
    /// Where each set's part of `waiting` starts.
    sets: Vec<usize>,
    chain_tops: FxHashMap<Index, Index>,
    in_current_set: FxHashMap<(ItemId, u32), Index>,
    /// The last set in which each nonterminal was predicted.
    predicted: Vec<u32>,
    /// Entries of the current set that are complete through tokens of no length, as a regex can be.
    vanished: Vec<Index>,
}

pub(crate) fn parse(
    grammar: &Reduced,
    start: Nonterminal,
    input: &mut impl Input,
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let cfg = &*grammar.cfg;
    let (entries, second_links, waiting, sets, chain_tops, in_current_set, vanished) = Default::default();
    let predicted = vec![u32::MAX; cfg.nonterminal_count()];
    let mut chart =
        Chart { grammar, entries, second_links, waiting, sets, chain_tops, in_current_set, predicted, vanished };
    let accepting = cfg.accepting().iter().filter(|&&production| cfg.rhs(production)[0] == Symbol::Nonterminal(start));
    let initial =
        accepting.map(|&production| Entry { item: cfg.first_item(production), origin: 0, link: Link::Predicted });
    let mut ahead: BTreeMap<usize, Vec<Entry>> = BTreeMap::from([(0, initial.collect())]);
    let (mut scanning, mut expected, mut furthest) = (Vec::new(), Vec::new(), 0);
    while let Some((position, arrivals)) = ahead.pop_first() {
        let mut next = chart.begin_set();
        arrivals.into_iter().for_each(|entry| chart.add(entry));
        expected.clear();
        let mut token_start = None;
        while next < chart.entries.len() {
            scanning.clear();
            while next < chart.entries.len() {
                scanning.extend(chart.process(next as Index, input, budget)?.map(|token| (next as Index, token)));
                next += 1;
            }
            expected.extend(scanning.iter().map(|&(_, token)| token));
            furthest = *token_start.get_or_insert_with(|| input.skip(position, &expected));
            for &(before, token) in &scanning {
                let ends = input.ends(token, furthest);
                budget.spend(ends.len().saturating_sub(1) + input.take_steps())?;
                for end in ends {
                    let link = Link::Token { before, start: furthest as u32, end: end as u32 };
                    let entry = Entry { link, ..chart.advanced(before) };
                    match token {
                        Symbol::Terminal(Terminal::END) => ahead.entry(usize::MAX).or_default().push(entry),
                        // It was stepped over when it was met.
                        Symbol::Nonterminal(_) if end == furthest && grammar.is_nullable(token) => {}
                        _ if end == furthest => chart.add(entry),
                        _ => ahead.entry(end).or_default().push(entry),
                    }
                }
            }
        }
        if let Some(Entry { link: Link::Token { before, .. }, .. }) = ahead.get(&usize::MAX).map(|accepted| accepted[0])
        {
            return chart.trees(before).map(Outcome::Accepted);
        }
    }
    expected.sort_unstable();
    expected.dedup();
    Ok(Outcome::Rejected { position: furthest, expected })
}

impl Chart<'_> {
    /// Returns the index of the new set's first entry.
    fn begin_set(&mut self) -> usize {
        let last = self.sets.last().copied().unwrap_or_default();
        self.waiting[last..].sort_unstable();
        self.sets.push(self.waiting.len());
        self.in_current_set.clear();
        self.vanished.clear();
        self.entries.len()
    }

    fn add(&mut self, entry: Entry) {
        let new = self.entries.len() as Index;
        match *self.in_current_set.entry((entry.item, entry.origin)).or_insert(new) {
            index if index == new => self.entries.push(entry),
            index => drop(self.second_links.entry(index).or_insert(entry.link)),
        }
    }

    fn advanced(&self, index: Index) -> Entry {
        let entry = self.entries[index as usize];
        Entry { item: entry.item.next(), ..entry }
    }

    fn lhs(&self, index: Index) -> Nonterminal {
        self.grammar.cfg.lhs_at(self.entries[index as usize].item)
    }

    /// Predicts or completes. An entry before a token is left to the caller.
    fn process(&mut self, index: Index, input: &impl Input, budget: &mut Budget) -> Result<Option<Symbol>, Stop> {
        let cfg = &*self.grammar.cfg;
        let (entry, current) = (self.entries[index as usize], self.sets.len() as u32 - 1);
        let mut completions: SmallVec<[(Index, Index); 8]> = SmallVec::new();
        match cfg.next_symbol(entry.item) {
            Some(token @ Symbol::Terminal(_)) => return budget.spend(1).map(|()| Some(token)),
            Some(token @ Symbol::Nonterminal(rule)) if input.is_token(rule) => {
                if self.grammar.is_nullable(token) {
                    self.add(Entry { link: Link::Empty { before: index }, ..self.advanced(index) });
                }
                return budget.spend(1).map(|()| Some(token));
            }
            Some(symbol @ Symbol::Nonterminal(nonterminal)) => {
                self.waiting.push((nonterminal, index));
                if std::mem::replace(&mut self.predicted[nonterminal], current) != current {
                    let items = cfg.productions_of(nonterminal).iter().map(|&production| cfg.first_item(production));
                    self.entries.extend(items.map(|item| Entry { item, origin: current, link: Link::Predicted }));
                }
                if self.grammar.is_nullable(symbol) {
                    self.add(Entry { link: Link::Empty { before: index }, ..self.advanced(index) });
                }
                completions.extend(
                    self.vanished.iter().filter(|&&child| self.lhs(child) == nonterminal).map(|&child| (index, child)),
                );
            }
            None if entry.origin < current => match self.only_waiter(index) {
                Some(waiter) => {
                    let top = self.chain_top(waiter);
                    self.add(Entry { link: Link::Chain { waiter, child: index }, ..self.advanced(top) });
                }
                None => completions.extend(self.waiters(index).iter().map(|&(_, waiter)| (waiter, index))),
            },
            None if self.grammar.is_nullable(Symbol::Nonterminal(self.lhs(index))) => {}
            None => {
                self.vanished.push(index);
                let here = self.waiting[self.sets[current as usize]..].iter();
                completions.extend(
                    here.filter(|&&(awaited, _)| awaited == self.lhs(index)).map(|&(_, waiter)| (waiter, index)),
                );
            }
        }
        budget.spend(1 + completions.len() + self.vanished.len())?;
        for (before, child) in completions {
            self.add(Entry { link: Link::Child { before, child }, ..self.advanced(before) });
        }
        Ok(None)
    }

    /// The entries that wait for this one's left side where it began, which must be in a finished set.
    fn waiters(&self, index: Index) -> &[(Nonterminal, Index)] {
        let (origin, lhs) = (self.entries[index as usize].origin as usize, self.lhs(index));
        let set = &self.waiting[self.sets[origin]..self.sets[origin + 1]];
        &set[set.partition_point(|&(awaited, _)| awaited < lhs)..set.partition_point(|&(awaited, _)| awaited <= lhs)]
    }

    /// The one waiter, if there is just one and this completes it.
    fn only_waiter(&self, index: Index) -> Option<Index> {
        let &[(_, waiter)] = self.waiters(index) else { return None };
        (self.grammar.cfg.after_dot(self.entries[waiter as usize].item).len() == 1).then_some(waiter)
    }

    fn chain_top(&mut self, mut waiter: Index) -> Index {
        let mut passed: SmallVec<[Index; 8]> = SmallVec::new();
        while let Some(above) = self.only_waiter(waiter) {
            if let Some(&top) = self.chain_tops.get(&waiter) {
                waiter = top;
                break;
            }
            passed.push(std::mem::replace(&mut waiter, above));
        }
        self.chain_tops.extend(passed.into_iter().map(|below| (below, waiter)));
        waiter
    }

    /// `accepted` is the accepting item before `$`.
    fn trees(&self, accepted: Index) -> Result<Vec<PlacedTree>, Stop> {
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
                        Link::Chain { waiter, child } => {
                            tasks.push(Task::Node(child));
                            let chain = std::iter::successors(Some(waiter), |&waiter| self.only_waiter(waiter));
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
