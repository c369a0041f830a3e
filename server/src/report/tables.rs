//! LL(1) and LR tables: a grid where that can be read, and otherwise a list for each row.

use std::cell::OnceCell;
use std::collections::HashMap;

use grammar_core::{Cancel, Cancelled, Cell, Error, Table, Target, Trial};
use maud::{Markup, html};

use super::limits;
use super::source::Source;
use super::text::{self, counted};

/// A table of more rows than this is folded away.
const MOST_UNFOLDED: usize = 40;

/// Columns of an LR grid that are taken in at a glance.
const FEW_COLUMNS: usize = 32;
/// Characters after which an entry of an LL(1) grid goes on in another line, as `page.css` has it.
const WIDEST_ENTRY: usize = 30;
/// A wider one with an entry in fewer than one of so many cells is mostly scrolling, and reads better as a list.
const SPARSE: usize = 4;

/// A table, with what is costly to ask of it twice.
pub struct Listing<'a> {
    pub trial: &'a Trial,
    pub table: Table<'a>,
    pub columns: Vec<String>,
    pub productions: Vec<(usize, String)>,
    pub kind: Target,
    /// Entries that a row of a list shows.
    pub most_entries: usize,
    /// The cell that a parser looks at, and the one that it will look at next.
    pub marks: [Option<Mark>; 2],
    is_grid: bool,
    /// The entries of an LL(1) grid leave out their rule, which heads the row, because the pane is narrow.
    is_terse: bool,
    conflicts: OnceCell<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub row: usize,
    pub column: Option<usize>,
}

/// The state of an action such as `s4`.
pub fn shifted_to(action: &str) -> Option<usize> {
    action.strip_prefix('s')?.parse().ok()
}

/// The cells of a row. With `is_terse`, `E → T R` in the row of `E` is `→ T R`.
fn cells_of(table: &Table, row: usize, is_terse: bool) -> Vec<Cell> {
    let mut cells = table.cells(row);
    if let Some(rule) = table.label(row).filter(|_| is_terse) {
        for action in cells.iter_mut().flat_map(|cell| &mut cell.actions) {
            if let Some(side) = action.strip_prefix(&format!("{rule} →")) {
                *action = format!("→{side}");
            }
        }
    }
    cells
}

/// Of an LL(1) table as a grid, in pixels.
fn grid_width(table: &Table, columns: &[String], is_terse: bool) -> usize {
    let rows = 0..table.row_count().min(limits::ROWS);
    let mut widths: Vec<usize> = columns.iter().map(|column| column.chars().count()).collect();
    for cell in rows.clone().flat_map(|row| cells_of(table, row, is_terse)) {
        let widest = cell.actions.iter().map(|action| action.chars().count()).max().unwrap_or(0);
        widths[cell.column] = widths[cell.column].max(widest.min(WIDEST_ENTRY));
    }
    widths.extend(rows.filter_map(|row| Some(table.label(row)?.chars().count())).max());
    // A character takes 8 pixels, and the padding and border of a cell 12.
    widths.iter().map(|characters| 8 * characters + 12).sum()
}

