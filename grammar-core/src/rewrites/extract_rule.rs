//! ```text
//! call ::= name "(" args ")"      call      ::= name call_part
//!               ^^^^^^^^^^^^      call_part ::= "(" args ")"
//! ```

use super::draft::{Alt, Suffix, Term, TermKind};
use super::offers::Offer;
use super::{ActionKind, Offers};
use crate::syntax::{Span, is_space};

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (rule, document) = (offers.rule()?, offers.document);
    let selected = document.text().get(offers.selection.range())?;
    let start = offers.selection.end() - selected.trim_start_matches(is_space).len();
    let span = Span::new(start, start + selected.trim_matches(is_space).len());
    let alts = offers.draft().alts(rule);
    let offer = Offer::new("extract", "Extract into a new rule").kind(ActionKind::Extract).may_harm();
    if let Some(chosen) = run(alts, span, |alt| alt.source.0).filter(|run| run.len() > 1 && run.len() < alts.len()) {
        return offers.add(offer, |draft| {
            let mut alts = draft.alts(rule).to_vec();
            let new = draft.add(
                rule,
                Suffix::Word("part"),
                alts[chosen.clone()].iter().any(|alt| draft.all_nullable(&alt.terms)),
            );
            let moved: Vec<Alt> = alts.splice(chosen, [Alt::of([Term::rule(new)])]).collect();
            moved.iter().try_for_each(|alt| alt.require_unpinned(document))?;
            draft.set_exactly(new, moved)?;
            draft.set_exactly(rule, alts)
        });
    }
    let terms = alts
        .iter()
        .find_map(|alt| selected_terms(&alt.terms, span))
        .filter(|terms| !matches!(terms[..], [Term { kind: TermKind::Rule(_), .. }]))?;
    offers.add(offer, |draft| {
        let new = draft.add(rule, Suffix::Word("part"), draft.all_nullable(&terms));
        draft.set_exactly(new, Term::choice(vec![Alt::of(terms)]).alts())?;
        draft.splice(rule, span, vec![Term::rule(new)])
    })
}

/// The parts that `span` covers exactly.
fn run<T>(parts: &[T], span: Span, source: impl Fn(&T) -> Option<Span>) -> Option<std::ops::Range<usize>> {
    let first = parts.iter().position(|part| source(part).is_some_and(|own| own.start() == span.start()))?;
    let last = parts.iter().position(|part| source(part).is_some_and(|own| own.end() == span.end()))?;
    (first <= last).then_some(first..last + 1)
}

fn selected_terms(terms: &[Term], span: Span) -> Option<Vec<Term>> {
    run(terms, span, |term| term.source.0).map(|range| terms[range].to_vec()).or_else(|| {
        terms.iter().find_map(|term| match &term.kind {
            TermKind::Group(alts) => alts.iter().find_map(|alt| selected_terms(&alt.terms, span)),
            TermKind::Repeat { body, .. } => selected_terms(std::slice::from_ref(body), span),
            _ => None,
        })
    })
}
