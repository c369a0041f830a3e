//! The ABNF of RFC 822 and RFC 2616, which has `|` and lists: `hosts = 1#host | "*"`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Form, Meanings, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant::new(Family::Rfc2616, &DIALECT);

static DIALECT: Dialect = Dialect {
    definer: "=",
    features: features!(SEMICOLON_COMMENTS | HYPHENS | IGNORE_CASE | QUOTES | PREFIX_COUNTS | STRICT | CORE_RULES),
    means: Meanings { needs_definition: |_| true, empty_words: &["empty"], ..Meanings::USUAL },
    writes: Writing { empty: Some("\"\""), form: Some(Form::Prefix), has_operators: true, ..Writing::USUAL },
    ..Dialect::USUAL
};
