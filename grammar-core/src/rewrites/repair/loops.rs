//! Laws of options and loops, each of which takes away a choice that makes no difference to the language.
//!
//! ```text
//! (a* | b?)*     (a | b)*         a loop need not repeat what repeats itself or is empty
//! (a*)?          a*               what can be empty need not be optional
//! a* a?          a*               neighbours that can take the same
//! (a ",")* a     a ("," a)*       a separator after each item, or before the next
//! a+             a a*             one `a` alone is not yet known to be in a loop
//! ```

use super::proposals::{Proposals, Variant, replaced};
use crate::rewrites::draft::{Alt, Draft, End, Term, TermKind, WRAPPINGS};

pub(super) fn propose(all: &mut Proposals) {
    all.by_law(&needless_option);
    all.by_law(&flatten);
    all.by_law(&neighbours);
    all.by_law(&separator);
    if !all.site.conflicts.is_empty() && !all.site.is_ambiguous {
        all.by_law(&first_round);
    }
}

/// An LR parser has to enter a loop at the end of its first round. With that round written out, it can wait.
fn first_round(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let variant = |(at, term): (usize, &Term)| {
        let TermKind::Repeat { body, min: 1, max: None } = &term.kind else { return None };
        let new = [body.sequence(), draft.looped(body.alts(), true)].concat();
        let title = format!("Write out the first round of `{}`", draft.quote(&terms[at..=at]));
        Some((title, replaced(terms, at..at + 1, new)))
    };
    terms.iter().enumerate().filter_map(variant).collect()
}

fn needless_option(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let variant = |(at, term): (usize, &Term)| {
        let TermKind::Repeat { body, min: 0 | 1, max } = &term.kind else { return None };
        let (name, can_be_empty) = (draft.quote(&body.sequence()), draft.is_nullable(body));
        let (title, new) = match max {
            Some(1) if can_be_empty => {
                (format!("Drop the option around `{name}`, which can be empty"), body.sequence())
            }
            None => {
                draft.repeated(body)?;
                let is_optional = draft.is_nullable(term) && !can_be_empty;
                let new = if is_optional { vec![Term::repeat((**body).clone(), 0, Some(1))] } else { body.sequence() };
                (format!("Drop the loop around `{name}`, which repeats already"), new)
            }
            _ => return None,
        };
        Some((title, replaced(terms, at..at + 1, new)))
    };
    terms.iter().enumerate().filter_map(variant).collect()
}

fn flatten(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let mut found = Vec::new();
    for (at, term) in terms.iter().enumerate() {
        let TermKind::Repeat { body, min: 0 | 1, max: None } = &term.kind else { continue };
        for items in [0, WRAPPINGS].map(|depth| items(draft, &body.alts(), depth)) {
            if !items.is_empty() && items != body.alts() {
                let title = format!("Flatten `{}`, so that each round takes one item", draft.quote(&terms[at..=at]));
                found.push((title, replaced(terms, at..at + 1, draft.looped(items, draft.is_nullable(term)))));
            }
        }
    }
    found
}

/// Alternatives whose repetition is that of `alts`, with no loop, option or empty string at their top. This is the star
/// normal form of Brüggemann-Klein (1993), taken through `depth` rules.
pub(super) fn items(draft: &Draft, alts: &[Alt], depth: usize) -> Vec<Alt> {
    let mut found: Vec<Alt> = Vec::new();
    for alt in alts {
        let inner = match &alt.terms[..] {
            _ if alt.pinned => None,
            [Term { kind: TermKind::Repeat { body, min: 0 | 1, .. }, .. }] => Some((body.alts(), depth)),
            [group @ Term { kind: TermKind::Group(_), .. }] => Some((group.alts(), depth)),
            [only] => draft.phrase(only).filter(|_| depth > 0).and_then(|rule| {
                let own = draft.alts(rule);
                let holds_loop = || own.iter().any(|alt| draft.repeated_within(&alt.terms, depth - 1).is_some());
                let opens = (draft.is_nullable(only) || holds_loop()) && own.iter().all(|alt| !alt.pinned);
                Some((draft.repeated(only).or_else(|| opens.then(|| own.to_vec()))?, depth - 1))
            }),
            all if draft.all_nullable(all) => Some((all.iter().map(|term| Alt::of([term.clone()])).collect(), depth)),
            all => draft.repeated_within(all, 0).map(|body| (body, depth)),
        };
        let new = inner.map_or_else(|| vec![alt.clone()], |(alts, depth)| items(draft, &alts, depth));
        new.into_iter().for_each(|item| found.extend((!found.contains(&item)).then_some(item)));
    }
    // In `(a b* | b)*`, the outer loop takes the `b`s as well.
    let whole = Vec::from_iter(found.iter().filter(|item| item.terms.len() == 1).cloned());
    let is_covered = |term: &Term| {
        let inner = items_of_one(draft, term, depth);
        draft.is_nullable(term) && inner.is_some_and(|inner| inner.iter().all(|item| whole.contains(item)))
    };
    for item in found.iter_mut().filter(|item| !item.pinned) {
        for end in [End::Front, End::Back] {
            if item.terms.len() > 1 && end.of(&item.terms).is_some_and(is_covered) {
                *item = Alt::of(end.without(&item.terms).to_vec());
            }
        }
    }
    found
}

