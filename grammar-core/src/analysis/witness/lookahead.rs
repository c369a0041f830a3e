//! How many tokens tell two choices apart: an exhaustive search for the longest input that both can read.
//!
//! # Why the number is the least, and is enough
//!
//! `k` tokens fail to decide a choice just if, after some input, both of its items can go on with the same `k` tokens.
//! By the invariant of `product`, each pair that has read `k` tokens shows such an input. So fewer tokens than the
//! answer never do.
//!
//! Conversely, take any two derivations that go on with the same tokens. Each can be told as the changes of `stack`: a
//! token is read as the left corner of the next symbol, the productions above it are chosen from the bottom up, and the
//! productions around the conflict from the inside out. [`Product::moves`] offers every such change. It only fixes
//! which side goes first, which loses nothing, as a change on one side takes none from the other. The search follows
//! all of them, with two exceptions that cannot hide a token: a pair whose sides have no next token in common is
//! dropped, and so is the part of a stack that lies beyond the tokens still to be counted. That leaves finitely many
//! pairs, except where symbols that can be empty pile up. There, and where the budget ends, the search gives no answer.
//! So an answer means that it ran out of pairs, and that no input lets both items read as many tokens as it says.
//!
//! In `S → A x y | B x z`, `A → q`, `B → q`, the sides climb from `A` and `B` into `S`, and read `x`. Then one needs
//! `y` and the other `z`, and no pair is left. They read one token together, so two decide.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::product::Product;
use super::prospect::{Move, Pair, Wanted};
use super::stack::Change;
use super::top::Top;
use crate::analysis::Set;
use crate::analysis::lr::StateId;
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::limits::{self, Budget, Stop};

/// `tokens` of lookahead decide a conflict, and one fewer do not.
#[derive(Clone)]
pub(crate) struct Decided {
    pub tokens: usize,
    /// An input for each choice. They differ in the last token only.
    pub continuations: [Vec<Terminal>; 2],
    /// Symbols from the start of the input up to the choice, after which both inputs are possible.
    pub context: Vec<Symbol>,
}

/// A pair, and how it was reached.
#[derive(Clone, Copy)]
struct Node<'a> {
    pair: Pair,
    from: Option<u32>,
    /// What the last move read on the right, and what it took on the left.
    token: Option<Terminal>,
    left: &'a [Symbol],
}

impl Product<'_> {
    /// `None` where both choices can read [`limits::LOOKAHEAD`] equal tokens, or equal ones to the end; and
    /// where the search cannot be exhaustive.
    pub(super) fn decide(
        &mut self,
        items: [ItemId; 2],
        tokens: &Set,
        budget: &mut Budget,
    ) -> Result<Option<Decided>, Stop> {
        let (grammar, wanted) = (self.grammar, Wanted::new(tokens));
        let mut start = self.start(items);
        let left = self.widen(&mut start);
        let mut nodes = vec![Node { pair: start, from: None, token: None, left }];
        let (mut seen, mut prospects, mut moves) = (FxHashSet::from_iter([start.key()]), Vec::new(), Vec::new());
        let mut furthest: Option<Node> = None;
        // Those that have read the most go first, to fail early; then the oldest, so that no endless branch starves the
        // rest.
        let mut queues: [VecDeque<u32>; limits::LOOKAHEAD] = Default::default();
        queues[0].push_back(0);
        while let Some(index) = queues.iter_mut().rev().find_map(VecDeque::pop_front) {
            let pair = nodes[index as usize].pair;
            self.moves(&pair, false, &wanted, &mut prospects);
            moves.extend(prospects.drain(..).map(|prospect| (prospect.step, prospect.draft)));
            if let Some([one, other]) = self.next_symbols(&pair) {
                let common = grammar.first(one).intersection(grammar.first(other));
                for token in common.terminals().filter(|&token| pair.read > 0 || tokens.contains(token)) {
                    let (symbol, step) =
                        (Symbol::Terminal(token), Move::together(Change::Read(Symbol::Terminal(token))));
                    moves.extend(self.after_reading(&pair, symbol).map(|stacks| (step, Pair { stacks, ..pair })));
                }
            }
            self.pay(&pair, budget)?;
            for (step, draft) in moves.drain(..) {
                let Some(mut next) = self.built(step, draft) else { continue };
                let token = if let Change::Read(symbol) = step.change { symbol.terminal() } else { None };
                next.read += u8::from(token.is_some());
                let (left, read) = (self.widen(&mut next), usize::from(next.read));
                let node = Node { pair: next, from: Some(index), token, left };
                if token == Some(Terminal::END) || read == limits::LOOKAHEAD {
                    return Ok(None);
                }
                if next.read > furthest.map_or(0, |known| known.pair.read) {
                    furthest = Some(node);
                }
                let forget = Change::Forget((limits::LOOKAHEAD - read) as u32);
                for side in (0..2).filter(|&side| step.by[side]) {
                    let Some(shorter) = self.stacks.after(next.stacks[side], forget) else { return Ok(None) };
                    next.stacks[side] = shorter;
                }
                if self.is_overgrown(&next) {
                    return Ok(None);
                }
                if self.is_viable(&next, &wanted) && seen.insert(next.key()) {
                    queues[read].push_back(nodes.len() as u32);
                    nodes.push(Node { pair: next, ..node });
                }
            }
        }
        Ok(furthest.map(|last| {
            let trail = std::iter::successors(Some(last), |node| Some(nodes[node.from? as usize]));
            let mut common: Vec<Terminal> = trail.clone().filter_map(|node| node.token).collect();
            common.reverse();
            self.parting(&last.pair, &common, trail.flat_map(|node| node.left).copied().collect())
        }))
    }

    /// `pair` has read `common`, and holds `left` before the choice. No token can go on with both of its sides.
    fn parting(&self, pair: &Pair, common: &[Terminal], left: Vec<Symbol>) -> Decided {
        let (before, following) = self.surroundings(pair.tops);
        let continuations = [0, 1].map(|side| {
            let mut own = self.stacks.measures(pair.stacks[side]).flat_map(|(first, _)| first.terminals());
            common.iter().copied().chain(own.next().or(following[side])).collect()
        });
        Decided { tokens: common.len() + 1, continuations, context: [before, left].concat() }
    }

    /// The fewest symbols that lead to both tops, and for each a token that can follow it there.
    fn surroundings(&self, tops: [Top; 2]) -> (Vec<Symbol>, [Option<Terminal>; 2]) {
        let cfg = &*self.grammar.cfg;
        let first = |item: ItemId| self.grammar.sets.first_after[item].terminals().next();
        let Some(homes) = self.homes else {
            let spine = self.grammar.contexts().spine(cfg, Symbol::Nonterminal(tops[0].lhs(cfg))).unwrap_or_default();
            let before = spine.iter().flat_map(|&item| cfg.before_dot(item)).copied().collect();
            return (before, [spine.iter().rev().find_map(|item| first(item.next())); 2]);
        };
        let lr = homes.tables;
        let state = lr.nearest(homes.common(tops).ids().map(StateId::new));
        let stack = state.map(|state| lr.prefix(state)).unwrap_or_default();
        let following = tops.map(|top| {
            let before = &stack[..stack.len().checked_sub(top.missing(cfg))?];
            first(lr.after(before, top.lhs(cfg), |tokens| !tokens.is_empty())?)
        });
        (stack, following)
    }
}
