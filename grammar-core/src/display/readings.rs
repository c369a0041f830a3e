//! The two trees of an ambiguity, each on one line.

use rustc_hash::FxHashSet;

use crate::analysis::{Derivation, Event};
use crate::grammar::{Cfg, EMPTY, Grammar, ProductionId, Symbol};
use crate::wording::shortened;

const LONGEST: usize = 300;

/// A production with the leaves that it covers.
type Node = (ProductionId, usize, usize);

/// A symbol of an example.
struct Word {
    text: String,
    /// It is characters between quotes, and makes one text with any such neighbour.
    joins: bool,
}

impl Word {
    fn of(grammar: &Grammar, symbol: Symbol) -> Word {
        match grammar.example_text(symbol) {
            Some(text) => Word { text: format!("{text:?}"), joins: true },
            None => Word { text: grammar.spell_example(symbol), joins: false },
        }
    }
}

/// Symbols of an example in a row.
pub(super) fn example(grammar: &Grammar, symbols: impl Iterator<Item = Symbol>) -> String {
    bracketed(&symbols.map(|symbol| Word::of(grammar, symbol)).collect::<Vec<_>>(), &[], ["", ""])
}

/// The input, and its two readings unless they look the same.
pub(crate) fn readings(cfg: &Cfg, trees: &[Derivation; 2], grammar: &Grammar) -> (String, Option<[String; 2]>) {
    let spell = |symbol| grammar.spell_example(symbol);
    let leaves: Vec<Word> = trees[0].leaves().map(|leaf| Word::of(grammar, leaf)).collect();
    let nodes = trees.each_ref().map(|tree| nodes(cfg, tree));
    let is_taken = |bracket| leaves.iter().any(|leaf| leaf.text.contains(bracket));
    let brackets = [["(", ")"], ["[", "]"]]
        .into_iter()
        .find(|pair| !is_taken(pair[0]) && !is_taken(pair[1]))
        .unwrap_or(["⟦", "⟧"]);
    let is_rule = |&(production, ..): &Node| !cfg.is_helper(Symbol::Nonterminal(cfg[production].lhs));

    // Plain brackets say the most, where the trees group the input differently.
    let grouped = |with_helpers: bool| {
        nodes.each_ref().map(|nodes| {
            let mut seen = FxHashSet::default();
            let groups = nodes
                .iter()
                .filter(|node| (with_helpers || is_rule(node)) && (2..leaves.len()).contains(&(node.2 - node.1)));
            groups
                .filter(|&&(_, start, end)| seen.insert((start, end)))
                .map(|&(_, start, end)| (String::new(), start, end))
                .collect::<Vec<_>>()
        })
    };
    // Otherwise the rules that only one tree has are named; of a chain of them, the first and the last.
    let labelled = |outermost_only: bool| {
        [0, 1].map(|side| {
            let other: FxHashSet<&Node> = nodes[1 - side].iter().skip(1).collect();
            let own: Vec<&Node> =
                nodes[side].iter().skip(1).filter(|node| is_rule(node) && !other.contains(node)).collect();
            let mut covered = 0;
            let chains = own.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2) && a.1 < a.2).filter(|chain| {
                let is_outermost = chain[0].1 >= covered;
                covered = covered.max(chain[0].2);
                is_outermost || !outermost_only
            });
            let ends = chains.flat_map(|chain| chain.first().into_iter().chain(chain[1..].last()));
            ends.map(|&&(production, start, end)| (spell(Symbol::Nonterminal(cfg[production].lhs)), start, end))
                .collect::<Vec<_>>()
        })
    };
    let plain = Some(grouped(false)).filter(|groups| groups.iter().all(|side| !side.is_empty()));
    let candidates = plain.into_iter().chain([labelled(true), labelled(false), grouped(true)]);
    let mut written =
        candidates.map(|sides| sides.map(|groups| shortened(bracketed(&leaves, &groups, brackets), LONGEST)));
    (shortened(bracketed(&leaves, &[], brackets), LONGEST), written.find(|[one, other]| one != other))
}

/// In preorder.
fn nodes(cfg: &Cfg, tree: &Derivation) -> Vec<Node> {
    let (mut nodes, mut open, mut read) = (Vec::<Node>::new(), Vec::new(), 0);
    for event in tree.events(cfg) {
        match event {
            Event::Enter(production) => {
                open.push(nodes.len());
                nodes.push((production, read, read));
            }
            Event::Leaf(_) => read += 1,
            Event::Exit(_) => open.pop().into_iter().for_each(|index| nodes[index].2 = read),
        }
    }
    nodes
}

/// `groups` are in preorder, each with a label to write before its bracket.
fn bracketed(leaves: &[Word], groups: &[(String, usize, usize)], [open, close]: [&str; 2]) -> String {
    let mut text = String::new();
    let mut fresh = true;
    // Where the last text between quotes ends.
    let mut quote_end = None;
    let mut ends: Vec<usize> = Vec::new();
    let mut groups = groups.iter().peekable();
    for at in 0..=leaves.len() {
        let mut word = |text: &mut String, word: &str, opens: bool| {
            text.push_str(if std::mem::replace(&mut fresh, opens) { "" } else { " " });
            text.push_str(word);
        };
        while ends.pop_if(|end| *end == at).is_some() {
            text.push_str(close);
        }
        while let Some((label, _, end)) = groups.next_if(|group| group.1 == at) {
            if *end == at {
                word(&mut text, &format!("{label}{open}{EMPTY}{close}"), false);
            } else {
                word(&mut text, &format!("{label}{open}"), true);
                ends.push(*end);
            }
        }
        let Some(leaf) = leaves.get(at) else { break };
        if leaf.joins && quote_end == Some(text.len()) {
            text.replace_range(text.len() - 1.., &leaf.text[1..]);
        } else {
            word(&mut text, &leaf.text, false);
        }
        quote_end = leaf.joins.then_some(text.len());
    }
    if text.is_empty() { EMPTY.to_owned() } else { text }
}
