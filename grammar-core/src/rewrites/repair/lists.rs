//! Lists that are written as rules, and rules that can be empty.
//!
//! ```text
//! L → x | x , L            L → x | L , x           the recursion is turned round
//! L → x | x , L            L → x (, x)*            or written as a loop
//! L → P | L P              L → P                   with `P → x | P x`, a list of lists is a list
//! L → ε | L x              L → x | L x             and each use of `L` becomes optional
//! ```

use super::loops::items;
use super::proposals::Proposals;
use crate::rewrites::draft::{Alt, Draft, End, List, NonEmpty, RuleId, Term, TermKind, WRAPPINGS};
use crate::rewrites::inline_rule::{inline, multiply};
use crate::rewrites::{Declined, Rewrite};

pub(super) fn propose(all: &mut Proposals) {
    for rule in all.rules() {
        let name = all.blank.spell(rule);
        if let Some(list) = all.blank.list(rule) {
            for alts in flattened(&all.blank, rule, &list) {
                all.add(format!("Flatten `{name}`, so that each round takes one item"), |draft| draft.set(rule, alts));
            }
            if let Some(alts) = turned(rule, &list) {
                if let Some(looped) = as_loop(&all.blank, rule, &alts) {
                    // Left in a rule of its own, the loop would still have to end before the next token is known.
                    all.add(format!("Write the list `{name}` as a loop where it is used"), |draft| {
                        draft.set(rule, vec![looped])?;
                        inline(draft, rule, None)
                    });
                }
                let side = if list.end == End::Front { "right" } else { "left" };
                all.add(format!("Make the list `{name}` {side}-recursive"), |draft| draft.set(rule, alts));
            }
        }
        if all.blank.is_nullable(&Term::rule(rule)) && all.blank.is_private(rule) {
            all.add(format!("Make `{name}` non-empty, and optional where it is used"), |draft| non_empty(draft, rule));
        }
        only_one_empty(all, rule);
    }
}

/// The alternatives of a list of `items`.
fn written(rule: RuleId, end: End, items: &[Alt], may_be_empty: bool) -> Vec<Alt> {
    let steps = items.iter().map(|item| Alt::of(end.with(&item.terms, &[Term::rule(rule)])));
    let bases =
        if may_be_empty { vec![Alt::default()] } else { items.iter().map(|it| Alt::of(it.terms.clone())).collect() };
    steps.chain(bases).collect()
}

fn flattened(draft: &Draft, rule: RuleId, list: &List) -> Vec<Vec<Alt>> {
    let whole = Term::rule(rule);
    let Some(steps) = draft.repeated(&whole) else { return Vec::new() };
    let may_be_empty = draft.is_nullable(&whole);
    let mut found = Vec::new();
    if let [only] = &steps[..]
        && draft.repeated_within(&only.terms, WRAPPINGS).is_some()
    {
        let empty = (may_be_empty && !draft.all_nullable(&only.terms)).then(Alt::default);
        found.push([Alt::of(only.terms.clone())].into_iter().chain(empty).collect());
    }
    let items = items(draft, &steps, WRAPPINGS);
    found.extend((!items.is_empty()).then(|| written(rule, list.end, &items, may_be_empty)));
    found
}

/// A left-recursive list as `first more*`, where the file has loops. An LR parser reads the two alike, and the loop
/// suits a top-down parser too.
fn as_loop(draft: &Draft, rule: RuleId, alts: &[Alt]) -> Option<Alt> {
    draft.style.operators?;
    let (steps, bases): (Vec<&Alt>, Vec<&Alt>) = alts.iter().partition(|alt| alt.leader() == Some(rule));
    let steps = Vec::from_iter(steps.iter().map(|step| Alt::of(step.terms[1..].to_vec())));
    let bases = Vec::from_iter(bases.iter().map(|base| Alt::of(base.terms.clone())));
    match &bases[..] {
        _ if steps.is_empty() => None,
        [only] if only.terms.is_empty() => Some(Alt::of(draft.looped(steps, true))),
        _ if bases == steps => Some(Alt::of(draft.looped(steps, false))),
        _ => Some(Alt::of([Term::optional_choice(bases).sequence(), draft.looped(steps, true)].concat())),
    }
}

/// `None` unless the list reads the same from both ends: `x*`, `x+`, or `x (, x)*`.
fn turned(rule: RuleId, list: &List) -> Option<Vec<Alt>> {
    let (end, own) = (list.end.other(), [Term::rule(rule)]);
    let is_step = |base: &Alt| list.steps.iter().any(|step| step.terms == base.terms);
    let step = |step: &Alt| match &list.bases[..] {
        all if all.len() == list.steps.len() && all.iter().all(is_step) => Some(step.terms.clone()),
        [base] if end == End::Back => Some([&base.terms, step.terms.strip_suffix(&base.terms[..])?].concat()),
        [base] => Some([step.terms.strip_prefix(&base.terms[..])?, &base.terms].concat()),
        _ => None,
    };
    let steps = list.steps.iter().map(|old| Some(Alt { origin: old.origin, ..Alt::of(end.with(&step(old)?, &own)) }));
    let mut alts: Vec<Alt> = steps.chain(list.bases.iter().cloned().map(Some)).collect::<Option<_>>()?;
    alts.sort_by_key(|alt| alt.origin.0);
    Some(alts)
}

