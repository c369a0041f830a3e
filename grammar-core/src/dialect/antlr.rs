//! ANTLR.

use super::{Entrant, Family};
use crate::syntax::{
    Declaration, Dialect, Directive, DirectiveKind, Entry, Found, Hooks, Lexer, Meanings, Source, Token, TokenKind,
    Writing, features, is_word_character,
};

pub(super) const ENTRANT: Entrant = Entrant {
    claims: &["g4"],
    hallmarks: &["grammar", "fragment"],
    is_marked,
    ..Entrant::new(Family::Antlr, &DIALECT)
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
            | CLASSES
            | NEGATION
            | WILDCARD
            | BRACE_CODE
            | LABELS
            | ORDERED
            | NO_HASH_COMMENTS
            | LITERAL_CARETS
            | LAZY_LOOPS
            | NO_PROSE
    ),
    reads: Hooks { clause, token, keyword, declaration, ..Hooks::NONE },
    means: Meanings {
        is_token_rule: |name| name.starts_with(char::is_uppercase),
        needs_definition: |name| !name.starts_with(char::is_uppercase),
        empty_words: &["empty"],
        ..Meanings::USUAL
    },
    writes: Writing { empty: Some(""), has_operators: true, ..Writing::USUAL },
    ..Dialect::USUAL
};

const KEYWORDS: [&str; 10] =
    ["grammar", "parser", "lexer", "import", "options", "tokens", "channels", "mode", "catch", "finally"];

/// `grammar Lists;`, or a rule that is a `fragment`.
fn is_marked(source: Source, entry: &Entry) -> bool {
    let first = source.slice(entry.tokens[0].span);
    let is_short = entry.tokens.len() <= 4 && source.slice(entry.span).ends_with(';');
    match entry.tokens[0].kind {
        TokenKind::Keyword => ["grammar", "parser", "lexer"].contains(&first) && is_short,
        kind => kind == TokenKind::Annotation && first == "fragment",
    }
}

/// `returns [int n]`, `@init {…}` and the like.
fn clause(lexer: &Lexer, at: usize) -> Option<usize> {
    let end = lexer.skip_while(at, |c| is_word_character(c) || c == '@');
    let word = &lexer.text[at..end];
    let open = lexer.skip_space(end);
    let (kind, end) = match lexer.byte(open) {
        b'[' if matches!(word, "returns" | "locals" | "") => lexer.code(open, "[", "]", TokenKind::Code),
        b'{' if word == "options" || word.starts_with('@') => lexer.code(open, "{", "}", TokenKind::Code),
        _ => return None,
    };
    (kind == TokenKind::Code).then_some(end)
}

/// Options, arguments, the labels of alternatives, and commands for the lexer.
fn token(lexer: &Lexer, at: usize, previous: TokenKind) -> Found {
    match lexer.byte(at) {
        b'<' => lexer.annotation_through(at, '>'),
        b'[' if previous == TokenKind::Word && lexer.last_end() == at => lexer.annotation_through(at, ']'),
        b'#' => lexer.annotation_with_name(at + 1),
        b'-' if lexer.byte(at + 1) == b'>' => {
            let line = lexer.nearby(at);
            Some((TokenKind::Annotation, at + line[..line.find([';', '|']).unwrap_or(line.len())].trim_end().len()))
        }
        _ => None,
    }
}

fn keyword(lexer: &Lexer, at: usize) -> Option<usize> {
    let start = at + usize::from(lexer.byte(at) == b'@');
    let word = lexer.keyword_at(start);
    (start > at || KEYWORDS.contains(&word)).then_some(start + word.len())
}

fn declaration(source: Source, tokens: &[Token]) -> Option<Declaration> {
    (source.slice(tokens[0].span) == "tokens").then(|| {
        let symbols = tokens[1..].iter().flat_map(|token| source.names_within(token.span)).collect();
        (Directive { kind: DirectiveKind::Tokens, symbols }, None)
    })
}
