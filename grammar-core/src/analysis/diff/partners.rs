//! Guesses, for each nonterminal of one side, which of the other side derive all that it does.

use rustc_hash::FxHashMap;

use super::Language;
use crate::analysis::Set;
use crate::grammar::{Nonterminal, Symbol};
use crate::limits::{Budget, Stop};

/// Guesses for one nonterminal. The levels of expressions in a programming language look all alike, and C has 17.
const MOST_PARTNERS: usize = 24;

/// Its namesake, and for one without, those with the same First set.
pub(super) fn likely(left: &Language, right: &Language, budget: &mut Budget) -> Result<Vec<Vec<Nonterminal>>, Stop> {
    let mut by_first: FxHashMap<&Set, Vec<Nonterminal>> = FxHashMap::default();
    in_use(right).for_each(|rule| by_first.entry(first(right, rule)).or_default().push(rule));
    let mut partners = vec![Vec::new(); left.grammar.cfg.nonterminal_count()];
    for rule in in_use(left) {
        let alike = by_first.get(first(left, rule)).map_or(&[][..], Vec::as_slice);
        partners[rule] = match left.namesakes[rule].filter(|&namesake| may_hold(left, right, rule, namesake)) {
            Some(namesake) => vec![namesake],
            None => best(left, right, rule, alike.iter().copied(), budget)?,
        };
    }
    Ok(partners)
}

/// All that a quick look does not rule out.
pub(super) fn possible(left: &Language, right: &Language, budget: &mut Budget) -> Result<Vec<Vec<Nonterminal>>, Stop> {
    let mut partners = vec![Vec::new(); left.grammar.cfg.nonterminal_count()];
    let all: Vec<Nonterminal> = in_use(right).collect();
    for rule in in_use(left) {
        partners[rule] = best(left, right, rule, all.iter().copied(), budget)?;
    }
    Ok(partners)
}

fn best(
    left: &Language,
    right: &Language,
    rule: Nonterminal,
    candidates: impl ExactSizeIterator<Item = Nonterminal>,
    budget: &mut Budget,
) -> Result<Vec<Nonterminal>, Stop> {
    budget.spend(1 + candidates.len() / 2)?;
    let mut found: Vec<Nonterminal> = candidates.filter(|&other| may_hold(left, right, rule, other)).collect();
    // Helpers have no names, but an edit leaves them in about the same place.
    found.sort_by_cached_key(|&other| {
        let is_unlike = shortest(left, rule) != shortest(right, other);
        (left.namesakes[rule] != Some(other), first(right, other).len(), is_unlike, rule.0.abs_diff(other.0))
    });
    found.truncate(MOST_PARTNERS);
    Ok(found)
}

fn may_hold(left: &Language, right: &Language, rule: Nonterminal, other: Nonterminal) -> bool {
    let is_too_short = (1..shortest(right, other)).contains(&shortest(left, rule));
    !is_too_short && first(left, rule).is_subset(first(right, other))
}

/// The nonterminals that derive some token, the accepting one aside.
fn in_use(language: &Language) -> impl Iterator<Item = Nonterminal> {
    let nonterminals = (0..language.grammar.cfg.nonterminal_count() - 1).map(Nonterminal::new);
    nonterminals.filter(|&rule| !first(language, rule).is_empty())
}

fn first(language: &Language, rule: Nonterminal) -> &Set {
    language.grammar.first(Symbol::Nonterminal(rule))
}

fn shortest(language: &Language, rule: Nonterminal) -> u32 {
    language.grammar.shortest().length(Symbol::Nonterminal(rule))
}
