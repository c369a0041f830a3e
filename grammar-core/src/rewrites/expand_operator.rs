//! ```text
//! list ::= item ("," item)*      list      ::= item list_list
//!                                list_list ::= "," item list_list | ""
//! ```

use super::draft::{Alt, Suffix, Term, TermKind};
use super::offers::Offer;
use super::{Draft, Offers, Rewrite, RuleId, Sequence};
use crate::limits;
use crate::wording::shortened;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (rule, selection) = (offers.rule()?, offers.selection);
    let mut holding = Vec::new();
    for term in offers.draft().alts(rule).iter().flat_map(|alt| &alt.terms) {
        term.visit(&mut |inner| {
            holding.extend(
                (is_operator(inner) && inner.source.0.is_some_and(|span| span.covers(selection))).then_some(inner),
            )
        });
    }
    let innermost = holding.pop()?;
    // The group of `( a b )*` goes with its star.
    let is_body =
        |outer: &&Term| matches!(&outer.kind, TermKind::Repeat { body, .. } if std::ptr::eq(&**body, innermost));
    let term = holding.pop().filter(is_body).unwrap_or(innermost).clone();
    let span = term.source.0?;
    let title = format!("Expand `{}` into plain rules", shortened(offers.document.grammar.quote(span), 40));
    offers.add(Offer::new("expand", title).may_harm(), |draft| {
        let new = expand(draft, rule, &term, false)?;
        draft.splice(rule, span, vec![new])
    })
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let rules = |draft: &Draft| {
        draft
            .ids()
            .into_iter()
            .filter(|&rule| draft.alts(rule).iter().flat_map(|alt| &alt.terms).any(is_operator))
            .collect()
    };
    sequence.each("expand operators", rules, |draft, &rule| {
        let alts = expand_within(draft, rule, draft.alts(rule).to_vec())?;
        draft.set_exactly(rule, alts)
    });
}

fn is_operator(term: &Term) -> bool {
    matches!(term.kind, TermKind::Group(_) | TermKind::Repeat { .. })
}

fn expand_within(draft: &mut Draft, parent: RuleId, alts: Vec<Alt>) -> Rewrite<Vec<Alt>> {
    let mut plain = Vec::new();
    for alt in alts {
        let terms = alt
            .terms
            .iter()
            .map(|term| if is_operator(term) { expand(draft, parent, term, true) } else { Ok(term.clone()) });
        let terms = terms.collect::<Rewrite<Vec<Term>>>()?;
        plain.push(alt.derive(draft.document, terms)?);
    }
    Ok(plain)
}

/// The name of a new rule that derives what `term` does. With `deeply`, the operators inside it are expanded too.
fn expand(draft: &mut Draft, parent: RuleId, term: &Term, deeply: bool) -> Rewrite<Term> {
    let (body, min, max) = match &term.kind {
        TermKind::Repeat { body, min, max } => (&**body, *min, *max),
        _ => (term, 1, Some(1)),
    };
    let word = match (min, max) {
        (1, Some(1)) => "group",
        (0, Some(1)) => "opt",
        _ => "list",
    };
    let rule = draft.add(parent, Suffix::Word(word), draft.is_nullable(term));
    let once = if deeply { expand_within(draft, parent, body.alts())? } else { body.alts() };
    let joined = |alt: &Alt, more: RuleId, is_left: bool| {
        let more = [Term::rule(more)];
        Alt::of(if is_left { [&more[..], &alt.terms].concat() } else { [&alt.terms[..], &more].concat() })
    };
    // A bottom-up parser wants its lists left-recursive, and a top-down one cannot have that.
    let is_left = draft.document.target().is_lr() && !draft.is_ordered();
    let again: Vec<Alt> = once.iter().map(|alt| joined(alt, rule, is_left)).collect();
    let alts = match (min, max) {
        (1, Some(1)) => once,
        (0, Some(1)) => [once, vec![Alt::default()]].concat(),
        (0, None) => [again, vec![Alt::default()]].concat(),
        (1, None) if is_left => [once, again].concat(),
        _ => {
            draft.spend(3 * max.unwrap_or(min).min(limits::REWRITE_SYMBOLS as u32) as usize)?;
            let single = match &once[..] {
                [only] => only.terms.clone(),
                _ => vec![expand(draft, parent, &Term::choice(once), false)?],
            };
            let mut rest = None;
            for _ in min..max.unwrap_or(min + 1) {
                let more = draft.add(parent, Suffix::Word("more"), true);
                let tail = if max.is_none() { Some(more) } else { rest };
                draft.set(more, vec![Alt::of(single.iter().cloned().chain(tail.map(Term::rule))), Alt::default()])?;
                rest = Some(more);
            }
            vec![Alt::of(std::iter::repeat_n(&single, min as usize).flatten().cloned().chain(rest.map(Term::rule)))]
        }
    };
    draft.set(rule, alts)?;
    Ok(Term::rule(rule))
}
