//! ```text
//! S → A x y | B x z
//! A → q
//! B → q
//!     ^ reduce/reduce conflict on `x`: reduce `A → q •`, or reduce `B → q •`
//! ```

use super::conflicts::{Case, default_resolution, main_place, place};
use super::{Finding, Sink};
use crate::analysis::{Conflict, Tables, Verdict};
use crate::display::{counted, in_order};
use crate::document::{Code, Document};
use crate::grammar::{ItemId, Kind, Symbol, Terminal};

/// `group` has one cause, and one kind of verdict.
pub(super) fn report(document: &Document, tables: &Tables, group: &[Case], sink: &mut Sink) {
    sink.report(Code::LrConflict, main_place(document, tables, group), |finding| {
        write(document, tables, group, finding)
    });
}

pub(super) fn write(document: &Document, tables: &Tables, group: &[Case], finding: &mut Finding) {
    let Case { conflict, in_lalr, verdict } = group[0];
    let kind = if conflict.is_shift_reduce(&tables.grammar.cfg) { "shift/reduce" } else { "reduce/reduce" };
    let [one, other] = conflict.items.map(|item| action(document, tables, item));
    finding.message = format!("{kind} conflict on {}: {one}, or {other}", document.any_of(&conflict.lookaheads));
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
    finding.notes.extend(default_resolution(document, tables, conflict).filter(|_| in_lalr));
    relate_all(document, tables, group, finding);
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
pub(super) fn relate_all(document: &Document, tables: &Tables, group: &[Case], finding: &mut Finding) {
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
    if group.len() > 1 {
        finding.note(format!(
            "{} the same cause.",
            counted(group.len() - 1, "more conflict") + if group.len() == 2 { " has" } else { " have" }
        ));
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
        Verdict::Ambiguous(_) | Verdict::Undecided => {
            let stack = tables.example_stack(*state, conflict.items, token);
            let [one, other] = conflict
                .items
                .map(|item| document.written_item(tables.continuation(&stack, item, token).unwrap_or(item)));
            let token = document.grammar.spell_terminal(token);
            finding.note(format!(
                "It arises {}, where `{token}` can go on with `{one}` or with `{other}`.",
                after(&stack)
            ));
            finding.note("No ambiguity was found, and no number of tokens that decides it.");
        }
    }
}
