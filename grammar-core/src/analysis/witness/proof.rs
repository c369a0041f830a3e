//! Checks a claim of ambiguity without trusting the search that made it.

use rustc_hash::FxHashMap;

use super::unify::Candidate;
use crate::analysis::lr::{Method, Row, StateId, Tables};
use crate::analysis::{Derivation, Event, Reduced, Set, Step};
use crate::grammar::{ItemId, Symbol, Terminal};
use crate::limits::{self, Budget, Stop};

/// Surroundings that are tried before a candidate is given up for breaking a precedence.
const MOST_CONTEXTS: usize = 24;
/// First tokens that are tried, each in all those surroundings.
const MOST_LOOKAHEADS: usize = 3;

/// Two different trees with the same root and leaves. No leaf is a helper or derives only the empty string.
#[derive(Clone)]
pub(crate) struct Proof {
    pub trees: [Derivation; 2],
    /// A whole ambiguous sentence, unless it is too long to show.
    pub sentence: Option<Vec<Terminal>>,
}

/// What became of two trees once they were put into a whole sentence.
enum Completion {
    Sentence(Vec<Terminal>),
    /// There is such a sentence, but it is too long to show.
    TooLong,
    /// In every context that was tried, precedence rules one of the trees out.
    Forbidden,
}

pub(super) struct Checker<'a> {
    grammar: &'a Reduced,
    /// Present where precedence rules out some trees.
    tables: Option<&'a Tables>,
    rows: FxHashMap<StateId, Row>,
    openings: FxHashMap<(Symbol, Terminal), Option<Derivation>>,
}

impl<'a> Checker<'a> {
    pub fn new(grammar: &'a Reduced, tables: Option<&'a Tables>) -> Self {
        Checker { grammar, tables, rows: FxHashMap::default(), openings: FxHashMap::default() }
    }

    /// [`Reduced::starting_with`], which takes a search each time.
    pub fn starting_with(&mut self, symbol: Symbol, token: Terminal) -> Option<&Derivation> {
        self.openings.entry((symbol, token)).or_insert_with(|| self.grammar.starting_with(symbol, token)).as_ref()
    }

    /// `lookaheads` are the tokens on which the conflict arises.
    pub fn check(
        &mut self,
        candidate: Candidate,
        lookaheads: &Set,
        budget: &mut Budget,
    ) -> Result<Option<Proof>, Stop> {
        let (grammar, cfg) = (self.grammar, &*self.grammar.cfg);
        let Candidate { mut trees, dot } = candidate;
        if trees[0].productions().next().is_some_and(|production| cfg.is_accepting(production)) {
            trees = trees.map(|tree| Derivation(tree.0[1..tree.0.len() - 1].to_vec()));
        }
        let leaves: Vec<Symbol> = trees[0].leaves().collect();
        let next = leaves.get(dot).map(|&leaf| grammar.first(leaf).intersection(lookaheads));
        let tokens: Vec<Option<Terminal>> =
            next.map_or(vec![None], |next| next.terminals().take(MOST_LOOKAHEADS).map(Some).collect());
        for token in tokens {
            let seed = |at: usize| match token.filter(|_| at == dot) {
                Some(token) => self.starting_with(leaves[at], token).cloned(),
                None => Some(Derivation::leaf(leaves[at])),
            };
            let Some(seeds) = (0..leaves.len()).map(seed).collect::<Option<Vec<_>>>() else { continue };
            budget.spend(trees[0].0.len())?;
            let seeded = trees.each_ref().map(|tree| tree.grafted(&seeds));
            let sentence = match self.complete(&seeded, budget)? {
                Completion::Sentence(tokens) => Some(tokens),
                Completion::TooLong => None,
                Completion::Forbidden => continue,
            };
            // A helper after the conflict has to start with the conflict's token; a rule can stand for itself.
            let shown = if leaves.get(dot).is_some_and(|&leaf| cfg.is_helper(leaf)) { &seeded } else { &trees };
            let hidden = |n| cfg.is_helper(Symbol::Nonterminal(n)) || grammar.first(Symbol::Nonterminal(n)).is_empty();
            if let [Some(one), Some(other)] = shown.each_ref().map(|tree| grammar.shortest().expand(cfg, tree, hidden))
            {
                let trees = [one, other];
                return Ok(self.is_ambiguity(&trees).then_some(Proof { trees, sentence }));
            }
        }
        Ok(None)
    }

