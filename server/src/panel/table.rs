//! A parse table of any kind, a page at a time.

use grammar_core::{Cell, Error, Trial};
use maud::{Markup, html};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::marked::{Marked, Style};
use super::{Choice, Content, Request, buttons, kind, kind_choices};
use crate::render::table::cell_text;
use crate::report::source::Source;
use crate::report::tables::Listing;
use crate::report::{automaton, limits, text};

/// Rows of a page.
const ROWS: usize = 100;
/// Entries in a row of a list. In SQL a state can have five hundred.
const ENTRIES: usize = 40;

pub struct Page<'a> {
    source: &'a Source<'a>,
    listing: Listing<'a>,
    rows: Vec<usize>,
    /// From zero.
    number: usize,
    count: usize,
}

impl<'a> Page<'a> {
    pub fn new(source: &'a Source<'a>, trial: &'a Trial, request: &Request) -> Result<Page<'a>, Error> {
        let mut listing = Listing::new(trial, kind(source, request)?, source)?;
        listing.most_entries = listing.most_entries.max(ENTRIES);
        let all = listing.ranked_rows(ROWS);
        let count = all.len().div_ceil(ROWS).max(1);
        let number = request.page.min(count - 1);
        let rows = all.into_iter().skip(number * ROWS).take(ROWS).collect();
        Ok(Page { source, listing, rows, number, count })
    }

    fn turns(&self) -> Vec<Choice> {
        let last = self.count - 1;
        let turns =
            [("First", 0), ("Previous", self.number.saturating_sub(1)), ("Next", self.number + 1), ("Last", last)];
        let turns = turns.into_iter().filter(|&(_, page)| page != self.number && page <= last);
        turns
            .map(|(label, page)| Choice { label: label.into(), change: json!({"page": page}), is_chosen: false })
            .collect()
    }

    fn place(&self) -> Option<String> {
        let order = if self.listing.conflicts().is_empty() { "" } else { " Those with a conflict come first." };
        (self.count > 1).then(|| format!("Page {} of {}.{order}", self.number + 1, self.count))
    }
}

impl Content for Page<'_> {
    fn html(&self) -> Result<Markup, Error> {
        let (listing, cancel) = (&self.listing, self.source.cancel);
        let (frame, shown) = listing.frame(&self.rows, cancel)?;
        Ok(html! {
            (buttons(&kind_choices(Some(listing.kind))))
            p role="status" { (listing.summary()) ". " @if let Some(place) = self.place() { span.quiet { (place) } } }
            (buttons(&self.turns()))
            (listing.with_key(frame))
            @if shown < self.rows.len() {
                (text::left_out(&format!("Only {shown} rows of this page fit. `bnf-lsp table` prints them all.")))
            }
            @if listing.is_lr() {
                h4 { "The items of each state" }
                (automaton::item_sets(listing, &self.rows, cancel)?)
            }
        })
    }

    fn text(&self, out: &mut Marked) {
        let listing = &self.listing;
        let conflicts = match listing.conflicts().len() {
            0 => "no conflicts".to_owned(),
            count => format!("{} with a conflict, marked !", text::number(count)),
        };
        let size = text::counted(listing.table.row_count(), listing.noun());
        out.choices(&kind_choices(Some(listing.kind)));
        out.prose(format!("{size}, {conflicts}. {}", self.place().unwrap_or_default()).trim_end(), Style::Plain);
        out.gap().choices(&self.turns());
        write_rows(out, listing, &self.rows);
        if !listing.is_lr() {
            return;
        }
        write_productions(out, listing, &self.rows);
        for &row in &self.rows {
            write_items(out, listing, row);
        }
    }

    fn facts(&self) -> Value {
        json!({"kind": self.listing.kind.name()})
    }
}

/// Some rows as text, with the listing's marks.
pub fn write_rows(out: &mut Marked, listing: &Listing, rows: &[usize]) {
    let label = |row: usize| text::symbol(&listing.table.label(row).unwrap_or_default());
    let entry = |cell: &Cell| text::legible(&cell_text(cell), limits::PRODUCTION);
    let style = |row: usize, column: usize, cell: Option<&Cell>| match listing.marking(row, column) {
        Some(_) => Style::Current,
        None if cell.is_some_and(|cell| cell.actions.len() > 1) => Style::Bad,
        None => Style::Plain,
    };
    if !listing.is_grid() {
        for &row in rows {
            let mut cells = listing.table.cells(row);
            cells.sort_by_key(|cell| (listing.marking(row, cell.column).is_none(), cell.actions.len() < 2));
            let more = cells.len().saturating_sub(listing.most_entries);
            cells.truncate(listing.most_entries);
            let width = cells.iter().map(|cell| listing.columns[cell.column].width()).max().unwrap_or(0);
            out.line(&format!("{}{}", if listing.is_lr() { "State " } else { "" }, label(row)), Style::Heading);
            for cell in &cells {
                padded(out.plain("  "), &listing.columns[cell.column], Style::Symbol, width);
                out.line(&entry(cell), style(row, cell.column, Some(cell)));
            }
            if more > 0 {
                out.line(&format!("  … {more} more"), Style::Quiet);
            }
        }
        return;
    }
    let cells: Vec<Vec<Cell>> = rows.iter().map(|&row| listing.cells(row)).collect();
    let mut widths: Vec<usize> = listing.columns.iter().map(|column| column.width()).collect();
    cells.iter().flatten().for_each(|cell| widths[cell.column] = widths[cell.column].max(entry(cell).width()));
    let margin = rows.iter().map(|&row| label(row).width()).max().unwrap_or(0);
    padded(out, "", Style::Plain, margin);
    listing.columns.iter().zip(&widths).for_each(|(column, &width)| padded(out, column, Style::Heading, width));
    out.end_line();
    for (&row, cells) in rows.iter().zip(&cells) {
        padded(out, &label(row), Style::Heading, margin);
        for (column, &width) in widths.iter().enumerate() {
            match (cells.iter().find(|cell| cell.column == column), style(row, column, None)) {
                (Some(cell), _) => padded(out, &entry(cell), style(row, column, Some(cell)), width),
                (None, Style::Plain) => padded(out, "·", Style::Quiet, width),
                (None, marked) => padded(out, "·", marked, width),
            }
        }
        out.end_line();
    }
}

fn padded(out: &mut Marked, text: &str, style: Style, width: usize) {
    out.put(text, style).plain(&" ".repeat(width.saturating_sub(text.width()) + 2));
}

/// The productions that the reductions in some rows refer to by number.
fn write_productions(out: &mut Marked, listing: &Listing, rows: &[usize]) {
    let actions = rows.iter().flat_map(|&row| listing.table.cells(row)).flat_map(|cell| [cell.actions, cell.overruled]);
    let used: std::collections::HashSet<String> = actions.flatten().collect();
    out.gap().line("Productions", Style::Heading);
    for (number, production) in listing.productions.iter().filter(|(number, _)| used.contains(&format!("r{number}"))) {
        out.put(&format!("{number:>4}  "), Style::Quiet).line(production, Style::Plain);
    }
}

pub fn write_items(out: &mut Marked, listing: &Listing, row: usize) {
    let Some(state) = listing.table.state(row) else { return };
    out.gap().line(&format!("Items of state {row}"), Style::Heading);
    for (items, style) in [(&state.kernel, Style::Plain), (&state.closure, Style::Quiet)] {
        for item in items.iter().take(ENTRIES) {
            out.plain("  ").line(item, style);
        }
        if items.len() > ENTRIES {
            out.line(&format!("  … {} more", items.len() - ENTRIES), Style::Quiet);
        }
    }
}
