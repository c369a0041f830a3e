//! The subset construction, on sequences of terms.
//!
//! A state is a set of sequences that may still be read, as with the partial derivatives of Antimirov (1996). Its edges
//! are their first terms. A first term is written out only while it hides what another sequence starts with, or can
//! take what follows it, so the author's rules and options stay whole wherever they can. For `(a b)* a c`:
//!
//! ```text
//! 0  { (a b)* a c }  is written out as  { a b (a b)* a c,  a c }      a → 1
//! 1  { b (a b)* a c,  c }                                              b → 0,  c → the end
//! ```
//!
//! Each step keeps the sentences of a state, so the result has the same language wherever the writing out stops.

use rustc_hash::FxHashSet;

use super::overlap::Overlap;
use crate::limits;
use crate::rewrites::draft::{Alt, End, Term, TermKind};

type Sequence = Vec<Term>;

/// Which rules are written out to show what two sequences start with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    /// Those of the finding. That is often enough for an LR parser, which can be inside several rules at once.
    Site,
    Any,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct State {
    pub edges: Vec<(Term, usize)>,
    pub is_final: bool,
}

/// It starts in the first state, and no two states have the same future.
#[derive(PartialEq, Eq)]
pub(super) struct Automaton(pub Vec<State>);

impl Automaton {
    /// `None` where it grows too large, as it does for ever where a rule has itself in its middle.
    pub fn new(overlap: &Overlap, sequences: Vec<Sequence>, depth: Depth) -> Option<Automaton> {
        let mut builder = Builder { overlap, depth, openings: limits::MERGE_OPENINGS };
        let (mut sets, mut states) = (vec![sequences], Vec::new());
        while let Some(set) = sets.get(states.len()) {
            let set = builder.written_out(set.clone())?;
            let mut state = State { edges: Vec::new(), is_final: set.iter().any(Vec::is_empty) };
            for first in set.iter().filter_map(|sequence| sequence.first()) {
                if state.edges.iter().any(|(known, _)| known == first) {
                    continue;
                }
                let rests =
                    Vec::from_iter(set.iter().filter(|it| it.first() == Some(first)).map(|it| it[1..].to_vec()));
                let known = sets.iter().position(|set| has_same_members(set, &rests));
                state.edges.push((first.clone(), known.unwrap_or(sets.len())));
                sets.extend(known.is_none().then_some(rests));
            }
            states.push(state);
            (sets.len() <= limits::MERGE_STATES).then_some(())?;
        }
        // An alternative has the precedence of its last token, so moving such tokens would change the trees in silence.
        let precedences = &overlap.draft.document.grammar.cfg.precedences;
        let mut tokens = states.iter().flat_map(|state| &state.edges).filter_map(|(term, _)| term.as_token());
        tokens.all(|token| precedences[token].is_none()).then(|| Automaton(minimised(&states)))
    }
}

struct Builder<'o, 'd, 'a> {
    overlap: &'o Overlap<'d, 'a>,
    depth: Depth,
    /// How many more terms may be written out.
    openings: usize,
}

