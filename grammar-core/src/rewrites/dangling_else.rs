//! ```text
//! S → if c S | if c S else S | x      S           → S_matched | S_unmatched
//!                                     S_matched   → if c S_matched else S_matched | x
//!                                     S_unmatched → if c S | if c S_matched else S_unmatched
//! ```
//!
//! A phrase is *unmatched* if it ends in a short `if`, however many rules down. Each rule on the way there is split in
//! two, and only a matched phrase may stand before an `else`. No sentence is lost: where an unmatched one stood there,
//! its short `if` can take the `else`. That needs every short form to allow the same endings, so `try S` and
//! `try S catch S` are another split.

use rustc_hash::FxHashMap;

use super::draft::{Alt, End, Suffix, Term, TermKind};
use super::offers::Offer;
use super::{Draft, Offers, Rewrite, RuleId, Sequence};
use crate::limits;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let dangling = Dangling::at(offers.draft(), offers.rule()?)?;
    offers.add(Offer::new("dangling-else", dangling.title(offers.draft())), |draft| dangling.split(draft))
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let rules = |draft: &Draft| draft.ids().into_iter().filter(|&rule| Dangling::at(draft, rule).is_some()).collect();
    let step = |draft: &mut Draft, &rule: &RuleId| Dangling::at(draft, rule).map_or(Ok(()), |it| it.split(draft));
    sequence.each("resolve a dangling else", rules, step);
}

pub(super) struct Dangling {
    /// The rule that stands before the `else`.
    statement: RuleId,
    /// What a short form can go on with.
    endings: Vec<Vec<Term>>,
}

impl Dangling {
    /// The dangling else whose two forms are alternatives of `rule`.
    pub fn at(draft: &Draft, rule: RuleId) -> Option<Dangling> {
        let alts = spelled_out(draft, rule, &|_| false).ok()?;
        alts.iter().find_map(|short| {
            let (statement, endings) = (draft.phrase(short.terms.last()?)?, endings(rule, short, &alts));
            let is_nested =
                || draft.at_end(&short.terms[short.terms.len() - 1..], End::Back).contains(&Term::rule(rule));
            (!endings.is_empty() && is_nested()).then_some(Dangling { statement, endings })
        })
    }

    pub fn title(&self, draft: &Draft) -> String {
        let (keyword, statement) = (draft.quote(&self.endings[0][..1]), draft.spell(self.statement));
        format!("Give each `{keyword}` to the nearest construct: split `{statement}` into matched and unmatched")
    }

    pub fn split(&self, draft: &mut Draft) -> Rewrite<()> {
        draft.require_unordered()?;
        let top = [Term::rule(self.statement)];
        let mut below = Vec::from_iter(draft.at_end(&top, End::Back).into_iter().filter_map(|term| draft.phrase(term)));
        below.sort_unstable();
        // Of those, only the rules that lead back to the statement can end in a short form.
        below.retain(|&rule| draft.at_end(&[Term::rule(rule)], End::Back).contains(&top[0]));
        let mut bodies = Vec::new();
        for &rule in &below {
            draft.spend(draft.len())?;
            let alts = spelled_out(draft, rule, &|term| term.as_rule().is_some_and(|it| below.contains(&it)))?;
            let is_short = |alt: &Alt| alt.terms.last() == top.last() && endings(rule, alt, &alts) == self.endings;
            bodies.push((rule, Vec::from_iter(alts.iter().filter(|alt| is_short(alt)).cloned()), alts));
        }
        // A rule that can end in a statement can end in a short form too, but one that always does has no matched half.
        let mut halves = FxHashMap::default();
        for (rule, shorts, alts) in &bodies {
            let matched = (shorts.len() < alts.len()).then(|| draft.add_like(*rule, Suffix::Word("matched")));
            let unmatched = draft.add_like(*rule, Suffix::Word("unmatched"));
            draft.set_nullable(unmatched, false);
            halves.insert(*rule, [matched, Some(unmatched)]);
        }
        for (rule, shorts, alts) in bodies {
            let mut sides = [Vec::new(), Vec::new()];
            for alt in alts {
                if shorts.contains(&alt) {
                    sides[1].push(alt);
                    continue;
                }
                let mut terms = alt.terms.clone();
                if let Some(short) = shorts.iter().find(|short| goes_on(short, &alt)) {
                    terms[short.terms.len() - 1] = Term::rule(halves[&self.statement][0].unwrap_or(self.statement));
                }
                let Some(last) = terms.last().and_then(Term::as_rule).and_then(|last| halves.get(&last)) else {
                    sides[0].push(draft.carried(&alt, terms)?);
                    continue;
                };
                for (side, half) in sides.iter_mut().zip(last) {
                    let Some(half) = *half else { continue };
                    side.push(draft.carried(&alt, [End::Back.without(&terms), &[Term::rule(half)]].concat())?);
                }
            }
            let mut whole = Vec::new();
            for (half, alts) in halves[&rule].into_iter().zip(sides) {
                let Some(half) = half else { continue };
                draft.set(half, alts)?;
                whole.push(Alt::of([Term::rule(half)]));
            }
            draft.set(rule, whole)?;
        }
        draft.drop_rules_without_alternatives(halves.into_values().flatten().flatten().collect());
        draft.remove_leftovers();
        Ok(())
    }
}

