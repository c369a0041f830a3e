//! `%ifdef`, `%ifndef`, `%if`, `%else` and `%endif`.
//!
//! A file is read as Lemon reads it when no macro is defined. These lines are comments then, and so is all that they
//! leave out.

use super::super::scanning::word;
use crate::syntax::{Found, Lexer, Syntax, TokenKind, is_word_character, next_line};

/// The line of a condition that holds, or all from one that fails to the line where the text goes on.
pub(super) fn comment(lexer: &Lexer, at: usize) -> Found {
    let keyword = keyword(lexer, at)?;
    let condition = &lexer.nearby(at)[keyword.len()..];
    let goes_on = match keyword {
        "%if" | "%ifdef" => holds(&mut tokens(condition)),
        "%ifndef" => !holds(&mut tokens(condition)),
        // It is only met at the end of a branch that was taken.
        "%else" => false,
        "%endif" => true,
        _ => return None,
    };
    let last_line = if goes_on { Some(at) } else { lexer.seek(at, || branch_end(lexer, at)) };
    Some(last_line.map_or((TokenKind::Unclosed, at + keyword.len()), |line| (TokenKind::Comment, lexer.line_end(line))))
}

/// The word after a `%` in the first column.
fn keyword<'a>(lexer: &Lexer<'a>, at: usize) -> Option<&'a str> {
    let is_flush = || at == 0 || lexer.text[..at].ends_with(['\n', '\r', '\u{feff}']);
    let end = (lexer.byte(at) == b'%' && is_flush()).then(|| word(lexer, at + 1))??;
    Some(&lexer.text[at..end]).filter(|keyword| keyword.len() <= "%ifndef".len())
}

/// The start of the `%else` or `%endif` that ends the branch which starts at `at`.
fn branch_end(lexer: &Lexer, mut at: usize) -> Option<usize> {
    let mut depth = 0;
    while at < lexer.text.len() {
        at = next_line(lexer.text, at);
        match keyword(lexer, at) {
            Some("%else" | "%endif") if depth == 0 => return Some(at),
            Some("%endif") => depth -= 1,
            Some("%if" | "%ifdef" | "%ifndef") => depth += 1,
            _ => {}
        }
    }
    None
}

/// `!`, `(`, `)`, `&`, `|`, and `m` for a macro.
fn tokens(condition: &str) -> impl Iterator<Item = char> {
    let mut marks: Vec<char> = condition.chars().map(|c| if is_word_character(c) { 'm' } else { c }).collect();
    marks.dedup_by(|next, mark| next == mark && "m&|".contains(*mark));
    marks.into_iter().filter(|mark| !mark.is_whitespace())
}

/// Reads up to a closing parenthesis. `&&` and `||` bind alike and to the right, so the first that decides wins.
fn holds(tokens: &mut dyn Iterator<Item = char>) -> bool {
    let (mut value, mut is_negated, mut decided) = (false, false, None);
    while let Some(token) = tokens.next().filter(|&token| token != ')') {
        match token {
            '!' => is_negated = !is_negated,
            '&' | '|' if value == (token == '|') => decided = decided.or(Some(value)),
            '&' | '|' => {}
            '/' => break,
            operand => value = (operand == '(' && holds(tokens)) != std::mem::take(&mut is_negated),
        }
    }
    decided.unwrap_or(value)
}

/// What is left out may use any rule, and new text could land inside a condition.
pub(super) fn frozen(syntax: &Syntax) -> Option<&'static str> {
    let mut comments = syntax.tokens().filter(|token| token.kind == TokenKind::Comment);
    comments
        .any(|comment| syntax.slice(comment.span).starts_with('%'))
        .then_some("this file has `%ifdef` or its like, and only one of its variants is read")
}
