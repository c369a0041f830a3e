//! The search for one string with two derivations: best first, fewest symbols first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::product::{Move, Pair, Product};
use super::side::{Effect, Side};
use crate::analysis::{Derivation, Set, Step};
use crate::grammar::{ItemId, Symbol};
use crate::limits::{Budget, Stop};

/// What it costs, in symbols, to take apart what could have been matched whole.
const DETOUR: u32 = 2;

/// Two trees with the same root and leaves. Nobody has checked them yet.
pub(super) struct Candidate {
    pub trees: [Derivation; 2],
    /// How many leaves come before the conflict.
    pub dot: usize,
}

struct Node {
    from: Option<(usize, Move)>,
    /// Symbols so far.
    cost: u32,
}

impl Product<'_> {
    /// Offers candidates to `accept` until it takes one. `None` says that there are no more.
    pub(super) fn unify<T>(
        &mut self,
        items: [ItemId; 2],
        wanted: &Set,
        budget: &mut Budget,
        mut accept: impl FnMut(Candidate, &mut Budget) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let cfg = &*self.grammar.cfg;
        let initial = Pair { sides: items.map(|item| Side::new(cfg, item)), read: 0 };
        let mut start = initial.clone();
        self.settle(&mut start, &mut |_, _| {});
        // Two productions with the same symbols are a proof as they stand.
        if start.is_unified()
            && let Some(candidate) = self.replay(initial.clone(), &[])
            && let Some(proof) = accept(candidate, budget)?
        {
            return Ok(Some(proof));
        }
        let mut pairs: IndexSet<Pair, FxBuildHasher> = [start].into_iter().collect();
        let mut nodes = vec![Node { from: None, cost: 0 }];
        // Among equals the newest goes first, which runs through chains of unit productions without branching out.
        let mut queue = BinaryHeap::from([(Reverse(0), 0, false)]);
        let mut moves = Vec::new();
        while let Some((Reverse(priority), index, is_detour)) = queue.pop() {
            let pair = pairs[index].clone();
            moves.clear();
            if !is_detour {
                self.moves(&pair, true, &mut moves);
            }
            if let [Some(one), Some(other)] = [0, 1].map(|side| pair.sides[side].next_symbol(cfg)) {
                let meeting = self.meeting([one, other]);
                if !is_detour && !meeting.lower.is_empty() {
                    queue.push((Reverse(priority + 2 * DETOUR), index, true));
                }
                let corners = if is_detour { &meeting.lower } else { &meeting.highest };
                let fits = |&&corner: &&Symbol| {
                    let first = self.grammar.first(corner);
                    if pair.read == 0 { first.intersects(wanted) } else { !first.is_empty() }
                };
                moves.extend(corners.iter().filter(fits).copied().map(Move::Read));
            }
            budget.spend((1 + moves.len()) * pair.steps() + std::mem::take(&mut self.unpaid))?;
            for &step in &moves {
                let mut next = pair.clone();
                let Some(prefix) = self.apply(&mut next, step, &mut |_, _| {}) else { continue };
                let reads = matches!(step, Move::Read(_));
                next.read |= u8::from(reads);
                if next.is_unified() {
                    let mut path: Vec<Move> = std::iter::successors(Some((index, step)), |&(at, _)| nodes[at].from)
                        .map(|(_, step)| step)
                        .collect();
                    path.reverse();
                    budget.spend(path.len())?;
                    if let Some(candidate) = self.replay(initial.clone(), &path)
                        && let Some(proof) = accept(candidate, budget)?
                    {
                        return Ok(Some(proof));
                    }
                    continue;
                }
                let cost = nodes[index].cost + prefix as u32 + u32::from(reads) + if is_detour { DETOUR } else { 0 };
                if !next.is_overgrown() && self.is_viable(&next, wanted) {
                    let priority = 2 * cost + next.sides.iter().map(|side| self.remaining(side)).sum::<u32>();
                    if pairs.insert(next) {
                        queue.push((Reverse(priority), nodes.len(), false));
                        nodes.push(Node { from: Some((index, step)), cost });
                    }
                }
            }
        }
        Ok(None)
    }

    /// The fewest symbols that a side still has to read, on either end.
    fn remaining(&self, side: &Side) -> u32 {
        // Every entry counts a little, or a pile of symbols that can be empty would grow at no cost.
        let pile = side.pending.len() as u32 / 4;
        side.pending.iter().map(|&pending| self.measure(pending).1).sum::<u32>()
            + side.top.missing(&self.grammar.cfg) as u32
            + pile
    }

    /// Builds the trees that a sequence of moves describes.
    fn replay(&mut self, mut pair: Pair, path: &[Move]) -> Option<Candidate> {
        let mut effects = [Vec::new(), Vec::new()];
        let mut record = |side: usize, effect| effects[side].push(effect);
        self.settle(&mut pair, &mut record);
        for &step in path {
            self.apply(&mut pair, step, &mut record)?;
        }
        let trees = [self.build(&effects[0])?, self.build(&effects[1])?];
        let read = path.iter().filter(|step| matches!(step, Move::Read(_))).count();
        Some(Candidate { dot: trees[0].leaves().count().checked_sub(read)?, trees })
    }

    fn build(&self, effects: &[Effect]) -> Option<Derivation> {
        let cfg = &*self.grammar.cfg;
        let mut stack: Vec<Derivation> = Vec::new();
        for &effect in effects {
            let tree = match effect {
                Effect::Widen(..) => continue,
                Effect::Read(symbol) => Derivation::leaf(symbol),
                Effect::Erase(symbol) => self.grammar.shortest_tree(symbol)?,
                Effect::Reduce { production, erased } => {
                    let (erased, rest) = cfg.rhs(production).split_at(erased as usize);
                    let children = stack.split_off(stack.len().saturating_sub(rest.len()));
                    let mut steps = vec![Step::Expand(production)];
                    for &symbol in erased {
                        steps.extend(self.grammar.shortest_tree(symbol)?.0);
                    }
                    // What the stack lacks lies before the conflict, where symbols stay as they are.
                    steps.extend(rest[..rest.len() - children.len()].iter().copied().map(Step::Leaf));
                    steps.extend(children.into_iter().flat_map(|child| child.0));
                    Derivation(steps)
                }
            };
            stack.push(tree);
        }
        stack.pop()
    }
}
