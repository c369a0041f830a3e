//! The entries of the sets, and the two steps that need no input: predicting and completing.

use rustc_hash::FxHashMap;

use super::calls::{Call, Calls, Index};
use super::lookahead::Lookahead;
use super::{Input, Wanted};
use crate::analysis::Reduced;
use crate::grammar::{ItemId, Nonterminal, Symbol};
use crate::limits::{self, Budget, Stop};

/// How an entry came about. `before` is the same item with the dot one symbol back.
#[derive(Clone, Copy)]
pub(super) enum Link {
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
    /// `child` completed the one waiter of `call`, which completed the one that waited for it, and so on up to this one.
    Chain {
        call: Call,
        child: Index,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub item: ItemId,
    pub call: Call,
    pub link: Link,
}

/// The latest call for a nonterminal, with the set that it is in and its last waiter.
#[derive(Clone, Copy)]
struct Opened {
    set: u32,
    call: Call,
    last: Call,
}

pub(super) struct Chart<'a> {
    pub grammar: &'a Reduced,
    pub wanted: Wanted,
    /// Those of all sets where trees are wanted, and otherwise those of the current one.
    pub entries: Vec<Entry>,
    /// A second way to an entry, which makes it ambiguous.
    pub second_links: FxHashMap<Index, Link>,
    pub calls: Calls,
    lookahead: Lookahead<'a>,
    /// The number of the current set, its first entry and call, and its first entry that is still to be processed.
    set: u32,
    first_entry: usize,
    first_call: Call,
    unprocessed: usize,
    /// For each item, its first entry in the current set. A number left from an earlier set shows by the entry there.
    by_item: Vec<Index>,
    /// The other entries of the current set. Few items have two, so this slower table is mostly empty.
    by_item_and_call: FxHashMap<(ItemId, Call), Index>,
    opened: Vec<Opened>,
    /// Entries of the current set that are complete through tokens of no length, as a regex can be.
    vanished: Vec<Index>,
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a Reduced, wanted: Wanted) -> Chart<'a> {
        Chart {
            grammar,
            wanted,
            entries: Vec::new(),
            second_links: FxHashMap::default(),
            calls: Calls::default(),
            lookahead: Lookahead::new(grammar, wanted),
            set: 0,
            first_entry: 0,
            first_call: Call::NONE,
            unprocessed: 0,
            by_item: vec![0; grammar.cfg.item_count()],
            by_item_and_call: FxHashMap::default(),
            opened: vec![Opened { set: 0, call: Call::NONE, last: Call::NONE }; grammar.cfg.nonterminal_count()],
            vanished: Vec::new(),
        }
    }

    /// With a `character`, the set gets only the entries that can go on with it.
    pub fn begin_set(
        &mut self,
        arrivals: &[Entry],
        character: Option<char>,
        input: &impl Input,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        if self.wanted == Wanted::Verdict {
            self.entries.clear();
        }
        self.set += 1;
        (self.first_entry, self.unprocessed) = (self.entries.len(), self.entries.len());
        self.first_call = self.calls.end();
        if !self.by_item_and_call.is_empty() {
            // Clearing takes as long as the table is large, and one crowded set must not slow all later ones.
            self.by_item_and_call.shrink_to(4 * self.by_item_and_call.len());
            self.by_item_and_call.clear();
        }
        self.vanished.clear();
        self.lookahead.look_at(character, input, budget)?;
        arrivals.iter().for_each(|&entry| self.add(entry));
        Ok(())
    }

    /// Adds an entry to the current set, or notes a second way to it.
    #[inline]
    pub fn add(&mut self, entry: Entry) {
        if !self.lookahead.allows(entry.item) {
            return;
        }
        let (new, first) = (self.entries.len() as Index, self.by_item[entry.item]);
        let in_set = self.entries.get(first as usize).filter(|_| first as usize >= self.first_entry);
        let index = match in_set.filter(|known| known.item == entry.item) {
            Some(known) if known.call == entry.call => first,
            Some(_) => *self.by_item_and_call.entry((entry.item, entry.call)).or_insert(new),
            None => {
                self.by_item[entry.item] = new;
                new
            }
        };
        if index == new {
            self.entries.push(entry);
        } else if self.wanted == Wanted::Trees {
            self.second_links.entry(index).or_insert(entry.link);
        }
    }

    pub fn has_unprocessed(&self) -> bool {
        self.unprocessed < self.entries.len()
    }

    /// Predicts and completes until nothing is new. The entries before a token go to `scanning`.
    pub fn process(
        &mut self,
        scanning: &mut Vec<(Index, Symbol)>,
        input: &impl Input,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        while let Some(&entry) = self.entries.get(self.unprocessed) {
            let index = self.unprocessed as Index;
            self.unprocessed += 1;
            budget.spend(1 + self.vanished.len())?;
            if self.entries.len().max(self.calls.len()) > limits::CHART_ENTRIES {
                return Err(Stop::Exhausted);
            }
            match self.grammar.cfg.next_symbol(entry.item) {
                Some(token @ Symbol::Terminal(_)) => scanning.push((index, token)),
                Some(token @ Symbol::Nonterminal(rule)) if input.is_token(rule) => {
                    self.step_over(token, entry, index);
                    scanning.push((index, token));
                }
                Some(Symbol::Nonterminal(awaited)) => self.predict(awaited, entry, index, budget)?,
                None => self.complete(entry, index, budget)?,
            }
        }
        Ok(())
    }

    fn step_over(&mut self, symbol: Symbol, entry: Entry, before: Index) {
        if self.grammar.is_nullable(symbol) {
            self.add(Entry { item: entry.item.next(), call: entry.call, link: Link::Empty { before } });
        }
    }

    fn predict(&mut self, awaited: Nonterminal, entry: Entry, index: Index, budget: &mut Budget) -> Result<(), Stop> {
        let opened = &mut self.opened[awaited];
        if opened.set != self.set {
            let call = self.calls.end();
            *opened = Opened { set: self.set, call, last: Call::NONE };
            let items = self.lookahead.predicted(awaited, budget)?;
            self.entries.extend(items.iter().map(|&item| Entry { item, call, link: Link::Predicted }));
        }
        opened.last = self.calls.join(opened.last, entry.item, entry.call, index);
        let call = opened.call;
        self.step_over(Symbol::Nonterminal(awaited), entry, index);
        for at in 0..self.vanished.len() {
            let child = self.vanished[at];
            if self.entries[child as usize].call == call {
                self.add(Entry {
                    item: entry.item.next(),
                    call: entry.call,
                    link: Link::Child { before: index, child },
                });
            }
        }
        Ok(())
    }

    fn complete(&mut self, entry: Entry, child: Index, budget: &mut Budget) -> Result<(), Stop> {
        let cfg = &*self.grammar.cfg;
        if entry.call >= self.first_call {
            // It began in this set, so it is empty, and its call may still get more waiters.
            if self.grammar.is_nullable(Symbol::Nonterminal(cfg.lhs_at(entry.item))) {
                return Ok(());
            }
            self.vanished.push(child);
        } else if let Some(top) = self.calls.chain_top(entry.call, cfg) {
            self.add(Entry { item: top.item.next(), call: top.call, link: Link::Chain { call: entry.call, child } });
            return Ok(());
        }
        let mut rest = entry.call;
        while let Some(waiter) = self.calls.first(rest) {
            budget.spend(1)?;
            rest = waiter.next;
            let link = Link::Child { before: waiter.entry, child };
            self.add(Entry { item: waiter.item.next(), call: waiter.call, link });
        }
        Ok(())
    }
}