fn non_empty(draft: &mut Draft, rule: RuleId) -> Rewrite<()> {
    let own = Term::rule(rule);
    let is_own = |term: &Term| *term == own;
    let (empty, mut solid): (Vec<Alt>, Vec<Alt>) =
        draft.alts(rule).iter().cloned().partition(|alt| alt.terms.is_empty());
    let ways = [Alt::of([own.clone()]), empty.first().cloned().unwrap_or_default()];
    draft.set_nullable(rule, false);
    solid = optional_in(draft, rule, &solid, rule, &ways)?;
    let mut alts = Vec::new();
    for alt in
        solid.into_iter().filter(|alt| !alt.terms.is_empty() && !matches!(&alt.terms[..], [only] if is_own(only)))
    {
        match &alt.terms[..] {
            terms if !draft.all_nullable(terms) => alts.push(alt),
            terms => alts.extend(
                non_empty_ways(draft, terms)?
                    .into_iter()
                    .map(|terms| alt.derive(draft.document, terms))
                    .collect::<Rewrite<Vec<_>>>()?,
            ),
        }
    }
    if alts.is_empty() || empty.len() > 1 {
        return Err(Declined("there is no one way to be empty".to_owned()));
    }
    draft.set(rule, alts)?;
    for user in draft.users(rule).into_iter().filter(|&user| user != rule) {
        let old = draft.alts(user).to_vec();
        let alts = optional_in(draft, user, &old, rule, &ways)?;
        draft.set(user, alts)?;
    }
    Ok(())
}

/// Sequences for what `terms` derive other than the empty string. It declines where that would take a new rule.
fn non_empty_ways(draft: &mut Draft, terms: &[Term]) -> Rewrite<Vec<Vec<Term>>> {
    if let [Term { kind: TermKind::Repeat { body, min: 0, max: None }, .. }] = terms
        && !draft.is_nullable(body)
    {
        return Ok(vec![draft.looped(body.alts(), false)]);
    }
    let before = draft.len();
    let ways = NonEmpty::new(&[]).sequences(draft, terms)?;
    if draft.len() == before { Ok(ways) } else { Err(Declined("it is empty through another rule".to_owned())) }
}

/// `alts` with each use of `rule` made optional. `ways` are the rule and its empty alternative, which may have an action.
fn optional_in(draft: &mut Draft, user: RuleId, alts: &[Alt], rule: RuleId, ways: &[Alt; 2]) -> Rewrite<Vec<Alt>> {
    let mut result = Vec::new();
    for alt in alts {
        let is_whole = alt.terms.len() == 1 && alt.leader().is_some();
        if Draft::uses(alt, rule) == 0 {
            result.push(alt.clone());
        } else if draft.style.operators.is_none() || is_whole {
            result
                .extend(multiply(draft, user, std::slice::from_ref(alt), ways, &|term| term.as_rule() == Some(rule))?);
        } else {
            ways[1].require_unpinned(draft.document)?;
            result.push(alt.derive(draft.document, alt.terms.iter().map(|term| optional(term, rule)))?);
        }
    }
    Ok(result)
}

fn optional(term: &Term, rule: RuleId) -> Term {
    let inside = |alt: &Alt| Alt::of(alt.terms.iter().map(|term| optional(term, rule)));
    let is_alone = |alt: &Alt| alt.terms.len() == 1 && alt.leader() == Some(rule);
    match &term.kind {
        _ if Draft::uses(&Alt::of([term.clone()]), rule) == 0 => term.clone(),
        TermKind::Group(alts) => Term::choice(alts.iter().map(inside).collect()),
        // An option or a loop around the rule alone can stand for its empty string.
        TermKind::Repeat { body, min, max } => {
            let alts = body.alts();
            let new = alts.iter().map(|alt| if is_alone(alt) { alt.clone() } else { inside(alt) });
            Term::repeat(Term::choice(new.collect()), if alts.iter().any(is_alone) { 0 } else { *min }, *max)
        }
        _ => Term::repeat(term.clone(), 0, Some(1)),
    }
}

/// Of several alternatives that can be empty, one is enough.
fn only_one_empty(all: &mut Proposals, rule: RuleId) {
    let alts = all.blank.alts(rule).to_vec();
    let nullable = Vec::from_iter((0..alts.len()).filter(|&at| all.blank.all_nullable(&alts[at].terms)));
    // One that uses the rule may be empty only through the alternative that is to change.
    let is_empty_alone =
        |at: usize| all.blank.at_end(&alts[at].terms, End::Front).iter().all(|it| it.as_rule() != Some(rule));
    let spare = Vec::from_iter(
        nullable.iter().copied().filter(|&at| nullable.iter().any(|&other| other != at && is_empty_alone(other))),
    );
    for at in spare {
        let title = match alts[at].terms.is_empty() {
            true => {
                format!("Remove the empty alternative of `{}`, which can be empty without it", all.blank.spell(rule))
            }
            false => {
                format!("Leave the empty input to another alternative than `{}`", all.blank.quote(&alts[at].terms))
            }
        };
        all.add(title, |draft| {
            alts[at].require_unpinned(draft.document)?;
            let ways = Vec::from_iter(non_empty_ways(draft, &alts[at].terms)?.into_iter().map(Alt::of));
            draft.set(rule, [&alts[..at], &ways, &alts[at + 1..]].concat())
        });
    }
}
