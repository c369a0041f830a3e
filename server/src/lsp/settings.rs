//! The editor's settings, under the key `bnf`.

use grammar_core::{HintKind, Settings};
use serde_json::Value;

pub const SECTION: &str = "bnf";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct EditorSettings {
    pub grammar: Settings,
    pub hidden_hints: Vec<HintKind>,
}

impl EditorSettings {
    /// Takes the section, or an object that holds it. What is wrong is left out, and described.
    pub fn read(value: &Value) -> (EditorSettings, Vec<String>) {
        let section = value.get(SECTION).unwrap_or(value);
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
            let value = &section[name];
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
        let hidden_hints =
            hints.into_iter().filter(|(name, _)| section["inlayHints"][name] == false).map(|(_, kind)| kind).collect();
        (EditorSettings { grammar, hidden_hints }, problems)
    }
}
