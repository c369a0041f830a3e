//! yacc and Bison.

use super::{Entrant, Family};
use crate::syntax::{
    Dialect, Entry, Found, Hooks, Lexer, Lexing, Meanings, Role, Source, TokenKind, Writing, features,
};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant {
    claims: &["y", "yy", "ypp"],
    hallmarks: &["%%", "$$"],
    is_marked,
    ..Entrant::new(Family::Yacc, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    definer: ":",
    terminator: Some(';'),
    features: features!(
        C_COMMENTS
            | SLASH_COMMENTS
            | QUOTES
            | ESCAPES
            | STRICT
            | BRACE_CODE
            | HYPHENS
            | DOTTED_NAMES
            | FIRST_RULE_STARTS
            | MID_RULE_ACTIONS
            | FREE_LAYOUT
            | NO_PROSE
            | SECTIONS
            | CHARACTER_TOKENS
    ),
    roles: [Role::Terminal; 6],
    reads: Hooks { token, keyword, argument, ..Hooks::NONE },
    means: Meanings {
        target: Target::Lalr1,
        lexing: Lexing::Outside,
        needs_definition: |_| true,
        built_in_tokens: &["error", "YYEOF", "YYerror", "YYUNDEF"],
        empty_words: &["empty"],
        ..Meanings::USUAL
    },
    writes: Writing {
        empty: Some(""),
        blank: "/* empty */",
        placeholder: Some("%empty"),
        block_comments: true,
        ..Writing::USUAL
    },
};

/// These stand inside a rule; any other word after `%` starts a declaration.
const IN_A_BODY: [&str; 4] = ["prec", "empty", "dprec", "merge"];

/// `%%`, or an action that sets `$$`.
fn is_marked(source: Source, entry: &Entry) -> bool {
    entry.tokens.iter().any(|token| match token.kind {
        TokenKind::Keyword => source.slice(token.span) == "%%",
        TokenKind::Code => source.slice(token.span).contains("$$"),
        _ => false,
    })
}

/// The type of a mid-rule action, and the name of a reference.
fn token(lexer: &Lexer, at: usize, _: TokenKind) -> Found {
    match lexer.byte(at) {
        b'<' => lexer.annotation_through(at, '>'),
        b'[' => lexer.annotation_through(at, ']'),
        _ => None,
    }
}

fn keyword(lexer: &Lexer, at: usize) -> Option<usize> {
    let word = (lexer.byte(at) == b'%').then(|| lexer.keyword_at(at + 1))?;
    (!word.is_empty() && !IN_A_BODY.contains(&word)).then_some(at + 1 + word.len())
}

/// A type, which may nest, as in `<std::vector<int>>`.
fn argument(lexer: &Lexer, at: usize) -> Found {
    if lexer.byte(at) != b'<' {
        return None;
    }
    let mut depth = 0;
    let close = lexer.nearby(at).find(|c| {
        depth += i32::from(c == '<') - i32::from(c == '>');
        depth == 0
    });
    Some(close.map_or((TokenKind::Punctuation, at + 1), |length| (TokenKind::Annotation, at + length + 1)))
}
