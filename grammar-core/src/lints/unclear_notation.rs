//! ```text
//! <item> ::= name [ <size> ]
//!                 ^ `[ ]` could be operators or terminals
//! ```

use super::Sink;
use crate::document::{Code, Document};
use crate::syntax::Role;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let Some((bracket, span)) = document.reading.unclear else { return };
    let (pair, meaning) = match bracket {
        '(' => ("( )", "a group"),
        '[' => ("[ ]", "an optional part"),
        _ => ("{ }", "a repetition"),
    };
    let taken = if document.reading.notation.role(bracket) == Role::Terminal { "terminals" } else { meaning };
    sink.report(Code::UnclearNotation, span, |finding| {
        finding.message = format!("`{pair}` could mark {meaning} or be terminals; they are read as {taken}");
        finding.note("Settle it with `bnf-lsp: brackets=operators` or `bnf-lsp: brackets=terminals` in a comment.");
    });
}
