//! What several ambiguities in different rules may have in common, so that the author is told once.
//!
//! If `Char` also matches `*`, `|` and `$`, then each rule that spells one of those is ambiguous, and each for its own
//! pair of alternatives. But there is one thing to mend. Such a root shows in which part of the grammar takes each
//! leaf in the two trees.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::conflict_case::alternative_of;
use super::doubled_operator;
use super::parting::{Node, Parting, Shape, nodes};
use crate::analysis::{Derivation, Event, Tables};
use crate::document::Document;
use crate::grammar::{ItemId, Kind, Nonterminal, ProductionId, Symbol, TerminalKind};
use crate::level::Level;
use crate::syntax::Span;

/// Two rules may have a shorter example in common by chance, such as one digit.
const SHORTEST_SHARED_EXAMPLE: usize = 3;

/// Names of tokens that are white space.
const BLANK_TOKENS: [&str; 6] = ["newline", "nl", "eol", "ws", "space", "whitespace"];

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Root {
    /// The trees differ only in which rule takes some white space.
    Spacing,
    /// This rule matches, by a class of characters, what another spells out.
    WideRule(Nonterminal),
    /// This alternative may end or go on, and what it would go on with can follow it.
    OpenEnd(ProductionId),
    /// This rule also derives what is written beside it, which makes alternatives needless.
    Covering(Nonterminal),
    /// The constructs of this rule nest in one another without levels.
    Operators(Nonterminal),
    /// This alternative overlaps others of its rule.
    Rival(ProductionId),
    /// The first leaf that the trees disagree on is taken at one of these two places.
    Dispute([Span; 2]),
    /// These symbols can be divided in two ways, as they can wherever operands stand side by side.
    Example(Vec<Symbol>),
    /// This construct ends with a phrase, which may or may not take in what follows, as the body of a lambda does.
    Stretch(ProductionId),
    /// This alternative is at fault. Once it is changed, so is each other pair of trees that disagree about it.
    Blamed(ProductionId),
    /// This rule is all options and loops, so it can be empty, which its author may not have meant.
    Hollow(Nonterminal),
    /// An option or a loop that is written so holds what is optional or repeated already.
    Doubled(String),
}

impl Root {
    /// Whether `parting` is said by an earlier finding with this root. Two short examples that start from one dispute
    /// often have two cures, but a long one is the short one again, with its effects on the rules around it.
    pub fn explains(&self, parting: &Parting) -> bool {
        !matches!(self, Root::Dispute(_)) || parting.is_long()
    }
}

/// The alternatives that the two trees do not use in the same way, as roots that others may be blamed for.
pub(super) fn disputed(document: &Document, tables: &Tables, parting: &Parting) -> Vec<Root> {
    let nodes = parting.trees.each_ref().map(|tree| nodes(&tables.grammar.cfg, tree));
    let sets = nodes.each_ref().map(FxHashSet::from_iter);
    let is_construct = |node: &&Node| tables.grammar.cfg.rhs(node.0).len() > 1;
    let own = nodes.iter().flatten().filter(is_construct).filter(|node| sets.iter().any(|set| !set.contains(node)));
    own.map(|node| Root::Blamed(alternative_of(document, node.0))).collect()
}

