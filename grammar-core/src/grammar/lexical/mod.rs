//! The lexical layer: the level of a grammar, the role of each rule in it, and what text a token matches.
//!
//! Nothing here changes the grammar as written. At the level `tokens`, [`Grammar::behind_lexer`] is a second grammar
//! in which each token is one terminal, and conflicts are looked for there. At the level `characters`, lowering splits
//! the literals that [`split_literals`] names.

mod assertion;
mod automaton;
mod convention;
mod hints;
mod inference;
mod overlap;
mod pattern;
mod shape;
mod survey;

pub(crate) use assertion::{Assertion, parse_regex};
pub(crate) use automaton::Automaton;
pub(super) use inference::Evidence;
pub(super) use overlap::split_literals;
pub(crate) use pattern::{Pattern, Patterns};

use super::{Grammar, Names};
use crate::level::Level;
use crate::syntax::{DirectiveKind, Lexing, Syntax, TokenUse};

/// What the settings say about the lexical layer.
#[derive(Clone, Copy)]
pub(crate) struct Stated<'a> {
    pub level: Option<Level>,
    pub tokens: &'a [String],
}

#[derive(Clone, Default)]
pub(crate) struct Lexical {
    pub basis: Basis,
    /// One for each rule.
    pub roles: Vec<RuleRole>,
    /// Pairs of a token and an earlier one with the same right side, in order. No lexer can tell them apart.
    pub twins: Vec<(usize, usize)>,
    /// Names in the setting `tokens` that head no rule.
    pub unknown: Vec<String>,
}

/// The level, and what gave it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Basis {
    Setting(Level),
    Notation(Level),
    /// It spells its own white space, as this rule does.
    SpeltSpace(usize),
    /// The start symbol describes a single word.
    OneWord,
    /// Its rules are named by single letters, so no token is looked for.
    Textbook,
    /// Nothing speaks for characters.
    #[default]
    Usual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RuleRole {
    /// The parser derives it.
    Phrase,
    Token(Origin),
    /// Only tokens and skipped rules use it.
    Fragment,
    /// White space or a comment, which the parser never sees.
    Skipped(Origin),
    /// It lists tokens for the reader. Where those are keywords, it `reserves` them.
    List {
        reserves: bool,
    },
}

/// Who says that a rule has its role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Notation,
    Setting,
    Inferred,
}

impl Stated<'_> {
    /// The level, if it is known without a look at the rules.
    pub(super) fn basis(&self, syntax: &Syntax) -> Option<Basis> {
        let implied = (!self.tokens.is_empty()).then_some(Level::Tokens);
        self.level.or(implied).map(Basis::Setting).or(match syntax.notation.dialect.means.lexing {
            Lexing::Inferred => None,
            Lexing::Characters => Some(Basis::Notation(Level::Characters)),
            Lexing::Outside | Lexing::Contextual | Lexing::Generated => Some(Basis::Notation(Level::Tokens)),
        })
    }
}

impl Basis {
    pub fn level(self) -> Level {
        match self {
            Basis::Setting(level) | Basis::Notation(level) => level,
            Basis::SpeltSpace(_) | Basis::OneWord => Level::Characters,
            Basis::Textbook | Basis::Usual => Level::Tokens,
        }
    }
}

impl Lexical {
    /// `grammar` lacks only this. `evidence` is there where the notation leaves tokens to be found.
    pub(super) fn new(grammar: &Grammar, stated: Stated, evidence: Option<&Evidence>) -> Lexical {
        let (syntax, names) = (&*grammar.syntax, &grammar.names);
        let basis = stated.basis(syntax).or_else(|| Some(evidence?.basis(grammar))).unwrap_or_default();
        let mut lexical = Lexical { basis, roles: vec![RuleRole::Phrase; names.rules.len()], ..Lexical::default() };
        if basis.level() == Level::Characters {
            // A file may have only the words of a language so far, with its keywords and its comments.
            if let Some(evidence) = evidence.filter(|_| basis == Basis::OneWord) {
                evidence.set_aside(grammar, &mut lexical.roles);
            }
            return lexical;
        }
        lexical.declare(syntax, names);
        for name in stated.tokens {
            match names.rule_index(name.trim_matches(['<', '>'])) {
                Some(rule) if names.rules[rule].symbol.terminal().is_some() => {}
                Some(rule) => lexical.roles[rule] = RuleRole::Token(Origin::Setting),
                None if name == "none" => {}
                None => lexical.unknown.push(name.clone()),
            }
        }
        if let Some(evidence) = evidence {
            evidence.set_aside(grammar, &mut lexical.roles);
        }
        if evidence.is_some() || !stated.tokens.is_empty() {
            lexical.descend(grammar, evidence.filter(|_| stated.tokens.is_empty()));
            lexical.twins = inference::twins(grammar, &lexical.roles);
        }
        lexical
    }

