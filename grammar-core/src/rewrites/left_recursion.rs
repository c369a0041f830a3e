//! ```text
//! E → E + T | T      E  → T E'
//!                    E' → + T E' | ε
//! ```
//!
//! Direct recursion gets this textbook result, or a loop in a file with operators. Indirect recursion gets the
//! smaller of Paull's substitution and the left-corner transform (Moore 2000), since the first can be exponential.

use rustc_hash::FxHashMap;

use super::draft::{Alt, Suffix, Term};
use super::knots::{expose, require_base_case};
use super::offers::Offer;
use super::{Declined, Draft, Offers, Rewrite, RuleId, Sequence, left_factor, members};
use crate::document::Code;

/// Symbols in a grammar that is an exercise. It gets the answer of the textbooks, even where another is shorter.
const TEXTBOOK_SYMBOLS: usize = 80;
/// Rules in a knot for which another order of substitution is tried. In a longer one no order stays small.
const SHORT_KNOT: usize = 8;

/// Why one method of untying a knot gave no result.
enum Failure {
    /// The method does not work on rules of this shape. Another one will, so the author need not hear of it.
    Unfit,
    Declined(Declined),
}

impl From<Declined> for Failure {
    fn from(why: Declined) -> Self {
        Failure::Declined(why)
    }
}

type Attempt<T> = Result<T, Failure>;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (document, rule) = (offers.document, offers.rule()?);
    let knot = document
        .analysis
        .left_recursion()
        .knots
        .iter()
        .map(|knot| members(document, knot))
        .find(|knot| knot.contains(&rule))?;
    let findings = offers.findings_in(&[Code::LeftRecursion], &knot);
    let title = format!("Remove left recursion from `{}`", offers.draft().spell(rule));
    let has_loops = offers.draft().style.operators.is_some();
    let mut add = |id, title: String, loops, preferred| {
        offers.add(Offer::new(id, title).fixing(findings.clone(), preferred).may_harm(), |draft| {
            remove(draft, &knot, loops)
        })
    };
    let looped = has_loops && add("left-recursion-loop", format!("{title} with a loop"), true, true).is_some();
    add("left-recursion", title, false, !looped)
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let knots = |draft: &Draft| {
        draft.document.analysis.left_recursion().knots.iter().map(|knot| members(draft.document, knot)).collect()
    };
    sequence.each("remove left recursion", knots, |draft, knot: &Vec<RuleId>| {
        remove(draft, knot, draft.style.operators.is_some())
    });
}

fn remove(draft: &mut Draft, knot: &[RuleId], loops: bool) -> Rewrite<()> {
    require_base_case(draft, knot)?;
    // A parser that grows a seed takes `A ← A x / y` as `y x*`. For any other order or shape we know no such law.
    let is_seeded = |rule| {
        draft.alts(rule).is_sorted_by_key(|alt| alt.leader() != Some(rule)) && !draft.is_nullable(&Term::rule(rule))
    };
    let is_direct = |rule| {
        draft.alts(rule).iter().all(|alt| alt.leader() == Some(rule) || !draft.corners(&alt.terms).contains(&rule))
    };
    if !matches!(knot, &[only] if is_seeded(only) && is_direct(only)) {
        draft.require_plain_choice()?;
    }
    let first_new = draft.len();
    // Taking the empty string out of another left-recursive rule copies its recursion, which then goes too.
    while let Some(knot) = remaining(draft, knot, first_new).pop() {
        untie(draft, &knot, loops)?;
    }
    Ok(())
}

/// The left recursion among some rules and those added since `first_new`.
fn remaining(draft: &Draft, rules: &[RuleId], first_new: RuleId) -> Vec<Vec<RuleId>> {
    let scope: Vec<RuleId> = rules.iter().copied().chain(first_new..draft.len()).collect();
    draft.knots(&scope, |alt| draft.corners(&alt.terms))
}

