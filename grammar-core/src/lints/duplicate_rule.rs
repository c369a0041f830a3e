//! ```text
//! stops ::= "halt" CITY | "tour" CITY
//! stops ::= "via" CITY | "rest" HOURS
//! ^^^^^ `stops` is defined a second time, so it has the alternatives of both
//! ```

use rustc_hash::FxHashSet;

use super::Sink;
use super::consequences::Origin;
use crate::document::{Code, Document};
use crate::grammar::NamedRule;
use crate::syntax::{Features, Rule, Span, Syntax};
use crate::wording::counted;

/// So many rules with a head repeated in one way are no accident each.
const FEWEST_OF_A_HABIT: usize = 3;

/// A later definition of a name.
pub(crate) struct Repeat {
    pub entry: usize,
    pub head: Span,
    first: Span,
    /// It has no alternative that the first lacks.
    pub adds_nothing: bool,
    shares_an_alternative: bool,
    /// No other rule stands between it and the definition before it.
    is_adjacent: bool,
    /// The name has one alternative in each of its definitions.
    is_listed: bool,
}

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let syntax = document.syntax();
    for group in groups(document) {
        // The dialect's tool refuses it, and that is said already.
        if sink.findings.iter().any(|finding| finding.code == Code::Nonstandard && finding.span == group[0].head) {
            continue;
        }
        let is_shown = sink.report(Code::DuplicateRule, group[0].head, |finding| {
            let name = syntax.slice(group[0].head);
            finding.message = match &group[..] {
                [only] if only.adds_nothing => format!("`{name}` is defined a second time, with nothing new"),
                [_] => format!("`{name}` is defined a second time, so it has the alternatives of both"),
                _ => format!("from `{name}` on, {} are defined a second time", counted(group.len(), "rule")),
            };
            finding.note(match &group[..] {
                [_, _, ..] => "If the file has two versions of a grammar, keep one. They are read as one grammar.",
                _ if syntax.notation.has(Features::PREFIX_COUNTS) => "Remove or rename one, or add to it with `=/`.",
                _ => "Remove or rename one, or write the alternatives under one head.",
            });
            finding.relate(group[0].first, || "first defined here".to_owned());
        });
        sink.origins.extend(group.iter().filter(|_| is_shown).map(|repeat| (Origin::Misshapen, repeat.head)));
    }
}

/// The definitions that each finding stands for.
pub(crate) fn groups(document: &Document) -> Vec<Vec<Repeat>> {
    let (syntax, rules) = (document.syntax(), &document.grammar.names.rules);
    if syntax.notation.dialect.means.repeats_heads {
        return Vec::new();
    }
    let repeated = rules.iter().filter(|rule| rule.entries.len() > 1);
    let mut all: Vec<Repeat> = repeated.flat_map(|rule| repeats(document, rule)).collect();
    all.sort_by_key(|repeat| repeat.entry);
    if !syntax.notation.is_fixed() {
        drop_habits(syntax, &mut all);
    }
    let (distant, near): (Vec<Repeat>, Vec<Repeat>) = all.into_iter().partition(|repeat| !repeat.is_adjacent);
    let is_pasted = distant.len() >= FEWEST_OF_A_HABIT;
    let (together, apart) = if is_pasted { (distant, Vec::new()) } else { (Vec::new(), distant) };
    let singles = near.into_iter().chain(apart).map(|repeat| vec![repeat]);
    singles.chain(is_pasted.then_some(together)).collect()
}

/// Textbooks give each alternative a line of its own, and some specifications add to a rule in each chapter.
fn drop_habits(syntax: &Syntax, all: &mut Vec<Repeat>) {
    let names = |is_meant: &dyn Fn(&Repeat) -> bool| {
        FxHashSet::from_iter(all.iter().filter(|repeat| is_meant(repeat)).map(|repeat| repeat.first)).len()
    };
    let has_bars = !all.is_empty() && syntax.rules().any(|(_, rule)| rule.alternatives.len() > 1);
    let continues = names(&|repeat| repeat.is_adjacent) >= FEWEST_OF_A_HABIT;
    let [extended, copied] =
        [false, true].map(|shares| names(&|it| !it.is_adjacent && it.shares_an_alternative == shares));
    let listed = all.iter().filter(|it| !it.is_adjacent && it.is_listed && !it.shares_an_alternative).count();
    let extends = (extended.max(listed) >= FEWEST_OF_A_HABIT || continues || !has_bars) && copied < 2;
    all.retain(|repeat| if repeat.is_adjacent { !(continues || repeat.is_listed) } else { !extends });
}

fn repeats(document: &Document, rule: &NamedRule) -> Vec<Repeat> {
    let (grammar, syntax) = (&document.grammar, document.syntax());
    let is_definition = |&(entry, rule): &(usize, &Rule)| {
        let is_addition =
            syntax.slice(rule.definer) == "=/" || syntax.slice(syntax.entries[entry].span).starts_with('%');
        syntax.entries[entry].rule().is_some() && !is_addition && !syntax.is_imported(rule.head.span)
    };
    let definitions: Vec<(usize, &Rule)> = rule.definitions(syntax).filter(is_definition).collect();
    // Two copies may differ in their quotes, their brackets around names, and their layout.
    let bodies = |rule: &Rule| {
        let gist = |span| grammar.quote(span).replace([' ', '"', '\'', '<', '>', ','], "");
        FxHashSet::from_iter(
            rule.alternatives.iter().map(|it| if it.items.is_empty() { String::new() } else { gist(it.span) }),
        )
    };
    let Some(&(_, first)) = definitions.first() else { return Vec::new() };
    let (known, is_listed) = (bodies(first), definitions.iter().all(|(_, rule)| rule.alternatives.len() == 1));
    let repeat = |pair: &[(usize, &Rule)]| {
        let ((before, _), (entry, rule)) = (pair[0], pair[1]);
        let own = bodies(rule);
        Repeat {
            entry,
            head: rule.head.span,
            first: first.head.span,
            adds_nothing: !own.is_empty() && own.is_subset(&known),
            shares_an_alternative: !own.is_disjoint(&known),
            is_adjacent: syntax.entries[before + 1..entry].iter().all(|between| between.rule().is_none()),
            is_listed,
        }
    };
    definitions.windows(2).map(repeat).collect()
}
