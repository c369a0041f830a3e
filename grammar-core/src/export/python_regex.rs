//! Regular expressions and strings in Python's syntax.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::grammar::Assertion;

/// A string literal that holds `text` and nothing but ASCII.
pub(super) fn string(text: &str) -> String {
    let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { '"' };
    let escaped = text.chars().map(|c| match c {
        _ if c == quote || c == '\\' => format!("\\{c}"),
        ' '..='~' => c.to_string(),
        _ => code(c),
    });
    format!("{quote}{}{quote}", escaped.collect::<String>())
}

fn code(c: char) -> String {
    match c as u32 {
        0x0a => "\\n".to_owned(),
        code @ ..0x100 => format!("\\x{code:02x}"),
        code @ ..0x10000 => format!("\\u{code:04x}"),
        code => format!("\\U{code:08x}"),
    }
}

/// A pattern that matches just `text`.
pub(super) fn exactly(text: &str) -> String {
    text.chars().map(|c| if "\\.^$*+?{}[]()|-&~".contains(c) { format!("\\{c}") } else { c.to_string() }).collect()
}

pub(super) fn translate(pattern: &Hir) -> String {
    let range = |lower: char, upper: char| {
        if lower == upper {
            exactly(&lower.to_string())
        } else {
            format!("{}-{}", exactly(&lower.to_string()), exactly(&upper.to_string()))
        }
    };
    match pattern.kind() {
        HirKind::Empty => String::new(),
        HirKind::Literal(literal) => exactly(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) if !class.ranges().is_empty() => {
            format!("[{}]", class.iter().map(|r| range(r.start(), r.end())).collect::<String>())
        }
        HirKind::Class(_) => "(?!)".to_owned(),
        HirKind::Look(Look::End) => "\\Z".to_owned(),
        HirKind::Look(Look::WordAscii | Look::WordUnicode) => "\\b".to_owned(),
        HirKind::Look(_) => String::new(),
        HirKind::Repetition(repetition) => {
            let operand = translate(&repetition.sub);
            let operand = if matches!(repetition.sub.kind(), HirKind::Class(_) | HirKind::Alternation(_)) {
                operand
            } else {
                format!("(?:{operand})")
            };
            let count = match (repetition.min, repetition.max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (min, max) => format!("{{{min},{}}}", max.map(|max| max.to_string()).unwrap_or_default()),
            };
            format!("{operand}{count}{}", if repetition.greedy { "" } else { "?" })
        }
        HirKind::Capture(capture) => match Assertion::of(pattern) {
            Some(assertion) => format!("{}{})", assertion.opening, translate(assertion.body)),
            None => translate(&capture.sub),
        },
        HirKind::Concat(parts) => parts.iter().map(translate).collect(),
        HirKind::Alternation(choices) => format!("(?:{})", choices.iter().map(translate).collect::<Vec<_>>().join("|")),
    }
}
