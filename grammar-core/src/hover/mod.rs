//! What there is to say about the thing under the cursor.
//!
//! An editor shows only the first dozen lines unasked, so what the text itself does not tell comes first.

mod rule;
mod terminal;

use crate::analysis::Wanted;
use crate::document::Document;
use crate::grammar::{Kind, Nonterminal, ProductionId, RuleRole, Symbol};
use crate::input::{Parse, Parser};
use crate::limits::{self, Budget, Cancel};
use crate::lints::examples;
use crate::syntax::Span;
use crate::wording::counted;

/// Rows of a list in a hover.
const MOST_LINES: usize = 16;

/// A piece of a hover. All text is plain: none of it is Markdown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Block {
    /// Rules in the file's notation.
    Source(String),
    /// Lines whose columns are aligned.
    Drawing(String),
    /// A paragraph.
    Text(String),
    /// A label, and symbols.
    Fact(&'static str, String),
}

/// What to show over a piece of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hover {
    /// The piece.
    pub span: Span,
    /// Top down.
    pub blocks: Vec<Block>,
    /// The name of the rule whose sets the facts `First` and `Follow` are.
    pub rule: Option<String>,
}

impl Document {
    pub(crate) fn grammar_hover(&self, offset: usize) -> Option<Hover> {
        let (grammar, syntax) = (&self.grammar, self.syntax());
        let entry = &syntax.entries[syntax.entry_at(offset)?];
        if entry.comments().any(|comment| comment.touches(offset)) {
            return self.example_hover(offset);
        }
        if let Some(definer) = entry.rule().map(|rule| rule.definer).filter(|definer| definer.range().contains(&offset))
        {
            let advice =
                "To change this, write `bnf-lsp: notation=…`, `bnf-lsp: level=…` or `bnf-lsp: brackets=…` in a comment.".to_owned();
            return Some(Hover {
                span: definer,
                blocks: vec![Block::Text(self.reading().join(" ")), Block::Text(advice)],
                rule: None,
            });
        }
        let symbol = self.symbol_at(offset).map(|(symbol, item)| (symbol, item.span));
        let is_on_token = entry.tokens.iter().any(|token| token.span.range().contains(&offset));
        let is_here = |&helper: &Nonterminal| {
            grammar.cfg.is_helper(Symbol::Nonterminal(helper))
                && grammar.cfg.kind(helper) != Kind::Accept
                && grammar.map.nonterminals[helper].range().contains(&offset)
        };
        // Of the helpers for one text, the last stands for all of it.
        let helper = || {
            grammar
                .cfg
                .nonterminals()
                .rev()
                .filter(is_here)
                .min_by_key(|&helper| grammar.map.nonterminals[helper].len())
        };
        let operator = || helper().map(|helper| (Symbol::Nonterminal(helper), grammar.map.nonterminals[helper]));
        let (symbol, span) =
            symbol.filter(|(_, span)| span.end() > offset || !is_on_token).or_else(operator).or(symbol)?;
        Some(self.symbol_hover(symbol, span))
    }

    pub(crate) fn symbol_hover(&self, symbol: Symbol, span: Span) -> Hover {
        let grammar = &self.grammar;
        let nonterminal = match symbol {
            Symbol::Terminal(terminal) => return Hover { span, blocks: self.terminal_blocks(terminal), rule: None },
            Symbol::Nonterminal(nonterminal) => nonterminal,
        };
        let rule = (!grammar.cfg.is_helper(symbol)).then(|| grammar.rule_of(nonterminal));
        let mut blocks = self.set_blocks(nonterminal);
        // The lexer chooses among the alternatives of its own rules, and nothing need lead to those.
        let is_phrase =
            rule.is_none() || grammar.lexical.roles[grammar.names.index_for(nonterminal)] == RuleRole::Phrase;
        blocks.extend(self.useless_block(nonterminal).filter(|_| is_phrase));
        blocks.extend(rule.map_or_else(|| vec![Block::Source(self.spell(nonterminal))], |rule| self.rule_blocks(rule)));
        blocks.extend(is_phrase.then(|| self.choice_block(nonterminal)).flatten());
        Hover { span, blocks, rule: rule.map(|rule| rule.name.to_string()) }
    }

    /// An alternative after its rule's name and the defining symbol that the file has there.
    fn as_rule(&self, production: ProductionId) -> String {
        let (grammar, syntax) = (&self.grammar, self.syntax());
        let entry = syntax.entry_at(grammar.map.productions[production].start());
        let written = entry.and_then(|entry| syntax.entries[entry].rule()).map(|rule| syntax.slice(rule.definer));
        let definer = written.filter(|text| !text.is_empty()).unwrap_or(syntax.notation.definer);
        format!("{} {definer} {}", self.spell(grammar.cfg[production].lhs), grammar.alternative(production))
    }

    fn example_hover(&self, offset: usize) -> Option<Hover> {
        let example = examples(self).into_iter().find(|example| example.line.touches(offset))?;
        let (parser, cancel) = (Parser::new(self, &[example.rule]), Cancel::default());
        let name = self.spell(example.rule);
        let blocks = match parser
            .parse(
                example.rule,
                self.syntax().slice(example.input).as_bytes(),
                Wanted::Trees,
                &mut Budget::new(limits::EXAMPLE_STEPS, &cancel),
            )
            .ok()?
        {
            Parse::Rejected(rejection) => vec![Block::Text(format!("`{name}` rejects it: {}.", rejection.message))],
            Parse::Accepted(trees) => {
                let summary =
                    format!("`{name}` accepts it{}.", if trees.len() > 1 { ", in more than one way" } else { "" });
                [Block::Text(summary)]
                    .into_iter()
                    .chain(trees.iter().map(|tree| Block::Drawing(tree.compact().short_drawing())))
                    .collect()
            }
        };
        Some(Hover { span: example.line, blocks, rule: None })
    }
}

fn first_lines(mut lines: impl Iterator<Item = String>, most: usize, noun: &str) -> String {
    let mut shown: Vec<String> = lines.by_ref().take(most).collect();
    let more = lines.count();
    shown.extend((more > 0).then(|| format!("… {}", counted(more, &format!("more {noun}")))));
    shown.join("\n")
}