/// Tries each method on a copy of the draft, and keeps the smallest result.
fn untie<'a>(draft: &mut Draft<'a>, knot: &[RuleId], loops: bool) -> Rewrite<()> {
    let first_new = draft.len();
    let substitute_all = |draft: &mut Draft, order: &[RuleId]| {
        substitute(draft, order, loops)?;
        if remaining(draft, knot, first_new).is_empty() { Ok(()) } else { Err(Failure::Unfit) }
    };
    if knot.len() == 1 && draft.attempt(|draft| substitute_all(draft, knot)).is_ok() {
        return Ok(());
    }
    draft.spend(draft.len() / 8)?;
    let tried = |start: &Draft<'a>, way: &dyn Fn(&mut Draft) -> Attempt<()>| -> Attempt<Draft<'a>> {
        let mut result = start.clone();
        way(&mut result)?;
        result.remove_leftovers();
        Ok(result)
    };
    let in_order = |order: &[RuleId]| tried(draft, &|draft| substitute_all(draft, order));
    let textbook = in_order(knot);
    if let Some(result) = textbook.as_ref().ok().filter(|result| !loops && result.size() <= TEXTBOOK_SYMBOLS) {
        *draft = result.clone();
        return Ok(());
    }
    // With the rules that are used from outside last, the others are written into them and can go.
    let mut inward = knot.to_vec();
    inward.sort_by_cached_key(|&rule| {
        knot.len() > SHORT_KNOT || !draft.is_private(rule) || draft.users(rule).iter().any(|user| !knot.contains(user))
    });
    let mut results = vec![textbook];
    results.extend((inward != knot).then(|| in_order(&inward)));
    let mut exposed = draft.clone();
    match expose(&mut exposed, knot) {
        Ok(members) => results.extend([
            tried(&exposed, &|draft| substitute(draft, &members, loops)),
            tried(&exposed, &|draft| Ok(left_corner(draft, &members)?)),
            tried(&exposed, &|draft| Ok(compact(draft, &members).and_then(|()| left_corner(draft, &members))?)),
        ]),
        Err(why) => results.push(Err(why.into())),
    }
    let best = results.into_iter().min_by_key(|result| match result {
        Ok(result) => (0, result.size()),
        Err(Failure::Declined(_)) => (1, 0),
        Err(Failure::Unfit) => (2, 0),
    });
    *draft = best.unwrap_or(Err(Failure::Unfit)).map_err(|failure| match failure {
        Failure::Declined(why) => why,
        Failure::Unfit => Declined("no method fits these rules".to_owned()),
    })?;
    Ok(())
}

/// The left-corner transform copies every alternative of a knot for each of its rules. So common prefixes are taken out
/// first, and the alternatives that end the recursion get a rule of their own (Moore 2000, section 5).
fn compact(draft: &mut Draft, members: &[RuleId]) -> Rewrite<()> {
    for &rule in members {
        left_factor::factor(draft, rule, false)?;
        let is_recursive = |alt: &Alt| alt.leader().is_some_and(|leader| members.binary_search(&leader).is_ok());
        let (mut alts, bases): (Vec<Alt>, Vec<Alt>) = draft.alts(rule).iter().cloned().partition(is_recursive);
        if bases.len() > 1 {
            let base = draft.add(rule, Suffix::Word("base"), false);
            bases.iter().try_for_each(|alt| alt.require_unpinned(draft.document))?;
            draft.set(base, bases)?;
            alts.push(Alt::of([Term::rule(base)]));
            draft.set(rule, alts)?;
        }
    }
    Ok(())
}

/// Paull's algorithm: each rule takes in the earlier ones that it starts with, and loses its direct recursion.
fn substitute(draft: &mut Draft, members: &[RuleId], loops: bool) -> Attempt<()> {
    for (at, &rule) in members.iter().enumerate() {
        let mut todo: Vec<Alt> = draft.alts(rule).iter().rev().cloned().collect();
        let mut alts = Vec::new();
        while let Some(alt) = todo.pop() {
            let Some(earlier) = alt.leader().filter(|leader| members[..at].contains(leader)) else {
                alts.push(alt);
                continue;
            };
            for front in draft.alts(earlier).to_vec().into_iter().rev() {
                front.require_unpinned(draft.document)?;
                // With empty alternatives this can go round in circles; `expose` removes those.
                if front.terms.is_empty()
                    && draft.corners(&alt.terms[1..]).iter().any(|corner| members.contains(corner))
                {
                    return Err(Failure::Unfit);
                }
                draft.spend(4 * (front.terms.len() + alt.terms.len()))?;
                todo.push(alt.derive(draft.document, [&front.terms[..], &alt.terms[1..]].concat())?);
            }
        }
        draft.set(rule, alts)?;
        remove_direct(draft, rule, loops, at + 1 == members.len())?;
    }
    Ok(())
}

