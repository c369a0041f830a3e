//! Sets, classes and conflicts.

use super::Error;
use crate::analysis::{Method, Set, Verdict};
use crate::display::in_order;
use crate::document::{Code, Document, Target};
use crate::grammar::{Kind, RuleRole, Symbol, Terminal};
use crate::limits::{self, Cancel, Cancelled};
use crate::lints::{self, Finding, Stage};

/// What is known about one name that heads a rule. Names and sets are spelled as in `docs/json.md`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleFacts {
    /// Without `<>`.
    pub name: String,
    /// It derives the empty string.
    pub nullable: bool,
    /// It derives some sentence.
    pub productive: bool,
    /// Some sentential form of a start symbol holds it.
    pub reachable: bool,
    /// It derives something that starts with itself.
    pub left_recursive: bool,
    /// The terminals that can start it.
    pub first: Vec<String>,
    /// The terminals that can follow it.
    pub follow: Vec<String>,
    /// What it is to the lexer: `phrase`, `token`, `fragment`, `skipped` or `list`.
    pub role: &'static str,
    /// First for people: in the author's spelling, between braces, with `ε`.
    pub first_text: String,
    /// Follow for people.
    pub follow_text: String,
}

/// A production of the plain grammar that LR analysis runs on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Production {
    /// The left side.
    pub lhs: String,
    /// The right side.
    pub rhs: Vec<String>,
}

/// The classes that a grammar is in, without regard to precedence. `None` is for not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classes {
    /// LL(1).
    pub ll1: Option<bool>,
    /// LR(0).
    pub lr0: Option<bool>,
    /// SLR(1).
    pub slr1: Option<bool>,
    /// LALR(1).
    pub lalr1: Option<bool>,
    /// Canonical LR(1).
    pub lr1: Option<bool>,
    /// The LALR(1) automaton, after precedence.
    pub counts: Option<LalrCounts>,
}

/// States and conflicts, counted as Bison does, less its state after `$`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LalrCounts {
    /// States.
    pub states: usize,
    /// Pairs of a state and a lookahead with a shift and a reduction.
    pub shift_reduce: usize,
    /// Reductions beyond the first, over all states and lookaheads.
    pub reduce_reduce: usize,
}

/// More about a grammar whose language is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Language {
    /// It has finitely many sentences.
    pub finite: bool,
    /// The grammar is right-linear or left-linear.
    pub regular: bool,
    /// The least k for LL(k), if one up to 4 was found.
    pub ll_k: Option<usize>,
    /// The least k for LR(k), if one up to 4 was found.
    pub lr_k: Option<usize>,
}

/// Two LALR(1) items that compete.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// `shift-reduce` or `reduce-reduce`.
    pub kind: &'static str,
    /// The first is complete.
    pub items: [ConflictItem; 2],
    /// The tokens on which they compete.
    pub lookaheads: Vec<String>,
    /// `ambiguous`, `lalr-merge`, `lookahead`, `unambiguous` or `undecided`.
    pub verdict: &'static str,
    /// For `lookahead`, how many tokens decide it.
    pub tokens: Option<usize>,
    /// The explanation for people, with the two trees of an ambiguity.
    pub finding: Finding,
}

/// A production with a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConflictItem {
    /// An index into [`Document::productions`]; `None` for the accepting item.
    pub production: Option<usize>,
    /// The symbols before the dot.
    pub dot: usize,
}

impl Document {
    /// Whether each alternative is two rules or one terminal. A start symbol that no rule uses may be empty too.
    pub fn is_chomsky(&self) -> bool {
        let cfg = &*self.grammar.cfg;
        let is_rule = |symbol: &Symbol| symbol.nonterminal().is_some_and(|it| cfg.kind(it) == Kind::Rule);
        let is_token =
            |symbol: &Symbol| symbol.nonterminal().is_none_or(|it| matches!(cfg.kind(it), Kind::Class | Kind::State));
        let is_used = |rule| cfg.own_productions().any(|it| cfg.rhs(it).contains(&Symbol::Nonterminal(rule)));
        let mut written = cfg.own_productions().filter(|&it| cfg.kind(cfg[it].lhs) == Kind::Rule);
        written.all(|production| match cfg.rhs(production) {
            [] => cfg.starts.contains(&cfg[production].lhs) && !is_used(cfg[production].lhs),
            [only] => is_token(only),
            pair => pair.len() == 2 && pair.iter().all(is_rule),
        })
    }

