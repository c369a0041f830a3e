//! The code blocks of a Markdown file, as CommonMark finds them.

use std::borrow::Cow;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use super::{Block, Piece, Writing, grammar_label, lines};
use crate::syntax::{Span, line_start};

pub(super) fn blocks(text: &str) -> Vec<Block> {
    code_blocks(text, true).into_iter().map(|(_, block)| block).collect()
}

/// Without the blocks that are only indented. Each span takes in the fences too.
pub(super) fn fences(text: &str) -> Vec<(Span, Block)> {
    code_blocks(text, false)
}

fn code_blocks(text: &str, with_indented: bool) -> Vec<(Span, Block)> {
    let body = text.trim_start_matches('\u{feff}');
    let base = text.len() - body.len();
    // The parser of Markdown misses a fence that ends in a lone carriage return. All offsets stay as they are.
    let body = if body.contains('\n') { Cow::Borrowed(body) } else { Cow::Owned(body.replace('\r', "\n")) };
    let mut found = Vec::new();
    let (mut quotes, mut open, mut content) = (0_usize, None, None::<Span>);
    for (event, range) in Parser::new(&body).into_offset_iter() {
        let span = Span::new(base + range.start, base + range.end);
        match event {
            Event::Start(Tag::BlockQuote(_)) => quotes += 1,
            Event::End(TagEnd::BlockQuote(_)) => quotes = quotes.saturating_sub(1),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => open = Some(label(&info)),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)) if with_indented => open = Some(String::new()),
            Event::Text(_) if open.is_some() => content = Some(content.map_or(span, |known| known.join(span))),
            Event::End(TagEnd::CodeBlock) => {
                let (Some(label), Some(content)) = (open.take(), content.take()) else { continue };
                // kramdown-rfc fills such a block from another file when the document is built.
                if !text[content.range()].starts_with("{::include") {
                    found.push((span, Block { label, pieces: pieces(text, content, quotes) }));
                }
            }
            _ => {}
        }
    }
    found
}

/// The language in an info string such as `ebnf`, `ABNF title="x"`, `ebnf,ignore` or `{#sums .ebnf}`.
fn label(info: &str) -> String {
    let mut words = info.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty() && *word != "language");
    let among_attributes = words.clone().find(|word| info.starts_with('{') && grammar_label(word).is_some());
    among_attributes.or(words.next()).unwrap_or_default().to_lowercase()
}

/// A piece for each line, without the marks of the block quotes around it. A list's indentation is left to the
/// excerpt, which takes off whatever all lines of a block share.
fn pieces(text: &str, content: Span, quotes: usize) -> Vec<Piece> {
    let whole_lines = Span::new(line_start(text, content.start()), content.end());
    let piece = |line: Span| {
        let mut rest = &text[line.range()];
        for _ in 0..quotes {
            let Some(after) = rest.trim_start_matches([' ', '\t']).strip_prefix('>') else { break };
            rest = after;
        }
        let span = Span::new(line.end() - rest.len(), line.end());
        Piece { span, margin: line.len() - rest.len(), writing: Writing::Verbatim }
    };
    lines(text, whole_lines).map(piece).collect()
}
