//! Shortest sentences, and shortest ways from one symbol to another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Derivation, Reduced, Step};
use crate::grammar::{Cfg, ItemId, Nonterminal, ProductionId, Symbol, Terminal};
use crate::limits;

/// Nodes in the tree of an example.
const LARGEST_TREE: usize = 40 * limits::EXAMPLE_TOKENS as usize;

pub(crate) struct Shortest {
    /// The production that starts each nonterminal's shortest sentence.
    pub production: Vec<Option<ProductionId>>,
    lengths: Vec<u32>,
    /// The length of the shortest sentence of all that comes after each item's dot.
    pub length_after: Vec<u32>,
}

impl Shortest {
    /// Knuth's (1977) generalisation of Dijkstra's algorithm. Of equally short sentences, the smaller tree wins.
    pub fn new(cfg: &Cfg) -> Shortest {
        let occurrences = cfg.occurrences();
        let mut best = vec![(u32::MAX, u32::MAX); cfg.nonterminal_count()];
        let mut chosen = vec![None; cfg.nonterminal_count()];
        let mut missing = vec![0; cfg.production_count()];
        let cost = |production, best: &Vec<(u32, u32)>| {
            let parts = cfg.rhs(production).iter().map(|symbol| symbol.nonterminal().map_or((1, 1), |n| best[n]));
            Reverse((
                parts.fold((0_u32, 1_u32), |sum, part| (sum.0.saturating_add(part.0), sum.1.saturating_add(part.1))),
                production,
            ))
        };
        let mut ready = BinaryHeap::new();
        for production in cfg.productions() {
            missing[production] = cfg.rhs(production).iter().filter_map(|symbol| symbol.nonterminal()).count();
            ready.extend((missing[production] == 0).then(|| cost(production, &best)));
        }
        while let Some(Reverse((size, production))) = ready.pop() {
            let lhs = cfg[production].lhs;
            if chosen[lhs].is_none() {
                (best[lhs], chosen[lhs]) = (size, Some(production));
                for user in occurrences.get(lhs.index()).iter().map(|&item| cfg.production_at(item)) {
                    missing[user] -= 1;
                    ready.extend((missing[user] == 0).then(|| cost(user, &best)));
                }
            }
        }
        let lengths = best.into_iter().map(|(length, _)| length).collect();
        let mut shortest = Shortest { production: chosen, lengths, length_after: vec![0; cfg.item_count()] };
        for (item, symbol) in cfg.productions().flat_map(|production| cfg.steps(production).rev()) {
            shortest.length_after[item] = shortest.length(symbol).saturating_add(shortest.length_after[item.next()]);
        }
        shortest
    }

    pub fn length(&self, symbol: Symbol) -> u32 {
        symbol.nonterminal().map_or(1, |nonterminal| self.lengths[nonterminal])
    }

    /// Expands the chosen leaves, and in turn their leaves, as briefly as can be. `None` if that grows too large.
    pub fn expand(&self, cfg: &Cfg, tree: &Derivation, chosen: impl Fn(Nonterminal) -> bool) -> Option<Derivation> {
        let mut steps = Vec::new();
        let mut todo: Vec<Step> = tree.0.iter().rev().copied().collect();
        while let Some(step) = todo.pop() {
            match step {
                Step::Leaf(Symbol::Nonterminal(nonterminal)) if chosen(nonterminal) => {
                    let production = self.production[nonterminal]?;
                    steps.push(Step::Expand(production));
                    todo.extend(cfg.rhs(production).iter().rev().copied().map(Step::Leaf));
                }
                _ => steps.push(step),
            }
            if steps.len() + todo.len() > LARGEST_TREE {
                return None;
            }
        }
        Some(Derivation(steps))
    }

