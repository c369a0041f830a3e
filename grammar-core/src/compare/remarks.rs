//! What a comparison cannot see or leaves out, in words.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::sides::{Side, Sides};
use super::{Sameness, commits_to_a_choice, source_words, states_its_level};
use crate::analysis::diff::Findings;
use crate::display::list;
use crate::document::Document;
use crate::grammar::{Grammar, NamedRule, RuleRole, Terminal};
use crate::input::Contest;
use crate::level::Level;
use crate::wording::shortened;

const AGES: [&str; 2] = ["old", "new"];
/// Characters of a text that a remark quotes.
const LONGEST_QUOTE: usize = 120;

fn quoted(text: &str) -> String {
    let visible = text.chars().flat_map(|c| if c.is_control() { c.escape_debug().collect() } else { vec![c] });
    shortened(visible.collect(), LONGEST_QUOTE)
}

/// Why there is nothing to compare: a part of a grammar is missing, and could derive anything.
pub(super) fn unreadable(documents: [&Document; 2]) -> Vec<String> {
    let fault = |document: &Document| {
        if document.too_large {
            Some("is larger than the limit")
        } else if document.unsupported().is_some() {
            Some("is in no notation that can be read")
        } else if document.syntax().entries.iter().any(|entry| entry.error.is_some()) {
            Some("has a syntax error")
        } else {
            (!document.imports.faults.is_empty()).then_some("has an import that failed")
        }
    };
    let faults = documents.into_iter().zip(AGES).filter_map(|(document, age)| Some((age, fault(document)?)));
    faults
        .map(|(age, fault)| format!("The {age} grammar {fault}, so its language is not known; `check` shows it."))
        .collect()
}

/// Whether a text may seem to belong to one side only because the other has other words for the same thing.
pub(super) fn rests_on_prose(sides: &Sides, side: usize, text: &str) -> bool {
    let [own, other] = [side, 1 - side].map(|side| &sides.sides[side].vocabulary.prose);
    let is_used = |prose: &String| text.contains(prose.trim_matches(|c: char| !c.is_alphanumeric()));
    !other.is_subset(own) || own.difference(other).any(is_used)
}

/// What could tell the files apart, even if their rules derive the same atoms.
pub(super) fn against_a_proof(given: [&Document; 2], sides: &Sides) -> Vec<String> {
    let mut found = Vec::new();
    for (index, age) in AGES.into_iter().enumerate() {
        let (own, other) = (&sides.sides[index], &sides.sides[1 - index]);
        if given[index].level() != own.terminals.document.level() && states_its_level(given[index]) {
            found.push(format!(
                "The {age} grammar has a lexer that skips white space, and the other has none. \
                 Set `level` to compare them in one way."
            ));
        }
        let blanks = own.vocabulary.blanks.difference(&other.vocabulary.blanks).map(char::to_string);
        let comments =
            own.ownership.skipped.difference(&other.ownership.skipped).map(|&atom| sides.atom_text(atom).to_owned());
        found.extend(
            comments.chain(blanks).next().map(|text| format!("Only the {age} grammar skips `{}`.", quoted(&text))),
        );
        let is_new_token =
            |&atom: &Terminal| own.ownership.owners[atom].is_some() && other.ownership.owners[atom].is_none();
        let unused = (1..=sides.alphabet.atoms.len()).map(Terminal::new).find(is_new_token);
        if let Some(atom) = unused.filter(|_| matches!(own.terminals.lexicon.contest, Contest::All | Contest::Modes)) {
            let text = quoted(sides.atom_text(atom));
            found.push(format!(
                "Only the {age} lexer takes `{text}` as one token, which can change how an input is cut."
            ));
        }
        let syntax = given[index].syntax();
        let mut keywords = syntax.entries.iter().map(|entry| syntax.slice(entry.tokens[0].span));
        if let Some(keyword) = keywords.find(|keyword| matches!(*keyword, "%fallback" | "%wildcard")) {
            found.push(format!(
                "The {age} grammar has `{keyword}`, by which its parser can take one token for another."
            ));
        }
        if own.vocabulary.has_hidden_rules {
            found.push(format!("The {age} grammar has an exception or a call that could not be written out."));
        }
    }
    let is_inexact = sides.sides.iter().any(|side| side.vocabulary.is_inexact);
    if is_inexact && lexer_text(&sides.sides[0]) != lexer_text(&sides.sides[1]) {
        found.push("The lexers differ, and have modes, wildcards or nesting that cannot be compared.".to_owned());
    }
    found
}

/// The words of the rules and directives that the lexer is made from.
fn lexer_text<'a>(side: &'a Side) -> Vec<&'a str> {
    let grammar = side.grammar();
    let is_phrase =
        |name: &str| grammar.names.rule_index(name).is_some_and(|it| grammar.lexical.roles[it] == RuleRole::Phrase);
    let entries =
        grammar.syntax.entries.iter().filter(|entry| !entry.rule().is_some_and(|rule| is_phrase(rule.name())));
    entries.flat_map(|entry| source_words(grammar, entry.span)).collect()
}

