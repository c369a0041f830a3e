//! Rules that a document writes twice: once where it explains them, and once where it collects them.
//!
//! Only one of the two is analysed. Of equal ones that is the first; of an excerpt and the whole rule, the whole; and
//! where they disagree, the collected one. Heads that are repeated to add alternatives are no copies.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Document;
use super::gist::{Alternatives, alternatives, is_ellipsis};
use crate::grammar::NamedRule;
use crate::limits;
use crate::source::Excerpt;
use crate::syntax::{Edit, Entry, Span, TokenKind, indentation, is_space, newline, next_line};

#[derive(Default)]
pub(crate) struct Copies {
    pub each: Vec<Copy>,
}

/// All that one block says of one name.
#[derive(Clone)]
pub(crate) struct Copy {
    pub name: SmolStr,
    pub head: Span,
    /// It says something else than the rule that is analysed.
    pub disagrees: bool,
    block: usize,
    entries: Vec<Span>,
    alternatives: Alternatives,
    /// It only adds alternatives, with `=/`.
    adds: bool,
    /// It has `…` for what it leaves out, or a `#` list, which an appendix spells out.
    is_shorthand: bool,
}

impl Copies {
    pub fn find(document: &Document, excerpt: &Excerpt) -> Copies {
        let repeated = document.grammar.names.rules.iter().filter(|rule| rule.entries.len() > 1);
        let names: Vec<Vec<Copy>> = repeated
            .map(|rule| by_block(document, rule, excerpt))
            .filter(|versions| (2..=limits::COPIES).contains(&versions.len()))
            .collect();
        let collecting = collecting_blocks(document, excerpt, &names);
        let mut each = Vec::new();
        for versions in &names {
            let is_within = |own: &Copy, other: &Copy| {
                own.alternatives.is_subset(&other.alternatives)
                    && (own.alternatives.len() < other.alternatives.len() || other.block < own.block)
            };
            let (within, distinct): (Vec<&Copy>, Vec<&Copy>) =
                versions.iter().partition(|own| versions.iter().any(|other| is_within(own, other)));
            each.extend(within.into_iter().cloned());
            let collected = distinct.iter().filter(|version| !version.adds);
            let collected =
                collected.filter_map(|version| Some((collecting.get(&version.block)?, version.block))).max();
            let Some((_, block)) = collected else { continue };
            let others = distinct.into_iter().filter(|version| version.block != block && !version.adds);
            each.extend(others.map(|version| Copy { disagrees: !version.is_shorthand, ..version.clone() }));
        }
        each.sort_by_key(|copy| copy.head);
        Copies { each }
    }

    /// In the order of the text.
    pub fn spans(&self) -> impl Iterator<Item = Span> + use<> {
        let mut spans: Vec<Span> = self.each.iter().flat_map(|copy| copy.entries.iter().copied()).collect();
        spans.sort_unstable();
        spans.into_iter()
    }

    /// Edits of `text`, the excerpt, that do to the copies what made `new` of `old`. The error is a message for users.
    pub fn follow(&self, text: &str, old: &Document, new: &Document) -> Result<Vec<Edit>, String> {
        let mut edits = Vec::new();
        let mut written = FxHashSet::default();
        for copy in &self.each {
            let (before, after) = (alternatives_of(old, &copy.name), alternatives_of(new, &copy.name));
            let is_whole = before.as_ref() == Some(&copy.alternatives);
            let mut doomed = &copy.entries[..];
            match after {
                _ if before == after => continue,
                None => {}
                Some(after) if !is_whole && copy.alternatives.is_subset(&after) => continue,
                Some(_) if is_whole => {
                    let margin = indentation(text, doomed[0].start()).unwrap_or_default();
                    let rules = with_new_rules(old, new, &copy.name, |rule| written.insert((copy.block, rule)));
                    edits.push(Edit::new(doomed[0], rules_text(new, &rules, margin)));
                    doomed = &doomed[1..];
                }
                Some(_) => {
                    let line = crate::syntax::line_breaks(&text[..copy.head.start()]) + 1;
                    return Err(format!(
                        "line {line} has another version of `{}`, which would be left behind",
                        copy.name
                    ));
                }
            }
            edits.extend(doomed.iter().map(|&entry| Edit::new(whole_lines(text, entry), "")));
        }
        Ok(edits)
    }
}

