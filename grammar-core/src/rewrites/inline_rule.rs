//! ```text
//! S    → Sign n      S → + n | - n
//! Sign → + | -
//! ```

use super::draft::{Alt, Term};
use super::offers::Offer;
use super::{ActionKind, Draft, Offers, Rewrite, RuleId};
use crate::syntax::Span;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let grammar = &offers.document.grammar;
    let &(item, is_head) = offers.items().last()?;
    let rule = grammar.names.rule_at(item).filter(|&rule| grammar.names.rules[rule].symbol.terminal().is_none())?;
    let is_used = (0..grammar.wants.len()).any(|user| grammar.wants.successors(user).any(|used| used == rule));
    if !is_used || grammar.wants.successors(rule).any(|used| used == rule) {
        return None;
    }
    let title = format!("Inline `{}` {}", offers.draft().spell(rule), if is_head { "everywhere" } else { "here" });
    let places = [item.span];
    offers.add(Offer::new("inline", title).kind(ActionKind::Inline), |draft| {
        inline(draft, rule, Some(&places[..]).filter(|_| !is_head))
    })
}

/// Writes a rule out at some of its uses, or with `None` at all of them.
pub(super) fn inline(draft: &mut Draft, rule: RuleId, places: Option<&[Span]>) -> Rewrite<()> {
    let is_chosen = |term: &Term| {
        term.as_rule() == Some(rule) && places.is_none_or(|places| term.source.0.is_some_and(|it| places.contains(&it)))
    };
    let body = draft.alts(rule).to_vec();
    draft.require_readable(rule)?;
    let in_place = match &body[..] {
        _ if body.iter().any(|alt| alt.pinned) => None,
        [only] if !only.terms.is_empty() => Some(only.terms.clone()),
        [only, Alt { terms, .. }] if terms.is_empty() && !only.terms.is_empty() => {
            draft.style.operators.map(|_| vec![Term::repeat(Term::choice(vec![only.clone()]), 0, Some(1))])
        }
        _ => draft.style.operators.map(|_| vec![Term::choice(body.clone())]),
    };
    for user in draft.users(rule) {
        let alts = draft.alts(user).to_vec();
        let (mut places, mut has_annotations) = (Vec::new(), false);
        for alt in &alts {
            let before = places.len();
            for term in &alt.terms {
                term.visit(&mut |inner| places.extend(inner.source.0.filter(|_| is_chosen(inner))));
            }
            has_annotations |= alt.pinned && places.len() > before;
        }
        let is_whole = |alt: &&Alt| matches!(&alt.terms[..], [only] if is_chosen(only));
        let is_inside = alts.iter().filter(is_whole).count() < places.len();
        match &in_place {
            _ if places.is_empty() => {}
            Some(terms) if !has_annotations && (body.len() == 1 || is_inside) => {
                places.dedup();
                places.into_iter().try_for_each(|span| draft.splice(user, span, terms.clone()))?;
            }
            _ => {
                // Under ordered choice, `(a / b) c` does not try `b` once `a` has matched.
                if is_inside && body.len() > 1 {
                    draft.require_plain_choice()?;
                }
                let multiplied = multiply(draft, user, &alts, &body, &is_chosen)?;
                draft.set(user, multiplied)?;
            }
        }
    }
    draft.remove_leftovers();
    Ok(())
}

/// One alternative for each way to write out the chosen terms as one of `body`.
pub(super) fn multiply(
    draft: &mut Draft,
    user: RuleId,
    alts: &[Alt],
    body: &[Alt],
    is_chosen: &dyn Fn(&Term) -> bool,
) -> Rewrite<Vec<Alt>> {
    let mut result = Vec::new();
    for alt in alts {
        let mut ways = vec![alt.clone()];
        // From the right, so that the places that are still to come stay where they are.
        for at in (0..alt.terms.len()).rev().filter(|&at| is_chosen(&alt.terms[at])) {
            draft.spend(body.len() * ways.iter().map(Alt::size).sum::<usize>())?;
            let pairs = body.iter().flat_map(|inner| ways.iter().map(move |way| (inner, way)));
            ways = pairs.map(|(inner, way)| draft.substituted(user, way, at, inner)).collect::<Rewrite<_>>()?;
        }
        result.extend(ways);
    }
    Ok(result)
}
