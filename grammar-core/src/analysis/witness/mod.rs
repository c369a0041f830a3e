//! Why a conflict is there: an ambiguity, a merge of LALR(1) states, or too little lookahead.

mod harmless;
mod lanes;
mod lookahead;
mod product;
mod proof;
mod prospect;
mod rival;
mod rounds;
mod sample;
mod shorten;
mod stack;
mod top;
mod unify;

use std::cell::OnceCell;

use lanes::in_rounds;
pub(crate) use lookahead::Decided;
use product::Product;
use proof::Checker;
pub(crate) use proof::Proof;
use rival::Rival;
use rounds::{CLASH_ROUNDS, ROUNDS, Round};
use top::Homes;
use unify::Visited;

use super::lr::{Conflict, Method, Tables};
use super::{Clash, Reduced, Set};
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::limits::{self, Budget, Cancel, Cancelled, Stop, unless_exhausted};

/// In a clash of more alternatives than this, only the first two are explained.
const MOST_ALTERNATIVES: usize = 12;

#[derive(Clone)]
pub(crate) enum Verdict {
    Ambiguous(Proof),
    /// Canonical LR(1) has no such conflict: each item has this lookahead after a different stack.
    Merged {
        token: Terminal,
        contexts: [Vec<Symbol>; 2],
    },
    Lookahead(Decided),
    /// It causes no ambiguity, though no number of tokens is known to decide it.
    Unambiguous,
    Undecided,
}

#[derive(Clone)]
pub(crate) struct Verdicts {
    /// One for each conflict or clash.
    pub each: Vec<Verdict>,
    /// The budget for the whole file ran out before each had had its turn.
    pub cut_short: bool,
    /// What later rounds go on from: the case of each, and the steps that are left for all.
    cases: Vec<Case>,
    steps: usize,
}

impl Verdicts {
    fn undecided(count: usize, steps: usize) -> Verdicts {
        let (each, cases) = (vec![Verdict::Undecided; count], vec![Case::default(); count]);
        Verdicts { each, cut_short: false, cases, steps }
    }

    pub fn has_undecided(&self) -> bool {
        self.each.iter().any(|verdict| matches!(verdict, Verdict::Undecided))
    }

    pub fn has_ambiguity(&self) -> bool {
        self.each.iter().any(|verdict| matches!(verdict, Verdict::Ambiguous(_)))
    }
}

/// One conflict, and what is already known not to settle it.
#[derive(Clone, Copy, Default)]
struct Case {
    is_canonical: bool,
    exceeds_lookahead: bool,
    has_no_proof: bool,
    /// Times that random sentences were tried.
    samplings: usize,
}

/// How a search with a limited number of steps ended.
enum Attempt<T> {
    Found(T),
    /// More steps would not help.
    Hopeless,
    OutOfSteps,
}

/// Runs `search` on at most `steps` of the budget.
fn attempt<'a, T>(
    budget: &mut Budget<'a>,
    steps: usize,
    search: impl FnOnce(&mut Budget<'a>) -> Result<Option<T>, Stop>,
) -> Result<Attempt<T>, Cancelled> {
    let ended = |budget: &mut Budget<'a>| Ok(search(budget)?.map_or(Attempt::Hopeless, Attempt::Found));
    Ok(budget.lend(steps, ended)?.unwrap_or(Attempt::OutOfSteps))
}

struct Judge<'a> {
    product: Product<'a>,
    checker: Checker<'a>,
    visited: Visited,
}

