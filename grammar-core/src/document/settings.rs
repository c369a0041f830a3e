//! Settings, and the `bnf-lsp:` comments that hold them in a file.

use std::path::{Path, PathBuf};

use crate::dialect::Family;
use crate::level::Level;
use crate::reading::Habit;
use crate::syntax::{ROLE_CHARACTERS, Span, indentation, line_end, words};
use crate::target::Target;

named_enum! {
    /// What a finding is about. `docs/diagnostics.md` has a section for each.
    pub enum Code ("diagnostic code") {
        /// A rule cannot be read.
        SyntaxError = "syntax-error",
        /// No rule defines a name.
        UndefinedSymbol = "undefined-symbol",
        /// A rule derives no sentence.
        Unproductive = "unproductive",
        /// No start symbol leads to a rule.
        Unreachable = "unreachable",
        /// An alternative is written twice.
        DuplicateAlternative = "duplicate-alternative",
        /// A rule derives just itself.
        Cycle = "cycle",
        /// A rule can start with itself.
        LeftRecursion = "left-recursion",
        /// One token does not decide between alternatives.
        Ll1Conflict = "ll1-conflict",
        /// Two LR items compete.
        LrConflict = "lr-conflict",
        /// An input has two derivations.
        Ambiguity = "ambiguity",
        /// An LR parser would never use a production.
        NeverReduced = "never-reduced",
        /// An `accept:` or `reject:` comment does not hold.
        ExampleFailed = "example-failed",
        /// The start symbol is not the first rule, and nothing declares it.
        InferredStart = "inferred-start",
        /// Some text could be read in two ways.
        UnclearNotation = "unclear-notation",
        /// Text that was read, but is probably not what was meant.
        LikelySlip = "likely-slip",
        /// The file holds no grammar, or one in a notation that is not read.
        UnsupportedNotation = "unsupported-notation",
        /// A `bnf-lsp:` comment cannot be read.
        InvalidSetting = "invalid-setting",
        /// A file cannot be imported.
        MissingImport = "missing-import",
        /// Some work was cut short.
        Limit = "limit",
        /// A name is defined a second time, in a file that does not otherwise repeat heads.
        DuplicateRule = "duplicate-rule",
        /// Clashes and conflicts were turned into hints, since no target is set.
        NoTarget = "no-target",
        /// The text is understood, but the tool that it is written for refuses it.
        Nonstandard = "nonstandard",
        /// A declaration or an action makes Bison fail.
        InvalidDeclaration = "invalid-declaration",
        /// No rule uses a token, or a precedence settles nothing.
        UnusedDeclaration = "unused-declaration",
    }
}

/// Settings from one source. `docs/settings.md` lists the keys.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub(crate) start: Vec<String>,
    pub(crate) target: Option<Target>,
    pub(crate) notation: Option<Family>,
    pub(crate) level: Option<Level>,
    /// The rules that are tokens, in place of the inferred ones.
    pub(crate) tokens: Vec<String>,
    /// The characters that are operators.
    pub(crate) brackets: Option<String>,
    pub(crate) leading_bar_is_empty: Option<bool>,
    /// The strongest come last.
    pub(crate) habits: Vec<Habit>,
    pub(crate) allow: Vec<Code>,
    pub(crate) import: Vec<PathBuf>,
}

