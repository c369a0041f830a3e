//! Quick fixes that their findings bring along: for declarations, and for what a standard forbids.
//!
//! ```text
//! %lefft '+'      %left '+'
//! ```

use super::Offers;
use super::offers::Offer;
use crate::lints::mending;

/// Each takes a pass over the file, and a selection of all of it may hold hundreds of unused tokens.
const MOST_MENDINGS: usize = 20;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    for (index, &(code, span)) in offers.findings.iter().enumerate().take(MOST_MENDINGS) {
        let Some(mending) = mending(offers.document, code, span) else { continue };
        let offer = Offer::new(&format!("flaw-{index}"), mending.title).fixing([index], mending.keeps_reading);
        offers.add_edits(offer, mending.edits);
    }
    Some(())
}
