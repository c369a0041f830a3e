//! Writes an automaton as groups, options and loops, the way a compiler recovers `if` and `while` from jumps.
//!
//! Edges that part become a group, which ends where they all meet again. A cycle becomes a loop, turned so that it ends
//! at the one state where it can be left. A cycle that can be left at several states is no loop, so one of its states
//! gets a rule of its own. In plain BNF, each state with a choice does.

use super::automaton::Automaton;
use crate::rewrites::draft::{Alt, Draft, RuleId, Suffix, Term};
use crate::rewrites::{Declined, Rewrite};

/// A term, or none for the step to the end, and the state that it leads to.
type Edge = (Option<Term>, usize);

/// Returns alternatives for `rule`, each of which ends in `tail`. With `is_whole_rule`, they are all that it will have.
pub(super) fn write(
    draft: &mut Draft,
    rule: RuleId,
    Automaton(states): Automaton,
    is_whole_rule: bool,
    tail: &[Term],
) -> Rewrite<Vec<Vec<Term>>> {
    let end = states.len();
    let edges = states.into_iter().map(|state| {
        let edges = state.edges.into_iter().map(|(term, to)| (Some(term), to));
        edges.chain(state.is_final.then_some((None, end))).collect()
    });
    let mut graph = Graph { edges: edges.chain([Vec::new()]).collect() };
    if (0..end).any(|state| !graph.reached([state], end).contains(&end)) {
        return Err(Declined("a recursion has no base case".to_owned()));
    }
    // The rules that are to be written, each with its edges. The graph keeps only a call of the rule in their place.
    let mut rules: Vec<(RuleId, Vec<Edge>)> = Vec::new();
    let start = graph.edges[0].clone();
    loop {
        let mut writer = Writer { graph: &graph, draft, terms: 0 };
        let is_passed_once = graph.edges[0] == start && graph.cycle(0, end).is_empty();
        let own = match is_passed_once && tail.is_empty() || rules.iter().any(|(new, _)| *new == rule) {
            true => writer.ways(&start, end),
            false => writer.path(0, end).map(|terms| vec![terms]),
        };
        let others =
            rules.iter().filter(|(new, _)| *new != rule).map(|(new, edges)| Ok((*new, writer.ways(edges, end)?)));
        let written = own.and_then(|own| Ok((own, others.collect::<Result<Vec<_>, _>>()?)));
        match written {
            Ok((own, others)) => {
                let new = Vec::from_iter(others.iter().map(|(new, _)| *new));
                for (new, ways) in others {
                    draft.set(new, ways.into_iter().map(Alt::of).collect())?;
                }
                draft.settle_nullable(new)?;
                return Ok(own.into_iter().map(|terms| [&terms, tail].concat()).collect());
            }
            Err(Obstacle::NeedsRule(state)) => {
                let new =
                    if state == 0 && is_whole_rule { rule } else { draft.add(rule, Suffix::Prime("rest"), false) };
                rules.push((new, std::mem::replace(&mut graph.edges[state], vec![(Some(Term::rule(new)), end)])));
            }
            Err(Obstacle::TooLong) => return Err(Declined("the result would be too long".to_owned())),
        }
    }
}

enum Obstacle {
    NeedsRule(usize),
    TooLong,
}

struct Graph {
    edges: Vec<Vec<Edge>>,
}

impl Graph {
    /// The states that can be reached without going on from `stop`, the nearest first.
    fn reached(&self, from: impl IntoIterator<Item = usize>, stop: usize) -> Vec<usize> {
        self.reached_before(from, &[stop])
    }

    fn reached_before(&self, from: impl IntoIterator<Item = usize>, stops: &[usize]) -> Vec<usize> {
        let (mut found, mut todo) = (Vec::new(), std::collections::VecDeque::from_iter(from));
        let mut is_found = vec![false; self.edges.len()];
        while let Some(state) = todo.pop_front() {
            if !std::mem::replace(&mut is_found[state], true) {
                found.push(state);
                todo.extend(targets(&self.edges[state]).filter(|_| !stops.contains(&state)));
            }
        }
        found
    }

    /// The states that `state` leads to and that lead back to it, before `stop`.
    fn cycle(&self, state: usize, stop: usize) -> Vec<usize> {
        let mut members = self.reached(targets(&self.edges[state]), stop);
        let is_on_one = members.contains(&state);
        members.retain(|&member| is_on_one && member != stop && self.reached([member], stop).contains(&state));
        members
    }

