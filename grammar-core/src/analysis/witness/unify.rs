//! The search for one string with two derivations: best first, among the pairs of `product`.
//!
//! A move waits in the queue as a `prospect`. Only when its turn comes is its pair built, and dropped if it was reached
//! before. The search ends at a pair of two whole trees with one root, which are built by replaying the moves to it.

use rustc_hash::FxHashSet;

use super::product::{HIGHEST, Product};
use super::prospect::{Move, Pair, Prospect, Wanted};
use super::stack::{Change, Effect};
use crate::analysis::{Derivation, Set, Step};
use crate::grammar::{ItemId, Symbol};
use crate::limits::{Budget, Stop};

/// What it costs, in symbols, to take apart what could have been matched whole.
const DETOUR: u32 = 2;
/// Later priorities count as this one. It stands for a proof of hundreds of symbols, which nobody would read.
const LAST_PRIORITY: usize = 1_000;

/// Which pair is visited next: that with the least sum of the symbols that its two sides still need, and of these two.
#[derive(Clone, Copy)]
pub(super) struct Order {
    /// For each symbol that it has.
    symbol: usize,
    /// For each entry of its higher stack.
    entry: usize,
}

impl Order {
    /// A symbol counts once for each side, like those still needed, so the first proof is among the shortest.
    pub const SHORTEST: Order = Order { symbol: 2, entry: 0 };
    /// In a ladder of ten operator levels, the pairs that hold many levels open far outnumber those that end soon.
    pub const FLATTEST: Order = Order { symbol: 2, entry: 1 };
    /// Where no short proof was found, a long one will do.
    pub const NEAREST_TO_AN_END: Order = Order { symbol: 1, entry: 1 };
}

/// Two trees with the same root and leaves. Nobody has checked them yet.
pub(super) struct Candidate {
    pub trees: [Derivation; 2],
    /// How many leaves come before the conflict.
    pub dot: usize,
}

pub struct Node {
    /// See [`Prospect::draft`].
    draft: Pair,
    /// The index of the node before, and the move from there.
    from: Option<(u32, Move)>,
    /// Symbols so far.
    cost: u32,
    /// See [`Prospect::is_doubtful`].
    is_doubtful: bool,
}

/// The pairs that a search has found. The next search uses the same memory, since growing it takes as long as filling
/// it.
#[derive(Default)]
pub(super) struct Visited {
    /// The keys of those that were visited.
    seen: FxHashSet<u128>,
    queue: Queue,
    pub nodes: Vec<Node>,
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
struct Queue {
    by_priority: Vec<Vec<Visit>>,
    /// No visit has a lower priority.
    lowest: usize,
}

impl Queue {
    fn clear(&mut self) {
        self.by_priority.iter_mut().for_each(Vec::clear);
    }

    fn push(&mut self, priority: usize, visit: Visit) {
        let priority = priority.min(LAST_PRIORITY);
        if self.by_priority.len() <= priority {
            self.by_priority.resize(priority + 1, Vec::new());
        }
        self.by_priority[priority].push(visit);
        self.lowest = self.lowest.min(priority);
    }

