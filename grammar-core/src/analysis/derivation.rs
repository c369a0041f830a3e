//! Parse trees, flat, so that no depth can overflow the stack.

use crate::grammar::{Cfg, ItemId, ProductionId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Leaf(Symbol),
    /// One subtree for each symbol of the right side comes next.
    Expand(ProductionId),
}

impl Step {
    pub fn leaf(self) -> Option<Symbol> {
        if let Step::Leaf(symbol) = self { Some(symbol) } else { None }
    }
}

/// A tree in preorder, which is its leftmost derivation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Derivation(pub Vec<Step>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    Enter(ProductionId),
    Leaf(Symbol),
    Exit(ProductionId),
}

impl Derivation {
    pub fn leaf(symbol: Symbol) -> Derivation {
        Derivation(vec![Step::Leaf(symbol)])
    }

    /// One production, with its symbols as leaves.
    pub fn of(cfg: &Cfg, production: ProductionId) -> Derivation {
        Derivation(
            [Step::Expand(production)].into_iter().chain(cfg.rhs(production).iter().copied().map(Step::Leaf)).collect(),
        )
    }

    pub fn root(&self, cfg: &Cfg) -> Option<Symbol> {
        self.0.first().map(|&step| match step {
            Step::Leaf(symbol) => symbol,
            Step::Expand(production) => Symbol::Nonterminal(cfg[production].lhs),
        })
    }

    pub fn leaves(&self) -> impl Iterator<Item = Symbol> + Clone {
        self.0.iter().filter_map(|step| step.leaf())
    }

    pub fn productions(&self) -> impl Iterator<Item = ProductionId> + Clone {
        self.0.iter().filter_map(|&step| if let Step::Expand(production) = step { Some(production) } else { None })
    }

    /// The leaves and the `Exit`s alone are the shifts and reductions of an LR parser.
    pub fn events<'a>(&'a self, cfg: &'a Cfg) -> impl Iterator<Item = Event> {
        let mut open: Vec<(ProductionId, usize)> = Vec::new();
        let mut steps = self.0.iter();
        std::iter::from_fn(move || {
            if let Some((production, _)) = open.pop_if(|(_, missing)| *missing == 0) {
                return Some(Event::Exit(production));
            }
            let step = *steps.next()?;
            open.last_mut().into_iter().for_each(|(_, missing)| *missing -= 1);
            Some(match step {
                Step::Leaf(symbol) => Event::Leaf(symbol),
                Step::Expand(production) => {
                    open.push((production, cfg.rhs(production).len()));
                    Event::Enter(production)
                }
            })
        })
    }

    /// Whether this is one whole tree, with the children that its productions call for.
    pub fn is_valid(&self, cfg: &Cfg) -> bool {
        let mut expected: Vec<Symbol> = self.root(cfg).into_iter().collect();
        let fits = |&step: &Step| match (expected.pop(), step) {
            (Some(symbol), Step::Leaf(leaf)) => symbol == leaf,
            (Some(symbol), Step::Expand(production)) => {
                expected.extend(cfg.rhs(production).iter().rev());
                symbol == Symbol::Nonterminal(cfg[production].lhs)
            }
            (None, _) => false,
        };
        self.0.iter().all(fits) && expected.is_empty()
    }

    /// The tree with each leaf, in order, replaced by one of `trees`.
    pub fn grafted(&self, trees: &[Derivation]) -> Derivation {
        let mut trees = trees.iter();
        let steps = self.0.iter().flat_map(|step| match step {
            Step::Leaf(_) => trees.next().map_or(std::slice::from_ref(step), |tree| &tree.0),
            Step::Expand(_) => std::slice::from_ref(step),
        });
        Derivation(steps.copied().collect())
    }

    /// This tree inside a chain of productions. Each item's dot stands before the next one's left side.
    pub fn inside(&self, cfg: &Cfg, spine: &[ItemId]) -> Derivation {
        let mut steps = Vec::with_capacity(self.0.len() + 4 * spine.len());
        for &item in spine {
            steps.push(Step::Expand(cfg.production_at(item)));
            steps.extend(cfg.before_dot(item).iter().copied().map(Step::Leaf));
        }
        steps.extend(&self.0);
        spine.iter().rev().for_each(|item| steps.extend(cfg.after_dot(item.next()).iter().copied().map(Step::Leaf)));
        Derivation(steps)
    }
}
