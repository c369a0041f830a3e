//! The hover of a terminal: its precedence, its own rule, and where it is used.

use super::{Block, MOST_LINES, first_lines};
use crate::document::Document;
use crate::grammar::{Kind, ProductionId, Symbol, Terminal};
use crate::level::Level;
use crate::syntax::Associativity;
use crate::wording::counted;

/// Tokens of one level of precedence that are named.
const MOST_PEERS: usize = 8;

impl Document {
    pub(super) fn terminal_blocks(&self, terminal: Terminal) -> Vec<Block> {
        let (grammar, symbol) = (&self.grammar, Symbol::Terminal(terminal));
        let cfg = &*grammar.cfg;
        let rule = grammar.names.rules.iter().find(|rule| rule.symbol == symbol);
        let mut blocks = Vec::from_iter(rule.is_none().then(|| Block::Fact("Terminal", grammar.spell(symbol))));
        blocks.extend(self.precedence_blocks(terminal));
        blocks.extend(rule.into_iter().flat_map(|rule| self.rule_blocks(rule)));
        if grammar.undefined.iter().any(|undefined| undefined.terminal == terminal) {
            blocks.push(Block::Text("No rule defines this name, so it is read as a terminal.".to_owned()));
        }
        let borrowers = self.alternatives(|production| cfg[production].precedence == Some(terminal));
        let users = self.alternatives(|it| cfg.rhs(it).contains(&symbol) && cfg.kind(cfg[it].lhs) != Kind::Class);
        for (lead, productions) in [("`%prec` gives its precedence to", &borrowers), ("Used in", &users)] {
            if !productions.is_empty() {
                let lines = productions.iter().map(|&production| self.as_rule(production));
                blocks.push(Block::Text(format!("{lead} {}:", counted(productions.len(), "alternative"))));
                blocks.push(Block::Drawing(first_lines(lines, MOST_LINES, "alternative")));
            }
        }
        if users.is_empty() && borrowers.is_empty() {
            let is_split = grammar.lexical.level() == Level::Characters && !grammar.characters(symbol).is_empty();
            let split = "It can overlap another terminal, so it is analysed character by character.";
            blocks.push(Block::Text(if is_split { split } else { "No rule uses it." }.to_owned()));
        }
        blocks
    }

    /// The alternatives of rules that hold a chosen production, if only in a group.
    fn alternatives(&self, is_chosen: impl Fn(ProductionId) -> bool) -> Vec<ProductionId> {
        let chosen = self.grammar.cfg.own_productions().filter(|&production| is_chosen(production));
        let mut alternatives: Vec<ProductionId> = chosen.map(|production| self.grammar.outermost(production)).collect();
        alternatives.sort_unstable();
        alternatives.dedup();
        alternatives
    }

    /// Its level, and the tokens on that level and the two next to it.
    fn precedence_blocks(&self, terminal: Terminal) -> Vec<Block> {
        let precedences = &self.grammar.cfg.precedences;
        let Some(own) = precedences[terminal] else { return Vec::new() };
        let mut levels: Vec<u32> = precedences.iter().flatten().map(|precedence| precedence.level).collect();
        levels.sort_unstable();
        levels.dedup();
        let rank = levels.partition_point(|&level| level < own.level);
        let directive = match own.associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
            Associativity::Unspecified => "%precedence",
        };
        let neighbours =
            [("Tighter than", rank.checked_sub(1)), ("As tight as", Some(rank)), ("Looser than", Some(rank + 1))];
        let neighbours = neighbours.into_iter().filter_map(|(label, rank)| {
            let level = *levels.get(rank?)?;
            let is_there = |&it: &Terminal| it != terminal && precedences[it].is_some_and(|it| it.level == level);
            let mut tokens = (0..precedences.len()).map(Terminal::new).filter(is_there);
            let mut names = Vec::from_iter(tokens.by_ref().take(MOST_PEERS).map(|it| self.grammar.spell_terminal(it)));
            names.extend(tokens.next().map(|_| "…".to_owned()));
            (!names.is_empty()).then(|| Block::Fact(label, names.join(" ")))
        });
        let own = Block::Fact("Precedence", format!("{directive}, level {} of {}", rank + 1, levels.len()));
        [own].into_iter().chain(neighbours).collect()
    }
}
