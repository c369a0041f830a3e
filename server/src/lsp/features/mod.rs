//! A file for each feature. Each only converts: what it shows is decided in `grammar-core`.

pub mod call_hierarchy;
pub mod code_actions;
pub mod commands;
mod compare;
pub mod completion;
pub mod formatting;
pub mod hover;
pub mod inlay_hints;
pub mod ranges;
pub mod references;
pub mod rename;
pub mod semantic_tokens;
pub mod symbols;

use tower_lsp::jsonrpc::{Error, ErrorCode};

/// LSP's `RequestFailed`, whose message editors show.
fn failed(why: impl ToString) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: why.to_string().into(), data: None }
}