/// Why there is neither a proof nor a witness.
pub(super) fn on_the_search(sides: &Sides, findings: &Findings) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some((side, sentence)) = &findings.doubtful {
        let (text, age) = (quoted(&sides.text(*side, sentence)), AGES[*side]);
        let text = if text.is_empty() { "The empty input".to_owned() } else { format!("`{text}`") };
        notes.push(format!("{text} may be a sentence of the {age} grammar alone, but that could not be confirmed."));
    }
    let who = |holds: &dyn Fn(usize) -> bool| match [holds(0), holds(1)] {
        [true, true] => Some("Both grammars have"),
        [true, false] => Some("The old grammar has"),
        [false, true] => Some("The new grammar has"),
        [false, false] => None,
    };
    let remarks: [(&dyn Fn(usize) -> bool, &str); 3] = [
        (
            &|side| sides.languages[side].is_ordered(),
            "ordered choice, for which a proof needs the same alternatives in the same order, or LL(1)",
        ),
        (&|side| sides.languages[side].is_approximate(), "predicates or other parts that are only approximated"),
        (
            &|side| !sides.sides[side].vocabulary.prose.is_subset(&sides.sides[1 - side].vocabulary.prose),
            "prose that the other lacks, which could mean anything",
        ),
    ];
    notes.extend(remarks.into_iter().filter_map(|(holds, what)| Some(format!("{} {what}.", who(holds)?))));
    notes
}

/// What was assumed, and what the verdict is not about.
pub(super) fn on_the_scope(given: [&Document; 2], sides: &Sides, verdict: Sameness) -> Vec<String> {
    let mut notes = Vec::new();
    let grammars = sides.sides.each_ref().map(Side::grammar);
    for (index, age) in AGES.into_iter().enumerate() {
        let is_reread =
            given[index].level() == Level::Tokens && sides.sides[index].terminals.document.level() != Level::Tokens;
        if is_reread && !states_its_level(given[index]) && !commits_to_a_choice(given[index]) {
            notes.push(format!(
                "The {age} grammar was read over characters, as the other is, with no white space skipped."
            ));
        }
        let borrowed = &sides.sides[index].vocabulary.borrowed;
        if !borrowed.is_empty() {
            notes.push(format!(
                "Only the {age} grammar says what {} can be; the name alone was compared.",
                list(borrowed.clone(), "or")
            ));
        }
        let (own, other) = (grammars[index], grammars[1 - index]);
        let is_token = |grammar: &Grammar, rule: usize| matches!(grammar.lexical.roles[rule], RuleRole::Token(_));
        let is_phrase_there =
            |name: &str| other.names.rule_index(name).is_some_and(|it| other.lexical.roles[it] == RuleRole::Phrase);
        let turned =
            own.names.rules.iter().enumerate().filter(|&(at, rule)| is_token(own, at) && is_phrase_there(&rule.name));
        if let Some((_, rule)) = turned.into_iter().next().filter(|_| verdict != Sameness::Equal) {
            notes.push(format!(
                "`{}` is a token only in the {age} grammar, so the other allows white space in it. Set `tokens` to read both alike.",
                rule.name
            ));
        }
    }
    let starts = grammars.map(|grammar| grammar.start.symbols.first().map(|&start| &grammar.rule_of(start).name));
    if let [Some(old), Some(new)] = starts
        && old != new
        && (grammars[0].names.rule_index(new).is_some() || grammars[1].names.rule_index(old).is_some())
        && verdict != Sameness::Equal
    {
        notes.push(format!(
            "The old grammar starts from `{old}`, and the new one from `{new}`. Set `start` to compare one rule."
        ));
    }
    let aside = changed_aside(grammars);
    if !aside.is_empty() {
        let names = list(aside.into_iter().map(str::to_owned), "and");
        notes.push(format!(
            "The start symbol does not use {names}, so changes there were not compared. Set `start` to do that."
        ));
    }
    if given.iter().any(|document| document.grammar.cfg.precedences.iter().any(Option::is_some)) {
        notes.push("Declared precedence plays no part, though it can make a parser reject a sentence.".to_owned());
    }
    notes
}

/// The rules that both have in other words, and that the main start symbol of neither uses.
fn changed_aside(grammars: [&Grammar; 2]) -> BTreeSet<&str> {
    let [old, new] = grammars.map(|grammar| {
        let start = grammar.start.symbols.first().map(|&start| grammar.names.index_for(start));
        let is_used = grammar.wants.reachable(start);
        let words = |rule: &NamedRule| {
            Vec::from_iter(
                rule.entries.iter().flat_map(|&entry| source_words(grammar, grammar.syntax.entries[entry].span)),
            )
        };
        let aside = grammar
            .names
            .rules
            .iter()
            .enumerate()
            .filter(|&(at, _)| !is_used[at] && grammar.lexical.roles[at] == RuleRole::Phrase);
        aside.map(|(_, rule)| (&rule.name[..], words(rule))).collect::<FxHashMap<_, _>>()
    });
    // In two notations all words differ, and that says nothing.
    let is_comparable = std::ptr::eq(grammars[0].syntax.notation.dialect, grammars[1].syntax.notation.dialect);
    let changed =
        old.iter().filter(|(name, words)| is_comparable && new.get(*name).is_some_and(|other| other != *words));
    changed.map(|(&name, _)| name).collect()
}
