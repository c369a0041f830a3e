//! LL(1): the choices that one token of lookahead does not decide.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Analysis, Reduced, Set, Union};
use crate::grammar::{ItemId, Nonterminal, ProductionId, Terminal};
use crate::graph::Graph;
use crate::limits;

/// Alternatives of one rule, group, option or loop that share tokens with the first of them.
pub(crate) struct Clash {
    /// Two or more, in source order.
    pub alternatives: Vec<ProductionId>,
    pub tokens: Set,
}

/// Only the productions that are `counted` take part.
pub(crate) fn clashes(grammar: &Reduced, counted: impl Fn(ProductionId) -> bool) -> Vec<Clash> {
    let (cfg, sets) = (&*grammar.cfg, &grammar.sets);
    let mut seen = Union::new(cfg.terminal_count());
    let mut found = Vec::new();
    let mut steps = limits::SET_BLOCKS;
    for productions in cfg.nonterminals().map(|n| cfg.productions_of(n)).filter(|productions| productions.len() > 1) {
        let overlaps = productions.iter().any(|&production| {
            let lookahead = sets.lookahead(cfg, production);
            let overlaps = seen.intersects(&lookahead);
            seen.add(&lookahead);
            overlaps
        });
        seen.clear();
        if !overlaps {
            continue;
        }
        let mut owners: FxHashMap<Terminal, ProductionId> = FxHashMap::default();
        let mut rivals: IndexMap<ProductionId, (Vec<ProductionId>, Vec<Terminal>), FxBuildHasher> = IndexMap::default();
        for &production in productions.iter().filter(|&&production| counted(production)) {
            if steps == 0 && !rivals.is_empty() {
                break;
            }
            for terminal in sets.lookahead(cfg, production).terminals() {
                steps = steps.saturating_sub(1);
                let owner = *owners.entry(terminal).or_insert(production);
                if owner != production {
                    let (alternatives, tokens) = rivals.entry(owner).or_insert_with(|| (vec![owner], Vec::new()));
                    alternatives.extend((alternatives.last() != Some(&production)).then_some(production));
                    tokens.push(terminal);
                }
            }
        }
        found.extend(
            rivals
                .into_values()
                .map(|(alternatives, tokens)| Clash { alternatives, tokens: tokens.into_iter().collect() }),
        );
        if steps == 0 {
            break;
        }
    }
    found
}

/// Why `terminal` can follow `nonterminal`: the items from it up to the one where the terminal really comes next.
/// Each dot stands before the nonterminal in question.
pub(crate) fn follow_source(grammar: &Reduced, nonterminal: Nonterminal, terminal: Terminal) -> Vec<ItemId> {
    let (cfg, sets) = (&*grammar.cfg, &grammar.sets);
    let mut came_by: IndexMap<Nonterminal, Option<ItemId>, FxBuildHasher> = [(nonterminal, None)].into_iter().collect();
    let mut next = 0;
    while let Some((&current, _)) = came_by.get_index(next) {
        next += 1;
        for &item in grammar.occurrences().get(current.index()) {
            if sets.first_after[item.next()].contains(terminal) {
                let below = |item: &ItemId| came_by[&cfg.next_symbol(*item)?.nonterminal()?];
                let mut path: Vec<ItemId> = std::iter::successors(Some(item), below).collect();
                path.reverse();
                return path;
            }
            if sets.is_nullable_after(item.next()) && sets.follow[cfg.lhs_at(item)].contains(terminal) {
                came_by.entry(cfg.lhs_at(item)).or_insert(Some(item));
            }
        }
    }
    Vec::new()
}

/// The clashes that left recursion, a repeated alternative or an approximation does not account for.
pub(super) fn own_clashes(analysis: &Analysis) -> Vec<Clash> {
    if analysis.clashes().is_empty() {
        return Vec::new();
    }
    let (cfg, usefulness, recursion) = (&*analysis.cfg, analysis.usefulness(), analysis.left_recursion());
    let leading = |production| usefulness.leading(cfg.rhs(production));
    // A loop whose body can be empty leads back to itself too, but nobody reports that as left recursion.
    let returning = |production: ProductionId| {
        let lhs = cfg[production].lhs;
        leading(production).iter().position(|&symbol| {
            recursion.returns_to(lhs, symbol)
                && symbol.nonterminal().is_some_and(|n| n != lhs || !cfg.is_helper(symbol))
        })
    };
    let hiding =
        cfg.productions().flat_map(|production| &cfg.rhs(production)[..returning(production).unwrap_or_default()]);
    let hides_recursion = cfg.graph(leading).reachable(hiding.filter_map(|symbol| Some(symbol.nonterminal()?.index())));
    let below_approximation = analysis.reduced().below_approximation();
    let mut starts_approximately = Vec::new();
    if cfg.productions().any(|production| cfg[production].approximate) {
        let upwards = cfg
            .productions()
            .flat_map(|p| leading(p).iter().filter_map(move |symbol| Some((symbol.nonterminal()?.0, cfg[p].lhs.0))));
        let approximate = cfg.productions().filter(|&p| cfg[p].approximate).map(|p| cfg[p].lhs.index());
        starts_approximately =
            Graph::from_edges(cfg.nonterminal_count(), &upwards.collect::<Vec<_>>()).reachable(approximate);
    }
    let is_explained = |production: ProductionId| {
        let lhs = cfg[production].lhs;
        let is_empty = analysis.reduced().sets.is_nullable_after(cfg.first_item(production));
        returning(production).is_some()
            || analysis.shapes().is_duplicate(production)
            || is_empty && (hides_recursion[lhs] || below_approximation[lhs])
            || cfg[production].approximate
            || leading(production)
                .iter()
                .any(|symbol| symbol.nonterminal().is_some_and(|n| starts_approximately.get(n.index()) == Some(&true)))
    };
    clashes(analysis.reduced(), |production| !is_explained(production))
}
