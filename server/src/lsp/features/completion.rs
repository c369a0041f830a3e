//! Completion of rules and known terminals.

use lsp_types::{CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, Position, TextEdit};

use crate::lsp::revision::Revision;

/// With more candidates than this, the client is asked to come back as the user types on.
const MOST_ITEMS: usize = 300;

pub fn at(revision: &Revision, position: Position) -> Option<CompletionResponse> {
    let offset = revision.lines.offset(position);
    let (span, mut completions) = revision.document().completions(offset, MOST_ITEMS + 1)?;
    let is_incomplete = completions.len() > MOST_ITEMS;
    completions.truncate(MOST_ITEMS);
    let range = revision.lines.range(span);
    let items = completions.into_iter().map(|completion| CompletionItem {
        kind: Some(if completion.first.is_some() {
            CompletionItemKind::FUNCTION
        } else {
            CompletionItemKind::CONSTANT
        }),
        detail: Some(completion.first.map_or("terminal".to_owned(), |first| format!("First {first}"))),
        text_edit: Some(TextEdit::new(range, completion.text.clone()).into()),
        label: completion.text,
        ..Default::default()
    });
    Some(if is_incomplete {
        CompletionList { is_incomplete, items: items.collect() }.into()
    } else {
        items.collect::<Vec<_>>().into()
    })
}
