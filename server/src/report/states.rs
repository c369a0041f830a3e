//! The states of an LR automaton, cut to a size that can be shown.

use std::collections::HashMap;

use grammar_core::{Cancel, Cancelled, Table};

use super::{limits, text};

pub struct ShownState {
    pub kernel: Vec<String>,
    pub closure: Vec<String>,
    pub transitions: Vec<(String, usize)>,
}

/// Each state is asked for once, since the closure of one may be most of the grammar.
pub struct States<'a> {
    table: &'a Table<'a>,
    cancel: &'a Cancel,
    known: HashMap<usize, ShownState>,
}

impl<'a> States<'a> {
    pub fn new(table: &'a Table<'a>, cancel: &'a Cancel) -> States<'a> {
        States { table, cancel, known: HashMap::new() }
    }

    pub fn get(&mut self, number: usize) -> Result<&ShownState, Cancelled> {
        self.cancel.check()?;
        Ok(self.known.entry(number).or_insert_with(|| {
            let state = self.table.state(number);
            let (kernel, closure, transitions) =
                state.map(|state| (state.kernel, state.closure, state.transitions)).unwrap_or_default();
            ShownState { kernel: first_items(kernel), closure: first_items(closure), transitions }
        }))
    }

    /// The kernel and closure items of `from` that move on to `to`, and a count of the others.
    pub fn items_towards(&self, from: usize, to: usize) -> [Vec<String>; 2] {
        let Some(state) = self.table.state(from) else { return Default::default() };
        let symbol = state.transitions.iter().find(|&&(_, target)| target == to).map_or("", |(symbol, _)| symbol);
        let (last, inner) = (format!("• {symbol}"), format!("• {symbol} "));
        let all = state.kernel.len() + state.closure.len();
        let [kernel, mut closure]: [Vec<String>; 2] = [state.kernel, state.closure].map(|items| {
            let moving = items.iter().filter(|item| item.ends_with(&last) || item.contains(&inner));
            moving.take(limits::ITEMS).map(|item| around_dot(item)).collect()
        });
        closure.extend(more_items(all - kernel.len() - closure.len()));
        [kernel, closure]
    }

    /// For each state up to `last`, the earliest state before it that leads to it. Start states have none.
    pub fn parents(&self, last: usize) -> Result<Vec<Option<usize>>, Cancelled> {
        let mut parents = vec![None; last + 1];
        for state in 0..last {
            self.cancel.check()?;
            for target in self.table.successors(state) {
                if state < target && target <= last {
                    parents[target].get_or_insert(state);
                }
            }
        }
        Ok(parents)
    }
}

/// Where some must go, complete items stay, as they are what a conflict is about.
fn first_items(mut items: Vec<String>) -> Vec<String> {
    let more = items.len().saturating_sub(limits::ITEMS);
    if more > 0 {
        items.sort_by_cached_key(|item| !item.ends_with('•') && !item.contains("•  {"));
    }
    let shown = items.iter().take(limits::ITEMS).map(|item| around_dot(item));
    shown.chain(more_items(more)).collect()
}

fn more_items(count: usize) -> Option<String> {
    (count > 0).then(|| format!("… {}", text::counted(count, "more item")))
}

/// A long item loses the start of its right side before it loses its dot.
fn around_dot(item: &str) -> String {
    let long_start = item.split_once(" → ").and_then(|(head, body)| {
        let dot = body.find('•')?;
        let (kept, _) = body[..dot].char_indices().nth_back(limits::PRODUCTION / 2)?;
        Some(format!("{} → …{}", text::symbol(head), &body[kept..]))
    });
    text::legible(long_start.as_deref().unwrap_or(item), limits::PRODUCTION)
}
