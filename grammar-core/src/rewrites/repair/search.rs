//! Tries proposals, one step after another, until some repair a finding or the budget is spent.

use rustc_hash::FxHashSet;

use super::kinds::proposals_at;
use super::proposals::{Proposal, Standing};
use super::trial::{Outcome, Trial};
use crate::document::Document;
use crate::limits::{self, Cancel, Cancelled};
use crate::lints::Finding;
use crate::rewrites::draft::Rewritten;
use crate::rewrites::offers::lowered;

/// Repairs that are offered, not counting the one that picks the other tree.
const MOST_OFFERED: usize = 3;
/// With no more trials left than this, the first repair that works is good enough, and so is its first rival.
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
    /// `step` is the result of `proposal`, which was made for what `start` leaves.
    fn of(start: Option<&Repair>, proposal: &Proposal, step: Rewritten) -> Repair {
        let Some(start) = start else {
            return Repair { title: proposal.title.clone(), result: step, harm: None, standing: proposal.standing };
        };
        Repair {
            title: format!("{}, then {}", start.title, lowered(&proposal.title)),
            result: start.result.clone().then(step),
            harm: None,
            standing: proposal.standing.max(start.standing),
        }
    }

    fn is_neat(&self) -> bool {
        self.harm.is_none() && self.standing != Standing::Rebuilding
    }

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
    for round in 0..limits::REPAIR_STEPS {
        let mut unfinished = Vec::new();
        for (index, start) in starts.iter().enumerate() {
            let site = trial.site(start.as_ref().map(|start| &start.result))?;
            // Each start gets its share, and leaves the last step something.
            let reserve = if start.is_none() { 0 } else { trials - trials / (starts.len() - index + 1).min(2) };
            let before = start.as_ref().map_or(document, |start| &start.result.document);
            for proposal in proposals_at(before, &site) {
                cancel.check()?;
                let has_one = found.iter().any(Repair::is_neat);
                let is_wanted = match proposal.standing {
                    Standing::Rival => {
                        let has_rival = found.iter().any(|repair| repair.standing == Standing::Rival);
                        has_one && start.is_none() && effort == Effort::LightBulb && (!has_rival || trials > FEW_TRIALS)
                    }
                    Standing::Rebuilding => {
                        found.iter().all(|it| it.harm.is_some() || it.standing > Standing::Rebuilding)
                            && (!has_one || trials > FEW_TRIALS)
                    }
                    _ => !has_one || trials > FEW_TRIALS,
                };
                if !is_wanted || trials <= reserve {
                    continue;
                }
                trials -= 1;
                let Ok(step) = proposal.draft.sketch(proposal.edits.clone()) else { continue };
                if !seen.insert(step.document.text().to_owned())
                    || proposal.condition.as_ref().is_some_and(|holds| !holds(&step.document))
                {
                    continue;
                }
                if proposal.needs_proof && !before.is_provably_like(&step.document, limits::REPAIR_PROOF, cancel)? {
                    continue;
                }
                let mut repair = Repair::of(start.as_ref(), &proposal, step);
                let mut outcome = trial.judge(&repair.result, has_one)?;
                if matches!(outcome, Outcome::Repaired { .. }) && !repair.result.confirm_reading() {
                    let Ok(step) = proposal.draft.commit_with(proposal.edits.clone()) else { continue };
                    repair = Repair::of(start.as_ref(), &proposal, step);
                    outcome = trial.judge(&repair.result, has_one)?;
                }
                match outcome {
                    Outcome::Repaired { harm } => found.push(Repair { harm, ..repair }),
                    Outcome::Left(count) if repair.standing != Standing::Rival => unfinished.push((count, repair)),
                    Outcome::Left(_) | Outcome::Failed => {}
                }
            }
        }
        // Two small steps read better than alternatives that are written anew, so those get one more round to turn up.
        if found.iter().any(|repair| repair.is_neat() || repair.harm.is_none() && round > 0) || trials == 0 {
            break;
        }
        unfinished.sort_by_key(|(count, repair)| (*count, repair.size()));
        starts = unfinished.into_iter().take(limits::REPAIR_BREADTH).map(|(_, repair)| Some(repair)).collect();
    }
    Ok(ranked(found))
}

/// The repairs for a menu, the best first.
fn ranked(mut found: Vec<Repair>) -> Vec<Repair> {
    let harmless = found.iter().filter(|repair| repair.harm.is_none() && repair.standing < Standing::Fallback);
    let bulk = harmless.map(Repair::size).min().map_or(usize::MAX, |least| (BULK_FACTOR * least).max(LEAST_BULK));
    found.sort_by_key(|repair| (repair.harm.is_some(), repair.size() > bulk, repair.standing, repair.size()));
    if found.first().is_some_and(|best| best.harm.is_none() && best.standing < Standing::Rebuilding) {
        found.retain(|repair| repair.standing != Standing::Rebuilding);
    }
    // Two entries of a menu with one title cannot be told apart, so the better one stands for both.
    let mut titles = FxHashSet::default();
    found.retain(|repair| titles.insert(repair.title.clone()));
    let (rivals, usual): (Vec<_>, Vec<_>) = found.into_iter().partition(|repair| repair.standing == Standing::Rival);
    usual.into_iter().take(MOST_OFFERED).chain(rivals.into_iter().take(MOST_OFFERED)).collect()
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
