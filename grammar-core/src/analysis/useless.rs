//! Which nonterminals derive the empty string, derive any sentence, and are reached from a start symbol.

use crate::grammar::{Cfg, ItemId, Kind, Nonterminal, ProductionId, Symbol};
use crate::graph::Buckets;

pub(crate) struct Usefulness {
    pub nullable: Vec<bool>,
    pub productive: Vec<bool>,
    /// In some sentential form, even beside an unproductive symbol.
    pub reachable: Vec<bool>,
    /// Still reachable once unproductive productions are dropped.
    pub useful: Vec<bool>,
}

impl Usefulness {
    pub fn new(cfg: &Cfg) -> Usefulness {
        let occurrences = cfg.occurrences();
        let nullable = closure(cfg, &occurrences, |_, _| true);
        let productive = closure(cfg, &occurrences, |_, symbol| symbol.terminal().is_none());
        let accepts = || cfg.accepting().iter().map(|&production| cfg[production].lhs.index());
        let reachable = cfg.graph(|production| cfg.rhs(production)).reachable(accepts());
        let mut usefulness = Usefulness { nullable, productive, useful: reachable.clone(), reachable };
        if usefulness
            .productive
            .iter()
            .zip(&usefulness.reachable)
            .any(|(productive, reachable)| !productive && *reachable)
        {
            let graph = cfg.graph(|p| if usefulness.is_productive(cfg, p) { cfg.rhs(p) } else { &[] });
            usefulness.useful = graph.reachable(accepts());
        }
        usefulness
    }

    /// The groups of rules that would be unproductive even if all other rules were mended.
    pub fn root_causes(&self, cfg: &Cfg) -> Vec<Vec<Nonterminal>> {
        if !self.productive.contains(&false) {
            return Vec::new();
        }
        let components = cfg.graph(|p| if self.productive[cfg[p].lhs] { &[] } else { cfg.rhs(p) }).components();
        let mended = closure(cfg, &cfg.occurrences(), |lhs, symbol| {
            symbol.nonterminal().is_some_and(|n| !self.productive[n] && components.together(lhs.index(), n.index()))
        });
        let groups = components.iter().map(|members| {
            let mut rules: Vec<_> = members
                .iter()
                .map(|&id| Nonterminal(id))
                .filter(|&n| !mended[n] && cfg.kind(n) == Kind::Rule)
                .collect();
            rules.sort_unstable();
            rules
        });
        let mut groups: Vec<_> = groups.filter(|rules| !rules.is_empty()).collect();
        groups.sort_unstable();
        groups
    }

    pub fn is_productive(&self, cfg: &Cfg, production: ProductionId) -> bool {
        cfg.rhs(production)
            .iter()
            .filter_map(|symbol| symbol.nonterminal())
            .all(|nonterminal| self.productive[nonterminal])
    }

    /// Whether the production belongs to the reduced grammar.
    pub fn is_useful(&self, cfg: &Cfg, production: ProductionId) -> bool {
        self.useful[cfg[production].lhs] && self.is_productive(cfg, production)
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable[nonterminal])
    }

    /// The symbols that can come first: all up to and including the first that cannot be empty.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(symbols, |last| &symbols[..=last])
    }
}

/// The least set of nonterminals that have a production whose `needed` symbols are all in the set, by a worklist.
fn closure(cfg: &Cfg, occurrences: &Buckets<ItemId>, needed: impl Fn(Nonterminal, Symbol) -> bool) -> Vec<bool> {
    let mut holds = vec![false; cfg.nonterminal_count()];
    let mut missing = vec![0; cfg.production_count()];
    for production in cfg.productions() {
        missing[production] = cfg.rhs(production).iter().filter(|&&symbol| needed(cfg[production].lhs, symbol)).count();
    }
    let mut ready: Vec<ProductionId> = cfg.productions().filter(|&production| missing[production] == 0).collect();
    while let Some(production) = ready.pop() {
        let lhs = cfg[production].lhs;
        if !std::mem::replace(&mut holds[lhs], true) {
            let users = occurrences.get(lhs.index()).iter().map(|&item| cfg.production_at(item));
            for user in users.filter(|&user| needed(cfg[user].lhs, Symbol::Nonterminal(lhs))) {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
    }
    holds
}
