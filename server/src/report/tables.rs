//! The LL(1) and LALR(1) tables: a grid where that can be read, and otherwise a list for each row.

use std::collections::{BTreeSet, HashMap};

use grammar_core::{Cell, Error, Table, Target};
use maud::{Markup, html};

use super::limits;
use super::source::Source;
use super::text::{self, counted};

/// A table of more rows than this is folded away.
const MOST_UNFOLDED: usize = 40;

/// A table, with what is costly to ask of it twice.
pub struct Listing<'a> {
    pub table: Table<'a>,
    pub columns: Vec<String>,
    /// Rows, in order.
    pub conflicts: Vec<usize>,
    productions: Vec<(usize, String)>,
    kind: Target,
}

/// The state of an action such as `s4`.
pub fn shifted_to(action: &str) -> Option<usize> {
    action.strip_prefix('s')?.parse().ok()
}

impl<'a> Listing<'a> {
    pub fn new(source: &Source<'a>, kind: Target) -> Result<Listing<'a>, Error> {
        source.cancel.check()?;
        let table = source.document.table(kind, source.cancel)?;
        let productions = table.productions();
        let bytes: usize = productions.iter().map(|(_, text)| text.len()).sum();
        if bytes.saturating_mul(table.terminal_count()) > limits::TABLE_WORK {
            return Err(Error::Limit("this grammar has too many productions and terminals".to_owned()));
        }
        let columns = table.columns().iter().map(|column| text::symbol(column)).collect();
        Ok(Listing { columns, conflicts: table.conflicts(), productions, table, kind })
    }

    pub fn has_conflict(&self, row: usize) -> bool {
        self.conflicts.binary_search(&row).is_ok()
    }

    /// The symbol that leads from one state to another.
    pub fn symbol_between(&self, from: usize, to: usize) -> &str {
        let leads = |action: &String| shifted_to(action).or_else(|| action.parse().ok()) == Some(to);
        let cell =
            self.table.cells(from).into_iter().find(|cell| cell.actions.iter().chain(&cell.overruled).any(leads));
        cell.map_or("", |cell| &self.columns[cell.column])
    }

    /// An entry of ACTION or GOTO, spelled out.
    pub fn in_words(&self, action: &str) -> Markup {
        html! {
            @if let Some(target) = shifted_to(action) { "shift to state " (target) }
            @else if let Some(production) = self.reduced_by(action) { "reduce by " code { (production) } }
            @else if action == "acc" { "accept" }
            @else { "go to state " (action) }
        }
    }

    /// The production of an action such as `r2`.
    fn reduced_by(&self, action: &str) -> Option<String> {
        let number: usize = action.strip_prefix('r').filter(|_| self.is_lr())?.parse().ok()?;
        let at = self.productions.binary_search_by_key(&number, |&(number, _)| number).ok()?;
        Some(text::shortened(&self.productions[at].1, limits::PRODUCTION))
    }

    fn is_lr(&self) -> bool {
        self.kind != Target::Ll1
    }

    fn is_grid(&self) -> bool {
        self.columns.len() <= limits::GRID_COLUMNS
    }

    pub fn section(&self, source: &Source) -> Result<Markup, Error> {
        let (all, noun) = (self.table.row_count(), if self.is_lr() { "state" } else { "row" });
        let others = (0..all).filter(|&row| !self.has_conflict(row));
        let chosen: BTreeSet<usize> = self.conflicts.iter().copied().chain(others).take(limits::ROWS).collect();
        let (rows, shown) = text::within(limits::LIST_BYTES, source.cancel, chosen.iter().map(|&row| self.row(row)))?;
        let has_numbers = self.is_lr() && self.is_grid();
        Ok(html! {
            details id={ (self.kind.name()) "-table" } open[all <= MOST_UNFOLDED] {
                summary {
                    (counted(all, noun)) ", "
                    @if self.conflicts.is_empty() { "no conflicts" }
                    @else { span.clash { (text::number(self.conflicts.len())) " with a conflict" } }
                }
                @if shown < all {
                    (text::left_out(&format!(
                        "Only {shown} of {} are shown{}. `bnf-lsp table --kind {}` prints more.",
                        counted(all, noun),
                        if self.conflicts.is_empty() { "" } else { ", chosen for their conflicts" },
                        self.kind.name()
                    )))
                }
                div.beside {
                    div.scrolls {
                        table.(if self.is_grid() { "grid" } else { "list" }).(self.kind.name()) {
                            thead { (self.head()) } tbody { (rows) }
                        }
                    }
                    @if has_numbers && self.productions.len() <= limits::PRODUCTIONS {
                        (self.numbered_productions())
                    }
                }
                @if has_numbers {
                    p.legend {
                        code { "s4" } " shifts and goes to state 4, " code { "r2" } " reduces by production 2, and "
                        code { "acc" } " accepts. An action that lost to a declared precedence is struck out."
                        @if self.productions.len() > limits::PRODUCTIONS {
                            " The productions are too many to list; point at a reduction to see its own."
                        }
                    }
                }
            }
        })
    }

    fn head(&self) -> Markup {
        let (corner, terminals) = (if self.is_lr() { "State" } else { "Rule" }, self.table.terminal_count());
        html! {
            @if !self.is_grid() { tr { th { (corner) } th { div.entry { div { "On" } div { "Action" } } } } }
            @else {
                @if self.is_lr() {
                    tr {
                        th {}
                        th colspan=(terminals) { "ACTION" }
                        th.goto colspan=(self.columns.len() - terminals) { "GOTO" }
                    }
                }
                tr {
                    th { (corner) }
                    @for (index, column) in self.columns.iter().enumerate() {
                        th.goto[index == terminals] { code { (column) } }
                    }
                }
            }
        }
    }

    fn row(&self, row: usize) -> Markup {
        let cells = self.table.cells(row);
        html! {
            tr {
                th.clash[self.has_conflict(row)] { code { (text::symbol(&self.table.label(row).unwrap_or_default())) } }
                @if self.is_grid() { (self.grid_cells(&cells)) } @else { td { (self.entries(&cells)) } }
            }
        }
    }

    fn grid_cells(&self, cells: &[Cell]) -> Markup {
        let mut cells = cells.iter().peekable();
        html! {
            @for column in 0..self.columns.len() {
                @let cell = cells.next_if(|cell| cell.column == column);
                @let classes = [
                    cell.is_some_and(|cell| cell.actions.len() > 1).then_some("conflict"),
                    (column == self.table.terminal_count()).then_some("goto"),
                ];
                @let classes = classes.into_iter().flatten().collect::<Vec<_>>().join(" ");
                td class=[(!classes.is_empty()).then_some(classes)] {
                    @if let Some(cell) = cell { (self.actions(cell)) }
                }
            }
        }
    }

    /// The symbols that have the same actions share an entry. Conflicts come first.
    fn entries(&self, cells: &[Cell]) -> Markup {
        let mut groups: HashMap<_, Vec<&Cell>> = HashMap::new();
        for cell in cells {
            groups.entry((&cell.actions, &cell.overruled)).or_default().push(cell);
        }
        let mut groups: Vec<Vec<&Cell>> = groups.into_values().collect();
        groups.sort_by_key(|group| (group[0].actions.len() <= 1, group[0].column));
        html! {
            @for group in groups.iter().take(limits::ROW_ENTRIES) {
                div.entry.conflict[group[0].actions.len() > 1] {
                    div { (text::some_of(group.iter().map(|cell| html! { (self.columns[cell.column]) }))) }
                    div { (self.actions(group[0])) }
                }
            }
            @if groups.len() > limits::ROW_ENTRIES { span.more { "… " (groups.len() - limits::ROW_ENTRIES) " more" } }
        }
    }

    fn actions(&self, cell: &Cell) -> Markup {
        let all =
            cell.actions.iter().map(|action| (action, true)).chain(cell.overruled.iter().map(|lost| (lost, false)));
        let more = (cell.actions.len() + cell.overruled.len()).saturating_sub(limits::ACTIONS);
        html! {
            @for (index, (action, holds)) in all.take(limits::ACTIONS).enumerate() {
                @if index > 0 && self.is_lr() && self.is_grid() { "/" }
                @if !self.is_lr() { p { (text::shortened(action, limits::PRODUCTION)) } }
                @else if !self.is_grid() {
                    p { @if holds { (self.in_words(action)) } @else { s { (self.in_words(action)) } } }
                }
                @else if !holds { s { (action) } }
                @else if let Some(production) = self.reduced_by(action) { span.reduce title=(production) { (action) } }
                @else { (action) }
            }
            @if more > 0 { " " span.more { "… " (more) " more" } }
        }
    }

    fn numbered_productions(&self) -> Markup {
        html! {
            ol.productions {
                @for (number, production) in &self.productions {
                    li value=(number) { (text::shortened(production, limits::PRODUCTION)) }
                }
            }
        }
    }
}
