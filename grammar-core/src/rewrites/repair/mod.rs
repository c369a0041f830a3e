//! Repairs of ambiguities, LR conflicts and LL(1) clashes, found by trying.
//!
//! No shape is trusted to be a cure. Small changes that keep the language are proposed around the finding, each is
//! written and analysed, and only one that removes the finding and brings no new one is offered. A change that leaves
//! or moves the conflict may be the first of several steps, so the most promising of those are searched on from what
//! they leave.
//!
//! | file | job |
//! |---|---|
//! | `site` | the rules and alternatives that a finding, or what is left of it, concerns |
//! | `search`, `trial` | the order and the budget of trials; what counts as repaired |
//! | `proposals`, `kinds` | the list of changes to try; the order in which the other files add to it |
//! | the others | a file for each kind of change |

mod declare;
mod factor;
mod guesses;
mod kinds;
mod ladder;
mod lists;
mod loops;
mod marker;
mod merge;
mod moves;
mod needless;
mod proposals;
mod search;
mod site;
mod spacing;
mod trial;
mod twins;

use rustc_hash::FxHashSet;

pub(super) use self::search::Effort;
use self::search::search;
use super::offers::Offer;
use super::{Offers, Sequence};
use crate::document::{Code, Document, Target};
use crate::limits::{self, Cancel};
use crate::lints::{self, Finding, Stage};
use crate::syntax::{Span, line_breaks};

/// Findings at one place that repairs are sought for. A selection of a whole file may hold hundreds.
const MOST_FINDINGS: usize = 3;
/// Findings that `fix` lists as left.
const MOST_LISTED: usize = 20;

const CONFLICTS: [Code; 2] = [Code::Ambiguity, Code::LrConflict];

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let is_repairable = |code: Code| CONFLICTS.contains(&code) || code == Code::Ll1Conflict;
    let mut asked = Vec::from_iter(offers.findings.iter().copied().enumerate().filter(|(_, it)| is_repairable(it.0)));
    asked.sort_by_key(|(_, (code, _))| *code == Code::Ll1Conflict);
    asked.first()?;
    let (document, cancel) = (offers.document, offers.cancel);
    let findings = lints::run(document, Stage::Done, cancel).ok()?;
    for (index, (code, span)) in asked.into_iter().take(MOST_FINDINGS) {
        // Until its proof arrives, the editor shows an ambiguity as a conflict.
        let was_shown = |it: &&Finding| code == Code::LrConflict && it.conflicting.contains(&span);
        let exact = findings.iter().find(|it| (it.code, it.span) == (code, span));
        let Some(finding) = exact.or_else(|| findings.iter().find(was_shown)) else { continue };
        let repairs = search(document, &findings, finding, Effort::LightBulb, cancel).ok()?;
        for (number, repair) in repairs.into_iter().enumerate() {
            let offer = Offer::new(&format!("repair-{index}-{number}"), repair.title).warning(repair.harm.as_deref());
            offers.add_result(offer.fixing([index], number == 0 && repair.harm.is_none()), repair.result.edits);
        }
    }
    Some(())
}

/// Applies preferred repairs to the conflicts that the target shows, and lists those that remain.
pub(super) fn conflicts(sequence: &mut Sequence) {
    let codes = [Code::Ambiguity, Code::LrConflict, Code::Ll1Conflict];
    let codes = if sequence.document().target() == Target::Ll1 { &codes[..] } else { &CONFLICTS[..] };
    let left = repair_all(sequence, codes, Effort::Thorough, &Cancel::default());
    let text = sequence.document().text();
    let line = |finding: &Finding| line_breaks(text.get(..finding.span.start()).unwrap_or_default()) + 1;
    let (syntax, doubted) = (sequence.document().syntax(), lints::doubted_entries(sequence.document()));
    let is_doubted = |span: &Span| syntax.entry_at(span.start()).is_some_and(|entry| doubted.contains(&entry));
    let reason = |finding: &Finding| match finding.conflicting.iter().chain([&finding.span]).any(is_doubted) {
        true => format!("line {} is not repaired while `check` doubts how its rule is read", line(finding)),
        false => format!("no repair was found for line {}", line(finding)),
    };
    let listed = left.iter().take(MOST_LISTED).map(|finding| format!("{}: {}", reason(finding), finding.message));
    let more = (left.len() > MOST_LISTED)
        .then(|| format!("and {} more; `check --hints` lists them", left.len() - MOST_LISTED));
    let reasons = Vec::from_iter(listed.chain(more));
    sequence.declined.extend(reasons);
}

/// Returns the findings with one of `codes` that are left.
pub(super) fn repair_all(sequence: &mut Sequence, codes: &[Code], effort: Effort, cancel: &Cancel) -> Vec<Finding> {
    let (mut failed, mut has_progress) = (FxHashSet::default(), false);
    let cost = |document: &Document| document.grammar.cfg.item_count().max(limits::TRIAL_ITEMS);
    let mut searches = if effort == Effort::Glance {
        MOST_FINDINGS
    } else {
        (limits::REPAIR_ITEMS / cost(sequence.document())).max(1)
    };
    loop {
        let document = sequence.document();
        let findings = lints::run(document, Stage::Done, cancel).unwrap_or_default();
        let mut open = Vec::from_iter(findings.iter().filter(|finding| codes.contains(&finding.code)));
        // What causes other findings is shown, so it comes before the hints.
        open.sort_by_key(|finding| (finding.severity, finding.code != Code::Ambiguity));
        let mut untried =
            open.iter().filter(|finding| finding.code != Code::LeftRecursion && failed.insert(finding.message.clone()));
        let best = untried.find_map(|finding| {
            searches = searches.checked_sub(1)?;
            let repairs = search(document, &findings, finding, effort, cancel).ok()?;
            repairs.into_iter().find(|repair| repair.harm.is_none())
        });
        match best {
            Some(repair) => {
                sequence.remarks.push(repair.title);
                sequence.push(repair.result);
                has_progress = true;
            }
            // A repair elsewhere may have cleared the way for one that failed.
            None if has_progress && searches > 0 && !open.is_empty() => {
                (failed, has_progress) = (FxHashSet::default(), false)
            }
            None => return open.into_iter().cloned().collect(),
        }
    }
}
