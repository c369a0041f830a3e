//! What several ambiguities in different rules may have in common, so that the author is told once.
//!
//! If `Char` also matches `*`, `|` and `$`, then each rule that spells one of those is ambiguous, and each for its own
//! pair of alternatives. But there is one thing to mend. Such a root shows in which part of the grammar takes each
//! leaf in the two trees.

use super::conflict_case::alternative_of;
use super::parting::{Parting, Shape};
use crate::analysis::{Derivation, Event, Tables};
use crate::document::Document;
use crate::grammar::{ItemId, Kind, Nonterminal, ProductionId, Symbol};
use crate::level::Level;
use crate::syntax::Span;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
}

impl Root {
    /// Whether `parting` is said by an earlier finding with this root. Two short examples that start from one dispute
    /// often have two cures, but a long one is the short one again, with its effects on the rules around it.
    pub fn explains(self, parting: &Parting) -> bool {
        !matches!(self, Root::Dispute(_)) || parting.is_long()
    }
}

/// The roots of an ambiguity, and a sentence about the first.
pub(super) fn of(document: &Document, tables: &Tables, parting: &Parting) -> (Vec<Root>, Option<String>) {
    let takers = parting.trees.each_ref().map(|tree| takers(document, tables, tree));
    let leaves = Vec::from_iter(takers[0].iter().zip(&takers[1]));
    let (root, note) = match over_characters(document, tables, &leaves) {
        Some((root, note)) => (Some(root), Some(note)),
        None => (open_end(document, tables, parting).map(Root::OpenEnd), None),
    };
    let dispute = leaves.iter().map(|(one, other)| [one.place, other.place]).find(|[one, other]| one != other);
    let dispute = dispute.map(|[one, other]| Root::Dispute([one.min(other), one.max(other)]));
    let others = [root, covering(document, tables, parting), dispute].into_iter().flatten();
    (others.chain(by_shape(document, tables, parting)).collect(), note)
}

fn by_shape(document: &Document, tables: &Tables, parting: &Parting) -> Vec<Root> {
    match parting.shape {
        Shape::Precedence | Shape::Associativity => {
            let root = parting.trees[0].productions().next().map(|root| tables.grammar.cfg[root].lhs);
            let source = root.map(|root| document.analysis.plain().source(root).0);
            Vec::from_iter(source.map(|source| Root::Operators(document.grammar.map.owners[source])))
        }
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

/// `leaves` has who takes each leaf in the two trees.
fn over_characters(document: &Document, tables: &Tables, leaves: &[(&Taker, &Taker)]) -> Option<(Root, String)> {
    (document.level() == Level::Characters).then_some(())?;
    let is_blank = |taker: &Taker| is_blank(document, tables, taker.leaf);
    let disputed = || leaves.iter().filter(|(one, other)| one.place != other.place);
    let has_dispute = disputed().next().is_some() || leaves.iter().all(|(one, _)| is_blank(one));
    if !leaves.is_empty() && has_dispute && disputed().all(|(one, _)| is_blank(one)) {
        let note = "Only the owner of the white space is in doubt. Write it on one side of each token.";
        return Some((Root::Spacing, note.to_owned()));
    }
    let (literal, class) = disputed().find_map(|&(one, other)| match (one.is_literal, other.is_literal) {
        (true, false) => Some((one, other)),
        (false, true) => Some((other, one)),
        _ => None,
    })?;
    Some((Root::WideRule(class.rule), about_wide_rule(document, literal, class)))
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
                let written = plain.origin(item);
                let place = grammar.map.items[written];
                let is_literal = is_quoted(item) || open.last().is_some_and(|&it| is_quoted(it) && is_in_a_row(it));
                found.push(Taker { leaf, rule: grammar.map.owners[grammar.cfg.lhs_at(written)], place, is_literal });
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
        text.is_some_and(|text| text.chars().all(char::is_whitespace))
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
