//! The LR automaton: whole when it is small, and otherwise around each conflict.

use grammar_core::{Cancel, Cancelled, Cell, Error, Target};
use maud::{Markup, html};

use super::limits;
use super::pictures::graph::{Exit, Graph, Node};
use super::source::Source;
use super::states::States;
use super::tables::{Listing, shifted_to};
use super::text::{self, counted};

/// Transitions and clashes that are shown for one conflict.
const MOST_CLASHES: usize = 4;
/// Neighbourhoods that are not folded away.
const MOST_UNFOLDED: usize = 3;

pub fn section(source: &Source, listing: &Listing) -> Result<Markup, Error> {
    // The LR(0) automaton has the same states, and its items are free of lookaheads.
    let cores = listing.trial.table(Target::Lr0, source.cancel)?;
    let count = cores.row_count();
    let is_small = count <= limits::WHOLE_STATES
        && (0..count).map(|state| cores.successors(state).len()).sum::<usize>() <= limits::WHOLE_TRANSITIONS;
    let conflicts = &listing.conflicts()[..listing.conflicts().len().min(limits::NEIGHBOURHOODS)];
    let states = States::new(&cores, source.cancel);
    let parents = states.parents(if is_small { count - 1 } else { conflicts.last().copied().unwrap_or(0) })?;
    let mut view = View { listing, states, parents, is_listed: count <= limits::ROWS, width: source.width };
    Ok(html! {
        @if is_small { (view.whole()?) }
        @else {
            (text::left_out(&format!(
                "With {}, the automaton is too large to draw whole{}. `bnf-lsp table --kind lalr1 --format dot` \
                 writes it for Graphviz.",
                counted(count, "state"),
                if conflicts.is_empty() { ", and it has no conflict to draw" } else { "" }
            )))
        }
        @for (index, &state) in conflicts.iter().enumerate() { (view.neighbourhood(state, index < MOST_UNFOLDED)?) }
        @if conflicts.len() < listing.conflicts().len() {
            (text::left_out(&format!(
                "Only the first {} of {} with a conflict are drawn.",
                conflicts.len(),
                counted(listing.conflicts().len(), "state")
            )))
        }
        @if view.is_listed {
            details #item-sets {
                summary { "The items of each state, with their LALR(1) lookaheads" }
                (item_sets(listing, &Vec::from_iter(0..count), source.cancel)?)
            }
        }
    })
}

struct View<'a> {
    listing: &'a Listing<'a>,
    states: States<'a>,
    parents: Vec<Option<usize>>,
    /// The page has the item set of each state to link to.
    is_listed: bool,
    width: usize,
}

impl View<'_> {
    fn whole(&mut self) -> Result<Markup, Cancelled> {
        let starts: Vec<usize> = (0..self.parents.len()).filter(|&state| self.parents[state].is_none()).collect();
        let graph =
            Graph::new(starts.into_iter().map(|start| self.subtree(start)).collect::<Result<_, _>>()?, self.width);
        Ok(html! {
            (graph.picture(self.is_listed))
            p.legend {
                "A dashed circle stands for the state of that number, which is drawn elsewhere in the picture."
                @if !self.listing.conflicts().is_empty() { " Red states have a conflict." }
            }
        })
    }

    fn subtree(&mut self, state: usize) -> Result<Node, Cancelled> {
        let mut node = self.node(state)?;
        for (symbol, target) in self.states.get(state)?.transitions.clone() {
            let is_child = self.parents[target] == Some(state);
            let target = if is_child { self.subtree(target)? } else { Node::reference(target) };
            node.exits.push(Exit { symbol: text::symbol(&symbol), target });
        }
        Ok(node)
    }

    fn node(&mut self, state: usize) -> Result<Node, Cancelled> {
        let shown = self.states.get(state)?;
        Ok(Node::with_items(state, self.listing.has_conflict(state), &shown.kernel, &shown.closure))
    }

    /// The state before a conflict, its own, and those that the contested shifts lead to.
    fn neighbourhood(&mut self, state: usize, is_open: bool) -> Result<Markup, Cancelled> {
        let listing = self.listing;
        let clashes: Vec<Cell> = listing.table.cells(state).into_iter().filter(|cell| cell.actions.len() > 1).collect();
        let mut node = self.node(state)?;
        let shifts = clashes.iter().filter_map(|cell| Some((cell.column, shifted_to(&cell.actions[0])?)));
        for (column, target) in shifts.take(MOST_CLASHES) {
            node.exits.push(Exit { symbol: listing.columns[column].clone(), target: self.node(target)? });
        }
        if let Some(parent) = self.parents[state] {
            let exit = Exit { symbol: listing.symbol_between(parent, state).to_owned(), target: node };
            let [kernel, closure] = self.states.items_towards(parent, state);
            node = Node::with_items(parent, listing.has_conflict(parent), &kernel, &closure);
            node.exits.push(exit);
        }
        let symbols =
            |cells: &[Cell]| text::some_of(cells.iter().map(|cell| html! { code { (listing.columns[cell.column]) } }));
        let groups: Vec<&[Cell]> = clashes.chunk_by(|one, other| one.actions == other.actions).collect();
        Ok(html! {
            details id={ "conflict-" (state) } open[is_open] {
                summary { span.clash { "Conflict in state " (state) } " " (self.way_to(state)) }
                ul.clashes {
                    @for group in groups.iter().take(MOST_CLASHES) {
                        li { "On " (symbols(group)) ": " (self.choices(&group[0].actions)) }
                    }
                    @if groups.len() > MOST_CLASHES { li.more { "… " (groups.len() - MOST_CLASHES) " more" } }
                }
                (Graph::new(vec![node], self.width).picture(self.is_listed))
            }
        })
    }

    /// The last symbols of a shortest way from the start.
    fn way_to(&self, mut state: usize) -> Markup {
        let mut symbols = Vec::new();
        while let Some(parent) = self.parents[state].filter(|_| symbols.len() < limits::NAMES) {
            symbols.push(self.listing.symbol_between(parent, state));
            state = parent;
        }
        symbols.extend(self.parents[state].map(|_| "…"));
        symbols.reverse();
        html! { @if symbols.is_empty() { "at the start" } @else { "after " code { (symbols.join(" ")) } } }
    }

    fn choices(&self, actions: &[String]) -> Markup {
        html! {
            @for (index, action) in actions.iter().take(limits::ACTIONS).enumerate() {
                @if index > 0 { ", or " }
                (self.listing.in_words(action))
            }
            @if actions.len() > limits::ACTIONS { ", or " (actions.len() - limits::ACTIONS) " more" }
        }
    }
}

/// A card for each of some states.
pub fn item_sets(listing: &Listing, numbers: &[usize], cancel: &Cancel) -> Result<Markup, Cancelled> {
    let mut states = States::new(&listing.table, cancel);
    Ok(html! {
        div.item-sets {
            @for &number in numbers {
                @let state = states.get(number)?;
                div.conflict[listing.has_conflict(number)] id={ "state-" (number) } {
                    b { "State " (number) }
                    @for item in &state.kernel { p { (item) } }
                    @for item in &state.closure { p.quiet { (item) } }
                }
            }
        }
    })
}
