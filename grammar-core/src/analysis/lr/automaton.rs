//! The LR(0) automaton.
//!
//! In SQL grammars, hundreds of states shift the same 500 keywords. So the closure of a state, with all its
//! transitions, is shared between the states that have it; a state stores only what its kernel changes.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::analysis::Set;
use crate::grammar::{Cfg, ItemId, Nonterminal, Symbol, Terminal, index_type};
use crate::limits::{Budget, Stop};

index_type!(StateId);

pub(super) const UNKNOWN: StateId = StateId(u32::MAX);

struct State {
    kernel: Range<u32>,
    own: Range<u32>,
    closure: u32,
}

/// The items at dot zero of some nonterminals, grouped by their first symbol.
#[derive(Default)]
pub(super) struct Closure {
    /// Sorted.
    pub nonterminals: Vec<Nonterminal>,
    /// Sorted by symbol.
    pub moves: Vec<Move>,
    /// The items after each move.
    advanced: Vec<ItemId>,
    pub empty_productions: Vec<ItemId>,
    pub terminals: Set,
    /// Indices of the moves whose target is still unknown, because each state so far had its own.
    pending: Vec<u32>,
}

pub(super) struct Move {
    /// See [`Cfg::slot`].
    pub slot: u32,
    /// Where this move's items end in `advanced`.
    end: u32,
    pub target: StateId,
}

impl Closure {
    pub fn items_after(&self, index: usize) -> &[ItemId] {
        let start = index.checked_sub(1).map_or(0, |before| self.moves[before].end);
        &self.advanced[start as usize..self.moves[index].end as usize]
    }

    pub fn find(&self, slot: u32) -> Option<usize> {
        self.moves.binary_search_by_key(&slot, |step| step.slot).ok()
    }
}

/// Accepting is a shift of `$` that leads to no state. The first states are those of the start symbols.
#[derive(Default)]
pub(crate) struct Automaton {
    states: Vec<State>,
    kernels: Vec<ItemId>,
    /// Transitions on the symbols that kernel items move on, by slot.
    own: Vec<(u32, StateId)>,
    pub(super) closures: Vec<Closure>,
}

impl Automaton {
    pub fn new(cfg: &Cfg, budget: &mut Budget) -> Result<Automaton, Stop> {
        let mut builder = Builder {
            cfg,
            automaton: Automaton::default(),
            by_item: vec![UNKNOWN; cfg.item_count()],
            by_kernel: FxHashMap::default(),
            by_seeds: FxHashMap::default(),
            sorting: Vec::new(),
            seen: vec![usize::MAX; cfg.nonterminal_count()],
        };
        for &accepting in cfg.accepting() {
            builder.state(&[cfg.first_item(accepting)]);
        }
        let mut scratch = Scratch::default();
        let mut next = 0;
        while next < builder.automaton.states.len() {
            let before = builder.automaton.kernels.len();
            let closed = builder.expand(StateId::new(next), &mut scratch);
            budget.spend(closed + 4 * (builder.automaton.kernels.len() - before))?;
            next += 1;
        }
        Ok(builder.automaton)
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        (0..self.len()).map(StateId::new)
    }

    /// Where a state's kernel items lie among those of all states.
    pub(super) fn kernel_range(&self, state: StateId) -> Range<usize> {
        let Range { start, end } = self.states[state].kernel;
        start as usize..end as usize
    }

    pub(super) fn kernel_item_count(&self) -> usize {
        self.kernels.len()
    }

    /// Sorted.
    pub fn kernel(&self, state: StateId) -> &[ItemId] {
        &self.kernels[self.kernel_range(state)]
    }

    /// The state is one complete item.
    pub fn only_reduces(&self, cfg: &Cfg, state: StateId) -> bool {
        matches!(self.kernel(state), [only] if cfg.next_symbol(*only).is_none())
    }

    pub fn closure_index(&self, state: StateId) -> usize {
        self.states[state].closure as usize
    }

    pub(super) fn closure(&self, state: StateId) -> &Closure {
        &self.closures[self.closure_index(state)]
    }

    /// The nonterminals whose productions the state holds at dot zero, sorted.
    pub fn predicted(&self, state: StateId) -> &[Nonterminal] {
        &self.closure(state).nonterminals
    }

