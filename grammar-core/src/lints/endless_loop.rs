//! ```text
//! list <- ("a"?)* "b"
//!         ^^^^^^^ this loop never ends: its body `("a"?)` matches the empty string
//! ```
//!
//! Under ordered choice a loop goes on until its body fails. Elsewhere the same loop is an ambiguity.

use super::Sink;
use crate::document::{Code, Document, Target};
use crate::grammar::{Grammar, Meaning};
use crate::syntax::{Alternative, Item, ItemKind};
use crate::wording::shortened;

/// Characters of a body that the message quotes.
const LONGEST_BODY: usize = 70;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    if document.target() != Target::Peg {
        return;
    }
    let grammar = &*document.grammar;
    let unfailing = Unfailing::of(grammar);
    for (_, rule) in grammar.syntax.rules() {
        rule.walk(&mut |item| {
            let problem = match &item.kind {
                ItemKind::Repeat { body, max: None, .. } if unfailing.item(body, false) => (body, "never ends"),
                ItemKind::Repeat { body, max: None, .. } if only_looks(body) => (body, "never ends once it is entered"),
                _ => return,
            };
            sink.report(Code::Cycle, item.span, |finding| {
                let (body, ending) = (shortened(grammar.quote(problem.0.span), LONGEST_BODY), problem.1);
                finding.message = format!("this loop {ending}: its body `{body}` can match the empty string");
                finding
                    .note("A PEG repeats a body until it fails. Make the body take at least one character or token.");
            });
        });
    }
}

/// It is made of predicates, which take nothing.
fn only_looks(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Predicate(_) => true,
        ItemKind::Group(alternatives) => alternatives.iter().flat_map(|it| &it.items).all(only_looks),
        _ => false,
    }
}

/// The rules that match at any place. Being nullable is not enough: `(!EOF line)*` ends, though `line` may be empty.
struct Unfailing<'a> {
    grammar: &'a Grammar,
    rules: Vec<bool>,
}

impl<'a> Unfailing<'a> {
    /// Each rule is judged once, after those that it uses. Where rules use each other, that may miss one, but never
    /// names one wrongly.
    fn of(grammar: &'a Grammar) -> Unfailing<'a> {
        let mut found = Unfailing { grammar, rules: vec![false; grammar.names.rules.len()] };
        for &index in grammar.wants.components().iter().flatten() {
            let mut definitions = grammar.names.rules[index as usize].definitions(&grammar.syntax);
            found.rules[index as usize] = definitions.any(|(_, rule)| found.any(&rule.alternatives));
        }
        found
    }

    fn any(&self, alternatives: &[Alternative]) -> bool {
        alternatives.iter().any(|it| it.items.iter().all(|item| self.item(item, it.items.len() == 1)))
    }

    fn item(&self, item: &Item, alone: bool) -> bool {
        match &item.kind {
            ItemKind::Empty | ItemKind::Repeat { min: 0, .. } => true,
            ItemKind::Repeat { body, .. } => self.item(body, false),
            ItemKind::Group(alternatives) => self.any(alternatives),
            ItemKind::Name { .. } => match self.grammar.names.rule_at(item) {
                Some(rule) => self.rules[rule],
                None => matches!(self.grammar.names.meaning(item, alone), Some(Meaning::Empty)),
            },
            _ => false,
        }
    }
}