    /// The first state that all paths along `edges` pass on their way to `stop`.
    fn meeting(&self, edges: &[Edge], stop: usize) -> usize {
        let is_passed = |&state: &usize| !self.reached_before(targets(edges), &[state, stop]).contains(&stop);
        self.reached(targets(edges), stop).into_iter().find(is_passed).unwrap_or(stop)
    }
}

fn targets(edges: &[Edge]) -> impl Iterator<Item = usize> {
    edges.iter().map(|(_, to)| *to)
}

struct Writer<'w, 'a> {
    graph: &'w Graph,
    draft: &'w Draft<'a>,
    /// How many were written. A state is written once for each path to it, and paths can double at every step.
    terms: usize,
}

impl Writer<'_, '_> {
    fn is_plain(&self) -> bool {
        self.draft.style.operators.is_none()
    }

    /// Alternatives for the paths along `edges`, up to `stop`.
    fn ways(&mut self, edges: &[Edge], stop: usize) -> Result<Vec<Vec<Term>>, Obstacle> {
        let meeting = if self.is_plain() { stop } else { self.graph.meeting(edges, stop) };
        let (ways, after) = (self.branches(edges, meeting)?, self.path(meeting, stop)?);
        Ok(if after.is_empty() { ways } else { vec![[grouped(ways), after].concat()] })
    }

    fn branches(&mut self, edges: &[Edge], stop: usize) -> Result<Vec<Vec<Term>>, Obstacle> {
        let mut ways = Vec::new();
        for (at, (term, to)) in edges.iter().enumerate() {
            self.terms += 1;
            if self.terms > crate::limits::MERGE_TERMS {
                return Err(Obstacle::TooLong);
            }
            // `a c | b c` is written as `(a | b) c`.
            let is_peer = |(_, other): &&Edge| other == to && *to != stop && !self.is_plain();
            let peers = Vec::from_iter(edges.iter().filter(is_peer).map(|(term, _)| Vec::from_iter(term.clone())));
            if !edges[..at].iter().any(|edge| is_peer(&edge)) {
                let first = if peers.len() > 1 { grouped(peers) } else { Vec::from_iter(term.clone()) };
                ways.push([first, self.path(*to, stop)?].concat());
            }
        }
        Ok(ways)
    }

    /// Terms for all paths from `state` up to `stop`. None of those paths may miss `stop`.
    fn path(&mut self, mut state: usize, stop: usize) -> Result<Vec<Term>, Obstacle> {
        let (graph, mut terms) = (self.graph, Vec::new());
        while state != stop {
            let (cycle, edges) = (graph.cycle(state, stop), &graph.edges[state]);
            let is_exit = |&member: &usize| targets(&graph.edges[member]).any(|to| !cycle.contains(&to));
            let exits = Vec::from_iter(cycle.iter().copied().filter(is_exit));
            if edges.len() > 1 && (self.is_plain() || exits.len() > 1) {
                return Err(Obstacle::NeedsRule(state));
            }
            let leaving = match exits[..] {
                [exit] if exit == state => {
                    let (staying, leaving): (Vec<Edge>, _) =
                        edges.iter().cloned().partition(|it| cycle.contains(&it.1));
                    let body = self.ways(&staying, state)?;
                    self.push_loop(&mut terms, body);
                    leaving
                }
                [exit] => {
                    terms.extend(self.path(state, exit)?);
                    state = exit;
                    continue;
                }
                _ => edges.clone(),
            };
            state = graph.meeting(&leaving, stop);
            terms.extend(grouped(self.branches(&leaving, state)?));
        }
        Ok(terms)
    }

    /// `x x*` is written as `x+`.
    fn push_loop(&self, terms: &mut Vec<Term>, body: Vec<Vec<Term>>) {
        let once = grouped(body.clone());
        let has_one = terms.ends_with(&once);
        terms.truncate(terms.len() - if has_one { once.len() } else { 0 });
        terms.extend(self.draft.looped(body.into_iter().map(Alt::of).collect(), !has_one));
    }
}

fn grouped(mut ways: Vec<Vec<Term>>) -> Vec<Term> {
    match &mut ways[..] {
        [only] => std::mem::take(only),
        _ => vec![Term::optional_choice(ways.into_iter().map(Alt::of).collect())],
    }
}
