//! Parse trees for people and for programs.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::analysis::{Derivation, Event};
use crate::document::Document;
use crate::grammar::{EMPTY, ItemId, Kind, Symbol};
use crate::level::Level;
use crate::limits;
use crate::syntax::Span;

/// A parse tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    nodes: Vec<TreeNode>,
    json: String,
}

/// One node of a [`Tree`], in the author's rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeNode {
    /// Zero for the root.
    pub depth: usize,
    /// The symbol as the author spells it.
    pub label: Arc<str>,
    /// The node is a rule that was expanded, if only to nothing.
    pub is_expanded: bool,
    /// The input that a token matched, where that is not plain from its label.
    pub text: Option<String>,
}

/// Which nonterminal a derivation replaces at each step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// As a top-down parser does.
    Leftmost,
    /// As a bottom-up parser does, backwards.
    Rightmost,
}

impl Document {
    /// `derivations` are over the plain grammar. `text` gives what a leaf matched, from the indices of its tree and of
    /// the leaf there. Where two trees would look the same, their loops and groups get nodes.
    pub(crate) fn trees(
        &self,
        derivations: &[&Derivation],
        text: impl Fn(usize, usize, Symbol) -> Option<String>,
    ) -> Vec<Tree> {
        let build = |with_helpers: bool| {
            let trees = derivations.iter().enumerate();
            Vec::from_iter(trees.map(|(at, tree)| self.tree(tree, with_helpers, |leaf, symbol| text(at, leaf, symbol))))
        };
        let trees = build(false);
        if matches!(&trees[..], [one, other] if one.nodes == other.nodes) { build(true) } else { trees }
    }

    fn tree(
        &self,
        derivation: &Derivation,
        with_helpers: bool,
        text: impl Fn(usize, Symbol) -> Option<String>,
    ) -> Tree {
        let cfg = &*self.analysis.plain().cfg;
        let mut spellings: FxHashMap<(Symbol, Option<Symbol>), (Arc<str>, String)> = FxHashMap::default();
        let mut tree = Tree { nodes: Vec::new(), json: String::new() };
        // For each open production, the item before its next child, and whether it has a node of its own.
        let mut open: Vec<(ItemId, bool)> = Vec::new();
        let (mut depth, mut leaves) = (0, 0..);
        for event in derivation.events(cfg) {
            let (symbol, is_expanded) = match event {
                Event::Enter(production) => (Symbol::Nonterminal(cfg[production].lhs), true),
                Event::Leaf(symbol) => (symbol, false),
                Event::Exit(_) => {
                    depth -= usize::from(open.pop().is_some_and(|(_, is_shown)| is_shown));
                    tree.json.push_str("]}");
                    continue;
                }
            };
            // A piece of a class is shown as the class that the author wrote there.
            let place = open.last_mut().map(|(item, _)| std::mem::replace(item, item.next()));
            let written = place.and_then(|item| self.grammar.cfg.next_symbol(self.analysis.plain().origin(item)));
            let class = written.filter(|&written| symbol.terminal().is_some() && self.grammar.cfg.is_helper(written));
            let (label, id) = spellings.entry((symbol, class)).or_insert_with(|| {
                let label = class.map_or_else(|| self.spell_plain(symbol), |class| self.grammar.spell(class));
                (label.into(), json_string(&self.symbol_id(symbol)))
            });
            tree.json.push_str(if tree.json.is_empty() || tree.json.ends_with('[') { "" } else { "," });
            let is_shown = with_helpers || !is_expanded || open.is_empty() || !cfg.is_helper(symbol);
            let text = if is_expanded { None } else { leaves.next().and_then(|leaf| text(leaf, symbol)) };
            let text =
                text.or_else(|| class.and_then(|_| Some(self.grammar.characters(symbol).first()?.0.to_string())));
            let node = TreeNode { depth, label: Arc::clone(label), is_expanded, text };
            let split = place.filter(|_| symbol.terminal().is_some()).and_then(|item| self.split_at(item));
            match split {
                Some(split) => self.add_character(&mut tree.nodes, node, symbol, split),
                None => tree.nodes.extend(is_shown.then_some(node)),
            }
            if let Event::Enter(production) = event {
                let _ = write!(tree.json, r#"{{"production":{},"children":["#, production.index());
                open.push((cfg.first_item(production), is_shown));
                depth += usize::from(is_shown);
            } else {
                tree.json.push_str(id);
            }
        }
        for leaf in tree.nodes.iter_mut().filter(|_| self.level() == Level::Characters) {
            leaf.text.take_if(|text| {
                leaf.label.get(1..leaf.label.len() - 1) == Some(text) && leaf.label.starts_with(['"', '\''])
            });
        }
        tree
    }

    /// If the symbol after an item of the plain grammar is one character of a longer text, that text as it is written,
    /// and whether a new leaf starts here. The text is a literal that was split, or an `a - b`.
    fn split_at(&self, item: ItemId) -> Option<(Span, bool)> {
        (self.level() == Level::Characters).then_some(())?;
        let (grammar, item) = (&*self.grammar, self.analysis.plain().origin(item));
        let span = grammar.map.items[item];
        match grammar.characters_before(item) {
            Some(mut earlier) => Some((span, earlier.next().is_none())),
            None => (grammar.cfg.kind(grammar.cfg.lhs_at(item)) == Kind::State).then_some((span, false)),
        }
    }

    /// The characters of one such text make one leaf.
    fn add_character(&self, nodes: &mut Vec<TreeNode>, node: TreeNode, symbol: Symbol, (span, is_first): (Span, bool)) {
        let label = self.grammar.quote(span);
        let text = node.text.clone().or_else(|| self.grammar.example_text(symbol)).unwrap_or_default();
        match nodes.last_mut().filter(|last| *last.label == label && last.depth == node.depth && !is_first) {
            Some(last) => last.text.get_or_insert_default().push_str(&text),
            None => nodes.push(TreeNode { label: label.into(), text: Some(text), ..node }),
        }
    }

    /// The name that programs know a symbol of the plain grammar by.
    pub(crate) fn symbol_id(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => self.grammar.terminal_id(terminal),
            Symbol::Nonterminal(nonterminal) => {
                let name = &self.grammar.rule_of(self.analysis.plain().source(nonterminal).0).name;
                // No name in any notation holds a bar.
                if self.analysis.plain().cfg.is_helper(symbol) {
                    format!("{name}|{}", nonterminal.index())
                } else {
                    name.to_string()
                }
            }
        }
    }
}

