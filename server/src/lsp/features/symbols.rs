//! The rules of a document, and of the whole workspace.

// `lsp-types` makes us fill in the field `deprecated`, which it has itself deprecated.
#![expect(deprecated)]

use std::path::PathBuf;
use std::sync::Arc;

use grammar_core::{Cancel, Document, Options, Rule};
use lsp_types::{DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind, Url};

use crate::convert::{Columns, Lines};
use crate::files::{self, Source};
use crate::lsp::revision::Revision;

/// Files on disk that one request reads, since it is sent again at each key.
const MOST_FILES: usize = 500;
/// More than anybody scrolls through. A longer query narrows them.
const MOST_SYMBOLS: usize = 2000;

pub fn kind(rule: &Rule) -> SymbolKind {
    if rule.is_token { SymbolKind::CONSTANT } else { SymbolKind::FUNCTION }
}

pub fn in_document(revision: &Revision) -> DocumentSymbolResponse {
    if !revision.abilities.symbol_trees {
        return matching(revision.document(), &revision.lines, &revision.uri, "").into();
    }
    let rules = revision.document().rules();
    let symbols = rules.iter().flat_map(|rule| {
        rule.definitions.iter().map(|definition| DocumentSymbol {
            name: rule.spelling.clone(),
            detail: None,
            kind: kind(rule),
            tags: None,
            deprecated: None,
            range: revision.lines.range(definition.span),
            selection_range: revision.lines.range(definition.head),
            children: None,
        })
    });
    let mut symbols: Vec<DocumentSymbol> = symbols.collect();
    symbols.sort_by_key(|symbol| symbol.range.start);
    symbols.into()
}

pub fn in_workspace(
    open: &[Arc<Revision>],
    roots: &[PathBuf],
    columns: Columns,
    query: &str,
    cancel: &Cancel,
) -> Vec<SymbolInformation> {
    let in_editor =
        open.iter().flat_map(|revision| matching(revision.document(), &revision.lines, &revision.uri, query));
    let is_closed = |path: &PathBuf| open.iter().all(|revision| revision.uri.to_file_path().as_ref() != Ok(path));
    let paths = roots.iter().flat_map(|root| files::grammars(root, false)).flatten().take(MOST_FILES).filter(is_closed);
    let on_disk = paths.take_while(|_| cancel.check().is_ok()).filter_map(|path| {
        let (text, mut options) = (Source::read(&path).ok()?.text, Options::default());
        (options.extension, options.defaults) =
            (files::extension(&path), files::config::for_grammar(&path).unwrap_or_default());
        Some(matching(
            &Document::new(&text, &options),
            &Lines::new(&text, columns),
            &Url::from_file_path(&path).ok()?,
            query,
        ))
    });
    in_editor.chain(on_disk.flatten()).take(MOST_SYMBOLS).collect()
}

fn matching(document: &Document, lines: &Lines, uri: &Url, query: &str) -> Vec<SymbolInformation> {
    let rules = document.rules().into_iter().filter(|rule| grammar_core::resembles(&rule.spelling, query));
    let symbols = rules.map(|rule| {
        let location = Location::new(uri.clone(), lines.range(rule.definitions[0].span));
        SymbolInformation {
            kind: kind(&rule),
            name: rule.spelling,
            tags: None,
            deprecated: None,
            location,
            container_name: None,
        }
    });
    symbols.collect()
}
