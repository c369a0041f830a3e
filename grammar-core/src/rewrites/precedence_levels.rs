//! ```text
//! E → E + E | E * E | n      E         → E + E_2 | E_2
//!                            E_2       → E_2 * E_primary | E_primary
//!                            E_primary → n
//! ```
//!
//! Unary operators bind tightest, since a lower level would lose `a * - b`. Only a power can stand above them.
//!
//! A construct such as `fun x → E` has to be the last operand, and then takes in all that follows. So each level gets
//! an *open* twin, for the phrases whose last operand is such a construct, and no operator ever follows an open phrase.

use super::draft::{Alt, End, Suffix, Term};
use super::offers::Offer;
use super::operators::{Level, Operator, OperatorRule};
use super::{Draft, Offers, Rewrite, RuleId, Sequence};
use crate::syntax::Associativity;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let rule = offers.rule()?;
    // Where one operator lacks a level, the repair is to give it one, and not to throw the others' away.
    let operators = OperatorRule::read(offers.draft(), rule).filter(|operators| !operators.overrules)?;
    let title = match warning(&operators) {
        Some(_) => format!("Split `{}` into levels", offers.draft().spell(rule)),
        None => title(offers.draft(), rule, &operators),
    };
    let offer = Offer::new("precedence-levels", title).warning(warning(&operators));
    offers.add(offer, |draft| split(draft, rule, operators))
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let draft = Draft::new(sequence.document());
    let (mut rules, mut remarks, mut covered) = (Vec::new(), Vec::new(), Vec::new());
    for rule in draft.ids() {
        let Some(operators) = OperatorRule::read(&draft, rule).filter(|_| !covered.contains(&rule)) else { continue };
        let source = if operators.is_declared { "as declared" } else { "by convention" };
        let warning = warning(&operators).map(|it| format!("; this {it}")).unwrap_or_default();
        let (name, order) = (draft.spell(rule), operators.order(&draft));
        remarks.push(format!("`{name}` gets precedence levels {source}, loosest first: {order}{warning}"));
        covered.extend(operators.levels.iter().flat_map(|level| &level.operators).map(|&(_, home)| home));
        rules.push(rule);
    }
    let before = sequence.declined.len();
    sequence.each(
        "split into precedence levels",
        |_| rules,
        |draft, &rule| OperatorRule::read(draft, rule).map_or(Ok(()), |operators| split(draft, rule, operators)),
    );
    if sequence.declined.len() - before < remarks.len() {
        sequence.remarks.extend(remarks);
    }
}

pub(super) fn title(draft: &Draft, rule: RuleId, operators: &OperatorRule) -> String {
    format!("Split `{}` into levels, loosest first: {}", draft.spell(rule), operators.order(draft))
}

fn warning(operators: &OperatorRule) -> Option<&'static str> {
    let narrows = operators.narrows().then_some("changes the language, as `%nonassoc` operators no longer chain");
    let overrules = operators.overrules.then_some("ignores the declared levels, as some operators have none");
    narrows.or(overrules).or(operators.regroups.then_some("binds unary operators tighter than declared"))
}

/// One rung of the ladder: its operators, and which of their operands are of the rung itself and not of the next.
struct Rung {
    operators: Vec<Operator>,
    /// For the front and the back: `None` where there is no operand.
    is_own: [Option<bool>; 2],
    word: String,
}

pub(super) fn split(draft: &mut Draft, rule: RuleId, operators: OperatorRule) -> Rewrite<()> {
    draft.require_unordered()?;
    let OperatorRule { loose_prefixes, levels, prefixes, power, postfixes, primaries, .. } = operators;
    let binary = |level: Level, word: String| {
        let is_left = matches!(level.associativity, Associativity::Left | Associativity::Unspecified);
        Rung {
            is_own: [Some(is_left), Some(level.associativity == Associativity::Right)],
            operators: level.operators,
            word,
        }
    };
    let mut rungs = Vec::from_iter((1..).zip(levels).map(|(number, level)| binary(level, format!("{number}"))));
    if !prefixes.is_empty() {
        rungs.push(Rung { operators: prefixes, is_own: [None, Some(true)], word: "unary".to_owned() });
    }
    let has_power = power.is_some();
    rungs.extend(power.map(|level| binary(level, "power".to_owned())));
    let mut rules = names(draft, rule, &rungs, !loose_prefixes.is_empty());
    // Where the operands have a rule already, another would be only a second name for it. But an action may count on
    // the type of the rule that is split.
    let has_actions = rungs.iter().flat_map(|rung| &rung.operators).any(|(alt, _)| alt.pinned);
    let existing = match &primaries[..] {
        [(only, _)] if only.terms.len() == 1 && !only.pinned && !has_actions && postfixes.is_empty() => only.leader(),
        _ => None,
    };
    let existing = existing.filter(|_| !rungs.is_empty());
    rules.push(match existing {
        Some(operand) => operand,
        None if rules.is_empty() && loose_prefixes.is_empty() => rule,
        None => draft.add_like(rule, Suffix::Word("primary")),
    });
    for (at, rung) in rungs.iter().enumerate() {
        // The exponent may have a prefix, as in `a ^ - b`.
        let own = if has_power && at + 1 == rungs.len() { rules[at - 1] } else { rules[at] };
        let operands = rung.is_own.map(|is_own| Some(if is_own? { own } else { rules[at + 1] }));
        let alts = with_operands(draft, &rung.operators, operands)?;
        let alts =
            as_loop(draft, rung, rules[at + 1], &alts).unwrap_or_else(|| [alts, vec![unit(rules[at + 1])]].concat());
        draft.set(rules[at], alts)?;
    }
    if existing.is_none() {
        let primary = rules[rungs.len()];
        let alts = with_operands(draft, &postfixes, [Some(primary), None])?;
        draft.set(primary, alts.into_iter().chain(primaries.into_iter().map(|(alt, _)| alt)).collect())?;
    }
    if rules[0] != rule {
        let open = (!loose_prefixes.is_empty()).then(|| open_twins(draft, &rungs, &rules, &loose_prefixes));
        draft.set(rule, [rules[0]].into_iter().chain(open.transpose()?).map(unit).collect())?;
    }
    draft.remove_leftovers();
    Ok(())
}

