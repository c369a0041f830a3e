//! Two derivations that part at a conflict and must go on to read the same symbols.
//!
//! This is the product parser of Isradisaikul and Myers (PLDI 2015), with two changes that shrink its search. LR
//! states are no part of a configuration: it is enough that some state holds both outermost items. And symbols are
//! matched at a common left corner and then built upwards, so that no production is guessed before it is needed.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::side::{Effect, Pending, Side, Top};
use crate::analysis::corners::{Corner, Corners, Meeting};
use crate::analysis::lr::{StateId, Tables};
use crate::analysis::{Reduced, Set};
use crate::grammar::{Cfg, ItemId, Nonterminal, Symbol};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Pair {
    pub sides: [Side; 2],
    /// Symbols read after the conflict. A search for a proof counts only up to one.
    pub read: u8,
}

impl Pair {
    /// Both trees are whole, and have the same root.
    pub fn is_unified(&self) -> bool {
        let [one, other] = &self.sides;
        one.pending.is_empty() && other.pending.is_empty() && one.top == other.top && matches!(one.top, Top::Whole(_))
    }

    /// Symbols that can be empty pile up without end behind a recursion, and make every step slower.
    pub fn is_overgrown(&self) -> bool {
        const MOST_PENDING: usize = 32;
        self.sides.iter().any(|side| side.pending.len() > MOST_PENDING)
    }

    /// What one move from here counts as.
    pub fn steps(&self) -> usize {
        1 + self.sides.iter().map(|side| side.pending.len()).sum::<usize>() / 8
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// Both read this corner of their next symbols.
    Read(Symbol),
    /// A side's next symbol derives nothing.
    Erase(usize),
    /// A side's corner is its goal.
    Close(usize),
    /// A side's corner starts the production of this item.
    Rise(usize, ItemId),
    /// A side's whole tree is the symbol after this item's dot.
    Climb(usize, ItemId),
    /// A side's whole tree is a left corner of the symbol after this item's dot.
    Embed(usize, ItemId),
    /// Both climb, as they must where a top-down parser chooses.
    ClimbTogether(ItemId),
}

/// The grammar, with what searches have learnt about it so far.
pub(crate) struct Product<'a> {
    pub(super) grammar: &'a Reduced,
    /// `None` for an LL clash, where both derivations share all that surrounds the choice.
    pub(super) lr: Option<&'a Tables>,
    tables: Vec<Corners>,
    table_ids: FxHashMap<(Nonterminal, bool), u32>,
    meetings: FxHashMap<[Nonterminal; 2], Rc<Meeting>>,
    /// The states that hold each top.
    homes: FxHashMap<Top, Set>,
    /// The kernel items that share a state with an open top, and have a nonterminal after the dot.
    neighbours: FxHashMap<ItemId, Rc<[ItemId]>>,
    /// Work on the above that no budget has been charged for yet.
    pub(super) unpaid: usize,
}

