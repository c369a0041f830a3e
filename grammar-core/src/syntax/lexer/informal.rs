//! Terminals that people make up for their readers: descriptions in words, and regexes with nothing around them.
//!
//! Each becomes one opaque token. No tool's dialect has them.

use super::{Found, Lexer, closing_quotes, is_word_character};
use crate::syntax::{Features, Span, TokenKind, indentation, is_space, line_breaks, line_end};

/// Words that start a description, and hardly ever a sequence of symbols.
const QUANTIFIERS: [&str; 10] =
    ["any", "all", "every", "anything", "everything", "cualquier", "qualquer", "qualsiasi", "beliebige", "tout"];
/// Words that start one too, where nothing but a topic follows: `valid identifier`, `single character`.
const QUALITIES: &str = "valid arbitrary single alphabet alphabetic alphabetical alphanumeric lowercase uppercase unicode \
    ascii printable quoted sequence series some";
/// What a description of a token speaks of, in the singular.
const TOPICS: &str = "character char letter digit symbol sign glyph unicode ascii utf byte codepoint text string word \
    number integer identifier name sequence whitespace newline printable except excluding literal \
    content contenido conteúdo caracter carácter caractere caractère carattere zeichen";
/// Words that hold a sentence together.
const PARTICLES: &str = "a an the of that which or and with without by than not except but more to in is are be from \
    followed between as any each can must may it this do does";

/// What a comment says that marks an empty alternative.
const WORDS_FOR_NOTHING: &str = "empty epsilon nothing lambda null none nil optional blank nada vac vaz vide leer ε λ";

/// A longer comment that has such a word somewhere speaks of other things.
const MOST_WORDS_OF_A_MARK: usize = 7;

const MOST_LINES_OF_A_DESCRIPTION: usize = 8;
/// Fewer words after a `<` are a name that has lost its `>`, and the symbols after it.
const FEWEST_WORDS_OF_WRAPPED_PROSE: usize = 5;

fn is_among(list: &str, word: &str) -> bool {
    // Each trial of a reading asks this of most words, and bytes are much quicker to split than characters.
    !word.is_empty()
        && list.as_bytes().split(|&byte| byte == b' ').any(|known| word.as_bytes().eq_ignore_ascii_case(known))
}

/// Whether a word is one of those that hold a sentence together, such as `the` or `of`.
pub(crate) fn is_particle(word: &str) -> bool {
    word.len() <= "followed".len() && is_among(PARTICLES, word)
}

/// Whether a comment says that it stands for the empty string.
pub(crate) fn mentions_nothing(comment: &str) -> bool {
    let said = comment.to_lowercase();
    let is_short = said.split_whitespace().count() <= MOST_WORDS_OF_A_MARK;
    let first = said.trim_start_matches(|c: char| !c.is_alphanumeric());
    WORDS_FOR_NOTHING.split(' ').any(|word| if is_short { said.contains(word) } else { first.starts_with(word) })
}

/// Whether a comment before the first bar of a rule stands for an empty alternative. One beside the defining symbol,
/// with the bar on the next line, may rather be a title.
pub(crate) fn marks_empty(text: &str, comment: Span) -> bool {
    let is_title = indentation(text, comment.start()).is_none()
        && text[comment.end()..line_end(text, comment.end())].trim_matches(is_space).is_empty();
    let said = &text[comment.range()];
    !is_title || mentions_nothing(said) || said.contains("no ") || !said.contains(char::is_alphabetic)
}

/// Whether some text describes a token in words: `any character but a quote`, `a sequence of digits`.
fn is_description(text: &str) -> bool {
    let unquoted = text.split(is_space).filter(|word| !word.starts_with(['"', '\'', '<']) && !word.contains('_'));
    let words: Vec<&str> = unquoted.map(|word| word.trim_matches(|c: char| !c.is_alphabetic())).collect();
    let is_quantified = words.first().is_some_and(|first| QUANTIFIERS.iter().any(|it| first.eq_ignore_ascii_case(it)));
    // Keywords in capitals, as in `ALL CHARACTER SETS`, are no prose.
    let plain = || words.iter().filter(|word| word.contains(char::is_lowercase));
    let has_topic = || plain().any(|word| is_among(TOPICS, word.trim_end_matches('s')));
    let is_sentence = || {
        let quotes = text.matches(['"', '\'', '<']).count();
        // `set the text of <field> to <value>` is a sentence of the language.
        let is_command = text.contains('<') && !words.first().is_some_and(|first| is_among("a an the one zero", first));
        !is_command && plain().count() >= 4 + quotes / 2 && plain().filter(|word| is_particle(word)).count() >= 2
    };
    let is_qualified = words
        .first()
        .is_some_and(|first| is_among(QUALITIES, first) || is_among("a an the", first) && words.contains(&"of"))
        && words.len() == text.split_whitespace().count()
        && words.last().is_some_and(|last| is_among(TOPICS, last.trim_end_matches('s')));
    let is_its_own_topic = words.len() > 2 && is_among("anything everything", words[0]) && is_particle(words[1])
        || matches!(words[..], ["end", "of", "file" | "input" | "line"]);
    ((is_quantified || is_qualified) && plain().count() >= 2 || is_sentence()) && has_topic() || is_its_own_topic
}