impl Settings {
    /// Sets one key. Lists are parted by commas, and add to what the key holds. The error is a message for users.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        let list = || value.split(',').map(|part| part.trim().trim_matches('"')).filter(|part| !part.is_empty());
        match key {
            "start" | "tokens" | "allow" | "import" | "habits" | "empty" if list().next().is_none() => {
                return Err(format!("`{key}` needs a value"));
            }
            "start" => self.start.extend(list().map(str::to_owned)),
            "allow" => self.allow.extend(list().map(str::parse).collect::<Result<Vec<Code>, _>>()?),
            "import" => self.import.extend(list().map(PathBuf::from)),
            "habits" => self.habits.extend(list().map(str::parse).collect::<Result<Vec<Habit>, _>>()?),
            "empty" => self.habits.push(Habit::EmptyWord((value != "off").then(|| value.into()))),
            "tokens" => self.tokens.extend(list().map(str::to_owned)),
            "level" => self.level = Some(value.parse()?),
            "target" => self.target = Some(value.parse()?),
            "notation" => self.notation = Some(value.parse()?),
            "brackets" => {
                self.brackets = Some(match value {
                    "operators" => ROLE_CHARACTERS.iter().collect(),
                    "terminals" => String::new(),
                    _ if !value.is_empty() && value.chars().all(|c| "()[]{}*+?".contains(c)) => value.to_owned(),
                    _ => {
                        return Err(format!(
                            "`brackets` is `operators`, `terminals`, or the operators among `()[]{{}}*+?`, not `{value}`"
                        ));
                    }
                });
            }
            "leading-bar" if matches!(value, "empty" | "decoration") => {
                self.leading_bar_is_empty = Some(value == "empty")
            }
            "leading-bar" => return Err(format!("`leading-bar` is `empty` or `decoration`, not `{value}`")),
            _ => {
                return Err(format!(
                    "unknown setting `{key}`; choose from start, target, notation, level, tokens, brackets, leading-bar, habits, empty, allow, import"
                ));
            }
        }
        Ok(())
    }

    /// These settings, with `weaker` ones for the keys that they lack. The lists of `allow` and `import` add up.
    #[must_use]
    pub fn or(self, weaker: &Settings) -> Settings {
        Settings {
            start: if self.start.is_empty() { weaker.start.clone() } else { self.start },
            target: self.target.or(weaker.target),
            notation: self.notation.or(weaker.notation),
            level: self.level.or(weaker.level),
            tokens: if self.tokens.is_empty() { weaker.tokens.clone() } else { self.tokens },
            brackets: self.brackets.or_else(|| weaker.brackets.clone()),
            leading_bar_is_empty: self.leading_bar_is_empty.or(weaker.leading_bar_is_empty),
            habits: [&weaker.habits[..], &self.habits].concat(),
            allow: [&self.allow[..], &weaker.allow].concat(),
            import: [&self.import[..], &weaker.import].concat(),
        }
    }

    /// Replaces the path of each import. One that stays relative starts from the folder of the grammar.
    pub fn locate_imports(&mut self, locate: impl Fn(&Path) -> PathBuf) {
        self.import.iter_mut().for_each(|path| *path = locate(path));
    }
}

/// All that is known about a document beside its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The extension of its file, without the dot. It is only a hint.
    pub extension: String,
    /// Its file's encoding may lack `ε`, so fixes write `epsilon`.
    pub ascii: bool,
    /// Stronger than the comments in the file.
    pub overrides: Settings,
    /// Weaker than the comments in the file.
    pub defaults: Settings,
    /// In a document, read only the blocks that say that they are grammar, and say nothing where there is none.
    /// This is for documents that the user did not ask about by name.
    pub labelled_blocks_only: bool,
    /// The text is known to be all grammar: it is the excerpt of a document, or the result of a rewrite.
    pub(crate) is_all_grammar: bool,
    /// It is the excerpt of a document, so that its extension is only the label of a block.
    pub(crate) is_excerpt: bool,
}

/// One `key=value` of a `bnf-lsp:` comment.
#[derive(Clone, Debug)]
pub(crate) struct Assignment {
    pub span: Span,
    /// The entry of the rule that an `allow=` is limited to.
    pub rule: Option<usize>,
}

pub(crate) const MARK: &str = "bnf-lsp:";

impl Assignment {
    /// Finds them without knowing the notation, since they may name it.
    pub fn all(text: &str) -> Vec<Assignment> {
        let mut found = Vec::new();
        let mut done = 0;
        for at in memchr::memmem::find_iter(text.as_bytes(), MARK) {
            let opens = text[..at].trim_end_matches([' ', '\t', '\u{a0}']).ends_with(['#', '/', '-', ';', '*', '%']);
            if at >= done && (opens || indentation(text, at).is_some()) {
                done = line_end(text, at);
                let line = &text[at + MARK.len()..done];
                let length =
                    ["*/", " *)", " -}"].iter().filter_map(|closer| line.find(closer)).min().unwrap_or(line.len());
                let list = Span::new(at + MARK.len(), at + MARK.len() + length);
                found.extend(words(text, list).into_iter().map(|span| Assignment { span, rule: None }));
            }
        }
        found
    }

    pub fn key<'a>(&self, text: &'a str) -> &'a str {
        text[self.span.range()].split('=').next().unwrap_or_default()
    }

    pub fn apply(&self, text: &str, settings: &mut Settings) -> Result<(), String> {
        let written = &text[self.span.range()];
        let (key, value) =
            written.split_once('=').ok_or_else(|| format!("expected `key=value` with no spaces, found `{written}`"))?;
        settings.set(key, value)
    }
}
