//! An Earley parser for any context-free grammar.
//!
//! For each place in the input there is a *set* of entries. An *entry* is an item whose part before the dot matches the
//! text up to that place, with the *call* that it answers: the list of entries that waited for its left side where it
//! began. An entry before a nonterminal joins that nonterminal's call, and *predicts* its productions. An entry before
//! a token moves on to the set where the token ends. A complete entry moves the dot of each waiter of its call.
//!
//! With `S → a S b | c` and the input `acb`, the set after `a` has `S → a • S b`, which opens a call and predicts
//! `S → • c` for it. After `c`, the complete `S → c •` answers that call with `S → a S • b`.
//!
//! Four things keep the work linear for LR grammars, and small for grammars over characters:
//! - A symbol that can be empty is stepped over when it is predicted (Aycock and Horspool 2002).
//! - Right recursion completes in one step (Leo 1991).
//! - Where nothing is skipped, an entry that cannot go on with the next character is never made.
//! - Where no tree is wanted, a finished set is forgotten, and so is a call that nothing can answer any more.

mod calls;
mod chart;
mod lookahead;
mod terminals;
mod trees;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use calls::Call;
use calls::Index;
use chart::{Chart, Entry, Link};
use smallvec::SmallVec;

use super::{Derivation, Reduced};
use crate::grammar::{ItemId, Nonterminal, Symbol, Terminal};
use crate::limits::{Budget, Stop};

/// What is parsed. It is asked only about what the parser expects, and its tokens may overlap and have any length.
pub(crate) trait Input {
    /// Whether a rule is matched as a whole, like a terminal. It is then a leaf of the tree.
    fn is_token(&self, rule: Nonterminal) -> bool;
    /// The character that the next token starts with, if that does not depend on what is expected.
    fn next_character(&self, position: usize) -> Option<char>;
    /// False only if `terminal` cannot match where this is the next character, not even with no length.
    fn may_match_before(&self, terminal: Terminal, character: char) -> bool;
    /// Where the next token starts, if `expected` are the tokens that could come at `position`.
    fn skip(&mut self, position: usize, expected: &[Symbol]) -> usize;
    /// Where `token` can end, if it stands at `position`. [`Terminal::END`] stands at the end.
    fn ends(&mut self, token: Symbol, position: usize) -> SmallVec<[usize; 2]>;
    /// The work that it has done since it was last asked.
    fn take_steps(&mut self) -> usize;
}

/// What the caller needs to know of a sentence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Trees,
    /// Only that it is one. Memory then grows with the nesting of the input, and not with its length.
    Verdict,
}

/// A tree, and the place of each leaf in the input.
type PlacedTree = (Derivation, Vec<Range<usize>>);

pub(crate) enum Outcome {
    /// One tree, two where the input is ambiguous, and none where none was wanted.
    Accepted(Vec<PlacedTree>),
    Rejected {
        position: usize,
        expected: Vec<Symbol>,
    },
}

/// An entry that has passed a token, on its way to the set at `end`. The order of the fields is that of arrival.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    end: u32,
    before: Index,
    start: u32,
    item: ItemId,
    call: Call,
}

impl Arrival {
    fn entry(self) -> Entry {
        let Arrival { end, before, start, item, call } = self;
        Entry { item, call, link: Link::Token { before, start, end } }
    }
}

struct Parser<'a> {
    grammar: &'a Reduced,
    chart: Chart<'a>,
    ahead: BinaryHeap<Reverse<Arrival>>,
    /// The entries of the current set that stand before a token and have not tried it yet.
    scanning: Vec<(Index, Symbol)>,
    /// The tokens of the current set, and where they would start.
    expected: Vec<Symbol>,
    token_start: usize,
}

pub(crate) fn parse(
    grammar: &Reduced,
    start: Nonterminal,
    input: &mut impl Input,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let cfg = &*grammar.cfg;
    let (ahead, scanning, expected) = Default::default();
    let mut parser = Parser { grammar, chart: Chart::new(grammar, wanted), ahead, scanning, expected, token_start: 0 };
    let accepting = cfg.accepting().iter().filter(|&&production| cfg.rhs(production)[0] == Symbol::Nonterminal(start));
    let initial = |&production| Entry { item: cfg.first_item(production), call: Call::NONE, link: Link::Predicted };
    let mut arrivals: Vec<Entry> = accepting.map(initial).collect();
    let (mut position, mut character) = (0, input.next_character(0));
    loop {
        parser.chart.begin_set(&arrivals, character, input, budget)?;
        if let Some(accepted) = parser.fill_set(position, input, budget)? {
            let trees = if wanted == Wanted::Trees { parser.chart.trees(accepted)? } else { Vec::new() };
            return Ok(Outcome::Accepted(trees));
        }
        if let Some(next) = parser.take_arrivals(&mut arrivals) {
            (position, character) = (next, input.next_character(next));
        } else if character.take().is_none() {
            // Otherwise the last set is made again without lookahead, to learn all that it would have taken.
            break;
        }
    }
    parser.expected.sort_unstable();
    parser.expected.dedup();
    Ok(Outcome::Rejected { position: parser.token_start, expected: parser.expected })
}

impl Parser<'_> {
    /// Makes all entries of the current set, and tries their tokens. Gives the entry before `$` if the input ends here.
    fn fill_set(
        &mut self,
        position: usize,
        input: &mut impl Input,
        budget: &mut Budget,
    ) -> Result<Option<Index>, Stop> {
        let (mut token_start, mut accepted) = (None, None);
        self.expected.clear();
        // A token of no length adds to this very set, which then needs another round.
        while self.chart.has_unprocessed() {
            self.scanning.clear();
            self.chart.process(&mut self.scanning, input, budget)?;
            self.expected.extend(self.scanning.iter().map(|&(_, token)| token));
            let start = *token_start.get_or_insert_with(|| input.skip(position, &self.expected));
            for &(before, token) in &self.scanning {
                let ends = input.ends(token, start);
                budget.spend(ends.len().saturating_sub(1) + input.take_steps())?;
                let Entry { item, call, .. } = self.chart.entries[before as usize];
                for end in ends {
                    let arrival = Arrival { end: end as u32, before, start: start as u32, item: item.next(), call };
                    match token {
                        Symbol::Terminal(Terminal::END) => accepted = accepted.or(Some(before)),
                        // It was stepped over when it was met.
                        Symbol::Nonterminal(_) if end == start && self.grammar.is_nullable(token) => {}
                        _ if end == start => self.chart.add(arrival.entry()),
                        _ => self.ahead.push(Reverse(arrival)),
                    }
                }
            }
        }
        self.token_start = token_start.unwrap_or(position);
        Ok(accepted)
    }

    /// Puts the first entries of the next set into `arrivals`, and gives its position. With no next set it does nothing.
    fn take_arrivals(&mut self, arrivals: &mut Vec<Entry>) -> Option<usize> {
        let position = self.ahead.peek()?.0.end;
        if self.chart.wanted == Wanted::Verdict && self.chart.calls.is_worth_collecting(self.ahead.len()) {
            let mut ahead = std::mem::take(&mut self.ahead).into_vec();
            self.chart.calls.keep_only(ahead.iter_mut().map(|arrival| &mut arrival.0.call).collect());
            self.ahead = ahead.into();
        }
        arrivals.clear();
        while self.ahead.peek().is_some_and(|next| next.0.end == position) {
            arrivals.extend(self.ahead.pop().map(|arrival| arrival.0.entry()));
        }
        Some(position as usize)
    }
}
