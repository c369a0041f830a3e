//! Some sentences to start from, and the rules that an input can be tried on.

use grammar_core::{Error, Sampling, Trial};
use maud::{Markup, html};
use serde_json::{Value, json};

use super::marked::{Marked, Style};
use super::{Content, Request};
use crate::report::source::Source;
use crate::report::{limits, text};

/// Sentences in all. They take two or three lines of a narrow pane.
const COUNT: usize = 5;
/// Of those, how many are the shortest. The others are random.
const SHORTEST: usize = 2;
/// Tokens in a sentence. The first bound gives trees that fit in a pane; the second is for grammars with none so short.
const LENGTHS: [usize; 2] = [9, 200];
/// Characters of a sentence that its button shows.
const LABEL: usize = 40;

pub struct Samples<'a> {
    source: &'a Source<'a>,
    sentences: Vec<String>,
    seed: u64,
}

impl<'a> Samples<'a> {
    pub fn new(source: &'a Source<'a>, trial: Option<&Trial>, request: &Request) -> Samples<'a> {
        let make = |sampling, count| {
            let made = LENGTHS.into_iter().find_map(|longest| trial?.generate(sampling, count, longest).ok());
            made.unwrap_or_default().sentences
        };
        let mut sentences = if request.seed == 0 { make(Sampling::Shortest, SHORTEST) } else { Vec::new() };
        for sentence in make(Sampling::Random(request.seed), COUNT) {
            if sentences.len() < COUNT && !sentences.contains(&sentence) {
                sentences.push(sentence);
            }
        }
        Samples { source, sentences, seed: request.seed }
    }

    /// Each button's label, and what it changes.
    fn buttons(&self) -> Vec<(String, Value)> {
        let label = |sentence: &str| if sentence.is_empty() { "ε".to_owned() } else { text::legible(sentence, LABEL) };
        self.sentences.iter().map(|sentence| (label(sentence), json!({"input": sentence, "step": 0}))).collect()
    }

    /// `None` where the language seems to have no other sentences.
    fn others(&self) -> Option<Value> {
        (self.sentences.len() == COUNT).then(|| json!({"seed": self.seed.wrapping_add(1)}))
    }
}

impl Content for Samples<'_> {
    fn html(&self) -> Result<Markup, Error> {
        Ok(html! {
            @if !self.sentences.is_empty() {
                div.chips {
                    span.label { "Samples" }
                    @for (label, change) in self.buttons() { button.chip data-set=(change) { (label) } }
                    @if let Some(change) = self.others() { button.link data-set=(change) { "others" } }
                }
            }
        })
    }

    fn text(&self, out: &mut Marked) {
        if self.sentences.is_empty() {
            return;
        }
        out.line("Samples", Style::Heading);
        for (label, change) in self.buttons().into_iter().chain(self.others().map(|it| ("others…".to_owned(), it))) {
            out.plain("  ").button(&label, false, change).end_line();
        }
    }

    fn facts(&self) -> Value {
        let rules = self.source.rules.iter().filter(|rule| !rule.is_token).take(limits::RULES);
        json!({"rules": rules.map(|rule| &rule.name).collect::<Vec<_>>(), "main": self.source.document.starts().first()})
    }
}