fn goes_on(short: &Alt, long: &Alt) -> bool {
    long.terms.len() > short.terms.len() && long.terms.starts_with(&short.terms)
}

/// What other alternatives go on with after all of `short`. An operator is no such pair.
fn endings(rule: RuleId, short: &Alt, alts: &[Alt]) -> Vec<Vec<Term>> {
    let is_construct =
        short.terms.len() > 1 && short.leader() != Some(rule) && short.terms.first() != short.terms.last();
    let longer = alts.iter().filter(|long| is_construct && goes_on(short, long));
    longer.map(|long| long.terms[short.terms.len()..].to_vec()).collect()
}

/// A rule's alternatives, with what hides a pair or a wanted last term written out: a final option or group, an
/// `else_part` that can be empty, and rules that hold one form each.
fn spelled_out(draft: &Draft, rule: RuleId, is_wanted: &dyn Fn(&Term) -> bool) -> Rewrite<Vec<Alt>> {
    let own = Some(draft.alts(rule)).filter(|alts| alts.len() <= limits::DANGLING_ALTERNATIVES).unwrap_or(&[]);
    let only_alternative = |alt: &Alt| match (&alt.terms[..], alt.terms.first().and_then(|it| draft.phrase(it))) {
        ([_], Some(inner)) if inner != rule && draft.alts(inner).len() == 1 => Some(&draft.alts(inner)[0]),
        _ => None,
    };
    let forms = Vec::from_iter(own.iter().map(|alt| only_alternative(alt).unwrap_or(alt)));
    let is_paired = |form: &Alt| {
        form.terms.len() > 1 && forms.iter().any(|it| it.terms.len() > 1 && (goes_on(form, it) || goes_on(it, form)))
    };
    let (mut done, mut todo) = (Vec::new(), Vec::from_iter(own.iter().rev().cloned()));
    while let Some(alt) = todo.pop() {
        let opens = match &alt.terms[..] {
            _ if done.len() + todo.len() > 2 * limits::DANGLING_ALTERNATIVES => false,
            [_] if only_alternative(&alt).is_some_and(is_paired) => true,
            [.., Term { kind: TermKind::Repeat { max: None | Some(2..), .. }, .. }] => false,
            [.., last @ Term { kind: TermKind::Group(_) | TermKind::Repeat { .. }, .. }]
                if ends_with(last, is_wanted) =>
            {
                true
            }
            [_, .., before, last] if before.as_rule().is_some() && draft.is_nullable(last) => {
                last.as_rule().is_none_or(|part| {
                    !draft.is_recursive(part) && draft.alts(part).iter().any(|it| it.terms.is_empty())
                }) && draft.at_end(std::slice::from_ref(before), End::Back).contains(&Term::rule(rule))
                    && before != last
            }
            _ => false,
        };
        let Some(mut inners) = alt.terms.last().filter(|_| opens).and_then(|last| draft.opened(last, End::Back)) else {
            done.push(alt);
            continue;
        };
        // The short form is written first.
        inners.sort_by_key(|inner| !inner.terms.is_empty());
        for inner in inners.iter().rev() {
            todo.push(draft.substituted(rule, &alt, alt.terms.len() - 1, inner)?);
        }
    }
    Ok(if own.is_empty() { draft.alts(rule).to_vec() } else { done })
}

fn ends_with(term: &Term, is_wanted: &dyn Fn(&Term) -> bool) -> bool {
    match &term.kind {
        TermKind::Group(alts) => alts.iter().filter_map(|alt| alt.terms.last()).any(|last| ends_with(last, is_wanted)),
        TermKind::Repeat { body, max: Some(1), .. } => ends_with(body, is_wanted),
        _ => is_wanted(term),
    }
}
