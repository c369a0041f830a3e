//! Trying a grammar from any of its rules, and keeping what was tried as an example.

use super::Error;
use crate::document::{Document, Target};
use crate::input::Parse;
use crate::input::{Sampling, Sentences};
use crate::limits::Cancel;
use crate::parsers::{Ruling, Table};
use crate::rewrites;
use crate::syntax::Edit;

/// A grammar with one of its rules as the start symbol.
pub struct Trial(Document);

impl Document {
    /// For the rule of this name, or else for the main start symbol.
    pub fn trial(&self, rule: Option<&str>) -> Result<Trial, Error> {
        let main = self.grammar.names.index_for(self.start()?);
        let index = rule.map_or(Ok(main), |name| self.index_of(name))?;
        let document = if index == main { Some(self.clone()) } else { self.starting_at(index) };
        let token = || format!("`{}` is a token, and no parser starts from one", rule.unwrap_or_default());
        document.map(Trial).ok_or_else(|| Error::Refused(token()))
    }

    /// Edits that write `input` above a rule as an `accept:` example, or else as a `reject:` one. Without `rule`, it is
    /// for the main start symbol.
    pub fn example_edits(&self, rule: Option<&str>, input: &str, accept: bool) -> Result<Vec<Edit>, Error> {
        let main = self.grammar.names.index_for(self.start()?);
        let index = rule.map_or(Ok(main), |name| self.index_of(name))?;
        let edits =
            rewrites::keep_example(self.analysed(), index, input, accept).and_then(|it| self.edits_out(vec![it]));
        edits.map_err(|why| Error::Refused(format!("the input cannot be kept: {why}")))
    }

    fn index_of(&self, name: &str) -> Result<usize, Error> {
        self.grammar.names.rule_index(name).ok_or_else(|| Error::Refused(format!("`{name}` heads no rule")))
    }
}

impl Trial {
    /// The trees of `input`, as [`Document::parse`] and then [`Document::apply_precedence`] give them.
    pub fn parse(&self, input: &str, cancel: &Cancel) -> Result<(Parse, Option<Ruling>), Error> {
        let mut parse = self.0.parse(input, cancel)?;
        let ruling = self.0.apply_precedence(input, &mut parse, cancel)?;
        Ok((parse, ruling))
    }

    /// Unlike that of [`Document::table`], this is the table of the parser behind the lexer, which findings are about.
    pub fn table(&self, kind: Target, cancel: &Cancel) -> Result<Table<'_>, Error> {
        Table::new(self.0.behind_lexer(), kind, cancel)
    }

    /// As [`Document::generate`].
    pub fn generate(&self, sampling: Sampling, count: usize, longest: usize) -> Result<Sentences, Error> {
        self.0.generate(sampling, count, longest)
    }
}
