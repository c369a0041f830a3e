//! Reads a rule such as `E → E + E | - E | ( E )` as operators, and ranks them.
//!
//! The operators may sit in groups, or in rules of their own as in `E → Sum | n` with `Sum → E + E`. Those are written
//! out first, so that each alternative shows at its two ends whether it has an operand there.

use std::collections::BTreeMap;

use super::convention::Rank;
use super::draft::{Alt, End, Term, TermKind, WRAPPINGS};
use super::{Draft, RuleId};
use crate::limits;
use crate::syntax::Associativity::{self, Left, Right};

/// An alternative, and the rule that it was written in.
pub(super) type Operator = (Alt, RuleId);

/// Binary operators that bind equally tightly.
pub(super) struct Level {
    pub associativity: Associativity,
    pub operators: Vec<Operator>,
}

pub(super) struct OperatorRule {
    /// Constructs such as `let x = a in E`, which reach as far to the right as they can.
    pub loose_prefixes: Vec<Operator>,
    /// Loosest first.
    pub levels: Vec<Level>,
    pub prefixes: Vec<Operator>,
    /// Right-associative operators that are declared to bind tighter than the prefixes, as in `-a ^ b`.
    pub power: Option<Level>,
    pub postfixes: Vec<Operator>,
    pub primaries: Vec<Operator>,
    /// The levels come from `%left` and its kin.
    pub is_declared: bool,
    /// Only some operators have declared levels, so convention ranks them all, which may differ.
    pub overrules: bool,
    /// A unary operator is declared looser than the levels can make it.
    pub regroups: bool,
}

impl OperatorRule {
    /// `None` unless the rule has an ambiguity of precedence or associativity, and some operand.
    pub fn read(draft: &Draft, rule: RuleId) -> Option<OperatorRule> {
        let grammar = &draft.document.grammar;
        let (mut binary, mut prefixes, mut postfixes, mut primaries) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for operator in written_out(draft, rule)? {
            let has_operand = |end: End| end.of(&operator.0.terms).and_then(Term::as_rule) == Some(rule);
            match (has_operand(End::Front), has_operand(End::Back)) {
                (true, true) if operator.0.terms.len() > 1 => binary.push(operator),
                (true, true) => return None,
                (false, true) => prefixes.push(operator),
                (true, false) => postfixes.push(operator),
                (false, false) => primaries.push(operator),
            }
        }
        if primaries.is_empty() || binary.is_empty() && (prefixes.is_empty() || postfixes.is_empty()) {
            return None;
        }
        // In `S ( S ) S` the bracket is no operator.
        if binary.iter().any(|(alt, _)| matches!(draft.token_text(&alt.terms[1]), Some("(" | "[" | "{"))) {
            return None;
        }
        let texts = Vec::from_iter(binary.iter().flat_map(|(alt, _)| texts(draft, &alt.terms[1], WRAPPINGS)).flatten());
        let declared = |alt: &Alt| {
            let production = grammar.cfg.own_productions().find(|&p| Some(grammar.map.productions[p]) == alt.origin.0);
            let first_token = || alt.terms.iter().find_map(Term::as_token);
            grammar.cfg.precedences[production.and_then(|it| grammar.cfg[it].precedence).or_else(first_token)?]
        };
        let binary = Vec::from_iter(binary.into_iter().flat_map(|it| one_level_each(draft, it, &texts, WRAPPINGS)));
        let is_declared = !binary.is_empty() && binary.iter().all(|(alt, _)| declared(alt).is_some());
        let overrules = !is_declared && binary.iter().any(|(alt, _)| declared(alt).is_some());
        let mut levels: BTreeMap<Rank, Level> = BTreeMap::new();
        for operator in binary {
            let conventional = rank(draft, &operator.0, &texts);
            let (rank, associativity) = match declared(&operator.0).filter(|_| is_declared) {
                Some(precedence) => (Rank(precedence.level as i32), precedence.associativity),
                None => (conventional, conventional.associativity()),
            };
            levels.entry(rank).or_insert(Level { associativity, operators: Vec::new() }).operators.push(operator);
        }
        // How many binary levels a unary operator is declared to be looser than.
        let looser_than = |(alt, _): &Operator| {
            declared(alt).filter(|_| is_declared).map(|own| levels.range(Rank(own.level as i32 + 1)..).count())
        };
        let (loose_prefixes, prefixes): (Vec<_>, Vec<_>) = prefixes.into_iter().partition(|operator| {
            let terms = &operator.0.terms;
            let is_loose = || Rank::of_prefix(draft.token_text(&terms[0]), terms.len() - 1) == Rank::LOOSE_PREFIX;
            looser_than(operator).map_or_else(is_loose, |count| count == levels.len())
        });
        let has_power = levels.values().next_back().is_some_and(|level| level.associativity == Right)
            && !prefixes.is_empty()
            && prefixes.iter().all(|operator| looser_than(operator) == Some(1));
        let regroups =
            postfixes.iter().chain(prefixes.iter().filter(|_| !has_power)).any(|it| looser_than(it) > Some(0));
        let power = has_power.then(|| levels.pop_last()).flatten().map(|(_, level)| level);
        let levels = levels.into_values().collect();
        Some(OperatorRule {
            loose_prefixes,
            levels,
            prefixes,
            power,
            postfixes,
            primaries,
            is_declared,
            overrules,
            regroups,
        })
    }

