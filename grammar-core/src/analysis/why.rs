//! Shortest derivations that show why a terminal is in First or Follow, and why a rule can be empty.
//!
//! The idea: each of these facts is a path through the productions, so a shortest derivation is a shortest path.
//!
//! - `t` is in First(`A`) along a path down from `A` to `t`, on which all that stands to the left is erased.
//! - `t` is in Follow(`A`) where one production, the *meeting*, has two symbols `X` and `Y` with only erasable ones
//!   between them, `A` ends `X`, and `t` starts `Y`. A path from a start symbol leads to the meeting.
//!
//! A step costs one production, and those that erase what it passes. For `args → "(" list ")"`, `list → item more`
//! and `more → ε | "," list`, the meeting for `")"` in Follow(`more`) is in `args`, with `X` = `list` and `Y` = `")"`.
//! The path up from `more` is the one item `list → item • more`, and the path down from `Y` is empty.
//!
//! One search answers for all members of a set. It runs on the whole grammar, as the definitions of the sets do.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{Derivation, Step};
use crate::grammar::{Cfg, ItemId, Nonterminal, ProductionId, Symbol, Terminal};
use crate::graph::Buckets;
use crate::limits;

/// Productions, with the symbols in them as a fraction, so that of two equally short derivations the narrower wins.
type Cost = u64;
/// What one production costs, if one symbol costs 1.
const PRODUCTION: Cost = 1 << 24;

/// How a symbol was reached on a cheapest path.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Arrival {
    Root,
    /// It is the `Y` of a meeting. The dots stand before `X` and `Y`.
    Meeting([ItemId; 2]),
    Through(ItemId),
}

/// The cheapest paths from some roots.
pub(crate) struct Paths(FxHashMap<Symbol, (Cost, Arrival)>);

impl Paths {
    /// Dijkstra's algorithm. `steps` gives the symbols next to one, each with its price and its item.
    fn new(
        roots: impl IntoIterator<Item = (Cost, Symbol, Arrival)>,
        steps: impl Fn(Symbol) -> Vec<(Cost, Symbol, ItemId)>,
    ) -> Paths {
        let mut paths = FxHashMap::default();
        let mut queue: BinaryHeap<_> = roots.into_iter().map(|(cost, to, how)| Reverse((cost, how, to))).collect();
        while let Some(Reverse((cost, arrival, symbol))) = queue.pop() {
            if paths.contains_key(&symbol) {
                continue;
            }
            paths.insert(symbol, (cost, arrival));
            let next = steps(symbol).into_iter().filter(|(_, to, _)| !paths.contains_key(to));
            queue.extend(next.map(|(price, to, by)| Reverse((cost.saturating_add(price), Arrival::Through(by), to))));
        }
        Paths(paths)
    }

    fn cost(&self, symbol: Symbol) -> Option<Cost> {
        self.0.get(&symbol).map(|&(cost, _)| cost)
    }

    /// The items from `symbol` back to its root, and how that was reached. `back` gives where an item comes from.
    fn trace(&self, mut symbol: Symbol, back: impl Fn(ItemId) -> Option<Symbol>) -> Option<(Vec<ItemId>, Arrival)> {
        let mut items = Vec::new();
        loop {
            match self.0.get(&symbol)?.1 {
                Arrival::Through(item) => {
                    items.push(item);
                    symbol = back(item)?;
                }
                root => return Some((items, root)),
            }
        }
    }

    /// For paths that lead down: the items from the root to `symbol`.
    fn spine(&self, cfg: &Cfg, symbol: Symbol) -> Option<(Vec<ItemId>, Arrival)> {
        let (mut items, root) = self.trace(symbol, |item| Some(Symbol::Nonterminal(cfg.lhs_at(item))))?;
        items.reverse();
        Some((items, root))
    }
}

/// Why one terminal follows a symbol. Each list of items leads downwards, with each dot before the next symbol.
pub(crate) struct Following {
    /// From an accepting production to the left side of the meeting.
    pub context: Vec<ItemId>,
    /// The dots stand before `X` and `Y`.
    pub meeting: [ItemId; 2],
    /// From `X` to the symbol that ends it.
    pub ending: Vec<ItemId>,
    /// From `Y` to the terminal that starts it.
    pub starting: Vec<ItemId>,
}

/// The searches behind Follow of one symbol.
pub(crate) struct FollowPaths {
    contexts: Paths,
    endings: Paths,
    startings: Paths,
}

pub(crate) struct Reasons<'a> {
    cfg: &'a Cfg,
    /// By [`Cfg::slot`], the items whose dot stands before a symbol.
    uses: Buckets<ItemId>,
    /// For each nullable nonterminal, what it costs to erase it, and the production to start with.
    erasures: Vec<Option<(Cost, ProductionId)>>,
    /// For each item, what it costs to erase all that is after its dot.
    erasing_after: Vec<Option<Cost>>,
}

