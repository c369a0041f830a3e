//! Chooses the LR conflicts that a target shows, and hands them to `lr-conflict` and `ambiguity`.

use super::conflict_case::Case;
use super::expected_conflicts::Accepted;
use super::{Finding, Sink, Stage, ambiguity, lr_conflict, never_reduced};
use crate::analysis::{Conflict, Method, Tables, Verdict};
use crate::document::{Code, Document, Target};
use crate::grammar::{ItemId, Symbol, TerminalKind};
use crate::limits::{self, Cancel, Cancelled};
use crate::wording::counted;

pub(super) fn check(document: &Document, stage: Stage, cancel: &Cancel, sink: &mut Sink) -> Result<(), Cancelled> {
    let shows_conflicts = sink.shows(Code::LrConflict) || sink.shows(Code::NeverReduced);
    if !(shows_conflicts || sink.shows(Code::Ambiguity) && stage == Stage::Done) {
        return Ok(());
    }
    let Some(tables) = document.analysis.tables(cancel)? else {
        sink.limit(
            document.top(),
            "the LR automaton of this grammar is too large; LR conflicts and ambiguities are not checked",
        );
        return Ok(());
    };
    let method = match document.target() {
        Target::Lr0 => Method::Lr0,
        Target::Slr1 => Method::Slr1,
        _ => Method::Lalr1,
    };
    let conflicts = tables.conflicts(method);
    let accepted = Accepted::of(document, tables, method, cancel)?;
    let mut cases = if accepted.is_all() { Vec::new() } else { cases(document, tables, method, stage, cancel, sink)? };
    cases.retain(|case| !accepted.covers(tables, case.conflict));
    let (proved, others): (Vec<Case>, Vec<Case>) =
        cases.into_iter().partition(|case| matches!(case.verdict, Some(Verdict::Ambiguous(_))));
    ambiguity::report(document, tables, &proved, sink);
    lr_conflict::report(document, tables, others, sink);
    if document.target() != Target::Lr1 {
        never_reduced::check(document, conflicts, sink);
    }
    Ok(())
}

/// What would be said about one LALR(1) conflict on its own, whatever the target.
pub(crate) fn explanation(document: &Document, tables: &Tables, conflict: &Conflict, verdict: &Verdict) -> Finding {
    let case = Case { conflict, in_lalr: true, verdict: Some(verdict) };
    ambiguity::alone(document, tables, &case).unwrap_or_else(|| lr_conflict::alone(document, tables, case))
}

fn cases<'a>(
    document: &'a Document,
    tables: &'a Tables,
    method: Method,
    stage: Stage,
    cancel: &Cancel,
    sink: &mut Sink,
) -> Result<Vec<Case<'a>>, Cancelled> {
    let (cfg, lalr) = (&*tables.grammar.cfg, &tables.conflicts(Method::Lalr1).pairs);
    let verdicts = if stage == Stage::Done { Some(document.analysis.conflict_verdicts(tables, cancel)?) } else { None };
    if tables.conflicts(method).truncated {
        sink.limit(
            document.top(),
            format!("there are more than {} pairs of conflicting items; the rest are not looked at", limits::CONFLICTS),
        );
    }
    if let Some(verdicts) = verdicts.filter(|verdicts| verdicts.cut_short) {
        let open =
            counted(verdicts.each.iter().filter(|verdict| matches!(verdict, Verdict::Undecided)).count(), "conflict");
        sink.limit(
            document.top(),
            format!(
                "{open} could not be examined in the steps that a file has; mend the others, and they get their turn"
            ),
        );
    }
    let canonical =
        if document.target() == Target::Lr1 { tables.canonical_conflicts(usize::MAX, cancel)? } else { None };
    let shown = canonical.unwrap_or_else(|| tables.conflicts(method).pairs.iter().collect());
    let doubtful = tables.grammar.below_approximation();
    let has_other_cause = |item: ItemId| {
        let production = cfg.production_at(item);
        document.analysis.plain().redundant[production] || cfg[production].approximate || doubtful[cfg[production].lhs]
    };
    // Two rules that are both `? left to the implementation ?` need not match the same text.
    let is_prose = |item: ItemId| match cfg.rhs(cfg.production_at(item)) {
        &[Symbol::Terminal(only)] => {
            matches!(&document.grammar.names.terminals[only].kind, TerminalKind::Described(text) if !text.contains(" - "))
        }
        _ => false,
    };
    let is_of_two_descriptions = |conflict: &Conflict| {
        let is_whole_rule = |item| is_prose(item) && cfg.productions_of(cfg.lhs_at(item)).len() == 1;
        !conflict.is_shift_reduce(cfg) && conflict.items.into_iter().all(is_whole_rule)
    };
    let is_own =
        |conflict: &&Conflict| !conflict.items.into_iter().any(has_other_cause) && !is_of_two_descriptions(conflict);
    let cases = shown.into_iter().filter(is_own).map(|conflict| {
        let index = lalr.binary_search_by_key(&conflict.items, |known| known.items).ok();
        Case {
            conflict,
            in_lalr: index.is_some(),
            verdict: index.zip(verdicts).map(|(index, verdicts)| &verdicts.each[index]),
        }
    });
    Ok(cases.collect())
}
