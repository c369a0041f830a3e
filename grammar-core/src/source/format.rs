//! Tells a document from a file that is all grammar: by its name, and where that proves nothing, by its text.

use super::{GRAMMAR_LABELS, evidence, markdown, rfc};
use crate::syntax::{Span, is_space};

const MARKDOWN_EXTENSIONS: [&str; 6] = ["md", "markdown", "mdx", "mkd", "mdown", "qmd"];
const XML_EXTENSIONS: [&str; 4] = ["xml", "html", "htm", "xhtml"];
/// A tool reads these, so they are never documents, whatever their comments and actions hold.
const TOOL_EXTENSIONS: [&str; 7] = ["y", "yy", "ypp", "g4", "lark", "gbnf", "gram"];

named_enum! {
    /// A kind of document that can have a grammar inside.
    pub enum DocumentFormat ("document format") {
        /// The grammar is in fenced blocks.
        Markdown = "markdown",
        /// The grammar is in xml2rfc's `<sourcecode>` or `<artwork>`, or in HTML's `<pre>`.
        Xml = "xml",
        /// The grammar stands between the paragraphs of an RFC's plain text.
        Rfc = "rfc",
    }
}

impl DocumentFormat {
    pub(super) fn of(text: &str, extension: &str, labelled_only: bool) -> Option<DocumentFormat> {
        if TOOL_EXTENSIONS.contains(&extension) {
            None
        } else if MARKDOWN_EXTENSIONS.contains(&extension) {
            let is_bare_grammar = || !has_fence(text) && evidence::is_all_rules(text);
            (labelled_only || !is_bare_grammar()).then_some(DocumentFormat::Markdown)
        } else if XML_EXTENSIONS.contains(&extension) || starts_like_xml(text) {
            Some(DocumentFormat::Xml)
        } else if has_fence(text) && reads_as_markdown(text, GRAMMAR_LABELS.contains(&extension)) {
            Some(DocumentFormat::Markdown)
        } else {
            (rfc::has_page_furniture(text) || extension == "txt" && rfc::has_sections(text))
                .then_some(DocumentFormat::Rfc)
        }
    }
}

fn has_fence(text: &str) -> bool {
    ["```", "~~~"].iter().any(|fence| memchr::memmem::find(text.as_bytes(), fence.as_bytes()).is_some())
}

/// `<html> ::= …` starts a grammar, so a tag counts only where it heads no rule.
fn starts_like_xml(text: &str) -> bool {
    let text = text.trim_start_matches(is_space);
    let starts_with = |mark: &str| text.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    let is_root = |name: &str| {
        starts_with(&format!("<{name}"))
            && text.contains(&format!("</{name}>"))
            && text.split_once('>').is_some_and(|(_, rest)| evidence::definer(rest.trim_start()).is_none())
    };
    starts_with("<?xml") || starts_with("<!doctype") || is_root("rfc") || is_root("html")
}

/// A grammar may quote an example between fences, or underline its headings with tildes. Then its rules stand outside.
fn reads_as_markdown(text: &str, is_named_grammar: bool) -> bool {
    let count_outside = |text: &str| evidence::count_rules(text).max(evidence::count_colon_rules(text));
    let fences = markdown::fences(text);
    let (mut inside, mut outside, mut done) = (0, 0, 0);
    for (span, block) in &fences {
        outside += count_outside(&text[done.min(span.start())..span.start()]);
        if block.language().is_some() || block.doubtful_extension().is_some() {
            inside += evidence::count_rules(&block.text(text));
        }
        done = span.end();
    }
    outside += count_outside(&text[done..]);
    let is_labelled = fences.iter().any(|(_, block)| !block.label.is_empty());
    let has_backticks = fences.iter().any(|(span, _): &(Span, _)| text[span.range()].trim_start().starts_with('`'));
    if is_named_grammar && (inside == 0 || outside >= inside) {
        return false;
    }
    if is_labelled { outside <= inside } else { has_backticks && outside == 0 && inside > 0 }
}
