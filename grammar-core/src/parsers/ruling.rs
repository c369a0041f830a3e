//! What declared precedence makes of an input.
//!
//! The grammar alone may give an input several trees, while the parser that a generator builds from it gives one, or
//! none. Precedence is defined only by what it does to the LR table, so the input is run through that table, and each
//! cell on the way in which precedence struck out an action is noted. With `%left '+'` and then `%left '*'`, the input
//! `n + n * n` meets one such cell, which shifts `*` and does not reduce `e + e`.

use std::cmp::Ordering;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::table::{Action, Machine, Table, actions_on};
use super::trace::tokens;
use crate::analysis::{Derivation, StateId, Step};
use crate::display::Tree;
use crate::document::{Document, Target};
use crate::error::Error;
use crate::grammar::{ProductionId, Symbol, Terminal};
use crate::input::Parse;
use crate::limits::{self, Budget, Cancel, Stop};
use crate::syntax::Associativity;

/// Decisions of precedence that a sentence names.
const MOST_REASONS: usize = 3;

/// What declared precedence does to a sentence of the grammar. Each text is a sentence or two, with symbols between
/// backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ruling {
    /// It chooses the first tree.
    Chooses(String),
    /// It makes the parser reject the input.
    Refuses(String),
    /// It does not choose, or that could not be found out.
    LeavesOpen(String),
}

impl Ruling {
    /// The explanation.
    pub fn text(&self) -> &str {
        let (Ruling::Chooses(text) | Ruling::Refuses(text) | Ruling::LeavesOpen(text)) = self;
        text
    }
}

/// What the LALR(1) parser did with an input.
#[derive(Default)]
struct Run {
    /// `None` if it rejected.
    tree: Option<Derivation>,
    /// Each decision that precedence made, in words.
    reasons: IndexSet<String, FxBuildHasher>,
    /// Set if it stopped in a cell that `%nonassoc` emptied.
    refusal: Option<String>,
    /// It met a conflict that precedence leaves, and went on as yacc does.
    has_guessed: bool,
}

/// Puts the parser's own tree first in `parse`, which is that of `input`. `None` if precedence plays no part.
pub(crate) fn rule_on(
    document: &Document,
    input: &str,
    parse: &mut Parse,
    cancel: &Cancel,
) -> Result<Option<Ruling>, Error> {
    let Parse::Accepted(trees) = parse else { return Ok(None) };
    let lexed = document.behind_lexer();
    let run = match Table::new(lexed, Target::Lalr1, cancel).and_then(|table| run(&table, input, cancel)) {
        Err(Error::Limit(why)) => {
            return Ok(Some(Ruling::LeavesOpen(format!("Declared precedence was not applied: {why}."))));
        }
        other => other?,
    };
    let reasons = Vec::from_iter(run.reasons.iter().take(MOST_REASONS).map(String::as_str)).join("; ");
    let Some(derivation) = &run.tree else {
        let lost = || format!("The LALR(1) parser rejects it, because declared precedence leads it astray: {reasons}.");
        return Ok(run.refusal.or_else(|| (!reasons.is_empty() && !run.has_guessed).then(lost)).map(Ruling::Refuses));
    };
    if trees.len() < 2 {
        return Ok(None);
    }
    put_first(lexed, derivation, trees);
    Ok(Some(if run.has_guessed || reasons.is_empty() {
        let default = "The first tree is the one that yacc builds, by preferring a shift and then the earlier rule.";
        Ruling::LeavesOpen(format!("Declared precedence does not settle this. {default}"))
    } else {
        Ruling::Chooses(format!("Declared precedence chooses the first tree: {reasons}."))
    }))
}

/// `trees` are two of the input's, and need not hold the parser's own.
fn put_first(document: &Document, derivation: &Derivation, trees: &mut Vec<Tree>) {
    let leaves = trees[0].nodes().iter().filter(|node| !node.is_expanded);
    let texts: Vec<Option<String>> = leaves.map(|leaf| leaf.text.clone()).collect();
    let is_aligned = texts.len() == derivation.leaves().count();
    let own = document.trees(&[derivation], |_, leaf, _| texts.get(leaf).filter(|_| is_aligned)?.clone()).remove(0);
    match trees.iter().position(|tree| tree.json() == own.json() || tree.nodes() == own.nodes()) {
        Some(at) => trees.swap(0, at),
        None => {
            trees.insert(0, own);
            trees.truncate(2);
        }
    }
}

