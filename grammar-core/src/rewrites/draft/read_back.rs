//! Whether a new text is read as the grammar that a draft holds. Ids differ between the two, so rules are compared by
//! the names and texts in them.

use smol_str::SmolStr;

use super::{Alt, Draft, RuleId, State, Term, TermKind};
use crate::document::Document;
use crate::grammar::{TerminalKind, one_line};

/// What a term means, whichever document it is from and however it is bracketed.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Rule(SmolStr),
    Token(TerminalKind),
    Class(Vec<(char, char)>),
    Opaque(String),
    Choice(Vec<Vec<Part>>),
    Repeat { body: Vec<Part>, min: u32, max: Option<u32> },
}

impl Draft<'_> {
    pub(super) fn is_read_by(&self, document: &Document) -> bool {
        let (read, ids) = (Draft::new(document), self.ids());
        let is_same_notation = document.reading.notation == self.document.reading.notation;
        let matches = |&rule: &RuleId| match document.grammar.names.rule_index(&self.rules[rule].name) {
            // In another reading, a head that could not be read may pass for prose, and drop out of its rule.
            Some(other) if self.is_broken(rule) != read.is_broken(other) => false,
            // Its text is the same, but it may have swallowed what stood below a removed rule.
            Some(other) if is_same_notation && self.rules[rule].state == State::Kept => {
                self.lengths(rule) == read.lengths(other)
            }
            Some(other) => self.meaning(rule) == read.meaning(other),
            None => false,
        };
        document.syntax_errors() <= self.document.syntax_errors() && ids.len() == read.len() && ids.iter().all(matches)
    }

    fn is_broken(&self, rule: RuleId) -> bool {
        self.document.grammar.names.rules.get(rule).is_some_and(|named| named.has_syntax_error(self.document.syntax()))
    }

    fn lengths(&self, rule: RuleId) -> Vec<usize> {
        self.alts(rule).iter().map(|alt| alt.terms.len()).collect()
    }

    /// The alternatives, each with whether it is pinned. They are sorted, since repeated heads may reorder them.
    fn meaning(&self, rule: RuleId) -> Vec<(Vec<Part>, bool)> {
        let mut alts: Vec<_> = self.alts(rule).iter().map(|alt| (self.parts_of_alt(alt), alt.pinned)).collect();
        alts.sort_unstable();
        alts
    }

    fn parts_of_alt(&self, alt: &Alt) -> Vec<Part> {
        alt.terms.iter().flat_map(|term| self.parts(term)).collect()
    }

    fn parts(&self, term: &Term) -> Vec<Part> {
        let names = &self.document.grammar.names;
        vec![match &term.kind {
            TermKind::Group(alts) if alts.len() == 1 => return self.parts_of_alt(&alts[0]),
            TermKind::Repeat { body, min: 1, max: Some(1) } => return self.parts(body),
            TermKind::Rule(rule) => Part::Rule(names.key(&self.rules[*rule].name).into()),
            TermKind::Token(token) => Part::Token(names.terminals[*token].kind.key()),
            TermKind::Piece { kind, .. } => Part::Token(kind.key()),
            TermKind::Class(ranges) => Part::Class(ranges.clone()),
            TermKind::Opaque { text, .. } => Part::Opaque(one_line(text)),
            TermKind::Group(alts) => Part::Choice(alts.iter().map(|alt| self.parts_of_alt(alt)).collect()),
            // SQL has no way to write a star but as an optional plus.
            TermKind::Repeat { body, min: 0, max: None } => {
                let plus = Part::Repeat { body: self.parts(body), min: 1, max: None };
                Part::Repeat { body: vec![plus], min: 0, max: Some(1) }
            }
            TermKind::Repeat { body, min, max } => Part::Repeat { body: self.parts(body), min: *min, max: *max },
        }]
    }
}
