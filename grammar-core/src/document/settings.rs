//! Settings, and the `bnf-lsp:` comments that hold them in a file.

use std::path::{Path, PathBuf};

use crate::dialect::Family;
use crate::level::Level;
use crate::reading::Habit;
use crate::syntax::{ROLE_CHARACTERS, Span, indentation, line_end, words};
use crate::target::Target;

named_enum! {
    /// What a finding is about. `docs/diagnostics.md` has a section for each.
    // The first line of each comment is its summary and the second its advice, which users see in SARIF.
    pub enum Code ("diagnostic code") {
        /// A rule cannot be read.
        /// Write what the message says was expected. Until then, nothing else is reported about that rule.
        SyntaxError = "syntax-error",
        /// No rule defines a name.
        /// Correct the spelling, give the name a rule, or declare it with `%token`.
        UndefinedSymbol = "undefined-symbol",
        /// A rule derives no sentence.
        /// Its recursion never ends. Add an alternative that does without it.
        Unproductive = "unproductive",
        /// No start symbol leads to a rule.
        /// Use the rule, remove it, or name it in the setting `start` as another entry point.
        Unreachable = "unreachable",
        /// An alternative is written twice.
        /// Remove one of the two, or correct the one that was meant to differ.
        DuplicateAlternative = "duplicate-alternative",
        /// A rule derives just itself.
        /// Its sentences then have endlessly many trees. Remove the alternative that leads back.
        Cycle = "cycle",
        /// A rule can start with itself.
        /// A top-down parser would loop. `fix --left-recursion` removes it; an LR target allows it.
        LeftRecursion = "left-recursion",
        /// One token does not decide between alternatives.
        /// Factor out what they have in common, or set a target other than LL(1).
        Ll1Conflict = "ll1-conflict",
        /// Two LR items compete.
        /// The message says what would decide between them. Rewrite the rules, or declare a precedence.
        LrConflict = "lr-conflict",
        /// An input has two derivations.
        /// The message shows both readings. Rewrite the rules so that one is left, or declare a precedence.
        Ambiguity = "ambiguity",
        /// An LR parser would never use a production.
        /// It loses every conflict that it is in. Settle those differently, or remove it.
        NeverReduced = "never-reduced",
        /// An `accept:` or `reject:` comment does not hold.
        /// Correct the rule or the example. `parse` shows the tree of an input, or where it fails.
        ExampleFailed = "example-failed",
        /// The start symbol is not the first rule, and nothing declares it.
        /// Check that it is the one you mean, and pin it with the setting `start`.
        InferredStart = "inferred-start",
        /// Some text could be read in two ways.
        /// Say which is meant, with quotes or with the setting that the quick fix writes.
        UnclearNotation = "unclear-notation",
        /// Text that was read, but is probably not what was meant.
        /// Compare how it was read with what you meant. Quick fixes offer the likely repairs.
        LikelySlip = "likely-slip",
        /// The file holds no grammar, or one in a notation that is not read.
        /// If it is a grammar in a notation that is read, name that with the setting `notation`.
        UnsupportedNotation = "unsupported-notation",
        /// A `bnf-lsp:` comment cannot be read.
        /// Write `key=value` pairs, parted by spaces. The message lists what is allowed.
        InvalidSetting = "invalid-setting",
        /// A file cannot be imported.
        /// Correct its path, which starts from the file that names it.
        MissingImport = "missing-import",
        /// Some work was cut short.
        /// Findings may be missing. The message says which work it was; a smaller grammar gets all of it.
        Limit = "limit",
        /// A name is defined a second time, in a file that does not otherwise repeat heads.
        /// Merge the two definitions, or rename or remove one.
        DuplicateRule = "duplicate-rule",
        /// Clashes and conflicts were turned into hints, since no target is set.
        /// Say which kind of parser the grammar is for, with the setting `target`.
        NoTarget = "no-target",
        /// The text is understood, but the tool that it is written for refuses it.
        /// Write it as the message says, so that other tools read the file too.
        Nonstandard = "nonstandard",
        /// A declaration or an action makes Bison fail.
        /// Correct it as the message says.
        InvalidDeclaration = "invalid-declaration",
        /// No rule uses a token, or a precedence settles nothing.
        /// Remove the declaration, unless the lexer needs it.
        UnusedDeclaration = "unused-declaration",
        /// Some bytes of the file are no text in its encoding.
        /// Type the lost characters again, and save the file as UTF-8.
        DamagedText = "damaged-text",
    }
}

impl Code {
    /// What such a finding means, in one sentence.
    pub fn summary(self) -> &'static str {
        self.documentation().first().map_or("", |line| line.trim())
    }

    /// What to do about it.
    pub fn advice(self) -> &'static str {
        self.documentation().last().map_or("", |line| line.trim())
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
