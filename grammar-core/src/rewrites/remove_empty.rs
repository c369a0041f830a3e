//! ```text
//! S → a B c        S → a B c | a c
//! B → b | ε        B → b
//! ```
//!
//! A start symbol that derives the empty string keeps one empty production, and no rule uses it.

use std::collections::BTreeSet;

use super::draft::{Alt, NonEmpty, Suffix, Term, TermKind, WRAPPINGS};
use super::inline_rule::multiply;
use super::offers::Offer;
use super::{Declined, Draft, Offers, Rewrite, RuleId, Sequence};

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let rule = offers.rule()?;
    let is_here =
        |alt: &Alt| alt.terms.is_empty() && alt.origin.0.is_some_and(|span| span.touches(offers.selection.start()));
    offers
        .draft()
        .alts(rule)
        .iter()
        .any(is_here)
        .then(|| offers.add(Offer::new("empty", "Remove all empty productions").may_harm(), remove))?
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    sequence.each("remove empty productions", |_| vec![()], |draft, ()| remove(draft));
}

fn remove(draft: &mut Draft) -> Rewrite<()> {
    let (document, rules) = (draft.document, draft.ids());
    let grammar = &document.grammar;
    draft.require_plain_choice()?;
    let nullable: Vec<RuleId> = rules.iter().copied().filter(|&rule| draft.is_nullable(&Term::rule(rule))).collect();
    if let Some(&named) = nullable.iter().find(|rule| grammar.mentioned.contains(rule)) {
        return Err(Declined(format!(
            "`{}` is named in a predicate, an attribute or a broken rule",
            draft.spell(named)
        )));
    }
    let mut used = vec![false; rules.len()];
    rules.iter().flat_map(|&rule| draft.alts(rule)).for_each(|alt| alt.visit_rules(&mut |rule| used[rule] = true));
    let is_start = |rule: RuleId| grammar.start.symbols.iter().any(|&start| grammar.names.index_for(start) == rule);
    // For each rule, the one that derives its non-empty sentences from now on, and whether it was nullable.
    let mut replacements: Vec<(Option<RuleId>, bool)> = rules.iter().map(|&rule| (Some(rule), false)).collect();
    for &rule in &nullable {
        let needs_twin = is_start(rule) && used[rule];
        let twin = (!draft.derives_only_empty(rule))
            .then(|| if needs_twin { draft.add_like(rule, Suffix::Word("nonempty")) } else { rule });
        twin.into_iter().for_each(|twin| draft.set_nullable(twin, false));
        replacements[rule] = (twin, true);
        draft.set_nullable(rule, false);
    }
    let has_actions = rules.iter().flat_map(|&rule| draft.alts(rule)).any(|alt| alt.pinned);
    let before = draft.clone();
    for &rule in &rules {
        let written = draft.alts(rule).to_vec();
        let mut alts = match has_actions && draft.style.operators.is_none() {
            true => variants_with_actions(draft, &before, rule, &replacements)?,
            false => variants(draft, &written, &replacements)?,
        };
        let (twin, was_nullable) = replacements[rule];
        if was_nullable {
            let mut solid = Vec::new();
            // The action of an empty alternative has gone to the users of its rule.
            for alt in alts
                .into_iter()
                .filter(|alt| {
                    !alt.terms.is_empty() || !has_actions || is_start(rule) || draft.style.operators.is_some()
                })
                .collect::<Vec<_>>()
            {
                solid.extend(if draft.all_nullable(&alt.terms) {
                    NonEmpty::new(&[]).alts(draft, &[alt])?
                } else {
                    vec![alt]
                });
            }
            alts = solid;
        }
        // `A → A` says nothing, and only arises where its neighbours were dropped.
        alts.retain(|alt| alt.source.0.is_some() || alt.terms != [Term::rule(twin.unwrap_or(rule))]);
        match twin {
            Some(twin) if twin != rule => {
                draft.set(twin, alts)?;
                draft.set(rule, vec![Alt::of([Term::rule(twin)]), Alt::default()])?;
            }
            _ if was_nullable && is_start(rule) => {
                draft.set(rule, alts.into_iter().filter(|_| twin.is_some()).chain([Alt::default()]).collect())?
            }
            Some(_) if alts != draft.alts(rule) => draft.set(rule, alts)?,
            Some(_) => {}
            None => draft.remove(rule),
        }
    }
    Ok(())
}

