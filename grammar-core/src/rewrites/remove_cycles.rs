//! ```text
//! A → B | x      A → x | y
//! B → A | y      B → A
//! ```

use super::draft::{Alt, Term};
use super::left_recursion::{expose, require_base_case};
use super::offers::Offer;
use super::{Draft, Offers, Rewrite, RuleId, Sequence, members};
use crate::document::Code;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (document, rule) = (offers.document, offers.rule()?);
    let knot = document
        .analysis
        .cycles()
        .knots
        .iter()
        .map(|knot| members(document, knot))
        .find(|knot| knot.contains(&rule))?;
    let offer = Offer::new("cycle", format!("Remove the cycle through `{}`", offers.draft().spell(rule)));
    offers.add(offer.fixing(offers.findings_in(&[Code::Cycle], &knot), true), |draft| remove(draft, &knot))
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    // Taking the empty string out of a rule with a cycle copies that cycle, so a second look may find more.
    for _ in 0..8 {
        let knots = |draft: &Draft| {
            draft.document.analysis.cycles().knots.iter().map(|knot| members(draft.document, knot)).collect()
        };
        if sequence.document().analysis.cycles().knots.is_empty()
            || !sequence.declined.is_empty() && sequence.done.is_some()
        {
            break;
        }
        sequence.each("remove a cycle", knots, |draft, knot: &Vec<RuleId>| remove(draft, knot));
    }
}

fn remove(draft: &mut Draft, knot: &[RuleId]) -> Rewrite<()> {
    draft.require_plain_choice()?;
    require_base_case(draft, knot)?;
    let solid = |alt: &Alt| alt.terms.iter().filter(|term| !draft.is_nullable(term)).count();
    let mentions_knot = |alt: &Alt| draft.corners(&alt.terms).iter().any(|corner| knot.contains(corner));
    let is_unit = |alt: &Alt| alt.terms.len() == 1 && alt.leader().is_some();
    let only_units =
        knot.iter().flat_map(|&rule| draft.alts(rule)).all(|alt| is_unit(alt) || solid(alt) > 1 || !mentions_knot(alt));
    if only_units {
        merge_unit_cycles(draft, knot)?
    } else {
        expose(draft, knot)?
    };
    draft.remove_leftovers();
    Ok(())
}

/// Rules that derive one another have one language, so the first takes all their alternatives.
/// Returns the members that remain more than another name for it.
pub(super) fn merge_unit_cycles(draft: &mut Draft, members: &[RuleId]) -> Rewrite<Vec<RuleId>> {
    let document = draft.document;
    let mut aliases = rustc_hash::FxHashMap::default();
    for cycle in draft.knots(members, |alt| alt.leader().filter(|_| alt.terms.len() == 1).into_iter().collect()) {
        let mut alts = Vec::new();
        for (&rule, alt) in cycle.iter().flat_map(|rule| draft.alts(*rule).iter().map(move |alt| (rule, alt))) {
            let is_step =
                alt.terms.len() == 1 && alt.leader().is_some_and(|leader| cycle.binary_search(&leader).is_ok());
            if is_step || rule != cycle[0] {
                alt.require_unpinned(document)?;
            }
            alts.extend((!is_step).then(|| alt.clone()));
        }
        draft.set(cycle[0], alts)?;
        for &alias in &cycle[1..] {
            draft.set(alias, vec![Alt::of([Term::rule(cycle[0])])])?;
            aliases.insert(alias, cycle[0]);
        }
    }
    let remaining: Vec<RuleId> = members.iter().copied().filter(|rule| !aliases.contains_key(rule)).collect();
    for &rule in remaining.iter().filter(|_| !aliases.is_empty()) {
        let renamed = draft.alts(rule).iter().map(|alt| match alt.leader().and_then(|leader| aliases.get(&leader)) {
            Some(&first) => alt.derive(document, [&[Term::rule(first)], &alt.terms[1..]].concat()),
            None => Ok(alt.clone()),
        });
        draft.set(rule, renamed.collect::<Rewrite<_>>()?)?;
    }
    Ok(remaining)
}