    pub(super) fn own_transitions(&self, state: StateId) -> &[(u32, StateId)] {
        let Range { start, end } = self.states[state].own;
        &self.own[start as usize..end as usize]
    }

    pub fn goto(&self, cfg: &Cfg, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.goto_slot(state, cfg.slot(symbol) as u32)
    }

    pub(super) fn goto_slot(&self, state: StateId, slot: u32) -> Option<StateId> {
        let own = self.own_transitions(state);
        match own.binary_search_by_key(&slot, |&(slot, _)| slot) {
            Ok(at) => Some(own[at].1),
            Err(_) => self.closure(state).find(slot).map(|at| self.closure(state).moves[at].target),
        }
    }

    /// Sorted by symbol.
    pub fn transitions(&self, cfg: &Cfg, state: StateId) -> Vec<(Symbol, StateId)> {
        let mut all = self.own_transitions(state).to_vec();
        all.extend(self.closure(state).moves.iter().map(|step| (step.slot, step.target)));
        all.sort_by_key(|&(slot, _)| slot);
        all.dedup_by_key(|&mut (slot, _)| slot);
        all.into_iter().map(|(slot, target)| (cfg.symbol_in(slot as usize), target)).collect()
    }

    /// For each state, whether a parser can still get there without the `lost` shifts. In doubt it can.
    pub fn reached(&self, cfg: &Cfg, lost: &FxHashMap<StateId, Set>) -> Vec<bool> {
        let mut reached = vec![lost.is_empty(); self.len()];
        // A closure's moves need following only once, from a state that has lost none of them.
        let mut followed = vec![false; self.closures.len()];
        let mut todo: Vec<StateId> = self.states().take(cfg.accepting().len()).collect();
        while let Some(state) = todo.pop() {
            if std::mem::replace(&mut reached[state], true) {
                continue;
            }
            let (lost, closure) = (lost.get(&state), self.closure(state));
            let is_lost = |slot: u32| {
                lost.is_some_and(|lost| {
                    cfg.symbol_in(slot as usize).terminal().is_some_and(|token| lost.contains(token))
                })
            };
            let shared = if followed[self.closure_index(state)] { &[][..] } else { &closure.moves };
            followed[self.closure_index(state)] |= lost.is_none_or(|lost| !lost.intersects(&closure.terminals));
            let steps =
                self.own_transitions(state).iter().copied().chain(shared.iter().map(|step| (step.slot, step.target)));
            let open = steps.filter(|&(slot, target)| reached.get(target.index()) == Some(&false) && !is_lost(slot));
            todo.extend(open.map(|(_, target)| target));
        }
        reached
    }

    /// The items of a state whose dot stands before `symbol`.
    pub fn items_before(&self, cfg: &Cfg, state: StateId, symbol: Symbol) -> Vec<ItemId> {
        match self.goto(cfg, state, symbol) {
            Some(target) => self.kernel(target).iter().map(|item| item.back(1)).collect(),
            None => self.kernel(state).iter().copied().filter(|&item| cfg.next_symbol(item) == Some(symbol)).collect(),
        }
    }
}

struct Builder<'a> {
    cfg: &'a Cfg,
    automaton: Automaton,
    /// Most kernels have one item, and need no hashing.
    by_item: Vec<StateId>,
    by_kernel: FxHashMap<Box<[ItemId]>, StateId>,
    by_seeds: FxHashMap<Box<[Nonterminal]>, u32>,
    /// The last closure that each nonterminal was put in.
    seen: Vec<usize>,
    /// Pairs of a slot and an item, packed so that they sort quickly.
    sorting: Vec<u64>,
}

#[derive(Default)]
struct Scratch {
    steps: Vec<(u32, ItemId)>,
    seeds: Vec<Nonterminal>,
    kernel: Vec<ItemId>,
}

