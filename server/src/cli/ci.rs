//! Findings for continuous integration: GitHub's annotations, and SARIF.

use std::path::{Component, Path, PathBuf};

use grammar_core::{Code, Finding, Severity, Span};
use serde_json::{Value, json};

use super::FailedFile;
use crate::convert::{Lines, whole_message};
use crate::files::{Source, config, is_standard_input};

const SARIF_SCHEMA: &str = "https://json.schemastore.org/sarif-2.1.0.json";

/// A path as GitHub knows the file: with no `./`, and in a workflow from the root of the checkout.
fn repository_path(path: &Path) -> PathBuf {
    if is_standard_input(path) {
        return "<stdin>".into();
    }
    let within_checkout = || {
        let checkout = PathBuf::from(std::env::var_os("GITHUB_WORKSPACE")?);
        let whole = config::without_parent_steps(&std::path::absolute(path).ok()?);
        // The working folder comes with its links resolved, and the variable need not.
        let below =
            whole.strip_prefix(&checkout).ok().or_else(|| whole.strip_prefix(checkout.canonicalize().ok()?).ok());
        below.filter(|_| checkout.is_absolute()).map(Path::to_owned)
    };
    within_checkout().unwrap_or_else(|| {
        config::without_parent_steps(path).components().filter(|part| *part != Component::CurDir).collect()
    })
}

fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// The escapes of a workflow command keep a grammar's text from starting another.
fn data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn file_property(path: &Path) -> String {
    data(&with_slashes(&repository_path(path))).replace(':', "%3A").replace(',', "%2C")
}

pub(super) fn failure_annotation(file: &FailedFile) -> String {
    format!("::error file={},title=not checked::{}\n", file_property(&file.path), data(&file.message))
}

pub fn annotation(source: &Source, lines: &Lines, finding: &Finding) -> String {
    let level = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "notice",
    };
    let (file, range) = (file_property(&source.path), lines.range(finding.span));
    // GitHub takes columns only within one line.
    let columns = if range.start.line == range.end.line {
        format!(",col={},endColumn={}", range.start.character + 1, range.end.character + 1)
    } else {
        String::new()
    };
    format!(
        "::{level} file={file},line={},endLine={}{columns},title={}::{}\n",
        range.start.line + 1,
        range.end.line + 1,
        finding.code,
        data(&whole_message(finding))
    )
}

fn artifact(path: &Path) -> Value {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/-_.~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    let path = repository_path(path);
    let relative = |()| with_slashes(&path).bytes().map(encode).collect();
    json!({"uri": lsp_types::Url::from_file_path(&path).map_or_else(relative, String::from)})
}

/// In SARIF, brackets make links and braces make placeholders.
fn message(text: &str) -> Value {
    let text = text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]");
    json!({"text": text.replace('{', "{{").replace('}', "}}")})
}

pub fn sarif_result(source: &Source, lines: &Lines, finding: &Finding) -> Value {
    let artifact = artifact(&source.path);
    let location = |span: Span| {
        let range = lines.range(span);
        let region = json!({"startLine": range.start.line + 1, "startColumn": range.start.character + 1, "endLine": range.end.line + 1, "endColumn": range.end.character + 1});
        json!({"artifactLocation": artifact, "region": region})
    };
    let related = finding.related.iter().enumerate().map(|(id, related)| json!({"id": id, "physicalLocation": location(related.span), "message": message(&related.message)}));
    json!({
        "ruleId": finding.code.name(),
        "level": if finding.severity <= Severity::Warning { finding.severity.name() } else { "note" },
        "message": message(&whole_message(finding)),
        "locations": [{"physicalLocation": location(finding.span)}],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

/// GitHub's code scanning requires all three texts of a rule.
fn rule(code: Code) -> Value {
    let (summary, advice) = (code.summary(), code.advice());
    json!({
        "id": code.name(),
        "shortDescription": {"text": summary},
        "fullDescription": {"text": format!("{summary} {advice}")},
        "help": {"text": advice, "markdown": advice},
    })
}

pub(super) fn sarif(results: Vec<Value>, failed: &[FailedFile]) -> Value {
    let rules: Vec<Value> = Code::ALL.iter().copied().map(rule).collect();
    let notification = |file: &FailedFile| {
        let location = json!({"physicalLocation": {"artifactLocation": artifact(&file.path)}});
        json!({"level": "error", "message": message(&file.message), "locations": [location]})
    };
    let invocation = json!({
        "executionSuccessful": failed.is_empty(),
        "toolExecutionNotifications": Vec::from_iter(failed.iter().map(notification)),
    });
    let run = json!({
        "tool": {"driver": {"name": "bnf-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
        "invocations": [invocation],
        "columnKind": "utf16CodeUnits",
        "results": results,
    });
    json!({"$schema": SARIF_SCHEMA, "version": "2.1.0", "runs": [run]})
}
