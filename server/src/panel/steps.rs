//! One step of a table-driven parse: the stack, the rest of the input, the cell in use and the tree so far.

use std::ops::Range;

use grammar_core::{Error, Moment, Trace, TraceEnd, TraceStep, Trial};
use maud::{Markup, html};
use serde_json::{Value, json};

use super::input::{MOST_NODES, first_lines};
use super::marked::{Marked, Style};
use super::table::{write_items, write_rows};
use super::{Content, Request, buttons, kind, kind_choices};
use crate::report::pictures::tree::{Forest, Progress};
use crate::report::source::Source;
use crate::report::tables::{Listing, Mark};
use crate::report::{automaton, limits, text};

/// Symbols of the stack, from its top, and tokens on each side of the next one.
const WINDOW: usize = 24;
/// Rows of a grid that is shown whole. Of any other table, only the rows in use are.
const WHOLE_ROWS: usize = 60;
/// Likewise for text, which cannot scroll on its own.
const WHOLE_LINES: usize = 16;
/// Lines of text beside a table's rows: ten above them, with an explanation of two, and eight for the tree.
const LINES_BESIDE_TABLE: usize = 18;
/// Entries of a row that is far too long to show whole. The one in use comes first.
const ENTRIES: usize = 3;
/// Steps on each side of this one in the list of steps.
const NEARBY: usize = 100;

pub struct Stepper<'a> {
    source: &'a Source<'a>,
    listing: Listing<'a>,
    trace: Trace,
    index: usize,
    moment: Moment,
    /// Lines of text that can be seen without scrolling.
    height: usize,
}

