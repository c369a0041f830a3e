//! The notation of the XML specification: `[1] name ::= [a-z]+ - keyword`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant::new(Family::W3c, &DIALECT);

static DIALECT: Dialect = Dialect {
    features: features!(C_COMMENTS | QUOTES | CLASSES | RAW_CLASSES | EXCEPTIONS | WILDCARD),
    writes: Writing { has_operators: true, block_comments: true, ..Writing::USUAL },
    ..Dialect::USUAL
};
