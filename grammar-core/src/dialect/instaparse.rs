//! Instaparse: `list = <'['> word* <']'>`, where angle brackets hide a part from the tree.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Entry, Features, Source, TokenKind, Writing, features};

pub(super) const ENTRANT: Entrant = Entrant {
    hallmarks: &["#'", "#\"", "<'", "<\""],
    is_marked,
    ..Entrant::by_hand(Family::Instaparse, &DIALECT, |file| !file.notation.has(Features::COMMAS))
};

static DIALECT: Dialect = Dialect {
    definer: "=",
    features: features!(
        PASCAL_COMMENTS | QUOTES | ESCAPES | HYPHENS | HIDING | PREDICATES | SLASH_BARS | FIRST_RULE_STARTS
    ),
    writes: Writing { bar: Some("|"), ..Writing::USUAL },
    ..Dialect::USUAL
};

/// A regex such as `#'[a-z]+'`, or a hidden literal such as `<','>`.
fn is_marked(source: Source, entry: &Entry) -> bool {
    entry.tokens.windows(2).any(|pair| match (pair[0].kind, pair[1].kind) {
        (_, TokenKind::Regex) => source.slice(pair[1].span).starts_with('#'),
        (TokenKind::Open, TokenKind::Quoted) => source.slice(pair[0].span) == "<",
        _ => false,
    })
}
