//! The open documents and the settings. Everything here changes in the order of the messages, without awaiting.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use grammar_core::{Cancel, Options};
use lsp_types::{
    Diagnostic, DiagnosticSeverity, MessageType, Position, Range, TextDocumentContentChangeEvent, TextDocumentItem, Url,
};
use serde_json::Value;
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};

use super::analyser;
use super::buffers::{Buffers, Surroundings, file_identity};
use super::capabilities::Abilities;
use super::lock::lock;
use super::log::log;
use super::revision::Revision;
use super::settings::EditorSettings;
use super::typing::Keystroke;
use crate::convert::Lines;
use crate::files::EXTENSIONS;
use crate::files::config::{self, ConfigError};

#[derive(Clone)]
pub struct Server {
    pub client: Client,
    state: Arc<Mutex<State>>,
}

#[derive(Default)]
struct State {
    abilities: Abilities,
    roots: Vec<PathBuf>,
    settings: EditorSettings,
    /// The `initializationOptions`, which hold for each key that the latest settings lack.
    initial_settings: Value,
    /// Counts the times that settings were sent or asked for, so that a late answer undoes no newer ones.
    settings_turn: usize,
    documents: HashMap<Url, Open>,
    buffers: Buffers,
    /// The tasks of closed documents, until they have cleared their diagnostics.
    closing: HashMap<Url, JoinHandle<()>>,
    /// The faults of `bnf-lsp.toml` files that the user has been told of.
    config_errors: Vec<ConfigError>,
}

struct Open {
    revisions: watch::Sender<Arc<Revision>>,
    analyser: JoinHandle<()>,
    config_error: Option<ConfigError>,
}

/// Cancels background work when its request is dropped, as `$/cancelRequest` does.
struct CancelOnDrop(Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub async fn in_background<T: Send + 'static>(work: impl FnOnce(&Cancel) -> Result<T> + Send + 'static) -> Result<T> {
    let guard = CancelOnDrop(Cancel::default());
    let cancel = guard.0.clone();
    tokio::task::spawn_blocking(move || work(&cancel)).await.unwrap_or_else(|_| Err(Error::internal_error()))
}

impl Server {
    pub fn new(client: Client) -> Server {
        Server { client, state: Arc::default() }
    }

    pub fn introduce(&self, abilities: Abilities, roots: Vec<PathBuf>, initial_settings: Value) {
        {
            let mut state = lock(&self.state);
            (state.abilities, state.roots, state.initial_settings) = (abilities, roots, initial_settings);
        }
        self.configure(self.next_settings_turn(), &Value::Null);
    }

    pub fn change_roots(&self, added: Vec<PathBuf>, removed: &[PathBuf]) {
        {
            let roots = &mut lock(&self.state).roots;
            roots.retain(|root| !removed.contains(root) && !added.contains(root));
            roots.extend(added);
        }
        // The imports in the editor's settings start from a root.
        self.reload_options(false);
    }

    pub fn abilities(&self) -> Abilities {
        lock(&self.state).abilities
    }

    pub fn settings(&self) -> EditorSettings {
        lock(&self.state).settings.clone()
    }

    pub fn revision(&self, uri: &Url) -> Option<Arc<Revision>> {
        lock(&self.state).documents.get(uri).map(|open| Arc::clone(&open.revisions.borrow()))
    }

    /// The open documents, and the folders of the workspace.
    pub fn workspace(&self) -> (Vec<Arc<Revision>>, Vec<PathBuf>) {
        let state = lock(&self.state);
        (state.documents.values().map(|open| Arc::clone(&open.revisions.borrow())).collect(), state.roots.clone())
    }

