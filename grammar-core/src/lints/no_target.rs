//! ```text
//! <program> ::= …
//! ^^^^^^^^^ 14 more LL(1) clashes are only hints, since no target says which parser this grammar is for
//! ```

use rustc_hash::FxHashSet;

use super::{Severity, Sink};
use crate::document::{Code, Document, Target};
use crate::syntax::Span;
use crate::wording::counted;

/// A grammar of no more rules is an exercise, in which each clash and conflict may be the point.
const MOST_RULES_OF_AN_EXERCISE: usize = 12;
/// Clashes, and likewise conflicts, that are shown in a larger one: enough to see what they are like.
const SHOWN: usize = 3;

/// `sink` has all other findings, in the order of the text.
pub(super) fn check(document: &Document, sink: &mut Sink) {
    let is_open = document.settings.target.is_none() && document.target() == Target::All;
    if !is_open || document.grammar.names.rules.len() <= MOST_RULES_OF_AN_EXERCISE {
        return;
    }
    let shows_ambiguity = sink.findings.iter().any(|finding| finding.code == Code::Ambiguity && finding.is_shown());
    let ambiguities = sink.findings.iter().filter(|finding| finding.code == Code::Ambiguity && shows_ambiguity);
    let ambiguous: FxHashSet<Span> =
        ambiguities.flat_map(|it| it.conflicting.iter().copied().chain([it.span])).collect();
    let mut hidden = Vec::new();
    for (code, noun) in [(Code::Ll1Conflict, "more LL(1) clash"), (Code::LrConflict, "more LR conflict")] {
        let (mut room, mut count, mut is_any_shown) = (SHOWN, sink.take_excess(code), false);
        let (mut last_place, mut messages) = (None, FxHashSet::default());
        for finding in sink.findings.iter_mut().filter(|finding| finding.code == code && finding.is_shown()) {
            let is_in_new_place =
                last_place.replace(finding.span) != Some(finding.span) && messages.insert(finding.message.clone());
            let has_room = room > 0 && !(finding.is_ambiguous && shows_ambiguity);
            room -= usize::from(has_room);
            // An alternative that has a proved ambiguity must change anyway, and its other conflicts change with it.
            // So do those of an alternative whose first conflict is shown.
            let mut places = finding.conflicting.iter().chain([&finding.span]);
            let follows = !is_in_new_place || places.any(|place| ambiguous.contains(place));
            if has_room && !(code == Code::LrConflict && follows) {
                is_any_shown = true;
            } else {
                finding.severity = Severity::Hint;
                count += 1;
            }
        }
        let noun = if is_any_shown { noun } else { noun.trim_start_matches("more ") };
        hidden.extend((count > 0).then(|| counted(count, noun)));
    }
    if !hidden.is_empty() {
        sink.report(Code::NoTarget, document.top(), |finding| {
            finding.message = format!("not shown, since no target names a kind of parser: {}", hidden.join(" and "));
            finding.note(
                "They are hints. Write `bnf-lsp: target=ll1` or `target=lalr1` in a comment to see all that concern that \
                 parser, `target=all` for both, or `target=general` for neither.",
            );
        });
    }
}