impl<'a> Product<'a> {
    pub fn new(grammar: &'a Reduced, lr: Option<&'a Tables>) -> Product<'a> {
        let automaton = lr.map(|lr| &lr.automaton);
        let mut homes: FxHashMap<Top, Vec<usize>> = FxHashMap::default();
        for (automaton, state) in
            automaton.into_iter().flat_map(|automaton| automaton.states().map(move |state| (automaton, state)))
        {
            let kernel = automaton.kernel(state).iter().map(|&item| Top::at(&grammar.cfg, item));
            for top in kernel.chain(automaton.predicted(state).iter().copied().map(Top::Whole)) {
                homes.entry(top).or_default().push(state.index());
            }
        }
        let homes = homes.into_iter().map(|(top, states)| (top, Set::of(states))).collect();
        let (table_ids, meetings, neighbours) = Default::default();
        Product { grammar, lr, tables: Vec::new(), table_ids, meetings, homes, neighbours, unpaid: 0 }
    }

    fn table(&mut self, goal: Nonterminal, strict: bool) -> u32 {
        *self.table_ids.entry((goal, strict)).or_insert_with(|| {
            let corners = self.tables.push_mut(Corners::new(self.grammar, goal, strict));
            self.unpaid += corners.0.values().map(|corner| corner.parents.len()).sum::<usize>() / 2;
            self.tables.len() as u32 - 1
        })
    }

    fn corner(&self, table: u32, corner: u32) -> &Corner {
        &self.tables[table as usize].0[corner as usize]
    }

    /// The rest of `goal` after `corner`, if that is one of its corners.
    fn gap(&mut self, goal: Nonterminal, corner: Symbol, strict: bool) -> Option<Pending> {
        let table = self.table(goal, strict);
        Some(Pending::Gap { table, corner: self.tables[table as usize].0.get_index_of(&corner)? as u32 })
    }

    /// The tokens that something pending can start with, and the fewest symbols that it takes.
    pub(super) fn measure(&self, pending: Pending) -> (&Set, u32) {
        match pending {
            Pending::Symbols { item, .. } => {
                (&self.grammar.sets.first_after[item], self.grammar.sets.solid_after[item])
            }
            Pending::Gap { table, corner } => (&self.corner(table, corner).first, self.corner(table, corner).distance),
        }
    }

    /// Sets that together hold every token that a side can read next.
    pub(super) fn next_tokens(&self, side: &Side) -> SmallVec<[&Set; 6]> {
        let mut sets = SmallVec::new();
        for &pending in side.pending.iter().rev() {
            let (first, length) = self.measure(pending);
            sets.push(first);
            if length > 0 {
                return sets;
            }
        }
        sets.push(&self.grammar.sets.follow[side.top.lhs(&self.grammar.cfg)]);
        sets
    }

    /// Whether both sides could read the same token next. The first after the conflict must be one of `wanted`.
    pub(super) fn is_viable(&self, pair: &Pair, wanted: &Set) -> bool {
        let [one, other] = [0, 1].map(|side| self.next_tokens(&pair.sides[side]));
        let has_wanted = |sets: &[&Set]| pair.read > 0 || sets.iter().any(|set| set.intersects(wanted));
        has_wanted(&one) && has_wanted(&other) && one.iter().any(|a| other.iter().any(|b| a.intersects(b)))
    }

    /// The symbols at which the next symbols of the two sides can meet.
    pub(super) fn meeting(&mut self, symbols: [Symbol; 2]) -> Rc<Meeting> {
        let [Symbol::Nonterminal(one), Symbol::Nonterminal(other)] = symbols else {
            let meets = self.grammar.first(symbols[0]).intersects(self.grammar.first(symbols[1]));
            return Rc::new(Meeting {
                highest: meets.then_some(symbols[0].max(symbols[1])).into_iter().collect(),
                lower: Vec::new(),
            });
        };
        let [left, right] = [one, other].map(|goal| self.table(goal, false) as usize);
        Rc::clone(self.meetings.entry([one, other]).or_insert_with(|| {
            self.unpaid += self.tables[left].0.len() / 8;
            Rc::new(Meeting::new(&self.tables[left], &self.tables[right]))
        }))
    }

    /// Every move but [`Move::Read`]. With `may_end`, also those that only serve to let both trees end here.
    pub(super) fn moves(&mut self, pair: &Pair, may_end: bool, moves: &mut Vec<Move>) {
        let Some(idle) = pair.sides.iter().position(|side| side.pending.is_empty()) else {
            match pair.sides.iter().position(|side| matches!(side.pending.last(), Some(Pending::Gap { .. }))) {
                Some(side) => self.own_moves(pair, side, moves),
                None => (0..2).for_each(|side| self.own_moves(pair, side, moves)),
            }
            return;
        };
        let cfg = &*self.grammar.cfg;
        let other = 1 - idle;
        let parents = |top: Top| self.grammar.occurrences().get(top.lhs(cfg).index());
        let is_whole = |side: usize| matches!(pair.sides[side].top, Top::Whole(_));
        if may_end && is_whole(idle) && pair.sides[other].pending.iter().all(|&pending| self.measure(pending).1 == 0) {
            self.own_moves(pair, other, moves);
            moves.retain(
                |step| !matches!(*step, Move::Rise(_, item) if !self.grammar.sets.is_nullable_after(item.next())),
            );
        }
        if self.lr.is_none() {
            return moves.extend(parents(pair.sides[idle].top).iter().copied().map(Move::ClimbTogether));
        }
        let mut climbs = false;
        for side in (0..2).filter(|&side| pair.sides[side].pending.is_empty() && is_whole(side)) {
            self.unpaid += parents(pair.sides[side].top).len() / 8;
            let fits = |parent: &&ItemId| self.share_a_state(Top::at(cfg, **parent), pair.sides[1 - side].top);
            moves.extend(parents(pair.sides[side].top).iter().filter(fits).map(|&parent| Move::Climb(side, parent)));
            climbs = true;
        }
        // The idle side needs symbols to its left first, and the other must then have them too.
        if let (false, Top::Open(item)) = (climbs, pair.sides[idle].top) {
            moves.extend(self.neighbours(item).iter().map(|&parent| Move::Embed(other, parent)));
        }
    }

    /// The moves that one side makes alone on what it has next.
    fn own_moves(&self, pair: &Pair, side: usize, moves: &mut Vec<Move>) {
        match pair.sides[side].pending.last() {
            Some(&Pending::Gap { table, corner }) => {
                moves.extend(self.corner(table, corner).parents.iter().map(|&parent| Move::Rise(side, parent)));
                moves.extend((corner == 0).then_some(Move::Close(side)));
            }
            _ => {
                let next = pair.sides[side].next_symbol(&self.grammar.cfg);
                moves.extend(next.filter(|&symbol| self.grammar.is_nullable(symbol)).map(|_| Move::Erase(side)));
            }
        }
    }

    fn share_a_state(&self, one: Top, other: Top) -> bool {
        self.homes.get(&one).zip(self.homes.get(&other)).is_some_and(|(one, other)| one.intersects(other))
    }

    /// The states that hold both tops.
    pub(super) fn common_states(&self, [one, other]: [Top; 2]) -> Set {
        self.homes.get(&one).zip(self.homes.get(&other)).map(|(one, other)| one.intersection(other)).unwrap_or_default()
    }

    fn neighbours(&mut self, item: ItemId) -> Rc<[ItemId]> {
        let cfg = &*self.grammar.cfg;
        Rc::clone(self.neighbours.entry(item).or_insert_with(|| {
            let states = self.lr.map(|lr| &lr.automaton).zip(self.homes.get(&Top::Open(item)));
            let kernels = states
                .into_iter()
                .flat_map(|(automaton, states)| states.ids().flat_map(|state| automaton.kernel(StateId::new(state))));
            let mut items: Vec<ItemId> = kernels.copied().collect();
            self.unpaid += items.len() / 8;
            items.retain(|&item| matches!(cfg.next_symbol(item), Some(Symbol::Nonterminal(_))));
            items.sort_unstable();
            items.dedup();
            items.into()
        }))
    }

    /// Makes a move, if it can be made. Returns how many symbols it adds to the left of the conflict.
    pub(super) fn apply(
        &mut self,
        pair: &mut Pair,
        step: Move,
        effect: &mut impl FnMut(usize, Effect),
    ) -> Option<usize> {
        let cfg = &*self.grammar.cfg;
        match step {
            Move::Read(corner) => {
                for (index, side) in pair.sides.iter_mut().enumerate() {
                    let goal = side.next_symbol(cfg)?;
                    side.advance();
                    if let Symbol::Nonterminal(goal) = goal {
                        side.pending.push(self.gap(goal, corner, false)?);
                    }
                    effect(index, Effect::Read(corner));
                }
            }
            Move::Erase(side) => {
                effect(side, Effect::Erase(pair.sides[side].next_symbol(cfg)?));
                pair.sides[side].advance();
            }
            Move::Close(side) => drop(pair.sides[side].pending.pop()),
            Move::Rise(side, parent) => {
                let Some(Pending::Gap { table, corner }) = pair.sides[side].pending.last_mut() else { return None };
                *corner = self.tables[*table as usize].0.get_index_of(&Symbol::Nonterminal(cfg.lhs_at(parent)))? as u32;
                pair.sides[side].pending.push(Pending::Symbols { item: parent.next(), erased: cfg.dot(parent) as u32 });
            }
            Move::Climb(side, parent) => climb(cfg, &mut pair.sides[side], parent),
            Move::ClimbTogether(parent) => pair.sides.iter_mut().for_each(|side| climb(cfg, side, parent)),
            Move::Embed(side, parent) => {
                let (side, goal) = (&mut pair.sides[side], cfg.next_symbol(parent)?.nonterminal()?);
                side.pending.insert(0, self.gap(goal, Symbol::Nonterminal(side.top.lhs(cfg)), true)?);
                climb(cfg, side, parent);
            }
        }
        Some(self.settle(pair, effect))
    }

    /// Makes the moves that leave no choice. Returns how many symbols they add to the left of the conflict.
    pub(super) fn settle(&self, pair: &mut Pair, effect: &mut impl FnMut(usize, Effect)) -> usize {
        let cfg = &*self.grammar.cfg;
        let shared = pair.sides.iter().map(|side| side.top.missing(cfg)).min().unwrap_or_default();
        for (index, side) in pair.sides.iter_mut().enumerate() {
            side.reduce(cfg, &mut |reduced| effect(index, reduced));
            while let Some(&Pending::Gap { table, corner: 0 }) = side.pending.last()
                && self.corner(table, 0).parents.is_empty()
            {
                side.pending.pop();
                side.reduce(cfg, &mut |reduced| effect(index, reduced));
            }
            if let Top::Open(item) = side.top {
                side.top = Top::at(cfg, item.back(shared));
                effect(index, Effect::Widen(item, shared));
            }
        }
        shared
    }
}

fn climb(cfg: &Cfg, side: &mut Side, parent: ItemId) {
    side.top = Top::at(cfg, parent);
    side.pending.insert(0, Pending::Symbols { item: parent.next(), erased: 0 });
}
