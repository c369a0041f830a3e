//! The last step of every rewrite: read the new text back, and decline unless it says what was meant.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Draft, DraftRule, State, writer};
use crate::document::Document;
use crate::reading::Habit;
use crate::rewrites::{Declined, Rewrite, settings_edit};
use crate::syntax::{DirectiveKind, Edit, Span, next_line};

#[derive(Clone)]
pub(crate) struct Rewritten {
    pub edits: Vec<Edit>,
    pub document: Document,
}

impl Rewritten {
    pub fn new(document: &Document, edits: Vec<Edit>) -> Rewritten {
        Rewritten { document: document.updated(&Edit::apply(&edits, document.text()), &document.options), edits }
    }

    /// Like [`Rewritten::new`], but the new text is taken to have the notation and the habits of the old.
    fn assumed(document: &Document, edits: Vec<Edit>) -> Rewritten {
        Rewritten { document: document.updated_in_same_reading(&Edit::apply(&edits, document.text())), edits }
    }

    /// Makes the result of [`Draft::sketch`] a true one. That fails if its text would not be read as was assumed.
    pub fn confirm_reading(&mut self) -> bool {
        let assumed = &self.document;
        let read = assumed.updated(assumed.text(), &assumed.options);
        let is_as_assumed = read.reading.notation == assumed.reading.notation
            && read.reading.doubts.iter().all(|doubt| assumed.reading.doubts.iter().any(|it| it.text == doubt.text));
        self.document = read;
        is_as_assumed
    }

    /// One rewrite that does this one and then `next`.
    pub fn then(self, next: Rewritten) -> Rewritten {
        Rewritten { edits: Edit::compose(&self.edits, &next.edits, next.document.text()), document: next.document }
    }

    /// Fails if the dialect's own tool would refuse something in the new text that the old did not have.
    pub fn unless_refused(self, original: &Document) -> Rewrite<Rewritten> {
        let mut allowed: FxHashMap<String, isize> = FxHashMap::default();
        original.syntax().objections().for_each(|objection| *allowed.entry(objection.message).or_default() += 1);
        for objection in self.document.syntax().objections() {
            let left = allowed.entry(objection.message.clone()).or_default();
            *left -= 1;
            if *left < 0 {
                return Err(Declined(format!("the result would be refused: {}", objection.message)));
            }
        }
        Ok(self)
    }
}

