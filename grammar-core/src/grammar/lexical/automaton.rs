//! Deterministic automata over characters, for tokens and for `a - b`.
//!
//! regex-automata determinises over bytes, but lowering, sampling and the Python export need edges that are sets of
//! characters. So the characters are first cut into the few pieces that the patterns can tell apart, and each piece is
//! given to regex-automata as one byte. For `[a-z]+ - "if"` the pieces are `f`, `i` and the other letters.

use indexmap::{IndexMap, IndexSet};
use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, Hir, HirKind, Repetition};
use rustc_hash::FxBuildHasher;

use super::Assertion;
use crate::grammar::classes::{self, Ranges};
use crate::graph::Graph;
use crate::limits;

/// It starts in the first state, and an accepting state can be reached from each. With none, it matches nothing.
#[derive(Clone)]
pub(crate) struct Automaton {
    pub states: Vec<State>,
}

#[derive(Clone)]
pub(crate) struct State {
    pub accepts: bool,
    /// Disjoint sets of characters, each with the state that it leads to.
    pub edges: Vec<(Ranges, usize)>,
}

/// A state whose edges are by piece.
type Row = (bool, Vec<usize>);

impl Automaton {
    /// All that `pattern` matches. With `is_lazy` it goes no further than a backtracking matcher would.
    /// `steps` is what may still be spent; past that or any other limit there is no automaton.
    pub fn of(pattern: &Hir, is_lazy: bool, steps: &mut usize) -> Option<Automaton> {
        Automaton::build(&[pattern], if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All }, steps)
    }

    /// What `wanted` matches and `unwanted` does not.
    pub fn difference(wanted: &Hir, unwanted: &Hir, steps: &mut usize) -> Option<Automaton> {
        if Assertion::is_within(wanted) || Assertion::is_within(unwanted) {
            return None;
        }
        Automaton::build(&[wanted, unwanted], MatchKind::All, steps)
    }

    /// Accepts where the first pattern matches and no other does.
    fn build(patterns: &[&Hir], kind: MatchKind, steps: &mut usize) -> Option<Automaton> {
        let alphabet = Alphabet::of(patterns)?;
        let patterns: Vec<Hir> = patterns.iter().map(|pattern| alphabet.translate(pattern)).collect();
        let config = thompson::Config::new().utf8(false).which_captures(WhichCaptures::None);
        let nfa = thompson::Compiler::new()
            .configure(config.nfa_size_limit(Some(limits::TOKEN_AUTOMATON_BYTES)))
            .build_many_from_hir(&patterns)
            .ok();
        // A failure has cost as much as the largest success, which takes some tens of bytes a state.
        spend(steps, nfa.as_ref().map_or(limits::TOKEN_AUTOMATON_BYTES / 32, |nfa| nfa.states().len()))?;
        // Clearing the cache would renumber the states, so a full cache is a failure.
        let config = DFA::config().match_kind(kind).minimum_cache_clear_count(Some(0));
        let config = config.cache_capacity(limits::TOKEN_AUTOMATON_BYTES);
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa?).ok()?;
        let mut cache = dfa.create_cache();
        let first = dfa.start_state(&mut cache, &start::Config::new().anchored(Anchored::Yes)).ok()?;
        let mut seen: IndexSet<_, FxBuildHasher> = [first].into_iter().collect();
        let mut rows: Vec<Row> = Vec::new();
        while let Some(&state) = seen.get_index(rows.len()) {
            spend(steps, alphabet.pieces.len() + 1).filter(|()| rows.len() < limits::TOKEN_STATES)?;
            // regex-automata reports a match one step late.
            let end = dfa.next_eoi_state(&mut cache, state).ok()?;
            let accepts = end.is_match()
                && (0..dfa.match_len(&cache, end)).all(|at| dfa.match_pattern(&cache, end, at).as_u32() == 0);
            let next = |piece| Some(seen.insert_full(dfa.next_state(&mut cache, state, piece as u8).ok()?).0);
            rows.push((accepts, (0..alphabet.pieces.len()).map(next).collect::<Option<_>>()?));
        }
        Some(alphabet.automaton(&minimal(rows, steps)?))
    }

    /// The length of each start of `text` that it accepts, shortest first. `steps` counts the characters that were read.
    pub fn ends(&self, text: &str, steps: &mut usize) -> impl Iterator<Item = usize> {
        let first = self.states.first().map(|state| (state, 0));
        let path = std::iter::successors(first, move |&(state, at)| {
            let c = text[at..].chars().next()?;
            let &(_, next) = state.edges.iter().find(|(ranges, _)| classes::holds(ranges, c))?;
            *steps += 1;
            Some((&self.states[next], at + c.len_utf8()))
        });
        path.filter(|(state, _)| state.accepts).map(|(_, at)| at)
    }

    pub fn can_start_with(&self, c: char) -> bool {
        self.states.iter().take(1).flat_map(|state| &state.edges).any(|(ranges, _)| classes::holds(ranges, c))
    }
}

