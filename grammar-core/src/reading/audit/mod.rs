//! Goes through one reading of a file, entry by entry, and notes what is odd about it. The prices are in `costs`.

mod alternatives;
mod bars;
mod brackets;
mod facts;
mod literals;
mod place;
mod punctuation;
mod rarities;
mod skipped;
mod words;

use std::hash::{BuildHasher, Hash};

pub(super) use facts::Facts;
use place::Place;
pub(super) use rarities::rarities;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::costs::{MOST_FOR_A_LINE, Note, Oddity};
use crate::syntax::{
    Alternative, Entry, Features, Item, ItemKind, Rule, Span, Syntax, TokenKind, indentation, is_enumeration, line_end,
    next_line,
};

struct Audit<'a> {
    syntax: &'a Syntax,
    facts: &'a Facts<'a>,
    extension: &'a str,
    /// Bare punctuation is the exception in this file.
    is_quoting: bool,
    notes: Vec<Note>,
}

/// The oddities of a reading, in the order of the text.
pub(super) fn notes(syntax: &Syntax, facts: &Facts, extension: &str) -> Vec<Note> {
    let quoted = facts.quoted_by_choice().count();
    // Whoever joins symbols with commas has no bare punctuation left for terminals.
    let may_be_bare = syntax.notation.has(Features::BARE_PUNCTUATION) && !syntax.notation.has(Features::COMMAS);
    let is_quoting = !may_be_bare || quoted >= 3 && quoted >= 2 * facts.bare.len();
    let mut audit = Audit { syntax, facts, extension, is_quoting, notes: Vec::new() };
    let first_rule = syntax.entries.iter().position(|entry| entry.rule().is_some());
    let mut tokens = Vec::new();
    for (index, entry) in syntax.entries.iter().enumerate() {
        audit.errors(entry);
        audit.comments(index);
        let Some(rule) = entry.rule() else {
            audit.prose(entry);
            continue;
        };
        facts::significant(entry, &mut tokens);
        let head = Place { text: &syntax.text, tokens: &tokens, at: 0 };
        audit.head(entry, rule, Some(index) == first_rule);
        audit.labels(entry);
        audit.borrowed(entry);
        audit.terminator(entry, head);
        // Its members are terminals whatever they look like, and stand in no sequence.
        let body = entry.tokens.partition_point(|token| token.span.start() < rule.definer.end());
        if is_enumeration(&syntax.text, &entry.tokens[body..]) {
            continue;
        }
        audit.brackets(head, entry.error.is_some());
        audit.words(head);
        audit.lost_bar(rule);
        audit.alphabet_without_bars(rule);
        audit.lines_of(head, rule);
        for place in (2..tokens.len()).map(|at| head.moved_to(at)) {
            audit.punctuation(place);
            audit.keyword_as_rule(place);
        }
    }
    audit.notes.sort_by_key(|note| note.span.start());
    audit.notes
}

/// What the notes cost together.
pub(super) fn total(text: &str, notes: &[Note]) -> u32 {
    let mut seen = FxHashSet::default();
    let (mut sum, mut on_line, mut end) = (0, 0, 0);
    for note in notes.iter().filter(|note| seen.insert(note.key)) {
        if note.span.start() > end {
            (sum, on_line, end) = (sum + on_line, 0, line_end(text, note.span.start()));
        }
        on_line = MOST_FOR_A_LINE.min(on_line + note.oddity.points());
    }
    sum + on_line
}

