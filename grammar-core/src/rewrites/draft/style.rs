//! How a file spells what rewrites have to write: the empty string, operators, and names of several words.

use crate::document::Document;
use crate::grammar::Meaning;
use crate::syntax::{Alternative, Features, Form, ItemKind, Role, TokenKind};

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
        let writes = &notation.dialect.writes;
        let empty = empty.or(writes.empty).map(str::to_owned).unwrap_or_else(|| match quote {
            _ if has_blank && !notation.has(Features::LEADING_BARS) => String::new(),
            Some(quote) if !writes.by_hand => format!("{quote}{quote}"),
            _ => if document.options.ascii { "epsilon" } else { "ε" }.to_owned(),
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
        let is_allowed = |joiner: &char| (writes.refuses_name)(&format!("a{joiner}b")).is_none();
        let joiner = usual.into_iter().filter(is_allowed).max_by_key(count).filter(|joiner| count(joiner) >= camels);
        let operators = if has_operators || writes.has_operators { operators(document, option, star) } else { None };
        Style { empty, operators, joiner, has_primes: names().any(|name| name.contains('\'')), quote }
    }
}

/// How the file writes the empty string. That may be by writing nothing.
pub(crate) fn empty_spelling(document: &Document) -> String {
    Style::of(document).empty
}

/// `option` and `star` are the forms that the file was seen to use.
fn operators(document: &Document, option: Option<Form>, star: Option<Form>) -> Option<Operators> {
    let syntax = document.syntax();
    let notation = &syntax.notation;
    let writes = &notation.dialect.writes;
    let works = |c| notation.role(c) != Role::Terminal;
    let braces_group = notation.has(Features::BRACES_GROUP) && works('{');
    let group = if works('(') && writes.form != Some(Form::Ellipsis) {
        ["(", ")"]
    } else {
        braces_group.then_some(["{", "}"])?
    };
    let usual = option.or(star).unwrap_or(writes.usual_form);
    let choose = |seen: Option<Form>, brackets: bool, suffix: bool| match seen.unwrap_or(usual) {
        Form::Suffix if suffix => Some(Form::Suffix),
        _ if brackets => Some(Form::Brackets),
        _ => suffix.then_some(Form::Suffix),
    };
    let (option, star) = match writes.form {
        Some(form) => (form, form),
        None => (
            choose(
                option,
                works('[') && !notation.has(Features::CLASSES | Features::BRACES_OPTIONAL | Features::SQUARES_GROUP),
                works('?'),
            )?,
            choose(star, works('{') && !braces_group && !notation.has(Features::BRACES_OPTIONAL), works('*'))?,
        ),
    };
    let opener = syntax.tokens().find(|token| token.kind == TokenKind::Open);
    Some(Operators {
        group,
        option,
        star,
        padded: opener
            .map_or(writes.usual_form == Form::Brackets, |token| syntax.text[token.span.end()..].starts_with(' ')),
    })
}
