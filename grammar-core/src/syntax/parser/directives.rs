//! What declarations say.

use super::Source;
use crate::syntax::{Associativity, Declaration, Directive, DirectiveKind, Item, SyntaxError, Token, TokenKind};

impl Source<'_> {
    /// The first number among the tokens of a declaration.
    pub fn number(self, tokens: &[Token]) -> Option<usize> {
        self.slice(tokens.iter().find(|token| self.is_number(token))?.span).parse().ok()
    }

    fn is_number(self, token: &Token) -> bool {
        self.slice(token.span).starts_with(|c: char| c.is_ascii_digit())
    }

    /// The names and literals among the tokens of a declaration.
    pub fn symbols(self, tokens: &[Token]) -> Vec<Item> {
        let fixed = self.notation.is_fixed();
        let symbols = tokens.iter().filter(|token| match token.kind {
            TokenKind::Punctuation => !fixed,
            kind => kind.is_atom() && !(fixed && self.is_number(token)),
        });
        symbols.map(|&token| self.atom(token)).collect()
    }

    pub(super) fn directive(self, tokens: &[Token]) -> Declaration {
        (self.notation.dialect.reads.declaration)(self, tokens)
            .unwrap_or_else(|| self.directive_as(self.slice(tokens[0].span), tokens))
    }

    /// What a declaration says if its first token is taken for `keyword`.
    pub fn directive_as(self, keyword: &str, tokens: &[Token]) -> Declaration {
        let (number, mut symbols) = (self.number(tokens), self.symbols(tokens));
        let mut error = None;
        let kind = match keyword {
            "%left" => DirectiveKind::Precedence(Associativity::Left),
            "%right" => DirectiveKind::Precedence(Associativity::Right),
            "%nonassoc" | "%binary" => DirectiveKind::Precedence(Associativity::Nonassoc),
            "%precedence" => DirectiveKind::Precedence(Associativity::Unspecified),
            "%token" | "%term" | "%declare" => DirectiveKind::Tokens,
            "%start" | "entrypoints" => DirectiveKind::Start,
            "%expect" | "%expect-rr" => {
                symbols.clear();
                error = number.is_none().then(|| format!("expected a number after `{keyword}`"));
                let count = number.unwrap_or_default();
                if keyword == "%expect" {
                    DirectiveKind::ExpectShiftReduce(count)
                } else {
                    DirectiveKind::ExpectReduceReduce(count)
                }
            }
            "%type" | "%nterm" | "%destructor" | "%printer" | "%ignore" => DirectiveKind::Other,
            _ => {
                symbols.clear();
                DirectiveKind::Other
            }
        };
        if symbols.is_empty() && matches!(kind, DirectiveKind::Start | DirectiveKind::Precedence(_)) {
            error = Some(format!("expected a symbol after `{keyword}`"));
        }
        (Directive { kind, symbols }, error.map(|message| SyntaxError { span: tokens[0].span, message }))
    }
}
