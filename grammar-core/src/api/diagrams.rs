//! The shape of a rule, for drawing it.

use crate::document::Document;
use crate::grammar::{Meaning, Symbol};
use crate::syntax::{Alternative, Item, ItemKind};

/// A rule's body. It is never nested more than a few hundred deep.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// A terminal, as the author spells it.
    Terminal(String),
    /// A rule, by its name without `<>`.
    Rule(String),
    /// Something that is no symbol, such as a predicate, or a body that could not be read.
    Remark(String),
    /// One after another; none is the empty string.
    Sequence(Vec<Expression>),
    /// One of two or more.
    Choice(Vec<Expression>),
    /// A body, the least number of times, and the greatest if there is one.
    Repeat(Box<Expression>, u32, Option<u32>),
    /// One or more of the first, with the second between them.
    Separated(Box<Expression>, Box<Expression>),
}

impl Document {
    /// All alternatives of the rule of this name.
    pub fn expression(&self, name: &str) -> Option<Expression> {
        let names = &self.grammar.names;
        let definitions = names.rules[names.rule_index(name)?].definitions(self.syntax());
        let bodies = definitions.flat_map(|(entry, rule)| match &rule.alternatives[..] {
            [] => vec![Expression::Remark(
                if self.syntax().entries[entry].error.is_some() { "syntax error" } else { "external" }.to_owned(),
            )],
            alternatives => alternatives.iter().map(|alternative| self.sequence(alternative)).collect(),
        });
        Some(unless_single(bodies.collect(), Expression::Choice))
    }

    fn sequence(&self, alternative: &Alternative) -> Expression {
        let items = alternative.items.iter().filter(|item| item.kind != ItemKind::MidRuleAction);
        unless_single(items.map(|item| self.part(item, alternative.items.len() == 1)).collect(), Expression::Sequence)
    }

    fn part(&self, item: &Item, alone: bool) -> Expression {
        let names = &self.grammar.names;
        let boxed = |item| Box::new(self.part(item, false));
        match (&item.kind, names.meaning(item, alone), names.rule_at(item).map(|rule| &names.rules[rule])) {
            (_, Some(Meaning::Empty), _) => Expression::Sequence(Vec::new()),
            (_, _, Some(rule)) => Expression::Rule(rule.name.to_string()),
            (_, Some(Meaning::Known(token @ Symbol::Terminal(_))), _) => {
                Expression::Terminal(self.grammar.spell(token))
            }
            (ItemKind::Group(alternatives), ..) => {
                unless_single(alternatives.iter().map(|inner| self.sequence(inner)).collect(), Expression::Choice)
            }
            (ItemKind::Repeat { body, min, max }, ..) => Expression::Repeat(boxed(body), *min, *max),
            (ItemKind::Separated(pair), ..) => Expression::Separated(boxed(&pair[0]), boxed(&pair[1])),
            (ItemKind::Predicate(_), ..) => Expression::Remark(self.grammar.quote(item.span)),
            _ => Expression::Terminal(self.grammar.quote(item.span)),
        }
    }
}

fn unless_single(mut parts: Vec<Expression>, several: fn(Vec<Expression>) -> Expression) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { several(parts) }
}
