//! A token among its neighbours.

use crate::syntax::{Token, TokenKind};

#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub at: usize,
}

impl<'a> Place<'a> {
    fn token(self, offset: isize) -> Option<Token> {
        self.tokens.get(self.at.checked_add_signed(offset)?).copied()
    }

    pub fn kind(self, offset: isize) -> Option<TokenKind> {
        self.token(offset).map(|token| token.kind)
    }

    pub fn text(self, offset: isize) -> &'a str {
        self.token(offset).map_or("", |token| &self.text[token.span.range()])
    }

    /// No space parts the token at `offset` from the one before it.
    pub fn is_glued(self, offset: isize) -> bool {
        self.token(offset - 1)
            .zip(self.token(offset))
            .is_some_and(|(left, right)| left.span.end() == right.span.start())
    }

    fn is_operand(self, offset: isize, brackets: [&str; 3]) -> bool {
        let kind = self.kind(offset);
        kind.is_some_and(|kind| {
            kind.ends_item() && (kind != TokenKind::Punctuation || brackets.contains(&self.text(offset)))
        })
    }

    pub fn follows_operand(self) -> bool {
        self.is_operand(-1, [")", "]", "}"])
    }

    pub fn precedes_operand(self) -> bool {
        self.is_operand(1, ["(", "[", "{"]) && self.kind(1) != Some(TokenKind::Suffix)
    }

    /// `x*` but neither `x * y` nor `x*y`.
    pub fn is_suffix(self) -> bool {
        let is_operator = matches!(self.text(0), "*" | "+" | "?") || self.kind(0) == Some(TokenKind::Suffix);
        is_operator && self.is_glued(0) && self.follows_operand() && !(self.is_glued(1) && self.precedes_operand())
    }
}
