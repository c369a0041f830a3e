//! A comparison of two grammars, for people and for programs.

use std::fmt::Write;

use grammar_core::wording::counted;
use grammar_core::{Comparison, Difference, Level, Sameness};
use ropey::Rope;
use serde_json::{Value, json};

/// One of the two grammars.
pub struct Version<'a> {
    pub name: &'a str,
    pub text: &'a str,
}

impl Version<'_> {
    /// Counted from one.
    fn line(&self, difference: &Difference) -> Option<usize> {
        Some(Rope::from_str(self.text).try_byte_to_line(difference.span?.start()).ok()? + 1)
    }
}

/// The verdict in one line.
pub fn headline(comparison: &Comparison) -> &'static str {
    match (comparison.verdict, comparison.old_within_new, comparison.new_within_old) {
        (Sameness::Equal, ..) => "equal: it is proved that both have the same language",
        (Sameness::Different, true, _) => "different: the new grammar has all sentences of the old one, and more",
        (Sameness::Different, _, true) => "different: the new grammar has lost sentences, and gained none",
        (Sameness::Different, ..) => "different: the two do not have the same language",
        (_, true, _) => "unknown: the new grammar has all sentences of the old one, and may have more",
        (_, _, true) => "unknown: the new grammar has gained no sentence, and may have lost some",
        _ => "unknown: no difference was found, and no proof that there is none",
    }
}

pub fn text(comparison: &Comparison, versions: &[Version; 2]) -> String {
    let mut text = format!("old: {}\nnew: {}\n\n{}\n", versions[0].name, versions[1].name, headline(comparison));
    let differences = [("old", &comparison.only_old), ("new", &comparison.only_new)];
    for ((age, difference), version) in differences.into_iter().zip(versions) {
        let Some(difference) = difference else { continue };
        let shortest = if difference.is_shortest { ", and nothing shorter" } else { "" };
        let _ = writeln!(text, "\nOnly the {age} grammar derives this{shortest}:\n    {}", visible(&difference.text));
        let place = version.line(difference).map_or("an imported file".to_owned(), |line| format!("line {line}"));
        let _ = match &difference.needs {
            Some(needs) => writeln!(text, "It needs `{needs}`, in {place}."),
            None => writeln!(text, "The other has the alternatives for it, but takes an earlier one and then fails."),
        };
    }
    let unit = if comparison.level == Level::Tokens { "token" } else { "character" };
    let listed =
        comparison.agree_up_to.map(|most| format!("They agree on all sentences of up to {}.", counted(most, unit)));
    let tried = Some(comparison.sentences_tried).filter(|&tried| tried > 0 && comparison.verdict == Sameness::Unknown);
    let tried = tried
        .map(|tried| format!("No difference showed in {} aimed at single alternatives.", counted(tried, "sentence")));
    let notes: Vec<String> = listed.into_iter().chain(tried).chain(comparison.notes.iter().cloned()).collect();
    if !notes.is_empty() {
        let _ = writeln!(text, "\n{}", notes.join("\n"));
    }
    text
}

/// A sentence on one line. One that starts or ends with white space, or has a control character, is quoted.
fn visible(sentence: &str) -> String {
    match sentence {
        "" => "ε (the empty input)".to_owned(),
        _ if sentence.trim() != sentence || sentence.contains(char::is_control) => format!("{sentence:?}"),
        _ => sentence.to_owned(),
    }
}

pub fn json(comparison: &Comparison, versions: &[Version; 2]) -> Value {
    let differences = [&comparison.only_old, &comparison.only_new].map(Option::as_ref);
    let [old, new] = [0, 1].map(|side| {
        differences[side].map(|it| json!({"text": it.text, "shortest": it.is_shortest, "needs": it.needs, "line": versions[side].line(it)}))
    });
    json!({
        "verdict": comparison.verdict.name(),
        "only_old": differences[0].map(|difference| &difference.terminals),
        "only_new": differences[1].map(|difference| &difference.terminals),
        "examples": {"old": old, "new": new},
        "old_within_new": comparison.old_within_new,
        "new_within_old": comparison.new_within_old,
        "level": comparison.level.name(),
        "agree_up_to": comparison.agree_up_to,
        "sentences_tried": comparison.sentences_tried,
        "notes": comparison.notes,
    })
}
