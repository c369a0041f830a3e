//! What a derivation has yet to read: a stack of unfinished productions, with the innermost on top.
//!
//! A search meets far more pairs of stacks than stacks. So a stack is stored once and has a number, and what a change
//! makes of it is worked out once.
//!
//! A derivation that grows outwards gets new entries at the *bottom* of its stack. Most of those stacks are never read
//! from, so such an entry is only noted, and the stack is built anew when its top is first needed.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::corners::{Corner, Corners};
use crate::analysis::{Digest, Reduced, Set};
use crate::grammar::{ItemId, Nonterminal, ProductionId, Symbol, index_type};

/// Stacks and changes that are kept from one search for the next. So many stay in a processor's cache, and fetching one
/// from main memory takes longer than working it out again.
const MOST_KEPT: usize = 4_000;
/// Times that one entry may stand among entries that can all be empty. If it comes again, a recursion is piling it up.
const MOST_REPEATS: usize = 2;

index_type!(Stack);

impl Stack {
    pub const EMPTY: Stack = Stack(0);
}

/// One entry of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Pending {
    /// The symbols after the dot. The production's first `erased` symbols derive nothing.
    Symbols { item: ItemId, erased: u32 },
    /// The rest of a goal whose left corner has been read: one entry of one table of corners.
    /// Leaving the way up open, and not guessing it on the way down, is what keeps the search small.
    Gap { table: u32, corner: u32 },
}

#[derive(Clone, Copy)]
enum Shape {
    Empty,
    /// An entry on top of a stack.
    On(Pending, Stack),
    /// An entry below a stack that is not empty.
    Under(Pending, Stack),
}

/// What a move does to one stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Change {
    /// This left corner of the next symbol is read. The rest of that symbol becomes a gap.
    Read(Symbol),
    /// The next symbol derives nothing.
    Erase,
    /// The corner of the topmost gap is its goal, so the gap is filled.
    Close,
    /// The corner of the topmost gap is the symbol after this item's dot, and the item's left side is the new corner.
    Rise(ItemId),
    /// The whole derivation is the symbol after this item's dot.
    Climb(ItemId),
    /// The whole derivation, which has this root, is a left corner of the symbol after this item's dot.
    Embed(ItemId, Nonterminal),
    /// All is dropped that cannot matter to so many tokens. No tree can be built after this.
    Forget(u32),
}

/// What a change did, for building the tree afterwards.
#[derive(Clone, Copy)]
pub(super) enum Effect {
    Read(Symbol),
    Erase(Symbol),
    Reduce { production: ProductionId, erased: u32 },
}

/// What a search asks about a stack at each step.
#[derive(Clone, Copy, Default)]
pub(super) struct Outline {
    /// The tokens that it can start with.
    pub first: Digest,
    /// The fewest symbols that it takes.
    pub length: u32,
    pub height: u32,
    /// `None` where it is empty, or has a gap on top.
    pub next: Option<Symbol>,
}

impl Outline {
    fn above(self, lower: Outline) -> Outline {
        Outline {
            first: if self.length == 0 { self.first.union(lower.first) } else { self.first },
            length: self.length.saturating_add(lower.length),
            height: self.height + lower.height,
            next: self.next,
        }
    }
}

/// What climbing or embedding puts at the bottom of a stack.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    outline: Outline,
    /// The entries of it that stay where the stack was empty. The others are finished at once.
    unfinished: u32,
}

pub(super) struct Stacks<'a> {
    grammar: &'a Reduced,
    /// For each item, the outline of the symbols after its dot.
    rests: Vec<Outline>,
    tables: Vec<Corners>,
    table_ids: FxHashMap<(Nonterminal, bool), u32>,
    shapes: Vec<Shape>,
    outlines: Vec<Outline>,
    ids: FxHashMap<(Pending, Stack), Stack>,
    changed: FxHashMap<(Stack, Change), Option<Stack>>,
    /// Where each stack has its [`Stacks::choices`] in `all_choices`.
    choices: Vec<Option<Range<u32>>>,
    all_choices: Vec<(Change, Stack)>,
    /// Work on tables that no budget has been charged for yet.
    pub unpaid: usize,
}

