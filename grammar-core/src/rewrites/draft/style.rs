//! How a file spells what rewrites have to write: the empty string, operators, and names of several words.

use crate::document::Document;
use crate::grammar::Meaning;
use crate::syntax::{Alternative, Family, Features, ItemKind, Role, TokenKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// `x?` and `x*`
    Suffix,
    /// `[ x ]` and `{ x }`
    Brackets,
    /// `[ x ]` and `*x`
    Prefix,
    /// `[ x ]` and `[ x... ]`
    Ellipsis,
}

#[derive(Clone, Copy)]
pub(crate) struct Operators {
    pub group: [&'static str; 2],
    pub option: Form,
    pub star: Form,
    /// `( a )` and not `(a)`.
    pub padded: bool,
}

pub(crate) struct Style {
    pub empty: String,
    /// `None` in a file of plain BNF.
    pub operators: Option<Operators>,
    /// `None` for `camelCase`.
    pub joiner: Option<char>,
    pub has_primes: bool,
    /// The quote that most literals have.
    pub quote: Option<char>,
}

impl Style {
    pub fn of(document: &Document) -> Style {
        let (grammar, syntax) = (&document.grammar, document.syntax());
        let notation = &syntax.notation;
        let (mut empty, mut has_blank, mut has_operators, mut option, mut star) = (None, false, false, None, None);
        for (_, rule) in syntax.rules().filter(|(_, rule)| !notation.is_token_rule(rule.name())) {
            let is_empty = |alternative: &&Alternative| matches!(&alternative.items[..], [only] if matches!(grammar.names.meaning(only, true), Some(Meaning::Empty)));
            empty = empty.or_else(|| {
                rule.alternatives.iter().find(is_empty).map(|alternative| syntax.slice(alternative.items[0].span))
            });
            has_blank |= rule.alternatives.iter().any(|alternative| alternative.items.is_empty());
            rule.walk(&mut |item| {
                let text = syntax.slice(item.span);
                let form = if text.ends_with(['*', '+', '?']) { Form::Suffix } else { Form::Brackets };
                match item.kind {
                    ItemKind::Repeat { max: Some(1), .. } => option = option.or(Some(form)),
                    ItemKind::Repeat { max: None, .. } => star = star.or(Some(form)),
                    _ => {}
                }
                has_operators |= matches!(item.kind, ItemKind::Repeat { .. } | ItemKind::Group(_));
            });
        }
        let quote = syntax
            .tokens()
            .filter(|token| token.kind == TokenKind::Quoted)
            .find_map(|token| syntax.slice(token.span).chars().next().filter(char::is_ascii_punctuation));
        let quote = quote.map(|quote| if quote == '\'' { quote } else { '"' });
        let empty = empty.map(str::to_owned).unwrap_or_else(|| match (notation.family, quote) {
            (Family::Gocc, _) => "empty".to_owned(),
            (Family::GrammarKit, _) => "()".to_owned(),
            (Family::Yacc | Family::Antlr | Family::Iso | Family::Lbnf, _) => String::new(),
            (Family::Abnf | Family::Rfc2616, _) => "\"\"".to_owned(),
            _ if has_blank && !notation.has(Features::LEADING_BARS) => String::new(),
            (Family::Textbook, _) | (_, None) => if document.options.ascii { "epsilon" } else { "ε" }.to_owned(),
            (_, Some(quote)) => format!("{quote}{quote}"),
        });
        let names = || grammar.names.rules.iter().map(|rule| rule.name.as_str());
        let count = |joiner: &char| names().filter(|name| name.contains(*joiner)).count();
        let camels =
            names().filter(|name| name.contains(char::is_lowercase) && name.contains(char::is_uppercase)).count();
        let usual = if notation.has(Features::PREFIX_COUNTS | Features::ANGLED_NAMES) {
            ['_', ' ', '-']
        } else {
            ['-', ' ', '_']
        };
        let joiner = usual.into_iter().max_by_key(count).filter(|joiner| count(joiner) >= camels);
        let always = matches!(
            notation.family,
            Family::Abnf | Family::Rfc2616 | Family::Iso | Family::Antlr | Family::GrammarKit | Family::W3c
        );
        let operators = if has_operators || always { operators(document, option, star) } else { None };
        Style { empty, operators, joiner, has_primes: names().any(|name| name.contains('\'')), quote }
    }
}

/// `option` and `star` are the forms that the file was seen to use.
fn operators(document: &Document, option: Option<Form>, star: Option<Form>) -> Option<Operators> {
    let syntax = document.syntax();
    let notation = &syntax.notation;
    let works = |c| notation.role(c) != Role::Terminal;
    let braces_group = notation.has(Features::BRACES_GROUP) && works('{');
    let group =
        if works('(') && notation.family != Family::Sql { ["(", ")"] } else { braces_group.then_some(["{", "}"])? };
    let bracket_family = matches!(notation.family, Family::Iso | Family::Wirth);
    let usual = option.or(star).unwrap_or(if bracket_family { Form::Brackets } else { Form::Suffix });
    let choose = |seen: Option<Form>, brackets: bool, suffix: bool| match seen.unwrap_or(usual) {
        Form::Suffix if suffix => Some(Form::Suffix),
        _ if brackets => Some(Form::Brackets),
        _ => suffix.then_some(Form::Suffix),
    };
    let (option, star) = match notation.family {
        Family::Abnf | Family::Rfc2616 => (Form::Prefix, Form::Prefix),
        Family::Sql => (Form::Ellipsis, Form::Ellipsis),
        _ => (
            choose(option, works('[') && !notation.has(Features::CLASSES), works('?'))?,
            choose(star, works('{') && !braces_group, works('*'))?,
        ),
    };
    let opener = syntax.tokens().find(|token| token.kind == TokenKind::Open);
    Some(Operators {
        group,
        option,
        star,
        padded: opener.map_or(bracket_family, |token| syntax.text[token.span.end()..].starts_with(' ')),
    })
}
