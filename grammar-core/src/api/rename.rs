//! Renaming a rule or a named token.

use super::Error;
use crate::document::Document;
use crate::grammar::{Symbol, TerminalKind};
use crate::syntax::{Edit, Features, Item, Span};

impl Document {
    /// The name at the cursor, without `<>`, if it can be renamed.
    pub fn renameable(&self, offset: usize) -> Result<Span, Error> {
        self.named_symbol_at(offset).map(|(_, item)| self.bare(item))
    }

    fn named_symbol_at(&self, offset: usize) -> Result<(Symbol, &Item), Error> {
        let (symbol, item) = self
            .symbol_at(offset)
            .filter(|(_, item)| item.name().is_some())
            .ok_or_else(|| Error::Refused("only a rule or a named token can be renamed".to_owned()))?;
        match symbol {
            Symbol::Terminal(token) if !matches!(self.grammar.names.terminals[token].kind, TerminalKind::Token(_)) => {
                Err(Error::Refused(format!(
                    "`{}` is a literal; another spelling would be another language",
                    self.grammar.spell(symbol)
                )))
            }
            _ => Ok((symbol, item)),
        }
    }

    fn bare(&self, item: &Item) -> Span {
        let text = self.syntax().slice(item.span);
        let start = item.span.end() - text.trim_start_matches(['<', ' ']).len();
        Span::new(start, start + text.trim_matches(['<', '>', ' ']).len())
    }

    /// Edits that rename the symbol at the cursor, also in a `start=` setting. Refuses a name that is taken or illegal.
    pub fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Edit>, Error> {
        let (symbol, item) = self.named_symbol_at(offset)?;
        let (names, old) = (&self.grammar.names, item.name().unwrap_or_default());
        let new = new_name.trim();
        let new = new.strip_prefix('<').and_then(|inner| inner.strip_suffix('>')).unwrap_or(new);
        if names.key(new) != names.key(old) && names.is_taken(new) {
            return Err(Error::Refused(format!("`{new}` is already the name of another symbol")));
        }
        let uses =
            self.grammar.occurrences(|other| other == symbol).into_iter().filter(|(_, item, _)| item.name().is_some());
        let mut edits: Vec<Edit> = uses.map(|(_, item, _)| Edit::new(self.bare(item), new)).collect();
        for assignment in self.assignments.iter().filter(|assignment| assignment.key(self.text()) == "start") {
            let mut start = assignment.span.start() + "start=".len();
            for name in self.text().get(start..assignment.span.end()).unwrap_or_default().split(',') {
                if names.key(name.trim_matches(['<', '>', '"'])) == names.key(old) {
                    edits.push(Edit::new(
                        Span::new(start, start + name.len()),
                        if new.contains(' ') { format!("<{new}>") } else { new.to_owned() },
                    ));
                }
                start += name.len() + 1;
            }
        }
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        // The notation decides what is a name, so the test is to read the result.
        let renamed = self.updated(&Edit::apply(&edits, self.text()), &self.options);
        let is_same = renamed.grammar.cfg.starting_at(&[]) == self.grammar.cfg.starting_at(&[])
            && renamed.syntax_errors() <= self.syntax_errors();
        if let Some(why) = (self.syntax().notation.dialect.writes.refuses_name)(new) {
            return Err(Error::Refused(why.to_owned()));
        }
        if !is_same && self.reading.notation.has(Features::SINGLE_LETTERS) {
            return Err(Error::Refused(
                "each letter is a symbol in this file, so a name is one letter and any primes".to_owned(),
            ));
        }
        if !is_same || !renamed.grammar.names.is_taken(new) {
            return Err(Error::Refused(format!(
                "`{new}` cannot be this symbol's name in this file's notation ({})",
                self.notation()
            )));
        }
        Ok(edits)
    }
}
