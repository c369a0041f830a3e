//! What the alternatives of a rule say, without what a tool changes when it collects rules for an appendix: layout,
//! comments, needless parentheses, `%s"a"` for `%x61`, and `"a" "b"` for `"ab"`.

use std::collections::BTreeSet;

use super::Document;
use crate::syntax::{Alternative, Entry, Item, ItemKind};

/// Two rules with equal sets say the same.
pub(super) type Alternatives = BTreeSet<Vec<Gist>>;

/// One part of an alternative.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gist {
    Name(String),
    /// One character out of these ranges.
    Character(Vec<(char, char)>),
    /// This letter, in either case.
    Letter(char),
    Choice(Alternatives),
    Repeat {
        body: Vec<Gist>,
        min: u32,
        max: Option<u32>,
    },
    /// Prose is worded anew where its references are spelled out, so all prose counts as the same.
    Prose,
    /// Anything else, by its text without white space.
    Text(String),
}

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
        items => drop(found.insert(items.iter().flat_map(|item| gist(document, item)).collect())),
    }
}

fn gist(document: &Document, item: &Item) -> Vec<Gist> {
    let text = document.syntax().slice(item.span);
    match &item.kind {
        ItemKind::Name { name, .. } => vec![Gist::Name(document.grammar.names.key(name).into_owned())],
        ItemKind::Literal { text, ignore_case } => {
            let of_character = |c: char| match *ignore_case && c.is_alphabetic() {
                true => Gist::Letter(c.to_ascii_lowercase()),
                false => Gist::Character(vec![(c, c)]),
            };
            text.chars().map(of_character).collect()
        }
        ItemKind::Class(class) => {
            vec![Gist::Character(class.ranges().iter().map(|it| (it.start(), it.end())).collect())]
        }
        ItemKind::Group(alternatives) => {
            let mut found = Alternatives::new();
            alternatives.iter().for_each(|alternative| collect(document, alternative, &mut found));
            if found.len() == 1 { found.into_iter().flatten().collect() } else { vec![Gist::Choice(found)] }
        }
        ItemKind::Repeat { body, min: 1, max: Some(1) } => gist(document, body),
        ItemKind::Repeat { body, min, max } => vec![Gist::Repeat { body: gist(document, body), min: *min, max: *max }],
        ItemKind::Described(_) if text.starts_with('<') => vec![Gist::Prose],
        _ => vec![Gist::Text(text.split_whitespace().collect())],
    }
}
