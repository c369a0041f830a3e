//! Which rule uses which, around one rule: its users lead into it, and it leads to the rules that it uses.
//!
//! Where there is room, the three stand in columns. In a narrow pane they stand below each other, as stairs.

use std::fmt::Write;

use maud::{Markup, html};

use super::{canvas, text_width};
use crate::report::text;

const ROW: usize = 30;
const HALF_BOX: usize = 12;
/// Between two columns.
const GAP: usize = 56;
/// From one stair to the next.
const INDENT: usize = 36;

/// A rule beside the one in the middle.
pub struct Neighbour {
    pub label: String,
    /// The id that it links to. A remark such as "… 3 more" has none.
    pub anchor: Option<String>,
}

fn box_width(label: &str) -> usize {
    text_width(&text::symbol(label)) + 16
}

pub fn picture(users: &[Neighbour], rule: &str, used: &[Neighbour], room: usize) -> Markup {
    let widest = |side: &[Neighbour]| side.iter().map(|it| box_width(&it.label)).max();
    let [before, after] = [users, used].map(|side| widest(side).map_or(0, |width| width + GAP));
    let mut drawing = Drawing::default();
    if before + box_width(rule) + after <= room {
        drawing.columns(users, (rule, before), used);
    } else {
        drawing.stairs(users, rule, used);
    }
    let content = html! { path d=(drawing.edges) {} @for shape in &drawing.shapes { (shape) } };
    canvas("uses", drawing.width + 2, drawing.height + 2, content)
}

#[derive(Default)]
struct Drawing {
    edges: String,
    shapes: Vec<Markup>,
    width: usize,
    height: usize,
}

impl Drawing {
    fn columns(&mut self, users: &[Neighbour], (rule, left): (&str, usize), used: &[Neighbour]) {
        let middle = users.len().max(used.len()).max(1) * ROW / 2;
        let height = |side: &[Neighbour], index: usize| middle + index * ROW + ROW / 2 - side.len() * ROW / 2;
        let (left, right) = (left + 1, left + 1 + box_width(rule));
        for (index, user) in users.iter().enumerate() {
            let y = height(users, index);
            self.neighbour(user, left - GAP - box_width(&user.label), y);
            self.arrow(&format!("M{} {y}h{}V{middle}", left - GAP, GAP / 2), left);
        }
        for (index, other) in used.iter().enumerate() {
            let y = height(used, index);
            self.neighbour(other, right + GAP, y);
            self.arrow(&format!("M{right} {middle}h{}V{y}", GAP / 2), right + GAP);
        }
        self.centre(rule, left, middle);
    }

    fn stairs(&mut self, users: &[Neighbour], rule: &str, used: &[Neighbour]) {
        let height = |row: usize| row * ROW + ROW / 2;
        let (left, middle) = (INDENT, height(users.len()));
        for (row, user) in users.iter().enumerate() {
            self.neighbour(user, INDENT / 2 + 4, height(row));
            self.arrow(&format!("M{} {}H4V{middle}", INDENT / 2 + 4, height(row)), left);
        }
        for (row, other) in (users.len() + 1..).zip(used) {
            self.neighbour(other, left + INDENT, height(row));
            self.arrow(&format!("M{} {}V{}", left + 10, middle + HALF_BOX, height(row)), left + INDENT);
        }
        self.centre(rule, left, middle);
    }

    /// Goes on from a path to the right, as far as `x`.
    fn arrow(&mut self, path: &str, x: usize) {
        let _ = write!(self.edges, "{path}H{}m-7-4l7 4l-7 4", x - 1);
    }

    fn centre(&mut self, rule: &str, x: usize, y: usize) {
        let shape = self.shape(rule, x, y);
        self.shapes.push(html! { g.centre { (shape) } });
    }

    fn neighbour(&mut self, neighbour: &Neighbour, x: usize, y: usize) {
        let shape = self.shape(&neighbour.label, x, y);
        self.shapes.push(html! {
            @if let Some(anchor) = &neighbour.anchor { a href={ "#" (anchor) } { (shape) } } @else { g.remark { (shape) } }
        });
    }

    fn shape(&mut self, label: &str, x: usize, y: usize) -> Markup {
        let width = box_width(label);
        (self.width, self.height) = (self.width.max(x + width), self.height.max(y + HALF_BOX));
        html! {
            rect x=(x) y=(y - HALF_BOX) width=(width) height=(2 * HALF_BOX) rx="3" {}
            text x=(x + width / 2) y=(y + 4) { (text::symbol(label)) }
        }
    }
}
