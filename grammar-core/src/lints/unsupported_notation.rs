//! ```text
//! row = { cell ~ ("," ~ cell)* }
//! ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ this is a grammar for pest, whose notation is not read
//! ```

use super::Sink;
use crate::document::{Code, Document};
use crate::reading::Refusal;
use crate::syntax::{Span, line_end};

/// Whether the file is left alone, in which case this is its only finding.
pub(super) fn check(document: &Document, sink: &mut Sink) -> bool {
    let Some((span, message)) = document.why_unread() else { return false };
    sink.report(Code::UnsupportedNotation, span, |finding| {
        finding.message = message;
        finding.note(match document.reading.refusal {
            Some(Refusal::OtherTool(_) | Refusal::UnknownNotation) => {
                "Nothing in it is checked, formatted or rewritten. If it is in a notation that is read, name that in a comment, as in `bnf-lsp: notation=ebnf`."
            }
            _ => "A rule is a name, a defining symbol and its alternatives, such as `<list> ::= <item> | <item> \",\" <list>`.",
        });
    });
    true
}

impl Document {
    /// Where a text that gave no grammar starts, and why it gave none.
    fn why_unread(&self) -> Option<(Span, String)> {
        let syntax = self.syntax();
        // Declarations and comments alone are a grammar that is not begun, and a syntax error says more than we could.
        let text = syntax.entries.iter().find(|entry| !entry.is_comment() && entry.directive().is_none());
        let text = text.filter(|_| self.grammar.names.rules.is_empty() && self.syntax_errors() == 0)?;
        let message = match self.reading.refusal {
            Some(Refusal::OtherTool(tool)) => format!("this is a grammar for {tool}, whose notation is not read"),
            Some(Refusal::UnknownNotation) => {
                "this file is in a notation that is not read: most of its rules make no sense in any known one"
                    .to_owned()
            }
            _ => "no grammar rule is recognised in this file".to_owned(),
        };
        Some((Span::new(text.span.start(), line_end(&syntax.text, text.span.start()).min(text.span.end())), message))
    }

    /// Why the text was not read as a grammar, if it was not. It then has no rules, and nothing changes it.
    pub fn unsupported(&self) -> Option<String> {
        self.why_unread().map(|(_, message)| message)
    }
}
