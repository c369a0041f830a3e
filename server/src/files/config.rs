//! `bnf-lsp.toml`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use grammar_core::Settings;
use toml::{Spanned, Value};

use super::Source;

pub const FILE_NAME: &str = "bnf-lsp.toml";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    pub path: PathBuf,
    /// From one.
    pub line: usize,
    pub message: String,
}

impl std::fmt::Display for ConfigError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}: {}", self.path.display(), self.line, self.message)
    }
}

/// The settings of the nearest file beside or above a grammar.
pub fn for_grammar(grammar: &Path) -> Result<Settings, ConfigError> {
    let grammar = without_parent_steps(&std::path::absolute(grammar).unwrap_or_default());
    let Some(path) = grammar.ancestors().skip(1).map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file())
    else {
        return Ok(Settings::default());
    };
    let text = Source::read(&path).map_err(|message| ConfigError { path: path.clone(), line: 1, message })?.text;
    let folder = path.parent().unwrap_or(&path).to_owned();
    let mut settings = parse(&text).map_err(|(offset, message)| ConfigError {
        line: 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count(),
        path,
        message,
    })?;
    settings.locate_imports(|import| folder.join(import));
    Ok(settings)
}

/// The folder that a command is run in is not above `../g.bnf`.
pub fn without_parent_steps(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut path, part| {
        if part == std::path::Component::ParentDir && path.file_name().is_some() {
            path.pop();
        } else {
            path.push(part);
        }
        path
    })
}

fn parse(text: &str) -> Result<Settings, (usize, String)> {
    let table: BTreeMap<Spanned<String>, Value> = toml::from_str(text)
        .map_err(|error| (error.span().map_or(0, |span| span.start), error.message().to_owned()))?;
    let mut settings = Settings::default();
    for (key, value) in &table {
        for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            let set = value
                .as_str()
                .ok_or_else(|| format!("`{key}` takes a string or a list of strings"))
                .and_then(|value| settings.set(key.as_ref(), value));
            set.map_err(|message| (key.span().start, message))?;
        }
    }
    Ok(settings)
}
