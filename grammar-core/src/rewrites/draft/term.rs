//! The parts of a draft's rules.

use smol_str::SmolStr;

use super::RuleId;
use super::carry::Ending;
use crate::document::Document;
use crate::grammar::{Grammar, Meaning, Symbol, Terminal, TerminalKind, one_line};
use crate::rewrites::{Declined, Rewrite};
use crate::syntax::{Alternative, Features, Item, ItemKind, Span};

/// Where something stands in the file. It is no part of what it means, so all sources are equal.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(crate) struct Source(pub Option<Span>);

impl PartialEq for Source {
    fn eq(&self, _: &Source) -> bool {
        true
    }
}

impl std::hash::Hash for Source {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub kind: TermKind,
    /// Text that can be copied for it.
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TermKind {
    Rule(RuleId),
    Token(Terminal),
    /// A part of a literal that was split. The file has no terminal for it yet.
    Piece {
        written: SmolStr,
        kind: TerminalKind,
    },
    /// The ranges of characters that it matches.
    Class(Vec<(char, char)>),
    /// An exception, a predicate or an action: known by its text.
    Opaque {
        text: SmolStr,
        nullable: bool,
    },
    Group(Vec<Alt>),
    Repeat {
        body: Box<Term>,
        min: u32,
        max: Option<u32>,
    },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Alt {
    pub terms: Vec<Term>,
    /// Its text, while it is unchanged.
    pub source: Source,
    /// The alternative whose comments it takes along.
    pub origin: Source,
    /// It has an action, a label, `%prec` or a predicate, which a change would misplace.
    pub pinned: bool,
    /// For one that has no text of its own any more, what was carried over from it.
    pub ending: Ending,
}

impl Term {
    fn new(kind: TermKind) -> Term {
        Term { kind, source: Source(None) }
    }

    pub fn rule(rule: RuleId) -> Term {
        Term::new(TermKind::Rule(rule))
    }

    /// One term for some alternatives: a group, unless there is nothing to group.
    pub fn choice(mut alts: Vec<Alt>) -> Term {
        match &mut alts[..] {
            [only] if only.terms.len() == 1 => only.terms.remove(0),
            _ => Term::new(TermKind::Group(alts)),
        }
    }

    pub fn repeat(body: Term, min: u32, max: Option<u32>) -> Term {
        Term::new(TermKind::Repeat { body: Box::new(body), min, max })
    }

    /// Like [`Term::choice`], but an empty alternative makes the others an option.
    pub fn optional_choice(mut alts: Vec<Alt>) -> Term {
        let count = alts.len();
        alts.retain(|alt| !alt.terms.is_empty());
        if alts.len() < count { Term::repeat(Term::choice(alts), 0, Some(1)) } else { Term::choice(alts) }
    }

    /// An action before the end of an alternative.
    pub(super) fn opaque_action(code: &str) -> Term {
        Term::new(TermKind::Opaque { text: code.into(), nullable: true })
    }

    /// The terms of a group with one alternative, or else the term alone.
    pub fn sequence(&self) -> Vec<Term> {
        match &self.kind {
            TermKind::Group(alts) if alts.len() == 1 && !alts[0].pinned => alts[0].terms.clone(),
            _ => vec![self.clone()],
        }
    }

    pub fn as_token(&self) -> Option<Terminal> {
        if let TermKind::Token(token) = self.kind { Some(token) } else { None }
    }

    pub fn as_rule(&self) -> Option<RuleId> {
        if let TermKind::Rule(rule) = self.kind { Some(rule) } else { None }
    }

    /// The alternatives of a group, or else the term as the only one.
    pub fn alts(&self) -> Vec<Alt> {
        match &self.kind {
            TermKind::Group(alts) => alts.clone(),
            _ => vec![Alt::of([self.clone()])],
        }
    }

    pub fn size(&self) -> usize {
        match &self.kind {
            TermKind::Group(alts) => alts.iter().map(Alt::size).sum(),
            TermKind::Repeat { body, .. } => 1 + body.size(),
            _ => 1,
        }
    }

    /// Visits this term, then those inside it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        visit(self);
        match &self.kind {
            TermKind::Group(alts) => alts.iter().flat_map(|alt| &alt.terms).for_each(|term| term.visit(visit)),
            TermKind::Repeat { body, .. } => body.visit(visit),
            _ => {}
        }
    }

    /// `None` for a spelling of the empty string.
    fn read(grammar: &Grammar, item: &Item, alone: bool) -> Option<Term> {
        let text = grammar.syntax.slice(item.span);
        let inner =
            |item| Term::read(grammar, item, false).unwrap_or_else(|| Term::new(TermKind::Group(vec![Alt::default()])));
        let mut source = Some(item.span);
        let kind = match (&item.kind, grammar.names.meaning(item, alone)) {
            (_, Some(Meaning::Empty)) => return None,
            (_, Some(Meaning::Known(Symbol::Nonterminal(rule)))) => TermKind::Rule(grammar.names.index_for(rule)),
            (_, Some(Meaning::Known(Symbol::Terminal(token)))) => TermKind::Token(token),
            (ItemKind::Group(alternatives), _) => {
                // The brackets of `[ a | b ]` belong to the option, not to the group inside it.
                let groups = text.starts_with('(') && !text.starts_with("(/") && !text.starts_with("(:")
                    || text.starts_with('<');
                source = source
                    .filter(|_| groups || text.starts_with('{') && grammar.syntax.notation.has(Features::BRACES_GROUP));
                TermKind::Group(alternatives.iter().map(|alternative| Alt::read(grammar, alternative)).collect())
            }
            (ItemKind::Repeat { body, min, max }, _) => {
                TermKind::Repeat { body: Box::new(inner(body)), min: *min, max: *max }
            }
            (ItemKind::Separated(pair), _) => {
                let more = Term::repeat(Term::choice(vec![Alt::of([inner(&pair[1]), inner(&pair[0])])]), 0, None);
                TermKind::Group(vec![Alt::of([inner(&pair[0]), more])])
            }
            (ItemKind::Class(class), _) => {
                TermKind::Class(class.ranges().iter().map(|it| (it.start(), it.end())).collect())
            }
            (kind, _) => TermKind::Opaque {
                text: one_line(text).into(),
                nullable: matches!(kind, ItemKind::Predicate(_) | ItemKind::MidRuleAction),
            },
        };
        Some(Term { kind, source: Source(source) })
    }

    fn splice(&mut self, span: Span, terms: &[Term]) -> Option<Vec<Term>> {
        match &mut self.kind {
            TermKind::Group(alts) => alts.iter_mut().find_map(|alt| alt.splice(span, terms)),
            TermKind::Repeat { body, .. } if body.source.0 == Some(span) => {
                **body = match terms {
                    [only] if !matches!(only.kind, TermKind::Repeat { .. }) => only.clone(),
                    _ => Term::new(TermKind::Group(vec![Alt::of(terms.iter().cloned())])),
                };
                Some(vec![(**body).clone()])
            }
            TermKind::Repeat { body, .. } => body.splice(span, terms),
            _ => None,
        }
    }
}

impl Alt {
    pub fn of(terms: impl IntoIterator<Item = Term>) -> Alt {
        Alt { terms: terms.into_iter().collect(), ..Alt::default() }
    }

