//! Shares out the steps of a file among its conflicts, and the conflicts among threads.
//!
//! Every conflict gets a little, and those still open then get more, so that a hard one never holds up the easy ones.
//! In each round the open conflicts are dealt in turn to a fixed number of *lanes*. A lane has its own caches and its
//! own part of the steps, and sees nothing of the others. So the verdicts are the same however many cores there are,
//! and whichever thread runs first.

use std::sync::{Mutex, PoisonError};

use super::rounds::Round;
use super::{Case, Verdict, Verdicts};
use crate::limits::{Budget, Cancel, Cancelled};

/// Each lane fills its own caches, so on a machine with fewer cores than lanes, more of them would only add work.
const LANES: usize = 2;
/// Steps that a round must be able to take for a thread to be worth its start.
const WORTH_A_THREAD: usize = 20_000;

struct Lane<'a, S> {
    /// Made when the lane first has work.
    searcher: Option<S>,
    budget: Budget<'a>,
    /// The conflicts that it was dealt, by their index. It judges them from the front, while it has steps.
    dealt: Vec<(usize, Case)>,
    verdicts: Vec<Verdict>,
}

/// `judge` is given a searcher, the index of a conflict with its case, and the round.
pub(super) fn in_rounds<S: Send>(
    mut verdicts: Verdicts,
    rounds: &[Round],
    cancel: &Cancel,
    searcher: impl Fn() -> S + Sync,
    judge: impl Fn(&mut S, usize, &mut Case, &Round, &mut Budget) -> Result<Verdict, Cancelled> + Sync,
) -> Result<Verdicts, Cancelled> {
    let mut lanes: [Lane<S>; LANES] = std::array::from_fn(|_| {
        let (dealt, verdicts) = Default::default();
        Lane { searcher: None, budget: Budget::new(0, cancel), dealt, verdicts }
    });
    for round in rounds {
        let is_open = |&index: &usize| matches!(verdicts.each[index], Verdict::Undecided);
        let mut waiting: Vec<usize> = (0..verdicts.each.len()).filter(is_open).collect();
        // What a lane had no steps for is dealt again, with the steps that the others have left.
        while !waiting.is_empty() && verdicts.steps >= LANES {
            let busy = &mut lanes[..LANES.min(waiting.len())];
            let (count, share) = (busy.len(), verdicts.steps / busy.len());
            for (at, lane) in busy.iter_mut().enumerate() {
                lane.dealt = waiting[at..].iter().step_by(count).map(|&index| (index, verdicts.cases[index])).collect();
                lane.budget = Budget::new(share, cancel);
            }
            each(busy, waiting.len() * round.steps >= WORTH_A_THREAD, |lane| {
                for (index, case) in &mut lane.dealt {
                    if lane.budget.is_spent() {
                        break;
                    }
                    let searcher = lane.searcher.get_or_insert_with(&searcher);
                    lane.verdicts.push(judge(searcher, *index, case, round, &mut lane.budget)?);
                }
                Ok(())
            })?;
            waiting.clear();
            for lane in busy {
                verdicts.steps -= share - lane.budget.left();
                waiting.extend(lane.dealt[lane.verdicts.len()..].iter().map(|&(index, _)| index));
                for (verdict, &(index, case)) in lane.verdicts.drain(..).zip(&lane.dealt) {
                    (verdicts.each[index], verdicts.cases[index]) = (verdict, case);
                }
            }
            waiting.sort_unstable();
        }
        verdicts.cut_short |= !waiting.is_empty();
    }
    Ok(verdicts)
}

/// Runs `work` on each lane. The caller's thread takes those that no other has taken, so it does not matter if the
/// system refuses a thread.
fn each<L: Send>(
    lanes: &mut [L],
    with_threads: bool,
    work: impl Fn(&mut L) -> Result<(), Cancelled> + Sync,
) -> Result<(), Cancelled> {
    let helpers = if with_threads { lanes.len() - 1 } else { 0 };
    let untaken = Mutex::new(lanes.iter_mut());
    let take = || untaken.lock().unwrap_or_else(PoisonError::into_inner).next();
    let run = || std::iter::from_fn(take).try_for_each(&work);
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..helpers).flat_map(|_| std::thread::Builder::new().spawn_scoped(scope, run)).collect();
        run()?;
        threads
            .into_iter()
            .try_for_each(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
