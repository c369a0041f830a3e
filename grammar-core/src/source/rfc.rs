//! The rules that stand between the paragraphs of an RFC's plain text, across its page breaks.
//!
//! Nothing marks them, so each stretch that is laid out like a rule is a candidate, and [`evidence::choose`] tells
//! the rules from examples and pseudocode.

use super::evidence::{self, Sketch};
use super::{Block, Piece, Writing, lines};
use crate::syntax::{Span, indentation, is_space, line_end, line_start};

/// The first page names the series within this many bytes.
const MASTHEAD: usize = 2000;

/// A line that is neither blank nor a page's header or footer.
struct Line<'a> {
    span: Span,
    indent: usize,
    /// Without white space at either end.
    text: &'a str,
    text_start: usize,
    above: Above,
}

/// What parts a line from the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Above {
    Nothing,
    /// This many bytes of blank lines.
    Blank(usize),
    PageBreak,
}

/// Whether the text has an RFC's masthead or its page footers.
pub(super) fn has_page_furniture(text: &str) -> bool {
    let top = &text[..text.floor_char_boundary(MASTHEAD)];
    let is_masthead = |mark: &str| top.match_indices(mark).any(|(at, _)| indentation(top, at).is_some());
    let mut pages = memchr::memmem::find_iter(text.as_bytes(), "[Page ");
    let mut before_form_feeds =
        text.split('\u{c}').rev().skip(1).filter_map(|page| page.trim_end().lines().next_back());
    ["Request for Comments:", "Request For Comments:", "Internet-Draft  ", "INTERNET-DRAFT  "]
        .into_iter()
        .any(is_masthead)
        || before_form_feeds.any(is_footer)
        || pages.any(|at| {
            let is_last = text[at..].bytes().take("[Page 99999]  ".len()).any(|byte| matches!(byte, b'\n' | b'\r'));
            is_last && is_footer(&text[line_start(text, at)..line_end(text, at)])
        })
}

/// Whether the text is laid out as a part of an RFC: numbered headings at the margin, and ABNF indented below them.
pub(super) fn has_sections(text: &str) -> bool {
    let is_heading = |line: &Line| {
        let number = line.text.split(' ').next().unwrap_or_default();
        let is_numbered = number.starts_with(|c: char| c.is_ascii_digit()) && number.contains('.');
        line.indent == 0 && (is_numbered || number == "Appendix")
    };
    let lines = content(text);
    let heads = || lines.iter().filter_map(|line| Some((line.indent, evidence::head(line.text)?.definer)));
    lines.iter().any(is_heading)
        && heads().any(|(_, definer)| definer == "=")
        && heads().all(|(indent, definer)| definer == ":" || definer == "=" && indent > 0)
        && !lines.iter().any(|line| {
            evidence::head(line.text).is_some() && line.text.ends_with([';', '.']) && !line.text.contains("; ")
        })
}

pub(super) fn blocks(text: &str) -> Vec<Block> {
    let lines = content(text);
    let (mut candidates, mut sketches, mut at) = (Vec::<std::ops::Range<usize>>::new(), Vec::new(), 0);
    while at < lines.len() {
        let follows_rule = candidates.last().is_some_and(|last| last.end == at);
        let comments = lines[at..].iter().take_while(|line| line.text.starts_with(';')).count();
        let head = at + comments;
        let Some(end) = rule_end(&lines, head).filter(|_| follows_rule || starts_paragraph(&lines, at)) else {
            at = head.max(at + 1);
            continue;
        };
        let rule = lines[head..end].iter().map(|line| line.text).collect::<Vec<_>>().join("\n ");
        let is_aligned = |last: &std::ops::Range<usize>| {
            let mut heads = lines[last.clone()].iter().filter(|line| !line.text.starts_with(';'));
            heads.next().is_some_and(|line| line.indent == lines[head].indent)
        };
        sketches.push(Sketch::of_rule(&rule, follows_rule && candidates.last().is_some_and(is_aligned)));
        candidates.push(at..end);
        at = end;
    }
    let chosen = evidence::choose(&sketches);
    let definer = sketches.iter().zip(&chosen).find(|(_, is_chosen)| **is_chosen).map(|(sketch, _)| sketch.definer);
    let rules: Vec<_> = candidates.into_iter().zip(chosen).filter(|&(_, is_chosen)| is_chosen).collect();
    // The RFCs of MIME write ABNF with `:=`.
    let is_mime = definer == Some(":=") && rules.iter().all(|(rule, _)| !lines[rule.start].text.starts_with('<'));
    let is_abnf = is_mime || definer == Some("=");
    let block = |run: &[(std::ops::Range<usize>, bool)]| Block {
        label: if is_abnf { "abnf" } else { "bnf" }.to_owned(),
        pieces: pieces(&lines[run[0].0.start..run[run.len() - 1].0.end], is_mime),
    };
    rules.chunk_by(|(above, _), (below, _)| above.end == below.start).map(block).collect()
}

