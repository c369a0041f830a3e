//! One self-contained HTML page about a grammar.

use grammar_core::{Cancel, Document, Error, Stage};
use maud::{DOCTYPE, html};

pub fn page(document: &Document, title: &str, cancel: &Cancel) -> Result<String, Error> {
    let findings = document.findings(Stage::Done, cancel)?;
    Ok(html! { (DOCTYPE) meta charset="utf-8"; title { (title) } ul { @for finding in &findings { li { (finding.message) } } } }.into_string())
}
