//! The opening of a file in no notation in particular, as lines of words and marks.
//!
//! All that any of the tools takes for a comment is dropped. A literal or a block in braces is one token, however many
//! lines it has. A line that starts with `:` or `=` is joined to the head above it.

use memchr::{memchr, memchr2, memmem};

/// Every tool shows itself in its header or its first rules. This runs on each edit, so the rest is not looked at.
const MOST_BYTES: usize = 48_000;
const MOST_LINES: usize = 400;
/// The longest mark is a head with a Rust type, such as `List -> Result<Vec<Box<Item>>, Box<dyn Error>>:`.
const MOST_TOKENS_IN_A_LINE: usize = 40;
/// No literal of a grammar is longer, and a stray quote must not cost a search of its whole line.
const LONGEST_LITERAL: usize = 200;

pub(super) struct Lines<'a> {
    text: &'a str,
    at: usize,
    count: usize,
    line: Vec<&'a str>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Lines<'a> {
        let text = text[..text.floor_char_boundary(MOST_BYTES)].trim_start_matches('\u{feff}');
        Lines { text, at: 0, count: 0, line: Vec::new() }
    }

    pub fn next_line(&mut self) -> Option<&[&'a str]> {
        self.line.clear();
        self.count += 1;
        while self.at < self.text.len() && self.count <= MOST_LINES {
            let rest = &self.text[self.at..];
            self.at += match rest.as_bytes()[0] {
                b' ' | b'\t' => 1,
                b'\n' | b'\r' if !self.line.is_empty() && !self.continues(rest) => break,
                b'\n' | b'\r' => rest.len() - rest.trim_ascii_start().len(),
                _ => self.comment(rest).unwrap_or_else(|| self.token(rest)),
            };
        }
        (!self.line.is_empty()).then_some(&self.line)
    }

    /// Whether the next line starts with a defining symbol. Marpa's `:start` is none.
    fn continues(&self, rest: &str) -> bool {
        match rest.trim_ascii_start().as_bytes() {
            [b':', next, ..] => !next.is_ascii_alphabetic(),
            [b'=', ..] => true,
            _ => false,
        }
    }

    /// The length of the comment that `rest` starts with.
    fn comment(&self, rest: &str) -> Option<usize> {
        let is_header = self.at == 0 && ["#JSGF", "#ABNF", "#BNF+"].iter().any(|header| rest.starts_with(header));
        match rest.as_bytes() {
            [b'/', b'*', ..] => Some(through(rest, 2, "*/")),
            [b'(', b'*', next, ..] if *next != b')' => Some(through(rest, 2, "*)")),
            [b'{', b'-', ..] => Some(through(rest, 2, "-}")),
            [b'<', b'!', b'-', b'-', ..] => Some(through(rest, 4, "-->")),
            [b'#', ..] if !is_header => Some(line_length(rest)),
            [b'/', b'/', ..] | [b'-', b'-', ..] => Some(line_length(rest)),
            _ => None,
        }
    }

    /// Takes the token that `rest` starts with, and gives its length.
    fn token(&mut self, rest: &'a str) -> usize {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let bytes = rest.as_bytes();
        let first_length = rest.ceil_char_boundary(1);
        let length = match bytes {
            [b'%', b'{', ..] => through(rest, 2, "%}"),
            [b'{', b'%', ..] => through(rest, 2, "%}"),
            [b'{', b':', ..] => through(rest, 2, ":}"),
            [b'{', ..] => block_length(bytes),
            // Jison's lexer is full of braces and quotes that pair with nothing.
            [b'%', b'l', b'e', b'x', b'\n' | b'\r' | b' ', ..] => through(rest, 4, "/lex"),
            [b'%', b'%', ..] | [b'-', b'>', ..] | [b'<', b'-', ..] => 2,
            [b':', b':', b'=', ..] => 3,
            [b':', b':', ..] => 2,
            [b'%', name @ ..] => 1 + name.iter().take_while(|&byte| is_word(byte) || *byte == b'-').count(),
            [b'"', b'"', b'"', ..] | [b'\'', b'\'', b'\'', ..] if self.line.first() == Some(&"@") => {
                through(rest, 3, &rest[..3])
            }
            [b'"' | b'\'', ..] => literal_length(bytes).unwrap_or(1),
            [b'\\', _, ..] => rest.ceil_char_boundary(2),
            _ => bytes.iter().take_while(|byte| is_word(byte)).count().max(first_length),
        };
        if self.line.len() < MOST_TOKENS_IN_A_LINE && !rest.starts_with('\u{a0}') {
            self.line.push(&rest[..length]);
        }
        length
    }
}

/// The length through `closer`. What is never closed takes the rest, so that it cannot be searched twice.
fn through(text: &str, from: usize, closer: &str) -> usize {
    memmem::find(&text.as_bytes()[from..], closer.as_bytes()).map_or(text.len(), |at| from + at + closer.len())
}

fn line_length(text: &str) -> usize {
    memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

fn literal_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    while at < LONGEST_LITERAL {
        match *bytes.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
    None
}

fn block_length(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (0, 0);
    while let Some(&byte) = bytes.get(at) {
        at += match byte {
            b'}' if depth == 1 => return at + 1,
            b'{' | b'}' => {
                depth += if byte == b'{' { 1 } else { -1 };
                1
            }
            b'"' | b'\'' => literal_length(&bytes[at..]).unwrap_or(1),
            b'/' if bytes.get(at + 1) == Some(&b'/') => memchr(b'\n', &bytes[at..]).unwrap_or(bytes.len() - at),
            _ => 1,
        };
    }
    bytes.len()
}
