//! What a file asks to import: in its settings, in ANTLR's `import` and `tokenVocab`, and in Lark's `%import`.

use std::path::PathBuf;

use crate::document::{Assignment, Document, Settings};
use crate::syntax::{Entry, Span, Syntax, TokenKind, is_word_character};

/// Lark brings these along, so they are no files of the author's.
const LARK_LIBRARIES: [&str; 4] = ["common", "lark", "python", "unicode"];

pub(super) struct Request {
    pub name: PathBuf,
    /// Another file that would do.
    pub fallback: Option<PathBuf>,
    /// The tool has a library path, so the file may lie in another folder.
    pub search: bool,
    /// Where it is written, unless in settings outside the file.
    pub site: Option<Span>,
    pub takes: Takes,
}

/// Which rules of a file are wanted.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Takes {
    All,
    Tokens,
    /// Each with the name that it gets. The rules that they use come too, under names that cannot clash.
    Named(Vec<(String, String)>),
}

impl Takes {
    pub fn add(&mut self, more: &Takes) {
        match (&mut *self, more) {
            (Takes::Named(names), Takes::Named(more)) => names.extend(more.iter().cloned()),
            (_, Takes::All) => *self = Takes::All,
            _ => {}
        }
    }

    pub fn check(&self, file: &Document) -> Result<(), String> {
        let Takes::Named(wanted) = self else { return Ok(()) };
        let missing = wanted.iter().find(|(name, _)| !file.grammar.names.is_taken(name) && !file.imports.lacks_rules);
        missing.map_or(Ok(()), |(name, _)| Err(format!("it does not define `{name}`")))
    }
}

pub(super) fn of(syntax: &Syntax, settings: &Settings, assignments: &[Assignment]) -> Vec<Request> {
    let mut requests = Vec::new();
    for name in &settings.import {
        let names_it = |comment: &&Assignment| {
            comment.key(&syntax.text) == "import" && syntax.slice(comment.span).contains(&*name.to_string_lossy())
        };
        let site = assignments.iter().find(names_it).map(|comment| comment.span);
        requests.push(Request { name: name.clone(), fallback: None, search: false, site, takes: Takes::All });
    }
    for entry in syntax.entries.iter().filter(|entry| entry.directive().is_some() && entry.error.is_none()) {
        match syntax.slice(entry.tokens[0].span) {
            "import" => requests.extend(grammars(syntax, entry)),
            "options" => requests.extend(vocabulary(syntax, entry)),
            "%import" => requests.extend(module(syntax, entry)),
            _ => {}
        }
    }
    // A setting says where to find a file that a directive only names.
    let is_settled = |request: &Request| settings.import.iter().any(|path| path.ends_with(&request.name));
    requests.retain(|request| !request.search || !is_settled(request));
    requests
}

/// The words and single marks after a directive's keyword, without comments.
fn words(syntax: &Syntax, entry: &Entry) -> Vec<Span> {
    let mut found = Vec::new();
    for token in entry.tokens[1..].iter().filter(|token| token.kind != TokenKind::Comment) {
        let mut rest = syntax.slice(token.span);
        while let Some(first) = rest.chars().next() {
            // A block of options is one token, with its comments inside.
            let comment = match rest.get(..2) {
                Some("//") => Some(rest.find(['\n', '\r']).unwrap_or(rest.len())),
                Some("/*") => Some(rest.find("*/").map_or(rest.len(), |at| at + 2)),
                _ => None,
            };
            let word = || rest.find(|c| !is_word_character(c)).unwrap_or(rest.len()).max(first.len_utf8());
            let (start, length) = (token.span.end() - rest.len(), comment.unwrap_or_else(word));
            found.extend((comment.is_none() && !first.is_whitespace()).then(|| Span::new(start, start + length)));
            rest = &rest[length..];
        }
    }
    found
}

fn antlr_file(syntax: &Syntax, name: Span, takes: Takes) -> Option<Request> {
    let text = Some(syntax.slice(name)).filter(|text| text.starts_with(is_word_character))?;
    // The tokens of a combined grammar `X` are called `XLexer`.
    let fallback =
        text.strip_suffix("Lexer").filter(|_| takes == Takes::Tokens).map(|stem| format!("{stem}.g4").into());
    Some(Request { name: format!("{text}.g4").into(), fallback, search: true, site: Some(name), takes })
}

/// `import Base, Label = Other;`
fn grammars(syntax: &Syntax, entry: &Entry) -> Vec<Request> {
    let words = words(syntax, entry);
    let parts = words.split(|&word| matches!(syntax.slice(word), "," | ";"));
    parts.filter_map(|part| antlr_file(syntax, *part.last()?, Takes::All)).collect()
}

/// `options { tokenVocab = Lexer; }`, where the name may be a quoted path.
fn vocabulary(syntax: &Syntax, entry: &Entry) -> Option<Request> {
    let words = words(syntax, entry);
    let key = words.windows(2).position(|pair| [0, 1].map(|at| syntax.slice(pair[at])) == ["tokenVocab", "="])?;
    let value = words[key + 2..].iter().take_while(|&&word| !matches!(syntax.slice(word), ";" | "}"));
    antlr_file(syntax, *value.filter(|&&word| syntax.slice(word) != "'").last()?, Takes::Tokens)
}

/// `%import .folder.file.NAME -> ALIAS`, or `%import .file (A, B)`.
fn module(syntax: &Syntax, entry: &Entry) -> Option<Request> {
    let spans = words(syntax, entry);
    let words: Vec<&str> = spans.iter().map(|&word| syntax.slice(word)).take_while(|&word| word != "#").collect();
    let is_name = |word: &&&str| word.starts_with(is_word_character);
    let end = words.iter().position(|word| matches!(*word, "(" | "-")).unwrap_or(words.len());
    let mut path: Vec<&str> = words[..end].iter().filter(is_name).copied().collect();
    let mut after = words[end..].iter().filter(is_name).map(|&word| word.to_owned());
    let names = if words.get(end) == Some(&"(") {
        after.map(|name| (name.clone(), name)).collect()
    } else {
        let name = path.pop()?.to_owned();
        vec![(name.clone(), after.next().unwrap_or(name))]
    };
    let is_relative = words.first() == Some(&".");
    if !is_relative && LARK_LIBRARIES.contains(path.first()?) || path.is_empty() {
        return None;
    }
    Some(Request {
        name: format!("{}.lark", path.join("/")).into(),
        fallback: None,
        search: !is_relative && path.len() == 1,
        site: Some(spans[0].join(spans[end - 1])),
        takes: Takes::Named(names),
    })
}
