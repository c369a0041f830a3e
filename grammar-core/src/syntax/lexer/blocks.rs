//! Code, and the search for the end of any token that may span lines.

use super::Lexer;
use crate::limits;
use crate::syntax::{Features, TokenKind};

/// Bytes of a string in code. A quote that is not closed by then is taken to open none.
const LONGEST_STRING: usize = 2000;

impl Lexer<'_> {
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
            } else if rest[0] == b'`' && opener == "{" && self.notation.has(Features::RAW_STRINGS) {
                // It may end in a later rule, so that an edit there can change how this one is read.
                let length = raw_string_length(rest);
                self.open_ended.update(|open| open || length.is_none());
                length.unwrap_or(1)
            } else {
                1
            };
        }
        None
    }

    pub fn seek(&self, from: usize, search: impl FnOnce() -> Option<usize>) -> Option<usize> {
        let mut found = None;
        if self.sought.get() <= limits::BLOCK_SEARCH_PASSES * self.text.len() {
            found = search();
            let length = found.unwrap_or(self.text.len()) - from;
            self.sought.update(|bytes| bytes + length);
            self.searched.update(|bytes| bytes + length);
        }
        self.open_ended.update(|open| open || found.is_none());
        found
    }
}

/// The comment or string that some code starts with.
pub(crate) fn inert_length(code: &[u8]) -> Option<usize> {
    match code {
        [b'/', b'*', rest @ ..] => Some(memchr::memmem::find(rest, b"*/").map_or(code.len(), |end| end + 4)),
        [b'/', b'/', ..] => Some(memchr::memchr2(b'\n', b'\r', code).unwrap_or(code.len())),
        [b'"' | b'\'', ..] => string_length(code),
        [b'`', ..] => raw_string_length(code),
        _ => None,
    }
}

/// Go's string between backticks, which has no escapes and may span lines.
fn raw_string_length(code: &[u8]) -> Option<usize> {
    Some(memchr::memchr(b'`', &code[1..code.len().min(LONGEST_STRING)])? + 2)
}

/// A string or character literal in code. A lone quote, as in a Rust lifetime, is none.
fn string_length(code: &[u8]) -> Option<usize> {
    let mut at = 1;
    while at < LONGEST_STRING {
        match *code.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 2,
            byte if byte == code[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
    None
}
