//! Where an input fails, and why.

use super::{Matcher, Parser, Scanner};
use crate::analysis::Set;
use crate::display::list;
use crate::grammar::{Symbol, Terminal, TerminalKind};
use crate::syntax::Span;
use crate::wording::shortened;

/// Characters of the input that a message quotes.
const LONGEST_QUOTE: usize = 20;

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

impl Rejection {
    pub(super) fn not_utf8(input: &[u8], offset: usize) -> Rejection {
        let message = format!(
            "the input is not UTF-8: no character starts with the byte 0x{:02X} at offset {offset}",
            input[offset]
        );
        Rejection { offset, expected: Vec::new(), message }
    }
}

impl Parser<'_> {
    /// `text` is from [`Parser::decode`], and `position` is in it.
    pub fn rejection(&self, text: &str, position: usize, expected: &[Symbol]) -> Rejection {
        let grammar = self.lexicon.grammar;
        let tokens: Set =
            expected.iter().filter_map(|lexeme| lexeme.terminal()).filter(|&it| it != Terminal::END).collect();
        let rules = expected.iter().filter(|lexeme| lexeme.terminal().is_none()).map(|&rule| grammar.spell(rule));
        let mut spelled: Vec<String> = rules.chain(self.document.spell_members(&tokens)).collect();
        let may_end = expected.contains(&Symbol::Terminal(Terminal::END));
        let found = self.found(&text[position..]);
        let mut message = match (list(spelled.clone(), "or"), may_end) {
            (tokens, true) if tokens.is_empty() => format!("expected the end of the input, found {found}"),
            (tokens, false) if tokens.is_empty() => "the grammar has no sentence at all".to_owned(),
            (tokens, true) => format!("expected {tokens}, or the end of the input, found {found}"),
            (tokens, false) => format!("expected {tokens}, found {found}"),
        };
        let reason = self
            .lexer_reason(text, position, expected)
            .or_else(|| expected.iter().find_map(|&it| self.blocker(it, &text[position..])));
        message.extend(reason.map(|reason| format!("; {reason}")));
        spelled.extend(may_end.then(|| "$".to_owned()));
        let offset = if self.lexicon.is_over_octets { text[..position].chars().count() } else { position };
        Rejection { offset, expected: spelled, message }
    }

    fn found(&self, rest: &str) -> String {
        let is_unseen = |c: char| c.is_whitespace() || c.is_control() || c == '\u{feff}';
        match rest.chars().next() {
            None => "the end of the input".to_owned(),
            Some('\n' | '\r') => "a line break".to_owned(),
            Some(' ' | '\t') => "white space".to_owned(),
            Some(c) if self.lexicon.is_over_octets && !c.is_ascii() => format!("the byte 0x{:02X}", c as u32),
            Some(c) if is_unseen(c) => format!("the character U+{:04X}", c as u32),
            Some(_) => self.quoted(rest.split(is_unseen).next().unwrap_or_default()),
        }
    }

    fn quoted(&self, text: &str) -> String {
        let start: String =
            text.chars().take(2 * LONGEST_QUOTE).map(|c| if c.is_control() { ' ' } else { c }).collect();
        format!("`{}`", shortened(self.leaf_text(&start), LONGEST_QUOTE))
    }

    /// Why a lexeme that was expected, and that matches here, was not taken.
    fn lexer_reason(&self, text: &str, position: usize, expected: &[Symbol]) -> Option<String> {
        let (lexicon, rest) = (&self.lexicon, &text[position..]);
        let matches = expected.iter().filter_map(|&lexeme| Some((lexicon.length(lexeme, rest, &mut 0)?, lexeme)));
        let (length, loser) = matches.max().filter(|&(length, _)| length > 0)?;
        let spell = |lexeme| lexicon.grammar.spell(lexeme);
        if lexicon.matcher(loser).is_some() && lexicon.is_reserved(&rest[..length]) {
            return Some(format!("{} is a keyword, so it is no `{}`", self.quoted(&rest[..length]), spell(loser)));
        }
        let winner = Scanner::new(lexicon, text).winner(position, expected).filter(|winner| winner.lexeme != loser)?;
        let (taken, is_literal) = (self.quoted(&rest[..winner.length]), lexicon.fixed_text(winner.lexeme).is_some());
        Some(match (winner.length > length, is_literal) {
            (true, true) => format!("{taken} is one token, since the longest match wins"),
            (true, false) => format!("{taken} is one `{}`, since the longest match wins", spell(winner.lexeme)),
            (false, _) => format!("the lexer takes {taken} for `{}`, which comes first", spell(winner.lexeme)),
        })
    }

    /// Why no text can be checked against a lexeme, if that is so.
    fn blocker(&self, lexeme: Symbol, rest: &str) -> Option<String> {
        let (lexicon, grammar) = (&self.lexicon, self.lexicon.grammar);
        let name = grammar.spell(lexeme);
        if lexicon.withheld.contains(&lexeme) {
            return Some(format!("the lexer never gives `{name}` to the parser, since it is skipped or a fragment"));
        }
        if let Some(matcher) = lexicon.matcher(lexeme) {
            return match *matcher {
                Matcher::Automata { prose: Some(prose), .. } => {
                    Some(format!("`{name}` needs `{}`, which no rule spells out", grammar.quote(prose)))
                }
                Matcher::Automata { depth: Some(depth), .. } if rest.starts_with(|c| matcher.may_start_with(c)) => {
                    Some(format!("`{name}` is not regular, and is followed only {depth} levels deep"))
                }
                _ => None,
            };
        }
        let terminal = lexeme.terminal()?;
        let info = &grammar.names.terminals[terminal];
        let owner = |span: Span| {
            Some(grammar.syntax.slice(grammar.syntax.entries[grammar.syntax.entry_at(span.start())?].rule()?.head.span))
        };
        match info.text() {
            TerminalKind::Described(_) => {
                Some(format!("`{}` is described by `{name}`, which no text can be checked against", owner(info.span)?))
            }
            TerminalKind::Opaque(rule) => {
                Some(format!("`{}` has no right side that could be read", self.document.spell(*rule)))
            }
            TerminalKind::Regex(_) => Some(format!("the regex `{name}` is not understood, so it matches nothing")),
            TerminalKind::Token(_) if grammar.undefined.iter().any(|undefined| undefined.terminal == terminal) => {
                Some(format!("`{name}` is not defined, so it matches only its name"))
            }
            TerminalKind::Token(token) if grammar.names.rule_index(token).is_some() => Some(format!(
                "`{name}` is too large, or has a regex that is not understood, so it matches only its name"
            )),
            _ => None,
        }
    }
}
