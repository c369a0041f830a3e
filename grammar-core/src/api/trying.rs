//! Trying a grammar out: parsing an input, making sentences up, and exporting it.

use super::Error;
use crate::analysis::Wanted;
use crate::document::{Document, Target};
use crate::export::{self, Export};
use crate::input::{Parse, Parser, Sampling, Sentences};
use crate::limits::{self, Budget, Cancel};
use crate::parsers::{self, Ruling, Table, Trace};

impl Document {
    /// Whether the main start symbol derives `input`, and how. Declared precedence plays no part.
    pub fn parse(&self, input: &str, cancel: &Cancel) -> Result<Parse, Error> {
        let mut parsed = self.parse_bytes(input.as_bytes(), cancel)?;
        if let Parse::Rejected(rejection) = &mut parsed {
            // A grammar over octets can fail inside a character.
            rejection.offset = input.floor_char_boundary(rejection.offset);
        }
        Ok(parsed)
    }

    /// Like [`Document::parse`]. A grammar over octets matches the bytes; any other rejects what is not UTF-8.
    pub fn parse_bytes(&self, input: &[u8], cancel: &Cancel) -> Result<Parse, Error> {
        match self.parsed(input, Wanted::Trees, cancel) {
            // The verdict alone takes far less, and a rejection needs no tree.
            Err(Error::Limit(_)) => match self.parsed(input, Wanted::Verdict, cancel)? {
                Parse::Accepted(_) => {
                    Err(Error::Limit("the input is a sentence, but its tree is too large".to_owned()))
                }
                rejected => Ok(rejected),
            },
            parsed => parsed,
        }
    }

    /// Whether [`Document::parse_bytes`] accepts `input`. No tree is built, so the input can be far longer.
    pub fn accepts(&self, input: &[u8], cancel: &Cancel) -> Result<bool, Error> {
        Ok(matches!(self.parsed(input, Wanted::Verdict, cancel)?, Parse::Accepted(_)))
    }

    fn parsed(&self, input: &[u8], wanted: Wanted, cancel: &Cancel) -> Result<Parse, Error> {
        let start = self.start()?;
        if input.len() > limits::MAX_FILE_BYTES {
            return Err(Error::Limit(format!("the input is larger than {} MiB", limits::MAX_FILE_BYTES >> 20)));
        }
        let further = if wanted == Wanted::Verdict { input.len() * limits::VERDICT_STEPS_A_BYTE } else { 0 };
        let mut budget = Budget::new(limits::PARSE_STEPS + further, cancel);
        let parsed = Parser::new(self, &[start]).parse(start, input, wanted, &mut budget);
        parsed.map_err(|stop| stop.explained("parsing this input takes too many steps; try a shorter one"))
    }

    /// What declared precedence does to `input`, whose result from [`Document::parse`] is `parse`. The tree that an
    /// LALR(1) parser builds is put first there. `None` if precedence plays no part.
    pub fn apply_precedence(&self, input: &str, parse: &mut Parse, cancel: &Cancel) -> Result<Option<Ruling>, Error> {
        if self.declares_precedence() { parsers::rule_on(self, input, parse, cancel) } else { Ok(None) }
    }

    /// The table for [`Target::Ll1`] or for one of the LR targets.
    pub fn table(&self, kind: Target, cancel: &Cancel) -> Result<Table<'_>, Error> {
        Table::new(self, kind, cancel)
    }

    /// Parses `input` with the table of [`Document::table`].
    pub fn trace(&self, kind: Target, input: &str, cancel: &Cancel) -> Result<Trace, Error> {
        self.table(kind, cancel)?.trace(input, cancel)
    }

    /// Whether some token has a level from `%left` or its kin.
    pub fn declares_precedence(&self) -> bool {
        self.grammar.cfg.precedences.iter().any(Option::is_some)
    }

    /// At most `count` sentences of at most `longest` tokens.
    pub fn generate(&self, sampling: Sampling, count: usize, longest: usize) -> Result<Sentences, Error> {
        let document = self.behind_lexer();
        document.sentences(document.start()?, sampling, count, longest)
    }

    /// The grammar in another notation, or as a parser.
    pub fn export(&self, format: Export) -> Result<String, Error> {
        self.start()?;
        if let Some(fault) = self.imports.faults.first() {
            return Err(Error::Refused(fault.message.clone()));
        }
        if let Some(error) = self.syntax().entries.iter().find_map(|entry| entry.error.as_ref()) {
            if let Some((file, span)) = self.imports.file_at(error.span) {
                let (line, name) = (file.line(span), file.name());
                return Err(Error::Refused(format!(
                    "a rule would be lost to the syntax error in line {line} of `{name}`"
                )));
            }
            let line = crate::syntax::line_breaks(&self.syntax().text[..error.span.start()]) + 1;
            return Err(Error::Refused(format!(
                "a rule would be lost to the syntax error in line {line}: {}",
                error.message
            )));
        }
        export::export(self.analysed(), format).map_err(Error::Refused)
    }
}
