//! A parser between two steps, with its whole stack and the tree so far.
//!
//! A trace keeps only what each step changes, since a tree for every step would take quadratic room. A moment is found
//! by making those moves again.

use crate::display::{Tree, TreeNode};

/// What one step does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// LL(1): the top of the stack gives way to these symbols.
    Expand(Vec<String>),
    /// LL(1): the top of the stack is the next token.
    Match,
    /// LR: the next token goes on the stack, with this state.
    Shift(usize),
    /// LR: the top `length` symbols become one rule.
    Reduce { rule: String, length: usize, state: usize },
    /// The parser accepts or rejects.
    Stop,
}

/// What a parser has just before one of its steps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moment {
    /// The symbols on the stack, bottom first. For LL(1) the bottom is `$`.
    pub stack: Vec<String>,
    /// For LR, the first state and then the one after each symbol. Empty for LL(1).
    pub states: Vec<usize>,
    /// How many symbols the step takes off the stack.
    pub taken: usize,
    /// How many of [`crate::Trace::tokens`] were read.
    pub read: usize,
    /// The trees so far, one after another in preorder. LL(1) has one, and LR one for each symbol on the stack.
    pub forest: Vec<TreeNode>,
    /// For LL(1), the nodes from this one on are still on the stack. For LR, the trees from this node on are the handle.
    pub frontier: usize,
}

impl Moment {
    /// The forest with one node a line, as [`Tree::drawing`] has it.
    pub fn drawing(&self) -> String {
        Tree::drawing_of(&self.forest)
    }
}

fn leaf(label: &str, depth: usize) -> TreeNode {
    TreeNode { depth, label: label.into(), is_expanded: false, text: None }
}

/// Nodes leave the stack in preorder, so the tree is those that left and then those that wait.
pub(super) fn top_down(goal: &str, made: &[Move], next: &Move) -> Moment {
    let (mut forest, mut waiting) = (Vec::new(), vec![leaf(goal, 0)]);
    for step in made {
        let Some(mut node) = waiting.pop() else { break };
        if let Move::Expand(body) = step {
            waiting.extend(body.iter().rev().map(|symbol| leaf(symbol, node.depth + 1)));
            node.is_expanded = true;
        }
        forest.push(node);
    }
    let stack = ["$".to_owned()].into_iter().chain(waiting.iter().map(|node| node.label.to_string())).collect();
    let (read, frontier) = (made.iter().filter(|&step| *step == Move::Match).count(), forest.len());
    forest.extend(waiting.into_iter().rev());
    Moment { stack, states: Vec::new(), taken: usize::from(*next != Move::Stop), read, forest, frontier }
}

pub(super) fn bottom_up(tokens: &[String], made: &[Move], next: &Move) -> Moment {
    let mut moment = Moment { states: vec![0], ..Moment::default() };
    // Where the tree of each symbol on the stack starts in the forest.
    let mut roots: Vec<usize> = Vec::new();
    let handle_start =
        |roots: &[usize], length: usize, end: usize| roots.get(roots.len() - length).copied().unwrap_or(end);
    for step in made {
        let (node, length, state) = match step {
            Move::Shift(state) => {
                moment.read += 1;
                (leaf(&tokens[moment.read - 1], 0), 0, *state)
            }
            Move::Reduce { rule, length, state } => (TreeNode { is_expanded: true, ..leaf(rule, 0) }, *length, *state),
            _ => break,
        };
        let start = handle_start(&roots, length, moment.forest.len());
        moment.forest[start..].iter_mut().for_each(|below| below.depth += 1);
        moment.forest.insert(start, node);
        roots.truncate(roots.len() - length);
        roots.push(start);
        moment.states.truncate(roots.len());
        moment.states.push(state);
    }
    moment.taken = if let Move::Reduce { length, .. } = next { *length } else { 0 };
    moment.frontier = handle_start(&roots, moment.taken, moment.forest.len());
    moment.stack = roots.iter().map(|&root| moment.forest[root].label.to_string()).collect();
    moment
}
