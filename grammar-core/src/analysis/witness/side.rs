//! One of the two derivations that a search grows outwards from a conflict.

use smallvec::SmallVec;

use crate::grammar::{Cfg, ItemId, Nonterminal, ProductionId, Symbol};

/// The outermost production of a derivation, as seen from the leftmost symbol that both have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Top {
    /// The production needs the symbols before this dot, further to the left.
    Open(ItemId),
    /// It starts right there, so only its left side matters.
    Whole(Nonterminal),
}

impl Top {
    pub fn at(cfg: &Cfg, item: ItemId) -> Top {
        if cfg.dot(item) == 0 { Top::Whole(cfg.lhs_at(item)) } else { Top::Open(item) }
    }

    pub fn lhs(self, cfg: &Cfg) -> Nonterminal {
        match self {
            Top::Open(item) => cfg.lhs_at(item),
            Top::Whole(nonterminal) => nonterminal,
        }
    }

    /// Symbols that are still missing on the left.
    pub fn missing(self, cfg: &Cfg) -> usize {
        if let Top::Open(item) = self { cfg.dot(item) } else { 0 }
    }
}

/// Something that a derivation has yet to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pending {
    /// The symbols after the dot. The production's first `erased` symbols derive nothing.
    Symbols { item: ItemId, erased: u32 },
    /// The rest of a goal whose left corner has been read: one entry of one table of corners.
    /// Leaving the way up open, and not guessing it on the way down, is what keeps the search small.
    Gap { table: u32, corner: u32 },
}

/// What a move did, for building the tree afterwards.
#[derive(Clone, Copy)]
pub(super) enum Effect {
    Read(Symbol),
    Erase(Symbol),
    Reduce {
        production: ProductionId,
        erased: u32,
    },
    /// Both sides took so many symbols before this item's dot, on the left.
    Widen(ItemId, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Side {
    pub top: Top,
    /// What comes next is last.
    pub pending: SmallVec<[Pending; 4]>,
}

impl Side {
    pub fn new(cfg: &Cfg, item: ItemId) -> Side {
        Side { top: Top::at(cfg, item), pending: smallvec::smallvec![Pending::Symbols { item, erased: 0 }] }
    }

    pub fn next_symbol(&self, cfg: &Cfg) -> Option<Symbol> {
        match self.pending.last()? {
            Pending::Symbols { item, .. } => cfg.next_symbol(*item),
            Pending::Gap { .. } => None,
        }
    }

    /// Steps over the next symbol.
    pub fn advance(&mut self) {
        if let Some(Pending::Symbols { item, .. }) = self.pending.last_mut() {
            *item = item.next();
        }
    }

    /// Reduces the productions that have nothing left to read.
    pub fn reduce(&mut self, cfg: &Cfg, effect: &mut impl FnMut(Effect)) {
        while let Some(&Pending::Symbols { item, erased }) = self.pending.last()
            && cfg.next_symbol(item).is_none()
        {
            self.pending.pop();
            effect(Effect::Reduce { production: cfg.production_at(item), erased });
        }
    }
}
