//! The notation of the SQL standard: `<a b> ::= X [ { <comma> <c> }... ]`.

use super::{Entrant, Family, Traits};
use crate::syntax::{Dialect, Features, Form, Meanings, Writing, features};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant::by_hand(Family::Sql, &DIALECT, suits);

static DIALECT: Dialect = Dialect {
    features: features!(BRACES_GROUP | ELLIPSIS_REPEATS | LONE_CHARACTERS),
    // `EMPTY` is one of its keywords.
    means: Meanings { target: Target::General, empty_words: &[], ..Meanings::USUAL },
    writes: Writing { form: Some(Form::Ellipsis), ..Writing::USUAL },
    ..Dialect::USUAL
};

/// It quotes nothing, and has either `x...` or rules that name a bracket.
fn suits(file: &Traits) -> bool {
    let notation = file.notation;
    notation.definer == "::="
        && !file.has_bare_names()
        && !file.quotes_punctuation
        && (notation.has(Features::ELLIPSIS_REPEATS)
            || file.defines_punctuation && notation.has(Features::LONE_CHARACTERS))
}
