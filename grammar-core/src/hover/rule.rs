//! The parts of the hover of a rule or an operator: its sets, its text, and the lookaheads of its alternatives.

use super::{Block, MOST_LINES, first_lines};
use crate::analysis::{Set, Union};
use crate::document::{Code, Document};
use crate::grammar::{Kind, NamedRule, Nonterminal, Symbol};
use crate::lints::severity;
use crate::syntax::{Token, TokenKind, comment_body, width};
use crate::wording::{counted, shortened};

/// Members of a set. Both sets then still fit above an editor's fold.
const MOST_MEMBERS: usize = 24;
/// Lines of the rule's own text, which is only a reminder: the whole is one jump away.
const MOST_SOURCE_LINES: usize = 5;

impl Document {
    pub(super) fn rule_blocks(&self, rule: &NamedRule) -> Vec<Block> {
        let syntax = self.syntax();
        let lines = rule.entries.iter().flat_map(|&entry| self.source_lines(entry)).map(|line| shortened(line, 200));
        let comments =
            syntax.comments_above(rule.entries[0]).into_iter().flat_map(|comment| comment_body(&syntax.text, comment));
        let is_prose = |line: &&str| {
            line.contains(char::is_alphanumeric)
                && !["bnf-lsp:", "accept:", "reject:"].iter().any(|mark| line.starts_with(mark))
        };
        let comment = comments.map(|line| syntax.slice(line)).filter(is_prose).collect::<Vec<_>>().join(" ");
        let origin = rule.entries.iter().find_map(|&entry| self.imports.file_at(syntax.entries[entry].span));
        [Block::Source(first_lines(lines, MOST_SOURCE_LINES, "line"))]
            .into_iter()
            .chain((!comment.is_empty()).then(|| Block::Text(shortened(comment, 1000))))
            .chain(self.grammar.names.rule_index(&rule.name).and_then(|rule| self.role_sentence(rule)).map(Block::Text))
            .chain(origin.map(|(file, _)| Block::Fact("Imported from", file.name())))
            .collect()
    }

    /// The lines of one definition. Its actions are left out, since they would fill the few lines that are shown.
    fn source_lines(&self, entry: usize) -> Vec<String> {
        let (syntax, entry) = (self.syntax(), &self.syntax().entries[entry]);
        let is_code = |token: &&Token| token.kind == TokenKind::Code;
        if !entry.tokens.iter().any(|token| is_code(&token)) {
            let margin = crate::syntax::indentation(&syntax.text, entry.span.start()).unwrap_or_default();
            let lines = syntax.slice(entry.span).split(['\n', '\r']).filter(|line| !line.trim().is_empty());
            return lines.map(|line| line.strip_prefix(margin).unwrap_or(line).to_owned()).collect();
        }
        let (mut lines, mut end) = (vec![String::new()], None);
        for token in entry.tokens.iter().filter(|token| !is_code(token) && token.kind != TokenKind::Comment) {
            let gap = syntax.text.get(end.unwrap_or(token.span.start())..token.span.start()).unwrap_or_default();
            let text = syntax.slice(token.span).replace(['\n', '\r'], " ");
            match lines.last_mut().filter(|_| !gap.contains(['\n', '\r'])) {
                Some(line) => line.extend([if gap.is_empty() { "" } else { " " }, &text]),
                None => lines.push(format!("  {text}")),
            }
            end = Some(token.span.end());
        }
        lines
    }

    pub(super) fn set_blocks(&self, nonterminal: Nonterminal) -> Vec<Block> {
        let (cfg, sets, usefulness) = (&*self.grammar.cfg, self.analysis.sets(), self.analysis.usefulness());
        let (symbol, nullable) = (Symbol::Nonterminal(nonterminal), usefulness.nullable[nonterminal]);
        if !sets.exact {
            return vec![Block::Text(
                "The First and Follow sets of this grammar are too large to work out.".to_owned(),
            )];
        }
        let mut blocks = vec![
            Block::Fact("First", self.braced(sets.first(cfg, symbol), nullable, MOST_MEMBERS)),
            Block::Fact("Follow", self.braced(&sets.follow[nonterminal], false, MOST_MEMBERS)),
            Block::Fact("Nullable", if nullable { "yes" } else { "no" }.to_owned()),
        ];
        let sentence = self.analysis.shortest().sentence(cfg, &[symbol]).filter(|_| usefulness.productive[nonterminal]);
        blocks.extend(sentence.map(|tokens| Block::Fact("Shortest sentence", self.tokens(&tokens))));
        blocks
    }

    pub(super) fn useless_block(&self, nonterminal: Nonterminal) -> Option<Block> {
        let usefulness = self.analysis.usefulness();
        let text = match (usefulness.productive[nonterminal], usefulness.reachable[nonterminal]) {
            (true, true) => return None,
            (true, false) => "No start symbol leads to it.",
            (false, _) => "It derives no sentence.",
        };
        Some(Block::Text(text.to_owned()))
    }

    /// The alternatives with their lookaheads, as a parser behind the lexer has them. Only a top-down parser
    /// chooses by those, so a grammar for any other has none.
    pub(super) fn choice_block(&self, nonterminal: Nonterminal) -> Option<Block> {
        severity(self, Code::Ll1Conflict).filter(|_| self.analysis.sets().exact)?;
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
}
