//! Findings, stage by stage.

use std::sync::atomic::Ordering;

use crate::document::{Code, Document};
use crate::limits::{Cancel, Cancelled};
use crate::lints::{self, Finding, Stage};
use crate::syntax::Change;

/// How much work a document has cost, to see that an edit reuses what it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Rules that were parsed for this version, and not taken from the one before.
    pub rules_parsed: usize,
    /// Analyses that were worked out for this grammar, in any version that has it.
    pub analyses: usize,
}

impl Document {
    /// All findings that are known by a stage, in the order of the text.
    pub fn findings(&self, stage: Stage, cancel: &Cancel) -> Result<Vec<Finding>, Cancelled> {
        let own = || lints::run(self.analysed(), stage, cancel);
        let Some(host) = &self.host else {
            return Ok(own()?.into_iter().map(|found| self.finding_out(found)).collect());
        };
        if self.is_document_without_grammar() {
            return Ok(Vec::from_iter(lints::document_blocks::no_grammar(self, host)));
        }
        let mut findings = lints::document_blocks::check(self, host);
        findings.extend(own()?.into_iter().map(|found| self.finding_out(found)));
        findings.sort_by_key(|finding| (finding.span.start(), finding.code));
        Ok(findings)
    }

    /// Whether some rule may not be read as its author meant it. A `likely-slip` or an `unclear-notation` says where.
    pub fn is_in_doubt(&self) -> bool {
        !lints::doubted_entries(self.analysed()).is_empty()
    }

    /// Whether a stage has no slow work left, so that the stages before it need not be shown.
    pub fn is_ready(&self, stage: Stage) -> bool {
        let (analysis, shows) = (&self.behind_lexer().analysis, |code| lints::severity(self, code).is_some());
        match stage {
            Stage::Rules => true,
            Stage::Tables => analysis.has_tables() || !shows(Code::LrConflict) && !shows(Code::NeverReduced),
            Stage::Done => {
                let shows_lr = [Code::LrConflict, Code::NeverReduced, Code::Ambiguity].into_iter().any(shows);
                (analysis.has_conflict_verdicts() || !shows_lr)
                    && (analysis.has_clash_verdicts() || !shows(Code::Ll1Conflict))
            }
        }
    }

    /// This version's findings at a stage, together with those that `shown` had from later stages of the version
    /// whose text was `old_text`, moved with the text. An editor that shows these does not flicker.
    pub fn carry_over(
        &self,
        mut findings: Vec<Finding>,
        stage: Stage,
        old_text: &str,
        shown: &[Finding],
    ) -> Vec<Finding> {
        let is_lr = |finding: &Finding| matches!(finding.code, Code::LrConflict | Code::Ambiguity | Code::NeverReduced);
        let is_late = |finding: &&Finding| {
            (is_lr(finding) || finding.code == Code::Ll1Conflict) && lints::severity(self, finding.code).is_some()
        };
        let change = Change::between(old_text, self.text());
        for mut old in shown.iter().filter(is_late).filter(|_| stage < Stage::Done).cloned() {
            let Some(span) = change.follow(old.span) else { continue };
            old.span = span;
            old.related.retain_mut(|related| change.follow(related.span).map(|span| related.span = span).is_some());
            let explains = |new: &&mut Finding| {
                new.span == old.span
                    && (new.message == old.message || old.code == Code::Ambiguity && new.code == Code::LrConflict)
            };
            let awaits_stage = is_lr(&old) && stage == Stage::Rules
                || old.code == Code::Ambiguity && lints::severity(self, Code::LrConflict).is_none();
            match findings.iter_mut().find(explains) {
                Some(new) => *new = old,
                None if awaits_stage => findings.push(old),
                None => {}
            }
        }
        findings
    }

    /// Counters for tests and benchmarks.
    pub fn work(&self) -> Work {
        Work { rules_parsed: self.syntax().rules_parsed, analyses: self.analysis.computed.load(Ordering::Relaxed) }
    }
}
