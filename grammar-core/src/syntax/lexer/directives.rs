//! Declarations: `%token A B`, `grammar Lists;`, `coercions Exp 2;`, and blocks of code between rules.

use super::{Lexer, Shape, closing_quotes, is_word_character};
use crate::syntax::span::{indentation, is_space, line_breaks};
use crate::syntax::{Family, Features, TokenKind};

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
const IN_A_BODY: [&str; 4] = ["prec", "empty", "dprec", "merge"];
const ANTLR: [&str; 10] =
    ["grammar", "parser", "lexer", "import", "options", "tokens", "channels", "mode", "catch", "finally"];
const LBNF: [&str; 10] = [
    "comment",
    "coercions",
    "entrypoints",
    "separator",
    "terminator",
    "token",
    "position",
    "rules",
    "layout",
    "define",
];

impl Lexer<'_> {
    pub(super) fn starts_directive(&self, at: usize) -> bool {
        let rest = &self.text[at..];
        match self.byte(at) {
            b'%' if rest.starts_with("%%") || rest.starts_with("%{") => true,
            b'{' if self.notation.family == Family::GrammarKit => {
                let above = self.text[..at].trim_end_matches(is_space).len();
                indentation(self.text, at) == Some("") && (above == 0 || line_breaks(&self.text[above..at]) > 1)
            }
            _ => self.keyword_end(at).is_some(),
        }
    }

    fn keyword_end(&self, at: usize) -> Option<usize> {
        let family = self.notation.family;
        let marked = matches!(self.byte(at), b'%' | b'@');
        if !marked && !matches!(family, Family::Antlr | Family::Lbnf) {
            return None;
        }
        let start = at + usize::from(marked);
        let end = self.skip_while(start, |c| is_word_character(c) || c == '-');
        let word = &self.text[start..end];
        let known = match (self.byte(at), family) {
            (b'%', Family::Yacc) => !word.is_empty() && !IN_A_BODY.contains(&word),
            (b'%', _) => EVERYWHERE.contains(&word),
            (b'@', _) => family == Family::Antlr,
            (_, Family::Antlr) => ANTLR.contains(&word),
            _ => LBNF.contains(&word),
        };
        known.then_some(end)
    }

    pub(super) fn directive(&mut self) -> Option<Shape> {
        let at = self.at;
        let rest = &self.text[at..];
        let (kind, end) = if rest.starts_with("%%") {
            let epilogue = self.seen_rule && self.notation.family == Family::Yacc;
            if epilogue {
                (TokenKind::Code, self.text.trim_end_matches(is_space).len())
            } else {
                (TokenKind::Keyword, at + 2)
            }
        } else if rest.starts_with("%{") {
            self.code(at, "%{", "%}", TokenKind::Code)
        } else if rest.starts_with("<<") && self.notation.has(Features::ANGLE_CODE) {
            self.code(at, "<<", ">>", TokenKind::Code)
        } else if rest.starts_with('{') && self.notation.family == Family::GrammarKit {
            self.code(at, "{", "}", TokenKind::Annotation)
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
        let yacc = self.notation.family == Family::Yacc;
        loop {
            let at = self.skip_space(self.at);
            let new_line = line_breaks(&self.text[self.at..at]) > 0;
            let ends = at == self.text.len()
                || self.byte(at) == b'%' && yacc
                || new_line && (percent && !yacc || self.rule_head(at, false).is_some());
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
        let fixed = self.notation.is_fixed();
        let c = self.char(at);
        let next = at + c.len_utf8();
        let punctuation = || (TokenKind::Punctuation, if fixed { next } else { self.skip_while(at, |c| !is_space(c)) });
        match c {
            '{' if self.notation.has(Features::BRACE_CODE) => self.code(at, "{", "}", TokenKind::Code),
            '[' if self.notation.family == Family::Lbnf => {
                self.list_name_end(at).map_or_else(punctuation, |end| (TokenKind::Word, end))
            }
            '<' if self.notation.family == Family::Yacc => {
                // A type may nest, as in `<std::vector<int>>`.
                let line = self.nearby(at);
                let mut depth = 0;
                let close = line.find(|c| {
                    depth += i32::from(c == '<') - i32::from(c == '>');
                    depth == 0
                });
                close.map_or_else(punctuation, |length| (TokenKind::Annotation, at + length + 1))
            }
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
