//! What the code of a yacc action says about the parser's stack: `$$`, `$2`, `$<type>2`, `@2` and `$name`.

use std::ops::Range;

use crate::syntax::inert_length;

/// Bytes in the type of `$<type>1`. It bounds the search for the `>`.
const LONGEST_TYPE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Referent {
    /// `$$` or `@$`.
    Result,
    /// The symbols of an alternative count from one. Zero and below are those before it on the stack.
    Symbol(isize),
    /// `$name` or `$[name]`.
    Named,
}

pub(super) struct Reference {
    pub referent: Referent,
    pub range: Range<usize>,
    /// Where the number starts, after the sign and the type.
    pub number_at: usize,
    /// It starts with `@`.
    pub is_location: bool,
}

impl Reference {
    pub fn has_type(&self) -> bool {
        self.number_at > self.range.start + 1
    }
}

/// Those outside strings and comments, in order.
pub(super) fn references(code: &str) -> Vec<Reference> {
    let (bytes, mut found, mut at) = (code.as_bytes(), Vec::new(), 0);
    while at < bytes.len() {
        let reference = matches!(bytes[at], b'$' | b'@').then(|| read(bytes, at)).flatten();
        at = reference.as_ref().map_or_else(|| at + inert_length(&bytes[at..]).unwrap_or(1), |it| it.range.end);
        found.extend(reference);
    }
    found
}

fn read(code: &[u8], start: usize) -> Option<Reference> {
    let (mut depth, mut number_at) = (0, start + 1);
    if code[start..].starts_with(b"$<") {
        number_at += 1 + code[number_at..].iter().take(LONGEST_TYPE).position(|&byte| {
            depth += i32::from(byte == b'<') - i32::from(byte == b'>');
            depth == 0
        })?;
    }
    let sign = usize::from(code.get(number_at) == Some(&b'-'));
    let digits = code[number_at + sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let (referent, length) = match *code.get(number_at)? {
        b'$' => (Referent::Result, 1),
        _ if digits > 0 => {
            let number = std::str::from_utf8(&code[number_at..number_at + sign + digits]).ok()?.parse();
            (Referent::Symbol(number.unwrap_or(isize::MAX)), sign + digits)
        }
        byte if byte.is_ascii_alphabetic() || matches!(byte, b'_' | b'[') => (Referent::Named, 1),
        _ => return None,
    };
    Some(Reference { referent, range: start..number_at + length, number_at, is_location: code[start] == b'@' })
}

/// The value of an action that only names one: `{ $$ = $2; }`, `{ $$ = 0; }` or `{ $$ = NULL; }`.
pub(super) fn plain_value(action: &str) -> Option<&str> {
    let statement = action.trim().strip_prefix('{')?.strip_suffix('}')?.trim();
    let value = statement.strip_prefix("$$")?.trim_start().strip_prefix('=')?.trim_end_matches(';').trim();
    let word = value.strip_prefix(['$', '-']).unwrap_or(value);
    // A name in small letters may be a variable, which can change before the later action reads it.
    let is_constant = word.chars().all(|c| c.is_ascii_digit() || c.is_ascii_uppercase() || c == '_')
        || matches!(value, "true" | "false" | "nil" | "null" | "nullptr");
    (is_constant && !word.is_empty()).then_some(value)
}

/// Whether a constant can stand where a reference does: it is neither changed, nor taken apart, nor divided, which
/// depends on its type.
pub(super) fn is_only_read(code: &str, reference: &Reference) -> bool {
    let (before, after) = (code[..reference.range.start].trim_end(), code[reference.range.end..].trim_start());
    let assigns =
        after.trim_start_matches(['+', '-', '*', '%', '|', '&', '^']).starts_with('=') && !after.starts_with("==");
    let has_suffix = ["++", "--", "->", ".", "[", "/", "<<=", ">>="].iter().any(|it| after.starts_with(it));
    !(assigns || has_suffix || ["&", "++", "--", "/"].iter().any(|it| before.ends_with(it)))
}
