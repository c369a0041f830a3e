//! Findings, stage by stage.

use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;

use crate::document::{Code, Document};
use crate::limits::{Cancel, Cancelled};
use crate::lints::{self, Finding, Stage};
use crate::syntax::{Change, Span};

/// How much work a document has cost, to see that an edit reuses what it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Rules that were parsed for this version, and not taken from the one before.
    pub rules_parsed: usize,
    /// Bytes that were passed over in searches for the end of a quote, a comment or a block.
    pub bytes_searched: usize,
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
            (is_lr(finding) || matches!(finding.code, Code::Ll1Conflict | Code::NoTarget))
                && lints::severity(self, finding.code).is_some()
        };
        let change = Change::between(old_text, self.text());
        let late = shown.iter().filter(is_late).filter(|_| stage < Stage::Done).filter_map(|old| moved(old, change));
        let (ambiguities, others): (Vec<Finding>, Vec<Finding>) = late.partition(|old| old.code == Code::Ambiguity);
        // An ambiguity stays for as long as one of its conflicts does, and stands for those that are not proved again yet.
        let conflicts: FxHashSet<Span> =
            findings.iter().filter(|new| new.code == Code::LrConflict).map(|new| new.span).collect();
        let knows_conflicts = stage > Stage::Rules && lints::severity(self, Code::LrConflict).is_some();
        let stays = |old: &Finding| !knows_conflicts || old.conflicting.iter().any(|span| conflicts.contains(span));
        let ambiguities: Vec<Finding> = ambiguities.into_iter().filter(stays).collect();
        let explained: FxHashSet<Span> = ambiguities.iter().flat_map(|old| old.conflicting.iter().copied()).collect();
        let was_shown = |new: &Finding| others.iter().any(|old| (old.code, old.span) == (new.code, new.span));
        findings.retain(|new| new.code != Code::LrConflict || !explained.contains(&new.span) || was_shown(new));
        for old in others {
            let is_same = |new: &&mut Finding| {
                (new.code, new.span) == (old.code, old.span)
                    && (new.message == old.message || old.code == Code::NoTarget)
            };
            match findings.iter_mut().find(is_same) {
                Some(new) => *new = old,
                None if stage == Stage::Rules && old.code != Code::Ll1Conflict => findings.push(old),
                None => {}
            }
        }
        findings.extend(ambiguities);
        findings
    }

    /// The findings of a version whose text was `old_text`, at their places in this one. Those whose text is gone are
    /// left out.
    pub fn moved(&self, old_text: &str, findings: &[Finding]) -> Vec<Finding> {
        let change = Change::between(old_text, self.text());
        findings.iter().filter_map(|old| moved(old, change)).collect()
    }

    /// Where the rule, directive or comment starts that a cursor is in, or else the last one before the cursor.
    pub fn entry_start(&self, offset: usize) -> usize {
        let entries = &self.as_written().own_syntax().entries;
        let before = self.offset_in(offset).map_or(0, |offset| entries.partition_point(|it| it.span.start() < offset));
        entries[..before].last().and_then(|entry| self.span_out(entry.span)).map_or(0, Span::start)
    }

    /// Counters for tests and benchmarks.
    pub fn work(&self) -> Work {
        Work {
            rules_parsed: self.syntax().rules_parsed,
            bytes_searched: self.syntax().bytes_searched,
            analyses: self.analysis.computed.load(Ordering::Relaxed),
        }
    }
}

fn moved(old: &Finding, change: Change) -> Option<Finding> {
    let mut old = Finding { span: change.follow(old.span)?, ..old.clone() };
    old.related.retain_mut(|related| change.follow(related.span).map(|span| related.span = span).is_some());
    old.conflicting = old.conflicting.into_iter().filter_map(|span| change.follow(span)).collect();
    Some(old)
}
