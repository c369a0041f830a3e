//! ABNF, of RFC 5234 and RFC 7405: `list = item *( "," item )`.

use super::{Entrant, Family};
use crate::syntax::{
    Dialect, Entry, Form, Found, Hooks, Lexer, Lexing, Meanings, Source, TokenKind, Writing, features,
};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant {
    hallmarks: &["="],
    is_marked,
    favoured_by: &["abnf"],
    suits: Some(|file| file.notation.definer == "=" && file.has_bare_names()),
    ..Entrant::new(Family::Abnf, &DIALECT)
};

/// The columns of an RFC's artwork, without and with the margin of the page.
pub(super) const PAGE_WIDTHS: [usize; 2] = [69, 72];

static DIALECT: Dialect = Dialect {
    definer: "=",
    features: features!(
        SEMICOLON_COMMENTS | HYPHENS | IGNORE_CASE | QUOTES | PREFIX_COUNTS | STRICT | CORE_RULES | SLASH_BARS
    ),
    reads: Hooks { comment, token: regex, ..Hooks::NONE },
    means: Meanings {
        target: Target::General,
        lexing: Lexing::Characters,
        needs_definition: |_| true,
        empty_words: &["empty"],
        ..Meanings::USUAL
    },
    writes: Writing {
        empty: Some("\"\""),
        form: Some(Form::Prefix),
        has_operators: true,
        page_widths: &PAGE_WIDTHS,
        refuses_name,
        ..Writing::USUAL
    },
    ..Dialect::USUAL
};

/// In `"a" # the first`, the mark stands apart after an element, where that of a list would be glued to the next.
fn comment(lexer: &Lexer, at: usize) -> Found {
    let before = lexer.text[..at].strip_suffix([' ', '\t'])?.trim_end_matches([' ', '\t']);
    let follows_element = before.ends_with(|c: char| c.is_alphanumeric() || "\"')]>".contains(c));
    let is_remark = lexer.text[at..].starts_with("# ") && lexer.char(at + 2).is_alphabetic();
    (follows_element && is_remark).then(|| (TokenKind::Comment, lexer.line_end(at)))
}

/// `/[a-z]+/` where an element must come, so that the slash cannot part alternatives.
fn regex(lexer: &Lexer, at: usize, previous: TokenKind) -> Found {
    if lexer.byte(at) != b'/' || previous.ends_item() || lexer.char(at + 1).is_whitespace() {
        return None;
    }
    let end = super::scanning::closed_on_line(lexer, at, '/')?;
    lexer.text[at..end].contains(['[', '\\', '+', '.']).then_some((TokenKind::Regex, end))
}

fn refuses_name(name: &str) -> Option<&'static str> {
    let is_legal = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    (!is_legal).then_some("a name in ABNF has only letters, digits and hyphens")
}

/// A count such as `1*`, a value such as `%x41`, or `/` between alternatives.
fn is_marked(source: Source, entry: &Entry) -> bool {
    entry.tokens.iter().any(|token| {
        matches!(token.kind, TokenKind::Count | TokenKind::CodePoint)
            || token.kind == TokenKind::Bar && source.slice(token.span) == "/"
    })
}
