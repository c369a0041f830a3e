//! One version of an open document. Handlers take it before their first await, and work on it in the background.

use std::sync::{Arc, Mutex, OnceLock};

use grammar_core::{Cancel, Document, Edit, Finding, Options, Span};
use lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, Url, WorkspaceEdit,
};

use super::buffers::Surroundings;
use super::capabilities::Abilities;
use super::lock::lock;
use super::typing::Keystroke;
use crate::convert::Lines;

pub struct Revision {
    pub uri: Url,
    pub version: i32,
    pub lines: Lines,
    pub options: Arc<Options>,
    pub abilities: Abilities,
    /// Set once a newer revision has come.
    pub overtaken: Cancel,
    pub surroundings: Arc<Surroundings>,
    /// The edit that made this revision, if it was typed.
    pub keystroke: Option<Keystroke>,
    history: Arc<Mutex<History>>,
    document: OnceLock<Arc<Document>>,
}

/// What the revisions of one document pass on.
#[derive(Default)]
struct History {
    /// The last one that was read, to read the next from.
    latest: Option<Arc<Document>>,
    /// The findings that the editor shows, and the text that they are about.
    shown: Option<(Arc<Document>, Arc<[Finding]>)>,
}

impl Revision {
    pub fn first(
        uri: Url,
        version: i32,
        lines: Lines,
        options: Options,
        abilities: Abilities,
        surroundings: Surroundings,
    ) -> Revision {
        let (overtaken, keystroke, history, document) = Default::default();
        let (options, surroundings) = (Arc::new(options), Arc::new(surroundings));
        Revision { uri, version, lines, options, abilities, overtaken, surroundings, keystroke, history, document }
    }

    /// Cancels the analysis of this one.
    pub fn successor(&self, version: i32, lines: Lines, options: Arc<Options>) -> Revision {
        self.overtaken.cancel();
        let (uri, history) = (self.uri.clone(), Arc::clone(&self.history));
        Revision {
            uri,
            version,
            lines,
            options,
            abilities: self.abilities,
            overtaken: Cancel::default(),
            surroundings: Arc::clone(&self.surroundings),
            keystroke: None,
            history,
            document: OnceLock::new(),
        }
    }

    /// Reads the text on the first call, so this is for the background.
    pub fn document(&self) -> &Arc<Document> {
        self.document.get_or_init(|| {
            let (text, previous) = (String::from(&self.lines.rope), lock(&self.history).latest.clone());
            let files = self.surroundings.files();
            let document = Arc::new(Document::with_files(&text, &self.options, previous.as_deref(), &files));
            lock(&self.history).latest = Some(Arc::clone(&document));
            document
        })
    }

    pub fn shown(&self) -> Option<(Arc<Document>, Arc<[Finding]>)> {
        lock(&self.history).shown.clone()
    }

    /// Returns what was shown before. Freeing it can take a millisecond.
    pub fn show(&self, findings: Arc<[Finding]>) -> Option<Arc<Document>> {
        let shown = (Arc::clone(self.document()), findings);
        lock(&self.history).shown.replace(shown).map(|(document, _)| document)
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.lines.range(span))
    }

    pub fn workspace_edit(&self, edits: Vec<Edit>) -> WorkspaceEdit {
        let edits = self.lines.edits(edits);
        if !self.abilities.versioned_edits {
            return WorkspaceEdit::new([(self.uri.clone(), edits)].into());
        }
        let text_document = OptionalVersionedTextDocumentIdentifier::new(self.uri.clone(), self.version);
        let change = TextDocumentEdit { text_document, edits: edits.into_iter().map(OneOf::Left).collect() };
        WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![change])), ..Default::default() }
    }
}
