//! A second tree for the leaves of a first: the LALR(1) tables, run with every action that they allow.
//!
//! An Earley parser would do, but it predicts thousands of items at each token of an SQL grammar.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::analysis::lr::{Method, Row, StateId, Tables};
use crate::analysis::{Derivation, Step};
use crate::grammar::{ItemId, ProductionId, Symbol};
use crate::limits::{Budget, Stop};

/// Actions that are tried for each node of the first tree. Empty rules can fill a stack without end.
const EFFORT: usize = 4;

pub(super) struct Task<'a> {
    /// A state in which the root of `tree` can start.
    pub base: StateId,
    pub tree: &'a Derivation,
    /// So many leaves are on the stack at first. The others are tokens.
    pub dot: usize,
    /// The item that the first action has to be for.
    pub first: ItemId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    state: StateId,
    /// The frame below, and the symbol between the two.
    below: Option<(usize, Symbol)>,
    /// This is the token that the first action shifted.
    is_first: bool,
}

/// A parser on its way.
#[derive(Clone, Copy)]
struct Run {
    top: usize,
    read: usize,
    /// The run that it came from, by a reduction or else a shift.
    from: Option<(usize, Option<ProductionId>)>,
}

pub(super) struct Rival<'a> {
    pub tables: &'a Tables,
    rows: FxHashMap<StateId, Row>,
    /// Equal stacks have the same top frame.
    frames: IndexSet<Frame, FxBuildHasher>,
}

impl<'a> Rival<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        Rival { tables, rows: FxHashMap::default(), frames: IndexSet::default() }
    }

    pub fn parse(&mut self, task: &Task, budget: &mut Budget) -> Result<Option<Derivation>, Stop> {
        let (tables, cfg) = (self.tables, &*self.tables.grammar.cfg);
        let leaves: Vec<Symbol> = task.tree.leaves().collect();
        self.frames.clear();
        self.frames.insert(Frame { state: task.base, below: None, is_first: false });
        let top = leaves[..task.dot].iter().try_fold(0, |top, &symbol| self.push(top, symbol, false));
        let mut runs = Vec::from_iter(top.map(|top| Run { top, read: task.dot, from: None }));
        let (mut todo, mut seen) = (Vec::from_iter(0..runs.len()), FxHashSet::default());
        while let Some(index) = todo.pop().filter(|_| runs.len() < EFFORT * (task.tree.0.len() + 10)) {
            budget.spend(1)?;
            let Run { top, read, from } = runs[index];
            let (Frame { state, below, .. }, next) = (self.frames[top], leaves.get(read).copied());
            if from.is_some() && next.is_none() && below == task.tree.root(cfg).map(|root| (0, root)) {
                return Ok(self.tree(&runs, index, &leaves));
            }
            let row = self.rows.entry(state).or_insert_with(|| {
                let method = if tables.automaton.only_reduces(cfg, state) { Method::Slr1 } else { Method::Lalr1 };
                tables.row(method, state).settled(cfg)
            });
            let token = next.and_then(Symbol::terminal);
            let reductions = row.reductions.iter().filter(|(_, set)| token.is_none_or(|token| set.contains(token)));
            let mut actions: SmallVec<[_; 4]> = reductions.map(|&(production, _)| Some(production)).collect();
            actions.extend(token.filter(|&token| row.shifts.contains(token)).map(|_| None));
            if from.is_none() {
                let first = cfg.next_symbol(task.first).is_none().then(|| cfg.production_at(task.first));
                actions.retain(|action| *action == first);
            }
            for action in actions {
                let (top, read) = match action {
                    Some(production) => (self.reduce(top, production, task.first), read),
                    None => (next.and_then(|symbol| self.push(top, symbol, from.is_none())), read + 1),
                };
                if let Some(top) = top.filter(|&top| seen.insert((top, read))) {
                    todo.push(runs.len());
                    runs.push(Run { top, read, from: Some((index, action)) });
                }
            }
        }
        Ok(None)
    }

    fn push(&mut self, top: usize, symbol: Symbol, is_first: bool) -> Option<usize> {
        let state = self.tables.automaton.goto(&self.tables.grammar.cfg, self.frames[top].state, symbol)?;
        Some(self.frames.insert_full(Frame { state, below: Some((top, symbol)), is_first }).0)
    }

    /// Fails below the base, and where the first token would belong to another item than `first`.
    fn reduce(&mut self, mut top: usize, production: ProductionId, first: ItemId) -> Option<usize> {
        let cfg = &*self.tables.grammar.cfg;
        for (item, _) in cfg.steps(production).rev() {
            let frame = self.frames[top];
            top = frame.below.filter(|_| !frame.is_first || item == first)?.0;
        }
        self.push(top, Symbol::Nonterminal(cfg[production].lhs), false)
    }

    fn tree(&self, runs: &[Run], last: usize, leaves: &[Symbol]) -> Option<Derivation> {
        let actions: Vec<_> = std::iter::successors(runs[last].from, |&(index, _)| runs[index].from).collect();
        let mut stack: Vec<_> = leaves[..runs[0].read].iter().copied().map(Derivation::leaf).collect();
        for &(index, action) in actions.iter().rev() {
            let tree = match action {
                None => Derivation::leaf(leaves[runs[index].read]),
                Some(production) => {
                    let children =
                        stack.drain(stack.len().checked_sub(self.tables.grammar.cfg.rhs(production).len())?..);
                    Derivation(
                        [Step::Expand(production)].into_iter().chain(children.flat_map(|child| child.0)).collect(),
                    )
                }
            };
            stack.push(tree);
        }
        stack.pop()
    }
}
