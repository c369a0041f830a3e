//! Quick fixes that change settings and no rule: start symbols, brackets, the target, and `allow=`.

use super::Offers;
use super::offers::Offer;
use super::settings_edit::{allow_in_rule, assign};
use crate::document::{Code, Target};
use crate::syntax::Edit;

pub(super) fn offer(offers: &mut Offers) {
    let (document, findings) = (offers.document, offers.findings);
    let grammar = &document.grammar;
    let starts = || grammar.start.symbols.iter().map(|&start| grammar.rule_of(start).setting_name());
    let mut offered = Vec::new();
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
            (Code::LrConflict, ..) => &[Target::Lalr1, Target::Lr1],
            (Code::SyntaxError | Code::InvalidSetting | Code::ExampleFailed | Code::UnsupportedNotation, ..) => {
                continue;
            }
            _ => &[],
        };
        for &target in targets.iter().filter(|&&target| {
            code != Code::LrConflict
                || (target == Target::Lr1) == matches!(document.target(), Target::All | Target::Lalr1)
        }) {
            if target != document.target() {
                add(
                    format!("Set this file's target to {}", target.title()),
                    false,
                    assign(document, "target", target.name()),
                );
            }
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
