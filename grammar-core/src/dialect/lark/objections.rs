//! What we understand in a Lark file, and Lark refuses.

use super::super::scanning::{self, objection};
use super::declarations::KEYWORDS;
use super::is_terminal;
use crate::syntax::{DirectiveKind, Entry, Source, SyntaxError, TokenKind};

pub(super) fn to_name(name: &str) -> Option<&'static str> {
    let stem = name.strip_prefix('_').unwrap_or(name);
    let is_all = |case: fn(&char) -> bool| {
        stem.starts_with(|c| case(&c)) && stem.chars().all(|c| case(&c) || c.is_ascii_digit() || c == '_')
    };
    (!is_all(char::is_ascii_lowercase) && !is_all(char::is_ascii_uppercase))
        .then_some("in Lark, a rule's name is all in lower case, and a terminal's all in capitals")
}

pub(super) fn to_entry(source: Source, entry: &Entry) -> Option<SyntaxError> {
    let Some(rule) = entry.rule() else {
        let declared = entry.directive().filter(|directive| directive.kind == DirectiveKind::Tokens);
        let misdeclared = declared.and_then(|it| it.symbols.iter().find(|item| !item.name().is_some_and(is_terminal)));
        return scanning::foreign_declaration(source, entry, "Lark", &KEYWORDS)
            .or_else(|| objection(misdeclared?.span, "Lark declares only terminals, whose names are in capitals"));
    };
    if let Some(why) = to_name(rule.name()) {
        return objection(rule.head.span, why);
    }
    let in_body = scanning::steps(source, entry).find_map(|step| {
        let why = match step.token.kind {
            TokenKind::Quoted if step.text == "\"\"" => "Lark has no empty literal; leave the alternative blank",
            TokenKind::Quoted if !step.text.starts_with('"') => "Lark has only double quotes",
            TokenKind::Suffix if step.text.starts_with('{') => "Lark counts with `~`, as in `x ~ 1..3`",
            TokenKind::Suffix if step.previous.kind == TokenKind::Suffix => "Lark needs parentheses between operators",
            TokenKind::Annotation if step.depth > 0 && step.text != "\\" => "Lark has no aliases inside brackets",
            _ if step.is_borrowed() => "Lark does not have this spelling",
            kind if step.starts_line && kind != TokenKind::Bar && source.slice(step.previous.span) != "\\" => {
                "Lark ends a rule with its line, unless the next starts with `|` or this one ends in `\\`"
            }
            _ => return None,
        };
        objection(step.token.span, why)
    });
    scanning::hanging_definer(source, rule, "Lark").or(in_body)
}
