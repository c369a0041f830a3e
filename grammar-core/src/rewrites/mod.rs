//! Quick fixes and refactorings: a file for each. All keep the language, the comments and the notation, or decline.

mod add_way_through;
mod chomsky;
mod convention;
mod correct_name;
mod dangling_else;
mod define_name;
mod draft;
mod expand_operator;
mod extract_rule;
mod inline_rule;
mod keep_example;
mod knots;
mod left_factor;
mod left_recursion;
mod make_ll1;
mod mend_flaw;
mod mend_slip;
mod merge_heads;
mod offers;
mod operators;
mod precedence_levels;
mod remove_cycles;
mod remove_definition;
mod remove_duplicate;
mod remove_empty;
mod remove_useless;
mod repair;
mod settings_edit;
mod settle_finding;
mod unit_rules;

pub(crate) use draft::empty_spelling;
pub(crate) use keep_example::keep_example;
pub use offers::{Action, ActionKind};
pub(crate) use offers::{Offers, Wanted};
pub(crate) use settings_edit::assign;

use self::draft::{Draft, Rewritten, RuleId};
use crate::document::{Code, Document};
use crate::limits::{self, Cancel};
use crate::syntax::{Edit, Span};

/// Why a rewrite cannot be done, as the end of a sentence.
#[derive(Debug)]
pub(crate) struct Declined(pub String);

type Rewrite<T> = Result<T, Declined>;

named_enum! {
    /// A rewrite of a whole file. Several are applied in the order that they have here.
    pub enum Fix ("fix") {
        /// Remove unproductive and unreachable rules.
        Useless = "useless",
        /// Write the alternatives of each name under one head.
        MergeHeads = "merge-heads",
        /// Write EBNF operators as plain rules.
        ExpandOperators = "expand-operators",
        /// Turn ambiguous operator rules into one rule per precedence level.
        Precedence = "precedence",
        /// Split statements with a dangling else into matched and unmatched ones.
        DanglingElse = "dangling-else",
        /// Remove empty productions.
        EmptyProductions = "empty-productions",
        /// Remove cycles.
        Cycles = "cycles",
        /// Remove left recursion.
        LeftRecursion = "left-recursion",
        /// Factor out common prefixes.
        LeftFactor = "left-factor",
        /// Do what can be done to make the grammar LL(1).
        Ll1 = "ll1",
        /// Apply preferred repairs to ambiguities and conflicts until none is left.
        Conflicts = "conflicts",
        /// Remove alternatives that are one rule alone.
        UnitRules = "unit-rules",
        /// Bring the grammar into Chomsky normal form.
        Chomsky = "chomsky",
    }
}

/// The result of some fixes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fixed {
    /// The new text.
    pub text: String,
    /// What was left undone, and why.
    pub declined: Vec<String>,
    /// What the author should know about what was done.
    pub remarks: Vec<String>,
    /// What makes the new text of the old.
    pub(crate) edits: Vec<Edit>,
}

/// Fixes one after another, each on the result of the last.
struct Sequence<'a> {
    original: &'a Document,
    done: Option<Rewritten>,
    declined: Vec<String>,
    remarks: Vec<String>,
}

impl<'a> Sequence<'a> {
    fn new(original: &'a Document) -> Self {
        Sequence { original, done: None, declined: Vec::new(), remarks: Vec::new() }
    }

    fn document(&self) -> &Document {
        self.done.as_ref().map_or(self.original, |done| &done.document)
    }

    fn push(&mut self, next: Rewritten) {
        self.done = Some(match self.done.take() {
            Some(done) => done.then(next),
            None => next,
        });
    }

