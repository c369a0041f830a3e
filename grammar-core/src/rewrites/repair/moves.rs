//! ```text
//! S → A ; x | B ; y      S → A x | B y
//! A → k                  A → k ;
//! B → k                  B → k ;
//! ```
//!
//! A token that moves into a rule is read before the rule has to be chosen. One that moves out is read before the
//! parser enters the rule.

use super::proposals::{Proposals, Standing, replaced};
use crate::rewrites::draft::{Alt, Draft, End, RuleId, Term, TermKind};
use crate::rewrites::{Declined, Rewrite};

pub(super) fn propose(all: &mut Proposals) {
    let before = all.list.len();
    for rule in all.rules().into_iter().filter(|&rule| all.blank.is_private(rule)).collect::<Vec<_>>() {
        let name = all.blank.spell(rule);
        let followers = followers(&all.blank, rule);
        let first_solid =
            followers.iter().position(|term| !all.blank.is_nullable(term)).map_or(followers.len(), |at| at + 1);
        for moved in
            [first_solid, followers.len()].map(|length| &followers[..length]).into_iter().filter(|it| !it.is_empty())
        {
            all.add(format!("Move `{}` into `{name}`", all.blank.quote(moved)), |draft| move_in(draft, rule, moved));
        }
        for end in [End::Front, End::Back] {
            let Some(moved) = common_token(&all.blank, rule, end) else { continue };
            let title = format!("Move `{}` out of `{name}`", all.blank.quote(std::slice::from_ref(&moved)));
            all.add(title, |draft| move_out(draft, rule, end, &moved));
        }
    }
    all.list[before..].iter_mut().for_each(|proposal| proposal.standing = Standing::Redrawing);
}

/// The terms of an alternative but for a last use of its own rule, which hands on whatever the rule ends with.
fn without_tail(rule: RuleId, user: RuleId, end: End, alt: &Alt) -> (&[Term], bool) {
    let is_tail = user == rule && end.of(&alt.terms).and_then(Term::as_rule) == Some(rule);
    (if is_tail { end.without(&alt.terms) } else { &alt.terms }, is_tail)
}

/// What comes after every use of a rule.
fn followers(draft: &Draft, rule: RuleId) -> Vec<Term> {
    let mut common: Option<Vec<Term>> = None;
    for user in draft.users(rule) {
        for alt in draft.alts(user) {
            each_sequence(without_tail(rule, user, End::Back, alt).0, &mut |terms| {
                for at in (0..terms.len()).filter(|&at| terms[at].as_rule() == Some(rule)) {
                    let own = terms[at + 1..].iter().take_while(|it| Draft::uses(&Alt::of([(*it).clone()]), rule) == 0);
                    common = Some(match common.take() {
                        None => own.cloned().collect(),
                        Some(known) => {
                            known.into_iter().zip(own).take_while(|(one, other)| one == *other).map(|it| it.0).collect()
                        }
                    });
                }
            });
        }
    }
    common.unwrap_or_default()
}

fn each_sequence(terms: &[Term], visit: &mut dyn FnMut(&[Term])) {
    visit(terms);
    for term in terms {
        match &term.kind {
            TermKind::Group(alts) => alts.iter().for_each(|alt| each_sequence(&alt.terms, visit)),
            TermKind::Repeat { body, .. } => each_sequence(std::slice::from_ref(body), visit),
            _ => {}
        }
    }
}

/// `change` gets each sequence that holds a use of the rule, with the place of that use, from the right.
pub(super) fn at_uses(terms: &[Term], rule: RuleId, change: &dyn Fn(&[Term], usize) -> Vec<Term>) -> Vec<Term> {
    let mut terms = terms.to_vec();
    for at in (0..terms.len()).rev() {
        let inside = |term: &Term| {
            Term::choice(term.alts().iter().map(|alt| Alt::of(at_uses(&alt.terms, rule, change))).collect())
        };
        match &terms[at].kind {
            _ if Draft::uses(&Alt::of([terms[at].clone()]), rule) == 0 => {}
            TermKind::Group(_) => terms[at] = inside(&terms[at]),
            TermKind::Repeat { body, min, max } => terms[at] = Term::repeat(inside(body), *min, *max),
            _ => terms = change(&terms, at),
        }
    }
    terms
}

/// Changes each use of `rule` with `at_use`, and each of its alternatives that does not end in itself with `own`.
fn rewrite(
    draft: &mut Draft,
    rule: RuleId,
    end: End,
    at_use: &dyn Fn(&[Term], usize) -> Vec<Term>,
    own: &dyn Fn(&[Term]) -> Vec<Term>,
) -> Rewrite<()> {
    let mut users = draft.users(rule);
    users.extend((!users.contains(&rule)).then_some(rule));
    for user in users {
        let changed = |alt: &Alt| {
            let (terms, is_tail) = without_tail(rule, user, end, alt);
            let terms = match () {
                () if is_tail => end.with(&at_uses(terms, rule, at_use), &[Term::rule(rule)]),
                () if user == rule => own(&at_uses(terms, rule, at_use)),
                () => at_uses(terms, rule, at_use),
            };
            alt.derive(draft.document, terms)
        };
        draft.set(user, draft.alts(user).iter().map(changed).collect::<Rewrite<_>>()?)?;
    }
    Ok(())
}

fn move_in(draft: &mut Draft, rule: RuleId, moved: &[Term]) -> Rewrite<()> {
    if moved.iter().any(|term| term.action(draft).is_some()) {
        return Err(Declined("an action would be misplaced".to_owned()));
    }
    let at_use = |terms: &[Term], at: usize| replaced(terms, at + 1..at + 1 + moved.len(), Vec::new());
    rewrite(draft, rule, End::Back, &at_use, &|terms| [terms, moved].concat())
}

/// The token that all of a rule's sentences have at one end, as it is written.
fn common_token(draft: &Draft, rule: RuleId, end: End) -> Option<Term> {
    let mut own = draft.alts(rule).iter().filter(|alt| !without_tail(rule, rule, end, alt).1);
    let first = end.of(&own.clone().next()?.terms).filter(|term| term.as_token().is_some())?;
    own.all(|alt| end.of(&alt.terms) == Some(first)).then(|| first.clone())
}

fn move_out(draft: &mut Draft, rule: RuleId, end: End, moved: &Term) -> Rewrite<()> {
    let at_use =
        |terms: &[Term], at: usize| replaced(terms, at..at + 1, end.with(&terms[at..=at], std::slice::from_ref(moved)));
    rewrite(draft, rule, end, &at_use, &|terms| end.without(terms).to_vec())
}
