//! Makes sentences up, and writes each as a text that `parse` takes.

use indexmap::IndexSet;

use super::Lexicon;
use crate::analysis::{covering_sentences, random_sentence, shortest_sentences};
use crate::document::Document;
use crate::error::Error;
use crate::grammar::{Nonterminal, Symbol};
use crate::limits::{self, Budget, Cancel};
use crate::wording::counted;

/// Random sentences in a row that were all made before. After so many, the language probably has no others.
const MOST_REPEATS: usize = 200;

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
    /// At most `count` sentences of `start`, of at most `longest` tokens.
    pub(crate) fn sentences(
        &self,
        start: Nonterminal,
        sampling: Sampling,
        count: usize,
        longest: usize,
    ) -> Result<Sentences, Error> {
        let (grammar, cancel) = (self.analysis.reduced(), Cancel::default());
        if !grammar.usefulness.productive[start] {
            return Err(Error::Refused(format!("`{}` derives no sentence", self.spell(start))));
        }
        let least = grammar.shortest().length(Symbol::Nonterminal(start)) as usize;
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
                while distinct.len() < count && repeats < MOST_REPEATS {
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
}
