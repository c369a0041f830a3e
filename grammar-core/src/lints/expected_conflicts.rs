//! The conflicts that the author has accepted with `%expect` and `%expect-rr`.

use crate::analysis::{Conflict, Method, Tables};
use crate::document::Document;
use crate::limits::{Cancel, Cancelled};

/// The kinds of conflict that need no finding.
#[derive(Clone, Copy)]
pub(super) struct Accepted {
    shift_reduce: bool,
    reduce_reduce: bool,
}

impl Accepted {
    pub fn of(document: &Document, tables: &Tables, method: Method, _: &Cancel) -> Result<Accepted, Cancelled> {
        let conflicts = tables.conflicts(method);
        let is_exact = document.grammar.expected_conflicts() == (conflicts.shift_reduce, conflicts.reduce_reduce);
        Ok(Accepted { shift_reduce: is_exact, reduce_reduce: is_exact })
    }

    pub fn is_all(self) -> bool {
        self.shift_reduce && self.reduce_reduce
    }

    pub fn covers(self, tables: &Tables, conflict: &Conflict) -> bool {
        if conflict.is_shift_reduce(&tables.grammar.cfg) { self.shift_reduce } else { self.reduce_reduce }
    }
}
