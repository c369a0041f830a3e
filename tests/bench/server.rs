//! What an editor waits for, and what the server holds.

use std::time::Instant;

use serde_json::{Value, json};

use crate::client::Editor;
use crate::{grammars, percentile};

/// Under another extension, each edit would also time the choice of a notation, which `.y` settles.
const YACC_URI: &str = "file:///grammars/g.y";

fn since(began: Instant) -> f64 {
    began.elapsed().as_secs_f64() * 1000.0
}

/// The places of a yacc file where an alternative can be added.
fn rule_ends(text: &str) -> Vec<usize> {
    let semicolons = text.match_indices(";\n").map(|(at, _)| at);
    semicolons.filter(|&at| Some(at) > text.find("%%") && text[..at].ends_with(char::is_whitespace)).collect()
}

/// Adds an alternative to a yacc file, and times it until all conflicts are explained again.
pub fn edit_to_done(text: &str) -> f64 {
    let (mut editor, mut random, ends) =
        (Editor::with_file(YACC_URI, text), fastrand::Rng::with_seed(1), rule_ends(text));
    editor.settle();
    let waits = (0..60).map(|round| {
        let at = *random.choice(&ends).expect("no rule ends with ` ;`");
        timed_edit(&mut editor, at, &format!("| {}", "'\\a' ".repeat(round + 1)))
    });
    percentile(waits.collect(), 90)
}

