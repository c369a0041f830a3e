//! Chooses the LR conflicts that a target shows, and groups them by cause for `lr-conflict` and `ambiguity`.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::ambiguity::Shape;
use super::expected_conflicts::Accepted;
use super::{Finding, Severity, Sink, Stage, ambiguity, lr_conflict, never_reduced};
use crate::analysis::{Conflict, Method, Tables, Verdict};
use crate::display::counted;
use crate::document::{Code, Document, Target};
use crate::grammar::{ItemId, Nonterminal, ProductionId};
use crate::limits::{self, Cancel, Cancelled};
use crate::syntax::Span;

/// A conflict with what is known about it.
pub(super) struct Case<'a> {
    pub conflict: &'a Conflict,
    /// LALR(1) has it too, and not only the weaker method that is the target.
    pub in_lalr: bool,
    pub verdict: Option<&'a Verdict>,
}

#[derive(PartialEq, Eq, Hash)]
enum Cause {
    Operators(Nonterminal),
    /// An alternative that is reduced, and the kind of verdict.
    Reduction(ProductionId, bool, Option<std::mem::Discriminant<Verdict>>),
}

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
    for group in grouped(document, tables, cases) {
        match group[0].verdict {
            Some(Verdict::Ambiguous(_)) => ambiguity::report(document, tables, &group, sink),
            _ => lr_conflict::report(document, tables, &group, sink),
        }
    }
    if document.target() != Target::Lr1 {
        never_reduced::check(document, conflicts, sink);
    }
    Ok(())
}

/// What would be said about one LALR(1) conflict on its own, whatever the target.
pub(crate) fn explanation(document: &Document, tables: &Tables, conflict: &Conflict, verdict: &Verdict) -> Finding {
    let group = [Case { conflict, in_lalr: true, verdict: Some(verdict) }];
    let is_ambiguity = matches!(verdict, Verdict::Ambiguous(_));
    let code = if is_ambiguity { Code::Ambiguity } else { Code::LrConflict };
    let mut finding = Finding::new(code, Severity::Warning, main_place(document, tables, &group));
    (if is_ambiguity { ambiguity::write } else { lr_conflict::write })(document, tables, &group, &mut finding);
    finding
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
                "the search for explanations used up its steps with {open} undecided; mending others frees it for those"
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
    let cases = shown.into_iter().filter(|conflict| !conflict.items.into_iter().any(has_other_cause)).map(|conflict| {
        let index = lalr.binary_search_by_key(&conflict.items, |known| known.items).ok();
        Case {
            conflict,
            in_lalr: index.is_some(),
            verdict: index.zip(verdicts).map(|(index, verdicts)| &verdicts.each[index]),
        }
    });
    Ok(cases.collect())
}

/// All operators of one rule are one cause. So is one alternative whose reduction competes with many items.
fn grouped<'a>(document: &Document, tables: &Tables, cases: Vec<Case<'a>>) -> Vec<Vec<Case<'a>>> {
    let cfg = &*tables.grammar.cfg;
    let reductions = |case: &Case| {
        let complete = case.conflict.items.into_iter().filter(|&item| cfg.next_symbol(item).is_none());
        complete
            .map(|item| document.grammar.outermost(document.written_production(cfg.production_at(item))))
            .collect::<Vec<_>>()
    };
    let mut frequency: FxHashMap<ProductionId, usize> = FxHashMap::default();
    cases.iter().flat_map(reductions).for_each(|production| *frequency.entry(production).or_default() += 1);
    let mut groups: IndexMap<Cause, Vec<Case>, FxBuildHasher> = IndexMap::default();
    for case in cases {
        let Some(commonest) = reductions(&case).into_iter().max_by_key(|production| frequency[production]) else {
            continue;
        };
        let cause = match Shape::of(tables, &case) {
            Shape::Precedence | Shape::Associativity => Cause::Operators(document.grammar.cfg[commonest].lhs),
            _ => Cause::Reduction(commonest, case.in_lalr, case.verdict.map(std::mem::discriminant)),
        };
        groups.entry(cause).or_default().push(case);
    }
    // Ambiguities whose trees part at the same two productions are one cause too, whatever is reduced further down.
    let mut merged: IndexMap<Result<_, usize>, Vec<Case>, FxBuildHasher> = IndexMap::default();
    for (number, group) in groups.into_values().enumerate() {
        let roots = match group[0].verdict {
            Some(Verdict::Ambiguous(proof)) if Shape::of(tables, &group[0]) == Shape::Other => {
                let mut roots = proof
                    .trees
                    .each_ref()
                    .map(|tree| tree.productions().next().map(|root| document.written_production(root)));
                roots.sort_unstable();
                Ok(roots)
            }
            _ => Err(number),
        };
        merged.entry(roots).or_default().extend(group);
    }
    merged.into_values().collect()
}

/// The alternative that an item of the plain grammar lies in.
pub(super) fn place(document: &Document, item: ItemId) -> Span {
    let production = document.written_production(document.analysis.plain().cfg.production_at(item));
    document.grammar.map.productions[document.grammar.outermost(production)]
}

/// Where a group is reported: at the reduction that all its conflicts have, or else at the first.
pub(super) fn main_place(document: &Document, tables: &Tables, group: &[Case]) -> Span {
    let first = group[0].conflict;
    let is_common =
        |span: Span| group.iter().all(|case| case.conflict.items.iter().any(|&item| place(document, item) == span));
    let later = Some(place(document, first.items[1]))
        .filter(|&span| !first.is_shift_reduce(&tables.grammar.cfg) && is_common(span));
    later.unwrap_or_else(|| place(document, first.items[0]))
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
