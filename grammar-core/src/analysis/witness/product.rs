//! Two derivations that part at a conflict and must go on to read the same symbols.
//!
//! # The idea
//!
//! Each of the two competing items starts a derivation, which is called a *side*. Both grow outwards from the conflict,
//! and only as far as they must. To the right, a side has a `stack` of what it has yet to read. To the left, it has a
//! `top`: its outermost production, which may still need some symbols there. A side that has read all *climbs* into a
//! production that uses its root, and so has more to read.
//!
//! This is the product parser of Isradisaikul and Myers (PLDI 2015), with two changes that shrink its search. LR
//! states are no part of a configuration: it is enough that some state holds both tops. And symbols are matched at a
//! common left corner and then built upwards, so that no production is guessed before it is needed.
//!
//! # The invariant
//!
//! In each [`Pair`], both sides have taken the same symbols on the left of the conflict, and have read the same symbols
//! on its right. Some input can stand before both tops. So once both are whole trees with one root, they prove an
//! ambiguity, which is what `unify` looks for. `lookahead` counts the tokens that both can read.
//!
//! # An example
//!
//! `E → E + E | n` has a conflict between `E → E + E •` and `E → E • + E`. Both take `E` on the left, which makes the
//! second top whole. The first side has nothing to read, but cannot climb before it has its `E +` on the left. So the
//! second is *embedded* in `E → E + • E`, and both take `E +`. Now the first climbs into `E → • E + E`. Both read `+`
//! and `E`, and are the two trees of `E + E + E`.

use std::mem::take;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::stack::{Change, Outline, Stack, Stacks};
use super::top::{Homes, Parents, Top};
use crate::analysis::corners::Meeting;
use crate::analysis::{Digest, Reduced, Set};
use crate::grammar::{Cfg, ItemId, Nonterminal, Symbol};
use crate::limits::{Budget, Stop};

/// Entries of a stack. Symbols that can be empty pile up without end behind a recursion.
const HIGHEST: u32 = 32;
/// A move counts one step more for so many entries on its stacks, as it may have to build those anew.
const ENTRIES_A_STEP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    pub tops: [Top; 2],
    pub stacks: [Stack; 2],
    /// Symbols read after the conflict. A search for a proof counts only up to one.
    pub read: u8,
}

impl Pair {
    /// Both trees are whole, and have the same root.
    pub fn is_unified(&self, cfg: &Cfg) -> bool {
        self.stacks == [Stack::EMPTY; 2] && self.tops[0] == self.tops[1] && self.tops[0].is_whole(cfg)
    }

    /// Takes the symbols on the left that both tops need, and returns them. They are the same, since the tops share
    /// a state.
    pub fn widen<'a>(&mut self, cfg: &'a Cfg) -> &'a [Symbol] {
        let [one, other] = self.tops;
        let shared = one.missing(cfg).min(other.missing(cfg));
        if shared == 0 {
            return &[];
        }
        self.tops = [one.widened(cfg, shared), other.widened(cfg, shared)];
        one.last_missing(cfg, shared)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub change: Change,
    /// Whether each side makes it.
    pub by: [bool; 2],
}

impl Move {
    fn alone(side: usize, change: Change) -> Move {
        Move { change, by: [side == 0, side == 1] }
    }

    pub fn together(change: Change) -> Move {
        Move { change, by: [true; 2] }
    }
}

/// The tokens on which a conflict arises. One of them has to be the first after it.
pub(super) struct Wanted<'a> {
    tokens: &'a Set,
    digest: Digest,
}

impl Wanted<'_> {
    pub fn new(tokens: &Set) -> Wanted<'_> {
        Wanted { tokens, digest: tokens.digest() }
    }
}

/// The grammar, with what searches have learnt about it so far.
pub(super) struct Product<'a> {
    pub grammar: &'a Reduced,
    /// `None` for an LL clash, where both derivations share all that surrounds the choice.
    pub homes: Option<&'a Homes<'a>>,
    pub stacks: Stacks<'a>,
    parents: Parents,
    meetings: FxHashMap<[Nonterminal; 2], Arc<Meeting>>,
    follow: Vec<Digest>,
    /// Moves that could not be made, and that no budget has been charged for yet.
    failed: usize,
}

