//! Instaparse: `list = <'['> word* <']'>`, where angle brackets hide a part from the tree.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant::new(Family::Instaparse, &DIALECT);

static DIALECT: Dialect = Dialect {
    definer: "=",
    features: features!(
        PASCAL_COMMENTS | QUOTES | ESCAPES | HYPHENS | HIDING | PREDICATES | SLASH_BARS | FIRST_RULE_STARTS
    ),
    writes: Writing { bar: Some("|"), ..Writing::USUAL },
    ..Dialect::USUAL
};
