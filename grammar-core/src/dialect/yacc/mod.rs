//! yacc and Bison.

mod generator;
mod vocabulary;

use vocabulary::Keyword;

use super::{Entrant, Family};
use crate::syntax::{
    Declaration, Dialect, Entry, Found, Hooks, Lexer, Lexing, Meanings, Role, Source, Token, TokenKind, Writing,
    features,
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
            | RAW_STRINGS
    ),
    roles: [Role::Terminal; 6],
    reads: Hooks { token, keyword, argument, declaration, ..Hooks::NONE },
    means: Meanings {
        target: Target::Lalr1,
        repeats_heads: true,
        lexing: Lexing::Outside,
        needs_definition: |_| true,
        built_in_tokens: &["error", "YYEOF", "YYerror", "YYUNDEF"],
        empty_words: &["empty"],
        generator: generator::read,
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

/// The type of a mid-rule action, the name of a reference, and a count of reduce/reduce conflicts.
fn token(lexer: &Lexer, at: usize, _: TokenKind) -> Found {
    match lexer.byte(at) {
        b'<' => lexer.annotation_through(at, '>'),
        b'[' => lexer.annotation_through(at, ']'),
        b'%' if matches!(lexer.keyword_at(at + 1), "expect-rr" | "expect_rr") => {
            let number = lexer.skip_blanks(at + "%expect-rr".len());
            lexer.byte(number).is_ascii_digit().then(|| lexer.annotation_with_name(number))?
        }
        _ => None,
    }
}

fn keyword(lexer: &Lexer, at: usize) -> Option<usize> {
    let word = (lexer.byte(at) == b'%').then(|| lexer.keyword_at(at + 1))?;
    (!word.is_empty() && !IN_A_BODY.contains(&word)).then_some(at + 1 + word.len())
}

/// A misspelt directive is read as the one that was meant, so that nothing else is reported because of it.
fn declaration(source: Source, tokens: &[Token]) -> Option<Declaration> {
    let word = source.slice(tokens[0].span).strip_prefix('%')?;
    let meant = Keyword::of(word).meaning().filter(|&meant| meant != word)?;
    Some(source.directive_as(&format!("%{meant}"), tokens))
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
