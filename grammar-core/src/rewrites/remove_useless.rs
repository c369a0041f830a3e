//! ```text
//! S → x | Loop       S → x
//! Loop → Loop y
//! Lost → z
//! ```

use super::draft::{Alt, Term, TermKind};
use super::offers::Offer;
use super::{Declined, Draft, Offers, Rewrite, RuleId, Sequence};
use crate::document::Code;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let rule = offers.rule()?;
    let grammar = &offers.document.grammar;
    let is_dead = !is_productive(offers.document, rule);
    if grammar.wanted[rule] && !is_dead {
        return None;
    }
    let findings = offers.findings_in(&[Code::Unreachable, Code::Unproductive], &[rule]);
    let name = offers.draft().spell(rule);
    let title = if is_dead {
        format!("Remove `{name}` and the alternatives that need it")
    } else {
        format!("Remove `{name}` and the rules that only it uses")
    };
    offers.add(Offer::new("useless", title).fixing(findings.clone(), !is_dead), |draft| remove(draft, Some(rule)));
    let others = (0..grammar.wanted.len())
        .filter(|&other| !grammar.wanted[other] || !is_productive(offers.document, other))
        .count();
    (others > 1).then(|| {
        offers.add(Offer::new("all-useless", "Remove all useless rules").fixing(findings, false), |draft| {
            remove(draft, None)
        })
    })?
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    sequence.each("remove useless rules", |_| vec![()], |draft, ()| remove(draft, None));
}

fn is_productive(document: &crate::document::Document, rule: RuleId) -> bool {
    document.grammar.names.rules[rule]
        .symbol
        .nonterminal()
        .is_none_or(|rule| document.analysis.usefulness().productive[rule])
}

/// Removes one useless rule and what depends on it, or with `None` all of them.
fn remove(draft: &mut Draft, only: Option<RuleId>) -> Rewrite<()> {
    let (document, grammar) = (draft.document, &draft.document.grammar);
    let ids = draft.ids();
    let mut dead: Vec<bool> =
        ids.iter().map(|&rule| !is_productive(document, rule) && only.is_none_or(|only| only == rule)).collect();
    // Whatever is left without an alternative goes too. For all rules at once, one pass is enough.
    let mut is_stable = false;
    while !std::mem::replace(&mut is_stable, true) {
        for &rule in &ids {
            let alts = prune_all(draft, draft.alts(rule), &dead)?;
            if !dead[rule] && alts.is_empty() && !draft.alts(rule).is_empty() {
                (dead[rule], is_stable) = (true, false);
            }
        }
        draft.spend(ids.len() / 8)?;
    }
    if let Some(start) =
        grammar.start.symbols.iter().map(|&start| grammar.names.index_for(start)).find(|&start| dead[start])
    {
        return Err(Declined(format!(
            "the start symbol `{}` derives no sentence, so nothing would be left",
            draft.spell(start)
        )));
    }
    let below = only.map(|only| grammar.wants.reachable([only]));
    let is_chosen = |rule: RuleId| below.as_ref().is_none_or(|below| below[rule] || grammar.wanted[rule]);
    let is_exempt = |rule: RuleId| {
        let named = &grammar.names.rules[rule];
        named.symbol.terminal().is_some()
            || grammar.lexical.stands_aside(rule)
            || !named.written
            || named.definitions(&grammar.syntax).any(|(_, rule)| rule.auxiliary)
    };
    let pruned = ids
        .iter()
        .map(|&rule| if dead[rule] { Ok(Vec::new()) } else { prune_all(draft, draft.alts(rule), &dead) })
        .collect::<Rewrite<Vec<_>>>()?;
    let mut trial = draft.clone();
    pruned.iter().enumerate().for_each(|(rule, alts)| trial.preview(rule, alts.clone()));
    let kept = trial.reachable(ids.iter().copied().filter(|&rule| is_exempt(rule) || !is_chosen(rule)));
    for (rule, alts) in pruned.into_iter().enumerate() {
        if kept[rule] && !dead[rule] {
            draft.set_exactly(rule, alts)?;
        } else if grammar.names.rules[rule].has_syntax_error(&grammar.syntax) {
            draft.require_readable(rule)?;
        } else {
            draft.remove(rule);
        }
    }
    Ok(())
}

fn prune_all(draft: &Draft, alts: &[Alt], dead: &[bool]) -> Rewrite<Vec<Alt>> {
    let mut kept = Vec::new();
    for alt in alts {
        let terms =
            alt.terms.iter().map(|term| prune(draft, term, dead)).collect::<Rewrite<Option<Vec<Vec<Term>>>>>()?;
        kept.extend(terms.map(|terms| alt.derive(draft.document, terms.concat())).transpose()?);
    }
    Ok(kept)
}

/// What is left of a term: `None` if it derives no sentence, and no term if only the empty one.
fn prune(draft: &Draft, term: &Term, dead: &[bool]) -> Rewrite<Option<Vec<Term>>> {
    Ok(match &term.kind {
        TermKind::Rule(rule) if dead[*rule] => None,
        TermKind::Group(alts) => match prune_all(draft, alts, dead)? {
            kept if kept == *alts => Some(vec![term.clone()]),
            kept => (!kept.is_empty()).then(|| vec![Term::choice(kept)]),
        },
        TermKind::Repeat { body, min, max } => match prune(draft, body, dead)?.map(|mut terms| terms.pop()) {
            None => (*min == 0).then(Vec::new),
            Some(Some(kept)) if kept == **body => Some(vec![term.clone()]),
            Some(kept) => Some(kept.map(|kept| Term::repeat(kept, *min, *max)).into_iter().collect()),
        },
        _ => Some(vec![term.clone()]),
    })
}
