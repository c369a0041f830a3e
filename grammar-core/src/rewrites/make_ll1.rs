//! The fixes that lead towards LL(1), in sequence, with an account of what remains.

use super::offers::Offer;
use super::repair::{self, Effort};
use super::{Declined, Fix, Offers, Rewritten, Sequence};
use crate::document::{Code, Document, Target};
use crate::limits::Cancel;
use crate::lints::{Finding, Severity};
use crate::syntax::Associativity;
use crate::wording::counted;

/// Findings that `fix` lists as left. More would scroll the first ones off a terminal.
const MOST_REASONS: usize = 20;

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let findings = offers.findings_in(&[Code::Ll1Conflict, Code::LeftRecursion], &[offers.rule()?]);
    if findings.is_empty() || !offers.is_small() || offers.document.target() == Target::Peg {
        return None;
    }
    offers.add_rewrite(Offer::new("ll1", "Make this grammar LL(1)").may_harm(), |offers, title| {
        let mut sequence = Sequence::new(offers.document);
        transform(&mut sequence, Effort::Glance, offers.cancel);
        let left = remaining(sequence.document());
        if left > 0 {
            *title = format!("Bring this grammar nearer to LL(1), with {} left", counted(left, "clash"));
        }
        let nearer = sequence.done.filter(|_| left < remaining(offers.document));
        nearer.ok_or_else(|| Declined("no rewrite brings this grammar nearer to LL(1)".to_owned()))
    })
}

pub(super) fn everywhere(sequence: &mut Sequence) {
    let mut findings = transform(sequence, Effort::Thorough, &Cancel::default());
    findings.retain(|finding| finding.severity != Severity::Hint);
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

/// Returns the findings that still stand in the way.
fn transform(sequence: &mut Sequence, effort: Effort, cancel: &Cancel) -> Vec<Finding> {
    let mut declared = sequence.document().grammar.cfg.precedences.iter().flatten();
    // Removing the left recursion of `E → E + E` would only hide its ambiguity. `%nonassoc` would change the language.
    if declared.all(|precedence| precedence.associativity != Associativity::Nonassoc) {
        sequence.apply(Fix::Precedence);
    }
    sequence.apply(Fix::LeftRecursion);
    sequence.apply(Fix::LeftFactor);
    // A bottom-up parser is beside the point here, so the repairs are judged for a top-down one alone.
    let original = sequence.document().options.clone();
    let mut options = original.clone();
    options.overrides.target = Some(Target::Ll1);
    let start = sequence.document().updated(sequence.document().text(), &options);
    let mut repairs = Sequence::new(&start);
    let left = repair::repair_all(&mut repairs, &[Code::Ll1Conflict, Code::LeftRecursion], effort, cancel);
    if let Some(done) = repairs.done {
        sequence.push(Rewritten { document: done.document.updated(done.document.text(), &original), ..done });
    }
    left
}
