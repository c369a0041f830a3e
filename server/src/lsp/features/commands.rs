//! `workspace/executeCommand`: the report, the panel, parsing and tables for a buffer, saved or not. `docs/protocol.md` has each.

use grammar_core::{Cancel, Parse, Target};
use lsp_types::{ExecuteCommandParams, Url};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::failed;
use crate::lsp::revision::Revision;
use crate::lsp::state::{Server, in_background};
use crate::panel;
use crate::render::{parse, table};

const REPORT: &str = "bnf-lsp.report";
const PARSE: &str = "bnf-lsp.parse";
const TABLE: &str = "bnf-lsp.table";
const DIFF: &str = "bnf-lsp.diff";
const VIEW: &str = "bnf-lsp.view";
const EXAMPLE: &str = "bnf-lsp.example";
const SETTING: &str = "bnf-lsp.setting";
/// For clients that take commands and no code actions.
pub const APPLY: &str = "bnf-lsp.apply";
pub const ALL: [&str; 8] = [REPORT, PARSE, TABLE, DIFF, VIEW, EXAMPLE, SETTING, APPLY];

/// Rows of a table that an editor is sent. `table` on the command line gives the rest.
const MOST_ROWS: usize = 500;

#[derive(Deserialize)]
struct Arguments {
    uri: Url,
    input: Option<String>,
    kind: Option<String>,
    against: Option<String>,
    key: Option<String>,
    value: Option<String>,
    start: Option<String>,
    accept: Option<bool>,
    width: Option<usize>,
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
    let arguments = Arguments::deserialize(&argument).map_err(invalid)?;
    let revision = server.revision(&arguments.uri).ok_or_else(|| failed(format!("{} is not open", arguments.uri)))?;
    if params.command == VIEW {
        let request: panel::Request = serde_json::from_value(argument).map_err(invalid)?;
        let view = move |cancel: &Cancel| panel::view(revision.document(), &revision.lines, &request, cancel);
        return in_background(move |cancel| view(cancel).map(Some).map_err(failed)).await;
    }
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
            let title = path.file_name().unwrap_or_default().to_string_lossy();
            Ok(json!(crate::report::page_within(document, &title, arguments.width, cancel).map_err(failed)?))
        }
        PARSE => {
            let input = needed("input", &arguments.input)?;
            let mut parsed = document.parse(&input, cancel).map_err(failed)?;
            let ruling = document.apply_precedence(&input, &mut parsed, cancel).map_err(failed)?;
            let (trees, offset) = match &parsed {
                Parse::Accepted(trees) => (trees.len(), None),
                Parse::Rejected(rejection) => (0, Some(input[..rejection.offset].encode_utf16().count())),
            };
            let text = parse::text(&parsed, ruling.as_ref(), input.as_bytes(), parse::View::Tree);
            Ok(json!({"accepted": trees > 0, "ambiguous": trees > 1, "offset": offset, "text": text}))
        }
        EXAMPLE => {
            let (input, accept) = (needed("input", &arguments.input)?, arguments.accept.unwrap_or(true));
            let edits = document.example_edits(arguments.start.as_deref(), &input, accept).map_err(failed)?;
            Ok(json!(revision.workspace_edit(edits)))
        }
        DIFF => super::compare::run(revision, &needed("against", &arguments.against)?, cancel),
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
