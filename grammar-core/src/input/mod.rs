//! Text in the grammar's own language: scanning it, parsing it, and making it up.

mod lexicon;
mod samples;

use std::sync::Arc;

pub(crate) use lexicon::{Lexicon, Scanner};

use crate::analysis::{self, Outcome, Reduced};
use crate::display::{Tree, list};
use crate::document::Document;
use crate::grammar::{Nonterminal, Symbol, Terminal, TerminalKind, shortened};
use crate::limits::{Budget, Stop};

/// The result of parsing an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Parse {
    /// One tree, or two where the input is ambiguous.
    Accepted(Vec<Tree>),
    /// The input is no sentence.
    Rejected(Rejection),
}

/// Where and why an input fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The byte of the input at which nothing fits.
    pub offset: usize,
    /// The tokens that would have fitted, as the author spells them.
    pub expected: Vec<String>,
    /// What was expected and what was found, as a sentence.
    pub message: String,
}

/// Parses inputs from any of some rules, reachable or not.
pub(crate) struct Parser<'a> {
    document: &'a Document,
    pub grammar: Arc<Reduced>,
    pub lexicon: Lexicon<'a>,
}

impl<'a> Parser<'a> {
    pub fn new(document: &'a Document, starts: &[Nonterminal]) -> Parser<'a> {
        let plain = &document.analysis.plain().cfg;
        let grammar = match starts.iter().all(|start| plain.starts.first() == Some(start)) {
            true => Arc::clone(document.analysis.reduced_plain()),
            false => Arc::new(Reduced::new(&Arc::new(plain.starting_at(starts)))),
        };
        Parser { document, grammar, lexicon: Lexicon::new(&document.grammar) }
    }

    pub fn run(&self, start: Nonterminal, input: &str, budget: &mut Budget) -> Result<Outcome, Stop> {
        let mut scanner = Scanner::new(&self.lexicon, input);
        let outcome = analysis::parse(&self.grammar, start, &mut scanner, budget)?;
        if matches!(outcome, Outcome::Accepted(_)) || !scanner.took_space {
            return Ok(outcome);
        }
        // A class such as `[^a]` took white space that may have been meant to part tokens.
        scanner.always_skips = true;
        Ok(match (outcome, analysis::parse(&self.grammar, start, &mut scanner, budget)?) {
            (first @ Outcome::Rejected { position: further, .. }, Outcome::Rejected { position, .. })
                if further >= position =>
            {
                first
            }
            (_, second) => second,
        })
    }

    pub fn parse(&self, start: Nonterminal, input: &str, budget: &mut Budget) -> Result<Parse, Stop> {
        let document = self.document;
        Ok(match self.run(start, input, budget)? {
            Outcome::Rejected { position, expected } => Parse::Rejected(self.rejection(input, position, &expected)),
            Outcome::Accepted(trees) => {
                let derivations = Vec::from_iter(trees.iter().map(|(derivation, _)| derivation));
                Parse::Accepted(document.trees(&derivations, |tree, leaf, symbol: Symbol| {
                    let text = &input[trees[tree].1.get(leaf)?.clone()];
                    let info = &document.grammar.names.terminals[symbol.terminal()?];
                    let is_plain = matches!(&info.kind, TerminalKind::Literal { text: own, .. } | TerminalKind::Token(own) if own == text);
                    (!is_plain).then(|| text.to_owned())
                }))
            }
        })
    }

    pub fn rejection(&self, input: &str, offset: usize, expected: &[Terminal]) -> Rejection {
        let tokens = expected.iter().copied().filter(|&terminal| terminal != Terminal::END).collect();
        let mut spelled: Vec<String> = self.document.spell_members(&tokens).collect();
        let may_end = expected.contains(&Terminal::END);
        let wanted = match (list(spelled.clone(), "or"), may_end) {
            (tokens, true) if tokens.is_empty() => "expected the end of the input".to_owned(),
            (tokens, false) if tokens.is_empty() => "the grammar has no sentence at all".to_owned(),
            (tokens, true) => format!("expected {tokens}, or the end of the input"),
            (tokens, false) => format!("expected {tokens}"),
        };
        let rest = &input[offset..];
        let found = match rest.split(char::is_whitespace).next().unwrap_or_default() {
            _ if rest.is_empty() => "the end of the input".to_owned(),
            "" => "white space".to_owned(),
            word => format!("`{}`", shortened(word.chars().take(40).collect(), 20)),
        };
        spelled.extend(may_end.then(|| "$".to_owned()));
        Rejection {
            offset,
            message: if expected.is_empty() { wanted } else { format!("{wanted}, found {found}") },
            expected: spelled,
        }
    }
}
