//! ABNF, of RFC 5234 and RFC 7405: `list = item *( "," item )`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Entry, Form, Lexing, Meanings, Source, TokenKind, Writing, features};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant {
    hallmarks: &["="],
    is_marked,
    favoured_by: &["abnf"],
    suits: Some(|file| file.notation.definer == "=" && file.has_bare_names()),
    ..Entrant::new(Family::Abnf, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    definer: "=",
    features: features!(
        SEMICOLON_COMMENTS | HYPHENS | IGNORE_CASE | QUOTES | PREFIX_COUNTS | STRICT | CORE_RULES | SLASH_BARS
    ),
    means: Meanings {
        target: Target::General,
        lexing: Lexing::Characters,
        needs_definition: |_| true,
        empty_words: &["empty"],
        ..Meanings::USUAL
    },
    writes: Writing {
        empty: Some("\"\""),
        form: Some(Form::Prefix),
        has_operators: true,
        refuses_name,
        ..Writing::USUAL
    },
    ..Dialect::USUAL
};

fn refuses_name(name: &str) -> Option<&'static str> {
    let is_legal = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    (!is_legal).then_some("a name in ABNF has only letters, digits and hyphens")
}

/// A count such as `1*`, a value such as `%x41`, or `/` between alternatives.
fn is_marked(source: Source, entry: &Entry) -> bool {
    entry.tokens.iter().any(|token| {
        matches!(token.kind, TokenKind::Count | TokenKind::CodePoint)
            || token.kind == TokenKind::Bar && source.slice(token.span) == "/"
    })
}
