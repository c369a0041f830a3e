//! How many tokens tell two choices apart: an exhaustive search for the longest input that both can read.

use std::collections::BinaryHeap;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::product::{Move, Pair, Product};
use super::side::{Pending, Side};
use crate::analysis::Set;
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::limits::{self, Budget, Stop};

/// `tokens` of lookahead decide a conflict, and one fewer do not.
#[derive(Clone)]
pub(crate) struct Decided {
    pub tokens: usize,
    /// An input for each choice. They differ in the last token only.
    pub continuations: [Vec<Terminal>; 2],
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
        self.settle(&mut start, &mut |_, _| {});
        let mut best = Decided { tokens: 1, continuations: Default::default() };
        let mut pairs: IndexMap<Pair, [Terminal; limits::LOOKAHEAD], FxBuildHasher> =
            [(start, Default::default())].into_iter().collect();
        // Those that have read the most go first, to fail early; then the oldest, so that no endless branch starves the rest.
        let mut queue = BinaryHeap::from([(0, std::cmp::Reverse(0))]);
        let mut moves = Vec::new();
        while let Some((pair, &tokens)) = queue.pop().and_then(|(_, index)| pairs.get_index(index.0)) {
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
                let (mut next, mut tokens) = (pair.clone(), tokens);
                if self.apply(&mut next, step, &mut |_, _| {}).is_none() {
                    continue;
                }
                if let Move::Read(Symbol::Terminal(terminal)) = step {
                    tokens[usize::from(next.read)] = terminal;
                    next.read += 1;
                    if terminal == Terminal::END || usize::from(next.read) == limits::LOOKAHEAD {
                        return Ok(None);
                    }
                    if usize::from(next.read) >= best.tokens {
                        best = self.parting(&next, &tokens[..usize::from(next.read)]);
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
                    pairs.insert(next, tokens);
                }
            }
        }
        Ok(Some(best).filter(|best| best.tokens > 1))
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

    fn parting(&self, pair: &Pair, common: &[Terminal]) -> Decided {
        let next = [0, 1].map(|side| self.next_tokens(&pair.sides[side]));
        let continuations = [0, 1].map(|side| {
            let mut own = next[side].iter().flat_map(|set| set.terminals());
            let telling = own.clone().find(|&terminal| !next[1 - side].iter().any(|set| set.contains(terminal)));
            common.iter().copied().chain(telling.or_else(|| own.next())).collect()
        });
        Decided { tokens: common.len() + 1, continuations }
    }
}
