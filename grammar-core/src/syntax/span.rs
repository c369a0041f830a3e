//! Places in the text, and lines around them.

use std::ops::Range;

/// A range of bytes in a document's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start.min(end) as u32, end: end as u32 }
    }

    /// The empty span at an offset.
    pub fn at(offset: usize) -> Span {
        Span::new(offset, offset)
    }

    /// The first byte.
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The byte after the last.
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The same bytes, for slicing.
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// Whether a cursor at `offset` is inside the span or at either end.
    pub fn touches(self, offset: usize) -> bool {
        self.start() <= offset && offset <= self.end()
    }

    pub(crate) fn len(self) -> usize {
        self.end() - self.start()
    }

    pub(crate) fn covers(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub(crate) fn overlaps(self, other: Span) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub(crate) fn join(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// Moves the ends that lie after `change`. It means nothing for an end inside it.
    pub(crate) fn shift(&mut self, change: Change) {
        if self.end > change.old.start {
            let by = change.growth();
            self.start = self.start.wrapping_add_signed(if self.start >= change.old.end { by } else { 0 });
            self.end = self.end.wrapping_add_signed(by);
        }
    }
}

/// A replacement of some text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What is replaced.
    pub span: Span,
    /// What stands there afterwards.
    pub text: String,
}

impl Edit {
    pub(crate) fn new(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    /// Edits that do `first` and then `second`, which leaves `result`. Those that meet become one, and no others, so
    /// that the text between them is not touched.
    pub(crate) fn compose(first: &[Edit], second: &[Edit], result: &str) -> Vec<Edit> {
        let growth = |edit: &Edit| edit.text.len() as isize - edit.span.len() as isize;
        // Each edit's place in the text between the two steps, and how much it adds in the first and in the second.
        let mut grown = 0;
        let mut places = Vec::from_iter(first.iter().map(|edit| {
            let start = edit.span.start().saturating_add_signed(grown);
            grown += growth(edit);
            (Span::new(start, start + edit.text.len()), [growth(edit), 0])
        }));
        places.extend(second.iter().map(|edit| (edit.span, [0, growth(edit)])));
        places.sort_by_key(|&(span, _)| span);
        places.dedup_by(|(span, growth), (earlier, sum)| {
            let meet = earlier.overlaps(*span);
            if meet {
                (*earlier, *sum) = (earlier.join(*span), [sum[0] + growth[0], sum[1] + growth[1]]);
            }
            meet
        });
        let mut grown = [0, 0];
        let edits = places.into_iter().map(|(span, growth)| {
            let ends = |at: usize, grown: [isize; 2]| {
                (at.saturating_add_signed(-grown[0]), at.saturating_add_signed(grown[1]).min(result.len()))
            };
            let start = ends(span.start(), grown);
            grown = [grown[0] + growth[0], grown[1] + growth[1]];
            let end = ends(span.end(), grown);
            Edit::new(Span::new(start.0, end.0), result.get(start.1..end.1).unwrap_or_default())
        });
        edits.collect()
    }

    /// Applies edits that a [`crate::Document`] gave for `text`. They come in order and do not overlap.
    pub fn apply(edits: &[Edit], text: &str) -> String {
        let mut result = String::with_capacity(text.len());
        let mut done = 0;
        for edit in edits {
            result.push_str(text.get(done..edit.span.start()).unwrap_or_default());
            result.push_str(&edit.text);
            done = done.max(edit.span.end());
        }
        result + text.get(done..).unwrap_or_default()
    }
}

/// The one stretch in which two texts differ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub old: Span,
    pub new: Span,
}

impl Change {
    pub fn between(old: &str, new: &str) -> Change {
        const BLOCK: usize = 64;
        let (a, b) = (old.as_bytes(), new.as_bytes());
        let mut start = a.chunks_exact(BLOCK).zip(b.chunks_exact(BLOCK)).take_while(|(x, y)| x == y).count() * BLOCK;
        start += a[start..].iter().zip(&b[start..]).take_while(|(x, y)| x == y).count();
        start = old.floor_char_boundary(start);
        let (a, b) = (&a[start..], &b[start..]);
        let mut tail = a.rchunks_exact(BLOCK).zip(b.rchunks_exact(BLOCK)).take_while(|(x, y)| x == y).count() * BLOCK;
        let (a, b) = (&a[..a.len() - tail], &b[..b.len() - tail]);
        tail += a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
        let tail = old.len() - old.ceil_char_boundary(old.len() - tail);
        Change { old: Span::new(start, old.len() - tail), new: Span::new(start, new.len() - tail) }
    }

    pub fn growth(self) -> i32 {
        self.new.len() as i32 - self.old.len() as i32
    }

    /// Where a span of the old text is in the new one, unless all of it was replaced.
    pub fn follow(self, span: Span) -> Option<Span> {
        let moved = |offset: usize| offset - self.old.end() + self.new.end();
        let inside = |offset: usize| offset.min(self.old.start());
        let start = if span.start() >= self.old.end() { moved(span.start()) } else { inside(span.start()) };
        let end = if span.end() <= self.old.start() { span.end() } else { moved(span.end().max(self.old.end())) };
        (!self.old.covers(span)).then(|| Span::new(start, end.max(start)))
    }
}

pub(crate) fn is_line_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

/// White space, with the invisible characters that word processors and web pages leave behind.
pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

pub(crate) fn is_blank(c: char) -> bool {
    is_space(c) && !is_line_break(c)
}

pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |at| at + 1)
}

pub(crate) fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |at| offset + at)
}

/// The start of the line after the one that holds `offset`.
pub(crate) fn next_line(text: &str, offset: usize) -> usize {
    let end = line_end(text, offset);
    (end + if text[end..].starts_with("\r\n") { 2 } else { 1 }).min(text.len())
}

pub(crate) fn line_breaks(text: &str) -> usize {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n")).count()
}

/// The white space before `offset`, if nothing else precedes it on its line.
pub(crate) fn indentation(text: &str, offset: usize) -> Option<&str> {
    let before = text[..offset].trim_end_matches(is_blank);
    (before.is_empty() || before.ends_with(is_line_break)).then(|| &text[before.len()..offset])
}

/// The line end that the text uses.
pub(crate) fn newline(text: &str) -> &'static str {
    match &text[line_end(text, 0)..] {
        rest if rest.starts_with("\r\n") => "\r\n",
        rest if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}
