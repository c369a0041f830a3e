//! Ford's parsing expression grammars: `a <- b / !c d`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Features, features};

pub(super) const ENTRANT: Entrant = Entrant {
    fee: 1,
    favoured_by: &["peg"],
    ..Entrant::by_hand(Family::Peg, &DIALECT, |file| {
        file.has_bare_names()
            && file.has_literals
            && file.notation.has(Features::SLASH_BARS)
            && !file.notation.has(Features::COMMAS)
    })
};

static DIALECT: Dialect = Dialect {
    definer: "<-",
    features: features!(
        C_COMMENTS | ESCAPES | SLASH_BARS | PREDICATES | ORDERED | HASH_COMMENTS | QUOTES | CLASSES | WILDCARD
    ),
    ..Dialect::USUAL
};
