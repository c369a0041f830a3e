//! The notation of the XML specification: `[1] name ::= [a-z]+ - keyword`.

use super::{Entrant, Family};
use crate::syntax::{Dialect, Entry, Meanings, Source, TokenKind, Writing, features};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant {
    hallmarks: &["#x", "["],
    is_marked,
    ..Entrant::by_hand(Family::W3c, &DIALECT, |file| file.notation.definer == "::=" && file.has_bare_names())
};

static DIALECT: Dialect = Dialect {
    features: features!(C_COMMENTS | QUOTES | CLASSES | RAW_CLASSES | EXCEPTIONS | WILDCARD),
    means: Meanings { target: Target::General, ..Meanings::USUAL },
    writes: Writing { has_operators: true, block_comments: true, ..Writing::USUAL },
    ..Dialect::USUAL
};

/// A numbered rule, or a character such as `#x20`.
fn is_marked(source: Source, entry: &Entry) -> bool {
    entry.tokens.iter().any(|token| match token.kind {
        TokenKind::Annotation => token.span.start() == entry.span.start() && source.slice(token.span).starts_with('['),
        TokenKind::CodePoint | TokenKind::Class => source.slice(token.span).contains("#x"),
        _ => false,
    })
}