/// Whether a text with no spaces can only be a regex, because it has something that no notation for grammars has.
fn is_bare_regex(text: &str) -> bool {
    let has_class = text.contains('[') && text.contains(']');
    let has_operator = has_class || text.contains(['+', '*']);
    let escapes = text.contains('\\') && has_operator && !text.starts_with(['"', '\'', '/', '`', '#']);
    let is_anchored =
        text.starts_with('^') && (text.ends_with('$') || text.starts_with("^[") || text.starts_with("^("));
    // `"[^"]*"` would otherwise be a literal, a bracket and a quote that is not closed.
    let is_string = ["\"[^\"", "'[^'"].iter().any(|start| text.starts_with(start)) && text.ends_with(&text[..1])
        || ["‘[^", "“[^"].iter().any(|start| text.starts_with(start)) && text.ends_with(['’', '”']);
    let is_one_class = text.starts_with('[')
        && text.matches('[').count() == 1
        && text.trim_end_matches(['*', '+', '?']).ends_with(']');
    let is_marked = ["r\"", "REGEXP(", "regex(", "?", "<#"].iter().any(|mark| text.starts_with(mark));
    let is_line_comment = text.starts_with("//.*");
    let is_signed = text.starts_with("-?") && has_class;
    (escapes && !is_one_class || is_signed || is_line_comment || is_anchored || is_string || text.contains("(?:"))
        && !is_marked
}

/// A text up to the bracket that closes the group around it, which is at its end or before a suffix.
fn before_stray_closer(text: &str) -> &str {
    let mut depth = 0;
    let is_stray = |&(at, c): &(usize, char)| {
        let is_quoted = text[..at].ends_with(['"', '\'']) && text[at + c.len_utf8()..].starts_with(['"', '\'']);
        depth += if is_quoted { 0 } else { i32::from("([{".contains(c)) - i32::from(")]}".contains(c)) };
        depth < 0 && text[..at].ends_with(|c: char| c.is_alphabetic() || "\"'".contains(c))
    };
    text.char_indices().find(is_stray).map_or(text, |(at, _)| &text[..at])
}

