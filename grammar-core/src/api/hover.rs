//! What there is to say about the thing under the cursor.

use crate::analysis::{Set, Union};
use crate::display::counted;
use crate::document::Document;
use crate::grammar::{Kind, NamedRule, Nonterminal, RuleRole, Symbol, Terminal, shortened};
use crate::input::{Parse, Parser};
use crate::level::Level;
use crate::limits::{self, Budget, Cancel};
use crate::lints::examples;
use crate::syntax::{Span, comment_body, width};

const MOST_MEMBERS: usize = 40;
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
}

impl Document {
    /// For a rule, an operator, a terminal, a defining symbol or an example.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let (offset, analysed) = (self.offset_in(offset)?, self.analysed());
        let hover = analysed.grammar_hover(offset).or_else(|| {
            // A copy of a rule is not analysed, so its names stand for the rules that are.
            let (_, item) = self.as_written().symbol_at(offset)?;
            let rule = &analysed.grammar.names.rules[analysed.grammar.names.rule_index(item.name()?)?];
            Some(Hover { span: item.span, blocks: analysed.symbol_blocks(rule.symbol) })
        })?;
        Some(Hover { span: self.span_out(hover.span)?, ..hover })
    }

    fn grammar_hover(&self, offset: usize) -> Option<Hover> {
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
        Some(Hover { span, blocks: self.symbol_blocks(symbol) })
    }

    fn symbol_blocks(&self, symbol: Symbol) -> Vec<Block> {
        let grammar = &self.grammar;
        match symbol {
            Symbol::Terminal(terminal) => self.terminal_blocks(terminal),
            Symbol::Nonterminal(helper) if grammar.cfg.is_helper(symbol) => {
                [vec![Block::Source(self.spell(helper))], self.set_blocks(helper)].concat()
            }
            // The lexer chooses among its alternatives, and nothing need lead to it.
            Symbol::Nonterminal(rule) if grammar.lexical.roles[grammar.names.index_for(rule)] != RuleRole::Phrase => {
                let is_shown = |block: &Block| matches!(block, Block::Fact(..));
                self.rule_blocks(grammar.rule_of(rule))
                    .into_iter()
                    .chain(self.set_blocks(rule).into_iter().filter(is_shown))
                    .collect()
            }
            Symbol::Nonterminal(rule) => [self.rule_blocks(grammar.rule_of(rule)), self.set_blocks(rule)].concat(),
        }
    }

    fn rule_blocks(&self, rule: &NamedRule) -> Vec<Block> {
        let syntax = self.syntax();
        let lines = rule.entries.iter().flat_map(|&entry| {
            let span = syntax.entries[entry].span;
            let margin = crate::syntax::indentation(&syntax.text, span.start()).unwrap_or_default();
            syntax
                .slice(span)
                .split(['\n', '\r'])
                .filter(|line| !line.trim().is_empty())
                .map(move |line| shortened(line.strip_prefix(margin).unwrap_or(line).to_owned(), 200))
        });
        let comments =
            syntax.comments_above(rule.entries[0]).into_iter().flat_map(|comment| comment_body(&syntax.text, comment));
        let is_prose = |line: &&str| {
            line.contains(char::is_alphanumeric)
                && !["bnf-lsp:", "accept:", "reject:"].iter().any(|mark| line.starts_with(mark))
        };
        let comment = comments.map(|line| syntax.slice(line)).filter(is_prose).collect::<Vec<_>>().join(" ");
        let origin = rule.entries.iter().find_map(|&entry| self.imports.file_at(syntax.entries[entry].span));
        [Block::Source(first_lines(lines, "line"))]
            .into_iter()
            .chain((!comment.is_empty()).then(|| Block::Text(shortened(comment, 1000))))
            .chain(self.grammar.names.rule_index(&rule.name).and_then(|rule| self.role_sentence(rule)).map(Block::Text))
            .chain(origin.map(|(file, _)| Block::Fact("Imported from", file.name())))
            .collect()
    }

    fn set_blocks(&self, nonterminal: Nonterminal) -> Vec<Block> {
        let (cfg, sets, usefulness) = (&*self.grammar.cfg, self.analysis.sets(), self.analysis.usefulness());
        let (symbol, nullable) = (Symbol::Nonterminal(nonterminal), usefulness.nullable[nonterminal]);
        if !sets.exact {
            return vec![Block::Text(
                "The First and Follow sets of this grammar are too large to work out.".to_owned(),
            )];
        }
        let mut blocks = vec![
            Block::Fact("Nullable", if nullable { "yes" } else { "no" }.to_owned()),
            Block::Fact("First", self.braced(sets.first(cfg, symbol), nullable, MOST_MEMBERS)),
            Block::Fact("Follow", self.braced(&sets.follow[nonterminal], false, MOST_MEMBERS)),
        ];
        let sentence = self.analysis.shortest().sentence(cfg, &[symbol]).filter(|_| usefulness.productive[nonterminal]);
        blocks.extend(sentence.map(|tokens| Block::Fact("Shortest sentence", self.tokens(&tokens))));
        if !usefulness.productive[nonterminal] || !usefulness.reachable[nonterminal] {
            blocks.push(Block::Text(
                if usefulness.productive[nonterminal] {
                    "No start symbol leads to it."
                } else {
                    "It derives no sentence."
                }
                .to_owned(),
            ));
        }
        blocks.extend(self.choice_block(nonterminal));
        blocks
    }

    /// The alternatives with their lookaheads, as a parser behind the lexer has them.
    fn choice_block(&self, nonterminal: Nonterminal) -> Option<Block> {
        let (lexed, written) = (self.behind_lexer(), &*self.grammar);
        let (cfg, place) = (&*lexed.grammar.cfg, written.map.nonterminals[nonterminal]);
        let is_same = |&other: &Nonterminal| {
            lexed.grammar.map.nonterminals[other] == place && cfg.kind(other) == written.cfg.kind(nonterminal)
        };
        let same = if self.has_inferred_tokens() { cfg.nonterminals().rfind(is_same)? } else { nonterminal };
        let sets = lexed.analysis.sets();
        let lookaheads: Vec<Set> =
            cfg.productions_of(same).iter().map(|&production| sets.lookahead(cfg, production)).collect();
        (lookaheads.len() > 1 && !matches!(cfg.kind(same), Kind::Class | Kind::State))
            .then(|| Block::Drawing(lexed.alternatives_table(same, &lookaheads)))
    }

    fn alternatives_table(&self, nonterminal: Nonterminal, lookaheads: &[Set]) -> String {
        let cfg = &*self.grammar.cfg;
        let mut union = Union::new(cfg.terminal_count());
        let names: Vec<String> = cfg
            .productions_of(nonterminal)
            .iter()
            .take(MOST_LINES)
            .map(|&production| shortened(self.grammar.alternative(production), 44))
            .collect();
        let column = names.iter().map(|name| width(name)).max().unwrap_or_default().max("alternative".len());
        let rows = names.iter().enumerate().map(|(index, name)| {
            let others = union.of(lookaheads[..index].iter().chain(&lookaheads[index + 1..]));
            let shared = lookaheads[index].intersection(&others);
            let clash = if shared.is_empty() {
                String::new()
            } else {
                format!("  ✗ clashes on {}", self.braced(&shared, false, 4))
            };
            format!("{name}{}  {}{clash}", " ".repeat(column - width(name)), self.braced(&lookaheads[index], false, 8))
        });
        let more = (lookaheads.len() > names.len())
            .then(|| format!("… {}", counted(lookaheads.len() - names.len(), "more alternative")));
        [format!("{:column$}  lookahead", "alternative")]
            .into_iter()
            .chain(rows)
            .chain(more)
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn terminal_blocks(&self, terminal: Terminal) -> Vec<Block> {
        let (grammar, symbol) = (&self.grammar, Symbol::Terminal(terminal));
        let cfg = &*grammar.cfg;
        let rule = grammar.names.rules.iter().find(|rule| rule.symbol == symbol);
        let mut blocks =
            rule.map_or_else(|| vec![Block::Fact("Terminal", grammar.spell(symbol))], |rule| self.rule_blocks(rule));
        if grammar.undefined.iter().any(|undefined| undefined.terminal == terminal) {
            blocks.push(Block::Text("No rule defines this name, so it is read as a terminal.".to_owned()));
        }
        let using = cfg.own_productions().filter(|&production| {
            cfg.rhs(production).contains(&symbol) && cfg.kind(cfg[production].lhs) != Kind::Class
        });
        let mut using: Vec<_> = using.map(|production| grammar.outermost(production)).collect();
        using.sort_unstable();
        using.dedup();
        let is_split = grammar.lexical.level() == Level::Characters && !grammar.characters(symbol).is_empty();
        blocks.push(Block::Text(if using.is_empty() && is_split {
            "It can overlap another terminal, so it is analysed character by character.".to_owned()
        } else if using.is_empty() {
            "No rule uses it.".to_owned()
        } else {
            format!("Used in {}:", counted(using.len(), "alternative"))
        }));
        blocks.extend((!using.is_empty()).then(|| {
            Block::Drawing(first_lines(using.iter().map(|&production| grammar.production(production)), "alternative"))
        }));
        blocks
    }

    fn example_hover(&self, offset: usize) -> Option<Hover> {
        let example = examples(self).into_iter().find(|example| example.line.touches(offset))?;
        let (parser, cancel) = (Parser::new(self, &[example.rule]), Cancel::default());
        let name = self.spell(example.rule);
        let blocks = match parser
            .parse(
                example.rule,
                self.syntax().slice(example.input).as_bytes(),
                crate::analysis::Wanted::Trees,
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
        Some(Hover { span: example.line, blocks })
    }
}

fn first_lines(mut lines: impl Iterator<Item = String>, noun: &str) -> String {
    let mut shown: Vec<String> = lines.by_ref().take(MOST_LINES).collect();
    let more = lines.count();
    shown.extend((more > 0).then(|| format!("… {}", counted(more, &format!("more {noun}")))));
    shown.join("\n")
}
