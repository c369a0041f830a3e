//! The level of a grammar and the roles of its rules, in words.

use super::list;
use crate::document::Document;
use crate::grammar::{Basis, Origin, RuleRole};
use crate::level::Level;

impl Document {
    /// Which level it is, why, and what follows.
    pub(super) fn level_sentences(&self) -> Vec<String> {
        let (grammar, lexical) = (&*self.grammar, &self.grammar.lexical);
        let because = match lexical.basis {
            Basis::Setting(_) => "as a setting says".to_owned(),
            Basis::Notation(_) => "as always in this notation".to_owned(),
            Basis::SpeltSpace(rule) => format!("because `{}` spells out white space", self.spell_rule(rule)),
            Basis::OneWord => format!("because `{}` describes a single word", self.spell(grammar.start.symbols[0])),
            Basis::Textbook => "as in a textbook, with no lexer".to_owned(),
            Basis::Usual => "because a lexer seems to be taken for granted".to_owned(),
        };
        let consequence = match lexical.level() {
            Level::Characters => "nothing is skipped",
            Level::Tokens => "white space may part them",
        };
        let mut sentences = vec![format!("The level is {}, {because}: {consequence}.", lexical.level().name())];
        let those = |is_meant: fn(RuleRole) -> bool| {
            let rules = (0..lexical.roles.len()).filter(|&rule| is_meant(lexical.roles[rule]));
            Some(list(rules.map(|rule| self.spell_rule(rule)), "and")).filter(|names| !names.is_empty())
        };
        let tokens = those(|role| matches!(role, RuleRole::Token(Origin::Inferred | Origin::Setting)));
        sentences.extend(tokens.map(|tokens| format!("A lexer is taken to match {tokens}.")));
        let skipped = those(|role| matches!(role, RuleRole::Skipped(_)));
        sentences.extend(
            skipped.filter(|_| lexical.level() == Level::Tokens).map(|skipped| format!("The lexer skips {skipped}.")),
        );
        sentences
    }

    /// What a rule is to the lexer, and why.
    pub(crate) fn role_sentence(&self, rule: usize) -> Option<String> {
        const TOKEN: &str = "The longest match wins, and no white space is skipped inside it.";
        Some(match self.grammar.lexical.roles[rule] {
            RuleRole::Phrase => return None,
            RuleRole::Token(Origin::Notation) => format!("A token, as the notation says. {TOKEN}"),
            RuleRole::Token(Origin::Setting) => format!("A token, as the setting `tokens` says. {TOKEN}"),
            RuleRole::Token(Origin::Inferred) => format!(
                "A token, because it spells one word from characters and is used among other tokens. {TOKEN} \
                 To choose for yourself, write `bnf-lsp: tokens=…` in a comment."
            ),
            RuleRole::Fragment => "A part of tokens, which the parser never sees on its own.".to_owned(),
            RuleRole::Skipped(Origin::Inferred) => {
                "Skipped between tokens, because it is white space or a comment and no rule uses it.".to_owned()
            }
            RuleRole::Skipped(_) => "Skipped between tokens, as the file says.".to_owned(),
            RuleRole::List { reserves: true } => "A list of keywords, which no other token can match.".to_owned(),
            RuleRole::List { reserves: false } => "A list of tokens, which no rule needs to use.".to_owned(),
        })
    }

    fn spell_rule(&self, rule: usize) -> String {
        self.grammar.spell(self.grammar.names.rules[rule].symbol)
    }
}
