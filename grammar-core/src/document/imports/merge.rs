//! One tree from the importer's and those of its imports.
//!
//! Of the files that define a name, the first wins, and the importer comes first. ABNF's `=/` defines nothing but adds
//! to the winner, and a placeholder in prose gives way to any real rule.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Imported;
use super::requests::Takes;
use crate::syntax::{
    Change, Directive, DirectiveKind, Entry, EntryKind, Features, Item, ItemKind, Rule, Span, Syntax, TokenKind,
};

/// Blank lines between two files, so that no rule or comment seems to go on in the next.
const GAP: &str = "\n\n\n";

pub(super) fn join(own: &Syntax, files: &mut [Imported]) -> Syntax {
    let mut text = own.text.to_string();
    let mut parts = vec![own.entries.iter().map(|entry| Entry::clone(entry)).collect::<Vec<_>>()];
    for file in files {
        text.push_str(GAP);
        file.start = text.len();
        text.push_str(&file.document.syntax().text);
        parts.push(taken(file));
    }
    let merger = Merger::new(&text, own, &parts);
    let mut entries = Vec::new();
    for (file, part) in parts.into_iter().enumerate() {
        entries.extend(part.into_iter().filter_map(|entry| merger.settle(file, entry)).map(Arc::new));
    }
    own.followed_by(text.into(), entries)
}

/// The entries that a file gives, at their places in the joined text.
fn taken(file: &Imported) -> Vec<Entry> {
    let syntax = file.document.syntax();
    let is_taken = |entry: &&Arc<Entry>| match (&entry.kind, &file.takes) {
        (EntryKind::Rule(rule), Takes::Tokens) => syntax.notation.is_token_rule(rule.name()),
        (EntryKind::Rule(_), _) => true,
        (EntryKind::Directive(_), Takes::Named(_)) => {
            matches!(syntax.slice(entry.tokens[0].span), "%import" | "%declare")
        }
        (EntryKind::Directive(directive), _) => !matches!(
            directive.kind,
            DirectiveKind::Start | DirectiveKind::ExpectShiftReduce(_) | DirectiveKind::ExpectReduceReduce(_)
        ),
        // A line that cannot be read may be the rule that the importer misses.
        _ => entry.error.is_some(),
    };
    let shift = Change { old: Span::at(0), new: Span::new(0, file.start) };
    let mut entries: Vec<Entry> = syntax.entries.iter().filter(is_taken).map(|entry| entry.shifted(shift)).collect();
    for entry in &mut entries {
        // Its settings and examples are that file's own.
        entry.tokens.retain(|token| token.kind != TokenKind::Comment);
        if let EntryKind::Rule(rule) = &mut entry.kind {
            rule.auxiliary = true;
        }
    }
    if let Takes::Named(wanted) = &file.takes {
        keep_named(file, wanted, &mut entries);
    }
    entries
}

/// Keeps the wanted rules and what they use. The latter get the file's name as a prefix, as they do in Lark.
fn keep_named(file: &Imported, wanted: &[(String, String)], entries: &mut Vec<Entry>) {
    let grammar = &file.document.grammar;
    let needed = grammar.wants.reachable(wanted.iter().filter_map(|(name, _)| grammar.names.rule_index(name)));
    entries.retain(|entry| {
        entry.rule().and_then(|rule| grammar.names.rule_index(rule.name())).is_none_or(|rule| needed[rule])
    });
    let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
    let mut rename = |item: &mut Item| {
        let ItemKind::Name { name, .. } = &mut item.kind else { return };
        if let Some((_, alias)) = wanted.iter().find(|(wanted, _)| wanted == name) {
            *name = alias.into();
        } else if grammar.names.rule_index(name).is_some_and(|rule| grammar.names.rules[rule].written) {
            let is_token = grammar.syntax.notation.is_token_rule(name);
            *name = format!("{}__{name}", if is_token { stem.to_uppercase() } else { stem.to_lowercase() }).into();
        }
    };
    for entry in entries {
        let EntryKind::Rule(rule) = &mut entry.kind else { continue };
        let template = rule.template.iter_mut().flat_map(|template| &mut template.body);
        let bodies = rule.alternatives.iter_mut().chain(template).flat_map(|alternative| &mut alternative.items);
        bodies.chain([&mut rule.head]).chain(&mut rule.mentions).for_each(|item| each_name(item, &mut rename));
    }
}