/// The roots of an ambiguity, and a sentence about the first.
pub(super) fn of(document: &Document, tables: &Tables, parting: &Parting) -> (Vec<Root>, Option<String>) {
    let takers = parting.trees.each_ref().map(|tree| takers(document, tables, tree));
    let leaves = Vec::from_iter(takers[0].iter().zip(&takers[1]));
    let nodes = parting.trees.each_ref().map(|tree| nodes(&tables.grammar.cfg, tree));
    let is_over_characters = document.level() == Level::Characters && parting.shape != Shape::EmptyLoop;
    let (root, note) = if parting.shape != Shape::EmptyLoop && is_spacing(document, tables, &leaves, &nodes) {
        let note = "Only the owner of the white space is in doubt. Write it on one side of each token.";
        (Some(Root::Spacing), Some(note.to_owned()))
    } else if let Some((literal, class)) = literal_and_class(&leaves).filter(|_| is_over_characters) {
        (Some(Root::WideRule(class.rule)), Some(about_wide_rule(document, literal, class)))
    } else {
        (open_end(document, tables, parting).map(Root::OpenEnd), None)
    };
    let mut roots = Vec::from_iter(root.into_iter().chain(covering(document, tables, parting)));
    roots.extend(hollow(document, tables, &nodes).map(Root::Hollow));
    roots.extend(by_shape(document, tables, parting));
    roots.extend(stretch(document, tables, &nodes).filter(|_| parting.shape != Shape::DanglingElse));
    roots.extend(doubled_operator::find(document, tables, parting).into_iter().map(|it| Root::Doubled(it.text)));
    if let Some((one, other)) = leaves.iter().find(|(one, other)| one.place != other.place) {
        roots.push(Root::Dispute([one.place.min(other.place), one.place.max(other.place)]));
    }
    if parting.shape == Shape::TwoDivisions && leaves.len() >= SHORTEST_SHARED_EXAMPLE {
        roots.push(Root::Example(leaves.iter().map(|(one, _)| one.leaf).collect()));
    }
    (roots, note)
}

fn stretch(document: &Document, tables: &Tables, nodes: &[Vec<Node>; 2]) -> Option<Root> {
    let cfg = &*tables.grammar.cfg;
    let is_construct = |production: ProductionId| {
        let (rhs, is_rule) = (cfg.rhs(production), cfg.kind(cfg[production].lhs) == Kind::Rule);
        is_rule && matches!(rhs, [Symbol::Terminal(_), .., Symbol::Nonterminal(_)])
    };
    let ends: FxHashMap<_, _> = nodes[1].iter().map(|(it, leaves)| ((*it, leaves.start), leaves.end)).collect();
    let stretches = |(production, leaves): &&Node| {
        is_construct(*production) && ends.get(&(*production, leaves.start)).is_some_and(|&end| end != leaves.end)
    };
    nodes[0].iter().find(stretches).map(|&(production, _)| Root::Stretch(alternative_of(document, production)))
}

/// The innermost rule that is empty in one tree only, if it has no empty alternative: `name ::= { letter }`.
fn hollow(document: &Document, tables: &Tables, nodes: &[Vec<Node>; 2]) -> Option<Nonterminal> {
    let (grammar, cfg) = (&document.grammar, &*tables.grammar.cfg);
    let is_empty_rule = |node: &&Node| node.1.is_empty() && cfg.kind(cfg[node.0].lhs) == Kind::Rule;
    let empty = nodes.each_ref().map(|nodes| Vec::from_iter(nodes.iter().filter(is_empty_rule)));
    let sets = empty.each_ref().map(FxHashSet::from_iter);
    let (production, _) = empty.iter().flatten().rfind(|node| sets.iter().any(|set| !set.contains(node)))?;
    let alternative = alternative_of(document, *production);
    (!grammar.cfg.rhs(alternative).is_empty()).then_some(grammar.cfg[alternative].lhs)
}

fn by_shape(document: &Document, tables: &Tables, parting: &Parting) -> Vec<Root> {
    match parting.shape {
        Shape::Precedence | Shape::Associativity => {
            let root = parting.trees[0].productions().next().map(|root| tables.grammar.cfg[root].lhs);
            let source = root.map(|root| document.analysis.plain().source(root).0);
            Vec::from_iter(source.map(|source| Root::Operators(document.grammar.map.owners[source])))
        }
        Shape::Reach => vec![Root::Stretch(parting.alternatives[0])],
        Shape::Needless | Shape::TwoAlternatives => parting.alternatives.map(Root::Rival).into(),
        _ => Vec::new(),
    }
}

fn covering(document: &Document, tables: &Tables, parting: &Parting) -> Option<Root> {
    let below_root = parting.trees.iter().find_map(|tree| tree.productions().nth(1));
    let alternative = alternative_of(document, below_root.filter(|_| parting.shape == Shape::Needless)?);
    let is_empty = tables.grammar.cfg.rhs(below_root?).is_empty();
    (!is_empty).then(|| Root::Covering(document.grammar.cfg[alternative].lhs))
}

