//! A context-free grammar in ids alone: no names and no positions, so that equal grammars compare equal.
//!
//! A *rule* is what the author names; a *production* is one left side with one sequence of *symbols*; an *item* is a
//! production with a dot in it.

use crate::graph::{Buckets, Graph};
use crate::syntax::Associativity;

macro_rules! index_type {
    ($name:ident) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(pub u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}
pub(crate) use index_type;

index_type!(Terminal);
index_type!(Nonterminal);
index_type!(ProductionId);
index_type!(ItemId);

impl Terminal {
    /// The end of the input, `$`.
    pub const END: Terminal = Terminal(0);
}

impl ItemId {
    pub fn next(self) -> ItemId {
        ItemId(self.0 + 1)
    }

    pub fn back(self, symbols: usize) -> ItemId {
        ItemId::new(self.index() - symbols)
    }
}

/// Nonterminals sort first, which numbers LR states as textbooks do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Symbol {
    Nonterminal(Nonterminal),
    Terminal(Terminal),
}

impl Symbol {
    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Symbol::Nonterminal(nonterminal) => Some(nonterminal),
            Symbol::Terminal(_) => None,
        }
    }

    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        }
    }
}

/// What a nonterminal stands for. All but `Rule` are *helpers*, which messages never name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Rule,
    /// `( a | b )`, or a sequence that an operator needs as one symbol.
    Group,
    /// `H → X | ε`
    Option,
    /// `H → X H | ε`
    Star,
    /// `H → X Star`; in a plain grammar `H → X | H X`.
    Plus,
    /// One production for each piece of a set of characters.
    Class,
    /// A state of the automaton of `a - b`: `H → X H'` for each edge, and `H → ε` if it accepts.
    State,
    /// The empty production of a mid-rule action.
    Action,
    /// `H → start $`
    Accept,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precedence {
    /// Higher binds tighter.
    pub level: u32,
    pub associativity: Associativity,
    /// It also chooses between two reductions, as in Lemon.
    pub ranks_reductions: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Production {
    pub lhs: Nonterminal,
    first: ItemId,
    length: u32,
    /// The terminal after `%prec`.
    pub precedence: Option<Terminal>,
    /// It derives more here than it does in the file, say because a predicate was dropped.
    pub approximate: bool,
    /// A digest of what the symbols hide: where literals were split, and which of two equal tokens was named. With it
    /// `"ab"` is not taken for a repetition of the alternative `"a" "b"`.
    pub spelling: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CfgBuilder {
    kinds: Vec<Kind>,
    productions: Vec<Production>,
    /// The symbol after each item's dot. A complete item has a filler.
    symbols: Vec<Symbol>,
    item_productions: Vec<ProductionId>,
    pub conventions: super::Conventions,
}

impl CfgBuilder {
    pub fn nonterminal(&mut self, kind: Kind) -> Nonterminal {
        self.kinds.push(kind);
        Nonterminal::new(self.kinds.len() - 1)
    }

    pub fn production(&mut self, lhs: Nonterminal, rhs: impl IntoIterator<Item = Symbol>) -> &mut Production {
        let (id, first) = (ProductionId::new(self.productions.len()), self.symbols.len());
        self.symbols.extend(rhs);
        let length = (self.symbols.len() - first) as u32;
        self.symbols.push(Symbol::Terminal(Terminal::END));
        self.item_productions.resize(self.symbols.len(), id);
        self.productions.push_mut(Production {
            lhs,
            first: ItemId::new(first),
            length,
            precedence: None,
            approximate: false,
            spelling: 0,
        })
    }

    /// The nonterminals that each production uses, as edges from its left side.
    pub fn uses(&self) -> Vec<(u32, u32)> {
        let edge = |(symbol, &production): (&Symbol, &ProductionId)| {
            Some((self.productions[production].lhs.0, symbol.nonterminal()?.0))
        };
        self.symbols.iter().zip(&self.item_productions).filter_map(edge).collect()
    }

    /// Adds `accept → start $` for each start symbol. `precedences` has an element for each terminal.
    pub fn finish(mut self, starts: &[Nonterminal], precedences: Vec<Option<Precedence>>) -> Cfg {
        for &start in starts {
            let accept = self.nonterminal(Kind::Accept);
            self.production(accept, [Symbol::Nonterminal(start), Symbol::Terminal(Terminal::END)]);
        }
        let by_lhs = self.productions.iter().enumerate().map(|(id, p)| (p.lhs.index(), ProductionId::new(id)));
        let live = (0..self.productions.len()).map(ProductionId::new).collect();
        Cfg { by_lhs: Buckets::new(self.kinds.len(), by_lhs), live, parts: self, starts: starts.to_vec(), precedences }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cfg {
    parts: CfgBuilder,
    /// The productions that count; see [`Cfg::restricted`].
    live: Vec<ProductionId>,
    by_lhs: Buckets<ProductionId>,
    pub starts: Vec<Nonterminal>,
    pub precedences: Vec<Option<Precedence>>,
}

impl std::ops::Index<ProductionId> for Cfg {
    type Output = Production;

    fn index(&self, id: ProductionId) -> &Production {
        &self.parts.productions[id]
    }
}

impl Cfg {
    /// The same ids, with other start symbols.
    pub fn starting_at(&self, starts: &[Nonterminal]) -> Cfg {
        let mut parts = self.parts.clone();
        let accepts = self.starts.len();
        parts.kinds.truncate(self.nonterminal_count() - accepts);
        parts.productions.truncate(self.production_count() - accepts);
        parts.symbols.truncate(self.item_count() - 3 * accepts);
        parts.item_productions.truncate(parts.symbols.len());
        parts.finish(starts, self.precedences.clone())
    }

    /// The same ids, but only the chosen productions are listed.
    pub fn restricted(&self, keep: impl Fn(ProductionId) -> bool) -> Cfg {
        let live: Vec<ProductionId> = self.productions().filter(|&production| keep(production)).collect();
        let by_lhs = Buckets::new(self.nonterminal_count(), live.iter().map(|&id| (self[id].lhs.index(), id)));
        Cfg {
            parts: self.parts.clone(),
            live,
            by_lhs,
            starts: self.starts.clone(),
            precedences: self.precedences.clone(),
        }
    }

    pub fn terminal_count(&self) -> usize {
        self.precedences.len()
    }

    pub fn nonterminal_count(&self) -> usize {
        self.parts.kinds.len()
    }

    pub fn production_count(&self) -> usize {
        self.parts.productions.len()
    }

    pub fn item_count(&self) -> usize {
        self.parts.symbols.len()
    }

    pub fn symbol_count(&self) -> usize {
        self.nonterminal_count() + self.terminal_count()
    }

    /// Numbers all symbols from zero, in their order.
    pub fn slot(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal.index(),
            Symbol::Terminal(terminal) => self.nonterminal_count() + terminal.index(),
        }
    }

    pub fn symbol_in(&self, slot: usize) -> Symbol {
        match slot.checked_sub(self.nonterminal_count()) {
            Some(terminal) => Symbol::Terminal(Terminal::new(terminal)),
            None => Symbol::Nonterminal(Nonterminal::new(slot)),
        }
    }

    pub fn nonterminals(&self) -> impl DoubleEndedIterator<Item = Nonterminal> + Clone + use<> {
        (0..self.nonterminal_count()).map(Nonterminal::new)
    }

    pub fn productions(&self) -> impl DoubleEndedIterator<Item = ProductionId> + Clone {
        self.live.iter().copied()
    }

    /// All productions but the accepting ones, which come last.
    pub fn own_productions(&self) -> impl DoubleEndedIterator<Item = ProductionId> + Clone {
        self.live[..self.own_count()].iter().copied()
    }

    /// The accepting production of each start symbol.
    pub fn accepting(&self) -> &[ProductionId] {
        &self.live[self.own_count()..]
    }

    fn own_count(&self) -> usize {
        self.live.partition_point(|&production| !self.is_accepting(production))
    }

    pub fn is_accepting(&self, production: ProductionId) -> bool {
        self.kind(self[production].lhs) == Kind::Accept
    }

    pub fn kind(&self, nonterminal: Nonterminal) -> Kind {
        self.parts.kinds[nonterminal]
    }

    pub fn is_helper(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.kind(nonterminal) != Kind::Rule)
    }

    pub fn productions_of(&self, nonterminal: Nonterminal) -> &[ProductionId] {
        self.by_lhs.get(nonterminal.index())
    }

    pub fn rhs(&self, production: ProductionId) -> &[Symbol] {
        &self.parts.symbols[self.first_item(production).index()..self.last_item(production).index()]
    }

    pub fn first_item(&self, production: ProductionId) -> ItemId {
        self[production].first
    }

    pub fn last_item(&self, production: ProductionId) -> ItemId {
        ItemId(self[production].first.0 + self[production].length)
    }

    /// The items that have a symbol after the dot, with that symbol.
    pub fn steps(&self, production: ProductionId) -> impl DoubleEndedIterator<Item = (ItemId, Symbol)> + Clone {
        let first = self.first_item(production).index();
        self.rhs(production).iter().enumerate().map(move |(dot, &symbol)| (ItemId::new(first + dot), symbol))
    }

    pub fn production_at(&self, item: ItemId) -> ProductionId {
        self.parts.item_productions[item]
    }

    pub fn lhs_at(&self, item: ItemId) -> Nonterminal {
        self[self.production_at(item)].lhs
    }

    pub fn dot(&self, item: ItemId) -> usize {
        item.index() - self.first_item(self.production_at(item)).index()
    }

    pub fn before_dot(&self, item: ItemId) -> &[Symbol] {
        &self.rhs(self.production_at(item))[..self.dot(item)]
    }

    pub fn after_dot(&self, item: ItemId) -> &[Symbol] {
        &self.parts.symbols[item.index()..self.last_item(self.production_at(item)).index()]
    }

    pub fn next_symbol(&self, item: ItemId) -> Option<Symbol> {
        self.after_dot(item).first().copied()
    }

    /// As in yacc: that of the `%prec` terminal, or else of the last terminal.
    pub fn precedence_of(&self, production: ProductionId) -> Option<Precedence> {
        self.precedences[self.precedence_token(production)?]
    }

    /// The terminal whose precedence a production has.
    pub fn precedence_token(&self, production: ProductionId) -> Option<Terminal> {
        let last = || self.rhs(production).iter().rev().find_map(|symbol| symbol.terminal());
        self[production].precedence.or_else(|| last().filter(|_| !self.conventions().needs_explicit_precedence))
    }

    pub fn conventions(&self) -> super::Conventions {
        self.parts.conventions
    }

    /// For each nonterminal, the items whose dot stands before it.
    pub fn occurrences(&self) -> Buckets<ItemId> {
        let steps = self.productions().flat_map(|production| self.steps(production));
        Buckets::new(
            self.nonterminal_count(),
            steps.filter_map(|(item, symbol)| Some((symbol.nonterminal()?.index(), item))),
        )
    }

    /// An edge from each nonterminal to those in the chosen part of each of its productions.
    pub fn graph<'a>(&'a self, part: impl Fn(ProductionId) -> &'a [Symbol]) -> Graph {
        let edges = self.productions().flat_map(|production| {
            part(production).iter().filter_map(move |symbol| Some((self[production].lhs.0, symbol.nonterminal()?.0)))
        });
        Graph::from_edges(self.nonterminal_count(), &edges.collect::<Vec<_>>())
    }
}