impl<'a> Reasons<'a> {
    pub fn new(cfg: &'a Cfg) -> Reasons<'a> {
        let steps = cfg.productions().flat_map(|production| cfg.steps(production));
        let uses = Buckets::new(cfg.symbol_count(), steps.map(|(item, symbol)| (cfg.slot(symbol), item)));
        let erasures = vec![None; cfg.nonterminal_count()];
        let mut reasons = Reasons { cfg, uses, erasures, erasing_after: vec![Some(0); cfg.item_count()] };
        reasons.find_erasures();
        for (item, symbol) in cfg.productions().flat_map(|production| cfg.steps(production).rev()) {
            let parts = reasons.erasing(symbol).zip(reasons.erasing_after[item.next()]);
            reasons.erasing_after[item] = parts.map(|(own, rest)| own.saturating_add(rest));
        }
        reasons
    }

    /// Knuth's (1977) generalisation of Dijkstra's algorithm: a production is ready once all its symbols are erased.
    fn find_erasures(&mut self) {
        let cfg = self.cfg;
        let mut missing = vec![0; cfg.production_count()];
        cfg.productions().for_each(|production| missing[production] = cfg.rhs(production).len());
        let empty = cfg.productions().filter(|&production| cfg.rhs(production).is_empty());
        let mut ready: BinaryHeap<_> = empty.map(|production| Reverse((self.price(production), production))).collect();
        while let Some(Reverse((cost, production))) = ready.pop() {
            let lhs = cfg[production].lhs;
            if self.erasures[lhs].is_some() {
                continue;
            }
            self.erasures[lhs] = Some((cost, production));
            for user in self.uses.get(lhs.index()).iter().map(|&item| cfg.production_at(item)) {
                missing[user] -= 1;
                if missing[user] == 0 {
                    let parts = cfg.rhs(user).iter().filter_map(|&symbol| self.erasing(symbol));
                    ready.push(Reverse((parts.fold(self.price(user), Cost::saturating_add), user)));
                }
            }
        }
    }

    /// The production of a helper is no step for the author.
    fn price(&self, production: ProductionId) -> Cost {
        let is_step = !self.cfg.is_helper(Symbol::Nonterminal(self.cfg[production].lhs));
        PRODUCTION * Cost::from(is_step) + self.cfg.rhs(production).len() as Cost
    }

    fn erasing(&self, symbol: Symbol) -> Option<Cost> {
        self.erasures[symbol.nonterminal()?].map(|(cost, _)| cost)
    }

    /// The production that starts the shortest derivation of the empty string.
    pub fn erasure(&self, nonterminal: Nonterminal) -> Option<ProductionId> {
        self.erasures[nonterminal].map(|(_, production)| production)
    }

    fn productions_of(&self, symbol: Symbol) -> &'a [ProductionId] {
        symbol.nonterminal().map_or(&[], |nonterminal| self.cfg.productions_of(nonterminal))
    }

    /// The steps down to the symbols that can come first.
    fn leading(&self, symbol: Symbol) -> Vec<(Cost, Symbol, ItemId)> {
        let mut steps = Vec::new();
        for &production in self.productions_of(symbol) {
            let mut cost = self.price(production);
            for (item, next) in self.cfg.steps(production) {
                steps.push((cost, next, item));
                let Some(erasing) = self.erasing(next) else { break };
                cost = cost.saturating_add(erasing);
            }
        }
        steps
    }

    pub fn first_paths(&self, symbol: Symbol) -> Paths {
        Paths::new([(0, symbol, Arrival::Root)], |symbol| self.leading(symbol))
    }

    /// The items from the root of `paths` down to a terminal that starts it.
    pub fn starting(&self, paths: &Paths, terminal: Terminal) -> Option<Vec<ItemId>> {
        paths.spine(self.cfg, Symbol::Terminal(terminal)).map(|(items, _)| items)
    }

