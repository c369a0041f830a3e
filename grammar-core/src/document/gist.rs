//! What the alternatives of a rule say, without what a tool changes when it collects rules for an appendix: layout,
//! comments, needless parentheses, `%s"a"` for `%x61`, and `"a" "b"` for `"ab"`.

use std::collections::BTreeSet;

use super::Document;
use crate::syntax::{Alternative, Entry, Item, ItemKind};

/// Two rules with equal sets say the same.
pub(super) type Alternatives = BTreeSet<String>;

/// An author's mark for the alternatives that are left out here.
pub(super) fn is_ellipsis(text: &str) -> bool {
    matches!(text, "..." | "…")
}

pub(super) fn alternatives(document: &Document, entry: &Entry) -> Alternatives {
    let mut found = Alternatives::new();
    for alternative in entry.rule().into_iter().flat_map(|rule| &rule.alternatives) {
        collect(document, alternative, &mut found);
    }
    found
}

fn collect(document: &Document, alternative: &Alternative, found: &mut Alternatives) {
    match &alternative.items[..] {
        [Item { kind: ItemKind::Group(inner), .. }] => inner.iter().for_each(|inner| collect(document, inner, found)),
        _ if is_ellipsis(document.syntax().slice(alternative.span)) => {}
        items => drop(found.insert(items.iter().map(|item| gist(document, item)).collect())),
    }
}

fn gist(document: &Document, item: &Item) -> String {
    match &item.kind {
        ItemKind::Name { name, .. } => format!("<{}>", document.grammar.names.key(name)),
        ItemKind::Literal { text, ignore_case } => {
            let is_loose = |c: char| *ignore_case && c.is_alphabetic();
            text.chars()
                .map(|c| if is_loose(c) { format!("i{:?}", c.to_ascii_lowercase()) } else { format!("{c:?}") })
                .collect()
        }
        ItemKind::Class(class) => match class.ranges() {
            [only] if only.start() == only.end() => format!("{:?}", only.start()),
            ranges => format!("{ranges:?}"),
        },
        ItemKind::Group(alternatives) => {
            let mut found = Alternatives::new();
            alternatives.iter().for_each(|alternative| collect(document, alternative, &mut found));
            if found.len() == 1 {
                found.into_iter().collect()
            } else {
                format!("({})", Vec::from_iter(found).join("|"))
            }
        }
        ItemKind::Repeat { body, min: 1, max: Some(1) } => gist(document, body),
        ItemKind::Repeat { body, min, max } => format!("({}){min},{max:?}", gist(document, body)),
        // Prose is worded anew where its references are spelled out.
        ItemKind::Described(_) if document.syntax().slice(item.span).starts_with('<') => "prose".to_owned(),
        _ => document.syntax().slice(item.span).split_whitespace().collect(),
    }
}
