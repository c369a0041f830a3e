//! Formatting of a document or a range.

use grammar_core::Span;
use lsp_types::{Range, TextEdit};

use crate::lsp::revision::Revision;

pub fn edits(revision: &Revision, range: Option<Range>) -> Vec<TextEdit> {
    let document = revision.document();
    let span = range.map_or(Span::new(0, document.text().len()), |range| revision.lines.span(range));
    // A selection of whole lines ends at the start of the next, which is not selected.
    let is_whole_lines = range.is_some_and(|range| range.end.character == 0 && range.end.line > range.start.line);
    revision
        .lines
        .edits(document.format(Span::new(span.start(), span.end().saturating_sub(usize::from(is_whole_lines)))))
}