/// With `hides_colons`, each `:=` is read as `=`.
fn pieces(lines: &[Line], hides_colons: bool) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let blank = if let (1.., Above::Blank(bytes)) = (index, line.above) { bytes } else { 0 };
        let mut start = line.span.start() - blank;
        let is_head = hides_colons && evidence::head(line.text).is_some_and(|head| head.definer == ":=");
        if let Some(colon) = line.text.find(":=").filter(|_| is_head).map(|at| line.text_start + at) {
            pieces.push(Piece::new(Span::new(start, colon), Writing::Verbatim));
            pieces.push(Piece::new(Span::new(colon, colon + 1), Writing::Hidden));
            start = colon + 1;
        }
        pieces.push(Piece::new(Span::new(start, line.span.end()), Writing::Verbatim));
    }
    pieces
}

/// A sentence may wrap so that a line starts with `x = y`, but a rule is set off, if only by a colon or a margin.
fn starts_paragraph(lines: &[Line], at: usize) -> bool {
    let Some(above) = at.checked_sub(1).map(|above| &lines[above]) else { return true };
    lines[at].above != Above::Nothing || above.text.ends_with(':') && above.indent < lines[at].indent
}

/// The index after the last line of the rule that starts at `head`, if one does.
fn rule_end(lines: &[Line], head: usize) -> Option<usize> {
    let first = lines.get(head)?;
    let below = lines.get(head + 1).filter(|line| line.above == Above::Nothing && line.text.starts_with('='));
    let joined = below.map(|line| format!("{} {}", first.text, line.text));
    evidence::head(joined.as_deref().unwrap_or(first.text)).filter(|head| head.definer != ":")?;
    let code = |line: &Line<'_>| evidence::before_comment(line.text).trim_end().to_owned();
    let mut last = code(first);
    let length = lines[head + 1..].iter().take_while(|line| {
        let is_deeper = line.indent > first.indent;
        let is_linked = line.text.starts_with(['/', '|'])
            || last.ends_with(['/', '|', '=', '(', '['])
            || evidence::leaves_prose_open(&last);
        let goes_on = match line.above {
            _ if line.text.starts_with(';') => is_deeper || line.above == Above::Nothing,
            _ if evidence::head(line.text).is_some_and(|head| head.definer != ":") => false,
            Above::Nothing => is_deeper || is_linked && line.indent == first.indent,
            Above::Blank(_) => is_deeper && is_linked,
            Above::PageBreak => is_deeper && (is_linked || evidence::could_be_body(line.text)),
        };
        if !line.text.starts_with(';') {
            last = code(line);
        }
        goes_on
    });
    Some(head + 1 + length.count())
}

fn content(text: &str) -> Vec<Line<'_>> {
    let mut found = Vec::new();
    let (mut above, mut awaits_header) = (Above::Nothing, false);
    for span in lines(text, Span::new(0, text.len())) {
        let whole = &text[span.range()];
        let trimmed = whole.trim_matches(is_space);
        let indent = whole.len() - whole.trim_start_matches([' ', '\t']).len();
        if whole.contains('\u{c}') || is_footer(whole) {
            // Some RFCs have the header on the line of the form feed.
            (above, awaits_header) = (Above::PageBreak, trimmed.is_empty() || is_footer(whole));
        } else if trimmed.is_empty() {
            above = match above {
                Above::Nothing => Above::Blank(span.len()),
                Above::Blank(bytes) => Above::Blank(bytes + span.len()),
                Above::PageBreak => Above::PageBreak,
            };
        } else if !(std::mem::take(&mut awaits_header) && indent == 0 && evidence::head(trimmed).is_none()) {
            let text_start = span.end() - whole.trim_start_matches(is_space).len();
            found.push(Line {
                span,
                indent,
                text: trimmed,
                text_start,
                above: std::mem::replace(&mut above, Above::Nothing),
            });
        }
    }
    found
}

/// `Writer      Standards Track      [Page 12]`, unless a grammar quotes it in a comment.
fn is_footer(line: &str) -> bool {
    let page = line.trim_end_matches(is_space).strip_suffix(']').and_then(|rest| rest.rsplit_once("[Page "));
    let is_numbered = page.is_some_and(|(_, number)| number.chars().all(char::is_alphanumeric));
    // The oldest RFCs have `- 12 -` in the middle.
    let middle = line.split_once("   - ").and_then(|(_, rest)| rest.split_once(" -   "));
    (is_numbered || middle.is_some_and(|(number, _)| number.parse::<u16>().is_ok()))
        && !line.trim_start().starts_with([';', '#', '/', '*'])
}
