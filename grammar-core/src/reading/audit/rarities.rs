//! What a reading accepts without a cost worth noticing, and a file does too seldom for it to be a habit.
//!
//! One `/` among a hundred bars is read as a bar, since that is cheaper than a terminal without quotes. It is as
//! likely a division, and only the author knows.

use super::facts::significant;
use super::{Note, Oddity, Place};
use crate::syntax::{Entry, Features, Span, Syntax, TokenKind, indentation};

/// What a file does more often than this is a habit.
const MOST_EXCEPTIONS: usize = 3;
/// The usual way must be this many times as frequent.
const USUAL_PER_EXCEPTION: usize = 3;

/// The places where a file does something in an unusual way, and how often it does the same in the usual one.
#[derive(Default)]
struct Tally {
    exceptions: Vec<Span>,
    usual: usize,
}

pub(in crate::reading) fn rarities(syntax: &Syntax) -> Vec<Note> {
    let [mut margins, mut bars, mut joins, mut ends]: [Tally; 4] = Default::default();
    let mut has_semicolons = false;
    let mut tokens = Vec::new();
    for entry in syntax.entries.iter().filter(|entry| entry.rule().is_some() && !syntax.is_imported(entry.span)) {
        significant(entry, &mut tokens);
        let head = Place { text: &syntax.text, tokens: &tokens, at: 0 };
        let unindented = unindented_lines(syntax, entry, head);
        margins.usual += usize::from(unindented.is_empty());
        margins.exceptions.extend(unindented);
        let last = head.moved_to(tokens.len() - 1);
        match last.is(0, TokenKind::Terminator) && last.text(0) == ";" {
            true => ends.exceptions.push(last.span()),
            false => ends.usual += 1,
        }
        for place in (2..tokens.len()).map(|at| head.moved_to(at)) {
            has_semicolons |= !place.is(0, TokenKind::Terminator) && place.text(0).trim_matches(['"', '\'']) == ";";
            match (place.tokens[place.at].kind, place.text(0)) {
                (TokenKind::Bar, "/") => bars.exceptions.push(place.span()),
                (TokenKind::Bar, _) => bars.usual += 1,
                (TokenKind::Comma, ",") => joins.exceptions.push(place.span()),
                _ => {
                    joins.usual +=
                        usize::from(place.follows_operand() && place.moved_to(place.at - 1).precedes_operand())
                }
            }
        }
    }
    // Most rules have one line and show no habit, so many lines at the margin may still be remarks or samples.
    let tallies = [
        (Oddity::RareUnindented, margins, usize::MAX),
        (Oddity::RareSlash, bars, MOST_EXCEPTIONS),
        (Oddity::RareComma, joins, MOST_EXCEPTIONS),
        // Only a language that has semicolons can have lost one.
        (Oddity::RareTerminator, ends, if has_semicolons { usize::MAX } else { 0 }),
    ];
    let rare = tallies.into_iter().filter(|(_, Tally { exceptions, usual }, most)| {
        exceptions.len() <= *most && USUAL_PER_EXCEPTION * exceptions.len() <= *usual
    });
    rare.flat_map(|(oddity, tally, _)| tally.exceptions.into_iter().map(move |span| Note { oddity, span, key: 0 }))
        .collect()
}

/// The first token of each line that goes on with a rule although nothing says so: no indentation, no bar, no open
/// bracket, and no terminator further down. It may be a heading, or a rule that has lost its defining symbol.
fn unindented_lines(syntax: &Syntax, entry: &Entry, head: Place) -> Vec<Span> {
    let margin =
        |at: usize| indentation(&syntax.text, at).map(|margin| margin.trim_start_matches('\u{feff}').chars().count());
    let is_ended = head.tokens.last().is_some_and(|token| token.kind == TokenKind::Terminator);
    if is_ended || syntax.notation.has(Features::LINE_BARS) || head.moved_to(1).starts_line(1) {
        return Vec::new();
    }
    let (own, mut depth, mut lines) = (margin(entry.span.start()), 0_usize, Vec::new());
    for place in (3..head.tokens.len()).map(|at| head.moved_to(at)) {
        depth = (depth + usize::from(place.is(-1, TokenKind::Open)))
            .saturating_sub(usize::from(place.is(-1, TokenKind::Close)));
        let goes_on = depth == 0 && place.follows_operand() && !place.is_edge(0) && !place.is(0, TokenKind::Comma);
        let is_flush = || margin(place.span().start()).zip(own).is_some_and(|(line, own)| line <= own);
        lines.extend((goes_on && place.starts_line(0) && is_flush()).then(|| place.span()));
    }
    lines
}
