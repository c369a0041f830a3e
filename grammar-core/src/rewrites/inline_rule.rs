//! ```text
//! S    → Sign n      S → + n | - n
//! Sign → + | -
//! ```

use super::draft::{Alt, Term};
use super::offers::Offer;
use super::{ActionKind, Draft, Offers, Rewrite, RuleId};

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let grammar = &offers.document.grammar;
    let &(item, is_head) = offers.items().last()?;
    let rule = grammar.names.rule_at(item).filter(|&rule| grammar.names.rules[rule].symbol.terminal().is_none())?;
    let is_used = (0..grammar.wants.len()).any(|user| grammar.wants.successors(user).any(|used| used == rule));
    if !is_used || grammar.wants.successors(rule).any(|used| used == rule) {
        return None;
    }
    let only = if is_head { None } else { Some((offers.rule()?, item.span)) };
    let title = format!(
        "Inline `{}`{}",
        grammar.spell(grammar.names.rules[rule].symbol),
        if is_head { " everywhere" } else { " here" }
    );
    offers.add(Offer::new("inline", title).kind(ActionKind::Inline), |draft| {
        let users = only.map_or_else(|| draft.ids(), |(user, _)| vec![user]);
        let is_chosen =
            |term: &Term| term.as_rule() == Some(rule) && only.is_none_or(|(_, span)| term.source.0 == Some(span));
        inline(draft, rule, &users, &is_chosen)
    })
}

fn inline(draft: &mut Draft, rule: RuleId, users: &[RuleId], is_chosen: &dyn Fn(&Term) -> bool) -> Rewrite<()> {
    let (document, body) = (draft.document, draft.alts(rule).to_vec());
    draft.require_readable(rule)?;
    body.iter().try_for_each(|alt| alt.require_unpinned(document))?;
    let in_place = match &body[..] {
        [only] if !only.terms.is_empty() => Some(only.terms.clone()),
        _ => draft.style.operators.map(|_| vec![Term::choice(body.clone())]),
    };
    for &user in users {
        let alts = draft.alts(user).to_vec();
        let mut places = Vec::new();
        alts.iter()
            .flat_map(|alt| &alt.terms)
            .for_each(|term| term.visit(&mut |inner| places.extend(inner.source.0.filter(|_| is_chosen(inner)))));
        let is_whole = |alt: &Alt| matches!(&alt.terms[..], [only] if is_chosen(only));
        match &in_place {
            Some(terms) if body.len() == 1 || alts.iter().filter(|alt| is_whole(alt)).count() < places.len() => {
                places.dedup();
                places.into_iter().try_for_each(|span| draft.splice(user, span, terms.clone()))?;
            }
            _ if places.is_empty() => {}
            _ => {
                let multiplied = multiply(draft, &alts, &body, is_chosen)?;
                draft.set(user, multiplied)?;
            }
        }
    }
    draft.remove_leftovers();
    Ok(())
}

/// One alternative for each way to write out the chosen terms.
fn multiply(draft: &mut Draft, alts: &[Alt], body: &[Alt], is_chosen: &dyn Fn(&Term) -> bool) -> Rewrite<Vec<Alt>> {
    let mut result = Vec::new();
    for alt in alts {
        let choices: Vec<Vec<Vec<Term>>> = Vec::from_iter(alt.terms.iter().map(|term| match is_chosen(term) {
            true => body.iter().map(|alt| alt.terms.clone()).collect(),
            false => vec![vec![term.clone()]],
        }));
        result.extend(draft.product(alt, &choices)?);
    }
    Ok(result)
}
