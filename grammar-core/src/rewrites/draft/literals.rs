//! Splits literals in a grammar of characters, where `"<="` is no more than `"<" "="`.

use super::term::Source;
use super::{Draft, Term, TermKind};
use crate::grammar::TerminalKind;
use crate::level::Level;

/// A quoted literal that is written without escapes.
struct Literal<'t> {
    /// All that stands before its text, such as `%s"`.
    opening: &'t str,
    text: &'t str,
    quote: &'t str,
    ignore_case: bool,
}

impl Draft<'_> {
    /// `None` unless the term is a literal, and literals may be split.
    pub fn first_character(&self, term: &Term) -> Option<char> {
        self.literal_text(term)?.0.chars().next()
    }

    /// `term` as the longest start that it shares with `other`, and what is left of it. Where all of `other` is that
    /// start, it is used, so that the two then begin with equal terms.
    pub fn split_literal(&self, term: &Term, other: &Term) -> Option<Vec<Term>> {
        let (own, (others, ignore_case)) = (self.literal(term)?, self.literal_text(other)?);
        let shared = own.text.chars().zip(others.chars()).take_while(|(one, other)| one == other);
        let (start, rest) = own.text.split_at(shared.map(|(it, _)| it.len_utf8()).sum());
        let piece = |text: &str| {
            let kind = TerminalKind::Literal { text: text.into(), ignore_case };
            let written = format!("{}{text}{}", own.opening, own.quote).into();
            Term { kind: TermKind::Piece { written, kind }, source: Source(None) }
        };
        // A whole literal may become an equal piece, but never the other way, or the two could swap for ever.
        let becomes_piece = start == others && term.as_token().is_some() && other.as_token().is_none();
        let is_split = own.ignore_case == ignore_case && !start.is_empty() && (!rest.is_empty() || becomes_piece);
        let first = if start == others { other.clone() } else { piece(start) };
        is_split.then(|| [first].into_iter().chain((!rest.is_empty()).then(|| piece(rest))).collect())
    }

    fn literal_text<'t>(&'t self, term: &'t Term) -> Option<(&'t str, bool)> {
        let kind = match &term.kind {
            TermKind::Token(token) => &self.document.grammar.names.terminals[*token].kind,
            TermKind::Piece { kind, .. } => kind,
            _ => return None,
        };
        let TerminalKind::Literal { text, ignore_case } = kind else { return None };
        (self.document.level() == Level::Characters).then_some((text, *ignore_case))
    }

    fn literal<'t>(&'t self, term: &'t Term) -> Option<Literal<'t>> {
        let (text, ignore_case) = self.literal_text(term)?;
        let written = match &term.kind {
            TermKind::Piece { written, .. } => written,
            _ => self.document.syntax().slice(term.source.0?),
        };
        let front = written.strip_suffix(['"', '\''])?;
        let (opening, quote) = (front.strip_suffix(text)?, &written[front.len()..]);
        opening.ends_with(quote).then_some(Literal { opening, text, quote, ignore_case })
    }
}
