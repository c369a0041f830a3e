//! Follows all pairs of runs from one conflict, with their stacks folded into a finite graph.
//!
//! A *cell* stands for the entries that one parser pushed while the two were in some pair of states, and has an edge to
//! each cell that such an entry lay on. So a cell's paths hold all real stacks, and some more.
//!
//! The invariant: after each move of two real runs, some [`Pair`] has been found whose cells have the real stacks among
//! their paths, whose tokens hold the real next one, and whose `together` is at most the real number. Each move keeps
//! this, since edges and tokens are only ever added, and a pair is visited again when either grows.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::moves::{Choice, DeadEnds, Parsers, Push, Tops};
use crate::analysis::Set;
use crate::analysis::lr::StateId;
use crate::grammar::{ProductionId, Symbol, Terminal};
use crate::limits::{Budget, Stop};

/// Where the parsers part.
pub(super) struct Start<'a> {
    /// The topmost states of both, from the top down. Below those, each may have any path of the automaton.
    pub stack: &'a [StateId],
    pub tokens: &'a Set,
}

pub(super) enum Outcome {
    /// Unless they part again at one of these, which the search met and did not follow.
    NeverAccept {
        dead_ends: Vec<(StateId, Choice)>,
    },
    MayAccept,
}

/// What tells cells apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    /// It was there before the conflict, at any depth.
    Earlier,
    /// It is this far down in [`Start::stack`].
    Known(usize),
    /// One parser pushed it, while the other was in the state `beside`.
    Pushed { parser: usize, beside: StateId, together: usize },
}

type CellId = usize;
type PairId = usize;

#[derive(Default)]
struct Cell {
    below: Vec<CellId>,
    /// The pairs with a reduction that went through here, and so have to see any later edge.
    readers: Vec<PairId>,
}

/// Both parsers at one place of the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    tops: [CellId; 2],
    /// How many of the topmost symbols they pushed together.
    together: usize,
    /// The second parser took the conflict's shift, and waits for the first to get there.
    waits: bool,
}

struct Progress {
    /// What can come next.
    tokens: Set,
    is_queued: bool,
}

struct Search<'a, 'b> {
    parsers: &'b mut Parsers<'a>,
    cells: IndexMap<(StateId, Origin), Cell, FxBuildHasher>,
    edges: FxHashSet<(CellId, CellId)>,
    reads: FxHashSet<(CellId, PairId)>,
    pairs: IndexMap<Pair, Progress, FxBuildHasher>,
    queue: VecDeque<PairId>,
    /// The parsers may both accept, so there will be no proof.
    has_failed: bool,
    dead_ends: &'b DeadEnds,
    met_dead_ends: FxHashSet<(StateId, Choice)>,
}

/// Whether the parsers can both accept after they take the two actions of `choice`. Of several `starts`, none may
/// have more than one state.
pub(super) fn run<'s>(
    parsers: &mut Parsers,
    choice: Choice,
    starts: impl IntoIterator<Item = Start<'s>>,
    dead_ends: &DeadEnds,
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let (cells, edges, reads, pairs, queue, met_dead_ends) = Default::default();
    let mut search = Search { parsers, cells, edges, reads, pairs, queue, has_failed: false, dead_ends, met_dead_ends };
    for Start { stack, tokens } in starts {
        let mut top = search.cell(stack[stack.len() - 1], Origin::Earlier);
        for (depth, &state) in stack.iter().enumerate().rev().skip(1) {
            let below = std::mem::replace(&mut top, search.cell(state, Origin::Known(depth)));
            search.cells[top].below = vec![below];
        }
        let pair = Pair { tops: [top; 2], together: 0, waits: choice.rival.is_none() };
        search.reduce(pair, None, [Some(choice.reduction), choice.rival], tokens, budget)?;
    }
    while let Some(pair) = search.queue.pop_front().filter(|_| !search.has_failed) {
        search.visit(pair, budget)?;
    }
    let dead_ends = search.met_dead_ends.into_iter().collect();
    Ok(if search.has_failed { Outcome::MayAccept } else { Outcome::NeverAccept { dead_ends } })
}

impl Search<'_, '_> {
    /// Makes every move from one pair.
    fn visit(&mut self, id: PairId, budget: &mut Budget) -> Result<(), Stop> {
        let Some((&pair, progress)) = self.pairs.get_index_mut(id) else { return Ok(()) };
        progress.is_queued = false;
        let (tokens, states) = (progress.tokens.clone(), pair.tops.map(|top| self.state(top)));
        let tops = Tops { states, together: pair.together, waits: pair.waits, tokens: &tokens };
        let open = |choice, tokens: Set| match self.dead_ends.tokens((states[0], choice)) {
            Some(dead) => {
                self.met_dead_ends.insert((states[0], choice));
                tokens.difference(dead)
            }
            None => tokens,
        };
        for (productions, tokens) in self.parsers.reductions(tops, open) {
            self.reduce(pair, Some(id), productions, &tokens, budget)?;
        }
        self.has_failed |= self.parsers.shifts(tops).contains(Terminal::END);
        let pushes = self.parsers.pushes(tops);
        budget.spend(2 + pushes.len())?;
        for Push { states, tokens } in pushes {
            let together = self.parsers.that_matter(states, pair.together + 1);
            let tops = [0, 1].map(|parser| self.push(parser, states, together, pair.tops[parser]));
            self.add(Pair { tops, together, waits: false }, &tokens);
        }
        Ok(())
    }

