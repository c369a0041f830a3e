//! Dots and dashes in a body: a range, a repetition, or "and so on".

use super::{Found, Lexer, closing_quotes, is_word_character};
use crate::syntax::ranges::meant_range;
use crate::syntax::{Features, TokenKind, indentation};

impl Lexer<'_> {
    /// `0..255` or `1-12`, which stand for numbers and not for characters.
    pub(super) fn number_range_end(&self, at: usize) -> Option<usize> {
        let number = |from: usize| {
            let end = self.skip_while(from, |c| c.is_ascii_digit());
            Some((self.text[from..end].parse::<u64>().ok()?, end))
        };
        let (lower, end) = number(at).filter(|_| !self.notation.is_fixed())?;
        let gap = self.skip_blanks(end);
        let dots = ["...", "..", "…"].into_iter().find(|dots| self.text[gap..].starts_with(dots));
        let dash = (self.byte(end) == b'-').then_some(end + 1);
        let (upper, end) = number(dots.map(|dots| self.skip_blanks(gap + dots.len())).or(dash)?)?;
        (lower < upper && upper > 9 && !is_word_character(self.char(end))).then_some(end)
    }

    /// The word or the long dash of `"a" to "z"`.
    pub(super) fn range_word_end(&self, at: usize, previous: TokenKind) -> Option<usize> {
        if previous != TokenKind::Quoted || self.notation.is_fixed() {
            return None;
        }
        let word = ["to", "through", "thru", "–", "—"].into_iter().find(|word| self.text[at..].starts_with(word))?;
        Some(at + word.len()).filter(|&end| self.joins_characters(end, previous))
    }

    /// The dots that end at `end`.
    pub(super) fn ellipsis(&self, end: usize, previous: TokenKind) -> Found {
        // `a | b ... | z`
        let bar = self.skip_blanks(end);
        if self.byte(bar) == b'|' && self.joins_characters(bar + 1, previous) {
            return Some((TokenKind::Ellipsis, bar + 1));
        }
        // On a line of their own, dots stand for lines that are left out.
        let is_line = indentation(self.text, self.at).is_some() && self.ends_line(end) && previous.ends_item();
        if is_line && !self.notation.has(Features::STRICT | Features::LONE_CHARACTERS) {
            return Some((TokenKind::Described, end));
        }
        // `"/*" ... "*/"`
        let is_between_literals = previous == TokenKind::Quoted && closing_quotes(self.char(bar)).is_some();
        if is_between_literals
            && (self.last_end() < self.at || b")]}>".contains(&self.byte(bar + 1)))
            && !self.joins_characters(end, previous)
        {
            return Some((TokenKind::Described, end));
        }
        let alone = !previous.ends_item() && (self.ends_line(end) || self.ends_operand(end));
        if self.joins_characters(end, previous) || alone && !self.notation.has(Features::LONE_CHARACTERS) {
            Some((TokenKind::Ellipsis, end))
        } else {
            // `<from>..<to>` is an operator of the language.
            let is_infix = self.char(end).is_alphanumeric() || b"<=".contains(&self.byte(end));
            let is_short = self.text[self.at..end] == *".." && self.notation.has(Features::BARE_PUNCTUATION);
            let repeats = previous.ends_item() && previous != TokenKind::Punctuation && !is_infix && !is_short;
            (repeats && self.notation.has(Features::ELLIPSIS_REPEATS)).then_some((TokenKind::Suffix, end))
        }
    }

    /// Whether the operator that ends at `end` stands between two single characters, the lower one first.
    pub(super) fn joins_characters(&self, end: usize, previous: TokenKind) -> bool {
        let start = self.skip_blanks(end);
        let upper = match self.code_point(start) {
            Some(end) => Some((TokenKind::CodePoint, end)),
            None if is_word_character(self.char(start)) => Some((TokenKind::Word, self.word_end(start))),
            None => self.quoted(start),
        };
        let Some((lower, (kind, upper_end))) = self.tokens.last().zip(upper) else { return false };
        if lower.kind != kind {
            return false;
        }
        let character = |text| crate::syntax::parser::single_character(text, kind, self.notation);
        let bounds = character(&self.text[lower.span.range()]).zip(character(&self.text[start..upper_end]));
        // Bare, `a - b` and `A .. B` are more likely symbols of the language.
        let is_usual = matches!(bounds, Some(('a' | 'A', 'z' | 'Z') | ('0' | '1', '9')));
        let is_dots = self.byte(self.at) != b'-' && (start == end || end > self.at + 2);
        // `"{" ... "}"` leaves out what the brackets hold.
        let is_pair = matches!(bounds, Some(('(', ')') | ('[', ']') | ('{', '}') | ('<', '>')));
        let clear =
            (kind != TokenKind::Word || is_usual || is_dots) && (!is_pair || self.notation.is_fixed() || !is_dots);
        let runs_on =
            |lower, upper| !self.notation.is_fixed() && meant_range(lower, upper).is_some_and(|it| it.len() > 1);
        kind == previous && clear && bounds.is_some_and(|(lower, upper)| lower < upper || runs_on(lower, upper))
    }
}
