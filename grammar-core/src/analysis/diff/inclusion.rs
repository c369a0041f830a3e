//! Proves that each sentence of the *left* grammar is one of the *right* grammar.
//!
//! # The idea
//!
//! A *claim* `A ⊆ A'` says that `A'` on the right derives each non-empty sentence of `A` on the left. The claims are
//! guessed by `partners`, and proved together, each with the help of all. To check one, each production of `A` is run
//! through the automaton of `A'` that `remainders` builds, and has to end where `A'` can. A nonterminal `B` on the way is
//! *read* as the symbol `B'` if there is a claim `B ⊆ B'`, and skipped too if it can be empty. Otherwise it is *split*:
//! all its productions are run from that remainder, and the run goes on from each remainder that they end in. A split is
//! shared by all who need it, as in an Earley parser, so a recursion ends when it meets a remainder again.
//!
//! Reading may lose ways on that splitting would keep, say where the right side has written `B` out. So when a run
//! fails, real tokens are put for the symbols that were read, from the last one backwards. The symbol whose tokens make
//! the run succeed is split from then on. If there is none, the tokens refute the claim, and those that used it are
//! checked again without it.
//!
//! # Why it is sound
//!
//! By induction on the size of a left tree for `A`. Its productions, down to the nonterminals that were read, are one
//! of the runs. So `A'` derives that run's symbols, and each `B'` among them derives the sentence of its `B`, whose tree
//! is smaller. Neither the guesses nor the choice between reading and splitting can make a false proof.
//!
//! # An example
//!
//! The left has `E → E + T | T`, and the right `E → T R` and `R → + T R | ε`, with the claims `E ⊆ E` and `T ⊆ T`. In
//! `E + T`, reading `E` leaves nothing, so `+` fails. With tokens for `E` it would not, so `E` is split. Its production
//! `T` ends in the remainder `{R}`, and from there `+ T` leads to `{R}` again, which can end.

use std::collections::hash_map::Entry;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::remainders::{Remainder, Remainders};
use super::{Language, partners};
use crate::analysis::Reduced;
use crate::grammar::{ItemId, Nonterminal, ProductionId, Symbol, Terminal};
use crate::limits::{self, Budget, Stop};

/// Symbols that a rule of the left derives, and that its partner seems not to.
pub(super) struct Hint {
    pub rule: Nonterminal,
    pub symbols: Vec<Symbol>,
}

type Claim = (Nonterminal, Nonterminal);
/// Gives the partners of each nonterminal of the left.
type Guess<'a> = dyn Fn(&Language, &Language, &mut Budget) -> Result<Vec<Vec<Nonterminal>>, Stop> + 'a;
/// A symbol that was read, with the remainder before it.
type Reading = (Remainder, Symbol);

/// `false` says nothing, but `hints` may then lead to a witness.
pub(super) fn prove(
    left: &Language,
    right: &Language,
    hints: &mut Vec<Hint>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    budget.spend(1)?;
    let is_nullable = |language: &Language| language.grammar.is_nullable(Symbol::Nonterminal(language.start()));
    if !left.grammar.sets.exact || !right.grammar.sets.exact || is_nullable(left) && !is_nullable(right) {
        return Ok(false);
    }
    let cfg = &*right.grammar.cfg;
    let mut prover = Prover {
        left: &left.grammar,
        right: &right.grammar,
        right_productions: cfg.own_productions().map(|it| (cfg[it].lhs, cfg.rhs(it))).collect(),
        remainders: Remainders::new(&right.grammar),
        partners: Vec::new(),
        splits: FxHashSet::default(),
        samples: FxHashMap::default(),
        hints,
    };
    // The last try has no claims to be misled by, and succeeds wherever the right side has finitely many remainders.
    let none = |_: &Language, _: &Language, _: &mut Budget| Ok(vec![Vec::new(); left.grammar.cfg.nonterminal_count()]);
    let guesses: [&Guess; 3] = [&partners::likely, &partners::possible, &none];
    for guess in guesses {
        let attempt = |budget: &mut Budget| {
            prover.partners = guess(left, right, budget)?;
            prover.splits.clear();
            prover.prove((left.start(), right.start()), budget)
        };
        if budget.lend(budget.left() / 3 * 2, attempt)? == Some(true) {
            return Ok(true);
        }
    }
    Ok(false)
}

