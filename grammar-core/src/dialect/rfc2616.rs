//! The ABNF of RFC 822 and RFC 2616, which has `|` and lists: `hosts = 1#host | "*"`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Entry, Form, Meanings, Source, TokenKind, Writing, features};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant {
    hallmarks: &["="],
    is_marked,
    favoured_by: &["abnf"],
    suits: Some(|file| file.notation.definer == "=" && file.has_bare_names()),
    fee: 1,
    ..Entrant::new(Family::Rfc2616, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    definer: "=",
    features: features!(SEMICOLON_COMMENTS | HYPHENS | IGNORE_CASE | QUOTES | PREFIX_COUNTS | STRICT | CORE_RULES),
    means: Meanings { target: Target::General, needs_definition: |_| true, empty_words: &["empty"], ..Meanings::USUAL },
    writes: Writing {
        empty: Some("\"\""),
        form: Some(Form::Prefix),
        has_operators: true,
        page_widths: &super::abnf::PAGE_WIDTHS,
        ..Writing::USUAL
    },
    ..Dialect::USUAL
};

/// A count such as `1*` or `1#`.
fn is_marked(_: Source, entry: &Entry) -> bool {
    entry.tokens.iter().any(|token| token.kind == TokenKind::Count)
}
