//! Why a terminal is in First or Follow of a rule, and why a rule can be empty.

use super::Error;
use crate::analysis::{Derivation, FollowPaths, Paths, Reasons};
use crate::display::{ReasonStep, Tree, Wording};
use crate::document::Document;
use crate::grammar::{EMPTY, Symbol, Terminal, nearest};
use crate::limits::{self, Budget, Cancel};

/// What [`Document::why`] is asked. A member is named as in [`crate::RuleFacts::first`], or as the author spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question<'a> {
    /// Why can the rule be empty?
    Nullable,
    /// Why is this in its First set?
    First(&'a str),
    /// Why is this in its Follow set?
    Follow(&'a str),
}

/// A shortest derivation that shows one fact about a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// The terminal, named as in [`crate::RuleFacts::first`]; `ε` for the empty string.
    pub member: String,
    /// The terminal as the author spells it.
    pub spelling: String,
    /// The chain from the terminal to the rule. It is empty for a token rule, which starts with itself.
    pub steps: Vec<ReasonStep>,
    /// For First and the empty string, its root is the rule; for Follow, a start symbol. `None` if it is too large.
    pub tree: Option<Tree>,
}

/// All reasons of one rule, with the members of each set in the order of their first use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Why {
    /// The rule as the author spells it.
    pub rule: String,
    /// `None` if the rule cannot be empty.
    pub nullable: Option<Reason>,
    /// One for each member of First.
    pub first: Vec<Reason>,
    /// One for each member of Follow.
    pub follow: Vec<Reason>,
}

impl Reason {
    /// The steps as one sentence, without a full stop.
    pub fn sentence(&self) -> String {
        let clauses: Vec<&str> = self.steps.iter().map(|step| &step.text[..]).collect();
        match &clauses[..] {
            [] => format!("`{}` is a token", self.spelling),
            [only] => (*only).to_owned(),
            [most @ .., last] => format!("{}, and {last}", most.join(", ")),
        }
    }
}

impl Document {
    /// The reason for one fact about a rule, or `None` if it does not hold. An unknown rule is [`Error::Refused`].
    ///
    /// ```
    /// use grammar_core::{Document, Options, Question};
    ///
    /// let text = r#"args ::= "(" list ")"   list ::= "x" more   more ::= "," list | """#.replace("   ", "\n");
    /// let reason = Document::new(&text, &Options::default()).why("more", Question::Follow(r#"")""#));
    /// assert_eq!(reason.unwrap().unwrap().sentence(), r#"`")"` follows `list` in `args`, and `more` ends `list`"#);
    /// ```
    pub fn why(&self, rule: &str, question: Question) -> Result<Option<Reason>, Error> {
        let reasons = Reasons::new(&self.analysis.plain().cfg);
        let asker = Asker { document: self, reasons: &reasons, symbol: self.rule_named(rule)? };
        Ok(match question {
            Question::Nullable => asker.nullable(),
            Question::First(member) => {
                let paths = reasons.first_paths(asker.symbol);
                self.terminals_named(member).into_iter().find_map(|terminal| asker.first(&paths, terminal))
            }
            Question::Follow(member) => {
                let paths = reasons.follow_paths(asker.symbol);
                self.terminals_named(member).into_iter().find_map(|terminal| asker.follow(&paths, terminal))
            }
        })
    }

