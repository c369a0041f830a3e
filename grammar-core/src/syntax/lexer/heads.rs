//! Names, and the start of a rule: `[1] private name[type] ::=`.

use super::{Lexer, is_word_character, length_of_words};
use crate::syntax::notation::DEFINERS;
use crate::syntax::span::{indentation, is_blank, is_space};
use crate::syntax::{Features, Span, TokenKind};

/// Words before the name of a rule that tell a tool how to treat it.
pub(crate) const MODIFIERS: [&str; 5] = ["private", "fragment", "public", "protected", "internal"];
/// More of them, which only a tool's dialect has. Elsewhere `upper case` is a name.
const TOOL_MODIFIERS: [&str; 6] = ["external", "meta", "inner", "left", "upper", "fake"];

/// Words that stay whole among single letters, as in `F → (E) | id`.
const USUAL_TOKENS: [&str; 11] =
    ["id", "num", "int", "eps", "epsilon", "EPSILON", "Epsilon", "empty", "lambda", "true", "false"];

pub(crate) struct Head {
    pub name: Span,
    pub definer: Span,
}

impl Lexer<'_> {
    /// The head of a rule at `at`. With `lenient`, a slip in the defining symbol still makes one.
    pub fn rule_head(&self, at: usize, lenient: bool) -> Option<Head> {
        let head = self.any_head(at)?;
        let definer = &self.text[head.definer.range()];
        let own = definer == self.notation.definer || definer == "=/";
        let angled = self.byte(head.name.start()) == b'<';
        let slip = || {
            let same_line = !self.text[head.name.end()..head.definer.start()].contains(['\n', '\r']);
            // A file may have its tokens and its phrases in two styles, and `<a> :== b` can be nothing but a rule.
            let is_plain = angled && matches!(definer, "::=" | "::==" | ":==" | "→");
            let same_style = is_plain || angled == self.notation.has(Features::ANGLED_NAMES);
            // `Note: see below` is no rule.
            let has_bar = || self.nearby(head.definer.end()).split(is_space).any(|word| word == "|");
            let is_title = || self.text[head.name.range()].contains(['-', '_']) && self.ends_line(head.definer.end());
            let is_clear = angled || definer != ":" || has_bar() || is_title();
            same_line && same_style && is_clear && !self.notation.is_fixed()
        };
        (own || lenient && slip()).then_some(head)
    }

    /// A name and any defining symbol.
    pub(crate) fn any_head(&self, at: usize) -> Option<Head> {
        let label = self.notation.dialect.reads.label;
        let captioned = self.caption_end(at).and_then(|end| self.head_from(self.skip_blanks(end)));
        captioned.or_else(|| self.head_from(at)).or_else(|| {
            let mut at = self.number_end(at).or_else(|| label(self, at)).map_or(at, |end| self.skip_blanks(end));
            for _ in 0..4 {
                if let Some(head) = self.head_from(at) {
                    return Some(head);
                }
                let end = self.skip_while(at, is_word_character);
                let word = &self.text[at..end];
                let is_modifier =
                    MODIFIERS.contains(&word) || self.notation.is_fixed() && TOOL_MODIFIERS.contains(&word);
                at = is_modifier.then(|| self.skip_space(end))?;
                at = label(self, at).map_or(at, |end| self.skip_blanks(end));
            }
            None
        })
    }

    fn head_from(&self, at: usize) -> Option<Head> {
        let hooks = &self.notation.dialect.reads;
        let name = (hooks.name)(self, at).or_else(|| self.head_name(at))?;
        let mut after = (hooks.clause)(self, name.end()).unwrap_or_else(|| self.parameters_end(name.end()));
        for _ in 0..8 {
            after = self.skip_space(after);
            if let Some(definer) = self.definer(after) {
                return Some(Head { name, definer });
            }
            after = match self.comment(after, false) {
                Some((TokenKind::Comment, end)) => end,
                _ => (hooks.clause)(self, after)?,
            };
        }
        None
    }

    /// A `?` or `!` before it tells a tool how to build trees, and is no part of the name.
    fn head_name(&self, at: usize) -> Option<Span> {
        let start = at + usize::from(matches!(self.byte(at), b'?' | b'!') && self.notation.definer == ":");
        let end = match self.char(start) {
            '<' => self.angled_end(start)?,
            c if c.is_alphabetic() || c == '_' => self.word_end(start),
            '$' if self.char(start + 1).is_alphabetic() && !self.notation.is_fixed() => self.word_end(start + 1),
            _ => return None,
        };
        Some(Span::new(start, end))
    }

    pub fn definer(&self, at: usize) -> Option<Span> {
        let rest = &self.text[at..];
        if !matches!(self.byte(at), b':' | b'-' | b'=' | b'<' | 0xe2)
            || rest.starts_with("==") && !rest.starts_with("==>")
        {
            return None;
        }
        let adds = rest.starts_with("=/") && self.notation.has(Features::PREFIX_COUNTS);
        let length = match *DEFINERS.iter().find(|definer| rest.starts_with(*definer))? {
            _ if adds => 2,
            // In `sign :-digit`, the minus belongs to the body.
            ":-" if self.notation.definer == ":" && !is_space(self.char(at + 2)) => 1,
            definer => self.broken_definer_length(at).unwrap_or(definer.len()),
        };
        Some(Span::new(at, at + length))
    }

    /// `:: =`, `: :=` and `::= ::=` in a file that writes `::=`.
    fn broken_definer_length(&self, at: usize) -> Option<usize> {
        const SLIPS: [&str; 5] = [":: =", ": :=", ": : =", "::= ::=", "::=::="];
        let could_slip = self.notation.definer == "::=" && !self.notation.is_fixed();
        SLIPS.into_iter().filter(|_| could_slip).find_map(|slip| length_of_words(&self.text[at..], slip))
    }

    /// `[12]`, `(12)`, `12.`, `12)`, `12:` or `12` alone.
    fn number_end(&self, at: usize) -> Option<usize> {
        let digits = at + usize::from(matches!(self.byte(at), b'[' | b'('));
        if !self.byte(digits).is_ascii_digit() {
            return None;
        }
        let end = self.skip_while(digits, |c| c.is_ascii_alphanumeric());
        let is_bare = digits == at && is_blank(self.char(end)) && !self.notation.is_fixed();
        match self.byte(end) {
            b'.' => Some(self.skip_while(end, |c| c.is_ascii_digit() || c == '.')),
            b']' | b')' | b':' => Some(end + 1),
            _ => is_bare.then_some(end),
        }
    }

    /// The mark of a list's item, or a caption such as `Rule 3:`, before a rule.
    fn caption_end(&self, at: usize) -> Option<usize> {
        if self.notation.is_fixed() || matches!(self.notation.definer, ":" | "=") {
            return None;
        }
        if matches!(self.char(at), '-' | '*' | '•') {
            return Some(at + self.char(at).len_utf8()).filter(|&end| is_blank(self.char(end)));
        }
        let digits = self.skip_blanks(self.skip_while(at, |c| c.is_ascii_alphabetic()));
        let end = self.skip_while(digits, |c| c.is_ascii_digit());
        let is_closed = matches!(self.byte(end), b':' | b'.' | b')') && is_blank(self.char(end + 1));
        (digits > at && end > digits && is_closed).then_some(end + 1)
    }

    /// `[type]`, `(memo)`, `<T>` or `::Type` after a name.
    fn parameters_end(&self, mut at: usize) -> usize {
        for _ in 0..2 {
            let next = self.skip_blanks(at);
            let is_level = self.byte(next) == b'(' && self.byte(next + 1).is_ascii_digit();
            let start = if self.text[at..].starts_with(" (memo)") || is_level { next } else { at };
            let closer = match self.byte(start) {
                b'[' => ']',
                b'(' => ')',
                b'<' if self.byte(start + 1) != b'-' => '>',
                b':' if self.byte(start + 1) == b':' && self.byte(start + 2).is_ascii_alphabetic() => {
                    return self.skip_while(start + 2, is_word_character);
                }
                _ => break,
            };
            at = self.nearby(start).find(closer).map_or(at, |length| start + length + 1);
        }
        at
    }

    /// A line such as `<a ::= b`, which is clearly meant as a rule.
    pub fn misnamed_head(&self, at: usize) -> Option<Head> {
        let line = self.nearby(at);
        let has_lost_angle = || {
            let name = line.strip_prefix('<').and_then(|rest| rest.split_once(self.notation.definer));
            let is_one_word =
                |name: &str| name.trim_end_matches(is_space).chars().all(|c| is_word_character(c) || c == '-');
            self.notation.has(Features::ANGLED_NAMES) && name.is_some_and(|(name, _)| is_one_word(name))
        };
        if !self.notation.has_unmistakable_definer() && !has_lost_angle() {
            return None;
        }
        let length = line.find(self.notation.definer)?;
        let name = line[..length].trim_end_matches(is_space);
        let plain = name.chars().all(|c| is_word_character(c) || is_blank(c) || "<>-'".contains(c));
        let words = name.split_whitespace().count();
        let meant = name.starts_with('<') || (1..=3).contains(&words) && !name.starts_with(char::is_uppercase);
        (plain && (meant || words == 1) && name.contains(is_word_character) && indentation(self.text, at).is_some())
            .then(|| Head {
                name: Span::new(at, at + name.len()),
                definer: Span::new(at + length, at + length + self.notation.definer.len()),
            })
    }

    /// yacc needs no `;` and no new line before the next rule.
    pub fn head_follows_on_line(&self, at: usize) -> bool {
        self.byte(at).is_ascii_alphabetic()
            && self.head_from(at).is_some_and(|head| head.definer.len() == self.notation.definer.len())
    }

    /// Whether a line break was lost before the rule that starts at `at`.
    pub fn shares_line(&self, at: usize) -> bool {
        let is_whole = |head: Head| {
            self.text[head.definer.range()] == *self.notation.definer
                && head.definer.end() <= at + self.nearby(at).len()
        };
        let is_name = self.byte(at) == b'<' || !self.notation.has(Features::ANGLED_NAMES);
        self.notation.has(Features::SHARED_LINES) && is_name && self.head_from(at).is_some_and(is_whole)
    }

    pub fn head_tokens(&mut self, head: &Head) {
        self.annotations_up_to(head.name.start());
        self.push(TokenKind::Head, head.name.end());
        self.annotations_up_to(head.definer.start());
        self.push(TokenKind::Definer, head.definer.end());
    }

    fn annotations_up_to(&mut self, limit: usize) {
        loop {
            self.at = self.skip_space(self.at).min(limit);
            match self.comment(self.at, false) {
                _ if self.at == limit => return,
                Some((TokenKind::Comment, end)) if end <= limit => self.push(TokenKind::Comment, end),
                _ => {
                    let length = self.text[self.at..limit].trim_end_matches(is_space).len();
                    self.push(TokenKind::Annotation, self.at + length);
                }
            }
        }
    }

    /// The end of `<name>`. There is none in `a < b | c > d`.
    pub fn angled_end(&self, at: usize) -> Option<usize> {
        let padded = self.notation.has(Features::PADDED_NAMES);
        // One stray space, as in `< term>`, is forgiven in any file that has such names.
        let is_lenient = self.notation.has(Features::ANGLED_NAMES) && !self.notation.is_fixed();
        let first = if padded || is_lenient { self.skip_blanks(at + 1) } else { at + 1 };
        // A mark may set a name apart from its relative, as in <`list> beside <list>.
        let is_marked = b"`$#*@".contains(&self.byte(first)) && self.char(first + 1).is_alphabetic();
        if !is_word_character(self.char(first)) && !is_marked {
            return None;
        }
        let line = self.nearby(first);
        let mut length = line.find(['<', '>', '|', '('])?;
        if line[length..].starts_with('(') {
            // An argument may hold anything, as in `<except('<')>`.
            length += line[length..].find(")>").map(|at| at + 1).or_else(|| line[length..].find(['<', '>', '|']))?;
        }
        let name = &line[..length];
        let spaces = self.text[at..first + length].matches(is_space).count();
        let is_tight = first == at + 1 && !name.ends_with(is_space);
        let is_nearly_tight = spaces == 1
            && name.chars().count() > 2
            && name.chars().all(|c| is_word_character(c) || c == '-' || is_space(c));
        let whole = line[length..].starts_with('>') && (padded || is_tight || is_lenient && is_nearly_tight);
        (whole && !name.contains("::=")).then_some(first + length + 1)
    }

    pub fn word_end(&self, at: usize) -> usize {
        if let Some(end) = self.spaced_name_end(at) {
            return end;
        }
        let end = if self.notation.has(Features::SINGLE_LETTERS) { self.letter_end(at) } else { self.stem_end(at) };
        if self.notation.has(Features::PRIMES) {
            self.skip_while(end, |c| matches!(c, '\'' | '′' | '″' | '’'))
        } else {
            end
        }
    }

    fn spaced_name_end(&self, at: usize) -> Option<usize> {
        let mut ends = self.notation.spaced_names.iter().filter(|name| self.text[at..].starts_with(name.as_str()));
        ends.find_map(|name| Some(at + name.len()).filter(|&end| !is_word_character(self.char(end))))
    }

    fn letter_end(&self, at: usize) -> usize {
        let whole = |word: &&str| self.text[at..].starts_with(word) && !self.char(at + word.len()).is_lowercase();
        at + USUAL_TOKENS.into_iter().find(whole).map_or(self.char(at).len_utf8(), str::len)
    }

    fn stem_end(&self, at: usize) -> usize {
        let has = |features| self.notation.has(features);
        let mut end = at;
        loop {
            while self.byte(end).is_ascii_alphanumeric() || self.byte(end) == b'_' {
                end += 1;
            }
            let next = match self.byte(end) {
                b'-' if has(Features::HYPHENS) => end + 1,
                b'.' if has(Features::DOTTED_NAMES) => end + 1,
                b' ' | b'\t' | 0xc2 if has(Features::SPACED_NAMES) => self.skip_blanks(end),
                0x80.. => end,
                _ => break,
            };
            if !is_word_character(self.char(next)) {
                break;
            }
            end = next + self.char(next).len_utf8();
        }
        end
    }
}
