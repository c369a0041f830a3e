//! Plain BNF, as in the ALGOL 60 report: `<a> ::= "x" <b> | ""`. Brackets stand for themselves.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Role, Writing};

pub(super) const ENTRANT: Entrant =
    Entrant { fee: 1, ..Entrant::by_hand(Family::Bnf, &DIALECT, |file| !file.has_operators) };

static DIALECT: Dialect =
    Dialect { roles: [Role::Terminal; 6], writes: Writing { primes: true, ..Writing::USUAL }, ..Dialect::USUAL };
