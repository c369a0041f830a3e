//! ```text
//! sum  : sum '+' atom | atom | '(' sum ')'      sum  : sum '+' atom | atom
//! atom : N | '(' sum ')'                        atom : N | '(' sum ')'
//! ```

use super::proposals::{Proposals, Standing};
use crate::rewrites::draft::Alt;

/// Removes the alternatives that the trees of an ambiguity show another to give.
pub(super) fn proved(all: &mut Proposals) {
    let (site, document) = (all.site, all.blank.document);
    let Some(&[first, giver]) = site.needless.first() else { return };
    let is_needless = |alt: &Alt| site.needless.iter().any(|[span, _]| alt.origin.0 == Some(*span));
    for rule in all.rules() {
        let (needless, kept): (Vec<Alt>, Vec<Alt>) = all.blank.alts(rule).iter().cloned().partition(is_needless);
        let Some(example) = needless.iter().find(|alt| alt.origin.0 == Some(first)) else { continue };
        let giver = kept.iter().find(|alt| alt.origin.0 == Some(giver)).map(|alt| all.blank.quote(&alt.terms));
        let (own, giver) = (all.blank.quote(&example.terms), giver.unwrap_or_default());
        let title = match needless.len() {
            1 => format!("Remove the alternative `{own}`, and leave that input to `{giver}`"),
            count => format!("Remove `{own}` and {} more, and leave that input to `{giver}`", count - 1),
        };
        let added = all.add(title, |draft| {
            needless.iter().try_for_each(|alt| alt.require_unpinned(document))?;
            draft.set(rule, kept)
        });
        added.into_iter().for_each(|proposal| proposal.standing = Standing::Customary);
    }
}
