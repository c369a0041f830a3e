//! Go to definition, references and highlights.

use grammar_core::Occurrence;
use lsp_types::{DocumentHighlight, DocumentHighlightKind, Location, Position, Url};

use crate::convert::Lines;
use crate::lsp::revision::Revision;

fn occurrences(revision: &Revision, position: Position) -> impl Iterator<Item = Occurrence> {
    revision.document().occurrences(revision.lines.offset(position)).into_iter()
}

pub fn definitions(revision: &Revision, position: Position) -> Vec<Location> {
    let own = occurrences(revision, position).filter(|found| found.is_definition);
    let imported = revision.document().imported_definitions(revision.lines.offset(position));
    let imported = imported.into_iter().filter_map(|found| {
        let range = Lines::new(found.text, revision.abilities.columns).range(found.span);
        Some(Location::new(Url::from_file_path(found.path).ok()?, range))
    });
    own.map(|found| revision.location(found.span)).chain(imported).collect()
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
