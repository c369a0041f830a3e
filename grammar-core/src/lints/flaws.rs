//! Findings that bring their own repair.

use super::{Severity, Sink, Stage, invalid_declaration, unused_declaration};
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

/// The repair of the finding at `span`, if it brings one.
pub(crate) fn mending(document: &Document, code: Code, span: Span) -> Option<Mending> {
    let cancel = Cancel::default();
    let flaws = match code {
        Code::InvalidDeclaration => invalid_declaration::flaws(document, Stage::Tables, &cancel).ok()?,
        Code::UnusedDeclaration => Vec::from_iter(unused_declaration::flaw_at(document, span, &cancel).ok()?),
        _ => return None,
    };
    flaws.into_iter().filter(|flaw| flaw.span == span).find_map(|flaw| flaw.mending)
}
