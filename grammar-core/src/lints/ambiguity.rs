//! ```text
//! E → E + E | E * E | id
//!     ^^^^^ `E + E * E` is ambiguous: it can be `(E + E) * E` or `E + (E * E)`
//! ```

use super::conflicts::{Case, default_resolution, main_place};
use super::lr_conflict::relate_all;
use super::{Finding, Sink};
use crate::analysis::{Proof, Tables, Verdict};
use crate::display::readings;
use crate::document::{Code, Document};
use crate::grammar::{Kind, ProductionId, Symbol};
use crate::level::Level;
use crate::syntax::{Features, Span};

/// The classic ambiguities. The one that makes the best example sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    EmptyLoop,
    Precedence,
    Associativity,
    DanglingElse,
    Overlap,
    Other,
}

impl Shape {
    pub fn of(tables: &Tables, case: &Case) -> Shape {
        let (grammar, cfg) = (&tables.grammar, &*tables.grammar.cfg);
        let [reduced, other] = case.conflict.items.map(|item| cfg.production_at(item));
        let Some(Verdict::Ambiguous(proof)) = case.verdict else {
            // Until the proofs arrive, operators are told by their items, so that their finding stays in its place.
            let operand = Some(&Symbol::Nonterminal(cfg[reduced].lhs));
            let is_operator = case.verdict.is_none()
                && cfg.rhs(reduced).last() == operand
                && cfg.before_dot(case.conflict.items[1]) == [Symbol::Nonterminal(cfg[other].lhs)];
            return if is_operator { Shape::Precedence } else { Shape::Other };
        };
        let repeats_nothing = |production: ProductionId| {
            let (lhs, rhs) = (Symbol::Nonterminal(cfg[production].lhs), cfg.rhs(production));
            let is_loop = rhs.len() > 1 || cfg.kind(cfg[production].lhs) == Kind::Plus;
            is_loop
                && rhs
                    .iter()
                    .position(|&symbol| symbol == lhs)
                    .is_some_and(|at| rhs.iter().enumerate().all(|(i, &s)| i == at || grammar.is_nullable(s)))
        };
        let is_nested =
            |tree: usize, production| proof.trees[tree].productions().skip(1).any(|inner| inner == production);
        let roots = proof.trees.each_ref().map(|tree| tree.productions().next());
        let is_open = |end: Option<&Symbol>| end.is_some_and(|symbol| symbol.terminal().is_none());
        let shifts = case.conflict.is_shift_reduce(cfg);
        match roots {
            _ if proof.trees.iter().flat_map(|tree| tree.productions()).any(repeats_nothing) => Shape::EmptyLoop,
            [Some(left), Some(right)] if shifts && is_nested(0, right) && is_nested(1, left) => {
                let (starts, ends) = (cfg.rhs(left).first(), cfg.rhs(right).last());
                if is_open(starts) && is_open(ends) && starts == ends && cfg.rhs(right).len() > 1 {
                    if left == right { Shape::Associativity } else { Shape::Precedence }
                } else if is_open(ends)
                    && !is_open(starts)
                    && is_open(cfg.rhs(other).last())
                    && (cfg.rhs(reduced).is_empty() || cfg.rhs(reduced) == cfg.before_dot(case.conflict.items[1]))
                {
                    Shape::DanglingElse
                } else {
                    Shape::Other
                }
            }
            _ if !shifts && cfg[reduced].lhs == cfg[other].lhs && cfg.rhs(reduced) == cfg.rhs(other) => Shape::Overlap,
            _ => Shape::Other,
        }
    }
}

/// Every case of `group` has a proof.
pub(super) fn report(document: &Document, tables: &Tables, group: &[Case], sink: &mut Sink) {
    let reduction = main_place(document, tables, group);
    let place = clearest(tables, group).and_then(|(_, proof)| parting_place(document, proof, reduction));
    sink.report(Code::Ambiguity, place.unwrap_or(reduction), |finding| write(document, tables, group, finding));
}

