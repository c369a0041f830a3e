//! Lists all sentences of both sides, one length after another, so that the first difference is a shortest one.
//!
//! The sentences of one length are worked out for each nonterminal, and for what follows each item's dot. Such a sentence
//! either has two shorter parts, which are known, or is the whole of one part while the rest is empty. The second kind
//! makes a graph, along which the first kind is propagated. For `S → a S b | ε`, the item `S → a • S b` has `b` at
//! length 1 from `S → a S • b`, since `S` can be empty, and `S → • a S b` then has `a b` at length 2.
//!
//! Nothing is listed that is too long for its place: where the shortest sentence around a rule has 10 tokens, and
//! sentences of 12 are wanted, the rule is listed up to 2.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::{Comparison, Direction, Trial};
use crate::analysis::Reduced;
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::graph::Graph;
use crate::limits::{self, Budget, Stop};

/// A sentence as the digits of a number. Sets of these are sorted.
type Packed = u128;

impl Comparison<'_> {
    /// Goes on from the length that it got to before.
    pub(super) fn enumerate(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let languages = self.languages;
        let bits = usize::BITS - languages[0].grammar.cfg.terminal_count().leading_zeros();
        while self.next_length <= limits::DIFF_LISTED_LENGTH.min((Packed::BITS / bits) as usize) {
            let length = self.next_length;
            let is_wanted = self.findings.directions.each_ref().map(|direction| match direction {
                Direction::Included => false,
                Direction::Witness(known) => length < known.len(),
                Direction::Open => true,
            });
            if is_wanted == [false; 2] {
                break;
            }
            let old = sentences(&languages[0].grammar, length, bits, budget)?;
            let all = [old, sentences(&languages[1].grammar, length, bits, budget)?];
            let mut is_complete = self.findings.listed_below == length;
            for side in (0..2).filter(|&side| is_wanted[side]) {
                let is_shared =
                    |packed| languages[1 - side].is_context_free() && all[1 - side].binary_search(packed).is_ok();
                for &packed in all[side].iter().filter(|packed| !is_shared(packed)) {
                    let digit = |at: usize| Terminal((packed >> (at as u32 * bits) & ((1 << bits) - 1)) as u32);
                    match self.try_sentence(side, &Vec::from_iter((0..length).rev().map(digit)), budget)? {
                        Trial::Witness => break,
                        Trial::Doubtful => is_complete = false,
                        Trial::NoWitness => {}
                    }
                }
            }
            self.findings.listed_below += usize::from(is_complete);
            self.next_length += 1;
        }
        Ok(())
    }
}

/// All sentences of exactly `wanted` tokens.
fn sentences(grammar: &Reduced, wanted: usize, bits: u32, budget: &mut Budget) -> Result<Rc<[Packed]>, Stop> {
    let (cfg, none) = (&*grammar.cfg, Rc::<[Packed]>::from([]));
    budget.spend(cfg.item_count())?;
    if grammar.shortest().length(Symbol::Nonterminal(cfg.starts[0])) as usize > wanted {
        return Ok(none);
    }
    // The nodes are the nonterminals, and then the items.
    let node = |item: ItemId| cfg.nonterminal_count() + item.index();
    let components = wholes(grammar, node);
    let around = surroundings(grammar, node);
    let (graph, components) = (&components, components.components());
    let mut by_length: Vec<Vec<Rc<[Packed]>>> = Vec::new();
    for length in 0..=wanted {
        budget.spend(graph.len() / 4)?;
        let mut sets = vec![Rc::clone(&none); graph.len()];
        for members in components.iter().filter(|members| around[members[0] as usize] <= wanted - length) {
            let mut found = Vec::new();
            for &member in members {
                graph.successors(member as usize).for_each(|whole| found.extend(&*sets[whole]));
                let Some(item) = (member as usize).checked_sub(cfg.nonterminal_count()).map(ItemId::new) else {
                    continue;
                };
                let mut join = |fronts: &[Packed], front_length: usize| {
                    let backs = &by_length[length - front_length][node(item.next())];
                    budget.spend(fronts.len().saturating_mul(backs.len()))?;
                    let shift = (length - front_length) as u32 * bits;
                    found.extend(fronts.iter().flat_map(|front| backs.iter().map(move |back| front << shift | back)));
                    Ok::<_, Stop>(())
                };
                match cfg.next_symbol(item) {
                    None if length == 0 => found.push(0),
                    _ if length == 0 && grammar.sets.is_nullable_after(item) => found.push(0),
                    Some(Symbol::Terminal(token)) if length > 0 => join(&[Packed::from(token.0)], 1)?,
                    Some(Symbol::Nonterminal(rule)) => {
                        (1..length).try_for_each(|own| join(&by_length[own][rule], own))?
                    }
                    _ => {}
                }
            }
            budget.spend(1 + found.len())?;
            // The parts are sorted runs, which the stable sort merges.
            found.sort();
            found.dedup();
            let found: Rc<[Packed]> = if found.is_empty() { Rc::clone(&none) } else { found.into() };
            members.iter().for_each(|&member| sets[member as usize] = Rc::clone(&found));
        }
        by_length.push(sets);
    }
    Ok(Rc::clone(&by_length[wanted][cfg.starts[0]]))
}

/// An edge from each node to those that can make up the whole of it.
fn wholes(grammar: &Reduced, node: impl Fn(ItemId) -> usize) -> Graph {
    let (cfg, mut edges) = (&*grammar.cfg, Vec::new());
    for production in cfg.own_productions() {
        edges.push((cfg[production].lhs.0, node(cfg.first_item(production)) as u32));
        for (item, symbol) in cfg.steps(production) {
            let Symbol::Nonterminal(rule) = symbol else { continue };
            edges.extend(grammar.is_nullable(symbol).then_some((node(item) as u32, node(item.next()) as u32)));
            edges.extend(grammar.sets.is_nullable_after(item.next()).then_some((node(item) as u32, rule.0)));
        }
    }
    Graph::from_edges(cfg.nonterminal_count() + cfg.item_count(), &edges)
}

/// For each node, the fewest tokens around it in a sentence, by Dijkstra's algorithm.
fn surroundings(grammar: &Reduced, node: impl Fn(ItemId) -> usize) -> Vec<usize> {
    let (cfg, after) = (&*grammar.cfg, &grammar.shortest().length_after);
    let mut around = vec![usize::MAX; cfg.nonterminal_count() + cfg.item_count()];
    let mut queue = BinaryHeap::from([Reverse((0_usize, cfg.starts[0]))]);
    while let Some(Reverse((outside, rule))) = queue.pop() {
        if around[rule] <= outside {
            continue;
        }
        around[rule] = outside;
        for &production in cfg.productions_of(rule) {
            let before =
                |item: ItemId| outside.saturating_add((after[cfg.first_item(production)] - after[item]) as usize);
            around[node(cfg.last_item(production))] = before(cfg.last_item(production));
            for (item, symbol) in cfg.steps(production) {
                around[node(item)] = before(item);
                let beside = before(item).saturating_add(after[item.next()] as usize);
                queue.extend(symbol.nonterminal().map(|inner| Reverse((beside, inner))));
            }
        }
    }
    around
}
