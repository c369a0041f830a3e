//! ```text
//! S → x S y | T      S → x S y | z | ε
//! T → z | ε
//! ```

use rustc_hash::FxHashSet;

use super::draft::Alt;
use super::{Draft, Rewrite, RuleId, Sequence};

pub(super) fn everywhere(sequence: &mut Sequence) {
    let rules = |draft: &Draft| {
        let has_unit = |&rule: &RuleId| draft.alts(rule).iter().any(|alt| unit(draft, rule, alt).is_some());
        draft.ids().into_iter().filter(has_unit).collect()
    };
    // The last part removes the rules that only unit rules used.
    let parts = |draft: &Draft| Vec::into_iter(rules(draft)).map(Some).chain([None]).collect();
    sequence.each("remove unit rules", parts, |draft, rule| match rule {
        Some(rule) => remove(draft, *rule),
        None => {
            draft.remove_leftovers();
            Ok(())
        }
    });
}

/// The rule that an alternative of `owner` is no more than. To a phrase, a token is a terminal: written out there, its
/// characters would each be a token.
fn unit(draft: &Draft, owner: RuleId, alt: &Alt) -> Option<RuleId> {
    let lexical = &draft.document.grammar.lexical;
    alt.leader().filter(|&inner| alt.terms.len() == 1 && (lexical.is_lexical(owner) || !lexical.is_lexical(inner)))
}

/// A rule takes the alternatives of every rule that it derives alone, each once.
fn remove(draft: &mut Draft, rule: RuleId) -> Rewrite<()> {
    draft.require_plain_choice()?;
    let (mut seen, mut alts) = (FxHashSet::from_iter([rule]), Vec::new());
    let mut todo = Vec::from_iter(draft.alts(rule).iter().rev().cloned());
    while let Some(alt) = todo.pop() {
        draft.spend(1)?;
        match unit(draft, rule, &alt) {
            None => alts.push(alt),
            Some(inner) if seen.insert(inner) => {
                draft.require_readable(inner)?;
                for own in draft.alts(inner).iter().rev() {
                    todo.push(draft.substituted(rule, &alt, 0, own)?);
                }
            }
            Some(_) => alt.require_unpinned(draft.document)?,
        }
    }
    if alts.is_empty() { Ok(()) } else { draft.set(rule, alts) }
}
