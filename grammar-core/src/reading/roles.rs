//! Whether bare `( ) [ ] { } * + ?` are operators or terminals: a table of named evidence, weighed per character.

use super::Reading;
use super::survey::{Survey, Usage};
use crate::dialect::Family;
use crate::syntax::{Features, ROLE_CHARACTERS, Role};

struct Evidence {
    /// Completes "because …".
    name: &'static str,
    /// Positive speaks for operators.
    weight: i32,
    /// Given the whole file, and the bracket in question.
    holds: fn(&Survey, &Usage) -> bool,
}

const fn evidence(weight: i32, name: &'static str, holds: fn(&Survey, &Usage) -> bool) -> Evidence {
    Evidence { name, weight, holds }
}

const EVIDENCE: [Evidence; 16] = [
    evidence(6, "the same bracket is quoted elsewhere", |_, it| it.quoted > 0),
    evidence(5, "brackets enclose a bar", |_, it| it.around_bar > 0),
    evidence(5, "brackets have a suffix", |_, it| it.suffixed > 0),
    evidence(3, "brackets enclose a separator or keyword and then a rule", |_, it| {
        2 * it.around_continuation > it.pairs
    }),
    evidence(3, "tokens are named after brackets", |file, _| file.bracket_token_names > 0),
    evidence(3, "other brackets are quoted", |file, _| file.usage[..3].iter().any(|other| other.quoted > 0)),
    evidence(5, "all other terminals are quoted", |file, _| file.quotes_its_terminals()),
    evidence(3, "the file is named `.ebnf`", |file, _| file.named_ebnf),
    evidence(2, "`*`, `+` or `?` is glued to an item", |file, _| file.suffixes() > 0),
    evidence(2, "brackets start an alternative that goes on after them", |_, it| it.opens_alternative > 0),
    evidence(-1, "nothing is quoted", |file, _| file.literals == 0),
    evidence(-1, "lists are written as recursion", |file, _| file.recursive_rules > 0),
    evidence(-2, "empty alternatives are spelled out", |file, _| file.spelled_empties > 0),
    evidence(-3, "other punctuation stands for itself", |file, _| file.has_bare_punctuation()),
    evidence(-4, "brackets stand alone", |file, it| it.unmatched > it.pairs && file.literals == 0),
    evidence(-6, "brackets enclose nothing", |file, it| it.around_nothing > 0 && file.quoted_punctuation == 0),
];

pub(super) fn decide(survey: &Survey, reading: &mut Reading) {
    let bare = survey.has_bare_punctuation();
    for (index, usage) in survey.usage.iter().enumerate() {
        let character = ROLE_CHARACTERS[index];
        let found = || EVIDENCE.iter().filter(|evidence| (evidence.holds)(survey, usage));
        let score: i32 = found().map(|evidence| evidence.weight).sum();
        let groups = usage.around_bar + usage.suffixed > 0;
        let role = match character {
            // Textbooks that glue their letters together have no EBNF.
            '*' | '+' | '?' if reading.notation.has(Features::SINGLE_LETTERS) && !survey.named_ebnf => Role::Terminal,
            '*' | '+' | '?' => suffix_role(survey, usage),
            _ if usage.quoted > 0 => Role::Operator,
            // Parentheses that group nothing would be pointless as operators.
            '(' if !groups && usage.pairs > 0 => {
                let writes_ebnf = survey.writes_ebnf() || usage.around_literal > 0;
                if score > 0 && !bare && writes_ebnf { Role::Operator } else { Role::Terminal }
            }
            '(' if groups && (bare || survey.literals + survey.bracket_token_names == 0) => Role::Mixed,
            '{' if groups && bare && reading.notation.has(Features::BRACES_GROUP) => Role::Mixed,
            _ if score > 0 => Role::Operator,
            _ => Role::Terminal,
        };
        reading.notation.roles[index] = role;
        let Some(first) = usage.first_bare else { continue };
        if role != Role::Terminal && Family::of(reading.notation.dialect) == Family::Bnf {
            reading.notation.dialect = Family::Ebnf.entrant().dialect;
        }
        if index < 3 {
            let agreeing = found().filter(|evidence| (evidence.weight > 0) == (role != Role::Terminal));
            let strongest = agreeing.max_by_key(|evidence| evidence.weight.abs()).map(|evidence| evidence.name);
            reading.reasons.extend(strongest.filter(|name| !reading.reasons.contains(name)));
            let split = if index == 0 {
                role == Role::Terminal && score > 1 && !bare && survey.literals > 0
            } else {
                score.abs() <= 1
            };
            if split && usage.pairs > 0 && usage.quoted == 0 {
                reading.unclear.get_or_insert((character, first));
            }
        }
    }
}

fn suffix_role(survey: &Survey, usage: &Usage) -> Role {
    let quotes_all = survey.literals + survey.bracket_token_names > 0 && !survey.has_bare_punctuation();
    if usage.quoted > 0 && !survey.has_bare_punctuation() || quotes_all && (usage.infix == 0 || usage.suffixed > 0) {
        Role::Operator
    } else if usage.suffixed > 0 && usage.on_own_head == 0 {
        Role::Mixed
    } else {
        Role::Terminal
    }
}
