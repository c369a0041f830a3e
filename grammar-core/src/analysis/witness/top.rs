//! The outermost productions of the two derivations that a search grows, and which of them can stand together.

use rustc_hash::FxHashMap;

use super::stack::{Growth, Stacks};
use crate::analysis::Set;
use crate::analysis::lr::{StateId, Tables};
use crate::grammar::{Cfg, ItemId, Nonterminal, Symbol};

/// The outermost production of a derivation, with the dot at the leftmost symbol that both derivations have.
///
/// It is *open* while it needs symbols further to the left. Once it is *whole* only its left side matters, so the
/// first production of that stands for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Top(ItemId);

impl Top {
    pub fn at(cfg: &Cfg, item: ItemId) -> Top {
        if cfg.dot(item) > 0 { Top(item) } else { Top::whole(cfg, cfg.lhs_at(item)).unwrap_or(Top(item)) }
    }

    fn whole(cfg: &Cfg, rule: Nonterminal) -> Option<Top> {
        cfg.productions_of(rule).first().map(|&production| Top(cfg.first_item(production)))
    }

    pub fn item(self) -> ItemId {
        self.0
    }

    pub fn lhs(self, cfg: &Cfg) -> Nonterminal {
        cfg.lhs_at(self.0)
    }

    /// The symbols that are still missing on the left.
    pub fn missing(self, cfg: &Cfg) -> usize {
        cfg.dot(self.0)
    }

    pub fn is_whole(self, cfg: &Cfg) -> bool {
        self.missing(cfg) == 0
    }

    /// The last `count` of the missing symbols.
    pub fn last_missing(self, cfg: &Cfg, count: usize) -> &[Symbol] {
        &cfg.before_dot(self.0)[self.missing(cfg) - count..]
    }
}

/// The LR states that hold each top. Two tops can follow the same input just if they share one.
pub(super) struct Homes<'a> {
    pub tables: &'a Tables,
    states: Vec<Set>,
}

impl<'a> Homes<'a> {
    pub fn new(tables: &'a Tables) -> Homes<'a> {
        let (cfg, automaton) = (&*tables.grammar.cfg, &tables.automaton);
        let mut states = vec![Vec::new(); cfg.item_count()];
        for state in automaton.states() {
            let kernel = automaton.kernel(state).iter().map(|&item| Top::at(cfg, item));
            for top in kernel.chain(automaton.predicted(state).iter().filter_map(|&rule| Top::whole(cfg, rule))) {
                states[top.0].push(state.index());
            }
        }
        Homes { tables, states: states.into_iter().map(Set::of).collect() }
    }

    pub fn common(&self, [one, other]: [Top; 2]) -> Set {
        self.states[one.0].intersection(&self.states[other.0])
    }
}

/// The items that can enclose a derivation, as far as they were asked for.
#[derive(Default)]
pub(super) struct Parents {
    fitting: FxHashMap<[Top; 2], Box<[ItemId]>>,
    neighbours: FxHashMap<Top, Box<[ItemId]>>,
    embeddings: FxHashMap<(Top, Nonterminal), Embeddings>,
    /// Work that no budget has been charged for yet.
    pub unpaid: usize,
}

/// The neighbours of an open top that a derivation with some root can be embedded in.
pub(super) struct Embeddings {
    pub possible: Box<[(ItemId, Growth)]>,
    /// The number of all neighbours.
    pub tried: usize,
}

impl Parents {
    /// The items with the left side of a whole top after the dot, which share a state with the top `beside` it.
    pub fn fitting(&mut self, homes: &Homes, whole: Top, beside: Top) -> &[ItemId] {
        let (grammar, cfg) = (&homes.tables.grammar, &*homes.tables.grammar.cfg);
        let all = grammar.occurrences().get(whole.lhs(cfg).index());
        let fits = |parent: &ItemId| homes.states[Top::at(cfg, *parent).0].intersects(&homes.states[beside.0]);
        self.fitting.entry([whole, beside]).or_insert_with(|| {
            self.unpaid += all.len() / 8;
            all.iter().copied().filter(fits).collect()
        })
    }

    pub fn embeddings(&mut self, homes: &Homes, open: Top, root: Nonterminal, stacks: &mut Stacks) -> &Embeddings {
        self.embeddings.entry((open, root)).or_insert_with(|| {
            let all = self.neighbours.entry(open).or_insert_with(|| neighbours(homes, open, &mut self.unpaid));
            let possible = all.iter().filter_map(|&parent| Some((parent, stacks.embedding(parent, root)?))).collect();
            Embeddings { possible, tried: all.len() }
        })
    }
}

/// The kernel items that share a state with an open top, and have a nonterminal after the dot.
fn neighbours(homes: &Homes, open: Top, unpaid: &mut usize) -> Box<[ItemId]> {
    let (cfg, automaton) = (&*homes.tables.grammar.cfg, &homes.tables.automaton);
    let kernels = homes.states[open.0].ids().flat_map(|state| automaton.kernel(StateId::new(state)));
    let mut items: Vec<ItemId> = kernels.copied().collect();
    *unpaid += items.len() / 8;
    items.retain(|&item| matches!(cfg.next_symbol(item), Some(Symbol::Nonterminal(_))));
    items.sort_unstable();
    items.dedup();
    items.into()
}
