//! The formatter. It moves white space inside rules, and nothing else.
//!
//! Line breaks that the author put between alternatives stay, so a second run has nothing left to decide.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::{Edit, Entry, Features, Span, Syntax, Token, TokenKind, indentation, line_breaks, line_end, newline};

pub(crate) const LINE_WIDTH: usize = 100;
/// A longer head does not push the defining symbols of its neighbours to the right.
const WIDEST_ALIGNED_HEAD: usize = 32;
const INDENT: usize = 4;

/// Edits for the rules that touch `within`.
pub(crate) fn format(syntax: &Syntax, within: Span) -> Vec<Edit> {
    if syntax.notation.has(Features::SPACING_MATTERS) {
        return Vec::new();
    }
    let newline = newline(&syntax.text);
    let page = syntax.notation.dialect.writes.page_widths.iter().copied().find(|&columns| fits(&syntax.text, columns));
    let indices: Vec<usize> = (0..syntax.entries.len()).collect();
    let mut edits = Vec::new();
    for block in indices.chunk_by(|&above, _| syntax.breaks_after(above) <= 1) {
        let mut layouts: Vec<Layout> =
            block.iter().filter_map(|&index| Layout::of(syntax, &syntax.entries[index])).collect();
        let widths = layouts.iter().filter(|layout| !layout.hangs()).map(|layout| width(&layout.head()));
        let widths: BTreeSet<usize> = widths.filter(|&width| width <= WIDEST_ALIGNED_HEAD).collect();
        // RFCs indent whole grammars; a block keeps the margin of its first rule.
        let margin = layouts.first().map_or("", |layout| layout.margin);
        let new_line = format!("{newline}{margin}");
        let render = |layout: &Layout, head_width| format!("{margin}{}", layout.render(head_width, &new_line));
        let stays_on_page = |layout: &Layout, head_width| {
            page.is_none_or(|columns| fits(&(render(layout, head_width) + layout.rest_of_line()), columns))
        };
        // On a page, heads are aligned only as far as there is room, and a rule that has none is left alone.
        layouts.retain(|layout| stays_on_page(layout, 0));
        let has_room = |&head_width: &usize| layouts.iter().all(|layout| stays_on_page(layout, head_width));
        let head_width = widths.into_iter().rfind(has_room).unwrap_or_default();
        for layout in layouts.iter().filter(|layout| layout.entry.span.overlaps(within)) {
            let span = Span::new(layout.entry.span.start() - layout.margin.len(), layout.entry.span.end());
            let text = render(layout, head_width);
            if text != syntax.slice(span) {
                edits.push(Edit::new(span, text));
            }
        }
    }
    edits
}

fn fits(text: &str, columns: usize) -> bool {
    text.split(['\n', '\r']).all(|line| width(line.trim_end()) <= columns)
}

/// Columns on a terminal.
pub(crate) fn width(text: &str) -> usize {
    UnicodeWidthStr::width(text)
}

struct Layout<'a> {
    syntax: &'a Syntax,
    entry: &'a Entry,
    margin: &'a str,
    definer: usize,
}

/// A run of tokens on one line, from a top-level bar, the defining symbol or a line break to the next.
struct Piece<'a> {
    text: String,
    first: &'a Token,
    /// It starts with a bar that parts the rule's own alternatives.
    is_alternative: bool,
    breaks_before: usize,
}

