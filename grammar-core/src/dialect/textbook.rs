//! The notation of courses and textbooks: `E → E + T | ε`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Role, Writing};

pub(super) const ENTRANT: Entrant =
    Entrant::by_hand(Family::Textbook, &DIALECT, |file| ARROWS.contains(&file.notation.definer));

static DIALECT: Dialect = Dialect {
    definer: "→",
    roles: [Role::Terminal; 6],
    writes: Writing { primes: true, by_hand: true, ..Writing::USUAL },
    ..Dialect::USUAL
};

const ARROWS: [&str; 8] = ["->", "-->", "→", "⟶", "=>", "==>", "⇒", "➝"];
