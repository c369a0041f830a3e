//! Findings that bring their own repair.

use super::{Severity, Sink, Stage, invalid_declaration, nonstandard, unused_declaration};
use crate::document::{Code, Document};
use crate::limits::Cancel;
use crate::syntax::{Flaw, Mending, Span};

impl Sink<'_> {
    pub(super) fn report_flaw(&mut self, code: Code, flaw: Flaw) {
        self.report(code, flaw.span, |finding| {
            finding.message = flaw.message;
            finding.notes.extend(flaw.note);
            flaw.related.into_iter().for_each(|(span, part)| finding.relate(span, || part.to_owned()));
            if flaw.is_doubtful {
                finding.severity = finding.severity.max(Severity::Warning);
            }
        });
    }
}

/// The repairs of the findings at `span`.
pub(crate) fn mendings(document: &Document, code: Code, span: Span) -> Vec<Mending> {
    let cancel = Cancel::default();
    let flaws = match code {
        Code::InvalidDeclaration => invalid_declaration::flaws(document, Stage::Tables, &cancel).unwrap_or_default(),
        Code::UnusedDeclaration => {
            Vec::from_iter(unused_declaration::flaw_at(document, span, &cancel).unwrap_or_default())
        }
        Code::Nonstandard => nonstandard::departures(document),
        _ => Vec::new(),
    };
    flaws.into_iter().filter(|flaw| flaw.span == span).filter_map(|flaw| flaw.mending).collect()
}
