//! Reads a rule such as `E → E + E | - E | ( E )` as operators, and ranks them.

use std::collections::BTreeMap;

use super::draft::{Alt, Term, TermKind};
use super::{Draft, RuleId};
use crate::grammar::{Terminal, TerminalKind};
use crate::syntax::Associativity::{self, Left, Right};

/// Loosest first, as in C and in mathematics. Names are compared without case.
const CONVENTIONAL: [(Associativity, &[&str]); 15] = [
    (Left, &[",", ";", "comma"]),
    (Right, &["=", ":=", "+=", "-=", "*=", "/=", "<-", "assign"]),
    (Right, &["?", "->", "=>", "→", "⇒", "implies"]),
    (Left, &["||", "or", "∨"]),
    (Left, &["&&", "and", "∧"]),
    (Left, &["|", "∪"]),
    (Left, &["xor"]),
    (Left, &["&", "∩"]),
    (Left, &["==", "!=", "<>", "≠", "eq", "ne", "neq"]),
    (Left, &["<", ">", "<=", ">=", "≤", "≥", "lt", "gt", "le", "ge", "relop"]),
    (Left, &["<<", ">>"]),
    (Left, &["+", "-", "−", "plus", "minus", "add", "sub", "addop"]),
    (Left, &["*", "/", "%", "//", "×", "÷", "times", "star", "mul", "mult", "div", "divide", "slash", "mod", "mulop"]),
    (Right, &["^", "**", "↑", "pow", "power"]),
    (Left, &["."]),
];
/// The ranks from `or` to `<`. Beside these, and without `==`, `=` compares.
const LOGICAL: std::ops::RangeInclusive<usize> = 3..=9;
/// An operator that convention does not know binds more loosely than arithmetic.
const UNKNOWN: usize = 10;

/// Binary operators that bind equally tightly.
pub(super) struct Level {
    pub associativity: Associativity,
    pub alts: Vec<Alt>,
}

pub(super) struct OperatorRule {
    /// Loosest first.
    pub levels: Vec<Level>,
    pub prefixes: Vec<Alt>,
    /// Right-associative operators that are declared to bind tighter than the prefixes, as in `-a ^ b`.
    pub power: Option<Level>,
    pub postfixes: Vec<Alt>,
    pub primaries: Vec<Alt>,
    /// The levels come from `%left` and its kin.
    pub is_declared: bool,
    /// A unary operator is declared looser than the levels can make it.
    pub regroups: bool,
}

impl OperatorRule {
    /// `None` unless the rule has an ambiguity of precedence or associativity, and some operand.
    pub fn read(draft: &Draft, rule: RuleId) -> Option<OperatorRule> {
        let grammar = &draft.document.grammar;
        let (mut binary, mut prefixes, mut postfixes, mut primaries) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for alt in draft.alts(rule) {
            let ends = alt.terms.last().and_then(Term::as_rule) == Some(rule);
            match (alt.leader() == Some(rule), ends) {
                (true, true) if alt.terms.len() > 1 => binary.extend(one_operator_each(draft, alt)),
                (true, true) => return None,
                (false, true) => prefixes.push(alt.clone()),
                (true, false) => postfixes.push(alt.clone()),
                (false, false) => primaries.push(alt.clone()),
            }
        }
        if primaries.is_empty() || binary.is_empty() && (prefixes.is_empty() || postfixes.is_empty()) {
            return None;
        }
        // In `S ( S ) S` the bracket is no operator.
        if binary.iter().any(|alt| matches!(operator_text(draft, alt), Some("(" | "[" | "{"))) {
            return None;
        }
        let declared = |alt: &Alt| {
            let production = grammar
                .cfg
                .productions_of(grammar.names.rules[rule].symbol.nonterminal()?)
                .iter()
                .find(|&&p| Some(grammar.map.productions[p]) == alt.origin.0);
            grammar.cfg.precedences
                [production.and_then(|&production| grammar.cfg[production].precedence).or_else(|| operator(alt))?]
        };
        let is_declared = !binary.is_empty() && binary.iter().all(|alt| declared(alt).is_some());
        let texts: Vec<&str> = binary.iter().filter_map(|alt| operator_text(draft, alt)).collect();
        let is_logical = |text: &&str| *text == ":=" || rank_of(text).is_some_and(|rank| LOGICAL.contains(&rank));
        let equals_compares = !texts.contains(&"==") && texts.iter().any(is_logical);
        let mut levels: BTreeMap<usize, Level> = BTreeMap::new();
        for alt in binary {
            let (rank, associativity) = match declared(&alt).filter(|_| is_declared) {
                Some(precedence) => (precedence.level as usize, precedence.associativity),
                None if equals_compares && operator_text(draft, &alt) == Some("=") => conventional(Some("==")),
                None if alt.terms.len() == 2 && operator(&alt).is_none() => (usize::MAX, Left),
                None => conventional(operator_text(draft, &alt)),
            };
            levels.entry(rank).or_insert(Level { associativity, alts: Vec::new() }).alts.push(alt);
        }
        // How many binary levels each unary operator is declared to be looser than.
        let looser_than = |alt: &Alt| {
            declared(alt).filter(|_| is_declared).map_or(0, |own| levels.range(own.level as usize + 1..).count())
        };
        let has_power = levels.values().next_back().is_some_and(|level| level.associativity == Right)
            && !prefixes.is_empty()
            && prefixes.iter().all(|alt| looser_than(alt) == 1);
        let regroups = postfixes.iter().chain(prefixes.iter().filter(|_| !has_power)).any(|alt| looser_than(alt) > 0);
        let power = has_power.then(|| levels.pop_last()).flatten().map(|(_, level)| level);
        Some(OperatorRule {
            levels: levels.into_values().collect(),
            prefixes,
            power,
            postfixes,
            primaries,
            is_declared,
            regroups,
        })
    }

