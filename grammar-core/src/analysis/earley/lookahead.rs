//! Which items can go on with the next character.
//!
//! In a grammar over characters, a rule such as `letter` has dozens of alternatives, of which one fits. First and
//! Follow say which, before any entry is made for the others.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Input;
use crate::analysis::{Reduced, Set};
use crate::grammar::{ItemId, Nonterminal, Terminal};
use crate::limits::{Budget, Stop};

/// Terminals or productions that are ruled out in the time that one entry of the chart takes.
const TESTS_A_STEP: usize = 8;

pub(super) struct Lookahead<'a> {
    grammar: &'a Reduced,
    /// The terminals that may match before each character that was met, and where they are in this list.
    terminals: Vec<Set>,
    numbers: FxHashMap<char, u32>,
    /// The number of the next character. With none, everything is allowed.
    current: Option<u32>,
    /// For a character's number and a nonterminal, the part of `items` that is predicted.
    predictions: FxHashMap<(Option<u32>, Nonterminal), Range<usize>>,
    items: Vec<ItemId>,
}

impl<'a> Lookahead<'a> {
    pub fn new(grammar: &'a Reduced) -> Lookahead<'a> {
        let (terminals, numbers, predictions, items) = Default::default();
        Lookahead { grammar, terminals, numbers, current: None, predictions, items }
    }

    pub fn look_at(&mut self, character: Option<char>, input: &impl Input, budget: &mut Budget) -> Result<(), Stop> {
        let (count, known) = (self.grammar.cfg.terminal_count(), self.terminals.len());
        self.current = character.filter(|_| self.grammar.sets.exact).map(|character| {
            *self.numbers.entry(character).or_insert_with(|| {
                let may_match = |&terminal: &usize| input.may_match_before(Terminal::new(terminal), character);
                self.terminals.push(Set::of((0..count).filter(may_match)));
                known as u32
            })
        });
        budget.spend((self.terminals.len() - known) * count / TESTS_A_STEP)
    }

    pub fn allows(&self, item: ItemId) -> bool {
        let (cfg, sets) = (&*self.grammar.cfg, &self.grammar.sets);
        let Some(next) = self.current.map(|number| &self.terminals[number as usize]) else { return true };
        sets.first_after[item].intersects(next)
            || sets.is_nullable_after(item) && sets.follow[cfg.lhs_at(item)].intersects(next)
    }

    /// The first items of the productions that can start here. Being empty does not count, since that is stepped over.
    pub fn predicted(&mut self, nonterminal: Nonterminal, budget: &mut Budget) -> Result<&[ItemId], Stop> {
        if let Some(known) = self.predictions.get(&(self.current, nonterminal)) {
            return Ok(&self.items[known.clone()]);
        }
        let (cfg, sets, start) = (&*self.grammar.cfg, &self.grammar.sets, self.items.len());
        let (productions, next) =
            (cfg.productions_of(nonterminal), self.current.map(|at| &self.terminals[at as usize]));
        budget.spend(productions.len() / TESTS_A_STEP)?;
        let items = productions.iter().map(|&production| cfg.first_item(production));
        self.items.extend(items.filter(|&item| next.is_none_or(|next| sets.first_after[item].intersects(next))));
        self.predictions.insert((self.current, nonterminal), start..self.items.len());
        Ok(&self.items[start..])
    }
}
