//! What text a terminal or a token rule matches, where that is more than one fixed text.

use std::cell::OnceCell;

use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input};

use crate::grammar::{Automaton, Grammar, Pattern, Patterns, Ranges, Symbol, TerminalKind, holds};
use crate::syntax::{Item, ItemKind, Span};

pub(crate) enum Matcher {
    /// One character.
    Set(Ranges),
    /// A regex of the author's, which matches as regex engines do: its first alternative that fits.
    /// `automaton` is only for making up matches.
    Regex { regex: Regex, pattern: String, automaton: OnceCell<Option<Automaton>> },
    /// The longest match of any of these. `prose` is a part that matches only its own name.
    Automata { automata: Vec<Automaton>, prose: Option<Span> },
}

impl Matcher {
    /// `rule` is the index of the rule that defines `symbol`, if one does.
    pub(super) fn of(
        grammar: &Grammar,
        symbol: Symbol,
        rule: Option<usize>,
        patterns: &mut Patterns,
    ) -> Option<Matcher> {
        if let Some(rule) = rule {
            let definitions = grammar.names.rules[rule].definitions(&grammar.syntax);
            let mut alternatives = definitions.flat_map(|(_, rule)| &rule.alternatives);
            return match (&alternatives.next()?.items[..], alternatives.next()) {
                ([Item { kind: ItemKind::Regex(pattern), .. }], None) => Matcher::regex(pattern),
                _ => Matcher::automata(patterns.of_rule(rule)?, patterns),
            };
        }
        let info = &grammar.names.terminals[symbol.terminal()?];
        match info.text() {
            TerminalKind::Regex(pattern) => Matcher::regex(pattern),
            TerminalKind::Piece(ranges) => Some(Matcher::Set(ranges.clone())),
            TerminalKind::Described(_) => {
                let mut found = None;
                let rule = grammar.syntax.entries[grammar.syntax.entry_at(info.span.start())?].rule()?;
                rule.walk(&mut |item| found = found.or(Some(item).filter(|item| item.span == info.span)));
                Matcher::of_item(found.filter(|item| matches!(item.kind, ItemKind::Except(_)))?, patterns)
            }
            _ => None,
        }
    }

    pub(super) fn of_item(item: &Item, patterns: &mut Patterns) -> Option<Matcher> {
        match &item.kind {
            ItemKind::Regex(pattern) => Matcher::regex(pattern),
            _ => Matcher::automata(patterns.of_item(item)?, patterns),
        }
    }

    fn regex(pattern: &str) -> Option<Matcher> {
        Some(Matcher::Regex {
            regex: Regex::new(pattern).ok()?,
            pattern: pattern.to_owned(),
            automaton: OnceCell::new(),
        })
    }

    fn automata(pattern: Pattern, patterns: &mut Patterns) -> Option<Matcher> {
        let automata =
            pattern.alternatives.iter().map(|(part, is_lazy)| Automaton::of(part, *is_lazy, &mut patterns.steps));
        Some(Matcher::Automata { automata: automata.collect::<Option<_>>()?, prose: pattern.prose })
    }

    /// How much of the start of `text` it matches. `steps` counts the characters that were read.
    pub fn length(&self, text: &str, steps: &mut usize) -> Option<usize> {
        match self {
            Matcher::Set(ranges) => text.chars().next().filter(|&c| holds(ranges, c)).map(char::len_utf8),
            Matcher::Regex { regex, .. } => {
                let length = regex.search_half(&Input::new(text).anchored(Anchored::Yes))?.offset();
                *steps += length;
                Some(length)
            }
            Matcher::Automata { automata, .. } => {
                automata.iter().filter_map(|automaton| automaton.ends(text, steps).last()).max()
            }
        }
    }

    pub fn matches(&self, text: &str) -> bool {
        self.length(text, &mut 0) == Some(text.len())
    }

    /// A regex is taken to start with anything.
    pub fn may_start_with(&self, c: char) -> bool {
        match self {
            Matcher::Set(ranges) => holds(ranges, c),
            Matcher::Regex { .. } => true,
            Matcher::Automata { automata, .. } => automata.iter().any(|automaton| automaton.can_start_with(c)),
        }
    }
}