impl<'a> Product<'a> {
    pub fn new(grammar: &'a Reduced, homes: Option<&'a Homes<'a>>) -> Product<'a> {
        let (parents, meetings) = Default::default();
        let follow = grammar.sets.follow.iter().map(Set::digest).collect();
        Product { grammar, homes, stacks: Stacks::new(grammar), parents, meetings, follow, failed: 0 }
    }

    /// Begins a search, and so ends the one before.
    pub fn start(&mut self, items: [ItemId; 2]) -> Pair {
        self.stacks.tidy();
        let tops = items.map(|item| Top::at(&self.grammar.cfg, item));
        Pair { tops, stacks: items.map(|item| self.stacks.start(item, &mut |_| {})), read: 0 }
    }

    /// Pays for making some moves from a pair, and for all work that is still unpaid.
    pub fn pay(&mut self, pair: &Pair, moves: usize, budget: &mut Budget) -> Result<(), Stop> {
        let heights = (self.stacks[pair.stacks[0]].height + self.stacks[pair.stacks[1]].height) as usize;
        let for_caches = take(&mut self.stacks.unpaid) + take(&mut self.parents.unpaid);
        if for_caches > 0 {
            budget.spend_for_all(for_caches)?;
        }
        budget.spend((1 + moves + take(&mut self.failed)) * (1 + heights / ENTRIES_A_STEP))
    }

    pub fn is_overgrown(&self, pair: &Pair) -> bool {
        pair.stacks.iter().any(|&stack| self.stacks[stack].height > HIGHEST)
    }

    /// The symbols that the sides have to read next, if both have one.
    pub fn next_symbols(&self, pair: &Pair) -> Option<[Symbol; 2]> {
        Some([self.stacks[pair.stacks[0]].next?, self.stacks[pair.stacks[1]].next?])
    }

    /// Whether both sides could read the same token next.
    pub fn is_viable(&self, pair: &Pair, wanted: &Wanted) -> bool {
        let cfg = &*self.grammar.cfg;
        let digest = |side: usize| {
            let Outline { first, length, .. } = self.stacks[pair.stacks[side]];
            if length == 0 { first.union(self.follow[pair.tops[side].lhs(cfg)]) } else { first }
        };
        let common = digest(0).intersection(digest(1));
        let common = if pair.read == 0 { common.intersection(wanted.digest) } else { common };
        common.has_member().unwrap_or_else(|| self.share_a_token(pair, wanted))
    }

    /// The same by the whole sets, where the digests cannot tell.
    #[cold]
    fn share_a_token(&self, pair: &Pair, wanted: &Wanted) -> bool {
        let (one, other) = (self.next_tokens(pair, 0), self.next_tokens(pair, 1));
        let has_wanted = |sets: &[&Set]| pair.read > 0 || sets.iter().any(|set| set.intersects(wanted.tokens));
        has_wanted(&one) && has_wanted(&other) && one.iter().any(|a| other.iter().any(|b| a.intersects(b)))
    }

    /// Sets that together hold every token that a side can read next.
    fn next_tokens(&self, pair: &Pair, side: usize) -> SmallVec<[&Set; 6]> {
        let mut sets = SmallVec::new();
        for (first, length) in self.stacks.measures(pair.stacks[side]) {
            sets.push(first);
            if length > 0 {
                return sets;
            }
        }
        sets.push(&self.grammar.sets.follow[pair.tops[side].lhs(&self.grammar.cfg)]);
        sets
    }

    /// The symbols at which two goals can meet.
    pub fn meeting(&mut self, goals: [Nonterminal; 2]) -> Arc<Meeting> {
        Arc::clone(self.meetings.entry(goals).or_insert_with(|| {
            let [one, other] = self.stacks.corners(goals);
            let (meeting, work) = (Meeting::new(one, other), one.0.len() / 8);
            self.stacks.unpaid += work;
            Arc::new(meeting)
        }))
    }

    /// Adds every move that reads nothing to `found`, with its result, which has yet to be widened. With `may_end`,
    /// also those that only serve to let both trees end here.
    pub fn moves(&mut self, pair: &Pair, may_end: bool, found: &mut Vec<(Move, Pair)>) {
        let (grammar, cfg) = (self.grammar, &*self.grammar.cfg);
        let Some(idle) = pair.stacks.iter().position(|&stack| stack == Stack::EMPTY) else {
            // A gap has to be dealt with before anything is read, so the other side can wait for that.
            match pair.stacks.iter().position(|&stack| self.stacks[stack].next.is_none()) {
                Some(side) => self.own_moves(pair, side, found),
                None => (0..2).for_each(|side| self.own_moves(pair, side, found)),
            }
            return;
        };
        let other = 1 - idle;
        if may_end && pair.tops[idle].is_whole(cfg) && self.stacks[pair.stacks[other]].length == 0 {
            self.own_moves(pair, other, found);
            found.retain(
                |(step, _)| !matches!(step.change, Change::Rise(item) if !grammar.sets.is_nullable_after(item.next())),
            );
        }
        let Some(homes) = self.homes else {
            let parents = grammar.occurrences().get(pair.tops[idle].lhs(cfg).index());
            return parents.iter().for_each(|&parent| self.add(pair, Move::together(Change::Climb(parent)), found));
        };
        let mut climbs = false;
        for side in (0..2).filter(|&side| pair.stacks[side] == Stack::EMPTY && pair.tops[side].is_whole(cfg)) {
            for &parent in &*self.parents.fitting(homes, pair.tops[side], pair.tops[1 - side]) {
                self.add(pair, Move::alone(side, Change::Climb(parent)), found);
            }
            climbs = true;
        }
        // The idle side needs symbols to its left first, and the other must then have them too.
        if !climbs {
            for &parent in &*self.parents.neighbours(homes, pair.tops[idle]) {
                self.add(pair, Move::alone(other, Change::Embed(parent, pair.tops[other].lhs(cfg))), found);
            }
        }
    }

    fn own_moves(&mut self, pair: &Pair, side: usize, found: &mut Vec<(Move, Pair)>) {
        found.extend(self.stacks.choices(pair.stacks[side]).iter().map(|&(change, stack)| {
            let mut next = *pair;
            next.stacks[side] = stack;
            (Move::alone(side, change), next)
        }));
    }

    /// Adds a move to `found`, if it can be made.
    pub fn add(&mut self, pair: &Pair, step: Move, found: &mut Vec<(Move, Pair)>) {
        let mut next = *pair;
        for side in (0..2).filter(|&side| step.by[side]) {
            let Some(stack) = self.stacks.after(pair.stacks[side], step.change) else {
                self.failed += 1;
                return;
            };
            next.stacks[side] = stack;
            if let Change::Climb(parent) | Change::Embed(parent, _) = step.change {
                next.tops[side] = Top::at(&self.grammar.cfg, parent);
            }
        }
        found.push((step, next));
    }
}