/// `A → A α | β` becomes `A → β α*`. With `may_group`, several `β` share one loop.
fn remove_direct(draft: &mut Draft, rule: RuleId, loops: bool, may_group: bool) -> Attempt<()> {
    let document = draft.document;
    let (recursive, bases): (Vec<Alt>, Vec<Alt>) =
        draft.alts(rule).iter().cloned().partition(|alt| alt.leader() == Some(rule));
    if !loops && draft.alts(rule).iter().any(|alt| alt.pinned) && !recursive.is_empty() && !bases.is_empty() {
        return Ok(with_actions(draft, rule, &recursive, bases)?);
    }
    let mut tails =
        recursive.iter().map(|alt| alt.derive(document, alt.terms[1..].to_vec())).collect::<Rewrite<Vec<Alt>>>()?;
    tails.retain(|tail| !tail.terms.is_empty());
    if bases.is_empty() || tails.iter().any(|tail| draft.all_nullable(&tail.terms)) {
        return Err(Failure::Unfit);
    }
    if tails.is_empty() {
        return Ok(draft.set(rule, bases)?);
    }
    let followed_by = |alts: &[Alt], last: &Term| -> Rewrite<Vec<Alt>> {
        alts.iter().map(|alt| alt.derive(document, alt.terms.iter().chain([last]).cloned())).collect()
    };
    if !loops {
        let rest = draft.add(rule, Suffix::Prime("tail"), true);
        draft.set(rest, [followed_by(&tails, &Term::rule(rest))?, vec![Alt::default()]].concat())?;
        return Ok(draft.set(rule, followed_by(&bases, &Term::rule(rest))?)?);
    }
    let has_one_ending =
        tails.len() > 1 && tails.iter().all(|tail| tail.terms.len() > 1 && tail.terms[1..] == tails[0].terms[1..]);
    if has_one_ending {
        let operators = Term::choice(tails.iter().map(|tail| Alt::of([tail.terms[0].clone()])).collect());
        tails = vec![Alt::of([&[operators], &tails[0].terms[1..]].concat())];
    }
    let repeated = Term::repeat(Term::choice(tails), 0, None);
    let separate = followed_by(&bases, &repeated)?;
    let groups = may_group && bases.len() > 1 && bases.iter().all(|base| !base.terms.is_empty());
    Ok(draft.set(rule, if groups { vec![Alt::of([Term::choice(bases), repeated])] } else { separate })?)
}

/// A right-recursive rule would run its actions last to first. So each round is a rule that is reduced at once, and it
/// finds the value so far just below it on the stack: `A → A_base A'`, `A' → A_step A' | ε`.
fn with_actions(draft: &mut Draft, rule: RuleId, recursive: &[Alt], bases: Vec<Alt>) -> Rewrite<()> {
    let has_value = draft.has_value(rule);
    let mut steps = Vec::new();
    for alt in recursive {
        // Which trees `A + A` has is up to its precedence, and would be others afterwards.
        if draft.all_nullable(&alt.terms[1..]) || alt.terms.last() == alt.terms.first() {
            return alt
                .require_unpinned(draft.document)
                .and(Err(Declined(format!("`{}` is ambiguous", draft.spell(rule)))));
        }
        draft.require_only_value_of_first(alt)?;
        steps.push(draft.rest_of(rule, alt, 1, has_value)?);
    }
    let [base, step, tail] = ["base", "step", "tail"].map(|word| draft.add_like(rule, Suffix::Word(word)));
    draft.set_nullable(step, false);
    draft.set_nullable(tail, true);
    let then_tail = |first: RuleId| draft.handing_up(vec![Term::rule(first), Term::rule(tail)], has_value);
    let end = draft.rest_of(rule, &Alt::of([Term::rule(rule)]), 1, has_value)?;
    let (whole, again) = (then_tail(base), then_tail(step));
    draft.set(base, bases)?;
    draft.set(step, steps)?;
    draft.set(tail, vec![again, end])?;
    draft.set(rule, vec![whole])
}

/// For each rule `A` that is used from outside, `A-B` derives what is left of an `A` once a `B` has been read.
fn left_corner(draft: &mut Draft, members: &[RuleId]) -> Rewrite<()> {
    let document = draft.document;
    let is_member = |rule: &RuleId| members.binary_search(rule).is_ok();
    let mut is_goal = vec![false; draft.len()];
    draft.protected().for_each(|rule| is_goal[rule] = true);
    for rule in draft.ids() {
        for alt in draft.alts(rule) {
            let skipped = usize::from(is_member(&rule) && alt.leader().is_some());
            alt.terms[skipped..].iter().for_each(|term| {
                term.visit(&mut |inner| inner.as_rule().into_iter().for_each(|used| is_goal[used] = true))
            });
        }
    }
    let alts: Vec<(RuleId, Alt)> =
        members.iter().flat_map(|&rule| draft.alts(rule).iter().map(move |alt| (rule, alt.clone()))).collect();
    for &goal in members.iter().filter(|&&rule| is_goal[rule]) {
        draft.spend(2 * alts.len())?;
        let mut add = |corner: RuleId| {
            draft.add(goal, if corner == goal { Suffix::Prime("tail") } else { Suffix::Rule(corner) }, corner == goal)
        };
        let rests: FxHashMap<RuleId, RuleId> = members.iter().map(|&corner| (corner, add(corner))).collect();
        let mut bodies: FxHashMap<RuleId, Vec<Alt>> = FxHashMap::default();
        for (lhs, alt) in &alts {
            let (owner, skipped) = alt.leader().filter(is_member).map_or((goal, 0), |corner| (rests[&corner], 1));
            bodies
                .entry(owner)
                .or_default()
                .push(alt.derive(document, alt.terms[skipped..].iter().cloned().chain([Term::rule(rests[lhs])]))?);
        }
        bodies.entry(rests[&goal]).or_default().push(Alt::default());
        bodies.into_iter().try_for_each(|(rule, alts)| draft.set(rule, alts))?;
        draft.settle_nullable(rests.into_values().collect())?;
    }
    Ok(())
}
