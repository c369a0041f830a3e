//! A list of changes that are worth a trial at one site. None is known to help.

use super::site::Site;
use crate::document::Document;
use crate::rewrites::Rewrite;
use crate::rewrites::draft::{Alt, Draft, RuleId, Term, TermKind};
use crate::syntax::Edit;

/// Rules of a site that get proposals. Those after them lie far down in the example's trees.
const MOST_RULES: usize = 10;
/// Symbols that a step may add, beyond the size of the rules that it concerns. A person would not write more.
const MOST_GROWTH: usize = 60;

/// Among repairs that work, the earlier kind is preferred, and then the smaller edit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// The way that the file's author settles such things already, or the removal of the very cause.
    Customary,
    Usual,
    /// It changes what a rule's name stands for.
    Redrawing,
    /// It writes the alternatives anew, so that the author may not know them again.
    Rebuilding,
    /// Foreign to the file, as a declaration is in a specification.
    Fallback,
    /// It picks the tree that convention does not.
    Rival,
}

/// What must hold of a result, beyond the conflict being gone.
pub(super) type Condition<'a> = Box<dyn Fn(&Document) -> bool + 'a>;

pub(super) struct Proposal<'a> {
    pub title: String,
    pub standing: Standing,
    pub draft: Draft<'a>,
    /// Changes outside the draft.
    pub edits: Vec<Edit>,
    pub condition: Option<Condition<'a>>,
    /// No law says that it keeps the language.
    pub needs_proof: bool,
}

pub(super) struct Proposals<'a, 's> {
    pub blank: Draft<'a>,
    pub site: &'s Site<'a>,
    pub list: Vec<Proposal<'a>>,
    /// The size past which a changed grammar is not proposed.
    pub most_symbols: usize,
}

/// A sequence of terms in other words, and the title for that.
pub(super) type Variant = (String, Vec<Term>);

impl<'a, 's> Proposals<'a, 's> {
    pub fn new(document: &'a Document, site: &'s Site<'a>) -> Self {
        let blank = Draft::new(document);
        let concerned: usize =
            site.rules.iter().take(MOST_RULES).flat_map(|&rule| blank.alts(rule)).map(Alt::size).sum();
        Proposals { most_symbols: blank.size() + concerned + MOST_GROWTH, blank, site, list: Vec::new() }
    }

    pub fn rules(&self) -> Vec<RuleId> {
        self.site
            .rules
            .iter()
            .copied()
            .take(MOST_RULES)
            .filter(|&it| self.blank.phrase(&Term::rule(it)).is_some())
            .collect()
    }

    /// `None` where the change declines, makes a rule its own alternative, or grows the grammar too much.
    pub fn add(
        &mut self,
        title: String,
        change: impl FnOnce(&mut Draft<'a>) -> Rewrite<()>,
    ) -> Option<&mut Proposal<'a>> {
        let mut draft = self.blank.clone();
        change(&mut draft).ok()?;
        draft.remove_leftovers();
        // `S → S` may have fewer conflicts than `S → S S` had, but nobody means it.
        let is_idle = |draft: &Draft, rule: RuleId| draft.alts(rule).iter().any(|alt| alt.terms == [Term::rule(rule)]);
        if self.site.rules.iter().any(|&rule| is_idle(&draft, rule) && !is_idle(&self.blank, rule)) {
            return None;
        }
        let proposal = Proposal {
            title,
            standing: Standing::Usual,
            draft,
            edits: Vec::new(),
            condition: None,
            needs_proof: false,
        };
        (proposal.draft.size() <= self.most_symbols).then(|| self.list.push_mut(proposal))
    }

    /// Proposes what `law` makes of each sequence in the site's alternatives, those inside groups and loops too.
    /// Returns the proposals.
    pub fn by_law(&mut self, law: &dyn Fn(&Draft<'a>, &[Term]) -> Vec<Variant>) -> &mut [Proposal<'a>] {
        let before = self.list.len();
        for rule in self.rules() {
            let alts = self.blank.alts(rule).to_vec();
            for (at, alt) in alts.iter().enumerate().filter(|(_, alt)| self.site.has(alt) && !alt.pinned) {
                for (title, terms) in variants(&alt.terms, &|terms| law(&self.blank, terms)) {
                    self.add(title, |draft| {
                        let new = alt.derive(draft.document, terms)?;
                        draft.set(rule, [&alts[..at], &ungrouped(new), &alts[at + 1..]].concat())
                    });
                }
            }
        }
        &mut self.list[before..]
    }
}

/// Each way to apply `law` once, to the sequence or to one inside it.
pub(super) fn variants(terms: &[Term], law: &dyn Fn(&[Term]) -> Vec<Variant>) -> Vec<Variant> {
    let mut found = law(terms);
    for (at, term) in terms.iter().enumerate() {
        let (alts, bounds) = match &term.kind {
            TermKind::Group(alts) => (alts.clone(), None),
            TermKind::Repeat { body, min, max } => (body.alts(), Some((*min, *max))),
            _ => continue,
        };
        for (index, alt) in alts.iter().enumerate() {
            for (title, new) in variants(&alt.terms, law) {
                let choice = Term::choice([&alts[..index], &ungrouped(Alt::of(new)), &alts[index + 1..]].concat());
                let new =
                    bounds.map_or_else(|| choice.sequence(), |(min, max)| vec![Term::repeat(choice.clone(), min, max)]);
                found.push((title, replaced(terms, at..at + 1, new)));
            }
        }
    }
    found
}

pub(super) fn replaced(terms: &[Term], range: std::ops::Range<usize>, new: Vec<Term>) -> Vec<Term> {
    [&terms[..range.start], &new, &terms[range.end..]].concat()
}

/// An alternative that has become one new group is that group's alternatives.
fn ungrouped(alt: Alt) -> Vec<Alt> {
    match &alt.terms[..] {
        [only] if only.source.0.is_none() => only.alts(),
        _ => vec![alt],
    }
}
