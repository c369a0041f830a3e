//! The grammar in other notations: a file for each.

mod bnf;
mod ebnf;
mod names;
mod python;
mod python_lexer;
mod python_regex;
mod yacc;

use crate::document::Document;
use crate::grammar::{Cfg, Kind, Nonterminal, Symbol};
use crate::syntax::Associativity;

named_enum! {
    /// What a grammar can be written as.
    pub enum Export ("export format") {
        /// Plain BNF, with a rule in place of each loop.
        Bnf = "bnf",
        /// BNF with `( )`, `?`, `*` and `+`.
        Ebnf = "ebnf",
        /// A yacc file with the same conflicts.
        Yacc = "yacc",
        /// A recursive-descent parser, for an LL(1) grammar.
        Python = "python",
    }
}

/// The error is a message for users.
pub(crate) fn export(document: &Document, format: Export) -> Result<String, String> {
    match format {
        Export::Bnf => Ok(bnf::write(document)),
        Export::Ebnf => Ok(ebnf::write(document)),
        Export::Yacc => yacc::write(document),
        Export::Python => python::write(document.behind_lexer()),
    }
}

/// Operators inside one another that are written in place. Python allows 20 blocks.
const DEEPEST: usize = 6;

/// For each nonterminal of the written grammar, whether it is a helper that can be written where it is used:
/// one that is used once and lies not too deep.
fn written_in_place(cfg: &Cfg) -> Vec<bool> {
    let parts = |helper: Nonterminal| {
        let own = cfg.productions_of(helper).iter().flat_map(|&production| cfg.rhs(production));
        // The loop inside `x+` is never written.
        own.take(if matches!(cfg.kind(helper), Kind::Star | Kind::Plus) { 1 } else { usize::MAX })
            .filter_map(|symbol| symbol.nonterminal())
    };
    let mut uses = vec![0_usize; cfg.nonterminal_count()];
    let mut order: Vec<(Nonterminal, usize)> =
        cfg.nonterminals().filter(|&n| cfg.kind(n) == Kind::Rule).map(|rule| (rule, 0)).collect();
    let mut in_place = vec![true; cfg.nonterminal_count()];
    let mut next = 0;
    while let Some(&(holder, depth)) = order.get(next) {
        next += 1;
        in_place[holder] &= depth % (DEEPEST + 1) != 0;
        for part in
            parts(holder).filter(|&part| cfg.is_helper(Symbol::Nonterminal(part)) && cfg.kind(part) != Kind::Class)
        {
            uses[part] += 1;
            in_place[part] &= uses[part] == 1;
            order.extend((uses[part] == 1).then_some((part, depth + 1)));
        }
    }
    in_place
}

/// A line for each precedence level, loosest first.
fn precedence_lines(cfg: &Cfg, terminals: &[String]) -> String {
    let mut ranked: Vec<_> = cfg
        .precedences
        .iter()
        .zip(terminals)
        .filter_map(|(precedence, name)| Some(((*precedence)?, name.as_str())))
        .collect();
    ranked.sort_by_key(|(precedence, _)| precedence.level);
    let lines = ranked.chunk_by(|a, b| a.0.level == b.0.level).map(|level| {
        let keyword = match level[0].0.associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
            Associativity::Unspecified => "%precedence",
        };
        format!("{keyword} {}\n", level.iter().map(|(_, name)| *name).collect::<Vec<_>>().join(" "))
    });
    lines.collect()
}
