//! Quick fixes that change settings and no rule: start symbols, brackets, the target, and `allow=`.

use super::Offers;
use super::offers::Offer;
use super::settings_edit::{allow_in_rule, assign};
use crate::analysis::Method;
use crate::document::{Code, Document, Target};
use crate::limits::Cancel;
use crate::lints::{self, Stage};
use crate::syntax::{Edit, Span};

pub(super) fn offer(offers: &mut Offers) {
    let (document, findings, cancel) = (offers.document, offers.findings, offers.cancel);
    let grammar = &document.grammar;
    let starts = || grammar.start.symbols.iter().map(|&start| grammar.rule_of(start).setting_name());
    let (mut offered, mut has_allow) = (Vec::new(), false);
    for (index, &(code, span)) in findings.iter().enumerate() {
        let mut add = |title: String, preferred: bool, edit: Edit| {
            if !offered.contains(&title) {
                offers.add_edits(
                    Offer::new(&format!("settle-{}", offered.len()), &title).fixing([index], preferred),
                    vec![edit],
                );
                offered.push(title);
            }
        };
        let entry = grammar.syntax.entry_at(span.start());
        let rule = entry
            .and_then(|entry| grammar.syntax.entries[entry].rule())
            .and_then(|rule| grammar.names.rule_index(rule.name()))
            .map(|rule| &grammar.names.rules[rule]);
        let targets: &[Target] = match (code, rule) {
            (Code::InferredStart, ..) => {
                add(
                    "Pin the start symbol".to_owned(),
                    true,
                    assign(document, "start", &starts().collect::<Vec<_>>().join(",")),
                );
                &[]
            }
            (Code::Unreachable, Some(rule)) => {
                let all = starts().chain([rule.setting_name()]).collect::<Vec<_>>().join(",");
                add(
                    format!("Make `{}` an entry point", grammar.spell(rule.symbol)),
                    false,
                    assign(document, "start", &all),
                );
                &[]
            }
            (Code::UnclearNotation, _) => {
                let reading = &document.reading;
                let doubts = reading.doubts.iter().zip(&reading.unexplained(&grammar.syntax).doubted);
                for (doubt, _) in doubts.filter(|(_, places)| places.first() == Some(&span)) {
                    for (meaning, habit) in &doubt.readings {
                        let (key, value) = reading.setting_for(habit);
                        add(format!("Read `{}` as {meaning}", doubt.text), false, assign(document, key, &value));
                    }
                }
                continue;
            }
            (Code::LeftRecursion | Code::Ll1Conflict, ..) => &[Target::Lalr1],
            (Code::NoTarget, ..) => &[Target::Ll1, Target::Lalr1, Target::General],
            (Code::LrConflict, ..) => stronger_target(document, span, cancel),
            (Code::SyntaxError | Code::InvalidSetting | Code::ExampleFailed | Code::UnsupportedNotation, ..) => {
                continue;
            }
            _ => &[],
        };
        for &target in targets {
            if target != document.target() {
                add(
                    format!("Set this file's target to {}", target.title()),
                    false,
                    assign(document, "target", target.name()),
                );
            }
        }
        // One finding gets them, or a menu would be mostly these.
        if std::mem::replace(&mut has_allow, true) {
            continue;
        }
        if let Some(edit) = entry
            .filter(|_| rule.is_some() && !matches!(code, Code::InferredStart | Code::NoTarget))
            .and_then(|entry| allow_in_rule(document, entry, code))
        {
            add(format!("Allow `{code}` in this rule"), false, edit);
        }
        add(format!("Allow `{code}` in this file"), false, assign(document, "allow", code.name()));
    }
}

/// The next stronger kind of parser that does not have the conflict at `span`, if there is one.
fn stronger_target(document: &Document, span: Span, cancel: &Cancel) -> &'static [Target] {
    let without = || {
        let findings = lints::run(document, Stage::Done, cancel).ok()?;
        let own = &findings.iter().find(|it| (it.code, it.span) == (Code::LrConflict, span))?.evidence.conflicts;
        let tables = document.behind_lexer().analysis.tables(cancel).ok()??;
        if tables.conflicts(Method::Lalr1).pairs.iter().all(|it| !own.contains(&it.items)) {
            return Some(&[Target::Lalr1]);
        }
        let canonical = tables.canonical_conflicts(usize::MAX, cancel).ok()??;
        canonical.iter().all(|it| !own.contains(&it.items)).then_some(&[Target::Lr1])
    };
    without().map_or(&[], |target| target)
}
