//! The editor's settings, under the key `bnf`.

use std::time::Duration;

use grammar_core::{HintKind, Settings};
use serde_json::Value;

pub const SECTION: &str = "bnf";

/// In milliseconds. It is longer than the gaps of someone who looks for `|` on the keyboard, and short enough that a
/// finished rule does not seem to be ignored.
const USUAL_PAUSE: u64 = 1_200;
/// In milliseconds. With a longer pause, findings would seem to be lost.
const LONGEST_PAUSE: u64 = 60_000;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct EditorSettings {
    pub grammar: Settings,
    pub hidden_hints: Vec<HintKind>,
    /// In milliseconds.
    typing_pause: Option<u64>,
}

impl EditorSettings {
    /// Each is the section, or an object that holds it. `initial` counts only for the keys that `latest` lacks. What is
    /// wrong is left out, and described.
    pub fn read(initial: &Value, latest: &Value) -> (EditorSettings, Vec<String>) {
        let sections = [latest, initial].map(|value| value.get(SECTION).unwrap_or(value));
        let setting = |path: String| sections.iter().find_map(|section| section.pointer(&path)).unwrap_or(&Value::Null);
        let (mut grammar, mut problems) = (Settings::default(), Vec::new());
        let keys = [
            ("start", "start"),
            ("target", "target"),
            ("notation", "notation"),
            ("level", "level"),
            ("tokens", "tokens"),
            ("brackets", "brackets"),
            ("leadingBar", "leading-bar"),
            ("allow", "allow"),
            ("import", "import"),
        ];
        for (name, key) in keys {
            let value = setting(format!("/{name}"));
            // An editor's list of choices needs a value that says "not set".
            let is_set = |value: &&Value| {
                !value.is_null()
                    && *value != ""
                    && *value != "auto"
                    && value.as_object().is_none_or(|fields| !fields.is_empty())
            };
            for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().filter(is_set) {
                let set = value
                    .as_str()
                    .ok_or_else(|| "expected a string".to_owned())
                    .and_then(|value| grammar.set(key, value));
                problems.extend(set.err().map(|why| format!("the setting `{SECTION}.{name}` is ignored: {why}")));
            }
        }
        let hints = [("first", HintKind::First), ("follow", HintKind::Follow), ("lookahead", HintKind::Lookahead)];
        let hidden_hints = hints
            .into_iter()
            .filter(|(name, _)| *setting(format!("/inlayHints/{name}")) == false)
            .map(|(_, kind)| kind)
            .collect();
        let pause = setting("/typingPause".to_owned());
        let typing_pause = pause.as_u64().filter(|&pause| pause <= LONGEST_PAUSE);
        if typing_pause.is_none() && !pause.is_null() {
            let why = format!("expected a number of milliseconds from 0 to {LONGEST_PAUSE}");
            problems.push(format!("the setting `{SECTION}.typingPause` is ignored: {why}"));
        }
        (EditorSettings { grammar, hidden_hints, typing_pause }, problems)
    }

    /// How long after a keystroke the findings that it causes are held back.
    pub fn typing_pause(&self) -> Duration {
        Duration::from_millis(self.typing_pause.unwrap_or(USUAL_PAUSE))
    }
}
