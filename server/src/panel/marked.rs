//! Lines of plain text with marks on them, for an editor that has no browser.

use lsp_types::Position;
use serde::Serialize;
use serde_json::{Value, json};

use super::Choice;
use crate::render::printable;
use crate::report::limits::LEAST_WIDTH;

/// What a stretch of text is. The client chooses the colours.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    Plain,
    Heading,
    Quiet,
    Symbol,
    Link,
    /// What is chosen, or what the parser is about to use.
    Current,
    Good,
    Warning,
    Bad,
}

/// Characters of a line of prose, where the window has room for them. Longer lines are hard to read.
const MOST_COLUMNS: usize = 78;
/// A client without pictures gives its width as this many pixels for each column.
const PIXELS_A_COLUMN: usize = 8;

pub struct Marked {
    /// Characters after which a line of words is broken.
    columns: usize,
    lines: Vec<String>,
    /// The line that is being written.
    line: String,
    marks: Vec<Value>,
}

impl Marked {
    /// For a window that is `width` pixels wide.
    pub fn new(width: Option<usize>) -> Marked {
        let columns = width.map_or(MOST_COLUMNS, |width| (width.max(LEAST_WIDTH) / PIXELS_A_COLUMN).min(MOST_COLUMNS));
        Marked { columns, lines: Vec::new(), line: String::new(), marks: Vec::new() }
    }

    pub fn put(&mut self, text: &str, style: Style) -> &mut Marked {
        let start = self.line.len();
        self.line += &printable(text).replace(['\n', '\t'], " ");
        if style != Style::Plain {
            self.marks.push(json!({"line": self.lines.len(), "start": start, "end": self.line.len(), "style": style}));
        }
        self
    }

    pub fn plain(&mut self, text: &str) -> &mut Marked {
        self.put(text, Style::Plain)
    }

    /// Text that changes the request when it is chosen.
    pub fn button(&mut self, text: &str, is_chosen: bool, change: Value) -> &mut Marked {
        self.put(text, if is_chosen { Style::Current } else { Style::Link }).last_mark("set", change)
    }

    /// Text that leads to a place in the grammar.
    pub fn jump(&mut self, text: &str, position: Position) -> &mut Marked {
        self.put(text, Style::Link).last_mark("jump", json!(position))
    }

    /// Text that writes the input into the grammar, as an example with this mark.
    pub fn keep(&mut self, mark: &str) -> &mut Marked {
        self.put(&format!("{mark}:"), Style::Link).last_mark("keep", json!(mark))
    }

    fn last_mark(&mut self, key: &str, value: Value) -> &mut Marked {
        if let Some(mark) = self.marks.last_mut() {
            mark[key] = value;
        }
        self
    }

    /// Whether a word fits into this line, after a space.
    pub fn has_room_for(&self, word: &str) -> bool {
        self.line.chars().count() + word.chars().count() < self.columns
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    pub fn end_line(&mut self) -> &mut Marked {
        self.lines.push(std::mem::take(&mut self.line));
        self
    }

    pub fn line(&mut self, text: &str, style: Style) -> &mut Marked {
        self.put(text, style).end_line()
    }

    /// An empty line, unless there is one already or nothing is written yet.
    pub fn gap(&mut self) -> &mut Marked {
        if self.lines.last().is_some_and(|line| !line.is_empty()) { self.end_line() } else { self }
    }

    /// Sentences, broken into lines. The client's own wrapping would garble the tables and trees beside them.
    pub fn prose(&mut self, text: &str, style: Style) -> &mut Marked {
        let mut line = String::new();
        for word in text.split_inclusive(' ') {
            if !line.is_empty() && line.chars().count() + word.trim_end().chars().count() > self.columns {
                self.line(std::mem::take(&mut line).trim_end(), style);
            }
            line += word;
        }
        self.line(&line, style)
    }

    pub fn block(&mut self, text: &str) -> &mut Marked {
        text.lines().fold(self, |out, line| out.line(line, Style::Plain))
    }

    pub fn choices(&mut self, choices: &[Choice]) -> &mut Marked {
        if choices.is_empty() {
            return self;
        }
        for choice in choices {
            if !self.has_room_for(&choice.label) {
                self.line.truncate(self.line.trim_end().len());
                self.end_line();
            }
            self.button(&choice.label, choice.is_chosen, choice.change.clone()).plain("  ");
        }
        self.line.truncate(self.line.trim_end().len());
        self.end_line().gap()
    }

    /// The lines and the marks. A mark's columns count bytes.
    pub fn finish(self) -> (Value, Value) {
        (json!(self.lines), json!(self.marks))
    }
}
