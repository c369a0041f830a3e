//! Finds the notation of a text. This is a pure function that weighs the whole file, so that a half-typed line
//! does not flip it.

mod census;
mod comments;
mod place;
mod roles;
mod survey;

use census::Census;
use survey::Survey;

use crate::dialect::{ENTRANTS, Entrant, Family};
use crate::syntax::{Features, Notation, ROLE_CHARACTERS, Role, Source, Span, Syntax};

/// What is known about a file beside its text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hints<'a> {
    pub extension: &'a str,
    pub family: Option<Family>,
    /// Those of `( [ { * + ?` that are operators; the others are terminals.
    pub operators: Option<&'a str>,
    pub leading_bars_are_empty: Option<bool>,
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub notation: Notation,
    /// The evidence that decided what bare brackets are.
    pub reasons: Vec<&'static str>,
    /// The first of the brackets on which the evidence is split.
    pub unclear: Option<(char, Span)>,
}

pub(crate) fn detect(text: &str, hints: &Hints) -> Reading {
    let mut reading = weigh(text, hints);
    let notation = &mut reading.notation;
    if let Some(operators) = hints.operators {
        notation.roles = ROLE_CHARACTERS.map(|c| if operators.contains(c) { Role::Operator } else { Role::Terminal });
        if notation.roles.contains(&Role::Terminal) && !notation.is_fixed() {
            notation.features.insert(Features::BARE_PUNCTUATION);
        }
        if hints.family.is_none() && matches!(Family::of(notation.dialect), Family::Bnf | Family::Ebnf) {
            notation.dialect = if operators.is_empty() { Family::Bnf } else { Family::Ebnf }.entrant().dialect;
        }
        (reading.reasons, reading.unclear) = (vec!["a setting says so"], None);
    }
    if let Some(empty) = hints.leading_bars_are_empty {
        notation.features.set(Features::LEADING_BARS, !empty);
    }
    reading
}

fn weigh(text: &str, hints: &Hints) -> Reading {
    let settled = |notation| Reading { notation, reasons: Vec::new(), unclear: None };
    let is_marked = |entrant: &&Entrant| {
        let notation = Notation::of(entrant.dialect);
        entrant.hallmarks.iter().any(|hallmark| text.contains(hallmark)) && {
            let syntax = Syntax::parse(text.into(), notation.clone(), None);
            let sound = syntax.entries.iter().filter(|entry| entry.error.is_none());
            sound.clone().any(|entry| (entrant.is_marked)(Source { text, notation: &notation }, entry))
        }
    };
    let claimants: Vec<&Entrant> =
        ENTRANTS.iter().filter(|entrant| entrant.claims.contains(&hints.extension)).collect();
    let claimed = claimants.iter().copied().skip(1).find(is_marked).or(claimants.first().copied());
    let named = hints.family.or(claimed.map(|entrant| entrant.family));
    if let Some(notation) = named.map(|family| Notation::of(family.entrant().dialect)).filter(Notation::is_fixed) {
        return settled(notation);
    }
    let census = Census::of(text);
    if named.is_none()
        && let Some(family) = census.tool(text, hints.extension)
    {
        return settled(Notation::of(family.entrant().dialect));
    }
    let mut draft = census.provisional_notation(text);
    draft.features |= comments::styles(text, &draft, &census);
    let mut survey = Survey::of(text, &draft, &census);
    survey.named_ebnf = hints.extension == "ebnf";
    let family = named.unwrap_or_else(|| survey.family(&census));
    let mut notation = Notation::of(family.entrant().dialect);
    if notation.is_fixed() {
        return settled(notation);
    }
    notation.definer = if census.rules == 0 { notation.definer } else { census.definer };
    notation.terminator = survey.terminator().or(notation.terminator.filter(|_| named.is_some()));
    notation.features |= (draft.features - Features::ESCAPES) | survey.features(&census, family);
    if notation.terminator == Some(';') {
        notation.features.remove(Features::SEMICOLON_COMMENTS);
    }
    let open = matches!(family, Family::Bnf | Family::Textbook | Family::Python | Family::Wirth);
    let mut reading = settled(notation);
    if open && (named.is_none() || family == Family::Textbook) {
        roles::decide(&survey, &mut reading);
    }
    reading
}
