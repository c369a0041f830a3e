//! The result of parsing an input, and traces.

use grammar_core::{Order, Parse, Rejection, Ruling, Trace, TraceEnd, Tree};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::aligned;

/// How a tree is shown.
#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum View {
    /// The whole tree
    #[default]
    Tree,
    /// The tree without chain rules
    Compact,
    /// The leftmost derivation
    Leftmost,
    /// The rightmost derivation
    Rightmost,
}

pub fn text(parse: &Parse, ruling: Option<&Ruling>, input: &[u8], view: View) -> String {
    let show = |tree: &Tree| match view {
        View::Tree => tree.drawing(),
        View::Compact => tree.compact().drawing(),
        View::Leftmost => tree.derivation(Order::Leftmost),
        View::Rightmost => tree.derivation(Order::Rightmost),
    };
    match parse {
        Parse::Accepted(trees) => {
            let verdict = match (trees.len(), ruling) {
                (_, Some(Ruling::Refuses(_))) => "a sentence of the grammar, but not for its parser",
                (_, Some(Ruling::Chooses(_))) => {
                    "accepted: here is the parser's tree, and one that precedence rules out"
                }
                (1, _) => "accepted",
                _ => "accepted, and ambiguous: here are two of its trees",
            };
            let remark = ruling.map(|ruling| format!("{}\n", ruling.text())).unwrap_or_default();
            format!("{verdict}\n{remark}\n{}", trees.iter().map(show).collect::<Vec<_>>().join("\n"))
        }
        Parse::Rejected(rejection) => {
            let (line, column, before) = place(rejection, input);
            let visible = |c: char| if c.is_control() { ' ' } else { c };
            let before: String = before.chars().skip(column.saturating_sub(61)).map(visible).collect();
            let rest = String::from_utf8_lossy(&input[rejection.offset..]);
            let after: String = rest.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(30).map(visible).collect();
            format!(
                "rejected at line {line}, column {column}: {}\n\n  {before}{after}\n  {}^\n",
                rejection.message,
                " ".repeat(before.width())
            )
        }
    }
}

/// The line and column from one, and the text before it on its line.
pub fn place(rejection: &Rejection, input: &[u8]) -> (usize, usize, String) {
    let before = String::from_utf8_lossy(&input[..rejection.offset]);
    let on_line = before.rsplit('\n').next().unwrap_or_default();
    (1 + before.matches('\n').count(), 1 + on_line.chars().count(), on_line.to_owned())
}

/// Put together as text, since a tree may be too deep for `serde_json`.
pub fn json(parse: &Parse, input: &[u8], trace: Option<&Trace>) -> String {
    let steps = trace.map(|trace| {
        let steps = trace.steps.iter().map(|step| json!({"states": step.states, "stack": step.stack, "input": step.input, "action": step.action, "conflict": step.conflict}));
        format!(r#","trace":{}"#, json!({"steps": steps.collect::<Vec<_>>(), "accepted": trace.end == TraceEnd::Accepted, "complete": trace.end != TraceEnd::CutShort}))
    });
    let steps = steps.unwrap_or_default();
    match parse {
        Parse::Accepted(trees) => format!(
            r#"{{"accepted":true,"trees":[{}]{steps}}}"#,
            trees.iter().map(Tree::json).collect::<Vec<_>>().join(",")
        ),
        Parse::Rejected(rejection) => {
            let (line, column, _) = place(rejection, input);
            let error = json!({"offset": rejection.offset, "line": line, "column": column, "expected": rejection.expected, "message": rejection.message});
            format!(r#"{{"accepted":false,"trees":[],"error":{error}{steps}}}"#)
        }
    }
}

pub fn trace(trace: &Trace) -> String {
    let has_states = trace.steps.iter().any(|step| !step.states.is_empty());
    let row = |cells: [&str; 5]| {
        cells
            .iter()
            .enumerate()
            .filter(|&(column, _)| has_states || column != 1)
            .map(|(_, &cell)| cell.to_owned())
            .collect()
    };
    let mut rows = vec![row(["step", "states", "stack", "input", "action"])];
    for (number, step) in (1..).zip(&trace.steps) {
        rows.push(row([&format!("{number}"), &step.states, &step.stack, &step.input, &step.action]));
        rows.extend(step.conflict.as_ref().map(|conflict| row(["", "", "", "", &format!("! {conflict}")])));
    }
    let end = if trace.end == TraceEnd::CutShort {
        format!("… stopped at the limit of {} steps\n", trace.steps.len())
    } else {
        String::new()
    };
    aligned(&rows) + &end
}
