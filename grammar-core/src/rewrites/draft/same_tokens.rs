//! Keeps a rewrite from changing how inputs are cut into tokens.
//!
//! Tokens are inferred from the shape of rules, and a rewrite changes that shape. If `number` stopped being a token,
//! `1 2` would be one number. If a new rule for a loop over digits became one, `1 2` would stop being two digits.

use super::{Draft, RuleId};
use crate::document::Document;
use crate::grammar::{Grammar, Origin, RuleRole};
use crate::level::Level;

const INFERRED: RuleRole = RuleRole::Token(Origin::Inferred);

impl Draft<'_> {
    /// The value for the setting `tokens`, if `result` needs it to have the tokens that were inferred before.
    pub(super) fn tokens_to_keep(&self, result: &Document) -> Option<String> {
        let (old, new) = (&self.document.grammar, &result.grammar);
        let tokens = old.names.rules.iter().zip(&old.lexical.roles).filter(|(_, role)| **role == INFERRED);
        let kept: Vec<RuleId> = tokens.filter_map(|(rule, _)| new.names.rule_index(&rule.name)).collect();
        let is_lost = |&rule: &RuleId| new.wanted[rule] && !new.lexical.is_lexical(rule) && !is_alias(new, rule);
        let is_gained = |rule: RuleId| {
            let role = new.names.rule_index(&self.rules[rule].name).map(|index| new.lexical.roles[index]);
            role == Some(INFERRED) && old.lexical.roles[self.rules[rule].anchor] == RuleRole::Phrase
        };
        if self.document.level() != Level::Tokens || !kept.iter().any(is_lost) && !self.ids().into_iter().any(is_gained)
        {
            return None;
        }
        let names = Vec::from_iter(kept.iter().map(|&rule| new.names.rules[rule].setting_name()));
        Some(if names.is_empty() { "none".to_owned() } else { names.join(",") })
    }
}

/// After `number ::= digit+` has become `number ::= digitList`, the list is the token, which is as good.
fn is_alias(grammar: &Grammar, rule: RuleId) -> bool {
    let (names, lexical) = (&grammar.names, &grammar.lexical);
    let mut alternatives = names.rules[rule].definitions(&grammar.syntax).flat_map(|(_, rule)| &rule.alternatives);
    alternatives
        .all(|it| matches!(&it.items[..], [only] if names.rule_at(only).is_some_and(|to| lexical.is_lexical(to))))
}
