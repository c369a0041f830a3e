//! Syntax tree to grammar: resolves names, lowers operators, and keeps the map back to the text.
//!
//! Every group, option and loop becomes a helper nonterminal in place, so that each choice of a top-down parser is a
//! choice between productions. [`Plain`] multiplies the helpers out for LR analysis.

mod cfg;
mod classes;
mod conventions;
mod core_rules;
mod lexical;
mod lower;
mod name_habits;
mod names;
mod plain;
mod spelling;
mod start;
mod templates;
mod typos;

use std::sync::Arc;

pub(crate) use cfg::*;
pub(crate) use classes::{Ranges, cases, class_of, holds, pieces, plainest};
pub(crate) use conventions::Conventions;
pub(crate) use core_rules::{CORE_RULES, CoreRule};
pub(crate) use lexical::{
    Assertion, Automaton, Basis, Lexical, Origin, Pattern, Patterns, RuleRole, Stated, parse_regex,
};
use names::TokenRules;
pub(crate) use names::{Meaning, NamedRule, Names, TerminalInfo, TerminalKind};
pub(crate) use plain::{Plain, Shapes};
pub(crate) use spelling::{EMPTY, class_text, one_line};
pub(crate) use start::Start;
pub(crate) use typos::{Odds, Undefined, nearest};

use crate::graph::Graph;
use crate::level::Level;
use crate::syntax::{Change, Generator, Item, Span, Syntax};

pub(crate) struct Grammar {
    pub syntax: Arc<Syntax>,
    pub cfg: Arc<Cfg>,
    pub names: Names,
    pub map: SourceMap,
    pub start: Start,
    pub undefined: Vec<Undefined>,
    /// For each rule, whether it is used from a start symbol, if only by a broken rule or a misspelt name.
    pub wanted: Vec<bool>,
    /// The rules that a broken rule, a predicate, an exception or an attribute names.
    pub mentioned: Vec<usize>,
    /// Which rule uses which, in that same sense.
    pub wants: Graph,
    /// The helpers for sets of characters that have several pieces.
    pub classes: Vec<Nonterminal>,
    /// Repetitions and classes that were too large to spell out.
    pub oversized: Vec<Span>,
    pub generator: Option<Generator>,
    pub lexical: Lexical,
}

/// Where each part of [`Grammar::cfg`] stands in the text.
#[derive(Clone, Default)]
pub(crate) struct SourceMap {
    /// A rule's first head, or a helper's text.
    pub nonterminals: Vec<Span>,
    /// The rule that each nonterminal is, or is a part of.
    pub owners: Vec<Nonterminal>,
    pub productions: Vec<Span>,
    /// The symbol after each item's dot; for a complete item, the end of its alternative.
    pub items: Vec<Span>,
    /// The literals that were split into several characters, in order.
    pub splits: Vec<Span>,
}

impl Grammar {
    /// `starts` are the names that the settings give, if any.
    pub fn new(syntax: Syntax, starts: &[String], stated: Stated) -> Grammar {
        let syntax = Arc::new(syntax);
        let over_characters =
            |aside| Grammar::lowered(&syntax, Names::new(&syntax, TokenRules::None), starts, Level::Characters, aside);
        if stated.basis(&syntax).is_some_and(|basis| basis.level() == Level::Characters) {
            let grammar = over_characters(&[]);
            return Grammar { lexical: Lexical::new(&grammar, stated, None), ..grammar };
        }
        // The level rests on the start symbol, which is known only after a first lowering.
        let names = Names::new(&syntax, TokenRules::Declared);
        let evidence = lexical::Evidence::new(&syntax, &names);
        let aside = evidence.as_ref().map_or(&[][..], |evidence| &evidence.may_stand_aside);
        let grammar = Grammar::lowered(&syntax, names, starts, Level::Tokens, aside);
        let lexical = Lexical::new(&grammar, stated, evidence.as_ref());
        let grammar = if lexical.level() == Level::Characters { over_characters(aside) } else { grammar };
        Grammar { lexical, ..grammar }
    }

    /// The grammar that a parser behind the lexer has, in which each token is one terminal. It has the same rules by
    /// index, and other symbols. `None` where that is this grammar.
    pub fn behind_lexer(&self) -> Option<Grammar> {
        let is_token = |rule: Nonterminal| matches!(self.lexical.roles[self.names.index_for(rule)], RuleRole::Token(_));
        self.names.nonterminals().any(is_token).then_some(())?;
        let starts = self.start.symbols.iter().filter(|&&start| !self.lexical.is_lexical(self.names.index_for(start)));
        let starts: Vec<String> = starts.map(|&start| self.rule_of(start).name.to_string()).collect();
        let names = Names::new(&self.syntax, TokenRules::Of(&self.lexical));
        Some(Grammar {
            lexical: self.lexical.clone(),
            ..Grammar::lowered(&self.syntax, names, &starts, Level::Tokens, &[])
        })
    }

