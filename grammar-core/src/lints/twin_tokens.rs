//! Behind the lexer, two token rules with one right side are one terminal, which has the name of the first. A finding
//! that speaks of it would be a riddle to someone who is looking at the second.

use super::Finding;
use crate::document::{Code, Document};

/// Pairs of tokens that are looked for in each finding.
const MOST_PAIRS: usize = 20;

pub(super) fn annotate(document: &Document, findings: &mut [Finding]) {
    let grammar = &document.grammar;
    for &(later, first) in grammar.lexical.twins.iter().take(MOST_PAIRS) {
        let [later, first] = [later, first].map(|rule| grammar.spell(grammar.names.rules[rule].symbol));
        for finding in
            findings.iter_mut().filter(|it| matches!(it.code, Code::Ll1Conflict | Code::LrConflict | Code::Ambiguity))
        {
            let mut places = finding.related.iter().map(|related| related.span).chain([finding.span]);
            if finding.message.contains(&first) && places.any(|span| grammar.quote(span).contains(&later)) {
                finding.note(format!("`{first}` and `{later}` match the same text, so no lexer can tell them apart."));
            }
        }
    }
}
