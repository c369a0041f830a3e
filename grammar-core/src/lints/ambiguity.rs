//! ```text
//! E → E + E | E * E | id
//!     ^^^^^ `E + E * E` is ambiguous: it can be `(E + E) * E` or `E + (E * E)`
//! ```

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::conflict_case::{Case, default_resolution, places, why_unsettled};
use super::consequences::Origin;
use super::first_line::is_short;
use super::parting::{Cause, Parting, Shape};
use super::{Finding, Severity, Sink};
use crate::analysis::Tables;
use crate::display::readings;
use crate::document::{Code, Document};
use crate::grammar::{Kind, Symbol};
use crate::syntax::{Features, Span};

/// One finding for each cause.
pub(super) fn report(document: &Document, tables: &Tables, cases: &[Case], sink: &mut Sink) {
    let partings = Vec::from_iter(cases.iter().filter_map(|case| Parting::of(document, tables, case)));
    let mut groups: IndexMap<&Cause, Vec<&Parting>, FxBuildHasher> = IndexMap::default();
    partings.iter().for_each(|parting| groups.entry(&parting.cause).or_default().push(parting));
    for mut group in groups.into_values() {
        let size =
            |parting: &Parting| (parting.trees[0].leaves().count(), parting.alternatives, parting.trees[0].0.len());
        group.sort_by_key(|parting| (parting.shape, size(parting)));
        let span = place(document, group[0]);
        let is_shown = sink.report(Code::Ambiguity, span, |finding| write(document, tables, &group, finding));
        if is_shown && group[0].shape == Shape::EmptyLoop {
            sink.origins.push((Origin::EmptyLoop, span));
        }
    }
}

/// The finding for one conflict on its own, if it has a proof.
pub(super) fn alone(document: &Document, tables: &Tables, case: &Case) -> Option<Finding> {
    let parting = Parting::of(document, tables, case)?;
    let mut finding = Finding::new(Code::Ambiguity, Severity::Warning, place(document, &parting));
    write(document, tables, &[&parting], &mut finding);
    Some(finding)
}

fn place(document: &Document, parting: &Parting) -> Span {
    document.grammar.map.productions[parting.alternatives[0]]
}

/// The first of `group` is the example.
fn write(document: &Document, tables: &Tables, group: &[&Parting], finding: &mut Finding) {
    let (grammar, example) = (&document.grammar, group[0]);
    let (input, readings) = readings(&tables.grammar.cfg, &example.trees, grammar);
    let subject = subject(document, tables, example);
    finding.message = format!("{subject} is ambiguous: `{input}` matches it in two ways");
    if let Some([one, other]) = readings {
        match format!("{subject} is ambiguous: `{input}` can be read as `{one}` or as `{other}`") {
            whole if is_short(&whole) => finding.message = whole,
            _ => finding.note(format!("It can be read as `{one}` or as `{other}`.")),
        }
    }
    finding.note(advice(document, tables, example));
    finding.notes.extend(why_unsettled(document, tables, example.case.conflict));
    finding.sentence = example.proof.sentence.as_ref().map(|tokens| document.tokens(tokens));
    let sentence = finding.sentence.clone().filter(|sentence| *sentence != input);
    finding.notes.extend(sentence.map(|sentence| format!("A whole sentence with both readings: `{sentence}`")));
    finding.notes.extend(default_resolution(document, tables, example.case.conflict));
    finding.trees =
        document.trees(&example.trees.each_ref(), |_, _, symbol| grammar.example_character(symbol).map(String::from));
    finding.conflicting = places(document, group.iter().map(|parting| parting.case));
    for parting in group {
        let [at_fault, other] = parting.alternatives.map(|alternative| grammar.map.productions[alternative]);
        let says = match parting.shape {
            Shape::Precedence | Shape::Associativity => ["this operator is part of it too"; 2],
            Shape::Needless => ["this is needless too", "this gives the same"],
            Shape::DanglingElse => ["", "the longer form"],
            _ => ["", "this matches the same input"],
        };
        for (span, says) in
            [at_fault, other].into_iter().zip(says).filter(|&(span, _)| span != place(document, example))
        {
            finding.relate(span, || says.to_owned());
        }
    }
}

fn advice(document: &Document, tables: &Tables, parting: &Parting) -> String {
    let conflict = parting.case.conflict;
    // A production takes its precedence from a token of its own.
    let has_operator = tables.grammar.cfg.before_dot(conflict.items[0]).iter().any(|it| it.terminal().is_some());
    let [own, other] = parting.alternatives.map(|alternative| document.grammar.alternative(alternative));
    let advice = match parting.shape {
        Shape::Precedence | Shape::Associativity if !has_operator => {
            "Precedence or associativity is left open. Recurse on one side only, with a rule for each level. `%left` and \
             `%right` settle only alternatives that spell out their operator."
        }
        Shape::Precedence => {
            "Operator precedence is left open. Give each level a rule of its own, or declare the order with `%left` and \
             `%right`."
        }
        Shape::Associativity => {
            "Associativity is left open. Recurse on one side only, or declare it with `%left` or `%right`."
        }
        Shape::DanglingElse => {
            let for_yacc = match document.syntax().notation.has(Features::SECTIONS) {
                true => " To keep the shift, rank the two with `%precedence`, or allow it with `%expect`.",
                false => "",
            };
            &format!(
                "This is a dangling else: {} can belong to the inner or the outer construct. Split the rule into matched \
                 and unmatched forms, or give the construct a closing keyword.{for_yacc}",
                document.any_of(&conflict.lookaheads)
            )
        }
        Shape::EmptyLoop => {
            "What is repeated here can be empty, so it fits any number of times. Let it match at least one token."
        }
        Shape::Needless => &format!("`{other}` already gives all that `{own}` does, so this alternative can go."),
        Shape::Overlap => "Two choices among its options or classes give the same symbols. Leave those to one of them.",
        Shape::TwoAlternatives => &format!("Both `{own}` and `{other}` match that. Leave it to one of them."),
        Shape::TwoDivisions => {
            "The parts of this alternative can share that input in two ways. Put a token between them, or let only one \
             of them take it."
        }
    };
    advice.to_owned()
}

/// The rule at which the trees part, or the part of one.
fn subject(document: &Document, tables: &Tables, parting: &Parting) -> String {
    let cfg = &tables.grammar.cfg;
    let root = parting.trees[0].root(cfg).and_then(Symbol::nonterminal).unwrap_or_default();
    let (source, is_added) = document.analysis.plain().source(root);
    let rule = document.spell(document.grammar.map.owners[source]);
    match cfg.kind(root) {
        Kind::Rule | Kind::Accept => format!("`{rule}`"),
        Kind::Group if is_added => format!("a part of `{rule}`"),
        _ => format!("`{}` in `{rule}`", document.grammar.quote(document.grammar.map.nonterminals[source])),
    }
}
