//! ```text
//! "[" ws items? ws "]"      "[" ws (items ws)? "]"
//! ```
//!
//! Optional white space twice is the same as once, so it is enough on one side of each gap. That holds for any loop
//! that can be empty.

use super::proposals::{Proposals, Variant, replaced};
use crate::rewrites::draft::{Alt, Draft, End, Term, TermKind, WRAPPINGS};

pub(super) fn propose(all: &mut Proposals) {
    all.by_law(&beside_its_like);
    all.by_law(&around_an_option);
}

fn is_gap(draft: &Draft, term: &Term) -> bool {
    draft.is_nullable(term) && draft.repeated(term).is_some()
}

/// Drops a gap where its neighbour always has one on that side.
fn beside_its_like(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let is_needless = |&at: &usize| {
        is_gap(draft, &terms[at])
            && (always_has(draft, &terms[..at], End::Back, &terms[at], WRAPPINGS)
                || always_has(draft, &terms[at + 1..], End::Front, &terms[at], WRAPPINGS))
    };
    let variant = |at: usize| {
        let title = format!("Drop a `{}` that its neighbour has already", draft.quote(&terms[at..=at]));
        (title, replaced(terms, at..at + 1, Vec::new()))
    };
    (0..terms.len()).filter(is_needless).map(variant).collect()
}

/// Whether every way to write `terms` out has `gap` at one end.
fn always_has(draft: &Draft, terms: &[Term], end: End, gap: &Term, depth: usize) -> bool {
    let Some(term) = end.of(terms) else { return false };
    let all = |alts: &[Alt], depth| alts.iter().all(|alt| always_has(draft, &alt.terms, end, gap, depth));
    match &term.kind {
        _ if term == gap => true,
        TermKind::Group(alts) => all(alts, depth),
        TermKind::Repeat { body, min, .. } => {
            all(&body.alts(), depth) && (*min > 0 || always_has(draft, end.without(terms), end, gap, depth))
        }
        _ => depth > 0 && draft.phrase(term).is_some_and(|rule| all(draft.alts(rule), depth - 1)),
    }
}

/// Where an optional part has a gap on both sides, one of them moves into it.
fn around_an_option(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let mut found = Vec::new();
    for (at, term) in terms.iter().enumerate().filter(|(_, term)| draft.is_nullable(term)) {
        let inner = match &term.kind {
            TermKind::Repeat { body, min: 0, max: Some(1) } => body.sequence(),
            TermKind::Repeat { body, min: 0, max: None } => draft.looped(body.alts(), false),
            _ => continue,
        };
        for (end, other_side, gap_at) in
            [(End::Back, &terms[..at], at + 1), (End::Front, &terms[at + 1..], at.wrapping_sub(1))]
        {
            let Some(gap) = terms.get(gap_at).filter(|gap| is_gap(draft, gap)) else { continue };
            if always_has(draft, other_side, end, gap, WRAPPINGS) {
                let option =
                    Term::repeat(Term::choice(vec![Alt::of(end.with(&inner, &terms[gap_at..=gap_at]))]), 0, Some(1));
                let title = format!(
                    "Move one `{}` into `{}`",
                    draft.quote(&terms[gap_at..=gap_at]),
                    draft.quote(&terms[at..=at])
                );
                found.push((title, replaced(terms, at.min(gap_at)..at.max(gap_at) + 1, vec![option])));
            }
        }
    }
    found
}
