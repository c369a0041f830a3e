//! ```text
//! <sum> ::= "n" | "n" "+" <sum> | "n"
//!                                 ^^^ `<sum>` already has the alternative `"n"`
//! ```

use super::Sink;
use crate::document::{Code, Document};

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let grammar = &document.grammar;
    for &(later, first) in &document.analysis.shapes().duplicates {
        let lhs = grammar.cfg[later].lhs;
        sink.report(Code::DuplicateAlternative, grammar.map.productions[later], |finding| {
            let holder = if grammar.map.owners[lhs] == lhs {
                format!("`{}`", document.spell(lhs))
            } else {
                "this group".to_owned()
            };
            finding.message = format!("{holder} already has the alternative `{}`", grammar.alternative(later));
            finding.relate(grammar.map.productions[first], || "first written here".to_owned());
        });
    }
}
