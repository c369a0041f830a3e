//! What is odd about the text that a reading skips: comments after symbols, and prose between rules.
//!
//! What a comment says is looked at for one purpose only: to tell whether a marker that could be a terminal, such as
//! `;`, starts a comment at all. A comment on a line of its own, or in a file that has such comments and quotes its
//! terminals, is never looked at.

use super::facts::line_comment_style;
use super::{Audit, Oddity};
use crate::syntax::{Entry, Features, Span, Token, TokenKind, indentation, is_particle, is_space, mentions_nothing};

/// The words of a line that are looked at.
const MOST_WORDS: usize = 40;

impl Audit<'_> {
    pub(super) fn comments(&mut self, index: usize) {
        let syntax = self.syntax;
        for comment in syntax.entries[index].comments().filter(|it| indentation(&syntax.text, it.start()).is_none()) {
            let text = syntax.slice(comment);
            let Some(style) =
                line_comment_style(text).filter(|&style| !syntax.notation.dialect.features.contains(style))
            else {
                continue;
            };
            let is_established = self.facts.has_line_comments(style);
            let follows_terminator = || {
                syntax.notation.terminator.is_some_and(|end| syntax.text[..comment.start()].trim_end().ends_with(end))
            };
            // `'"' #anything '"'` ends as it began.
            let before = syntax.text[..comment.start()].split_whitespace().next_back().unwrap_or_default();
            let is_enclosed = before.len() > 2 && before.starts_with(['"', '\'']) && text.ends_with(before);
            // `' ' | #9 | #13` would end in an empty alternative.
            let is_alternative = before == "|" && text.starts_with('#') && text[1..].starts_with(char::is_alphanumeric);
            if is_enclosed && text.split_whitespace().count() == 2 || is_alternative && !mentions_nothing(text) {
                self.note_each(Oddity::HiddenSymbols, comment);
                continue;
            } else if is_established && self.facts.quotes_punctuation() || follows_terminator() {
                continue;
            }
            let said = text.trim_start_matches(|c| text.starts_with(c)).trim_matches(is_space);
            if said.is_empty()
                || said.starts_with("(*")
                || said.starts_with("/*")
                || said.starts_with("//")
                || said.starts_with("# ")
            {
                self.note_each(Oddity::EmptyComment, comment);
            } else if said.starts_with('|') || is_all_literals(said) || self.reads_as_symbols(said, 1) {
                self.note_each(Oddity::HiddenSymbols, comment);
            }
        }
    }

    pub(super) fn prose(&mut self, entry: &Entry) {
        if self.syntax.slice(entry.tokens[0].span) == "%%" && !self.has(Features::SECTIONS) {
            self.note_as(Oddity::Sections, entry.tokens[0].span, ());
        }
        self.remark_after_keyword(entry);
        if entry.tokens[0].kind != TokenKind::Prose || entry.error.is_some() {
            return;
        }
        let lost_head = self.lost_head(entry);
        for line in self.lines(entry.span) {
            let text = self.syntax.slice(line);
            let is_symbols = lost_head == Some(line)
                || self.reads_as_symbols(text, 2) && text.contains(['|', '"', '\'', '<', '=', '→'])
                || self.syntax.notation.terminator == Some(';') && text.trim_end().ends_with(" ;")
                || looks_like_rule(text, self.syntax.notation.definer)
                || self.has_damaged_head(text);
            if text.starts_with("(*") || text.starts_with("/*") {
                self.note_each(Oddity::SkippedComment, line);
            }
            self.note_each(if is_symbols { Oddity::SkippedSymbols } else { Oddity::Prose }, line);
        }
    }

    /// Whether a line is one word that is no name, the defining symbol, and then a symbol of the grammar.
    fn has_damaged_head(&self, line: &str) -> bool {
        let mut words = line.split_whitespace().skip(1);
        words.next() == Some(self.syntax.notation.definer)
            && words.next().is_some_and(|word| self.facts.is_defined(word.trim_end_matches([',', ';', '*', '+', '?'])))
    }

    /// The first line of a paragraph, if it is a name that lacks a rule and the next line starts with a symbol.
    fn lost_head(&self, entry: &Entry) -> Option<Span> {
        let mut lines = self.lines(entry.span);
        let (head, body) = (lines.next()?, self.syntax.slice(lines.next()?).split_whitespace().next()?);
        let name = self.syntax.slice(head).trim_end_matches(is_space);
        (self.facts.is_used(name) && !self.facts.is_defined(name) && self.facts.is_defined(body)).then_some(head)
    }

    /// `%token NAME is any word`
    fn remark_after_keyword(&mut self, entry: &Entry) {
        let is_plain = |token: &&Token| {
            token.kind == TokenKind::Word && self.syntax.slice(token.span).chars().all(char::is_lowercase)
        };
        let words = Vec::from_iter(entry.tokens.iter().filter(is_plain).map(|token| token.span));
        let is_idle = |word: &str| is_particle(word) && word.len() > 1;
        if entry.directive().is_some()
            && !self.syntax.notation.is_fixed()
            && words.len() > 2
            && words.iter().filter(|&&word| is_idle(self.syntax.slice(word))).any(|&word| !self.is_in_a_rule(word))
        {
            self.note_each(Oddity::Sentence, words[0].join(words[words.len() - 1]));
        }
    }

    fn is_in_a_rule(&self, word: Span) -> bool {
        let word = self.syntax.slice(word);
        let mut rules = self.syntax.entries.iter().filter(|entry| entry.rule().is_some());
        rules.any(|entry| entry.tokens.iter().any(|token| self.syntax.slice(token.span) == word))
    }

    /// Whether a text has at least `least` names of the grammar, and no more other words than that.
    fn reads_as_symbols(&self, text: &str, least: usize) -> bool {
        let (mut names, mut others) = (0, 0);
        let is_angled = self.has(Features::ANGLED_NAMES);
        let mut rest = text;
        for _ in 0..MOST_WORDS {
            let Some(start) = rest.find(|c: char| c.is_alphabetic() || c == '<' || c == '"') else { break };
            rest = &rest[start..];
            let closer = if rest.starts_with('<') {
                rest.find('>')
            } else {
                rest.strip_prefix('"').and_then(|it| it.find('"')).map(|at| at + 1)
            };
            let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '-').unwrap_or(rest.len());
            let (word, after) = rest.split_at(closer.map_or(word.max(1), |at| at + 1));
            if word.len() > 1 && word.starts_with('<') == is_angled && self.facts.is_defined(word)
                || word.len() == 1 && !is_angled && self.facts.is_defined(word)
                || word.len() > 2 && word.starts_with('"') && !word.contains(' ')
            {
                names += 1;
            } else if word.starts_with(char::is_alphabetic) && word.contains(char::is_lowercase) {
                others += 1;
            }
            rest = after;
        }
        // Where names are bare, a remark such as `the last statement` has one by chance.
        names >= least && if is_angled { others <= names } else { 2 * others < names }
    }
}

/// Whether a line has the shape of a rule or of an alternative, whatever its names are: `odd name = "x" | y`.
fn looks_like_rule(line: &str, definer: &str) -> bool {
    let has_symbols = |body: &str| body.trim_start().starts_with(['"', '\'', '<']) || body.contains(" | ");
    let is_row = line.trim_end().ends_with('|');
    match [definer, "::=", ":=", "→", " -> "].into_iter().find_map(|definer| line.split_once(definer)) {
        _ if line.starts_with('|') => !is_row && has_symbols(&line[1..]),
        Some((head, body)) => {
            let is_caption = definer == ":" && !head.ends_with(is_space);
            let is_in_quotes = head.ends_with(['"', '\'']);
            (1..=4).contains(&head.split_whitespace().count()) && !is_caption && !is_in_quotes && has_symbols(body)
        }
        None => false,
    }
}

/// Whether a text is nothing but literals in single quotes, and bars.
fn is_all_literals(text: &str) -> bool {
    text.split_whitespace().all(|word| word == "|" || word.len() > 2 && word.starts_with('\'') && word.ends_with('\''))
}
