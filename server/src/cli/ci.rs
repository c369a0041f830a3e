//! Findings for continuous integration: GitHub's annotations, and SARIF.

use grammar_core::{Code, Finding, Severity, Span};
use serde_json::{Value, json};

use crate::convert::{Lines, whole_message};
use crate::files::Source;

/// A workflow command. Its escapes keep a grammar's text from starting another.
pub fn annotation(source: &Source, lines: &Lines, finding: &Finding) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let level = match finding.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "notice",
    };
    let (file, range) = (data(&source.name()).replace(':', "%3A").replace(',', "%2C"), lines.range(finding.span));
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

pub fn sarif_result(source: &Source, lines: &Lines, finding: &Finding) -> Value {
    let encode = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"/-_.~".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    let relative =
        || source.name().replace(std::path::MAIN_SEPARATOR, "/").trim_start_matches("./").bytes().map(encode).collect();
    let uri: String = lsp_types::Url::from_file_path(&source.path).map_or_else(|()| relative(), String::from);
    let location = |span: Span| {
        let range = lines.range(span);
        let region = json!({"startLine": range.start.line + 1, "startColumn": range.start.character + 1, "endLine": range.end.line + 1, "endColumn": range.end.character + 1});
        json!({"artifactLocation": {"uri": uri}, "region": region})
    };
    // In SARIF, brackets make links and braces make placeholders.
    let message = |text: &str| json!({"text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")});
    let related = finding.related.iter().enumerate().map(|(id, related)| json!({"id": id, "physicalLocation": location(related.span), "message": message(&related.message)}));
    json!({
        "ruleId": finding.code.name(),
        "level": if finding.severity <= Severity::Warning { finding.severity.name() } else { "note" },
        "message": message(&whole_message(finding)),
        "locations": [{"physicalLocation": location(finding.span)}],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

pub fn sarif(results: Vec<Value>) -> Value {
    let rules: Vec<Value> = Code::ALL.iter().map(|code| json!({"id": code.name()})).collect();
    let driver = json!({"name": "bnf-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules});
    json!({"version": "2.1.0", "runs": [{"tool": {"driver": driver}, "columnKind": "utf16CodeUnits", "results": results}]})
}
