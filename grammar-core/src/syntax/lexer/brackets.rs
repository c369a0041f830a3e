//! Brackets in files that use them both as operators and as terminals.

use crate::syntax::{Notation, Role, Token, TokenKind};

/// Makes terminals of the [`Role::Mixed`] brackets that would group nothing: no bar inside, no suffix after.
pub(super) fn settle_mixed(text: &str, notation: &Notation, tokens: &mut [Token]) {
    if !notation.roles[..3].contains(&Role::Mixed) {
        return;
    }
    let first = |token: Token| text[token.span.range()].chars().next().unwrap_or_default();
    let is_mixed = |token: Token| notation.role(first(token)) == Role::Mixed;
    let mut open: Vec<(usize, bool)> = Vec::new();
    for at in 0..tokens.len() {
        match tokens[at].kind {
            TokenKind::Open => open.push((at, false)),
            TokenKind::Bar => open.iter_mut().rev().take(1).for_each(|(start, has_bar)| *has_bar |= *start + 1 < at),
            TokenKind::Close => {
                let closes = |&(start, _): &(usize, bool)| {
                    matches!((first(tokens[start]), first(tokens[at])), ('(', ')') | ('[', ']') | ('{', '}'))
                };
                let pair = open.pop_if(|top| closes(top));
                let suffixed = tokens.get(at + 1).is_some_and(|next| next.kind == TokenKind::Suffix);
                let groups = pair.is_some_and(|(start, has_bar)| start + 1 < at && (has_bar || suffixed));
                if is_mixed(tokens[at]) && !groups {
                    tokens[at].kind = TokenKind::Punctuation;
                    pair.into_iter().for_each(|(start, _)| tokens[start].kind = TokenKind::Punctuation);
                }
            }
            _ => {}
        }
    }
    for (start, _) in open {
        if is_mixed(tokens[start]) {
            tokens[start].kind = TokenKind::Punctuation;
        }
    }
}
