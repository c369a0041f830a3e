//! What a lint says.

use crate::document::Code;
use crate::grammar::{ItemId, ProductionId, Terminal};
use crate::syntax::Span;

/// Related places that one finding lists.
const MOST_RELATED: usize = 4;

named_enum! {
    /// How far the analysis of a document has come. Each stage has the findings of those before it.
    pub enum Stage ("stage") {
        /// Everything but LR conflicts.
        Rules = "rules",
        /// LR conflicts too.
        Tables = "tables",
        /// The explanations of clashes and conflicts too.
        Done = "done",
    }
}

named_enum! {
    /// How grave a finding is. The gravest sorts first.
    pub enum Severity ("severity") {
        /// The grammar is wrong, or not of the class that it is meant to be.
        Error = "error",
        /// Probably a mistake.
        Warning = "warning",
        /// Worth knowing.
        Information = "information",
        /// A consequence of another finding, which editors only show by fading the text.
        Hint = "hint",
    }
}

/// Something to tell the author. All its text is plain, with symbols between backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// What it is about.
    pub code: Code,
    /// How grave it is under the document's target.
    pub severity: Severity,
    /// Where it is.
    pub span: Span,
    /// One line.
    pub message: String,
    /// Why, and what to do: a sentence or two each.
    pub notes: Vec<String>,
    /// Other places that have a part in it.
    pub related: Vec<Related>,
    /// The two trees of an ambiguity.
    pub trees: Vec<crate::display::Tree>,
    /// A whole sentence that has both trees, unless it is too long to show.
    pub sentence: Option<String>,
    /// The alternatives of the LR conflicts that it stands for. Before its proof, an ambiguity was reported there.
    pub(crate) conflicting: Vec<Span>,
    /// It is an LL(1) clash that an ambiguity causes.
    pub(crate) is_ambiguous: bool,
    pub(crate) evidence: Evidence,
}

/// What a repair of a clash or a conflict starts from. The ids are those of the grammar behind the lexer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Evidence {
    /// The items of each LR conflict that the finding stands for.
    pub conflicts: Vec<[ItemId; 2]>,
    /// The index of its clash among the grammar's own.
    pub clash: Option<usize>,
    /// The written alternatives that the trees of its example use, from where they part.
    pub alternatives: Vec<ProductionId>,
    /// Alternatives that are proved needless, each with the one that gives the same.
    pub needless: Vec<[ProductionId; 2]>,
    /// A whole sentence with two trees, unless it is too long.
    pub sentence: Vec<Terminal>,
    /// Two constructs can each be inside the other, so that precedence can choose.
    pub is_nesting: bool,
}

/// Another place that has a part in a [`Finding`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// Where it is.
    pub span: Span,
    /// What its part is.
    pub message: String,
}

impl Finding {
    pub(super) fn new(code: Code, severity: Severity, span: Span) -> Finding {
        Finding {
            code,
            severity,
            span,
            message: String::new(),
            notes: Vec::new(),
            related: Vec::new(),
            trees: Vec::new(),
            sentence: None,
            conflicting: Vec::new(),
            is_ambiguous: false,
            evidence: Evidence::default(),
        }
    }

    pub(super) fn is_shown(&self) -> bool {
        self.severity != Severity::Hint
    }

    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    /// Adds a place, unless it is listed already or there are enough.
    pub(super) fn relate(&mut self, span: Span, message: impl FnOnce() -> String) {
        if self.related.len() < MOST_RELATED && self.related.iter().all(|related| related.span != span) {
            self.related.push(Related { span, message: message() });
        }
    }
}
