//! ```text
//! S → A x y | B x z
//! A → q
//! B → q
//!     ^ reduce/reduce conflict on `x`: `A → q` and `B → q` can both end before it
//! ```

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::conflict_case::{Case, alternative_of, default_resolution, place, places, why_unsettled};
use super::first_line::is_short;
use super::{Finding, Severity, Sink};
use crate::analysis::{Conflict, Method, Tables, Verdict};
use crate::display::in_order;
use crate::document::{Code, Document};
use crate::grammar::{ItemId, Kind, Nonterminal, ProductionId, Symbol, Terminal};
use crate::syntax::Span;

#[derive(PartialEq, Eq, Hash)]
enum Cause {
    Operators(Nonterminal),
    /// An alternative that is reduced, and the kind of verdict.
    Reduction(ProductionId, bool, Option<std::mem::Discriminant<Verdict>>),
}

/// One finding for each alternative whose reduction competes with other items.
pub(super) fn report(document: &Document, tables: &Tables, cases: Vec<Case>, sink: &mut Sink) {
    if !sink.shows(Code::LrConflict) {
        return;
    }
    for group in grouped(document, tables, cases) {
        let span = main_place(document, tables, &group);
        sink.report(Code::LrConflict, span, |finding| write(document, tables, &group, finding));
    }
}

/// The finding for one conflict on its own.
pub(super) fn alone(document: &Document, tables: &Tables, case: Case) -> Finding {
    let group = [case];
    let mut finding = Finding::new(Code::LrConflict, Severity::Warning, main_place(document, tables, &group));
    write(document, tables, &group, &mut finding);
    finding
}

fn grouped<'a>(document: &Document, tables: &Tables, cases: Vec<Case<'a>>) -> Vec<Vec<Case<'a>>> {
    let cfg = &*tables.grammar.cfg;
    let reductions = |case: &Case| {
        let complete = case.conflict.items.into_iter().filter(|&item| cfg.next_symbol(item).is_none());
        complete.map(|item| alternative_of(document, cfg.production_at(item))).collect::<Vec<_>>()
    };
    let mut frequency: FxHashMap<ProductionId, usize> = FxHashMap::default();
    cases.iter().flat_map(reductions).for_each(|production| *frequency.entry(production).or_default() += 1);
    let mut groups: IndexMap<Cause, Vec<Case>, FxBuildHasher> = IndexMap::default();
    for case in cases {
        let Some(commonest) = reductions(&case).into_iter().max_by_key(|production| frequency[production]) else {
            continue;
        };
        // Until the proofs arrive, operators are told by their items, so that they are one finding from the start.
        let [reduced, other] = case.conflict.items.map(|item| cfg.production_at(item));
        let is_operator = case.verdict.is_none()
            && cfg.rhs(reduced).last() == Some(&Symbol::Nonterminal(cfg[reduced].lhs))
            && cfg.before_dot(case.conflict.items[1]) == [Symbol::Nonterminal(cfg[other].lhs)];
        let cause = match is_operator {
            true => Cause::Operators(document.grammar.cfg[commonest].lhs),
            false => Cause::Reduction(commonest, case.in_lalr, case.verdict.map(std::mem::discriminant)),
        };
        groups.entry(cause).or_default().push(case);
    }
    groups.into_values().collect()
}

/// Where a group is reported: at the reduction that all its conflicts have, or else at the first.
fn main_place(document: &Document, tables: &Tables, group: &[Case]) -> Span {
    let first = group[0].conflict;
    let is_common =
        |span: Span| group.iter().all(|case| case.conflict.items.iter().any(|&item| place(document, item) == span));
    let later = Some(place(document, first.items[1]))
        .filter(|&span| !first.is_shift_reduce(&tables.grammar.cfg) && is_common(span));
    later.unwrap_or_else(|| place(document, first.items[0]))
}

/// `group` has one cause, and one kind of verdict.
fn write(document: &Document, tables: &Tables, group: &[Case], finding: &mut Finding) {
    let Case { conflict, in_lalr, verdict } = group[0];
    finding.message = Some(in_words(document, tables, conflict, Naming::Alternatives))
        .filter(|line| is_short(line))
        .unwrap_or_else(|| in_words(document, tables, conflict, Naming::Rules));
    let [one, other] = conflict.items.map(|item| action(document, tables, item));
    finding.note(format!("The parser can {one}, or {other}."));
    match verdict {
        _ if !in_lalr => finding.note(format!(
            "An {} parser has this conflict, but an LALR(1) parser does not.",
            document.target().title()
        )),
        Some(verdict) => explain(document, tables, conflict, verdict, finding),
        None => {}
    }
    if conflict.items.iter().any(|&item| is_action(tables, item)) {
        finding.note("To run an action inside an alternative, the parser has to choose it that early. Move the action to the right.");
    }
    finding.notes.extend(why_unsettled(document, tables, conflict).filter(|_| in_lalr));
    finding.notes.extend(default_resolution(document, tables, conflict).filter(|_| in_lalr));
    finding.conflicting = places(document, group.iter());
    finding.evidence.conflicts = group.iter().map(|case| case.conflict.items).collect();
    relate_all(document, tables, group, finding);
}

/// How a first line names the two sides. Long alternatives that are cut short often look the same.
#[derive(Clone, Copy)]
enum Naming {
    Alternatives,
    Rules,
}

