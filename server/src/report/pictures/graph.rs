//! States and transitions, laid out as a tree from left to right.
//!
//! A transition to a state that is drawn elsewhere ends in its number. So no two edges cross, and the layout is linear.
//! Where the tree would grow too wide, a state starts a tree of its own further down.

use std::collections::VecDeque;
use std::fmt::Write;

use maud::{Markup, html};

use super::{canvas, text_width};

const LINE: usize = 17;
const PADDING: usize = 8;
const HEADING: usize = 22;
/// From a state to where its transitions part.
const TRUNK: usize = 12;
/// An item that is wider goes on in another line.
const WIDEST_ITEM: usize = 352;
/// The circle that stands for a state.
const REFERENCE: usize = 22;

/// A state with all that is drawn to the right of it.
pub struct Node {
    state: usize,
    look: Look,
    has_conflict: bool,
    width: usize,
    height: usize,
    pub exits: Vec<Exit>,
}

enum Look {
    Items { kernel: Vec<String>, closure: Vec<String> },
    Reference,
}

pub struct Exit {
    pub symbol: String,
    pub target: Node,
}

impl Node {
    pub fn with_items(state: usize, has_conflict: bool, kernel: &[String], closure: &[String]) -> Node {
        let [kernel, closure]: [Vec<String>; 2] =
            [kernel, closure].map(|items| items.iter().flat_map(|item| wrapped(item)).collect());
        let width = kernel.iter().chain(&closure).map(|line| text_width(line)).fold(80, usize::max) + 2 * PADDING;
        let height = HEADING + (kernel.len() + closure.len()) * LINE + PADDING;
        Node { state, look: Look::Items { kernel, closure }, has_conflict, width, height, exits: Vec::new() }
    }

    /// Stands for a state that is drawn elsewhere.
    pub fn reference(state: usize) -> Node {
        Node {
            state,
            look: Look::Reference,
            has_conflict: false,
            width: REFERENCE,
            height: REFERENCE,
            exits: Vec::new(),
        }
    }

    /// The height that the node and its descendants take.
    fn band(&self) -> usize {
        let margin = if matches!(self.look, Look::Items { .. }) { 12 } else { 4 };
        (self.height + margin).max(self.exits_band())
    }

    fn exits_band(&self) -> usize {
        self.exits.iter().map(|exit| exit.target.band()).sum()
    }

    /// From the node's left side to that of its targets.
    fn stride(&self) -> usize {
        self.width + self.exits.iter().map(|exit| TRUNK + text_width(&exit.symbol) + 28).max().unwrap_or(0)
    }

    /// Puts a reference in the place of each state that does not fit in `room`, and adds those states to `cut`.
    fn fit(&mut self, room: usize, cut: &mut VecDeque<Node>) {
        let room = room.saturating_sub(self.stride());
        for Exit { target, .. } in &mut self.exits {
            let least = target.stride() + if target.exits.is_empty() { 0 } else { REFERENCE };
            if least <= room {
                target.fit(room, cut);
            } else if matches!(target.look, Look::Items { .. }) {
                cut.push_back(std::mem::replace(target, Node::reference(target.state)));
            }
        }
    }

    fn extent(&self) -> usize {
        self.stride() + self.exits.iter().map(|exit| exit.target.extent()).max().unwrap_or(0)
    }

    /// With its left side at `x` and its middle at `y`.
    fn shape(&self, x: usize, y: usize) -> Markup {
        let top = y - self.height / 2;
        html! {
            @if let Look::Items { kernel, closure } = &self.look {
                rect x=(x) y=(top) width=(self.width) height=(self.height) rx="6" {}
                text.heading x=(x + PADDING) y=(top + 17) { "State " (self.state) }
                @for (index, line) in kernel.iter().chain(closure).enumerate() {
                    @let baseline = top + HEADING + 13 + index * LINE;
                    text.item.closure[index >= kernel.len()] x=(x + PADDING) y=(baseline) { (line) }
                }
            } @else {
                circle cx=(x + self.width / 2) cy=(y) r=(self.width / 2) {}
                text x=(x + self.width / 2) y=(y + 4) { (self.state) }
            }
        }
    }
}

fn wrapped(item: &str) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for word in item.split_inclusive(' ') {
        if !line.is_empty() && text_width(&line) + text_width(word.trim_end()) > WIDEST_ITEM {
            lines.push(std::mem::replace(&mut line, "    ".to_owned()).trim_end().to_owned());
        }
        line += word;
    }
    lines.push(line);
    lines
}

pub struct Graph {
    roots: Vec<Node>,
}

impl Graph {
    /// It is wider than `width` only where one state with its transitions is.
    pub fn new(trees: Vec<Node>, width: usize) -> Graph {
        let (mut waiting, mut roots) = (VecDeque::from(trees), Vec::new());
        while let Some(mut root) = waiting.pop_front() {
            root.fit(width, &mut waiting);
            roots.push(root);
        }
        roots.get_mut(1..).unwrap_or_default().sort_by_key(|root| root.state);
        Graph { roots }
    }

    fn width(&self) -> usize {
        self.roots.iter().map(Node::extent).max().unwrap_or(0) + 4
    }

    /// With `is_linked`, each state links to its item set.
    pub fn picture(&self, is_linked: bool) -> Markup {
        let mut drawing = Drawing { is_linked, ..Drawing::default() };
        let mut top = 6;
        for root in &self.roots {
            drawing.subtree(root, 2, top);
            top += root.band();
        }
        let content = html! { path d=(drawing.edges) {} @for shape in &drawing.shapes { (shape) } };
        canvas("automaton", self.width(), top + 2, content)
    }
}

#[derive(Default)]
struct Drawing {
    is_linked: bool,
    edges: String,
    shapes: Vec<Markup>,
}

impl Drawing {
    fn subtree(&mut self, node: &Node, x: usize, top: usize) {
        let (y, right, target_x) = (top + node.band() / 2, x + node.width, x + node.stride());
        self.shapes.push(html! {
            a.state.conflict[node.has_conflict].reference[matches!(node.look, Look::Reference)]
                href=[self.is_linked.then(|| format!("#state-{}", node.state))] { (node.shape(x, y)) }
        });
        let mut target_top = y - node.exits_band() / 2;
        for Exit { symbol, target } in &node.exits {
            let target_y = target_top + target.band() / 2;
            let _ = write!(self.edges, "M{right} {y}h{TRUNK}V{target_y}H{}m-7-4l7 4l-7 4", target_x - 1);
            self.shapes.push(html! { text.symbol x=(right + TRUNK + 8) y=(target_y - 5) { (symbol) } });
            self.subtree(target, target_x, target_top);
            target_top += target.band();
        }
    }
}