    /// `+ - < * / < unary`
    pub fn order(&self, draft: &Draft) -> String {
        let grammar = &draft.document.grammar;
        let spell = |alt: &Alt| match &alt.terms[1] {
            _ if alt.terms.len() == 2 => "juxtaposition".to_owned(),
            term => term.source.0.map(|span| grammar.quote(span)).unwrap_or_default(),
        };
        let level = |level: &Level| {
            level.alts.iter().map(spell).collect::<Vec<_>>().join(" ")
                + if level.associativity == Right { " (right)" } else { "" }
        };
        let unary = (!self.prefixes.is_empty() || !self.postfixes.is_empty()).then(|| "unary".to_owned());
        crate::grammar::shortened(
            self.levels
                .iter()
                .map(level)
                .chain(unary)
                .chain(self.power.as_ref().map(level))
                .collect::<Vec<_>>()
                .join(", then "),
            120,
        )
    }
}

/// Splits `E (+ | *) E`, and `E Op E` with `Op → + | *`.
fn one_operator_each(draft: &Draft, alt: &Alt) -> Vec<Alt> {
    let choices = match &alt.terms[..] {
        [_, middle, _] if !alt.pinned => {
            middle.as_rule().map_or_else(|| middle.alts(), |rule| draft.alts(rule).to_vec())
        }
        _ => Vec::new(),
    };
    if choices.len() < 2
        || !choices
            .iter()
            .all(|choice| !choice.pinned && matches!(choice.terms[..], [Term { kind: TermKind::Token(_), .. }]))
    {
        return vec![alt.clone()];
    }
    choices
        .iter()
        .map(|choice| Alt { origin: alt.origin, ..Alt::of([&alt.terms[..1], &choice.terms, &alt.terms[2..]].concat()) })
        .collect()
}

/// The first terminal of an alternative.
pub(super) fn operator(alt: &Alt) -> Option<Terminal> {
    alt.terms.iter().find_map(|term| if let TermKind::Token(token) = term.kind { Some(token) } else { None })
}

fn operator_text<'a>(draft: &Draft<'a>, alt: &Alt) -> Option<&'a str> {
    match draft.document.grammar.names.terminals[operator(alt)?].text() {
        TerminalKind::Literal { text, .. } | TerminalKind::Token(text) => Some(text),
        _ => None,
    }
}

fn rank_of(text: &str) -> Option<usize> {
    CONVENTIONAL.iter().position(|(_, names)| names.iter().any(|name| name.eq_ignore_ascii_case(text)))
}

fn conventional(text: Option<&str>) -> (usize, Associativity) {
    text.and_then(rank_of).map_or((2 * UNKNOWN + 1, Left), |rank| (2 * rank, CONVENTIONAL[rank].0))
}
