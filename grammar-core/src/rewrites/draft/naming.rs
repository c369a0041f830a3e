//! Free names for new rules, in the style of the file's own.

use super::{Draft, RuleId};
use crate::syntax::Features;

/// What a new rule's name adds to its parent's.
#[derive(Clone, Copy)]
pub(crate) enum Suffix<'a> {
    /// `A'` where the file can have primes, and otherwise this word.
    Prime(&'a str),
    Word(&'a str),
    /// The name of another rule.
    Rule(RuleId),
}

impl Draft<'_> {
    pub(super) fn free_name(&self, parent: RuleId, suffix: Suffix) -> String {
        let (names, notation) = (&self.document.grammar.names, &self.document.syntax().notation);
        let base = &self.rules[parent].name;
        let is_free = |name: &String| !names.is_taken(name) && !self.fresh_names.contains(names.key(name).as_ref());
        let is_textbook = notation.dialect.writes.by_hand || base.trim_end_matches('\'').chars().count() == 1;
        let takes_primes = notation.dialect.writes.primes
            && (names.rules[self.rules[parent].anchor].angled
                || self.style.has_primes
                || is_textbook && self.style.quote != Some('\''));
        let primes = (1..=3).map(|count| format!("{base}{}", "'".repeat(count)));
        if notation.has(Features::SINGLE_LETTERS) {
            let letters =
                (0..).flat_map(|primes| ('A'..='Z').map(move |letter| format!("{letter}{}", "'".repeat(primes))));
            return primes.chain(letters).find(is_free).unwrap_or_default();
        }
        let word = match suffix {
            Suffix::Prime(word) | Suffix::Word(word) => word,
            Suffix::Rule(rule) => &self.rules[rule].name,
        };
        let stem = self.joined(&base.replace('\'', ""), &word.replace('\'', ""));
        let primes =
            primes.filter(|name| takes_primes && matches!(suffix, Suffix::Prime(_)) && !name.ends_with("''''"));
        // Counting on from the number of new rules finds a free name at once, however many share a stem.
        let numbered = (2..10).chain(self.fresh_names.len() + 10..).map(|number| format!("{stem}{number}"));
        primes.chain([stem.clone()]).chain(numbered).find(is_free).unwrap_or_default()
    }

    fn joined(&self, base: &str, word: &str) -> String {
        let shouts = base.len() > 1 && base.contains(char::is_uppercase) && !base.contains(char::is_lowercase);
        let word = if shouts { word.to_uppercase() } else { word.to_owned() };
        // `S-b` would be read as a range of characters.
        let is_range = |joiner: &char| *joiner == '-' && base.len() == 1 && word.len() == 1;
        match self.style.joiner.filter(|joiner| !is_range(joiner)) {
            Some(joiner) => format!("{base}{joiner}{word}"),
            None => word
                .chars()
                .take(1)
                .flat_map(char::to_uppercase)
                .chain(word.chars().skip(1))
                .fold(base.to_owned(), |name, c| name + c.encode_utf8(&mut [0; 4])),
        }
    }
}