impl<'a> Layout<'a> {
    /// `None` for what is left alone: anything but a sound rule that starts its line and has a one-line head.
    fn of(syntax: &'a Syntax, entry: &'a Entry) -> Option<Layout<'a>> {
        entry.rule().filter(|_| entry.error.is_none())?;
        let margin = indentation(&syntax.text, entry.span.start()).filter(|margin| margin.is_ascii())?;
        let definer = entry.tokens.iter().position(|token| token.kind == TokenKind::Definer)?;
        let head = &entry.tokens[..definer];
        let one_line = line_breaks(syntax.slice(entry.tokens[0].span.join(head.last()?.span))) == 0;
        let layout = Layout { syntax, entry, margin, definer };
        (one_line && head.iter().all(|token| token.kind != TokenKind::Comment)).then_some(layout)
    }

    fn gap_before(&self, at: usize) -> &'a str {
        &self.syntax.text[self.entry.tokens[at - 1].span.end()..self.entry.tokens[at].span.start()]
    }

    /// A comment after the last symbol is no part of the entry, but moves with it.
    fn rest_of_line(&self) -> &'a str {
        &self.syntax.text[self.entry.span.end()..line_end(&self.syntax.text, self.entry.span.end())]
    }

    /// The defining symbol is on a line of its own, as is usual in yacc.
    fn hangs(&self) -> bool {
        line_breaks(self.gap_before(self.definer)) > 0
    }

    fn head(&self) -> String {
        let mut head = self.syntax.slice(self.entry.tokens[0].span).to_owned();
        for at in 1..self.definer {
            head.push_str(if self.gap_before(at).is_empty() { "" } else { " " });
            head.push_str(self.syntax.slice(self.entry.tokens[at].span));
        }
        head
    }

    fn pieces(&self) -> Vec<Piece<'a>> {
        let mut pieces: Vec<Piece> = Vec::new();
        let mut depth = 0_usize;
        let mut after_separator = false;
        for (at, token) in self.entry.tokens.iter().enumerate().skip(self.definer) {
            let (gap, text) = (self.gap_before(at), self.syntax.slice(token.span));
            let is_alternative = depth == 0 && token.kind == TokenKind::Bar;
            let breaks_before = line_breaks(gap);
            match pieces.last_mut() {
                Some(piece) if !is_alternative && breaks_before == 0 => {
                    // Authors line up actions and comments in columns.
                    let keeps_gap = !after_separator && matches!(token.kind, TokenKind::Code | TokenKind::Comment);
                    piece.text.push_str(if keeps_gap {
                        gap
                    } else if after_separator || !gap.is_empty() {
                        " "
                    } else {
                        ""
                    });
                    piece.text.push_str(text);
                }
                _ => pieces.push(Piece { text: text.to_owned(), first: token, is_alternative, breaks_before }),
            }
            after_separator = is_alternative || at == self.definer;
            depth = (depth + usize::from(token.kind == TokenKind::Open))
                .saturating_sub(usize::from(token.kind == TokenKind::Close));
        }
        pieces
    }

    fn render(&self, head_width: usize, new_line: &str) -> String {
        let pieces = self.pieces();
        let head = self.head();
        let definer_width = width(self.syntax.slice(self.entry.tokens[self.definer].span));
        let definer_column = if self.hangs() { INDENT } else { head_width.max(width(&head)) + 1 };
        // A body that starts below its head is indented a little, however long the head is.
        let starts_below =
            !self.hangs() && pieces.len() > 1 && pieces[1].breaks_before > 0 && width(&pieces[0].text) == definer_width;
        let bar_column = if starts_below { INDENT } else { definer_column + definer_width - 1 };
        let mut text = match self.hangs() {
            true => format!("{head}{new_line}{:INDENT$}", ""),
            false => format!("{head}{}", " ".repeat(definer_column - width(&head))),
        };
        for (number, line) in pieces.chunk_by(|_, next| next.breaks_before == 0).enumerate() {
            let indent = match line[0].first.kind {
                _ if number == 0 => definer_column,
                TokenKind::Bar if line[0].is_alternative => {
                    (bar_column + 1).saturating_sub(width(self.syntax.slice(line[0].first.span)))
                }
                TokenKind::Terminator => bar_column,
                _ => bar_column + 2,
            };
            if number > 0 {
                let blank = if line[0].breaks_before > 1 { new_line.trim_end_matches([' ', '\t']) } else { "" };
                text.push_str(&format!("{blank}{new_line}{}", " ".repeat(indent)));
            }
            let may_wrap = !self.syntax.notation.dialect.writes.keeps_lines;
            write_line(&mut text, line, indent, bar_column, new_line, may_wrap);
        }
        text
    }
}

/// Writes one of the author's lines; a long one gets an alternative a line, or is filled if they are all tiny.
fn write_line(text: &mut String, line: &[Piece], indent: usize, bar_column: usize, new_line: &str, may_wrap: bool) {
    const TINY: usize = 7;
    let too_long = may_wrap && indent + line.iter().map(|piece| width(&piece.text) + 1).sum::<usize>() > LINE_WIDTH + 1;
    let fill = line[1..].iter().all(|piece| width(&piece.text) <= TINY);
    let mut column = indent;
    for (number, piece) in line.iter().enumerate() {
        let only_bar = width(&piece.text) == 1 && number + 1 == line.len();
        // Moving the whole body below its head would be another layout on the next run.
        let starts_body = number == 1
            && line[0].first.kind == TokenKind::Definer
            && line[0].text.len() == line[0].first.span.range().len();
        let wraps =
            too_long && !only_bar && !starts_body && (!fill || column + 1 + width(&piece.text) > LINE_WIDTH - 2);
        if number > 0 && wraps {
            text.push_str(&format!("{new_line}{}", " ".repeat(bar_column)));
            column = bar_column;
        } else if number > 0 {
            text.push(' ');
            column += 1;
        }
        text.push_str(&piece.text);
        column += width(&piece.text);
    }
}