    /// The start symbols, the main one first.
    pub fn starts(&self) -> Vec<String> {
        self.grammar.start.symbols.iter().map(|&start| self.grammar.rule_of(start).name.to_string()).collect()
    }

    /// The start symbols that the settings name and no rule defines.
    pub fn unknown_starts(&self) -> Vec<String> {
        self.grammar.start.unknown.iter().map(|(name, _)| name.clone()).collect()
    }

    /// A message for each import that failed.
    pub fn missing_imports(&self) -> Vec<String> {
        self.imports.faults.iter().map(|fault| fault.message.clone()).collect()
    }

    /// The facts of each of [`Document::rules`], in the same order.
    pub fn rule_facts(&self) -> Result<Vec<RuleFacts>, Error> {
        let (grammar, usefulness, sets) = (&self.grammar, self.analysis.usefulness(), self.analysis.sets());
        let cfg = &*grammar.cfg;
        let size: usize = grammar
            .names
            .nonterminals()
            .map(|n| sets.first(cfg, Symbol::Nonterminal(n)).len() + sets.follow[n].len())
            .sum();
        if !sets.exact || size > limits::LISTED_MEMBERS {
            return Err(Error::Limit(format!(
                "the First and Follow sets have more than {} members in all",
                limits::LISTED_MEMBERS
            )));
        }
        let ids: Vec<String> = (0..cfg.terminal_count()).map(|id| grammar.terminal_id(Terminal::new(id))).collect();
        let listed = |set: &Set| set.terminals().map(|terminal| ids[terminal].clone()).collect();
        let token_follows =
            if grammar.names.has_token_rules() { sets.follow_of_terminals(cfg, usefulness) } else { Vec::new() };
        let facts =
            grammar.names.rules.iter().enumerate().filter(|(_, rule)| self.is_listed(rule)).map(|(index, rule)| {
                let (first, nullable) = (sets.first(cfg, rule.symbol), usefulness.is_nullable(rule.symbol));
                let (follow, productive, reachable, left_recursive) = match rule.symbol {
                    Symbol::Nonterminal(n) => (
                        &sets.follow[n],
                        usefulness.productive[n],
                        usefulness.reachable[n],
                        self.analysis.left_recursion().is_recursive[n],
                    ),
                    Symbol::Terminal(token) => {
                        (&token_follows[token], true, grammar.wanted[index] || !token_follows[token].is_empty(), false)
                    }
                };
                let (first_text, follow_text) =
                    (self.braced(first, nullable, usize::MAX), self.braced(follow, false, usize::MAX));
                RuleFacts {
                    name: rule.name.to_string(),
                    nullable,
                    productive,
                    reachable,
                    left_recursive,
                    role: match grammar.lexical.roles[index] {
                        RuleRole::Phrase => "phrase",
                        RuleRole::Token(_) => "token",
                        RuleRole::Fragment => "fragment",
                        RuleRole::Skipped(_) => "skipped",
                        RuleRole::List { .. } => "list",
                    },
                    first: listed(first),
                    follow: listed(follow),
                    first_text,
                    follow_text,
                }
            });
        Ok(facts.collect())
    }

    /// The plain grammar, with useless rules, duplicates and helpers.
    pub fn productions(&self) -> Vec<Production> {
        let cfg = &*self.analysis.plain().cfg;
        let production = |id| Production {
            lhs: self.symbol_id(Symbol::Nonterminal(cfg[id].lhs)),
            rhs: cfg.rhs(id).iter().map(|&symbol| self.symbol_id(symbol)).collect(),
        };
        cfg.own_productions().map(production).collect()
    }

    pub(super) fn has_sentences(&self) -> bool {
        self.grammar.start.symbols.iter().any(|&start| self.analysis.usefulness().productive[start])
    }

    /// Every class; `None` for an empty language.
    pub fn classes(&self, cancel: &Cancel) -> Result<Option<Classes>, Cancelled> {
        self.chosen_classes(true, &[Target::Lr0, Target::Slr1, Target::Lr1], cancel)
    }

    /// Every class of the grammar that a parser behind the lexer has, in which each token rule is one terminal.
    /// Without [`Document::has_inferred_tokens`] these are [`Document::classes`].
    pub fn classes_behind_lexer(&self, cancel: &Cancel) -> Result<Option<Classes>, Cancelled> {
        self.behind_lexer().classes(cancel)
    }

