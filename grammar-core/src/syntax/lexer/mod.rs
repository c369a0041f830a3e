//! Cuts the text into entries (rules, directives, comments, prose) and each entry into tokens.
//!
//! Where a rule ends is decided here, from line starts, so that a mistake inside one rule cannot reach the next.

mod blocks;
mod body;
mod brackets;
mod calls;
mod comments;
mod directives;
mod dots;
mod enumerations;
mod heads;
mod informal;
mod operators;
mod prose;
mod terminals;

use std::cell::Cell;

pub(crate) use blocks::inert_length;
pub(crate) use brackets::{Pair, pairs};
pub(crate) use enumerations::is_enumeration;
use heads::Head;
pub(crate) use heads::MODIFIERS;
pub(crate) use informal::{is_particle, marks_empty, mentions_nothing};
pub(super) use terminals::closing_quotes;
pub(crate) use terminals::{has_usual_range, looks_like_class};

use super::span::{indentation, is_blank, is_space, line_breaks, line_end};
use super::{Features, Notation, Span, Token, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Rule,
    /// A rule whose head is not one name.
    Misnamed,
    Directive,
    Text,
    /// It looks like a part of a rule, and belongs to none.
    Stray,
}

pub(crate) struct Chunk {
    pub shape: Shape,
    /// Never empty.
    pub tokens: Vec<Token>,
}

/// The kind and the end of a token, if there is one.
pub(crate) type Found = Option<(TokenKind, usize)>;

