//! ABNF, of RFC 5234 and RFC 7405: `list = item *( "," item )`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Form, Meanings, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant::new(Family::Abnf, &DIALECT);

static DIALECT: Dialect = Dialect {
    definer: "=",
    features: features!(
        SEMICOLON_COMMENTS | HYPHENS | IGNORE_CASE | QUOTES | PREFIX_COUNTS | STRICT | CORE_RULES | SLASH_BARS
    ),
    means: Meanings { needs_definition: |_| true, empty_words: &["empty"], ..Meanings::USUAL },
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
