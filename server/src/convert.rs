//! Between `grammar-core`'s bytes and findings and the positions, diagnostics and JSON that programs get.

use grammar_core::{Classes, Code, Edit, Finding, Severity, Span};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString, Position,
    Range, TextEdit, Url,
};
use ropey::Rope;
use serde_json::{Value, json};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Columns {
    #[default]
    Utf16,
    Utf8,
}

/// A text that knows its lines.
#[derive(Clone)]
pub struct Lines {
    pub rope: Rope,
    columns: Columns,
}

impl Lines {
    pub fn new(text: &str, columns: Columns) -> Lines {
        Lines { rope: Rope::from_str(text), columns }
    }

    pub fn position(&self, offset: usize) -> Position {
        let rope = &self.rope;
        let offset = offset.min(rope.len_bytes());
        let line = rope.byte_to_line(offset);
        let character = match self.columns {
            Columns::Utf8 => offset - rope.line_to_byte(line),
            Columns::Utf16 => {
                rope.char_to_utf16_cu(rope.byte_to_char(offset)) - rope.char_to_utf16_cu(rope.line_to_char(line))
            }
        };
        Position::new(line as u32, character as u32)
    }

    /// A column past the end of its line is that end, and a line past the last is the end of the text.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else { return self.rope.len_bytes() };
        let breaks =
            line.chars_at(line.len_chars()).reversed().take(2).take_while(|c| matches!(c, '\n' | '\r')).count();
        let (line, column) = (line.slice(..line.len_chars() - breaks), position.character as usize);
        let characters = match self.columns {
            Columns::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Columns::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        self.rope.line_to_byte(position.line as usize) + line.char_to_byte(characters)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub fn span(&self, range: Range) -> Span {
        let ends = [self.offset(range.start), self.offset(range.end)];
        Span::new(ends[0].min(ends[1]), ends[0].max(ends[1]))
    }

    /// With no range, `text` is the whole new text.
    pub fn replace(&mut self, range: Option<Range>, text: &str) {
        let span = range.map_or(0..self.rope.len_bytes(), |range| self.span(range).range());
        let (start, end) = (self.rope.byte_to_char(span.start), self.rope.byte_to_char(span.end));
        self.rope.remove(start..end);
        self.rope.insert(start, text);
    }

    pub fn edits(&self, edits: Vec<Edit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| TextEdit::new(self.range(edit.span), edit.text)).collect()
    }

    /// With `related`, the other places of the finding are listed, as places in `uri`.
    pub fn diagnostic(&self, finding: &Finding, uri: &Url, related: bool, tags: bool) -> Diagnostic {
        let places = finding.related.iter().map(|related| DiagnosticRelatedInformation {
            location: Location::new(uri.clone(), self.range(related.span)),
            message: related.message.clone(),
        });
        let is_unneeded = matches!(
            finding.code,
            Code::Unreachable | Code::DuplicateAlternative | Code::NeverReduced | Code::UnusedDeclaration
        );
        Diagnostic {
            range: self.range(finding.span),
            severity: Some(match finding.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
                _ => DiagnosticSeverity::INFORMATION,
            }),
            code: Some(NumberOrString::String(finding.code.name().to_owned())),
            source: Some("bnf-lsp".to_owned()),
            message: whole_message(finding),
            related_information: (related && !finding.related.is_empty()).then(|| places.collect()),
            tags: (tags && is_unneeded).then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }
}

/// The message and then its notes, a line each.
pub fn whole_message(finding: &Finding) -> String {
    std::iter::once(&finding.message).chain(&finding.notes).map(String::as_str).collect::<Vec<_>>().join("\n")
}

pub fn classes_json(classes: &Classes) -> Value {
    json!({"ll1": classes.ll1, "lr0": classes.lr0, "slr1": classes.slr1, "lalr1": classes.lalr1, "lr1": classes.lr1})
}

pub fn counts_json(classes: &Classes) -> Option<Value> {
    classes.counts.map(|counts| json!({"states": counts.states, "shift_reduce": counts.shift_reduce, "reduce_reduce": counts.reduce_reduce}))
}

/// The classes and counts of the grammar behind the lexer.
pub fn lexed_json(classes: &Classes) -> Value {
    json!({"classes": classes_json(classes), "lalr1": counts_json(classes)})
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_code_units_and_are_clamped() {
        let text = "a😀b\r\nc\rd\u{2028}e";
        let (utf16, utf8) = (Lines::new(text, Columns::Utf16), Lines::new(text, Columns::Utf8));
        assert_eq!(utf16.position(5), Position::new(0, 3));
        assert_eq!(utf8.position(5), Position::new(0, 5));
        assert_eq!(utf16.position(text.len()), Position::new(2, 3));
        assert_eq!(utf16.offset(Position::new(0, 99)), 6);
        assert_eq!(utf16.offset(Position::new(0, 2)), 1, "inside a surrogate pair");
        assert_eq!(utf8.offset(Position::new(0, 3)), 1, "inside a character");
        assert_eq!(utf16.offset(Position::new(1, 5)), 9);
        assert_eq!(utf16.offset(Position::new(7, 0)), text.len());
    }
}
