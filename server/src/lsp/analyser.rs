//! A task for each open document, which publishes its findings stage by stage. The next edit cancels it.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use grammar_core::{Cancelled, Code, Document, Finding, Stage};
use lsp_types::notification::Notification;
use lsp_types::{Diagnostic, DiagnosticSeverity, NumberOrString};
use serde_json::{Value, json};
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tower_lsp::Client;

use super::lock::lock;
use super::revision::Revision;
use super::typing::Screen;
use crate::convert::{classes_json, counts_json, lexed_json};

enum Status {}

impl Notification for Status {
    type Params = Value;
    const METHOD: &'static str = "bnf/status";
}

struct Publication {
    stage: Stage,
    diagnostics: Vec<Diagnostic>,
    /// `None` while findings are held back for someone who is typing.
    status: Option<Value>,
    /// The version before, to be freed once the editor has its answer.
    retired: Option<Arc<Document>>,
}

/// Runs until the document is closed, and then clears its diagnostics. `predecessor` does so for an earlier opening.
pub async fn run(client: Client, mut revisions: watch::Receiver<Arc<Revision>>, predecessor: Option<JoinHandle<()>>) {
    if let Some(predecessor) = predecessor {
        let _ = predecessor.await;
    }
    let screen = Arc::default();
    loop {
        let revision = Arc::clone(&revisions.borrow_and_update());
        let is_held = publish(&client, &revision, &screen).await;
        let change = match revision.keystroke.as_ref().filter(|_| is_held) {
            // After the pause, the same revision is published again, now whole.
            Some(key) => tokio::time::timeout_at(key.pause_ends.into(), revisions.changed()).await.unwrap_or(Ok(())),
            None => revisions.changed().await,
        };
        if change.is_err() {
            return client.publish_diagnostics(revision.uri.clone(), Vec::new(), None).await;
        }
    }
}

/// Publishes stage after stage until the revision is overtaken. Returns whether findings were held back at the end.
async fn publish(client: &Client, revision: &Arc<Revision>, screen: &Arc<Mutex<Screen>>) -> bool {
    let (mut next, mut is_held) = (Some(Stage::Rules), false);
    while let Some(stage) = next {
        let (job, screen) = (Arc::clone(revision), Arc::clone(screen));
        let Ok(publication) = guarded(revision, move || analyse(&job, stage, &screen)).await else { break };
        if revision.overtaken.check().is_err() {
            break;
        }
        (next, is_held) = (following(publication.stage), publication.status.is_none());
        let version = revision.abilities.diagnostic_versions.then_some(revision.version);
        client.publish_diagnostics(revision.uri.clone(), publication.diagnostics, version).await;
        if let Some(status) = publication.status.filter(|_| revision.abilities.status) {
            client.send_notification::<Status>(status).await;
        }
        // The transport runs on this thread too. With few cores, the next stage would keep the message waiting.
        match next {
            Some(_) => tokio::time::sleep(Duration::from_millis(1)).await,
            None => tokio::task::yield_now().await,
        }
        drop(publication.retired);
    }
    is_held
}

fn following(stage: Stage) -> Option<Stage> {
    Stage::ALL.iter().copied().find(|&later| later > stage)
}

/// A panic costs this version its later findings, and says so.
async fn guarded(
    revision: &Revision,
    work: impl FnOnce() -> Result<Publication, Cancelled> + Send + 'static,
) -> Result<Publication, Cancelled> {
    tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| {
        let mut diagnostics = revision.shown().filter(|(document, _)| revision.lines.rope == document.text()).map_or(Vec::new(), |(_, findings)| convert(revision, &findings));
        diagnostics.push(Diagnostic {
            severity: Some(DiagnosticSeverity::INFORMATION),
            code: Some(NumberOrString::String(Code::Limit.name().to_owned())),
            source: Some("bnf-lsp".to_owned()),
            message: "the analysis stopped at a fault in bnf-lsp, so findings may be missing; the server's log has the details".to_owned(),
            ..Diagnostic::default()
        });
        let status = json!({"uri": revision.uri, "version": revision.version, "stage": "done", "classes": null});
        Ok(Publication { stage: Stage::Done, diagnostics, retired: None, status: Some(status) })
    })
}

