//! gocc: `Sum : Sum "+" digit << add($0, $2) >> ;`

use super::{Entrant, Family};
use crate::syntax::{
    Dialect, Entry, Hooks, ItemKind, Lexer, Lexing, Meanings, Source, Span, Token, TokenKind, TokenUse, Writing,
    features,
};
use crate::target::Target;

pub(super) const ENTRANT: Entrant =
    Entrant { hallmarks: &["<<", "!", "_"], is_marked, ..Entrant::new(Family::Gocc, &DIALECT) };

static DIALECT: Dialect = Dialect {
    definer: ":",
    terminator: Some(';'),
    features: features!(
        C_COMMENTS
            | SLASH_COMMENTS
            | QUOTES
            | ESCAPES
            | STRICT
            | ANGLE_CODE
            | WILDCARD
            | WILDCARDS_YIELD
            | FIRST_RULE_STARTS
            | NO_PROSE
    ),
    reads: Hooks { name, atom, ..Hooks::NONE },
    means: Meanings {
        target: Target::Lr1,
        is_token_rule: |name| !name.starts_with(char::is_uppercase),
        lexing: Lexing::Generated,
        token_use,
        needs_definition: |name| name.starts_with(char::is_uppercase),
        empty_words: &["empty"],
        ..Meanings::USUAL
    },
    writes: Writing { empty: Some("empty"), ..Writing::USUAL },
    ..Dialect::USUAL
};

/// Code between `<<` and `>>`, or a rule of the lexer that is skipped (`!space`) or only a part of others (`_digit`).
fn is_marked(source: Source, entry: &Entry) -> bool {
    let has = |kind| entry.tokens.iter().any(|token| token.kind == kind);
    let is_lexical = source.slice(entry.span).starts_with(['!', '_']) && has(TokenKind::Quoted);
    has(TokenKind::Code) || is_lexical && has(TokenKind::Terminator)
}

/// The `!` of a skipped token is a part of its name.
fn name(lexer: &Lexer, at: usize) -> Option<Span> {
    (lexer.byte(at) == b'!' && lexer.char(at + 1).is_alphabetic()).then(|| Span::new(at, lexer.word_end(at + 1)))
}

fn token_use(source: Source, entry: &Entry) -> TokenUse {
    match source.slice(entry.span).chars().next() {
        Some('!') => TokenUse::Skipped,
        Some('_') => TokenUse::Fragment,
        _ => TokenUse::Emitted,
    }
}

/// gocc compares the text of a symbol with `empty`, whether or not it has quotes.
fn atom(source: Source, token: Token) -> Option<ItemKind> {
    (source.slice(token.span) == "\"empty\"").then_some(ItemKind::Empty)
}
