//! How many tokens tell two choices apart: an exhaustive search for the longest input that both can read.

use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::product::{Move, Pair, Product};
use super::side::{Effect, Pending, Side, Top};
use crate::analysis::Set;
use crate::analysis::lr::StateId;
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::limits::{self, Budget, Stop};

/// `tokens` of lookahead decide a conflict, and one fewer do not.
#[derive(Clone)]
pub(crate) struct Decided {
    pub tokens: usize,
    /// An input for each choice. They differ in the last token only.
    pub continuations: [Vec<Terminal>; 2],
    /// Symbols from the start of the input up to the choice, after which both inputs are possible.
    pub context: Vec<Symbol>,
}

/// How a pair was reached.
#[derive(Clone, Copy, Default)]
struct Trail {
    tokens: [Terminal; limits::LOOKAHEAD],
    from: Option<usize>,
    /// What the last move took on the left, as in [`Effect::Widen`].
    widened: Option<(ItemId, usize)>,
}

impl Trail {
    fn record(&mut self, effect: Effect) {
        if let Effect::Widen(item, symbols @ 1..) = effect {
            self.widened = Some((item, symbols));
        }
    }
}

impl Product<'_> {
    /// `None` where both choices can read [`limits::LOOKAHEAD`] equal tokens, or equal ones to the end; and
    /// where the search cannot be exhaustive.
    pub(super) fn decide(
        &mut self,
        items: [ItemId; 2],
        wanted: &Set,
        budget: &mut Budget,
    ) -> Result<Option<Decided>, Stop> {
        let cfg = &*self.grammar.cfg;
        let mut start = Pair { sides: items.map(|item| Side::new(cfg, item)), read: 0 };
        let mut trail = Trail::default();
        self.settle(&mut start, &mut |_, effect| trail.record(effect));
        let mut furthest: Option<(Pair, Trail)> = None;
        let mut pairs: IndexMap<Pair, Trail, FxBuildHasher> = [(start, trail)].into_iter().collect();
        // Those that have read the most go first, to fail early; then the oldest, so that no endless branch starves the rest.
        let mut queue = BinaryHeap::from([(0, std::cmp::Reverse(0))]);
        let mut moves = Vec::new();
        while let Some((_, std::cmp::Reverse(index))) = queue.pop() {
            let Some((pair, &Trail { tokens, .. })) = pairs.get_index(index) else { break };
            let pair = pair.clone();
            moves.clear();
            self.moves(&pair, false, &mut moves);
            if let [Some(one), Some(other)] = [0, 1].map(|side| pair.sides[side].next_symbol(cfg)) {
                let common = self.grammar.first(one).intersection(self.grammar.first(other));
                let common = if pair.read == 0 { common.intersection(wanted) } else { common };
                moves.extend(common.terminals().map(|terminal| Move::Read(Symbol::Terminal(terminal))));
            }
            budget.spend((1 + moves.len()) * pair.steps() + std::mem::take(&mut self.unpaid))?;
            for &step in &moves {
                let (mut next, mut trail) = (pair.clone(), Trail { tokens, from: Some(index), widened: None });
                if self.apply(&mut next, step, &mut |_, effect| trail.record(effect)).is_none() {
                    continue;
                }
                if let Move::Read(Symbol::Terminal(terminal)) = step {
                    trail.tokens[usize::from(next.read)] = terminal;
                    next.read += 1;
                    if terminal == Terminal::END || usize::from(next.read) == limits::LOOKAHEAD {
                        return Ok(None);
                    }
                    if furthest.as_ref().is_none_or(|(known, _)| next.read > known.read) {
                        furthest = Some((next.clone(), trail));
                    }
                }
                let needed = (limits::LOOKAHEAD - usize::from(next.read)) as u32;
                next.sides.iter_mut().for_each(|side| self.forget_beyond(side, needed));
                self.settle(&mut next, &mut |_, _| {});
                if next.is_overgrown() {
                    return Ok(None);
                }
                if self.is_viable(&next, wanted) && !pairs.contains_key(&next) {
                    queue.push((next.read, std::cmp::Reverse(pairs.len())));
                    pairs.insert(next, trail);
                }
            }
        }
        Ok(furthest.map(|(pair, last)| {
            let trails = std::iter::successors(Some(last), |trail| Some(pairs[trail.from?]));
            let taken = trails.filter_map(|trail| trail.widened);
            let left = taken.flat_map(|(item, symbols)| &cfg.before_dot(item)[cfg.dot(item) - symbols..]);
            self.parting(&pair, &last.tokens[..usize::from(pair.read)], left.copied().collect())
        }))
    }

    /// Drops what cannot matter to the next `needed` tokens, which makes the search finite.
    fn forget_beyond(&self, side: &mut Side, needed: u32) {
        side.pending.retain(|pending| !self.measure(*pending).0.is_empty());
        let mut length = 0;
        let enough = side.pending.iter().rposition(|&pending| {
            length += self.measure(pending).1;
            length >= needed
        });
        side.pending.drain(..enough.unwrap_or_default());
        for pending in &mut side.pending {
            if let Pending::Symbols { erased, .. } = pending {
                *erased = 0;
            }
        }
    }

    /// `pair` has read `common`, and holds `left` before the choice. No token can go on with both of its sides.
    fn parting(&self, pair: &Pair, common: &[Terminal], left: Vec<Symbol>) -> Decided {
        let (before, following) = self.surroundings(pair.sides.each_ref().map(|side| side.top));
        let continuations = [0, 1].map(|side| {
            let mut own =
                pair.sides[side].pending.iter().rev().flat_map(|&pending| self.measure(pending).0.terminals());
            common.iter().copied().chain(own.next().or(following[side])).collect()
        });
        Decided { tokens: common.len() + 1, continuations, context: [before, left].concat() }
    }

    /// The fewest symbols that lead to both tops, and for each a token that can follow it there.
    fn surroundings(&self, tops: [Top; 2]) -> (Vec<Symbol>, [Option<Terminal>; 2]) {
        let cfg = &*self.grammar.cfg;
        let first = |item: ItemId| self.grammar.sets.first_after[item].terminals().next();
        let Some(lr) = self.lr else {
            let spine = self.grammar.contexts().spine(cfg, Symbol::Nonterminal(tops[0].lhs(cfg))).unwrap_or_default();
            let before = spine.iter().flat_map(|&item| cfg.before_dot(item)).copied().collect();
            return (before, [spine.iter().rev().find_map(|item| first(item.next())); 2]);
        };
        let state = lr.nearest(self.common_states(tops).ids().map(StateId::new));
        let stack = state.map(|state| lr.prefix(state)).unwrap_or_default();
        let following = tops.map(|top| {
            let before = &stack[..stack.len().checked_sub(top.missing(cfg))?];
            first(lr.after(before, top.lhs(cfg), |tokens| !tokens.is_empty())?)
        });
        (stack, following)
    }
}
