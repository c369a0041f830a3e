//! A tree that goes on past its file's own text, with what the file imports.

use std::sync::Arc;

use super::{Entry, Span, Syntax};

impl Syntax {
    /// A tree in this one's notation, whose `text` starts with this one's.
    pub fn followed_by(&self, text: Arc<str>, entries: Vec<Arc<Entry>>) -> Syntax {
        Syntax { text, entries, notation: self.notation.clone(), trivial_change: None, ..*self }
    }

    pub fn own_text(&self) -> &str {
        &self.text[..self.own_length]
    }

    pub fn is_imported(&self, span: Span) -> bool {
        span.start() > self.own_length
    }
}