impl Draft<'_> {
    pub fn commit(&self) -> Rewrite<Rewritten> {
        self.commit_with(Vec::new())
    }

    /// `edits` are more changes, outside all rules.
    pub fn commit_with(&self, edits: Vec<Edit>) -> Rewrite<Rewritten> {
        self.written(edits, Rewritten::new)
    }

    /// A result to be judged, and not yet to be offered. Letting the readings of a small file compete takes longer than
    /// all its analyses, so a search leaves that to the few results that it keeps.
    pub fn sketch(&self, edits: Vec<Edit>) -> Rewrite<Rewritten> {
        // What is written may need a habit that the file did not show before, such as a prime in a name.
        self.written(edits.clone(), Rewritten::assumed).or_else(|_| self.commit_with(edits))
    }

    fn written(&self, mut edits: Vec<Edit>, read: fn(&Document, Vec<Edit>) -> Rewritten) -> Rewrite<Rewritten> {
        let old = self.document;
        if let Some(why) = (old.syntax().notation.dialect.writes.frozen)(old.syntax()) {
            return Err(Declined(why.to_owned()));
        }
        self.require_own_rules()?;
        self.require_removals_certain()?;
        edits.extend(writer::edits(self));
        edits.extend(self.declaration_edits());
        edits.sort_by_key(|edit| edit.span);
        let mut result = read(old, edits);
        let pin = |result: Rewritten, key: &str, value: &str| {
            let pinned = read(&result.document, vec![settings_edit::assign(&result.document, key, value)]);
            result.then(pinned)
        };
        // Changing rules changes the evidence, so what was detected or inferred may have to be written down.
        if result.document.reading.notation != old.reading.notation && !self.is_read_by(&result.document) {
            if result.document.notation() != old.notation() {
                result = pin(result, "notation", old.notation().name());
            }
            for habit in Habit::between(&old.reading.notation, &result.document.reading.notation) {
                if !self.is_read_by(&result.document) {
                    let (key, value) = old.reading.setting_for(&habit);
                    result = pin(result, key, &value);
                }
            }
        }
        let starts = |document: &Document| {
            Vec::from_iter(
                document.grammar.start.symbols.iter().map(|&start| document.grammar.rule_of(start).setting_name()),
            )
        };
        if starts(&result.document) != starts(old) {
            result = pin(result, "start", &starts(old).join(","));
        }
        if result.document.level() != old.level() {
            result = pin(result, "level", old.level().name());
        }
        if let Some(tokens) = self.tokens_to_keep(&result.document) {
            result = pin(result, "tokens", &tokens);
        }
        let comments = |document: &Document| {
            let all = document.syntax().entries.iter().flat_map(|entry| entry.comments());
            all.filter(|&comment| !writer::is_blank_mark(document.syntax(), comment)).count()
        };
        if !self.is_read_by(&result.document)
            || starts(&result.document) != starts(old)
            || comments(&result.document) < comments(old)
        {
            let mut changed = self
                .ids()
                .into_iter()
                .filter(|&rule| self.rules[rule].state != State::Kept)
                .map(|rule| self.rules[rule].anchor);
            let only = changed.next().filter(|&first| changed.all(|other| other == first));
            let what =
                only.map_or_else(|| "the result".to_owned(), |rule| format!("the result for `{}`", self.spell(rule)));
            return Err(Declined(format!(
                "{what} cannot be written in this file's notation without changing its meaning"
            )));
        }
        result.unless_refused(old)
    }

    /// A rule that looks unused may be used by text that is skipped or misread, and one that looks unproductive may be
    /// misread itself.
    fn require_removals_certain(&self) -> Rewrite<()> {
        let (own, named) = (0..self.document.grammar.names.rules.len(), crate::lints::named_in_slips(self.document));
        for rule in own.filter(|&rule| self.rules[rule].state == State::Removed && !self.doubted.is_empty()) {
            self.require_certain(rule)?;
            if named.contains(&rule) {
                return Err(Declined(format!("`{}` is named in text whose reading is in doubt", self.spell(rule))));
            }
        }
        Ok(())
    }

    /// Bison refuses a `%type` for a name that has no rule, and needs one for each new rule that has a value.
    fn declaration_edits(&self) -> Vec<Edit> {
        let (syntax, names) = (self.document.syntax(), &self.document.grammar.names);
        let mut edits = Vec::new();
        for entry in &syntax.entries {
            let Some(directive) = entry.directive().filter(|directive| directive.kind == DirectiveKind::Other) else {
                continue;
            };
            let stale = directive
                .symbols
                .iter()
                .filter(|item| names.rule_at(item).is_some_and(|rule| self.rules[rule].state == State::Removed));
            let spans: Vec<Span> = stale
                .map(|item| {
                    Span::new(syntax.text[..item.span.start()].trim_end_matches([' ', '\t']).len(), item.span.end())
                })
                .collect();
            let heirs = directive.symbols.iter().filter_map(|item| {
                let rule = names.rule_at(item)?;
                let is_heir =
                    |new: &&Rc<DraftRule>| new.is_like_anchor && new.anchor == rule && new.state != State::Removed;
                let heirs = String::from_iter(
                    self.rules[names.rules.len()..].iter().filter(is_heir).map(|it| format!(" {}", it.name)),
                );
                (!heirs.is_empty()).then(|| Edit::new(Span::at(item.span.end()), heirs))
            });
            let (heirs, end) = (Vec::from_iter(heirs), next_line(&syntax.text, entry.span.end()));
            let is_emptied = !spans.is_empty() && spans.len() == directive.symbols.len() && heirs.is_empty();
            if is_emptied && entry.comments().next().is_none() {
                let is_last_on_line = syntax.text[entry.span.end()..end].trim().is_empty();
                edits.push(Edit::new(
                    Span::new(entry.span.start(), if is_last_on_line { end } else { entry.span.end() }),
                    "",
                ));
            } else {
                edits.extend(spans.into_iter().map(|span| Edit::new(span, "")).chain(heirs));
            }
        }
        edits
    }
}
