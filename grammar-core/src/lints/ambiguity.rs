//! ```text
//! E → E + E | E * E | id
//!     ^^^^^ `E + E * E` is ambiguous: it can be `(E + E) * E` or `E + (E * E)`
//! ```

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::common_root::{self, Root};
use super::conflict_case::{Case, alternative_of, default_resolution, places, why_unsettled};
use super::consequences::Origin;
use super::first_line::is_short;
use super::parting::{Cause, Parting, Shape};
use super::{Evidence, Finding, Severity, Sink, doubled_operator};
use crate::analysis::Tables;
use crate::display::readings;
use crate::document::{Code, Document};
use crate::grammar::{Kind, Symbol};
use crate::syntax::{Features, Span};
use crate::wording::counted;

/// One finding for each cause.
pub(super) fn report(document: &Document, tables: &Tables, cases: &[Case], sink: &mut Sink) {
    let partings = Vec::from_iter(cases.iter().filter_map(|case| Parting::of(document, tables, case)));
    let mut groups: IndexMap<&Cause, Vec<&Parting>, FxBuildHasher> = IndexMap::default();
    partings.iter().for_each(|parting| groups.entry(&parting.cause).or_default().push(parting));
    let size = |parting: &Parting| (parting.trees[0].leaves().count(), parting.alternatives, parting.trees[0].0.len());
    let best_first = |group: &mut Vec<&Parting>| group.sort_by_key(|parting| (parting.shape, size(parting)));
    // Two causes that meet in one alternative would be underlined twice.
    let mut places: IndexMap<Span, Vec<&Parting>, FxBuildHasher> = IndexMap::default();
    for mut group in groups.into_values() {
        best_first(&mut group);
        places.entry(place(document, group[0])).or_default().extend(group);
    }
    let mut groups = Vec::from_iter(places.into_values());
    groups.iter_mut().for_each(best_first);
    // Of those with one root, the shortest example is the one to show.
    groups.sort_by_key(|group| (size(group[0]).0, place(document, group[0])));
    // For each common root, the index of the finding that is shown for it; and how many follow from each such finding.
    let mut shown: FxHashMap<Root, usize> = FxHashMap::default();
    let mut followers: BTreeMap<usize, usize> = BTreeMap::new();
    for group in groups {
        let span = place(document, group[0]);
        if !sink.report(Code::Ambiguity, span, |finding| write(document, tables, &group, finding)) {
            continue;
        }
        sink.origins.extend((group[0].shape == Shape::EmptyLoop).then_some((Origin::EmptyLoop, span)));
        let Some(index) = sink.findings.iter().rposition(|it| it.code == Code::Ambiguity && it.span == span) else {
            continue;
        };
        let (roots, note) = common_root::of(document, tables, group[0]);
        let finding = &mut sink.findings[index];
        note.into_iter().for_each(|note| finding.notes.insert(0, note));
        let disputed = common_root::disputed(document, tables, group[0]);
        let mut explaining = roots.iter().filter(|root| root.explains(group[0])).chain(&disputed);
        let first = explaining.find_map(|root| shown.get(root).copied());
        let blamed = group.iter().filter(|_| first.is_none()).map(|parting| Root::Blamed(parting.alternatives[0]));
        roots.into_iter().chain(blamed).for_each(|root| _ = shown.entry(root).or_insert(first.unwrap_or(index)));
        // Whoever states a target is shown all that stands in its way.
        if let Some(first) = first.filter(|_| document.settings.target.is_none()) {
            finding.severity = Severity::Hint;
            *followers.entry(first).or_default() += 1;
        }
    }
    for (index, followers) in followers {
        sink.findings[index]
            .note(format!("It is likewise in {}, marked with hints.", counted(followers, "more place")));
    }
}

/// The finding for one conflict on its own, if it has a proof.
pub(super) fn alone(document: &Document, tables: &Tables, case: &Case) -> Option<Finding> {
    let (mut parting, cfg) = (Parting::of(document, tables, case)?, &*tables.grammar.cfg);
    // As evidence for this very conflict, the trees have to show both of its items, even above where they part.
    let is_shown = |production| {
        cfg.is_accepting(production) || parting.trees.iter().any(|tree| tree.productions().any(|it| it == production))
    };
    if !case.conflict.items.into_iter().map(|item| cfg.production_at(item)).all(is_shown) {
        parting.trees = parting.proof.trees.clone();
    }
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
    let verdict = match example.shape {
        Shape::Reach => {
            let [at_fault, level] = example.alternatives.map(|it| document.spell(grammar.cfg[it].lhs));
            format!("`{at_fault}` makes `{level}` ambiguous")
        }
        _ => format!("{subject} is ambiguous"),
    };
    finding.message = format!("{verdict}: `{input}` matches it in two ways");
    if let Some([one, other]) = readings {
        match format!("{verdict}: `{input}` can be read as `{one}` or as `{other}`") {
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
    finding.evidence = evidence(document, group);
    for parting in group {
        let [at_fault, other] = parting.alternatives.map(|alternative| grammar.map.productions[alternative]);
        let says = match parting.shape {
            Shape::Precedence | Shape::Associativity => ["this operator is part of it too"; 2],
            Shape::Needless => ["this is needless too", "this gives the same"],
            Shape::DanglingElse => ["", "the longer form"],
            Shape::Reach => ["this reaches as far too", "it can take this in, or be its operand"],
            _ => ["", "this matches the same input"],
        };
        for (span, says) in
            [at_fault, other].into_iter().zip(says).filter(|&(span, _)| span != place(document, example))
        {
            finding.relate(span, || says.to_owned());
        }
    }
}

fn evidence(document: &Document, group: &[&Parting]) -> Evidence {
    let used = group[0].trees.iter().flat_map(|tree| tree.productions()).map(|it| alternative_of(document, it));
    let needless = group.iter().filter(|parting| parting.shape == Shape::Needless);
    Evidence {
        conflicts: group.iter().map(|parting| parting.case.conflict.items).collect(),
        clash: None,
        alternatives: group[0].alternatives.into_iter().chain(used).collect(),
        needless: needless.map(|parting| parting.alternatives).collect(),
        sentence: group[0].proof.sentence.clone().unwrap_or_default(),
        is_nesting: matches!(
            group[0].shape,
            Shape::Precedence | Shape::Associativity | Shape::DanglingElse | Shape::Reach
        ),
    }
}

fn advice(document: &Document, tables: &Tables, parting: &Parting) -> String {
    let conflict = parting.case.conflict;
    // A production takes its precedence from a token of its own.
    let has_operator = tables.grammar.cfg.before_dot(conflict.items[0]).iter().any(|it| it.terminal().is_some());
    let [own, other] = parting.alternatives.map(|alternative| document.grammar.alternative(alternative));
    if let Some(doubled) = doubled_operator::find(document, tables, parting).into_iter().next() {
        return doubled.advice;
    }
    // Declarations are advice only for whoever has a generator that reads them.
    let declares = document.target().is_lr() || tables.grammar.cfg.precedences.iter().any(Option::is_some);
    let advice = match parting.shape {
        Shape::Precedence if !declares => {
            "Nothing says which operator binds tighter. Give each level of precedence a rule of its own."
        }
        Shape::Associativity if !declares => {
            "Nothing says whether it groups to the left or right. Recurse on one side only."
        }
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
        Shape::Reach => &format!(
            "`{own}` is an operand of the other operators, but can also hold them, so nothing says how far it reaches. \
             Give it an operand from its own level of precedence, or move it to the level of its operand."
        ),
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
