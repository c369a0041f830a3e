//! The blocks of a document as one text, and the map between its places and the document's.
//!
//! The text around the blocks leaves only its line breaks behind, so a line has the same number in both. Each block
//! loses the margin that all its lines share, so that blocks at different depths line up.

use super::{Block, Piece, Writing, lines};
use crate::syntax::{Span, line_breaks, line_start, newline};

#[derive(Default)]
pub(crate) struct Excerpt {
    pub text: String,
    /// In the order of both texts. None is empty.
    pub(super) runs: Vec<Run>,
    pub(super) blocks: Vec<Placed>,
}

/// A piece of one line, at its place in the excerpt.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub inner: Span,
    pub piece: Piece,
}

/// A block at its place in the excerpt.
pub(super) struct Placed {
    pub inner: Span,
    /// What starts a new line of this block in the document.
    pub margin: String,
    /// XML allows `>` and `&gt;`, and an edit keeps to the author's choice.
    pub has_bare_greater_than: bool,
}

impl Excerpt {
    pub(super) fn new(document: &str, blocks: &[Block]) -> Excerpt {
        let mut excerpt = Excerpt::default();
        let (newline, mut done, mut owed) = (newline(document), 0, 0);
        for block in blocks {
            let (pieces, margin) = without_margin(document, block);
            let mut start = None;
            for piece in pieces {
                owed += line_breaks(&document[done..piece.span.start()]);
                done = piece.span.end();
                let starts_line = excerpt.text.is_empty() || excerpt.text.ends_with(['\n', '\r']);
                if start.is_none() && !starts_line {
                    owed = owed.max(1);
                }
                // The lines of a page break would part a rule, so they wait for the start of the next one.
                let goes_on = document[piece.span.range()].starts_with([' ', '\t', '/', '|']);
                if start.is_none() || starts_line && !goes_on {
                    excerpt.text.push_str(&newline.repeat(std::mem::take(&mut owed)));
                }
                let at = excerpt.text.len();
                piece.decode(document, &mut excerpt.text);
                excerpt.runs.push(Run { inner: Span::new(at, excerpt.text.len()), piece });
                start.get_or_insert(at);
            }
            let is_bare =
                |piece: &Piece| piece.writing == Writing::Escaped && document[piece.span.range()].contains('>');
            let has_bare_greater_than = block.pieces.iter().any(is_bare);
            let inner = start.map(|start| Span::new(start, excerpt.text.len()));
            excerpt.blocks.extend(inner.map(|inner| Placed { inner, margin, has_bare_greater_than }));
        }
        excerpt
    }

    /// Each block's place in the excerpt.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = Span> {
        self.blocks.iter().map(|block| block.inner)
    }

    /// The index of the last block that starts at or before an offset of the excerpt.
    pub fn block_at(&self, offset: usize) -> usize {
        self.blocks.partition_point(|block| block.inner.start() <= offset).saturating_sub(1)
    }

    /// The place in the excerpt of a cursor in the document. `None` outside the blocks.
    pub fn offset_in(&self, offset: usize) -> Option<usize> {
        let after = self.runs.partition_point(|run| run.piece.span.start() - run.piece.margin <= offset);
        let run = self.runs[..after].last()?;
        let ends_line = self.text[run.inner.range()].ends_with(['\n', '\r']);
        (offset + usize::from(ends_line) <= run.piece.span.end()).then(|| run.inward(offset))
    }

    /// The part of the excerpt that a stretch of the document holds. `None` where it has no part of a block.
    pub fn span_in(&self, span: Span) -> Option<Span> {
        let first = self.runs.get(self.runs.partition_point(|run| run.piece.span.end() <= span.start()));
        let last = self.runs[..self.runs.partition_point(|run| run.piece.span.start() < span.end())].last();
        let start = self.offset_in(span.start()).or(first.map(|run| run.inner.start()))?;
        let end = self.offset_in(span.end()).or(last.map(|run| run.inner.end()))?;
        (start < end || self.offset_in(span.start()).is_some()).then(|| Span::new(start, end.max(start)))
    }

    /// The place in the document of a stretch of the excerpt.
    pub fn span_out(&self, span: Span) -> Span {
        let first = self.runs.partition_point(|run| run.inner.end() <= span.start());
        let last = self.runs.partition_point(|run| run.inner.start() < span.end()).checked_sub(1);
        let start = self.runs.get(first).map(|run| run.outward(span.start()));
        let end = last.map(|last| self.runs[last].outward(span.end()));
        match (start, end) {
            (Some(start), Some(end)) if span.len() > 0 => Span::new(start, end.max(start)),
            _ => Span::at(start.or(end).unwrap_or_default()),
        }
    }
}

impl Run {
    pub fn outward(&self, offset: usize) -> usize {
        match offset.saturating_sub(self.inner.start()) {
            within if within >= self.inner.len() => self.piece.span.end(),
            _ if matches!(self.piece.writing, Writing::Reference(_)) => self.piece.span.start(),
            within => self.piece.span.start() + within,
        }
    }

    fn inward(&self, offset: usize) -> usize {
        match offset.saturating_sub(self.piece.span.start()) {
            within if within >= self.piece.span.len() => self.inner.end(),
            _ if matches!(self.piece.writing, Writing::Reference(_)) => self.inner.start(),
            within => self.inner.start() + within,
        }
    }
}

/// The pieces of a block cut into lines, without the white space that starts all of them; and that margin as the
/// document has it.
fn without_margin(document: &str, block: &Block) -> (Vec<Piece>, String) {
    let cut = |piece: &Piece| {
        let piece = *piece;
        let part = move |span: Span| Piece {
            span,
            margin: if span.start() == piece.span.start() { piece.margin } else { 0 },
            ..piece
        };
        lines(document, piece.span).map(part)
    };
    let mut pieces: Vec<Piece> = block.pieces.iter().flat_map(cut).collect();
    let text = |piece: &Piece| &document[piece.span.range()];
    let ends_line = |piece: &Piece| text(piece).ends_with(['\n', '\r']);
    let indent = |piece: &Piece| &text(piece)[..text(piece).len() - text(piece).trim_start_matches([' ', '\t']).len()];
    let is_filled = |line: &&[Piece]| line.iter().any(|piece| !text(piece).trim().is_empty());
    let firsts = || pieces.split_inclusive(ends_line).filter(is_filled).map(|line| line[0]);
    let Some(first) = firsts().next() else { return (Vec::new(), String::new()) };
    let common = |a: &str, b: &str| a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    let shared = firsts().map(|piece| common(indent(&first), indent(&piece))).min().unwrap_or_default();
    let start = first.span.start() - first.margin;
    let starts_line = start == line_start(document, start);
    let margin = if starts_line { &document[start..first.span.start() + shared] } else { "" };
    for line in pieces.split_inclusive_mut(ends_line) {
        let taken = indent(&line[0]).len().min(shared);
        line[0].span = Span::new(line[0].span.start() + taken, line[0].span.end());
        line[0].margin += taken;
    }
    pieces.retain(|piece| piece.span.len() > 0);
    (pieces, margin.to_owned())
}
