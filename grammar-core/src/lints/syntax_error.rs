//! ```text
//! <call> ::= "f" "(" <args> ")
//!                           ^^ expected a closing `"` before the end of the line
//! ```

use super::Sink;
use crate::document::{Code, Document};
use crate::syntax::{Span, line_end};

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let syntax = document.syntax();
    let mut errors = syntax.entries.iter().filter_map(|entry| entry.error.as_ref()).peekable();
    let has_errors = errors.peek().is_some();
    for error in errors {
        sink.report(Code::SyntaxError, error.span, |finding| finding.message.clone_from(&error.message));
    }
    let text = syntax.entries.iter().find(|entry| !entry.is_comment() && entry.directive().is_none());
    if let Some(text) = text.filter(|_| !has_errors && document.grammar.names.rules.is_empty()) {
        let line = Span::new(text.span.start(), line_end(&syntax.text, text.span.start()).min(text.span.end()));
        sink.report(Code::SyntaxError, line, |finding| {
            finding.message =
                "expected a rule, such as `<list> ::= <item> | <item> \",\" <list>`, and found none".to_owned();
        });
    }
}
