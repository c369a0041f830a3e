//! ```text
//! drink ::= "caf�"
//!               ^ this character was lost: its bytes are no text in the file's encoding
//! ```
//!
//! Editors and the command line both put U+FFFD where they cannot decode, so that is what is looked for.

use super::{Severity, Sink};
use crate::document::{Code, Document};
use crate::syntax::Span;
use crate::wording::counted;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let (syntax, text) = (document.syntax(), document.text());
    // XML's characters end at U+FFFD, so a range may name it on purpose.
    let ends_range = |at: usize| {
        let before = text[..at].trim_end_matches(['"', '\'', ' ']);
        let from = before.strip_suffix('-').or_else(|| before.strip_suffix(".."));
        from.is_some_and(|from| {
            from.trim_end_matches(['"', '\'', ' ']).ends_with(|c| ('\u{e000}'..'\u{fffd}').contains(&c))
        })
    };
    let places = memchr::memmem::find_iter(text.as_bytes(), "\u{fffd}").filter(|&at| !ends_range(at));
    let mut places: Vec<Span> = places.map(|at| Span::new(at, at + '\u{fffd}'.len_utf8())).collect();
    let is_in_rule = |place: &Span| {
        let entry = syntax.entry_at(place.start()).map(|entry| &syntax.entries[entry]);
        entry.is_some_and(|entry| {
            let token = entry.tokens.get(entry.tokens.partition_point(|token| token.span.end() <= place.start()));
            token.is_some_and(|token| token.span.covers(*place) && token.kind != crate::syntax::TokenKind::Comment)
        })
    };
    places.sort_by_cached_key(|place| !is_in_rule(place));
    let Some((first, others)) = places.split_first() else { return };
    sink.report(Code::DamagedText, *first, |finding| {
        finding.message = "this character was lost: its bytes are no text in the file's encoding".to_owned();
        if !others.is_empty() {
            finding.message += &format!("; so with {}", counted(others.len(), "other"));
        }
        if !is_in_rule(first) {
            finding.severity = Severity::Information;
        }
        finding.note("It is read as `\u{fffd}`. Type it again, and save the file as UTF-8.");
        others.iter().for_each(|&other| finding.relate(other, || "lost too".to_owned()));
    });
}
