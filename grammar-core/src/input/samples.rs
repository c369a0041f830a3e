//! A text that a terminal matches.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::Lexicon;
use crate::grammar::{Terminal, plainest};

const LONGEST_SAMPLE: usize = 1000;

impl Lexicon<'_> {
    /// A literal's text, a token's name, or a short match of a class or a regex.
    pub fn sample(&self, terminal: Terminal) -> String {
        let of_pattern = || {
            let mut text = String::new();
            write_sample(&regex_syntax::parse(&self.pattern(terminal)?).ok()?, &mut text);
            Some(text)
        };
        let literal = self.fixed_text(terminal).map(|(text, _)| text.to_owned());
        literal
            .or_else(of_pattern)
            .or_else(|| self.name(terminal))
            .unwrap_or_else(|| self.grammar.terminal_id(terminal))
    }

    pub fn sentence(&self, terminals: &[Terminal]) -> String {
        // Where the grammar spells out spaces, one more would make another text.
        let gap = if self.skipped.is_empty() { "" } else { " " };
        terminals.iter().map(|&terminal| self.sample(terminal)).collect::<Vec<_>>().join(gap)
    }
}

fn write_sample(pattern: &Hir, text: &mut String) {
    match pattern.kind() {
        HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => text.extend(plainest(class)),
        HirKind::Repetition(repetition) => {
            // A token of no length would vanish from the sentence.
            let times = repetition.min.max(u32::from(text.is_empty() && repetition.max.is_none()));
            for _ in 0..times.min(LONGEST_SAMPLE as u32) {
                let before = text.len();
                if before < LONGEST_SAMPLE {
                    write_sample(&repetition.sub, text);
                }
                if text.len() == before {
                    break;
                }
            }
        }
        HirKind::Capture(capture) => write_sample(&capture.sub, text),
        HirKind::Concat(parts) => parts.iter().for_each(|part| write_sample(part, text)),
        HirKind::Alternation(choices) => write_sample(&choices[0], text),
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => {}
    }
}
