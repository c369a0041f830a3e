//! Rename. In the text around a document's grammar there is no answer, so that the editor asks its other servers.

use lsp_types::{Position, PrepareRenameResponse, WorkspaceEdit};
use tower_lsp::jsonrpc::Result;

use super::failed;
use crate::lsp::revision::Revision;

pub fn prepare(revision: &Revision, position: Position) -> Result<Option<PrepareRenameResponse>> {
    if !revision.document().is_in_grammar(revision.lines.offset(position)) {
        return Ok(None);
    }
    let span = revision.document().renameable(revision.lines.offset(position)).map_err(failed)?;
    Ok(Some(PrepareRenameResponse::RangeWithPlaceholder {
        range: revision.lines.range(span),
        placeholder: revision.document().text()[span.range()].to_owned(),
    }))
}

pub fn edit(revision: &Revision, position: Position, new_name: &str) -> Result<Option<WorkspaceEdit>> {
    if !revision.document().is_in_grammar(revision.lines.offset(position)) {
        return Ok(None);
    }
    let edits = revision.document().rename(revision.lines.offset(position), new_name).map_err(failed)?;
    Ok(Some(revision.workspace_edit(edits)))
}