    /// The answers to every [`Question`] about a rule. An unknown rule is [`Error::Refused`].
    pub fn why_all(&self, rule: &str, cancel: &Cancel) -> Result<Why, Error> {
        let reasons = Reasons::new(&self.analysis.plain().cfg);
        let asker = Asker { document: self, reasons: &reasons, symbol: self.rule_named(rule)? };
        let mut budget = Budget::new(limits::ALL_REASON_NODES, cancel);
        let mut each = |reason_for: &dyn Fn(Terminal) -> Option<Reason>| {
            let terminals = (1..self.grammar.cfg.terminal_count()).chain([Terminal::END.index()]).map(Terminal::new);
            let charged = terminals.filter_map(reason_for).map(|reason| {
                let nodes = reason.tree.as_ref().map_or(limits::REASON_NODES, |tree| tree.nodes().len());
                budget.spend(nodes + reason.steps.len()).map(|()| reason)
            });
            let too_many = format!("the reasons have more than {} nodes in all", limits::ALL_REASON_NODES);
            charged.collect::<Result<Vec<_>, _>>().map_err(|stop| stop.explained(&too_many))
        };
        let (first, follow) = (reasons.first_paths(asker.symbol), reasons.follow_paths(asker.symbol));
        Ok(Why {
            rule: self.grammar.spell(asker.symbol),
            nullable: asker.nullable(),
            first: each(&|terminal| asker.first(&first, terminal))?,
            follow: each(&|terminal| asker.follow(&follow, terminal))?,
        })
    }

    fn rule_named(&self, name: &str) -> Result<Symbol, Error> {
        let names = &self.grammar.names;
        let bare = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
        let Some(index) = names.rule_index(bare) else {
            let near = nearest(bare, names.rules.iter().map(|rule| &rule.name[..]));
            let hint = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            return Err(Error::Refused(format!("`{name}` heads no rule{hint}")));
        };
        Ok(names.rules[index].symbol)
    }

    /// The terminal with that name for programs, then those spelled so, then the pieces of a class that is.
    fn terminals_named(&self, member: &str) -> Vec<Terminal> {
        let grammar = &self.grammar;
        let all = (0..grammar.cfg.terminal_count()).map(Terminal::new);
        let classes = grammar.classes.iter().filter(|&&class| self.spell(class) == member);
        let pieces = classes.flat_map(|&class| grammar.cfg.productions_of(class)).flat_map(|&it| grammar.cfg.rhs(it));
        (all.clone().filter(|&terminal| grammar.terminal_id(terminal) == member))
            .chain(all.filter(|&terminal| grammar.spell_terminal(terminal) == member))
            .chain(pieces.filter_map(|piece| piece.terminal()))
            .collect()
    }
}

/// Questions about one symbol.
struct Asker<'a> {
    document: &'a Document,
    reasons: &'a Reasons<'a>,
    symbol: Symbol,
}

impl Asker<'_> {
    fn nullable(&self) -> Option<Reason> {
        let rule = self.symbol.nonterminal().filter(|&rule| self.reasons.erasure(rule).is_some())?;
        Some(self.reason(None, self.wording().empty(rule), self.reasons.empty_tree(rule)))
    }

    fn first(&self, paths: &Paths, terminal: Terminal) -> Option<Reason> {
        let spine = self.reasons.starting(paths, terminal)?;
        Some(self.reason(Some(terminal), self.wording().starting(&spine), self.reasons.first_tree(&spine, terminal)))
    }

    fn follow(&self, paths: &FollowPaths, terminal: Terminal) -> Option<Reason> {
        let following = self.reasons.following(paths, terminal)?;
        let tree = self.reasons.follow_tree(&following, self.symbol, terminal);
        Some(self.reason(Some(terminal), self.wording().following(&following), tree))
    }

    fn wording(&self) -> Wording<'_> {
        Wording { document: self.document, reasons: self.reasons }
    }

    fn reason(&self, member: Option<Terminal>, mut steps: Vec<ReasonStep>, tree: Option<Derivation>) -> Reason {
        let (document, grammar) = (self.document, &self.document.grammar);
        steps.iter_mut().for_each(|step| step.span = step.span.and_then(|span| document.span_out(span)));
        Reason {
            member: member.map_or(EMPTY.to_owned(), |terminal| grammar.terminal_id(terminal)),
            spelling: member.map_or(EMPTY.to_owned(), |terminal| grammar.spell_terminal(terminal)),
            steps,
            tree: tree.and_then(|tree| document.trees(&[&tree], |_, _, _| None).pop()),
        }
    }
}
