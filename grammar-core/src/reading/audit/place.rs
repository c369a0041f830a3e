//! A token among its neighbours.

use crate::syntax::{Span, Token, TokenKind, line_breaks};

/// Offsets count tokens from this one.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub text: &'a str,
    /// The head, the defining symbol and the body of a rule, without comments and annotations.
    pub tokens: &'a [Token],
    pub at: usize,
}

impl<'a> Place<'a> {
    fn token(self, offset: isize) -> Option<Token> {
        self.tokens.get(self.at.checked_add_signed(offset)?).copied()
    }

    pub fn moved_to(self, at: usize) -> Place<'a> {
        Place { at, ..self }
    }

    pub fn span(self) -> Span {
        self.tokens[self.at].span
    }

    pub fn is(self, offset: isize, kind: TokenKind) -> bool {
        self.token(offset).is_some_and(|token| token.kind == kind)
    }

    pub fn is_name(self, offset: isize) -> bool {
        self.is(offset, TokenKind::Word) || self.is(offset, TokenKind::Angled)
    }

    pub fn text(self, offset: isize) -> &'a str {
        self.token(offset).map_or("", |token| &self.text[token.span.range()])
    }

    /// What stands between the token at `offset` and the one before it.
    fn gap(self, offset: isize) -> Option<&'a str> {
        Some(&self.text[self.token(offset - 1)?.span.end()..self.token(offset)?.span.start()])
    }

    pub fn is_glued(self, offset: isize) -> bool {
        self.gap(offset) == Some("")
    }

    /// True past the last token too.
    pub fn starts_line(self, offset: isize) -> bool {
        self.gap(offset).is_none_or(|gap| gap != " " && line_breaks(gap) > 0)
    }

    /// The token at `offset` is outside the alternative, or there is none.
    pub fn is_edge(self, offset: isize) -> bool {
        self.token(offset)
            .is_none_or(|token| matches!(token.kind, TokenKind::Bar | TokenKind::Definer | TokenKind::Terminator))
    }

    /// Nothing but a terminator follows.
    pub fn ends_rule(self) -> bool {
        self.token(1).is_none_or(|token| token.kind == TokenKind::Terminator)
    }

    pub fn is_whole_alternative(self) -> bool {
        self.is_edge(-1) && self.is_edge(1)
    }

    pub fn follows_operand(self) -> bool {
        let ends = |token: Token| {
            token.kind.ends_item() && (token.kind != TokenKind::Punctuation || matches!(self.text(-1), ")" | "]" | "}"))
        };
        self.token(-1).is_some_and(ends)
    }

    pub fn precedes_operand(self) -> bool {
        let starts = |token: Token| token.kind.is_atom() && token.kind != TokenKind::Punctuation;
        self.token(1).is_some_and(starts) || matches!(self.text(1), "(" | "[" | "{")
    }

    /// `x*` but neither `x * y` nor `x*y`.
    pub fn looks_like_suffix(self) -> bool {
        let is_infix = self.is_glued(1) && self.precedes_operand() && !self.is(-1, TokenKind::Class);
        self.is_glued(0) && self.follows_operand() && !is_infix
    }
}
