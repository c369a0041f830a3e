//! Lark: `?sum: sum "+" NUMBER -> add`.

mod declarations;
mod objections;

use super::scanning::{self, after, number, word};
use super::{Entrant, Family};
use crate::syntax::{
    Dialect, Entry, Found, Hooks, Item, ItemKind, LeftRecursion, Lexer, Lexing, Meanings, Role, Rule, Source, Span,
    Template, Token, TokenKind, Writing, features,
};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant {
    claims: &["lark"],
    hallmarks: &["%", "?", "/", ".", "->", "~"],
    is_marked,
    ..Entrant::new(Family::Lark, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    definer: ":",
    features: features!(
        HASH_COMMENTS | SLASH_COMMENTS | QUOTES | ESCAPES | STRICT | CASE_SUFFIX | NO_PROSE | SINGLE_DEFINITIONS
    ),
    roles: [Role::Operator, Role::Operator, Role::Terminal, Role::Operator, Role::Operator, Role::Operator],
    reads: Hooks {
        comment: scanning::hash_comment,
        label,
        name,
        clause,
        token,
        keyword: declarations::keyword,
        argument,
        declaration: declarations::declaration,
        atom,
        rule,
        ..Hooks::NONE
    },
    means: Meanings {
        lexing: Lexing::Contextual,
        target: Target::General,
        start: Some("start"),
        left_recursion: LeftRecursion::Parsed,
        is_token_rule: is_terminal,
        needs_definition: |_| true,
        empty_words: &[],
        ..Meanings::USUAL
    },
    writes: Writing {
        empty: Some(""),
        has_operators: true,
        token_keyword: Some("%declare"),
        refuses_name: objections::to_name,
        objection: objections::to_entry,
        ..Writing::USUAL
    },
    ..Dialect::USUAL
};

const REGEX_FLAGS: &str = "imslux";

fn is_terminal(name: &str) -> bool {
    name.trim_start_matches('_').starts_with(char::is_uppercase)
}

/// One of Lark's declarations, a `?` or a priority at a head, an alias, a count, or a terminal that is a regex.
fn is_marked(source: Source, entry: &Entry) -> bool {
    let Some(rule) = entry.rule() else {
        return declarations::KEYWORDS.contains(&source.slice(entry.tokens[0].span));
    };
    entry.tokens.iter().any(|token| match token.kind {
        TokenKind::Annotation if token.span < rule.definer => source.slice(token.span).starts_with(['?', '.', '%']),
        TokenKind::Annotation => source.slice(token.span).starts_with("->"),
        TokenKind::Suffix => source.slice(token.span).starts_with('~'),
        kind => kind == TokenKind::Regex && is_terminal(rule.name()),
    })
}

/// `%extend` and `%override` stand before a whole rule.
fn label(lexer: &Lexer, at: usize) -> Option<usize> {
    ["%extend", "%override"].iter().find_map(|keyword| after(lexer, at, keyword))
}

/// The name behind both of the marks that shape a tree.
fn name(lexer: &Lexer, at: usize) -> Option<Span> {
    let start = after(lexer, at, "!?").or_else(|| after(lexer, at, "?!"))?;
    Some(Span::new(start, word(lexer, start)?))
}

/// The parameters of a template, or a priority.
fn clause(lexer: &Lexer, at: usize) -> Option<usize> {
    match lexer.byte(at) {
        b'{' => lexer.annotation_through(at, '}').map(|(_, end)| end),
        b'.' => number(lexer, ["-", "+"].iter().find_map(|sign| after(lexer, at + 1, sign)).unwrap_or(at + 1)),
        _ => None,
    }
}

fn token(lexer: &Lexer, at: usize, previous: TokenKind) -> Found {
    match lexer.byte(at) {
        b'/' => Some(regex(lexer, at)),
        b'-' if lexer.byte(at + 1) == b'>' => Some((TokenKind::Annotation, word(lexer, lexer.skip_blanks(at + 2))?)),
        b'\\' if lexer.line_end(at) == at + 1 => Some((TokenKind::Annotation, at + 1)),
        b'.' if lexer.byte(at + 1) == b'.' && previous == TokenKind::Quoted => Some((TokenKind::Ellipsis, at + 2)),
        b'~' => {
            let least = number(lexer, at + 1)?;
            Some((TokenKind::Suffix, after(lexer, least, "..").and_then(|at| number(lexer, at)).unwrap_or(least)))
        }
        _ => {
            let end = word(lexer, at)?;
            Some(call(lexer, at).map_or((TokenKind::Word, end), |(end, _)| (TokenKind::Described, end)))
        }
    }
}

/// A declaration may hold all that a body may.
fn argument(lexer: &Lexer, at: usize) -> Found {
    let kind = match lexer.byte(at) {
        b'(' | b'[' => TokenKind::Open,
        b')' | b']' => TokenKind::Close,
        b'|' => TokenKind::Bar,
        b'*' | b'+' | b'?' => TokenKind::Suffix,
        b'-' => return None,
        _ => return token(lexer, at, TokenKind::Quoted),
    };
    Some((kind, at + 1))
}

/// `/…/` with its flags. Only with the flag `x` may it span lines.
fn regex(lexer: &Lexer, at: usize) -> (TokenKind, usize) {
    let with_flags = |close| lexer.skip_while(close, |c| REGEX_FLAGS.contains(c));
    let verbose = || {
        let close = at + scanning::through_unescaped(&lexer.text[at..], |c| c == '/')?;
        Some(with_flags(close)).filter(|&end| lexer.text[close..end].contains('x'))
    };
    let end = scanning::closed_on_line(lexer, at, '/').map(with_flags).or_else(|| lexer.seek(at, verbose));
    end.map_or_else(|| scanning::unclosed(lexer, at), |end| (TokenKind::Regex, end))
}

/// The end of `list{item, ","}`, and its name and arguments.
fn call(lexer: &Lexer, at: usize) -> Option<(usize, Vec<Token>)> {
    let name = Span::new(at, word(lexer, at)?);
    let open = after(lexer, name.end(), "{")?;
    let mut parts = vec![Token { kind: TokenKind::Word, span: name }];
    let (mut end, mut depth) = (open, 1);
    // A call must end on its line, and soon, which also bounds how deep calls nest.
    let reach = open + lexer.nearby(open).len();
    while end < reach {
        let start = lexer.skip_blanks(end);
        let (kind, next) = match lexer.byte(start) {
            b'{' => (TokenKind::Open, start + 1),
            b'}' => (TokenKind::Close, start + 1),
            b',' => (TokenKind::Comma, start + 1),
            b'/' => (TokenKind::Regex, scanning::closed_on_line(lexer, start, '/')?),
            b'"' => lexer.quoted(start)?,
            _ => (TokenKind::Word, word(lexer, start)?),
        };
        end = if kind == TokenKind::Regex { lexer.skip_while(next, |c| REGEX_FLAGS.contains(c)) } else { next };
        depth += i32::from(kind == TokenKind::Open) - i32::from(kind == TokenKind::Close);
        match (kind, depth, parts.last_mut()) {
            (_, 0, _) => return Some((end, parts)),
            (TokenKind::Comma, 1, _) => {}
            (TokenKind::Close, _, Some(inner)) | (_, 2.., Some(inner)) => {
                *inner = Token { kind: TokenKind::Described, span: Span::new(inner.span.start(), end) }
            }
            _ => parts.push(Token { kind, span: Span::new(start, end) }),
        }
    }
    None
}

fn atom(source: Source, token: Token) -> Option<ItemKind> {
    match token.kind {
        TokenKind::Regex => {
            let (pattern, flags) = source.slice(token.span).strip_prefix('/')?.rsplit_once('/')?;
            // The others choose between Unicode and the locale.
            let flags: String = flags.matches(['i', 'm', 's', 'x']).collect();
            Some(ItemKind::Regex(if flags.is_empty() { pattern.into() } else { format!("(?{flags}){pattern}").into() }))
        }
        TokenKind::Described => {
            let (_, parts) = call(&Lexer::new(source.text, source.notation, 0), token.span.start())?;
            Some(ItemKind::Described(parts.into_iter().map(|part| source.atom(part)).collect()))
        }
        _ => None,
    }
}

/// Notes the parameters of a template, and whether the rule builds on an earlier one.
fn rule(source: Source, tokens: &[Token], rule: &mut Rule) -> usize {
    let notes = tokens.iter().filter(|token| token.kind == TokenKind::Annotation && token.span < rule.definer);
    for note in notes {
        let text = source.slice(note.span);
        rule.overrides |= text.starts_with("%override");
        rule.extends |= text.starts_with("%extend");
        rule.annotated |= rule.overrides || rule.extends;
        if let Some(length) = text.find('}') {
            let names = source.names_within(Span::new(note.span.start(), note.span.start() + length));
            rule.template = Some(Box::new(Template::of(names.iter().filter_map(Item::name))));
        }
    }
    tokens.len()
}
