//! LR(k) by the book: the canonical collection, and LALR(1) by merging its cores.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Model, Sentence};

/// A production, a dot, and k tokens that are padded with `$`.
type Item = (usize, usize, Sentence);
pub type State = BTreeSet<Item>;

pub struct NaiveLr {
    /// With the accepting production last.
    pub model: Model,
    k: usize,
    first: BTreeMap<String, BTreeSet<Sentence>>,
}

impl NaiveLr {
    pub fn new(reduced: &Model, k: usize) -> NaiveLr {
        let mut model = reduced.clone();
        model.productions.push(("$accept".to_owned(), vec![model.start.clone(), "$".to_owned()]));
        let mut lr =
            NaiveLr { first: model.rules().into_iter().map(|rule| (rule, BTreeSet::new())).collect(), model, k };
        loop {
            let before = lr.first.clone();
            for (lhs, rhs) in lr.model.productions.clone() {
                let more = lr.first_of(&rhs);
                lr.first.get_mut(&lhs).unwrap().extend(more);
            }
            if before == lr.first {
                return lr;
            }
        }
    }

    fn first_of(&self, symbols: &[String]) -> BTreeSet<Sentence> {
        symbols.iter().fold(BTreeSet::from([Vec::new()]), |fronts, symbol| {
            let backs = self.first.get(symbol).cloned().unwrap_or_else(|| [vec![symbol.clone()]].into());
            fronts
                .iter()
                .flat_map(|front| {
                    backs.iter().map(move |back| front.iter().chain(back).take(self.k).cloned().collect())
                })
                .collect()
        })
    }

    fn rest(&self, item: &Item) -> &[String] {
        &self.model.productions[item.0].1[item.1..]
    }

    fn closure(&self, mut state: State) -> State {
        let mut todo: Vec<Item> = state.iter().cloned().collect();
        while let Some(item) = todo.pop() {
            let Some((next, after)) = self.rest(&item).split_first() else { continue };
            for (production, _) in self.model.productions.iter().enumerate().filter(|(_, (lhs, _))| lhs == next) {
                let new =
                    self.first_of(&[after, &item.2].concat()).into_iter().map(|lookahead| (production, 0, lookahead));
                todo.extend(new.filter(|item| state.insert(item.clone())));
            }
        }
        state
    }

    pub fn canonical(&self) -> BTreeSet<State> {
        let mut todo = vec![self.closure([(self.model.productions.len() - 1, 0, vec!["$".to_owned(); self.k])].into())];
        let mut states: BTreeSet<State> = todo.iter().cloned().collect();
        while let Some(state) = todo.pop() {
            let mut kernels: BTreeMap<&String, State> = BTreeMap::new();
            for item in &state {
                if let Some(next) = self.rest(item).first().filter(|next| *next != "$") {
                    kernels.entry(next).or_default().insert((item.0, item.1 + 1, item.2.clone()));
                }
            }
            todo.extend(
                kernels.into_values().map(|kernel| self.closure(kernel)).filter(|state| states.insert(state.clone())),
            );
        }
        states
    }

    pub fn merged(states: &BTreeSet<State>) -> BTreeSet<State> {
        let mut cores: BTreeMap<BTreeSet<(usize, usize)>, State> = BTreeMap::new();
        states.iter().for_each(|state| {
            cores.entry(state.iter().map(|item| (item.0, item.1)).collect()).or_default().extend(state.iter().cloned())
        });
        cores.into_values().collect()
    }

    /// Shift/reduce and reduce/reduce conflicts, where a complete item reduces on `lookaheads(lhs, its own)`.
    pub fn conflicts(
        &self,
        states: &BTreeSet<State>,
        lookaheads: impl Fn(&str, &Sentence) -> Vec<Sentence>,
    ) -> (usize, usize) {
        states.iter().fold((0, 0), |(shift_reduce, reduce_reduce), state| {
            let (mut shifts, mut reductions) = (BTreeSet::new(), BTreeMap::<Sentence, BTreeSet<usize>>::new());
            for item in state {
                match self.rest(item).first() {
                    Some(next) if self.model.is_rule(next) => {}
                    Some(_) => shifts.extend(self.first_of(&[self.rest(item), &item.2].concat())),
                    None => lookaheads(&self.model.productions[item.0].0, &item.2)
                        .into_iter()
                        .for_each(|tokens| reductions.entry(tokens).or_default().extend([item.0])),
                }
            }
            (
                shift_reduce + reductions.keys().filter(|tokens| shifts.contains(*tokens)).count(),
                reduce_reduce + reductions.values().map(|set| set.len() - 1).sum::<usize>(),
            )
        })
    }

    pub fn is_lr(&self) -> bool {
        self.conflicts(&self.canonical(), |_, own| vec![own.clone()]) == (0, 0)
    }
}
