//! ```text
//! <item> ::= name [ <size> ]
//!                 ^ `[ ]` could be terminals or an optional part
//! ```

use super::consequences::Origin;
use super::{Severity, Sink};
use crate::document::{Code, Document};
use crate::wording::counted;

/// Other rules that a finding points at.
const MOST_PLACES: usize = 4;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let reading = &document.reading;
    for (doubt, places) in reading.doubts.iter().zip(&reading.unexplained(document.syntax()).doubted) {
        let ([taken, other], Some((&first, others))) = (doubt.meanings, places.split_first()) else { continue };
        let is_shown = sink.report(Code::UnclearNotation, first, |finding| {
            let text = &doubt.text;
            finding.message = format!("`{text}` is read as {taken} here, but could be {other}");
            if doubt.is_used_both_ways {
                finding.severity = Severity::Warning;
                finding.note(format!("This file seems to use `{text}` both ways. Quote those that are terminals."));
            }
            let ways = doubt.readings.iter().enumerate().map(|(rank, (meaning, habit))| {
                let (key, value) = reading.setting_for(habit);
                format!("`bnf-lsp: {key}={value}` for {}", if rank == 0 { "this reading" } else { meaning })
            });
            finding.note(format!("Settle it in a comment: {}.", ways.take(2).collect::<Vec<_>>().join(", or ")));
            if others.len() > MOST_PLACES {
                finding.note(format!("It matters in {}.", counted(places.len(), "rule")));
            }
            others.iter().take(MOST_PLACES).for_each(|&span| finding.relate(span, || "likewise here".to_owned()));
        });
        // A mere remark is too little to stand for a proved ambiguity.
        let is_warning = is_shown && doubt.is_used_both_ways;
        sink.origins.extend(places.iter().filter(|_| is_warning).map(|&span| (Origin::Unclear, span)));
    }
}