/// Goes on to later stages where they have nothing slow left to do.
fn analyse(revision: &Revision, mut stage: Stage, screen: &Mutex<Screen>) -> Result<Publication, Cancelled> {
    let cancel = &revision.overtaken;
    cancel.check()?;
    let document = revision.document();
    let mut findings = None;
    while findings.is_none() || following(stage).is_some_and(|next| document.is_ready(next)) {
        while let Some(next) = following(stage).filter(|&next| document.is_ready(next)) {
            stage = next;
        }
        findings = Some(document.findings(stage, cancel)?);
    }
    let mut findings = findings.unwrap_or_default();
    if let Some((old, shown)) = revision.shown() {
        findings = document.carry_over(findings, stage, old.text(), &shown);
    }
    let lexed = if document.has_inferred_tokens() { document.shown_classes_behind_lexer(stage, cancel)? } else { None };
    // No finding needs the tables of token rules as written, so those wait for the last stage.
    let classes =
        document.shown_classes(if lexed.is_some() && stage < Stage::Done { Stage::Rules } else { stage }, cancel)?;
    let status = json!({
        "uri": revision.uri,
        "version": revision.version,
        "stage": stage.name(),
        "classes": classes.as_ref().map(classes_json),
        "lalr1": classes.as_ref().and_then(counts_json),
        "notation": document.notation().name(),
        "level": document.level().name(),
        "behind_lexer": lexed.as_ref().map(lexed_json),
        "ambiguity": document.known_ambiguity(cancel)?.map(|ambiguity| ambiguity.name()),
        "target": document.target().name(),
        "grammar": !document.is_document_without_grammar(),
    });
    let findings: Arc<[Finding]> = findings.into();
    let held = match revision.keystroke.as_ref().filter(|keystroke| keystroke.is_recent()) {
        Some(keystroke) => lock(screen).hold_back((document, &revision.options), &findings, keystroke, cancel)?,
        None => {
            lock(screen).show_all(document, &findings);
            None
        }
    };
    let diagnostics = convert(revision, held.as_ref().unwrap_or(&findings));
    Ok(Publication { stage, diagnostics, status: held.is_none().then_some(status), retired: revision.show(findings) })
}

fn convert(revision: &Revision, findings: &[Finding]) -> Vec<Diagnostic> {
    let abilities = revision.abilities;
    let diagnostics = findings.iter().map(|finding| {
        let whole = revision.lines.diagnostic(finding, &revision.uri, abilities.related_information, abilities.tags);
        // An editor puts a diagnostic above our hover. So that the trees come first, the hover has the rest of it.
        if abilities.links && !finding.trees.is_empty() {
            Diagnostic { message: finding.message.clone(), related_information: None, ..whole }
        } else {
            whole
        }
    });
    diagnostics.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::convert::{Columns, Lines};

    #[tokio::test]
    async fn a_panic_keeps_the_findings_of_earlier_stages() {
        let lines = Lines::new("E → E + E | n\n", Columns::Utf16);
        let revision = Revision::first(
            "untitled:g".parse().unwrap(),
            1,
            lines,
            Default::default(),
            Default::default(),
            Default::default(),
        );
        assert_eq!(analyse(&revision, Stage::Rules, &Mutex::default()).unwrap().stage, Stage::Rules);
        let publication = guarded(&revision, || panic!("a fault in an analysis")).await.unwrap();
        let codes: Vec<_> = publication.diagnostics.iter().map(|diagnostic| json!(diagnostic.code)).collect();
        assert_eq!(codes, ["left-recursion", "limit"]);
        assert_eq!(publication.status.unwrap()["stage"], "done");
    }
}
