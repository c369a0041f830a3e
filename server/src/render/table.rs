//! Parse tables as text, Markdown, CSV, JSON and DOT.

use std::fmt::Write;

use grammar_core::{Cell, Table};
use serde_json::{Value, json};

use super::{aligned, fence, markdown_code};

/// Wider than this, a table in text lists each row's entries and draws no grid.
const WIDEST_GRID: usize = 32;
/// Likewise, in characters.
const LONGEST_LINE: usize = 200;
/// Cells of a grid, empty ones included.
const MOST_CELLS: usize = 20_000_000;
/// Bytes of all entries and items.
const MOST_BYTES: usize = 128 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Aligned columns
    #[default]
    #[value(alias = "human")]
    Text,
    /// Markdown
    #[value(alias = "md")]
    Markdown,
    /// The table alone, for a spreadsheet
    Csv,
    /// JSON
    Json,
    /// The automaton, for Graphviz
    Dot,
}

/// The first `most_rows` rows, and a remark if there are more.
pub fn render(table: &Table, format: Format, most_rows: usize) -> (String, Option<String>) {
    let view = View { table, columns: table.columns(), conflicts: table.conflicts(), rows: 0 };
    let rows = table.row_count().min(most_rows).min(MOST_CELLS / view.columns.len());
    let mut bytes = 0;
    let rows = (0..rows)
        .take_while(|&row| {
            bytes += view.bytes(row, format);
            row == 0 || bytes <= MOST_BYTES
        })
        .count();
    let view = View { rows, ..view };
    let remark =
        (rows < table.row_count()).then(|| format!("only the first {rows} of {} rows are shown", table.row_count()));
    let text = match format {
        Format::Text => view.text(),
        Format::Markdown => view.markdown(),
        Format::Csv => view
            .grid()
            .iter()
            .map(|row| row.iter().map(|cell| csv_field(cell)).collect::<Vec<_>>().join(",") + "\r\n")
            .collect(),
        Format::Json => format!("{}\n", view.json()),
        Format::Dot => view.dot(),
    };
    (text, remark)
}

struct View<'a> {
    table: &'a Table<'a>,
    columns: Vec<String>,
    conflicts: Vec<usize>,
    rows: usize,
}

/// A conflict is marked `!`, and what lost to precedence stands in brackets.
pub fn cell_text(cell: &Cell) -> String {
    let overruled = cell.overruled.iter().map(|action| format!("({action})"));
    let actions = cell.actions.iter().cloned().chain(overruled).collect::<Vec<_>>();
    let separator = if actions.iter().any(|action| action.contains(' ')) { "  /  " } else { "/" };
    format!("{}{}", if cell.actions.len() > 1 { "! " } else { "" }, actions.join(separator))
}

