//! Rules to productions, with a helper in place of each operator.
//!
//! `a - b` is exact between sets of characters, and at the level `characters` wherever both sides are regular. What is
//! not context-free is approximated so that no finding rests on it: any other exception is one opaque token, like a
//! call of a parameterised rule. A predicate is dropped, and its production is marked approximate.

mod characters;

use std::hash::BuildHasher;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::classes::{self, Ranges};
use super::lexical::{Automaton, split_literals};
use super::templates::Templates;
use super::{
    CfgBuilder, CoreRule, Kind, Meaning, Names, Nonterminal, Production, SourceMap, Symbol, Terminal, TerminalKind,
    one_line,
};
use crate::level::Level;
use crate::limits;
use crate::syntax::{Alternative, DirectiveKind, Features, Item, ItemKind, Rule, Span, Syntax};

pub(super) struct Lowered {
    pub builder: CfgBuilder,
    pub map: SourceMap,
    /// Pairs of indices of rules: the first names the second outside its productions.
    pub mentions: Vec<(u32, u32)>,
    pub oversized: Vec<Span>,
}

type Placed = (Symbol, Span);

struct Lowering<'a> {
    syntax: &'a Syntax,
    names: &'a mut Names,
    out: Lowered,
    /// The rule being lowered, by its index and as a nonterminal.
    rule: usize,
    owner: Nonterminal,
    /// The right sides under way, innermost last.
    stack: Vec<Placed>,
    approximate: bool,
    classes: IndexMap<Ranges, Nonterminal, FxBuildHasher>,
    /// A letter that ignores case is a class of two, but only beside other classes, or letters that keep their case.
    letters_are_classes: bool,
    /// The keys of the literals that stand for their characters.
    split: FxHashSet<TerminalKind>,
    exceptions: FxHashMap<Span, Automaton>,
    /// Some token rules are one terminal.
    has_twins: bool,
    expansion: usize,
    templates: Templates<'a>,
}

