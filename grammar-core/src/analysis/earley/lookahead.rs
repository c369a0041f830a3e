//! Which items can go on with the next character.
//!
//! In a grammar over characters, a rule such as `letter` has dozens of alternatives, of which one fits. First and
//! Follow say which, before any entry is made for the others.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Input, Wanted};
use crate::analysis::{Reduced, Set};
use crate::grammar::{ItemId, Nonterminal, Symbol, Terminal};
use crate::limits::{Budget, Stop};

/// Terminals or productions that are ruled out in the time that one entry of the chart takes.
const TESTS_A_STEP: usize = 8;

/// A set of terminals in one word, where those whose numbers differ by 128 share a bit. Sets that meet have digests
/// that meet, so a test of digests lets too much through at worst, and takes one instruction.
type Digest = u128;

fn digest(terminals: &Set) -> Digest {
    terminals.ids().fold(0, |digest, id| digest | 1 << (id as u32 % Digest::BITS))
}

pub(super) struct Lookahead<'a> {
    grammar: &'a Reduced,
    wanted: Wanted,
    /// The next character. With none, everything is allowed.
    character: Option<char>,
    digest: Digest,
    /// The terminals that may match before each character that was met.
    terminals: FxHashMap<char, (Set, Digest)>,
    /// The terminals that can come at each item's dot; zero until that is needed.
    item_digests: Vec<Digest>,
    /// For a character and a nonterminal, the part of `items` that is predicted.
    predictions: FxHashMap<(Option<char>, Nonterminal), Range<usize>>,
    items: Vec<ItemId>,
}

impl<'a> Lookahead<'a> {
    pub fn new(grammar: &'a Reduced, wanted: Wanted) -> Lookahead<'a> {
        let (terminals, predictions, items) = Default::default();
        let item_digests = vec![0; grammar.cfg.item_count()];
        Lookahead { grammar, wanted, character: None, digest: 0, terminals, item_digests, predictions, items }
    }

    pub fn look_at(&mut self, character: Option<char>, input: &impl Input, budget: &mut Budget) -> Result<(), Stop> {
        self.character = character.filter(|_| self.grammar.sets.exact);
        let Some(character) = self.character else { return Ok(()) };
        if let Some(&(_, digest)) = self.terminals.get(&character) {
            self.digest = digest;
            return Ok(());
        }
        let count = self.grammar.cfg.terminal_count();
        let terminals = Set::of((0..count).filter(|&it| input.may_match_before(Terminal::new(it), character)));
        self.digest = digest(&terminals);
        self.terminals.insert(character, (terminals, self.digest));
        budget.spend(count / TESTS_A_STEP)
    }

    #[inline]
    pub fn allows(&mut self, item: ItemId) -> bool {
        if self.character.is_none() {
            return true;
        }
        if self.item_digests[item] == 0 {
            self.item_digests[item] = digest(&self.grammar.sets.next(&self.grammar.cfg, item));
        }
        self.item_digests[item] & self.digest != 0
    }

    /// The first items of the productions that can start here. Being empty does not count, since that is stepped over.
    #[inline]
    pub fn predicted(&mut self, nonterminal: Nonterminal, budget: &mut Budget) -> Result<&[ItemId], Stop> {
        let known = self.predictions.get(&(self.character, nonterminal)).cloned();
        let part = known.map_or_else(|| self.predict(nonterminal, budget), Ok)?;
        Ok(&self.items[part])
    }

    /// Where no tree is wanted and only `A → B` fits, the productions of `B` answer the call for `A` themselves. So a
    /// letter in a string of TOML costs one entry, though it lies three rules deep.
    fn predict(&mut self, nonterminal: Nonterminal, budget: &mut Budget) -> Result<Range<usize>, Stop> {
        let (cfg, sets, start) = (&*self.grammar.cfg, &self.grammar.sets, self.items.len());
        let next = self.character.and_then(|character| self.terminals.get(&character));
        let fits = |&item: &ItemId| next.is_none_or(|(next, _)| sets.first_after[item].intersects(next));
        let mut below = nonterminal;
        loop {
            budget.spend(1 + cfg.productions_of(below).len() / TESTS_A_STEP)?;
            self.items.truncate(start);
            self.items.extend(cfg.productions_of(below).iter().map(|&it| cfg.first_item(it)).filter(fits));
            match self.items[start..] {
                [only] if self.wanted == Wanted::Verdict && next.is_some() => match *cfg.after_dot(only) {
                    [Symbol::Nonterminal(inner)] => below = inner,
                    _ => break,
                },
                _ => break,
            }
        }
        self.predictions.insert((self.character, nonterminal), start..self.items.len());
        Ok(start..self.items.len())
    }
}