    /// The same operators with the other of two trees, where convention and not the author has chosen.
    pub fn rival(mut self) -> Option<OperatorRule> {
        match &mut self.levels[..] {
            _ if self.is_declared => return None,
            _ if !self.loose_prefixes.is_empty() => self.prefixes.append(&mut self.loose_prefixes),
            [only] => only.associativity = if only.associativity == Left { Right } else { Left },
            [] => return None,
            all => all.reverse(),
        }
        Some(self)
    }

    pub fn narrows(&self) -> bool {
        self.levels.iter().any(|level| level.associativity == Associativity::Nonassoc)
    }

    /// `+ -, * /, prefixes`
    pub fn order(&self, draft: &Draft) -> String {
        let spell = |(alt, _): &Operator| match alt.terms.len() {
            2 => "juxtaposition".to_owned(),
            _ => draft.token_text(&alt.terms[1]).map_or_else(|| draft.quote(&alt.terms[1..2]), str::to_owned),
        };
        let level = |level: &Level| {
            let grouping = match level.associativity {
                Right => " (right)",
                _ if self.levels.len() == 1 => " (left)",
                _ => "",
            };
            level.operators.iter().map(spell).collect::<Vec<_>>().join(" ") + grouping
        };
        let loose = self.loose_prefixes.first().map(|(alt, _)| format!("{} …", draft.quote(&alt.terms[..1])));
        let unary = match (self.prefixes.is_empty(), self.postfixes.is_empty()) {
            (true, true) => None,
            (false, true) => Some("prefixes"),
            (true, false) => Some("postfixes"),
            (false, false) => Some("prefixes, postfixes"),
        };
        let parts = loose.into_iter().chain(self.levels.iter().map(level)).chain(unary.map(str::to_owned));
        parts.chain(self.power.as_ref().map(level)).collect::<Vec<_>>().join(", ")
    }
}

/// The rule's alternatives, opened at each end where the rule itself can come to stand.
fn written_out(draft: &Draft, rule: RuleId) -> Option<Vec<Operator>> {
    let (mut done, mut todo) = (Vec::new(), Vec::from_iter(draft.alts(rule).iter().rev().map(|it| (it.clone(), rule))));
    for _ in 0..2 * limits::OPERATOR_ALTERNATIVES {
        let Some((alt, home)) = todo.pop() else { return Some(done) };
        let opening = [End::Front, End::Back].into_iter().find_map(|end| {
            let at = end.index(&alt.terms)?;
            let term = &alt.terms[at];
            // `E !?` is `E` again, and `-? E` likewise: their empty choice has to show.
            let hides = alt.terms.len() > 1
                && is_option(term)
                && end.of(end.without(&alt.terms)).and_then(Term::as_rule) == Some(rule);
            (term.as_rule() != Some(rule) && (hides || leads_to(draft, term, end, rule, WRAPPINGS)))
                .then(|| Some((at, draft.opened(term, end)?)))?
        });
        let Some((at, inners)) = opening else {
            done.push((alt, home));
            continue;
        };
        let home = alt.terms[at].as_rule().filter(|_| alt.terms.len() == 1).unwrap_or(home);
        for inner in inners.iter().rev() {
            let opened = draft.substituted(rule, &alt, at, inner).ok()?;
            let origin = if alt.terms.len() == 1 && inner.origin.0.is_some() { inner.origin } else { opened.origin };
            todo.push((Alt { origin, ..opened }, home));
        }
    }
    None
}

