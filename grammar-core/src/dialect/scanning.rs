//! Small pieces that the hooks of several tools' dialects share.

use crate::syntax::{
    Entry, Found, Lexer, Rule, Source, Span, SyntaxError, Token, TokenKind, is_word_character, line_breaks,
};

/// The end of the letters, digits and underscores at `at`, if there are any.
pub(super) fn word(lexer: &Lexer, at: usize) -> Option<usize> {
    Some(lexer.skip_while(at, is_word_character)).filter(|&end| end > at)
}

/// The end of `mark`, if it comes next on the line.
pub(super) fn after(lexer: &Lexer, at: usize, mark: &str) -> Option<usize> {
    let start = lexer.skip_blanks(at);
    lexer.text[start..].starts_with(mark).then_some(start + mark.len())
}

/// The end of the number that comes next on the line.
pub(super) fn number(lexer: &Lexer, at: usize) -> Option<usize> {
    let start = lexer.skip_blanks(at);
    Some(lexer.skip_while(start, |c| c.is_ascii_digit())).filter(|&end| end > start)
}

/// The length through the first character after the opening one that `stops` and that no backslash escapes.
pub(super) fn through_unescaped(text: &str, stops: impl Fn(char) -> bool) -> Option<usize> {
    let mut escaped = false;
    let (at, last) = text.char_indices().skip(1).find(|&(_, c)| {
        let is_last = !escaped && stops(c);
        escaped = !escaped && c == '\\';
        is_last
    })?;
    Some(at + last.len_utf8())
}

/// The end of what opens at `at` and is closed on the same line.
pub(super) fn closed_on_line(lexer: &Lexer, at: usize, closer: char) -> Option<usize> {
    let end = at + through_unescaped(&lexer.text[at..], |c| c == closer || c == '\n' || c == '\r')?;
    lexer.text[..end].ends_with(closer).then_some(end)
}

/// A set of characters, however long. One that is not closed takes the rest of its line.
pub(super) fn class(lexer: &Lexer, at: usize) -> Found {
    Some(closed_on_line(lexer, at, ']').map_or_else(|| unclosed(lexer, at), |end| (TokenKind::Class, end)))
}

pub(super) fn unclosed(lexer: &Lexer, at: usize) -> (TokenKind, usize) {
    (TokenKind::Unclosed, lexer.line_end(at))
}

/// A comment from `#` to the end of the line, even where it starts like the character `#x20`.
pub(super) fn hash_comment(lexer: &Lexer, at: usize) -> Found {
    (lexer.byte(at) == b'#').then(|| (TokenKind::Comment, lexer.line_end(at)))
}

/// One token of a body, with what stands before it.
pub(super) struct Step<'a> {
    pub token: Token,
    pub text: &'a str,
    pub previous: Token,
    pub starts_line: bool,
    /// How many brackets are open before it.
    pub depth: usize,
}

/// The tokens after the defining symbol, without comments. A declaration has none.
pub(super) fn steps<'a>(source: Source<'a>, entry: &'a Entry) -> impl Iterator<Item = Step<'a>> {
    let tokens = entry.tokens.iter().copied().filter(|token| token.kind != TokenKind::Comment);
    let tokens = tokens.skip_while(|token| token.kind != TokenKind::Definer);
    tokens.clone().zip(tokens.skip(1)).scan(0_usize, move |depth, (previous, token)| {
        *depth += usize::from(previous.kind == TokenKind::Open);
        *depth = depth.saturating_sub(usize::from(previous.kind == TokenKind::Close));
        let starts_line = line_breaks(&source.text[previous.span.end()..token.span.start()]) > 0;
        Some(Step { token, text: source.slice(token.span), previous, starts_line, depth: *depth })
    })
}

impl Step<'_> {
    /// Whether it is a spelling that every dialect reads and no tool has, such as `ε`, `<name>` or `%prec`.
    pub fn is_borrowed(&self) -> bool {
        matches!(self.token.kind, TokenKind::Empty | TokenKind::Angled | TokenKind::CodePoint | TokenKind::Precedence)
    }
}

pub(super) fn objection(span: Span, message: impl Into<String>) -> Option<SyntaxError> {
    Some(SyntaxError { span, message: message.into() })
}

/// Objects to a line break between the name of a rule and its defining symbol.
pub(super) fn hanging_definer(source: Source, rule: &Rule, tool: &str) -> Option<SyntaxError> {
    (line_breaks(source.slice(rule.head.span.join(rule.definer))) > 0)
        .then(|| objection(rule.definer, format!("{tool} needs this on the line of the rule's name")))?
}

/// Objects to a declaration with `%` that is none of the tool's own.
pub(super) fn foreign_declaration(source: Source, entry: &Entry, tool: &str, own: &[&str]) -> Option<SyntaxError> {
    let first = entry.tokens[0];
    let keyword = source.slice(first.span);
    let is_foreign = first.kind == TokenKind::Keyword && keyword.starts_with('%') && !own.contains(&keyword);
    objection(first.span, format!("{tool} has no `{keyword}`")).filter(|_| is_foreign)
}