impl<'a> Listing<'a> {
    pub fn new(trial: &'a Trial, kind: Target, source: &Source) -> Result<Listing<'a>, Error> {
        source.cancel.check()?;
        let table = trial.table(kind, source.cancel)?;
        let productions = table.productions();
        let bytes: usize = productions.iter().map(|(_, text)| text.len()).sum();
        if bytes.saturating_mul(table.terminal_count()) > limits::TABLE_WORK {
            return Err(Error::Limit("this grammar has too many productions and terminals".to_owned()));
        }
        let columns: Vec<String> = table.columns().iter().map(|column| text::symbol(column)).collect();
        let is_dense = || {
            let rows = table.row_count().min(limits::ROWS);
            (0..rows).map(|row| table.cells(row).len()).sum::<usize>() * SPARSE >= rows * columns.len()
        };
        let fits = columns.len() <= limits::GRID_COLUMNS;
        let is_too_wide = fits && kind == Target::Ll1 && grid_width(&table, &columns, false) > source.width;
        let is_grid = fits
            && match kind {
                // Each cell holds a production, so a few columns can be too many. A little scrolling does no harm.
                Target::Ll1 => grid_width(&table, &columns, is_too_wide) * 5 <= source.width * 6,
                _ => columns.len() <= FEW_COLUMNS || is_dense(),
            };
        let most_entries = if fits { limits::GRID_COLUMNS } else { limits::ROW_ENTRIES };
        let (is_terse, (marks, conflicts)) = (is_grid && is_too_wide, Default::default());
        Ok(Listing { trial, table, columns, productions, kind, most_entries, marks, is_grid, is_terse, conflicts })
    }

    /// The cells of a row, as they are shown.
    pub fn cells(&self, row: usize) -> Vec<Cell> {
        cells_of(&self.table, row, self.is_terse)
    }

    /// The rows that have one, in order.
    pub fn conflicts(&self) -> &[usize] {
        self.conflicts.get_or_init(|| self.table.conflicts())
    }

    pub fn has_conflict(&self, row: usize) -> bool {
        self.table.cells(row).iter().any(|cell| cell.actions.len() > 1)
    }

    /// All rows. Where they are more than `most`, those with a conflict come first.
    pub fn ranked_rows(&self, most: usize) -> Vec<usize> {
        let mut rows = Vec::from_iter(0..self.table.row_count());
        if rows.len() > most {
            rows.sort_by_key(|row| self.conflicts().binary_search(row).is_err());
        }
        rows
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
        Some(text::legible(&self.productions[at].1, limits::PRODUCTION))
    }

    pub fn is_lr(&self) -> bool {
        self.kind != Target::Ll1
    }

    pub fn is_grid(&self) -> bool {
        self.is_grid
    }

    pub fn noun(&self) -> &'static str {
        if self.is_lr() { "state" } else { "row" }
    }

    /// Such as "12 states, no conflicts".
    pub fn summary(&self) -> Markup {
        html! {
            (counted(self.table.row_count(), self.noun())) ", "
            @if self.conflicts().is_empty() { "no conflicts" }
            @else { span.clash { (text::number(self.conflicts().len())) " with a conflict" } }
        }
    }

    pub fn section(&self, source: &Source) -> Result<Markup, Error> {
        let all = self.table.row_count();
        let (frame, shown) = self.frame(&self.ranked_rows(limits::ROWS)[..all.min(limits::ROWS)], source.cancel)?;
        Ok(html! {
            details id={ (self.kind.name()) "-table" } open[all <= MOST_UNFOLDED] {
                summary { (self.summary()) }
                @if shown < all {
                    (text::left_out(&format!(
                        "Only {shown} of {} are shown{}. `bnf-lsp table --kind {}` prints more.",
                        counted(all, self.noun()),
                        if self.conflicts().is_empty() { "" } else { ", those with a conflict first" },
                        self.kind.name()
                    )))
                }
                (self.with_key(frame))
            }
        })
    }

    /// Some rows under a heading that stays in view, and how many of them there was room for.
    pub fn frame(&self, rows: &[usize], cancel: &Cancel) -> Result<(Markup, usize), Cancelled> {
        let (rows, shown) = text::within(limits::LIST_BYTES, cancel, rows.iter().map(|&row| self.row(row)))?;
        let (shape, family) = (if self.is_grid { "grid" } else { "list" }, if self.is_lr() { "lr" } else { "ll" });
        Ok((html! { div.frame { table.(shape).(family) { thead { (self.head()) } tbody { (rows) } } } }, shown))
    }

    /// A frame with what the short entries of an LR grid mean.
    pub fn with_key(&self, frame: Markup) -> Markup {
        let (has_numbers, is_short) = (self.is_lr() && self.is_grid, self.productions.len() <= limits::PRODUCTIONS);
        html! {
            div.beside { (frame) @if has_numbers && is_short { (self.numbered_productions()) } }
            @if has_numbers {
                p.legend {
                    code { "s4" } " shifts and goes to state 4, " code { "r2" } " reduces by production 2, and "
                    code { "acc" } " accepts. An action that lost to a declared precedence is struck out."
                    @if !is_short { " The productions are too many to list; point at a reduction to see its own." }
                }
            }
        }
    }