/// Over characters, the conflicting reduction is mostly in a rule such as `DIGIT`, which is not at fault. Then this is
/// the later of the two alternatives at which the trees part.
fn parting_place(document: &Document, proof: &Proof, reduction: Span) -> Option<Span> {
    let grammar = &document.grammar;
    let roots = proof.trees.iter().filter_map(|tree| tree.productions().next());
    let root = grammar.outermost(roots.map(|root| document.written_production(root)).max()?);
    let is_there = |&alternative: &ProductionId| grammar.map.productions[alternative] == reduction;
    let is_elsewhere = !grammar.cfg.productions_of(grammar.cfg[root].lhs).iter().any(is_there);
    (document.level() == Level::Characters && is_elsewhere).then(|| grammar.map.productions[root])
}

/// The case of a group that makes the best example.
fn clearest<'a>(tables: &Tables, group: &'a [Case<'a>]) -> Option<(&'a Case<'a>, &'a Proof)> {
    let proofs = group
        .iter()
        .filter_map(|case| if let Some(Verdict::Ambiguous(proof)) = case.verdict { Some((case, proof)) } else { None });
    proofs.min_by_key(|(case, proof)| (Shape::of(tables, case), proof.trees[0].leaves().count()))
}

pub(super) fn write(document: &Document, tables: &Tables, group: &[Case], finding: &mut Finding) {
    let Some((case, proof)) = clearest(tables, group) else { return };
    let (input, readings) = readings(&tables.grammar.cfg, &proof.trees, &document.grammar);
    let subject = subject(document, tables, proof);
    finding.message = match readings {
        Some([one, other]) => format!("{subject} is ambiguous: `{input}` can be read as `{one}` or as `{other}`"),
        None => format!("{subject} is ambiguous: `{input}` matches it in two ways"),
    };
    let token = document.any_of(&case.conflict.lookaheads);
    let for_yacc = if document.syntax().notation.has(Features::SECTIONS) {
        " To keep the shift, rank the two with `%precedence`, or allow it with `%expect`."
    } else {
        ""
    };
    // A production takes its precedence from a token of its own.
    let reduced = tables.grammar.cfg.before_dot(case.conflict.items[0]);
    let has_operator = reduced.iter().any(|symbol| symbol.terminal().is_some());
    finding.notes.extend(match Shape::of(tables, case) {
            Shape::Precedence | Shape::Associativity if !has_operator => Some("Precedence or associativity is left open. Recurse on one side only, with a rule for each level. `%left` and `%right` settle only alternatives that spell out their operator.".to_owned()),
            Shape::Precedence => Some("Operator precedence is left open. Give each level a rule of its own, or declare the order with `%left` and `%right`.".to_owned()),
            Shape::Associativity => Some("Associativity is left open. Recurse on one side only, or declare it with `%left` or `%right`.".to_owned()),
            Shape::DanglingElse => Some(format!("This is a dangling else: {token} can belong to the inner or the outer construct. Split the rule into matched and unmatched forms, or give the construct a closing keyword.{for_yacc}")),
            Shape::EmptyLoop => Some("What is repeated here can be empty, so it fits any number of times. Let it match at least one token.".to_owned()),
            Shape::Overlap => Some("Two choices among its alternatives, options or classes give the same symbols. Leave those to one of them.".to_owned()),
            Shape::Other => None,
        });
    finding.sentence = proof.sentence.as_ref().map(|tokens| document.tokens(tokens));
    let sentence = finding.sentence.clone().filter(|sentence| *sentence != input);
    finding.notes.extend(sentence.map(|sentence| format!("A whole sentence with both readings: `{sentence}`")));
    finding.notes.extend(default_resolution(document, tables, case.conflict));
    finding.trees = document
        .trees(&proof.trees.each_ref(), |_, _, symbol| document.grammar.example_character(symbol).map(String::from));
    relate_all(document, tables, group, finding);
}

/// The rule at the root of a proof, or the part of one.
fn subject(document: &Document, tables: &Tables, proof: &Proof) -> String {
    let cfg = &tables.grammar.cfg;
    let root = proof.trees[0].root(cfg).and_then(Symbol::nonterminal).unwrap_or_default();
    let (source, is_added) = document.analysis.plain().source(root);
    let rule = document.spell(document.grammar.map.owners[source]);
    match cfg.kind(root) {
        Kind::Rule | Kind::Accept => format!("`{rule}`"),
        Kind::Group if is_added => format!("a part of `{rule}`"),
        _ => format!("`{}` in `{rule}`", document.grammar.quote(document.grammar.map.nonterminals[source])),
    }
}
