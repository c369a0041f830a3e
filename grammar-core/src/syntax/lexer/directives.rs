//! Declarations: `%token A B`, `grammar Lists;`, `coercions Exp 2;`, and blocks of code between rules.

use super::{Lexer, Shape, closing_quotes, is_word_character};
use crate::syntax::span::{is_space, line_breaks};
use crate::syntax::{Features, TokenKind};

/// These work in every notation; yacc has many more.
const EVERYWHERE: [&str; 12] = [
    "left",
    "right",
    "nonassoc",
    "precedence",
    "token",
    "start",
    "expect",
    "expect-rr",
    "type",
    "import",
    "ignore",
    "declare",
];

impl Lexer<'_> {
    pub fn starts_directive(&self, at: usize) -> bool {
        let (rest, hooks) = (&self.text[at..], &self.notation.dialect.reads);
        // Among yacc's rules, a count of conflicts belongs to an alternative.
        if rest.starts_with("%expect") && self.seen_rule && self.notation.has(Features::SECTIONS) {
            return false;
        }
        rest.starts_with("%%")
            || rest.starts_with("%{")
            || self.keyword_end(at).is_some()
            || (hooks.block_ends_rule)(self, at) && (hooks.block)(self, at).is_some()
    }

    fn keyword_end(&self, at: usize) -> Option<usize> {
        (self.notation.dialect.reads.keyword)(self, at).or_else(|| {
            let word = self.keyword_at(at + usize::from(self.byte(at) == b'%'));
            (self.byte(at) == b'%' && EVERYWHERE.contains(&word)).then_some(at + 1 + word.len())
        })
    }

    /// The word at `at`, with its hyphens.
    pub fn keyword_at(&self, at: usize) -> &str {
        &self.text[at..self.skip_while(at, |c| is_word_character(c) || c == '-')]
    }

    pub fn directive(&mut self) -> Option<Shape> {
        let at = self.at;
        let rest = &self.text[at..];
        let (kind, end) = if let Some(block) = (self.notation.dialect.reads.block)(self, at) {
            block
        } else if rest.starts_with("%%") {
            let epilogue = self.seen_rule && self.notation.has(Features::SECTIONS);
            if epilogue {
                (TokenKind::Code, self.text.trim_end_matches(is_space).len())
            } else {
                (TokenKind::Keyword, at + 2)
            }
        } else if rest.starts_with("%{") {
            self.code(at, "%{", "%}", TokenKind::Code)
        } else if rest.starts_with("<<") && self.notation.has(Features::ANGLE_CODE) {
            self.code(at, "<<", ">>", TokenKind::Code)
        } else {
            let end = self.keyword_end(at)?;
            self.push(TokenKind::Keyword, end);
            self.arguments(rest.starts_with('%'));
            return Some(Shape::Directive);
        };
        self.push(kind, end);
        Some(if kind == TokenKind::Code { Shape::Text } else { Shape::Directive })
    }

    fn arguments(&mut self, percent: bool) {
        let is_free = self.notation.has(Features::FREE_LAYOUT);
        loop {
            let at = self.skip_space(self.at);
            let new_line = line_breaks(&self.text[self.at..at]) > 0;
            let ends = at == self.text.len()
                || self.byte(at) == b'%' && is_free && self.comment(at, new_line).is_none()
                || new_line && (percent && !is_free || self.rule_head(at, false).is_some());
            if ends {
                break;
            }
            self.at = at;
            let (kind, end) = self.comment(at, new_line).unwrap_or_else(|| self.argument(at, percent));
            self.push(kind, end);
            if kind == TokenKind::Terminator || !percent && self.text[at..end].starts_with('{') {
                break;
            }
        }
        while self.tokens.last().is_some_and(|token| token.kind == TokenKind::Comment) {
            self.tokens.pop();
        }
        self.at = self.last_end();
    }

    fn argument(&self, at: usize, percent: bool) -> (TokenKind, usize) {
        if let Some(found) = (self.notation.dialect.reads.argument)(self, at) {
            return found;
        }
        let fixed = self.notation.is_fixed();
        let c = self.char(at);
        let next = at + c.len_utf8();
        let punctuation = || (TokenKind::Punctuation, if fixed { next } else { self.skip_while(at, |c| !is_space(c)) });
        match c {
            '{' if self.notation.has(Features::BRACE_CODE) => self.code(at, "{", "}", TokenKind::Code),
            '<' => self.angled_end(at).map_or_else(punctuation, |end| (TokenKind::Angled, end)),
            ';' if fixed || !percent || self.notation.terminator == Some(';') => (TokenKind::Terminator, next),
            '_' if self.text[at..].starts_with("_(") => (TokenKind::Annotation, at + 2),
            _ if closing_quotes(c).is_some() => self.quoted(at).unwrap_or_else(punctuation),
            _ if is_word_character(c) => {
                let spaced = self.notation.has(Features::SPACED_NAMES | Features::SINGLE_LETTERS);
                (TokenKind::Word, if spaced { self.skip_while(at, is_word_character) } else { self.word_end(at) })
            }
            _ => punctuation(),
        }
    }
}