    pub(super) fn read(grammar: &Grammar, alternative: &Alternative) -> Alt {
        let alone = alternative.items.len() == 1;
        let mut pinned = alternative.annotated;
        alternative.walk(&mut |item| pinned |= matches!(item.kind, ItemKind::Predicate(_)));
        let is_written = alternative.annotated || !alternative.items.is_empty();
        Alt {
            terms: alternative.items.iter().filter_map(|item| Term::read(grammar, item, alone)).collect(),
            source: Source(is_written.then_some(alternative.span)),
            origin: Source(Some(alternative.span)),
            pinned,
            ending: Ending::default(),
        }
    }

    /// An alternative that is made from this one.
    pub fn derive(&self, document: &Document, terms: impl IntoIterator<Item = Term>) -> Rewrite<Alt> {
        let terms: Vec<Term> = terms.into_iter().collect();
        if terms == self.terms {
            return Ok(self.clone());
        }
        self.require_unpinned(document)?;
        Ok(Alt { terms, origin: self.origin, ..Alt::default() })
    }

    pub fn require_unpinned(&self, document: &Document) -> Rewrite<()> {
        if self.pinned { Err(self.misplaced(document)) } else { Ok(()) }
    }

    /// The reason to give where its action cannot follow a change.
    pub(super) fn misplaced(&self, document: &Document) -> Declined {
        Declined(match self.origin.0 {
            Some(span) => format!(
                "`{}` in line {} has an action, a label or a predicate that would be misplaced",
                document.grammar.quote(span),
                crate::syntax::line_breaks(&document.syntax().text[..span.start()]) + 1
            ),
            None => "an action would be misplaced".to_owned(),
        })
    }

    /// The rule that it starts with.
    pub fn leader(&self) -> Option<RuleId> {
        self.terms.first()?.as_rule()
    }

    pub fn size(&self) -> usize {
        self.terms.iter().map(Term::size).sum::<usize>().max(1)
    }

    pub fn visit_rules(&self, visit: &mut impl FnMut(RuleId)) {
        self.terms.iter().for_each(|term| term.visit(&mut |inner| inner.as_rule().into_iter().for_each(&mut *visit)));
    }

    /// Returns what to write at `span`.
    pub(super) fn splice(&mut self, span: Span, terms: &[Term]) -> Option<Vec<Term>> {
        let first = self
            .terms
            .iter()
            .position(|term| term.source.0.is_some_and(|own| own.start() == span.start() && span.covers(own)));
        let last = self
            .terms
            .iter()
            .position(|term| term.source.0.is_some_and(|own| own.end() == span.end() && span.covers(own)));
        match first.zip(last).filter(|(first, last)| first <= last) {
            Some((first, last)) => {
                // The new terms lie elsewhere in the text, so a later splice cannot mistake them for its own.
                self.terms.splice(first..=last, terms.iter().cloned());
                Some(terms.to_vec())
            }
            None => self.terms.iter_mut().find_map(|term| term.splice(span, terms)),
        }
    }
}
