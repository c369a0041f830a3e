//! Where the two trees of an ambiguity part, and which alternative is at fault there.
//!
//! An LR parser notices an ambiguity where it first has to choose, which is often far below the rule that causes it.
//! So the trees are followed down from their root for as long as they use the same production and divide the input in
//! the same way. With `target = serial / label`, the conflict is about reducing one `DIGIT`, but the trees part at
//! `target`, and that is where the author has to act.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::conflict_case::{Case, alternative_of};
use crate::analysis::{Derivation, Event, Proof, Step, Tables, Verdict};
use crate::document::Document;
use crate::grammar::{Cfg, Kind, ProductionId, Symbol};

/// Symbols of an example that a reader takes in at a glance. A dangling else has nine.
const LONGEST_PLAIN_EXAMPLE: usize = 9;

/// One rule between an operand and its construct only names it, as in `expr → call`. More are levels of precedence.
const FEWEST_LEVELS: usize = 2;

/// The classic ambiguities. The one that makes the best example sorts first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    EmptyLoop,
    Precedence,
    Associativity,
    DanglingElse,
    /// A construct at the bottom of the levels of precedence has an operand from their top.
    Reach,
    /// Another alternative derives the symbols of the one at fault.
    Needless,
    /// Two choices of options or classes come to the same symbols.
    Overlap,
    /// Two alternatives match one input.
    TwoAlternatives,
    /// One alternative divides an input among its parts in two ways.
    TwoDivisions,
}

/// Ambiguities with one cause have one cure.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Cause {
    /// All the operators on this operand need levels.
    Operators(Symbol),
    EmptyLoop(ProductionId),
    /// This alternative makes others needless.
    Covering(ProductionId),
    Alternative(ProductionId),
}

pub(super) struct Parting<'a> {
    pub case: &'a Case<'a>,
    pub proof: &'a Proof,
    /// The parts of the proof's trees from where they part.
    pub trees: [Derivation; 2],
    pub shape: Shape,
    pub cause: Cause,
    /// The alternative at fault, and the one that the other reading takes. They may be the same.
    pub alternatives: [ProductionId; 2],
}

impl<'a> Parting<'a> {
    /// `None` for a conflict that is not proved to be an ambiguity.
    pub fn of(document: &Document, tables: &Tables, case: &'a Case<'a>) -> Option<Parting<'a>> {
        let Some(Verdict::Ambiguous(proof)) = case.verdict else { return None };
        let trees = from_parting(&tables.grammar.cfg, &proof.trees);
        let blame = Blame { document, tables, case, trees: &trees };
        let classic = blame.empty_loop().or_else(|| blame.reach()).or_else(|| blame.nesting());
        let (shape, cause, alternatives) = classic.or_else(|| blame.choice())?;
        Some(Parting { case, proof, trees, shape, cause, alternatives })
    }

    pub fn is_long(&self) -> bool {
        self.trees[0].leaves().count() > LONGEST_PLAIN_EXAMPLE
    }
}

fn from_parting(cfg: &Cfg, trees: &[Derivation; 2]) -> [Derivation; 2] {
    let mut parts = trees.each_ref().map(|tree| &tree.0[..]);
    let width = |steps: &[Step]| steps.iter().filter(|step| step.leaf().is_some()).count();
    while parts[0].first() == parts[1].first() {
        let pairs = Vec::from_iter(children(cfg, parts[0]).zip(children(cfg, parts[1])));
        let is_divided_alike = pairs.iter().all(|(one, other)| width(one) == width(other));
        match pairs.into_iter().find(|(one, other)| one != other) {
            Some((one @ [Step::Expand(_), ..], other @ [Step::Expand(_), ..])) if is_divided_alike => {
                parts = [one, other]
            }
            _ => break,
        }
    }
    parts.map(|steps| Derivation(steps.to_vec()))
}

/// A production of a tree, and the leaves below it.
pub(super) type Node = (ProductionId, Range<usize>);

/// In preorder.
pub(super) fn nodes(cfg: &Cfg, tree: &Derivation) -> Vec<Node> {
    let (mut all, mut open, mut leaves) = (Vec::<Node>::new(), Vec::new(), 0);
    for event in tree.events(cfg) {
        match event {
            Event::Enter(production) => {
                open.push(all.len());
                all.push((production, leaves..leaves));
            }
            Event::Leaf(_) => leaves += 1,
            Event::Exit(_) => open.pop().into_iter().for_each(|at| all[at].1.end = leaves),
        }
    }
    all
}