    /// Answers a request from the document as it is now. One about a document that is not open gets `null`.
    pub async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        work: impl FnOnce(&Revision) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(revision) = self.revision(uri) else { return Ok(None) };
        in_background(move |_| work(&revision)).await
    }

    pub fn open(&self, item: TextDocumentItem) {
        self.close(&item.uri);
        let mut state = lock(&self.state);
        let extension = extension(&item.uri, &item.language_id);
        let (options, config_error) = options(&item.uri, extension, &state.settings, &state.roots);
        let lines = Lines::new(&item.text, state.abilities.columns);
        let surroundings = Surroundings::new(&item.uri, state.roots.first(), &state.buffers);
        surroundings.publish(Some(&lines.rope));
        self.update_importers(&state, surroundings.path.as_deref());
        let first = Revision::first(item.uri.clone(), item.version, lines, options, state.abilities, surroundings);
        let (revisions, receiver) = watch::channel(Arc::new(first));
        let analyser = tokio::spawn(analyser::run(self.client.clone(), receiver, state.closing.remove(&item.uri)));
        state.documents.insert(item.uri, Open { revisions, analyser, config_error });
        self.report_config_errors(&mut state);
    }

    pub fn change(&self, uri: &Url, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        let state = lock(&self.state);
        let Some(open) = state.documents.get(uri) else {
            return log(&format!("a change to {uri} is ignored: it is not open"));
        };
        open.revisions.send_modify(|revision| {
            let (mut lines, mut keystroke) = (revision.lines.clone(), revision.keystroke.clone());
            for change in changes {
                keystroke = Keystroke::of(change, &lines, keystroke, state.settings.typing_pause());
                lines.replace(change.range, &change.text);
            }
            revision.surroundings.publish(Some(&lines.rope));
            let mut next = revision.successor(version, lines, Arc::clone(&revision.options));
            next.keystroke = keystroke;
            *revision = Arc::new(next);
        });
        let surroundings = Arc::clone(&open.revisions.borrow().surroundings);
        self.update_importers(&state, surroundings.path.as_deref());
    }

    /// A file was made, changed or removed on disk.
    pub fn file_changed(&self, uri: &Url) {
        self.update_importers(&lock(&self.state), file_identity(uri).as_deref());
    }

    /// Analyses the documents anew that import a file, or have looked for it.
    fn update_importers(&self, state: &State, path: Option<&Path>) {
        let Some(path) = path else { return };
        let mut has_changed = false;
        for open in state.documents.values() {
            has_changed |= open.revisions.send_if_modified(|revision| {
                let depends = revision.surroundings.depends_on(path);
                if depends {
                    let (lines, options) = (revision.lines.clone(), Arc::clone(&revision.options));
                    *revision = Arc::new(revision.successor(revision.version, lines, options));
                }
                depends
            });
        }
        if has_changed {
            self.refresh(state.abilities);
        }
    }

    pub fn close(&self, uri: &Url) {
        let mut state = lock(&self.state);
        state.closing.retain(|_, task| !task.is_finished());
        if let Some(open) = state.documents.remove(uri) {
            let last = Arc::clone(&open.revisions.borrow());
            last.overtaken.cancel();
            last.surroundings.publish(None);
            self.update_importers(&state, last.surroundings.path.as_deref());
            state.closing.insert(uri.clone(), open.analyser);
            self.report_config_errors(&mut state);
        }
    }

    pub fn next_settings_turn(&self) -> usize {
        let mut state = lock(&self.state);
        state.settings_turn += 1;
        state.settings_turn
    }

    /// `latest` replaces all that the editor has said since `initialize`, unless its turn is over.
    pub fn configure(&self, turn: usize, latest: &Value) {
        let (settings, problems) = match &*lock(&self.state) {
            state if state.settings_turn == turn => EditorSettings::read(&state.initial_settings, latest),
            _ => return,
        };
        problems.into_iter().for_each(|problem| self.warn(problem));
        let changes_hints =
            std::mem::replace(&mut lock(&self.state).settings, settings.clone()).hidden_hints != settings.hidden_hints;
        self.reload_options(changes_hints);
    }

    /// Reads each document's `bnf-lsp.toml` again, and analyses those anew whose settings have changed.
    pub fn reload_options(&self, mut has_changed: bool) {
        let mut guard = lock(&self.state);
        let state = &mut *guard;
        for (uri, open) in &mut state.documents {
            let new;
            let extension = open.revisions.borrow().options.extension.clone();
            (new, open.config_error) = options(uri, extension, &state.settings, &state.roots);
            has_changed |= open.revisions.send_if_modified(|revision| {
                let differs = new != *revision.options;
                if differs {
                    *revision = Arc::new(revision.successor(revision.version, revision.lines.clone(), Arc::new(new)));
                }
                differs
            });
        }
        self.report_config_errors(state);
        if has_changed {
            self.refresh(state.abilities);
        }
    }

    /// Has the editor ask again for what it draws, though its text is the same.
    fn refresh(&self, abilities: Abilities) {
        let client = self.client.clone();
        // A request to the client gets a task of its own: cancelling a handler that awaits one panics in tower-lsp.
        tokio::spawn(async move {
            if abilities.refreshes_hints {
                let _ = client.inlay_hint_refresh().await;
            }
            if abilities.refreshes_tokens {
                let _ = client.semantic_tokens_refresh().await;
            }
        });
    }

    fn warn(&self, message: String) {
        log(&message);
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(MessageType::WARNING, message).await });
    }

    /// Each new fault is a message, and a diagnostic in its file until it is mended.
    fn report_config_errors(&self, state: &mut State) {
        let mut errors: Vec<ConfigError> =
            state.documents.values().filter_map(|open| open.config_error.clone()).collect();
        errors.sort_by(|a, b| a.path.cmp(&b.path));
        errors.dedup();
        let gone = state
            .config_errors
            .iter()
            .filter(|old| errors.iter().all(|error| error.path != old.path))
            .map(|old| (old.path.clone(), Vec::new()));
        let new = errors.iter().filter(|error| !state.config_errors.contains(error)).map(|error| {
            self.warn(format!("{error}; that file is ignored"));
            let line = |line: usize| Position::new(line as u32, 0);
            let range = Range::new(line(error.line - 1), line(error.line));
            (
                error.path.clone(),
                vec![Diagnostic::new(
                    range,
                    Some(DiagnosticSeverity::ERROR),
                    None,
                    Some("bnf-lsp".to_owned()),
                    error.message.clone(),
                    None,
                    None,
                )],
            )
        });
        for (uri, diagnostics) in
            gone.chain(new).filter_map(|(path, diagnostics)| Some((Url::from_file_path(path).ok()?, diagnostics)))
        {
            let client = self.client.clone();
            tokio::spawn(async move { client.publish_diagnostics(uri, diagnostics, None).await });
        }
        state.config_errors = errors;
    }
}

/// The hint for the notation. The editor's language stands in for a file name that says nothing.
fn extension(uri: &Url, language: &str) -> String {
    let own = crate::files::extension(Path::new(uri.path()));
    match language {
        "markdown" if !EXTENSIONS.contains(&own.as_str()) => "md",
        _ if !own.is_empty() => &own,
        "yacc" => "y",
        "antlr" | "antlr4" => "g4",
        other => other,
    }
    .to_owned()
}

fn options(uri: &Url, extension: String, editor: &EditorSettings, roots: &[PathBuf]) -> (Options, Option<ConfigError>) {
    let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
    let configured = path.as_ref().map(|path| config::for_grammar(path)).transpose();
    let mut editor = editor.grammar.clone();
    if let Some(root) =
        roots.iter().find(|root| path.as_ref().is_some_and(|path| path.starts_with(root))).or(roots.first())
    {
        editor.locate_imports(|import| root.join(import));
    }
    let mut options = Options::default();
    options.labelled_blocks_only = matches!(extension.as_str(), "md" | "markdown" | "xml");
    options.extension = extension;
    options.defaults = configured.clone().ok().flatten().unwrap_or_default().or(&editor);
    (options, configured.err())
}
