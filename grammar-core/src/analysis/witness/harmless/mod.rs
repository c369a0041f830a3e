//! Proves that a conflict causes no ambiguity, however much lookahead it needs.
//!
//! # The idea
//!
//! Two trees of one sentence are two runs of an LR parser that may take any action in its tables. The runs agree up to
//! some conflict, and part there. So let two parsers take the two actions of a conflict, and go on to read the same
//! input. If they can never both accept, no ambiguity starts at this conflict. That cannot be decided, since stacks have
//! no bound. So `search` follows *more* pairs of runs than there are, in finite space, and may fail where the conflict
//! is harmless. It is a relative of the noncanonical unambiguity test (Schmitz, ICALP 2007).
//!
//! Three things make it precise enough for real grammars.
//!
//! - A phrase that both parsers build in step is read as *one symbol*, and is never built. So the parsers cannot lose
//!   count of the brackets inside it.
//! - Stacks are kept as a graph, in which a reduction returns only to what was really pushed below.
//! - Conflicts are proved together: while one is followed, the parsers need not part again at any of them.
//!
//! # Why it is sound
//!
//! Take two real runs from a conflict to the end, and interleave them by their next actions: if both shift, or both
//! reduce by one production, they move together; otherwise the first that reduces moves alone. Whenever they reduce
//! together, and all the symbols concerned were pushed together, strike out those pushes and the reduction, and write
//! one push of the left side in their place. What remains is a sequence of the moves in `moves`, and the invariant of
//! `search` says that it follows each such sequence. So a search that ends without shifting `$` shows that there are no
//! such runs.
//!
//! To prove several conflicts together, suppose that two accepting runs part at one of them, and take such runs with the
//! fewest actions left. They never part at one of those conflicts again, or there would be a shorter pair from there.
//! So the search may treat them all as *dead ends*. That later pair has different stacks below its top state, which is
//! why this argument needs a search that lets each parser have any stack before the conflict.
//!
//! A conflict that resists is tried *by cases*, once for each way in which the shared stack can end. That ties the
//! parsers to one context, and so does not make the conflict a dead end.
//!
//! # An example
//!
//! In `S → A L x | B L y`, `A → q`, `B → q`, `L → ( L ) | ε`, no number of tokens decides between `A` and `B`. One parser
//! reduces to `A` and the other to `B`. They can push `L` together, and then one needs `x` and the other `y`. Or they
//! push `(`, `L` and `)` together, where the only action is a reduction that the push of `L` stands for. No move is left.

mod moves;
mod search;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use self::moves::{Choice, DeadEnds, Parsers};
use self::search::{Outcome, Start};
use super::Verdict;
use crate::analysis::Set;
use crate::analysis::lr::{Conflict, StateId, Tables};
use crate::limits::{self, Budget, Cancel, Cancelled, Stop};

/// States below a conflict that are told apart in a proof by cases. Each one more multiplies the cases, and the context
/// that decides is nearly always that of the conflict's own production or the next.
const DEEPEST_CASE: usize = 10;

/// That two actions lead to no ambiguity in some places. Conflicts that differ only in the item that shifts are one.
struct Claim<'a> {
    choice: Choice,
    places: &'a [(StateId, Set)],
    /// Indices into the list of conflicts.
    conflicts: Vec<usize>,
    /// Some conflict of it has no verdict yet. The others are proved only to serve as dead ends.
    is_wanted: bool,
    standing: Standing,
}

enum Standing {
    /// It counts as a dead end, and is still to be searched.
    Assumed,
    /// It holds, if these dead ends do.
    Holds(Vec<(StateId, Choice)>),
    Fails,
    OutOfSteps,
}

/// Turns each undecided verdict into [`Verdict::Unambiguous`] where there is a proof.
pub(super) fn prove(
    tables: &Tables,
    conflicts: &[Conflict],
    verdicts: &mut [Verdict],
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let mut claims = claims(tables, conflicts, verdicts);
    let (mut parsers, mut budget) = (Parsers::new(tables), Budget::new(limits::HARMLESS_SEARCHES, cancel));
    let dead_ends = prove_together(&mut parsers, &mut claims, &mut budget)?;
    for claim in claims.iter().filter(|claim| claim.is_wanted) {
        let by_cases = |budget: &mut Budget| holds_by_cases(&mut parsers, claim, &dead_ends, budget);
        let holds = match claim.standing {
            Standing::Holds(_) => true,
            Standing::Fails => budget.lend(limits::HARMLESS_SEARCH, by_cases)? == Some(true),
            Standing::Assumed | Standing::OutOfSteps => false,
        };
        for &index in claim.conflicts.iter().filter(|_| holds) {
            if matches!(verdicts[index], Verdict::Undecided) {
                verdicts[index] = Verdict::Unambiguous;
            }
        }
    }
    Ok(())
}

