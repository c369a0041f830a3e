//! Takes the empty string out of sequences and rules, so that what comes first is plain to see.

use rustc_hash::FxHashMap;

use super::{Alt, Draft, RuleId, Suffix, Term, TermKind};
use crate::rewrites::Rewrite;

pub(crate) struct NonEmpty<'a> {
    /// Sorted. An operator that can start with one of these rules is taken apart.
    exposed: &'a [RuleId],
    /// The rule for the non-empty sentences of a nullable one; `None` if it has none.
    twins: FxHashMap<RuleId, Option<RuleId>>,
    unfilled: Vec<(RuleId, RuleId)>,
}

impl<'a> NonEmpty<'a> {
    pub fn new(exposed: &'a [RuleId]) -> Self {
        NonEmpty { exposed, twins: FxHashMap::default(), unfilled: Vec::new() }
    }

    /// Its alternatives are written by [`NonEmpty::fill`].
    pub fn twin(&mut self, draft: &mut Draft, rule: RuleId) -> Option<RuleId> {
        *self.twins.entry(rule).or_insert_with(|| {
            let twin = (!draft.derives_only_empty(rule)).then(|| draft.add(rule, Suffix::Word("nonempty"), false));
            self.unfilled.extend(twin.map(|twin| (rule, twin)));
            twin
        })
    }

    pub fn fill(&mut self, draft: &mut Draft) -> Rewrite<()> {
        while let Some((rule, twin)) = self.unfilled.pop() {
            draft.require_readable(rule)?;
            let written = draft.alts(rule).to_vec();
            let alts = self.alts(draft, &written)?;
            alts.iter().try_for_each(|alt| alt.require_unpinned(draft.document))?;
            draft.set(twin, alts)?;
        }
        Ok(())
    }

    /// Alternatives for the non-empty sentences of `alts`. Each starts with a term that cannot be empty.
    pub fn alts(&mut self, draft: &mut Draft, alts: &[Alt]) -> Rewrite<Vec<Alt>> {
        let mut result = Vec::new();
        for alt in alts {
            let openings = self.sequences(draft, &alt.terms)?;
            if openings.is_empty() {
                alt.require_unpinned(draft.document)?;
            }
            for terms in openings {
                result.push(alt.derive(draft.document, terms)?);
            }
        }
        Ok(result)
    }

    pub fn sequences(&mut self, draft: &mut Draft, terms: &[Term]) -> Rewrite<Vec<Vec<Term>>> {
        let mut result = Vec::new();
        for (at, term) in terms.iter().enumerate() {
            for front in self.fronts(draft, term)? {
                draft.spend(front.len() + terms.len() - at)?;
                result.push([&front[..], &terms[at + 1..]].concat());
            }
            if !draft.is_nullable(term) {
                break;
            }
        }
        Ok(result)
    }

    fn fronts(&mut self, draft: &mut Draft, term: &Term) -> Rewrite<Vec<Vec<Term>>> {
        let hides =
            draft.corners(std::slice::from_ref(term)).iter().any(|rule| self.exposed.binary_search(rule).is_ok());
        Ok(match &term.kind {
            _ if !draft.is_nullable(term) && (term.as_rule().is_some() || !hides) => vec![vec![term.clone()]],
            TermKind::Rule(rule) => self.twin(draft, *rule).map(|twin| vec![Term::rule(twin)]).into_iter().collect(),
            TermKind::Group(alts) => self.alts(draft, alts)?.into_iter().map(|alt| alt.terms).collect(),
            TermKind::Repeat { body, min, max } if *max != Some(0) => {
                let min = if draft.is_nullable(body) { 0 } else { min.saturating_sub(1) };
                let rest = match max {
                    Some(1) => None,
                    None if min == 0 && draft.is_nullable(term) => Some(term.clone()),
                    _ => Some(Term::repeat((**body).clone(), min, max.map(|max| max - 1))),
                };
                self.fronts(draft, body)?
                    .into_iter()
                    .map(|front| front.into_iter().chain(rest.clone()).collect())
                    .collect()
            }
            _ => Vec::new(),
        })
    }
}

impl Draft<'_> {
    /// New rules are taken to derive something more.
    pub fn derives_only_empty(&self, rule: RuleId) -> bool {
        let grammar = &self.document.grammar;
        let sets = self.document.analysis.sets();
        sets.exact && grammar.names.rules.get(rule).is_some_and(|rule| sets.first(&grammar.cfg, rule.symbol).is_empty())
    }
}
