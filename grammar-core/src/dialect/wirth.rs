//! The notation of Wirth and of Go: `List = Item { "," Item } .`

use super::{Entrant, Family};
use crate::syntax::{Dialect, Features, Form, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant::by_hand(Family::Wirth, &DIALECT, |file| {
    file.notation.definer == "="
        && file.has_bare_names()
        && file.notation.terminator == Some('.')
        && !file.notation.has(Features::COMMAS)
});

static DIALECT: Dialect = Dialect {
    definer: "=",
    terminator: Some('.'),
    features: features!(C_COMMENTS | ESCAPES | TIMES),
    writes: Writing { usual_form: Form::Brackets, ..Writing::USUAL },
    ..Dialect::USUAL
};
