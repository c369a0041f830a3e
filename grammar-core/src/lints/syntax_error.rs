//! ```text
//! <call> ::= "f" "(" <args> ")
//!                           ^^ expected a closing `"` before the end of the line
//! ```

use super::Sink;
use crate::document::{Code, Document};

pub(super) fn check(document: &Document, sink: &mut Sink) {
    for error in document.syntax().entries.iter().filter_map(|entry| entry.error.as_ref()) {
        sink.report(Code::SyntaxError, error.span, |finding| finding.message.clone_from(&error.message));
    }
}