pub(crate) struct Lexer<'a> {
    pub text: &'a str,
    pub notation: &'a Notation,
    at: usize,
    tokens: Vec<Token>,
    seen_rule: bool,
    /// The end of a block was sought in vain.
    open_ended: Cell<bool>,
    /// The partner of a quote that was found to stand for itself.
    bare_quote: Cell<Option<usize>>,
    /// Bytes searched for the ends of blocks.
    sought: Cell<usize>,
    /// Bytes searched for the end of a quote or the like, to no avail, on the current line.
    wasted: Cell<usize>,
    /// Bytes that all searches for an end have passed over, to show that their bounds hold.
    searched: Cell<usize>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, notation: &'a Notation, at: usize) -> Self {
        let (open_ended, bare_quote, sought, wasted, searched) = Default::default();
        Lexer {
            text,
            notation,
            at,
            tokens: Vec::new(),
            seen_rule: false,
            open_ended,
            bare_quote,
            sought,
            wasted,
            searched,
        }
    }

    pub fn is_open_ended(&self) -> bool {
        self.open_ended.get()
    }

    pub fn bytes_searched(&self) -> usize {
        self.searched.get()
    }

    /// Moves to the next entry, if there is one.
    pub fn next_entry_start(&mut self) -> Option<usize> {
        self.at = self.skip_space(self.at);
        (self.at < self.text.len()).then_some(self.at)
    }

    pub fn entry(&mut self) -> Chunk {
        self.tokens.clear();
        let starts_line = indentation(self.text, self.at).is_some();
        if starts_line {
            self.wasted.set(0);
        }
        let shape = if self.notation.has(Features::UNREAD) {
            self.push(TokenKind::Prose, self.text.trim_end_matches(is_space).len());
            Shape::Text
        } else if let Some((kind, end)) = self.comment(self.at, starts_line) {
            self.push(kind, end);
            if kind == TokenKind::Comment { Shape::Text } else { Shape::Stray }
        } else if let Some(head) = self.rule_head(self.at, true) {
            self.rule(&head);
            Shape::Rule
        } else if let Some(shape) = self.directive() {
            shape
        } else if let Some(head) = self.misnamed_head(self.at) {
            self.rule(&head);
            Shape::Misnamed
        } else {
            self.paragraph()
        };
        Chunk { shape, tokens: self.tokens.clone() }
    }

    fn rule(&mut self, head: &Head) {
        self.seen_rule = true;
        let column = indentation(self.text, self.at).map_or(0, str::len);
        self.head_tokens(head);
        if !self.lone_character() {
            self.body(column);
        }
        while self.tokens.last().is_some_and(|token| token.kind == TokenKind::Comment) {
            self.tokens.pop();
        }
        self.at = self.last_end();
        brackets::settle_mixed(self.text, self.notation, &mut self.tokens);
    }

    fn body(&mut self, head_column: usize) {
        let mut depth = 0_usize;
        let mut previous = TokenKind::Definer;
        let mut set_apart = false;
        let mut new_line = false;
        loop {
            let start = self.skip_space(self.at);
            let breaks = if start - self.at == 1 && self.byte(self.at) == b' ' {
                0
            } else {
                line_breaks(&self.text[self.at..start])
            };
            if start == self.text.len() {
                return;
            }
            self.at = start;
            if breaks > 0 {
                self.wasted.set(0);
            }
            set_apart |= breaks > 1;
            new_line |= breaks > 0;
            if let Some((kind, end)) = self.comment(start, breaks > 0) {
                if kind == TokenKind::Unclosed && breaks > 0 {
                    return;
                }
                let describes =
                    kind == TokenKind::Comment && breaks < 2 && self.comment_describes(start, end, previous);
                self.push(if describes { TokenKind::Described } else { kind }, end);
                if describes {
                    (previous, set_apart, new_line) = (TokenKind::Described, false, false);
                }
                continue;
            }
            let awaited = depth > 0 || !previous.ends_item() && previous != TokenKind::Code;
            let ends = match previous {
                TokenKind::Terminator => !matches!(self.byte(start), b'|' | b';'),
                _ if new_line => self.starts_entry(start, head_column, awaited, set_apart),
                _ if self.notation.has(Features::FREE_LAYOUT) => self.head_follows_on_line(start),
                _ => previous.ends_item() && depth == 0 && self.shares_line(start),
            };
            if ends {
                return;
            }
            let (kind, end) = self.body_token(previous, new_line);
            self.push(kind, end);
            match kind {
                TokenKind::Open => depth += 1,
                TokenKind::Close => depth = depth.saturating_sub(1),
                _ => {}
            }
            // A label or a named reference does not change what may come next.
            if kind != TokenKind::Annotation && kind != TokenKind::Comment {
                previous = kind;
            }
            (set_apart, new_line) = (false, false);
        }
    }

    /// Whether the line at `at` begins something else than more of the current rule.
    fn starts_entry(&self, at: usize, head_column: usize, awaited: bool, set_apart: bool) -> bool {
        if self.byte(at) == b'|' || self.is_bullet(at) && !(set_apart && self.starts_prose(at, true, awaited, true)) {
            return false;
        }
        let flush = indentation(self.text, at).is_some_and(|indent| indent.len() <= head_column);
        self.rule_head(at, flush && !awaited).is_some()
            || self.starts_directive(at)
            || self.misnamed_head(at).is_some()
            || self.starts_prose(at, flush, awaited, set_apart)
    }

    fn push(&mut self, kind: TokenKind, end: usize) {
        self.tokens.push(Token { kind, span: Span::new(self.at, end) });
        self.at = end;
    }

    pub fn last_end(&self) -> usize {
        self.tokens.last().map_or(self.at, |token| token.span.end())
    }

    pub fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(b'\n')
    }

    /// The character at `at`; past the end, a line break.
    pub fn char(&self, at: usize) -> char {
        self.text.get(at..).and_then(|rest| rest.chars().next()).unwrap_or('\n')
    }

    pub fn skip_while(&self, at: usize, accepts: impl Fn(char) -> bool) -> usize {
        self.text[at..].find(|c| !accepts(c)).map_or(self.text.len(), |length| at + length)
    }

    pub fn skip_space(&self, mut at: usize) -> usize {
        while matches!(self.text.as_bytes().get(at), Some(b' ' | b'\n' | b'\t')) {
            at += 1;
        }
        if self.byte(at).is_ascii_graphic() { at } else { self.skip_while(at, is_space) }
    }

    pub fn skip_blanks(&self, at: usize) -> usize {
        self.skip_while(at, is_blank)
    }

    /// The end of the line, before any trailing white space.
    pub fn line_end(&self, at: usize) -> usize {
        at + self.text[at..line_end(self.text, at)].trim_end_matches(is_space).len()
    }

    /// The rest of the line, as far as a name, a class or a heuristic may look.
    pub fn nearby(&self, at: usize) -> &'a str {
        const REACH: usize = 400;
        let window = &self.text[at..self.text.floor_char_boundary(at + REACH)];
        &window[..line_end(window, 0)]
    }
}

pub(crate) fn is_word_character(c: char) -> bool {
    // Accents may be characters of their own, as macOS writes them.
    c.is_alphanumeric() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

/// The length of the start of `text` that spells `words`, where any blank may stand for a space.
fn length_of_words(text: &str, words: &str) -> Option<usize> {
    let mut found = text.chars();
    words.chars().try_fold(0, |length, c| {
        found.next().filter(|&next| next == c || c == ' ' && is_blank(next)).map(|next| length + next.len_utf8())
    })
}
