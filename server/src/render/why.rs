//! The reasons for a rule's sets, for people and for programs.

use std::fmt::Write;

use grammar_core::{Reason, Tree, Why};
use ropey::Rope;
use serde_json::Value;

use super::aligned;

/// Each member with its chain, one step a line, beside the alternative that shows the step. `source` is the file's text.
pub fn text(why: &Why, source: &str) -> String {
    let (rule, source) = (&why.rule, Rope::from_str(source));
    let mut text = match &why.nullable {
        Some(reason) => format!("{rule} can be empty:\n{}", chains(std::slice::from_ref(reason), &source)),
        None => format!("{rule} cannot be empty.\n"),
    };
    let sets = [
        ("First", &why.first, "nothing that it derives starts with a terminal"),
        ("Follow", &why.follow, "no start symbol leads to a place where something follows it"),
    ];
    for (set, reasons, why_none) in sets {
        let _ = match reasons.is_empty() {
            true => writeln!(text, "\n{set} of {rule} has no terminal: {why_none}."),
            false => write!(text, "\n{set} of {rule}:\n{}", chains(reasons, &source)),
        };
    }
    text
}

fn chains(reasons: &[Reason], source: &Rope) -> String {
    let mut rows = Vec::new();
    for reason in reasons {
        let mut member = format!("  {}", reason.spelling);
        if reason.steps.is_empty() {
            rows.push(vec![member.clone(), reason.sentence()]);
        }
        for step in &reason.steps {
            let line = step.span.and_then(|span| source.try_byte_to_line(span.start()).ok());
            let place = line.map_or("imported".to_owned(), |line| format!("line {}", line + 1));
            let shown = step.production.as_ref().map(|production| format!("{place}: {production}"));
            rows.push(vec![std::mem::take(&mut member), step.text.clone(), shown.unwrap_or_default()]);
        }
    }
    aligned(&rows)
}

/// It is text, since a tree may be too deep for `serde_json`.
pub fn json(why: &Why) -> String {
    let tree = |reason: &Reason| reason.tree.as_ref().map_or("null", Tree::json).to_owned();
    let trees = |reasons: &[Reason]| {
        let members = reasons.iter().map(|reason| format!("{}:{}", Value::from(&reason.member[..]), tree(reason)));
        format!("{{{}}}", members.collect::<Vec<_>>().join(","))
    };
    let nullable = why.nullable.as_ref().map_or("null".to_owned(), tree);
    format!(r#"{{"nullable":{nullable},"first":{},"follow":{}}}"#, trees(&why.first), trees(&why.follow))
}