fn each_name(item: &mut Item, visit: &mut impl FnMut(&mut Item)) {
    match &mut item.kind {
        ItemKind::Group(alternatives) => {
            alternatives.iter_mut().flat_map(|alternative| &mut alternative.items).for_each(|it| each_name(it, visit))
        }
        ItemKind::Repeat { body, .. } | ItemKind::Predicate(body) => each_name(body, visit),
        ItemKind::Separated(pair) | ItemKind::Except(pair) => pair.iter_mut().for_each(|item| each_name(item, visit)),
        ItemKind::Described(names) => names.iter_mut().for_each(|item| each_name(item, visit)),
        _ => visit(item),
    }
}

/// What a rule does for its name. The lesser has the better claim.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Defines,
    /// `label = <label, see RFC 1234>`
    HoldsPlace,
    Adds,
}

struct Merger<'a> {
    text: &'a str,
    ignores_case: bool,
    /// The best claim to each name, and the first file that has it.
    winners: FxHashMap<SmolStr, (Claim, usize)>,
    /// Names with the files that define them, whether they win or not.
    defined: FxHashSet<(SmolStr, usize)>,
    /// Names that an imported file has a rule for.
    imported: FxHashSet<SmolStr>,
}

impl<'a> Merger<'a> {
    fn new(text: &'a str, own: &Syntax, parts: &[Vec<Entry>]) -> Merger<'a> {
        let (winners, defined, imported) = Default::default();
        let mut merger =
            Merger { text, ignores_case: own.notation.has(Features::IGNORE_CASE), winners, defined, imported };
        for (file, part) in parts.iter().enumerate() {
            for rule in part.iter().filter_map(Entry::rule) {
                let (key, claim) = (merger.key(rule.name()), merger.claim(rule));
                let best = merger.winners.entry(key.clone()).or_insert((claim, file));
                *best = (claim, file).min(*best);
                merger.defined.extend((claim == Claim::Defines).then(|| (key.clone(), file)));
                merger.imported.extend((file > 0).then_some(key));
            }
        }
        merger
    }

    fn key(&self, name: &str) -> SmolStr {
        if self.ignores_case { name.to_lowercase().into() } else { name.into() }
    }

    fn claim(&self, rule: &Rule) -> Claim {
        match self.prose(rule) {
            _ if &self.text[rule.definer.range()] == "=/" || rule.extends => Claim::Adds,
            Some(_) => Claim::HoldsPlace,
            None => Claim::Defines,
        }
    }

    /// The words of a rule whose whole body is prose, between `<>` or `??`.
    fn prose(&self, rule: &Rule) -> Option<&'a str> {
        let [alternative] = &rule.alternatives[..] else { return None };
        let [Item { span, kind: ItemKind::Described(_) }] = &alternative.items[..] else { return None };
        self.text[span.range()].strip_prefix(['<', '?'])?.strip_suffix(['>', '?'])
    }

    fn settle(&self, file: usize, mut entry: Entry) -> Option<Entry> {
        if let EntryKind::Directive(Directive { kind: DirectiveKind::Rules(rules), .. }) = &mut entry.kind {
            // The rule without a body that `%import` implies gives way to the one that was brought in.
            rules.retain(|rule| !rule.alternatives.is_empty() || !self.imported.contains(&self.key(rule.name())));
        }
        let EntryKind::Rule(rule) = &mut entry.kind else { return Some(entry) };
        let (key, claim) = (self.key(rule.name()), self.claim(rule));
        let &(best, winner) = self.winners.get(&key)?;
        let has_own_rule = self.defined.contains(&(key.clone(), file));
        if file == winner || claim == Claim::Adds && !has_own_rule {
            // A rule that extends or overrides an imported one is there for the other file's sake.
            rule.auxiliary |= self.imported.contains(&key);
            if best == Claim::HoldsPlace {
                self.point_at_named_rule(rule);
            }
            return Some(entry);
        }
        // The importer's placeholder stays as a mention, so that its name still leads to the rule.
        let mention = Directive { kind: DirectiveKind::Other, symbols: vec![rule.head.clone()] };
        (file == 0).then_some(Entry { kind: EntryKind::Directive(mention), ..entry })
    }

    /// `uri-host = <host, see RFC 3986>` stands for the rule that it names.
    fn point_at_named_rule(&self, rule: &mut Rule) {
        let Some((name, _)) = self.prose(rule).and_then(|prose| prose.split_once(',')) else { return };
        if self.winners.get(&self.key(name)).is_some_and(|&(claim, file)| claim == Claim::Defines && file > 0) {
            let item = &mut rule.alternatives[0].items[0];
            item.kind = ItemKind::Name { name: name.into(), angled: false };
        }
    }
}
