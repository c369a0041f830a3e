//! ```text
//! <call> ::= "f" "(" <args> ")
//!                           ^^ expected a closing `"` before the end of the line
//! ```

use rustc_hash::FxHashMap;

use super::{Severity, Sink};
use crate::document::{Code, Document};
use crate::wording::counted;

/// Nobody makes one slip so often. It is a way of writing that is not understood, and so one finding.
const FEWEST_OF_A_HABIT: usize = 4;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let syntax = document.syntax();
    let errors = || syntax.entries.iter().filter_map(|entry| entry.error.as_ref());
    // For each message, how many errors have it, and whether one is shown already. A tool would refuse each of them.
    let mut alike: FxHashMap<&str, (usize, bool)> = FxHashMap::default();
    for error in errors().filter(|error| !syntax.notation.is_fixed() && !syntax.is_imported(error.span)) {
        alike.entry(&error.message).or_default().0 += 1;
    }
    for error in errors() {
        sink.report(Code::SyntaxError, error.span, |finding| {
            finding.message.clone_from(&error.message);
            let habit = alike.get_mut(error.message.as_str()).filter(|(count, _)| *count >= FEWEST_OF_A_HABIT);
            let Some((count, is_said)) = habit else { return };
            match std::mem::replace(is_said, true) {
                true => finding.severity = Severity::Hint,
                false => finding.note(format!(
                    "It is likewise in {}, marked with hints, and none of these is read. If this is your notation, quote \
                     what is a terminal.",
                    counted(*count - 1, "more place")
                )),
            }
        });
    }
}