/// Spreadsheets run what starts like a formula, even between quotes.
fn csv_field(text: &str) -> String {
    let text = if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '"', '\t', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

fn dot_text(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace(char::is_control, " ")
}

impl View<'_> {
    fn is_lr(&self) -> bool {
        self.columns.len() > self.table.terminal_count()
    }

    fn label(&self, row: usize) -> String {
        self.table.label(row).unwrap_or_default()
    }

    fn bytes(&self, row: usize, format: Format) -> usize {
        let items = if format == Format::Csv { Vec::new() } else { self.items(row) };
        let actions = self.table.cells(row).into_iter().flat_map(|cell| cell.actions);
        items.into_iter().chain(actions).map(|text| text.len()).sum()
    }

    fn mark(&self, row: usize) -> &'static str {
        if self.conflicts.binary_search(&row).is_ok() { " (conflict)" } else { "" }
    }

    /// With its heading.
    fn grid(&self) -> Vec<Vec<String>> {
        let heading = [if self.is_lr() { "state" } else { "rule" }.to_owned()]
            .into_iter()
            .chain(self.columns.iter().cloned())
            .collect();
        let rows = (0..self.rows).map(|row| {
            let mut cells = vec![String::new(); self.columns.len() + 1];
            cells[0] = self.label(row);
            self.table.cells(row).iter().for_each(|cell| cells[cell.column + 1] = cell_text(cell));
            cells
        });
        [heading].into_iter().chain(rows).collect()
    }

    fn productions(&self) -> String {
        aligned(
            &self
                .table
                .productions()
                .into_iter()
                .map(|(number, text)| vec![format!("  {number}"), text])
                .collect::<Vec<_>>(),
        )
    }

    /// The kernel, and below a line the closure.
    fn items(&self, row: usize) -> Vec<String> {
        let Some(state) = self.table.state(row) else { return Vec::new() };
        let rule = (!state.closure.is_empty()).then(|| "----".to_owned());
        state.kernel.into_iter().chain(rule).chain(state.closure).collect()
    }

    fn verdict(&self) -> String {
        let rows = self.conflicts.iter().take(20).map(|&row| self.label(row)).collect::<Vec<_>>().join(", ");
        match self.conflicts.len() {
            0 => "No conflicts.".to_owned(),
            count => format!(
                "Conflicts, marked !, in {}{rows}{}",
                if !self.is_lr() {
                    ""
                } else if count == 1 {
                    "state "
                } else {
                    "states "
                },
                if count > 20 { ", …" } else { "" }
            ),
        }
    }

    fn text(&self) -> String {
        let mut text = String::new();
        if self.is_lr() {
            let _ = writeln!(text, "Productions\n{}", self.productions());
            for row in 0..self.rows {
                let _ = writeln!(text, "State {row}{}\n  {}\n", self.mark(row), self.items(row).join("\n  "));
            }
            text += "ACTION and GOTO\n";
        }
        let grid = (self.columns.len() <= WIDEST_GRID).then(|| aligned(&self.grid()));
        let grid = grid.filter(|grid| grid.lines().all(|line| line.chars().count() <= LONGEST_LINE));
        text += grid.as_deref().unwrap_or_default();
        for row in (0..self.rows).filter(|_| grid.is_none()) {
            let entries = self
                .table
                .cells(row)
                .into_iter()
                .map(|cell| vec![format!("  {}", self.columns[cell.column]), cell_text(&cell)]);
            let _ = write!(text, "{}{}\n{}", self.label(row), self.mark(row), aligned(&entries.collect::<Vec<_>>()));
        }
        format!("{text}\n{}\n", self.verdict())
    }

    fn markdown(&self) -> String {
        let block = |lines: &str| format!("{0}text\n{1}\n{0}\n", fence(lines, 3), lines.trim_end());
        let mut text = String::new();
        for (number, row) in self.grid().iter().enumerate() {
            let cells = row
                .iter()
                .map(|cell| if cell.is_empty() { String::new() } else { markdown_code(cell).replace('|', "\\|") });
            let _ = writeln!(text, "| {} |", cells.collect::<Vec<_>>().join(" | "));
            if number == 0 {
                let _ = writeln!(text, "|{}", "---|".repeat(row.len()));
            }
        }
        let _ = writeln!(text, "\n{}", super::markdown_text(&self.verdict()));
        if self.is_lr() {
            let _ = write!(text, "\n## Productions\n\n{}", block(&self.productions()));
            for row in 0..self.rows {
                let _ = write!(text, "\n## State {row}{}\n\n{}", self.mark(row), block(&self.items(row).join("\n")));
            }
        }
        text
    }

    fn json(&self) -> Value {
        let (terminals, nonterminals) = self.columns.split_at(self.table.terminal_count());
        let rows = (0..self.rows).map(|row| {
            let cells = self.table.cells(row).into_iter().map(|cell| json!({"symbol": self.columns[cell.column], "actions": cell.actions, "overruled": cell.overruled}));
            let mut value = json!({"label": self.label(row), "conflict": !self.mark(row).is_empty(), "cells": cells.collect::<Vec<_>>()});
            if let Some(state) = self.table.state(row) {
                (value["kernel"], value["closure"]) = (json!(state.kernel), json!(state.closure));
            }
            value
        });
        let productions =
            self.table.productions().into_iter().map(|(number, text)| json!({"number": number, "text": text}));
        json!({"terminals": terminals, "nonterminals": nonterminals, "productions": productions.collect::<Vec<_>>(), "row_count": self.table.row_count(), "rows": rows.collect::<Vec<_>>()})
    }

    fn dot(&self) -> String {
        let mut text = "digraph automaton {\n  rankdir=LR;\n  node [shape=box, fontname=\"monospace\"];\n".to_owned();
        for row in 0..self.rows {
            let lines = [format!("{row}{}", self.mark(row))].into_iter().chain(self.items(row));
            let colour = if self.mark(row).is_empty() { "" } else { ", color=red, penwidth=2" };
            let _ = writeln!(
                text,
                "  {row} [label=\"{}\"{colour}];",
                lines.map(|line| dot_text(&line) + "\\l").collect::<String>()
            );
            for (symbol, target) in self
                .table
                .state(row)
                .into_iter()
                .flat_map(|state| state.transitions)
                .filter(|&(_, target)| target < self.rows)
            {
                let _ = writeln!(text, "  {row} -> {target} [label=\"{}\"];", dot_text(&symbol));
            }
        }
        text + "}\n"
    }
}
