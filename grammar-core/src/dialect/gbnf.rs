//! GBNF, with which llama.cpp constrains what a model writes: `root ::= "yes" | [0-9]{1,3}`.

use super::scanning::{self, after, number, objection};
use super::{Entrant, Family};
use crate::syntax::{
    Dialect, Entry, Found, Hooks, ItemKind, LeftRecursion, Lexer, Lexing, Meanings, Role, Source, Span, SyntaxError,
    Token, TokenKind, Writing, features, is_word_character, range,
};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant {
    claims: &["gbnf"],
    hallmarks: &["root"],
    is_marked: |_, entry| entry.rule().is_some_and(|rule| rule.name() == "root"),
    ..Entrant::new(Family::Gbnf, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    features: features!(HASH_COMMENTS | QUOTES | ESCAPES | STRICT | CLASSES | HYPHENS | NO_PROSE | SINGLE_DEFINITIONS),
    roles: [Role::Operator, Role::Terminal, Role::Terminal, Role::Operator, Role::Operator, Role::Operator],
    reads: Hooks { comment: scanning::hash_comment, name, token, atom, ..Hooks::NONE },
    means: Meanings {
        target: Target::General,
        start: Some("root"),
        lexing: Lexing::Characters,
        left_recursion: LeftRecursion::Refused,
        needs_definition: |_| true,
        empty_words: &[],
        ..Meanings::USUAL
    },
    writes: Writing {
        empty: Some("\"\""),
        has_operators: true,
        keeps_lines: true,
        token_keyword: None,
        refuses_name,
        objection: to_entry,
        ..Writing::USUAL
    },
    ..Dialect::USUAL
};

/// A name may start with a digit, and have hyphens anywhere.
fn name(lexer: &Lexer, at: usize) -> Option<Span> {
    let end = lexer.skip_while(at, |c| is_word_character(c) || c == '-');
    is_word_character(lexer.char(at)).then(|| Span::new(at, end))
}

fn token(lexer: &Lexer, at: usize, previous: TokenKind) -> Found {
    match lexer.byte(at) {
        b'"' => Some(literal(lexer, at)),
        b'[' => scanning::class(lexer, at),
        b'.' => Some((TokenKind::Class, at + 1)),
        b'{' => {
            let least = number(lexer, at + 1)?;
            let most = after(lexer, least, ",").map_or(least, |comma| number(lexer, comma).unwrap_or(comma));
            Some((TokenKind::Suffix, after(lexer, most, "}")?))
        }
        // `<think>`, `<[42]>` and `!<think>` are tokens of the model's vocabulary.
        b'<' | b'!' if lexer.byte(at + usize::from(lexer.byte(at) == b'!')) == b'<' => {
            // `list<a, b>` is a call in some other notation.
            let is_glued = previous == TokenKind::Word && lexer.last_end() == at;
            let (_, end) = lexer.annotation_through(at, '>').filter(|_| !is_glued)?;
            Some((TokenKind::Described, end))
        }
        _ => Some((TokenKind::Word, name(lexer, at)?.end())),
    }
}

/// A literal may span lines. One that would swallow a rule has rather lost its quote.
fn literal(lexer: &Lexer, at: usize) -> (TokenKind, usize) {
    let over_lines = || {
        let length = scanning::through_unescaped(&lexer.text[at..], |c| c == '"')?;
        let (inside, rest) = lexer.text[at..].split_at(length);
        let ends_item = rest.is_empty() || rest.starts_with(|c: char| c.is_whitespace() || ")|?*+".contains(c));
        (ends_item && !inside.contains("::=")).then_some(at + length)
    };
    let end = scanning::closed_on_line(lexer, at, '"').or_else(|| lexer.seek(at, over_lines));
    end.map_or_else(|| scanning::unclosed(lexer, at), |end| (TokenKind::Quoted, end))
}

fn atom(source: Source, token: Token) -> Option<ItemKind> {
    let text = source.slice(token.span);
    match token.kind {
        // `a-z` is a name here, and no range.
        TokenKind::Word => Some(source.name(token.span).kind),
        TokenKind::Class if text == "[^]" => Some(range('\0', char::MAX)),
        TokenKind::Quoted if text.contains(['\\', '\r']) => {
            let text = text.replace("\r\n", "\n").replace('\r', "\n");
            let plain = |part: &str| part.replace("\\[", "[").replace("\\]", "]").replace("\\-", "-");
            Some(source.literal(&Vec::from_iter(text.split("\\\\").map(plain)).join("\\\\")))
        }
        _ => None,
    }
}

fn refuses_name(name: &str) -> Option<&'static str> {
    (!name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'))
        .then_some("llama.cpp allows only ASCII letters, digits and `-` in a name")
}

/// The first backslash that starts none of llama.cpp's escapes, with the character after it.
fn unknown_escape(mut text: &str) -> Option<char> {
    loop {
        let mut rest = text.split_once('\\')?.1.chars();
        match rest.next()? {
            'x' | 'u' | 'U' | 't' | 'r' | 'n' | '\\' | '"' | '[' | ']' | '-' => text = rest.as_str(),
            other => return Some(other),
        }
    }
}

fn to_entry(source: Source, entry: &Entry) -> Option<SyntaxError> {
    let Some(rule) = entry.rule() else { return scanning::foreign_declaration(source, entry, "GBNF", &[]) };
    let mut last = rule.definer;
    let in_body = scanning::steps(source, entry).find_map(|step| {
        last = step.token.span;
        let goes_on = step.depth > 0 || matches!(step.previous.kind, TokenKind::Bar | TokenKind::Definer);
        let why = match step.token.kind {
            _ if step.starts_line && !goes_on => {
                "llama.cpp ends a rule with its line; end the line above with `|`, or put the body in parentheses"
            }
            TokenKind::Quoted if !step.text.starts_with('"') => "GBNF has only double quotes",
            TokenKind::Quoted | TokenKind::Class => {
                let escape = unknown_escape(step.text)?;
                return objection(step.token.span, format!("llama.cpp has no escape `\\{escape}`"));
            }
            TokenKind::Suffix if source.slice(step.previous.span) == "\"\"" => "llama.cpp cannot repeat `\"\"`",
            _ if step.is_borrowed() => "GBNF does not have this spelling",
            _ => return None,
        };
        objection(step.token.span, why)
    });
    let runs_on = matches!(source.slice(last), "|" | "::=");
    let at_end = || objection(last, "llama.cpp reads on into the next rule here; write `\"\"` for the empty string");
    refuses_name(rule.name())
        .and_then(|why| objection(rule.head.span, why))
        .or_else(|| scanning::hanging_definer(source, rule, "llama.cpp"))
        .or(in_body)
        .or_else(|| at_end().filter(|_| runs_on))
}
