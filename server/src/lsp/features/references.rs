//! Go to definition, references and highlights.

use grammar_core::Occurrence;
use lsp_types::{DocumentHighlight, DocumentHighlightKind, Location, Position};

use crate::lsp::revision::Revision;

fn occurrences(revision: &Revision, position: Position) -> impl Iterator<Item = Occurrence> {
    revision.document().occurrences(revision.lines.offset(position)).into_iter()
}

pub fn definitions(revision: &Revision, position: Position) -> Vec<Location> {
    occurrences(revision, position)
        .filter(|found| found.is_definition)
        .map(|found| revision.location(found.span))
        .collect()
}

pub fn all(revision: &Revision, position: Position, with_definitions: bool) -> Vec<Location> {
    occurrences(revision, position)
        .filter(|found| with_definitions || !found.is_definition)
        .map(|found| revision.location(found.span))
        .collect()
}

pub fn highlights(revision: &Revision, position: Position) -> Vec<DocumentHighlight> {
    let kind = |found: Occurrence| {
        if found.is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }
    };
    occurrences(revision, position)
        .map(|found| DocumentHighlight { range: revision.lines.range(found.span), kind: Some(kind(found)) })
        .collect()
}