/// Like [`variants`] for a yacc file, where leaving a rule out has to run the actions of its empty derivation.
fn variants_with_actions(
    draft: &mut Draft,
    before: &Draft,
    rule: RuleId,
    replacements: &[(Option<RuleId>, bool)],
) -> Rewrite<Vec<Alt>> {
    let mut alts = before.alts(rule).to_vec();
    let used = BTreeSet::from_iter(alts.iter().flat_map(|alt| &alt.terms).filter_map(Term::as_rule));
    for inner in used.into_iter().filter(|&inner| replacements[inner].1) {
        let solid = replacements[inner].0.map(|twin| Alt::of([Term::rule(twin)]));
        let ways = Vec::from_iter(solid.into_iter().chain([empty_way(before, replacements, inner, WRAPPINGS)?]));
        alts = multiply(draft, rule, &alts, &ways, &|term| term.as_rule() == Some(inner))?;
    }
    Ok(alts)
}

/// An empty alternative with the actions that `rule` runs when it is empty.
fn empty_way(draft: &Draft, replacements: &[(Option<RuleId>, bool)], rule: RuleId, depth: usize) -> Rewrite<Alt> {
    let can_be_empty = |term: &Term| term.as_rule().is_some_and(|inner| replacements[inner].1);
    let shortest =
        draft.alts(rule).iter().filter(|alt| alt.terms.iter().all(can_be_empty)).min_by_key(|alt| alt.terms.len());
    let unknown =
        || Declined(format!("the actions of an empty `{}` cannot be written in one place", draft.spell(rule)));
    let mut way = shortest.filter(|alt| alt.terms.is_empty() || depth > 0).ok_or_else(unknown)?.clone();
    while let Some(inner) = way.terms.last().and_then(Term::as_rule) {
        way = draft.substituted(rule, &way, way.terms.len() - 1, &empty_way(draft, replacements, inner, depth - 1)?)?;
    }
    Ok(way)
}

/// Each alternative with and without each of its nullable rules.
fn variants(draft: &mut Draft, alts: &[Alt], replacements: &[(Option<RuleId>, bool)]) -> Rewrite<Vec<Alt>> {
    let mut result = Vec::new();
    for alt in alts {
        let choices = alt
            .terms
            .iter()
            .map(|term| Ok(choices(draft, term, replacements)?.into_iter().map(Vec::from_iter).collect()));
        let choices = choices.collect::<Rewrite<Vec<_>>>()?;
        result.extend(draft.product(alt, &choices)?);
    }
    Ok(result)
}

/// What may stand for a term; `None` is for leaving it out.
fn choices(draft: &mut Draft, term: &Term, replacements: &[(Option<RuleId>, bool)]) -> Rewrite<Vec<Option<Term>>> {
    let keep = |new: Term| Some(if new == *term { term.clone() } else { new });
    Ok(match &term.kind {
        TermKind::Rule(rule) => {
            let (twin, was_nullable) = replacements[*rule];
            twin.map(|twin| keep(Term::rule(twin))).into_iter().chain(was_nullable.then_some(None)).collect()
        }
        TermKind::Group(alts) => match variants(draft, alts, replacements)? {
            same if same == *alts => vec![Some(term.clone())],
            new => {
                let (empty, solid): (Vec<Alt>, Vec<Alt>) = new.into_iter().partition(|alt| alt.terms.is_empty());
                (!solid.is_empty())
                    .then(|| Some(Term::choice(solid)))
                    .into_iter()
                    .chain((!empty.is_empty()).then_some(None))
                    .collect()
            }
        },
        TermKind::Repeat { body, min, max } => {
            let inner = choices(draft, body, replacements)?;
            let min = if inner.contains(&None) { 0 } else { *min };
            vec![inner.into_iter().flatten().next().and_then(|body| keep(Term::repeat(body, min, *max)))]
        }
        _ => vec![Some(term.clone())],
    })
}