impl Lexer<'_> {
    /// A description or a bare regex that starts an alternative at `at`.
    pub(super) fn informal(&self, at: usize, previous: TokenKind) -> Found {
        if self.notation.is_fixed() {
            return None;
        } else if let Some(end) = self.quoted_description_end(at).filter(|&end| !self.opens_phrase(end, previous)) {
            return Some((TokenKind::Described, end));
        } else if previous == TokenKind::Open {
            let closer = at + self.nearby(at).find([')', ']', '}'])?;
            return Some((TokenKind::Described, self.description_end(at, closer)?));
        } else if !matches!(previous, TokenKind::Definer | TokenKind::Bar) {
            return None;
        }
        if self.text[at..].starts_with("???") && self.ends_line(at + "???".len()) {
            return Some((TokenKind::Described, at + "???".len()));
        }
        if let Some(end) = self.elision_end(at).or_else(|| self.squared_description_end(at)) {
            return Some((TokenKind::Described, end));
        }
        let may_be_regex = previous == TokenKind::Definer && !self.notation.has(Features::SINGLE_LETTERS);
        let regex = may_be_regex.then(|| self.bare_regex_end(at)).flatten();
        regex
            .map(|end| (TokenKind::Regex, end))
            .or_else(|| Some((TokenKind::Described, self.description_end(at, usize::MAX)?)))
    }

    /// `... (whatever is left)`
    fn elision_end(&self, at: usize) -> Option<usize> {
        let rest =
            ["...", "…"].iter().find_map(|dots| self.nearby(at).strip_prefix(dots))?.trim_start_matches(is_space);
        let remark = rest.strip_prefix('(')?.split_once(')')?.0;
        let is_words = remark.contains(is_space) && remark.chars().all(|c| c.is_alphabetic() || is_space(c));
        is_words.then(|| at + self.nearby(at).len() - rest.len() + remark.len() + 2)
    }

    /// `[any character]` as a whole alternative, whose brackets only set it apart.
    fn squared_description_end(&self, at: usize) -> Option<usize> {
        let inside = self.nearby(at).strip_prefix('[')?.split_once(']')?.0;
        let end = at + inside.len() + "[]".len();
        let is_whole = self.ends_line(end) || b"|;".contains(&self.byte(self.skip_blanks(end)));
        (is_whole && !inside.contains(['|', '[']) && is_description(inside)).then_some(end)
    }

    /// `[...]`, for a part that is left out.
    pub(super) fn placeholder_end(&self, at: usize) -> Option<usize> {
        let rest = self.nearby(at + 1).trim_start_matches(is_space);
        let after = ["...", "…"].iter().find_map(|dots| rest.strip_prefix(dots))?.trim_start_matches(is_space);
        let end = at + 1 + self.nearby(at + 1).len() - after.strip_prefix(']')?.len();
        (!self.notation.has(Features::STRICT | Features::BARE_PUNCTUATION)).then_some(end)
    }

    /// `<Any sequence of octets` with `but NUL>` on the next line, as the RFCs on IRC have it.
    pub(super) fn wrapped_description_end(&self, at: usize) -> Option<usize> {
        let first = self.nearby(at + 1);
        let is_prose = first.split_whitespace().count() >= FEWEST_WORDS_OF_WRAPPED_PROSE && !first.contains(['<', '|']);
        if !is_prose || first.contains('>') || !self.char(at + 1).is_alphabetic() || self.notation.is_fixed() {
            return None;
        }
        let mut end = at + 1 + first.len();
        for _ in 0..MOST_LINES_OF_A_DESCRIPTION {
            let line = self.next_indented_line(end)?;
            let text = Some(self.nearby(line)).filter(|text| !text.contains(['<', '|']))?;
            match text.find('>') {
                Some(length) => return Some(line + length + 1),
                None => end = line + text.len(),
            }
        }
        None
    }

    /// The start of the line right below the one that ends at `end`, if it is indented and starts no rule.
    fn next_indented_line(&self, end: usize) -> Option<usize> {
        let next = self.skip_space(end);
        let is_below = next < self.text.len() && line_breaks(&self.text[end..next]) == 1;
        let is_indented = indentation(self.text, next).is_some_and(|margin| !margin.is_empty());
        (is_below && is_indented && self.any_head(next).is_none() && self.comment(next, true).is_none()).then_some(next)
    }

    /// Whether the `?` at `at`, which could be a suffix, rather opens `? any character ?`.
    pub(super) fn opens_description(&self, at: usize) -> bool {
        let could_be = self.last_end() < at && !self.notation.has(Features::STRICT | Features::HIDING);
        let Some(end) = could_be.then(|| self.special_sequence(at)).flatten() else { return false };
        let inside = self.text[at + 1..end - 1].trim_matches(is_space);
        let is_words = inside.chars().all(|c| c.is_alphabetic() || is_space(c));
        // A suffix would touch its item, and not what follows it.
        let is_tight = inside.len() + 2 == end - at && !inside.contains(is_space) && !self.char(end).is_alphabetic();
        is_tight && inside.starts_with(char::is_alphabetic)
            || is_description(inside)
            || inside.eq_ignore_ascii_case("any")
            || is_words && self.notation.has(Features::COMMAS)
    }

    /// `"any character but a quote"`, which no language has for a keyword.
    fn quoted_description_end(&self, at: usize) -> Option<usize> {
        let opener = Some(self.char(at)).filter(|&c| closing_quotes(c).is_some())?;
        let first = self.skip_blanks(at + opener.len_utf8());
        let word = &self.text[first..self.skip_while(first, char::is_alphabetic)];
        let is_quantified = QUANTIFIERS.iter().any(|known| word.eq_ignore_ascii_case(known));
        let (kind, end) = (is_quantified || is_among(QUALITIES, word)).then(|| self.quoted(at)).flatten()?;
        (kind == TokenKind::Quoted && is_description(self.text.get(first..end)?)).then_some(end)
    }

    /// Whether the literal that ends at `end` starts an alternative that goes on with a name, as a phrase of the language
    /// does in `"all words of" title`.
    fn opens_phrase(&self, end: usize, previous: TokenKind) -> bool {
        let next = self.char(self.skip_blanks(end));
        matches!(previous, TokenKind::Definer | TokenKind::Bar) && (next.is_alphabetic() || next == '<')
    }

    /// `<(any word but <keyword>)>` or `<opt <name>>`, in a file that would have quoted a `<` of its language.
    pub(super) fn angled_description_end(&self, at: usize) -> Option<usize> {
        let has = |features| self.notation.has(features);
        if !has(Features::ANGLED_NAMES) || has(Features::BARE_PUNCTUATION | Features::STRICT) {
            return None;
        }
        let mut depth = 0;
        let line = self.nearby(at);
        let length = line.find(|c| {
            depth += i32::from(c == '<') - i32::from(c == '>');
            depth == 0
        })?;
        let inside = &line[1..length];
        let is_tight = !inside.starts_with([' ', '<', '=', '"', '\'', '|']) && !inside.ends_with(is_space);
        (is_tight && inside.contains(char::is_alphabetic)).then_some(at + length + 1)
    }

    /// The line from `at`, without a comment or a terminator at its end.
    fn rest_of_body(&self, at: usize) -> &str {
        let line = self.nearby(at);
        let mut after_spaces = line.char_indices().filter(|&(_, c)| is_space(c)).map(|(at, c)| at + c.len_utf8());
        let is_comment = |&length: &usize| {
            let rest = &line[length..];
            ["# ", "// "].iter().any(|marker| rest.starts_with(marker))
                || rest.starts_with(['#', '/', '(', '-', ';']) && self.comment(at + length, false).is_some()
        };
        let line = line[..after_spaces.find(is_comment).unwrap_or(line.len())].trim_end_matches(is_space);
        self.notation.terminator.and_then(|end| line.strip_suffix(end)).unwrap_or(line).trim_end_matches(is_space)
    }

    /// In `string ::= ".*"`, the quotes are those of the string.
    fn is_any_string(&self, at: usize) -> bool {
        let mut heads = self.tokens.iter().filter(|token| token.kind == TokenKind::Head);
        self.byte(at + 1) == b'.'
            && matches!(self.rest_of_body(at), "\".*\"" | "\".+\"" | "\".*?\"" | "'.*'")
            && heads.next().is_some_and(|head| self.text[head.span.range()].to_lowercase().contains("str"))
    }

    fn bare_regex_end(&self, at: usize) -> Option<usize> {
        if self.is_any_string(at) {
            return Some(at + self.rest_of_body(at).len());
        } else if !self.nearby(at).contains(['\\', '^', '?']) {
            return None;
        }
        let body = self.rest_of_body(at);
        let (mut in_class, mut escaped) = (false, false);
        let has_gap = body.contains(|c| {
            in_class = if escaped { in_class } else { c == '[' || in_class && c != ']' };
            escaped = !escaped && c == '\\';
            is_space(c) && !in_class
        });
        let has_name = body.match_indices('<').any(|(length, _)| self.angled_end(at + length).is_some());
        let has_literal = body.match_indices('\\').any(|(length, _)| {
            body[..length].ends_with(['"', '\''])
                && body.get(length + 2..).is_some_and(|after| after.starts_with(['"', '\'']))
        });
        (!has_gap && !has_name && !has_literal && is_bare_regex(body)).then_some(at + body.len())
    }

    fn description_end(&self, at: usize, limit: usize) -> Option<usize> {
        let first = self.skip_while(at, char::is_alphabetic);
        if first == at || !is_space(self.char(first)) || !is_word_character(self.char(self.skip_blanks(first))) {
            return None;
        }
        let body = self.rest_of_body(at);
        let body = before_stray_closer(&body[..body.len().min(limit - at)]);
        let mut bars = body.match_indices('|').map(|(length, _)| length);
        let text = body[..bars.find(|&length| body[..length].ends_with(is_space)).unwrap_or(body.len())]
            .trim_end_matches(is_space);
        // Where every symbol is a bare word, short alternatives such as `all digits` are more likely symbols.
        let is_long_enough =
            self.notation.has(Features::ANGLED_NAMES) || text.split_whitespace().count() > 2 || text.starts_with("any");
        // In ISO 14977, names have spaces, and so a rule with its commas and brackets can read like a sentence.
        let has_notation =
            text.split(',').skip(1).any(|part| part.trim_start().starts_with(['[', '{', '(', '\'', '"']));
        let starts_like_prose = || is_description(text.split(',').next().unwrap_or_default());
        if !is_long_enough || !is_description(text) || has_notation && !starts_like_prose() {
            return None;
        }
        let is_unfinished = text.split_whitespace().next_back().is_some_and(is_particle);
        let rest = self.next_indented_line(at + text.len()).filter(|&next| is_unfinished && self.byte(next) != b'|');
        Some(rest.map_or(at + text.len(), |next| next + self.rest_of_body(next).len()))
    }

    /// Whether the comment from `at` to `end` is a whole alternative that it describes, as in
    /// `char ::= /* any letter */`. Other comments in that place, such as `/* empty */`, mark an empty one.
    pub(super) fn comment_describes(&self, at: usize, end: usize, previous: TokenKind) -> bool {
        if self.notation.is_fixed() {
            return false;
        } else if previous == TokenKind::Quoted {
            // `"'" (* any character *) "'"`
            let opener = self.tokens.last().map_or("", |token| &self.text[token.span.range()]);
            let is_enclosed = self.text[self.skip_blanks(end)..].starts_with(opener);
            return is_enclosed && opener.len() == 3 && opener[1..].starts_with(['"', '\'']);
        } else if !matches!(previous, TokenKind::Definer | TokenKind::Bar) {
            return false;
        }
        let (text, mut next) = (&self.text[at..end], self.skip_space(end));
        // The description may go on in the comments right below it.
        let mut end = end;
        for _ in 0..MOST_LINES_OF_A_DESCRIPTION {
            let Some((_, further)) = self.comment(next, true).filter(|_| line_breaks(&self.text[end..next]) < 2) else {
                break;
            };
            (end, next) = (further, self.skip_space(further));
        }
        let said = text.trim_matches(|c: char| !c.is_alphanumeric());
        let ends_rule = next == self.text.len()
            || Some(self.char(next)) == self.notation.terminator
            || self.rule_head(next, false).is_some()
            || self.comment(next, true).is_some() && line_breaks(&self.text[end..next]) > 1;
        let is_block = text.starts_with("/*") || text.starts_with("(*");
        let describes = match previous {
            // `"a" | (* ... *) | "z"`
            TokenKind::Bar if said.is_empty() && is_block && self.byte(next) == b'|' => return text.contains("..."),
            // Nobody defines a name as the empty string and then remarks on something else.
            TokenKind::Definer if ends_rule => {
                !said.is_empty() && (is_block || line_breaks(&self.text[self.last_end()..at]) == 0)
            }
            // Before the first bar of a rule that goes on, it may be a remark on the rule.
            TokenKind::Definer if self.notation.has(Features::LEADING_BARS) => false,
            TokenKind::Definer | TokenKind::Bar if is_block && self.byte(self.skip_blanks(end)) == b'|' => {
                is_description(said) || said.split(is_space).all(|word| is_among(TOPICS, word))
            }
            _ => is_block && is_description(said) && (ends_rule || b"|)]}".contains(&self.byte(next))),
        };
        describes && !mentions_nothing(said) && !said.contains("bnf-lsp:")
    }

    /// Whether the quote at `at` is one of the language's own, around symbols: `"<letters>"` or `' { letter } '`.
    pub(super) fn is_bare_quote(&self, at: usize) -> bool {
        if let Some(partner) = self.bare_quote.get().filter(|&partner| partner >= at) {
            return partner == at;
        }
        let could_be = self.notation.has(Features::BARE_PUNCTUATION) && self.byte(at) != b'`';
        let Some((_, end)) = could_be.then(|| self.quoted(at)).flatten() else { return false };
        let partner = self.text.floor_char_boundary(end - 1);
        let padded = self.text.get(at + self.char(at).len_utf8()..partner).unwrap_or_default();
        let inside = padded.trim_matches(is_space);
        let core =
            inside.trim_start_matches(['{', '[', '(', ' ']).trim_end_matches(['}', ']', ')', '*', '+', '?', ' ']);
        let is_name = self.notation.has(Features::ANGLED_NAMES) && core.starts_with('<') && core.ends_with('>');
        let is_loop = inside.len() < padded.len() && inside.starts_with('{') && inside.ends_with('}');
        let is_bare = (is_name || is_loop) && core.contains(char::is_alphabetic) && !core.starts_with("</");
        self.bare_quote.set(is_bare.then_some(partner));
        is_bare
    }

    /// The file's own word for the empty string, where it is a whole alternative.
    pub(super) fn empty_word_end(&self, at: usize, previous: TokenKind) -> Option<usize> {
        let word = self.notation.empty_word.as_ref().filter(|word| self.text[at..].starts_with(word.as_str()))?;
        let end = at + word.len();
        let next = self.skip_blanks(end);
        let is_last = matches!(self.byte(next), b'\n' | b'\r' | b'|' | b')' | b'/')
            || Some(self.char(next)) == self.notation.terminator
            || self.comment(next, false).is_some();
        (is_last && matches!(previous, TokenKind::Definer | TokenKind::Bar | TokenKind::Open)).then_some(end)
    }
}
