//! Hovers, and the sets that they cut short.

use crate::document::Document;
use crate::grammar::Symbol;
use crate::hover::Hover;

/// The whole sets of one rule, as the author spells their members. [`Document::why`] takes these spellings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Members {
    /// The terminals that can start it.
    pub first: Vec<String>,
    /// The terminals that can follow it.
    pub follow: Vec<String>,
    /// It derives the empty string.
    pub nullable: bool,
}

impl Document {
    /// For a rule, an operator, a terminal, a defining symbol or an example.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let (offset, analysed) = (self.offset_in(offset)?, self.analysed());
        let hover = analysed.grammar_hover(offset).or_else(|| {
            // A copy of a rule is not analysed, so its names stand for the rules that are.
            let (_, item) = self.as_written().symbol_at(offset)?;
            let rule = &analysed.grammar.names.rules[analysed.grammar.names.rule_index(item.name()?)?];
            Some(analysed.symbol_hover(rule.symbol, item.span))
        })?;
        Some(Hover { span: self.span_out(hover.span)?, ..hover })
    }

    /// `None` for a name that heads no rule or is a declared token, and where the sets are past their limit.
    pub fn set_members(&self, rule: &str) -> Option<Members> {
        let (names, sets) = (&self.grammar.names, self.analysis.sets());
        let nonterminal = names.rules[names.rule_index(rule)?].symbol.nonterminal().filter(|_| sets.exact)?;
        Some(Members {
            first: self.spell_members(sets.first(&self.grammar.cfg, Symbol::Nonterminal(nonterminal))).collect(),
            follow: self.spell_members(&sets.follow[nonterminal]).collect(),
            nullable: self.analysis.usefulness().nullable[nonterminal],
        })
    }
}
