//! One side of a comparison, and whether it derives a sentence.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::analysis::{Derivation, Event, Input, Outcome, Reduced, Wanted, ll, parse};
use crate::grammar::{Cfg, ItemId, Nonterminal, ProductionId, Symbol, Terminal};
use crate::limits::{Budget, Stop};

/// What the bar between alternatives means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    Free,
    /// The first alternative that matches is taken for good, as in a PEG.
    Ordered,
    /// Likewise, among terminals that can match the same text, so that which one matches is not known here.
    OrderedAmongOverlaps,
}

pub(crate) struct Language {
    /// With free choice, and with what was approximated. It derives all that the file does, and perhaps more.
    pub(super) grammar: Reduced,
    /// Without the approximate productions, if there are any.
    exact: Option<Reduced>,
    pub(super) choice: Choice,
    /// For each nonterminal, the other side's rule of the same name.
    pub(super) namesakes: Vec<Option<Nonterminal>>,
    /// For each production, whether the other side lacks its text. This only guides the searches.
    pub(super) changed: Vec<bool>,
}

/// One node of a tree, with the tokens below it.
pub(super) struct Phrase {
    pub production: ProductionId,
    pub tokens: Range<usize>,
    /// The index of its first descendant, or else its own.
    pub first_below: usize,
}

impl Language {
    /// `cfg` has one start symbol.
    pub fn new(cfg: Cfg, choice: Choice, namesakes: Vec<Option<Nonterminal>>, changed: Vec<bool>) -> Language {
        let grammar = Reduced::new(&Arc::new(cfg));
        let cfg = &*grammar.cfg;
        let is_approximate = cfg.productions().any(|production| cfg[production].approximate);
        let exact = is_approximate.then(|| Reduced::new(&Arc::new(cfg.restricted(|it| !cfg[it].approximate))));
        let choice =
            if choice == Choice::Ordered && !is_approximate && order_is_idle(&grammar) { Choice::Free } else { choice };
        Language { grammar, exact, choice, namesakes, changed }
    }

    pub(super) fn start(&self) -> Nonterminal {
        self.grammar.cfg.starts[0]
    }

    /// The grammar that sentences are best taken from.
    pub(super) fn surest(&self) -> &Reduced {
        self.exact.as_ref().unwrap_or(&self.grammar)
    }

    pub fn is_approximate(&self) -> bool {
        self.exact.is_some()
    }

    /// Whether the order of alternatives may take sentences away.
    pub fn is_ordered(&self) -> bool {
        self.choice != Choice::Free
    }

    /// Whether the file derives exactly what [`Language::grammar`] does.
    pub fn is_context_free(&self) -> bool {
        !self.is_approximate() && !self.is_ordered()
    }

    /// Whether both have the same alternatives in the same order, so that even ordered choice cannot tell them apart.
    pub(super) fn is_renaming_of(&self, other: &Language) -> bool {
        if self.is_approximate() || other.is_approximate() || self.choice != other.choice {
            return false;
        }
        let (left, right) = (&*self.grammar.cfg, &*other.grammar.cfg);
        let mut todo = vec![(self.start(), other.start())];
        let mut seen = FxHashSet::from_iter(todo.clone());
        while let Some((one, another)) = todo.pop() {
            let (own, others) = (left.productions_of(one), right.productions_of(another));
            let mut fit = |pair: (&Symbol, &Symbol)| match pair {
                (&Symbol::Nonterminal(one), &Symbol::Nonterminal(another)) => {
                    todo.extend(seen.insert((one, another)).then_some((one, another)));
                    // A renaming needs about one pair for each rule; without a bound there could be all pairs.
                    seen.len() <= left.item_count() + right.item_count()
                }
                (one, another) => one == another,
            };
            let mut bodies = own.iter().zip(others).map(|(&own, &other)| (left.rhs(own), right.rhs(other)));
            if own.len() != others.len() || !bodies.all(|(a, b)| a.len() == b.len() && a.iter().zip(b).all(&mut fit)) {
                return false;
            }
        }
        true
    }

    /// `None` where that depends on something that was approximated.
    pub(super) fn derives(&self, sentence: &[Terminal], budget: &mut Budget) -> Result<Option<bool>, Stop> {
        let mut accepts = |grammar| Ok::<_, Stop>(failure(grammar, self.start(), sentence, budget)?.is_none());
        if !accepts(&self.grammar)? {
            return Ok(Some(false));
        }
        match (self.choice, &self.exact) {
            (Choice::Free, None) => Ok(Some(true)),
            (Choice::Free, Some(exact)) => Ok(accepts(exact)?.then_some(true)),
            (Choice::Ordered, _) => self.matches_in_order(sentence, budget),
            (Choice::OrderedAmongOverlaps, _) => Ok(None),
        }
    }

    /// Whether a sentence that it does not derive would be derived with free choice.
    pub fn rejects_by_order(&self, sentence: &[Terminal], budget: &mut Budget) -> Result<bool, Stop> {
        Ok(self.is_ordered() && failure(&self.grammar, self.start(), sentence, budget)?.is_none())
    }