impl Builder<'_, '_, '_> {
    fn written_out(&mut self, mut set: Vec<Sequence>) -> Option<Vec<Sequence>> {
        // A sequence that comes up again, as in a loop over something empty, adds no sentence.
        let mut seen = FxHashSet::default();
        set.retain(|sequence| seen.insert(sequence.clone()));
        while let Some((first, ways)) = self.next_opening(&set) {
            self.openings = self.openings.checked_sub(1)?;
            let mut next = Vec::new();
            for sequence in set {
                match sequence.split_first().filter(|(own, _)| **own == first) {
                    Some((_, rest)) => {
                        next.extend(ways.iter().map(|way| [way, rest].concat()).filter(|new| seen.insert(new.clone())))
                    }
                    None => next.push(sequence),
                }
            }
            set = next;
            (set.len() <= limits::FACTOR_ALTERNATIVES).then_some(())?;
        }
        Some(set)
    }

    /// A first term that has to be written out, and the ways to do so.
    fn next_opening(&self, set: &[Sequence]) -> Option<(Term, Vec<Sequence>)> {
        let (overlap, draft) = (self.overlap, self.overlap.draft);
        let opened = |term: &Term| Some((term.clone(), self.ways(term)?));
        // A list that is a rule is written out as a loop, which a file of plain BNF cannot keep.
        let is_unwritable = |term: &Term| draft.style.operators.is_none() && is_operator(term);
        let mut in_doubt = set
            .iter()
            .filter_map(|sequence| sequence.split_first())
            .filter(|(first, rest)| is_unwritable(first) || overlap.is_in_doubt(first, rest));
        in_doubt.find_map(|(first, _)| opened(first)).or_else(|| {
            let pairs = (0..set.len()).flat_map(|at| set[..at].iter().map(move |other| (other, &set[at])));
            let mut alike =
                pairs.filter(|(one, other)| one.first() != other.first() && overlap.start_alike(one, other));
            alike.find_map(|(one, other)| {
                let mut firsts = Vec::from_iter(one.first().into_iter().chain(other.first()));
                firsts.sort_by_key(|first| std::cmp::Reverse((draft.is_nullable(first), overlap.breadth(first))));
                firsts.iter().filter(|first| self.may_open(first)).find_map(|first| opened(first)).or_else(|| {
                    let [one, other] = firsts[..] else { return None };
                    let split = |own: &Term, beside| Some((own.clone(), vec![draft.split_literal(own, beside)?]));
                    split(one, other).or_else(|| split(other, one))
                })
            })
        })
    }

    fn may_open(&self, term: &Term) -> bool {
        self.depth == Depth::Any || term.as_rule().is_none_or(|rule| self.overlap.suspects.contains(&rule))
    }

    fn ways(&self, term: &Term) -> Option<Vec<Sequence>> {
        let draft = self.overlap.draft;
        let list = draft.phrase(term).and_then(|rule| draft.list(rule)).filter(|list| list.end == End::Front);
        if let Some(list) = list {
            let steps = list.steps.into_iter().map(|step| Alt::of(step.terms)).collect();
            let more = [Term::repeat(Term::choice(steps), 0, None)];
            return Some(list.bases.iter().map(|base| [&base.terms[..], &more].concat()).collect());
        }
        let alts = draft.opened(term, End::Front)?;
        let is_fit = |alt: &Alt| !alt.pinned && (term.as_rule().is_none() || alt.leader() != term.as_rule());
        alts.iter().all(is_fit).then(|| alts.into_iter().map(|alt| alt.terms).collect())
    }
}

fn is_operator(term: &Term) -> bool {
    matches!(term.kind, TermKind::Group(_) | TermKind::Repeat { .. })
}

fn has_same_members<T: PartialEq>(one: &[T], other: &[T]) -> bool {
    one.len() == other.len() && one.iter().all(|member| other.contains(member))
}

/// Moore's refinement: all states start in one class, and are parted for as long as their edges lead to different ones.
fn minimised(states: &[State]) -> Vec<State> {
    let mut classes = vec![0; states.len()];
    loop {
        let mut distinct: Vec<State> = Vec::new();
        let class_of = |state: &State| {
            let edges = Vec::from_iter(state.edges.iter().map(|(term, to)| (term.clone(), classes[*to])));
            let is_alike = |known: &State| known.is_final == state.is_final && has_same_members(&known.edges, &edges);
            distinct.iter().position(is_alike).unwrap_or_else(|| {
                distinct.push(State { edges, is_final: state.is_final });
                distinct.len() - 1
            })
        };
        let refined = Vec::from_iter(states.iter().map(class_of));
        if refined == classes {
            return distinct;
        }
        classes = refined;
    }
}