    /// The style of a cell that has a mark.
    pub fn marking(&self, row: usize, column: usize) -> Option<&'static str> {
        let is_here = |mark: &Option<Mark>| mark.is_some_and(|mark| (mark.row, mark.column) == (row, Some(column)));
        self.marks.iter().position(is_here).map(|index| ["in-use", "up-next"][index])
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
                        @let is_in_use = self.marks[0].is_some_and(|mark| mark.column == Some(index));
                        th.goto[index == terminals].in-line[is_in_use] { code { (column) } }
                    }
                }
            }
        }
    }

    fn row(&self, row: usize) -> Markup {
        let (cells, is_in_use) = (self.cells(row), self.marks[0].is_some_and(|mark| mark.row == row));
        html! {
            tr {
                th.clash[cells.iter().any(|cell| cell.actions.len() > 1)].in-line[is_in_use] {
                    code { (text::symbol(&self.table.label(row).unwrap_or_default())) }
                }
                @if self.is_grid { (self.grid_cells(row, &cells)) } @else { td { (self.entries(row, &cells)) } }
            }
        }
    }

    fn grid_cells(&self, row: usize, cells: &[Cell]) -> Markup {
        let mut cells = cells.iter().peekable();
        html! {
            @for column in 0..self.columns.len() {
                @let cell = cells.next_if(|cell| cell.column == column);
                @let classes = [
                    cell.is_some_and(|cell| cell.actions.len() > 1).then_some("conflict"),
                    (column == self.table.terminal_count()).then_some("goto"),
                    self.marking(row, column),
                ];
                @let classes = classes.into_iter().flatten().collect::<Vec<_>>().join(" ");
                td class=[(!classes.is_empty()).then_some(classes)] {
                    @if let Some(cell) = cell { (self.actions(cell)) }
                }
            }
        }
    }

    /// The symbols that have the same actions share an entry. Marked cells come first, on their own, and then conflicts.
    fn entries(&self, row: usize, cells: &[Cell]) -> Markup {
        let marking = |cell: &Cell| self.marking(row, cell.column);
        let mut groups: HashMap<_, Vec<&Cell>> = HashMap::new();
        for cell in cells {
            groups.entry((&cell.actions, &cell.overruled, marking(cell))).or_default().push(cell);
        }
        let mut groups: Vec<Vec<&Cell>> = groups.into_values().collect();
        groups.sort_by_key(|group| (marking(group[0]).is_none(), group[0].actions.len() <= 1, group[0].column));
        // Beside a step, the row must leave room for the tree.
        let names = if self.marks[0].is_some() { self.most_entries } else { self.most_entries.max(limits::NAMES) };
        html! {
            @for group in groups.iter().take(self.most_entries) {
                @let mark = marking(group[0]);
                div.entry.conflict[group[0].actions.len() > 1].in-use[mark == Some("in-use")].up-next[mark == Some("up-next")] {
                    div { (text::first_of(names, group.iter().map(|cell| html! { (self.columns[cell.column]) }))) }
                    div { (self.actions(group[0])) }
                }
            }
            @if groups.len() > self.most_entries { span.more { "… " (groups.len() - self.most_entries) " more" } }
        }
    }

    fn actions(&self, cell: &Cell) -> Markup {
        let all =
            cell.actions.iter().map(|action| (action, true)).chain(cell.overruled.iter().map(|lost| (lost, false)));
        let more = (cell.actions.len() + cell.overruled.len()).saturating_sub(limits::ACTIONS);
        html! {
            @for (index, (action, holds)) in all.take(limits::ACTIONS).enumerate() {
                @if index > 0 && self.is_lr() && self.is_grid() { "/" }
                @if !self.is_lr() { p { (text::legible(action, limits::PRODUCTION)) } }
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
                    li value=(number) { (text::legible(production, limits::PRODUCTION)) }
                }
            }
        }
    }
}