/// The subtrees below the root of a tree in preorder.
fn children<'a>(cfg: &'a Cfg, tree: &'a [Step]) -> impl Iterator<Item = &'a [Step]> {
    let mut rest = tree.get(1..).unwrap_or_default();
    std::iter::from_fn(move || {
        let mut missing = 1;
        let last = rest.iter().position(|step| {
            missing += if let Step::Expand(production) = step { cfg.rhs(*production).len() } else { 0 };
            missing -= 1;
            missing == 0
        })?;
        rest.split_off(..=last)
    })
}

/// What kind of ambiguity it is, its cause, and the two alternatives; `None` where it is of another kind.
type Blamed = Option<(Shape, Cause, [ProductionId; 2])>;

struct Blame<'a> {
    document: &'a Document,
    tables: &'a Tables,
    case: &'a Case<'a>,
    trees: &'a [Derivation; 2],
}

impl Blame<'_> {
    fn cfg(&self) -> &Cfg {
        &self.tables.grammar.cfg
    }

    fn written(&self, production: ProductionId) -> ProductionId {
        alternative_of(self.document, production)
    }

    fn empty_loop(&self) -> Blamed {
        let cfg = self.cfg();
        let repeats_nothing = |&production: &ProductionId| {
            let (lhs, rhs) = (Symbol::Nonterminal(cfg[production].lhs), cfg.rhs(production));
            let is_loop = rhs.len() > 1 || cfg.kind(cfg[production].lhs) == Kind::Plus;
            let is_rest_empty =
                |at| rhs.iter().enumerate().all(|(i, &s)| i == at || self.tables.grammar.is_nullable(s));
            is_loop && rhs.iter().position(|&symbol| symbol == lhs).is_some_and(is_rest_empty)
        };
        // A loop that can repeat nothing can also be there or not, with nothing in it.
        let loop_of = |production: ProductionId| {
            let is_empty = cfg.rhs(production).iter().all(|&symbol| self.tables.grammar.is_nullable(symbol));
            let siblings = cfg.productions_of(cfg[production].lhs).iter().copied().filter(|_| is_empty);
            [production].into_iter().chain(siblings).find(repeats_nothing)
        };
        let holder = self.written(self.trees.iter().flat_map(|tree| tree.productions()).find_map(loop_of)?);
        Some((Shape::EmptyLoop, Cause::EmptyLoop(holder), [holder; 2]))
    }

    /// With `atom → expr "." "len"` below the levels of `expr`, each level is ambiguous, and none of them is at fault.
    /// The construct then stands in both trees, with one end in the same place. In one of them it lies at the bottom
    /// of the levels, and yet its first or last operand has taken in more.
    fn reach(&self) -> Blamed {
        let nodes = self.trees.each_ref().map(|tree| nodes(self.cfg(), tree));
        self.reach_in(&nodes[0], &nodes[1]).or_else(|| self.reach_in(&nodes[1], &nodes[0]))
    }

    /// `wide` is the tree in which the construct holds the operator that is at the root of `narrow`.
    fn reach_in(&self, wide: &[Node], narrow: &[Node]) -> Blamed {
        let cfg = self.cfg();
        let is_unit = |node: &Node| cfg.rhs(node.0).len() == 1;
        let operator = narrow.first().filter(|root| !is_unit(root))?.0;
        let held =
            Vec::from_iter(wide.iter().filter(|it| !is_unit(it) && self.written(it.0) == self.written(operator)));
        let starts: FxHashMap<_, _> = narrow.iter().map(|(it, leaves)| ((*it, leaves.end), leaves.start)).collect();
        let ends: FxHashMap<_, _> = narrow.iter().map(|(it, leaves)| ((*it, leaves.start), leaves.end)).collect();
        wide.windows(FEWEST_LEVELS + 1).find_map(|path| {
            let (node @ (construct, leaves), levels) = path.split_last()?;
            if is_unit(node) || !levels.iter().all(|level| is_unit(level) && level.1 == *leaves) {
                return None;
            }
            let holds = |is_at_edge: &dyn Fn(&Range<usize>) -> bool| {
                held.iter().any(|(_, inner)| inner.len() < leaves.len() && is_at_edge(inner))
            };
            let starts_earlier = starts.get(&(*construct, leaves.end)).is_some_and(|&start| leaves.start < start)
                && holds(&|inner| inner.start == leaves.start);
            let ends_later = ends.get(&(*construct, leaves.start)).is_some_and(|&end| end < leaves.end)
                && holds(&|inner| inner.end == leaves.end);
            let rhs = cfg.rhs(*construct);
            let operand = *rhs.first().filter(|_| starts_earlier).or(rhs.last().filter(|_| ends_later))?;
            // Two forms of one construct, such as an `if` with and without its `else`, are another matter.
            let are_alike = rhs[0].terminal().is_some() && cfg.rhs(operator).first() == rhs.first();
            let alternatives = [*construct, operator].map(|it| self.written(it));
            (!are_alike && alternatives[0] != alternatives[1]).then_some((
                Shape::Reach,
                Cause::Operators(operand),
                alternatives,
            ))
        })
    }

    /// Two constructs, each of which is inside the other in one of the trees. Rules that only lead to them, as
    /// `value → sum` does, are passed over.
    fn nesting(&self) -> Blamed {
        let (cfg, items) = (self.cfg(), self.case.conflict.items);
        let below_units = |side: usize| self.trees[side].productions().skip_while(|&it| cfg.rhs(it).len() == 1);
        let (left, right) = (below_units(0).next()?, below_units(1).next()?);
        let is_nested = |side, production| below_units(side).skip(1).any(|inner| inner == production);
        if !(self.case.conflict.is_shift_reduce(cfg) && is_nested(0, right) && is_nested(1, left)) {
            return None;
        }
        let is_open = |end: Option<&Symbol>| end.is_some_and(|symbol| symbol.terminal().is_none());
        let is_rule = |production: ProductionId| cfg.kind(cfg[production].lhs) == Kind::Rule;
        let (starts, ends) = (cfg.rhs(left).first(), cfg.rhs(right).last());
        let [reduced, other] = items.map(|item| cfg.production_at(item));
        if is_open(starts) && is_open(ends) && (starts == ends || is_rule(left) && is_rule(right)) {
            let is_infix = |production| is_open(cfg.rhs(production).first()) && is_open(cfg.rhs(production).last());
            let mut operators = [left, right];
            operators.sort_by_key(|&it| (cfg.precedence_of(it).is_some(), !is_infix(it), self.written(it)));
            let shape = if left == right { Shape::Associativity } else { Shape::Precedence };
            return Some((shape, Cause::Operators(*ends?), operators.map(|it| self.written(it))));
        }
        let is_optional_end = cfg.rhs(reduced).is_empty() || cfg.rhs(reduced) == cfg.before_dot(items[1]);
        // In `"do" stmt*`, what dangles is the next statement, and no part of its own.
        let starts_again = self.case.conflict.lookaheads.terminals().any(|it| starts == Some(&Symbol::Terminal(it)));
        (is_open(ends) && !is_open(starts) && is_open(cfg.rhs(other).last()) && is_optional_end && !starts_again).then(
            || {
                (
                    Shape::DanglingElse,
                    Cause::Alternative(self.written(reduced)),
                    [reduced, other].map(|it| self.written(it)),
                )
            },
        )
    }

    fn choice(&self) -> Blamed {
        let (cfg, written) = (self.cfg(), &self.document.grammar.cfg);
        let roots = [self.trees[0].productions().next(), self.trees[1].productions().next()];
        let roots = [roots[0].or(roots[1])?, roots[1].or(roots[0])?];
        let [one, other] = roots.map(|root| self.written(root));
        if one == other {
            let is_same = roots[0] != roots[1] && cfg.rhs(roots[0]) == cfg.rhs(roots[1]);
            return Some((
                if is_same { Shape::Overlap } else { Shape::TwoDivisions },
                Cause::Alternative(one),
                [one; 2],
            ));
        }
        // A tree that is one alternative and nothing below it shows that the other tree derives that alternative.
        let is_needless = |side: usize, alternative| {
            // So does another tree that reaches the same symbols through rules of one symbol, whatever lies below them.
            let mut chain = self.trees[1 - side].productions().skip_while(|&it| cfg.rhs(it).len() == 1);
            let is_repeated = cfg.rhs(roots[side]).len() > 1
                && chain.next().is_some_and(|it| it != roots[1 - side] && cfg.rhs(it) == cfg.rhs(roots[side]));
            (self.trees[side].productions().count() == 1 || is_repeated)
                && written.rhs(alternative) == cfg.rhs(roots[side])
        };
        Some(match (is_needless(0, one), is_needless(1, other)) {
            (true, false) => (Shape::Needless, Cause::Covering(other), [one, other]),
            (false, true) => (Shape::Needless, Cause::Covering(one), [other, one]),
            _ => (Shape::TwoAlternatives, Cause::Alternative(one.max(other)), [one.max(other), one.min(other)]),
        })
    }
}
