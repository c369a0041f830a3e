//! Chooses how a text is read, and says what that reading leaves unexplained.
//!
//! Each plausible dialect and habit is tried, and what would be odd if it were right is counted, by the one table in
//! `costs`. The cheapest reading wins. Its own oddities become likely slips, and a close second becomes a doubt. So a
//! habit that nobody foresaw costs the author a warning, and not a wrong answer.
//!
//! The choice is a pure function of the text and the settings.

mod audit;
mod census;
mod contest;
mod costs;
mod doubts;
mod habits;
mod unexplained;

use std::sync::{Arc, OnceLock};

use contest::{Contest, Trial};
pub(crate) use costs::{Note, Oddity};
pub(crate) use doubts::Doubt;
pub(crate) use habits::Habit;
pub(crate) use unexplained::Unexplained;

use crate::dialect::{self, ENTRANTS, Entrant, Family, GENERAL};
use crate::limits;
use crate::syntax::{Features, Notation, ROLE_CHARACTERS, Role, Syntax, line_start};

/// With fewer broken rules than this, a file is being written and not in a strange notation.
const FEWEST_UNREADABLE_RULES: usize = 5;

/// What is known about a file beside its text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints<'a> {
    pub extension: &'a str,
    pub family: Option<Family>,
    /// Those of `( [ { * + ?` that are operators; the others are terminals.
    pub operators: Option<&'a str>,
    pub leading_bars_are_empty: Option<bool>,
    /// The strongest come last.
    pub habits: &'a [Habit],
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub notation: Notation,
    /// The evidence that decided what bare brackets are.
    pub reasons: Vec<&'static str>,
    pub doubts: Vec<Doubt>,
    /// Set where the text is left alone. The notation then finds no rule in it.
    pub refusal: Option<Refusal>,
    /// A setting names the notation or a habit, so the author has seen to what it means.
    is_stated: bool,
    unexplained: OnceLock<Unexplained>,
    /// Set where a contest chose this reading.
    grounds: Option<Arc<Grounds>>,
}

/// All that goes into a contest, so that an equal one need not be held again.
#[derive(Debug, PartialEq)]
struct Grounds {
    sample: String,
    extension: String,
    /// The dialects that claim the file, and whether a setting named the one, or its brackets.
    possible: Vec<Family>,
    is_named: bool,
    has_stated_brackets: bool,
    stated: Vec<Habit>,
}

/// Why a text is not read as a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// It is for this tool, whose notation has more in it than we read.
    OtherTool(&'static str),
    /// Most of what looks like rules makes no sense in any dialect.
    UnknownNotation,
    /// A line or two look like rules, by chance.
    Prose,
}

/// `earlier` only saves work: its contest is not held again where all that went into it is the same.
pub(crate) fn detect(text: &str, hints: &Hints, earlier: Option<&Reading>) -> Reading {
    if let Some(tool) = hints.family.is_none().then(|| dialect::foreign_tool(text, hints.extension)).flatten() {
        return Reading::refused(Refusal::OtherTool(tool));
    }
    let stated = hints.stated();
    let possible: Vec<&Entrant> = match hints.family {
        Some(family) => vec![family.entrant()],
        None => claimants(text, hints.extension),
    };
    if let [only] = possible[..]
        && !only.has_habits
    {
        let mut notation = Notation::of(only.dialect);
        stated.iter().for_each(|habit| habit.apply(&mut notation));
        return Reading::certain(notation);
    }
    let grounds = Some(Arc::new(Grounds {
        sample: sample(text).to_owned(),
        extension: hints.extension.to_owned(),
        possible: possible.iter().map(|entrant| entrant.family).collect(),
        is_named: hints.family.is_some(),
        has_stated_brackets: hints.operators.is_some(),
        stated: stated.clone(),
    }));
    if let Some(earlier) = earlier.filter(|earlier| earlier.grounds == grounds) {
        return earlier.for_other_text();
    }
    let mut contest = Contest::new(sample(text), hints, &stated);
    let winner = if possible.is_empty() { contest.open().into_iter().next() } else { contest.among(&possible) };
    let Some(winner) = winner else { return Reading::certain(Notation::of(GENERAL.dialect)) };
    if let Some(refusal) = refusal(&winner).filter(|_| possible.is_empty()) {
        return Reading::refused(refusal);
    }
    let rivals = contest.rivals(&winner);
    let mut notation = winner.syntax.notation.clone();
    notation
        .features
        .set(Features::SPACING_MATTERS, winner.is_spacing_meant || notation.has(Features::SPACING_MATTERS));
    let reasons = if hints.operators.is_some() { vec!["a setting says so"] } else { doubts::reasons(&winner, &rivals) };
    let is_stated = hints.family.is_some() || !stated.is_empty();
    Reading { reasons, doubts: doubts::find(&winner, &rivals), is_stated, grounds, ..Reading::certain(notation) }
}

