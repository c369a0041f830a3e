//! ```text
//! S → a B c        S → a B c | a c
//! B → b | ε        B → b
//! ```
//!
//! A start symbol that derives the empty string keeps one empty production, and no rule uses it.

use super::draft::{Alt, NonEmpty, Suffix, Term, TermKind};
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
            .then(|| if needs_twin { draft.add(rule, Suffix::Word("nonempty"), false) } else { rule });
        replacements[rule] = (twin, true);
        draft.set_nullable(rule, false);
    }
    for &rule in &rules {
        let written = draft.alts(rule).to_vec();
        let mut alts = variants(draft, &written, &replacements)?;
        let (twin, was_nullable) = replacements[rule];
        if was_nullable {
            let mut solid = Vec::new();
            for alt in alts {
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