impl Audit<'_> {
    fn has(&self, features: Features) -> bool {
        self.syntax.notation.has(features)
    }

    /// Notes of one oddity with one `key` count once.
    fn note_as(&mut self, oddity: Oddity, span: Span, key: impl Hash) {
        self.notes.push(Note { oddity, span, key: FxBuildHasher.hash_one((oddity, key)) });
    }

    /// An oddity that counts wherever it is.
    fn note_each(&mut self, oddity: Oddity, span: Span) {
        self.note_as(oddity, span, span);
    }

    /// An oddity of one token, which counts once for each token that it follows.
    fn note(&mut self, oddity: Oddity, place: Place) {
        self.note_as(oddity, place.span(), (place.text(-1), place.text(0)));
    }

    fn errors(&mut self, entry: &Entry) {
        let Some(error) = &entry.error else { return };
        self.note_each(Oddity::SyntaxError, error.span);
        for line in self.lines(entry.span).skip(1) {
            self.note_each(Oddity::BrokenLine, line);
        }
    }

    fn lines(&self, span: Span) -> impl Iterator<Item = Span> + use<> {
        let text = std::sync::Arc::clone(&self.syntax.text);
        let mut at = span.start();
        std::iter::from_fn(move || {
            let start = text.len() - text[at..].trim_start().len();
            at = next_line(&text, start);
            (start < span.end()).then(|| Span::new(start, line_end(&text, start).min(span.end())))
        })
    }

    fn head(&mut self, entry: &Entry, rule: &Rule, is_first: bool) {
        let (definer, notation) = (self.syntax.slice(rule.definer), &self.syntax.notation);
        let is_used = self.facts.is_used(self.syntax.slice(rule.head.span));
        if definer != notation.definer && definer != "=/" {
            let is_broken =
                notation.definer == "::=" && (definer == "::" || definer.contains(' ') || definer.len() > 4);
            // Each unused one may be a line of a sample program, but those that are used show one habit.
            let key = (definer, (!is_used).then_some(rule.definer));
            self.note_as(if is_broken { Oddity::BrokenDefiner } else { Oddity::OtherDefiner }, rule.definer, key);
        }
        if !is_used && !is_first {
            self.note_as(Oddity::Unused, rule.head.span, rule.name());
        }
        let between = self.syntax.slice(Span::new(rule.head.span.end(), rule.definer.start()));
        if between.starts_with(['(', '<']) && !between.starts_with("(*") && !notation.is_fixed() {
            let is_read = rule.template.is_some() || !rule.alternatives.is_empty() || entry.error.is_some();
            self.note_each(if is_read { Oddity::Parameters } else { Oddity::UnreadParameters }, rule.head.span);
        }
        if self.has(Features::HIDING) && self.facts.has_only_angled_heads {
            self.note_each(Oddity::AllHidden, rule.head.span);
        }
        if self.has(Features::COMMAS) && !self.has(Features::SPACED_NAMES) && is_spaced(&rule.head) {
            self.note_each(Oddity::SpacedHead, rule.head.span);
        }
        if indentation(&self.syntax.text, entry.span.start()).is_none() {
            let before = self.syntax.text[..entry.span.start()].trim_end();
            let is_ended = notation.terminator.is_some_and(|end| before.ends_with(end));
            let oddity = match self.has(Features::SHARED_LINES) && !is_ended {
                true if self.facts.definitions(rule.name()) > 1 => Oddity::NoLostLineBreak,
                true => Oddity::LostLineBreak,
                false => Oddity::SharedLine,
            };
            self.note_each(oddity, rule.head.span);
        }
        if self.facts.definitions(rule.name()) > 1 || rule.alternatives.is_empty() {
            return;
        }
        if all_need(&rule.alternatives, &rule.head) {
            self.note_each(Oddity::NoWayOut, rule.head.span);
        }
        let is_blank =
            rule.alternatives.iter().all(|alternative| alternative.items.is_empty() && !alternative.annotated);
        let is_empty_by_name =
            rule.name().to_lowercase().contains("empty") || rule.name().to_lowercase().starts_with("eps");
        let is_remarked = entry.comments().any(|comment| comment.start() > rule.definer.start());
        if is_blank && !is_empty_by_name && !is_remarked {
            self.note_each(Oddity::NoBody, rule.head.span);
        }
        if let [only] = &rule.alternatives[..]
            && let [item] = &only.items[..]
            && matches!(&item.kind, ItemKind::Repeat { body, .. } if body.kind == rule.head.kind)
        {
            self.note_each(Oddity::LoopOfItself, item.span);
        }
    }

    fn labels(&mut self, entry: &Entry) {
        if self.syntax.notation.adds(Features::LABELS) {
            let oddity =
                if self.facts.bare.len() > 1 && !self.is_quoting { Oddity::LabelAmongBare } else { Oddity::Label };
            let labels = entry.tokens.iter().filter(|token| token.kind == TokenKind::Annotation);
            labels.for_each(|label| self.note_as(oddity, label.span, ()));
        }
    }

    /// The reader of ABNF lets these pass, but in a file of another name they speak against it.
    fn borrowed(&mut self, entry: &Entry) {
        if self.has(Features::PREFIX_COUNTS) && self.extension != "abnf" {
            for token in entry.tokens.iter().filter(|token| matches!(token.kind, TokenKind::Open | TokenKind::Quoted)) {
                let first = self.syntax.slice(token.span).chars().next().filter(|c| matches!(c, '{' | '\''));
                first.into_iter().for_each(|first| self.note_as(Oddity::NotOfAbnf, token.span, first));
            }
        }
    }

    fn terminator(&mut self, entry: &Entry, head: Place) {
        // Where an action follows it, as in Lemon, the terminator is an annotation.
        let mut notes = entry.tokens.iter().filter(|token| token.kind == TokenKind::Annotation);
        if notes.any(|note| self.syntax.slice(note.span).chars().eq(self.syntax.notation.terminator)) {
            return;
        }
        let last = head.moved_to(head.tokens.len() - 1);
        let Some(terminator) = self.syntax.notation.terminator.filter(|_| !last.is(0, TokenKind::Terminator)) else {
            return;
        };
        let could_be_bare = self.facts.bare.contains(terminator.encode_utf8(&mut [0; 4]) as &str);
        if !self.facts.quotes_punctuation() || !self.is_quoting && could_be_bare {
            self.note_each(Oddity::Unterminated, last.span());
        } else if !self.facts.quoted.contains(terminator.encode_utf8(&mut [0; 4]) as &str)
            && self.has(Features::ANGLED_NAMES)
        {
            self.note_each(Oddity::UnterminatedAmongQuoted, last.span());
        }
    }
}

/// Whether no way through the alternatives avoids the name.
fn all_need(alternatives: &[Alternative], name: &Item) -> bool {
    fn needs(item: &Item, name: &Item) -> bool {
        match &item.kind {
            ItemKind::Group(alternatives) => all_need(alternatives, name),
            ItemKind::Repeat { body, min, .. } => *min > 0 && needs(body, name),
            kind => *kind == name.kind,
        }
    }
    alternatives.iter().all(|alternative| alternative.items.iter().any(|item| needs(item, name)))
}

fn is_spaced(head: &Item) -> bool {
    !head.is_angled() && head.name().is_some_and(|name| name.contains(' '))
}
