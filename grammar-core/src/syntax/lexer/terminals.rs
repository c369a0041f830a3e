//! The ways to write a terminal: quotes, code points, classes, regexes, and descriptions in words.

use super::{Found, Lexer, is_word_character};
use crate::limits;
use crate::syntax::ranges::{listed_ranges, posix_class};
use crate::syntax::span::{is_blank, is_line_break, is_space};
use crate::syntax::{Features, TokenKind};

/// What may close a quote. Word processors curl quotes either way.
pub(crate) fn closing_quotes(opener: char) -> Option<&'static [char]> {
    match opener {
        '"' => Some(&['"']),
        '\'' => Some(&['\'']),
        '“' | '”' | '„' => Some(&['”', '“']),
        '‘' | '’' => Some(&['’', '‘']),
        '`' => Some(&['`', '´', '\'']),
        _ => None,
    }
}

/// Whether the text between square brackets can only be a set of characters, and not an optional part.
pub(crate) fn looks_like_class(inside: &str) -> bool {
    let bytes = inside.as_bytes();
    let same_kind = |kind: fn(&u8) -> bool, range: &[u8]| kind(&range[0]) && kind(&range[2]) && range[0] < range[2];
    let kinds = [u8::is_ascii_lowercase, u8::is_ascii_uppercase, u8::is_ascii_digit];
    let is_range = |range: &[u8]| range[1] == b'-' && kinds.iter().any(|&kind| same_kind(kind, range));
    let has_word = bytes.windows(3).any(|run| run.iter().all(u8::is_ascii_lowercase));
    let symbols = inside.starts_with(['"', '\'', '<']) || inside.contains(|c| is_space(c) || c == '<');
    let is_both_cases = |pair: &[u8]| pair.len() == 2 && pair[0] != pair[1] && pair[0].eq_ignore_ascii_case(&pair[1]);
    !bytes.is_empty() && bytes.chunks(2).all(is_both_cases)
        || bytes.len() > 1 && bytes.iter().all(u8::is_ascii_digit) && bytes[0] == b'0'
        || has_usual_range(inside)
            && !inside.trim_start_matches(is_space).starts_with(['"', '\'', '<', '[', '(', '{'])
            && !inside.contains(" <")
        || inside.len() > 1 && inside.starts_with('^') && !inside.starts_with("^ <")
        || inside.starts_with("#x") && !inside.contains(' ')
        || inside.trim_start().starts_with('\\') && !inside.contains('<')
        || !symbols && !has_word && bytes.windows(3).any(is_range)
}

/// Whether a text has one of the ranges that nearly every set of characters is made of. `data-zone` has none.
pub(crate) fn has_usual_range(text: &str) -> bool {
    let lower_case = text.match_indices("a-z").chain(text.match_indices("a-f"));
    lower_case.into_iter().any(|(at, _)| !text[..at].ends_with(char::is_lowercase))
        || ["A-Z", "a-Z", "0-9", "1-9"].iter().any(|range| text.contains(range))
}

