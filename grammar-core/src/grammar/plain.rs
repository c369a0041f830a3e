//! The plain grammar that LR analysis and parsing run on.
//!
//! A reduction that the author did not write can make a conflict that the author's grammar does not have. So options,
//! groups and classes are multiplied out, and loops are left-recursive and shared between equal bodies. Where the
//! product grows large, the *end* of the alternative becomes a helper, which is reduced only when the whole is.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Cfg, CfgBuilder, ItemId, Kind, Nonterminal, ProductionId, Symbol, Terminal};
use crate::limits;

pub(crate) struct Plain {
    pub cfg: Arc<Cfg>,
    /// For each item, the item of the written grammar that it comes from. Empty where the two grammars are one.
    origins: Vec<ItemId>,
    /// For each nonterminal that lowering added, the helper or rule that it comes from.
    added: Vec<Nonterminal>,
    /// For each production, whether it only repeats another because the author wrote an alternative twice.
    pub redundant: Vec<bool>,
}

/// The written grammar's helpers up to equality, and its repeated alternatives.
pub(crate) struct Shapes {
    /// For each nonterminal, the first that is written the same.
    canonical: Vec<Nonterminal>,
    /// Pairs of an alternative and an earlier one that it repeats.
    pub duplicates: Vec<(ProductionId, ProductionId)>,
}

impl Shapes {
    pub fn new(cfg: &Cfg) -> Shapes {
        let mut shapes = Shapes { canonical: cfg.nonterminals().collect(), duplicates: Vec::new() };
        let mut helpers = FxHashMap::default();
        let mut seen = FxHashMap::default();
        for nonterminal in inside_out(cfg).into_iter().chain(cfg.nonterminals().filter(|&n| cfg.kind(n) == Kind::Rule))
        {
            let (kind, productions) = (cfg.kind(nonterminal), cfg.productions_of(nonterminal));
            let canonical = |&symbol: &Symbol| match symbol {
                Symbol::Nonterminal(inner) if inner == nonterminal && kind != Kind::Rule => {
                    Symbol::Terminal(Terminal::END)
                }
                Symbol::Nonterminal(inner) => Symbol::Nonterminal(shapes.canonical[inner]),
                terminal => terminal,
            };
            let shape = |&production: &ProductionId| {
                cfg.rhs(production).iter().map(canonical).collect::<smallvec::SmallVec<[Symbol; 4]>>()
            };
            let is_exact = |production: &&ProductionId| !cfg[**production].approximate;
            if productions.len() > 1 && matches!(kind, Kind::Rule | Kind::Group) {
                for production in productions.iter().filter(is_exact) {
                    let first =
                        *seen.entry((nonterminal, shape(production), cfg[*production].spelling)).or_insert(*production);
                    shapes.duplicates.extend((first != *production).then_some((*production, first)));
                }
            }
            if !matches!(kind, Kind::Rule | Kind::Action | Kind::State)
                && productions.iter().all(|production| is_exact(&production))
            {
                let key = (kind, productions.iter().map(shape).collect::<Vec<_>>());
                shapes.canonical[nonterminal] = *helpers.entry(key).or_insert(nonterminal);
            }
        }
        shapes.duplicates.sort_unstable();
        shapes
    }

    /// The first helper that is written as this one is. Any other symbol is itself.
    pub fn canonical(&self, symbol: Symbol) -> Symbol {
        symbol.nonterminal().map_or(symbol, |nonterminal| Symbol::Nonterminal(self.canonical[nonterminal]))
    }

    pub fn is_duplicate(&self, production: ProductionId) -> bool {
        self.duplicates.binary_search_by_key(&production, |&(later, _)| later).is_ok()
    }
}

/// The helpers, each after those that it holds.
fn inside_out(cfg: &Cfg) -> Vec<Nonterminal> {
    let is_inner = |&nonterminal: &Nonterminal| !matches!(cfg.kind(nonterminal), Kind::Rule | Kind::Accept);
    let mut helpers: Vec<Nonterminal> = cfg.nonterminals().filter(is_inner).collect();
    // A helper's last production is made once its parts are, except that classes are filled in at the very end.
    helpers.sort_by_key(|&helper| (cfg.kind(helper) != Kind::Class, cfg.productions_of(helper).last().copied()));
    helpers
}

