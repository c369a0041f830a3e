//! The table from protocol messages to features.

use std::path::PathBuf;

use lsp_types::*;
use serde_json::{Value, json};
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;

use super::capabilities::Abilities;
use super::features::*;
use super::settings::SECTION;
use super::state::{Server, in_background};
use crate::files::{DOCUMENT_EXTENSIONS, EXTENSIONS, config};

impl Server {
    fn pull_settings(&self) {
        let (server, turn) = (self.clone(), self.next_settings_turn());
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            if let Some(section) = server.client.configuration(vec![item]).await.unwrap_or_default().first() {
                server.configure(turn, section);
            }
        });
    }
}

fn paths(uris: impl IntoIterator<Item = Url>) -> Vec<PathBuf> {
    uris.into_iter().filter_map(|uri| uri.to_file_path().ok()).collect()
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let abilities = Abilities::of(params.capabilities);
        let folders = params.workspace_folders.map_or_else(
            || params.root_uri.into_iter().collect(),
            |folders| Vec::from_iter(folders.into_iter().map(|folder| folder.uri)),
        );
        self.introduce(abilities, paths(folders), params.initialization_options.unwrap_or_default());
        let server_info =
            Some(ServerInfo { name: "bnf-lsp".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) });
        Ok(InitializeResult { capabilities: abilities.offer(&commands::ALL, semantic_tokens::legend()), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.abilities().configuration {
            self.pull_settings();
        }
        if self.abilities().watches_files {
            // Any grammar or document may be imported.
            let imports = format!("**/*.{{{},{}}}", EXTENSIONS.join(","), DOCUMENT_EXTENSIONS.join(","));
            let watchers = [format!("**/{}", config::FILE_NAME), imports].map(|glob| json!({"globPattern": glob}));
            let register_options = Some(json!({ "watchers": watchers }));
            let watch = Registration {
                id: "settings-files".to_owned(),
                method: "workspace/didChangeWatchedFiles".to_owned(),
                register_options,
            };
            let client = self.client.clone();
            tokio::spawn(async move { client.register_capability(vec![watch]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.change(&params.text_document.uri, params.text_document.version, &params.content_changes);
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.reload_options(false);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close(&params.text_document.uri);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        params.changes.iter().for_each(|change| self.file_changed(&change.uri));
        self.reload_options(false);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if params.settings.get(SECTION).is_none() && self.abilities().configuration {
            self.pull_settings();
        } else if params.settings.is_object() {
            self.configure(self.next_settings_turn(), &params.settings);
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let [added, removed] =
            [params.event.added, params.event.removed].map(|folders| paths(folders.into_iter().map(|it| it.uri)));
        self.change_roots(added, &removed);
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let at = params.text_document_position_params;
        self.answer(&at.text_document.uri, move |revision| Ok(hover::at(revision, at.position))).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let at = params.text_document_position;
        self.answer(&at.text_document.uri, move |revision| Ok(completion::at(revision, at.position))).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.answer(&at.text_document.uri, move |revision| {
            Ok(Some(references::definitions(revision, at.position).into()))
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, with_heads) = (params.text_document_position, params.context.include_declaration);
        self.answer(&at.text_document.uri, move |revision| Ok(Some(references::all(revision, at.position, with_heads))))
            .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.answer(&at.text_document.uri, move |revision| Ok(Some(references::highlights(revision, at.position))))
            .await
    }

    async fn prepare_rename(&self, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.answer(&at.text_document.uri, move |revision| rename::prepare(revision, at.position)).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let at = params.text_document_position;
        self.answer(&at.text_document.uri, move |revision| rename::edit(revision, at.position, &params.new_name)).await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(&params.text_document.uri, |revision| Ok(Some(symbols::in_document(revision)))).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        let ((open, roots), columns) = (self.workspace(), self.abilities().columns);
        in_background(move |cancel| Ok(Some(symbols::in_workspace(&open, &roots, columns, &params.query, cancel))))
            .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        let at = params.text_document_position_params;
        self.answer(&at.text_document.uri, move |revision| Ok(call_hierarchy::prepare(revision, at.position))).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.answer(&params.item.uri, move |revision| Ok(Some(call_hierarchy::incoming(revision, &params.item.name))))
            .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.answer(&params.item.uri, move |revision| Ok(Some(call_hierarchy::outgoing(revision, &params.item.name))))
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(&params.text_document.uri, |revision| Ok(ranges::folding(revision))).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        self.answer(&params.text_document.uri, move |revision| {
            Ok(params.positions.iter().map(|&at| ranges::selection(revision, at)).collect())
        })
        .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.answer(&params.text_document.uri, |revision| Ok(semantic_tokens::all(revision).map(Into::into))).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let hidden = self.settings().hidden_hints;
        self.answer(&params.text_document.uri, move |revision| {
            Ok(Some(inlay_hints::within(revision, params.range, &hidden)))
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(&params.text_document.uri, |revision| Ok(Some(formatting::edits(revision, None)))).await
    }

    async fn range_formatting(&self, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(&params.text_document.uri, move |revision| {
            Ok(Some(formatting::edits(revision, Some(params.range))))
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let Some(revision) = self.revision(&params.text_document.uri) else { return Ok(None) };
        in_background(move |cancel| code_actions::list(&revision, params.range, &params.context, cancel).map(Some))
            .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        code_actions::resolve(self, action).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(self, params).await
    }
}
