//! The second search for an ambiguity: derive a short sentence through one side of a conflict, and parse it through
//! the other. It follows one derivation to its end, so it reaches proofs that are too long for a best-first search.

use fastrand::Rng;

use super::proof::{Checker, Proof};
use super::rival::{Rival, Task};
use super::shorten::shortened;
use super::unify::Candidate;
use crate::analysis::Derivation;
use crate::analysis::lr::{Conflict, Method, StateId, Tables};
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::limits::{self, Budget, Stop};

/// Productions around the conflict's own.
const HIGHEST: usize = 40;
/// Symbols after the conflict that take a random alternative, and not their shortest.
const MOST_VARIED: usize = 4;

/// Spends all of the budget, and keeps the shortest proof in `best`.
pub(super) fn search(
    rival: &mut Rival,
    checker: &mut Checker,
    conflict: &Conflict,
    earlier_tries: usize,
    best: &mut Option<Proof>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let (tables, cfg) = (rival.tables, &*rival.tables.grammar.cfg);
    // A fixed seed gives a file the same proofs on every run, and each try has its own.
    let mut sampler = Sampler { tables, random: Rng::with_seed((limits::SAMPLE_SEARCH + earlier_tries) as u64) };
    loop {
        budget.spend(1)?;
        let (state, tokens) = &conflict.places[sampler.below(conflict.places.len())];
        let Some(token) = tokens.terminals().nth(sampler.below(tokens.len())) else { continue };
        let side = sampler.below(2);
        let (own, other) = (conflict.items[side], conflict.items[1 - side]);
        let (base, spine) = sampler.surroundings(*state, own, token, budget)?;
        let dot = spine.iter().chain([&own]).map(|&item| cfg.dot(item)).sum();
        let form = Derivation::of(cfg, cfg.production_at(own)).inside(cfg, &spine);
        let Some(tree) = sampler.complete(form, dot, token, checker) else { continue };
        budget.spend(tree.0.len())?;
        let Some(second) = rival.parse(&Task { base, tree: &tree, dot, first: other }, budget)? else { continue };
        let trees = if side == 0 { [tree, second] } else { [second, tree] };
        let candidate = shortened(cfg, Candidate { trees, dot });
        if best.as_ref().is_none_or(|best| candidate.trees[0].leaves().count() < best.trees[0].leaves().count()) {
            *best = checker.check(candidate, &conflict.lookaheads, budget)?.or(best.take());
        }
    }
}

struct Sampler<'a> {
    tables: &'a Tables,
    random: Rng,
}

impl Sampler<'_> {
    /// Unlike `Rng::usize`, this is the same on machines of every width.
    fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound.max(1) as u32) as usize
    }

    /// Walks backwards through the automaton, on a way that lets `token` come next.
    /// Returns the state where it ends, and the items from there down to `item`.
    fn surroundings(
        &mut self,
        mut state: StateId,
        mut item: ItemId,
        token: Terminal,
        budget: &mut Budget,
    ) -> Result<(StateId, Vec<ItemId>), Stop> {
        let (tables, cfg, sets) = (self.tables, &*self.tables.grammar.cfg, &self.tables.grammar.sets);
        let mut lacks_token = cfg.next_symbol(item).is_none();
        let mut spine = Vec::new();
        let height = self.below(HIGHEST);
        loop {
            for _ in 0..cfg.dot(item) {
                let before: Vec<StateId> = tables.predecessors(state).collect();
                budget.spend(1 + before.len() / 8)?;
                state = before.get(self.below(before.len())).copied().unwrap_or(state);
            }
            let mut parents = tables.automaton.items_before(cfg, state, Symbol::Nonterminal(cfg.lhs_at(item)));
            budget.spend(1 + parents.len() / 8)?;
            let gives_token = |parent: ItemId| sets.first_after[parent.next()].contains(token);
            let inherits_token = |parent: ItemId| {
                sets.is_nullable_after(parent.next()) && tables.lookahead(Method::Lalr1, state, parent).contains(token)
            };
            parents.retain(|&parent| {
                !cfg.is_accepting(cfg.production_at(parent))
                    && (!lacks_token || gives_token(parent) || inherits_token(parent))
            });
            let goes_on = spine.len() < if lacks_token { HIGHEST } else { height };
            // Going round a left recursion only makes the sentence longer, so it has to be drawn twice.
            let drawn = [0, 1].map(|_| parents.get(self.below(parents.len())).copied());
            let Some(parent) = drawn
                .into_iter()
                .flatten()
                .min_by_key(|&parent| cfg.lhs_at(parent) == cfg.lhs_at(item))
                .filter(|_| goes_on)
            else {
                spine.reverse();
                return Ok((state, spine));
            };
            lacks_token &= !gives_token(parent);
            spine.push(parent);
            item = parent;
        }
    }

    /// Expands all leaves from `dot` on to tokens. If there are any, `token` is the first.
    fn complete(
        &mut self,
        mut tree: Derivation,
        dot: usize,
        token: Terminal,
        checker: &mut Checker,
    ) -> Option<Derivation> {
        let (grammar, cfg) = (&*self.tables.grammar, &*self.tables.grammar.cfg);
        for _ in 0..self.below(MOST_VARIED + 1) {
            let leaves = tree.0.iter().enumerate().filter_map(|(at, step)| Some((at, step.leaf()?)));
            let rules: Vec<_> = leaves.skip(dot).filter_map(|(at, leaf)| Some((at, leaf.nonterminal()?))).collect();
            // What stands near the conflict matters most.
            let near = self.below(rules.len()) + 1;
            let Some(&(at, rule)) = rules.get(self.below(near)) else { break };
            let production = *cfg.productions_of(rule).get(self.below(cfg.productions_of(rule).len()))?;
            tree.0.splice(at..=at, Derivation::of(cfg, production).0);
        }
        let mut lacks_token = true;
        let mut subtrees: Vec<_> = tree.leaves().take(dot).map(Derivation::leaf).collect();
        for leaf in tree.leaves().skip(dot) {
            subtrees.push(if lacks_token && grammar.first(leaf).contains(token) {
                lacks_token = false;
                grammar.shortest().expand(cfg, checker.starting_with(leaf, token)?, |_| true)?
            } else {
                grammar.shortest_tree(leaf).filter(|_| !lacks_token || grammar.is_nullable(leaf))?
            });
        }
        Some(tree.grafted(&subtrees))
    }
}
