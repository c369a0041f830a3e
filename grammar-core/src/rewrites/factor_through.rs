//! ```text
//! S    → Call | id = E      S  → id S'
//! Call → id ( )             S' → ( ) | = E
//! ```

use super::draft::{Alt, Term, TermKind};
use super::offers::Offer;
use super::{Declined, Draft, Offers, Rewrite, RuleId, left_factor};
use crate::analysis::Set;
use crate::document::Code;

/// Rules that are written out, one after another, in search of a common prefix.
const MOST_STEPS: usize = 12;
const MOST_ALTERNATIVES: usize = 200;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let rule = offers.rule()?;
    hidden_prefix(offers.draft(), offers.draft().alts(rule))?;
    let findings = offers.findings_in(&[Code::Ll1Conflict], &[rule]);
    let is_first = offers.actions.iter().all(|action| !action.id.starts_with("left-factor"));
    let offer = Offer::new(
        "factor-through",
        format!("Left-factor `{}` through the rules that it starts with", offers.draft().spell(rule)),
    );
    offers.add(offer.fixing(findings, is_first).may_harm(), |draft| factor(draft, rule))
}

pub(super) fn factor(draft: &mut Draft, rule: RuleId) -> Rewrite<()> {
    let mut alts = draft.alts(rule).to_vec();
    for _ in 0..MOST_STEPS {
        let Some(inlined) = hidden_prefix(draft, &alts) else {
            draft.set(rule, alts)?;
            left_factor::factor(draft, rule, draft.style.operators.is_some())?;
            draft.remove_leftovers();
            return Ok(());
        };
        draft.require_readable(inlined)?;
        let mut expanded = Vec::new();
        for alt in alts {
            if alt.leader() != Some(inlined) {
                expanded.push(alt);
                continue;
            }
            for front in draft.alts(inlined) {
                front.require_unpinned(draft.document)?;
                expanded.push(alt.derive(draft.document, [&front.terms[..], &alt.terms[1..]].concat())?);
            }
        }
        draft.spend(expanded.iter().map(Alt::size).sum())?;
        alts = expanded;
    }
    Err(Declined(format!("no common prefix of `{}` shows within {MOST_STEPS} rules", draft.spell(rule))))
}

/// A rule to write out, because it starts an alternative that shares tokens with one that starts differently.
pub(super) fn hidden_prefix(draft: &Draft, alts: &[Alt]) -> Option<RuleId> {
    let (grammar, analysis) = (&draft.document.grammar, &draft.document.analysis);
    let first = |term: &Term| match term.kind {
        TermKind::Rule(rule) => analysis.sets().first(&grammar.cfg, grammar.names.rules[rule].symbol).clone(),
        TermKind::Token(token) => Set::single(token.index()),
        _ => Set::default(),
    };
    let leaders: Vec<(&Term, Set)> = alts
        .iter()
        .take(MOST_ALTERNATIVES)
        .filter_map(|alt| alt.terms.first())
        .map(|term| (term, first(term)))
        .collect();
    let is_finite = |rule: &RuleId| {
        grammar.names.rules[*rule]
            .symbol
            .nonterminal()
            .is_some_and(|rule| !analysis.left_recursion().is_recursive[rule])
    };
    let pairs =
        leaders.iter().enumerate().flat_map(|(at, later)| leaders[..at].iter().map(move |earlier| [earlier, later]));
    pairs.filter(|[one, other]| one.0 != other.0 && one.1.intersects(&other.1)).find_map(|mut pair| {
        // The rule that starts with the other has at least the other's tokens, and must be opened first.
        let holds = |outer: &Term, inner: &Term| {
            outer.as_rule().is_some_and(|rule| draft.alts(rule).iter().any(|alt| alt.terms.first() == Some(inner)))
        };
        if holds(pair[1].0, pair[0].0) || !holds(pair[0].0, pair[1].0) && pair[1].1.len() > pair[0].1.len() {
            pair.reverse();
        }
        let rules: Vec<RuleId> = pair.iter().filter_map(|(term, _)| term.as_rule()).collect();
        rules.first().copied().filter(|_| rules.iter().all(is_finite))
    })
}
