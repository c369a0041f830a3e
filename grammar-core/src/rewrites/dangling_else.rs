//! ```text
//! S → if c S | if c S else S | x      S           → S_matched | S_unmatched
//!                                     S_matched   → if c S_matched else S_matched | x
//!                                     S_unmatched → if c S | if c S_matched else S_unmatched
//! ```

use super::draft::{Alt, Suffix, Term, TermKind};
use super::offers::Offer;
use super::{Draft, Offers, Rewrite, RuleId, Sequence};
use crate::document::Code;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (here, draft) = (offers.rule()?, offers.draft());
    // The conflict may be reported in `if_statement` or `else_part`, which end with the statement.
    let endings = draft
        .alts(here)
        .iter()
        .take(20)
        .flat_map(|alt| spelled_out(draft, alt, None))
        .filter_map(|alt| alt.terms.last()?.as_rule());
    let rule = [here].into_iter().chain(endings).take(8).find(|&rule| statements(draft, rule).is_some())?;
    let title = format!("Split `{}` into matched and unmatched statements", draft.spell(rule));
    let findings = offers.findings_in(&[Code::Ambiguity, Code::LrConflict], &[here]);
    offers.add(Offer::new("dangling-else", title).fixing(findings, true), |draft| split(draft, rule))
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let rules = |draft: &Draft| draft.ids().into_iter().filter(|&rule| statements(draft, rule).is_some()).collect();
    sequence.each("resolve a dangling else", rules, |draft, &rule| split(draft, rule));
}

/// An alternative with its last term written out, where that is an option or a rule that can end with `statement`.
fn spelled_out(draft: &Draft, alt: &Alt, statement: Option<RuleId>) -> Vec<Alt> {
    let endings = match alt.terms.last().map(|last| &last.kind) {
        Some(TermKind::Repeat { body, min: 0, max: Some(1) }) => [vec![Alt::default()], body.alts()].concat(),
        Some(TermKind::Rule(inner))
            if statement.is_some_and(|statement| statement != *inner) && draft.alts(*inner).len() < 20 =>
        {
            draft.alts(*inner).to_vec()
        }
        _ => Vec::new(),
    };
    let may_end = |ending: &Alt| {
        let mut last = ending
            .terms
            .iter()
            .rev()
            .take(2)
            .flat_map(|term| term.alts())
            .filter_map(|alt| alt.terms.last()?.as_rule());
        statement.is_none()
            || ending.terms.last().is_some_and(|term| !matches!(term.kind, TermKind::Token(_)))
                && last.any(|rule| Some(rule) == statement)
    };
    if !endings.iter().any(may_end) {
        return vec![alt.clone()];
    }
    let joined = |ending: &Alt| Alt {
        pinned: alt.pinned || ending.pinned,
        origin: if ending.pinned { ending.origin } else { alt.origin },
        ..Alt::of([&alt.terms[..alt.terms.len() - 1], &ending.terms].concat())
    };
    endings.iter().map(joined).collect()
}

/// The rule's alternatives, written out far enough to show `α S` beside `α S else S`. Each comes with the length of
/// the `α S` that it goes on from, or its own length if it is such an `α S`.
fn statements(draft: &Draft, rule: RuleId) -> Option<Vec<(Alt, Option<usize>)>> {
    let once = |alts: Vec<Alt>| alts.iter().flat_map(|alt| spelled_out(draft, alt, Some(rule))).collect::<Vec<_>>();
    let alts = once(once(Some(draft.alts(rule)).filter(|alts| alts.len() < 200)?.to_vec()));
    let is_open = |alt: &Alt| {
        alt.terms.len() > 1 && alt.leader() != Some(rule) && alt.terms.last().and_then(Term::as_rule) == Some(rule)
    };
    let goes_on = |short: &Alt, long: &Alt| {
        is_open(short)
            && is_open(long)
            && long.terms.len() > short.terms.len() + 1
            && long.terms.starts_with(&short.terms)
    };
    let prefix = |alt: &Alt| {
        alts.iter().find_map(|other| {
            if goes_on(alt, other) { Some(alt.terms.len()) } else { goes_on(other, alt).then_some(other.terms.len()) }
        })
    };
    let marked: Vec<_> = alts.iter().map(|alt| (alt.clone(), prefix(alt))).collect();
    marked.iter().any(|(_, prefix)| prefix.is_some()).then_some(marked)
}

fn split(draft: &mut Draft, rule: RuleId) -> Rewrite<()> {
    let (document, nullable) = (draft.document, draft.is_nullable(&Term::rule(rule)));
    let statements = statements(draft, rule).unwrap_or_default();
    let [matched, unmatched] = [("matched", nullable), ("unmatched", false)]
        .map(|(word, nullable)| draft.add(rule, Suffix::Word(word), nullable));
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for (alt, prefix) in statements {
        alt.require_unpinned(document)?;
        let ending_in = |last: RuleId| {
            let mut terms = alt.terms.clone();
            prefix.into_iter().for_each(|length| terms[length - 1] = Term::rule(matched));
            terms.pop();
            alt.derive(document, terms.into_iter().chain([Term::rule(last)]))
        };
        if prefix == Some(alt.terms.len()) {
            open.push(alt);
        } else if alt.terms.last().and_then(Term::as_rule) == Some(rule) {
            closed.push(ending_in(matched)?);
            open.push(ending_in(unmatched)?);
        } else {
            closed.push(alt);
        }
    }
    draft.set(matched, closed)?;
    draft.set(unmatched, open)?;
    draft.set(rule, vec![Alt::of([Term::rule(matched)]), Alt::of([Term::rule(unmatched)])])?;
    draft.remove_leftovers();
    Ok(())
}
