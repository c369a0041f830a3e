//! Puts off a choice until the input shows which way to go.
//!
//! ```text
//! S    → Call | id = E       S → id S'              what two alternatives start with is taken out of both,
//! Call → id ( )              S' → ( ) | = E         also where it lies inside other rules
//!
//! (a b)? a c                 a (b a c | c)          an option is a choice between itself and what follows it
//! ```

use super::proposals::{Proposals, replaced, variants};
use crate::rewrites::draft::{Alt, Draft, End, RuleId, Suffix, Term, TermKind};
use crate::rewrites::{Rewrite, left_factor};
use crate::syntax::Span;

pub(super) fn propose(all: &mut Proposals) {
    for rule in all.rules() {
        let name = all.blank.spell(rule);
        let is_clashing = |alt: &Alt| match all.site.clashes.is_empty() {
            true => all.site.has(alt),
            false => all.site.clashes.iter().any(|clash| alt.origin.0.is_some_and(|span| clash.contains(&span))),
        };
        let alts = all.blank.alts(rule).to_vec();
        let chosen = Vec::from_iter(alts.iter().map(is_clashing));
        if chosen.iter().filter(|&&it| it).count() > 1 && left_factor::share_a_start(&all.blank, &alts, &chosen) {
            all.add(format!("Left-factor `{name}`"), |draft| {
                let new = left_factor::through_rules(draft, rule, &alts, &chosen)?;
                draft.set(rule, new)
            });
        }
        for (at, alt) in alts.iter().enumerate().filter(|(_, alt)| all.site.has(alt) && !alt.pinned).collect::<Vec<_>>()
        {
            let mut places = Vec::new();
            alt.terms.iter().for_each(|term| term.visit(&mut |inner| places.extend(inner.source.0)));
            places.dedup();
            for place in places {
                inside(all, rule, &alts, at, place);
            }
        }
    }
}

/// Proposes to factor at the term that stands at `place` in the alternative `at`.
fn inside(all: &mut Proposals, rule: RuleId, alts: &[Alt], at: usize, place: Span) {
    let here = |terms: &[Term]| terms.iter().position(|term| term.source.0 == Some(place));
    // The run of terms that the choice covers: the term, and after one that can be empty, enough to end its doubt.
    let run = std::cell::RefCell::new(Vec::new());
    variants(&alts[at].terms, &|terms| {
        here(terms).into_iter().for_each(|start| *run.borrow_mut() = terms[start..].to_vec());
        Vec::new()
    });
    let (blank, run) = (&all.blank, run.into_inner());
    let Some((term, rest)) = run.split_first() else { return };
    let (Some(ways), name) = (blank.opened(term, End::Front), blank.quote(&run[..1])) else { return };
    let is_loop = matches!(term.kind, TermKind::Repeat { max: None, .. });
    let starts = blank.at_end(rest, End::Front);
    let can_end_early = blank.is_nullable(term) || is_loop;
    let meets_rest = can_end_early && blank.at_end(&run[..1], End::Front).iter().any(|it| starts.contains(it));
    let lengths = match meets_rest {
        true => vec![rest.iter().position(|it| !blank.is_nullable(it)).map_or(run.len(), |solid| solid + 2), run.len()],
        false
            if term.as_rule().is_none()
                && !is_loop
                && left_factor::share_a_start(blank, &ways, &vec![true; ways.len()]) =>
        {
            vec![1]
        }
        false => Vec::new(),
    };
    for length in lengths {
        let title = if length == 1 {
            format!("Left-factor `{name}`")
        } else {
            format!("Left-factor `{name}` with what follows it")
        };
        all.add(title, |draft| {
            let new = factored(draft, rule, &run[..length], &ways)?;
            let law = |terms: &[Term]| {
                Vec::from_iter(
                    here(terms).map(|start| (String::new(), replaced(terms, start..start + length, new.clone()))),
                )
            };
            let terms =
                variants(&alts[at].terms, &law).into_iter().next().map_or_else(|| alts[at].terms.clone(), |it| it.1);
            let new = match &terms[..] {
                [only] if only.source.0.is_none() => only.alts(),
                _ => vec![alts[at].derive(draft.document, terms)?],
            };
            draft.set(rule, [&alts[..at], &new, &alts[at + 1..]].concat())
        });
    }
}

/// Terms for `run`, whose first can be written out in one of `ways`.
fn factored(draft: &mut Draft, rule: RuleId, run: &[Term], ways: &[Alt]) -> Rewrite<Vec<Term>> {
    let followed =
        |ways: &[Alt], rest: &[Term]| Vec::from_iter(ways.iter().map(|way| Alt::of([&way.terms, rest].concat())));
    ways.iter().try_for_each(|way| way.require_unpinned(draft.document))?;
    // A loop meets what follows it in every round, so the two become one recursive rule.
    if let TermKind::Repeat { body, min, max: None } = &run[0].kind {
        let tail = draft.add(rule, Suffix::Prime("rest"), draft.all_nullable(&run[1..]));
        let alts = [followed(&body.alts(), &[Term::rule(tail)]), vec![Alt::of(run[1..].to_vec())]].concat();
        let alts = left_factor::through_rules(draft, rule, &alts, &vec![true; alts.len()])?;
        draft.set(tail, alts)?;
        return Ok([if *min == 0 { Vec::new() } else { body.sequence() }, vec![Term::rule(tail)]].concat());
    }
    let alts = left_factor::through_rules(draft, rule, &followed(ways, &run[1..]), &vec![true; ways.len()])?;
    match (&alts[..], draft.style.operators) {
        ([only], _) => Ok(only.terms.clone()),
        (_, Some(_)) => Ok(vec![Term::optional_choice(alts)]),
        (_, None) => {
            let part = draft.add(rule, Suffix::Prime("rest"), draft.all_nullable(run));
            draft.set(part, alts).map(|()| vec![Term::rule(part)])
        }
    }
}
