//! ```text
//! <a> ::= <b> | "x"
//! ^^^ `<a>` can derive just itself: `<a> → <b> → <a>`
//! <b> ::= <a>
//! ```

use super::Sink;
use super::consequences::Origin;
use super::left_recursion::{describe, head, is_productive};
use crate::document::{Code, Document};

pub(super) fn check(document: &Document, sink: &mut Sink) {
    for knot in document.analysis.cycles().knots.iter().filter(|knot| is_productive(document, knot)) {
        let is_shown = sink.report(Code::Cycle, head(document, knot), |finding| {
            let cycle = describe(document, knot, finding, "can be");
            finding.message = format!("`{}` can derive just itself: `{cycle}`", document.spell(knot.rules[0]));
            finding.note("The cycle can be gone round any number of times, so each sentence that uses it has endless derivations.");
        });
        let heads = knot.rules.iter().map(|&rule| document.grammar.rule_of(rule).head);
        sink.origins.extend(heads.filter(|_| is_shown).map(|head| (Origin::Cycle, head)));
    }
}
