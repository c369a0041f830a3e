//! Close seconds: the questions about a file that its text does not settle.

use std::rc::Rc;

use super::contest::Trial;
use super::costs::{CLOSE, Oddity};
use super::habits::{Habit, SWITCHES};
use crate::syntax::{Features, Notation, ROLE_CHARACTERS, Role, Span, Syntax, TokenKind, pairs};

/// Some text that could be read in two ways.
#[derive(Clone, Debug)]
pub(crate) struct Doubt {
    /// What it is about, as the file has it: `[ ]`, `#`, `e`.
    pub text: String,
    /// What it is where the two best readings differ: in the one that was taken, and in the other.
    pub meanings: [&'static str; 2],
    /// The reading that was taken, and then the others: what the text is in each, and the habit that says so.
    pub readings: Vec<(&'static str, Habit)>,
    /// The file shows signs of both readings, so that either is likely to get some rule wrong.
    pub is_used_both_ways: bool,
    /// The reading that was not taken, to find the places where the two differ.
    pub(super) rival: Notation,
}

const PAIRS: [&str; 6] = ["( )", "[ ]", "{ }", "*", "+", "?"];
const BOTH_WAYS: &str = "an operator only where it looks like one";
const OPERATORS: [&str; 6] =
    ["a group", "an optional part", "a repetition", "a repetition", "a repetition", "an option"];

pub(super) fn find(winner: &Trial, rivals: &[(Habit, Rc<Trial>)]) -> Vec<Doubt> {
    let mut doubts: Vec<Doubt> = Vec::new();
    let mut rivals = Vec::from_iter(rivals);
    rivals.sort_by_key(|(_, rival)| rival.cost);
    for (habit, rival) in rivals {
        let is_used_both_ways = is_used_both_ways(winner, habit, rival);
        let is_close = rival.cost < winner.cost + CLOSE || is_used_both_ways || could_be_block(winner, habit, rival);
        if !is_close || differences(&winner.syntax, &rival.syntax).is_empty() {
            continue;
        }
        let Some((text, readings)) = question(&winner.habits, habit) else { continue };
        if doubts.iter().all(|doubt| doubt.text != text) {
            // Where a mixed reading differs from a plain one, it is the opposite plain one, which comes third.
            let meanings = [0, 1].map(|at| readings[if readings[at].0 == BOTH_WAYS { 2 } else { at }].0);
            let rival = rival.syntax.notation.clone();
            doubts.push(Doubt { text, meanings, readings, is_used_both_ways, rival });
        }
    }
    doubts
}

/// In a file that leaves its punctuation bare, one pair that must be an operator says nothing about the next pair,
/// which may be the block or the index of the language.
fn is_used_both_ways(winner: &Trial, habit: &Habit, rival: &Trial) -> bool {
    let Habit::Role(index @ (1 | 2), role) = *habit else { return false };
    let bracket = ROLE_CHARACTERS[index];
    let syntax = &winner.syntax;
    let has_operator = || {
        let mut all = syntax.entries.iter().flat_map(|entry| pairs(&syntax.text, &entry.tokens).0);
        all.any(|pair| pair.bracket == bracket && pair.looks_like_operator())
    };
    match (winner.habits.roles[index], role) {
        (Role::Mixed, Role::Operator) => true,
        (Role::Operator, Role::Mixed) => {
            let signs = [Oddity::LoopOfList, Oddity::Index, Oddity::EnclosesNothing];
            has_noted(winner, bracket, &signs) && !is_among_quoted(rival, bracket)
        }
        (Role::Terminal, Role::Mixed) => has_operator(),
        _ => false,
    }
}

/// Among bare punctuation, braces may be those of a block, though nothing shows that they are.
fn could_be_block(winner: &Trial, habit: &Habit, rival: &Trial) -> bool {
    *habit == Habit::Role(2, Role::Mixed)
        && winner.habits.role('{') == Role::Operator
        && has_noted(winner, '{', &[Oddity::OperatorAmongBare])
        && !is_among_quoted(rival, '{')
}

fn is_among_quoted(trial: &Trial, bracket: char) -> bool {
    has_noted(trial, bracket, &[Oddity::BracketAlsoQuoted, Oddity::BracketAmongQuoted])
}

fn has_noted(trial: &Trial, bracket: char, oddities: &[Oddity]) -> bool {
    let mut notes = trial.notes.iter();
    notes.any(|note| oddities.contains(&note.oddity) && trial.syntax.slice(note.span).starts_with(bracket))
}

fn question(taken: &Notation, rival: &Habit) -> Option<(String, Vec<(&'static str, Habit)>)> {
    match rival {
        Habit::Switch(index, is_on) => {
            let [text, with, without] = SWITCHES[*index].question?;
            let is_bare = SWITCHES[*index].features == Features::CLASSES && taken.role('[') != Role::Operator;
            let without = if is_bare { "terminals" } else { without };
            let reading = |is_on| (if is_on { with } else { without }, Habit::Switch(*index, is_on));
            Some((text.to_owned(), vec![reading(!is_on), reading(*is_on)]))
        }
        &Habit::Role(index, other) => {
            let reading = |role| {
                let meaning = match role {
                    Role::Operator if index == 2 && taken.has(Features::BRACES_GROUP) => OPERATORS[0],
                    Role::Operator => OPERATORS[index],
                    Role::Terminal if index < 3 => "terminals",
                    Role::Terminal => "a terminal",
                    Role::Mixed => BOTH_WAYS,
                };
                (meaning, Habit::Role(index, role))
            };
            let mut roles = vec![taken.roles[index], other];
            roles.extend(
                [Role::Operator, Role::Terminal].into_iter().filter(|role| ![taken.roles[index], other].contains(role)),
            );
            Some((PAIRS[index].to_owned(), roles.into_iter().map(reading).collect()))
        }
        Habit::Terminator(end) => {
            let reading = |end: Option<char>| {
                (if end.is_some() { "the end of a rule" } else { "a terminal" }, Habit::Terminator(end))
            };
            Some((end.or(taken.terminator)?.to_string(), vec![reading(taken.terminator), reading(*end)]))
        }
        Habit::EmptyWord(word) => {
            let text = word.as_ref().or(taken.empty_word.as_ref())?;
            let reading = |word: &Option<_>| {
                (
                    if word.as_ref() == Some(text) { "the empty string" } else { "a terminal" },
                    Habit::EmptyWord(word.clone()),
                )
            };
            Some((text.to_string(), vec![reading(&taken.empty_word), reading(word)]))
        }
    }
}

/// For each rule that has another meaning in `rival`, the first token that shows it.
pub(super) fn differences(taken: &Syntax, rival: &Syntax) -> Vec<Span> {
    let entries = taken.entries.iter().filter(|entry| entry.rule().is_some() && !taken.is_imported(entry.span));
    let differing = entries.filter_map(|entry| {
        let other = &rival.entries[rival.entry_at(entry.span.start())?];
        if other.kind == entry.kind {
            return None;
        }
        let first = entry.tokens.iter().zip(&other.tokens).find(|(own, other)| own != other).map(|(own, _)| own.span);
        // A comment that one reading has is the first token that the other lacks.
        let beyond =
            || entry.tokens.get(other.tokens.len()).or(other.tokens.get(entry.tokens.len())).map(|token| token.span);
        let mark = || {
            entry
                .tokens
                .iter()
                .find(|token| matches!(token.kind, TokenKind::Bar | TokenKind::Open))
                .map(|token| token.span)
        };
        first.or_else(beyond).or_else(mark)
    });
    differing.collect()
}

/// Why bare brackets are what they are: for each, the gravest oddity that only the opposite reading has.
pub(super) fn reasons(winner: &Trial, rivals: &[(Habit, Rc<Trial>)]) -> Vec<&'static str> {
    let mut reasons = Vec::new();
    for (habit, rival) in rivals {
        let Habit::Role(index @ 0..3, role) = *habit else { continue };
        let is_opposite =
            role != Role::Mixed && (role == Role::Terminal) != (winner.habits.roles[index] == Role::Terminal);
        let own = rival
            .notes
            .iter()
            .filter(|note| is_opposite && rival.syntax.slice(note.span).starts_with(ROLE_CHARACTERS[index]));
        let reason = own.max_by_key(|note| note.oddity.points()).map(|note| note.oddity.reason());
        reasons.extend(reason.filter(|reason| !reasons.contains(reason)));
    }
    reasons
}