/// What an option or a loop holds.
fn items_of_one(draft: &Draft, term: &Term, depth: usize) -> Option<Vec<Alt>> {
    match &term.kind {
        TermKind::Repeat { body, .. } => Some(body.alts()),
        _ => draft.repeated_within(std::slice::from_ref(term), depth),
    }
}

fn neighbours(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let variant = |(at, pair): (usize, &[Term])| {
        let [(body, least, most), (other, other_least, other_most)] =
            [&pair[0], &pair[1]].map(|term| match &term.kind {
                TermKind::Repeat { body, min, max } => (&**body, *min, *max),
                _ => (term, 1, Some(1)),
            });
        let option = |terms: Vec<Term>| Term::repeat(Term::choice(vec![Alt::of(terms)]), 0, Some(1));
        let is_loop = |term: &Term| draft.is_nullable(term) && draft.repeated(term).is_some();
        let new = match (least + other_least, most.zip(other_most)) {
            _ if pair[0] == pair[1] && is_loop(&pair[0]) => vec![pair[0].clone()],
            _ if body != other => return None,
            (least @ (0 | 1), None) => draft.looped(body.alts(), least == 0),
            (2, None) => [body.sequence(), draft.looped(body.alts(), false)].concat(),
            (0, Some((1, 1))) => vec![option([body.sequence(), vec![pair[1].clone()]].concat())],
            (1, Some((1, 1))) => [body.sequence(), vec![option(body.sequence())]].concat(),
            _ => return None,
        };
        Some((format!("Join `{}`, which take the same", draft.quote(pair)), replaced(terms, at..at + 2, new)))
    };
    terms.windows(2).enumerate().filter_map(variant).collect()
}

/// `(p q)* p` is `p (q p)*`, and likewise the other way and for an option.
fn separator(draft: &Draft, terms: &[Term]) -> Vec<Variant> {
    let mut found = Vec::new();
    for (at, term) in terms.iter().enumerate() {
        let TermKind::Repeat { body, min, max } = &term.kind else { continue };
        let body = body.sequence();
        let turned = |terms: Vec<Term>| vec![Term::repeat(Term::choice(vec![Alt::of(terms)]), *min, *max)];
        let after = body.iter().zip(&terms[at + 1..]).take_while(|(one, other)| one == other).count();
        if after > 0 {
            let (item, rest) = body.split_at(after);
            let new = [item, &turned([rest, item].concat())].concat();
            let title = format!(
                "Take `{}` first, and the rest of `{}` after it",
                draft.quote(item),
                draft.quote(&terms[at..=at])
            );
            found.push((title, replaced(terms, at..at + 1 + after, new)));
        }
        let before = body.iter().rev().zip(terms[..at].iter().rev()).take_while(|(one, other)| one == other).count();
        if before > 0 && before < body.len() {
            let (rest, item) = body.split_at(body.len() - before);
            let new = [&turned([item, rest].concat()), item].concat();
            let title = format!("Write `{}` after each `{}` but the last", draft.quote(rest), draft.quote(item));
            found.push((title, replaced(terms, at - before..at + 1, new)));
        }
    }
    found
}
