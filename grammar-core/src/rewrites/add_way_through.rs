//! ```text
//! sum ::= sum "+" product      sum ::= sum "+" product | product
//! ```

use super::Offers;
use super::draft::{Alt, Term};
use super::offers::Offer;
use crate::document::Code;
use crate::lints::missing_level;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (document, rule) = (offers.document, offers.rule()?);
    let (grammar, named) = (&document.grammar, &document.grammar.names.rules[rule]);
    let is_about_it =
        |&(code, span): &(Code, _)| matches!(code, Code::LikelySlip | Code::Unproductive) && span == named.head;
    let finding = offers.findings.iter().position(is_about_it)?;
    let next = missing_level::missing(document, named)?;
    let title = format!("Add the alternative `{}`", grammar.spell(next.symbol));
    let next = grammar.names.rule_index(&next.name)?;
    offers.add(Offer::new("way-through", title).fixing([finding], true), |draft| {
        let alternatives = draft.alts(rule).iter().cloned().chain([Alt::of([Term::rule(next)])]);
        draft.set_exactly(rule, alternatives.collect())
    })
}
