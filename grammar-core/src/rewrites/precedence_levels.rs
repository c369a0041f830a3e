//! ```text
//! E → E + E | E * E | n      E  → E + E_1 | E_1
//!                            E_1 → E_1 * E_2 | E_2
//!                            E_2 → n
//! ```
//!
//! Unary operators bind tightest, since a lower level would lose `a * - b`. Only a power can stand above them.

use super::draft::{Alt, Suffix, Term};
use super::offers::Offer;
use super::operators::OperatorRule;
use super::{Draft, Offers, Rewrite, RuleId, Sequence};
use crate::document::Code;
use crate::syntax::{Associativity, TokenKind};

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let rule = offers.rule()?;
    let operators = OperatorRule::read(offers.draft(), rule)?;
    let title = format!("Split `{}` into {}", offers.draft().spell(rule), description(offers.draft(), &operators));
    let findings = offers.findings_in(&[Code::Ambiguity, Code::LrConflict], &[rule]);
    offers.add(Offer::new("precedence-levels", title).fixing(findings, true), |draft| split(draft, rule))
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let draft = Draft::new(sequence.document());
    let found: Vec<(RuleId, OperatorRule)> =
        draft.ids().into_iter().filter_map(|rule| Some((rule, OperatorRule::read(&draft, rule)?))).collect();
    let remarks: Vec<String> = found
        .iter()
        .map(|(rule, operators)| format!("`{}` gets {}", draft.spell(*rule), description(&draft, operators)))
        .collect();
    let before = sequence.declined.len();
    sequence.each(
        "split into precedence levels",
        |_| found.iter().map(|(rule, _)| *rule).collect(),
        |draft, &rule| split(draft, rule),
    );
    if sequence.declined.len() - before < remarks.len() {
        sequence.remarks.extend(remarks);
    }
}

fn description(draft: &Draft, operators: &OperatorRule) -> String {
    let source = if operators.is_declared { "as declared" } else { "by convention" };
    let narrows = operators.levels.iter().any(|level| level.associativity == Associativity::Nonassoc);
    let warning = if narrows { "; `%nonassoc` operators no longer chain, which changes the language" } else { "" };
    let regrouped = if operators.regroups {
        "; unary operators now bind tighter than declared, which changes some trees"
    } else {
        ""
    };
    format!("precedence levels {source}, loosest first: {}{warning}{regrouped}", operators.order(draft))
}

fn split(draft: &mut Draft, rule: RuleId) -> Rewrite<()> {
    let Some(OperatorRule { levels, prefixes, power, postfixes, primaries, .. }) = OperatorRule::read(draft, rule)
    else {
        return Ok(());
    };
    let document = draft.document;
    // `%prec` has done its work once the levels are rules; an action would have to move.
    let with_operands = |alt: &Alt, first: Option<RuleId>, last: Option<RuleId>| {
        let tokens = alt.origin.0.and_then(|span| Some((span, document.syntax().entry_at(span.start())?)));
        let only_prec = tokens.is_some_and(|(span, entry)| {
            let own = document.syntax().entries[entry].tokens.iter().filter(|token| span.covers(token.span));
            own.clone().any(|token| token.kind == TokenKind::Precedence)
                && own.clone().all(|token| !matches!(token.kind, TokenKind::Code | TokenKind::Annotation))
        });
        let alt = Alt { pinned: alt.pinned && !only_prec, source: Default::default(), ..alt.clone() };
        alt.require_unpinned(document)?;
        let middle = &alt.terms[usize::from(first.is_some())..alt.terms.len() - usize::from(last.is_some())];
        alt.derive(
            document,
            first.map(Term::rule).into_iter().chain(middle.iter().cloned()).chain(last.map(Term::rule)),
        )
    };
    let nullable = draft.is_nullable(&Term::rule(rule));
    let mut current = rule;
    for (number, level) in (2..).zip(&levels) {
        let is_last = number == levels.len() + 1;
        let word = if !is_last {
            number.to_string()
        } else if prefixes.is_empty() {
            "primary".to_owned()
        } else {
            "unary".to_owned()
        };
        let tighter = draft.add(rule, Suffix::Word(&word), nullable);
        let (left, right) = match level.associativity {
            Associativity::Right => (tighter, current),
            Associativity::Nonassoc => (tighter, tighter),
            Associativity::Left | Associativity::Unspecified => (current, tighter),
        };
        let alts = level.alts.iter().map(|alt| with_operands(alt, Some(left), Some(right)));
        draft.set(current, alts.chain([Ok(Alt::of([Term::rule(tighter)]))]).collect::<Rewrite<_>>()?)?;
        current = tighter;
    }
    let unary = current;
    if !prefixes.is_empty() {
        let tighter = draft.add(rule, Suffix::Word(if power.is_some() { "power" } else { "primary" }), nullable);
        let alts = prefixes.iter().map(|alt| with_operands(alt, None, Some(current)));
        draft.set(current, alts.chain([Ok(Alt::of([Term::rule(tighter)]))]).collect::<Rewrite<_>>()?)?;
        current = tighter;
    }
    if let Some(power) = power {
        let tighter = draft.add(rule, Suffix::Word("primary"), nullable);
        let alts = power.alts.iter().map(|alt| with_operands(alt, Some(tighter), Some(unary)));
        draft.set(current, alts.chain([Ok(Alt::of([Term::rule(tighter)]))]).collect::<Rewrite<_>>()?)?;
        current = tighter;
    }
    primaries.iter().try_for_each(|alt| alt.require_unpinned(document))?;
    let alts = postfixes.iter().map(|alt| with_operands(alt, Some(current), None));
    draft.set(current, alts.chain(primaries.into_iter().map(Ok)).collect::<Rewrite<_>>()?)?;
    draft.remove_leftovers();
    Ok(())
}
