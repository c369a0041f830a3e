//! ISO 14977: `list = item, { ",", item } ;`

use super::{Entrant, Family};
use crate::syntax::{Dialect, Features, Form, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant::by_hand(Family::Iso, &DIALECT, |file| {
    file.notation.definer == "=" && file.has_bare_names() && file.notation.has(Features::COMMAS)
});

static DIALECT: Dialect = Dialect {
    definer: "=",
    terminator: Some(';'),
    features: features!(PASCAL_COMMENTS | COMMAS | EXCEPTIONS | QUOTES | TIMES | DIGRAPHS),
    writes: Writing { empty: Some(""), usual_form: Form::Brackets, has_operators: true, ..Writing::USUAL },
    ..Dialect::USUAL
};
