//! `%import`, `%ignore` and `%declare`.

use super::super::scanning::word;
use crate::syntax::{
    Alternative, Declaration, Directive, DirectiveKind, Item, ItemKind, Lexer, Rule, Source, SyntaxError, Token,
    TokenKind,
};

pub(super) const KEYWORDS: [&str; 3] = ["%import", "%ignore", "%declare"];

/// The regex for what one of the terminals of Lark's library `common` matches.
fn common(name: &str) -> Option<String> {
    const FLOAT: &str = r"(?:[0-9]+\.[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+";
    let pattern = match name {
        "SIGNED_INT" | "SIGNED_FLOAT" | "SIGNED_NUMBER" => {
            return Some(format!("[+-]?(?:{})", common(&name["SIGNED_".len()..])?));
        }
        "NUMBER" => return Some(format!("{FLOAT}|[0-9]+")),
        "FLOAT" => FLOAT,
        "DIGIT" => "[0-9]",
        "HEXDIGIT" => "[0-9A-Fa-f]",
        "INT" => "[0-9]+",
        "DECIMAL" => r"[0-9]+\.[0-9]*|\.[0-9]+",
        "_EXP" => "[eE][+-]?[0-9]+",
        "_STRING_INNER" => ".*?",
        "_STRING_ESC_INNER" => r#"(?:[^"\\\n]|\\.)*"#,
        "ESCAPED_STRING" => r#""(?:[^"\\\n]|\\.)*""#,
        "LCASE_LETTER" => "[a-z]",
        "UCASE_LETTER" => "[A-Z]",
        "LETTER" => "[A-Za-z]",
        "WORD" => "[A-Za-z]+",
        "CNAME" => "[A-Za-z_][0-9A-Za-z_]*",
        "WS_INLINE" => r"[ \t]+",
        "WS" => r"[ \t\f\r\n]+",
        "CR" => r"\r",
        "LF" => r"\n",
        "NEWLINE" => r"(?:\r?\n)+",
        "SH_COMMENT" => r"#[^\n]*",
        "CPP_COMMENT" => r"//[^\n]*",
        "C_COMMENT" => r"/\*[^*]*\*+(?:[^*/][^*]*\*+)*/",
        "SQL_COMMENT" => r"--[^\n]*",
        _ => return None,
    };
    Some(pattern.to_owned())
}

pub(super) fn keyword(lexer: &Lexer, at: usize) -> Option<usize> {
    (lexer.byte(at) == b'%').then(|| word(lexer, at + 1))?
}

pub(super) fn declaration(source: Source, tokens: &[Token]) -> Option<Declaration> {
    let result = match source.slice(tokens[0].span) {
        "%import" => import(source, tokens),
        "%ignore" => ignore(source, tokens),
        _ => return None,
    };
    Some(match result {
        Ok(directive) => (directive, None),
        Err(error) => (Directive { kind: DirectiveKind::Tokens, symbols: source.symbols(tokens) }, Some(error)),
    })
}

/// What follows is a body. Each of its alternatives is skipped.
fn ignore(source: Source, tokens: &[Token]) -> Result<Directive, SyntaxError> {
    let symbols = source.body(tokens[0].span, &tokens[1..])?.into_iter().map(|mut it| match it.items.len() {
        0 => Err(SyntaxError { span: it.span, message: "expected a terminal to ignore".to_owned() }),
        1 => Ok(it.items.remove(0)),
        _ => Ok(Item { span: it.span, kind: ItemKind::Group(vec![it]) }),
    });
    Ok(Directive { kind: DirectiveKind::Skipped, symbols: symbols.collect::<Result<_, _>>()? })
}

/// `%import common.INT`, `%import common.INT -> COUNT` or `%import common (INT, WS)`. Each name gets a rule. One from
/// any other library has no body, like all that is implemented elsewhere.
fn import(source: Source, tokens: &[Token]) -> Result<Directive, SyntaxError> {
    let words = |tokens: &[Token]| Vec::from_iter(tokens.iter().copied().filter(|token| token.kind == TokenKind::Word));
    let position = |mark| tokens.iter().position(|token| source.slice(token.span) == mark);
    let (path, rest) = tokens.split_at(position("(").or(position(">")).unwrap_or(tokens.len()));
    let (path, rest) = (words(path), words(rest));
    let (library, pairs) = match (&path[..], &rest[..]) {
        ([_, ..], [_, ..]) if position("(").is_some() => (&path[..], rest.iter().map(|&it| (it, it)).collect()),
        ([library @ .., name], [] | [_]) if !library.is_empty() => {
            (library, vec![(*name, *rest.first().unwrap_or(name))])
        }
        _ => {
            let message = "expected a library and a name, as in `%import common.NUMBER`".to_owned();
            return Err(SyntaxError { span: tokens[0].span, message });
        }
    };
    let is_common = matches!(library, [only] if source.slice(only.span) == "common" && *only == tokens[1]);
    let mut rules = Vec::new();
    for (original, local) in pairs {
        let (name, span) = (source.slice(original.span), local.span);
        let mut rule = Rule::new(source.name(span), span);
        (rule.annotated, rule.auxiliary) = (true, true);
        if is_common {
            let unknown = || SyntaxError { span: original.span, message: format!("Lark's `common` has no `{name}`") };
            let items = vec![Item { span, kind: ItemKind::Regex(common(name).ok_or_else(unknown)?.into()) }];
            rule.alternatives.push(Alternative { span, items, precedence: None, annotated: true });
        }
        rules.push(rule);
    }
    let symbols = rules.iter().map(|rule| rule.head.clone()).collect();
    Ok(Directive { kind: DirectiveKind::Rules(rules), symbols })
}
