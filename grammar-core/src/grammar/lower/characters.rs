//! Lowering what is made of characters: classes, literals that are split, and `a - b`.

use rustc_hash::FxHashMap;

use super::{Lowering, Placed};
use crate::grammar::classes::{self, Ranges};
use crate::grammar::{Automaton, Kind, Names, Nonterminal, Patterns, Symbol, TerminalKind};
use crate::limits;
use crate::syntax::{ItemKind, Span, Syntax};

/// The automaton of each `a - b` that is regular, and more than a set of characters.
pub(super) fn regular_exceptions(
    syntax: &Syntax,
    names: &Names,
    oversized: &mut Vec<Span>,
) -> FxHashMap<Span, Automaton> {
    let (mut patterns, mut found) = (Patterns::new(syntax, names, limits::EXCEPTION_STEPS), FxHashMap::default());
    for (_, rule) in syntax.rules() {
        rule.walk(&mut |item| {
            if let ItemKind::Except(pair) = &item.kind
                && patterns.steps > 0
                && classes::characters(item, syntax, names).is_none_or(|class| class.ranges().is_empty())
            {
                found.extend(patterns.of_exception(pair).map(|automaton| (item.span, automaton)));
                oversized.extend((patterns.steps == 0).then_some(item.span));
            }
        });
    }
    found
}

impl Lowering<'_> {
    /// Pushes a symbol, or the characters of a literal that overlaps another terminal.
    pub(super) fn push(&mut self, (symbol, span): Placed) {
        let info = symbol.terminal().filter(|_| !self.split.is_empty()).map(|terminal| &self.names.terminals[terminal]);
        // A precedence belongs to the whole literal.
        let kind = info.filter(|info| info.precedence.is_none()).map(|info| info.kind.key());
        let Some(TerminalKind::Literal { text, ignore_case }) = kind.filter(|kind| self.split.contains(kind)) else {
            return self.stack.push((symbol, span));
        };
        // One character of a longer literal has no text of its own.
        let written = if text.chars().nth(1).is_none() { span } else { Span::at(span.start()) };
        self.out.map.splits.extend((written != span).then_some(span));
        for c in text.chars() {
            let (symbol, _) = self.class(classes::cases(c, ignore_case), written);
            self.stack.push((symbol, span));
        }
    }

    /// A helper for each state. They are deterministic, so they add no ambiguity.
    pub(super) fn states(&mut self, automaton: &Automaton, span: Span) -> Placed {
        let helpers: Vec<Nonterminal> =
            (0..automaton.states.len().max(1)).map(|_| self.nonterminal(Kind::State, span)).collect();
        for (state, &helper) in automaton.states.iter().zip(&helpers) {
            for (ranges, next) in &state.edges {
                let (characters, _) = self.class(ranges.clone(), Span::at(span.start()));
                self.production(helper, &[(characters, span), (Symbol::Nonterminal(helpers[*next]), span)], span);
            }
            if state.accepts {
                self.production(helper, &[], span);
            }
        }
        let start = (Symbol::Nonterminal(helpers[0]), span);
        if automaton.states.is_empty() {
            // Every notation can write this, and it derives nothing.
            let (any, _) = self.class(vec![('\0', '\0')], Span::at(span.start()));
            self.production(helpers[0], &[(any, span), start], span);
        }
        start
    }

    pub(super) fn class(&mut self, ranges: Ranges, span: Span) -> Placed {
        if let [(lower, upper)] = ranges[..]
            && lower == upper
        {
            return self.terminal(TerminalKind::Literal { text: lower.to_string().into(), ignore_case: false }, span);
        }
        let class = self.classes.get(&ranges).copied().unwrap_or_else(|| self.nonterminal(Kind::Class, span));
        self.classes.insert(ranges, class);
        if self.out.map.nonterminals[class].len() == 0 && span.len() > 0 {
            (self.out.map.nonterminals[class], self.out.map.owners[class]) = (span, self.owner);
        }
        (Symbol::Nonterminal(class), span)
    }

    /// The pieces of a class are known only once all classes and literals are.
    pub(super) fn fill_classes(&mut self) {
        let classes = std::mem::take(&mut self.classes);
        let Some(&first) = classes.values().next() else { return };
        let literals = self.names.terminals.iter().filter_map(|terminal| match terminal.text() {
            TerminalKind::Literal { text, ignore_case: false } => text.parse::<char>().ok(),
            _ => None,
        });
        let pieces = classes::pieces(&classes.keys().collect::<Vec<_>>(), &literals.collect::<Vec<_>>());
        if pieces.is_none() {
            self.out.oversized.push(self.out.map.nonterminals[first]);
        }
        let pieces = pieces.unwrap_or_else(|| classes.keys().map(|ranges| vec![ranges.clone()]).collect());
        for (&class, pieces) in classes.values().zip(pieces) {
            let span = self.out.map.nonterminals[class];
            // A piece that was never written has no text of its own, unless it is the whole class.
            let written = if pieces.len() == 1 { span } else { Span::at(span.start()) };
            for ranges in pieces {
                let kind = match ranges[..] {
                    [(lower, upper)] if lower == upper => {
                        TerminalKind::Literal { text: lower.to_string().into(), ignore_case: false }
                    }
                    _ => TerminalKind::Piece(ranges),
                };
                let (piece, _) = self.terminal(kind, written);
                self.production(class, &[(piece, span)], span);
            }
        }
    }
}
