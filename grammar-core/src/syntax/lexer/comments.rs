//! Comments.

use super::Lexer;
use crate::syntax::{Features, TokenKind, indentation};

impl Lexer<'_> {
    /// The comment at `at`, or its opener alone as [`TokenKind::Unclosed`].
    pub fn comment(&self, at: usize, starts_line: bool) -> Option<(TokenKind, usize)> {
        let has = |features| self.notation.has(features);
        let second = self.byte(at + 1);
        let is_remark = || starts_line && self.is_remark(at);
        let to_line_end = match self.byte(at) {
            b'#' | b'%' if let Some(found) = (self.notation.dialect.reads.comment)(self, at) => return Some(found),
            b'/' if second == b'*' && has(Features::C_COMMENTS) => return Some(self.block_comment(at, "*/")),
            b'(' if second == b'*' && has(Features::PASCAL_COMMENTS) => return Some(self.block_comment(at, "*)")),
            b'{' if second == b'-' && has(Features::HASKELL_COMMENTS) => {
                return Some(self.block_comment(at, "-}"));
            }
            b'/' => second == b'/' && (starts_line || has(Features::SLASH_COMMENTS)),
            b'#' if self.code_point(at).is_some() || self.marked_regex(at).is_some() => false,
            b'#' if has(Features::NO_HASH_COMMENTS) => false,
            b'#' if has(Features::PREFIX_COUNTS) => starts_line && matches!(second, b' ' | b'#'),
            b'#' => starts_line || has(Features::HASH_COMMENTS),
            b'-' => second == b'-' && self.byte(at + 2) != b'>' && (has(Features::DASH_COMMENTS) || is_remark()),
            b';' => has(Features::SEMICOLON_COMMENTS) || is_remark(),
            b'%' => matches!(second, b' ' | b'\t') && (has(Features::PERCENT_COMMENTS) || is_remark()),
            b'!' => matches!(second, b' ' | b'\t') && (has(Features::BANG_COMMENTS) || is_remark()),
            b'[' if has(Features::CLASSES) => return self.constraint_note(at),
            _ => false,
        };
        to_line_end.then(|| (TokenKind::Comment, self.line_end(at)))
    }

    /// A marker in the first column with words after it, which is a comment whatever it means further to the right.
    fn is_remark(&self, at: usize) -> bool {
        let is_flush =
            indentation(self.text, at).is_some_and(|margin| margin.trim_start_matches('\u{feff}').is_empty());
        is_flush && !self.notation.is_fixed() && self.nearby(at).contains(char::is_alphanumeric)
    }

    fn block_comment(&self, at: usize, closer: &str) -> (TokenKind, usize) {
        let inside = &self.text.as_bytes()[at + 2..];
        let end = self.seek(at, || Some(at + 2 + memchr::memmem::find(inside, closer.as_bytes())? + closer.len()));
        let Some(end) = end else { return (TokenKind::Unclosed, at + 2) };
        let opener = &self.text[at..at + 2];
        let may_nest = !self.notation.is_fixed() && self.text[at + 2..end - 1].contains(opener);
        let nested = may_nest.then(|| self.seek(at, || self.nested_comment_end(at, opener, closer))).flatten();
        (TokenKind::Comment, nested.unwrap_or(end))
    }

    /// People who write a grammar for readers nest their comments, and ISO 14977 does too. Where the marks do not
    /// balance, the first closer ends the comment. A mark in quotes is a terminal that the text speaks of.
    fn nested_comment_end(&self, mut at: usize, opener: &str, closer: &str) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let mut depth = 0_usize;
        while at + 2 <= bytes.len() {
            let mark = &bytes[at..at + 2];
            let is_quoted = || depth > 0 && matches!(bytes[at - 1], b'"' | b'\'') && bytes[at - 1] == self.byte(at + 2);
            // `(*)` speaks of a star, and neither opens nor closes.
            if depth > 0 && bytes[at..].starts_with(b"(*)") {
                at += "(*)".len();
                continue;
            } else if mark != opener.as_bytes() && mark != closer.as_bytes() || is_quoted() {
                at += 1;
                continue;
            }
            depth = if mark == opener.as_bytes() { depth + 1 } else { depth.checked_sub(1)? };
            at += 2;
            if depth == 0 {
                return Some(at);
            }
        }
        None
    }

    /// `[ WFC: … ]` and `[ VC: … ]` in W3C specifications.
    fn constraint_note(&self, at: usize) -> Option<(TokenKind, usize)> {
        let line = self.nearby(at);
        let (label, _) = line[1..].trim_start().split_once(": ")?;
        let known = ["wfc", "vc", "nsc"].iter().any(|known| label.eq_ignore_ascii_case(known));
        known.then_some((TokenKind::Comment, at + line.find(']')? + 1))
    }
}
