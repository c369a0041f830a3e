//! BNF with whichever of `( ) [ ] { } ? * +` its author likes.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Writing};

pub(super) const ENTRANT: Entrant = Entrant::new(Family::Ebnf, &DIALECT);

static DIALECT: Dialect = Dialect { writes: Writing { primes: true, ..Writing::USUAL }, ..Dialect::USUAL };
