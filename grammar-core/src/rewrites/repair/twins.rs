//! ```text
//! S → A ; x | B ; y      S → A ; x | A ; y
//! A → k | ( A )          A → k | ( A )
//! B → k | ( B )
//! ```
//!
//! A parser need not choose between two rules that have the same sentences. Whether they have is left to a proof.

use super::moves::at_uses;
use super::proposals::{Proposals, Standing, replaced};
use crate::rewrites::Rewrite;
use crate::rewrites::draft::{Alt, Draft, RuleId, Term};

/// Rules of a site that are tried in pairs.
const MOST_RULES: usize = 4;

pub(super) fn propose(all: &mut Proposals) {
    let mut rules = Vec::from_iter(all.site.early.iter().map(|(rule, _)| *rule).take(MOST_RULES));
    rules.retain(|&rule| all.blank.phrase(&Term::rule(rule)).is_some());
    rules.sort_unstable();
    for (at, &kept) in rules.iter().enumerate() {
        for &twin in &rules[at + 1..] {
            if !all.blank.is_private(twin) || shape(&all.blank, kept) != shape(&all.blank, twin) {
                continue;
            }
            let title = format!(
                "Use `{}` for `{}`, which has the same sentences",
                all.blank.spell(kept),
                all.blank.spell(twin)
            );
            if let Some(proposal) = all.add(title, |draft| replace(draft, twin, kept)) {
                (proposal.needs_proof, proposal.standing) = (true, Standing::Redrawing);
            }
        }
    }
}

/// The sizes of a rule's alternatives. Twins are copies in practice, so this spares most proofs that would fail.
fn shape(draft: &Draft, rule: RuleId) -> Vec<usize> {
    let mut sizes = Vec::from_iter(draft.alts(rule).iter().map(Alt::size));
    sizes.sort_unstable();
    sizes
}

fn replace(draft: &mut Draft, twin: RuleId, kept: RuleId) -> Rewrite<()> {
    // The actions of one would run in place of the other's, and so would those of the rules below it.
    for top in [twin, kept] {
        let is_below = draft.document.grammar.wants.reachable([top]);
        let mut alts = draft.ids().into_iter().filter(|&rule| is_below[rule]).flat_map(|rule| draft.alts(rule));
        alts.try_for_each(|alt| alt.require_unpinned(draft.document))?;
    }
    let at_use = |terms: &[Term], at: usize| replaced(terms, at..at + 1, vec![Term::rule(kept)]);
    for user in draft.users(twin).into_iter().filter(|&user| user != twin) {
        let changed = |alt: &Alt| alt.derive(draft.document, at_uses(&alt.terms, twin, &at_use));
        draft.set(user, draft.alts(user).iter().map(changed).collect::<Rewrite<_>>()?)?;
    }
    Ok(())
}
