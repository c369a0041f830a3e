//! The search for one string with two derivations: best first, fewest symbols first.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::product::{Move, Pair, Product, Wanted};
use super::stack::{Change, Effect};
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
    pair: Pair,
    /// The index of the node before, and the move from there.
    from: Option<(u32, Move)>,
    /// Symbols so far.
    cost: u32,
}

/// The pairs that a search has found. The next search uses the same memory, since growing it takes as long as filling
/// it.
#[derive(Default)]
pub(super) struct Visited {
    seen: FxHashSet<Pair>,
    nodes: Vec<Node>,
}

/// The moves from a node that are still to be made: its detours, or all others.
#[derive(Clone, Copy)]
struct Visit {
    node: u32,
    is_detour: bool,
}

/// The lowest priority goes first. Among equals the newest does, which runs through chains of unit productions without
/// branching out.
#[derive(Default)]
struct Queue(BTreeMap<u32, Vec<Visit>>);

impl Queue {
    fn push(&mut self, priority: u32, visit: Visit) {
        self.0.entry(priority).or_default().push(visit);
    }

    fn pop(&mut self) -> Option<(u32, Visit)> {
        loop {
            let mut lowest = self.0.first_entry()?;
            match lowest.get_mut().pop() {
                Some(visit) => return Some((*lowest.key(), visit)),
                None => drop(lowest.remove()),
            }
        }
    }
}

impl Product<'_> {
    /// Offers candidates to `accept` until it takes one. `None` says that there are no more.
    pub(super) fn unify<T>(
        &mut self,
        items: [ItemId; 2],
        tokens: &Set,
        budget: &mut Budget,
        Visited { seen, nodes }: &mut Visited,
        mut accept: impl FnMut(Candidate, &mut Budget) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let (cfg, wanted) = (&*self.grammar.cfg, Wanted::new(tokens));
        let mut start = self.start(items);
        start.widen(cfg);
        // Two productions with the same symbols are a proof as they stand.
        if start.is_unified(cfg)
            && let Some(candidate) = self.replay(items, &[])
            && let Some(proof) = accept(candidate, budget)?
        {
            return Ok(Some(proof));
        }
        seen.clear();
        seen.insert(start);
        nodes.clear();
        nodes.push(Node { pair: start, from: None, cost: 0 });
        let (mut queue, mut moves) = (Queue::default(), Vec::new());
        queue.push(0, Visit { node: 0, is_detour: false });
        while let Some((priority, Visit { node, is_detour })) = queue.pop() {
            let Node { pair, cost, .. } = nodes[node as usize];
            moves.clear();
            if !is_detour {
                self.moves(&pair, true, &mut moves);
            }
            if self.reads(&pair, tokens, is_detour, &mut moves) && !is_detour {
                queue.push(priority + 2 * DETOUR, Visit { node, is_detour: true });
            }
            self.pay(&pair, moves.len(), budget)?;
            for &(step, mut next) in &moves {
                let (prefix, reads) = (next.widen(cfg).len() as u32, matches!(step.change, Change::Read(_)));
                next.read |= u8::from(reads);
                if next.is_unified(cfg) {
                    let trail = std::iter::successors(Some((node, step)), |&(at, _)| nodes[at as usize].from);
                    let mut path: Vec<Move> = trail.map(|(_, step)| step).collect();
                    path.reverse();
                    budget.spend(path.len())?;
                    if let Some(candidate) = self.replay(items, &path)
                        && let Some(proof) = accept(candidate, budget)?
                    {
                        return Ok(Some(proof));
                    }
                } else if self.is_viable(&next, &wanted) && !self.is_overgrown(&next) && seen.insert(next) {
                    let cost = cost + prefix + u32::from(reads) + if is_detour { DETOUR } else { 0 };
                    let priority = 2 * cost + self.remaining(&next, 0) + self.remaining(&next, 1);
                    queue.push(priority, Visit { node: nodes.len() as u32, is_detour: false });
                    nodes.push(Node { pair: next, from: Some((node, step)), cost });
                }
            }
        }
        Ok(None)
    }

    /// Adds the moves that read a symbol: the detours, or the others. Returns whether there may be detours.
    fn reads(&mut self, pair: &Pair, wanted: &Set, detours: bool, found: &mut Vec<(Move, Pair)>) -> bool {
        let (grammar, Some(symbols)) = (self.grammar, self.next_symbols(pair)) else { return false };
        let fits = |corner: Symbol| {
            let first = grammar.first(corner);
            if pair.read == 0 { first.intersects(wanted) } else { !first.is_empty() }
        };
        let [Symbol::Nonterminal(one), Symbol::Nonterminal(other)] = symbols else {
            // Terminals sort last.
            let token = symbols[0].max(symbols[1]);
            if grammar.first(symbols[0]).intersects(grammar.first(symbols[1])) && fits(token) {
                self.add(pair, Move::together(Change::Read(token)), found);
            }
            return false;
        };
        let meeting = self.meeting([one, other]);
        for &corner in if detours { &meeting.lower } else { &meeting.highest }.iter().filter(|&&corner| fits(corner)) {
            self.add(pair, Move::together(Change::Read(corner)), found);
        }
        !meeting.lower.is_empty()
    }

    /// The fewest symbols that a side still has to read, on either end.
    fn remaining(&self, pair: &Pair, side: usize) -> u32 {
        let outline = &self.stacks[pair.stacks[side]];
        // Every entry counts a little, or a pile of symbols that can be empty would grow at no cost.
        outline.length + pair.tops[side].missing(&self.grammar.cfg) as u32 + outline.height / 4
    }

    /// Builds the trees that a sequence of moves describes.
    fn replay(&mut self, items: [ItemId; 2], path: &[Move]) -> Option<Candidate> {
        let mut tree = |side: usize| {
            let mut effects = Vec::new();
            let mut record = |effect| effects.push(effect);
            let mut stack = self.stacks.start(items[side], &mut record);
            for step in path.iter().filter(|step| step.by[side]) {
                stack = self.stacks.apply(stack, step.change, &mut record)?;
            }
            self.build(&effects)
        };
        let trees = [tree(0)?, tree(1)?];
        let read = path.iter().filter(|step| matches!(step.change, Change::Read(_))).count();
        Some(Candidate { dot: trees[0].leaves().count().checked_sub(read)?, trees })
    }

    fn build(&self, effects: &[Effect]) -> Option<Derivation> {
        let cfg = &*self.grammar.cfg;
        let mut stack: Vec<Derivation> = Vec::new();
        for &effect in effects {
            let tree = match effect {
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