pub(super) fn spend(steps: &mut usize, cost: usize) -> Option<()> {
    let is_affordable = *steps >= cost;
    *steps = steps.saturating_sub(cost);
    is_affordable.then_some(())
}

/// Moore's algorithm: states are parted for as long as some piece takes them to different groups.
fn minimal(rows: Vec<Row>, steps: &mut usize) -> Option<Vec<Row>> {
    let (mut groups, mut count) = (vec![0; rows.len()], 0);
    loop {
        spend(steps, rows.len() * (1 + rows[0].1.len() / 8))?;
        let mut merged: IndexSet<Row, FxBuildHasher> = IndexSet::default();
        let regroup =
            |(accepts, next): &Row| merged.insert_full((*accepts, next.iter().map(|&to| groups[to]).collect())).0;
        groups = rows.iter().map(regroup).collect();
        // Groups are numbered by their first states, so an unchanged partition has kept its numbers.
        if std::mem::replace(&mut count, merged.len()) == merged.len() {
            return Some(merged.into_iter().collect());
        }
    }
}

/// The pieces of characters that some patterns tell apart.
struct Alphabet {
    pieces: Vec<Ranges>,
}

impl Alphabet {
    fn of(patterns: &[&Hir]) -> Option<Alphabet> {
        let mut sets: IndexSet<Ranges, FxBuildHasher> = IndexSet::default();
        let mut todo = patterns.to_vec();
        while let Some(pattern) = todo.pop() {
            sets.extend(character_sets(pattern));
            todo.extend(pattern.kind().subs());
        }
        let pieces = classes::pieces(&sets.iter().collect::<Vec<_>>(), &[])?;
        let mut pieces: Vec<Ranges> = pieces.into_iter().flatten().collect();
        pieces.sort_unstable();
        pieces.dedup();
        (pieces.len() <= 256).then_some(Alphabet { pieces })
    }

    /// Assertions such as `\b` are dropped.
    fn translate(&self, pattern: &Hir) -> Hir {
        let bytes = |set: Ranges| {
            let within = self.pieces.iter().zip(0..=u8::MAX).filter(|(piece, _)| classes::holds(&set, piece[0].0));
            Hir::class(Class::Bytes(ClassBytes::new(within.map(|(_, byte)| ClassBytesRange::new(byte, byte)))))
        };
        let parts = || pattern.kind().subs().iter().map(|part| self.translate(part)).collect();
        match pattern.kind() {
            HirKind::Literal(_) | HirKind::Class(_) => {
                Hir::concat(character_sets(pattern).into_iter().map(bytes).collect())
            }
            HirKind::Repetition(Repetition { min, max, greedy, sub }) => Hir::repetition(Repetition {
                min: *min,
                max: *max,
                greedy: *greedy,
                sub: Box::new(self.translate(sub)),
            }),
            HirKind::Capture(_) if Assertion::of(pattern).is_some() => Hir::empty(),
            HirKind::Alternation(_) => Hir::alternation(parts()),
            _ => Hir::concat(parts()),
        }
    }

    /// Leaves out the states that lead to no match.
    fn automaton(&self, rows: &[Row]) -> Automaton {
        let edges = rows.iter().zip(0..).flat_map(|((_, next), from)| next.iter().map(move |&to| (to as u32, from)));
        let backwards = Graph::from_edges(rows.len(), &edges.collect::<Vec<_>>());
        let is_live = backwards.reachable((0..rows.len()).filter(|&row| rows[row].0));
        let live: IndexSet<usize, FxBuildHasher> = (0..rows.len()).filter(|&row| is_live[row]).collect();
        let state = |&row: &usize| {
            let mut edges: IndexMap<usize, Ranges, FxBuildHasher> = IndexMap::default();
            for (piece, to) in self.pieces.iter().zip(&rows[row].1) {
                live.get_index_of(to).into_iter().for_each(|to| edges.entry(to).or_default().extend(piece));
            }
            let edges = edges.into_iter().map(|(to, ranges)| (classes::ranges(&classes::class_of(&ranges)), to));
            State { accepts: rows[row].0, edges: edges.collect() }
        };
        Automaton { states: live.iter().map(state).collect() }
    }
}

/// A set for each character of a literal, or the one set of a class.
fn character_sets(pattern: &Hir) -> Vec<Ranges> {
    match pattern.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().map(|c| vec![(c, c)]).collect(),
        HirKind::Class(Class::Unicode(class)) => vec![classes::ranges(class)],
        HirKind::Class(Class::Bytes(class)) => {
            vec![classes::ranges(&class.to_unicode_class().unwrap_or_else(ClassUnicode::empty))]
        }
        _ => Vec::new(),
    }
}