impl Lexer<'_> {
    /// `\n`, `\d`, `\x41`, `\p{Letter}` or TeX's `\epsilon` outside any quotes.
    pub fn bare_escape(&self, at: usize) -> Found {
        if self.notation.is_fixed() {
            return None;
        } else if let Some(end) = self.code_point(at) {
            return Some((TokenKind::CodePoint, end));
        }
        let word = self.skip_while(at + 1, is_word_character);
        match &self.text[at + 1..word] {
            // `\<=` in a file where `<` would open a name. In `\<var>`, the backslash is a lambda.
            "" if b"<>|".contains(&self.byte(at + 1)) && self.angled_end(at + 1).is_none() => {
                return Some((TokenKind::Class, at + 2 + usize::from(self.byte(at + 2) == b'=')));
            }
            "epsilon" | "varepsilon" => return Some((TokenKind::Empty, word)),
            "p" | "P" if self.byte(word) == b'{' => {
                return Some((TokenKind::Regex, word + self.nearby(word).find('}')? + 1));
            }
            _ => {}
        }
        let is_known = matches!(self.byte(at + 1), b'n' | b'r' | b't' | b'd' | b's' | b'w');
        let is_mark = match self.notation.has(Features::BARE_PUNCTUATION) {
            true => b"()[]{}*+?".contains(&self.byte(at + 1)),
            false => self.byte(at + 1).is_ascii_punctuation(),
        };
        let is_escape = is_known && !is_word_character(self.char(at + 2)) || is_mark;
        is_escape.then_some((TokenKind::Class, at + 2))
    }

    /// The literal that opens at `at`. `None` where the quote is a terminal itself.
    pub fn quoted(&self, at: usize) -> Option<(TokenKind, usize)> {
        let opener = self.char(at);
        let closers = closing_quotes(opener)?;
        let escapes = self.notation.has(Features::ESCAPES);
        let inside = at + opener.len_utf8();
        let end = self.whole_by_shape(inside, opener).or_else(|| self.quote_end(inside, closers, escapes));
        match end.or_else(|| self.quote_end(inside, closers, false).filter(|_| !self.notation.is_fixed())) {
            Some(end) => {
                let ignores_case = self.byte(end) == b'i' && !is_word_character(self.char(end + 1));
                Some((TokenKind::Quoted, end + usize::from(ignores_case && self.notation.has(Features::CASE_SUFFIX))))
            }
            None if self.notation.has(Features::QUOTES) && opener != '`' => {
                Some((TokenKind::Unclosed, self.line_end(at)))
            }
            None => None,
        }
    }

    /// `'\'`, `'''` and a quoted line break: literals that break the rules, and whose meaning is plain.
    fn whole_by_shape(&self, inside: usize, quote: char) -> Option<usize> {
        let rest = &self.text[inside..];
        let after = ["\\", "\r\n", "\n", "\r", "'", "\""].iter().find_map(|content| {
            let fits = !content.starts_with(['\'', '"']) || content.starts_with(quote);
            rest.strip_prefix(content).filter(|_| fits)?.strip_prefix(quote)
        })?;
        let delimited = after.is_empty() || after.starts_with(|c| is_space(c) || ",;|)]}".contains(c));
        // In `"\");"`, the backslash is an escape after all.
        let word = self.nearby(self.text.len() - after.len()).split(is_space).next().unwrap_or_default();
        let goes_on =
            rest.starts_with('\\') && word.len() > 1 && word.matches(quote).count() == 1 && word.ends_with(quote);
        (delimited
            && !goes_on
            && (!self.notation.is_fixed() || rest.starts_with(is_line_break) && !self.notation.has(Features::ESCAPES)))
        .then_some(self.text.len() - after.len())
    }

    fn quote_end(&self, inside: usize, closers: &[char], escapes: bool) -> Option<usize> {
        if self.wasted.get() > limits::QUOTE_SEARCH {
            return None;
        }
        let mut escaped = false;
        for (length, c) in self.text[inside..].char_indices().take_while(|&(_, c)| !is_line_break(c)) {
            if !escaped && closers.contains(&c) {
                return Some(inside + length + c.len_utf8());
            }
            escaped = escapes && !escaped && c == '\\';
        }
        let length = self.line_end(inside) - inside;
        self.wasted.update(|bytes| bytes + length);
        self.searched.update(|bytes| bytes + length);
        None
    }

    /// `#x41`, `U+0041`, `0x41`, `\x41`, `\u0041`, and ABNF's `%x41`, `%d48-57`, `%x0D.0A`.
    pub fn code_point(&self, at: usize) -> Option<usize> {
        let (first, second) = (self.byte(at), self.byte(at + 1).to_ascii_lowercase());
        let radix = match (first, second) {
            (b'#' | b'%', b'x') | (b'U', b'+') => 16,
            (b'0' | b'\\', b'x') | (b'\\', b'u') if !self.notation.is_fixed() => 16,
            (b'#', b'0'..=b'9') => return self.pascal_blank_end(at),
            (b'%', b'd') => 10,
            (b'%', b'b') => 2,
            _ => return None,
        };
        let digits = |from: usize| Some(self.skip_while(from, |c| c.is_digit(radix))).filter(|&end| end > from);
        let mut end = digits(at + 2)?;
        while first == b'%' && matches!(self.byte(end), b'-' | b'.') {
            let Some(further) = digits(end + 1) else { break };
            end = further;
        }
        let is_usual_length = match first {
            b'U' => end >= at + "U+0041".len(),
            b'0' => ("0xA".len()..="0x10FFFF".len()).contains(&(end - at)),
            b'\\' => ("0x41".len()..="0x10FFFF".len()).contains(&(end - at)),
            _ => true,
        };
        (!is_word_character(self.char(end)) && is_usual_length).then_some(end)
    }

    /// `#9`, `#10`, `#13` or `#32` as a whole alternative. Any other number after a `#` rather counts the rules.
    fn pascal_blank_end(&self, at: usize) -> Option<usize> {
        let end = self.skip_while(at + 1, is_word_character);
        let is_whole = self.text[..at].trim_end_matches(is_blank).ends_with(['|', '='])
            && b"|;\r\n".contains(&self.byte(self.skip_blanks(end)));
        (is_whole && matches!(&self.text[at + 1..end], "9" | "10" | "13" | "32") && !self.notation.is_fixed())
            .then_some(end)
    }

    /// `[:alpha:]`, or a set that has such a class among its members, as in `[[:alpha:]_]`.
    fn posix_class_end(&self, at: usize) -> Option<usize> {
        let line = self.nearby(at);
        let mut rest = line.strip_prefix('[').filter(|_| line.contains("[:") && !self.notation.is_fixed())?;
        if let Some((_, after)) = posix_class(line) {
            return Some(at + line.len() - after.len());
        }
        let mut has_class = false;
        while !rest.starts_with(']') {
            let class = posix_class(rest);
            has_class |= class.is_some();
            rest = class.map(|(_, after)| after).or_else(|| rest.strip_prefix(|c| c != '[' && !is_space(c)))?;
        }
        has_class.then(|| at + line.len() - rest.len() + 1)
    }

    pub fn class(&self, at: usize) -> Option<usize> {
        if let Some(end) = self.posix_class_end(at) {
            return Some(end);
        }
        // The letters of Unicode take thousands of characters. Stopping at the next bracket keeps the search linear.
        let unbroken = self.skip_while(at + 1, |c| !matches!(c, '[' | ']') && !c.is_whitespace());
        let is_long = self.byte(unbroken) == b']' && unbroken > at + self.nearby(at + 1).len();
        let line = if is_long { &self.text[at + 1..=unbroken] } else { self.nearby(at + 1) };
        let first_closer = memchr::memchr(b']', line.as_bytes())?;
        let raw = self.notation.has(Features::RAW_CLASSES);
        let mut escaped = false;
        let length = line.find(|c| {
            let closes = c == ']' && !escaped;
            escaped = !escaped && c == '\\' && !raw;
            closes
        });
        let length = length.unwrap_or(first_closer);
        let inside = &line[..length];
        let only_punctuation = !inside.contains(|c| is_word_character(c) || is_space(c) || "'\"<[‘“".contains(c));
        let is_class = self.notation.has(Features::CLASSES)
            || !self.notation.is_fixed() && (looks_like_class(inside) || listed_ranges(inside).is_some())
            || only_punctuation && !self.notation.is_fixed() && self.touches_class(at, at + length + 2)
            || only_punctuation && length > 1 && !self.notation.has(Features::BARE_PUNCTUATION | Features::STRICT);
        (is_class && length > 0).then_some(at + length + 2)
    }

    /// Whether the brackets from `start` to `end` are a part of a regex such as `[0-9]+[.][0-9]+`.
    fn touches_class(&self, start: usize, end: usize) -> bool {
        let before = self.tokens.iter().rev().take(2).find(|token| token.kind != TokenKind::Suffix);
        let after = self.nearby(end).trim_start_matches(['*', '+', '?']).strip_prefix('[');
        self.last_end() == start && before.is_some_and(|token| token.kind == TokenKind::Class)
            || after.and_then(|rest| rest.split_once(']')).is_some_and(|(inside, _)| has_usual_range(inside))
    }

    /// `/[a-z]+/i`
    pub fn slashed_regex(&self, at: usize) -> Option<usize> {
        if self.notation.has(Features::SLASH_BARS | Features::STRICT) || is_space(self.char(at + 1)) {
            return None;
        }
        let line = self.nearby(at + 1);
        let (mut escaped, mut in_class) = (false, false);
        let length = line.find(|c| {
            let closes = c == '/' && !escaped && !in_class;
            in_class = if escaped { in_class } else { c == '[' || in_class && c != ']' };
            escaped = !escaped && c == '\\';
            closes
        })?;
        let pattern = &line[..length];
        let end = self.skip_while(at + length + 2, |c| "imsxu".contains(c));
        let stands_apart = self.last_end() < at && is_space(self.char(end)) && !pattern.contains([' ', '<']);
        let clear = pattern.contains(['[', '\\']) && !pattern.starts_with('<')
            || stands_apart && pattern.contains(['+', '*', '?'])
            || self.notation.has(Features::QUOTES) && !self.notation.has(Features::BARE_PUNCTUATION);
        (length > 0 && clear && !is_word_character(self.char(end))).then_some(end)
    }

    /// Instaparse's `#'…'`, and the `r"…"` and `REGEXP('…')` that people make up.
    pub fn marked_regex(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        if let Some(end) = self.called_regex_end(at) {
            return Some(end);
        }
        let mark = ["#", "r", "REGEXP(", "regex("].into_iter().find(|mark| rest.starts_with(mark))?;
        let quote = at + mark.len();
        let meant = match mark {
            "#" => self.notation.has(Features::HIDING),
            "r" => self.byte(quote) == b'"' && !self.notation.is_fixed(),
            _ => true,
        };
        if !meant || !matches!(self.byte(quote), b'"' | b'\'') {
            return None;
        }
        let end = self.quote_end(quote + 1, &[self.char(quote)], true)?;
        if mark.ends_with('(') { (self.byte(end) == b')').then_some(end + 1) } else { Some(end) }
    }

    /// `REGEX([a-z]+)`, with no quotes inside its brackets.
    fn called_regex_end(&self, at: usize) -> Option<usize> {
        let open = at + self.text[at..self.skip_while(at, char::is_alphabetic)].len();
        let is_named = ["regex", "regexp"].iter().any(|name| self.text[at..open].eq_ignore_ascii_case(name));
        if !is_named || self.byte(open) != b'(' || b"\"'<".contains(&self.byte(open + 1)) || self.notation.is_fixed() {
            return None;
        }
        let line = self.nearby(open);
        let (mut depth, mut before) = (0, ' ');
        let length = line.find(|c| {
            // A bracket that is escaped, quoted or in a class is a character of the pattern.
            let counts = !"\\\"[".contains(std::mem::replace(&mut before, c));
            depth += if counts { i32::from(c == '(') - i32::from(c == ')') } else { 0 };
            depth == 0
        })?;
        line[..length].contains(['[', '\\', '*', '+']).then_some(open + length + 1)
    }

    /// ISO's `? any letter ?`.
    pub fn special_sequence(&self, at: usize) -> Option<usize> {
        let line = self.nearby(at + 1);
        // One that opens with a space closes with one, so that it may hold a regex with a `?` of its own.
        let mut marks = line.match_indices('?').map(|(length, _)| length);
        let padded =
            line.starts_with(is_space).then(|| marks.find(|&length| line[..length].ends_with(is_space))).flatten();
        let inside = &line[..padded.or(line.find('?'))?];
        let symbols = inside.contains(['|', '<']) && self.notation.has(Features::BARE_PUNCTUATION);
        let is_body = self.tokens.last().is_some_and(|token| token.kind == TokenKind::Definer)
            && padded.is_some()
            && !inside.split(is_space).any(|word| word == "|")
            && (self.ends_line(at + inside.len() + 2) || self.byte(self.skip_blanks(at + inside.len() + 2)) == b';');
        (inside.contains(char::is_alphanumeric) && !symbols || is_body).then_some(at + inside.len() + 2)
    }

    /// ABNF's `<prose>`, which RFC 2616 lets nest and run over lines.
    pub fn prose_value(&self, at: usize) -> Option<usize> {
        let window = &self.text[at..self.text.floor_char_boundary(at + 400)];
        let mut depth = 0;
        let nested = window.char_indices().find(|&(length, c)| {
            // RFC 822 has comments such as `; => may be folded` beside its longer ones.
            let is_arrow = window[..length].strip_suffix('=').is_some_and(|before| before.trim_end().ends_with(';'));
            depth += i32::from(c == '<') - i32::from(c == '>' && !is_arrow);
            depth == 0
        });
        let nested = nested.map(|(length, _)| length);
        let within_rule = |&length: &usize| !window[..length].contains(" = ");
        let flat = self.nearby(at).find('>');
        // It looked past its line, so an edit further down may change it.
        self.open_ended.update(|open| open || flat.is_none() || flat != nested);
        Some(at + nested.filter(within_rule).or(flat)? + 1)
    }

    /// In the SQL standard, `<vertical bar> ::= |` defines the terminal `|`.
    pub fn lone_character(&mut self) -> bool {
        if !self.notation.has(Features::LONE_CHARACTERS) {
            return false;
        }
        let start = self.skip_space(self.at);
        let line = self.nearby(start).trim_end_matches(is_space);
        let next = self.skip_space(start + line.len());
        let short = (1..=3).contains(&line.len()) && line.bytes().all(|byte| byte.is_ascii_punctuation());
        let last =
            || next == self.text.len() || self.comment(next, true).is_some() || self.starts_entry(next, 0, false, true);
        let is_terminator = line.chars().eq(self.notation.terminator);
        if short
            && !is_terminator
            && last()
            && !matches!(line, "\"\"" | "''")
            && !(line.len() == 3 && line.starts_with(['"', '\'']))
        {
            self.at = start;
            self.push(TokenKind::Punctuation, start + line.len());
        }
        self.at > start
    }
}
