//! What the rules say where the notation does not: the level, the words, and the rules that only a lexer needs.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hints::Hints;
use super::shape::{Marks, Parts};
use super::survey::Survey;
use super::{Basis, Origin, RuleRole};
use crate::grammar::{Grammar, Names, Symbol};
use crate::syntax::{Item, ItemKind, Lexing, Syntax, TokenKind};

/// A grammar spells its own white space if one in this many of its rules with a sequence does. A language that has
/// `"else" " " "if"` once, or a few places where space matters, still takes a lexer for granted.
const SPACED_SHARE: usize = 5;
/// A rule that nothing uses lists tokens for the reader if it has this many, and the grammar has most of them
/// elsewhere. With fewer, as in `add_op ::= "+" | "-"`, it was more likely meant to be used.
const SHORTEST_LIST: usize = 4;

pub(in crate::grammar) struct Evidence {
    survey: Survey,
    is_textbook: bool,
    /// For each rule, whether it is white space or a comment, or is named as a list of keywords.
    pub may_stand_aside: Vec<bool>,
}

impl Evidence {
    /// `None` where the notation has a lexer of its own.
    pub fn new(syntax: &Syntax, names: &Names) -> Option<Evidence> {
        matches!(syntax.notation.dialect.means.lexing, Lexing::Inferred | Lexing::Characters).then_some(())?;
        let is_letter = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count() == 1;
        let is_textbook = 2 * names.rules.iter().filter(|rule| is_letter(&rule.name)).count() > names.rules.len();
        let mut evidence = Evidence { survey: Survey::new(syntax, names), is_textbook, may_stand_aside: Vec::new() };
        let may_stand_aside = |rule: usize| {
            let hints = Hints::of(&names.rules[rule].name);
            evidence.is_skippable(rule, &hints) || hints.is_keyword_list() && evidence.is_choice_of_tokens(rule)
        };
        evidence.may_stand_aside = (0..names.rules.len()).map(|rule| !is_textbook && may_stand_aside(rule)).collect();
        Some(evidence)
    }

    pub fn is_word(&self, rule: usize) -> bool {
        self.survey.rules[rule].is_word && !self.is_textbook
    }

    pub(super) fn basis(&self, grammar: &Grammar) -> Basis {
        let Some(start) = grammar.start.symbols.first().map(|&start| grammar.names.index_for(start)) else {
            return Basis::Usual;
        };
        match self.spaced_rule(start) {
            Some(rule) => Basis::SpeltSpace(rule),
            None if self.is_textbook => Basis::Textbook,
            None if self.is_one_word(start, &Hints::of(&grammar.names.rules[start].name)) => Basis::OneWord,
            None => Basis::Usual,
        }
    }

    /// The first rule that has a space between its parts, if enough have. One inside a string does not count.
    fn spaced_rule(&self, start: usize) -> Option<usize> {
        let rules = &self.survey.rules;
        let mut seen: Vec<bool> = rules.iter().map(|rule| rule.is_word).collect();
        let phrases = self.survey.uses.mark([start], &mut seen);
        let spaced = || phrases.iter().copied().filter(|&rule| rules[rule].has_spaces);
        let sequences = phrases.iter().filter(|&&rule| rules[rule].has_joints).count();
        spaced().min().filter(|_| spaced().count() * SPACED_SHARE >= sequences)
    }

    /// A word, a choice of words, or words that only the punctuation of addresses and dates joins.
    fn is_one_word(&self, start: usize, hints: &Hints) -> bool {
        let shape = self.survey.rules[start].shape;
        let is_spread = shape.marks.intersects(Marks::SPREAD | Marks::OPERATOR) || shape.lone.contains(Parts::KEYWORD);
        shape.marks.contains(Marks::SPELT)
            && !shape.marks.contains(Marks::IRREGULAR)
            && (self.is_word(start) || hints.is_format() || !is_spread && !hints.is_phrase())
    }

    fn is_skippable(&self, rule: usize, hints: &Hints) -> bool {
        let shape = self.survey.rules[rule].shape;
        hints.is_comment() || hints.is_blank() || !shape.marks.contains(Marks::SOLID) && !shape.first.is_empty()
    }

