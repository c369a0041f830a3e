//! Table-driven parsers, as a course teaches them and a generator builds them: their tables, their steps on an input,
//! and the tree that declared precedence makes them choose.

mod moment;
mod ruling;
mod table;
mod trace;

pub use moment::Moment;
pub use ruling::Ruling;
pub(crate) use ruling::rule_on;
pub use table::{Cell, State, Table};
pub use trace::{Trace, TraceEnd, TraceStep};