struct Prover<'a> {
    left: &'a Reduced,
    right: &'a Reduced,
    right_productions: FxHashSet<(Nonterminal, &'a [Symbol])>,
    remainders: Remainders<'a>,
    /// For each nonterminal of the left, the claims that still stand.
    partners: Vec<Vec<Nonterminal>>,
    /// Where a nonterminal must be split, though it could be read.
    splits: FxHashSet<(Remainder, Nonterminal)>,
    /// A short sentence of each nonterminal that is not empty.
    samples: FxHashMap<Nonterminal, Option<Vec<Terminal>>>,
    hints: &'a mut Vec<Hint>,
}

/// A production of the left that is run up to its dot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    item: ItemId,
    /// The split that it belongs to. `None` is for the production that is being checked.
    split: Option<usize>,
    remainder: Remainder,
}

/// How a run came from the one with the dot a symbol earlier. All numbers are indices of runs.
#[derive(Clone, Copy)]
enum Link {
    First,
    Read(usize),
    Skipped(usize),
    Split { before: usize, inner: usize },
}

#[derive(Default)]
struct Split {
    /// The runs that wait for it. The first is the one that made it.
    waiting: Vec<usize>,
    /// Each remainder that it can end in, with a run that does.
    ends: IndexMap<Remainder, usize, FxBuildHasher>,
}

#[derive(Default)]
struct Chart {
    runs: IndexMap<Run, Link, FxBuildHasher>,
    splits: IndexMap<(Remainder, Nonterminal), Split, FxBuildHasher>,
}

impl<'a> Prover<'a> {
    fn prove(&mut self, root: Claim, budget: &mut Budget) -> Result<bool, Stop> {
        let (mut todo, mut seen) = (IndexSet::<Claim, FxBuildHasher>::from_iter([root]), FxHashSet::from_iter([root]));
        let mut users: FxHashMap<Claim, Vec<Claim>> = FxHashMap::default();
        let mut dropped = FxHashSet::default();
        while let Some(claim) = todo.pop() {
            budget.spend(1)?;
            let mut used = IndexSet::default();
            // A split that never ends must not take the steps that the claims above it need to do without it.
            let steps = if claim == root { budget.left() } else { limits::DIFF_CLAIM };
            if budget.lend(steps, |budget| self.holds(claim, &mut used, budget))? == Some(true) {
                for needed in used {
                    users.entry(needed).or_default().push(claim);
                    todo.extend(seen.insert(needed).then_some(needed));
                }
            } else if claim == root {
                return Ok(false);
            } else {
                dropped.insert(claim);
                self.partners[claim.0].retain(|&partner| partner != claim.1);
                todo.extend(users.remove(&claim).into_iter().flatten().filter(|user| !dropped.contains(user)));
            }
        }
        Ok(true)
    }

