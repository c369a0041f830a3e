//! A finding with the lines of the source that it is about.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use grammar_core::{Finding, Severity, Span};

use crate::convert::Lines;
use crate::files::Source;
use crate::render::{printable, side_by_side};

/// Bytes of source in one snippet. Past this, only the place is named.
const LONGEST_SNIPPET: usize = 8000;

pub fn render(source: &Source, lines: &Lines, finding: &Finding) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::INFO.with_name("hint"),
        _ => Level::INFO,
    };
    let (name, rope) = (source.name(), &lines.rope);
    let line_of = |offset: usize| rope.byte_to_line(offset);
    // Of a long span, the first line is enough to find it.
    let clip = |span: Span| {
        if line_of(span.end()) > line_of(span.start()) {
            Span::new(span.start(), lines.offset(lsp_types::Position::new(line_of(span.start()) as u32, u32::MAX)))
        } else {
            span
        }
    };
    let mut marks: Vec<(Span, Option<&str>)> =
        finding.related.iter().map(|related| (clip(related.span), Some(&related.message[..]))).collect();
    marks.push((clip(finding.span), None));
    marks.sort_by_key(|&(span, _)| span);
    let mut clusters: Vec<_> = marks.chunk_by(|a, b| line_of(b.0.start()) <= line_of(a.0.start()) + 3).collect();
    clusters.sort_by_key(|cluster| cluster.iter().all(|(_, label)| label.is_some()));

    let mut group = Group::with_title(level.primary_title(printable(&finding.message)).id(finding.code.name()));
    for cluster in clusters {
        let (first, last) = (line_of(cluster[0].0.start()), line_of(cluster[cluster.len() - 1].0.start()));
        let (start, end) = (rope.line_to_byte(first), rope.line_to_byte(last + 1));
        if end - start > LONGEST_SNIPPET || start == end {
            let places =
                cluster.iter().filter(|(_, label)| label.is_none()).map(|(span, _)| lines.position(span.start()));
            group = group.elements(places.map(|place| {
                Origin::path(&name).line(place.line as usize + 1).char_column(place.character as usize + 1)
            }));
            continue;
        }
        let text = &source.text[start..end];
        let text = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
        let annotations = cluster.iter().map(|&(span, label)| {
            let range = span.start() - start..span.end() - start;
            label.map_or(AnnotationKind::Primary.span(range.clone()), |label| {
                AnnotationKind::Context.span(range).label(printable(label))
            })
        });
        group = group.element(Snippet::source(text).line_start(first + 1).path(&name).annotations(annotations));
    }
    let trees = (!finding.trees.is_empty()).then(|| format!("The two trees:\n{}", side_by_side(&finding.trees)));
    let notes = finding.notes.iter().chain(&trees).map(|note| Level::NOTE.message(printable(note)));
    Renderer::styled().render(&[group.elements(notes)]) + "\n\n"
}
