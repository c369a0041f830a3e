//! Text in the grammar's own language: scanning it, parsing it, and making it up.

mod backtracker;
mod generation;
mod lexicon;
mod matcher;
mod rejection;
mod samples;
mod scanner;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

pub use generation::{Sampling, Sentences};
pub(crate) use lexicon::{Contest, Lexicon};
pub(crate) use matcher::Matcher;
pub use rejection::Rejection;
use scanner::{Manner, Scanner};

use crate::analysis::{self, Input, Outcome, Reduced, Wanted};
use crate::display::Tree;
use crate::document::Document;
use crate::grammar::{Nonterminal, Symbol, Terminal, TerminalKind};
use crate::limits::{self, Budget, Stop};

/// The result of parsing an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Parse {
    /// One tree, or two where the input is ambiguous.
    Accepted(Vec<Tree>),
    /// The input is no sentence.
    Rejected(Rejection),
}

/// Parses inputs from any of some rules, reachable or not.
///
/// It runs on the grammar as written, so that its trees are in the terms of `productions`. A token is a leaf of those.
pub(crate) struct Parser<'a> {
    document: &'a Document,
    grammar: Arc<Reduced>,
    lexicon: Lexicon<'a>,
}

impl<'a> Parser<'a> {
    pub fn new(document: &'a Document, starts: &[Nonterminal]) -> Parser<'a> {
        Parser::with(document, starts, Lexicon::new(&document.grammar, starts))
    }

    fn with(document: &'a Document, starts: &[Nonterminal], lexicon: Lexicon<'a>) -> Parser<'a> {
        let plain = &document.analysis.plain().cfg;
        let grammar = match starts.iter().all(|start| plain.starts.first() == Some(start)) {
            true => Arc::clone(document.analysis.reduced_plain()),
            false => Arc::new(Reduced::new(&Arc::new(plain.starting_at(starts)))),
        };
        Parser { document, grammar, lexicon }
    }

    /// The characters of an input: its bytes for a grammar over octets, and otherwise its UTF-8.
    pub fn decode<'b>(&self, input: &'b [u8]) -> Result<Cow<'b, str>, Rejection> {
        match self.lexicon.is_over_octets {
            true => Ok(input.iter().copied().map(char::from).collect()),
            false => {
                str::from_utf8(input).map(Cow::from).map_err(|error| Rejection::not_utf8(input, error.valid_up_to()))
            }
        }
    }

    /// `text` is from [`Parser::decode`]. Of several failures, the one that got furthest is the answer.
    pub fn run(&self, start: Nonterminal, text: &str, wanted: Wanted, budget: &mut Budget) -> Result<Outcome, Stop> {
        let mut scanner = Scanner::new(&self.lexicon, text);
        let mut outcome = analysis::parse(&self.grammar, start, &mut scanner, wanted, budget)?;
        for manner in [Manner::Lenient, Manner::Skipping] {
            let Outcome::Rejected { position: reached, .. } = outcome else { break };
            if scanner.worth_trying.contains(&manner) {
                scanner.manner = manner;
                match analysis::parse(&self.grammar, start, &mut scanner, wanted, budget)? {
                    Outcome::Rejected { position, .. } if position <= reached => {}
                    better => outcome = better,
                }
            }
        }
        Ok(outcome)
    }

    pub fn parse(&self, start: Nonterminal, input: &[u8], wanted: Wanted, budget: &mut Budget) -> Result<Parse, Stop> {
        let text = match self.decode(input) {
            Ok(text) => text,
            Err(rejection) => return Ok(Parse::Rejected(rejection)),
        };
        Ok(match self.run(start, &text, wanted, budget)? {
            Outcome::Rejected { position, expected } => Parse::Rejected(self.rejection(&text, position, &expected)),
            Outcome::Accepted(_) if wanted == Wanted::Verdict => Parse::Accepted(Vec::new()),
            Outcome::Accepted(trees) => {
                let derivations = Vec::from_iter(trees.iter().map(|(derivation, _)| derivation));
                Parse::Accepted(self.document.trees(&derivations, |tree, leaf, symbol: Symbol| {
                    let text = &text[trees[tree].1.get(leaf)?.clone()];
                    let kind = symbol.terminal().map(|terminal| &self.document.grammar.names.terminals[terminal].kind);
                    let is_plain =
                        matches!(kind, Some(TerminalKind::Literal { text: own, .. } | TerminalKind::Token(own)) if own == text);
                    (!is_plain).then(|| self.leaf_text(text))
                }))
            }
        })
    }

    /// A part of a decoded input, as it is shown.
    pub fn leaf_text(&self, text: &str) -> String {
        if self.lexicon.is_over_octets { octets_as_text(text) } else { text.to_owned() }
    }

    /// The terminals of an input for a table-driven parser, which knows token rules only as they are written; and the
    /// rest of the input, if no terminal matches it. A sentence is cut as its tree is, and anything else by longest match.
    pub fn terminals(
        &self,
        start: Nonterminal,
        text: &str,
        budget: &mut Budget,
    ) -> Result<(Vec<Terminal>, Option<String>), Stop> {
        let (lexemes, mut end) = match self.run(start, text, Wanted::Trees, budget)? {
            Outcome::Accepted(trees) => (trees[0].0.leaves().zip(trees[0].1.iter().cloned()).collect(), text.len()),
            Outcome::Rejected { .. } => self.longest_matches(text),
        };
        let mut tokens: Vec<Nonterminal> = lexemes.iter().filter_map(|(lexeme, _)| lexeme.nonterminal()).collect();
        tokens.sort_unstable();
        tokens.dedup();
        let inside = Parser::with(self.document, &tokens, Lexicon::verbatim(self.lexicon.grammar));
        let mut terminals = Vec::new();
        for (lexeme, place) in lexemes.into_iter().take(limits::TRACE_STEPS + 1) {
            match lexeme
                .nonterminal()
                .map(|token| inside.run(token, &text[place.clone()], Wanted::Trees, budget))
                .transpose()?
            {
                None => terminals.extend(lexeme.terminal()),
                Some(Outcome::Accepted(trees)) => terminals.extend(trees[0].0.leaves().filter_map(Symbol::terminal)),
                Some(Outcome::Rejected { .. }) => {
                    end = place.start;
                    break;
                }
            }
        }
        Ok((terminals, (end < text.len()).then(|| self.leaf_text(&text[end..]))))
    }

    /// The lexemes of a text with their places, and where they end.
    fn longest_matches(&self, text: &str) -> (Vec<(Symbol, Range<usize>)>, usize) {
        let mut scanner = Scanner::new(&self.lexicon, text);
        let all = [&self.lexicon.lexemes[..], &[Symbol::Terminal(Terminal::END)]].concat();
        let (mut found, mut position) = (Vec::new(), 0);
        while found.len() <= limits::TRACE_STEPS {
            position = scanner.skip(position, &all);
            let Some(winner) = scanner.winner(position, &all) else { break };
            found.push((winner.lexeme, position..position + winner.length));
            position += winner.length;
        }
        (found, position)
    }
}

/// Characters that stand for bytes, as the UTF-8 that they are. Any other byte is written `\xFF`.
fn octets_as_text(octets: &str) -> String {
    let bytes: Vec<u8> = octets.chars().map(|c| c as u8).collect();
    let chunks = bytes.utf8_chunks().map(|chunk| {
        chunk.valid().to_owned() + &chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")).collect::<String>()
    });
    chunks.collect()
}
