//! What text a terminal or a token rule matches, where that is more than one fixed text.

use std::cell::OnceCell;

use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Hir, HirKind};

use super::backtracker::Backtracker;
use crate::grammar::{
    Assertion, Automaton, Grammar, Pattern, Patterns, Ranges, Symbol, TerminalKind, holds, parse_regex,
};
use crate::limits;
use crate::syntax::{Item, ItemKind, Span};

pub(crate) enum Matcher {
    /// One character.
    Set(Ranges),
    /// A regex of the author's, which matches as regex engines do: its first alternative that fits.
    /// `automaton` is only for making up matches.
    Regex { engine: Engine, pattern: Hir, automaton: OnceCell<Option<Automaton>> },
    /// The longest match of any of these. `prose` is a part that matches only its own name. `depth` is how far a
    /// token that nests is followed.
    Automata { automata: Vec<Automaton>, prose: Option<Span>, depth: Option<usize> },
}

pub(crate) enum Engine {
    Finite(Regex),
    Backtracking(Backtracker),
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
                _ => match patterns.of_rule(rule) {
                    Some(pattern) => Matcher::automata(pattern, patterns),
                    None if symbol.terminal().is_some() || grammar.lexical.stands_aside(rule) => {
                        Matcher::nesting(rule, patterns)
                    }
                    None => None,
                },
            };
        }
        let info = &grammar.names.terminals[symbol.terminal()?];
        match info.text() {
            TerminalKind::Regex(pattern) => Matcher::regex(pattern),
            TerminalKind::Piece(ranges) => Some(Matcher::Set(ranges.clone())),
            TerminalKind::Described(_) => Matcher::of_item(exception(grammar, symbol)?, patterns),
            _ => None,
        }
    }

    pub(super) fn of_item(item: &Item, patterns: &mut Patterns) -> Option<Matcher> {
        match &item.kind {
            ItemKind::Regex(pattern) => Matcher::regex(pattern),
            _ => Matcher::automata(patterns.of_item(item)?, patterns),
        }
    }

    /// A token that the parser cannot derive as a rule, and that is not regular, is followed to some depth.
    fn nesting(rule: usize, patterns: &mut Patterns) -> Option<Matcher> {
        limits::TOKEN_NESTING.into_iter().find_map(|most| {
            let Matcher::Automata { automata, prose, .. } =
                Matcher::automata(patterns.unrolled(rule, most)?, patterns)?
            else {
                return None;
            };
            Some(Matcher::Automata { automata, prose, depth: Some(most) })
        })
    }

    fn regex(pattern: &str) -> Option<Matcher> {
        // `^…$` speaks of the whole token, and not of the whole input.
        let inside = pattern.strip_prefix('^').and_then(|rest| rest.strip_suffix('$'));
        let pattern = inside.filter(|inside| !inside.ends_with('\\')).unwrap_or(pattern);
        Matcher::of_regex(parse_regex(pattern)?)
    }

    fn of_regex(pattern: Hir) -> Option<Matcher> {
        let engine = match Assertion::is_within(&pattern) {
            true => Engine::Backtracking(Backtracker::new(&pattern)?),
            false => Engine::Finite(Regex::builder().build_from_hir(&pattern).ok()?),
        };
        Some(Matcher::Regex { engine, pattern, automaton: OnceCell::new() })
    }

    /// The longest match of either. A token that ANTLR's `-> type(…)` gives to another is joined to that one so.
    pub(super) fn or(self, other: Matcher) -> Matcher {
        match (self, other) {
            (Matcher::Automata { mut automata, prose, depth }, Matcher::Automata { automata: more, .. }) => {
                automata.extend(more);
                Matcher::Automata { automata, prose, depth }
            }
            (own, _) => own,
        }
    }

    fn automata(pattern: Pattern, patterns: &mut Patterns) -> Option<Matcher> {
        if pattern.alternatives.iter().any(|(part, _)| Assertion::is_within(part)) {
            // No automaton can do that. Lark makes one regex of such a token, with the longer alternatives first.
            let whole = pattern.whole();
            let mut choices =
                if let HirKind::Alternation(choices) = whole.kind() { choices.clone() } else { vec![whole] };
            choices.sort_by_key(|choice| std::cmp::Reverse(choice.properties().maximum_len().unwrap_or(usize::MAX)));
            return Matcher::of_regex(Hir::alternation(choices));
        }
        let automata =
            pattern.alternatives.iter().map(|(part, is_lazy)| Automaton::of(part, *is_lazy, &mut patterns.steps));
        Some(Matcher::Automata { automata: automata.collect::<Option<_>>()?, prose: pattern.prose, depth: None })
    }

    /// How much of the start of `text` it matches. `steps` counts the characters that were read.
    pub fn length(&self, text: &str, steps: &mut usize) -> Option<usize> {
        match self {
            Matcher::Set(ranges) => text.chars().next().filter(|&c| holds(ranges, c)).map(char::len_utf8),
            Matcher::Regex { engine: Engine::Backtracking(backtracker), .. } => backtracker.length(text, steps),
            Matcher::Regex { engine: Engine::Finite(regex), .. } => {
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

/// The `a - b` that a terminal stands for.
pub(super) fn exception(grammar: &Grammar, symbol: Symbol) -> Option<&Item> {
    let (span, mut found) = (grammar.names.terminals[symbol.terminal()?].span, None);
    let rule = grammar.syntax.entries[grammar.syntax.entry_at(span.start())?].rule()?;
    rule.walk(&mut |item| found = found.or(Some(item).filter(|item| item.span == span)));
    found.filter(|item| matches!(item.kind, ItemKind::Except(_)))
}
