//! ```text
//! S → if c S | if c S else S      S  → if c S S'
//!                                 S' → else S | ε
//! ```
//!
//! In a file with operators the differing ends become a group: `if c S (else S)?`.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::draft::{Alt, Suffix, Term, TermKind};
use super::offers::Offer;
use super::{Declined, Draft, Offers, Rewrite, RuleId, Sequence};
use crate::document::Code;
use crate::syntax::Features;

/// Groups inside one another that factoring makes, before it goes on in a new rule.
const DEEPEST_GROUP: usize = 3;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let rule = offers.rule().filter(|&rule| shares_a_prefix(offers.draft().alts(rule)))?;
    let findings = offers.findings_in(&[Code::Ll1Conflict], &[rule]);
    let title = format!("Left-factor `{}`", offers.draft().spell(rule));
    let has_groups = offers.draft().style.operators.is_some();
    let mut add = |id, title: String, groups, preferred| {
        offers.add(Offer::new(id, title).fixing(findings.clone(), preferred).may_harm(), |draft| {
            factor(draft, rule, groups)
        })
    };
    let grouped = has_groups && add("left-factor-group", format!("{title} with a group"), true, true).is_some();
    add("left-factor", title, false, !grouped)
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
    let mut factoring = Factoring { todo: vec![(rule, draft.alts(rule).to_vec())], draft, rule, groups };
    while let Some((rule, alts)) = factoring.todo.pop() {
        let alts = factoring.alts(&alts, 0)?;
        factoring.draft.set(rule, alts)?;
    }
    Ok(())
}

struct Factoring<'a, 'd> {
    draft: &'a mut Draft<'d>,
    rule: RuleId,
    groups: bool,
    todo: Vec<(RuleId, Vec<Alt>)>,
}

impl Factoring<'_, '_> {
    fn alts(&mut self, alts: &[Alt], depth: usize) -> Rewrite<Vec<Alt>> {
        let document = self.draft.document;
        let is_ordered = document.reading.notation.has(Features::ORDERED);
        let mut result = Vec::new();
        for set in by_first_term(alts).into_values() {
            let first = &alts[set[0]];
            let common = |other: &Alt| first.terms.iter().zip(&other.terms).take_while(|(a, b)| a == b).count();
            let length = set.iter().map(|&index| common(&alts[index])).min().unwrap_or_default();
            let mut terms = first.terms[..length].iter().map(|term| self.term(term)).collect::<Rewrite<Vec<Term>>>()?;
            if set.len() > 1 {
                set.iter().try_for_each(|&index| alts[index].require_unpinned(document))?;
                let shadows = set[..set.len() - 1].iter().any(|&index| alts[index].terms.len() == length);
                if is_ordered && (shadows || set[set.len() - 1] - set[0] >= set.len()) {
                    return Err(Declined(format!(
                        "the order of the alternatives of `{}` matters in this notation",
                        self.draft.spell(self.rule)
                    )));
                }
                let mut rests = set
                    .iter()
                    .map(|&index| alts[index].derive(document, alts[index].terms[length..].to_vec()))
                    .collect::<Rewrite<Vec<Alt>>>()?;
                self.draft.spend(rests.len())?;
                rests.sort_by_key(|rest| rest.terms.is_empty());
                if !rests[0].terms.is_empty() {
                    terms.push(self.ending(rests, depth)?);
                }
            }
            result.push(if set.len() > 1 { Alt::of(terms) } else { first.derive(document, terms)? });
        }
        Ok(result)
    }

    /// One term for what follows a common prefix. An empty alternative comes last.
    fn ending(&mut self, mut rests: Vec<Alt>, depth: usize) -> Rewrite<Term> {
        if !self.groups || depth >= DEEPEST_GROUP {
            let nullable = rests.iter().any(|rest| self.draft.all_nullable(&rest.terms));
            let rule = self.draft.add(self.rule, Suffix::Prime("rest"), nullable);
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