    /// The shortest sentence of some symbols, unless it is too long to show.
    pub fn sentence(&self, cfg: &Cfg, symbols: &[Symbol]) -> Option<Vec<Terminal>> {
        let length = symbols.iter().fold(0_u32, |sum, &symbol| sum.saturating_add(self.length(symbol)));
        let forest =
            Derivation(symbols.iter().copied().filter(|&symbol| self.length(symbol) > 0).map(Step::Leaf).collect());
        let tree = self.expand(cfg, Some(&forest).filter(|_| length <= limits::EXAMPLE_TOKENS)?, |_| true)?;
        Some(tree.leaves().filter_map(Symbol::terminal).collect())
    }
}

/// For each symbol that was reached, the item that leads to it on a cheapest way.
pub(crate) struct Ways(FxHashMap<Symbol, Option<ItemId>>);

impl Ways {
    /// Dijkstra's algorithm down from `roots`. `cost` is that of stepping into the symbol after an item's dot.
    fn new(cfg: &Cfg, roots: impl Iterator<Item = Symbol>, cost: impl Fn(ItemId) -> Option<u32>) -> Ways {
        let mut ways = FxHashMap::default();
        let mut queue: BinaryHeap<_> = roots.map(|root| Reverse((0_u32, 0, root, None))).collect();
        while let Some(Reverse((distance, depth, symbol, item))) = queue.pop() {
            if *ways.entry(symbol).or_insert(item) != item {
                continue;
            }
            let productions = symbol.nonterminal().map_or(&[][..], |nonterminal| cfg.productions_of(nonterminal));
            for (item, next) in productions.iter().flat_map(|&production| cfg.steps(production)) {
                let step = cost(item).filter(|_| !ways.contains_key(&next));
                queue.extend(step.map(|step| Reverse((distance.saturating_add(step), depth + 1, next, Some(item)))));
            }
        }
        Ways(ways)
    }

    /// From the start symbols, with the fewest tokens around.
    pub fn contexts(cfg: &Cfg, shortest: &Shortest) -> Ways {
        let roots = cfg.accepting().iter().map(|&production| Symbol::Nonterminal(cfg[production].lhs));
        let after = &shortest.length_after;
        Ways::new(cfg, roots, |item| {
            Some((after[cfg.first_item(cfg.production_at(item))] - after[item]).saturating_add(after[item.next()]))
        })
    }

    /// The items from a root down to `symbol`.
    pub fn spine(&self, cfg: &Cfg, mut symbol: Symbol) -> Option<Vec<ItemId>> {
        let mut spine = Vec::new();
        while let Some(item) = *self.0.get(&symbol)? {
            spine.push(item);
            symbol = Symbol::Nonterminal(cfg.lhs_at(item));
        }
        spine.reverse();
        Some(spine)
    }
}

impl Reduced {
    /// A short tree for `symbol` whose first leaf is `terminal`.
    pub fn starting_with(&self, symbol: Symbol, terminal: Terminal) -> Option<Derivation> {
        let (cfg, shortest) = (&*self.cfg, self.shortest());
        let solid = &self.sets.solid_after;
        let ways = Ways::new(cfg, [symbol].into_iter(), |item| {
            let leads = solid[cfg.first_item(cfg.production_at(item))] == solid[item];
            (leads && self.first(cfg.next_symbol(item)?).contains(terminal)).then(|| shortest.length_after[item.next()])
        });
        let spine = ways.spine(cfg, Symbol::Terminal(terminal))?;
        let tree = Derivation::leaf(Symbol::Terminal(terminal)).inside(cfg, &spine);
        let skipped = tree.leaves().take(spine.iter().map(|&item| cfg.dot(item)).sum());
        let erased: Option<Vec<_>> = skipped.map(|symbol| self.shortest_tree(symbol)).collect();
        Some(tree.grafted(&erased?))
    }

    /// For a nullable symbol, this derives the empty string.
    pub fn shortest_tree(&self, symbol: Symbol) -> Option<Derivation> {
        self.shortest().expand(&self.cfg, &Derivation::leaf(symbol), |_| true)
    }
}