/// One way to write out some symbols, last symbol first.
#[derive(Clone, Default)]
struct Variant {
    reversed: Vec<(Symbol, ItemId)>,
    precedence: Option<Terminal>,
    approximate: bool,
    redundant: bool,
}

impl Variant {
    fn of(symbol: Symbol, origin: ItemId) -> Variant {
        Variant { reversed: vec![(symbol, origin)], ..Variant::default() }
    }

    fn prepend(&mut self, front: &Variant) {
        self.reversed.extend(&front.reversed);
        self.precedence = self.precedence.or(front.precedence);
        self.approximate |= front.approximate;
        self.redundant |= front.redundant;
    }
}

struct Expander<'a> {
    written: &'a Cfg,
    shapes: &'a Shapes,
    /// What to write for each helper; `None` to write the helper itself.
    variants: Vec<Option<Rc<[Variant]>>>,
    loops: FxHashMap<Symbol, Nonterminal>,
    builder: CfgBuilder,
    added: Vec<Nonterminal>,
    /// Each with the written production that it comes from.
    productions: Vec<(ProductionId, Nonterminal, Variant)>,
    size: usize,
}

impl Plain {
    pub fn new(written: &Arc<Cfg>, shapes: &Shapes) -> Plain {
        if written.nonterminals().all(|n| matches!(written.kind(n), Kind::Rule | Kind::Action | Kind::Accept)) {
            let redundant = written.productions().map(|production| shapes.is_duplicate(production)).collect();
            return Plain { cfg: Arc::clone(written), origins: Vec::new(), added: Vec::new(), redundant };
        }
        let mut builder = CfgBuilder::default();
        for kind in written.nonterminals().map(|n| written.kind(n)).filter(|&kind| kind != Kind::Accept) {
            builder.nonterminal(kind);
        }
        let variants = vec![None; written.nonterminal_count()];
        let mut expander = Expander {
            written,
            shapes,
            variants,
            loops: FxHashMap::default(),
            builder,
            added: Vec::new(),
            productions: Vec::new(),
            size: 0,
        };
        inside_out(written).into_iter().for_each(|helper| expander.helper(helper));
        let helpers = expander.productions.len();
        for production in written.own_productions().filter(|&p| written.kind(written[p].lhs) == Kind::Rule) {
            let variants = expander.expand(production, written.rhs(production).len());
            expander.emit(production, written[production].lhs, variants);
        }
        let Expander { mut builder, mut productions, added, .. } = expander;
        // The author's rules come first, in their order.
        productions.rotate_left(helpers);
        let (mut origins, mut redundant) = (Vec::new(), Vec::new());
        for (origin, lhs, variant) in productions {
            let production = builder.production(lhs, variant.reversed.iter().rev().map(|&(symbol, _)| symbol));
            (production.precedence, production.approximate) = (variant.precedence, variant.approximate);
            origins.extend(variant.reversed.iter().rev().map(|&(_, item)| item).chain([written.last_item(origin)]));
            redundant.push(variant.redundant);
        }
        for &accepting in written.accepting() {
            origins.extend(written.steps(accepting).map(|(item, _)| item).chain([written.last_item(accepting)]));
            redundant.push(false);
        }
        Plain { cfg: Arc::new(builder.finish(&written.starts, written.precedences.clone())), origins, added, redundant }
    }

    pub fn origin(&self, item: ItemId) -> ItemId {
        self.origins.get(item.index()).copied().unwrap_or(item)
    }

    /// Counts the nonterminals that lowering added from one.
    pub fn added_number(&self, nonterminal: Nonterminal) -> usize {
        nonterminal.index() + 1 - self.shared()
    }

    /// How many nonterminals have the same id in both grammars.
    fn shared(&self) -> usize {
        self.cfg.nonterminal_count() - self.cfg.starts.len() - self.added.len()
    }

    /// The nonterminal of the written grammar that this one is or comes from, and whether lowering added it.
    pub fn source(&self, nonterminal: Nonterminal) -> (Nonterminal, bool) {
        match nonterminal.index().checked_sub(self.shared()) {
            None => (nonterminal, false),
            Some(at) if at < self.added.len() => (self.added[at], true),
            Some(_) => (Nonterminal::new(nonterminal.index() - self.added.len()), false),
        }
    }
}