    fn pop(&mut self) -> Option<(usize, Visit)> {
        loop {
            match self.by_priority.get_mut(self.lowest)?.pop() {
                Some(visit) => return Some((self.lowest, visit)),
                None => self.lowest += 1,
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
        order: Order,
        budget: &mut Budget,
        Visited { seen, queue, nodes }: &mut Visited,
        mut accept: impl FnMut(Candidate, &mut Budget) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let (cfg, wanted) = (&*self.grammar.cfg, Wanted::new(tokens));
        let mut start = self.start(items);
        self.widen(&mut start);
        // Two productions with the same symbols are a proof as they stand.
        if start.is_unified(cfg)
            && let Some(candidate) = self.replay(items, &[])
            && let Some(proof) = accept(candidate, budget)?
        {
            return Ok(Some(proof));
        }
        seen.clear();
        queue.clear();
        nodes.clear();
        nodes.push(Node { draft: start, from: None, cost: 0, is_doubtful: false });
        let mut moves = Vec::new();
        queue.push(0, Visit { node: 0, is_detour: false });
        while let Some((priority, Visit { node, is_detour })) = queue.pop() {
            let Some((pair, cost)) = self.finished(&nodes[node as usize], &wanted) else { continue };
            if !is_detour && !seen.insert(pair.key()) {
                continue;
            }
            moves.clear();
            if !is_detour {
                self.moves(&pair, true, &wanted, &mut moves);
            }
            if self.reads(&pair, &wanted, is_detour, &mut moves) && !is_detour {
                queue.push(priority + 2 * DETOUR as usize, Visit { node, is_detour: true });
            }
            self.pay(&pair, budget)?;
            for &Prospect { step, draft, remaining, height, is_unified, is_doubtful } in &moves {
                if is_unified {
                    let trail = std::iter::successors(Some((node, step)), |&(at, _)| nodes[at as usize].from);
                    let mut path: Vec<Move> = trail.map(|(_, step)| step).collect();
                    path.reverse();
                    budget.spend(path.len())?;
                    if let Some(candidate) = self.replay(items, &path)
                        && let Some(proof) = accept(candidate, budget)?
                    {
                        return Ok(Some(proof));
                    }
                } else if height <= HIGHEST {
                    let reads = matches!(step.change, Change::Read(_));
                    let cost = cost + u32::from(reads) + if is_detour { DETOUR } else { 0 };
                    let priority = order.symbol * cost as usize + order.entry * height as usize + remaining as usize;
                    queue.push(priority, Visit { node: nodes.len() as u32, is_detour: false });
                    nodes.push(Node { draft, from: Some((node, step)), cost, is_doubtful });
                }
            }
        }
        Ok(None)
    }

    /// The pair of a node, with all symbols so far, unless it can lead nowhere.
    #[inline]
    fn finished(&mut self, node: &Node, wanted: &Wanted) -> Option<(Pair, u32)> {
        let mut pair = node.from.map_or(Some(node.draft), |(_, step)| self.built(step, node.draft))?;
        let cost = node.cost + self.sieve.widen(&mut pair) as u32;
        (!node.is_doubtful || self.is_viable(&pair, wanted)).then_some((pair, cost))
    }

    /// Adds the moves that read a symbol: the detours, or the others. Returns whether there may be detours.
    fn reads(&mut self, pair: &Pair, wanted: &Wanted, detours: bool, found: &mut Vec<Prospect>) -> bool {
        let (grammar, Some(symbols)) = (self.grammar, self.next_symbols(pair)) else { return false };
        let fits = |corner: Symbol| {
            let first = grammar.first(corner);
            if pair.read == 0 { first.intersects(wanted.tokens) } else { !first.is_empty() }
        };
        let [Symbol::Nonterminal(one), Symbol::Nonterminal(other)] = symbols else {
            // Terminals sort last.
            let token = symbols[0].max(symbols[1]);
            if grammar.first(symbols[0]).intersects(grammar.first(symbols[1])) && fits(token) {
                self.read(pair, token, wanted, found);
            }
            return false;
        };
        let meeting = self.meeting([one, other]);
        for &corner in if detours { &meeting.lower } else { &meeting.highest }.iter().filter(|&&corner| fits(corner)) {
            self.read(pair, corner, wanted, found);
        }
        !meeting.lower.is_empty()
    }

    fn read(&mut self, pair: &Pair, symbol: Symbol, wanted: &Wanted, found: &mut Vec<Prospect>) {
        let Some(stacks) = self.after_reading(pair, symbol) else { return };
        let (step, next) = (Move::together(Change::Read(symbol)), Pair { stacks, read: 1, ..*pair });
        Prospect::offer(step, next, [&self.side(&next, 0), &self.side(&next, 1)], wanted, found);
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
