//! Quick fixes and refactorings.

use grammar_core::{ActionKind, Cancel, Code, Span};
use lsp_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionOrCommand, Command, Diagnostic, NumberOrString, Range, Url,
};
use serde::{Deserialize, Serialize};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};

use super::{commands, failed};
use crate::lsp::revision::Revision;
use crate::lsp::state::Server;

/// What it takes to work out an action's edits later.
#[derive(Serialize, Deserialize)]
struct Deferred {
    uri: Url,
    version: i32,
    id: String,
    range: Range,
    findings: Vec<(String, Range)>,
}

fn findings(revision: &Revision, listed: &[(String, Range)]) -> Vec<(Code, Span)> {
    listed.iter().filter_map(|(code, range)| Some((code.parse().ok()?, revision.lines.span(*range)))).collect()
}

pub fn list(
    revision: &Revision,
    range: Range,
    context: &CodeActionContext,
    cancel: &Cancel,
) -> Result<Vec<CodeActionOrCommand>> {
    let abilities = revision.abilities;
    let own_code = |diagnostic: &Diagnostic| match &diagnostic.code {
        Some(NumberOrString::String(code)) if code.parse::<Code>().is_ok() => Some((code.clone(), diagnostic.range)),
        _ => None,
    };
    // Only the first finding can be allowed, and an editor may list a hint that nobody sees before a warning.
    let mut gravest_first = Vec::from_iter(&context.diagnostics);
    gravest_first.sort_by_key(|diagnostic| diagnostic.severity);
    let (diagnostics, listed): (Vec<&Diagnostic>, Vec<_>) =
        gravest_first.into_iter().filter_map(|diagnostic| Some((diagnostic, own_code(diagnostic)?))).unzip();
    let actions = revision.document().actions_until(
        revision.lines.span(range),
        &findings(revision, &listed),
        abilities.resolves_edits && abilities.action_literals,
        cancel,
    );
    let actions = actions.map_err(|_| Error::request_cancelled())?;
    let is_wanted = |kind: &CodeActionKind| {
        context.only.as_ref().is_none_or(|only| only.iter().any(|wanted| kind.as_str().starts_with(wanted.as_str())))
    };
    let converted = actions.into_iter().filter_map(|action| {
        let kinds = match action.kind {
            // A quick fix that rewrites rules is a refactoring too, for an editor that asks for those alone.
            ActionKind::QuickFix if action.restructures => {
                vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]
            }
            ActionKind::QuickFix => vec![CodeActionKind::QUICKFIX],
            ActionKind::Extract => vec![CodeActionKind::REFACTOR_EXTRACT],
            ActionKind::Inline => vec![CodeActionKind::REFACTOR_INLINE],
            _ => vec![CodeActionKind::REFACTOR_REWRITE],
        };
        let (kind, edit) =
            (kinds.into_iter().find(is_wanted)?, action.edits.map(|edits| revision.workspace_edit(edits)));
        if !abilities.action_literals {
            return Some(Command::new(action.title, commands::APPLY.to_owned(), Some(vec![json!(edit?)])).into());
        }
        let deferred = || {
            json!(Deferred {
                uri: revision.uri.clone(),
                version: revision.version,
                id: action.id,
                range,
                findings: listed.clone()
            })
        };
        Some(CodeActionOrCommand::from(CodeAction {
            title: action.title,
            kind: Some(kind),
            diagnostics: (!action.fixes.is_empty())
                .then(|| action.fixes.iter().map(|&index| diagnostics[index].clone()).collect()),
            data: edit.is_none().then(deferred),
            edit,
            is_preferred: (abilities.preferred_actions && action.preferred).then_some(true),
            ..Default::default()
        }))
    });
    Ok(converted.collect())
}

pub async fn resolve(server: &Server, action: CodeAction) -> Result<CodeAction> {
    let Some(data) = action.data.clone() else { return Ok(action) };
    let deferred: Deferred = serde_json::from_value(data).map_err(|error| Error::invalid_params(error.to_string()))?;
    let stale = || failed("the text has changed; ask for the action again");
    let uri = deferred.uri.clone();
    let edit = server.answer(&uri, move |revision| {
        if revision.version != deferred.version {
            return Ok(None);
        }
        let edits = revision.document().action_edits(
            revision.lines.span(deferred.range),
            &findings(revision, &deferred.findings),
            &deferred.id,
        );
        Ok(Some(revision.workspace_edit(edits.map_err(failed)?)))
    });
    Ok(CodeAction { edit: Some(edit.await?.ok_or_else(stale)?), ..action })
}
