//! Joins all the ways in which some symbols can read the same input.
//!
//! ```text
//! ws? (word ws)* word? ws?            two of the `ws` can take the same space
//! "begin-a" | "begin-b"               "begin-" ("a" | "b"), in a grammar of characters
//! ```
//!
//! The laws in the other files each know one shape, and give the neatest result for it. This knows none. It takes the
//! symbols for a regular expression, makes its deterministic automaton, and writes that down again. So it also ends
//! where factoring would go round a loop for ever.

mod automaton;
mod overlap;
mod writing;

use self::automaton::{Automaton, Depth};
use self::overlap::Overlap;
use super::proposals::{Proposals, Standing};
use crate::rewrites::Declined;
use crate::rewrites::draft::{Alt, RuleId, Term};

/// Symbols that a merge may add to a grammar. Where it takes more, the same parts are written again and again, and nobody
/// would keep the result.
const MOST_GROWTH: usize = 24;

pub(super) fn propose(all: &mut Proposals) {
    // Two constructs that can each be inside the other are no regular expression.
    if all.site.is_nesting || all.blank.require_unordered().is_err() {
        return;
    }
    let blank = all.blank.clone();
    let overlap = Overlap::new(&blank, &all.site.rules);
    let usual_growth = std::mem::replace(&mut all.most_symbols, blank.size() + MOST_GROWTH);
    for rule in all.rules() {
        let alts = blank.alts(rule);
        let suspects = Vec::from_iter((0..alts.len()).filter(|&at| all.site.has(&alts[at]) && !alts[at].pinned));
        let rivals = Vec::from_iter(suspects.iter().copied().filter(|&at| {
            suspects.iter().any(|&other| other != at && overlap.start_alike(&alts[at].terms, &alts[other].terms))
        }));
        if let [first, second, ..] = rivals[..] {
            let [first, second] = [first, second].map(|at| blank.quote(&alts[at].terms));
            let title = format!("Merge `{first}` and `{second}`, so that what they share is read once");
            add(all, &overlap, &title, rule, &rivals, &[]);
        }
        for at in suspects {
            let terms = &alts[at].terms;
            let Some(last) = (0..terms.len()).rfind(|&term| overlap.is_in_doubt(&terms[term], &terms[term + 1..]))
            else {
                continue;
            };
            let title = format!("Regroup `{}`, so that no two parts take the same", blank.quote(terms));
            // What comes after the doubt has ended stays out of it, or each way through would get a copy.
            let solid = (last + 1..terms.len()).find(|&term| !blank.is_nullable(&terms[term]));
            if let Some(tail) = solid.map(|solid| &terms[solid + 1..]).filter(|tail| !tail.is_empty()) {
                add(all, &overlap, &title, rule, &[at], tail);
            }
            add(all, &overlap, &title, rule, &[at], &[]);
        }
    }
    all.most_symbols = usual_growth;
}

/// Proposes to rewrite the alternatives at `chosen`, up to the `tail` that they end with.
fn add(all: &mut Proposals, overlap: &Overlap, title: &str, rule: RuleId, chosen: &[usize], tail: &[Term]) {
    let alts = overlap.draft.alts(rule);
    let front = |&at: &usize| alts[at].terms[..alts[at].terms.len() - tail.len()].to_vec();
    let mut automata = Vec::from_iter(
        [Depth::Site, Depth::Any]
            .into_iter()
            .filter_map(|depth| Automaton::new(overlap, chosen.iter().map(front).collect(), depth)),
    );
    automata.dedup();
    for automaton in automata {
        let added = all.add(title.to_owned(), |draft| {
            let is_whole_rule = chosen.len() == alts.len() && tail.is_empty();
            let ways = writing::write(draft, rule, automaton, is_whole_rule, tail)?;
            if ways.iter().eq(chosen.iter().map(|&at| &alts[at].terms)) {
                return Err(Declined("nothing can be written out".to_owned()));
            }
            let mut new = Vec::from_iter(ways.into_iter().map(Alt::of));
            new.iter_mut().take(1).for_each(|first| first.origin = alts[chosen[0]].origin);
            let kept_or_new = |(at, alt): (usize, &Alt)| match chosen.contains(&at) {
                true => std::mem::take(&mut new),
                false => vec![alt.clone()],
            };
            draft.set(rule, alts.iter().enumerate().flat_map(kept_or_new).collect())
        });
        added.into_iter().for_each(|proposal| proposal.standing = Standing::Rebuilding);
    }
}