fn in_words(document: &Document, tables: &Tables, conflict: &Conflict, naming: Naming) -> String {
    let cfg = &*tables.grammar.cfg;
    let (tokens, [one, other]) = (document.any_of(&conflict.lookaheads), conflict.items);
    let subject = |item: ItemId| {
        let alternative = alternative_of(document, cfg.production_at(item));
        let name = match naming {
            Naming::Alternatives => document.grammar.production(alternative),
            Naming::Rules => document.spell(document.grammar.cfg[alternative].lhs),
        };
        match cfg.next_symbol(item) {
            None if is_action(tables, item) => format!("an action in `{name}`"),
            None if cfg.is_helper(Symbol::Nonterminal(cfg.lhs_at(item))) => format!("a part of `{name}`"),
            _ => format!("`{name}`"),
        }
    };
    let (first, second) = (subject(one), subject(other));
    let (first, ends) = match cfg.before_dot(one) {
        _ if is_action(tables, one) => (first, "run"),
        [] if cfg.next_symbol(other).is_some() && cfg.kind(cfg.lhs_at(one)) == Kind::Rule => {
            (format!("`{}`", document.spell_plain(Symbol::Nonterminal(cfg.lhs_at(one)))), "be empty")
        }
        _ => (first, "end"),
    };
    match cfg.next_symbol(other) {
        Some(Symbol::Terminal(Terminal::END)) => {
            format!("shift/reduce conflict at the end of the input: {first} can {ends} there, or the input is complete")
        }
        Some(_) if first == second => {
            format!("shift/reduce conflict on {tokens}: {first} can end before it, or go on with it")
        }
        Some(_) => {
            format!("shift/reduce conflict on {tokens}: {first} can {ends} before it, or {second} can go on with it")
        }
        None if first == second => format!("reduce/reduce conflict on {tokens}: {first} can end before it in two ways"),
        None => format!("reduce/reduce conflict on {tokens}: {first} and {second} can both end before it"),
    }
}

fn is_action(tables: &Tables, item: ItemId) -> bool {
    tables.grammar.cfg.kind(tables.grammar.cfg.lhs_at(item)) == Kind::Action
}

fn action(document: &Document, tables: &Tables, item: ItemId) -> String {
    let cfg = &tables.grammar.cfg;
    match cfg.next_symbol(item) {
        Some(Symbol::Terminal(Terminal::END)) => "accept".to_owned(),
        Some(_) => format!("shift in `{}`", document.written_item(item)),
        None if is_action(tables, item) => format!("run the action at the dot in `{}`", document.written_item(item)),
        None if cfg.is_helper(Symbol::Nonterminal(cfg.lhs_at(item))) => {
            format!("finish the part before the dot in `{}`", document.written_item(item))
        }
        None => format!("reduce `{}`", document.written_item(item)),
    }
}

/// Points at the other alternatives of a group's conflicts.
fn relate_all(document: &Document, tables: &Tables, group: &[Case], finding: &mut Finding) {
    let cfg = &tables.grammar.cfg;
    for case in group {
        for item in case.conflict.items {
            let (span, verb) =
                (place(document, item), if cfg.next_symbol(item).is_some() { "goes on with" } else { "ends before" });
            if span != finding.span {
                finding.relate(span, || format!("this {verb} {}", document.any_of(&case.conflict.lookaheads)));
            }
        }
    }
}

fn explain(document: &Document, tables: &Tables, conflict: &Conflict, verdict: &Verdict, finding: &mut Finding) {
    let (grammar, cfg) = (&tables.grammar, &*tables.grammar.cfg);
    let after = |symbols: &[Symbol]| document.after(grammar.shortest().sentence(cfg, symbols).as_deref());
    let (state, lookaheads) = tables.nearest_place(conflict);
    let token = in_order(lookaheads).next().unwrap_or_default();
    let [first, second] =
        conflict.items.map(|item| document.grammar.production(document.written_production(cfg.production_at(item))));
    match verdict {
        Verdict::Merged { token, contexts } => {
            let (token, [one, other]) =
                (document.grammar.spell_terminal(*token), contexts.each_ref().map(|symbols| after(symbols)));
            finding.note(format!(
                "LALR(1) merges two contexts: `{token}` calls for `{first}` {one}, and for `{second}` {other}."
            ));
            finding.note("The conflict goes away with an LR(1) or IELR generator.");
        }
        Verdict::Lookahead(decided) => {
            let [one, other] = decided.continuations.each_ref().map(|tokens| document.tokens(tokens));
            // Two places in one alternative are told apart by their dots.
            let [first, second] =
                if first == second { conflict.items.map(|item| document.written_item(item)) } else { [first, second] };
            finding.note(format!("It arises {}. {} tokens of lookahead decide it: `{one}` goes with `{first}`, and `{other}` with `{second}`.", after(&decided.context), decided.tokens));
            let advice =
                " Put off the choice: join rules that match the same input, or write them out where they are used.";
            let has_action = conflict.items.iter().any(|&item| is_action(tables, item));
            finding.note(format!("It is no ambiguity, so a GLR parser copes.{}", if has_action { "" } else { advice }));
        }
        Verdict::Ambiguous(_) | Verdict::Unambiguous | Verdict::Undecided => {
            let stack = tables.example_stack(*state, conflict.items, token);
            let [one, other] = conflict
                .items
                .map(|item| document.written_item(tables.continuation(&stack, item, token).unwrap_or(item)));
            let token = document.grammar.spell_terminal(token);
            finding.note(format!(
                "It arises {}, where `{token}` can go on with `{one}` or with `{other}`.",
                after(&stack)
            ));
            finding.note(match (verdict, tables.conflicts(Method::Lalr1).uses_precedence) {
                (Verdict::Unambiguous, false) => {
                    "It is proved to cause no ambiguity, though no number of tokens was found that decides it. \
                     A GLR or Earley parser is safe here."
                }
                (Verdict::Unambiguous, true) => {
                    "With the declared precedence it is proved to cause no ambiguity, though no number of tokens was \
                     found that decides it. A GLR parser is safe here."
                }
                _ => "No ambiguity was found, and no number of tokens that decides it.",
            });
        }
    }
}
