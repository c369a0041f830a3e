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

use super::prospect::{Move, Pair, Prospect, Side, Sieve, Wanted, can_agree};
use super::stack::{Change, Stack, Stacks};
use super::top::{Homes, Parents, Top};
use crate::analysis::corners::Meeting;
use crate::analysis::{Reduced, Set};
use crate::grammar::{ItemId, Nonterminal, Symbol};
use crate::limits::{Budget, Stop};

/// Entries of a stack. Symbols that can be empty pile up without end behind a recursion.
pub(super) const HIGHEST: u32 = 32;
/// A move counts one step more for so many entries on its stacks, as it may have to build those anew.
const ENTRIES_A_STEP: usize = 8;

/// The grammar, with what searches have learnt about it so far.
pub(super) struct Product<'a> {
    pub grammar: &'a Reduced,
    /// `None` for an LL clash, where both derivations share all that surrounds the choice.
    pub homes: Option<&'a Homes<'a>>,
    pub stacks: Stacks<'a>,
    parents: Parents,
    meetings: FxHashMap<[Nonterminal; 2], Arc<Meeting>>,
    pub sieve: Sieve,
    /// Moves that were looked at, and that no budget has been charged for yet.
    tried: usize,
}

impl<'a> Product<'a> {
    pub fn new(grammar: &'a Reduced, homes: Option<&'a Homes<'a>>) -> Product<'a> {
        let (parents, meetings) = Default::default();
        Product {
            grammar,
            homes,
            stacks: Stacks::new(grammar),
            parents,
            meetings,
            sieve: Sieve::new(grammar),
            tried: 0,
        }
    }

    /// Begins a search, and so ends the one before.
    pub fn start(&mut self, items: [ItemId; 2]) -> Pair {
        self.stacks.tidy();
        let tops = items.map(|item| Top::at(&self.grammar.cfg, item));
        Pair { tops, stacks: items.map(|item| self.stacks.start(item, &mut |_| {})), read: 0 }
    }

    /// Pays for the moves that were tried from a pair, and for all work that is still unpaid.
    pub fn pay(&mut self, pair: &Pair, budget: &mut Budget) -> Result<(), Stop> {
        let heights = (self.stacks[pair.stacks[0]].height + self.stacks[pair.stacks[1]].height) as usize;
        let for_caches = take(&mut self.stacks.unpaid) + take(&mut self.parents.unpaid);
        if for_caches > 0 {
            budget.spend_for_all(for_caches)?;
        }
        budget.spend((1 + take(&mut self.tried)) * (1 + heights / ENTRIES_A_STEP))
    }

    /// [`Sieve::widen`], where the symbols themselves are wanted.
    pub fn widen(&self, pair: &mut Pair) -> &'a [Symbol] {
        let top = pair.tops[0];
        top.last_missing(&self.grammar.cfg, self.sieve.widen(pair))
    }

    pub fn is_overgrown(&self, pair: &Pair) -> bool {
        pair.stacks.iter().any(|&stack| self.stacks[stack].height > HIGHEST)
    }

    /// The symbols that the sides have to read next, if both have one.
    pub fn next_symbols(&self, pair: &Pair) -> Option<[Symbol; 2]> {
        Some([self.stacks[pair.stacks[0]].next?, self.stacks[pair.stacks[1]].next?])
    }

    #[inline(always)]
    pub fn side(&self, pair: &Pair, side: usize) -> Side {
        self.sieve.side(pair.tops[side], self.stacks[pair.stacks[side]])
    }

