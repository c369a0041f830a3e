//! ```text
//! sum     ::= product "+" sum | product "-" product
//! ^^^ `sum` always needs an operator, so a `product` alone is no `sum`
//! product ::= atom "*" product | atom
//! ```

use super::Sink;
use crate::document::{Code, Document};
use crate::grammar::NamedRule;
use crate::syntax::{Alternative, Item, ItemKind};

/// Operators whose result can be their operand again. A comparison or an assignment may well be required.
const OPERATORS: &str = "+ - * / % ^ ** && || and or plus minus times star mul div";

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let grammar = &document.grammar;
    for rule in grammar.names.rules.iter().filter(|_| !grammar.syntax.notation.is_fixed()) {
        // Where each alternative needs the rule itself, `unproductive` says so.
        let is_productive = rule.symbol.nonterminal().is_some_and(|it| document.analysis.usefulness().productive[it]);
        let Some(next) = missing(document, rule).filter(|_| is_productive) else { continue };
        sink.report(Code::LikelySlip, rule.head, |finding| {
            let (name, operand) = (grammar.spell(rule.symbol), grammar.spell(next.symbol));
            finding.message = format!("`{name}` always needs an operator, so `{operand}` alone is no `{name}`");
            finding.note(format!(
                "A level of precedence usually has a way through to the next: the alternative `{operand}`."
            ));
            finding.relate(next.head, || "the next level".to_owned());
        });
    }
}

/// The next level of precedence, if `rule` is a level that has no way through to it.
pub(crate) fn missing<'a>(document: &'a Document, rule: &'a NamedRule) -> Option<&'a NamedRule> {
    let names = &document.grammar.names;
    let mut next = None;
    for alternative in alternatives(document, rule) {
        for operand in operands(document, &alternative.items, 1)?.into_iter().filter(|it| it.symbol != rule.symbol) {
            next.get_or_insert(operand).symbol.eq(&operand.symbol).then_some(())?;
        }
    }
    let next = next?;
    let is_alone = |alternative: &Alternative, rule: &NamedRule| matches!(&alternative.items[..], [only] if names.symbol(only) == Some(rule.symbol));
    let is_level = alternatives(document, next).any(|it| operands(document, &it.items, 0).is_some());
    // In `expr ::= sum | product`, the way through is one rule up.
    let offers_both = |other: &NamedRule| {
        let has = |rule| alternatives(document, other).any(|alternative| is_alone(alternative, rule));
        has(rule) && (other.symbol == next.symbol || has(next))
    };
    let is_endless = || rule.symbol.nonterminal().is_some_and(|it| !document.analysis.usefulness().productive[it]);
    ((is_level || is_endless()) && !names.rules.iter().any(offers_both)).then_some(next)
}

fn alternatives<'a>(document: &'a Document, rule: &'a NamedRule) -> impl Iterator<Item = &'a Alternative> {
    rule.definitions(document.syntax()).flat_map(|(_, rule)| &rule.alternatives)
}

/// The two operands of `a + b`, `a ( + b )` or `a ( + b )*`, where the operator must come at least `least` times.
fn operands<'a>(document: &'a Document, items: &[Item], least: u32) -> Option<[&'a NamedRule; 2]> {
    let names = &document.grammar.names;
    let (first, mut rest) = items.split_first()?;
    if let [Item { kind: ItemKind::Repeat { body, min, .. }, .. }] = rest {
        rest = (*min >= least).then_some(std::slice::from_ref(&**body))?;
    }
    if let [Item { kind: ItemKind::Group(inside), .. }] = rest {
        rest = &inside.first()?.items;
    }
    let [operator, last] = rest else { return None };
    let operands = [&names.rules[names.rule_at(first)?], &names.rules[names.rule_at(last)?]];
    is_operator(document, operator, true).then_some(operands)
}

fn is_operator(document: &Document, item: &Item, follows_names: bool) -> bool {
    let names = &document.grammar.names;
    let is_one =
        |alternative: &Alternative| matches!(&alternative.items[..], [only] if is_operator(document, only, false));
    match (&item.kind, names.rule_at(item)) {
        (ItemKind::Group(inside), _) => inside.iter().all(is_one),
        (_, Some(rule)) => {
            let mut all = alternatives(document, &names.rules[rule]).peekable();
            follows_names && all.peek().is_some() && all.all(is_one)
        }
        (ItemKind::Literal { text, .. } | ItemKind::Name { name: text, .. }, None) => {
            OPERATORS.split(' ').any(|operator| text.eq_ignore_ascii_case(operator))
        }
        _ => false,
    }
}
