//! Edits to a file's `bnf-lsp:` comments.

use crate::document::{Code, Document, MARK};
use crate::syntax::{Edit, Span, indentation, line_start, newline, next_line};

/// Sets a key for the whole file: in place if it is there, beside the other settings, or in a new first line.
pub(crate) fn assign(document: &Document, key: &str, value: &str) -> Edit {
    let text = document.text();
    let for_file = || document.assignments.iter().filter(|assignment| assignment.rule.is_none());
    match (for_file().rfind(|assignment| assignment.key(text) == key), for_file().next()) {
        (Some(same), _) if matches!(key, "allow" | "habits") => {
            Edit::new(Span::at(same.span.end()), format!(",{value}"))
        }
        (Some(same), _) => Edit::new(same.span, format!("{key}={value}")),
        (None, Some(other)) => Edit::new(Span::at(other.span.end()), format!(" {key}={value}")),
        (None, None) => {
            let at = if text.starts_with("#!") {
                next_line(text, 0)
            } else {
                text.len() - text.trim_start_matches('\u{feff}').len()
            };
            Edit::new(Span::at(at), comment(document, &format!("{key}={value}")) + newline(text))
        }
    }
}

/// Allows a code in one rule. Above the first rule that would be for the whole file, so there it goes beside it.
pub(super) fn allow_in_rule(document: &Document, entry: usize, code: Code) -> Option<Edit> {
    let (text, syntax) = (document.text(), document.syntax());
    if let Some(known) = document.assignments.iter().find(|assignment| assignment.rule == Some(entry)) {
        return Some(Edit::new(Span::at(known.span.end()), format!(",{code}")));
    }
    let (span, comment) = (syntax.entries[entry].span, comment(document, &format!("allow={code}")));
    if syntax.entries[..entry].iter().any(|above| above.rule().is_some()) {
        let margin = indentation(text, span.start())?;
        return Some(Edit::new(Span::at(span.start()), format!("{comment}{}{margin}", newline(text))));
    }
    let is_last_on_line = text[span.end()..next_line(text, span.end())].trim().is_empty();
    is_last_on_line.then(|| Edit::new(Span::at(span.end()), format!("  {comment}")))
}

fn comment(document: &Document, settings: &str) -> String {
    document.reading.notation.comment(&format!("{MARK} {settings}"))
}

impl Document {
    /// The start of the line for a new declaration: above `%%`, or above the first rule and its own comments.
    pub(super) fn declarations_end(&self) -> Option<usize> {
        let syntax = self.syntax();
        let first =
            syntax.entries.iter().position(|entry| entry.rule().is_some() || syntax.slice(entry.span) == "%%")?;
        let own =
            syntax.comments_above(first).into_iter().rev().take_while(|&comment| !syntax.slice(comment).contains(MARK));
        Some(line_start(&syntax.text, own.last().unwrap_or(syntax.entries[first].span).start()))
    }
}
