//! ```text
//! step : 'w' { open(); } N ';'           step        : 'w' step_action N ';'
//!      | 'w' { open(); } N 'o' N ';'                 | 'w' step_action N 'o' N ';'
//!                                        step_action : /* empty */ { open(); }
//! ```
//!
//! Each action inside an alternative is an empty rule of its own, so the parser has to choose even between equal ones.

use super::proposals::Proposals;
use crate::grammar::one_line;
use crate::rewrites::draft::{Alt, Draft, Suffix, Term};

pub(super) fn propose(all: &mut Proposals) {
    let rules = all.rules();
    let mut actions: Vec<(usize, String)> = Vec::new();
    for alt in rules.iter().flat_map(|&rule| all.blank.alts(rule)).filter(|alt| all.site.has(alt)) {
        actions.extend(
            alt.terms.iter().enumerate().filter_map(|(at, term)| Some((at, one_line(term.action(&all.blank)?)))),
        );
    }
    actions.sort();
    for equal in actions.chunk_by(|one, other| one == other).filter(|equal| equal.len() > 1) {
        let (at, code) = &equal[0];
        let has_it = |draft: &Draft, alt: &Alt| {
            alt.terms.get(*at).and_then(|it| it.action(draft)).is_some_and(|it| one_line(it) == *code)
        };
        all.add("Give the equal actions one empty rule to share".to_owned(), |draft| {
            let marker = draft.add(rules[0], Suffix::Word("action"), true);
            for &rule in &rules {
                let mut alts = draft.alts(rule).to_vec();
                for alt in alts.iter_mut() {
                    if has_it(draft, alt) {
                        draft.set(marker, vec![draft.marker(alt, *at)?])?;
                        let mut terms = alt.terms.clone();
                        terms[*at] = Term::rule(marker);
                        *alt = draft.carried(alt, terms)?;
                    }
                }
                draft.set(rule, alts)?;
            }
            Ok(())
        });
    }
}
