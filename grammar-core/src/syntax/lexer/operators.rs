//! The signs before, between and after items, and how they are told from the language's own.

use super::{Found, Lexer, is_word_character, length_of_words};
use crate::syntax::span::is_space;
use crate::syntax::{Features, Role, Token, TokenKind};

impl Lexer<'_> {
    /// `{3}`, `{1,3}` or `{1..3}` after an item. Set apart, `{0}` and `{0..9}` are rather loops over digits.
    pub(super) fn braced_count_end(&self, at: usize, previous: TokenKind) -> Option<usize> {
        let follows_name = self.last_end() == at && matches!(previous, TokenKind::Angled | TokenKind::Class);
        if self.byte(at) != b'{'
            || !previous.ends_item()
            || self.notation.has(Features::BARE_PUNCTUATION) && !follows_name
        {
            return None;
        }
        let end = self.skip_while(at + 1, |c| c.is_ascii_digit() || ",. ".contains(c));
        let inside = self.text[at + 1..end].trim_matches(' ');
        let end =
            end + usize::from(self.byte(end) == b'*' && inside.ends_with([',', '.']) && !self.notation.is_fixed());
        let is_digits = matches!(inside, "0" | "1" | "0..9" | "1..9");
        let is_count = match self.last_end() == at {
            true => !inside.contains('.') || !is_digits && !self.notation.is_fixed(),
            false => !is_digits && !self.notation.is_fixed() && previous != TokenKind::Punctuation,
        };
        let is_whole = self.byte(end) == b'}' && inside.contains(|c: char| c.is_ascii_digit());
        (is_count && is_whole && !inside.replacen("..", "", 1).contains('.')).then_some(end + 1)
    }

    pub(super) fn operator(&self, at: usize, previous: TokenKind) -> Found {
        let has = |features| self.notation.has(features);
        let c = self.char(at);
        let next = at + c.len_utf8();
        let glued = self.last_end() == at;
        let dots =
            if c == '…' { next } else { at + self.text[at..].bytes().take(4).take_while(|&b| b == b'.').count() };
        let kind = match c {
            _ if self.is_binary_operator(at, previous) => return None,
            '?' if self.is_prefixed_option(at) => TokenKind::Count,
            '*' | '#' if has(Features::PREFIX_COUNTS) => return self.count(at).map(|end| (TokenKind::Count, end)),
            '*' if self.is_borrowed_count(at) => return self.count(at).map(|end| (TokenKind::Count, end)),
            '*' | '+' | '?' if previous.ends_item() && self.is_suffix(at, previous) => {
                let lazy = self.byte(next) == b'?' && has(Features::LAZY_LOOPS);
                return Some((TokenKind::Suffix, next + usize::from(lazy)));
            }
            ':' if glued
                && previous.ends_item()
                && "*+?".contains(self.char(next))
                && (!has(Features::BARE_PUNCTUATION)
                    || previous != TokenKind::Angled && is_space(self.char(next + 1))) =>
            {
                return Some((TokenKind::Suffix, next + 1));
            }
            '.' | '…' if dots > at + 1 => return self.ellipsis(dots, previous),
            '.' if glued && previous == TokenKind::Quoted && has(Features::SEPARATED_LISTS) => TokenKind::Separates,
            '.' if has(Features::WILDCARD) && !self.is_between_symbols(next, previous) => TokenKind::Class,
            '-' if self.byte(next) == b'>' && !self.notation.is_fixed() => return None,
            '-' if previous == TokenKind::Close && has(Features::COMMAS) && self.ends_operand(next) => {
                TokenKind::Suffix
            }
            '-' if self.joins_characters(next, previous) && !self.continues_exception() => TokenKind::Ellipsis,
            // With nothing to take it from, as in `-<digits>`, it is a sign.
            '-' if has(Features::EXCEPTIONS) && (previous.ends_item() || self.starts_characters(next)) => {
                TokenKind::Minus
            }
            '~' | '^' | '¬' if self.negates(at, next, previous) => TokenKind::Prefix,
            '!' | '&' if has(Features::PREDICATES) && !self.is_unary_operator(next, previous) => TokenKind::Prefix,
            '~' if has(Features::NEGATION) => TokenKind::Prefix,
            _ => return None,
        };
        Some((kind, next))
    }

    /// Whether the sign at `at` stands between two items where no operator of a notation could, and so is one of the
    /// language: `a ** b`, `a & b`, or the minus of `sum ::= sum - term`, which would leave nothing.
    fn is_binary_operator(&self, at: usize, previous: TokenKind) -> bool {
        if self.notation.is_fixed() || !previous.ends_item() || self.last_end() == at {
            return false;
        }
        let (sign, next) = (self.byte(at), self.byte(at + 1));
        let text = |token: &Token| &self.text[token.span.range()];
        match sign {
            b'*' | b'+' | b'&' | b'-' if next == sign => is_space(self.char(at + 2)),
            b'&' => self.notation.adds(Features::PREDICATES) && is_space(self.char(at + 1)),
            b'-' if matches!(previous, TokenKind::Word | TokenKind::Angled) => {
                let before = self.tokens.last().map_or("", text);
                let after = self.text[self.skip_blanks(at + 1)..].strip_prefix(before);
                after.is_some_and(|rest| !rest.starts_with(|c| is_word_character(c) || c == '-'))
                    || self.tokens.iter().take(2).any(|token| token.kind == TokenKind::Head && text(token) == before)
            }
            _ => false,
        }
    }

    /// `?item`, where the question mark touches only what follows it, and no second one closes a description.
    pub(super) fn is_prefixed_option(&self, at: usize) -> bool {
        let touches_next = |at: usize| self.char(at + 1).is_alphabetic() || b"<(\"'".contains(&self.byte(at + 1));
        let is_apart = |at: usize| self.text[..at].ends_with(|c| is_space(c) || "([{|".contains(c));
        let next = || self.nearby(at + 1).find('?').map(|length| at + 1 + length);
        self.notation.role('?') == Role::Operator
            && !self.notation.has(Features::STRICT | Features::BARE_PUNCTUATION)
            && is_apart(at)
            && touches_next(at)
            && next().is_none_or(|next| is_apart(next) && touches_next(next))
    }

    /// The words of `char except '"'` or `name but not ( "if" | "do" )`, if one operand follows and then nothing.
    pub(super) fn exception_words_end(&self, at: usize, previous: TokenKind) -> Option<usize> {
        const WORDS: [&str; 7] = ["except for", "except", "EXCEPT", "excluding", "but not", "BUT NOT", "AND NOT"];
        if !previous.ends_item() || !self.byte(at).is_ascii_alphabetic() || self.notation.is_fixed() {
            return None;
        }
        let end = at + WORDS.iter().find_map(|words| length_of_words(&self.text[at..], words))?;
        let operand = self.skip_blanks(end);
        let after = match self.char(operand) {
            '(' => self.arguments_at(operand).filter(|parts| parts.len() == 1)?[0].end() + 1,
            _ => self.quoted(operand).filter(|(kind, _)| *kind == TokenKind::Quoted)?.1,
        };
        // A bar after it may go on with what is excepted, which only the author knows.
        let is_last = self.ends_line(after) || b";)]}".contains(&self.byte(self.skip_blanks(after)));
        let is_quoted = self.text[operand..after].contains(['"', '\'']);
        // Python has the keyword, with a colon after it.
        let is_keyword = self.text[operand..after].trim_matches(['"', '\'']) == ":";
        (is_last && is_quoted && !is_keyword).then_some(end)
    }

    /// `any - "a" - "z"` takes two characters away, and not a range.
    fn continues_exception(&self) -> bool {
        let [.., minus, _] = self.tokens[..] else { return false };
        minus.kind == TokenKind::Minus && self.last_end() < self.at
    }

    /// In `<owner> . <field>` a dot is the language's own, unless the dialect says that it is any character.
    fn is_between_symbols(&self, next: usize, previous: TokenKind) -> bool {
        let after = self.char(self.skip_blanks(next));
        let rest = &self.text[self.skip_blanks(next)..];
        // Before digits it is a decimal point.
        if !self.notation.is_fixed() && ["[0-9", "\\d", "digit", "DIGIT"].iter().any(|digits| rest.starts_with(digits))
        {
            return true;
        }
        let is_fixed = self.notation.dialect.features.contains(Features::WILDCARD) && self.last_end() < self.at;
        let is_full_stop = self.last_end() + 1 == next && self.ends_line(next) && !self.notation.is_fixed();
        !is_fixed
            && matches!(previous, TokenKind::Word | TokenKind::Angled)
            && (is_word_character(after) || after == '<' || is_full_stop)
    }

    /// `~'x'` and `^"x"`, in a file that quotes its terminals.
    fn negates(&self, at: usize, next: usize, previous: TokenKind) -> bool {
        let is_prefix = !previous.ends_item() || self.last_end() < at && !is_space(self.char(next));
        let has_operand = self.starts_characters(next) || self.char(next).is_alphabetic() || self.byte(next) == b'<';
        !self.notation.has(Features::STRICT | Features::BARE_PUNCTUATION) && is_prefix && has_operand
    }

    /// In `unary ::= ! operand` nothing follows that a lookahead could guard, so the sign is one of the language.
    fn is_unary_operator(&self, next: usize, previous: TokenKind) -> bool {
        let name = self.skip_blanks(next);
        let end = match self.char(name) {
            '<' => self.angled_end(name),
            c => c.is_alphabetic().then(|| self.word_end(name)),
        };
        let ends_alternative = |end| self.ends_line(end) || b"|;".contains(&self.byte(self.skip_blanks(end)));
        self.notation.adds(Features::PREDICATES)
            && matches!(previous, TokenKind::Definer | TokenKind::Bar)
            && end.is_some_and(ends_alternative)
    }

    /// A literal, a class or a group comes next.
    fn starts_characters(&self, at: usize) -> bool {
        matches!(self.byte(self.skip_blanks(at)), b'"' | b'\'' | b'[' | b'(' | b'\\')
    }

    fn is_suffix(&self, at: usize, previous: TokenKind) -> bool {
        match self.notation.role(self.char(at)) {
            Role::Operator => previous != TokenKind::Punctuation || self.last_end() == at,
            Role::Terminal => false,
            Role::Mixed => {
                let after = self.char(at + 1);
                self.last_end() == at
                    && previous != TokenKind::Punctuation
                    && (is_space(after) || "|)]};,".contains(after) || previous == TokenKind::Class)
            }
        }
    }

    pub(super) fn ends_operand(&self, at: usize) -> bool {
        ",;.|)]}\n".contains(self.char(self.skip_space(at)))
    }
}