    fn is_ambiguity(&self, [one, other]: &[Derivation; 2]) -> bool {
        let cfg = &*self.grammar.cfg;
        let is_exact = one.productions().chain(other.productions()).all(|production| !cfg[production].approximate);
        one != other
            && one.is_valid(cfg)
            && other.is_valid(cfg)
            && one.root(cfg) == other.root(cfg)
            && one.leaves().eq(other.leaves())
            && is_exact
    }

    fn complete(&mut self, trees: &[Derivation; 2], budget: &mut Budget) -> Result<Completion, Stop> {
        let (grammar, cfg) = (self.grammar, &*self.grammar.cfg);
        let Some(Symbol::Nonterminal(root)) = trees[0].root(cfg) else { return Ok(Completion::Forbidden) };
        let through = |&item: &ItemId| {
            Some([grammar.contexts().spine(cfg, Symbol::Nonterminal(cfg.lhs_at(item)))?, vec![item]].concat())
        };
        let shortest = grammar.contexts().spine(cfg, Symbol::Nonterminal(root));
        for spine in shortest
            .into_iter()
            .chain(grammar.occurrences().get(root.index()).iter().take(MOST_CONTEXTS).filter_map(through))
        {
            let whole =
                trees.each_ref().map(|tree| grammar.shortest().expand(cfg, &tree.inside(cfg, &spine), |_| true));
            let tokens = whole[0].as_ref().map(|tree| tree.leaves().filter_map(Symbol::terminal).collect::<Vec<_>>());
            budget.spend(whole[0].as_ref().map_or(1000, |tree| tree.0.len() / 2))?;
            let is_free = self.tables.is_none();
            let allowed = |tree: &Option<Derivation>| {
                tree.as_ref().zip(tokens.as_ref()).is_some_and(|(tree, tokens)| self.parses(tree, tokens).is_some())
            };
            if is_free || whole.iter().all(allowed) {
                let short = tokens.filter(|tokens| tokens.len() <= limits::EXAMPLE_TOKENS as usize);
                return Ok(short.map_or(Completion::TooLong, |it| Completion::Sentence(it[..it.len() - 1].to_vec())));
            }
        }
        Ok(Completion::Forbidden)
    }

    /// Runs the LALR(1) tables along a tree from the accepting production. Fails at an action that precedence dropped.
    fn parses(&mut self, tree: &Derivation, tokens: &[Terminal]) -> Option<()> {
        let (tables, cfg) = (self.tables?, &*self.grammar.cfg);
        let start = cfg.accepting().iter().position(|&accepting| tree.0.first() == Some(&Step::Expand(accepting)))?;
        let (mut stack, mut read) = (vec![StateId::new(start)], 0);
        for event in tree.events(cfg) {
            let (state, token) = (*stack.last()?, *tokens.get(read)?);
            let row = self.rows.entry(state).or_insert_with(|| tables.row(Method::Lalr1, state).settled(cfg));
            let symbol = match event {
                Event::Enter(_) => continue,
                Event::Leaf(_) if !row.shifts.contains(token) => return None,
                Event::Leaf(_) if token == Terminal::END => break,
                Event::Leaf(symbol) => {
                    read += 1;
                    symbol
                }
                Event::Exit(production) => {
                    row.reductions_on(token).find(|&allowed| allowed == production)?;
                    stack.truncate(stack.len() - cfg.rhs(production).len());
                    Symbol::Nonterminal(cfg[production].lhs)
                }
            };
            stack.push(tables.automaton.goto(cfg, *stack.last()?, symbol)?);
        }
        Some(())
    }
}