    pub fn level(&self) -> Level {
        self.basis.level()
    }

    /// The roles that the notation gives.
    fn declare(&mut self, syntax: &Syntax, names: &Names) {
        for (rule, role) in names.rules.iter().zip(&mut self.roles).filter(|(rule, _)| rule.symbol.terminal().is_some())
        {
            let source = crate::syntax::Source { text: &syntax.text, notation: &syntax.notation };
            *role = match (syntax.notation.dialect.means.token_use)(source, &syntax.entries[rule.entries[0]]) {
                TokenUse::Emitted | TokenUse::Steering => RuleRole::Token(Origin::Notation),
                TokenUse::Fragment => RuleRole::Fragment,
                TokenUse::Skipped => RuleRole::Skipped(Origin::Notation),
            };
        }
        let skipped = syntax.directives().filter(|directive| directive.kind == DirectiveKind::Skipped);
        for rule in skipped.flat_map(|directive| &directive.symbols).filter_map(|item| names.rule_at(item)) {
            self.roles[rule] = RuleRole::Skipped(Origin::Notation);
        }
    }

    /// Goes down from the start symbols. The first word on each path is a token, and what is only below those is a
    /// fragment. The main start symbol is always parsed.
    fn descend(&mut self, grammar: &Grammar, evidence: Option<&Evidence>) {
        let mut todo: Vec<usize> = grammar.start.symbols.iter().map(|&start| grammar.names.index_for(start)).collect();
        let main = todo.first().copied();
        main.into_iter().for_each(|main| self.roles[main] = RuleRole::Phrase);
        let mut is_reached = vec![false; self.roles.len()];
        while let Some(rule) = todo.pop() {
            if std::mem::replace(&mut is_reached[rule], true) || self.roles[rule] != RuleRole::Phrase {
                continue;
            }
            match Some(rule) != main && evidence.is_some_and(|evidence| evidence.is_word(rule)) {
                true => self.roles[rule] = RuleRole::Token(Origin::Inferred),
                false => todo.extend(grammar.wants.successors(rule)),
            }
        }
        let is_lexical = |&rule: &usize| matches!(self.roles[rule], RuleRole::Token(_) | RuleRole::Skipped(_));
        let below = grammar.wants.reachable((0..self.roles.len()).filter(is_lexical));
        for (rule, role) in self.roles.iter_mut().enumerate() {
            if below[rule] && !is_reached[rule] && *role == RuleRole::Phrase {
                *role = RuleRole::Fragment;
            }
        }
    }

    /// Whether the lexer deals with all that this rule derives.
    pub fn is_lexical(&self, rule: usize) -> bool {
        matches!(self.roles[rule], RuleRole::Token(_) | RuleRole::Fragment | RuleRole::Skipped(_))
    }

    /// Whether the rule is there for the lexer or the reader, so that nothing need use it.
    pub fn stands_aside(&self, rule: usize) -> bool {
        matches!(self.roles[rule], RuleRole::Skipped(_) | RuleRole::List { .. })
    }

    /// The earlier token that has the same right side, if any.
    pub fn twin_of(&self, rule: usize) -> Option<usize> {
        self.twins.binary_search_by_key(&rule, |&(later, _)| later).ok().map(|at| self.twins[at].1)
    }
}
