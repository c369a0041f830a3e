//! The notation of the SQL standard: `<a b> ::= X [ { <comma> <c> }... ]`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Form, Meanings, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant::new(Family::Sql, &DIALECT);

static DIALECT: Dialect = Dialect {
    features: features!(BRACES_GROUP | ELLIPSIS_REPEATS | LONE_CHARACTERS),
    // `EMPTY` is one of its keywords.
    means: Meanings { empty_words: &[], ..Meanings::USUAL },
    writes: Writing { form: Some(Form::Ellipsis), ..Writing::USUAL },
    ..Dialect::USUAL
};
