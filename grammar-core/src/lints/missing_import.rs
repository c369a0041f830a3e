//! ```text
//! import Base;
//!        ^^^^ cannot import `Base.g4`: there is no such file
//! ```
//!
//! Also what becomes of the findings that lie in an imported file. Those are that file's business, unless they spoil
//! the importer's grammar too.

use super::{Finding, Severity, Sink};
use crate::document::{Code, Document};
use crate::syntax::{Span, is_word_character};

pub(super) fn check(document: &Document, sink: &mut Sink) {
    for fault in &document.imports.faults {
        sink.report(Code::MissingImport, fault.site.unwrap_or(document.top()), |finding| {
            finding.message.clone_from(&fault.message);
            if fault.is_lexer {
                // A lexer may be written by hand, and then ANTLR needs only its list of tokens.
                finding.severity = Severity::Warning;
                finding.note("Until it is found, each token is known only by its name.");
            } else {
                finding.note("Until it is found, undefined and unreachable names are not reported.");
            }
        });
    }
}

/// Whether a finding may only follow from an import that failed.
pub(super) fn explains(document: &Document, code: Code, span: Span) -> bool {
    let (imports, syntax) = (&document.imports, document.syntax());
    let is_token = || {
        syntax
            .text
            .get(span.range())
            .is_some_and(|name| name.starts_with(['\'', '"']) || syntax.notation.is_token_rule(name))
    };
    match code {
        Code::UndefinedSymbol => imports.lacks_rules || imports.lacks_tokens && is_token(),
        Code::Unreachable | Code::InferredStart | Code::Unproductive | Code::ExampleFailed => imports.lacks_rules,
        // A row of names that are not defined reads like a sentence.
        Code::LikelySlip if imports.lacks_rules => {
            let text = syntax.text.get(span.range()).unwrap_or_default();
            text.contains(' ') && text.chars().all(|c| is_word_character(c) || c == '-' || c.is_whitespace())
        }
        _ => false,
    }
}

impl Sink<'_> {
    pub(super) fn report_imported(&mut self, mut finding: Finding, write: impl FnOnce(&mut Finding)) -> bool {
        // Writing a message is slow, and of one that is dropped nobody would know.
        if finding.severity == Severity::Error || can_be_shared(finding.code) {
            write(&mut finding);
            self.adopt(finding);
        }
        false
    }

    fn adopt(&mut self, finding: Finding) {
        if let Some(moved) = into_importer(self.document, finding, &self.findings) {
            self.report(moved.code, moved.span, |finding| *finding = moved);
        }
    }
}

/// Whether rules of two files can cause it together.
fn can_be_shared(code: Code) -> bool {
    matches!(
        code,
        Code::Ambiguity | Code::LrConflict | Code::Ll1Conflict | Code::LeftRecursion | Code::DuplicateAlternative
    )
}

/// Moves a finding from an imported file into the importer, or drops it.
fn into_importer(document: &Document, mut finding: Finding, known: &[Finding]) -> Option<Finding> {
    let (grammar, syntax) = (&document.grammar, document.syntax());
    let (file, place) = document.imports.file_at(finding.span)?;
    if let Some(own) = finding
        .related
        .iter()
        .position(|related| !syntax.is_imported(related.span))
        .filter(|_| can_be_shared(finding.code))
    {
        finding.span = finding.related.remove(own).span;
        finding.note(format!("The rest of it is in line {} of `{}`.", file.line(place), file.name()));
        return Some(finding);
    }
    let rule = syntax.entry_at(finding.span.start()).and_then(|entry| syntax.entries[entry].rule());
    let is_used = match rule.and_then(|rule| grammar.names.rule_index(rule.name())) {
        Some(rule) => grammar.wanted[rule],
        None => !grammar.undefined.is_empty(),
    };
    let site = file.site.unwrap_or(document.top());
    let opening = format!("`{}` has an error in line ", file.name());
    let is_first = || !known.iter().any(|other| other.code == finding.code && other.message.starts_with(&opening));
    (finding.severity == Severity::Error && is_used && is_first()).then(|| {
        let mut moved = Finding::new(finding.code, finding.severity, site);
        // What cannot be read may be no grammar, so it is not quoted.
        let what = if finding.code == Code::SyntaxError { "it cannot be read" } else { &finding.message };
        moved.message = format!("{opening}{}: {what}", file.line(place));
        if finding.code == Code::UndefinedSymbol {
            // Most RFCs take some names from a third one, which their readers cannot change.
            moved.severity = Severity::Warning;
            moved.note("This grammar depends on it. Import the file that defines it too, or write a rule for it here.");
        } else {
            moved.note("This grammar depends on it. Mend it in that file.");
        }
        moved
    })
}
