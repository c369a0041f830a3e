//! ```text
//! A → B | x      A → x | y
//! B → A | y      B → A
//! ```

use super::draft::Alt;
use super::knots::{expose, merge_unit_cycles, require_base_case};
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
