//! ```text
//! S → if c S | if c S else S      S  → if c S S'
//!                                 S' → else S | ε
//! ```
//!
//! In a file with operators the differing ends become a group: `if c S (else S)?`.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::draft::{Alt, End, Suffix, Term, TermKind};
use super::offers::Offer;
use super::{Declined, Draft, Offers, Rewrite, RuleId, Sequence};
use crate::limits;

/// Groups inside one another that factoring makes, before it goes on in a new rule.
const DEEPEST_GROUP: usize = 3;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let rule = offers.rule().filter(|&rule| shares_a_prefix(offers.draft().alts(rule)))?;
    let title = format!("Left-factor `{}`", offers.draft().spell(rule));
    let has_groups = offers.draft().style.operators.is_some();
    let mut add =
        |id, title: String, groups| offers.add(Offer::new(id, title).may_harm(), |draft| factor(draft, rule, groups));
    if has_groups {
        add("left-factor-group", format!("{title} with a group"), true);
    }
    add("left-factor", title, false)
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let rules = |draft: &Draft| draft.ids().into_iter().filter(|&rule| shares_a_prefix(draft.alts(rule))).collect();
    sequence.each("left-factor", rules, |draft, &rule| factor(draft, rule, draft.style.operators.is_some()));
}

fn by_first_term(alts: &[Alt]) -> IndexMap<Option<&Term>, Vec<usize>, FxBuildHasher> {
    let mut sets: IndexMap<_, Vec<usize>, _> = IndexMap::default();
    alts.iter().enumerate().for_each(|(index, alt)| sets.entry(alt.terms.first()).or_default().push(index));
    sets
}

fn shares_a_prefix(alts: &[Alt]) -> bool {
    let mut shares = by_first_term(alts).len() < alts.len();
    for term in alts.iter().flat_map(|alt| &alt.terms) {
        term.visit(&mut |inner| {
            shares |= matches!(&inner.kind, TermKind::Group(alts) if by_first_term(alts).len() < alts.len())
        });
    }
    shares
}

pub(super) fn factor(draft: &mut Draft, rule: RuleId, groups: bool) -> Rewrite<()> {
    let alts = draft.alts(rule).to_vec();
    let alts = Factoring { has_value: draft.has_value(rule), draft, rule, groups, todo: Vec::new(), openings: None }
        .run(&alts)?;
    draft.set(rule, alts)
}

/// Factors the `chosen` among some alternatives of `rule`, writing out whatever hides a common prefix.
pub(super) fn through_rules(draft: &mut Draft, rule: RuleId, alts: &[Alt], chosen: &[bool]) -> Rewrite<Vec<Alt>> {
    let groups = draft.style.operators.is_some();
    let own = Vec::from_iter(alts.iter().zip(chosen).filter(|&(_, &chosen)| chosen).map(|(alt, _)| alt.clone()));
    let mut new = Some(
        Factoring {
            has_value: draft.has_value(rule),
            draft,
            rule,
            groups,
            todo: Vec::new(),
            openings: Some(limits::FACTOR_OPENINGS),
        }
        .run(&own)?,
    );
    let kept_or_new =
        |(alt, &chosen): (&Alt, &bool)| if chosen { new.take().unwrap_or_default() } else { vec![alt.clone()] };
    Ok(alts.iter().zip(chosen).flat_map(kept_or_new).collect())
}

/// Whether two of the `chosen` alternatives can start with the same term.
pub(super) fn share_a_start(draft: &Draft, alts: &[Alt], chosen: &[bool]) -> bool {
    let own = alts.iter().zip(chosen).filter(|&(_, &chosen)| chosen).take(limits::FACTOR_ALTERNATIVES);
    let mut seen = FxHashSet::default();
    own.flat_map(|(alt, _)| draft.at_end(&alt.terms, End::Front)).any(|term| !seen.insert(term))
}

