//! What is wrong with the blocks of a document, and not with their grammar. These spans lie in the document.
//!
//! ```text
//! size = 1*DIGIT
//! ^^^^ `size` differs from its collected version in line 90, which is the one that is read
//! ```

use super::{Finding, Severity, severity};
use crate::document::{Code, Document, Host, Overrun};
use crate::limits;
use crate::source::DocumentFormat;
use crate::syntax::{Span, is_space, line_breaks, line_end};

pub(crate) fn check(document: &Document, host: &Host) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut report = |code, span, message: String, note: &str| {
        let severity = severity(document, code).filter(|_| findings.len() < limits::FINDINGS)?;
        let finding: &mut Finding = findings.push_mut(Finding::new(code, severity, span));
        finding.message = message;
        finding.note(note);
        Some(())
    };
    let excerpt = &host.source.excerpt;
    let first_line = |span: Span| Span::new(span.start(), line_end(&excerpt.text, span.start()).min(span.end()));
    if let Some(span) = host.source.ill_formed {
        let message = "the XML is broken here, so no block after it is read".to_owned();
        report(Code::SyntaxError, span, message, "Close what is open. Inside a block, write `<` as `&lt;`.");
    }
    if let Some(&span) = host.source.other_notation.first() {
        let (count, read) = (host.source.other_notation.len(), host.source.extension);
        let which =
            if count == 1 { "this block is".to_owned() } else { format!("this block and {} more are", count - 1) };
        let message = format!("{which} left out: a document has one grammar, and here that is in its `{read}` blocks");
        report(Code::Limit, span, message, "To check a second grammar, give it a file of its own.");
    }
    for &overrun in &host.overruns {
        let span = excerpt.span_out(first_line(overrun.span()));
        match overrun {
            Overrun::Unclosed(_) => report(
                Code::SyntaxError,
                span,
                "this is not closed before its block ends".to_owned(),
                "Close it in the same block.",
            ),
            Overrun::Fragment(_) => report(
                Code::LikelySlip,
                span,
                "this block starts with something that is no rule, which is left out".to_owned(),
                &format!(
                    "Give it a head, start it with `{}` to go on with the rule above, or label the block as plain text.",
                    document.syntax().notation.bar()
                ),
            ),
        };
    }
    let names = &document.grammar.names;
    for copy in host.copies.each.iter().filter(|copy| copy.disagrees).take(limits::FINDINGS) {
        let Some(rule) = names.rule_index(&copy.name).map(|rule| &names.rules[rule]) else { continue };
        let (name, line) =
            (document.grammar.spell(rule.symbol), line_breaks(&document.syntax().text[..rule.head.start()]) + 1);
        let message =
            format!("`{name}` differs from its collected version in line {line}, which is the one that is read");
        report(Code::LikelySlip, excerpt.span_out(copy.head), message, "Make the two agree.");
    }
    findings
}

/// The one finding of a document that has no rule. One that nobody asked about gets none, unless a block claims to be
/// grammar.
pub(crate) fn no_grammar(document: &Document, host: &Host) -> Option<Finding> {
    let mut severity = severity(document, Code::UnsupportedNotation)?;
    let (is_asked, excerpt) = (!document.options.labelled_blocks_only, &host.source.excerpt);
    if let Some(start) = excerpt.text.find(|c| !is_space(c)) {
        // The label is also given to the usage line of a command, only for its colours.
        severity = if is_asked { severity } else { Severity::Information };
        let span = excerpt.span_out(Span::new(start, line_end(&excerpt.text, start)));
        let mut finding = Finding::new(Code::UnsupportedNotation, severity, span);
        finding.message = "no rule can be read in the blocks of this document, so nothing is checked".to_owned();
        finding.note("A rule starts with its name and a defining symbol, as in `list ::= item` or `list = item`.");
        return Some(finding);
    }
    let mut finding = Finding::new(Code::UnsupportedNotation, severity, host.source.ill_formed.unwrap_or_default());
    let (what, advice) = match host.source.format {
        DocumentFormat::Markdown => ("Markdown file", "Put the rules in fences labelled `bnf`, `ebnf` or `abnf`."),
        DocumentFormat::Xml if host.source.ill_formed.is_some() => (
            "XML file before this place, where it is broken",
            "Close what is open. Inside a block, write `<` as `&lt;`.",
        ),
        DocumentFormat::Xml => ("XML file", "Put the rules in `<sourcecode type=\"abnf\">` elements."),
        DocumentFormat::Rfc => {
            ("document", "Rules are found where they stand apart from the paragraphs, as `name = elements`.")
        }
    };
    finding.message = format!("found no grammar in this {what}");
    finding.note(advice);
    is_asked.then_some(finding)
}
