//! Limits that reading ran into. Those of LR analysis are reported where that runs.

use super::Sink;
use crate::document::Document;
use crate::limits;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    if document.too_large {
        sink.limit(
            document.top(),
            format!("this file is larger than {} MiB, and is not analysed", limits::MAX_FILE_BYTES >> 20),
        );
    }
    for &span in &document.grammar.oversized {
        sink.limit(
            span,
            "this is too large to spell out; it is approximated, and no conflict that rests on it is reported",
        );
    }
}
