//! Trying a grammar out: parsing an input, making sentences up, and exporting it.

use indexmap::IndexSet;

use super::Error;
use crate::analysis::{Wanted, covering_sentences, random_sentence, shortest_sentences};
use crate::document::{Document, Target};
use crate::export::{self, Export};
use crate::input::{Lexicon, Parse, Parser};
use crate::limits::{self, Budget, Cancel};
use crate::parsers::{self, Ruling, Table, Trace};
use crate::wording::counted;

/// Which sentences to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sampling {
    /// The shortest, in order of length.
    Shortest,
    /// Different random ones; the same seed gives the same ones.
    Random(u64),
    /// Short ones that together use every alternative.
    Covering,
}

/// Sentences of a grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sentences {
    /// Each is its tokens, unquoted, with a space between tokens but not between characters.
    pub sentences: Vec<String>,
    /// Why there are fewer than were asked for.
    pub shortfall: Option<String>,
}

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
        self.behind_lexer().sentences(sampling, count, longest)
    }

    fn sentences(&self, sampling: Sampling, count: usize, longest: usize) -> Result<Sentences, Error> {
        let (start, grammar, cancel) = (self.start()?, self.analysis.reduced(), Cancel::default());
        if !grammar.usefulness.productive[start] {
            return Err(Error::Refused(format!("`{}` derives no sentence", self.spell(start))));
        }
        let least = grammar.shortest().length(crate::grammar::Symbol::Nonterminal(start)) as usize;
        let longest = longest.min(limits::SENTENCE_TOKENS);
        if least > longest {
            let least = if least > limits::SENTENCE_TOKENS {
                format!("more than {} tokens", limits::SENTENCE_TOKENS)
            } else {
                counted(least, "token")
            };
            return Err(Error::Refused(format!("no sentence is that short; the shortest has {least}")));
        }
        let mut budget = Budget::new(limits::GENERATION_STEPS, &cancel);
        let (mut found, mut shortfall) = (Vec::new(), None);
        match sampling {
            Sampling::Shortest => drop(shortest_sentences(grammar, start, (count, longest), &mut found, &mut budget)),
            Sampling::Random(seed) => {
                let (mut random, mut distinct, mut repeats) = (fastrand::Rng::with_seed(seed), IndexSet::new(), 0);
                while distinct.len() < count && repeats < 200 {
                    let Some(sentence) = random_sentence(grammar, start, longest, &mut random, &mut budget) else {
                        break;
                    };
                    repeats = if distinct.insert(sentence) { 0 } else { repeats + 1 };
                }
                found.extend(distinct);
            }
            Sampling::Covering => {
                let (sentences, missed) = covering_sentences(grammar, longest, &mut budget);
                let cut = (sentences.len() > count)
                    .then(|| format!("covering every alternative takes {} sentences", sentences.len()));
                shortfall = cut.or((missed > 0)
                    .then(|| format!("{} not covered within {longest} tokens", counted(missed, "alternative"))));
                found.extend(sentences.into_iter().take(count));
            }
        }
        if budget.is_spent() {
            shortfall = Some(format!(
                "stopped after {}, at the limit of {} steps",
                counted(found.len(), "sentence"),
                limits::GENERATION_STEPS
            ));
        }
        let (lexicon, mut plain) = (Lexicon::new(&self.grammar, &[]), Vec::new());
        let mut random =
            if let Sampling::Random(seed) = sampling { Some(fastrand::Rng::with_seed(seed)) } else { None };
        let texts = found.iter().map(|tokens| lexicon.sentence(tokens, random.as_mut(), &mut plain));
        Ok(Sentences { sentences: texts.collect(), shortfall })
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
