//! Ford's parsing expression grammars: `a <- b / !c d`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, features};

pub(super) const ENTRANT: Entrant = Entrant::new(Family::Peg, &DIALECT);

static DIALECT: Dialect = Dialect {
    definer: "<-",
    features: features!(
        C_COMMENTS | ESCAPES | SLASH_BARS | PREDICATES | ORDERED | HASH_COMMENTS | QUOTES | CLASSES | WILDCARD
    ),
    ..Dialect::USUAL
};