    /// All but [`Grammar::lexical`].
    fn lowered(syntax: &Arc<Syntax>, mut names: Names, starts: &[String], level: Level, aside: &[bool]) -> Grammar {
        let syntax = Arc::clone(syntax);
        let lower::Lowered { mut builder, mut map, mentions, oversized } = lower::lower(&syntax, &mut names, level);
        let generator = syntax.generator();
        builder.conventions = generator.as_ref().map(|it| Conventions::of(it, &names)).unwrap_or_default();
        let undefined = typos::find(&syntax, &names);
        let mut mentioned: Vec<usize> = mentions.iter().map(|&(_, rule)| rule as usize).collect();
        mentioned.sort_unstable();
        mentioned.dedup();
        let mut usage = start::Usage::new(&names, &map, builder.uses(), mentions, &undefined);
        usage.may_stand_aside = aside;
        let start = usage.choose_start(&syntax, starts);
        let (entries, wanted) = usage.entries(&start.symbols);
        let wants = usage.wants;
        for &entry in &entries {
            let head = map.nonterminals[entry];
            map.nonterminals.push(head);
            map.owners.push(entry);
            map.productions.push(head);
            map.items.extend([head; 3]);
        }
        let cfg =
            Arc::new(builder.finish(&entries, names.terminals.iter().map(|terminal| terminal.precedence).collect()));
        let classes =
            cfg.nonterminals().filter(|&n| cfg.kind(n) == Kind::Class && cfg.productions_of(n).len() > 1).collect();
        Grammar {
            generator,
            syntax,
            cfg,
            names,
            map,
            start,
            undefined,
            wanted,
            mentioned,
            wants,
            classes,
            oversized,
            lexical: Lexical::default(),
        }
    }

    /// The same grammar in a text whose [`Syntax::trivial_change`] is `change`.
    pub fn moved(&self, syntax: Arc<Syntax>, change: Change) -> Grammar {
        let (mut names, mut map) = (self.names.clone(), self.map.clone());
        let (mut start, mut oversized) = (self.start.clone(), self.oversized.clone());
        (names.rules.iter_mut().map(|rule| &mut rule.head))
            .chain(names.terminals.iter_mut().map(|terminal| &mut terminal.span))
            .chain(
                [&mut map.nonterminals, &mut map.productions, &mut map.items, &mut map.splits, &mut oversized]
                    .into_iter()
                    .flatten(),
            )
            .chain(start.unknown.iter_mut().filter_map(|(_, span)| span.as_mut()))
            .for_each(|span| span.shift(change));
        names.text = Arc::clone(&syntax.text);
        Grammar {
            generator: syntax.generator(),
            syntax,
            names,
            map,
            start,
            oversized,
            cfg: Arc::clone(&self.cfg),
            undefined: self.undefined.clone(),
            wanted: self.wanted.clone(),
            mentioned: self.mentioned.clone(),
            wants: self.wants.clone(),
            classes: self.classes.clone(),
            lexical: self.lexical.clone(),
        }
    }

    /// The same ids, with another start symbol.
    pub fn starting_at(&self, start: Nonterminal) -> Grammar {
        let end = Span::at(self.syntax.text.len());
        let copy = self.moved(Arc::clone(&self.syntax), Change { old: end, new: end });
        let cfg = Arc::new(self.cfg.starting_at(&[start]));
        Grammar { cfg, start: Start { symbols: vec![start], ..Start::default() }, ..copy }
    }

    /// The rule that a nonterminal is, or is a part of.
    pub fn rule_of(&self, nonterminal: Nonterminal) -> &NamedRule {
        self.names.rule_for(self.map.owners[nonterminal])
    }

    /// Visits every item of an entry, heads and the symbols of directives included. The flag marks a head.
    pub fn walk_entry<'a>(&'a self, entry: usize, visit: &mut impl FnMut(&'a Item, bool)) {
        let entry = &self.syntax.entries[entry];
        entry
            .directive()
            .into_iter()
            .flat_map(|directive| &directive.symbols)
            .for_each(|item| item.walk(&mut |item| visit(item, false)));
        if let Some(rule) = entry.rule() {
            visit(&rule.head, true);
            rule.walk(&mut |item| visit(item, false));
        }
    }

    /// Where each of some symbols is written, in order, and whether as a head.
    pub fn occurrences(&self, wanted: impl Fn(Symbol) -> bool) -> Vec<(Symbol, &Item, bool)> {
        let mut found = Vec::new();
        for entry in 0..self.syntax.entries.len() {
            self.walk_entry(entry, &mut |item, is_head| {
                found.extend(
                    self.names.symbol(item).filter(|&symbol| wanted(symbol)).map(|symbol| (symbol, item, is_head)),
                );
            });
        }
        found.sort_by_key(|(_, item, _)| item.span);
        found
    }
}
