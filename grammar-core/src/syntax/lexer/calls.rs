//! Uses of a rule that has parameters: `list(entry, ",")`. Each is one token, so that nothing parts it from its name.

use super::{Lexer, closing_quotes, is_word_character};
use crate::syntax::{Features, Span, Token, TokenKind};

/// Brackets within the arguments of a call. Each level is parsed anew, so this bounds the work.
const DEEPEST: usize = 6;

impl Lexer<'_> {
    /// The end of the call whose name runs from `start` to `end`.
    pub(super) fn call_end(&self, start: usize, end: usize) -> Option<usize> {
        self.notation.parameters_of(&self.text[start..end])?;
        Some(self.arguments_at(end)?.last()?.end() + 1)
    }

    /// The end of `Keyword(IF)` or `Ident("main")`, as people write the tokens of their lexer.
    pub(super) fn payload_end(&self, start: usize, end: usize) -> Option<usize> {
        if !self.notation.has(Features::PAYLOADS) || !self.char(start).is_uppercase() || self.byte(end) != b'(' {
            return None;
        }
        let close = match self.quoted(end + 1) {
            Some((TokenKind::Quoted, close)) => close,
            _ => self.skip_while(end + 1, is_word_character),
        };
        (close > end + 1 && self.byte(close) == b')').then_some(close + 1)
    }

    /// What stands between the commas of the round or angle brackets that open at `open`, and close on its line.
    pub fn arguments_at(&self, open: usize) -> Option<Vec<Span>> {
        let limit = open + self.nearby(open).len();
        let (mut arguments, mut start, mut at, mut depth) = (Vec::new(), open + 1, open + 1, 1);
        let (closer, openers, closers) = match self.byte(open) {
            b'(' => (')', "([{", ")]}"),
            b'<' => ('>', "([{<", ")]}>"),
            _ => return None,
        };
        while at < limit && depth <= DEEPEST {
            match self.char(at) {
                c if openers.contains(c) => depth += 1,
                c if depth == 1 && (c == closer || c == ',') => {
                    arguments.push(Span::new(std::mem::replace(&mut start, at + 1), at));
                    if c == closer {
                        return Some(arguments);
                    }
                }
                c if closers.contains(c) => depth = Some(depth - 1).filter(|&depth| depth > 0)?,
                c if closing_quotes(c).is_some()
                    && let Some((TokenKind::Quoted, end)) = self.quoted(at) =>
                {
                    at = end;
                    continue;
                }
                _ => {}
            }
            at += self.char(at).len_utf8();
        }
        None
    }

    /// The rest of the text as a part of a body.
    pub fn body_tokens(mut self) -> Vec<Token> {
        self.body(0);
        super::brackets::settle_mixed(self.text, self.notation, &mut self.tokens);
        self.tokens
    }
}
