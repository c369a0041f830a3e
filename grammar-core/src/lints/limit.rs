//! Limits that reading ran into. Those of LR analysis are reported where that runs.

use super::Sink;
use crate::document::Document;
use crate::limits;
use crate::syntax::ItemKind;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    if document.too_large {
        sink.limit(
            document.top(),
            format!("this file is larger than {} MiB, and is not analysed", limits::MAX_FILE_BYTES >> 20),
        );
    }
    lookaheads(document, sink);
    for &span in &document.grammar.oversized {
        sink.limit(
            span,
            "this is too large to spell out; it is approximated, and no conflict that rests on it is reported",
        );
    }
}

/// Whoever writes for a tool knows what its lookaheads do there. In any other file, one remark says what becomes of them.
fn lookaheads(document: &Document, sink: &mut Sink) {
    let syntax = document.syntax();
    let mut first = None;
    for (_, rule) in
        syntax.rules().filter(|(_, rule)| !syntax.notation.is_fixed() && !syntax.is_imported(rule.head.span))
    {
        rule.walk(&mut |item| first = first.or(matches!(item.kind, ItemKind::Predicate(_)).then_some(item.span)));
    }
    if let Some(span) = first {
        sink.limit(span, "lookaheads such as this one are left out, so the grammar is analysed as if they always held");
    }
}
