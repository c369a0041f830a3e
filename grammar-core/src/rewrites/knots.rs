//! Prepares a *knot*, a set of rules that each start with another of the set, for being untied.
//!
//! The methods that remove left recursion assume that the recursion is in plain sight: no empty string hides it, and no
//! rule derives itself alone. Bringing that about also removes cycles, so both rewrites start here.
//!
//! ```text
//! A → B A x | y      A → B' A x | A x | y
//! B → b | ε          B' → b
//! ```

use rustc_hash::FxHashMap;

use super::draft::{Alt, NonEmpty, Term};
use super::{Declined, Draft, Rewrite, RuleId};

pub(super) fn require_base_case(draft: &Draft, knot: &[RuleId]) -> Rewrite<()> {
    let (names, productive) = (&draft.document.grammar.names, &draft.document.analysis.usefulness().productive);
    for &rule in knot {
        draft.require_readable(rule)?;
        if names.rules[rule].symbol.nonterminal().is_some_and(|rule| !productive[rule]) {
            return Err(Declined(format!("`{}` has no alternative that ends the recursion", draft.spell(rule))));
        }
    }
    Ok(())
}

/// Returns rules that hold all of the recursion, such that none is nullable, each step of the recursion is the first
/// term of an alternative, what follows that term is not nullable unless it is nothing, and there is no cycle.
pub(super) fn expose(draft: &mut Draft, knot: &[RuleId]) -> Rewrite<Vec<RuleId>> {
    let mut non_empty = NonEmpty::new(knot);
    let (nullable, mut members): (Vec<RuleId>, Vec<RuleId>) =
        knot.iter().partition(|&&rule| draft.is_nullable(&Term::rule(rule)));
    for &rule in &members {
        let mut alts = Vec::new();
        for alt in draft.alts(rule).to_vec() {
            let is_recursive = draft.corners(&alt.terms).iter().any(|corner| knot.binary_search(corner).is_ok());
            alts.extend(if is_recursive { non_empty.alts(draft, &[alt])? } else { vec![alt] });
        }
        draft.set(rule, alts)?;
    }
    let twins: Vec<Option<RuleId>> = nullable.iter().map(|&rule| non_empty.twin(draft, rule)).collect();
    non_empty.fill(draft)?;
    for (&rule, twin) in nullable.iter().zip(twins) {
        draft.alts(rule).iter().try_for_each(|alt| alt.require_unpinned(draft.document))?;
        draft.set(rule, twin.map(|twin| Alt::of([Term::rule(twin)])).into_iter().chain([Alt::default()]).collect())?;
        members.extend(twin);
    }
    members.sort_unstable();
    for &rule in &members {
        let mut alts = Vec::new();
        for alt in draft.alts(rule).to_vec() {
            let leads_on = alt.leader().is_some_and(|leader| members.binary_search(&leader).is_ok());
            if leads_on && draft.all_nullable(&alt.terms[1..]) {
                for rest in non_empty.sequences(draft, &alt.terms[1..])?.into_iter().chain([Vec::new()]) {
                    alts.push(alt.derive(draft.document, [&alt.terms[..1], &rest].concat())?);
                }
            } else {
                alts.push(alt);
            }
        }
        draft.set(rule, alts)?;
    }
    non_empty.fill(draft)?;
    merge_unit_cycles(draft, &members)
}

/// Rules that derive one another have one language, so the first takes all their alternatives.
/// Returns the members that remain more than another name for it.
pub(super) fn merge_unit_cycles(draft: &mut Draft, members: &[RuleId]) -> Rewrite<Vec<RuleId>> {
    let document = draft.document;
    let mut aliases = FxHashMap::default();
    for cycle in draft.knots(members, |alt| alt.leader().filter(|_| alt.terms.len() == 1).into_iter().collect()) {
        let mut alts = Vec::new();
        for (&rule, alt) in cycle.iter().flat_map(|rule| draft.alts(*rule).iter().map(move |alt| (rule, alt))) {
            let is_step =
                alt.terms.len() == 1 && alt.leader().is_some_and(|leader| cycle.binary_search(&leader).is_ok());
            if is_step || rule != cycle[0] {
                alt.require_unpinned(document)?;
            }
            alts.extend((!is_step).then(|| alt.clone()));
        }
        draft.set(cycle[0], alts)?;
        for &alias in &cycle[1..] {
            draft.set(alias, vec![Alt::of([Term::rule(cycle[0])])])?;
            aliases.insert(alias, cycle[0]);
        }
    }
    let remaining: Vec<RuleId> = members.iter().copied().filter(|rule| !aliases.contains_key(rule)).collect();
    for &rule in remaining.iter().filter(|_| !aliases.is_empty()) {
        let renamed = draft.alts(rule).iter().map(|alt| match alt.leader().and_then(|leader| aliases.get(&leader)) {
            Some(&first) => alt.derive(document, [&[Term::rule(first)], &alt.terms[1..]].concat()),
            None => Ok(alt.clone()),
        });
        draft.set(rule, renamed.collect::<Rewrite<_>>()?)?;
    }
    Ok(remaining)
}
