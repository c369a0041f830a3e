//! The actions of one state, and how precedence settles them.

use std::cmp::Ordering;

use super::{Automaton, StateId};
use crate::analysis::Set;
use crate::grammar::{Cfg, ItemId, ProductionId, Terminal};
use crate::syntax::Associativity;

#[derive(Clone)]
pub(crate) struct Row {
    pub shifts: Set,
    /// In source order, each with its lookaheads.
    pub reductions: Vec<(ProductionId, Set)>,
}

impl Row {
    pub fn new(cfg: &Cfg, automaton: &Automaton, state: StateId, lookahead: impl Fn(ItemId) -> Set) -> Row {
        let (kernel, closure) = (automaton.kernel(state), automaton.closure(state));
        let own: Set = kernel.iter().filter_map(|&item| cfg.next_symbol(item)?.terminal()).collect();
        let complete = kernel.iter().filter(|&&item| cfg.next_symbol(item).is_none()).chain(&closure.empty_productions);
        let mut reductions: Vec<_> = complete.map(|&item| (cfg.production_at(item), lookahead(item))).collect();
        reductions.sort_unstable_by_key(|&(production, _)| production);
        Row { shifts: own.union(&closure.terminals), reductions }
    }

    /// Where a named token is the end of the input, it stands for `$` too, so that the two compete.
    pub fn with_one_end(mut self, cfg: &Cfg) -> Row {
        let Some(named) = cfg.conventions().end_token else { return self };
        let sets = std::iter::once(&self.shifts).chain(self.reductions.iter().map(|(_, set)| set));
        if sets.into_iter().any(|set| set.contains(named)) {
            let (end, named) = (Set::single(Terminal::END.index()), Set::single(named.index()));
            let sets = std::iter::once(&mut self.shifts).chain(self.reductions.iter_mut().map(|(_, set)| set));
            sets.filter(|set| set.contains(Terminal::END)).for_each(|set| *set = set.difference(&end).union(&named));
        }
        self
    }

    /// Drops the actions that lose by declared precedence, in the order that Bison does.
    pub fn settled(self, cfg: &Cfg) -> Row {
        self.settled_noting(cfg, |_| {})
    }

    /// `note` is told of each token whose precedence decides something.
    pub fn settled_noting(mut self, cfg: &Cfg, mut note: impl FnMut(Terminal)) -> Row {
        for (production, lookaheads) in &mut self.reductions {
            let Some(rule) = cfg.precedence_of(*production) else { continue };
            let (mut lost_shifts, mut lost_reductions) = (Vec::new(), Vec::new());
            for terminal in lookaheads.intersection(&self.shifts).terminals() {
                let Some(token) = cfg.precedences[terminal] else { continue };
                let (shift, reduce) = match (token.level.cmp(&rule.level), token.associativity) {
                    (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => (false, true),
                    (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => (true, false),
                    (Ordering::Equal, Associativity::Nonassoc) => (false, false),
                    (Ordering::Equal, Associativity::Unspecified) => (true, true),
                };
                if !(shift && reduce) {
                    cfg.precedence_token(*production).into_iter().chain([terminal]).for_each(&mut note);
                }
                lost_shifts.extend((!shift).then_some(terminal));
                lost_reductions.extend((!reduce).then_some(terminal));
            }
            self.shifts = self.shifts.difference(&lost_shifts.into_iter().collect());
            *lookaheads = lookaheads.difference(&lost_reductions.into_iter().collect());
        }
        self.rank_reductions(cfg);
        self
    }

    /// A reduction loses the lookaheads of those with a higher precedence, in a dialect where that counts.
    fn rank_reductions(&mut self, cfg: &Cfg) {
        let level = |production| cfg.precedence_of(production).filter(|it| it.ranks_reductions).map(|it| it.level);
        let mut ranked = Vec::from_iter(self.reductions.iter_mut().filter_map(|(it, set)| Some((level(*it)?, set))));
        ranked.sort_by_key(|&(level, _)| std::cmp::Reverse(level));
        let mut taken = Set::default();
        for peers in ranked.chunk_by_mut(|a, b| a.0 == b.0) {
            peers.iter_mut().for_each(|(_, lookaheads)| **lookaheads = lookaheads.difference(&taken));
            taken = peers.iter().fold(taken, |taken, (_, lookaheads)| taken.union(lookaheads));
        }
    }

    pub fn reductions_on(&self, terminal: Terminal) -> impl Iterator<Item = ProductionId> {
        self.reductions
            .iter()
            .filter(move |(_, lookaheads)| lookaheads.contains(terminal))
            .map(|&(production, _)| production)
    }
}