impl Expander<'_> {
    fn helper(&mut self, helper: Nonterminal) {
        let written = self.written;
        let (kind, productions) = (written.kind(helper), written.productions_of(helper));
        let Some(&first) = productions.first() else { return };
        if matches!(kind, Kind::Star | Kind::Plus) {
            let some =
                Variant::of(Symbol::Nonterminal(self.left_recursive_loop(helper, first)), written.first_item(first));
            let none = (kind == Kind::Star).then(Variant::default);
            self.variants[helper] = Some([some].into_iter().chain(none).collect());
            return;
        }
        let variants: Vec<_> = productions.iter().map(|&p| (p, self.expand(p, written.rhs(p).len()))).collect();
        let size: usize = variants.iter().map(|(_, variants)| size(variants)).sum();
        if !matches!(kind, Kind::Action | Kind::State) && size <= limits::PLAIN_INLINED {
            self.variants[helper] = Some(variants.into_iter().flat_map(|(_, variants)| variants).collect());
        } else {
            variants.into_iter().for_each(|(production, variants)| self.emit(production, helper, variants));
        }
    }

    /// `L → X | L X` for the `X` that starts `production`.
    fn left_recursive_loop(&mut self, helper: Nonterminal, production: ProductionId) -> Nonterminal {
        let body = self.shapes.canonical(self.written.rhs(production)[0]);
        if let Some(&known) = self.loops.get(&body) {
            return known;
        }
        let lhs = self.add(Kind::Plus, helper);
        self.loops.insert(body, lhs);
        let once = self.expand(production, 1);
        let mut again = once.clone();
        let before = Variant::of(Symbol::Nonterminal(lhs), self.written.first_item(production));
        again.iter_mut().for_each(|variant| variant.prepend(&before));
        self.emit(production, lhs, [once, again].concat());
        lhs
    }

    /// The variants of the first `length` symbols of a production.
    fn expand(&mut self, production: ProductionId, length: usize) -> Vec<Variant> {
        let written = self.written;
        let mut tails = vec![Variant {
            reversed: Vec::new(),
            precedence: written[production].precedence,
            approximate: written[production].approximate,
            redundant: self.shapes.is_duplicate(production),
        }];
        let steps: Vec<_> = written.steps(production).take(length).collect();
        for &(item, symbol) in steps.iter().rev() {
            let fronts = self.fronts(symbol, item);
            if tails.len() > 1
                && (fronts.len() * tails.len() > limits::PLAIN_VARIANTS || size(&tails) > limits::PLAIN_INLINED)
            {
                let end = self.add(Kind::Group, written[production].lhs);
                self.emit(production, end, tails);
                tails = vec![Variant::of(Symbol::Nonterminal(end), item.next())];
            }
            if let [only] = &fronts[..] {
                tails.iter_mut().for_each(|tail| tail.prepend(only));
            } else {
                let joined = |front: &Variant, mut tail: Variant| {
                    tail.prepend(front);
                    tail
                };
                tails =
                    fronts.iter().flat_map(|front| tails.iter().map(move |tail| joined(front, tail.clone()))).collect();
                self.size += size(&tails);
            }
        }
        tails
    }

    fn fronts(&mut self, symbol: Symbol, item: ItemId) -> Vec<Variant> {
        let Some((helper, variants)) = symbol.nonterminal().and_then(|n| Some((n, self.variants[n].clone()?))) else {
            return vec![Variant::of(symbol, item)];
        };
        self.size += size(&variants);
        if self.size > 4 * limits::EXPANSION {
            self.variants[helper] = None;
            self.emit(self.written.productions_of(helper)[0], helper, variants.to_vec());
            return vec![Variant::of(symbol, item)];
        }
        let mut fronts = variants.to_vec();
        // A class is shared by all its uses, so its pieces point at this one.
        if self.written.kind(helper) == Kind::Class {
            fronts.iter_mut().flat_map(|front| &mut front.reversed).for_each(|(_, origin)| *origin = item);
        }
        fronts
    }

    fn add(&mut self, kind: Kind, source: Nonterminal) -> Nonterminal {
        self.added.push(source);
        self.builder.nonterminal(kind)
    }

    fn emit(&mut self, origin: ProductionId, lhs: Nonterminal, variants: Vec<Variant>) {
        self.productions.extend(variants.into_iter().map(|variant| (origin, lhs, variant)));
    }
}

fn size(variants: &[Variant]) -> usize {
    variants.iter().map(|variant| variant.reversed.len() + 1).sum()
}
