//! ```text
//! sum : N '+' N { $$ = $1 + $4; } ;
//!                           ^^ `$4` is out of range: 3 symbols stand before this action
//! ```

use crate::syntax::{Entry, Flaw, ItemKind, Span, Syntax, TokenKind, inert_length};
use crate::wording::counted;

/// Bytes in the type of `$<type>1`. It bounds the search for the `>`.
const LONGEST_TYPE: usize = 200;

pub(super) fn check(syntax: &Syntax, is_for_bison: bool, flaws: &mut Vec<Flaw>) {
    for entry in &syntax.entries {
        let alternatives = entry.rule().map_or(&[][..], |rule| &rule.alternatives);
        let mut actions = entry.tokens.iter().filter(|token| token.kind == TokenKind::Code).peekable();
        for alternative in alternatives.iter().filter(|alternative| alternative.annotated) {
            // An action before the end is an item too, and has a number of its own.
            let mut items = alternative.items.iter().filter(|item| item.kind != ItemKind::Empty).peekable();
            let mut symbols = 0;
            while let Some(action) = actions.next_if(|action| action.span.start() < alternative.span.end()) {
                symbols += std::iter::from_fn(|| items.next_if(|item| item.span.start() < action.span.start())).count();
                let Some(span) = stray_reference(syntax, action.span, symbols) else { continue };
                if has_predicate(syntax, entry, alternative.span) {
                    break;
                }
                let verb = if symbols == 1 { "stands" } else { "stand" };
                let (sigil, text) = (&syntax.slice(span)[..1], syntax.slice(span));
                let number = text.rsplit(['>', '$', '@']).next().unwrap_or_default();
                let before = counted(symbols, "symbol");
                let message = format!("`{sigil}{number:.20}` is out of range: {before} {verb} before this action");
                // Berkeley yacc only warns, unless values have types.
                flaws.push(Flaw { is_doubtful: !is_for_bison, ..Flaw::new(span, message) });
            }
        }
    }
}

/// `%?{ … }` has a number as an action does, but is not among the items.
fn has_predicate(syntax: &Syntax, entry: &Entry, alternative: Span) -> bool {
    let first = entry.tokens.partition_point(|token| token.span.start() < alternative.start());
    let mut within = entry.tokens[first..].iter().take_while(|token| token.span.end() <= alternative.end());
    within.any(|token| token.kind == TokenKind::Annotation && syntax.slice(token.span).starts_with("%?"))
}

/// The first `$n` or `@n` in an action that is past the symbols before it.
fn stray_reference(syntax: &Syntax, action: Span, symbols: usize) -> Option<Span> {
    let code = syntax.slice(action).as_bytes();
    // Strings and comments are looked for only as far as a suspect, which most actions do not have.
    let mut read = 0;
    memchr::memchr2_iter(b'$', b'@', code).find_map(|at| {
        let (_, length) = reference(&code[at..]).filter(|&(number, _)| number > symbols)?;
        while read < at {
            read += inert_length(&code[read..]).unwrap_or(1);
        }
        (read == at).then(|| Span::new(action.start() + at, action.start() + at + length))
    })
}

/// The number in `$1`, `$<type>1` or `@1`, and the length of it all.
fn reference(code: &[u8]) -> Option<(usize, usize)> {
    let mut depth = 0;
    let start = match code {
        [b'$', b'<', ..] => {
            2 + code[1..].iter().take(LONGEST_TYPE).position(|&byte| {
                depth += i32::from(byte == b'<') - i32::from(byte == b'>');
                depth == 0
            })?
        }
        _ => 1,
    };
    let digits = code[start..].iter().take_while(|byte| byte.is_ascii_digit());
    let push = |(number, end): (usize, usize), digit: &u8| {
        (number.saturating_mul(10).saturating_add(usize::from(digit - b'0')), end + 1)
    };
    Some(digits.fold((0, start), push))
}
