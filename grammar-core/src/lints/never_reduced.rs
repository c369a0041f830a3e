//! ```text
//! a : 'x' ;
//! b : 'x' ;
//!     ^^^ `b → 'x'` is never reduced
//! ```

use rustc_hash::FxHashMap;

use super::Sink;
use crate::analysis::Conflicts;
use crate::document::{Code, Document};
use crate::grammar::ProductionId;

pub(super) fn check(document: &Document, conflicts: &Conflicts, sink: &mut Sink) {
    if conflicts.never_reduced.is_empty() {
        return;
    }
    let (grammar, plain) = (&document.grammar, document.analysis.plain());
    // An alternative with options is several productions, and is in use if any of them is.
    let mut variants: FxHashMap<ProductionId, usize> = FxHashMap::default();
    for production in document.analysis.reduced_plain().cfg.own_productions() {
        *variants.entry(document.written_production(production)).or_default() += 1;
    }
    for &production in conflicts.never_reduced.iter().filter(|&&p| !plain.redundant[p] && !plain.cfg[p].approximate) {
        let written = document.written_production(production);
        let left = variants.entry(written).and_modify(|left| *left -= 1).or_default();
        if *left == 0 && grammar.outermost(written) == written {
            sink.report(Code::NeverReduced, grammar.map.productions[written], |finding| {
                finding.message = format!(
                    "`{}` is never reduced: on every way to it, the parser settles for another action",
                    grammar.production(written)
                );
            });
        }
    }
}