impl std::ops::Index<Stack> for Stacks<'_> {
    type Output = Outline;

    fn index(&self, stack: Stack) -> &Outline {
        &self.outlines[stack]
    }
}

impl<'a> Stacks<'a> {
    pub fn new(grammar: &'a Reduced) -> Stacks<'a> {
        let (tables, table_ids, ids, changed, all_choices) = Default::default();
        let (shapes, outlines, choices) = (vec![Shape::Empty], vec![Outline::default()], vec![Some(0..0)]);
        let rest = |item: ItemId| Outline {
            first: grammar.sets.first_after[item].digest(),
            length: grammar.sets.solid_after[item],
            height: 1,
            next: grammar.cfg.next_symbol(item),
        };
        let rests = (0..grammar.cfg.item_count()).map(ItemId::new).map(rest).collect();
        Stacks { grammar, rests, tables, table_ids, shapes, outlines, ids, changed, choices, all_choices, unpaid: 0 }
    }

    /// Frees the stacks, if there are many. No search may hold one then.
    pub fn tidy(&mut self) {
        if self.shapes.len() + self.changed.len() > MOST_KEPT {
            self.shapes.truncate(1);
            self.outlines.truncate(1);
            self.choices.truncate(1);
            self.all_choices.clear();
            self.ids.clear();
            self.changed.clear();
        }
    }

    /// The stack of what follows an item's dot.
    pub fn start(&mut self, item: ItemId, effect: &mut impl FnMut(Effect)) -> Stack {
        self.settled(Pending::Symbols { item, erased: 0 }, Stack::EMPTY, effect)
    }

    /// [`Stacks::apply`], where the effects are not wanted.
    pub fn after(&mut self, stack: Stack, change: Change) -> Option<Stack> {
        if let Some(&known) = self.changed.get(&(stack, change)) {
            return known;
        }
        let result = self.apply(stack, change, &mut |_| {});
        self.changed.insert((stack, change), result);
        result
    }

    /// That of [`Change::Climb`].
    pub fn climbing(&self, parent: ItemId) -> Growth {
        let outline = self.rests[parent.next()];
        Growth { outline, unfinished: u32::from(outline.next.is_some()) }
    }

    /// That of [`Change::Embed`], if it can be made.
    pub fn embedding(&mut self, parent: ItemId, root: Nonterminal) -> Option<Growth> {
        let gap = self.gap(self.rests[parent].next?.nonterminal()?, Symbol::Nonterminal(root), true)?;
        let rest = self.climbing(parent);
        let unfinished = if self.finishes(gap, &mut |_| {}) { rest.unfinished } else { 2 };
        Some(Growth { outline: self.outline(gap).above(rest.outline), unfinished })
    }

    /// The measures that a stack would have with a growth.
    #[inline]
    pub fn grown(&self, stack: Stack, Growth { outline, unfinished }: Growth) -> Outline {
        if stack == Stack::EMPTY {
            Outline { height: unfinished, next: None, ..outline }
        } else {
            self[stack].above(outline)
        }
    }

    /// The changes that a stack can make on its own without reading, each with its result and the outline of that.
    pub fn choices(&mut self, stack: Stack) -> impl Iterator<Item = (Change, Stack, Outline)> {
        let range = self.choices[stack].clone().unwrap_or_else(|| {
            let mut changes = SmallVec::<[Change; 8]>::new();
            if let Some((Pending::Gap { table, corner }, _)) = self.split(stack) {
                changes.extend(self.corner(table, corner).parents.iter().copied().map(Change::Rise));
                changes.extend((corner == 0).then_some(Change::Close));
            } else if self[stack].next.is_some_and(|symbol| self.grammar.is_nullable(symbol)) {
                changes.push(Change::Erase);
            }
            let start = self.all_choices.len() as u32;
            for change in changes {
                let result = self.apply(stack, change, &mut |_| {});
                self.all_choices.extend(result.map(|result| (change, result)));
            }
            self.choices[stack].insert(start..self.all_choices.len() as u32).clone()
        });
        let choices = &self.all_choices[range.start as usize..range.end as usize];
        choices.iter().map(|&(change, result)| (change, result, self.outlines[result]))
    }

    /// Makes a change, if it can be made, and then those that leave no choice.
    pub fn apply(&mut self, stack: Stack, change: Change, effect: &mut impl FnMut(Effect)) -> Option<Stack> {
        let cfg = &*self.grammar.cfg;
        let rest = |item: ItemId, erased| Pending::Symbols { item: item.next(), erased };
        let top = match change {
            Change::Climb(_) | Change::Embed(..) | Change::Forget(_) => None,
            _ => self.split(stack),
        };
        match (change, top) {
            (Change::Read(corner), Some((Pending::Symbols { item, erased }, below))) => {
                effect(Effect::Read(corner));
                let Some(goal) = cfg.next_symbol(item)?.nonterminal() else {
                    return Some(self.settled(rest(item, erased), below, effect));
                };
                let (gap, below) = (self.gap(goal, corner, false)?, self.push(rest(item, erased), below));
                Some(self.settled(gap, below, effect))
            }
            (Change::Erase, Some((Pending::Symbols { item, erased }, below))) => {
                effect(Effect::Erase(cfg.next_symbol(item)?));
                Some(self.settled(rest(item, erased), below, effect))
            }
            (Change::Close, Some((Pending::Gap { .. }, below))) => Some(self.settle(below, effect)),
            (Change::Rise(parent), Some((Pending::Gap { table, .. }, below))) => {
                let corner = self.tables[table as usize].0.get_index_of(&Symbol::Nonterminal(cfg.lhs_at(parent)))?;
                let below = self.push(Pending::Gap { table, corner: corner as u32 }, below);
                Some(self.settled(rest(parent, cfg.dot(parent) as u32), below, effect))
            }
            (Change::Climb(parent), _) if stack == Stack::EMPTY => Some(self.settled(rest(parent, 0), stack, effect)),
            (Change::Climb(parent), _) => Some(self.put_under(rest(parent, 0), stack)),
            (Change::Embed(parent, root), _) => {
                let gap = self.gap(cfg.next_symbol(parent)?.nonterminal()?, Symbol::Nonterminal(root), true)?;
                if stack == Stack::EMPTY {
                    let below = self.push(rest(parent, 0), stack);
                    return Some(self.settled(gap, below, effect));
                }
                let above = self.put_under(gap, stack);
                Some(self.put_under(rest(parent, 0), above))
            }
            (Change::Forget(needed), _) => self.shortened(stack, needed),
            _ => None,
        }
    }

    /// Only what matters to the next `needed` tokens. `None` where that may go on growing without end.
    fn shortened(&mut self, stack: Stack, needed: u32) -> Option<Stack> {
        let (mut kept, mut length) = (SmallVec::<[Pending; 16]>::new(), 0);
        for pending in self.entries(stack).filter(|&pending| !self.measure(pending).0.is_empty()) {
            let (own_length, pending) = match pending {
                Pending::Symbols { item, .. } => (self.measure(pending).1, Pending::Symbols { item, erased: 0 }),
                gap => (self.measure(gap).1, gap),
            };
            let optional = kept.iter().rev().take_while(|&&above| self.measure(above).1 == 0);
            if own_length == 0 && optional.filter(|&&above| above == pending).count() == MOST_REPEATS {
                return None;
            }
            kept.push(pending);
            length += own_length;
            if length >= needed {
                break;
            }
        }
        Some(self.built(&kept))
    }

    /// For each entry from the top down, the tokens that it can start with, and the fewest symbols that it takes.
    pub fn measures(&self, stack: Stack) -> impl Iterator<Item = (&Set, u32)> {
        self.entries(stack).map(|pending| self.measure(pending))
    }

    /// The left corners of two goals.
    pub fn corners(&mut self, goals: [Nonterminal; 2]) -> [&Corners; 2] {
        goals.map(|goal| self.table(goal, false)).map(|table| &self.tables[table as usize])
    }

    /// From the top down.
    fn entries(&self, mut stack: Stack) -> impl Iterator<Item = Pending> {
        let mut lower = SmallVec::<[Pending; 16]>::new();
        std::iter::from_fn(move || {
            while let Shape::Under(pending, above) = self.shapes[stack] {
                lower.push(pending);
                stack = above;
            }
            let Shape::On(pending, below) = self.shapes[stack] else { return lower.pop() };
            stack = below;
            Some(pending)
        })
    }

    /// The top entry, and the stack below it.
    fn split(&mut self, stack: Stack) -> Option<(Pending, Stack)> {
        if matches!(self.shapes[stack], Shape::Under(..)) {
            let built = self.built(&SmallVec::<[Pending; 16]>::from_iter(self.entries(stack)));
            self.shapes[stack] = self.shapes[built];
        }
        if let Shape::On(pending, below) = self.shapes[stack] { Some((pending, below)) } else { None }
    }

    /// `entries` go from the top down.
    fn built(&mut self, entries: &[Pending]) -> Stack {
        entries.iter().rev().fold(Stack::EMPTY, |below, &pending| self.push(pending, below))
    }

    /// Pushes an entry, and then settles.
    fn settled(&mut self, pending: Pending, below: Stack, effect: &mut impl FnMut(Effect)) -> Stack {
        if self.finishes(pending, effect) { self.settle(below, effect) } else { self.push(pending, below) }
    }

    /// Drops the finished entries from the top.
    fn settle(&self, mut stack: Stack, effect: &mut impl FnMut(Effect)) -> Stack {
        while let Shape::On(pending, below) = self.shapes[stack]
            && self.finishes(pending, effect)
        {
            stack = below;
        }
        stack
    }

    /// Whether an entry has nothing left to read or to choose. A production is then reduced.
    fn finishes(&self, pending: Pending, effect: &mut impl FnMut(Effect)) -> bool {
        let cfg = &*self.grammar.cfg;
        match pending {
            Pending::Symbols { item, erased } if self.rests[item].next.is_none() => {
                effect(Effect::Reduce { production: cfg.production_at(item), erased });
                true
            }
            Pending::Gap { table, corner: 0 } => self.corner(table, 0).parents.is_empty(),
            _ => false,
        }
    }

    fn push(&mut self, pending: Pending, below: Stack) -> Stack {
        let new = Stack::new(self.shapes.len());
        match *self.ids.entry((pending, below)).or_insert(new) {
            known if known != new => known,
            _ => self.add(Shape::On(pending, below), self.outline(pending).above(self[below])),
        }
    }

    fn put_under(&mut self, pending: Pending, above: Stack) -> Stack {
        self.add(Shape::Under(pending, above), self[above].above(self.outline(pending)))
    }

    fn add(&mut self, shape: Shape, outline: Outline) -> Stack {
        self.shapes.push(shape);
        self.outlines.push(outline);
        self.choices.push(None);
        Stack::new(self.shapes.len() - 1)
    }

    fn outline(&self, pending: Pending) -> Outline {
        if let Pending::Symbols { item, .. } = pending {
            return self.rests[item];
        }
        let (first, length) = self.measure(pending);
        Outline { first: first.digest(), length, height: 1, next: None }
    }

    fn measure(&self, pending: Pending) -> (&Set, u32) {
        let sets = &self.grammar.sets;
        match pending {
            Pending::Symbols { item, .. } => (&sets.first_after[item], sets.solid_after[item]),
            Pending::Gap { table, corner } => (&self.corner(table, corner).first, self.corner(table, corner).distance),
        }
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
}
