//! Tokens that may span lines: comments and code.

use super::Lexer;
use crate::syntax::{Features, TokenKind};

/// How many times over the file may be read in search of the ends of blocks.
const MOST_PASSES: usize = 32;

impl Lexer<'_> {
    /// The comment at `at`, or its opener alone as [`TokenKind::Unclosed`].
    pub fn comment(&self, at: usize, starts_line: bool) -> Option<(TokenKind, usize)> {
        let has = |features| self.notation.has(features);
        let second = self.byte(at + 1);
        let to_line_end = match self.byte(at) {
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
            b'-' => second == b'-' && self.byte(at + 2) != b'>' && has(Features::DASH_COMMENTS),
            b';' => has(Features::SEMICOLON_COMMENTS),
            b'[' if has(Features::CLASSES) => return self.constraint_note(at),
            _ => false,
        };
        to_line_end.then(|| (TokenKind::Comment, self.line_end(at)))
    }

    fn block_comment(&self, at: usize, closer: &str) -> (TokenKind, usize) {
        let inside = &self.text.as_bytes()[at + 2..];
        let end = self.seek(at, || Some(at + 2 + memchr::memmem::find(inside, closer.as_bytes())? + closer.len()));
        end.map_or((TokenKind::Unclosed, at + 2), |end| (TokenKind::Comment, end))
    }

    /// `[ WFC: … ]` and `[ VC: … ]` in W3C specifications.
    fn constraint_note(&self, at: usize) -> Option<(TokenKind, usize)> {
        let line = self.nearby(at);
        let (label, _) = line[1..].trim_start().split_once(": ")?;
        let known = ["wfc", "vc", "nsc"].iter().any(|known| label.eq_ignore_ascii_case(known));
        known.then_some((TokenKind::Comment, at + line.find(']')? + 1))
    }

    /// Code from the opener at `at` up to `closer`, as `kind`. Closers in its strings and comments do not count.
    pub fn code(&self, at: usize, opener: &str, closer: &str, kind: TokenKind) -> (TokenKind, usize) {
        let end = self.seek(at, || self.code_end(at + opener.len(), opener, closer));
        end.map_or((TokenKind::Unclosed, at + opener.len()), |end| (kind, end))
    }

    fn code_end(&self, mut at: usize, opener: &str, closer: &str) -> Option<usize> {
        let bytes = self.text.as_bytes();
        // Where `<<` opens code, another one inside is a shift.
        let nests = opener.len() == 1 || opener == "<<" && !self.notation.has(Features::ANGLE_CODE);
        let mut depth = 1;
        while at < bytes.len() {
            let rest = &bytes[at..];
            at += if rest.starts_with(closer.as_bytes()) {
                depth -= 1;
                if depth == 0 {
                    return Some(at + closer.len());
                }
                closer.len()
            } else if nests && rest.starts_with(opener.as_bytes()) {
                depth += 1;
                opener.len()
            } else if rest.starts_with(b"/*") {
                memchr::memmem::find(&rest[2..], b"*/")? + 4
            } else if rest.starts_with(b"//") {
                memchr::memchr2(b'\n', b'\r', rest)?
            } else if matches!(rest[0], b'"' | b'\'') {
                string_length(rest).unwrap_or(1)
            } else {
                1
            };
        }
        None
    }

    fn seek(&self, from: usize, search: impl FnOnce() -> Option<usize>) -> Option<usize> {
        let found = if self.sought.get() <= MOST_PASSES * self.text.len() { search() } else { None };
        self.sought.update(|bytes| bytes + found.unwrap_or(self.text.len()) - from);
        self.open_ended.update(|open| open || found.is_none());
        found
    }
}

/// A string or character literal in code. A lone quote, as in a Rust lifetime, is none.
fn string_length(code: &[u8]) -> Option<usize> {
    let mut at = 1;
    while at < 2000 {
        match *code.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 2,
            byte if byte == code[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
    None
}
