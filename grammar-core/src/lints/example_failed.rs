//! ```text
//! # accept: n +
//!           ^^^ `<sum>` does not accept this: expected `"n"`, found the end of the input
//! <sum> ::= "n" "+" <sum> | "n"
//! ```

use super::Sink;
use crate::analysis::{Outcome, Wanted};
use crate::document::{Code, Document};
use crate::grammar::Nonterminal;
use crate::input::Parser;
use crate::limits::{self, Budget, Cancel, Cancelled, unless_exhausted};
use crate::syntax::{Span, comment_body};

pub(crate) struct Example {
    pub accept: bool,
    /// The whole line of the comment, and the input in it.
    pub line: Span,
    pub input: Span,
    pub rule: Nonterminal,
}

/// An example belongs to the rule that it is written at, and otherwise to the start symbol.
pub(crate) fn examples(document: &Document) -> Vec<Example> {
    let (text, grammar) = (document.text(), &document.grammar);
    let mut found = Vec::new();
    if ["accept:", "reject:"].iter().all(|mark| memchr::memmem::find(text.as_bytes(), mark.as_bytes()).is_none()) {
        return found;
    }
    for (comment, owner) in grammar.syntax.comments() {
        let rule = match owner.and_then(|entry| grammar.syntax.entries[entry].rule()) {
            Some(rule) => grammar.names.symbol(&rule.head).and_then(|symbol| symbol.nonterminal()),
            None => grammar.start.symbols.first().copied(),
        };
        for line in comment_body(text, comment) {
            let Some((mark @ ("accept" | "reject"), input)) = text[line.range()].split_once(':') else { continue };
            let input = Span::new(line.end() - input.trim_start().len(), line.end());
            found.extend(rule.map(|rule| Example { accept: mark == "accept", line, input, rule }));
        }
    }
    found
}

pub(super) fn check(document: &Document, cancel: &Cancel, sink: &mut Sink) -> Result<(), Cancelled> {
    let mut examples = examples(document);
    let grammar = &document.grammar;
    if examples.is_empty() || !sink.shows(Code::ExampleFailed) {
        return Ok(());
    }
    // An example that runs through a broken rule would fail for a reason that is already reported.
    let is_broken = |rule: usize| grammar.names.rules[rule].has_syntax_error(&grammar.syntax);
    if (0..grammar.names.rules.len()).any(is_broken) {
        let mut tainted = vec![false; grammar.names.rules.len()];
        for members in grammar.wants.components().iter() {
            let members = members.iter().map(|&rule| rule as usize);
            let any =
                members.clone().any(|rule| is_broken(rule) || grammar.wants.successors(rule).any(|used| tainted[used]));
            members.for_each(|rule| tainted[rule] = any);
        }
        examples.retain(|example| !tainted[grammar.names.index_for(example.rule)]);
    }
    let mut starts: Vec<Nonterminal> = examples.iter().map(|example| example.rule).collect();
    starts.sort_unstable();
    starts.dedup();
    let parser = Parser::new(document, &starts);
    let mut budget = Budget::new(limits::EXAMPLE_STEPS, cancel);
    for example in examples {
        let (input, name) = (&document.text()[example.input.range()], document.spell(example.rule));
        let Ok(text) = parser.decode(input.as_bytes()) else { continue };
        let outcome = budget
            .spend(grammar.cfg.symbol_count() / 16)
            .and_then(|()| parser.run(example.rule, &text, Wanted::Verdict, &mut budget));
        let message = match unless_exhausted(outcome)? {
            None => {
                sink.limit(
                    example.line,
                    "the examples take too long to parse; this one and those after it are not checked",
                );
                break;
            }
            Some(Outcome::Accepted(_)) if !example.accept => {
                format!("`{name}` accepts this input, which it should reject")
            }
            Some(Outcome::Rejected { position, expected }) if example.accept => {
                format!("`{name}` does not accept this input: {}", parser.rejection(&text, position, &expected).message)
            }
            Some(_) => continue,
        };
        sink.report(Code::ExampleFailed, if input.is_empty() { example.line } else { example.input }, |finding| {
            finding.message = message
        });
    }
    Ok(())
}
