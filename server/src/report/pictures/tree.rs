//! A parse tree, with its leaves on one line so that they read as the input.

use std::fmt::Write;

use grammar_core::{Tree, TreeNode};
use maud::{Markup, html};

use super::{canvas, text_width};
use crate::report::{limits, text};

const LEVEL: usize = 56;
const TOP: usize = 14;
/// Between the labels of neighbours.
const SPACING: usize = 12;

struct Node {
    label: String,
    depth: usize,
    /// A rule that was expanded.
    is_inner: bool,
    children: Vec<Node>,
    /// Of the whole subtree.
    width: usize,
}

pub fn figure(tree: &Tree, caption: &str) -> Markup {
    let compact = (tree.nodes().len() > limits::TREE_NODES).then(|| tree.compact());
    let nodes = compact.as_ref().unwrap_or(tree).nodes();
    let shown = &nodes[..nodes.len().min(limits::TREE_NODES)];
    html! {
        figure {
            @if let Some(root) = forest(shown, nodes.get(shown.len())).first() { (picture(root)) }
            figcaption {
                (caption)
                @if nodes.len() < tree.nodes().len() { ", without chain rules" }
                @if shown.len() < nodes.len() {
                    "; " (text::counted(nodes.len() - shown.len(), "more node")) " left out"
                }
            }
        }
    }
}

/// `next` follows `preorder` in the whole tree, and so tells whether its last node has lost children.
fn forest(preorder: &[TreeNode], next: Option<&TreeNode>) -> Vec<Node> {
    let (mut trees, mut rest) = (Vec::new(), preorder);
    while let Some((root, after)) = rest.split_first() {
        let (descendants, siblings) = after.split_at(after.iter().take_while(|node| node.depth > root.depth).count());
        let next = siblings.first().or(next);
        let mut children = forest(descendants, next);
        if root.is_expanded && children.is_empty() {
            let label = if next.is_some_and(|next| next.depth > root.depth) { "…" } else { "ε" };
            children.push(Node::new(label, root.depth + 1, false, Vec::new()));
        }
        trees.push(Node::new(&root.label, root.depth, root.is_expanded, children));
        rest = siblings;
    }
    trees
}

impl Node {
    fn new(label: &str, depth: usize, is_inner: bool, children: Vec<Node>) -> Node {
        let label = text::symbol(label);
        let own = text_width(&label) + if is_inner { 2 * SPACING } else { SPACING };
        Node { width: own.max(children.iter().map(|child| child.width).sum()), label, depth, is_inner, children }
    }

    fn deepest(&self) -> usize {
        self.children.iter().map(Node::deepest).max().unwrap_or(self.depth)
    }
}

fn picture(root: &Node) -> Markup {
    let mut drawing = Drawing { bottom: TOP + root.deepest() * LEVEL, ..Drawing::default() };
    drawing.subtree(root, 0);
    let content = html! {
        rect.input x="0" y=(drawing.bottom - 12) width=(root.width) height="26" rx="5" {}
        path d=(drawing.edges) {}
        @for label in &drawing.labels { (label) }
    };
    canvas("tree", root.width, drawing.bottom + 16, content)
}

#[derive(Default)]
struct Drawing {
    /// The height of the leaves.
    bottom: usize,
    edges: String,
    labels: Vec<Markup>,
}

impl Drawing {
    /// Gives the middle of the node's label.
    fn subtree(&mut self, node: &Node, left: usize) -> usize {
        let (y, half) = (TOP + node.depth * LEVEL, (text_width(&node.label) + SPACING) / 2);
        let mut child_left = left + (node.width - node.children.iter().map(|child| child.width).sum::<usize>()) / 2;
        let mut middles = Vec::new();
        for child in &node.children {
            middles.push(self.subtree(child, child_left));
            child_left += child.width;
        }
        let x = middles.first().zip(middles.last()).map_or(left + half, |(first, last)| (first + last) / 2);
        let x = x.max(left + half).min(left + node.width - half);
        for (child, middle) in node.children.iter().zip(middles) {
            let _ = write!(self.edges, "M{x} {}L{middle} {}", y + 11, y + LEVEL - 12);
            if !child.is_inner {
                let _ = write!(self.edges, "V{}", self.bottom - 12);
            }
        }
        self.labels.push(html! {
            @if node.is_inner { rect x=(x - half) y=(y - 12) width=(2 * half) height="23" rx="3" {} }
            text x=(x) y=(if node.is_inner { y + 4 } else { self.bottom + 5 }) { (node.label) }
        });
        x
    }
}
