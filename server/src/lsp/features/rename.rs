//! Rename.

use lsp_types::{Position, PrepareRenameResponse, WorkspaceEdit};
use tower_lsp::jsonrpc::Result;

use super::failed;
use crate::lsp::revision::Revision;

pub fn prepare(revision: &Revision, position: Position) -> Result<PrepareRenameResponse> {
    let span = revision.document().renameable(revision.lines.offset(position)).map_err(failed)?;
    Ok(PrepareRenameResponse::RangeWithPlaceholder {
        range: revision.lines.range(span),
        placeholder: revision.document().text()[span.range()].to_owned(),
    })
}

pub fn edit(revision: &Revision, position: Position, new_name: &str) -> Result<WorkspaceEdit> {
    let edits = revision.document().rename(revision.lines.offset(position), new_name).map_err(failed)?;
    Ok(revision.workspace_edit(edits))
}
