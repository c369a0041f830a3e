//! The alternative that a witness needs, and that the other side has nothing for.

use std::sync::Arc;

use super::Language;
use super::language::{Phrase, failure};
use crate::analysis::Reduced;
use crate::grammar::{Nonterminal, ProductionId, Terminal};
use crate::limits::{Budget, Stop};

/// The productions from the one to blame outwards. There are none where only the order of alternatives is to blame.
///
/// It is the lowest node of the witness's tree whose tokens the other side's rule of that name does not derive. Groups,
/// and rules that the other side lacks, cannot be asked, so among those it is the one where that rule fails.
pub(crate) fn blame(
    own: &Language,
    other: &Language,
    witness: &[Terminal],
    budget: &mut Budget,
) -> Result<Vec<ProductionId>, Stop> {
    let (cfg, phrases) = (&*own.grammar.cfg, own.phrases(witness, budget)?);
    let Some((root, whole)) =
        phrases.len().checked_sub(1).zip(failure(&other.grammar, other.start(), witness, budget)?)
    else {
        return Ok(Vec::new());
    };
    let namesake = |phrase: &Phrase| own.namesakes[cfg[phrase.production].lhs];
    let mut rules: Vec<Nonterminal> = phrases.iter().filter_map(namesake).collect();
    rules.sort_unstable();
    rules.dedup();
    let from_each = Reduced::new(&Arc::new(other.grammar.cfg.starting_at(&rules)));
    // The nodes that fail with none below them that does, each with the token where it fails.
    let mut lowest: Vec<(usize, usize)> = Vec::new();
    for (index, phrase) in phrases.iter().enumerate() {
        if let Some(rule) =
            namesake(phrase).filter(|_| lowest.last().is_none_or(|&(last, _)| last < phrase.first_below))
        {
            let failure = failure(&from_each, rule, &witness[phrase.tokens.clone()], budget)?;
            lowest.extend(failure.map(|at| (index, phrase.tokens.start + at)));
        }
    }
    let (zone, at) = lowest.into_iter().rfind(|&(_, at)| at <= whole).unwrap_or((root, whole));
    let holds = |phrase: &Phrase| phrase.tokens.contains(&at) || phrase.tokens.is_empty() && phrase.tokens.start == at;
    let is_suspect = |phrase: &Phrase| holds(phrase) && namesake(phrase).is_none() && own.changed[phrase.production];
    // What lies below a rule that the other side derives as well is not the cause.
    let (mut culprit, mut index) = (zone, zone);
    while index > phrases[culprit].first_below {
        index -= 1;
        if is_suspect(&phrases[index]) {
            culprit = index;
        } else {
            index = phrases[index].first_below;
        }
    }
    let outwards = phrases[culprit..].iter().filter(|phrase| phrase.first_below <= culprit);
    Ok(outwards.map(|phrase| phrase.production).collect())
}
