//! pegen, which builds CPython's parser: `sum[int]: a=sum '+' b=term { a + b }`.

use super::scanning::{self, after, objection, word};
use super::{Entrant, Family};
use crate::syntax::{
    Alternative, Dialect, Entry, Found, Hooks, ItemKind, LeftRecursion, Lexer, Lexing, Meanings, Source, SyntaxError,
    Token, TokenKind, Writing, features, indentation, line_end,
};

/// Speech grammars and course work are named `.gram` too, so the extension settles nothing.
pub(super) const ENTRANT: Entrant = Entrant {
    hallmarks: &["=", "]:", "(memo)", "&&", "'.", "@"],
    is_marked,
    favoured_by: &["gram"],
    ..Entrant::new(Family::Pegen, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    definer: ":",
    features: features!(
        HASH_COMMENTS
            | QUOTES
            | ESCAPES
            | STRICT
            | PREDICATES
            | ORDERED
            | LEADING_BARS
            | SEPARATED_LISTS
            | NO_PROSE
            | SINGLE_DEFINITIONS
    ),
    reads: Hooks { comment: scanning::hash_comment, clause, token, block, atom, ..Hooks::NONE },
    means: Meanings {
        lexing: Lexing::Outside,
        start: Some("start"),
        left_recursion: LeftRecursion::Parsed,
        needs_definition: |name| name.contains(char::is_lowercase),
        empty_words: &[],
        ..Meanings::USUAL
    },
    writes: Writing {
        empty: Some(""),
        has_operators: true,
        token_keyword: None,
        objection: to_entry,
        ..Writing::USUAL
    },
    ..Dialect::USUAL
};

/// A setting such as `@class`, a type or `(memo)` at a head, a label, a forced token, or a list with separators.
fn is_marked(source: Source, entry: &Entry) -> bool {
    entry.tokens.iter().any(|token| {
        let text = source.slice(token.span);
        match token.kind {
            TokenKind::Annotation if token.span.start() == entry.span.start() => false,
            TokenKind::Annotation => text.ends_with('=') || text.starts_with(['[', '(', '&']),
            TokenKind::Code => text.starts_with('@'),
            kind => kind == TokenKind::Separates,
        }
    })
}

/// `[type]` and `(memo)`.
fn clause(lexer: &Lexer, at: usize) -> Option<usize> {
    let mut depth = 0;
    let closes = |c| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth == 0
    };
    match lexer.byte(at) {
        b'[' => Some(at + lexer.nearby(at).find(closes)? + 1),
        b'(' => after(lexer, after(lexer, at + 1, "memo")?, ")"),
        _ => None,
    }
}

fn token(lexer: &Lexer, at: usize, previous: TokenKind) -> Found {
    match lexer.byte(at) {
        b'{' => Some(
            lexer
                .seek(at, || action_end(lexer.text, at))
                .map_or((TokenKind::Unclosed, at + 1), |end| (TokenKind::Code, end)),
        ),
        // A cut and a forced token only choose how the parser fails.
        b'~' => Some((TokenKind::Annotation, at + 1)),
        b'&' if lexer.byte(at + 1) == b'&' => Some((TokenKind::Annotation, at + 2)),
        b'$' => Some((TokenKind::Word, at + 1)),
        b'.' if matches!(previous, TokenKind::Quoted | TokenKind::Word) => Some((TokenKind::Separates, at + 1)),
        _ => {
            let end = word(lexer, at)?;
            let label = after(lexer, clause(lexer, end).unwrap_or(end), "=");
            Some(label.map_or((TokenKind::Word, end), |end| (TokenKind::Annotation, end)))
        }
    }
}

/// Even an action in C is cut into tokens as Python is, so `#` starts a comment and `//` does not.
fn action_end(text: &str, mut at: usize) -> Option<usize> {
    let mut depth = 0;
    loop {
        at += text[at..].find(['{', '}', '#', '"', '\''])?;
        at = match text.as_bytes()[at] {
            b'}' if depth == 1 => return Some(at + 1),
            b'#' => line_end(text, at),
            b'"' | b'\'' => string_end(text, at)?,
            brace => {
                depth += if brace == b'{' { 1 } else { -1 };
                at + 1
            }
        };
    }
}

fn string_end(text: &str, at: usize) -> Option<usize> {
    let rest = &text[at..];
    let Some(quotes) = ["'''", "\"\"\""].into_iter().find(|quotes| rest.starts_with(quotes)) else {
        return Some(at + scanning::through_unescaped(rest, |c| rest.starts_with(c) || c == '\n' || c == '\r')?);
    };
    let mut closers = rest[3..].match_indices(quotes).map(|(length, _)| at + 3 + length);
    Some(closers.find(|&close| !text[..close].ends_with('\\'))? + 3)
}

/// A setting for the generator, such as `@class Parser` or `@header '''…'''`.
fn block(lexer: &Lexer, at: usize) -> Found {
    let name = (lexer.byte(at) == b'@').then(|| word(lexer, at + 1))??;
    let value = lexer.skip_blanks(name);
    let end = match lexer.byte(value) {
        b'"' | b'\'' => lexer.seek(value, || string_end(lexer.text, value))?,
        _ => word(lexer, value).unwrap_or(name),
    };
    Some((TokenKind::Code, at + lexer.text[at..end].trim_end().len()))
}

fn atom(source: Source, token: Token) -> Option<ItemKind> {
    (source.slice(token.span) == "$").then(|| ItemKind::Name { name: "ENDMARKER".into(), angled: false })
}

/// The width of an indentation, as Python counts it.
fn columns(blanks: &str) -> usize {
    blanks.chars().fold(0, |width, c| if c == '\t' { width / 8 * 8 + 8 } else { width + 1 })
}

fn to_entry(source: Source, entry: &Entry) -> Option<SyntaxError> {
    const NO_EMPTY: &str = "pegen has no empty alternative; make the rule optional where it is used, as in `[x]`";
    let Some(rule) = entry.rule() else { return scanning::foreign_declaration(source, entry, "pegen", &[]) };
    let is_blank = |it: &&Alternative| it.items.iter().all(|item| item.kind == ItemKind::Empty) && !it.annotated;
    let mut blank = rule.alternatives.iter().find(is_blank);
    rule.walk(&mut |item| {
        if let ItemKind::Group(alternatives) = &item.kind {
            blank = blank.or(alternatives.iter().find(is_blank));
        }
    });
    if let Some(blank) = blank {
        return objection(blank.span, NO_EMPTY);
    }
    let mut margin = None;
    let in_body = scanning::steps(source, entry).find_map(|step| {
        let follows_operator = step.previous.kind == TokenKind::Suffix || source.slice(step.previous.span) == "]";
        let why = match step.token.kind {
            TokenKind::Suffix if follows_operator => "pegen needs parentheses between operators",
            _ if step.is_borrowed() => "pegen does not have this spelling",
            kind if step.starts_line && step.depth == 0 => {
                let own = indentation(source.text, step.token.span.start()).map(columns);
                if kind == TokenKind::Bar && own != Some(0) && *margin.get_or_insert(own) == own {
                    return None;
                }
                "in pegen, each further line of a rule starts with `|`, and all are indented alike"
            }
            _ => return None,
        };
        objection(step.token.span, why)
    });
    scanning::hanging_definer(source, rule, "pegen").or(in_body)
}
