//! What text a terminal matches, as a regular expression.

use regex_syntax::hir::{Class, ClassUnicode, Hir};

use super::{Grammar, Terminal, TerminalKind, classes};
use crate::limits;
use crate::syntax::{Alternative, Item, ItemKind};

const LONGEST_PATTERN: usize = 50_000;

/// The regex of a terminal that is more than a fixed text: a class, a regex, or a token rule that is regular.
pub(crate) fn token_pattern(grammar: &Grammar, terminal: Terminal) -> Option<String> {
    let info = &grammar.names.terminals[terminal];
    let mut writer = Writer { grammar, pattern: String::new(), depth: 0 };
    match info.text() {
        TerminalKind::Regex(pattern) => return Some(pattern.to_string()),
        TerminalKind::Piece(ranges) => writer.class(classes::class_of(ranges)),
        TerminalKind::Token(name) => writer.rule(name)?,
        // Of `a - b` only `a` is matched.
        TerminalKind::Described(_) => {
            let mut found = None;
            let rule = grammar.syntax.entries[grammar.syntax.entry_at(info.span.start())?].rule()?;
            rule.walk(&mut |item| found = found.or(Some(item).filter(|item| item.span == info.span)));
            writer.item(found?)?;
        }
        _ => return None,
    }
    Some(writer.pattern)
}

struct Writer<'a> {
    grammar: &'a Grammar,
    pattern: String,
    depth: usize,
}

impl<'a> Writer<'a> {
    fn rule(&mut self, name: &str) -> Option<()> {
        let names = &self.grammar.names;
        let definitions = names.rules[names.rule_index(name)?].definitions(&self.grammar.syntax);
        self.choice(definitions.flat_map(|(_, rule)| &rule.alternatives))
    }

    fn choice(&mut self, alternatives: impl Iterator<Item = &'a Alternative>) -> Option<()> {
        let mut separator = "(?:";
        for alternative in alternatives {
            self.pattern.push_str(std::mem::replace(&mut separator, "|"));
            alternative.items.iter().try_for_each(|item| self.item(item))?;
        }
        self.pattern.push(')');
        (separator == "|").then_some(())
    }

    fn class(&mut self, class: ClassUnicode) {
        self.pattern.push_str(&Hir::class(Class::Unicode(class)).to_string());
    }

    /// Fails where the item is recursive, or too large.
    fn item(&mut self, item: &'a Item) -> Option<()> {
        if self.depth > limits::NESTING || self.pattern.len() > LONGEST_PATTERN {
            return None;
        }
        self.depth += 1;
        self.pattern.push_str("(?:");
        match &item.kind {
            ItemKind::Name { name, .. } => self.rule(name)?,
            ItemKind::Literal { text, ignore_case } => {
                self.pattern.push_str(if *ignore_case { "(?i)" } else { "" });
                self.pattern.push_str(&regex_syntax::escape(text));
            }
            ItemKind::Class(class) => self.class((**class).clone()),
            ItemKind::Regex(pattern) => self.pattern.push_str(pattern),
            ItemKind::Group(alternatives) => self.choice(alternatives.iter())?,
            ItemKind::Repeat { body, min, max } => {
                self.item(body)?;
                let lazy = if self.grammar.syntax.slice(item.span).ends_with("*?") { "?" } else { "" };
                self.pattern
                    .push_str(&format!("{{{min},{}}}{lazy}", max.map(|max| max.to_string()).unwrap_or_default()));
            }
            ItemKind::Except(pair) => match classes::characters(item, &self.grammar.syntax, &self.grammar.names) {
                Some(class) => self.class(class),
                None => self.item(&pair[0])?,
            },
            ItemKind::Empty | ItemKind::MidRuleAction | ItemKind::Predicate(_) => {}
            ItemKind::Described(_) | ItemKind::Separated(_) => return None,
        }
        self.pattern.push(')');
        self.depth -= 1;
        Some(())
    }
}