impl Builder<'_> {
    fn state(&mut self, kernel: &[ItemId]) -> StateId {
        let known = match kernel {
            [only] => Some(self.by_item[*only]).filter(|&state| state != UNKNOWN),
            _ => self.by_kernel.get(kernel).copied(),
        };
        known.unwrap_or_else(|| {
            let Automaton { states, kernels, .. } = &mut self.automaton;
            let (state, start) = (StateId::new(states.len()), kernels.len() as u32);
            kernels.extend(kernel);
            states.push(State { kernel: start..kernels.len() as u32, own: 0..0, closure: 0 });
            match kernel {
                [only] => self.by_item[*only] = state,
                _ => drop(self.by_kernel.insert(kernel.into(), state)),
            }
            state
        })
    }

    /// Finds a state's transitions, making new states in the order of their symbols. Returns the work done.
    fn expand(&mut self, state: StateId, Scratch { steps, seeds, kernel }: &mut Scratch) -> usize {
        let cfg = self.cfg;
        steps.clear();
        steps.extend(self.automaton.kernel(state).iter().filter_map(|&item| {
            let symbol = cfg.next_symbol(item).filter(|&symbol| symbol != Symbol::Terminal(Terminal::END))?;
            Some((cfg.slot(symbol) as u32, item.next()))
        }));
        steps.sort_unstable();
        seeds.clear();
        seeds.extend(steps.iter().map_while(|&(slot, _)| cfg.symbol_in(slot as usize).nonterminal()));
        seeds.dedup();
        let (index, mut work) = self.closure(seeds);
        let mut closure = std::mem::take(&mut self.automaton.closures[index as usize]);
        let mut pending = std::mem::take(&mut closure.pending).into_iter().peekable();
        let start = self.automaton.own.len() as u32;
        for group in steps.chunk_by(|a, b| a.0 == b.0).map(Some).chain([None]) {
            let slot = group.map_or(u32::MAX, |group| group[0].0);
            while let Some(at) = pending.next_if(|&at| closure.moves[at as usize].slot <= slot) {
                if closure.moves[at as usize].slot == slot {
                    closure.pending.push(at);
                } else {
                    closure.moves[at as usize].target = self.state(closure.items_after(at as usize));
                }
            }
            let Some(group) = group else { break };
            kernel.clear();
            kernel.extend(group.iter().map(|&(_, item)| item));
            if let Some(at) = closure.find(slot) {
                kernel.extend(closure.items_after(at));
                kernel.sort_unstable();
            }
            work += kernel.len();
            let target = self.state(kernel);
            self.automaton.own.push((slot, target));
        }
        self.automaton.closures[index as usize] = closure;
        let own = start..self.automaton.own.len() as u32;
        (self.automaton.states[state].own, self.automaton.states[state].closure) = (own, index);
        work
    }

    /// The index of the closure of `seeds`, and the work that it took.
    fn closure(&mut self, seeds: &[Nonterminal]) -> (u32, usize) {
        if let Some(&known) = self.by_seeds.get(seeds) {
            return (known, 1);
        }
        let (cfg, index) = (self.cfg, self.automaton.closures.len());
        let mut closure = Closure { nonterminals: seeds.to_vec(), ..Closure::default() };
        seeds.iter().for_each(|&seed| self.seen[seed] = index);
        let mut steps = std::mem::take(&mut self.sorting);
        steps.clear();
        let mut next = 0;
        while let Some(&nonterminal) = closure.nonterminals.get(next) {
            next += 1;
            for &production in cfg.productions_of(nonterminal) {
                let item = cfg.first_item(production);
                let Some(&first) = cfg.rhs(production).first() else {
                    closure.empty_productions.push(item);
                    continue;
                };
                steps.push((cfg.slot(first) as u64) << 32 | u64::from(item.next().0));
                let unseen =
                    first.nonterminal().filter(|&inner| std::mem::replace(&mut self.seen[inner], index) != index);
                closure.nonterminals.extend(unseen);
            }
        }
        // Keyword lists come in long sorted runs, which the stable sort merges.
        steps.sort();
        closure.nonterminals.sort_unstable();
        closure.advanced = steps.iter().map(|&step| ItemId(step as u32)).collect();
        let mut end = 0;
        closure.moves.reserve_exact(steps.len());
        closure.moves.extend(steps.chunk_by(|a, b| a >> 32 == b >> 32).map(|group| {
            end += group.len() as u32;
            Move { slot: (group[0] >> 32) as u32, end, target: UNKNOWN }
        }));
        closure.pending = (0..closure.moves.len() as u32).collect();
        closure.terminals =
            closure.moves.iter().filter_map(|step| cfg.symbol_in(step.slot as usize).terminal()).collect();
        self.automaton.closures.push(closure);
        self.by_seeds.insert(seeds.into(), index as u32);
        self.sorting = steps;
        (index as u32, self.sorting.len())
    }
}
