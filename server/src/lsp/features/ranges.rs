//! Folding ranges and selection ranges.

use lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};

use crate::lsp::revision::Revision;

/// None in a document, where any answer would displace the editor's own folds of headings and fences.
pub fn folding(revision: &Revision) -> Option<Vec<FoldingRange>> {
    if revision.document().document_format().is_some() {
        return None;
    }
    let folds = revision.document().folds().into_iter().map(|(span, is_comment)| {
        let range = revision.lines.range(span);
        FoldingRange {
            start_line: range.start.line,
            end_line: range.end.line,
            kind: is_comment.then_some(FoldingRangeKind::Comment),
            ..Default::default()
        }
    });
    Some(folds.collect())
}

pub fn selection(revision: &Revision, position: Position) -> Option<SelectionRange> {
    let outermost_first = revision.document().enclosing(revision.lines.offset(position)).into_iter().rev();
    outermost_first.fold(None, |parent, span| {
        Some(SelectionRange { range: revision.lines.range(span), parent: parent.map(Box::new) })
    })
}
