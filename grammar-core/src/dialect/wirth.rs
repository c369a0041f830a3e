//! The notation of Wirth and of Go: `List = Item { "," Item } .`

use super::{Entrant, Family};
use crate::syntax::{Dialect, Form, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant::new(Family::Wirth, &DIALECT);

static DIALECT: Dialect = Dialect {
    definer: "=",
    terminator: Some('.'),
    features: features!(C_COMMENTS | ESCAPES | TIMES),
    writes: Writing { usual_form: Form::Brackets, ..Writing::USUAL },
    ..Dialect::USUAL
};