fn run(table: &Table, input: &str, cancel: &Cancel) -> Result<Run, Error> {
    let (tokens, _) = tokens(table, input, cancel)?;
    let (mut run, mut budget) = (Run::default(), Budget::new(limits::RULING_STEPS, cancel));
    let too_long = |stop: Stop| stop.explained("the input is too long");
    // Only so many tokens are cut from an input.
    if tokens.len() > limits::TRACE_STEPS {
        return Err(too_long(Stop::Exhausted));
    }
    if let Some(machine) = &table.machine {
        run.tree = run.parse(table, machine, &tokens, &mut budget).map_err(too_long)?;
    }
    Ok(run)
}

impl Run {
    fn parse(
        &mut self,
        table: &Table,
        machine: &Machine,
        mut tokens: &[Terminal],
        budget: &mut Budget,
    ) -> Result<Option<Derivation>, Stop> {
        let cfg = &*table.grammar.cfg;
        // Each node with its children; and the stack, whose entries are a state and a node.
        let mut nodes: Vec<(Step, Vec<usize>)> = Vec::new();
        let mut stack: Vec<(StateId, usize)> = Vec::new();
        let top = |stack: &[(StateId, usize)]| stack.last().map_or(StateId(0), |&(state, _)| state);
        while let Some(&token) = tokens.first() {
            budget.spend(1)?;
            let row = machine.row(top(&stack));
            let (before, after) = (actions_on(&row, token), actions_on(&row.settled(cfg), token));
            self.note(table, token, &before, &after);
            let (symbol, node) = match after.first() {
                None => break,
                Some(Action::Shift) if token == Terminal::END => return Ok(Some(preorder(&nodes))),
                Some(Action::Shift) => {
                    tokens = &tokens[1..];
                    (Symbol::Terminal(token), (Step::Leaf(Symbol::Terminal(token)), Vec::new()))
                }
                Some(&Action::Reduce(production)) => {
                    let children = stack.drain(stack.len() - cfg.rhs(production).len()..).map(|(_, node)| node);
                    (Symbol::Nonterminal(cfg[production].lhs), (Step::Expand(production), children.collect()))
                }
            };
            let Some(target) = machine.goto(top(&stack), symbol) else { break };
            stack.push((target, nodes.len()));
            nodes.push(node);
        }
        Ok(None)
    }

    /// Takes the actions of one cell before and after precedence.
    fn note(&mut self, table: &Table, token: Terminal, before: &[Action], after: &[Action]) {
        self.has_guessed |= after.len() > 1;
        let reduction =
            |action: &Action| if let Action::Reduce(production) = *action { Some(production) } else { None };
        let Some(production) = before.iter().find_map(reduction).filter(|_| before != after) else { return };
        let next = table.spell(Symbol::Terminal(token));
        if after.is_empty() {
            self.refusal = Some(format!(
                "The parser rejects it: `{next}` is `%nonassoc`, so it cannot come right after `{}`.",
                table.production(production)
            ));
        } else if before[0] == Action::Shift {
            self.reasons.extend(before.iter().filter_map(reduction).find_map(|rival| comparison(table, rival, token)));
        } else {
            let winner = after.iter().find_map(reduction).map(|winner| table.production(winner));
            self.reasons.extend(winner.map(|winner| format!("`{winner}` outranks the other reductions")));
        }
    }
}

/// How the precedence of a production compares with that of the token after it.
fn comparison(table: &Table, production: ProductionId, token: Terminal) -> Option<String> {
    let cfg = &*table.grammar.cfg;
    let (rule, next) = (cfg.precedence_of(production)?, cfg.precedences[token]?);
    let [left, right] = [cfg.precedence_token(production)?, token].map(|it| table.spell(Symbol::Terminal(it)));
    let side = if next.associativity == Associativity::Right { "right" } else { "left" };
    Some(match rule.level.cmp(&next.level) {
        Ordering::Greater => format!("`{left}` binds tighter than `{right}`"),
        Ordering::Less => format!("`{right}` binds tighter than `{left}`"),
        Ordering::Equal if left == right => format!("`{left}` groups to the {side}"),
        Ordering::Equal => format!("`{left}` and `{right}` bind equally, and group to the {side}"),
    })
}

/// The last node is the root.
fn preorder(nodes: &[(Step, Vec<usize>)]) -> Derivation {
    let (mut steps, mut waiting) = (Vec::new(), Vec::from_iter(nodes.len().checked_sub(1)));
    while let Some(node) = waiting.pop() {
        steps.push(nodes[node].0);
        waiting.extend(nodes[node].1.iter().rev());
    }
    Derivation(steps)
}
