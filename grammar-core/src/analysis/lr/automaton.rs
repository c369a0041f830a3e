//! The LR(0) automaton.
//!
//! In SQL grammars, hundreds of states shift the same 500 keywords. So the closure of a state, with all its
//! transitions, is shared between the states that have it; a state stores only what its kernel changes.
//! A shared transition is only its target, since that tells the symbol and the items that moved.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::analysis::Set;
use crate::grammar::{Cfg, ItemId, Nonterminal, Symbol, Terminal, index_type};
use crate::limits::{Budget, Stop};

index_type!(StateId);

const UNKNOWN: StateId = StateId(u32::MAX);

struct State {
    kernel: Range<u32>,
    own: Range<u32>,
    closure: u32,
}

/// The items at dot zero of some nonterminals, and where they lead.
#[derive(Default)]
pub(super) struct Closure {
    /// Sorted.
    pub nonterminals: Vec<Nonterminal>,
    /// Sorted by the symbol that leads to each.
    pub targets: Vec<StateId>,
    /// The steps without a target, because each state with this closure has its own transition on their symbol. Sorted.
    overridden: Vec<Step>,
    pub empty_productions: Vec<ItemId>,
    pub terminals: Set,
}

/// The [`Cfg::slot`] of a symbol and an item just after that symbol, packed so that steps sort quickly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Step(u64);

impl Step {
    fn over(cfg: &Cfg, item: ItemId, symbol: Symbol) -> Step {
        Step((cfg.slot(symbol) as u64) << 32 | u64::from(item.next().0))
    }

    fn slot(self) -> u32 {
        (self.0 >> 32) as u32
    }

    fn item(self) -> ItemId {
        ItemId(self.0 as u32)
    }
}

fn by_symbol(steps: &[Step]) -> impl Iterator<Item = &[Step]> {
    steps.chunk_by(|one, other| one.slot() == other.slot())
}

