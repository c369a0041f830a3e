//! Whether two grammars over the same terminals have the same language.
//!
//! That cannot be decided, so each direction is worked on from both ends: `inclusion` looks for a proof that one
//! language lies within the other, while `enumeration` and `aimed` look for a sentence that shows it does not. The cheap
//! searches come first, since a difference is usually short, or next to an alternative that was changed.

mod aimed;
mod blame;
mod enumeration;
mod inclusion;
mod language;
mod partners;
mod remainders;

pub(crate) use blame::blame;
pub(crate) use language::{Choice, Language};
use rustc_hash::FxHashSet;

use crate::grammar::Terminal;
use crate::limits::{self, Budget, Cancel, Cancelled, Stop};

/// With a difference in hand, the other direction gets only this part of each budget: it no longer decides the verdict.
const AFTERTHOUGHT: usize = 5;

/// What is known about the sentences of one side.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    /// The other side derives them all.
    Included,
    /// It does not derive this one.
    Witness(Vec<Terminal>),
    #[default]
    Open,
}

#[derive(Default)]
pub(crate) struct Findings {
    pub directions: [Direction; 2],
    /// All shorter sentences were tried, on each side that has no shorter witness.
    pub listed_below: usize,
    /// Sentences that were aimed at alternatives, and parsed.
    pub aimed: usize,
    /// The first sentence, with its side, that may be a witness and could not be confirmed.
    pub doubtful: Option<(usize, Vec<Terminal>)>,
}

/// Has the last word on whether a sentence belongs to the given side alone, since terminals do not show all of it.
pub(crate) type Confirm<'a> = dyn Fn(usize, &[Terminal], &mut Budget) -> Result<bool, Stop> + 'a;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Trial {
    Witness,
    NoWitness,
    Doubtful,
}

struct Comparison<'a> {
    languages: &'a [Language; 2],
    confirm: &'a Confirm<'a>,
    findings: Findings,
    /// The sentences of each side that were aimed.
    tried: [FxHashSet<Vec<Terminal>>; 2],
    /// The next length to enumerate. It passes [`Findings::listed_below`] after a doubtful sentence.
    next_length: usize,
}

pub(crate) fn compare(languages: &[Language; 2], confirm: &Confirm, cancel: &Cancel) -> Result<Findings, Cancelled> {
    if languages[0].is_renaming_of(&languages[1]) {
        return Ok(Findings { directions: [Direction::Included, Direction::Included], ..Findings::default() });
    }
    let (findings, tried) = Default::default();
    let mut comparison = Comparison { languages, confirm, findings, tried, next_length: 0 };
    let mut unbounded = Budget::new(usize::MAX, cancel);
    unbounded.lend(limits::DIFF_FIRST_LOOK, |budget| comparison.enumerate(budget))?;
    for side in 0..2 {
        unbounded
            .lend(comparison.share(side, limits::DIFF_FIRST_LOOK), |budget| comparison.aim_at_changes(side, budget))?;
    }
    let mut hints = [Vec::new(), Vec::new()];
    for side in (0..2).filter(|&side| languages[1 - side].is_context_free()) {
        let prove =
            |budget: &mut Budget| inclusion::prove(&languages[side], &languages[1 - side], &mut hints[side], budget);
        if unbounded.lend(comparison.share(side, limits::DIFF_PROOF), prove)? == Some(true) {
            comparison.findings.directions[side] = Direction::Included;
        }
    }
    for (side, hints) in hints.iter().enumerate() {
        unbounded
            .lend(comparison.share(side, limits::DIFF_AIMED), |budget| comparison.aim_widely(side, hints, budget))?;
    }
    unbounded.lend(limits::DIFF_ENUMERATION, |budget| comparison.enumerate(budget))?;
    for side in 0..2 {
        unbounded.lend(limits::DIFF_FIRST_LOOK, |budget| comparison.shrink(side, budget))?;
    }
    Ok(Findings { aimed: comparison.tried.iter().map(FxHashSet::len).sum(), ..comparison.findings })
}

/// Tries only the proofs, for a caller that has no use for a witness. `false` says nothing.
pub(crate) fn prove_equal(languages: &[Language; 2], budget: &mut Budget) -> Result<bool, Stop> {
    let [old, new] = languages;
    Ok(old.is_context_free()
        && new.is_context_free()
        && inclusion::prove(old, new, &mut Vec::new(), budget)?
        && inclusion::prove(new, old, &mut Vec::new(), budget)?)
}

impl Comparison<'_> {
    fn is_open(&self, side: usize) -> bool {
        self.findings.directions[side] == Direction::Open
    }

    /// The steps, out of `steps`, that a direction deserves.
    fn share(&self, side: usize, steps: usize) -> usize {
        match self.findings.directions[1 - side] {
            _ if !self.is_open(side) => 0,
            Direction::Witness(_) => steps / AFTERTHOUGHT,
            _ => steps,
        }
    }

    /// Parses a sentence with both grammars, and keeps it if it is a witness.
    fn try_sentence(&mut self, side: usize, sentence: &[Terminal], budget: &mut Budget) -> Result<Trial, Stop> {
        let other = self.languages[1 - side].derives(sentence, budget)?;
        if other == Some(true) {
            return Ok(Trial::NoWitness);
        }
        match (self.languages[side].derives(sentence, budget)?, other) {
            (Some(false), _) => Ok(Trial::NoWitness),
            (Some(true), Some(false)) if (self.confirm)(side, sentence, budget)? => {
                self.findings.directions[side] = Direction::Witness(sentence.to_vec());
                Ok(Trial::Witness)
            }
            _ => {
                self.findings.doubtful.get_or_insert_with(|| (side, sentence.to_vec()));
                Ok(Trial::Doubtful)
            }
        }
    }
}