    /// Checks one claim, and notes those that it rests on.
    fn holds(
        &mut self,
        claim: Claim,
        used: &mut IndexSet<Claim, FxBuildHasher>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let cfg = &*self.left.cfg;
        for &production in cfg.productions_of(claim.0) {
            budget.spend(1 + cfg.rhs(production).len())?;
            if let Some(needed) = self.copy_on_the_right(production, claim.1) {
                used.extend(needed);
                continue;
            }
            loop {
                let (mut chart, mut needed) = (Chart::default(), Vec::new());
                let Some(failed) = self.run(production, claim.1, &mut chart, &mut needed, budget)? else {
                    used.extend(needed);
                    break;
                };
                if !self.learn(claim.0, &chart, failed, budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Most productions are just the same on both sides, and need no run. Gives the claims for their symbols.
    fn copy_on_the_right(&self, production: ProductionId, partner: Nonterminal) -> Option<Vec<Claim>> {
        let mut needed = Vec::new();
        let translate = |&symbol: &Symbol| {
            let Symbol::Nonterminal(rule) = symbol else { return Some(symbol) };
            let partner = *self.partners[rule].first()?;
            needed.push((rule, partner));
            Some(Symbol::Nonterminal(partner))
                .filter(|&it| !self.left.is_nullable(symbol) || self.right.is_nullable(it))
        };
        let rhs: Vec<Symbol> = self.left.cfg.rhs(production).iter().map(translate).collect::<Option<_>>()?;
        self.right_productions.contains(&(partner, &rhs[..])).then_some(needed)
    }

    /// Runs a production through the automaton of `partner`. Gives the index of a run that fails, if one does.
    fn run(
        &mut self,
        production: ProductionId,
        partner: Nonterminal,
        chart: &mut Chart,
        needed: &mut Vec<Claim>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        let (cfg, start) = (&*self.left.cfg, self.remainders.start(partner));
        chart.runs.insert(Run { item: cfg.first_item(production), split: None, remainder: start }, Link::First);
        for index in 0.. {
            let Some((&Run { item, split, remainder }, _)) = chart.runs.get_index(index) else { break };
            budget.spend(1)?;
            match (cfg.next_symbol(item), split) {
                _ if remainder == Remainder::DEAD => return Ok(Some(index)),
                (None, None) if remainder == start || self.remainders.may_end(remainder, budget)? => {}
                (None, None) => return Ok(Some(index)),
                (None, Some(split)) => chart.end(split, index, budget)?,
                (Some(token @ Symbol::Terminal(_)), _) => {
                    chart.advance(index, self.remainders.after(remainder, token, budget)?, Link::Read(index));
                }
                (Some(symbol @ Symbol::Nonterminal(rule)), _) => match self.read(remainder, rule, needed, budget)? {
                    Remainder::DEAD => chart.split(index, rule, self.left, budget)?,
                    next => {
                        chart.advance(index, next, Link::Read(index));
                        if self.left.is_nullable(symbol) {
                            chart.advance(index, remainder, Link::Skipped(index));
                        }
                    }
                },
            }
        }
        Ok(None)
    }

    /// The remainder after any partner of a nonterminal. It is dead where the nonterminal has to be split.
    fn read(
        &mut self,
        remainder: Remainder,
        rule: Nonterminal,
        needed: &mut Vec<Claim>,
        budget: &mut Budget,
    ) -> Result<Remainder, Stop> {
        let mut all = Remainder::DEAD;
        for &partner in self.partners[rule].iter().filter(|_| !self.splits.contains(&(remainder, rule))) {
            let next = self.remainders.after(remainder, Symbol::Nonterminal(partner), budget)?;
            if next != Remainder::DEAD {
                needed.push((rule, partner));
                all = self.remainders.union(all, next);
            }
        }
        Ok(all)
    }

    /// Finds a nonterminal that a failed run should have split. If there is none, it leaves a hint and gives `false`.
    fn learn(&mut self, rule: Nonterminal, chart: &Chart, failed: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let (reads, rest) = chart.history(failed, self.left, budget)?;
        let must_end = chart.run(failed).remainder != Remainder::DEAD;
        let mut tokens: Vec<Terminal> = Vec::new();
        for &(before, symbol) in &reads {
            let Some(sample) = self.sample(symbol, budget)? else { return Ok(false) };
            tokens.splice(..0, sample);
            let Symbol::Nonterminal(read) = symbol else { continue };
            let step = |remainder, &token: &Terminal| self.remainders.after(remainder, Symbol::Terminal(token), budget);
            let end = tokens.iter().try_fold(before, step)?;
            if end != Remainder::DEAD && (!must_end || self.remainders.may_end(end, budget)?) {
                return Ok(self.splits.insert((before, read)));
            }
        }
        self.hints.push(Hint { rule, symbols: tokens.into_iter().map(Symbol::Terminal).chain(rest).collect() });
        Ok(false)
    }

    /// `None` where it would be too long.
    fn sample(&mut self, symbol: Symbol, budget: &mut Budget) -> Result<Option<Vec<Terminal>>, Stop> {
        let Symbol::Nonterminal(rule) = symbol else { return Ok(symbol.terminal().map(|token| vec![token])) };
        let left = self.left;
        if let Entry::Vacant(slot) = self.samples.entry(rule) {
            let leaves = |token| Some(Vec::from_iter(left.starting_with(symbol, token)?.leaves()));
            let symbols = if left.is_nullable(symbol) {
                left.first(symbol).terminals().next().and_then(leaves)
            } else {
                Some(vec![symbol])
            };
            slot.insert(symbols.and_then(|symbols| left.shortest().sentence(&left.cfg, &symbols)));
            budget.spend(left.cfg.nonterminal_count() / 8)?;
        }
        let sample = self.samples[&rule].clone();
        budget.spend(sample.as_ref().map_or(0, Vec::len)).map(|()| sample)
    }
}

impl Chart {
    fn run(&self, index: usize) -> Run {
        self.runs.keys()[index]
    }

    /// Moves the dot of a run over one symbol.
    fn advance(&mut self, index: usize, remainder: Remainder, link: Link) {
        let run = self.run(index);
        self.runs.entry(Run { item: run.item.next(), remainder, ..run }).or_insert(link);
    }

    fn split(&mut self, before: usize, rule: Nonterminal, left: &Reduced, budget: &mut Budget) -> Result<(), Stop> {
        let remainder = self.run(before).remainder;
        let entry = self.splits.entry((remainder, rule));
        let index = entry.index();
        let split = entry.or_default();
        split.waiting.push(before);
        let ends: Vec<(Remainder, usize)> = split.ends.iter().map(|(&end, &inner)| (end, inner)).collect();
        for &production in left.cfg.productions_of(rule).iter().filter(|_| split.waiting.len() == 1) {
            self.runs.insert(Run { item: left.cfg.first_item(production), split: Some(index), remainder }, Link::First);
        }
        budget.spend(ends.len())?;
        ends.into_iter().for_each(|(end, inner)| self.advance(before, end, Link::Split { before, inner }));
        Ok(())
    }

    /// A production of a split has been run to its end.
    fn end(&mut self, split: usize, inner: usize, budget: &mut Budget) -> Result<(), Stop> {
        let end = self.run(inner).remainder;
        if *self.splits[split].ends.entry(end).or_insert(inner) == inner {
            budget.spend(self.splits[split].waiting.len())?;
            for before in self.splits[split].waiting.clone() {
                self.advance(before, end, Link::Split { before, inner });
            }
        }
        Ok(())
    }

    /// The symbols that were read on the way to a run, the last first, each with the remainder before it. With them
    /// come the symbols that the run has yet to read.
    fn history(&self, last: usize, left: &Reduced, budget: &mut Budget) -> Result<(Vec<Reading>, Vec<Symbol>), Stop> {
        let cfg = &*left.cfg;
        let outer = |&index: &usize| Some(self.splits[self.run(index).split?].waiting[0]);
        let mut todo: Vec<usize> = std::iter::successors(Some(last), outer).collect();
        let outside = todo[1..].iter().flat_map(|&index| cfg.after_dot(self.run(index).item.next()));
        let rest = cfg.after_dot(self.run(last).item).iter().chain(outside).copied().collect();
        todo.reverse();
        let mut reads = Vec::new();
        while let Some(index) = todo.pop() {
            budget.spend(1)?;
            match self.runs[index] {
                Link::First => {}
                Link::Skipped(before) => todo.push(before),
                Link::Split { before, inner } => todo.extend([before, inner]),
                Link::Read(before) => {
                    let Run { item, remainder, .. } = self.run(before);
                    reads.extend(cfg.next_symbol(item).map(|symbol| (remainder, symbol)));
                    todo.push(before);
                }
            }
        }
        Ok((reads, rest))
    }
}
