//! Renaming a rule or a named token.

use super::Error;
use crate::document::Document;
use crate::grammar::{Symbol, TerminalKind};
use crate::syntax::{Edit, Features, Item, Span};

impl Document {
    /// The name at the cursor, without `<>`, if it can be renamed.
    pub fn renameable(&self, offset: usize) -> Result<Span, Error> {
        let (_, item) = self.as_written().named_symbol_at(self.offset_in(offset))?;
        Ok(self.span_out(self.as_written().bare(item)).unwrap_or_default())
    }

    fn named_symbol_at(&self, offset: Option<usize>) -> Result<(Symbol, &Item), Error> {
        let (symbol, item) = offset
            .and_then(|offset| self.symbol_at(offset))
            .filter(|(_, item)| item.name().is_some())
            .ok_or_else(|| Error::Refused("only a rule or a named token can be renamed".to_owned()))?;
        let everywhere =
            if self.imports.files.is_empty() { Vec::new() } else { self.grammar.occurrences(|other| other == symbol) };
        if let Some((file, _)) = everywhere.iter().find_map(|(_, item, _)| self.imports.file_at(item.span)) {
            let name = self.grammar.spell(symbol);
            return Err(Error::Refused(format!("`{name}` is in `{}` too, and only this file is changed", file.name())));
        }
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
        let edits = self.as_written().rename_in_grammar(self.offset_in(offset), new_name)?;
        self.edits_out(edits).map_err(|why| Error::Refused(format!("this cannot be renamed: {why}")))
    }

    fn rename_in_grammar(&self, offset: Option<usize>, new_name: &str) -> Result<Vec<Edit>, Error> {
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
            && renamed.syntax_errors() <= self.syntax_errors()
            && renamed.reading.notation.spaced_names.len() <= self.reading.notation.spaced_names.len();
        let writes = &self.syntax().notation.dialect.writes;
        if let Some(why) = (writes.refuses_name)(new).or_else(|| (writes.frozen)(self.syntax())) {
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
