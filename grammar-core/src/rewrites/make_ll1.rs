//! The fixes that lead towards LL(1), in sequence, with an account of what remains.

use super::offers::Offer;
use super::{Declined, Draft, Fix, Offers, Sequence, factor_through};
use crate::display::counted;
use crate::document::{Code, Document, Target};
use crate::limits::Cancel;
use crate::lints::{self, Stage};
use crate::syntax::Associativity;

/// Rules that are factored through others. Each try reads the file again.
const MOST_TRIES: usize = 24;
const MOST_REASONS: usize = 20;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let findings = offers.findings_in(&[Code::Ll1Conflict, Code::LeftRecursion], &[offers.rule()?]);
    if findings.is_empty() || offers.is_eager() && !offers.is_small() || offers.document.target() == Target::Peg {
        return None;
    }
    offers.add_rewrite(
        Offer::new("ll1", "Make this grammar LL(1)").fixing(findings, false).may_harm(),
        |offers, title| {
            let mut sequence = Sequence::new(offers.document);
            transform(&mut sequence);
            let left = remaining(sequence.document());
            if left > 0 {
                *title = format!("Bring this grammar nearer to LL(1), with {} left", counted(left, "clash"));
            }
            sequence.done.filter(|_| left < remaining(offers.document)).ok_or_else(|| Declined(String::new()))
        },
    )
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    transform(sequence);
    let mut options = sequence.document().options.clone();
    options.overrides.target = Some(Target::Ll1);
    let result = sequence.document().updated(sequence.document().text(), &options);
    let mut findings = lints::run(&result, Stage::Done, &Cancel::default()).unwrap_or_default();
    findings.retain(|finding| {
        matches!(finding.code, Code::Ll1Conflict | Code::LeftRecursion) && finding.severity != lints::Severity::Hint
    });
    let reasons = findings
        .iter()
        .take(MOST_REASONS)
        .map(|finding| format!("not LL(1) yet: {}. {}", finding.message, finding.notes.join(" ")));
    sequence.declined.extend(reasons);
    sequence.declined.extend(
        (findings.len() > MOST_REASONS)
            .then(|| format!("and {} more; `check --target ll1` lists them", findings.len() - MOST_REASONS)),
    );
}

fn remaining(document: &Document) -> usize {
    let analysis = &document.behind_lexer().analysis;
    analysis.own_clashes().len() + analysis.left_recursion().knots.len()
}

fn transform(sequence: &mut Sequence) {
    let mut declared = sequence.document().grammar.cfg.precedences.iter().flatten();
    // Removing the left recursion of `E → E + E` would only hide its ambiguity. `%nonassoc` would change the language.
    if declared.all(|precedence| precedence.associativity != Associativity::Nonassoc) {
        sequence.apply(Fix::Precedence);
    }
    sequence.apply(Fix::LeftRecursion);
    sequence.apply(Fix::LeftFactor);
    let mut tried = rustc_hash::FxHashSet::default();
    while tried.len() < MOST_TRIES {
        let document = sequence.document();
        let (grammar, mut draft) = (&document.behind_lexer().grammar, Draft::new(document));
        let mut clashing = document
            .behind_lexer()
            .analysis
            .own_clashes()
            .iter()
            .map(|clash| grammar.names.index_for(grammar.map.owners[grammar.cfg[clash.alternatives[0]].lhs]));
        let Some(rule) = clashing.find(|&rule| {
            factor_through::hidden_prefix(&draft, draft.alts(rule)).is_some() && tried.insert(draft.spell(rule))
        }) else {
            break;
        };
        let result = factor_through::factor(&mut draft, rule).and_then(|()| draft.commit());
        if let Some(better) = result.ok().filter(|result| remaining(&result.document) < remaining(document)) {
            sequence.push(better);
        }
    }
}
