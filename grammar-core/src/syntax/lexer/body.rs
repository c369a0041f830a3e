//! One token of a rule's body.

use super::{Found, Lexer, closing_quotes, is_word_character};
use crate::syntax::span::is_space;
use crate::syntax::{Features, Role, TokenKind};

/// Bare punctuation that runs together into one terminal, such as `<=` or `::`.
const JOINING: &str = "=<>!&+-*/%:^~.?";

impl Lexer<'_> {
    /// `previous` is the kind of the token before it, comments and annotations aside.
    pub fn body_token(&self, previous: TokenKind, starts_line: bool) -> (TokenKind, usize) {
        let at = self.at;
        if let Some(found) = (self.notation.dialect.reads.token)(self, at, previous) {
            return found;
        }
        if let Some(end) = self.empty_word_end(at, previous) {
            return (TokenKind::Empty, end);
        }
        if let Some(found) = self.enumerated(at, previous).or_else(|| self.informal(at, previous)) {
            return found;
        }
        let c = self.char(at);
        let found = match c {
            'ε' | 'ϵ' | 'λ' | 'Λ' | 'ɛ' | '∊' | '𝜀' | 'Ɛ' | 'ℇ' | '𝜖' | '𝛆' | 'ԑ' | '𝜆'
                if !is_word_character(self.char(at + c.len_utf8())) =>
            {
                Some((TokenKind::Empty, at + c.len_utf8()))
            }
            _ if let Some(end) = self.range_word_end(at, previous) => Some((TokenKind::Ellipsis, end)),
            _ if let Some(end) = self.exception_words_end(at, previous) => Some((TokenKind::Minus, end)),
            _ if let Some(end) = self.decimal_end(at, previous) => Some((TokenKind::Word, end)),
            _ if is_word_character(c) => Some(self.word(at)),
            _ if closing_quotes(c).is_some() && self.is_bare_quote(at) => None,
            _ if closing_quotes(c).is_some() => self.quoted(at),
            '|' | '¦' | '∣' => self.bar(at, previous),
            _ => self
                .structure(at, previous, starts_line)
                .or_else(|| self.annotation(at))
                .or_else(|| self.terminal(at, previous))
                .or_else(|| self.bracket(at, previous))
                .or_else(|| self.operator(at, previous)),
        };
        found.unwrap_or_else(|| (TokenKind::Punctuation, self.punctuation_end(at)))
    }

    fn word(&self, at: usize) -> (TokenKind, usize) {
        let has = |features| self.notation.has(features);
        let first = self.byte(at);
        if first.is_ascii_digit() {
            let count = self.count(at).map(|end| (TokenKind::Count, end));
            if let Some(found) = count.or_else(|| self.number_range_end(at).map(|end| (TokenKind::Described, end))) {
                return found;
            }
        }
        if matches!(first, b'0' | b'U' | b'r' | b'R') {
            let code_point = self.code_point(at).map(|end| (TokenKind::CodePoint, end));
            if let Some(found) = code_point.or_else(|| self.marked_regex(at).map(|end| (TokenKind::Regex, end))) {
                return found;
            }
        }
        let end = self.word_end(at);
        if let Some(end) = self.call_end(at, end).or_else(|| self.payload_end(at, end)) {
            return (TokenKind::Described, end);
        }
        let label = ["=", "+=", ":"].iter().find(|mark| has(Features::LABELS) && self.text[end..].starts_with(*mark));
        match label {
            Some(mark) if !"*+?=".contains(self.char(end + mark.len())) => (TokenKind::Annotation, end + mark.len()),
            _ => (TokenKind::Word, end),
        }
    }

    /// A bare number with a fraction, such as `0.5`, or `-1.0` at the start of an alternative.
    fn decimal_end(&self, at: usize, previous: TokenKind) -> Option<usize> {
        let is_signed = self.byte(at) == b'-' && matches!(previous, TokenKind::Definer | TokenKind::Bar);
        let digits =
            |from: usize| self.byte(from).is_ascii_digit().then(|| self.skip_while(from, |c| c.is_ascii_digit()));
        let point = digits(at + usize::from(is_signed)).filter(|&end| self.byte(end) == b'.')?;
        let end = digits(point + 1).filter(|&end| !is_word_character(self.char(end)) && self.byte(end) != b'.')?;
        (!self.notation.has(Features::STRICT | Features::SINGLE_LETTERS)).then_some(end)
    }

    /// ABNF's `1*3` and `1#`, and ISO's `3 *`.
    pub(super) fn count(&self, at: usize) -> Option<usize> {
        let digits = |from| self.skip_while(from, |c| c.is_ascii_digit());
        let end = digits(at);
        if self.notation.has(Features::PREFIX_COUNTS) {
            return Some(if matches!(self.byte(end), b'*' | b'#') { digits(end + 1) } else { end });
        }
        if self.is_borrowed_count(end) {
            return Some(digits(end + 1));
        }
        let star = self.skip_blanks(end);
        let is_spaced = star > end && is_space(self.char(star + 1)) && !self.notation.is_fixed();
        let iso = (self.notation.has(Features::TIMES) || is_spaced) && !self.notation.has(Features::BARE_PUNCTUATION);
        (iso && self.byte(star) == b'*').then_some(star + 1)
    }

    /// Whether the star at `at` is ABNF's, in a file that otherwise is not: `*("," <item>)`, `1*<digit>`.
    pub(super) fn is_borrowed_count(&self, at: usize) -> bool {
        let operand = || self.byte(self.skip_while(at + 1, |c| c.is_ascii_digit()));
        self.byte(at) == b'*'
            && !self.notation.has(Features::TIMES | Features::BARE_PUNCTUATION | Features::STRICT)
            && (self.last_end() < self.at || self.tokens.last().is_some_and(|token| !token.kind.ends_item()))
            && (matches!(operand(), b'(' | b'<' | b'[' | b'{') || operand().is_ascii_alphabetic())
    }

    fn bar(&self, at: usize, previous: TokenKind) -> Found {
        let next = at + self.char(at).len_utf8();
        // `0 | 1 | ... 9`
        let dots = self.skip_while(self.skip_blanks(next), |c| c == '.' || c == '…');
        if dots > self.skip_blanks(next) + 1 && self.joins_characters(dots, previous) {
            return Some((TokenKind::Ellipsis, dots));
        }
        let joined = matches!(self.byte(next), b'|' | b'=') && self.notation.has(Features::BARE_PUNCTUATION);
        let apart = self.last_end() < at && is_space(self.char(next + 1));
        Some(if joined && apart { (TokenKind::Punctuation, next + 1) } else { (TokenKind::Bar, next) })
    }

    /// Tokens that end or part alternatives.
    fn structure(&self, at: usize, previous: TokenKind, starts_line: bool) -> Found {
        let notation = self.notation;
        let c = self.char(at);
        if Some(c) == notation.terminator && self.ends_rule(at, previous) {
            return Some((TokenKind::Terminator, at + 1));
        }
        if self.text[at..].starts_with(notation.definer) && self.definer(at)?.len() == notation.definer.len() {
            let end = at + notation.definer.len();
            if starts_line && notation.definer != ":" && !notation.is_fixed() {
                return Some((TokenKind::Bar, end));
            } else if notation.has_unmistakable_definer() && !notation.has(Features::BARE_PUNCTUATION) {
                return Some((TokenKind::Definer, end));
            }
        }
        match c {
            '/' if notation.has(Features::SLASH_BARS) && !self.iso_bracket(at) => Some((TokenKind::Bar, at + 1)),
            '+' if notation.has(Features::PLUS_JOINS) && self.last_end() < at && previous.ends_item() => {
                Some((TokenKind::Comma, at + 1))
            }
            '!' if notation.has(Features::BANG_BARS) => Some((TokenKind::Bar, at + 1)),
            '-' if starts_line && self.is_bullet(at) => Some((TokenKind::Bar, at + 1)),
            ',' if notation.has(Features::COMMAS) => Some((TokenKind::Comma, at + 1)),
            _ => None,
        }
    }

    /// The mark before an alternative, in a file that writes them as a list.
    pub(super) fn is_bullet(&self, at: usize) -> bool {
        self.notation.has(Features::DASH_BULLETS) && self.byte(at) == b'-' && is_space(self.char(at + 1))
    }

    /// A terminator with more of the body after it on its line is a terminal.
    fn ends_rule(&self, at: usize, previous: TokenKind) -> bool {
        let is_doubled = || {
            self.text[at..].starts_with(";;")
                && self.ends_line(at + 2)
                && !self.notation.has(Features::BARE_PUNCTUATION)
        };
        let is_last =
            || self.ends_line(at + 1) || is_doubled() || self.rule_head(self.skip_blanks(at + 1), false).is_some();
        // Where punctuation is bare, so is a `;` before the next alternative or before the real end.
        let goes_on = || {
            let next = self.skip_space(at + 1);
            self.notation.has(Features::BARE_PUNCTUATION)
                && (self.byte(next) == b'|' || self.byte(next) == self.byte(at) && self.ends_line(next + 1))
        };
        self.notation.is_fixed() || is_last() && !goes_on() || previous == TokenKind::Terminator
    }

    /// Nothing but a comment follows on the line.
    pub(super) fn ends_line(&self, at: usize) -> bool {
        let next = self.skip_blanks(at);
        matches!(self.byte(next), b'\n' | b'\r') || self.comment(next, true).is_some()
    }

    /// An annotation from `at` through the next `closer` on its line.
    pub fn annotation_through(&self, at: usize, closer: char) -> Found {
        Some((TokenKind::Annotation, at + self.nearby(at).find(closer)? + 1))
    }

    /// An annotation that ends with the word after `mark`.
    pub fn annotation_with_name(&self, mark: usize) -> Found {
        Some((TokenKind::Annotation, self.skip_while(self.skip_blanks(mark), is_word_character)))
    }

    /// Tokens that are meant for a tool.
    fn annotation(&self, at: usize) -> Found {
        let has = |features| self.notation.has(features);
        let rest = &self.text[at..];
        let name_after = |mark| self.annotation_with_name(mark);
        match self.byte(at) {
            b'{' if has(Features::BRACE_CODE) => {
                let (kind, end) = self.code(at, "{", "}", TokenKind::Code);
                Some((kind, end + usize::from(kind == TokenKind::Code && self.byte(end) == b'?')))
            }
            b'<' if rest.starts_with("<<") && has(Features::ANGLE_CODE) => {
                Some(self.code(at, "<<", ">>", TokenKind::Code))
            }
            b'-' if rest.starts_with("->") && has(Features::LABELS) => name_after(at + 2),
            b'~' if has(Features::LABELS) && !has(Features::NEGATION) && !self.byte(at + 1).is_ascii_punctuation() => {
                Some((TokenKind::Annotation, at + 1))
            }
            // The rule goes on in the next line, as in a shell script.
            b'\\' if self.continues_line(at) => Some((TokenKind::Annotation, at + 1)),
            b'@' if has(Features::LABELS) => self.annotation_through(at, ':'),
            b'%' if rest.starts_with("%?{") => Some(self.code(at, "%?", "}", TokenKind::Annotation)),
            b'%' => match &self.text[at..self.skip_while(at + 1, is_word_character)] {
                "%prec" => Some((TokenKind::Precedence, at + 5)),
                "%empty" => Some((TokenKind::Empty, at + 6)),
                word @ ("%dprec" | "%merge" | "%expect") => name_after(at + word.len())
                    .map(|(kind, end)| (kind, at + self.text[at..end].trim_end_matches(is_space).len())),
                _ => None,
            },
            _ => None,
        }
    }

    fn continues_line(&self, at: usize) -> bool {
        let follows_symbol = self.tokens.last().is_some_and(|token| token.kind.ends_item()) && self.last_end() < at;
        let is_last = matches!(self.byte(self.skip_blanks(at + 1)), b'\n' | b'\r');
        follows_symbol && is_last && !self.notation.has(Features::STRICT | Features::BARE_PUNCTUATION)
    }

    fn terminal(&self, at: usize, previous: TokenKind) -> Found {
        let has = |features| self.notation.has(features);
        let rest = &self.text[at..];
        let described = |end| (TokenKind::Described, end);
        match self.byte(at) {
            b'<' if has(Features::PREFIX_COUNTS) => {
                Some(self.prose_value(at).map_or((TokenKind::Unclosed, at + 1), described))
            }
            b'<' if has(Features::HIDING) => None,
            b'<' => match self.angled_end(at) {
                Some(end) => Some(self.call_end(at, end).map_or((TokenKind::Angled, end), described)),
                None if let Some(end) = self.angled_description_end(at) => Some(described(end)),
                None if let Some(end) = self.wrapped_description_end(at) => Some(described(end)),
                None if has(Features::ANGLED_NAMES) && self.char(at + 1).is_alphabetic() => {
                    Some((TokenKind::Unclosed, self.skip_while(at + 1, |c| is_word_character(c) || c == '-')))
                }
                None if rest.starts_with("<>") && !has(Features::BARE_PUNCTUATION) => Some((TokenKind::Empty, at + 2)),
                None => None,
            },
            b'%' if matches!(self.byte(at + 1), b's' | b'i' | b'S' | b'I') && self.byte(at + 2) == b'"' => {
                self.quoted(at + 2)
            }
            b'%' | b'#' => (self.code_point(at).map(|end| (TokenKind::CodePoint, end)))
                .or_else(|| self.marked_regex(at).map(|end| (TokenKind::Regex, end))),
            b'[' if rest.starts_with("[http") && !has(Features::STRICT) => {
                self.annotation_through(at, ']').map(|it| described(it.1))
            }
            b'[' if let Some(end) = self.placeholder_end(at) => Some(described(end)),
            b'[' => match self.number_range_end(at + 1).filter(|&end| self.byte(end) == b']') {
                Some(end) => Some(described(end + 1)),
                None => self.class(at).map(|end| (TokenKind::Class, end)),
            },
            b'\\' => self.bare_escape(at),
            b'$' if self.char(at + 1).is_alphabetic() && !has(Features::STRICT | Features::SINGLE_LETTERS) => {
                Some((TokenKind::Word, self.word_end(at + 1)))
            }
            b'/' => self.slashed_regex(at).map(|end| (TokenKind::Regex, end)),
            b'?' if self.is_prefixed_option(at) => None,
            b'?' if !previous.ends_item() || self.opens_description(at) => self.special_sequence(at).map(described),
            b'!' if rest.starts_with("!! ") && has(Features::ANGLED_NAMES) && !self.nearby(at).contains('|') => {
                let kind = if previous.ends_item() { TokenKind::Comment } else { TokenKind::Described };
                (!rest[3..].starts_with('<')).then(|| (kind, self.line_end(at)))
            }
            _ => None,
        }
    }

    /// ISO's other spellings: `(/ /)` for `[ ]` and `(: :)` for `{ }`.
    fn iso_bracket(&self, at: usize) -> bool {
        self.notation.has(Features::DIGRAPHS)
            && ["(/", "/)", "(:", ":)"].iter().any(|pair| self.text[at..].starts_with(pair))
    }

    fn bracket(&self, at: usize, previous: TokenKind) -> Found {
        let c = self.char(at);
        let kind = if "([{<".contains(c) { TokenKind::Open } else { TokenKind::Close };
        if self.iso_bracket(at) {
            return Some((kind, at + 2));
        }
        if let Some(end) = self.braced_count_end(at, previous) {
            return Some((TokenKind::Suffix, end));
        }
        let is_bracket = match c {
            '<' | '>' => self.notation.has(Features::HIDING),
            '(' | ')' | '[' | ']' | '{' | '}' => self.notation.role(c) != Role::Terminal,
            _ => false,
        };
        is_bracket.then_some((kind, at + 1))
    }

    fn punctuation_end(&self, at: usize) -> usize {
        let first = self.char(at);
        let mut end = at + first.len_utf8();
        if "#$@".contains(first) && self.char(end) == first && !self.notation.has(Features::SINGLE_LETTERS) {
            return end + 1;
        }
        while JOINING.contains(first) && JOINING.contains(self.char(end)) && end < at + 4 {
            let starts_other = match self.byte(end) {
                b'<' => self.angled_end(end).is_some(),
                b'.' => self.notation.terminator == Some('.') && self.ends_rule(end, TokenKind::Punctuation),
                _ => self.comment(end, false).is_some(),
            };
            if starts_other {
                break;
            }
            end += 1;
        }
        end
    }
}
