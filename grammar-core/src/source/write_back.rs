//! Edits of an excerpt to edits of its document. None of them touches a byte outside a block.

use super::Writing;
use super::excerpt::{Excerpt, Placed, Run};
use crate::syntax::{Change, Edit, Span, is_space, line_end, next_line};

impl Excerpt {
    /// `None` where the edit would have to change a page break, markup, or the text between two blocks.
    pub fn write_back(&self, document: &str, edit: &Edit) -> Option<Edit> {
        let edit = self.within_block(edit)?;
        self.in_place(&edit).or_else(|| self.by_lines(document, &edit)).or_else(|| {
            // What cannot be changed may lie in a part that stays as it is.
            let change = Change::between(&self.text[edit.span.range()], &edit.text);
            let span = Span::new(edit.span.start() + change.old.start(), edit.span.start() + change.old.end());
            let parts_line_break = |at: usize| self.text[..at].ends_with('\r') && self.text[at..].starts_with('\n');
            let least = Edit::new(span, &edit.text[change.new.range()]);
            (!parts_line_break(span.start()) && !parts_line_break(span.end()))
                .then(|| self.in_place(&least).or_else(|| self.by_lines(document, &least)))?
        })
    }

    /// Leaves out the blank lines that stand for the text around a block. A new first line moves down to the grammar.
    fn within_block(&self, edit: &Edit) -> Option<Edit> {
        let start = edit.span.start().min(self.text.len());
        let block = self.blocks.get(self.block_at(start))?.inner;
        if start == 0 && edit.span.len() == 0 {
            let first = self.text.len() - self.text.trim_start_matches(is_space).len();
            return Some(Edit::new(Span::at(crate::syntax::line_start(&self.text, first)), &edit.text));
        }
        let end = edit.span.end().min(self.text.len());
        let inside = Span::new(start, end.min(block.end()));
        let is_blank_beyond = self.text.get(inside.end()..end)?.chars().all(is_space);
        (block.touches(start) && is_blank_beyond).then(|| Edit::new(inside, &edit.text))
    }

    /// A change inside one line and one piece, such as a new name.
    fn in_place(&self, edit: &Edit) -> Option<Edit> {
        let run = self.runs.get(self.runs.partition_point(|run| run.inner.end() <= edit.span.start()))?;
        let is_one_line = |text: &str| !text.contains(['\n', '\r']);
        let old = &self.text[edit.span.range()];
        let fits = match run.piece.writing {
            Writing::Marked => !old.is_empty() && !edit.text.is_empty() && !edit.text.contains(is_space),
            Writing::Unknown | Writing::Hidden | Writing::Reference(_) => false,
            _ => is_one_line(old) && is_one_line(&edit.text),
        };
        let span = Span::new(run.outward(edit.span.start()), run.outward(edit.span.end()));
        let text = encoded(&edit.text, run.piece.writing, &self.blocks[self.block_at(edit.span.start())])?;
        (fits && run.inner.covers(edit.span)).then(|| Edit::new(span, text))
    }

    /// A margin belongs to the line that it starts: it goes when the line goes, and each new line gets one.
    fn by_lines(&self, document: &str, edit: &Edit) -> Option<Edit> {
        let (span, block) = (edit.span, &self.blocks[self.block_at(edit.span.start())]);
        let after = self.runs.partition_point(|run| run.inner.end() <= span.start());
        let first = if span.start() == block.inner.end() { after.checked_sub(1)? } else { after };
        let last = self.runs.partition_point(|run| run.inner.start() < span.end()).saturating_sub(1).max(first);
        let runs = self.runs.get(first..=last)?;
        let is_editable =
            |run: &Run| !matches!(run.piece.writing, Writing::Marked | Writing::Unknown | Writing::Hidden);
        let adjoin = |pair: &[Run]| {
            pair[0].inner.end() == pair[1].inner.start()
                && pair[0].piece.span.end() + pair[1].piece.margin == pair[1].piece.span.start()
        };
        if !runs.iter().all(is_editable) || !runs.windows(2).all(adjoin) || runs[0].inner.start() > span.start() {
            return None;
        }
        let starts_line = |at: usize| at == block.inner.start() || self.text[..at].ends_with(['\n', '\r']);
        let old_margin = if span.start() == runs[0].inner.start() { runs[0].piece.margin } else { 0 };
        let start = runs[0].outward(span.start()) - old_margin;
        let mut is_line_start = starts_line(span.start()) && (start == 0 || document[..start].ends_with(['\n', '\r']));
        let mut text = String::new();
        let mut at = 0;
        while at < edit.text.len() {
            if is_line_start {
                text += if line_end(&edit.text, at) == at { block.margin.trim_end() } else { &block.margin };
            }
            let line = &edit.text[at..next_line(&edit.text, at)];
            text += &encoded(line, runs[0].piece.writing, block)?;
            (is_line_start, at) = (line.ends_with(['\n', '\r']), at + line.len());
        }
        let mut end = if span.len() == 0 { start } else { runs[runs.len() - 1].outward(span.end()) };
        match (starts_line(span.end()), is_line_start) {
            (false, true) if line_end(&self.text, span.end()) == span.end() => text += block.margin.trim_end(),
            (false, true) => text += &block.margin,
            // The rest of a line joins the new text, so it loses its margin; a closing fence cannot.
            (true, false) if start == 0 || document[..end].ends_with(['\n', '\r']) => {
                let next = self.runs.get(self.runs.partition_point(|run| run.inner.start() < span.end()))?;
                if span.end() == block.inner.end() || next.piece.span.start() - next.piece.margin != end {
                    return None;
                }
                end += next.piece.margin;
            }
            _ => {}
        }
        Some(Edit::new(Span::new(start, end), text))
    }
}

/// The escaping of `quick_xml` does not serve: it writes `&#13;` for each CR of a file's line breaks.
fn encoded(text: &str, writing: Writing, block: &Placed) -> Option<String> {
    let escaped = || text.replace('&', "&amp;").replace('<', "&lt;");
    match writing {
        Writing::Verbatim => Some(text.to_owned()),
        Writing::Cdata => (!text.contains("]]>")).then(|| text.to_owned()),
        _ if block.has_bare_greater_than => Some(escaped().replace("]]>", "]]&gt;")),
        _ => Some(escaped().replace('>', "&gt;")),
    }
}
