//! The labelled BNF of BNFC: `Add. Exp ::= Exp "+" Exp1 ;`

use super::{Entrant, Family};
use crate::limits;
use crate::syntax::{
    Alternative, Declaration, Dialect, Directive, DirectiveKind, Entry, Found, Hooks, Item, ItemKind, Lexer, Lexing,
    Meanings, Role, Rule, Source, Span, SyntaxError, Token, TokenKind, Writing, exactly, features, is_word_character,
};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant { hallmarks: &["."], is_marked, ..Entrant::new(Family::Lbnf, &DIALECT) };

static DIALECT: Dialect = Dialect {
    terminator: Some(';'),
    features: features!(DASH_COMMENTS | HASKELL_COMMENTS | QUOTES | ESCAPES | STRICT | NO_PROSE),
    roles: [Role::Terminal; 6],
    reads: Hooks {
        label,
        name: |lexer, at| Some(Span::new(at, list_name(lexer, at)?.1)),
        token: |lexer, at, _| list_name(lexer, at),
        keyword,
        argument: list_name,
        declaration,
        rule,
        ..Hooks::NONE
    },
    means: Meanings {
        target: Target::Lalr1,
        repeats_heads: true,
        lexing: Lexing::Outside,
        needs_definition: |_| true,
        built_in_tokens: &["Ident", "Integer", "Double", "Char", "String"],
        empty_words: &["empty"],
        ..Meanings::USUAL
    },
    writes: Writing { empty: Some(""), labels: true, ..Writing::USUAL },
    ..Dialect::USUAL
};

const KEYWORDS: [&str; 10] = [
    "comment",
    "coercions",
    "entrypoints",
    "separator",
    "terminator",
    "token",
    "position",
    "rules",
    "layout",
    "define",
];

/// A rule with a label, which unlike the number of a rule starts with no digit.
fn is_marked(source: Source, entry: &Entry) -> bool {
    let first = source.slice(entry.tokens[0].span);
    entry.tokens[0].kind == TokenKind::Annotation
        && first.ends_with('.')
        && !first.starts_with(|c: char| c.is_ascii_digit())
}

/// `Add.`, `_.`, `[].` and `(:).`
fn label(lexer: &Lexer, at: usize) -> Option<usize> {
    let end = lexer.skip_while(at, |c| is_word_character(c) || "[]():".contains(c));
    let dot = lexer.skip_blanks(end);
    (end > at && lexer.byte(dot) == b'.').then_some(dot + 1)
}

/// `[Exp]` is the name of a list of `Exp`.
fn list_name(lexer: &Lexer, at: usize) -> Found {
    let end = (lexer.byte(at) == b'[').then(|| lexer.skip_while(at + 1, is_word_character))?;
    (end > at + 1 && lexer.byte(end) == b']').then_some((TokenKind::Word, end + 1))
}

fn keyword(lexer: &Lexer, at: usize) -> Option<usize> {
    let word = lexer.keyword_at(at);
    KEYWORDS.contains(&word).then_some(at + word.len())
}

/// A label names a constructor with one field for each symbol, so the body must stay as it is.
fn rule(_: Source, tokens: &[Token], rule: &mut Rule) -> usize {
    rule.annotated = tokens[0].kind == TokenKind::Annotation;
    tokens.len()
}

fn declaration(source: Source, tokens: &[Token]) -> Option<Declaration> {
    let (keyword, symbols) = (source.slice(tokens[0].span), source.symbols(tokens));
    match keyword {
        "token" | "position" => {
            let symbols = symbols.into_iter().skip(usize::from(keyword == "position")).take(1).collect();
            Some((Directive { kind: DirectiveKind::Tokens, symbols }, None))
        }
        "coercions" | "separator" | "terminator" | "rules" => {
            let span = tokens[0].span.join(tokens[tokens.len() - 1].span);
            let rules = Shorthand { span }.rules(source, keyword, &symbols, source.number(tokens), tokens);
            let error = rules
                .is_none()
                .then(|| SyntaxError { span: tokens[0].span, message: format!("`{keyword}` is incomplete") });
            Some((Directive { kind: DirectiveKind::Rules(rules.unwrap_or_default()), symbols: Vec::new() }, error))
        }
        _ => None,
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
            let top = number?.min(limits::COERCIONS);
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
        Rule { alternatives, annotated: true, ..Rule::new(head, self.span) }
    }
}
