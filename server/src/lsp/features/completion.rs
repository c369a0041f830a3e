//! Completion of rules, known terminals and the empty string.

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
    let typed = revision.document().text().get(span.range()).unwrap_or_default();
    // A half-typed `e` can pass for the file's own word for the empty string, and would then hide `ε`.
    completions.retain(|completion| !completion.is_empty || completion.text != typed);
    let items = completions.into_iter().map(|completion| {
        let (kind, detail) = match completion.first {
            Some(first) => (CompletionItemKind::FUNCTION, format!("First {first}")),
            None if completion.is_empty => (CompletionItemKind::KEYWORD, "the empty string".to_owned()),
            None => (CompletionItemKind::CONSTANT, "terminal".to_owned()),
        };
        // Editors match without regard to case, but `b` and `B` are different symbols.
        let is_exact = completion.text == typed;
        let rank = match kind {
            _ if is_exact => 0,
            CompletionItemKind::FUNCTION => 1,
            CompletionItemKind::CONSTANT => 2,
            _ => 3,
        };
        CompletionItem {
            kind: Some(kind),
            detail: Some(detail),
            sort_text: Some(format!("{rank}{}", completion.text)),
            preselect: is_exact.then_some(true),
            filter_text: Some(filter_text(&completion.text, completion.is_empty, typed)),
            text_edit: Some(TextEdit::new(range, completion.text.clone()).into()),
            label: completion.text,
            ..Default::default()
        }
    });
    Some(if is_incomplete {
        CompletionList { is_incomplete, items: items.collect() }.into()
    } else {
        items.collect::<Vec<_>>().into()
    })
}

/// What the editor matches the typed text with. Neovim filters nothing without it, and then only by its start.
fn filter_text(symbol: &str, is_empty: bool, typed: &str) -> String {
    if is_empty {
        // Few keyboards have `ε`, so it is found by its name.
        format!("epsilon empty {symbol}")
    } else if typed.starts_with(char::is_alphanumeric) {
        // So that `ex` finds `<expr>`.
        symbol.trim_start_matches(['<', '"', '\'']).to_owned()
    } else {
        symbol.to_owned()
    }
}
