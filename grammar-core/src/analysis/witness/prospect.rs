//! What a move would lead to, judged before it is made.
//!
//! A side that has read `E` can climb into each of the fifty productions that use `E`, and a search goes on from few of
//! them. Building a stack, and looking it up among the known ones, is most of what a move costs. But whether a move can
//! lead anywhere, and how promising it is, shows in the outlines alone. So stacks that grow are built only when their
//! turn comes.

use super::stack::{Change, Outline, Stack};
use super::top::Top;
use crate::analysis::{Digest, Reduced, Set};
use crate::grammar::{Cfg, ItemId, Nonterminal};

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub tops: [Top; 2],
    pub stacks: [Stack; 2],
    /// Symbols read after the conflict. A search for a proof counts only up to one.
    pub read: u8,
}

impl Pair {
    /// Equal just for equal pairs, and quick to hash. Budgets keep the numbers of stacks far below 2²⁹.
    pub fn key(&self) -> u128 {
        let [one, other] = self.tops.map(|top| u64::from(top.item().0));
        let [own, other_stack] = self.stacks.map(|stack| u64::from(stack.0));
        u128::from(one << 32 | other) << 64 | u128::from(own << 32 | other_stack << 3 | u64::from(self.read))
    }

    /// The pair with one side replaced.
    #[inline]
    pub fn with(self, side: usize, top: Top, stack: Stack) -> Pair {
        let Pair { tops, stacks, read } = self;
        match side {
            0 => Pair { tops: [top, tops[1]], stacks: [stack, stacks[1]], read },
            _ => Pair { tops: [tops[0], top], stacks: [stacks[0], stack], read },
        }
    }

    /// Both trees are whole, and have the same root.
    pub fn is_unified(&self, cfg: &Cfg) -> bool {
        self.stacks == [Stack::EMPTY; 2] && self.tops[0] == self.tops[1] && self.tops[0].is_whole(cfg)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub change: Change,
    /// Whether each side makes it.
    pub by: [bool; 2],
}

impl Move {
    pub fn alone(side: usize, change: Change) -> Move {
        Move { change, by: [side == 0, side == 1] }
    }

    pub fn together(change: Change) -> Move {
        Move { change, by: [true; 2] }
    }
}

/// A move that is worth making.
#[derive(Clone, Copy)]
pub(super) struct Prospect {
    pub step: Move,
    /// The result, not yet widened. Where the move climbs or embeds, the stacks are still those before it.
    pub draft: Pair,
    /// The fewest symbols that both sides still have to read, on either end.
    pub remaining: u32,
    /// Entries of the higher stack.
    pub height: u32,
    /// Once widened, both trees are whole and have the same root.
    pub is_unified: bool,
    /// The digests could not tell whether the sides have a next token in common.
    pub is_doubtful: bool,
}

/// The tokens on which a conflict arises. One of them has to be the first after it.
pub(super) struct Wanted<'a> {
    pub tokens: &'a Set,
    digest: Digest,
}

impl Wanted<'_> {
    pub fn new(tokens: &Set) -> Wanted<'_> {
        Wanted { tokens, digest: tokens.digest() }
    }
}

/// What matters about one side of a pair.
#[derive(Clone, Copy)]
pub(super) struct Side {
    /// The tokens that it can read next.
    next: Digest,
    root: Nonterminal,
    /// Symbols that it needs on the left.
    missing: u32,
    /// The fewest that it needs on the right.
    length: u32,
    height: u32,
}

/// Sorts out moves. It has at hand what the grammar would give only through several look-ups.
pub(super) struct Sieve {
    /// For each item, its top, its left side and its dot.
    items: Vec<(Top, Nonterminal, u32)>,
    follow: Vec<Digest>,
}

impl Sieve {
    pub fn new(grammar: &Reduced) -> Sieve {
        let cfg = &*grammar.cfg;
        let items = (0..cfg.item_count()).map(ItemId::new);
        Sieve {
            items: items.map(|item| (Top::at(cfg, item), cfg.lhs_at(item), cfg.dot(item) as u32)).collect(),
            follow: grammar.sets.follow.iter().map(Set::digest).collect(),
        }
    }

    /// [`Top::at`].
    pub fn top(&self, item: ItemId) -> Top {
        self.items[item].0
    }

    /// Takes the symbols on the left that both tops need, and returns how many. They are the same, since the tops share
    /// a state.
    #[inline]
    pub fn widen(&self, pair: &mut Pair) -> usize {
        let [one, other] = [pair.tops[0].item(), pair.tops[1].item()];
        let shared = self.items[one].2.min(self.items[other].2) as usize;
        pair.tops = [self.top(one.back(shared)), self.top(other.back(shared))];
        shared
    }

    #[inline]
    pub fn side(&self, top: Top, Outline { first, length, height, .. }: Outline) -> Side {
        let (_, root, missing) = self.items[top.item()];
        Side { next: if length == 0 { first.union(self.follow[root]) } else { first }, root, missing, length, height }
    }
}

/// Whether both sides can read the same token next. `None` where the digests cannot tell.
#[inline]
pub(super) fn can_agree(pair: &Pair, [one, other]: [&Side; 2], wanted: &Wanted) -> Option<bool> {
    let common = one.next.intersection(other.next);
    if pair.read == 0 { common.intersection(wanted.digest) } else { common }.has_member()
}

impl Prospect {
    /// Adds a move to `found`, unless its `sides`, in any order, are not done and can read nothing together.
    #[inline(always)]
    pub fn offer(step: Move, draft: Pair, sides: [&Side; 2], wanted: &Wanted, found: &mut Vec<Prospect>) {
        let [one, other] = sides;
        let height = one.height.max(other.height);
        let is_unified = height == 0 && (one.root, one.missing) == (other.root, other.missing);
        let agreement = can_agree(&draft, sides, wanted);
        if agreement == Some(false) && !is_unified {
            return;
        }
        // Every entry counts a little, or a pile of symbols that can be empty would grow at no cost.
        let remaining = |side: &Side| side.length.saturating_add(side.missing + side.height / 4);
        let remaining = remaining(one).saturating_add(remaining(other));
        found.push(Prospect { step, draft, remaining, height, is_unified, is_doubtful: agreement.is_none() });
    }
}