    /// A packrat parser (Ford 2002), with its own stack. It gives up at left recursion, which tools treat in different
    /// ways, and where a predicate or a cut could change what an alternative does.
    fn matches_in_order(&self, sentence: &[Terminal], budget: &mut Budget) -> Result<Option<bool>, Stop> {
        #[derive(Clone, Copy)]
        enum Match {
            Running,
            Failed,
            Ends(usize),
        }
        struct Attempt {
            rule: Nonterminal,
            start: usize,
            alternative: usize,
            dot: usize,
            at: usize,
        }
        let cfg = &*self.grammar.cfg;
        let attempt = |rule, start| Attempt { rule, start, alternative: 0, dot: 0, at: start };
        let mut known = FxHashMap::from_iter([((self.start(), 0), Match::Running)]);
        let mut open = vec![attempt(self.start(), 0)];
        while let Some(top) = open.last_mut() {
            budget.spend(1)?;
            let Some(&production) = cfg.productions_of(top.rule).get(top.alternative) else {
                known.insert((top.rule, top.start), Match::Failed);
                open.pop();
                continue;
            };
            let next = match cfg.rhs(production).get(top.dot) {
                None if cfg[production].approximate => return Ok(None),
                None => {
                    known.insert((top.rule, top.start), Match::Ends(top.at));
                    open.pop();
                    continue;
                }
                Some(Symbol::Terminal(token)) if sentence.get(top.at) == Some(token) => Match::Ends(top.at + 1),
                Some(Symbol::Terminal(_)) => Match::Failed,
                Some(&Symbol::Nonterminal(rule)) => {
                    let at = top.at;
                    let Some(&result) = known.get(&(rule, at)) else {
                        known.insert((rule, at), Match::Running);
                        open.push(attempt(rule, at));
                        continue;
                    };
                    result
                }
            };
            match next {
                Match::Running => return Ok(None),
                Match::Failed if cfg[production].approximate && top.dot > 0 => return Ok(None),
                Match::Failed => (top.alternative, top.dot, top.at) = (top.alternative + 1, 0, top.start),
                Match::Ends(end) => (top.dot, top.at) = (top.dot + 1, end),
            }
        }
        Ok(Some(matches!(known.get(&(self.start(), 0)), Some(&Match::Ends(end)) if end == sentence.len())))
    }

    /// The nodes of a tree for a sentence, each after those below it.
    pub(super) fn phrases(&self, sentence: &[Terminal], budget: &mut Budget) -> Result<Vec<Phrase>, Stop> {
        let grammar = self.surest();
        let trees = match parse(grammar, self.start(), &mut Tokens(sentence), Wanted::Trees, budget)? {
            Outcome::Accepted(trees) => trees,
            Outcome::Rejected { .. } => Vec::new(),
        };
        let tree: Derivation = trees.into_iter().next().map(|(tree, _)| tree).unwrap_or_default();
        let (mut phrases, mut open, mut read) = (Vec::new(), Vec::new(), 0);
        for event in tree.events(&grammar.cfg) {
            match event {
                Event::Enter(_) => open.push((read, phrases.len())),
                Event::Leaf(_) => read += 1,
                Event::Exit(production) => phrases.extend(open.pop().map(|(start, first_below)| Phrase {
                    production,
                    tokens: start..read,
                    first_below,
                })),
            }
        }
        Ok(phrases)
    }
}

/// An LL(1) grammar whose empty alternatives come last means the same under ordered choice: no alternative but the right
/// one can match the next token, and an empty one is tried only when none can.
fn order_is_idle(grammar: &Reduced) -> bool {
    let cfg = &*grammar.cfg;
    let is_empty = |item: ItemId| grammar.sets.is_nullable_after(item);
    let ends_with_the_empty =
        |rule| cfg.productions_of(rule).iter().rev().skip(1).all(|&production| !is_empty(cfg.first_item(production)));
    grammar.sets.exact && cfg.nonterminals().all(ends_with_the_empty) && ll::clashes(grammar, |_| true).is_empty()
}

/// The index of the first token that no sentence of `rule` has there, or `None` if it derives them all.
pub(super) fn failure(
    grammar: &Reduced,
    rule: Nonterminal,
    sentence: &[Terminal],
    budget: &mut Budget,
) -> Result<Option<usize>, Stop> {
    // A parser starts by making room for each nonterminal.
    budget.spend(10 + grammar.cfg.nonterminal_count() / 64)?;
    Ok(match parse(grammar, rule, &mut Tokens(sentence), Wanted::Verdict, budget)? {
        Outcome::Accepted(_) => None,
        Outcome::Rejected { position, .. } => Some(position),
    })
}

/// An input that is cut into terminals already.
struct Tokens<'a>(&'a [Terminal]);

impl Input for Tokens<'_> {
    fn is_token(&self, _: Nonterminal) -> bool {
        false
    }

    /// The number of a terminal serves as its character, so that the parser predicts only what can go on with it.
    fn next_character(&self, position: usize) -> Option<char> {
        char::from_u32(self.0.get(position)?.0)
    }

    fn may_match_before(&self, terminal: Terminal, character: char) -> bool {
        terminal.0 == u32::from(character)
    }

    fn skip(&mut self, position: usize, _: &[Symbol]) -> usize {
        position
    }

    fn ends(&mut self, token: Symbol, position: usize) -> SmallVec<[usize; 2]> {
        let next = self.0.get(position).copied().unwrap_or(Terminal::END);
        (token == Symbol::Terminal(next)).then_some((position + 1).min(self.0.len())).into_iter().collect()
    }

    fn take_steps(&mut self) -> usize {
        0
    }
}