/// Who takes a leaf in each of the two trees.
type Takers<'a> = (&'a Taker, &'a Taker);

/// Whether the trees are the same once white space and comments are taken out.
fn is_spacing(document: &Document, tables: &Tables, leaves: &[Takers], nodes: &[Vec<Node>; 2]) -> bool {
    let is_blank =
        |(one, other): &Takers| one.is_in_comment && other.is_in_comment || is_blank(document, tables, one.leaf);
    let blanks = Vec::from_iter(leaves.iter().map(is_blank));
    let mut solids_before = vec![0];
    blanks
        .iter()
        .for_each(|&is_blank| solids_before.push(solids_before[solids_before.len() - 1] + usize::from(!is_blank)));
    let solid_phrases = |nodes: &Vec<Node>| {
        let solid = |leaves: &Range<usize>| Some(*solids_before.get(leaves.start)?..*solids_before.get(leaves.end)?);
        let phrases = nodes.iter().filter_map(|(it, leaves)| Some((tables.grammar.cfg[*it].lhs, solid(leaves)?)));
        FxHashSet::from_iter(phrases.filter(|(_, solid)| !solid.is_empty()))
    };
    let disputed = || leaves.iter().zip(&blanks).filter(|((one, other), _)| one.place != other.place);
    // Trees may also differ in what is empty, with white space that both take alike.
    let moves_leaves = || {
        let extents =
            |nodes: &Vec<Node>| FxHashSet::from_iter(nodes.iter().map(|it| it.1.clone()).filter(|it| !it.is_empty()));
        extents(&nodes[0]) != extents(&nodes[1]) || !blanks.contains(&false)
    };
    blanks.contains(&true)
        && disputed().all(|(_, &is_blank)| is_blank)
        && (disputed().next().is_some() || moves_leaves() && solid_phrases(&nodes[0]) == solid_phrases(&nodes[1]))
}

/// A character that one tree takes from a literal, and the other from a class.
fn literal_and_class<'a>(leaves: &[Takers<'a>]) -> Option<Takers<'a>> {
    let mut disputed = leaves.iter().filter(|(one, other)| one.place != other.place && one.leaf.terminal().is_some());
    disputed.find_map(|&(one, other)| match (one.is_literal, other.is_literal) {
        (true, false) => Some((one, other)),
        (false, true) => Some((other, one)),
        _ => None,
    })
}

fn about_wide_rule(document: &Document, literal: &Taker, class: &Taker) -> String {
    let grammar = &document.grammar;
    let (text, wide) = (grammar.quote(literal.place), grammar.quote(class.place));
    let (own, other) = (document.spell(literal.rule), document.spell(class.rule));
    let is_keyword = text.chars().filter(|c| c.is_alphabetic()).count() > 1;
    let advice = match is_keyword && document.settings.level.is_none() {
        true => " If a lexer reserves the keywords, write `bnf-lsp: level=tokens` in a comment.",
        false => "",
    };
    format!("What `{own}` spells as `{text}` is also matched by `{wide}` in `{other}`.{advice}")
}

/// Where a leaf of a tree is written. A rule for one character, such as `digit`, counts as a class in its user.
struct Taker {
    leaf: Symbol,
    rule: Nonterminal,
    place: Span,
    is_literal: bool,
    is_in_comment: bool,
}