impl<'a> Stepper<'a> {
    pub fn new(source: &'a Source<'a>, trial: &'a Trial, request: &Request) -> Result<Stepper<'a>, Error> {
        let mut listing = Listing::new(trial, kind(source, request)?, source)?;
        let trace = listing.table.trace(&request.input, source.cancel)?;
        let index = request.step.min(trace.steps.len().saturating_sub(1));
        let step = trace.steps.get(index).ok_or_else(|| Error::Refused("the parser takes no step".to_owned()))?;
        if listing.columns.len() > limits::GRID_COLUMNS {
            listing.most_entries = ENTRIES;
        }
        listing.marks = [
            step.row.map(|row| Mark { row, column: step.column }),
            step.goto.map(|(row, column)| Mark { row, column: Some(column) }),
        ];
        let height = request.height.unwrap_or(usize::MAX);
        Ok(Stepper { source, listing, moment: trace.moment(index), trace, index, height })
    }

    fn step(&self) -> &TraceStep {
        &self.trace.steps[self.index]
    }

    /// For HTML and for text.
    fn style(&self) -> (&'static str, Style) {
        match self.trace.end {
            _ if self.index + 1 < self.trace.steps.len() => ("information", Style::Plain),
            TraceEnd::Accepted => ("yes", Style::Good),
            TraceEnd::Rejected => ("no", Style::Bad),
            TraceEnd::CutShort => ("warning", Style::Warning),
        }
    }

    /// A conflict in the cell, and the limit on steps.
    fn remarks(&self) -> Vec<String> {
        let is_cut = self.trace.end == TraceEnd::CutShort && self.index + 1 == self.trace.steps.len();
        let conflict = self.step().conflict.as_ref().map(|conflict| format!("This cell has a {conflict}."));
        conflict.into_iter().chain(is_cut.then(|| "The further steps are past the limit.".to_owned())).collect()
    }

    fn rows(&self, most: usize) -> Vec<usize> {
        let count = self.listing.table.row_count();
        if self.listing.is_grid() && count <= most {
            return Vec::from_iter(0..count);
        }
        let mut rows: Vec<usize> = self.listing.marks.iter().flatten().map(|mark| mark.row).collect();
        rows.dedup();
        rows
    }

    /// The part of the stack that is shown, and the place from which the step takes it.
    fn stack(&self) -> (Range<usize>, usize) {
        let height = self.moment.stack.len();
        (height.saturating_sub(WINDOW)..height, height - self.moment.taken)
    }

    fn tokens(&self) -> Range<usize> {
        self.moment.read.saturating_sub(WINDOW)..self.trace.tokens.len().min(self.moment.read + WINDOW)
    }

    fn progress(&self, node: usize) -> Progress {
        let (moment, is_lr) = (&self.moment, self.listing.is_lr());
        match node.checked_sub(moment.frontier) {
            Some(_) if is_lr && moment.forest[node].depth == 0 => Progress::Next,
            Some(0) if !is_lr => Progress::WaitingNext,
            Some(_) if !is_lr => Progress::Waiting,
            _ => Progress::Done,
        }
    }

    fn stack_html(&self) -> Markup {
        let ((shown, taken), moment) = (self.stack(), &self.moment);
        let symbol = |at: usize| {
            html! {
                span.cell.next[at >= taken] {
                    (text::symbol(&moment.stack[at])) @if let Some(state) = moment.states.get(at + 1) { sub { (state) } }
                }
            }
        };
        html! {
            @if self.listing.is_lr() {
                @if shown.start > 0 { span.quiet { "…" } } @else { span.cell { sub { "0" } } }
                @for at in shown { (symbol(at)) }
            } @else {
                // The top comes first, so that the stack reads as what the input should go on with.
                @for at in shown.clone().rev() { (symbol(at)) }
                @if shown.start > 0 { span.quiet { "…" } }
            }
        }
    }

    fn tree_html(&self) -> Markup {
        let forest = Forest::new(&self.moment.forest, MOST_NODES, &|node| self.progress(node));
        html! {
            @if self.moment.forest.is_empty() { figure { figcaption { "No tree yet" } } }
            @else if forest.fits(self.source.width) { (forest.figure("The tree so far")) }
            @else {
                figure.lines {
                    div.scrolls {
                        @for (node, line) in first_lines(&self.moment.drawing()).lines().enumerate() {
                            @let progress = if node < self.moment.forest.len() { self.progress(node) } else { Progress::Done };
                            pre.next[matches!(progress, Progress::Next | Progress::WaitingNext)].quiet[progress == Progress::Waiting] { (line) }
                        }
                    }
                    figcaption { "The tree so far" }
                }
            }
        }
    }

    /// A low window has no lines to spare.
    fn gap<'out>(&self, out: &'out mut Marked) -> &'out mut Marked {
        if self.height < LINES_BESIDE_TABLE { out } else { out.gap() }
    }

    /// A tree grows at its lower end, so where it does not fit, it loses its first lines.
    fn write_tree(&self, out: &mut Marked) {
        let (drawing, count) = (self.moment.drawing(), self.moment.forest.len());
        let is_next = |&node: &usize| matches!(self.progress(node), Progress::Next | Progress::WaitingNext);
        let in_use = (0..count).rfind(is_next).unwrap_or(count.saturating_sub(1));
        let room = self.height.saturating_sub(out.line_count() + 1).max(1);
        let skipped = (in_use + 1).saturating_sub(room);
        out.put("The tree so far", Style::Heading);
        if skipped > 0 {
            out.put(&format!("  {} above left out", text::counted(skipped, "line")), Style::Quiet);
        }
        out.end_line();
        let rest: String = drawing.split_inclusive('\n').skip(skipped).collect();
        for (node, line) in (skipped..).zip(first_lines(&rest).lines()) {
            let style = match if node < count { self.progress(node) } else { Progress::Done } {
                Progress::Done => Style::Plain,
                Progress::Waiting => Style::Quiet,
                Progress::Next | Progress::WaitingNext => Style::Current,
            };
            out.line(line, style);
        }
    }

    fn history(&self) -> Markup {
        let steps =
            self.trace.steps.iter().enumerate().take(self.index + NEARBY + 1).skip(self.index.saturating_sub(NEARBY));
        let short = |text: &str| text::legible(text, limits::PRODUCTION);
        html! {
            details #history {
                summary { "All steps" }
                div.frame {
                    table.list {
                        thead { tr { th { "Step" } th { "Stack" } th { "Input" } th { "Action" } } }
                        tbody {
                            @for (index, step) in steps {
                                tr.in-use[index == self.index] data-set=(json!({"step": index})) {
                                    th { (index + 1) }
                                    td { (short(&step.stack)) } td { (short(&step.input)) } td { (short(&step.action)) }
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}

impl Content for Stepper<'_> {
    fn html(&self) -> Result<Markup, Error> {
        let (listing, step, cancel, tokens) = (&self.listing, self.step(), self.source.cancel, self.tokens());
        let rows = self.rows(WHOLE_ROWS);
        Ok(html! {
            (buttons(&kind_choices(Some(listing.kind))))
            div.verdict.step.(self.style().0) role="status" {
                b { code { (text::legible(&step.action, limits::PRODUCTION)) } }
                p { (text::prose(&step.explanation)) }
                @for remark in self.remarks() { p.clash { (text::prose(&remark)) } }
            }
            div.machine {
                span.label { "Stack" }
                div #stack { (self.stack_html()) }
                span.label { "Input" }
                div #tokens {
                    @if tokens.start > 0 { span.quiet { "…" } }
                    @for at in tokens.clone() {
                        span.cell.read[at < self.moment.read].next[at == self.moment.read] {
                            (text::symbol(&self.trace.tokens[at]))
                        }
                    }
                    @if tokens.end < self.trace.tokens.len() { span.quiet { "…" } }
                }
            }
            div.workings {
                @if !rows.is_empty() { div.consulted { (listing.frame(&rows, cancel)?.0) } }
                (self.tree_html())
            }
            @if let Some(state) = step.row.filter(|_| listing.is_lr()) { (automaton::item_sets(listing, &[state], cancel)?) }
            (self.history())
        })
    }

    fn text(&self, out: &mut Marked) {
        let (listing, step, moment) = (&self.listing, self.step(), &self.moment);
        let style = |is_next: bool| if is_next { Style::Current } else { Style::Plain };
        out.choices(&kind_choices(Some(listing.kind)));
        out.put(&format!("Step {} of {}: ", self.index + 1, self.trace.steps.len()), Style::Heading);
        out.line(&step.action, self.style().1).prose(&step.explanation, Style::Quiet);
        for remark in self.remarks() {
            out.prose(&remark, Style::Warning);
        }
        let (shown, taken) = self.stack();
        let more = if shown.start > 0 { " …" } else { "" };
        self.gap(out).put("Stack ", Style::Heading);
        if listing.is_lr() {
            out.put(if shown.start > 0 { more } else { " 0" }, Style::Quiet);
            for at in shown {
                out.plain(" ").put(&moment.stack[at], style(at >= taken));
                out.put(&format!(" {}", moment.states[at + 1]), Style::Quiet);
            }
        } else {
            for at in shown.rev() {
                out.plain(" ").put(&moment.stack[at], style(at >= taken));
            }
            out.plain(more);
        }
        out.end_line().put("Input ", Style::Heading);
        for at in moment.read..self.tokens().end {
            out.plain(" ").put(&self.trace.tokens[at], style(at == moment.read));
        }
        out.line(if self.tokens().end < self.trace.tokens.len() { " …" } else { "" }, Style::Plain);
        self.gap(out);
        write_rows(out, listing, &self.rows(WHOLE_LINES.min(self.height.saturating_sub(LINES_BESIDE_TABLE))));
        self.write_tree(self.gap(out));
        if let Some(state) = step.row {
            write_items(out, listing, state);
        }
    }

    fn facts(&self) -> Value {
        json!({"kind": self.listing.kind.name(), "step": self.index, "steps": self.trace.steps.len()})
    }
}
