//! ```text
//! <digit>   ::= "0" | "1"
//! <program> ::= <digit> <program> | ""
//! ^^^^^^^^^ `<program>` is taken as the start symbol
//! ```

use super::Sink;
use crate::display::list;
use crate::document::{Code, Document};
use crate::wording::counted;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let grammar = &document.grammar;
    let Some((&main, others)) = grammar.start.symbols.split_first().filter(|_| grammar.start.inferred) else { return };
    sink.report(Code::InferredStart, grammar.rule_of(main).head, |finding| {
        finding.message = format!("`{}` is taken as the start symbol", document.spell(main));
        finding.message += &match others.len() {
            0 => ", since it leads to more rules than the first one does".to_owned(),
            count => format!(
                ", and {} as entry points too: {}",
                counted(count, "unused rule"),
                list(others.iter().map(|&n| document.spell(n)), "and")
            ),
        };
        finding.note(format!(
            "To choose for yourself, write `bnf-lsp: start={}` in a comment.",
            grammar.rule_of(main).setting_name()
        ));
    });
}