    /// Those of [`Document::classes_behind_lexer`] that the findings of a stage have worked out anyway.
    pub fn shown_classes_behind_lexer(&self, stage: Stage, cancel: &Cancel) -> Result<Option<Classes>, Cancelled> {
        self.behind_lexer().shown_classes(stage, cancel)
    }

    /// The classes that the findings of a stage are about; `None` for an empty language.
    pub fn shown_classes(&self, stage: Stage, cancel: &Cancel) -> Result<Option<Classes>, Cancelled> {
        let shows = |code| lints::severity(self, code).is_some();
        let has_tables = stage >= Stage::Tables && shows(Code::LrConflict);
        self.chosen_classes(shows(Code::Ll1Conflict), &[self.target()][..usize::from(has_tables)], cancel)
    }

    /// With any `lr` class, LALR(1) is worked out too.
    fn chosen_classes(&self, ll1: bool, lr: &[Target], cancel: &Cancel) -> Result<Option<Classes>, Cancelled> {
        if !self.has_sentences() {
            return Ok(None);
        }
        let mut classes = Classes { ll1: if ll1 { self.analysis.is_ll1() } else { None }, ..Classes::default() };
        if let Some(tables) = if lr.is_empty() { None } else { self.analysis.tables(cancel)? } {
            let lalr = tables.conflicts(Method::Lalr1);
            // Each class lies within the next, so a conflict in a wider one needs no second look.
            let narrower = |target, method| {
                lr.contains(&target).then(|| lalr.is_in_class() && tables.conflicts(method).is_in_class())
            };
            (classes.lr0, classes.slr1, classes.lalr1) =
                (narrower(Target::Lr0, Method::Lr0), narrower(Target::Slr1, Method::Slr1), Some(lalr.is_in_class()));
            classes.lr1 = if lr.contains(&Target::Lr1) { tables.is_lr1(cancel)? } else { None };
            classes.counts = Some(LalrCounts {
                states: tables.automaton.len(),
                shift_reduce: lalr.shift_reduce,
                reduce_reduce: lalr.reduce_reduce,
            });
        }
        Ok(Some(classes))
    }

    /// `None` for an empty language.
    pub fn language(&self, cancel: &Cancel) -> Result<Option<Language>, Cancelled> {
        if !self.has_sentences() {
            return Ok(None);
        }
        let (finite, regular) = (self.analysis.reduced().is_finite(), self.analysis.reduced_plain().is_regular());
        let lr_k = self.analysis.tables(cancel)?.map(|tables| tables.least_lr(cancel)).transpose()?.flatten();
        Ok(Some(Language { finite, regular, ll_k: self.analysis.least_ll(cancel)?, lr_k }))
    }

    /// Each pair of competing LALR(1) items, explained. `None` where the automaton is past its limit.
    pub fn conflicts(&self, cancel: &Cancel) -> Result<Option<Vec<Conflict>>, Cancelled> {
        let Some(tables) = self.analysis.tables(cancel)? else { return Ok(None) };
        let (cfg, verdicts) = (&*tables.grammar.cfg, self.analysis.conflict_verdicts(tables, cancel)?);
        let conflicts = tables.conflicts(Method::Lalr1).pairs.iter().zip(&verdicts.each).map(|(conflict, verdict)| {
            let item = |item| ConflictItem {
                production: Some(cfg.production_at(item)).filter(|&p| !cfg.is_accepting(p)).map(|p| p.index()),
                dot: cfg.dot(item),
            };
            let (name, tokens) = match verdict {
                Verdict::Ambiguous(_) => ("ambiguous", None),
                Verdict::Merged { .. } => ("lalr-merge", None),
                Verdict::Lookahead(decided) => ("lookahead", Some(decided.tokens)),
                Verdict::Unambiguous => ("unambiguous", None),
                Verdict::Undecided => ("undecided", None),
            };
            cancel.check().map(|()| Conflict {
                kind: if conflict.is_shift_reduce(cfg) { "shift-reduce" } else { "reduce-reduce" },
                items: conflict.items.map(item),
                lookaheads: in_order(&conflict.lookaheads).map(|terminal| self.grammar.terminal_id(terminal)).collect(),
                verdict: name,
                tokens,
                finding: self.finding_out(lints::explanation(self.analysed(), tables, conflict, verdict)),
            })
        });
        conflicts.collect::<Result<_, _>>().map(Some)
    }
}
