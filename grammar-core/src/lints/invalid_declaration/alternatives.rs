//! What Bison refuses in the text of rules: character literals that are no character, and misused `%empty` or `%prec`.

use rustc_hash::FxHashSet;

use crate::syntax::{Edit, Entry, Flaw, ItemKind, Span, Syntax, TokenKind};
use crate::wording::shortened;

/// Characters of a literal that a message quotes.
const LONGEST_LITERAL: usize = 40;

pub(super) fn check(syntax: &Syntax, flaws: &mut Vec<Flaw>) {
    let mut reported = FxHashSet::default();
    for entry in syntax.entries.iter().filter(|entry| entry.error.is_none() && !syntax.is_imported(entry.span)) {
        let mut has_precedence = false;
        for token in &entry.tokens {
            match token.kind {
                TokenKind::Quoted => {
                    let text = syntax.slice(token.span);
                    flaws.extend(literal(text, token.span).filter(|_| reported.insert(text)));
                }
                TokenKind::Precedence if has_precedence => {
                    flaws.push(Flaw::new(token.span, "an alternative can have only one `%prec`"));
                }
                TokenKind::Precedence => has_precedence = true,
                TokenKind::Bar => has_precedence = false,
                TokenKind::Empty => flaws.extend(needless_empty(syntax, entry, token.span)),
                _ => {}
            }
        }
    }
}

fn literal(text: &str, span: Span) -> Option<Flaw> {
    let inside = text.strip_prefix('\'')?.strip_suffix('\'')?;
    let (problem, note) = match inside.strip_prefix('\\').map(escape) {
        None if inside.len() == 1 => return None,
        Some(Some((1..=255, ""))) => return None,
        None if inside.is_empty() => ("has no character", "The empty string is `%empty`."),
        Some(None) => ("is no escape that C has", "A backslash itself is `'\\\\'`."),
        Some(Some((0, ""))) => ("cannot be a token", "The number 0 is the end of the input, which is `YYEOF`."),
        _ => (
            "does not fit in a character literal, which is one byte",
            "Declare a token with `%token`, and have the lexer return it. It may have an alias in double quotes.",
        ),
    };
    Some(Flaw::new(span, format!("`{}` {problem}", shortened(text.to_owned(), LONGEST_LITERAL))).noting(note))
}

/// The code that follows a backslash in C, and the rest of the text. A letter stands in for the code that it names.
fn escape(text: &str) -> Option<(u32, &str)> {
    let (digits, radix, most) = match *text.as_bytes().first()? {
        b'0'..=b'7' => (text, 8, 3),
        b'x' => (&text[1..], 16, usize::MAX),
        b'u' => (&text[1..], 16, 4),
        b'U' => (&text[1..], 16, 8),
        letter => return b"abfnrtv\"'?\\".contains(&letter).then(|| (letter.into(), &text[1..])),
    };
    let length = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
    Some((u32::from_str_radix(&digits[..length], radix).ok()?, &digits[length..]))
}

fn needless_empty(syntax: &Syntax, entry: &Entry, span: Span) -> Option<Flaw> {
    let alternatives = &entry.rule()?.alternatives;
    let items = &alternatives.get(alternatives.partition_point(|it| it.span.end() <= span.start()))?.items;
    let is_needless = items.iter().any(|item| item.kind != ItemKind::Empty || item.span.end() <= span.start());
    (is_needless && syntax.slice(span) == "%empty").then(|| {
        let with_space = Span::new(span.start(), span.end() + usize::from(syntax.text[span.end()..].starts_with(' ')));
        Flaw::new(span, "`%empty` must be the whole alternative")
            .mended("Remove `%empty`", vec![Edit::new(with_space, "")])
    })
}