    /// Whether both sides could read the same token next.
    pub fn is_viable(&self, pair: &Pair, wanted: &Wanted) -> bool {
        can_agree(pair, [&self.side(pair, 0), &self.side(pair, 1)], wanted)
            .unwrap_or_else(|| self.share_a_token(pair, wanted))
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

    /// Adds every move that reads nothing and may lead on to `found`. With `may_end`, also those that only serve to let
    /// both trees end here.
    pub fn moves(&mut self, pair: &Pair, may_end: bool, wanted: &Wanted, found: &mut Vec<Prospect>) {
        let (grammar, cfg) = (self.grammar, &*self.grammar.cfg);
        let Some(idle) = pair.stacks.iter().position(|&stack| stack == Stack::EMPTY) else {
            // A gap has to be dealt with before anything is read, so the other side can wait for that.
            let gapped = pair.stacks.iter().position(|&stack| self.stacks[stack].next.is_none());
            let sides = gapped.map_or(0..2, |side| side..side + 1);
            return sides.for_each(|side| self.own_moves(pair, side, |_| true, wanted, found));
        };
        let other = 1 - idle;
        if may_end && pair.tops[idle].is_whole(cfg) && self.stacks[pair.stacks[other]].length == 0 {
            let can_end =
                |change| !matches!(change, Change::Rise(item) if !grammar.sets.is_nullable_after(item.next()));
            self.own_moves(pair, other, can_end, wanted, found);
        }
        let Some(homes) = self.homes else { return self.climb_together(pair, wanted, found) };
        let mut climbs = false;
        for side in (0..2).filter(|&side| pair.stacks[side] == Stack::EMPTY && pair.tops[side].is_whole(cfg)) {
            let beside = self.side(pair, 1 - side);
            let fitting = self.parents.fitting(homes, pair.tops[side], pair.tops[1 - side]);
            self.tried += fitting.len();
            for &parent in fitting {
                let top = self.sieve.top(parent);
                let own = self.sieve.side(top, self.stacks.grown(Stack::EMPTY, self.stacks.climbing(parent)));
                let (step, draft) = (Move::alone(side, Change::Climb(parent)), pair.with(side, top, Stack::EMPTY));
                Prospect::offer(step, draft, [&own, &beside], wanted, found);
            }
            climbs = true;
        }
        // The idle side needs symbols to its left first, and the other must then have them too.
        if !climbs {
            let (beside, root, stack) = (self.side(pair, idle), pair.tops[other].lhs(cfg), pair.stacks[other]);
            let embeddings = self.parents.embeddings(homes, pair.tops[idle], root, &mut self.stacks);
            self.tried += embeddings.tried;
            for &(parent, growth) in &embeddings.possible {
                let top = self.sieve.top(parent);
                let own = self.sieve.side(top, self.stacks.grown(stack, growth));
                let (step, draft) = (Move::alone(other, Change::Embed(parent, root)), pair.with(other, top, stack));
                Prospect::offer(step, draft, [&own, &beside], wanted, found);
            }
        }
    }

    /// The sides of an LL clash have one top.
    fn climb_together(&mut self, pair: &Pair, wanted: &Wanted, found: &mut Vec<Prospect>) {
        let parents = self.grammar.occurrences().get(pair.tops[0].lhs(&self.grammar.cfg).index());
        self.tried += parents.len();
        for &parent in parents {
            let (top, growth) = (self.sieve.top(parent), self.stacks.climbing(parent));
            let side = |side: usize| self.sieve.side(top, self.stacks.grown(pair.stacks[side], growth));
            let (step, draft) = (Move::together(Change::Climb(parent)), Pair { tops: [top; 2], ..*pair });
            Prospect::offer(step, draft, [&side(0), &side(1)], wanted, found);
        }
    }

    fn own_moves(
        &mut self,
        pair: &Pair,
        side: usize,
        is_allowed: impl Fn(Change) -> bool,
        wanted: &Wanted,
        found: &mut Vec<Prospect>,
    ) {
        let (top, beside) = (pair.tops[side], self.side(pair, 1 - side));
        for (change, stack, outline) in self.stacks.choices(pair.stacks[side]).filter(|choice| is_allowed(choice.0)) {
            self.tried += 1;
            let own = self.sieve.side(top, outline);
            Prospect::offer(Move::alone(side, change), pair.with(side, top, stack), [&own, &beside], wanted, found);
        }
    }

    /// The stacks of a pair once both sides have read a symbol, if they can.
    pub fn after_reading(&mut self, pair: &Pair, symbol: Symbol) -> Option<[Stack; 2]> {
        self.tried += 1;
        let mut read = |side: usize| self.stacks.after(pair.stacks[side], Change::Read(symbol));
        Some([read(0)?, read(1)?])
    }

    /// Builds the stacks that the draft of a [`Prospect`] lacks.
    #[inline]
    pub fn built(&mut self, step: Move, mut draft: Pair) -> Option<Pair> {
        if matches!(step.change, Change::Climb(_) | Change::Embed(..)) {
            let mut grown = |side: usize| match step.by[side] {
                true => self.stacks.after(draft.stacks[side], step.change),
                false => Some(draft.stacks[side]),
            };
            draft.stacks = [grown(0)?, grown(1)?];
        }
        Some(draft)
    }
}
