//! ```text
//! <term> ::= <nmber>      <term> ::= <number>
//! ```

use super::Offers;
use super::offers::Offer;
use crate::document::Code;
use crate::grammar::{EMPTY, Symbol, Undefined};
use crate::syntax::Edit;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let grammar = &offers.document.grammar;
    let (findings, undefined) = undefined_here(offers)?;
    let meant = grammar.spell_suggestion(undefined.suggestion.as_ref()?);
    let uses = grammar.occurrences(|symbol| symbol == Symbol::Terminal(undefined.terminal));
    let edits = uses
        .into_iter()
        .filter(|(_, item, _)| item.name().is_some() || meant == EMPTY)
        .map(|(_, item, _)| Edit::new(item.span, &meant))
        .collect();
    offers.add_edits(
        Offer::new("correct-name", format!("Change to `{meant}`"))
            .fixing(findings, true)
            .kind(super::ActionKind::QuickFix),
        edits,
    );
    Some(())
}

/// The undefined name at the cursor or in a finding there, and the findings about it.
pub(super) fn undefined_here<'a>(offers: &Offers<'a>) -> Option<(Vec<usize>, &'a Undefined)> {
    let grammar = &offers.document.grammar;
    let at_cursor = offers.items().last().and_then(|(item, _)| grammar.names.symbol(item));
    let findings = |undefined: &Undefined| {
        let own = (Code::UndefinedSymbol, grammar.names.terminals[undefined.terminal].span);
        (0..offers.findings.len()).filter(|&index| offers.findings[index] == own).collect::<Vec<_>>()
    };
    let undefined = grammar.undefined.iter().find(|undefined| at_cursor == Some(Symbol::Terminal(undefined.terminal)));
    undefined
        .or_else(|| grammar.undefined.iter().find(|undefined| !findings(undefined).is_empty()))
        .map(|undefined| (findings(undefined), undefined))
}