/// The wanted ones come first.
fn claims<'a>(tables: &Tables, conflicts: &'a [Conflict], verdicts: &[Verdict]) -> Vec<Claim<'a>> {
    let cfg = &*tables.grammar.cfg;
    let mut groups: IndexMap<_, Vec<usize>, FxBuildHasher> = IndexMap::default();
    for (index, conflict) in conflicts.iter().enumerate().filter(|(_, conflict)| !conflict.is_at_named_end(cfg)) {
        let [first, second] = conflict.items.map(|item| cfg.production_at(item));
        let choice = Choice::between(first, (!conflict.is_shift_reduce(cfg)).then_some(second));
        groups.entry((choice, &conflict.places[..])).or_default().push(index);
    }
    // A merge is harmless only while both parsers have the same stack, so it can be no dead end.
    let may_hold = |&index: &usize| !matches!(verdicts[index], Verdict::Ambiguous(_) | Verdict::Merged { .. });
    let claims =
        groups.into_iter().filter(|(_, group)| group.iter().all(may_hold)).map(|((choice, places), conflicts)| {
            let is_wanted = conflicts.iter().any(|&index| matches!(verdicts[index], Verdict::Undecided));
            Claim { choice, places, conflicts, is_wanted, standing: Standing::Assumed }
        });
    let mut claims: Vec<Claim> = claims.collect();
    claims.sort_by_key(|claim| !claim.is_wanted);
    claims
}

/// Assumes all claims, and drops those that fail, until the rest hold. Returns them as dead ends.
fn prove_together(parsers: &mut Parsers, claims: &mut [Claim], budget: &mut Budget) -> Result<DeadEnds, Cancelled> {
    loop {
        let is_alive = |claim: &Claim| matches!(claim.standing, Standing::Assumed | Standing::Holds(_));
        if budget.is_spent() || !claims.iter().any(|claim| claim.is_wanted && is_alive(claim)) {
            claims.iter_mut().filter(|claim| is_alive(claim)).for_each(|claim| claim.standing = Standing::OutOfSteps);
            return Ok(DeadEnds::default());
        }
        let mut dead_ends = DeadEnds::default();
        claims.iter().filter(|claim| is_alive(claim)).for_each(|claim| dead_ends.add(claim.choice, claim.places));
        let mut lost = DeadEnds::default();
        for claim in claims.iter_mut().filter(|claim| matches!(claim.standing, Standing::Assumed)) {
            let starts =
                claim.places.iter().map(|(state, tokens)| Start { stack: std::slice::from_ref(state), tokens });
            let run = |budget: &mut Budget| search::run(parsers, claim.choice, starts, &dead_ends, budget);
            claim.standing = match budget.lend(limits::HARMLESS_SEARCH, run)? {
                Some(Outcome::NeverAccept { dead_ends }) => Standing::Holds(dead_ends),
                Some(Outcome::MayAccept) => Standing::Fails,
                None => Standing::OutOfSteps,
            };
            if !is_alive(claim) {
                lost.add(claim.choice, claim.places);
            }
        }
        let mut is_stable = true;
        for claim in claims.iter_mut() {
            if matches!(&claim.standing, Standing::Holds(used) if used.iter().any(|&key| lost.tokens(key).is_some())) {
                (claim.standing, is_stable) = (Standing::Assumed, false);
            }
        }
        if is_stable {
            let mut proved = DeadEnds::default();
            claims.iter().filter(|claim| is_alive(claim)).for_each(|claim| proved.add(claim.choice, claim.places));
            return Ok(proved);
        }
    }
}

/// Whether the claim holds for each way in which the stack before the conflict can end.
fn holds_by_cases(
    parsers: &mut Parsers,
    claim: &Claim,
    dead_ends: &DeadEnds,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut open: Vec<_> = claim.places.iter().map(|(state, tokens)| (vec![*state], tokens)).collect();
    while let Some((stack, tokens)) = open.pop() {
        let below: Vec<StateId> = parsers.tables.predecessors(stack[stack.len() - 1]).collect();
        budget.spend(1 + below.len())?;
        if below.is_empty() || stack.len() > DEEPEST_CASE {
            return Ok(false);
        }
        for &state in &below {
            let stack = [&stack[..], &[state]].concat();
            let start = [Start { stack: &stack, tokens }];
            // With one state to choose from, the case is the one that has just failed.
            if below.len() == 1
                || matches!(search::run(parsers, claim.choice, start, dead_ends, budget)?, Outcome::MayAccept)
            {
                open.push((stack, tokens));
            }
        }
    }
    Ok(true)
}
