//! Whether the grammar as a whole is ambiguous.

use crate::analysis::Method;
use crate::document::Document;
use crate::grammar::TerminalKind;
use crate::level::Level;
use crate::limits::{Cancel, Cancelled};

named_enum! {
    /// What is known about the trees of a grammar's sentences, as a parser behind the lexer has them.
    pub enum Ambiguity ("ambiguity") {
        /// Some sentence has two trees.
        Ambiguous = "ambiguous",
        /// It is proved that no sentence has two trees.
        Unambiguous = "unambiguous",
        /// It is proved that no sentence has two trees that the declared precedence allows.
        UnambiguousByPrecedence = "unambiguous-by-precedence",
        /// Neither was shown.
        Undecided = "undecided",
    }
}

impl Ambiguity {
    /// What it means for the author, as a sentence.
    pub fn sentence(self) -> &'static str {
        match self {
            Ambiguity::Ambiguous => "The grammar is ambiguous: some sentence has two trees.",
            Ambiguity::Unambiguous => "The grammar is proved unambiguous, so a GLR or Earley parser is safe.",
            Ambiguity::UnambiguousByPrecedence => {
                "With its declared precedence the grammar is proved unambiguous, so a GLR parser is safe."
            }
            Ambiguity::Undecided => "No ambiguity was found, and no proof that there is none.",
        }
    }
}

impl Document {
    /// This may take the whole search that [`Document::conflicts`] takes. `None` for an empty language.
    pub fn ambiguity(&self, cancel: &Cancel) -> Result<Option<Ambiguity>, Cancelled> {
        let (document, analysis) = (self.behind_lexer(), &self.behind_lexer().analysis);
        if !document.has_sentences() {
            return Ok(None);
        }
        let Some(tables) = analysis.tables(cancel)? else { return Ok(Some(Ambiguity::Undecided)) };
        let (conflicts, mut verdicts) = (tables.conflicts(Method::Lalr1), analysis.quick_verdicts(tables, cancel)?);
        if verdicts.has_undecided() && !verdicts.has_ambiguity() {
            verdicts = analysis.conflict_verdicts(tables, cancel)?;
        }
        // The tables take such a terminal for one that overlaps no other, which nothing shows.
        let may_hide_trees =
            tables.terminals.terminals().any(|terminal| match document.grammar.names.terminals[terminal].kind {
                TerminalKind::Opaque(_) => true,
                TerminalKind::Regex(_) | TerminalKind::Described(_) => document.level() == Level::Characters,
                _ => false,
            });
        Ok(Some(if verdicts.has_ambiguity() {
            Ambiguity::Ambiguous
        } else if verdicts.has_undecided() || conflicts.truncated || may_hide_trees || self.syntax_errors() > 0 {
            Ambiguity::Undecided
        } else if conflicts.uses_precedence {
            Ambiguity::UnambiguousByPrecedence
        } else {
            Ambiguity::Unambiguous
        }))
    }

    /// [`Document::ambiguity`], if the findings so far have worked out all that it needs.
    pub fn known_ambiguity(&self, cancel: &Cancel) -> Result<Option<Ambiguity>, Cancelled> {
        if self.behind_lexer().analysis.has_conflict_verdicts() { self.ambiguity(cancel) } else { Ok(None) }
    }
}
