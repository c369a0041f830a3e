//! Changes that take sentences away in general, but often only second trees of sentences that stay.
//!
//! ```text
//! { call | expr }           { expr }             where `expr` derives `call`
//! and ("||" expr)*          and ("||" and)*      where `expr` is this rule again
//! ```
//!
//! No law vouches for them, so each counts only once the two grammars are proved to have one language.

use super::proposals::{Proposals, Standing, Variant, replaced};
use crate::rewrites::convention::Rank;
use crate::rewrites::draft::{Alt, Draft, End, RuleId, Term, TermKind};

/// Rules that an operand may be narrowed to.
const MOST_NARROWER: usize = 3;

pub(super) fn propose(all: &mut Proposals) {
    let before = all.list.len();
    all.by_law(&without_a_choice);
    for rule in all.rules() {
        without_an_alternative(all, rule);
    }
    for rule in all.rules() {
        narrowed(all, rule);
    }
    all.by_law(&with_less_freedom);
    for guess in &mut all.list[before..] {
        (guess.needs_proof, guess.standing) = (true, Standing::Redrawing);
    }
}

fn without_an_alternative(all: &mut Proposals, rule: RuleId) {
    let alts = all.blank.alts(rule).to_vec();
    for at in (0..alts.len()).filter(|&at| alts.len() > 1 && all.site.has(&alts[at]) && !alts[at].pinned) {
        let (own, name) = (all.blank.quote(&alts[at].terms), all.blank.spell(rule));
        let title = format!("Remove `{own}` from `{name}`; the other reading covers it");
        all.add(title, |draft| draft.set(rule, [&alts[..at], &alts[at + 1..]].concat()));
    }
}

fn without_a_choice(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let mut found = Vec::new();
    for (at, term) in terms.iter().enumerate() {
        let (alts, bounds) = match &term.kind {
            TermKind::Repeat { body, min, max } => (body.alts(), Some((*min, *max))),
            _ => (term.alts(), None),
        };
        for index in (0..alts.len()).filter(|_| alts.len() > 1) {
            let rest = Term::choice([&alts[..index], &alts[index + 1..]].concat());
            let new = bounds.map_or_else(|| rest.sequence(), |(min, max)| vec![Term::repeat(rest.clone(), min, max)]);
            let title = format!("Remove the choice `{}`; the other reading covers it", draft.quote(&alts[index].terms));
            found.push((title, replaced(terms, at..at + 1, new)));
        }
    }
    found
}

/// An option or a loop is left out, taken once, or taken at most once.
fn with_less_freedom(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let mut found = Vec::new();
    for (at, term) in terms.iter().enumerate() {
        let name = draft.quote(&terms[at..=at]);
        let mut add = |title: String, new: Vec<Term>| found.push((title, replaced(terms, at..at + 1, new)));
        if draft.is_nullable(term) && terms.len() > 1 {
            add(format!("Remove `{name}`; the other reading covers it"), Vec::new());
        }
        match &term.kind {
            TermKind::Repeat { body, min: 0, max: None } => {
                add(format!("Take `{name}` at most once"), vec![Term::repeat((**body).clone(), 0, Some(1))]);
                add(format!("Take `{name}` at least once"), draft.looped(body.alts(), false));
            }
            TermKind::Repeat { body, min: 0, max: Some(1) } | TermKind::Repeat { body, min: 1, max: None } => {
                add(format!("Take `{name}` exactly once"), body.sequence());
            }
            _ => {}
        }
    }
    found
}

/// Where an alternative starts or ends with an operand that holds its own rule again, a tighter rule takes its place.
fn narrowed(all: &mut Proposals, rule: RuleId) {
    let (own, alts) = (Term::rule(rule), all.blank.alts(rule).to_vec());
    // Narrower operands would give other trees than the declared precedence does.
    let precedences = &all.blank.document.grammar.cfg.precedences;
    let has_level = |alt: &Alt| {
        alt.terms.iter().filter_map(Term::as_token).any(|token| precedences[token].is_some())
            || all.blank.ending(alt).is_ok_and(|ending| ending.precedence.is_some())
    };
    if alts.iter().any(has_level) {
        return;
    }
    let mut tried = Vec::new();
    for (alt, end) in alts.iter().filter(|alt| all.site.has(alt)).flat_map(|alt| [(alt, End::Back), (alt, End::Front)])
    {
        let draft = all.blank.clone();
        let holds = |outer: &Term, inner: &Term| draft.at_end(std::slice::from_ref(outer), end).contains(inner);
        let Some(wide) = operand(&alt.terms, end).filter(|it| alt.terms.len() > 1 && holds(it, &own)) else { continue };
        // `let x = a in b + c` is meant to take the whole sum.
        let is_prefix = alt.terms[0].as_token().is_some() && end == End::Back;
        if is_prefix && Rank::of_prefix(draft.token_text(&alt.terms[0]), alt.terms.len() - 1) == Rank::LOOSE_PREFIX {
            continue;
        }
        let units = alts.iter().filter(|it| it.terms.len() == 1).map(|it| &it.terms[0]);
        let tighter = end.other().of(&alt.terms).into_iter().chain([&own]).chain(units);
        let tighter = tighter.filter(|it| it.as_rule().is_some() && *it != wide && holds(wide, it));
        for narrow in tighter.take(MOST_NARROWER) {
            if tried.contains(&(end, wide, narrow)) {
                continue;
            }
            tried.push((end, wide, narrow));
            let [from, to] = [wide, narrow].map(|term| draft.quote(std::slice::from_ref(term)));
            let side = if end == End::Back { "last" } else { "first" };
            all.add(format!("Narrow the {side} operand in `{}` from `{from}` to `{to}`", draft.spell(rule)), |draft| {
                let fresh = Term::rule(narrow.as_rule().unwrap_or(rule));
                let changed = |alt: &Alt| match alt.terms.len() > 1 && operand(&alt.terms, end) == Some(wide) {
                    true => draft.carried(alt, with_operand(&alt.terms, end, &fresh)),
                    false => Ok(alt.clone()),
                };
                draft.set(rule, alts.iter().map(changed).collect::<Result<_, _>>()?)
            });
        }
    }
}

/// The rule at one end of a sequence, which may lie in an option or a loop there.
fn operand(terms: &[Term], end: End) -> Option<&Term> {
    let term = end.of(terms)?;
    match &term.kind {
        TermKind::Repeat { body, .. } => operand(std::slice::from_ref(body), end),
        TermKind::Group(alts) => {
            let first = operand(&alts[0].terms, end);
            first.filter(|_| alts.iter().all(|alt| operand(&alt.terms, end) == first && !alt.pinned))
        }
        _ => term.as_rule().map(|_| term),
    }
}

fn with_operand(terms: &[Term], end: End, new: &Term) -> Vec<Term> {
    let inside =
        |term: &Term| Term::choice(term.alts().iter().map(|alt| Alt::of(with_operand(&alt.terms, end, new))).collect());
    let changed = end.of(terms).map(|term| match &term.kind {
        TermKind::Repeat { body, min, max } => Term::repeat(inside(body), *min, *max),
        TermKind::Group(_) => inside(term),
        _ => new.clone(),
    });
    changed.map(|term| end.with(end.without(terms), &[term])).unwrap_or_default()
}