/// A rule for each rung. One whose operators all come from a rule that nothing else uses keeps that rule's name.
fn names(draft: &mut Draft, rule: RuleId, rungs: &[Rung], needs_top: bool) -> Vec<RuleId> {
    let mut rules = Vec::new();
    for rung in rungs {
        let home = rung.operators[0].1;
        let is_reusable = home != rule
            && !rules.contains(&home)
            && rung.operators.iter().all(|&(_, other)| other == home)
            && draft.is_private(home)
            && draft.users(home) == [rule]
            && draft.alts(rule).iter().all(|alt| Draft::uses(alt, home) == 0 || alt.terms.len() == 1)
            && draft.alts(home).len() == rung.operators.len();
        rules.push(match () {
            () if is_reusable => home,
            () if rules.is_empty() && !needs_top => rule,
            () => draft.add_like(rule, Suffix::Word(&rung.word)),
        });
    }
    rules
}

/// The rules for phrases that end in one of `constructs`. Returns the loosest.
fn open_twins(draft: &mut Draft, rungs: &[Rung], rules: &[RuleId], constructs: &[Operator]) -> Rewrite<RuleId> {
    let twins = Vec::from_iter(rules.iter().map(|&closed| draft.add_like(closed, Suffix::Word("open"))));
    for (at, rung) in rungs.iter().enumerate() {
        let operand = |end: usize, rules: &[RuleId]| Some(rules[at + usize::from(!rung.is_own[end]?)]);
        let alts = with_operands(draft, &rung.operators, [operand(0, rules), operand(1, &twins)])?;
        let alts = if rung.is_own[0].is_some() { grouped(draft, &alts).map_or(alts, |all| vec![all]) } else { alts };
        draft.set(twins[at], [alts, vec![unit(twins[at + 1])]].concat())?;
    }
    let alts = with_operands(draft, constructs, [None, None])?;
    draft.set(twins[rungs.len()], alts)?;
    twins.iter().for_each(|&twin| draft.set_nullable(twin, false));
    Ok(twins[0])
}

fn unit(rule: RuleId) -> Alt {
    Alt::of([Term::rule(rule)])
}

fn with_operands(draft: &Draft, operators: &[Operator], operands: [Option<RuleId>; 2]) -> Rewrite<Vec<Alt>> {
    let changed = |(alt, _): &Operator| {
        let mut terms = alt.terms.clone();
        for (end, operand) in [End::Front, End::Back].into_iter().zip(operands) {
            if let (Some(at), Some(operand)) = (end.index(&terms), operand) {
                terms[at] = Term::rule(operand);
            }
        }
        // `%prec` has done its work once the levels are rules.
        draft.with_precedence(&draft.carried(alt, terms)?, None)
    };
    operators.iter().map(changed).collect()
}

/// In a file with groups, the alternatives of one binary level as one: `E ("+" | "-") T`.
fn grouped(draft: &Draft, alts: &[Alt]) -> Option<Alt> {
    (draft.style.operators.is_some() && alts.iter().all(|alt| !alt.pinned)).then_some(())?;
    let middle = |alt: &Alt| Term::choice(vec![Alt::of(alt.terms[1..alt.terms.len() - 1].to_vec())]).alts();
    let (terms, middles) = (&alts[0].terms, Term::choice(alts.iter().flat_map(middle).collect()));
    Some(Alt::of([&terms[..1], &middles.sequence(), &terms[terms.len() - 1..]].concat()))
}

/// There a binary level is `T (op T)*` or `T (op E)?`, which suits a top-down parser too.
fn as_loop(draft: &Draft, rung: &Rung, next: RuleId, alts: &[Alt]) -> Option<Vec<Alt>> {
    let is_left = rung.is_own[0]?;
    let tail = Term::choice(vec![Alt::of(grouped(draft, alts)?.terms[1..].to_vec())]);
    Some(vec![Alt::of([Term::rule(next), Term::repeat(tail, 0, (!is_left).then_some(1))])])
}
