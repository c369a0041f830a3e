//! ```text
//! <sum> ::= "n" | "n" "+" <sum> | "n"
//!                                 ^^^ `<sum>` already has the alternative `"n"`
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Severity, Sink};
use crate::document::{Code, Document};
use crate::grammar::ProductionId;
use crate::wording::counted;

/// The first of each rule is shown, and counts the others, which are hints.
pub(super) fn check(document: &Document, sink: &mut Sink) {
    let (grammar, duplicates) = (&document.grammar, &document.analysis.shapes().duplicates);
    let owner = |production: ProductionId| grammar.map.owners[grammar.cfg[production].lhs];
    let mut counts: FxHashMap<_, usize> = FxHashMap::default();
    duplicates.iter().for_each(|&(later, _)| *counts.entry(owner(later)).or_default() += 1);
    let mut told = FxHashSet::default();
    for &(later, first) in duplicates {
        let (lhs, rule) = (grammar.cfg[later].lhs, owner(later));
        sink.report(Code::DuplicateAlternative, grammar.map.productions[later], |finding| {
            let holder = if rule == lhs { format!("`{}`", document.spell(lhs)) } else { "this group".to_owned() };
            finding.message = format!("{holder} already has the alternative `{}`", grammar.alternative(later));
            let [own, other] = [later, first].map(|production| grammar.alternative(production));
            if own != other && own.eq_ignore_ascii_case(&other) {
                finding.note(format!("Case is ignored here, so `{other}` matches the same."));
            }
            finding.relate(grammar.map.productions[first], || "first written here".to_owned());
            if !told.insert(rule) {
                finding.severity = Severity::Hint;
            } else if counts[&rule] > 1 {
                finding.message += &format!(", and repeats {}", counted(counts[&rule] - 1, "other"));
            }
        });
    }
}
