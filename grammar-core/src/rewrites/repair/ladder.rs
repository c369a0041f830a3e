//! The precedence declarations of a file, loosest first, and the edits that add to them.

use std::collections::BTreeMap;

use crate::document::Document;
use crate::grammar::{Symbol, Terminal};
use crate::rewrites::convention::Rank;
use crate::syntax::{Associativity, DirectiveKind, Edit, Span, Tool, line_start, newline, next_line};

pub(super) struct Line {
    span: Span,
    /// Where another token can be written.
    end: usize,
    pub associativity: Associativity,
    pub tokens: Vec<Terminal>,
    /// That of its loosest operator that convention knows.
    pub rank: Option<Rank>,
}

/// Where a token gets its level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rung {
    /// The index of a line.
    On(usize),
    /// A new line, whose tokens may need an associativity.
    New(Rank, bool),
}

pub(super) struct Ladder<'a> {
    document: &'a Document,
    pub lines: Vec<Line>,
}

impl<'a> Ladder<'a> {
    pub fn of(document: &'a Document, operators: &[&str]) -> Ladder<'a> {
        let (syntax, names) = (document.syntax(), &document.grammar.names);
        let lines = syntax.entries.iter().filter(|entry| !syntax.is_imported(entry.span)).filter_map(|entry| {
            let directive = entry.directive()?;
            let DirectiveKind::Precedence(associativity) = directive.kind else { return None };
            let tokens =
                Vec::from_iter(directive.symbols.iter().filter_map(|it| names.symbol(it).and_then(Symbol::terminal)));
            let ranks = tokens.iter().map(|&token| Rank::among(names.terminals[token].text().word(), operators));
            let rank = ranks.filter(|&rank| rank != Rank::UNKNOWN).min();
            let end = syntax.declared(entry).last()?.span.end();
            Some(Line { span: entry.span, end, associativity, tokens, rank })
        });
        Ladder { document, lines: lines.collect() }
    }

    pub fn line_of(&self, token: Terminal) -> Option<usize> {
        self.lines.iter().position(|line| line.tokens.contains(&token))
    }

    /// An infix operator joins the line of its peers, unless that forbids chains, which would lose sentences.
    pub fn for_infix(&self, rank: Rank) -> Rung {
        let chains = |line: &Line| matches!(line.associativity, Associativity::Left | Associativity::Right);
        self.lines
            .iter()
            .position(|line| line.rank == Some(rank) && chains(line))
            .map_or(Rung::New(rank, true), Rung::On)
    }

    /// Lines for an operator that convention does not know, the likeliest first: the nearest below the sums that has
    /// only such operators, then those of the sums and of their neighbours.
    pub fn for_unknown(&self) -> Vec<usize> {
        let sums = self.gap(Rank::SUM).saturating_sub(1);
        let mut lines =
            Vec::from_iter((0..self.lines.len()).filter(|&at| self.lines[at].associativity == Associativity::Left));
        lines.sort_by_key(|&at| (!(at + 1 == sums && self.lines[at].rank.is_none()), at.abs_diff(sums), at));
        lines
    }

    /// How many lines come before a new one of this rank.
    pub fn gap(&self, rank: Rank) -> usize {
        let after_looser =
            self.lines.iter().rposition(|line| line.rank.is_some_and(|own| own <= rank)).map(|at| at + 1);
        let before_tighter = self.lines.iter().position(|line| line.rank.is_some_and(|own| own > rank));
        match () {
            () if rank < Rank(0) => 0,
            () if rank >= Rank::PREFIX => {
                before_tighter.filter(|&at| Some(at) >= after_looser).unwrap_or(self.lines.len())
            }
            () => after_looser.or(before_tighter).unwrap_or(self.lines.len()),
        }
    }

    /// `flips` groups the new infix operators the other way.
    pub fn edits(&self, additions: &BTreeMap<Rung, Vec<String>>, flips: bool) -> Option<Vec<Edit>> {
        let syntax = self.document.syntax();
        let (text, mut places) = (&*syntax.text, BTreeMap::<usize, String>::new());
        for (&rung, names) in additions {
            let (at, added) = match rung {
                Rung::On(line) => (self.lines[line].end, format!(" {}", names.join(" "))),
                Rung::New(rank, associates) => {
                    let at = match (self.gap(rank).checked_sub(1), self.lines.first()) {
                        (Some(above), _) => next_line(text, self.lines[above].span.end()),
                        (None, Some(first)) => line_start(text, first.span.start()),
                        (None, None) => self.document.declarations_end()?,
                    };
                    let (keyword, end) =
                        (self.keyword(rank, associates, flips), syntax.notation.dialect.writes.declaration_end);
                    (at, format!("{keyword} {}{end}{}", names.join(" "), newline(text)))
                }
            };
            *places.entry(at).or_default() += &added;
        }
        Some(places.into_iter().map(|(at, added)| Edit::new(Span::at(at), added)).collect())
    }

    fn keyword(&self, rank: Rank, associates: bool, flips: bool) -> &'static str {
        let is_for_bison = self.document.grammar.generator.as_ref().is_some_and(|it| it.tool != Tool::Relative);
        match associates {
            true if (rank.associativity() == Associativity::Right) != flips => "%right",
            true => "%left",
            false if is_for_bison => "%precedence",
            false => "%right",
        }
    }
}
