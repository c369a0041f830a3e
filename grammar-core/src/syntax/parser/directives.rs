//! What declarations say.

use super::Source;
use super::atoms::exactly;
use crate::syntax::lexer::is_word_character;
use crate::syntax::{
    Alternative, Associativity, Directive, DirectiveKind, Family, Item, ItemKind, Rule, Span, SyntaxError, Token,
    TokenKind,
};

/// More levels than any LBNF grammar has; `coercions Exp 999999999` must not exhaust memory.
const MOST_COERCIONS: usize = 100;

impl Source<'_> {
    pub(super) fn directive(self, tokens: &[Token]) -> (Directive, Option<SyntaxError>) {
        let span = tokens.iter().map(|token| token.span).reduce(Span::join).unwrap_or_default();
        let keyword = self.slice(tokens[0].span);
        let is_number = |token: &&Token| self.slice(token.span).starts_with(|c: char| c.is_ascii_digit());
        let number = tokens.iter().find(is_number).and_then(|token| self.slice(token.span).parse::<usize>().ok());
        let fixed = self.notation.is_fixed();
        let symbols = tokens.iter().filter(|token| match token.kind {
            TokenKind::Punctuation => !fixed,
            kind => kind.is_atom() && !(fixed && is_number(token)),
        });
        let mut symbols: Vec<Item> = symbols.map(|&token| self.atom(token)).collect();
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
            "token" | "position" => {
                symbols = symbols.into_iter().skip(usize::from(keyword == "position")).take(1).collect();
                DirectiveKind::Tokens
            }
            "tokens" => {
                symbols = tokens[1..].iter().flat_map(|token| self.names_within(token.span)).collect();
                DirectiveKind::Tokens
            }
            "coercions" | "separator" | "terminator" | "rules" if self.notation.family == Family::Lbnf => {
                let rules = Shorthand { span }.rules(self, keyword, &symbols, number, tokens);
                error = rules.is_none().then(|| format!("`{keyword}` is incomplete"));
                symbols.clear();
                DirectiveKind::Rules(rules.unwrap_or_default())
            }
            _ if keyword.starts_with('{') => {
                symbols = self.grammar_kit_tokens(span);
                DirectiveKind::Tokens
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

    /// The pairs of `tokens=[ PLUS='+' id='regexp:\w+' ]`.
    fn grammar_kit_tokens(self, block: Span) -> Vec<Item> {
        let text = &self.text[..block.end()];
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
                symbols.push(self.name(span(length)));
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
                symbols.push(Item { span: span(length), kind: self.literal(&rest[..length]) });
            }
            rest = &rest[length..];
        }
        symbols
    }
}

/// Writes out the rules that an LBNF macro stands for. They all point at the macro.
struct Shorthand {
    span: Span,
}

impl Shorthand {
    fn rules(
        &self,
        source: Source,
        keyword: &str,
        symbols: &[Item],
        number: Option<usize>,
        tokens: &[Token],
    ) -> Option<Vec<Rule>> {
        let nonempty = symbols.first()?.name() == Some("nonempty");
        let symbols = &symbols[usize::from(nonempty)..];
        let base = symbols.first()?.name()?;
        let name = |name: String| self.item(ItemKind::Name { name: name.into(), angled: false });
        if keyword == "coercions" {
            let top = number?.min(MOST_COERCIONS);
            let level = |n: usize| name(if n == 0 { base.to_owned() } else { format!("{base}{n}") });
            let mut rules: Vec<Rule> = (0..top).map(|n| self.rule(level(n), vec![vec![level(n + 1)]])).collect();
            rules.push(self.rule(level(top), vec![vec![self.item(exactly("(")), level(0), self.item(exactly(")"))]]));
            return Some(rules);
        }
        if keyword == "rules" {
            let body = &tokens[tokens.iter().position(|token| source.slice(token.span) == "=")? + 1..];
            let alternatives = body.split(|token| source.slice(token.span) == "|").map(|tokens| {
                let symbols = tokens.iter().filter(|token| matches!(token.kind, TokenKind::Word | TokenKind::Quoted));
                symbols.map(|&token| source.atom(token)).collect()
            });
            return Some(vec![self.rule(symbols[0].clone(), alternatives.collect())]);
        }
        let (element, mark, list) = (symbols[0].clone(), symbols.get(1)?.clone(), name(format!("[{base}]")));
        let separates = keyword == "separator" && mark.kind != ItemKind::Empty;
        let mut alternatives = vec![vec![element.clone(), mark.clone(), list.clone()]];
        if separates {
            alternatives.push(vec![element]);
        } else if nonempty {
            alternatives.push(vec![element, mark]);
        }
        alternatives.extend((!nonempty).then(Vec::new));
        Some(vec![self.rule(list, alternatives)])
    }

    fn item(&self, kind: ItemKind) -> Item {
        Item { span: self.span, kind }
    }

    fn rule(&self, head: Item, alternatives: Vec<Vec<Item>>) -> Rule {
        let alternative = |items| Alternative { span: self.span, items, precedence: None, annotated: true };
        let alternatives = alternatives.into_iter().map(alternative).collect();
        Rule { head, definer: self.span, alternatives, mentions: Vec::new(), annotated: true, auxiliary: false }
    }
}
