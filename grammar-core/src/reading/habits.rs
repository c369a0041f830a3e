//! The habits that a file may have within its dialect. Each can be found by trial, and stated in a setting.

use smol_str::SmolStr;

use crate::syntax::{Features, Notation, ROLE_CHARACTERS, Role, features};

/// A habit that a file has or has not.
pub(super) struct Switch {
    /// Its name in the setting `habits`, where `no-` before it turns it off.
    pub name: &'static str,
    pub features: Features,
    /// What having it costs, since a reading should assume no more than it needs.
    pub fee: u32,
    /// It can matter only where one of these characters stands bare. Without any, it is always tried.
    pub clues: &'static str,
    /// The text that it is about, and what that is with the habit and without it. `None` where the difference does not
    /// deserve a question to the author, because it shows as a likely slip or changes no rule.
    pub question: Option<[&'static str; 3]>,
}

const fn switch(name: &'static str, features: Features, fee: u32, clues: &'static str) -> Switch {
    Switch { name, features, fee, clues, question: None }
}

impl Switch {
    const fn asking(self, text: &'static str, with: &'static str, without: &'static str) -> Switch {
        Switch { question: Some([text, with, without]), ..self }
    }

    const fn comment(name: &'static str, features: Features, marker: &'static str) -> Switch {
        switch(name, features, 4, marker).asking(marker, "the start of a comment", "a terminal")
    }
}

/// In a file that quotes its punctuation, these are the operators that bare punctuation can be.
pub(super) const SPARE_OPERATORS: Features = features!(EXCEPTIONS | PREDICATES | WILDCARD);

pub(super) static SWITCHES: [Switch; 31] = [
    switch("bare-punctuation", Features::BARE_PUNCTUATION, 2, ""),
    Switch::comment("hash-comments", Features::HASH_COMMENTS, "#"),
    Switch::comment("slash-comments", Features::SLASH_COMMENTS, "//"),
    Switch::comment("dash-comments", Features::DASH_COMMENTS, "--"),
    Switch::comment("semicolon-comments", Features::SEMICOLON_COMMENTS, ";"),
    Switch::comment("percent-comments", Features::PERCENT_COMMENTS, "%"),
    Switch::comment("bang-comments", Features::BANG_COMMENTS, "!"),
    switch("pascal-comments", Features::PASCAL_COMMENTS, 0, "*"),
    switch("commas", Features::COMMAS, 2, ",").asking(",", "what joins a sequence", "a terminal"),
    switch("spaced-names", Features::SPACED_NAMES, 1, ","),
    switch("primes", Features::PRIMES, 1, "'’′″"),
    switch("escapes", Features::ESCAPES, 0, "\\"),
    switch("single-letters", Features::SINGLE_LETTERS, 2, "").asking("aSb", "a row of symbols", "one name"),
    switch("slash-bars", Features::SLASH_BARS, 4, "/").asking("/", "a bar between alternatives", "a terminal"),
    switch("bang-bars", Features::BANG_BARS, 6, "!"),
    switch("leading-bars", Features::LEADING_BARS, 1, "|").asking("|", "decoration", "the end of an empty alternative"),
    switch("dash-bullets", Features::DASH_BULLETS, 6, "-").asking("-", "the mark of an alternative", "a terminal"),
    switch("line-alternatives", Features::LINE_BARS, 7, ""),
    switch("braces-group", Features::BRACES_GROUP, 2, "{").asking("{ }", "a group", "a repetition"),
    switch("ellipsis-repeats", Features::ELLIPSIS_REPEATS, 1, ".…"),
    switch("lone-characters", Features::LONE_CHARACTERS, 3, ""),
    switch("classes", Features::CLASSES, 1, "[").asking("[ ]", "a set of characters", "an optional part"),
    switch("kept-backslashes", Features::KEPT_BACKSLASHES, 1, "\\"),
    switch("braces-optional", Features::BRACES_OPTIONAL, 7, "{").asking("{ }", "an optional part", "a repetition"),
    switch("squares-group", Features::SQUARES_GROUP, 7, "[").asking("[ ]", "a group", "an optional part"),
    switch("escaped-marks", Features::ESCAPED_MARKS, 1, "\\"),
    switch("plus-joins", Features::PLUS_JOINS, 3, "+").asking("+", "what joins a sequence", "a repetition"),
    switch("shared-lines", Features::SHARED_LINES, 0, ""),
    switch("token-values", Features::PAYLOADS, 5, "("),
    switch("labels", Features::LABELS, 12, ">=:"),
    switch("actions", Features::BRACE_CODE, 6, "{"),
];

const ROLE_NAMES: [&str; 6] = ["round", "square", "curly", "star", "plus", "question"];
const ROLES: [(Role, &str); 3] = [(Role::Operator, "operators"), (Role::Terminal, "terminals"), (Role::Mixed, "both")];
pub(super) const TERMINATORS: [(Option<char>, &str); 3] =
    [(None, "no-terminator"), (Some(';'), "semicolon-ends"), (Some('.'), "dot-ends")];

/// One answer to one question about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Habit {
    /// An index into [`SWITCHES`].
    Switch(usize, bool),
    /// An index into [`ROLE_CHARACTERS`].
    Role(usize, Role),
    Terminator(Option<char>),
    EmptyWord(Option<SmolStr>),
}