fn is_option(term: &Term) -> bool {
    matches!(term.kind, TermKind::Repeat { min: 0, max: Some(1), .. })
}

/// Whether `rule` can stand at an end of `term`, through groups, options and rules that are not recursive there.
fn leads_to(draft: &Draft, term: &Term, end: End, rule: RuleId, depth: usize) -> bool {
    let is_own_operand = |inner| {
        draft.alts(inner).iter().any(|alt| alt.leader() == Some(inner) || End::Back.of(&alt.terms) == Some(term))
    };
    let depth = match &term.kind {
        TermKind::Rule(inner) if *inner == rule => return true,
        TermKind::Rule(inner) if depth > 0 && !is_own_operand(*inner) => depth - 1,
        TermKind::Group(_) | TermKind::Repeat { max: Some(1), .. } => depth,
        _ => return false,
    };
    let leads = |alt: &Alt| {
        let first_solid = alt.terms.len() > 1 && end.of(&alt.terms).is_some_and(is_option);
        let next = first_solid.then(|| end.of(end.without(&alt.terms))).flatten();
        end.of(&alt.terms).into_iter().chain(next).any(|inner| leads_to(draft, inner, end, rule, depth))
    };
    draft.opened(term, end).is_some_and(|alts| alts.iter().any(leads))
}

/// The text of the first token of each operator that a term stands for; `None` for one that has none.
fn texts<'a>(draft: &Draft<'a>, term: &Term, depth: usize) -> Vec<Option<&'a str>> {
    let choices = match (draft.token_text(term), term.as_rule()) {
        (None, Some(rule)) if depth > 0 => draft.alts(rule).to_vec(),
        (None, None) if matches!(term.kind, TermKind::Group(_)) => term.alts(),
        (text, _) => return vec![text],
    };
    let first = |alt: &Alt| alt.terms.first().map_or(vec![None], |it| texts(draft, it, depth.saturating_sub(1)));
    choices.iter().take(limits::OPERATOR_ALTERNATIVES).flat_map(first).collect()
}

fn rank(draft: &Draft, alt: &Alt, all: &[&str]) -> Rank {
    match alt.terms.len() {
        2 => Rank::JUXTAPOSITION,
        _ => Rank::among(texts(draft, &alt.terms[1], 1).first().copied().flatten(), all),
    }
}

/// Splits `E (+ | *) E`, and `E Op E` with `Op → + | *`, as far as the operators differ in rank.
fn one_level_each(draft: &Draft, (alt, home): Operator, all: &[&str], depth: usize) -> Vec<Operator> {
    let middle = &alt.terms[1];
    let ranks = Vec::from_iter(texts(draft, middle, depth).into_iter().map(|text| Rank::among(text, all)));
    let has_levels = draft.document.grammar.cfg.precedences.iter().any(Option::is_some);
    let is_mixed = ranks.len() > 1 && (has_levels || ranks.iter().any(|&rank| rank != ranks[0]));
    let choices = middle.as_rule().map_or_else(|| middle.alts(), |rule| draft.alts(rule).to_vec());
    let split =
        (alt.terms.len() == 3 && is_mixed && depth > 0 && choices.iter().all(|it| !it.terms.is_empty())).then(|| {
            choices.iter().map(|choice| draft.substituted(home, &alt, 1, choice).ok()).collect::<Option<Vec<_>>>()
        });
    match split.flatten() {
        Some(alts) => alts.into_iter().flat_map(|alt| one_level_each(draft, (alt, home), all, depth - 1)).collect(),
        None => vec![(alt, home)],
    }
}
