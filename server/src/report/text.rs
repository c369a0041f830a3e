//! Bounded text and bounded lists.

use grammar_core::wording::shortened;
pub use grammar_core::wording::{counted, number};
use grammar_core::{Cancel, Cancelled};
use maud::{Markup, PreEscaped, html};

use super::limits;

/// At most `most` characters and an ellipsis. Characters that would hide or reorder others are replaced.
pub fn legible(text: &str, most: usize) -> String {
    let visible = |c: char| match c {
        '\t' | '\n' | '\r' => ' ',
        '\0'..' ' | '\u{7f}'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    };
    if text.len() <= most && text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.to_owned();
    }
    shortened(text.chars().take(most + 1).map(visible).collect(), most)
}

pub fn symbol(text: &str) -> String {
    legible(text, limits::SYMBOL)
}

/// A message, with what it has between backticks as code.
pub fn prose(message: &str) -> Markup {
    let message = legible(message, limits::SENTENCE);
    let mut pieces = Vec::new();
    let mut rest = &message[..];
    while let Some((before, after)) = rest.split_once('`') {
        // A symbol may itself hold a backtick, so only one at the end of a word closes.
        let closes = |&at: &usize| at > 0 && after[at + 1..].chars().next().is_none_or(|c| " .,:;)?".contains(c));
        let Some(end) = after.match_indices('`').map(|(at, _)| at).find(closes) else { break };
        pieces.push((before, &after[..end]));
        rest = &after[end + 1..];
    }
    html! { @for (words, code) in pieces { (words) code { (code) } } (rest) }
}

/// Says what the page lacks.
pub fn left_out(what: &str) -> Markup {
    html! { p.left-out { (prose(what)) } }
}

/// The first few, parted by commas, and how many more there are.
pub fn some_of(items: impl ExactSizeIterator<Item = Markup>) -> Markup {
    first_of(limits::NAMES, items)
}

/// As [`some_of`], with another bound.
pub fn first_of(most: usize, items: impl ExactSizeIterator<Item = Markup>) -> Markup {
    let more = items.len().saturating_sub(most);
    html! {
        @for (index, item) in items.take(most).enumerate() { @if index > 0 { ", " } (item) }
        @if more > 0 { " and " (number(more)) " more" }
    }
}

/// Joins pieces until they pass `bytes`, and counts those that it took.
pub fn within(
    bytes: usize,
    cancel: &Cancel,
    pieces: impl Iterator<Item = Markup>,
) -> Result<(Markup, usize), Cancelled> {
    let (mut joined, mut count) = (String::new(), 0);
    for piece in pieces {
        cancel.check()?;
        joined += &piece.0;
        joined.push('\n');
        count += 1;
        if joined.len() > bytes {
            break;
        }
    }
    Ok((PreEscaped(joined), count))
}
