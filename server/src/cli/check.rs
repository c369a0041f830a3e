//! `check`: the findings of files and folders.

use std::path::PathBuf;

use grammar_core::wording::counted;
use grammar_core::{Cancel, Finding, Severity, Stage};
use lsp_types::Url;
use serde_json::json;

use super::{FailedFile, Flags, Outcome, Status, ci, output, progress, snippets};
use crate::convert::{Columns, Lines};
use crate::files::Source;

#[derive(clap::Args)]
pub struct Arguments {
    /// Files and folders; `-` is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Who reads the result
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    /// Exit with 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,
    /// Also print hints: findings that follow from a shown one, or that concern a parser which no target names
    #[arg(long)]
    hints: bool,
    /// In folders, also take Markdown, xml2rfc and RFC text that has a grammar inside
    #[arg(long)]
    documents: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// With snippets of the source
    Human,
    /// LSP diagnostics for each file
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0
    Sarif,
}

pub fn run(arguments: &Arguments, flags: &Flags) -> Outcome {
    let mut records = Vec::new();
    let (mut files, mut severities) = (0, Vec::new());
    let (status, failed) = flags.for_each(&arguments.paths, arguments.documents, |source, document| {
        let mut findings = progress::during(&format!("explaining the conflicts of {}", source.name()), || {
            document.findings(Stage::Done, &Cancel::default())
        })?;
        let takes_hints = arguments.hints || arguments.format == Format::Json;
        findings.retain(|finding| takes_hints || finding.severity != Severity::Hint);
        let lines = Lines::new(if findings.is_empty() { "" } else { &source.text }, Columns::Utf16);
        match arguments.format {
            Format::Human => {
                findings.iter().try_for_each(|finding| output::styled(&snippets::render(source, &lines, finding)))?
            }
            Format::Github => {
                findings.iter().try_for_each(|finding| output::text(&ci::annotation(source, &lines, finding)))?
            }
            Format::Json => records.push(file_record(source, &lines, &findings)),
            Format::Sarif => records.extend(findings.iter().map(|finding| ci::sarif_result(source, &lines, finding))),
        }
        files += 1;
        severities.extend(findings.iter().map(|finding| finding.severity));
        let gravest = if arguments.deny_warnings { Severity::Warning } else { Severity::Error };
        Ok(if findings.iter().any(|finding| finding.severity <= gravest) { Status::Faulty } else { Status::Done })
    });
    match arguments.format {
        Format::Human if files > 0 => output::text(&summary(files, &severities))?,
        Format::Human => {}
        Format::Json if failed.is_empty() => output::json(&json!({ "files": records }))?,
        Format::Json => {
            let record = |file: &FailedFile| json!({"path": file.path.to_string_lossy(), "message": file.message});
            output::json(&json!({ "files": records, "failed": Vec::from_iter(failed.iter().map(record)) }))?
        }
        Format::Github => failed.iter().try_for_each(|file| output::text(&ci::failure_annotation(file)))?,
        Format::Sarif => output::json(&ci::sarif(records, &failed))?,
    }
    Ok(status)
}

fn file_record(source: &Source, lines: &Lines, findings: &[Finding]) -> serde_json::Value {
    let uri = std::path::absolute(&source.path).ok().and_then(|path| Url::from_file_path(path).ok());
    let diagnostics =
        uri.iter().flat_map(|uri| findings.iter().map(|finding| lines.diagnostic(finding, uri, true, true)));
    json!({"path": source.path.to_string_lossy(), "diagnostics": diagnostics.collect::<Vec<_>>()})
}

fn summary(files: usize, severities: &[Severity]) -> String {
    let kinds = [
        (Severity::Error, "error"),
        (Severity::Warning, "warning"),
        (Severity::Information, "remark"),
        (Severity::Hint, "hint"),
    ];
    let counts = kinds.map(|(kind, noun)| (severities.iter().filter(|&&severity| severity == kind).count(), noun));
    let parts: Vec<String> =
        counts.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| counted(count, noun)).collect();
    format!(
        "Checked {}: {}.\n",
        counted(files, "file"),
        if parts.is_empty() { "nothing to report".to_owned() } else { parts.join(", ") }
    )
}
