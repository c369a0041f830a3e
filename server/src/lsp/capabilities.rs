//! What the client can do, flattened once, and what we offer.

use lsp_types::*;
use serde_json::{Map, Value, json};

use crate::convert::Columns;

#[derive(Clone, Copy, Debug, Default)]
pub struct Abilities {
    pub columns: Columns,
    pub markdown: bool,
    pub related_information: bool,
    pub tags: bool,
    pub diagnostic_versions: bool,
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub resolves_edits: bool,
    pub versioned_edits: bool,
    pub symbol_trees: bool,
    pub prepares_rename: bool,
    pub configuration: bool,
    pub watches_files: bool,
    pub refreshes_hints: bool,
    pub refreshes_tokens: bool,
    pub status: bool,
    /// The client runs the commands that links in hovers name; `docs/protocol.md` lists them.
    pub links: bool,
}

/// Lets the parameters of `initialize` pass lsp-types, which refuses any value of an enum that is newer than itself,
/// though the protocol says to ignore those. The capabilities go into `experimental`, which it leaves as JSON.
pub fn shield(params: &mut Map<String, Value>) {
    let all = params.remove("capabilities");
    params.insert("capabilities".to_owned(), json!({ "experimental": all }));
    params.remove("trace");
}

impl Abilities {
    /// `capabilities` have been through [`shield`].
    pub fn of(capabilities: ClientCapabilities) -> Abilities {
        let all = capabilities.experimental.unwrap_or_default();
        let is_set =
            |path: &str| all.pointer(path).is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)));
        let lists = |path: &str, wanted: &str| {
            all.pointer(path).and_then(Value::as_array).is_some_and(|values| values.iter().any(|value| value == wanted))
        };
        Abilities {
            columns: if lists("/general/positionEncodings", "utf-8") { Columns::Utf8 } else { Columns::Utf16 },
            markdown: lists("/textDocument/hover/contentFormat", "markdown"),
            related_information: is_set("/textDocument/publishDiagnostics/relatedInformation"),
            tags: is_set("/textDocument/publishDiagnostics/tagSupport"),
            diagnostic_versions: is_set("/textDocument/publishDiagnostics/versionSupport"),
            action_literals: is_set("/textDocument/codeAction/codeActionLiteralSupport"),
            preferred_actions: is_set("/textDocument/codeAction/isPreferredSupport"),
            resolves_edits: is_set("/textDocument/codeAction/dataSupport")
                && lists("/textDocument/codeAction/resolveSupport/properties", "edit"),
            versioned_edits: is_set("/workspace/workspaceEdit/documentChanges"),
            symbol_trees: is_set("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            prepares_rename: is_set("/textDocument/rename/prepareSupport"),
            configuration: is_set("/workspace/configuration"),
            watches_files: is_set("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_hints: is_set("/workspace/inlayHint/refreshSupport"),
            refreshes_tokens: is_set("/workspace/semanticTokens/refreshSupport"),
            status: is_set("/experimental/bnfStatus"),
            links: is_set("/experimental/bnfLinks"),
        }
    }

    pub fn offer(self, commands: &[&str], legend: SemanticTokensLegend) -> ServerCapabilities {
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let kinds = vec![
            CodeActionKind::QUICKFIX,
            CodeActionKind::REFACTOR_REWRITE,
            CodeActionKind::REFACTOR_EXTRACT,
            CodeActionKind::REFACTOR_INLINE,
        ];
        let actions =
            CodeActionOptions { code_action_kinds: Some(kinds), resolve_provider: Some(true), ..Default::default() };
        let rename = RenameOptions { prepare_provider: Some(true), work_done_progress_options: Default::default() };
        let tokens =
            SemanticTokensOptions { legend, full: Some(SemanticTokensFullOptions::Bool(true)), ..Default::default() };
        ServerCapabilities {
            position_encoding: Some(if self.columns == Columns::Utf8 {
                PositionEncodingKind::UTF8
            } else {
                PositionEncodingKind::UTF16
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions {
                trigger_characters: Some(vec!["<".to_owned()]),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(if self.action_literals { actions.into() } else { true.into() }),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepares_rename { OneOf::Right(rename) } else { OneOf::Left(true) }),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            call_hierarchy_provider: Some(true.into()),
            semantic_tokens_provider: Some(tokens.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands.iter().map(|&command| command.to_owned()).collect(),
                ..Default::default()
            }),
            ..Default::default()
        }
    }
}
