//! The core rules of RFC 5234 (appendix B.1) and the basic rules of RFC 2616, which need no definition.

use super::classes::class_of;
use super::{NamedRule, Names};
use crate::syntax::{Alternative, Features, Item, ItemKind, Span, Syntax};

/// The names of RFC 5234's core rules.
pub(crate) const CORE_RULES: [&str; 16] = [
    "ALPHA", "BIT", "CHAR", "CR", "CRLF", "CTL", "DIGIT", "DQUOTE", "HEXDIG", "HTAB", "LF", "LWSP", "OCTET", "SP",
    "VCHAR", "WSP",
];
const BASIC_RULES: [&str; 5] = ["UPALPHA", "LOALPHA", "HEX", "HT", "LWS"];

/// One of those rules, by its name in capitals.
#[derive(Clone, Copy)]
pub(crate) struct CoreRule(&'static str);

impl CoreRule {
    pub fn named(name: &str) -> Option<CoreRule> {
        CORE_RULES.into_iter().chain(BASIC_RULES).find(|core| core.eq_ignore_ascii_case(name)).map(CoreRule)
    }

    /// The core rule that a file only adds to, as in `DIGIT =/ "x"`. A definition with `=` replaces it.
    pub fn extended_by(rule: &NamedRule, syntax: &Syntax) -> Option<CoreRule> {
        let core = syntax.notation.has(Features::CORE_RULES).then(|| CoreRule::named(&rule.name))??;
        rule.definitions(syntax).all(|(_, rule)| syntax.slice(rule.definer) == "=/").then_some(core)
    }

    /// The right side, as if it were written at `span`.
    pub fn body(self, span: Span, syntax: &Syntax, names: &Names) -> Vec<Item> {
        let item = |kind| Item { span, kind };
        let set = |ranges: &[(char, char)]| item(ItemKind::Class(Box::new(class_of(ranges))));
        let choice = |alternatives: Vec<Vec<Item>>| {
            let alternative = |items| Alternative { span, items, precedence: None, annotated: false };
            item(ItemKind::Group(alternatives.into_iter().map(alternative).collect()))
        };
        let repeat = |body, min, max| item(ItemKind::Repeat { body: Box::new(body), min, max });
        let is_extended =
            |name| names.rule_index(name).is_some_and(|at| CoreRule::extended_by(&names.rules[at], syntax).is_some());
        // What a file adds to one core rule is added to those that use it.
        let part = |name: &'static str| match is_extended(name) {
            true => vec![item(ItemKind::Name { name: name.into(), angled: false })],
            false => CoreRule(name).body(span, syntax, names),
        };
        vec![match self.0 {
            "CRLF" => return [part("CR"), part("LF")].concat(),
            "LWS" => {
                return vec![repeat(choice(vec![part("CRLF")]), 0, Some(1)), repeat(part("WSP").remove(0), 1, None)];
            }
            "LWSP" => repeat(choice(vec![part("WSP"), [part("CRLF"), part("WSP")].concat()]), 0, None),
            "HEXDIG" if is_extended("DIGIT") => choice(vec![part("DIGIT"), vec![set(&[('A', 'F'), ('a', 'f')])]]),
            "WSP" if is_extended("SP") || is_extended("HTAB") => choice(vec![part("SP"), part("HTAB")]),
            name => set(characters(name)),
        }]
    }
}

fn characters(name: &str) -> &'static [(char, char)] {
    match name {
        "ALPHA" => &[('A', 'Z'), ('a', 'z')],
        "UPALPHA" => &[('A', 'Z')],
        "LOALPHA" => &[('a', 'z')],
        "BIT" => &[('0', '1')],
        "CHAR" => &[('\x01', '\x7f')],
        "CR" => &[('\r', '\r')],
        "CTL" => &[('\0', '\x1f'), ('\x7f', '\x7f')],
        "DIGIT" => &[('0', '9')],
        "DQUOTE" => &[('"', '"')],
        "HEXDIG" | "HEX" => &[('0', '9'), ('A', 'F'), ('a', 'f')],
        "HTAB" | "HT" => &[('\t', '\t')],
        "LF" => &[('\n', '\n')],
        "OCTET" => &[('\0', '\u{ff}')],
        "SP" => &[(' ', ' ')],
        "VCHAR" => &[('!', '~')],
        "WSP" => &[('\t', '\t'), (' ', ' ')],
        _ => &[],
    }
}
