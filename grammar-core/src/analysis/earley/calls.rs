//! The entries that wait for a nonterminal. They are all that a later set needs of an earlier one.

use smallvec::SmallVec;

use crate::grammar::{Cfg, ItemId};

/// The number of an entry of the chart.
pub(super) type Index = u32;

/// Waiters that may pile up before any are collected. So many fit in a processor's cache, and make a collection rare.
const UNCOLLECTED: usize = 2_000;

/// All that wait for one nonterminal at one place: a linked list, known by the number of its first waiter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Call(u32);

impl Call {
    /// The end of a list, and the call of the accepting production, for which nothing waits.
    pub const NONE: Call = Call(u32::MAX);

    fn index(self) -> Option<usize> {
        (self != Call::NONE).then_some(self.0 as usize)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub item: ItemId,
    /// The call that this entry answers in its turn.
    pub call: Call,
    /// Its number in the chart, which means something only where trees are kept.
    pub entry: Index,
    /// The rest of its list.
    pub next: Call,
    /// The last of its chain, once that was looked for.
    top: Call,
}

#[derive(Default)]
pub(super) struct Calls {
    waiters: Vec<Waiter>,
    /// How many waiters the last collection left.
    survivors: usize,
}

impl Calls {
    pub fn len(&self) -> usize {
        self.waiters.len()
    }

    /// The number that the next waiter will get. Those that were added before are lower.
    pub fn end(&self) -> Call {
        Call(self.waiters.len() as u32)
    }

    /// Adds a waiter after `last`, or with [`Call::NONE`] as the first of a new call, and gives its number.
    pub fn join(&mut self, last: Call, item: ItemId, call: Call, entry: Index) -> Call {
        let new = self.end();
        self.waiters.push(Waiter { item, call, entry, next: Call::NONE, top: Call::NONE });
        last.index().into_iter().for_each(|last| self.waiters[last].next = new);
        new
    }

    pub fn first(&self, call: Call) -> Option<Waiter> {
        Some(self.waiters[call.index()?])
    }

    /// The one waiter of a call, if there is just one and an answer completes it.
    fn sole_waiter(&self, call: Call, cfg: &Cfg) -> Option<Waiter> {
        let waiter = self.first(call)?;
        (waiter.next == Call::NONE && cfg.after_dot(waiter.item).len() == 1).then_some(waiter)
    }

    /// The waiters that an answer to `call` completes one after the other, and nothing else with them.
    pub fn chain(&self, call: Call, cfg: &Cfg) -> impl Iterator<Item = Waiter> {
        std::iter::successors(self.sole_waiter(call, cfg), |waiter| self.sole_waiter(waiter.call, cfg))
    }

    /// The last of [`Calls::chain`]. It is remembered all along the chain, so no part of one is walked twice.
    pub fn chain_top(&mut self, call: Call, cfg: &Cfg) -> Option<Waiter> {
        let (mut top, mut waiter) = (call, self.sole_waiter(call, cfg)?);
        let mut passed: SmallVec<[Call; 8]> = SmallVec::new();
        while waiter.top == Call::NONE {
            let Some(above) = self.sole_waiter(waiter.call, cfg) else { break };
            passed.push(std::mem::replace(&mut top, waiter.call));
            waiter = above;
        }
        if waiter.top != Call::NONE {
            top = waiter.top;
        }
        passed.into_iter().for_each(|below| self.waiters[below.0 as usize].top = top);
        Some(self.waiters[top.0 as usize])
    }

    /// A collection costs as much as there are waiters and roots, so it waits until at least half of those are new.
    pub fn is_worth_collecting(&self, roots: usize) -> bool {
        self.waiters.len() > 2 * self.survivors + roots + UNCOLLECTED
    }

    /// Drops the waiters that no root leads to, and renumbers the others and the roots.
    pub fn keep_only(&mut self, roots: Vec<&mut Call>) {
        let mut is_live = vec![false; self.waiters.len()];
        let mut todo: Vec<usize> = roots.iter().filter_map(|root| root.index()).collect();
        while let Some(at) = todo.pop() {
            if !std::mem::replace(&mut is_live[at], true) {
                // Its top is further up its chain of calls, and so is reached too.
                todo.extend([self.waiters[at].call, self.waiters[at].next].into_iter().filter_map(Call::index));
            }
        }
        let live_before =
            |count: &mut u32, &is_live: &bool| Some(std::mem::replace(count, *count + u32::from(is_live)));
        let numbers: Vec<u32> = is_live.iter().scan(0, live_before).collect();
        let renumber = |call: &mut Call| *call = call.index().map_or(Call::NONE, |at| Call(numbers[at]));
        let mut is_live = is_live.into_iter();
        self.waiters.retain_mut(|waiter| {
            [&mut waiter.call, &mut waiter.next, &mut waiter.top].into_iter().for_each(renumber);
            is_live.next() == Some(true)
        });
        roots.into_iter().for_each(renumber);
        self.survivors = self.waiters.len();
    }
}
