//! Whether `#`, `//`, `--` and `;` start comments or are terminals.

use super::Census;
use crate::syntax::Lexer;
use crate::syntax::{Features, Notation, TokenKind, indentation, is_space, line_end};

const MARKERS: [(&str, Features); 4] = [
    ("#", Features::HASH_COMMENTS),
    ("//", Features::SLASH_COMMENTS),
    ("--", Features::DASH_COMMENTS),
    (";", Features::SEMICOLON_COMMENTS),
];

/// Each marker is judged by what follows it on its line: words speak for a comment, symbols for a terminal.
pub(super) fn styles(text: &str, notation: &Notation, census: &Census) -> Features {
    if !MARKERS.iter().any(|(marker, _)| text.contains(marker)) {
        return Features::empty();
    }
    let mut votes = [0_i64; MARKERS.len()];
    let mut lexer = Lexer::new(text, notation, 0);
    let mut judged = 0;
    while lexer.next_entry_start().is_some() {
        let tokens = lexer.entry().tokens;
        let quotes = tokens.iter().any(|token| token.kind == TokenKind::Quoted);
        for token in tokens {
            let at = token.span.start();
            let candidate = matches!(token.kind, TokenKind::Comment | TokenKind::Punctuation | TokenKind::Prose);
            let Some(marker) =
                MARKERS.iter().position(|(marker, _)| candidate && at >= judged && text[at..].starts_with(marker))
            else {
                continue;
            };
            let window = &text[at..text.floor_char_boundary(at + 200)];
            let rest = window[..line_end(window, 0)].trim_start_matches(|c| MARKERS[marker].0.contains(c));
            let vote = vote(rest, indentation(text, at).is_some(), quotes, census);
            votes[marker] += vote;
            if vote > 0 {
                judged = line_end(text, at);
            }
        }
    }
    MARKERS.iter().zip(votes).filter(|&(_, votes)| votes > 0).map(|((_, style), _)| *style).collect()
}

fn vote(rest: &str, starts_line: bool, quotes: bool, census: &Census) -> i64 {
    let (mut plain, mut symbols) = (0, 0);
    for word in rest.split(is_space).filter(|word| !word.is_empty()) {
        let letters = word.trim_matches(|c: char| c.is_ascii_punctuation());
        let is_symbol = word == "|" || word.starts_with('<') || census.names.contains(word);
        symbols += usize::from(is_symbol);
        plain += usize::from(!is_symbol && letters.len() > 1 && letters.contains(char::is_lowercase));
    }
    let trailing_comment = ["(*", "/*", "//", "# ", "-- "].iter().any(|marker| rest.trim_start().starts_with(marker));
    let next_rule = rest.split_whitespace().nth(1) == Some(census.definer);
    if rest.trim().is_empty() || trailing_comment {
        // Banners draw empty comment lines, and terminators stand alone too.
        -i64::from(!starts_line)
    } else if rest.starts_with(['\'', '"', '>']) {
        0
    } else if starts_line {
        if plain == 0 && rest.trim_start().starts_with('<') && !next_rule { 0 } else { 3 }
    } else if !next_rule && (plain >= 2 && plain > 2 * symbols || quotes && symbols == 0 && !rest.contains('"')) {
        2
    } else {
        -1
    }
}
