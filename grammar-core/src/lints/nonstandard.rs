//! ```text
//! tail: "," item tail | ""
//!                       ^^ Lark has no empty literal; leave the alternative blank
//! ```

use super::Sink;
use crate::document::{Code, Document};

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let (entrant, extension) = (document.notation().entrant(), document.options.extension.as_str());
    // Under another name, the file may be for a relative of the tool that allows more.
    let is_for_the_tool = entrant.claims.contains(&extension) || entrant.favoured_by.contains(&extension);
    if is_for_the_tool || document.settings.notation.is_some() {
        for objection in document.syntax().objections() {
            sink.report(Code::Nonstandard, objection.span, |finding| finding.message = objection.message);
        }
    }
}
