//! A grammar as a deterministic automaton over terminals and nonterminals, which is built as far as it is asked about.
//!
//! A state is a *remainder*: the set of all stacks of what a parser can still have to read. After `a`, the rule
//! `S → a S b | a c` leaves `{S b, c}`, and after the symbol `S` that leaves `{b}`. The invariant: if reading `α` from a
//! rule leads to a remainder, then the rule derives `α β` for each `β` that one of its stacks derives. The converse need
//! not hold, so a stack may always be dropped, which costs a proof at worst.
//!
//! A rule is not expanded from the top, which left recursion would make endless. The symbol that is read is taken as
//! its left corner, and a *gap* on the stack stands for the way from there up to the rule. Frames that derive only the
//! empty string are dropped, so left and right recursion both return to a remainder that is known. A right-linear or
//! left-linear grammar thus has finitely many.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::analysis::Reduced;
use crate::analysis::corners::Corners;
use crate::grammar::{ItemId, Nonterminal, Symbol};
use crate::limits::{Budget, Stop};

/// Frames on a stack. One that grows this high is nearly always following a recursion that it will never close.
const HIGHEST: u32 = 120;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Remainder(u32);

impl Remainder {
    /// It has no stack, so nothing can follow.
    pub const DEAD: Remainder = Remainder(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Frame {
    /// A whole rule. Only the remainder that a rule starts with has this.
    Whole(Nonterminal),
    /// The symbols after the dot.
    Rest(ItemId),
    /// What remains of `goal` after the corner with this index in its [`Corners`].
    Gap { goal: Nonterminal, corner: usize },
}

/// An index into [`Remainders::stacks`]; `None` is the empty stack.
type Stack = Option<u32>;

/// The ways in which a remainder can go on.
#[derive(Default)]
struct Heads {
    /// Each next symbol, with the stack that follows it.
    next: Vec<(Symbol, Stack)>,
    may_end: bool,
}

pub(super) struct Remainders<'a> {
    grammar: &'a Reduced,
    corners: FxHashMap<Nonterminal, Rc<Corners>>,
    /// The top frame, the stack below it, and the height.
    stacks: IndexSet<(Frame, Stack, u32), FxBuildHasher>,
    /// Each is sorted.
    remainders: IndexSet<Vec<Stack>, FxBuildHasher>,
    heads: FxHashMap<Remainder, Rc<Heads>>,
    transitions: FxHashMap<(Remainder, Symbol), Remainder>,
    /// Work that no budget has been charged for yet.
    unpaid: usize,
}

impl<'a> Remainders<'a> {
    pub fn new(grammar: &'a Reduced) -> Remainders<'a> {
        let (corners, stacks, heads, transitions) = Default::default();
        let remainders = [Vec::new()].into_iter().collect();
        Remainders { grammar, corners, stacks, remainders, heads, transitions, unpaid: 0 }
    }

    /// No symbol leads back to this one, so being in it means that nothing was read.
    pub fn start(&mut self, rule: Nonterminal) -> Remainder {
        let stack = self.stacks.insert_full((Frame::Whole(rule), None, 1)).0;
        self.remainder(vec![Some(stack as u32)])
    }

    pub fn may_end(&mut self, remainder: Remainder, budget: &mut Budget) -> Result<bool, Stop> {
        Ok(self.heads(remainder, budget)?.may_end)
    }

    pub fn after(&mut self, remainder: Remainder, symbol: Symbol, budget: &mut Budget) -> Result<Remainder, Stop> {
        if let Some(&known) = self.transitions.get(&(remainder, symbol)) {
            return budget.spend(1).map(|()| known);
        }
        let (heads, mut stacks) = (self.heads(remainder, budget)?, Vec::new());
        for &(head, below) in &heads.next {
            stacks.extend(match head {
                Symbol::Terminal(_) => (head == symbol).then_some(below),
                Symbol::Nonterminal(goal) => {
                    self.corners(goal).0.get_index_of(&symbol).and_then(|corner| self.push_gap(goal, corner, below))
                }
            });
        }
        budget.spend(2 + heads.next.len() / 4 + std::mem::take(&mut self.unpaid))?;
        let next = self.remainder(stacks);
        self.transitions.insert((remainder, symbol), next);
        Ok(next)
    }

    pub fn union(&mut self, one: Remainder, other: Remainder) -> Remainder {
        let stacks = [&self.remainders[one.0 as usize][..], &self.remainders[other.0 as usize]].concat();
        self.unpaid += stacks.len() / 4;
        self.remainder(stacks)
    }

    fn remainder(&mut self, mut stacks: Vec<Stack>) -> Remainder {
        stacks.sort_unstable();
        stacks.dedup();
        Remainder(self.remainders.insert_full(stacks).0 as u32)
    }

    fn corners(&mut self, goal: Nonterminal) -> Rc<Corners> {
        Rc::clone(self.corners.entry(goal).or_insert_with(|| {
            let corners = Corners::new(self.grammar, goal, false);
            self.unpaid += corners.0.values().map(|corner| corner.parents.len()).sum::<usize>();
            Rc::new(corners)
        }))
    }

    /// Follows all steps that read nothing: erasing a symbol, rising from a corner, and closing a gap.
    fn heads(&mut self, remainder: Remainder, budget: &mut Budget) -> Result<Rc<Heads>, Stop> {
        if let Some(known) = self.heads.get(&remainder) {
            return Ok(Rc::clone(known));
        }
        let (grammar, cfg) = (self.grammar, &*self.grammar.cfg);
        let (mut todo, mut seen) = (self.remainders[remainder.0 as usize].clone(), FxHashSet::default());
        let mut heads = Heads::default();
        while let Some(stack) = todo.pop() {
            budget.spend(1 + std::mem::take(&mut self.unpaid))?;
            heads.may_end |= stack.is_none();
            let Some(top) = stack.filter(|&top| seen.insert(top)) else { continue };
            let (frame, below, _) = self.stacks[top as usize];
            let next = match frame {
                Frame::Whole(rule) => Some((Symbol::Nonterminal(rule), below)),
                Frame::Rest(item) => cfg.next_symbol(item).zip(self.push(Frame::Rest(item.next()), below)),
                Frame::Gap { goal, corner } => {
                    let corners = self.corners(goal);
                    todo.extend((corner == 0).then_some(below));
                    for &parent in &corners.0[corner].parents {
                        let above = corners.0.get_index_of(&Symbol::Nonterminal(cfg.lhs_at(parent)));
                        let below = above.and_then(|corner| self.push(Frame::Gap { goal, corner }, below));
                        todo.extend(below.and_then(|below| self.push(Frame::Rest(parent.next()), below)));
                    }
                    None
                }
            };
            todo.extend(next.filter(|&(symbol, _)| grammar.is_nullable(symbol)).map(|(_, below)| below));
            heads.next.extend(next);
        }
        Ok(Rc::clone(self.heads.entry(remainder).or_insert(Rc::new(heads))))
    }

    /// Rises at once while there is only one way up, so that `0` to `9` as corners of a number all leave one stack.
    fn push_gap(&mut self, goal: Nonterminal, mut corner: usize, below: Stack) -> Option<Stack> {
        let (corners, mut passed) = (self.corners(goal), Vec::new());
        while let [parent] = corners.0[corner].parents[..]
            && corner != 0
        {
            passed.push(Frame::Rest(parent.next()));
            corner = corners.0.get_index_of(&Symbol::Nonterminal(self.grammar.cfg.lhs_at(parent)))?;
        }
        self.unpaid += 1 + passed.len();
        passed.push(Frame::Gap { goal, corner });
        passed.into_iter().rev().try_fold(below, |below, frame| self.push(frame, below))
    }

    /// `None` for a stack that is too high.
    fn push(&mut self, frame: Frame, below: Stack) -> Option<Stack> {
        let (can_read, can_be_empty) = self.measure(frame);
        // An ambiguous recursion, as in `E → E + E`, would pile up the same optional ending for ever.
        let mut next = below.filter(|_| can_be_empty);
        while let Some((lower, rest, _)) = next.map(|stack| self.stacks[stack as usize]) {
            if lower == frame {
                return Some(below);
            }
            self.unpaid += 1;
            next = rest.filter(|_| self.measure(lower).1);
        }
        if !can_read {
            return Some(below);
        }
        let height = 1 + below.map_or(0, |below| self.stacks[below as usize].2);
        (height <= HIGHEST).then(|| Some(self.stacks.insert_full((frame, below, height)).0 as u32))
    }

    /// Whether a frame derives some token, and whether it derives the empty string.
    fn measure(&self, frame: Frame) -> (bool, bool) {
        let sets = &self.grammar.sets;
        match frame {
            Frame::Whole(rule) => (true, self.grammar.is_nullable(Symbol::Nonterminal(rule))),
            Frame::Rest(item) => (!sets.first_after[item].is_empty(), sets.is_nullable_after(item)),
            Frame::Gap { goal, corner } => {
                let corner = &self.corners[&goal].0[corner];
                (!corner.first.is_empty(), corner.distance == 0)
            }
        }
    }
}
