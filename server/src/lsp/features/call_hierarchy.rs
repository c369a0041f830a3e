//! Which rules use which, as a call hierarchy.

use std::collections::{BTreeMap, HashSet};

use grammar_core::{Rule, Span};
use lsp_types::{CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, Position, Range};

use crate::lsp::revision::Revision;

pub fn prepare(revision: &Revision, position: Position) -> Option<Vec<CallHierarchyItem>> {
    let document = revision.document();
    let occurrences = document.occurrences(revision.lines.offset(position));
    let heads: HashSet<Span> = occurrences.iter().filter(|found| found.is_definition).map(|found| found.span).collect();
    let rule = document.rules().into_iter().find(|rule| heads.contains(&rule.definitions[0].head))?;
    Some(vec![item(revision, &rule)])
}

pub fn incoming(revision: &Revision, name: &str) -> Vec<CallHierarchyIncomingCall> {
    calls(revision, name, |user, used| (used, user))
        .into_iter()
        .map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges })
        .collect()
}

pub fn outgoing(revision: &Revision, name: &str) -> Vec<CallHierarchyOutgoingCall> {
    calls(revision, name, |user, used| (user, used))
        .into_iter()
        .map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges })
        .collect()
}

/// `orient` puts the end of a use that `name` must be first.
fn calls(
    revision: &Revision,
    name: &str,
    orient: fn(usize, usize) -> (usize, usize),
) -> Vec<(CallHierarchyItem, Vec<Range>)> {
    let rules = revision.document().rules();
    let mut places: BTreeMap<usize, Vec<Range>> = BTreeMap::new();
    for (user, used, span) in revision.document().uses() {
        let (own, other) = orient(user, used);
        if rules[own].spelling == name {
            places.entry(other).or_default().push(revision.lines.range(span));
        }
    }
    places.into_iter().map(|(other, ranges)| (item(revision, &rules[other]), ranges)).collect()
}

fn item(revision: &Revision, rule: &Rule) -> CallHierarchyItem {
    CallHierarchyItem {
        name: rule.spelling.clone(),
        kind: super::symbols::kind(rule),
        tags: None,
        detail: None,
        uri: revision.uri.clone(),
        range: revision.lines.range(rule.definitions[0].span),
        selection_range: revision.lines.range(rule.definitions[0].head),
        data: None,
    }
}
