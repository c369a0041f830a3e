//! A grammar that can be changed, and that remembers the text of all that is not.
//!
//! A rewrite changes a draft and commits it. Committing writes text edits in the file's own notation and layout,
//! reads the result back, and declines unless that is the grammar that the draft describes.

mod carry;
mod commit;
mod imported;
mod inherit;
mod layout;
mod literals;
mod naming;
mod non_empty;
mod read_back;
mod references;
mod same_tokens;
mod shapes;
mod style;
mod term;
mod writer;

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

pub(crate) use commit::Rewritten;
pub(super) use layout::Layout;
pub(super) use naming::Suffix;
pub(super) use non_empty::NonEmpty;
pub(super) use shapes::{End, List, WRAPPINGS};
use style::Style;
pub(crate) use style::empty_spelling;
pub(super) use term::{Alt, Term, TermKind};

use super::{Declined, Rewrite};
use crate::document::Document;
use crate::graph::Graph;
use crate::limits;
use crate::syntax::Span;

/// An index into a draft's rules. The file's own come first, as in `Names::rules`.
pub(crate) type RuleId = usize;

#[derive(Clone)]
struct DraftRule {
    name: String,
    alts: Vec<Alt>,
    nullable: bool,
    state: State,
    /// The rule of the file that this one is, or is written after.
    anchor: RuleId,
    /// It is new, and has values of its anchor's type.
    is_like_anchor: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Kept,
    /// Only [`Draft::splice`] changed it.
    Patched,
    Changed,
    /// Changed, and to be written under one head.
    Merged,
    Removed,
}

#[derive(Clone)]
pub(crate) struct Draft<'a> {
    pub document: &'a Document,
    pub style: Rc<Style>,
    rules: Vec<Rc<DraftRule>>,
    /// Rules that must stay whatever uses them: start symbols, and those that something else than a term names.
    roots: Rc<[RuleId]>,
    /// The entries whose reading is in doubt, in order.
    doubted: Rc<[usize]>,
    patches: Vec<(Span, Vec<Term>)>,
    /// The keys of the names of new rules.
    fresh_names: FxHashSet<String>,
    /// During an attempt, each rule as it was before a change.
    journal: Vec<(RuleId, Rc<DraftRule>)>,
    /// Symbols written so far.
    written: usize,
    /// Whether some action uses `$0` or the like, once that was asked.
    reaches_below: Rc<OnceCell<bool>>,
    /// Likewise, whether values are declared with types.
    has_types: Rc<OnceCell<bool>>,
}

