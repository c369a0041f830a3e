//! The rounds in which conflicts are searched. Each has more steps than the one before, and looks in other places first,
//! so that it does not only repeat a search that has failed.

use super::unify::Order;
use crate::limits::{FIRST_LOOKAHEAD_SEARCH, LOOKAHEAD_SEARCH, SEARCH_ROUNDS};

#[derive(Clone, Copy)]
pub(super) struct Round {
    /// To search for a proof of one conflict.
    pub steps: usize,
    pub order: Order,
    /// To count the tokens that decide it.
    pub lookahead_steps: usize,
    /// Whether random sentences are tried where both fail. Their proofs are longer, so the first round does without.
    pub samples: bool,
}

pub(super) const ROUNDS: [Round; 3] = [
    Round { steps: SEARCH_ROUNDS[0], order: Order::SHORTEST, lookahead_steps: FIRST_LOOKAHEAD_SEARCH, samples: false },
    Round { steps: SEARCH_ROUNDS[1], order: Order::FLATTEST, lookahead_steps: SEARCH_ROUNDS[1], samples: true },
    Round {
        steps: SEARCH_ROUNDS[2],
        order: Order::NEAREST_TO_AN_END,
        lookahead_steps: LOOKAHEAD_SEARCH,
        samples: true,
    },
];

/// For LL(1) clashes, whose sides climb together, and so have stacks that grow high on the way to any proof.
pub(super) const CLASH_ROUNDS: [Round; 2] = [ROUNDS[0], Round { order: Order::SHORTEST, ..ROUNDS[1] }];
