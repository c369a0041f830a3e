//! Pairs of brackets, and what their surroundings say about them.

use crate::syntax::ranges::{listed_ranges, spelled_ranges};
use crate::syntax::{Notation, Role, Token, TokenKind};

/// An opening bracket and its partner, whether they are operators or terminals.
#[derive(Clone, Copy)]
pub(crate) struct Pair {
    /// `(`, `[` or `{`.
    pub bracket: char,
    /// Indices of tokens.
    pub open: usize,
    pub close: usize,
    /// `( a | b )`
    pub has_bar: bool,
    /// `( a b )*`
    pub has_suffix: bool,
    /// `{ , item }`, `[ else s ]` or `digit { digit }`: it goes on with what stands before it.
    pub continues: bool,
    /// `(a-z)`
    pub holds_range: bool,
}

impl Pair {
    /// Whether it would make no sense as two terminals.
    pub fn looks_like_operator(self) -> bool {
        self.open + 1 < self.close && (self.has_bar || self.has_suffix || self.continues || self.holds_range)
    }
}

/// The pairs among the tokens of a rule, in the order in which they close, and the brackets that have no partner.
pub(crate) fn pairs(text: &str, tokens: &[Token]) -> (Vec<Pair>, Vec<usize>) {
    let slice = |at: usize| tokens.get(at).map_or("", |token| &text[token.span.range()]);
    let (mut pairs, mut unmatched) = (Vec::new(), Vec::new());
    let mut open: Vec<(usize, bool)> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        if token.kind == TokenKind::Bar {
            open.iter_mut().rev().take(1).for_each(|(_, has_bar)| *has_bar = true);
        } else if matches!(token.kind, TokenKind::Open | TokenKind::Close | TokenKind::Punctuation) {
            let opener = match slice(at) {
                // In `paren ::= ( | )` each is an alternative of its own.
                "(" | "[" | "{" | ")" | "]" | "}" if token.kind == TokenKind::Punctuation && is_alone(tokens, at) => {
                    continue;
                }
                "(" | "[" | "{" => {
                    open.push((at, false));
                    continue;
                }
                ")" => "(",
                "]" => "[",
                "}" => "{",
                _ => continue,
            };
            match open.pop_if(|(start, _)| slice(*start) == opener) {
                Some((start, has_bar)) => pairs.push(pair(text, tokens, start, at, has_bar)),
                None => unmatched.push(at),
            }
        }
    }
    unmatched.extend(open.into_iter().map(|(start, _)| start));
    (pairs, unmatched)
}

fn is_alone(tokens: &[Token], at: usize) -> bool {
    let is_edge = |token: Option<&Token>| {
        token.is_none_or(|token| matches!(token.kind, TokenKind::Bar | TokenKind::Definer | TokenKind::Comment))
    };
    is_edge(tokens.get(at.wrapping_sub(1))) && is_edge(tokens.get(at + 1))
}

fn pair(text: &str, tokens: &[Token], open: usize, close: usize, has_bar: bool) -> Pair {
    let slice = |token: &Token| &text[token.span.range()];
    let bracket = slice(&tokens[open]).chars().next().unwrap_or_default();
    let has_suffix = tokens.get(close + 1).is_some_and(|next| {
        let is_glued = next.span.start() == tokens[close].span.end();
        let is_infix =
            tokens.get(close + 2).is_some_and(|after| after.span.start() == next.span.end() && after.kind.is_atom());
        let could_be_one =
            matches!(slice(next), "*" | "+" | "?") && is_glued && !is_infix || matches!(slice(next), "..." | "…");
        next.kind == TokenKind::Suffix || next.kind == TokenKind::Punctuation && could_be_one
    });
    let is_name = |token: &Token| matches!(token.kind, TokenKind::Angled | TokenKind::Word);
    let before = tokens.get(open.wrapping_sub(1)).filter(|token| is_name(token));
    let continues = match &tokens[open + 1..close] {
        _ if bracket == '(' => false,
        [first, second, ..] if is_name(second) && is_separator(slice(first)) => true,
        // `{ item , } item`
        [first, .., last]
            if slice(last) == "," && tokens.get(close + 1).is_some_and(|next| slice(next) == slice(first)) =>
        {
            true
        }
        [.., last] => before.is_some_and(|before| slice(before) == slice(last)) && bracket == '{',
        [] => false,
    };
    let holds_range = bracket == '(' && close > open + 1 && close <= open + 4 && {
        let inside = &text[tokens[open].span.end()..tokens[close].span.start()];
        listed_ranges(inside).is_some() || spelled_ranges(inside).is_some()
    };
    Pair { bracket, open, close, has_bar, has_suffix, continues, holds_range }
}

/// What can stand between two parts of a phrase, and so hardly directly after a bracket of the language.
fn is_separator(text: &str) -> bool {
    let text = text.trim_matches(['"', '\'']);
    let is_operator = text.starts_with([',', ';', '=', ':', '.', '+', '*', '/']) || matches!(text, "&&" | "||");
    is_operator || ["else", "elif", "elseif", "and", "or", "comma"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Makes terminals of the [`Role::Mixed`] brackets that do not look like operators.
pub(super) fn settle_mixed(text: &str, notation: &Notation, tokens: &mut [Token]) {
    if !notation.roles[..3].contains(&Role::Mixed) {
        return;
    }
    let is_mixed = |token: Token| {
        token.span.len() == 1 && notation.role(text.as_bytes()[token.span.start()].into()) == Role::Mixed
    };
    let is_bracket = |token: Token| matches!(token.kind, TokenKind::Open | TokenKind::Close);
    for token in tokens.iter_mut().filter(|token| is_bracket(**token) && is_mixed(**token)) {
        token.kind = TokenKind::Punctuation;
    }
    for pair in pairs(text, tokens).0.into_iter().filter(|pair| pair.looks_like_operator()) {
        (tokens[pair.open].kind, tokens[pair.close].kind) = match is_mixed(tokens[pair.open]) {
            true => (TokenKind::Open, TokenKind::Close),
            false => (tokens[pair.open].kind, tokens[pair.close].kind),
        };
    }
}
