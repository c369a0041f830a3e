//! Hovers, as Markdown or as plain text.

use grammar_core::{Block, Finding};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::lsp::revision::Revision;
use crate::render::{fence, markdown_code, markdown_text, side_by_side};

pub fn at(revision: &Revision, position: Position) -> Option<Hover> {
    let (document, offset) = (revision.document(), revision.lines.offset(position));
    let hover = document.hover(offset);
    let shown = revision.shown().filter(|(shown, _)| shown.text() == document.text());
    let ambiguity = shown.as_ref().and_then(|(_, findings)| {
        findings.iter().find(|finding| !finding.trees.is_empty() && finding.span.touches(offset))
    });
    let span = hover.as_ref().map(|hover| hover.span).or(ambiguity.map(|finding| finding.span))?;
    let blocks: Vec<Block> =
        ambiguity.into_iter().flat_map(trees).chain(hover.into_iter().flat_map(|hover| hover.blocks)).collect();
    let (kind, write): (_, fn(&Block) -> String) =
        if revision.abilities.markdown { (MarkupKind::Markdown, markdown) } else { (MarkupKind::PlainText, plain) };
    let paragraphs = blocks.chunk_by(|a, b| matches!((a, b), (Block::Fact(..), Block::Fact(..))));
    let value =
        paragraphs.map(|lines| lines.iter().map(write).collect::<Vec<_>>().join("\n")).collect::<Vec<_>>().join("\n\n");
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(revision.lines.range(span)),
    })
}

fn trees(finding: &Finding) -> Vec<Block> {
    let sentence = finding.sentence.iter().map(|sentence| Block::Fact("Ambiguous sentence", sentence.clone()));
    sentence.chain([Block::Drawing(side_by_side(&finding.trees))]).collect()
}

fn markdown(block: &Block) -> String {
    let fenced = |language: &str, text: &str| format!("{0}{language}\n{text}\n{0}", fence(text, 3));
    match block {
        Block::Source(text) => fenced("bnf", text),
        Block::Drawing(text) => fenced("text", text),
        Block::Fact(label, value) => format!("- **{label}** {}", markdown_code(value)),
        // Symbols stand between backticks, in our sentences and in authors' comments. All else is made literal.
        Block::Text(text) if text.matches('`').count() % 2 == 0 && !text.contains("``") => text
            .split('`')
            .enumerate()
            .map(|(index, part)| if index % 2 == 1 { markdown_code(part) } else { markdown_text(part) })
            .collect(),
        other => markdown_text(&plain(other)),
    }
}

fn plain(block: &Block) -> String {
    match block {
        Block::Source(text) | Block::Drawing(text) | Block::Text(text) => text.clone(),
        Block::Fact(label, value) => format!("{label}: {value}"),
        _ => String::new(),
    }
}