/// The index of an alternative whose first term hides what another, which starts differently, starts with.
fn hiding(draft: &Draft, alts: &[Alt]) -> Option<usize> {
    let starts =
        Vec::from_iter(alts.iter().take(limits::FACTOR_ALTERNATIVES).map(|alt| draft.at_end(&alt.terms, End::Front)));
    let mut pairs = (0..starts.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
    let mut pair = pairs.find(|&[one, other]| {
        alts[one].terms.first() != alts[other].terms.first() && !starts[one].is_disjoint(&starts[other])
    })?;
    // The one that leads to the other's first term has more to start with, and is opened first.
    pair.sort_by_key(|&at| std::cmp::Reverse(starts[at].len()));
    pair.into_iter().find(|&at| draft.opened(&alts[at].terms[0], End::Front).is_some())
}

struct Factoring<'a, 'd> {
    draft: &'a mut Draft<'d>,
    rule: RuleId,
    groups: bool,
    /// Actions give the rule a value, which the new rules have to hand up.
    has_value: bool,
    /// New rules that are yet to be factored.
    todo: Vec<(RuleId, Vec<Alt>)>,
    /// How many more terms may be written out; `None` where only what is written alike is factored.
    openings: Option<usize>,
}

impl Factoring<'_, '_> {
    fn run(mut self, alts: &[Alt]) -> Rewrite<Vec<Alt>> {
        let factored = self.alts(alts, 0)?;
        while let Some((rule, alts)) = self.todo.pop() {
            let alts = self.alts(&alts, 0)?;
            self.draft.set(rule, alts)?;
        }
        Ok(factored)
    }

    fn opened(&mut self, mut alts: Vec<Alt>) -> Rewrite<Vec<Alt>> {
        while let Some((left, at)) = self.openings.and_then(|left| Some((left, hiding(self.draft, &alts)?))) {
            self.draft.require_plain_choice()?;
            let too_deep = || Declined(format!("no common prefix shows within {} rules", limits::FACTOR_OPENINGS));
            self.openings = Some(left.checked_sub(1).ok_or_else(too_deep)?);
            let ways = self.draft.opened(&alts[at].terms[0], End::Front).unwrap_or_default();
            let new = ways
                .iter()
                .map(|way| self.draft.substituted(self.rule, &alts[at], 0, way))
                .collect::<Rewrite<Vec<_>>>()?;
            self.draft.spend(new.iter().map(Alt::size).sum())?;
            alts.splice(at..=at, new);
        }
        Ok(alts)
    }

    fn alts(&mut self, alts: &[Alt], depth: usize) -> Rewrite<Vec<Alt>> {
        let alts = &self.opened(alts.to_vec())?[..];
        let (document, is_ordered) = (self.draft.document, self.draft.is_ordered());
        let mut result = Vec::new();
        for set in by_first_term(alts).into_values() {
            let first = &alts[set[0]];
            let common = |other: &Alt| first.terms.iter().zip(&other.terms).take_while(|(a, b)| a == b).count();
            let length = set.iter().map(|&index| common(&alts[index])).min().unwrap_or_default();
            let mut terms = first.terms[..length].iter().map(|term| self.term(term)).collect::<Rewrite<Vec<Term>>>()?;
            if set.len() > 1 {
                // Labels are declined further on. An action cannot stand in a group, nor choose between equals.
                let is_whole = |index: &&usize| alts[**index].terms.len() == length;
                if self.groups || length == 0 || set.iter().filter(is_whole).count() > 1 {
                    set.iter().try_for_each(|&index| alts[index].require_unpinned(document))?;
                }
                let shadows = set[..set.len() - 1].iter().any(|&index| alts[index].terms.len() == length);
                if is_ordered && (shadows || set[set.len() - 1] - set[0] >= set.len()) {
                    return Err(Declined(format!(
                        "the order of the alternatives of `{}` matters in this notation",
                        self.draft.spell(self.rule)
                    )));
                }
                let mut rests =
                    set.iter().map(|&index| self.rest(&alts[index], length)).collect::<Rewrite<Vec<Alt>>>()?;
                self.draft.spend(rests.len())?;
                rests.sort_by_key(|rest| rest.terms.is_empty());
                if !rests[0].terms.is_empty() {
                    let ending = self.ending(rests, depth)?;
                    terms.extend(if ending.source.0.is_some() { vec![ending] } else { ending.sequence() });
                }
            }
            let has_value = self.has_value && terms.len() > length;
            result.push(if set.len() > 1 {
                self.draft.handing_up(terms, has_value)
            } else {
                first.derive(document, terms)?
            });
        }
        Ok(result)
    }

    fn rest(&self, alt: &Alt, taken: usize) -> Rewrite<Alt> {
        match taken {
            0 => Ok(alt.clone()),
            _ => self.draft.rest_of(self.rule, alt, taken, self.has_value),
        }
    }

    /// One term for what follows a common prefix. An empty alternative comes last.
    fn ending(&mut self, mut rests: Vec<Alt>, depth: usize) -> Rewrite<Term> {
        if !self.groups || depth >= DEEPEST_GROUP {
            let nullable = rests.iter().any(|rest| self.draft.all_nullable(&rest.terms));
            let suffix = Suffix::Prime("rest");
            let rule = if self.has_value {
                self.draft.add_like(self.rule, suffix)
            } else {
                self.draft.add(self.rule, suffix, false)
            };
            self.draft.set_nullable(rule, nullable);
            self.todo.push((rule, rests));
            return Ok(Term::rule(rule));
        }
        let is_optional = rests.iter().any(|rest| rest.terms.is_empty());
        rests.retain(|rest| !rest.terms.is_empty());
        let choice = Term::choice(self.alts(&rests, depth + 1)?);
        Ok(if is_optional { Term::repeat(choice, 0, Some(1)) } else { choice })
    }

    /// Factors the groups inside a term.
    fn term(&mut self, term: &Term) -> Rewrite<Term> {
        let factored = match &term.kind {
            TermKind::Group(alts) if shares_a_prefix(alts) => Term::choice(self.alts(alts, 1)?),
            TermKind::Repeat { body, min, max } => Term::repeat(self.term(body)?, *min, *max),
            _ => term.clone(),
        };
        Ok(if factored == *term { term.clone() } else { factored })
    }
}
