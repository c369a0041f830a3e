//! The findings by code, the gravest first.

use grammar_core::{Error, Finding, Severity, Span};
use maud::{Markup, html};

use super::pictures::tree;
use super::source::Source;
use super::{limits, text};

/// With more findings than this, each code is folded away. Hints always are.
const MOST_UNFOLDED: usize = 20;

pub fn section(source: &Source, findings: &[Finding]) -> Result<Markup, Error> {
    let mut sorted: Vec<&Finding> = findings.iter().collect();
    sorted.sort_by_key(|finding| finding.code.name());
    let mut groups: Vec<&[&Finding]> = sorted.chunk_by(|one, other| one.code == other.code).collect();
    let gravest = |group: &[&Finding]| group.iter().map(|finding| finding.severity).min();
    groups.sort_by_key(|group| gravest(group));
    Ok(html! {
        @if findings.is_empty() { p { "Nothing to report." } }
        @for group in groups {
            @let code = group[0].code.name();
            @let articles = group.iter().take(limits::FINDINGS).map(|finding| article(source, finding));
            @let (articles, shown) = text::within(limits::FINDING_BYTES, source.cancel, articles)?;
            details id={ "findings-" (code) } open[findings.len() <= MOST_UNFOLDED && gravest(group) != Some(Severity::Hint)] {
                summary {
                    @if let Some(severity) = gravest(group) { span.badge.(severity.name()) { (severity.name()) } " " }
                    b { (code) } " " span.quiet { (text::counted(group.len(), "finding")) }
                }
                (articles)
                @if shown < group.len() {
                    (text::left_out(&format!("Only the first {shown} are shown. `bnf-lsp check` lists the rest.")))
                }
            }
        }
    })
}

fn article(source: &Source, finding: &Finding) -> Markup {
    let at = source.position(finding.span);
    html! {
        article.finding.(finding.severity.name()) {
            p.message data-line=(at.line) data-column=(at.character) { (text::prose(&finding.message)) }
            div.places {
                (place(source, finding.span, html! {
                    @if let Some(rule) = source.rule_at(finding.span) { "in " (source.link(rule)) }
                }))
                @for related in &finding.related { (place(source, related.span, text::prose(&related.message))) }
            }
            @if !finding.trees.is_empty() {
                div.trees {
                    @for (parse, caption) in finding.trees.iter().zip(["One reading", "The other reading"]) {
                        (tree::figure(parse, caption, source.width))
                    }
                }
            }
            @for note in &finding.notes { p.note { (text::prose(note)) } }
        }
    }
}

/// A line number, the text of the place, and a remark.
fn place(source: &Source, span: Span, remark: Markup) -> Markup {
    let at = source.position(span);
    let quoted = source.document.text().get(span.range()).unwrap_or_default();
    let start = &quoted[..quoted.ceil_char_boundary(limits::SENTENCE)];
    let lines: Vec<&str> = start.lines().map(str::trim).collect();
    html! {
        p data-line=(at.line) data-column=(at.character) {
            span.line { "line " (at.line + 1) } " "
            @if !quoted.is_empty() { code { (text::legible(&lines.join(" "), limits::PRODUCTION)) } " " }
            span.quiet { (remark) }
        }
    }
}