    fn is_choice_of_tokens(&self, rule: usize) -> bool {
        !self.survey.rules[rule].shape.marks.contains(Marks::JOINT)
    }

    /// Gives their roles to the rules that nothing leads to, but that a lexer would use.
    pub(super) fn set_aside(&self, grammar: &Grammar, roles: &mut [RuleRole]) {
        if self.is_textbook || !grammar.wanted.contains(&false) {
            return;
        }
        let (cfg, names) = (&*grammar.cfg, &grammar.names);
        let is_wanted = |&production: &_| grammar.wanted[names.index_for(grammar.map.owners[cfg[production].lhs])];
        let used: FxHashSet<Symbol> =
            cfg.own_productions().filter(is_wanted).flat_map(|p| cfg.rhs(p)).copied().collect();
        let repeats_tokens = |rule: usize| {
            let alternatives = cfg.productions_of(names.rules[rule].symbol.nonterminal()?);
            let is_repeated = |&&p: &&_| matches!(cfg.rhs(p), [only @ Symbol::Terminal(_)] if used.contains(only));
            Some(
                alternatives.len() >= SHORTEST_LIST
                    && 2 * alternatives.iter().filter(is_repeated).count() > alternatives.len(),
            )
        };
        // What a lost rule uses is lost with it, and a part of a comment is no comment.
        // Being used by its own parts does not count, since a comment may nest.
        let (mut is_used, cycles) = (grammar.wanted.clone(), grammar.wants.components());
        let is_comment = |rule: usize| Hints::of(&names.rules[rule].name).is_whole_comment();
        for from in 0..roles.len() {
            let counts = |&to: &usize| to != from && !(cycles.together(from, to) && is_comment(to));
            grammar.wants.successors(from).filter(counts).for_each(|to| is_used[to] = true);
        }
        let mut todo: Vec<usize> = (0..roles.len()).filter(|&rule| !is_used[rule]).collect();
        while let Some(rule) = todo.pop() {
            if roles[rule] != RuleRole::Phrase || grammar.wanted[rule] {
                continue;
            }
            let hints = Hints::of(&names.rules[rule].name);
            // `stop_keyword ::= "stop"` is one keyword that was meant to be used.
            let names_its_text = || {
                let (name, mut spelt) = (names.rules[rule].name.to_lowercase(), Vec::new());
                names.rules[rule]
                    .definitions(&grammar.syntax)
                    .for_each(|(_, rule)| rule.walk(&mut |item| spelt.push(item)));
                matches!(spelt[..], [Item { kind: ItemKind::Literal { text, .. }, .. }] if name.contains(&text.to_lowercase()))
            };
            let is_list = || {
                hints.is_keyword_list() && !names_its_text()
                    || hints.is_token_list()
                    || repeats_tokens(rule) == Some(true)
            };
            if self.is_skippable(rule, &hints) {
                roles[rule] = RuleRole::Skipped(Origin::Inferred);
            } else if self.is_choice_of_tokens(rule) && is_list() {
                roles[rule] = RuleRole::List { reserves: hints.reserves() };
                todo.extend(grammar.wants.successors(rule));
            }
        }
    }
}

/// Pairs of a token and the first one whose right side is written the same, but for its own name.
pub(super) fn twins(grammar: &Grammar, roles: &[RuleRole]) -> Vec<(usize, usize)> {
    let (syntax, names) = (&*grammar.syntax, &grammar.names);
    let mut firsts: FxHashMap<Vec<&str>, usize> = FxHashMap::default();
    let is_found = |&rule: &usize| matches!(roles[rule], RuleRole::Token(Origin::Inferred | Origin::Setting));
    let twin = |rule: usize| {
        let named = &names.rules[rule];
        let bodies = named.definitions(syntax).flat_map(|(entry, rule)| {
            syntax.entries[entry].tokens.iter().filter(|token| token.span.start() >= rule.definer.end())
        });
        let words = bodies.filter(|token| token.kind != TokenKind::Comment).map(|token| syntax.slice(token.span));
        let own = syntax.slice(named.head);
        let first = *firsts.entry(words.map(|word| if word == own { "" } else { word }).collect()).or_insert(rule);
        (first != rule).then_some((rule, first))
    };
    (0..roles.len()).filter(is_found).filter_map(twin).collect()
}