    /// Does `step` for each of `parts` on one draft. A part that declines is left as it was, and the reason is noted.
    fn each<T>(
        &mut self,
        goal: &str,
        parts: impl FnOnce(&Draft) -> Vec<T>,
        step: impl Fn(&mut Draft, &T) -> Rewrite<()>,
    ) {
        let blank = Draft::new(self.document());
        let parts = parts(&blank);
        let run = |parts: &[&T]| {
            let mut draft = blank.clone();
            let declined: Vec<_> =
                parts.iter().filter_map(|part| draft.attempt_in_own_file(|draft| step(draft, part)).err()).collect();
            ((declined.len() < parts.len()).then(|| draft.commit()).transpose(), declined)
        };
        let all = Vec::from_iter(&parts);
        let (mut committed, mut declined) = run(&all);
        if committed.is_err() && all.len() > 1 {
            // Only committing shows that a part cannot be written, so halving finds which.
            let (mut suspects, mut sound, mut unwritable) = (vec![&all[..]], Vec::new(), Vec::new());
            for _ in 0..limits::REWRITE_RETRIES {
                let Some(some) = suspects.pop() else { break };
                match run(some).0 {
                    Ok(_) => sound.extend(some),
                    Err(why) if some.len() == 1 => unwritable.push(why),
                    Err(_) => suspects.extend([&some[some.len() / 2..], &some[..some.len() / 2]]),
                }
            }
            if suspects.is_empty() {
                (committed, declined) = run(&sound);
                declined.extend(unwritable);
            }
        }
        match committed {
            Ok(next) => next.into_iter().for_each(|next| self.push(next)),
            Err(why) => declined.push(why),
        }
        self.declined.extend(declined.into_iter().map(|Declined(why)| format!("cannot {goal}: {why}")));
    }

    fn apply(&mut self, fix: Fix) {
        match fix {
            Fix::Useless => remove_useless::everywhere(self),
            Fix::MergeHeads => merge_heads::everywhere(self),
            Fix::ExpandOperators => expand_operator::everywhere(self),
            Fix::Precedence => precedence_levels::everywhere(self),
            Fix::DanglingElse => dangling_else::everywhere(self),
            Fix::EmptyProductions => remove_empty::everywhere(self),
            Fix::Cycles => remove_cycles::everywhere(self),
            Fix::LeftRecursion => left_recursion::everywhere(self),
            Fix::LeftFactor => left_factor::everywhere(self),
            Fix::Ll1 => make_ll1::everywhere(self),
            Fix::Conflicts => repair::conflicts(self),
            Fix::UnitRules => unit_rules::everywhere(self),
            Fix::Chomsky => chomsky::everywhere(self),
        }
    }
}

pub(crate) fn fix(document: &Document, fixes: &[Fix]) -> Fixed {
    let mut sequence = Sequence::new(document);
    Fix::ALL.iter().filter(|fix| fixes.contains(fix)).for_each(|&fix| sequence.apply(fix));
    let remark = sequence.done.as_ref().and_then(|done| offers::harm(document, &done.document));
    sequence.remarks.extend(remark.map(|harm| format!("the result {harm}")));
    sequence.declined.dedup();
    let text = sequence.document().text().to_owned();
    let edits = sequence.done.map(|done| done.edits).unwrap_or_default();
    Fixed { text, edits, declined: sequence.declined, remarks: sequence.remarks }
}

/// All that applies at a place.
pub(crate) fn offer<'a>(
    document: &'a Document,
    selection: Span,
    findings: &'a [(Code, Span)],
    wanted: Wanted<'a>,
    cancel: &'a Cancel,
) -> Offers<'a> {
    const ALL: &[fn(&mut Offers) -> Option<()>] = &[
        add_way_through::offer,
        remove_definition::offer,
        mend_slip::offer,
        mend_flaw::offer,
        correct_name::offer,
        define_name::offer,
        remove_duplicate::offer,
        remove_cycles::offer,
        repair::offer,
        precedence_levels::offer,
        dangling_else::offer,
        left_recursion::offer,
        left_factor::offer,
        remove_useless::offer,
        make_ll1::offer,
        expand_operator::offer,
        extract_rule::offer,
        inline_rule::offer,
        merge_heads::offer,
        remove_empty::offer,
    ];
    let mut offers = Offers::new(document, selection, findings, wanted, cancel);
    for offer in ALL.iter().take_while(|_| cancel.check().is_ok()) {
        offer(&mut offers);
    }
    settle_finding::offer(&mut offers);
    offers
}

/// The rules of a knot, as a draft numbers them.
fn members(document: &Document, knot: &crate::analysis::Knot) -> Vec<RuleId> {
    knot.rules.iter().map(|&rule| document.grammar.names.index_for(rule)).collect()
}
