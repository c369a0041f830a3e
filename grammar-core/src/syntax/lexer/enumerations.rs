//! Bodies such as `one of * / %`, as the standards of C, Java and ECMAScript have them. Each word is an alternative.

use super::{Found, Lexer, is_word_character, length_of_words};
use crate::syntax::span::is_space;
use crate::syntax::{Features, Token, TokenKind};

const OPENERS: [&str; 4] = ["one of", "(one of)", "oneOf", "one_of"];

/// The length of the opening words that a text starts with.
fn opener_length(text: &str) -> Option<usize> {
    OPENERS.iter().find_map(|opener| length_of_words(text, opener))
}

/// Whether the tokens of a body start with the words that make it an enumeration.
pub(crate) fn is_enumeration(text: &str, body: &[Token]) -> bool {
    body.first()
        .is_some_and(|first| first.kind == TokenKind::Annotation && opener_length(&text[first.span.range()]).is_some())
}

impl Lexer<'_> {
    /// The opening words of an enumeration, or a member of one that is neither a name nor quoted.
    pub(super) fn enumerated(&self, at: usize, previous: TokenKind) -> Found {
        if self.notation.is_fixed() {
            return None;
        }
        // A head has a few annotations at most.
        let definer = self.tokens.iter().take(4).position(|token| token.kind == TokenKind::Definer)?;
        if previous == TokenKind::Definer && definer + 1 == self.tokens.len() {
            let end = at + opener_length(&self.text[at..])?;
            // `one of the ten digits` is a description.
            let rest = self.nearby(end).trim_start_matches(is_space);
            let is_prose = ["the ", "these", "those"].iter().any(|word| length_of_words(rest, word).is_some());
            return (is_space(self.char(end)) && !is_prose).then_some((TokenKind::Annotation, end));
        } else if !is_enumeration(self.text, &self.tokens[definer + 1..]) {
            return None;
        }
        let word = self.nearby(at).split(is_space).next()?;
        let is_end = word.chars().eq(self.notation.terminator) && self.ends_line(at + 1);
        let is_bare = !word.contains(|c| is_word_character(c) || "\"'".contains(c));
        let is_notation = !self.notation.has(Features::BARE_PUNCTUATION) && word.contains(['(', ')', '|']);
        (is_bare && !is_end && !is_notation).then_some((TokenKind::Punctuation, at + word.len()))
    }
}