    pub fn follow_paths(&self, symbol: Symbol) -> FollowPaths {
        let cfg = self.cfg;
        let accepts = cfg.accepting().iter().map(|&it| (0, Symbol::Nonterminal(cfg[it].lhs), Arrival::Root));
        let contexts = Paths::new(accepts, |symbol| {
            let steps = |&it: &ProductionId| cfg.steps(it).map(move |(item, next)| (self.price(it), next, item));
            self.productions_of(symbol).iter().flat_map(steps).collect()
        });
        let endings = Paths::new([(0, symbol, Arrival::Root)], |symbol| {
            let up = |&item: &ItemId| {
                let cost = self.erasing_after[item.next()]?.saturating_add(self.price(cfg.production_at(item)));
                Some((cost, Symbol::Nonterminal(cfg.lhs_at(item)), item))
            };
            self.uses.get(cfg.slot(symbol)).iter().filter_map(up).collect()
        });
        let mut meetings = Vec::new();
        for production in cfg.productions() {
            let Some(context) = contexts.cost(Symbol::Nonterminal(cfg[production].lhs)) else { continue };
            let context = context.saturating_add(self.price(production));
            // The cheapest `X` so far, with all erased that stands between it and the dot.
            let mut cheapest: Option<(Cost, ItemId)> = None;
            for (item, symbol) in cfg.steps(production) {
                let meeting = |(cost, left)| (context.saturating_add(cost), symbol, Arrival::Meeting([left, item]));
                meetings.extend(cheapest.map(meeting));
                let passed = cheapest.zip(self.erasing(symbol)).map(|((cost, at), own)| (cost.saturating_add(own), at));
                cheapest = passed.into_iter().chain(endings.cost(symbol).map(|cost| (cost, item))).min();
            }
        }
        FollowPaths { contexts, endings, startings: Paths::new(meetings, |symbol| self.leading(symbol)) }
    }

    pub fn following(&self, paths: &FollowPaths, terminal: Terminal) -> Option<Following> {
        let cfg = self.cfg;
        let (starting, Arrival::Meeting(meeting)) = paths.startings.spine(cfg, Symbol::Terminal(terminal))? else {
            return None;
        };
        let (context, _) = paths.contexts.spine(cfg, Symbol::Nonterminal(cfg.lhs_at(meeting[0])))?;
        let (ending, _) = paths.endings.trace(cfg.next_symbol(meeting[0])?, |item| cfg.next_symbol(item))?;
        Some(Following { context, meeting, ending, starting })
    }

    /// The tree in which a nonterminal derives the empty string. Like the next two, it is `None` if it is too large.
    pub fn empty_tree(&self, nonterminal: Nonterminal) -> Option<Derivation> {
        let mut steps = Vec::new();
        self.erase(&[Symbol::Nonterminal(nonterminal)], &mut steps).map(|()| Derivation(steps))
    }

    pub fn first_tree(&self, starting: &[ItemId], terminal: Terminal) -> Option<Derivation> {
        let mut steps = Vec::new();
        self.grow(starting, Symbol::Terminal(terminal), [true, false], &mut steps).map(|()| Derivation(steps))
    }

    pub fn follow_tree(&self, following: &Following, symbol: Symbol, terminal: Terminal) -> Option<Derivation> {
        let (cfg, [left, right]) = (self.cfg, following.meeting);
        let mut steps = vec![Step::Expand(cfg.production_at(left))];
        steps.extend(cfg.before_dot(left).iter().copied().map(Step::Leaf));
        self.grow(&following.ending, symbol, [false, true], &mut steps)?;
        self.erase(self.between(following.meeting), &mut steps)?;
        self.grow(&following.starting, Symbol::Terminal(terminal), [true, false], &mut steps)?;
        steps.extend(cfg.after_dot(right.next()).iter().copied().map(Step::Leaf));
        let whole = Derivation(steps).inside(cfg, &following.context).0;
        // The accepting production and its `$` are not the author's.
        (whole.len() <= limits::REASON_NODES).then(|| Derivation(whole[1..whole.len() - 1].to_vec()))
    }

    /// The symbols between the two of a meeting.
    pub fn between(&self, [left, right]: [ItemId; 2]) -> &'a [Symbol] {
        &self.cfg.before_dot(right)[self.cfg.dot(left) + 1..]
    }

    /// Appends the tree with `leaf` at the end of `spine`. `erased` says which of its two sides are erased.
    fn grow(&self, spine: &[ItemId], leaf: Symbol, erased: [bool; 2], steps: &mut Vec<Step>) -> Option<()> {
        let beside = |symbols: &[Symbol], is_erased: bool, steps: &mut Vec<Step>| {
            if is_erased {
                return self.erase(symbols, steps);
            }
            steps.extend(symbols.iter().copied().map(Step::Leaf));
            (steps.len() <= limits::REASON_NODES).then_some(())
        };
        for &item in spine {
            steps.push(Step::Expand(self.cfg.production_at(item)));
            beside(self.cfg.before_dot(item), erased[0], steps)?;
        }
        steps.push(Step::Leaf(leaf));
        spine.iter().rev().try_for_each(|item| beside(self.cfg.after_dot(item.next()), erased[1], steps))
    }

    fn erase(&self, symbols: &[Symbol], steps: &mut Vec<Step>) -> Option<()> {
        let mut todo: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = todo.pop() {
            let production = self.erasure(symbol.nonterminal()?)?;
            steps.push(Step::Expand(production));
            todo.extend(self.cfg.rhs(production).iter().rev());
            (steps.len() + todo.len() <= limits::REASON_NODES).then_some(())?;
        }
        Some(())
    }
}