/// Types into a yacc file, and times each stage from the moment that the edit is sent.
pub fn edits(text: &str) -> [(&'static str, f64); 3] {
    let (mut editor, mut random) = (Editor::with_file(YACC_URI, text), fastrand::Rng::with_seed(1));
    editor.settle();
    let ends = rule_ends(text);
    let mut waits = [Vec::new(), Vec::new(), Vec::new()];
    for round in 0..60 {
        let at = *random.choice(&ends).expect("no rule ends with ` ;`");
        // No two rounds give the same grammar.
        for (new, timed) in [(format!("| {}", "'\\a' ".repeat(round + 1)), 0..2), (format!("/* {round} */"), 2..3)] {
            let (change, began) = (editor.prepare(at..at, &new), Instant::now());
            editor.notify("textDocument/didChange", change);
            for stage in timed {
                editor.reach(editor.uri, editor.version, &["rules", "tables", "done"][stage..]);
                waits[stage].push(since(began));
            }
            editor.settle();
        }
        editor.replace(at..at + editor.text.len() - text.len(), "");
        editor.settle();
        editor.received.clear();
    }
    let [rules, tables, comment] = waits.map(|waits| percentile(waits, 90));
    [("edit to `rules`, p90", rules), ("edit to `tables`, p90", tables), ("edit of a comment to `done`, p90", comment)]
}

/// Adds a comment to a `.bnf` file, whose notation is chosen anew at each edit.
pub fn edit_of_bnf(text: &str) -> f64 {
    let (mut editor, mut random) = (Editor::with(text), fastrand::Rng::with_seed(1));
    editor.settle();
    let ends = Vec::from_iter(text.match_indices('\n').map(|(at, _)| at));
    let waits = (0..60).map(|round| {
        let (at, new) = (*random.choice(&ends).expect("the text has no line"), format!(" /* {round} */"));
        timed_edit(&mut editor, at, &new)
    });
    percentile(waits.collect(), 90)
}

/// The time from sending an insertion to the stage `done`. The insertion is then taken back.
fn timed_edit(editor: &mut Editor, at: usize, new: &str) -> f64 {
    let (change, began) = (editor.prepare(at..at, new), Instant::now());
    editor.notify("textDocument/didChange", change);
    editor.settle();
    let wait = since(began);
    editor.replace(at..at + new.len(), "");
    editor.settle();
    editor.received.clear();
    wait
}

/// The light bulb on each conflict that a new operator or an early name brings into a yacc file, and on its rules.
pub fn light_bulb(text: &str) -> [(&'static str, f64); 2] {
    let (mut editor, mut random) = (Editor::with_file(YACC_URI, text), fastrand::Rng::with_seed(1));
    let rules = text.find("%%").unwrap_or_default();
    let heads = text[rules..].lines().filter(|line| line.starts_with(char::is_alphabetic));
    let heads = Vec::from_iter(heads.filter_map(|line| line.split([' ', ':']).next()));
    let (mut on_rules, mut on_conflicts) = (Vec::new(), Vec::new());
    let time = |editor: &mut Editor, range: &Value, diagnostics: &[Value]| {
        let began = Instant::now();
        editor.ask("codeAction", json!({"range": range, "context": {"diagnostics": diagnostics}}));
        since(began)
    };
    for round in 0..40 {
        let head = random.choice(&heads).expect("no rule starts a line");
        let position = editor.position(rules + text[rules..].find(&format!("\n{head}")).unwrap_or_default() + 1);
        on_rules.push(time(&mut editor, &json!({"start": position, "end": position}), &[]));
        let mistake = match round % 2 {
            0 => format!("\n{head} : {head} '\\a' {head} ;"),
            _ => format!("\n{head} : '\\a' '\\b' '\\f' | early '\\b' ;\nearly : '\\a' ;"),
        };
        let at = rules + text[rules..].rfind(";\n").unwrap_or_default() + 1;
        editor.replace(at..at, &mistake);
        let diagnostics = editor.settle();
        let is_conflict = |found: &&Value| found["code"] == "ambiguity" || found["code"] == "lr-conflict";
        if let Some(found) = diagnostics.as_array().into_iter().flatten().rfind(is_conflict) {
            on_conflicts.push(time(&mut editor, &found["range"], std::slice::from_ref(found)));
        }
        editor.replace(at..at + mistake.len(), "");
        editor.settle();
        editor.received.clear();
    }
    [
        ("light bulb on a rule, p90", percentile(on_rules, 90)),
        ("light bulb on a conflict, p90", percentile(on_conflicts, 90)),
    ]
}

pub fn requests_during_a_search() {
    let mut editor = Editor::with(&grammars::undecidable());
    let position = editor.at("<e> ::=");
    for method in ["hover", "completion", "codeAction"] {
        let end = editor.text.len();
        editor.replace(end..end, &format!("<s> ::= \"{method}\"\n"));
        editor.reach(editor.uri, editor.version, &["tables"]);
        editor.received.clear();
        let mut waits = Vec::new();
        while waits.len() < 100 && editor.received.iter().all(|message| message["params"]["stage"] != "done") {
            let began = Instant::now();
            editor.ask(method, json!({"position": position, "range": {"start": position, "end": position}, "context": {"diagnostics": [], "triggerKind": 1}}));
            waits.push(since(began));
        }
        println!("{method} while a search runs, p90 of {}: {:.1} ms", waits.len(), percentile(waits, 90));
    }
}

/// Needs Linux, whose `/proc` gives the resident size.
pub fn memory() {
    let mut editor = Editor::with_file(YACC_URI, "%%\ns : 'a' ;\n");
    let resident = |editor: &Editor| {
        let status = std::fs::read_to_string(format!("/proc/{}/status", editor.process.id())).unwrap_or_default();
        status
            .split("VmRSS:")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next()?.parse::<f64>().ok())
            .map_or(f64::NAN, |size| size / 1024.0)
    };
    editor.settle();
    let mut sizes = vec![resident(&editor)];
    editor.replace(0..editor.text.len(), &grammars::sql_like(400));
    let end = editor.text.len() - ";\n".len();
    for edit in 1..=10_000 {
        editor.replace(end..editor.text.len(), &format!("| '@' WORD{} ;\n", edit % 500));
        editor.reach(editor.uri, editor.version, if edit % 10 == 0 { &["done"] } else { &["rules", "tables", "done"] });
        editor.received.clear();
        sizes.extend([1000, 10_000].contains(&edit).then(|| resident(&editor)));
    }
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}}));
    // The document is freed in the background.
    std::thread::sleep(std::time::Duration::from_secs(1));
    println!(
        "memory: {:.0} MiB idle, {:.0} after 1,000 edits, {:.0} after 10,000, {:.0} once closed",
        sizes[0],
        sizes[1],
        sizes[2],
        resident(&editor)
    );
}