impl<'a> Judge<'a> {
    fn new(grammar: &'a Reduced, homes: Option<&'a Homes<'a>>) -> Judge<'a> {
        let with_precedence = homes.map(|homes| homes.tables).filter(|it| it.conflicts(Method::Lalr1).uses_precedence);
        let checker = Checker::new(grammar, with_precedence);
        Judge { product: Product::new(grammar, homes), checker, visited: Visited::default() }
    }

    /// Tries for a proof, then for a number of tokens.
    fn judge(
        &mut self,
        case: &mut Case,
        items: [ItemId; 2],
        tokens: &Set,
        round: &Round,
        budget: &mut Budget,
    ) -> Result<Verdict, Cancelled> {
        let cfg = &*self.product.grammar.cfg;
        case.has_no_proof |= items.iter().any(|&item| cfg[cfg.production_at(item)].approximate);
        if !case.has_no_proof {
            let Judge { product, checker, visited } = self;
            let search = |budget: &mut Budget| {
                let check = |candidate, budget: &mut Budget| checker.check(candidate, tokens, budget);
                product.unify(items, tokens, round.order, budget, visited, check)
            };
            match attempt(budget, round.steps, search)? {
                Attempt::Found(proof) => return Ok(Verdict::Ambiguous(proof)),
                Attempt::Hopeless => case.has_no_proof = true,
                Attempt::OutOfSteps => {}
            }
        }
        if !case.exceeds_lookahead {
            match attempt(budget, round.lookahead_steps, |budget| self.product.decide(items, tokens, budget))? {
                Attempt::Found(decided) => return Ok(Verdict::Lookahead(decided)),
                Attempt::Hopeless => case.exceeds_lookahead = true,
                Attempt::OutOfSteps => {}
            }
        }
        Ok(Verdict::Undecided)
    }
}

/// The verdicts on LALR(1) conflicts that come cheaply: a first short search, and then the proofs of harmlessness.
pub(crate) fn quick_verdicts(tables: &Tables, cancel: &Cancel) -> Result<Verdicts, Cancelled> {
    let conflicts = &tables.conflicts(Method::Lalr1).pairs;
    let undecided = Verdicts::undecided(conflicts.len(), limits::SEARCH);
    let mut verdicts = search_conflicts(tables, undecided, &ROUNDS[..1], cancel)?;
    harmless::prove(tables, conflicts, &mut verdicts.each, cancel)?;
    Ok(verdicts)
}

/// A verdict for each LALR(1) conflict. `quick` are its [`quick_verdicts`].
pub(crate) fn explain_conflicts(tables: &Tables, quick: &Verdicts, cancel: &Cancel) -> Result<Verdicts, Cancelled> {
    let mut verdicts = search_conflicts(tables, quick.clone(), &ROUNDS[1..], cancel)?;
    count_tokens(tables, &mut verdicts, cancel)?;
    Ok(verdicts)
}

/// A number of tokens says more than that a conflict is harmless, so one is looked for where the first round was too
/// short to tell.
fn count_tokens(tables: &Tables, verdicts: &mut Verdicts, cancel: &Cancel) -> Result<(), Cancelled> {
    let (homes, mut product, mut budget) = (OnceCell::new(), None, Budget::new(limits::CLASH_SEARCH, cancel));
    let all = tables.conflicts(Method::Lalr1).pairs.iter().zip(&mut verdicts.each).zip(&verdicts.cases);
    for ((conflict, verdict), case) in all {
        if !matches!(verdict, Verdict::Unambiguous) {
            continue;
        }
        let merge = |budget: &mut Budget| if case.is_canonical { Ok(None) } else { merged(tables, conflict, budget) };
        if let Attempt::Found(merged) = attempt(&mut budget, limits::LOOKAHEAD_SEARCH, merge)? {
            *verdict = merged;
        } else if !case.exceeds_lookahead {
            let homes = homes.get_or_init(|| Homes::new(tables));
            let product = product.get_or_insert_with(|| Product::new(&tables.grammar, Some(homes)));
            let decide = |budget: &mut Budget| product.decide(conflict.items, &conflict.lookaheads, budget);
            *verdict = budget
                .lend(limits::LOOKAHEAD_SEARCH, decide)?
                .flatten()
                .map_or(Verdict::Unambiguous, Verdict::Lookahead);
        }
    }
    Ok(())
}

fn search_conflicts(
    tables: &Tables,
    known: Verdicts,
    rounds: &[Round],
    cancel: &Cancel,
) -> Result<Verdicts, Cancelled> {
    let conflicts = tables.conflicts(Method::Lalr1);
    if known.cut_short || !known.has_undecided() {
        return Ok(known);
    }
    let homes = Homes::new(tables);
    let searchers = || (Judge::new(&tables.grammar, Some(&homes)), Rival::new(tables));
    in_rounds(known, rounds, cancel, searchers, |(judge, rival), index, case, round, budget| {
        let conflict = &conflicts.pairs[index];
        if !case.is_canonical {
            match attempt(budget, round.steps, |budget| merged(tables, conflict, budget))? {
                Attempt::Found(verdict) => return Ok(verdict),
                Attempt::Hopeless => case.is_canonical = true,
                Attempt::OutOfSteps => {}
            }
        }
        let verdict = judge.judge(case, conflict.items, &conflict.lookaheads, round, budget)?;
        if conflict.is_at_named_end(&tables.grammar.cfg) && !matches!(verdict, Verdict::Ambiguous(_)) {
            return Ok(Verdict::Undecided);
        }
        if !matches!(verdict, Verdict::Undecided) || case.has_no_proof || !round.samples {
            return Ok(verdict);
        }
        let mut proof = None;
        case.samplings += 1;
        let sampling = |budget: &mut Budget| {
            sample::search(rival, &mut judge.checker, conflict, case.samplings - 1, &mut proof, budget)
        };
        budget.lend(limits::SAMPLE_SEARCH, sampling)?;
        Ok(proof.map_or(Verdict::Undecided, Verdict::Ambiguous))
    })
}

fn merged(tables: &Tables, conflict: &Conflict, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
    if tables.is_canonical(conflict, budget)? {
        return Ok(None);
    }
    let (state, lookaheads) = tables.nearest_place(conflict);
    let token = lookaheads.terminals().next().unwrap_or_default();
    let mut context = |item| tables.context(*state, [item; 2], token, budget).map(Option::unwrap_or_default);
    Ok(Some(Verdict::Merged { token, contexts: [context(conflict.items[0])?, context(conflict.items[1])?] }))
}

/// A verdict for each LL(1) clash: the worst among the pairs of its alternatives.
pub(crate) fn explain_clashes(grammar: &Reduced, clashes: &[Clash], cancel: &Cancel) -> Result<Verdicts, Cancelled> {
    in_rounds(
        Verdicts::undecided(clashes.len(), limits::CLASH_SEARCH),
        &CLASH_ROUNDS,
        cancel,
        || Judge::new(grammar, None),
        |judge, index, _, round, budget| {
            let clash = &clashes[index];
            let mut worst = if clash.alternatives.len() > MOST_ALTERNATIVES { Some(Verdict::Undecided) } else { None };
            for (items, tokens) in rivals(grammar, clash) {
                worst = Some(match (judge.judge(&mut Case::default(), items, &tokens, round, budget)?, worst) {
                    (proved @ Verdict::Ambiguous(_), _) => return Ok(proved),
                    (Verdict::Lookahead(new), Some(Verdict::Lookahead(old))) if old.tokens >= new.tokens => {
                        Verdict::Lookahead(old)
                    }
                    (_, Some(Verdict::Undecided)) => Verdict::Undecided,
                    (verdict, _) => verdict,
                });
            }
            Ok(worst.unwrap_or(Verdict::Undecided))
        },
    )
}

/// The pairs of a clash's alternatives that share tokens, at dot zero.
fn rivals<'a>(grammar: &'a Reduced, clash: &'a Clash) -> impl Iterator<Item = ([ItemId; 2], Set)> {
    let (cfg, all) = (&*grammar.cfg, &clash.alternatives);
    let count = if all.len() > MOST_ALTERNATIVES { 2 } else { all.len() };
    let pairs = (1..count).flat_map(move |later| (0..later).map(move |earlier| [all[earlier], all[later]]));
    let shared =
        |pair: [_; 2]| grammar.sets.lookahead(cfg, pair[0]).intersection(&grammar.sets.lookahead(cfg, pair[1]));
    pairs
        .map(move |pair| (pair.map(|production| cfg.first_item(production)), shared(pair)))
        .filter(|(_, tokens)| !tokens.is_empty())
}