impl<'a> Draft<'a> {
    pub fn new(document: &'a Document) -> Draft<'a> {
        let (grammar, usefulness) = (&document.grammar, document.analysis.usefulness());
        let names = &grammar.names;
        let mut roots: Vec<RuleId> = grammar.cfg.starts.iter().map(|&start| names.index_for(start)).collect();
        roots.extend(grammar.mentioned.iter().copied());
        roots.extend(grammar.undefined.iter().filter_map(|typo| names.rule_index(typo.suggestion.as_ref()?)));
        let rules = names.rules.iter().enumerate().map(|(anchor, rule)| {
            let nullable = usefulness.is_nullable(rule.symbol);
            let definitions = rule.definitions(&grammar.syntax).filter(|_| rule.symbol.terminal().is_none());
            let alts =
                definitions.flat_map(|(_, rule)| &rule.alternatives).map(|alt| Alt::read(grammar, alt)).collect();
            Rc::new(DraftRule {
                name: rule.name.to_string(),
                alts,
                nullable,
                state: State::Kept,
                anchor,
                is_like_anchor: false,
            })
        });
        Draft {
            document,
            style: Rc::new(Style::of(document)),
            rules: rules.collect(),
            roots: roots.into(),
            doubted: crate::lints::doubted_entries(document).into(),
            patches: Vec::new(),
            fresh_names: FxHashSet::default(),
            journal: Vec::new(),
            written: 0,
            reaches_below: Rc::default(),
            has_types: Rc::default(),
        }
    }

    fn change(&mut self, rule: RuleId) -> &mut DraftRule {
        self.journal.push((rule, Rc::clone(&self.rules[rule])));
        Rc::make_mut(&mut self.rules[rule])
    }

    /// Makes a change, or leaves the draft as it was.
    pub fn attempt<E>(&mut self, change: impl FnOnce(&mut Draft<'a>) -> Result<(), E>) -> Result<(), E> {
        let (rules, patches, journal) = (self.len(), self.patches.len(), self.journal.len());
        change(self).inspect_err(|_| {
            self.journal.drain(journal..).rev().for_each(|(rule, before)| self.rules[rule] = before);
            for undone in self.rules.drain(rules..) {
                self.fresh_names.remove(self.document.grammar.names.key(&undone.name).as_ref());
            }
            self.patches.truncate(patches);
        })
    }

    pub fn len(&self) -> usize {
        self.rules.len()
    }

    /// The rules that are not removed.
    pub fn ids(&self) -> Vec<RuleId> {
        (0..self.len()).filter(|&rule| self.rules[rule].state != State::Removed).collect()
    }

    pub fn alts(&self, rule: RuleId) -> &[Alt] {
        &self.rules[rule].alts
    }

    pub fn spell(&self, rule: RuleId) -> String {
        let grammar = &self.document.grammar;
        grammar.spell_name(&self.rules[rule].name, grammar.names.rules[self.rules[rule].anchor].angled)
    }

    /// Fails unless the rule's whole body is known, and may be taken apart.
    pub fn require_readable(&self, rule: RuleId) -> Rewrite<()> {
        let syntax = self.document.syntax();
        let Some(named) = self.document.grammar.names.rules.get(rule) else { return Ok(()) };
        let why = named.definitions(syntax).find_map(|(entry, rule)| match rule {
            _ if syntax.entries[entry].error.is_some() => Some("has a syntax error"),
            // In a file that is only a lexer, a new rule would be a new token, and Lark's cannot be recursive.
            _ if syntax.notation.is_fixed() && syntax.notation.is_token_rule(rule.name()) => Some("is a token"),
            _ if rule.alternatives.is_empty() => Some("is implemented outside the grammar"),
            _ if rule.annotated => Some("has labels or attributes that would no longer fit"),
            _ => None,
        });
        why.map_or_else(|| self.require_certain(rule), |why| Err(Declined(format!("`{}` {why}", self.spell(rule)))))
    }

    /// Fails while a rule of the file may not be read as its author meant it, since a rewrite would make that for good.
    pub fn require_certain(&self, rule: RuleId) -> Rewrite<()> {
        match self.document.grammar.names.rules[rule]
            .entries
            .iter()
            .any(|entry| self.doubted.binary_search(entry).is_ok())
        {
            true => Err(Declined(format!(
                "`{}` may not be read as it was meant; settle its `likely-slip` or `unclear-notation` first",
                self.spell(rule)
            ))),
            false => Ok(()),
        }
    }

    /// Replaces a rule's alternatives, dropping those that repeat another.
    pub fn set(&mut self, rule: RuleId, mut alts: Vec<Alt>) -> Rewrite<()> {
        let mut seen = FxHashSet::default();
        alts.retain(|alt| seen.insert(alt.terms.clone()) || alt.pinned);
        self.set_exactly(rule, alts)
    }

    pub fn set_exactly(&mut self, rule: RuleId, alts: Vec<Alt>) -> Rewrite<()> {
        if alts != self.rules[rule].alts {
            self.require_readable(rule)?;
            self.spend(alts.iter().map(Alt::size).sum())?;
            let rule = self.change(rule);
            (rule.alts, rule.state) = (alts, State::Changed);
        }
        Ok(())
    }

    pub fn spend(&mut self, symbols: usize) -> Rewrite<()> {
        self.written += symbols;
        if self.written > limits::REWRITE_SYMBOLS {
            return Err(Declined(format!("the result would have more than {} symbols", limits::REWRITE_SYMBOLS)));
        }
        Ok(())
    }

    /// A new rule without alternatives, named after `parent` and written below it.
    pub fn add(&mut self, parent: RuleId, suffix: Suffix, nullable: bool) -> RuleId {
        let (name, anchor) = (self.free_name(parent, suffix), self.rules[parent].anchor);
        self.fresh_names.insert(self.document.grammar.names.key(&name).into_owned());
        self.rules.push(Rc::new(DraftRule {
            name,
            alts: Vec::new(),
            nullable,
            state: State::Changed,
            anchor,
            is_like_anchor: false,
        }));
        self.len() - 1
    }

    /// A new rule that takes over some of `parent`'s alternatives, and so needs its `%type` too.
    pub fn add_like(&mut self, parent: RuleId, suffix: Suffix) -> RuleId {
        let rule = self.add(parent, suffix, self.rules[parent].nullable);
        self.change(rule).is_like_anchor = true;
        rule
    }

    /// Removes those of some new rules that got no alternative, and the alternatives that end in them.
    pub fn drop_rules_without_alternatives(&mut self, mut rules: Vec<RuleId>) {
        while let Some(at) = rules.iter().position(|&rule| self.alts(rule).is_empty()) {
            let dropped = rules.swap_remove(at);
            for user in self.users(dropped) {
                self.change(user).alts.retain(|alt| Draft::uses(alt, dropped) == 0);
            }
            self.remove(dropped);
        }
    }

    pub fn remove(&mut self, rule: RuleId) {
        let rule = self.change(rule);
        (rule.alts, rule.state) = (Vec::new(), State::Removed);
    }

    pub fn merge_heads(&mut self, rule: RuleId) -> Rewrite<()> {
        self.require_readable(rule)?;
        self.change(rule).state = State::Merged;
        Ok(())
    }

    /// Puts `terms` in place of those that `span` covers, and leaves the rest of the text as it is.
    pub fn splice(&mut self, rule: RuleId, span: Span, terms: Vec<Term>) -> Rewrite<()> {
        self.require_readable(rule)?;
        self.spend(terms.iter().map(Term::size).sum())?;
        let document = self.document;
        let rule = self.change(rule);
        rule.state = State::Patched;
        let mut written = None;
        for alt in rule.alts.iter_mut().filter(|alt| alt.source.0.is_some_and(|whole| whole.covers(span))) {
            alt.require_unpinned(document)?;
            written = alt.splice(span, &terms);
        }
        self.patches.push((span, written.ok_or_else(|| Declined("this is no run of whole symbols".to_owned()))?));
        Ok(())
    }

    /// Gives a rule other alternatives without any check, to see what follows.
    pub fn preview(&mut self, rule: RuleId, alts: Vec<Alt>) {
        self.change(rule).alts = alts;
    }

    /// The alternatives made from `alt` by taking one of the choices for each of its terms.
    pub fn product(&mut self, alt: &Alt, choices: &[Vec<Vec<Term>>]) -> Rewrite<Vec<Alt>> {
        let mut sequences: Vec<Vec<Term>> = vec![Vec::new()];
        for choices in choices {
            if let [only] = &choices[..] {
                sequences.iter_mut().for_each(|sequence| sequence.extend_from_slice(only));
            } else {
                self.spend(sequences.iter().map(|sequence| choices.len() * (sequence.len() + 1)).sum())?;
                sequences = sequences
                    .iter()
                    .flat_map(|front| choices.iter().map(move |choice| [&front[..], choice].concat()))
                    .collect();
            }
        }
        sequences.into_iter().map(|terms| alt.derive(self.document, terms)).collect()
    }

    /// Works out which of some new rules are nullable through one another.
    pub fn settle_nullable(&mut self, mut rules: Vec<RuleId>) -> Rewrite<()> {
        loop {
            self.spend(rules.len() / 8)?;
            let nullable: Vec<RuleId> = rules
                .extract_if(.., |&mut rule| self.alts(rule).iter().any(|alt| self.all_nullable(&alt.terms)))
                .collect();
            if nullable.is_empty() {
                return Ok(());
            }
            nullable.into_iter().for_each(|rule| self.set_nullable(rule, true));
        }
    }

    pub fn set_nullable(&mut self, rule: RuleId, nullable: bool) {
        self.change(rule).nullable = nullable;
    }

    pub fn is_nullable(&self, term: &Term) -> bool {
        match &term.kind {
            TermKind::Rule(rule) => self.rules[*rule].nullable,
            TermKind::Token(_) | TermKind::Piece { .. } | TermKind::Class(_) => false,
            TermKind::Opaque { nullable, .. } => *nullable,
            TermKind::Group(alts) => alts.iter().any(|alt| self.all_nullable(&alt.terms)),
            TermKind::Repeat { body, min, .. } => *min == 0 || self.is_nullable(body),
        }
    }

    pub fn all_nullable(&self, terms: &[Term]) -> bool {
        terms.iter().all(|term| self.is_nullable(term))
    }

    /// The rules that are written where they can come first in `terms`.
    pub fn corners(&self, terms: &[Term]) -> Vec<RuleId> {
        let leading = terms.iter().position(|term| !self.is_nullable(term)).map_or(terms, |last| &terms[..=last]);
        let inner = leading.iter().flat_map(|term| match &term.kind {
            TermKind::Rule(rule) => vec![*rule],
            TermKind::Group(alts) => alts.iter().flat_map(|alt| self.corners(&alt.terms)).collect(),
            TermKind::Repeat { body, .. } => self.corners(std::slice::from_ref(body)),
            TermKind::Token(_) | TermKind::Piece { .. } | TermKind::Class(_) | TermKind::Opaque { .. } => Vec::new(),
        });
        inner.collect()
    }

    /// The groups among `rules`, which is sorted, that lead back to themselves along `next`.
    pub fn knots(&self, rules: &[RuleId], next: impl Fn(&Alt) -> Vec<RuleId>) -> Vec<Vec<RuleId>> {
        let successors = |rule| self.alts(rule).iter().flat_map(&next).filter_map(|to| rules.binary_search(&to).ok());
        let edges = (0..).zip(rules).flat_map(|(from, &rule)| successors(rule).map(move |to| (from, to as u32)));
        let graph = Graph::from_edges(rules.len(), &edges.collect::<Vec<_>>());
        let components = graph.components();
        let cyclic = components.iter().filter(|members| components.is_cyclic(&graph, members[0] as usize));
        let sorted = |mut members: Vec<RuleId>| {
            members.sort_unstable();
            members
        };
        cyclic.map(|members| sorted(members.iter().map(|&at| rules[at as usize]).collect())).collect()
    }

    /// For each rule, whether the roots or `also` lead to it.
    pub fn reachable(&self, also: impl IntoIterator<Item = RuleId>) -> Vec<bool> {
        let mut edges = Vec::new();
        for (from, rule) in (0..).zip(&self.rules) {
            rule.alts.iter().for_each(|alt| alt.visit_rules(&mut |to| edges.push((from, to as u32))));
        }
        Graph::from_edges(self.len(), &edges).reachable(self.roots.iter().copied().chain(also))
    }

    /// The rules that must be kept even if nothing uses them.
    pub fn protected(&self) -> impl Iterator<Item = RuleId> {
        let grammar = &self.document.grammar;
        let outside = (0..grammar.wanted.len())
            .filter(|&rule| !grammar.wanted[rule] || grammar.names.rules[rule].symbol.terminal().is_some());
        outside.chain(self.roots.iter().copied())
    }

    /// Removes the rules that the changes so far have left without a use.
    pub fn remove_leftovers(&mut self) {
        self.written += self.len() / 8;
        let reachable = self.reachable(self.protected());
        self.ids().into_iter().filter(|&rule| !reachable[rule]).for_each(|rule| self.remove(rule));
    }

    /// Whether nothing but the main start symbol leads to the rules that are changed, so that its language is all
    /// that has to stay the same.
    pub fn changes_only_the_main_language(&self) -> bool {
        let grammar = &self.document.grammar;
        let main = grammar.start.symbols.first().map(|&start| grammar.names.index_for(start));
        let others = grammar.wants.reachable(self.protected().filter(|&rule| Some(rule) != main));
        others.iter().zip(&self.rules).all(|(&is_reached, rule)| !is_reached || rule.state == State::Kept)
    }

    /// Symbols in all rules.
    pub fn size(&self) -> usize {
        self.ids().into_iter().map(|rule| 1 + self.alts(rule).iter().map(Alt::size).sum::<usize>()).sum()
    }
}
