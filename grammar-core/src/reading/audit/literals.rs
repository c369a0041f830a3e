//! What is odd about the text between a pair of quotes.

use super::{Audit, Oddity, Place};
use crate::syntax::{Features, Span, TokenKind, is_space, unescaped_marks};

/// Angle brackets of one literal that are looked at.
const MOST_NAMES: usize = 20;
/// Two words may be a keyword, as `end if` is.
const FEWEST_WORDS_OF_PROSE: usize = 3;

impl Audit<'_> {
    pub(super) fn literal(&mut self, place: Place) {
        let text = place.text(0);
        let padded = text.get(1..text.len() - 1).unwrap_or_default();
        let inside = padded.trim_matches(is_space);
        let is_name = |word: &str| word.len() > 2 && self.facts.is_defined(word) && !self.has(Features::ANGLED_NAMES);
        let is_bracketed = inside.starts_with(['{', '[', '(']) && inside.contains(char::is_alphabetic);
        if inside.len() + 2 <= padded.len()
            && (is_bracketed || inside.contains(" | ") || inside.contains('_') && is_name(inside))
            || self.hides_rule(inside)
            || self.spells_its_contents(place, inside)
        {
            self.note_each(Oddity::SymbolsInLiteral, place.span());
        } else if is_description(place, inside) {
            self.note_each(Oddity::ProseInLiteral, place.span());
        } else if self.has(Features::ANGLED_NAMES) {
            self.names_in_literal(place);
        }
        self.escape(place, padded);
    }

    /// `"'' text "''`, where a rule that nothing uses is a word beside a quote.
    fn hides_rule(&self, inside: &str) -> bool {
        let is_lost = |word: &str| word.len() > 2 && self.facts.is_defined(word) && !self.facts.is_used(word);
        inside.contains(['"', '\'']) && inside.contains(is_space) && inside.split(is_space).any(is_lost)
    }

    /// `string ::= "{character}"` or `char_literal ::= 'letter'`, where the quotes are those of the language.
    fn spells_its_contents(&self, place: Place, inside: &str) -> bool {
        let name = inside.trim_start_matches(['{', '[', '(']).trim_end_matches(['}', ']', ')', '*', '+', '?']);
        let head = place.moved_to(0).text(0);
        let is_about_quotes = ["str", "char"].iter().any(|word| head.to_lowercase().contains(word));
        let is_body = place.at == 2 && place.ends_rule();
        // `"char"` and `"string"` are also the names of types.
        let is_type = inside == name && ["str", "char"].iter().any(|word| name.to_lowercase().starts_with(word));
        name.len() > 2 && is_about_quotes && is_body && !is_type && name != head && self.facts.is_defined(name)
    }

    fn escape(&mut self, place: Place, inside: &str) {
        if let Some(marks) = unescaped_marks(inside) {
            return self.escaped_marks(place, &marks);
        }
        let [b'\\', mark] = *inside.as_bytes() else { return };
        let is_choice = [-1, 1].iter().any(|&side| place.is(side, TokenKind::Bar));
        let is_needless = matches!(mark, b'"' | b'\'') && !place.text(0).starts_with(char::from(mark));
        if !self.has(Features::ESCAPES) && mark == b'\\' {
            self.note(Oddity::UnreadEscape, place);
        } else if is_needless
            && is_choice
            && !place.moved_to(0).text(0).to_lowercase().contains("esc")
            && self.facts.quoted.contains(&inside[1..])
            && self.has(Features::ESCAPES)
            && !self.has(Features::KEPT_BACKSLASHES)
        {
            self.note(Oddity::NeedlessEscape, place);
        }
    }

    /// `"\+"` is the plus of someone who thinks of regexes, unless the language has both or is full of backslashes.
    fn escaped_marks(&mut self, place: Place, marks: &str) {
        let is_meant = self.facts.quoted.contains(marks)
            || self.facts.keywords.iter().any(|keyword| keyword.starts_with('\\'))
            || place.moved_to(0).text(0).to_lowercase().contains("esc");
        match self.has(Features::ESCAPED_MARKS) {
            true if is_meant => self.note_as(Oddity::LostBackslash, place.span(), marks),
            false if !is_meant => self.note_as(Oddity::EscapeInLiteral, place.span(), marks),
            _ => {}
        }
    }

    fn names_in_literal(&mut self, place: Place) {
        let (text, start) = (place.text(0), place.span().start());
        for (open, _) in text.match_indices('<').take(MOST_NAMES) {
            let Some(length) = text[open..].find('>') else { return };
            let name = &text[open..=open + length];
            // A grammar of HTML has both the rule `<title>` and the tag `"<title>"`.
            let is_tag =
                name.len() + 2 == text.len() && (name == place.moved_to(0).text(0) || self.facts.has_closing_tags);
            if self.facts.is_defined(name) && !is_tag {
                self.note_as(Oddity::NameInLiteral, Span::new(start + open, start + open + name.len()), name);
            }
        }
    }
}

/// Whether a literal of several words is an alternative of a rule for one character, in whatever language.
fn is_description(place: Place, inside: &str) -> bool {
    let head = place.moved_to(0).text(0).to_lowercase();
    let is_character = ["char", "carac", "letter", "letra", "lettre"].iter().any(|word| head.contains(word));
    let has_short_sibling =
        || (2..place.tokens.len()).take(MOST_NAMES).any(|at| matches!(place.moved_to(at).text(0).len(), 3 | 5));
    let words = inside.split_whitespace().filter(|word| word.chars().all(char::is_alphabetic));
    is_character && place.is_edge(-1) && words.count() >= FEWEST_WORDS_OF_PROSE && has_short_sibling()
}