/// A version for each block. There is none of a rule that has a syntax error, since that must be shown.
fn by_block(document: &Document, rule: &NamedRule, excerpt: &Excerpt) -> Vec<Copy> {
    let syntax = document.syntax();
    let mut versions: BTreeMap<usize, Copy> = BTreeMap::new();
    let entries = rule.entries.iter().map(|&entry| &syntax.entries[entry]);
    for entry in entries.filter(|entry| entry.error.is_none() && !syntax.is_imported(entry.span)) {
        let Some(written) = entry.rule() else { continue };
        let block = excerpt.block_at(entry.span.start());
        let version = versions.entry(block).or_insert_with(|| Copy {
            name: rule.name.clone(),
            head: written.head.span,
            disagrees: false,
            block,
            entries: Vec::new(),
            alternatives: Alternatives::new(),
            adds: true,
            is_shorthand: false,
        });
        version.entries.push(entry.span);
        version.alternatives.extend(alternatives(document, entry));
        version.adds &= syntax.slice(written.definer) == "=/";
        version.is_shorthand |= entry.tokens.iter().any(|token| {
            let text = syntax.slice(token.span);
            token.kind == TokenKind::Count && text.contains('#') || is_ellipsis(text)
        });
    }
    versions.into_values().collect()
}

fn own_entries<'a>(document: &'a Document, rule: &'a NamedRule) -> impl Iterator<Item = &'a Entry> {
    let syntax = document.syntax();
    rule.entries.iter().map(|&entry| &*syntax.entries[entry]).filter(|entry| !syntax.is_imported(entry.span))
}

fn alternatives_of(document: &Document, name: &str) -> Option<Alternatives> {
    let names = &document.grammar.names;
    let entries = own_entries(document, &names.rules[names.rule_index(name)?]);
    Some(entries.flat_map(|entry| alternatives(document, entry)).collect())
}

/// The blocks that collect rules, each with its number of rules. Such a block repeats at least as many rules
/// faithfully as it alters, which a section that adds alternatives to earlier rules does not.
fn collecting_blocks(document: &Document, excerpt: &Excerpt, names: &[Vec<Copy>]) -> FxHashMap<usize, usize> {
    let mut balances: FxHashMap<usize, isize> = FxHashMap::default();
    for versions in names {
        for own in versions {
            let mut others = versions.iter().filter(|other| other.block != own.block);
            let is_faithful = others.any(|other| other.is_shorthand || other.alternatives.is_subset(&own.alternatives));
            *balances.entry(own.block).or_default() += if is_faithful { 1 } else { -1 };
        }
    }
    let mut sizes = FxHashMap::default();
    for entry in document.own_syntax().entries.iter().filter(|entry| entry.rule().is_some() && !names.is_empty()) {
        *sizes.entry(excerpt.block_at(entry.span.start())).or_default() += 1;
    }
    sizes.retain(|block, size| *size > 1 && balances.get(block).is_some_and(|&balance| balance >= 0));
    sizes
}

/// A rule of `new`, and the rules that it leads to which `old` lacked and `is_fresh` accepts.
fn with_new_rules(old: &Document, new: &Document, name: &str, mut is_fresh: impl FnMut(usize) -> bool) -> Vec<usize> {
    let grammar = &new.grammar;
    let mut rules: Vec<usize> = grammar.names.rule_index(name).into_iter().collect();
    let mut done = 0;
    while let Some(&rule) = rules.get(done) {
        let is_new = |&used: &usize| old.grammar.names.rule_index(&grammar.names.rules[used].name).is_none();
        rules.extend(grammar.wants.successors(rule).filter(is_new).filter(|&used| is_fresh(used)));
        done += 1;
    }
    rules
}

fn rules_text(document: &Document, rules: &[usize], margin: &str) -> String {
    let (syntax, newline) = (document.syntax(), newline(document.text()));
    let entries = rules.iter().flat_map(|&rule| own_entries(document, &document.grammar.names.rules[rule]));
    let lines = entries.flat_map(|entry| {
        let own = indentation(&syntax.text, entry.span.start()).unwrap_or_default();
        syntax.slice(entry.span).lines().map(move |line| line.strip_prefix(own).unwrap_or(line))
    });
    lines.collect::<Vec<_>>().join(&format!("{newline}{margin}"))
}

fn whole_lines(text: &str, entry: Span) -> Span {
    let end = next_line(text, entry.end());
    match indentation(text, entry.start()).filter(|_| text[entry.end()..end].chars().all(is_space)) {
        Some(margin) => Span::new(entry.start() - margin.len(), end),
        None => entry,
    }
}
