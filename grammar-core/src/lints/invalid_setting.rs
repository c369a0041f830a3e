//! ```text
//! # bnf-lsp: target=ll2
//!            ^^^^^^^^^^ unknown target `ll2`
//! ```

use super::Sink;
use crate::document::{Code, Document, Settings};

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let mut last_line = None;
    for assignment in &document.assignments {
        let line = crate::syntax::line_start(document.text(), assignment.span.start());
        // `target = ll1` is three bad words, and one mistake.
        if let Err(message) = assignment.apply(document.text(), &mut Settings::default())
            && last_line.replace(line) != Some(line)
        {
            sink.report(Code::InvalidSetting, assignment.span, |finding| finding.message = message);
        }
    }
}