    /// Each parser reduces by its production, if it has one, while one of `tokens` is next.
    fn reduce(
        &mut self,
        pair: Pair,
        reader: Option<PairId>,
        productions: [Option<ProductionId>; 2],
        tokens: &Set,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let firsts = self.landings(pair.tops[0], productions[0], reader, budget)?;
        let seconds = self.landings(pair.tops[1], productions[1], reader, budget)?;
        budget.spend(firsts.len() * seconds.len())?;
        for landings in firsts.iter().flat_map(|first| seconds.iter().map(move |second| [first, second])) {
            let states = landings.map(|&(state, _)| state);
            let Some(tokens) = self.parsers.viable(states, tokens) else { continue };
            let mut tops = pair.tops;
            for parser in (0..2).filter(|&parser| productions[parser].is_some()) {
                budget.spend(landings[parser].1.len())?;
                landings[parser].1.iter().for_each(|&below| tops[parser] = self.push(parser, states, 0, below));
            }
            self.has_failed |= !pair.waits && states[0] == states[1] && self.have_met(tops);
            self.add(Pair { tops, together: 0, waits: pair.waits }, &tokens);
        }
        Ok(())
    }

    /// The states that a reduction can lead to, each with the cells that it is then pushed on.
    fn landings(
        &mut self,
        top: CellId,
        production: Option<ProductionId>,
        reader: Option<PairId>,
        budget: &mut Budget,
    ) -> Result<Vec<(StateId, Vec<CellId>)>, Stop> {
        let (tables, cfg) = (self.parsers.tables, &*self.parsers.tables.grammar.cfg);
        let Some(production) = production else { return Ok(vec![(self.state(top), Vec::new())]) };
        let mut cells = vec![top];
        for _ in cfg.rhs(production) {
            let mut below = Vec::new();
            for cell in cells {
                self.open(cell, reader);
                below.extend(&self.cells[cell].below);
            }
            budget.spend(1 + below.len() / 2)?;
            below.sort_unstable();
            below.dedup();
            cells = below;
        }
        let lhs = Symbol::Nonterminal(cfg[production].lhs);
        let mut landings: IndexMap<StateId, Vec<CellId>, FxBuildHasher> = IndexMap::default();
        for cell in cells {
            let target = tables.automaton.goto(cfg, self.state(cell), lhs);
            target.into_iter().for_each(|target| landings.entry(target).or_default().push(cell));
        }
        Ok(landings.into_iter().collect())
    }

    /// Makes a cell ready to be popped. What is below an earlier one is known at once, and never grows.
    fn open(&mut self, cell: CellId, reader: Option<PairId>) {
        let Some((&(state, origin), known)) = self.cells.get_index_mut(cell) else { return };
        if matches!(origin, Origin::Pushed { .. }) {
            known.readers.extend(reader.filter(|&reader| self.reads.insert((cell, reader))));
        } else if known.below.is_empty() {
            let before = self.parsers.tables.predecessors(state);
            self.cells[cell].below = before.map(|state| self.cell(state, Origin::Earlier)).collect();
        }
    }

    /// Whether two tops in one state stand on the same cell from before the conflict. The parsers could then go on as one, and accept, so
    /// this only makes the search fail sooner.
    fn have_met(&self, [one, other]: [CellId; 2]) -> bool {
        let is_old =
            |cell: CellId| self.cells.get_index(cell).is_some_and(|(key, _)| !matches!(key.1, Origin::Pushed { .. }));
        self.cells[one].below.iter().any(|&below| is_old(below) && self.edges.contains(&(other, below)))
    }

    fn state(&self, cell: CellId) -> StateId {
        self.cells.get_index(cell).map(|(&(state, _), _)| state).unwrap_or_default()
    }

    fn cell(&mut self, state: StateId, origin: Origin) -> CellId {
        let entry = self.cells.entry((state, origin));
        let cell = entry.index();
        entry.or_default();
        cell
    }

    fn push(&mut self, parser: usize, states: [StateId; 2], together: usize, below: CellId) -> CellId {
        let cell = self.cell(states[parser], Origin::Pushed { parser, beside: states[1 - parser], together });
        if self.edges.insert((cell, below)) {
            self.cells[cell].below.push(below);
            for at in 0..self.cells[cell].readers.len() {
                self.enqueue(self.cells[cell].readers[at]);
            }
        }
        cell
    }

    fn add(&mut self, pair: Pair, tokens: &Set) {
        let entry = self.pairs.entry(pair);
        let id = entry.index();
        let known = entry.or_insert(Progress { tokens: Set::default(), is_queued: false });
        if !tokens.is_subset(&known.tokens) {
            known.tokens = known.tokens.union(tokens);
            self.enqueue(id);
        }
    }

    fn enqueue(&mut self, pair: PairId) {
        if !std::mem::replace(&mut self.pairs[pair].is_queued, true) {
            self.queue.push_back(pair);
        }
    }
}
