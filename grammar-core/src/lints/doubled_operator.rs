//! An option or a loop around what is optional or repeated already, as the cause of an ambiguity.

use super::parting::{Parting, Shape};
use crate::analysis::Tables;
use crate::document::Document;
use crate::grammar::{Cfg, Kind, Nonterminal, Symbol};

pub(super) struct Doubled {
    /// The option or the loop, as it is written.
    pub text: String,
    pub advice: String,
}

/// Those of the alternative at fault. One whose rule the trees go into comes first.
pub(super) fn find(document: &Document, tables: &Tables, parting: &Parting) -> Vec<Doubled> {
    if !matches!(parting.shape, Shape::Overlap | Shape::TwoDivisions | Shape::EmptyLoop) {
        return Vec::new();
    }
    let cfg = &*document.grammar.cfg;
    let body = |operator: Nonterminal| cfg.productions_of(operator).first().map_or(&[][..], |&first| cfg.rhs(first));
    let is_entered = |symbol: &Symbol| {
        let mut productions = parting.trees.iter().flat_map(|tree| tree.productions());
        productions.any(|production| Symbol::Nonterminal(tables.grammar.cfg[production].lhs) == *symbol)
    };
    let mut operators = operators(cfg, cfg.rhs(parting.alternatives[0]));
    operators.sort_by_key(|&operator| !body(operator).iter().any(is_entered));
    operators.into_iter().filter_map(|operator| doubled(document, operator, body(operator))).collect()
}

/// The helpers of a right side, from the outside in.
fn operators(cfg: &Cfg, symbols: &[Symbol]) -> Vec<Nonterminal> {
    let helpers = |symbols: &[Symbol]| {
        Vec::from_iter(symbols.iter().filter(|&&symbol| cfg.is_helper(symbol)).filter_map(|it| it.nonterminal()))
    };
    let mut found = indexmap::IndexSet::<Nonterminal>::from_iter(helpers(symbols));
    let mut next = 0;
    while let Some(&helper) = found.get_index(next) {
        found.extend(cfg.productions_of(helper).iter().flat_map(|&production| helpers(cfg.rhs(production))));
        next += 1;
    }
    found.into_iter().collect()
}

fn doubled(document: &Document, operator: Nonterminal, body: &[Symbol]) -> Option<Doubled> {
    let cfg = &*document.grammar.cfg;
    let is_option = match (cfg.kind(operator), body) {
        (Kind::Option, &[only]) if document.analysis.usefulness().is_nullable(only) => true,
        (Kind::Star | Kind::Plus, &[first, _]) if is_loop(cfg, first) => false,
        _ => return None,
    };
    let (name, text) = (document.grammar.spell(body[0]), document.spell(operator));
    let advice = match is_option {
        true if name == text => format!("What `{text}` holds can be empty already, so it need not be optional."),
        true => format!("`{name}` can be empty already, so `{text}` need not make it optional."),
        false => format!("`{name}` is a repetition already, so `{text}` need not repeat it."),
    };
    Some(Doubled { text, advice })
}

fn is_loop(cfg: &Cfg, mut symbol: Symbol) -> bool {
    // A rule may be no more than a name for a loop.
    if let Some(&[only]) = symbol.nonterminal().map(|rule| cfg.productions_of(rule))
        && let (false, &[inner]) = (cfg.is_helper(symbol), cfg.rhs(only))
    {
        symbol = inner;
    }
    symbol.nonterminal().is_some_and(|helper| matches!(cfg.kind(helper), Kind::Star | Kind::Plus))
}
