//! JetBrains Grammar-Kit: `private item ::= !']' id {pin=1}`.

use super::{Entrant, Family};
use crate::syntax::{
    Declaration, Dialect, Directive, DirectiveKind, Entry, Found, Hooks, Item, ItemKind, Lexer, Lexing, Meanings, Rule,
    Source, Span, Syntax, Token, TokenKind, Writing, features, indentation, is_space, is_word_character, line_breaks,
};

pub(super) const ENTRANT: Entrant = Entrant {
    hallmarks: &["{", "private", "external", "meta", "fake", "left"],
    is_marked,
    ..Entrant::new(Family::GrammarKit, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    terminator: Some(';'),
    features: features!(
        C_COMMENTS
            | SLASH_COMMENTS
            | QUOTES
            | ESCAPES
            | STRICT
            | HYPHENS
            | BRACES_GROUP
            | PREDICATES
            | ORDERED
            | FIRST_RULE_STARTS
    ),
    reads: Hooks { token, block, block_ends_rule, declaration, atom, rule, ..Hooks::NONE },
    means: Meanings { lexing: Lexing::Outside, empty_words: &["empty"], is_expression_root, ..Meanings::USUAL },
    writes: Writing { empty: Some("()"), has_operators: true, ..Writing::USUAL },
    ..Dialect::USUAL
};

/// Attributes that nearly every file for this tool has some of.
const ATTRIBUTES: [&str; 9] =
    ["pin", "recoverWhile", "extends", "tokens", "parserClass", "methods", "mixin", "elementType", "implements"];

/// A modifier such as `private` before a rule, or a block that sets one of the usual attributes.
fn is_marked(source: Source, entry: &Entry) -> bool {
    entry.tokens.iter().filter(|token| token.kind == TokenKind::Annotation).any(|token| {
        let text = source.slice(token.span);
        let sets = |name: &&str| {
            text.match_indices(name).any(|(at, _)| text[at + name.len()..].trim_start().starts_with(['=', '(']))
        };
        if text.starts_with('{') {
            ATTRIBUTES.iter().any(sets)
        } else {
            token.span.start() == entry.span.start() && text.starts_with(char::is_lowercase)
        }
    })
}

/// Some rules extend this one, by `{extends=expr}` or by a pattern, as in `extends(".*_expr")=expr`.
fn is_expression_root(syntax: &Syntax, name: &str) -> bool {
    let blocks = syntax.tokens().filter(|token| token.kind == TokenKind::Annotation);
    blocks.flat_map(|block| syntax.slice(block.span).split("extends").skip(1)).any(|rest| {
        let value = rest.split_once('=').map_or("", |(_, value)| value.trim_start().trim_start_matches(['"', '\'']));
        value.split(|c| !is_word_character(c) && c != '-').next() == Some(name)
    })
}

/// Attributes, and calls of external rules.
fn token(lexer: &Lexer, at: usize, _: TokenKind) -> Found {
    match lexer.byte(at) {
        b'{' if starts_attributes(lexer, at) => Some(lexer.code(at, "{", "}", TokenKind::Annotation)),
        b'<' if lexer.byte(at + 1) == b'<' => Some(lexer.code(at, "<<", ">>", TokenKind::Described)),
        _ => None,
    }
}

/// `{pin=1}`, as opposed to `{ a | b }`.
fn starts_attributes(lexer: &Lexer, at: usize) -> bool {
    let mut name = lexer.skip_space(at + 1);
    while lexer.text[name..].starts_with("//") {
        name = lexer.skip_space(lexer.line_end(name));
    }
    let end = name + lexer.keyword_at(name).len();
    let after = &lexer.text[lexer.skip_blanks(end)..];
    end > name && (after.starts_with('=') || after.starts_with("(\"") && lexer.nearby(end).contains(")="))
}

/// The attributes of the whole file.
fn block(lexer: &Lexer, at: usize) -> Found {
    (lexer.byte(at) == b'{').then(|| lexer.code(at, "{", "}", TokenKind::Annotation))
}

/// Directly below a rule, or indented, a block holds that rule's own attributes.
fn block_ends_rule(lexer: &Lexer, at: usize) -> bool {
    let above = || lexer.text[..at].trim_end_matches(is_space).len();
    indentation(lexer.text, at) == Some("") && (above() == 0 || line_breaks(&lexer.text[above()..at]) > 1)
}

fn declaration(source: Source, tokens: &[Token]) -> Option<Declaration> {
    let block = Some(tokens[0].span).filter(|&span| source.slice(span).starts_with('{'))?;
    Some((Directive { kind: DirectiveKind::Tokens, symbols: declared_tokens(source, block) }, None))
}

fn atom(source: Source, token: Token) -> Option<ItemKind> {
    let is_call = token.kind == TokenKind::Described && source.slice(token.span).starts_with("<<");
    is_call.then(|| ItemKind::Described(source.names_within(token.span)))
}

/// The attributes after a body are not parsed, but `{extends=expr recoverWhile=recover}` uses the rules it names.
fn rule(source: Source, tokens: &[Token], rule: &mut Rule) -> usize {
    let is_attributes = |token: &Token| token.kind == TokenKind::Annotation && token.span.start() >= rule.definer.end();
    let end = tokens.iter().position(is_attributes).unwrap_or(tokens.len());
    for block in tokens[end..].iter().filter(|token| token.kind == TokenKind::Annotation) {
        let is_value = |name: &Item| source.text[block.span.start()..name.span.start()].trim_end().ends_with('=');
        rule.annotated = true;
        rule.mentions.extend(source.names_within(block.span).into_iter().filter(is_value));
    }
    end
}

/// The pairs of `tokens=[ PLUS='+' id='regexp:\w+' ]`.
fn declared_tokens(source: Source, block: Span) -> Vec<Item> {
    let text = &source.text[..block.end()];
    let start = text[block.start()..].match_indices("tokens").find_map(|(at, word)| {
        text[block.start() + at + word.len()..].trim_start().strip_prefix('=')?.trim_start().strip_prefix('[')
    });
    let mut symbols = Vec::new();
    let mut rest = start.unwrap_or_default();
    while let Some(first) = rest.chars().next().filter(|&c| c != ']') {
        let span = |length| Span::new(text.len() - rest.len(), text.len() - rest.len() + length);
        let mut length = first.len_utf8();
        if rest.starts_with("//") {
            length = rest.find(['\n', '\r']).unwrap_or(rest.len());
        } else if is_word_character(first) {
            length = rest.find(|c| !is_word_character(c)).unwrap_or(rest.len());
            symbols.push(source.name(span(length)));
        } else if first == '"' || first == '\'' {
            let mut escaped = false;
            let closes = |c| {
                !std::mem::replace(&mut escaped, false) && {
                    escaped = c == '\\';
                    c == first
                }
            };
            let Some(inside) = rest[1..].find(closes) else { break };
            length = inside + 2;
            symbols.push(Item { span: span(length), kind: source.literal(&rest[..length]) });
        }
        rest = &rest[length..];
    }
    symbols
}