impl Habit {
    /// All that have a name, which are all but the words for the empty string.
    pub(super) fn named() -> impl Iterator<Item = Habit> {
        let switches = (0..SWITCHES.len()).flat_map(|index| [true, false].map(|is_on| Habit::Switch(index, is_on)));
        let roles = (0..ROLE_CHARACTERS.len()).flat_map(|index| ROLES.map(|(role, _)| Habit::Role(index, role)));
        switches.chain(roles).chain(TERMINATORS.map(|(end, _)| Habit::Terminator(end)))
    }

    pub fn of_feature(feature: Features, is_on: bool) -> Option<Habit> {
        SWITCHES.iter().position(|switch| switch.features == feature).map(|index| Habit::Switch(index, is_on))
    }

    /// The habit of using a bracket or a suffix as an operator.
    pub fn of_operator(text: &str) -> Option<Habit> {
        ROLE_CHARACTERS.iter().position(|&c| text.parse() == Ok(c)).map(|index| Habit::Role(index, Role::Operator))
    }

    /// The marker of a comment that `text` starts with, and the habit of having such comments or not.
    pub fn of_comments(text: &str, is_on: bool) -> Option<(&'static str, Habit)> {
        let is_it = |switch: &Switch| {
            switch.name.ends_with("-comments") && switch.question.is_some() && text.starts_with(switch.clues)
        };
        SWITCHES.iter().position(is_it).map(|index| (SWITCHES[index].clues, Habit::Switch(index, is_on)))
    }

    /// The key and the value of the setting that states it.
    pub fn setting(&self) -> (&'static str, String) {
        let name = match self {
            Habit::Switch(index, is_on) => format!("{}{}", if *is_on { "" } else { "no-" }, SWITCHES[*index].name),
            Habit::Role(index, role) => {
                let names = ROLES.iter().filter(|(known, _)| known == role);
                names.map(|(_, name)| format!("{}-{name}", ROLE_NAMES[*index])).collect()
            }
            Habit::Terminator(end) => TERMINATORS.iter().filter(|(known, _)| known == end).map(|it| it.1).collect(),
            Habit::EmptyWord(word) => return ("empty", word.as_deref().unwrap_or("off").to_owned()),
        };
        ("habits", name)
    }

    /// Whether the two answer the same question.
    pub(super) fn shares_topic(&self, other: &Habit) -> bool {
        match (self, other) {
            (Habit::Switch(one, _), Habit::Switch(other, _)) | (Habit::Role(one, _), Habit::Role(other, _)) => {
                one == other
            }
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }

    pub(super) fn holds(&self, notation: &Notation) -> bool {
        match self {
            Habit::Switch(index, is_on) => notation.has(SWITCHES[*index].features) == *is_on,
            Habit::Role(index, role) => notation.roles[*index] == *role,
            Habit::Terminator(end) => notation.terminator == *end,
            Habit::EmptyWord(word) => notation.empty_word == *word,
        }
    }

    pub(super) fn apply(&self, notation: &mut Notation) {
        match self {
            Habit::Switch(index, is_on) => notation.features.set(SWITCHES[*index].features, *is_on),
            Habit::Role(index, role) => notation.roles[*index] = *role,
            Habit::Terminator(end) => notation.terminator = *end,
            Habit::EmptyWord(word) => notation.empty_word.clone_from(word),
        }
    }

    /// The habits that a file read in `other` must be told to have, to be read in `notation`.
    pub fn between(notation: &Notation, other: &Notation) -> Vec<Habit> {
        let all = Habit::named().chain([Habit::EmptyWord(notation.empty_word.clone())]);
        all.filter(|habit| habit.holds(notation) && !habit.holds(other)).collect()
    }
}

impl std::str::FromStr for Habit {
    type Err = String;

    fn from_str(name: &str) -> Result<Habit, String> {
        Habit::named().find(|habit| habit.setting().1 == name).ok_or_else(|| {
            let names = Habit::named().map(|habit| habit.setting().1).filter(|name| !name.starts_with("no-"));
            format!("unknown habit `{name}`; choose from {}, or `no-` before one", Vec::from_iter(names).join(", "))
        })
    }
}

/// What a notation assumes beyond its dialect. `is_shown` tells a style of comment that whole lines have.
pub(super) fn fees(notation: &Notation, is_shown: impl Fn(Features) -> bool) -> u32 {
    const BOTH_WAYS: u32 = 3;
    const EMPTY_WORD: u32 = 5;
    let added = notation.features - notation.dialect.features;
    let switches = SWITCHES.iter().filter(|switch| added.intersects(switch.features));
    let mixed = |roles: &[Role]| roles.iter().filter(|&&role| role == Role::Mixed).count() as u32;
    switches.map(|switch| if is_shown(switch.features) { 1 } else { switch.fee }).sum::<u32>()
        + mixed(&notation.roles[..3]) * BOTH_WAYS
        + mixed(&notation.roles[3..])
        + u32::from(notation.terminator.is_some() && notation.terminator != notation.dialect.terminator)
        + u32::from(notation.empty_word.is_some()) * EMPTY_WORD
}
