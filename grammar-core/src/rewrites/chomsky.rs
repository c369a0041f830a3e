//! ```text
//! S → a S b | c      S   → S_a S_1 | c
//!                    S_a → a
//!                    S_b → b
//!                    S_1 → S S_b
//! ```
//!
//! The steps are those of a course: no empty productions, no unit rules, a rule for each terminal, and pairs.

use rustc_hash::FxHashMap;

use super::draft::{Alt, Suffix, Term};
use super::{Draft, Fix, Rewrite, RuleId, Sequence};

/// Leaving out this many nullable symbols of one alternative in every way is still short. With more, pairs come first.
const MOST_NULLABLE: usize = 4;

pub(super) fn everywhere(sequence: &mut Sequence) {
    const GOAL: &str = "reach Chomsky normal form";
    // Half of a normal form is of no use, so nothing is changed unless every rule can be.
    let draft = Draft::new(sequence.document());
    let readable = || draft.ids().into_iter().try_for_each(|rule| draft.require_certain(rule));
    if let Err(why) = draft.require_plain_choice().and_then(|()| readable()) {
        return sequence.declined.push(format!("cannot {GOAL}: {}", why.0));
    }
    if sequence.document().has_inferred_tokens() {
        return sequence.declined.push(format!(
            "cannot {GOAL}: some rules are taken for tokens, and writing them out would change which inputs match; \
             use `--tokens none` to treat them like any other rule"
        ));
    }
    let pairs = |sequence: &mut Sequence| sequence.each(GOAL, |_| vec![()], |draft, ()| into_pairs(draft));
    sequence.apply(Fix::ExpandOperators);
    let draft = Draft::new(sequence.document());
    let nullable = |alt: &Alt| alt.terms.iter().filter(|term| draft.is_nullable(term)).count();
    if draft.ids().into_iter().flat_map(|rule| draft.alts(rule)).any(|alt| nullable(alt) > MOST_NULLABLE) {
        pairs(sequence);
    }
    sequence.apply(Fix::EmptyProductions);
    sequence.apply(Fix::UnitRules);
    pairs(sequence);
    if sequence.declined.is_empty() && !sequence.document().is_chomsky() {
        let reason = match sequence.document().analysis.usefulness().productive.iter().all(|&it| it) {
            true => "a literal overlaps another terminal, and so counts as its characters; write each of them apart",
            false => "a rule derives no sentence; `--useless` removes it",
        };
        sequence.declined.push(format!("cannot {GOAL}: {reason}"));
    }
}

fn into_pairs(draft: &mut Draft) -> Rewrite<()> {
    // A rule for each terminal and each tail, so that equal ones share it.
    let mut named: FxHashMap<Vec<Term>, RuleId> = FxHashMap::default();
    for rule in draft.ids() {
        let (mut alts, mut tails) = (Vec::new(), 0);
        for alt in draft.alts(rule).to_vec() {
            let mut name = |draft: &mut Draft, terms: Vec<Term>| -> Rewrite<Term> {
                if let Some(&known) = named.get(&terms) {
                    return Ok(Term::rule(known));
                }
                tails += usize::from(terms.len() > 1);
                let is_word = |text: &&str| text.chars().all(|c| c.is_ascii_alphanumeric()) && !text.is_empty();
                let word = match &terms[..] {
                    [token] => draft.token_text(token).filter(is_word).unwrap_or("token").to_owned(),
                    _ => tails.to_string(),
                };
                let new = draft.add(rule, Suffix::Word(&word), draft.all_nullable(&terms));
                draft.set(new, vec![Alt::of(terms.clone())])?;
                named.insert(terms, new);
                Ok(Term::rule(new))
            };
            let mut terms = alt.terms.clone();
            for term in terms.iter_mut().filter(|term| alt.terms.len() > 1 && term.as_rule().is_none()) {
                *term = name(draft, vec![term.clone()])?;
            }
            while terms.len() > 2 {
                let pair = terms.split_off(terms.len() - 2);
                terms.push(name(draft, pair)?);
            }
            alts.push(alt.derive(draft.document, terms)?);
        }
        draft.set(rule, alts)?;
    }
    Ok(())
}
