//! ```text
//! S → a      S → a | b
//! S → b
//! ```

use super::offers::Offer;
use super::{Draft, Offers, Sequence};
use crate::document::Code;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let rule = offers.rule()?;
    let heads = Some(offers.document.grammar.names.rules[rule].entries.len()).filter(|&heads| heads > 1)?;
    offers.add(
        Offer::new("merge-heads", format!("Merge the {heads} rules for `{}`", offers.draft().spell(rule)))
            .fixing(offers.findings_in(&[Code::DuplicateRule], &[rule]), false),
        |draft| draft.merge_heads(rule),
    )
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let repeated = |draft: &Draft| {
        let rules = &draft.document.grammar.names.rules;
        draft
            .ids()
            .into_iter()
            .filter(|&rule| rules[rule].entries.len() > 1 && rules[rule].symbol.terminal().is_none())
            .collect()
    };
    sequence.each("merge repeated heads", repeated, |draft, &rule| draft.merge_heads(rule));
}
