//! The notation of Python's reference grammar: `call: NAME '(' [arguments] ')'`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Features, Lexing, Meanings, features};

pub(super) const ENTRANT: Entrant = Entrant::by_hand(Family::Python, &DIALECT, |file| {
    file.notation.definer == ":"
        && file.has_bare_names()
        && file.notation.terminator.is_none()
        && file.has_literals
        && !file.notation.has(Features::BARE_PUNCTUATION)
});

static DIALECT: Dialect = Dialect {
    definer: ":",
    features: features!(
        C_COMMENTS | ESCAPES | HASH_COMMENTS | QUOTES | LABELS | LEADING_BARS | CASE_SUFFIX | SEPARATED_LISTS
    ),
    means: Meanings {
        lexing: Lexing::Contextual,
        is_token_rule: |name| name.len() > 1 && !name.contains(char::is_lowercase),
        ..Meanings::USUAL
    },
    ..Dialect::USUAL
};