pub(super) fn lower(syntax: &Syntax, names: &mut Names, level: Level) -> Lowered {
    let mut out = Lowered {
        builder: CfgBuilder::default(),
        map: SourceMap::default(),
        mentions: Vec::new(),
        oversized: Vec::new(),
    };
    for nonterminal in names.nonterminals() {
        out.builder.nonterminal(Kind::Rule);
        out.map.nonterminals.push(names.rule_for(nonterminal).head);
        out.map.owners.push(nonterminal);
    }
    let (mut split, mut exceptions) = (FxHashSet::default(), FxHashMap::default());
    if level == Level::Characters {
        exceptions = characters::regular_exceptions(syntax, names, &mut out.oversized);
        let edges =
            exceptions.values().flat_map(|automaton: &Automaton| &automaton.states).flat_map(|state| &state.edges);
        split = split_literals(syntax, names, edges.flat_map(|(ranges, _)| ranges).copied().collect());
    }
    let mut letters_are_classes = false;
    for (_, rule) in syntax.rules().filter(|_| level == Level::Tokens && syntax.notation.has(Features::IGNORE_CASE)) {
        rule.walk(&mut |item| {
            let is_exact_letter = matches!(&item.kind, ItemKind::Literal { text, ignore_case: false } if matches!(text.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z']));
            letters_are_classes |= is_exact_letter ||
                matches!(item.kind, ItemKind::Class(_)) || matches!(names.meaning(item, false), Some(Meaning::Core(_)));
        });
    }
    let mut tokens = FxHashSet::default();
    let has_twins = !names.rules.iter().filter_map(|rule| rule.symbol.terminal()).all(|token| tokens.insert(token));
    let mut lowering = Lowering {
        syntax,
        names,
        out,
        rule: 0,
        owner: Nonterminal(0),
        stack: Vec::new(),
        approximate: false,
        classes: IndexMap::default(),
        letters_are_classes,
        split,
        exceptions,
        has_twins,
        expansion: 0,
        templates: Templates::of(syntax),
    };
    lowering.rules();
    lowering.undefined_parts();
    lowering.fill_classes();
    lowering.out.map.splits.sort_unstable();
    lowering.out
}

impl Lowering<'_> {
    fn rules(&mut self) {
        for (entry, rule) in self.syntax.rules() {
            let Some(index) = self.names.rule_index(rule.name()) else { continue };
            let is_overridden = entry < self.names.rules[index].entries[0];
            if is_overridden {
                continue;
            }
            self.rule = index;
            let Symbol::Nonterminal(owner) = self.names.rules[index].symbol else {
                rule.walk(&mut |item| self.mention(item));
                continue;
            };
            self.owner = owner;
            rule.mentions.iter().for_each(|item| self.mention(item));
            let named = &self.names.rules[index];
            if let Some(core) =
                (named.head == rule.head.span).then(|| CoreRule::extended_by(named, self.syntax)).flatten()
            {
                let (span, items) = (rule.head.span, core.body(rule.head.span, self.syntax, self.names));
                self.alternatives(owner, &[Alternative { span, items, precedence: None, annotated: false }]);
            }
            self.mention_templates(rule);
            let written_out = self.templates.write_out(&rule.alternatives);
            self.alternatives(owner, written_out.as_deref().unwrap_or(&rule.alternatives));
            if rule.alternatives.is_empty() {
                let opaque = self.terminal(TerminalKind::Opaque(owner), rule.head.span);
                self.production(owner, &[opaque], rule.head.span).approximate = true;
            }
        }
    }

    /// Gives an id to each name that needs a rule and has none, where it is only a part of a token or of what is
    /// skipped, so that it is reported like any other.
    fn undefined_parts(&mut self) {
        let (syntax, names) = (self.syntax, &mut *self.names);
        let mut note = |item: &Item| {
            if item.name().is_some_and(syntax.notation.dialect.means.needs_definition) {
                names.terminal(item);
            }
        };
        let tokens = syntax.rules().filter(|(_, rule)| syntax.notation.is_token_rule(rule.name()));
        tokens.flat_map(|(_, rule)| &rule.alternatives).for_each(|alternative| alternative.walk(&mut note));
        let skipped = syntax.directives().filter(|directive| directive.kind == DirectiveKind::Skipped);
        skipped.flat_map(|directive| &directive.symbols).for_each(|item| item.walk(&mut note));
    }

    /// A template is used, though its name is gone once it is written out.
    fn mention_templates(&mut self, rule: &Rule) {
        if !self.templates.is_empty() {
            rule.walk(&mut |item| match &item.kind {
                ItemKind::Described(_) => item.walk(&mut |inner| self.mention(inner)),
                ItemKind::Name { name, .. } if self.templates.has(name) => self.mention(item),
                _ => {}
            });
        }
    }

    fn mention(&mut self, item: &Item) {
        let index = item.name().and_then(|name| self.names.rule_index(name));
        self.out.mentions.extend(index.map(|index| (self.rule as u32, index as u32)));
    }

    fn alternatives(&mut self, lhs: Nonterminal, alternatives: &[Alternative]) {
        for alternative in alternatives {
            let (base, outer) = (self.stack.len(), std::mem::take(&mut self.approximate));
            for item in &alternative.items {
                self.item(item, alternative.items.len() == 1);
            }
            let precedence = alternative.precedence.as_ref().and_then(|item| self.names.terminal(item));
            let precedence = precedence.or_else(|| self.leftmost_precedence(alternative).filter(|_| lhs == self.owner));
            let (mut stack, approximate) = (std::mem::take(&mut self.stack), self.approximate);
            let production = self.production(lhs, &stack[base..], alternative.span);
            (production.precedence, production.approximate) = (precedence, approximate);
            stack.truncate(base);
            self.stack = stack;
            self.approximate = outer || approximate && lhs != self.owner;
        }
    }

    fn leftmost_precedence(&self, alternative: &Alternative) -> Option<Terminal> {
        let mut first = None;
        if self.syntax.notation.has(Features::LEFTMOST_PRECEDENCE) {
            alternative.walk(&mut |item| {
                let terminal = self.names.symbol(item).and_then(Symbol::terminal);
                first = first.or(terminal.filter(|&terminal| self.names.terminals[terminal].precedence.is_some()));
            });
        }
        first
    }

    /// Pushes the symbols that an item stands for.
    fn item(&mut self, item: &Item, alone: bool) {
        let span = item.span;
        let placed = match &item.kind {
            ItemKind::Literal { text, ignore_case: true } if self.letters_are_classes && text.len() == 1 => {
                self.class(text.chars().flat_map(|c| classes::cases(c, true)).collect(), span)
            }
            ItemKind::Name { .. } | ItemKind::Literal { .. } | ItemKind::Regex(_) | ItemKind::Empty => {
                match self.names.meaning(item, alone) {
                    Some(Meaning::Known(symbol)) => {
                        if symbol.terminal().is_some() && self.names.has_token_rules() {
                            self.mention(item);
                        }
                        (symbol, span)
                    }
                    Some(Meaning::New(kind)) => self.terminal(kind, span),
                    Some(Meaning::Core(core)) => {
                        return core.body(span, self.syntax, self.names).iter().for_each(|item| self.item(item, false));
                    }
                    Some(Meaning::Empty) | None => return,
                }
            }
            ItemKind::Class(_) | ItemKind::Except(_) | ItemKind::Described(_) => {
                item.walk(&mut |inner| self.mention(inner));
                if let Some(automaton) = self.exceptions.remove(&span) {
                    let start = self.states(&automaton, span);
                    return self.stack.push(start);
                }
                match classes::characters(item, self.syntax, self.names).filter(|class| !class.ranges().is_empty()) {
                    Some(class) => self.class(classes::ranges(&class), span),
                    None => self.terminal(TerminalKind::Described(one_line(self.syntax.slice(span)).into()), span),
                }
            }
            ItemKind::Predicate(body) => {
                body.walk(&mut |inner| self.mention(inner));
                self.approximate = true;
                return;
            }
            ItemKind::MidRuleAction => self.helper(Kind::Action, span, |_| vec![vec![]]),
            ItemKind::Group(alternatives) => {
                let group = self.nonterminal(Kind::Group, span);
                self.alternatives(group, alternatives);
                (Symbol::Nonterminal(group), span)
            }
            ItemKind::Repeat { body, min, max } => {
                let body = self.one_symbol(body);
                self.repeat(body, *min, *max, span)
            }
            ItemKind::Separated(pair) => {
                let (body, separator) = (self.one_symbol(&pair[0]), self.one_symbol(&pair[1]));
                let next = self.helper(Kind::Group, span, |_| vec![vec![separator, body]]);
                let more = self.repeat(next, 0, None, span);
                self.helper(Kind::Group, span, |_| vec![vec![body, more]])
            }
        };
        self.push(placed);
    }

    fn one_symbol(&mut self, item: &Item) -> Placed {
        let base = self.stack.len();
        self.item(item, false);
        match self.stack.split_off(base) {
            symbols if symbols.len() == 1 => symbols[0],
            symbols => self.helper(Kind::Group, item.span, |_| vec![symbols]),
        }
    }

    fn repeat(&mut self, body: Placed, min: u32, max: Option<u32>, span: Span) -> Placed {
        let copies = max.unwrap_or(min);
        if copies > 1 {
            self.expansion += 3 * copies.min(limits::REPETITION) as usize;
            if copies > limits::REPETITION || self.expansion > limits::EXPANSION {
                self.out.oversized.push(span);
                self.approximate = true;
                return self.repeat(body, min.min(1), None, span);
            }
        }
        let option = |this: &mut Self, rhs| this.helper(Kind::Option, span, |_| vec![rhs, vec![]]);
        let rest = match (min, max) {
            (0, None) => return self.helper(Kind::Star, span, |star| vec![vec![body, star], vec![]]),
            (1, None) => {
                let more = self.repeat(body, 0, None, span);
                return self.helper(Kind::Plus, span, |_| vec![vec![body, more]]);
            }
            (_, None) => Some(self.repeat(body, 0, None, span)),
            // Nested, as in `(x (x)?)?`, so that each count has one derivation.
            (_, Some(max)) => {
                (min..max).fold(None, |inner, _| Some(option(self, [body].into_iter().chain(inner).collect())))
            }
        };
        match rest {
            Some(rest) if min == 0 => rest,
            _ => {
                self.helper(Kind::Group, span, |_| vec![std::iter::repeat_n(body, min as usize).chain(rest).collect()])
            }
        }
    }

    fn terminal(&mut self, kind: TerminalKind, span: Span) -> Placed {
        (Symbol::Terminal(self.names.intern(kind, span)), span)
    }

    fn nonterminal(&mut self, kind: Kind, span: Span) -> Nonterminal {
        self.out.map.nonterminals.push(span);
        self.out.map.owners.push(self.owner);
        self.out.builder.nonterminal(kind)
    }

    /// `right_sides` is given the new helper, for loops to refer to.
    fn helper(&mut self, kind: Kind, span: Span, right_sides: impl FnOnce(Placed) -> Vec<Vec<Placed>>) -> Placed {
        let helper = self.nonterminal(kind, span);
        let placed = (Symbol::Nonterminal(helper), span);
        for rhs in right_sides(placed) {
            self.production(helper, &rhs, span).approximate = self.approximate;
        }
        placed
    }

    fn production(&mut self, lhs: Nonterminal, rhs: &[Placed], span: Span) -> &mut Production {
        self.out.map.productions.push(span);
        self.out.map.items.extend(rhs.iter().map(|&(_, span)| span).chain([Span::at(span.end())]));
        let production = self.out.builder.production(lhs, rhs.iter().map(|&(symbol, _)| symbol));
        if !self.split.is_empty() || self.has_twins {
            let joins = |at: usize| at > 0 && rhs[at - 1].1 == rhs[at].1;
            let twin =
                |at: usize| rhs[at].0.terminal().filter(|&it| self.has_twins && self.names.terminals[it].declared);
            let mark = |at: usize| (joins(at), twin(at).map(|_| self.syntax.slice(rhs[at].1)));
            production.spelling =
                (0..rhs.len()).fold(0, |digest, at| FxBuildHasher.hash_one((digest, mark(at))) as u32);
        }
        production
    }
}
