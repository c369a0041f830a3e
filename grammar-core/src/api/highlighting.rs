//! What editors draw over the text: the kinds of tokens, and sets as hints.

use crate::document::Document;
use crate::grammar::Symbol;
use crate::syntax::{Span, TokenKind};

/// Members of a set in a hint.
const HINT_MEMBERS: usize = 8;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HighlightKind {
    /// The name of a rule.
    Nonterminal,
    /// A literal, a named token, a class or a regex.
    Terminal,
    /// A defining symbol, a bar, a bracket or a repetition.
    Operator,
    /// The word of a directive, or a spelling of the empty string.
    Keyword,
    /// A comment, or prose between rules.
    Comment,
}

/// One token to colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// It may have several lines.
    pub span: Span,
    /// What it is.
    pub kind: HighlightKind,
    /// It heads a rule.
    pub is_definition: bool,
    /// It derives the empty string.
    pub is_nullable: bool,
}

/// Which set a hint shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HintKind {
    /// A rule's First set.
    First,
    /// A rule's Follow set.
    Follow,
    /// The tokens that select an alternative.
    Lookahead,
}

/// A set to show inside the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// Where it goes.
    pub offset: usize,
    /// Which set it is.
    pub kind: HintKind,
    /// The set, between braces.
    pub text: String,
}

impl Document {
    /// In the order of the text. Actions and attributes are left to the editor.
    pub fn highlights(&self) -> Vec<Highlight> {
        let mut highlights = self.as_written().grammar_highlights();
        highlights.retain_mut(|highlight| self.span_out(highlight.span).map(|span| highlight.span = span).is_some());
        highlights
    }

    fn grammar_highlights(&self) -> Vec<Highlight> {
        let (grammar, usefulness) = (&self.grammar, self.analysis.usefulness());
        let mut highlights = Vec::new();
        let mut symbols = rustc_hash::FxHashMap::default();
        for (index, entry) in self.syntax().entries.iter().enumerate().take(self.own_syntax().entries.len()) {
            symbols.clear();
            grammar.walk_entry(index, &mut |item, _| {
                symbols.extend(item.name().map(|_| (item.span, grammar.names.symbol(item))))
            });
            highlights.extend(entry.tokens.iter().filter_map(|token| {
                let symbol = symbols.get(&token.span).copied().flatten();
                let kind = match token.kind {
                    TokenKind::Annotation | TokenKind::Code | TokenKind::Unclosed => return None,
                    TokenKind::Comment | TokenKind::Prose => HighlightKind::Comment,
                    TokenKind::Keyword | TokenKind::Precedence | TokenKind::Empty => HighlightKind::Keyword,
                    _ if matches!(symbol, Some(Symbol::Nonterminal(_))) => HighlightKind::Nonterminal,
                    TokenKind::Head if symbol.is_none() => HighlightKind::Nonterminal,
                    kind if kind.is_atom() || kind == TokenKind::Head => HighlightKind::Terminal,
                    _ => HighlightKind::Operator,
                };
                let is_nullable = symbol.is_some_and(|symbol| usefulness.is_nullable(symbol));
                Some(Highlight { span: token.span, kind, is_definition: token.kind == TokenKind::Head, is_nullable })
            }));
        }
        highlights
    }

    /// The hints within a stretch of text: lookaheads after each alternative of a choice, First and Follow after a rule.
    pub fn hints(&self, within: Span) -> Vec<Hint> {
        let (grammar, sets) = (&self.grammar, self.analysis.sets());
        let cfg = &*grammar.cfg;
        let mut hints = Vec::new();
        let Some(within) = self.span_in(within) else { return hints };
        for nonterminal in grammar.names.nonterminals().filter(|_| sets.exact) {
            let (rule, productions) = (grammar.rule_of(nonterminal), cfg.productions_of(nonterminal));
            if !self.is_listed(rule) || rule.has_syntax_error(&grammar.syntax) {
                continue;
            }
            let mut add = |offset: usize, kind, text: &dyn Fn() -> String| {
                hints.extend(within.touches(offset).then(|| Hint { offset, kind, text: text() }))
            };
            for &production in productions.iter().filter(|_| productions.len() > 1) {
                add(grammar.map.productions[production].end(), HintKind::Lookahead, &|| {
                    self.braced(&sets.lookahead(cfg, production), false, HINT_MEMBERS)
                });
            }
            let mut spans = rule.entries.iter().map(|&entry| grammar.syntax.entries[entry].span);
            let end = spans.rfind(|&span| !grammar.syntax.is_imported(span)).map_or(0, Span::end);
            let nullable = self.analysis.usefulness().nullable[nonterminal];
            add(end, HintKind::First, &|| self.braced(sets.first(cfg, rule.symbol), nullable, HINT_MEMBERS));
            add(end, HintKind::Follow, &|| self.braced(&sets.follow[nonterminal], false, HINT_MEMBERS));
        }
        hints.retain_mut(|hint| self.span_out(Span::at(hint.offset)).map(|span| hint.offset = span.end()).is_some());
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}