fn json_string(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        '\0'..' ' => format!("\\u{:04x}", c as u32),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

impl Tree {
    /// In preorder. Groups, options and loops have no nodes of their own, unless two trees differ only in those.
    pub fn nodes(&self) -> &[TreeNode] {
        &self.nodes
    }

    /// The tree as `docs/json.md` describes it. It is text because a tree may be too deep for any recursive type.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// For each node, the index after its last descendant.
    fn ends(&self) -> Vec<usize> {
        let mut ends = vec![self.nodes.len(); self.nodes.len()];
        let mut open: Vec<usize> = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            open.drain(node.depth.min(open.len())..).for_each(|closed| ends[closed] = index);
            open.push(index);
        }
        ends
    }

    /// The tree without chain rules: a rule whose only child is another expanded rule gives way to it. The root stays.
    #[must_use]
    pub fn compact(&self) -> Tree {
        let ends = self.ends();
        let mut depths = vec![0];
        let mut nodes = Vec::new();
        for (index, node) in self.nodes.iter().enumerate() {
            let is_chain = index > 0
                && index + 1 < ends[index]
                && ends[index + 1] == ends[index]
                && self.nodes[index + 1].is_expanded;
            depths.truncate(node.depth + 1);
            let depth = depths[node.depth];
            depths.push(depth + usize::from(!is_chain));
            nodes.extend((!is_chain).then(|| TreeNode { depth, ..node.clone() }));
        }
        Tree { nodes, json: self.json.clone() }
    }

    /// Of two trees for one input, the smallest subtrees that hold all that differs. [`Tree::json`] stays whole.
    pub fn where_they_part(&self, other: &Tree) -> [Tree; 2] {
        let (trees, ends) = ([self, other], [self.ends(), other.ends()]);
        let shorter = self.nodes.len().min(other.nodes.len());
        let same_start = self.nodes.iter().zip(&other.nodes).take_while(|(one, two)| one == two).count();
        let same_end =
            self.nodes.iter().rev().zip(other.nodes.iter().rev()).take_while(|(one, two)| one == two).count();
        // A node of the common start will do if what comes after its subtree is the same in both.
        let holds_all = |&node: &usize| {
            let [after_one, after_two] = [0, 1].map(|side| trees[side].nodes.len() - ends[side][node]);
            after_one == after_two && after_one <= same_end && ends[0][node].min(ends[1][node]) > node + 1
        };
        let root = (0..same_start).rfind(holds_all).filter(|_| same_start < shorter);
        [0, 1].map(|side| {
            let Some(root) = root else { return trees[side].clone() };
            let nodes = &trees[side].nodes[root..ends[side][root]];
            let nodes = nodes.iter().map(|node| TreeNode { depth: node.depth - nodes[0].depth, ..node.clone() });
            Tree { nodes: nodes.collect(), json: trees[side].json.clone() }
        })
    }

    /// [`Tree::drawing`] for any number of trees, one after another in preorder.
    pub(crate) fn drawing_of(nodes: &[TreeNode]) -> String {
        Tree { nodes: nodes.to_vec(), json: String::new() }.drawing()
    }

    /// A drawing with one node a line.
    pub fn drawing(&self) -> String {
        let ends = self.ends();
        let mut drawing = String::new();
        // For each ancestor, where its descendants end and how long the margin is below it.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut margin = String::new();
        for (index, node) in self.nodes.iter().enumerate() {
            if drawing.len() > limits::TREE_TEXT_BYTES {
                let _ = writeln!(drawing, "… {} more nodes are left out", self.nodes.len() - index);
                break;
            }
            open.truncate(node.depth);
            let (branch, below) = match open.last() {
                None => ("", ""),
                Some(&(end, _)) if ends[index] == end => ("└─ ", "   "),
                Some(_) => ("├─ ", "│  "),
            };
            margin.truncate(open.last().map_or(0, |&(_, length)| length));
            let _ = match &node.text {
                Some(text) => writeln!(drawing, "{margin}{branch}{} = {text:?}", node.label),
                None if node.is_expanded && ends[index] == index + 1 => {
                    writeln!(drawing, "{margin}{branch}{} → {EMPTY}", node.label)
                }
                None => writeln!(drawing, "{margin}{branch}{}", node.label),
            };
            margin.push_str(below);
            open.push((ends[index], margin.len()));
        }
        drawing
    }

    /// The first lines of [`Tree::drawing`], as many as suit a message.
    pub fn short_drawing(&self) -> String {
        const MOST_LINES: usize = 40;
        let drawing = self.drawing();
        let more = self.nodes.len().checked_sub(MOST_LINES + 1).map(|more| format!("… {} more nodes", more + 1));
        drawing.lines().take(MOST_LINES).chain(more.as_deref()).collect::<Vec<_>>().join("\n")
    }

    /// The sentential forms from the root to the leaves, one a line.
    pub fn derivation(&self, order: Order) -> String {
        let ends = self.ends();
        let mut form: Vec<usize> = (0..self.nodes.len().min(1)).collect();
        let mut text = String::new();
        loop {
            let labels: Vec<&str> = form.iter().map(|&index| &*self.nodes[index].label).collect();
            let _ = writeln!(
                text,
                "{} {}",
                if text.is_empty() { " " } else { "⇒" },
                if form.is_empty() { EMPTY.to_owned() } else { labels.join(" ") }
            );
            let mut open = (0..form.len()).filter(|&at| self.nodes[form[at]].is_expanded);
            let Some(at) = (if order == Order::Leftmost { open.next() } else { open.next_back() }) else { return text };
            if text.len() > limits::TREE_TEXT_BYTES {
                return text + "… the further steps are left out\n";
            }
            let end = ends[form[at]];
            let children = std::iter::successors(Some(form[at] + 1), |&child| ends.get(child).copied())
                .take_while(|&child| child < end);
            form.splice(at..=at, children.collect::<Vec<_>>());
        }
    }
}
