//! Something in the text that was understood, but that a tool or a standard has no use for, with its repair.

use super::{Edit, Span};

#[derive(Clone, Debug)]
pub(crate) struct Flaw {
    pub span: Span,
    pub message: String,
    pub note: Option<String>,
    pub related: Vec<(Span, &'static str)>,
    pub mending: Option<Mending>,
    /// The tool that the file is for may well let it pass.
    pub is_doubtful: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Mending {
    pub title: String,
    pub edits: Vec<Edit>,
    /// It only writes down what was read, so that an editor may apply it without asking.
    pub keeps_reading: bool,
}

impl Flaw {
    pub fn new(span: Span, message: impl Into<String>) -> Flaw {
        Flaw { span, message: message.into(), note: None, related: Vec::new(), mending: None, is_doubtful: false }
    }

    pub fn noting(self, note: impl Into<String>) -> Flaw {
        Flaw { note: Some(note.into()), ..self }
    }

    pub fn beside(mut self, span: Span, part: &'static str) -> Flaw {
        self.related.push((span, part));
        self
    }

    /// With a repair that only writes down what was read.
    pub fn mended(self, title: impl Into<String>, edits: Vec<Edit>) -> Flaw {
        Flaw { mending: Some(Mending { title: title.into(), edits, keeps_reading: true }), ..self }
    }

    /// With a repair that the author has to think about.
    pub fn perhaps_mended(self, title: impl Into<String>, edits: Vec<Edit>) -> Flaw {
        Flaw { mending: Some(Mending { title: title.into(), edits, keeps_reading: false }), ..self }
    }
}
