//! ```text
//! <top>  ::= "x"
//! <lost> ::= "y"
//! ^^^^^^ `<lost>` is never used: nothing leads to it from `<top>`
//! ```

use super::{Severity, Sink};
use crate::display::list;
use crate::document::{Code, Document};
use crate::grammar::{Odds, TerminalKind, Undefined};
use crate::syntax::{Source, Span};
use crate::wording::counted;

/// One undefined name is a slip. With more, parts of the grammar are still to be written.
const FEWEST_MISSING_OF_A_DRAFT: usize = 2;
/// So many rules are not forgotten one by one. They are a part that is not wired in yet, or further entry points.
const FEWEST_OF_A_LOST_PART: usize = 4;
/// Among so few rules, two that are lost say nothing about the file as a whole.
const MOST_RULES_OF_A_SKETCH: usize = 6;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let grammar = &document.grammar;
    let rules = &grammar.names.rules;
    // Where the start symbol is misspelt, that is the one thing to say.
    if !grammar.wanted.contains(&false) || !grammar.start.unknown.is_empty() {
        return;
    }
    let mut seen = grammar.wanted.clone();
    let is_auxiliary = |&rule: &usize| rules[rule].definitions(&grammar.syntax).any(|(_, rule)| rule.auxiliary);
    // Even a grammar that spells its white space may leave comments to a step before it.
    let is_comment =
        |&rule: &usize| !grammar.syntax.notation.is_fixed() && rules[rule].name.eq_ignore_ascii_case("comment");
    let exempt = (0..rules.len()).filter(|rule| {
        is_comment(rule)
            || rules[*rule].symbol.terminal().is_some()
            || is_auxiliary(rule)
            || grammar.lexical.stands_aside(*rule)
    });
    grammar.wants.mark(exempt.chain(super::named_in_slips(document)).chain(named_in_text(document)), &mut seen);
    let starts = list(grammar.start.symbols.iter().map(|&start| document.spell(start)), "or");
    let mut dependents = Vec::new();
    // Users come before what they use, so the rule that is blamed is one that no other lost rule leads to.
    for members in grammar.wants.components().iter().rev() {
        let lost = grammar.wants.mark(members.iter().min().map(|&first| first as usize), &mut seen);
        let mut lost = lost.into_iter().map(|rule| &rules[rule]).filter(|rule| rule.written);
        let Some(root) = lost.next() else { continue };
        let name = grammar.spell(root.symbol);
        let is_shown = sink.report(Code::Unreachable, root.head, |finding| {
            finding.message = format!("`{name}` is unreachable: nothing leads to it from {starts}");
            finding.note("Use it in a rule, make it a start symbol, or remove it.");
            for rule in lost.clone() {
                finding.relate(rule.head, || format!("`{}` is unreachable with it", grammar.spell(rule.symbol)));
            }
        });
        dependents.extend(lost.filter(|_| is_shown).map(|rule| (rule, root)));
    }
    say_once(document, sink);
    for (rule, root) in
        dependents.into_iter().take(crate::limits::FINDINGS.saturating_sub(sink.count(Code::Unreachable)))
    {
        sink.report(Code::Unreachable, rule.head, |finding| {
            finding.severity = Severity::Hint;
            finding.message =
                format!("`{}` is unreachable because `{}` is", grammar.spell(rule.symbol), grammar.spell(root.symbol));
        });
    }
}

/// Where the unreachable rules probably have one cause, the first stands for all.
fn say_once(document: &Document, sink: &mut Sink) {
    let is_missing = |name: &&Undefined| name.odds == Odds::Certain && name.suggestion.is_none();
    let is_draft = document.grammar.undefined.iter().filter(is_missing).count() >= FEWEST_MISSING_OF_A_DRAFT;
    let mut lost = Vec::from_iter(sink.findings.iter_mut().filter(|finding| finding.code == Code::Unreachable));
    // Where the start leads to the lesser half of the rules, the file is a collection, or has no start yet.
    let wanted = &document.grammar.wanted;
    let is_collection =
        wanted.len() > MOST_RULES_OF_A_SKETCH && 2 * wanted.iter().filter(|&&it| it).count() <= wanted.len();
    let is_part = (lost.len() >= FEWEST_OF_A_LOST_PART || is_collection) && document.settings.target.is_none();
    lost.sort_by_key(|finding| finding.span);
    let [first, others @ ..] = &mut lost[..] else { return };
    if !is_draft && !is_part {
        return;
    }
    if is_draft {
        first.note("The rules that are not defined yet may be what uses it.");
    }
    if !others.is_empty() {
        let names = list(others.iter().map(|other| document.syntax().slice(other.span).to_owned()), "and");
        first.note(format!("It is likewise with {}, marked with hints: {names}.", counted(others.len(), "more rule")));
    }
    others.iter_mut().for_each(|finding| finding.severity = Severity::Hint);
}

/// The rules that prose, a name with spaces or a broken rule speaks of, as in `expr = ? operators over term ?`.
fn named_in_text(document: &Document) -> Vec<usize> {
    let (names, syntax) = (&document.grammar.names, document.syntax());
    let source = Source { text: &syntax.text, notation: &syntax.notation };
    let prose = names.terminals.iter().filter(|terminal| match &terminal.kind {
        TerminalKind::Described(_) => true,
        TerminalKind::Token(name) => name.contains(' '),
        _ => false,
    });
    let broken = syntax.entries.iter().filter(|entry| entry.error.is_some() && entry.rule().is_some());
    let spans = prose.map(|terminal| terminal.span).chain(broken.map(|entry| entry.span));
    let named_by_another = |span: Span| {
        let owner =
            syntax.entry_at(span.start()).and_then(|entry| names.rule_index(syntax.entries[entry].rule()?.name()));
        let named = source.names_within(span).into_iter().filter_map(|item| names.rule_index(item.name()?));
        named.filter(move |&rule| Some(rule) != owner)
    };
    spans.flat_map(named_by_another).collect()
}
