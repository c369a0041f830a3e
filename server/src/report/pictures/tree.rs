//! Parse trees, with their leaves on one line so that they read as the input.

use std::fmt::Write;

use grammar_core::{Tree, TreeNode};
use maud::{Markup, html};

use super::{canvas, text_width};
use crate::report::{limits, text};

const LEVEL: usize = 46;
const TOP: usize = 14;
/// Between the labels of neighbours.
const SPACING: usize = 12;
/// What the frame of a figure and the margin of a finding take.
const FRAME: usize = 40;
/// From a leaf's label to the text that it matched.
const TEXT_LINE: usize = 20;
/// Characters of that text.
const LONGEST_TEXT: usize = 16;

/// What a node is to a parser that is at work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Progress {
    #[default]
    Done,
    /// The next step takes it off the stack.
    Next,
    /// A top-down parser has predicted it, and has not come to it yet.
    Waiting,
    /// Both: it is on top of such a parser's stack.
    WaitingNext,
}

struct Node {
    label: String,
    /// The input that a token matched.
    text: Option<String>,
    /// It stands on the line of the input.
    is_leaf: bool,
    progress: Progress,
    children: Vec<Node>,
    /// Of the whole subtree.
    width: usize,
}

/// One or more trees, side by side.
pub struct Forest {
    roots: Vec<Node>,
    /// The nodes that there was no room for.
    left_out: usize,
}

/// A picture, or an outline where the picture would not fit in `room`.
pub fn figure(tree: &Tree, caption: &str, room: usize) -> Markup {
    let compact = (tree.nodes().len() > limits::TREE_NODES).then(|| tree.compact());
    let shown = compact.as_ref().unwrap_or(tree);
    let caption =
        format!("{caption}{}", if shown.nodes().len() < tree.nodes().len() { ", without chain rules" } else { "" });
    let forest = Forest::new(shown.nodes(), limits::TREE_NODES, &|_| Progress::Done);
    if forest.fits(room) || forest.left_out > 0 {
        return forest.figure(&caption);
    }
    html! {
        figure.lines {
            div.scrolls { @for line in shown.drawing().lines() { pre { (text::legible(line, limits::SENTENCE)) } } }
            figcaption { (caption) }
        }
    }
}

impl Forest {
    /// `preorder` may hold several trees. `progress` takes an index into it.
    pub fn new(preorder: &[TreeNode], most: usize, progress: &dyn Fn(usize) -> Progress) -> Forest {
        let shown = preorder.len().min(most);
        Forest { roots: trees(preorder, 0..shown, progress), left_out: preorder.len() - shown }
    }

    /// Whether all of it can be read in so many pixels. A picture can, at down to two thirds of its size.
    pub fn fits(&self, room: usize) -> bool {
        let width: usize = self.roots.iter().map(|root| root.width).sum();
        self.left_out == 0 && width * 2 <= room.saturating_sub(FRAME) * 3
    }

    pub fn figure(&self, caption: &str) -> Markup {
        html! {
            figure {
                @if !self.roots.is_empty() { (self.picture()) }
                figcaption {
                    (caption)
                    @if self.left_out > 0 { "; " (text::counted(self.left_out, "more node")) " left out" }
                }
            }
        }
    }

    /// The trees of a forest all stand on the line of the input, as a bottom-up parser builds them.
    fn picture(&self) -> Markup {
        let levels = self.roots.iter().map(Node::levels).max().unwrap_or(0);
        let mut drawing = Drawing { bottom: TOP + levels * LEVEL, ..Drawing::default() };
        let mut left = 0;
        for root in &self.roots {
            drawing.subtree(root, left, TOP + (levels - root.levels()) * LEVEL);
            left += root.width;
        }
        let below = if drawing.has_text { TEXT_LINE } else { 0 };
        let content = html! {
            rect.input x="0" y=(drawing.bottom - 12) width=(left) height="26" rx="5" {}
            path d=(drawing.edges) {}
            @for label in &drawing.labels { (label) }
        };
        canvas("tree", left, drawing.bottom + 16 + below, content)
    }
}

/// The trees whose nodes are a stretch of `preorder`. The recursion is no deeper than that stretch is long.
fn trees(preorder: &[TreeNode], mut rest: std::ops::Range<usize>, progress: &dyn Fn(usize) -> Progress) -> Vec<Node> {
    let mut found = Vec::new();
    while let Some(index) = rest.next() {
        let root = &preorder[index];
        let end = rest.clone().find(|&later| preorder[later].depth <= root.depth).unwrap_or(rest.end);
        let mut children = trees(preorder, rest.start..end, progress);
        if root.is_expanded && children.is_empty() {
            let is_cut = preorder.get(index + 1).is_some_and(|next| next.depth > root.depth);
            children.push(Node::new(if is_cut { "…" } else { "ε" }, None, Progress::Done, Vec::new()));
        }
        found.push(Node::new(&root.label, root.text.as_deref(), progress(index), children));
        rest.start = end;
    }
    found
}

impl Node {
    fn new(label: &str, matched: Option<&str>, progress: Progress, children: Vec<Node>) -> Node {
        let (label, text) = (text::symbol(label), matched.map(|matched| text::legible(matched, LONGEST_TEXT)));
        let is_leaf = children.is_empty() && matches!(progress, Progress::Done | Progress::Next);
        let own = text_width(&label).max(text.as_deref().map_or(0, text_width));
        let own = own + if is_leaf { SPACING } else { 2 * SPACING };
        Node {
            width: own.max(children.iter().map(|child| child.width).sum()),
            label,
            text,
            is_leaf,
            progress,
            children,
        }
    }

    /// From this node down to the line of the input.
    fn levels(&self) -> usize {
        usize::from(!self.is_leaf) + self.children.iter().map(Node::levels).max().unwrap_or(0)
    }
}

#[derive(Default)]
struct Drawing {
    /// The height of the leaves.
    bottom: usize,
    edges: String,
    labels: Vec<Markup>,
    has_text: bool,
}

impl Drawing {
    /// Gives the middle of the node's label.
    fn subtree(&mut self, node: &Node, left: usize, y: usize) -> usize {
        let half = (text_width(&node.label) + SPACING) / 2;
        let mut child_left = left + (node.width - node.children.iter().map(|child| child.width).sum::<usize>()) / 2;
        let mut middles = Vec::new();
        for child in &node.children {
            middles.push(self.subtree(child, child_left, y + LEVEL));
            child_left += child.width;
        }
        let x = middles.first().zip(middles.last()).map_or(left + node.width / 2, |(first, last)| (first + last) / 2);
        let x = x.max(left + half).min(left + node.width - half);
        for (child, middle) in node.children.iter().zip(middles) {
            let _ = write!(self.edges, "M{x} {}L{middle} {}", y + 11, y + LEVEL - 12);
            if child.is_leaf {
                let _ = write!(self.edges, "V{}", self.bottom - 12);
            }
        }
        let is_next = matches!(node.progress, Progress::Next | Progress::WaitingNext);
        let is_waiting = matches!(node.progress, Progress::Waiting | Progress::WaitingNext);
        let y = if node.is_leaf { self.bottom + 1 } else { y };
        self.has_text |= node.text.is_some();
        self.labels.push(html! {
            @if !node.is_leaf || is_next {
                rect.next[is_next].waiting[is_waiting] x=(x - half + 1) y=(y - 12) width=(2 * half - 2) height="23" rx="3" {}
            }
            text x=(x) y=(y + 4) { (node.label) }
            @if let Some(text) = &node.text { text.matched x=(x) y=(y + 4 + TEXT_LINE) { (text) } }
        });
        x
    }
}
