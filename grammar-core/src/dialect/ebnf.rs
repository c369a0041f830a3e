//! BNF with whichever of `( ) [ ] { } ? * +` its author likes.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Writing};

pub(super) const ENTRANT: Entrant = Entrant { fee: 2, ..Entrant::by_hand(Family::Ebnf, &DIALECT, |_| true) };

static DIALECT: Dialect = Dialect { writes: Writing { primes: true, ..Writing::USUAL }, ..Dialect::USUAL };
