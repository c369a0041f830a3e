//! What is odd about the names, words and literals of a rule.

use super::facts::spells_empty;
use super::{Audit, Oddity, Place};
use crate::reading::costs::FEWEST_SOUND_RULES;
use crate::syntax::{EMPTY_WORDS, Features, TokenKind, is_particle};

/// Words that people use as operators, and that we would take for terminals.
const OPERATOR_WORDS: [&str; 7] = ["except", "excluding", "but", "through", "thru", "U", "∪"];

/// The other terminals of a rule that are weighed against a word for the empty string.
const MOST_NEIGHBOURS: usize = 6;
/// The tokens of a rule that a row of words is compared with, so that the work stays linear in a long rule.
const MOST_COMPARED: usize = 100;

impl Audit<'_> {
    pub(super) fn words(&mut self, head: Place) {
        // The first of the unknown words that stand in a row.
        let mut run = None;
        for place in (2..head.tokens.len()).map(|at| head.moved_to(at)) {
            let is_unknown = place.is(0, TokenKind::Word) && !self.facts.is_defined(place.text(0));
            if is_unknown {
                self.unknown_word(place);
            }
            let is_plain = place.text(0).contains(char::is_lowercase)
                || place.text(0).parse::<char>().is_ok_and(char::is_alphabetic);
            if is_unknown && is_plain && !place.text(0).contains('_') {
                run.get_or_insert(place.at);
                if place.at + 1 == head.tokens.len() {
                    run.take().into_iter().for_each(|start| self.sentence(head.moved_to(start), place.at + 1));
                }
            } else if let Some(start) = run.take() {
                self.sentence(head.moved_to(start), place.at);
            }
            match place.tokens[place.at].kind {
                TokenKind::Quoted => self.literal(place),
                TokenKind::Word if self.has(Features::SINGLE_LETTERS) => self.split_word(place),
                _ => {}
            }
            if place.is_whole_alternative() {
                self.empty_spelling(place);
            }
        }
    }

    fn unknown_word(&mut self, place: Place) {
        let (facts, text) = (self.facts, place.text(0));
        if facts.named.contains(text) && self.has(Features::BARE_PUNCTUATION) {
            self.note_as(Oddity::NeedlessQuotes, place.span(), text);
        }
        let is_keyword = self.has(Features::ANGLED_NAMES) && !facts.quotes_keywords || text.chars().count() == 1;
        let is_empty = EMPTY_WORDS.iter().any(|word| text.eq_ignore_ascii_case(word));
        if !is_keyword && !is_empty && text.contains(char::is_lowercase) {
            self.note_as(Oddity::Undefined, place.span(), text);
        }
        if text.contains(' ') && text.split(' ').any(|word| facts.is_defined(word)) {
            self.note_as(Oddity::MergedNames, place.span(), text);
        }
        let is_head = |c: char| facts.is_defined(c.encode_utf8(&mut [0; 4]));
        let mut capitals = text.chars().filter(|c| c.is_uppercase()).peekable();
        if text.trim_end_matches('\'').len() > 1
            && capitals.peek().is_some()
            && capitals.all(is_head)
            && facts.literals == 0
        {
            self.note_as(Oddity::GluedLetters, place.span(), text);
        }
        let negates = facts.quotes_keywords
            && (text == "not" && place.is(1, TokenKind::Quoted)
                || text == "NOT" && matches!(place.text(-1), "AND" | "BUT"));
        if negates
            || OPERATOR_WORDS.contains(&text)
                && facts.literals > 0
                && self.is_quoting
                && (facts.quotes_keywords || facts.unknown_words().nth(MOST_NEIGHBOURS).is_none())
                && place.follows_operand()
                && place.precedes_operand()
        {
            self.note(Oddity::OperatorWord, place);
        }
    }

    /// Keywords stand two or three in a row, but not with words such as `the` among them, and not beside quoted ones.
    fn sentence(&mut self, first: Place, end: usize) {
        let words = (first.at..end).map(|at| first.moved_to(at).text(0));
        let particles = words.clone().filter(|word| is_particle(word)).count();
        // A sentence has one capital, and a row of names may have one each.
        let capitals = words.clone().filter(|word| word.starts_with(char::is_uppercase)).count();
        let long = words.clone().filter(|word| word.len() > 1).count();
        if capitals == end - first.at && !self.has(Features::ANGLED_NAMES) {
            return;
        }
        let is_sentence = match self.facts.quotes_keywords || self.is_quoting && self.facts.quotes_punctuation() {
            true => long >= 3 && particles >= 1 || long >= 4 && self.has(Features::ANGLED_NAMES) || long >= 5,
            false => long >= 5 && particles >= 2 || long >= 7,
        };
        // Beside quoted keywords and names in angle brackets, two words have no other part to play.
        let last = first.moved_to(end - 1);
        let is_last = last.is_edge(1) || last.starts_line(1);
        let is_remark = self.has(Features::ANGLED_NAMES)
            && self.facts.keywords.len() > 2
            && long > 0
            && end - first.at > 1
            && (is_last || particles > 0);
        let is_aside = long > 2 && particles > 0 && first.text(-1) == "(" && last.text(1) == ")";
        // In any language, a rule is seldom nothing but a row of keywords.
        let is_body = first.at == 2 && last.ends_rule();
        // Among other alternatives that start with such words, it is rather one more phrase of the language.
        let is_phrase = |at: usize| {
            let word = |offset| first.moved_to(at).is(offset, TokenKind::Word);
            at != first.at && first.moved_to(at).is_edge(-1) && word(0) && word(1)
        };
        let is_one_of_many = || (2..first.tokens.len().min(MOST_COMPARED)).filter(|&at| is_phrase(at)).count() > 1;
        let is_line = (first.is_edge(-1) || first.starts_line(0)) && is_last && long >= 4 && !is_one_of_many();
        let is_description = self.has(Features::ANGLED_NAMES) && (long >= 3 && is_body || is_line);
        if is_sentence || is_remark || is_aside || is_description {
            self.note_each(Oddity::Sentence, first.span().join(first.moved_to(end - 1).span()));
        }
    }

    /// Two small letters that touch, in an alternative that has spaces and so could have had one there.
    fn split_word(&mut self, place: Place) {
        let is_small = |offset| place.is(offset, TokenKind::Word) && place.text(offset).starts_with(char::is_lowercase);
        let starts_word = !place.is_glued(0) || !is_small(-1);
        let length =
            (1..).take_while(|&offset| place.is_glued(offset) && is_small(offset)).take(20).count() as isize + 1;
        let is_symbol = |offset| !place.is_edge(offset) && place.text(offset) != "/";
        let is_spaced = !place.is_glued(0) && is_symbol(-1) || !place.is_glued(length) && is_symbol(length);
        // Exercises take their letters from the ends of the alphabet, so `cat` is a word though `cab` may not be.
        let has = |letters: &str| (0..length).any(|offset| letters.contains(place.text(offset)));
        let reads_as_word =
            length > 2 && has("aeiou") && has("lmnorstw") && !(place.is_glued(length) && place.is_name(length));
        if starts_word && is_small(0) && length > 1 && (is_spaced || reads_as_word && !place.is_glued(0)) {
            self.note_as(Oddity::SplitWord, place.span(), (place.text(0), place.text(1)));
        }
    }

    fn empty_spelling(&mut self, place: Place) {
        let (facts, text) = (self.facts, place.text(0));
        let is_candidate = facts.empty_spellings.contains(&(text, true)) && !facts.is_defined(text);
        let Some(is_likely) = is_candidate.then(|| spells_empty(text)).flatten() else { return };
        let body = (2..place.tokens.len()).filter(|&at| at != place.at).map(|at| place.moved_to(at));
        let is_terminal = |other: &Place| {
            other.is_whole_alternative() && other.tokens[other.at].kind.is_atom() && !facts.is_defined(other.text(0))
        };
        let terminals: Vec<Place> = body.clone().filter(is_terminal).take(MOST_NEIGHBOURS).collect();
        // A language about lambdas has the terminal `"λ"`.
        let is_very_likely = is_likely && (text != "\"λ\"" || terminals.is_empty())
            || self.stands_out(text)
            || matches!(text, "e" | "E") && terminals.is_empty() && self.is_only_letter(text);
        if self.syntax.notation.empty_word.as_deref() == Some(text) {
            // A rule such as `sign ::= "+" | "-" | lambda` is common enough.
            for other in terminals.into_iter().skip(if is_very_likely { 3 } else { 0 }) {
                self.note_each(Oddity::EmptyAmongTerminals, other.span());
            }
        } else if !place.is(0, TokenKind::Empty) && (is_likely || !facts.spells_empties) {
            let name = place.moved_to(0).text(0);
            let is_only_body = place.tokens.len() <= 4 && facts.definitions(name) == 1;
            if names_value(name, text) {
                return;
            } else if is_very_likely && !is_only_body {
                self.note_each(Oddity::VeryLikelyEmpty, place.span());
            } else if terminals.len() < 2 && !is_only_body {
                self.note_each(Oddity::LikelyEmpty, place.span());
            }
            let others = body.clone().filter(|other| other.is(0, TokenKind::Bar)).count();
            if others > 0 && body.filter(|other| other.text(0) == name).count() >= others && terminals.is_empty() {
                self.note_each(Oddity::EndsList, place.span());
            }
        }
    }

    /// Whether a letter is the only one among rules and tokens that all have longer names.
    fn is_only_letter(&self, letter: &str) -> bool {
        let mut names = self.facts.heads().chain(self.facts.unknown_words());
        self.facts.heads().count() > FEWEST_SOUND_RULES
            && names.all(|name| name == letter || name.chars().nth(1).is_some())
    }

    /// Whether a bare symbol is written as none of the file's terminals is. `NULL` and `nil` may well be tokens.
    fn stands_out(&self, text: &str) -> bool {
        let is_small = |word: &&str| word.contains(char::is_lowercase);
        let is_only_small_word = || {
            let (small, capitals): (Vec<&str>, Vec<&str>) = self.facts.unknown_words().partition(is_small);
            // One more word may be a name that is being typed.
            let is_nearly_alone = small.len() <= 2 && small.contains(&text);
            is_nearly_alone && capitals.len() >= 3 || small.len() + capitals.len() <= 2 && self.facts.literals >= 3
        };
        text.chars().count() == 1 && self.is_quoting && (self.facts.quotes_keywords || is_only_small_word())
    }
}

/// `literal ::= number | null`
fn names_value(rule: &str, word: &str) -> bool {
    let (rule, word) = (rule.to_lowercase(), word.to_lowercase());
    matches!(&word[..], "null" | "nil" | "none")
        && ["value", "literal", "const", "primary", "atom", "type"]
            .iter()
            .any(|kind| rule.trim_end_matches('>').ends_with(kind))
}