/// The dialects that claim an extension. The first of them is the usual one, and the others need a hallmark.
fn claimants(text: &str, extension: &str) -> Vec<&'static Entrant> {
    let all = ENTRANTS.iter().filter(|entrant| entrant.claims.contains(&extension)).enumerate();
    let possible = all.filter(|(rank, entrant)| *rank == 0 || entrant.hallmarks.iter().any(|it| text.contains(it)));
    possible.map(|(_, entrant)| entrant).collect()
}

/// The lines that the trials read. An edit below them costs no new choice, however large the file.
fn sample(text: &str) -> &str {
    let end = text.floor_char_boundary(limits::READING_SAMPLE);
    let whole_lines = if end == text.len() { end } else { line_start(text, end) };
    &text[..if whole_lines == 0 { end } else { whole_lines }]
}

fn refusal(winner: &Trial) -> Option<Refusal> {
    let syntax = &winner.syntax;
    let rules = || syntax.entries.iter().filter(|entry| entry.rule().is_some());
    let broken = rules().filter(|entry| entry.error.is_some()).count();
    if broken >= FEWEST_UNREADABLE_RULES && 2 * broken > rules().count() {
        return Some(Refusal::UnknownNotation);
    }
    unexplained::is_only_prose(syntax, &winner.notes).then_some(Refusal::Prose)
}

impl Hints<'_> {
    fn stated(&self) -> Vec<Habit> {
        let role = |operators: &str, c| if operators.contains(c) { Role::Operator } else { Role::Terminal };
        let roles = self.operators.into_iter().flat_map(|operators| {
            ROLE_CHARACTERS.into_iter().enumerate().map(move |(index, c)| Habit::Role(index, role(operators, c)))
        });
        let leading_bars =
            self.leading_bars_are_empty.and_then(|empty| Habit::of_feature(Features::LEADING_BARS, !empty));
        roles.chain(leading_bars).chain(self.habits.iter().cloned()).collect()
    }
}

impl Reading {
    /// `syntax` is the whole text in this reading's notation.
    pub fn unexplained(&self, syntax: &Syntax) -> &Unexplained {
        self.unexplained.get_or_init(|| Unexplained::of(syntax, self))
    }

    pub fn for_other_text(&self) -> Reading {
        Reading { unexplained: OnceLock::new(), ..self.clone() }
    }

    /// The key and the value of the setting that states a habit and changes nothing else. Where `brackets` or
    /// `leading-bar` can say it, that is the one, since they are easier to understand than `habits`.
    pub fn setting_for(&self, habit: &Habit) -> (&'static str, String) {
        let mut notation = self.notation.clone();
        habit.apply(&mut notation);
        match habit {
            Habit::Role(..) if !notation.roles.contains(&Role::Mixed) => {
                let operators = ROLE_CHARACTERS.into_iter().filter(|&c| notation.role(c) == Role::Operator);
                let value = match operators.collect::<String>() {
                    none if none.is_empty() => "terminals".to_owned(),
                    all if all.len() == ROLE_CHARACTERS.len() => "operators".to_owned(),
                    some => some,
                };
                ("brackets", value)
            }
            Habit::Switch(_, is_on) if Habit::of_feature(Features::LEADING_BARS, *is_on).as_ref() == Some(habit) => {
                ("leading-bar", if *is_on { "decoration" } else { "empty" }.to_owned())
            }
            _ => habit.setting(),
        }
    }

    fn certain(notation: Notation) -> Reading {
        Reading {
            notation,
            reasons: Vec::new(),
            doubts: Vec::new(),
            refusal: None,
            is_stated: false,
            unexplained: OnceLock::new(),
            grounds: None,
        }
    }

    fn refused(refusal: Refusal) -> Reading {
        let mut notation = Notation::of(GENERAL.dialect);
        notation.features = Features::UNREAD;
        Reading { refusal: Some(refusal), ..Reading::certain(notation) }
    }
}
