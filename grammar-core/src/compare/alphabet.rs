//! The terminals that two grammars can share.
//!
//! Each side has its own tokens and classes, which may overlap those of the other in any way. So all texts are cut into
//! *atoms*: sets of texts that exactly the same patterns match. With `[a-z]+` on one side, and `"if"` and `[a-z0-9]+` on
//! the other, the atoms are `if`, the other words of letters, and the words with a digit. Each terminal is then a
//! choice of atoms, whatever its name. The atoms are found by running all patterns at once on all texts.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::grammar::{Automaton, Ranges, class_of, pieces, plainest};
use crate::limits::{Budget, Stop};

pub(super) type PatternId = usize;

#[derive(Default)]
struct State {
    accepts: Option<PatternId>,
    /// Each with the index of its set of characters.
    edges: Vec<(usize, usize)>,
}

/// The patterns of both sides, as one automaton with many first states.
#[derive(Default)]
pub(super) struct Patterns {
    states: Vec<State>,
    firsts: Vec<usize>,
    sets: IndexSet<Ranges, FxBuildHasher>,
    sequences: FxHashMap<Vec<Ranges>, PatternId>,
    /// Those that are known only by a key, each with a text to show for it.
    opaque: IndexMap<String, (PatternId, String), FxBuildHasher>,
    count: usize,
}

pub(super) struct Atom {
    /// A shortest one of its texts.
    pub text: String,
    pub patterns: Vec<PatternId>,
}

pub(super) struct Alphabet {
    /// The terminal with id 1 is the first, since 0 is the end of the input.
    pub atoms: Vec<Atom>,
    /// For each pattern, whether it matches the empty text, which is no atom.
    pub matches_empty: Vec<bool>,
}

impl Patterns {
    /// One character of each set in turn.
    pub fn sequence(&mut self, sets: Vec<Ranges>) -> PatternId {
        if let Some(&known) = self.sequences.get(&sets) {
            return known;
        }
        let pattern = self.next_id();
        self.firsts.push(self.states.len());
        for set in &sets {
            let edge = (self.sets.insert_full(set.clone()).0, self.states.len() + 1);
            self.states.push(State { accepts: None, edges: vec![edge] });
        }
        self.states.push(State { accepts: Some(pattern), edges: Vec::new() });
        self.sequences.insert(sets, pattern);
        pattern
    }

    /// What any of some automata accepts.
    pub fn automata(&mut self, automata: &[Automaton]) -> PatternId {
        let pattern = self.next_id();
        for automaton in automata.iter().filter(|automaton| !automaton.states.is_empty()) {
            let first = self.states.len();
            self.firsts.push(first);
            for state in &automaton.states {
                let edges = state.edges.iter().map(|(set, to)| (self.sets.insert_full(set.clone()).0, first + to));
                self.states.push(State { accepts: state.accepts.then_some(pattern), edges: edges.collect() });
            }
        }
        pattern
    }

    /// One that overlaps no other, and is the same as any with its key.
    pub fn opaque(&mut self, key: String, text: String) -> PatternId {
        if let Some(&(known, _)) = self.opaque.get(&key) {
            return known;
        }
        let pattern = self.next_id();
        self.opaque.insert(key, (pattern, text));
        pattern
    }

    fn next_id(&mut self) -> PatternId {
        self.count += 1;
        self.count - 1
    }

    /// The subset construction, breadth first and with the plainest characters first, so that texts are easy to read.
    pub fn cut(self, budget: &mut Budget) -> Result<Alphabet, Stop> {
        let parts = pieces(&self.sets.iter().collect::<Vec<_>>(), &[]).ok_or(Stop::Exhausted)?;
        let plainness =
            |c: char| (!c.is_ascii_lowercase(), !c.is_ascii_alphanumeric(), !c.is_ascii_graphic(), c != ' ', c);
        let character = |piece: &Ranges| plainest(&class_of(piece));
        let mut shown: FxHashMap<char, Option<char>> = FxHashMap::default();
        let mut characters_of = |pieces: &Vec<Ranges>| {
            Vec::from_iter(pieces.iter().filter_map(|it| *shown.entry(it[0].0).or_insert_with(|| character(it))))
        };
        // One character stands for each piece that no set tells apart.
        let characters: Vec<Vec<char>> = parts.iter().map(&mut characters_of).collect();
        let accepted = |states: &[usize]| {
            let mut patterns: Vec<PatternId> = states.iter().filter_map(|&state| self.states[state].accepts).collect();
            patterns.dedup();
            patterns
        };
        let mut matches_empty = vec![false; self.count];
        accepted(&self.firsts).into_iter().for_each(|pattern| matches_empty[pattern] = true);
        let mut atoms: IndexMap<Vec<PatternId>, String, FxBuildHasher> = IndexMap::default();
        let mut subsets: IndexMap<Vec<usize>, String, FxBuildHasher> =
            [(self.firsts.clone(), String::new())].into_iter().collect();
        for index in 0.. {
            let Some((states, text)) = subsets.get_index(index) else { break };
            let (text, edges) = (text.clone(), states.iter().flat_map(|&state| &self.states[state].edges));
            let mut steps =
                Vec::from_iter(edges.flat_map(|&(set, to)| characters[set].iter().map(move |&c| (plainness(c), to))));
            budget.spend(1 + steps.len() * (1 + text.len() / 64))?;
            steps.sort_unstable();
            steps.dedup();
            for group in steps.chunk_by(|a, b| a.0 == b.0) {
                let (targets, longer) =
                    (Vec::from_iter(group.iter().map(|&(_, to)| to)), || format!("{text}{}", group[0].0.4));
                let patterns = accepted(&targets);
                if !patterns.is_empty() {
                    atoms.entry(patterns).or_insert_with(longer);
                }
                subsets.entry(targets).or_insert_with(longer);
            }
        }
        let opaque = self.opaque.into_values().map(|(pattern, text)| (vec![pattern], text));
        let atoms = atoms.into_iter().chain(opaque).map(|(patterns, text)| Atom { text, patterns }).collect();
        Ok(Alphabet { atoms, matches_empty })
    }
}
