//! `workspace/executeCommand`: the report, parsing and tables for a buffer, saved or not. `docs/protocol.md` has each.

use grammar_core::{Cancel, Parse, Target};
use lsp_types::{ExecuteCommandParams, Url};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::failed;
use crate::lsp::revision::Revision;
use crate::lsp::state::{Server, in_background};
use crate::render::{parse, table};

const REPORT: &str = "bnf-lsp.report";
const PARSE: &str = "bnf-lsp.parse";
const TABLE: &str = "bnf-lsp.table";
const SETTING: &str = "bnf-lsp.setting";
/// For clients that take commands and no code actions.
pub const APPLY: &str = "bnf-lsp.apply";
pub const ALL: [&str; 5] = [REPORT, PARSE, TABLE, SETTING, APPLY];

const MOST_ROWS: usize = 500;

#[derive(Deserialize)]
struct Arguments {
    uri: Url,
    input: Option<String>,
    kind: Option<String>,
    key: Option<String>,
    value: Option<String>,
}

pub async fn execute(server: &Server, params: ExecuteCommandParams) -> Result<Option<Value>> {
    let argument = params.arguments.into_iter().next().unwrap_or_default();
    let invalid = |error: serde_json::Error| {
        Error::invalid_params(format!("the argument of `{}` is wrong: {error}", params.command))
    };
    if !ALL.contains(&params.command.as_str()) {
        return Err(Error::invalid_params(format!(
            "unknown command `{}`; choose from {}",
            params.command,
            ALL.join(", ")
        )));
    }
    if params.command == APPLY {
        let (client, edit) = (server.client.clone(), serde_json::from_value(argument).map_err(invalid)?);
        tokio::spawn(async move { client.apply_edit(edit).await });
        return Ok(None);
    }
    let arguments: Arguments = serde_json::from_value(argument).map_err(invalid)?;
    let revision = server.revision(&arguments.uri).ok_or_else(|| failed(format!("{} is not open", arguments.uri)))?;
    in_background(move |cancel| run(&params.command, &revision, &arguments, cancel).map(Some)).await
}

fn run(command: &str, revision: &Revision, arguments: &Arguments, cancel: &Cancel) -> Result<Value> {
    let document = revision.document();
    let needed = |name: &str, value: &Option<String>| {
        value.clone().ok_or_else(|| Error::invalid_params(format!("`{command}` needs `{name}`")))
    };
    match command {
        REPORT => {
            let path = revision.uri.to_file_path().unwrap_or_else(|()| revision.uri.path().into());
            Ok(json!(
                crate::report::page(document, &path.file_name().unwrap_or_default().to_string_lossy(), cancel)
                    .map_err(failed)?
            ))
        }
        PARSE => {
            let input = needed("input", &arguments.input)?;
            let parsed = document.parse(&input, cancel).map_err(failed)?;
            let (trees, offset) = match &parsed {
                Parse::Accepted(trees) => (trees.len(), None),
                Parse::Rejected(rejection) => (0, Some(input[..rejection.offset].encode_utf16().count())),
            };
            Ok(
                json!({"accepted": trees > 0, "ambiguous": trees > 1, "offset": offset, "text": parse::text(document, &parsed, input.as_bytes(), parse::View::Tree)}),
            )
        }
        TABLE => {
            let kind: Target = needed("kind", &arguments.kind)?.parse().map_err(Error::invalid_params)?;
            let (text, remark) =
                table::render(&document.table(kind, cancel).map_err(failed)?, table::Format::Text, MOST_ROWS);
            Ok(json!(text + &remark.map(|remark| format!("Note: {remark}.\n")).unwrap_or_default()))
        }
        _ => {
            let edit = document
                .setting_edit(&needed("key", &arguments.key)?, &needed("value", &arguments.value)?)
                .map_err(failed)?;
            Ok(json!(revision.workspace_edit(vec![edit])))
        }
    }
}
