//! Tries proposals, one step after another, until some repair a finding or the budget is spent.

use rustc_hash::FxHashSet;

use super::kinds::proposals_at;
use super::proposals::Standing;
use super::trial::{Outcome, Trial};
use crate::document::Document;
use crate::limits::{self, Cancel, Cancelled};
use crate::lints::Finding;
use crate::rewrites::draft::Rewritten;
use crate::rewrites::offers::lowered;

/// Repairs that are offered, not counting the one that picks the other tree.
const MOST_OFFERED: usize = 3;
/// With no more trials left than this, the first repair that works is good enough.
const FEW_TRIALS: usize = 10;

/// A repair that changes so many times more text than another comes after it, whatever its kind. Writing a rule out
/// in fifty lines may end an ambiguity, but so may removing one.
const BULK_FACTOR: usize = 8;
/// Characters that a repair may always change without counting as bulky: a few lines.
const LEAST_BULK: usize = 600;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::rewrites) enum Effort {
    /// It is one of several searches for one entry of a menu.
    Glance,
    /// Somebody waits for a menu.
    LightBulb,
    /// Only the best repair is wanted, and there is time for it.
    Thorough,
}

pub(super) struct Repair {
    pub title: String,
    pub result: Rewritten,
    /// What it makes worse for another kind of parser.
    pub harm: Option<String>,
    standing: Standing,
}

impl Repair {
    /// Characters that it removes or writes.
    fn size(&self) -> usize {
        self.result.edits.iter().map(|edit| edit.span.len() + edit.text.len()).sum()
    }
}

/// The best first. `finding` is one of `findings`, which are all that `document` has.
pub(super) fn search(
    document: &Document,
    findings: &[Finding],
    finding: &Finding,
    effort: Effort,
    cancel: &Cancel,
) -> Result<Vec<Repair>, Cancelled> {
    let Some(mut trial) = Trial::new(document, findings, finding, cancel)? else { return Ok(Vec::new()) };
    let mut trials = trials(document, effort);
    let (mut seen, mut found) = (FxHashSet::from_iter([document.text().to_owned()]), Vec::<Repair>::new());
    let mut starts: Vec<Option<Repair>> = vec![None];
    for _ in 0..limits::REPAIR_STEPS {
        let mut unfinished = Vec::new();
        for (index, start) in starts.iter().enumerate() {
            let site = trial.site(start.as_ref().map(|start| &start.result))?;
            // Each start gets its share, and leaves the last step something.
            let reserve = if start.is_none() { 0 } else { trials - trials / (starts.len() - index + 1).min(2) };
            let before = start.as_ref().map_or(document, |start| &start.result.document);
            for proposal in proposals_at(before, &site) {
                cancel.check()?;
                let has_one = found.iter().any(|repair| repair.harm.is_none());
                let is_wanted = match proposal.standing {
                    Standing::Rival => has_one && start.is_none() && effort == Effort::LightBulb,
                    _ => !has_one || trials > FEW_TRIALS,
                };
                if !is_wanted || trials <= reserve {
                    continue;
                }
                trials -= 1;
                let Ok(step) = proposal.draft.commit_with(proposal.edits) else { continue };
                if !seen.insert(step.document.text().to_owned())
                    || proposal.condition.is_some_and(|holds| !holds(&step.document))
                {
                    continue;
                }
                if proposal.needs_proof && !before.is_provably_like(&step.document, limits::REPAIR_PROOF, cancel)? {
                    continue;
                }
                let mut repair =
                    Repair { title: proposal.title, result: step, harm: None, standing: proposal.standing };
                if let Some(start) = start {
                    repair.title = format!("{}, then {}", start.title, lowered(&repair.title));
                    repair.standing = repair.standing.max(start.standing);
                    repair.result = start.result.clone().then(repair.result);
                }
                match trial.judge(&repair.result, has_one)? {
                    Outcome::Repaired { harm } => found.push(Repair { harm, ..repair }),
                    Outcome::Left(count) if repair.standing != Standing::Rival => unfinished.push((count, repair)),
                    Outcome::Left(_) | Outcome::Failed => {}
                }
            }
        }
        if found.iter().any(|repair| repair.harm.is_none()) || trials == 0 {
            break;
        }
        unfinished.sort_by_key(|(count, repair)| (*count, repair.size()));
        starts = unfinished.into_iter().take(limits::REPAIR_BREADTH).map(|(_, repair)| Some(repair)).collect();
    }
    let harmless = found.iter().filter(|repair| repair.harm.is_none() && repair.standing < Standing::Fallback);
    let bulk = harmless.map(Repair::size).min().map_or(usize::MAX, |least| (BULK_FACTOR * least).max(LEAST_BULK));
    found.sort_by_key(|repair| (repair.harm.is_some(), repair.size() > bulk, repair.standing, repair.size()));
    // Two entries of a menu with one title cannot be told apart, so the better one stands for both.
    let mut titles = FxHashSet::default();
    found.retain(|repair| titles.insert(repair.title.clone()));
    let (rivals, usual): (Vec<_>, Vec<_>) = found.into_iter().partition(|repair| repair.standing == Standing::Rival);
    Ok(usual.into_iter().take(MOST_OFFERED).chain(rivals.into_iter().take(MOST_OFFERED)).collect())
}

/// A trial costs about as much as the grammar has items.
fn trials(document: &Document, effort: Effort) -> usize {
    let items = match effort {
        Effort::Glance => limits::LIGHT_BULB_ITEMS / 10,
        Effort::LightBulb => limits::LIGHT_BULB_ITEMS,
        Effort::Thorough => 4 * limits::LIGHT_BULB_ITEMS,
    };
    (items / document.grammar.cfg.item_count().max(limits::TRIAL_ITEMS)).max(2)
}