/// The most tokens that any of some choices needs, if a number is found for each.
fn most_tokens(
    mut product: Product,
    choices: impl Iterator<Item = ([ItemId; 2], Set)>,
    cancel: &Cancel,
) -> Result<Option<usize>, Cancelled> {
    let mut budget = Budget::new(limits::CLASH_SEARCH, cancel);
    let mut most = 1;
    for (items, tokens) in choices {
        let Some(decided) = unless_exhausted(product.decide(items, &tokens, &mut budget))?.flatten() else {
            return Ok(None);
        };
        most = most.max(decided.tokens);
    }
    Ok(Some(most))
}

/// The least k for which the grammar is LL(k), if one is found.
pub(crate) fn least_ll(grammar: &Reduced, clashes: &[Clash], cancel: &Cancel) -> Result<Option<usize>, Cancelled> {
    if clashes.iter().any(|clash| clash.alternatives.len() > MOST_ALTERNATIVES) {
        return Ok(None);
    }
    most_tokens(Product::new(grammar, None), clashes.iter().flat_map(|clash| rivals(grammar, clash)), cancel)
}

/// The least k for which a grammar is LR(k), if one is found. `conflicts` are all those of canonical LR(1).
pub(crate) fn least_lr(tables: &Tables, conflicts: &[&Conflict], cancel: &Cancel) -> Result<Option<usize>, Cancelled> {
    let choices = conflicts.iter().map(|conflict| (conflict.items, conflict.lookaheads.clone()));
    most_tokens(Product::new(&tables.grammar, Some(&Homes::new(tables))), choices, cancel)
}
