//! One LR conflict as `lr-conflict` and `ambiguity` both see it: where it stands, and what precedence makes of it.

use crate::analysis::{Conflict, Tables, Verdict};
use crate::document::Document;
use crate::grammar::{ItemId, ProductionId, Terminal};
use crate::syntax::Span;

/// A conflict with what is known about it.
pub(super) struct Case<'a> {
    pub conflict: &'a Conflict,
    /// LALR(1) has it too, and not only the weaker method that is the target.
    pub in_lalr: bool,
    pub verdict: Option<&'a Verdict>,
}

/// The alternative of a rule that a production of the plain grammar lies in.
pub(super) fn alternative_of(document: &Document, production: ProductionId) -> ProductionId {
    document.grammar.outermost(document.written_production(production))
}

/// The alternative that an item of the plain grammar lies in.
pub(super) fn place(document: &Document, item: ItemId) -> Span {
    document.grammar.map.productions[alternative_of(document, document.analysis.plain().cfg.production_at(item))]
}

/// The alternatives of all the items of some conflicts.
pub(super) fn places<'a>(document: &Document, cases: impl Iterator<Item = &'a Case<'a>>) -> Vec<Span> {
    let mut spans: Vec<Span> = cases.flat_map(|case| case.conflict.items.map(|item| place(document, item))).collect();
    spans.sort_unstable();
    spans.dedup();
    spans
}

/// Why the declared precedences do not settle a conflict, where one of its two sides has a level.
pub(super) fn why_unsettled(document: &Document, tables: &Tables, conflict: &Conflict) -> Option<String> {
    let cfg = &*tables.grammar.cfg;
    let productions = conflict.items.map(|item| cfg.production_at(item));
    let levels = productions.map(|production| cfg.precedence_of(production));
    if !conflict.is_shift_reduce(cfg) {
        return levels.iter().flatten().any(|level| !level.ranks_reductions).then(|| {
            "Precedence only chooses between a shift and a reduction, so it never settles reduce/reduce.".to_owned()
        });
    }
    let has_level = |token: &Terminal| cfg.precedences[*token].is_some();
    let mut lookaheads = conflict.lookaheads.terminals().filter(|&token| token != Terminal::END);
    match levels[0] {
        Some(_) => lookaheads.find(|token| !has_level(token)).map(|token| {
            let token = document.grammar.spell_terminal(token);
            format!(
                "`{token}` has no precedence level, so that of the alternative before it cannot be compared with it."
            )
        }),
        None => lookaheads.find(has_level).map(|token| {
            let alternative = document.grammar.production(document.written_production(productions[0]));
            let token = document.grammar.spell_terminal(token);
            format!("`{alternative}` has no precedence level to compare with that of `{token}`; `%prec` gives it one.")
        }),
    }
}

/// What yacc does about a conflict, for authors who have said that they use an LR generator.
pub(super) fn default_resolution(document: &Document, tables: &Tables, conflict: &Conflict) -> Option<String> {
    let cfg = &*tables.grammar.cfg;
    document.target().is_lr().then(|| match conflict.is_shift_reduce(cfg) {
        _ if cfg.conventions().is_glr => "The GLR parser follows both ways.".to_owned(),
        true => "yacc settles it by shifting.".to_owned(),
        false => format!(
            "yacc settles it for the earlier rule, `{}`.",
            document.grammar.production(document.written_production(cfg.production_at(conflict.items[0])))
        ),
    })
}