fn takers(document: &Document, tables: &Tables, tree: &Derivation) -> Vec<Taker> {
    let (grammar, plain, cfg) = (&document.grammar, document.analysis.plain(), &*tables.grammar.cfg);
    let is_loop =
        |symbol: Symbol| symbol.nonterminal().is_some_and(|it| matches!(cfg.kind(it), Kind::Star | Kind::Plus));
    let is_one_symbol = |&production: &ProductionId| matches!(cfg.rhs(production), &[only] if !is_loop(only));
    let is_choice_of_symbols = |item: &ItemId| cfg.productions_of(cfg.lhs_at(*item)).iter().all(is_one_symbol);
    let is_quoted = |item: ItemId| {
        let text = grammar.syntax.slice(grammar.map.items[plain.origin(item)]);
        text.trim_start_matches(['%', 's', 'i']).starts_with(['"', '\''])
    };
    // The `","` of `*("," item)` is spelt out too, though the rule has only the loop.
    let is_in_a_row = |item: ItemId| {
        let written = grammar.cfg.production_at(plain.origin(item));
        let own = Symbol::Nonterminal(grammar.cfg[written].lhs);
        grammar.cfg.rhs(written).iter().filter(|&&symbol| symbol != own).count() > 1
    };
    // The `"_"` of `(ALPHA / "_")` is a member of a class.
    let is_member = |item: ItemId| {
        let written = plain.origin(item);
        let is_short = grammar.map.items[written].len() <= r#""_""#.len();
        let group = grammar.cfg.lhs_at(written);
        let is_choice = grammar.cfg.kind(group) == Kind::Group && grammar.cfg.productions_of(group).len() > 1;
        is_short && is_choice && !is_in_a_row(item)
    };
    let is_comment = |item: &ItemId| {
        let owner = grammar.map.owners[grammar.cfg.lhs_at(plain.origin(*item))];
        grammar.rule_of(owner).name.to_lowercase().contains("comment")
    };
    // The dots of the productions that are open, each before the child that is being read.
    let (mut open, mut found) = (Vec::<ItemId>::new(), Vec::new());
    for event in tree.events(cfg) {
        match event {
            Event::Enter(production) => {
                open.push(cfg.first_item(production));
                continue;
            }
            Event::Exit(_) => drop(open.pop()),
            Event::Leaf(leaf) => {
                let is_phrase =
                    |item: &&ItemId| cfg.kind(cfg.lhs_at(**item)) == Kind::Rule && !is_choice_of_symbols(item);
                let Some(&item) = open.iter().rfind(is_phrase).or(open.first()) else { break };
                let item = open.last().copied().filter(|&it| is_quoted(it) && is_in_a_row(it)).unwrap_or(item);
                let written = plain.origin(item);
                found.push(Taker {
                    leaf,
                    rule: grammar.map.owners[grammar.cfg.lhs_at(written)],
                    place: grammar.map.items[written],
                    is_literal: is_quoted(item) && !is_member(item),
                    is_in_comment: open.iter().any(is_comment),
                });
            }
        }
        open.last_mut().into_iter().for_each(|item| *item = item.next());
    }
    found
}

/// Whether the shortest text of a symbol is white space, and there is some.
fn is_blank(document: &Document, tables: &Tables, symbol: Symbol) -> bool {
    let is_space = |terminal| {
        let text = document.grammar.example_text(Symbol::Terminal(terminal));
        match &document.grammar.names.terminals[terminal].kind {
            TerminalKind::Token(name) => BLANK_TOKENS.iter().any(|blank| name.eq_ignore_ascii_case(blank)),
            TerminalKind::Regex(pattern) => pattern.trim_end_matches(['*', '+', '?']) == "\\s",
            _ => text.is_some_and(|text| text.chars().all(char::is_whitespace)),
        }
    };
    let (reduced, cfg) = (&tables.grammar, &*tables.grammar.cfg);
    reduced.sets.first(cfg, symbol).terminals().any(is_space)
        && reduced.shortest().sentence(cfg, &[symbol]).is_some_and(|text| text.into_iter().all(is_space))
}

fn open_end(document: &Document, tables: &Tables, parting: &Parting) -> Option<ProductionId> {
    let (cfg, conflict) = (&*tables.grammar.cfg, parting.case.conflict);
    let written = |item: ItemId| alternative_of(document, cfg.production_at(item));
    let (ending, (state, _)) = (written(conflict.items[0]), tables.nearest_place(conflict));
    let goes_on = |&item: &ItemId| cfg.next_symbol(item).is_some() && written(item) == ending;
    let is_classic = matches!(parting.shape, Shape::Precedence | Shape::Associativity | Shape::EmptyLoop);
    (!is_classic && conflict.is_shift_reduce(cfg) && tables.automaton.kernel(*state).iter().any(goes_on))
        .then_some(ending)
}
