//! What comments say, and which rule they speak of.

use super::{Span, Syntax, indentation, is_space, line_breaks};

const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];

/// The lines of a comment without its markers.
pub(crate) fn comment_body(text: &str, comment: Span) -> Vec<Span> {
    let whole = &text[comment.range()];
    let block = BLOCKS.iter().find_map(|(open, close)| whole.strip_prefix(open)?.strip_suffix(close));
    let body = block.unwrap_or_else(|| whole.trim_start_matches(|c| whole.starts_with(c)));
    let lines = body.split(['\n', '\r']).map(|line| line.trim_matches(is_space));
    let lines = lines.map(|line| if block.is_some() { line.trim_start_matches('*').trim_start() } else { line });
    lines.filter(|line| !line.is_empty()).map(|line| span_of(text, line)).collect()
}

/// The stretches of `line` between white space. White space inside `<…>` or `"…"` parts nothing.
pub(crate) fn words(text: &str, line: Span) -> Vec<Span> {
    let mut closer = None;
    let parts = text[line.range()].split(|c| {
        closer = match (closer, c) {
            (None, '<') => Some('>'),
            (None, '"') => Some('"'),
            (Some(expected), _) if expected == c => None,
            _ => closer,
        };
        closer.is_none() && is_space(c)
    });
    parts.filter(|word| !word.is_empty()).map(|word| span_of(text, word)).collect()
}

fn span_of(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    Span::new(start, start + part.len())
}

impl Syntax {
    /// The comments on lines of their own directly above an entry, top down.
    pub fn comments_above(&self, index: usize) -> Vec<Span> {
        let mut comments: Vec<Span> = (0..index)
            .rev()
            .take_while(|&above| self.stands_alone(above) && self.breaks_after(above) <= 1)
            .map(|above| self.entries[above].span)
            .collect();
        comments.reverse();
        comments
    }

    /// The comment that follows an entry on its last line.
    pub fn comment_beside(&self, index: usize) -> Option<Span> {
        let next = self.entries.get(index + 1)?;
        (next.is_comment() && self.breaks_after(index) == 0).then_some(next.span)
    }

    /// Every comment, with the rule that it is inside, beside or directly above.
    pub fn comments(&self) -> Vec<(Span, Option<usize>)> {
        let mut found = Vec::new();
        let mut below = None;
        for (index, entry) in self.entries.iter().enumerate().rev() {
            let before = found.len();
            let is_rule = |index: &usize| self.entries[*index].rule().is_some();
            let owner = match entry.is_comment() {
                true if self.stands_alone(index) => below.filter(|_| self.breaks_after(index) <= 1),
                true => index.checked_sub(1).filter(is_rule),
                false => Some(index).filter(is_rule),
            };
            found.extend(entry.comments().map(|comment| (comment, owner)));
            found[before..].reverse();
            below = owner.filter(|&owner| owner >= index);
        }
        found.reverse();
        found
    }

    fn stands_alone(&self, index: usize) -> bool {
        let entry = &self.entries[index];
        entry.is_comment() && indentation(&self.text, entry.span.start()).is_some()
    }

    /// Line breaks between an entry and the next.
    pub fn breaks_after(&self, index: usize) -> usize {
        let next = self.entries.get(index + 1).map_or(self.text.len(), |next| next.span.start());
        line_breaks(&self.text[self.entries[index].span.end()..next])
    }
}
