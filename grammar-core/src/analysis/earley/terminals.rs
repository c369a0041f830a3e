//! Parses an input that is cut into terminals already.

use smallvec::SmallVec;

use super::{Input, Outcome, Wanted, parse};
use crate::analysis::Analysis;
use crate::grammar::{Nonterminal, Symbol, Terminal};
use crate::limits::{self, Budget, Cancel};

struct Terminals<'a>(&'a [Terminal]);

impl Input for Terminals<'_> {
    fn is_token(&self, _: Nonterminal) -> bool {
        false
    }

    fn next_character(&self, _: usize) -> Option<char> {
        None
    }

    fn may_match_before(&self, _: Terminal, _: char) -> bool {
        true
    }

    fn skip(&mut self, position: usize, _: &[Symbol]) -> usize {
        position
    }

    fn ends(&mut self, token: Symbol, position: usize) -> SmallVec<[usize; 2]> {
        let next = self.0.get(position).copied();
        let end = position + usize::from(next.is_some());
        (token == Symbol::Terminal(next.unwrap_or(Terminal::END))).then_some(end).into_iter().collect()
    }

    fn take_steps(&mut self) -> usize {
        0
    }
}

impl Analysis {
    /// Whether a sentence is ambiguous, whatever precedence is declared. In doubt it is not.
    pub fn has_two_trees(&self, sentence: &[Terminal], cancel: &Cancel) -> bool {
        let (grammar, mut budget) = (self.reduced_plain(), Budget::new(limits::EXAMPLE_STEPS, cancel));
        grammar.cfg.starts.iter().any(|&start| {
            let outcome = parse(grammar, start, &mut Terminals(sentence), Wanted::Trees, &mut budget);
            matches!(outcome, Ok(Outcome::Accepted(trees)) if trees.len() > 1)
        })
    }
}