/// Accepting is a shift of `$` that leads to no state. The first states are those of the start symbols.
#[derive(Default)]
pub(crate) struct Automaton {
    states: Vec<State>,
    /// The slot of the symbol that leads to each state. That of a first state means nothing.
    entrances: Vec<u32>,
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
            seen: vec![usize::MAX; cfg.nonterminal_count()],
        };
        for &accepting in cfg.accepting() {
            builder.state(0, &[cfg.first_item(accepting)]);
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
        self.own_target(state, slot).or_else(|| self.shared_target(self.closure(state), slot))
    }

    pub(super) fn own_target(&self, state: StateId, slot: u32) -> Option<StateId> {
        let own = self.own_transitions(state);
        Some(own[own.binary_search_by_key(&slot, |&(slot, _)| slot).ok()?].1)
    }

    fn shared_target(&self, closure: &Closure, slot: u32) -> Option<StateId> {
        let at = closure.targets.binary_search_by_key(&slot, |&target| self.entrances[target]).ok()?;
        Some(closure.targets[at])
    }

    /// The transitions of a closure, by slot. A state's own transitions come before them.
    pub(super) fn shared_transitions<'a>(
        &'a self,
        closure: &'a Closure,
    ) -> impl DoubleEndedIterator<Item = (u32, StateId)> + Clone {
        closure.targets.iter().map(|&target| (self.entrances[target], target))
    }

    /// Visits each slot that a closure moves on, with the items after it, and the target if some state goes there.
    pub(super) fn try_for_each_move<E>(
        &self,
        closure: &Closure,
        mut visit: impl FnMut(u32, &[ItemId], Option<StateId>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.shared_transitions(closure)
            .try_for_each(|(slot, target)| visit(slot, self.kernel(target), Some(target)))?;
        by_symbol(&closure.overridden)
            .try_for_each(|steps| visit(steps[0].slot(), &Vec::from_iter(steps.iter().map(|step| step.item())), None))
    }

    /// Sorted by symbol.
    pub fn transitions(&self, cfg: &Cfg, state: StateId) -> Vec<(Symbol, StateId)> {
        let mut all = self.own_transitions(state).to_vec();
        all.extend(self.shared_transitions(self.closure(state)));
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
            let shared = (!followed[self.closure_index(state)]).then(|| self.shared_transitions(closure));
            followed[self.closure_index(state)] |= lost.is_none_or(|lost| !lost.intersects(&closure.terminals));
            let steps = self.own_transitions(state).iter().copied().chain(shared.into_iter().flatten());
            let open = steps.filter(|&(slot, target)| !reached[target] && !is_lost(slot));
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
}

#[derive(Default)]
struct Scratch {
    steps: Vec<Step>,
    seeds: Vec<Nonterminal>,
    kernel: Vec<ItemId>,
}

impl Builder<'_> {
    fn state(&mut self, slot: u32, kernel: &[ItemId]) -> StateId {
        let known = match kernel {
            [only] => Some(self.by_item[*only]).filter(|&state| state != UNKNOWN),
            _ => self.by_kernel.get(kernel).copied(),
        };
        known.unwrap_or_else(|| {
            let Automaton { states, entrances, kernels, .. } = &mut self.automaton;
            let (state, start) = (StateId::new(states.len()), kernels.len() as u32);
            kernels.extend(kernel);
            entrances.push(slot);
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
            Some(Step::over(cfg, item, symbol))
        }));
        steps.sort_unstable();
        seeds.clear();
        seeds.extend(steps.iter().map_while(|step| cfg.symbol_in(step.slot() as usize).nonterminal()));
        seeds.dedup();
        let (index, mut work) = self.closure(seeds);
        let mut closure = std::mem::take(&mut self.automaton.closures[index as usize]);
        let waiting = std::mem::take(&mut closure.overridden);
        let (mut waiting, mut new_targets) = (by_symbol(&waiting).peekable(), Vec::new());
        let start = self.automaton.own.len() as u32;
        for own in by_symbol(steps).map(Some).chain([None]) {
            let slot = own.map_or(u32::MAX, |own| own[0].slot());
            while let Some(shared) = waiting.next_if(|shared| shared[0].slot() < slot) {
                kernel.clear();
                kernel.extend(shared.iter().map(|step| step.item()));
                new_targets.push(self.state(shared[0].slot(), kernel));
            }
            let Some(own) = own else { break };
            let overridden = waiting.next_if(|shared| shared[0].slot() == slot).unwrap_or_default();
            closure.overridden.extend(overridden);
            kernel.clear();
            kernel.extend(own.iter().chain(overridden).map(|step| step.item()));
            if let Some(target) = self.automaton.shared_target(&closure, slot) {
                kernel.extend(self.automaton.kernel(target));
            }
            kernel.sort_unstable();
            work += kernel.len();
            let target = self.state(slot, kernel);
            self.automaton.own.push((slot, target));
        }
        if !new_targets.is_empty() {
            closure.targets = [&closure.targets[..], &new_targets].concat();
            closure.targets.sort_by_key(|&target| self.automaton.entrances[target]);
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
        let mut steps = Vec::new();
        let mut next = 0;
        while let Some(&nonterminal) = closure.nonterminals.get(next) {
            next += 1;
            for &production in cfg.productions_of(nonterminal) {
                let item = cfg.first_item(production);
                let Some(&first) = cfg.rhs(production).first() else {
                    closure.empty_productions.push(item);
                    continue;
                };
                steps.push(Step::over(cfg, item, first));
                let unseen =
                    first.nonterminal().filter(|&inner| std::mem::replace(&mut self.seen[inner], index) != index);
                closure.nonterminals.extend(unseen);
            }
        }
        // Keyword lists come in long sorted runs, which the stable sort merges.
        steps.sort();
        closure.nonterminals.sort_unstable();
        closure.terminals = steps.iter().filter_map(|step| cfg.symbol_in(step.slot() as usize).terminal()).collect();
        let work = steps.len();
        // The first state with this closure gives them their targets.
        self.automaton.closures.push(Closure { overridden: steps, ..closure });
        self.by_seeds.insert(seeds.into(), index as u32);
        (index as u32, work)
    }
}
