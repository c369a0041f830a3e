//! The moves of two LALR(1) parsers on one input, where each may take any action of a conflict.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::analysis::Set;
use crate::analysis::lr::{Method, Row, StateId, Tables};
use crate::grammar::{ProductionId, Symbol};

/// The two actions of a conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Choice {
    pub reduction: ProductionId,
    /// A later production, or `None` for a shift.
    pub rival: Option<ProductionId>,
}

impl Choice {
    pub fn between(one: ProductionId, other: Option<ProductionId>) -> Choice {
        Choice { reduction: other.map_or(one, |other| other.min(one)), rival: other.map(|other| other.max(one)) }
    }
}

/// Conflicts at which the parsers need not part, with their tokens in each state.
#[derive(Default)]
pub(super) struct DeadEnds(FxHashMap<(StateId, Choice), Set>);

impl DeadEnds {
    pub fn add(&mut self, choice: Choice, places: &[(StateId, Set)]) {
        for (state, tokens) in places {
            let known = self.0.entry((*state, choice)).or_default();
            *known = known.union(tokens);
        }
    }

    pub fn tokens(&self, place: (StateId, Choice)) -> Option<&Set> {
        self.0.get(&place)
    }
}

/// What a parser can do in one state, after precedence.
struct Actions {
    row: Row,
    transitions: Vec<(Symbol, StateId)>,
    /// The tokens on which it can do anything.
    tokens: Set,
}

/// Both parsers push one symbol: a token, or a whole phrase.
pub(super) struct Push {
    pub states: [StateId; 2],
    /// What can come after it.
    pub tokens: Set,
}

/// Where two parsers stand, apart from what is below the tops of their stacks.
#[derive(Clone, Copy)]
pub(super) struct Tops<'a> {
    pub states: [StateId; 2],
    /// How many of the topmost symbols they pushed together.
    pub together: usize,
    /// The second parser took the conflict's shift, and waits for the first to get there.
    pub waits: bool,
    /// What can come next.
    pub tokens: &'a Set,
}

/// The actions of the states that were asked about so far.
pub(super) struct Parsers<'a> {
    pub tables: &'a Tables,
    actions: Vec<Option<Rc<Actions>>>,
    /// For two states, each symbol that both have a transition on.
    common_pushes: FxHashMap<[StateId; 2], Rc<[(Symbol, Push)]>>,
}

impl<'a> Parsers<'a> {
    pub fn new(tables: &'a Tables) -> Parsers<'a> {
        Parsers { tables, actions: vec![None; tables.automaton.len()], common_pushes: FxHashMap::default() }
    }

    fn actions(&mut self, state: StateId) -> Rc<Actions> {
        let (tables, cfg) = (self.tables, &*self.tables.grammar.cfg);
        Rc::clone(self.actions[state].get_or_insert_with(|| {
            let row = tables.row(Method::Lalr1, state).settled(cfg);
            let tokens = row.reductions.iter().fold(row.shifts.clone(), |all, (_, tokens)| all.union(tokens));
            Rc::new(Actions { row, transitions: tables.automaton.transitions(cfg, state), tokens })
        }))
    }

    /// The reductions that can come next, each with its tokens. One parser reduces alone only where the other does
    /// something else, and the second only where the first shifts. They reduce together only where that takes more
    /// than what they pushed together, since [`Parsers::pushes`] has the phrase as a whole.
    ///
    /// `open` gives those of some tokens on which the parsers may part at a choice, if they are in one state.
    pub fn reductions(
        &mut self,
        tops: Tops,
        mut open: impl FnMut(Choice, Set) -> Set,
    ) -> Vec<([Option<ProductionId>; 2], Set)> {
        let cfg = &*self.tables.grammar.cfg;
        let [one, other] = tops.states.map(|state| self.actions(state));
        let rivals = if tops.waits { &[][..] } else { &other.row.reductions };
        let mut open = |tokens: Set, production, rival| match tops.states[0] == tops.states[1] && !tokens.is_empty() {
            true => open(Choice::between(production, rival), tokens),
            false => tokens,
        };
        let mut found = Vec::new();
        for (production, own) in &one.row.reductions {
            let own = own.intersection(tops.tokens);
            let mut opposed = open(own.intersection(&other.row.shifts), *production, None);
            for (rival, lookaheads) in rivals {
                if rival != production {
                    opposed = opposed.union(&open(own.intersection(lookaheads), *production, Some(*rival)));
                } else if cfg.rhs(*production).len() > tops.together {
                    found.push(([Some(*production); 2], own.intersection(lookaheads)));
                }
            }
            found.push(([Some(*production), None], opposed));
        }
        for (production, own) in rivals {
            let opposed = own.intersection(tops.tokens).intersection(&one.row.shifts);
            found.push(([None, Some(*production)], open(opposed, *production, None)));
        }
        found.retain(|(_, tokens)| !tokens.is_empty());
        found
    }

    /// The tokens that both can shift next.
    pub fn shifts(&mut self, tops: Tops) -> Set {
        let [one, other] = tops.states.map(|state| self.actions(state));
        tops.tokens.intersection(&one.row.shifts).intersection(&other.row.shifts)
    }

    pub fn pushes(&mut self, tops: Tops) -> Vec<Push> {
        let (grammar, shifts) = (&*self.tables.grammar, self.shifts(tops));
        let mut found = Vec::new();
        for &(symbol, Push { states, ref tokens }) in &*self.common_pushes(tops.states) {
            let reads = match symbol {
                Symbol::Terminal(token) => shifts.contains(token),
                // A phrase may begin with an empty part, and then its first token is shifted in another state.
                Symbol::Nonterminal(_) => grammar.first(symbol).intersects(tops.tokens),
            };
            if reads {
                found.push(Push { states, tokens: tokens.clone() });
            } else if !tops.waits && grammar.is_nullable(symbol) && tokens.intersects(tops.tokens) {
                found.push(Push { states, tokens: tokens.intersection(tops.tokens) });
            }
        }
        found
    }

    /// The pushes from two states, if any token could come after them.
    fn common_pushes(&mut self, states: [StateId; 2]) -> Rc<[(Symbol, Push)]> {
        if let Some(known) = self.common_pushes.get(&states) {
            return Rc::clone(known);
        }
        let [one, other] = states.map(|state| self.actions(state));
        let mut others = other.transitions.iter().peekable();
        let all = one.transitions.iter().filter_map(|&(symbol, target)| {
            while others.next_if(|(rival, _)| *rival < symbol).is_some() {}
            let states = [target, others.next_if(|(rival, _)| *rival == symbol)?.1];
            Some((symbol, Push { states, tokens: self.viable(states, &self.tables.terminals)? }))
        });
        let all = all.collect();
        Rc::clone(self.common_pushes.entry(states).or_insert(all))
    }

    /// Those of `tokens` on which both states have an action, if there are any.
    pub fn viable(&mut self, states: [StateId; 2], tokens: &Set) -> Option<Set> {
        let [one, other] = states.map(|state| self.actions(state));
        Some(tokens.intersection(&one.tokens).intersection(&other.tokens)).filter(|tokens| !tokens.is_empty())
    }

    /// Of `together` symbols, only those count that belong to a production which both parsers are in.
    pub fn that_matter(&self, states: [StateId; 2], together: usize) -> usize {
        let [one, other] = states.map(|state| self.tables.automaton.kernel(state));
        let shared = one.iter().filter(|item| other.binary_search(item).is_ok());
        shared.map(|&item| self.tables.grammar.cfg.dot(item)).filter(|&dot| dot <= together).max().unwrap_or(0)
    }
}
