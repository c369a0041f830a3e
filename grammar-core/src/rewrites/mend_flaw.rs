//! Quick fixes that their findings bring along: for declarations, and for what a standard forbids.
//!
//! ```text
//! %lefft '+'      %left '+'
//! ```

use super::Offers;
use super::offers::Offer;
use crate::lints::mendings;

/// Each takes a pass over the file, and a selection of all of it may hold hundreds of unused tokens.
const MOST_MENDINGS: usize = 20;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let findings = &offers.findings[..offers.findings.len().min(MOST_MENDINGS)];
    // Two findings may have one code and one place.
    for (index, finding) in findings.iter().enumerate().filter(|&(index, it)| !findings[..index].contains(it)) {
        for (number, mending) in mendings(offers.document, finding.0, finding.1).into_iter().enumerate() {
            let offer = Offer::new(&format!("flaw-{index}-{number}"), mending.title);
            offers.add_edits(offer.fixing([index], mending.keeps_reading), mending.edits);
        }
    }
    Some(())
}
