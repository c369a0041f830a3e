//! Turns into hints the findings that only follow from another one.
//!
//! Two bars in a row make a rule nullable, and then a loop over it ambiguous, and then its users clash. The author has
//! one thing to mend, so one finding is shown. A finding that has a cause of its own in the same rule comes back once
//! the first is mended.

use rustc_hash::FxHashMap;

use super::{Finding, Severity};
use crate::document::{Code, Document};
use crate::syntax::{Span, line_start};

/// Nobody repeats an alternative in so many rules. Beside a stray bar, it shows that bars mean something else there.
const FEWEST_REPEATS_OF_A_MISREADING: usize = 5;

/// A shown finding that others may follow from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// A slip that adds an empty alternative, which is felt in the rules above too.
    StrayEmpty,
    /// Any other slip that gives a rule a shape that was not meant.
    Misshapen,
    /// A comma that may only join, which can keep a rule from being taken for a token.
    StrayTerminal,
    /// A bracket that the file seems to use in two ways, which concerns only the proofs that use it.
    Unclear,
    Cycle,
    EmptyLoop,
}

impl Origin {
    fn explains(self, code: Code) -> bool {
        let is_conflict = matches!(code, Code::Ll1Conflict | Code::LrConflict | Code::NeverReduced);
        let is_recursion = matches!(code, Code::Ambiguity | Code::LeftRecursion);
        match self {
            Origin::EmptyLoop | Origin::StrayTerminal => is_conflict,
            Origin::Unclear => false,
            Origin::Cycle => is_conflict || is_recursion,
            Origin::StrayEmpty => is_conflict || matches!(code, Code::Ambiguity | Code::Cycle),
            Origin::Misshapen => {
                is_conflict || matches!(code, Code::Ambiguity | Code::DuplicateAlternative | Code::Cycle)
            }
        }
    }
}

/// `origins` have a place in each rule that they concern. Whoever states a target is shown all that stands in its way.
pub(super) fn demote(document: &Document, origins: &[(Origin, Span)], findings: &mut [Finding]) {
    if document.settings.target.is_some() {
        return;
    }
    let mut concerned: FxHashMap<usize, Vec<Origin>> = FxHashMap::default();
    let mut emptied = Vec::new();
    for (origin, rule) in origins.iter().filter_map(|&(origin, span)| Some((origin, rule_at(document, span)?))) {
        let known = concerned.entry(rule).or_default();
        known.extend((!known.contains(&origin)).then_some(origin));
        emptied.extend((origin == Origin::StrayEmpty).then_some(rule));
    }
    let repeats = findings.iter().filter(|finding| finding.code == Code::DuplicateAlternative && finding.is_shown());
    let is_misread = !emptied.is_empty() && repeats.count() >= FEWEST_REPEATS_OF_A_MISREADING;
    for rule in users_through_empties(document, emptied) {
        concerned.entry(rule).or_default().push(Origin::StrayEmpty);
    }
    let is_misreading = |origin| matches!(origin, Origin::StrayEmpty | Origin::Misshapen | Origin::Unclear);
    let mut misread = Vec::from_iter(origins.iter().filter(|it| is_misreading(it.0)).map(|it| it.1));
    misread.sort_unstable();
    let slips = findings.iter().filter(|finding| finding.code == Code::LikelySlip && finding.is_shown());
    let is_marker = |span: &Span| matches!(document.syntax().slice(*span), ";" | "#" | "//" | "--" | "%" | "!");
    let markers = Vec::from_iter(slips.map(|finding| finding.span).filter(is_marker));
    for finding in findings {
        if finding.code == Code::Ambiguity && rests_on(document, finding, &misread) {
            finding.severity = Severity::Hint;
        }
        if finding.code == Code::UndefinedSymbol && is_in_a_remark(document, finding, &markers) {
            finding.severity = Severity::Hint;
        }
        let is_spread = matches!(finding.code, Code::Ll1Conflict | Code::Cycle);
        let related = finding.related.iter().map(|related| related.span).filter(|_| is_spread);
        let places = [finding.span].into_iter().chain(finding.conflicting.iter().copied()).chain(related);
        let mut origins = places.filter_map(|span| concerned.get(&rule_at(document, span)?)).flatten();
        if origins.any(|origin| origin.explains(finding.code)) || is_misread && Origin::Misshapen.explains(finding.code)
        {
            finding.severity = Severity::Hint;
        }
    }
}

/// Whether the trees of an ambiguity use an alternative that has one of `places`, which are in order.
fn rests_on(document: &Document, finding: &Finding, places: &[Span]) -> bool {
    let mut used = finding.evidence.alternatives.iter().map(|&it| document.behind_lexer().grammar.map.productions[it]);
    used.any(|alternative| {
        let next = places.get(places.partition_point(|place| place.start() < alternative.start()));
        next.is_some_and(|&place| alternative.covers(place))
    })
}

/// Whether the only use of a bare word comes after a stray sign in its line that may have been meant to start a comment.
fn is_in_a_remark(document: &Document, undefined: &Finding, markers: &[Span]) -> bool {
    let (text, start) = (&document.syntax().text, undefined.span.start());
    // One with a suggestion, or that stands for several names, has a cause of its own.
    let is_plain = undefined.severity == Severity::Warning
        && undefined.related.is_empty()
        && undefined.message.ends_with("terminal");
    is_plain && markers.iter().any(|marker| (line_start(text, start)..=start).contains(&marker.start()))
}

fn rule_at(document: &Document, span: Span) -> Option<usize> {
    let syntax = document.syntax();
    document.grammar.names.rule_index(syntax.entries[syntax.entry_at(span.start())?].rule()?.name())
}

/// The rules that use one of `rules`, directly or through rules that can be empty.
fn users_through_empties(document: &Document, mut rules: Vec<usize>) -> Vec<usize> {
    if rules.is_empty() {
        return rules;
    }
    let grammar = &document.grammar;
    let mut users = vec![Vec::new(); grammar.wants.len()];
    (0..grammar.wants.len()).for_each(|from| grammar.wants.successors(from).for_each(|to| users[to].push(from)));
    let mut found = Vec::new();
    while let Some(rule) = rules.pop() {
        for user in std::mem::take(&mut users[rule]) {
            found.push(user);
            rules.extend(document.analysis.usefulness().is_nullable(grammar.names.rules[user].symbol).then_some(user));
        }
    }
    found
}
