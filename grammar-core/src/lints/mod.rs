//! Findings: a file for each diagnostic code. The command line and the server both get them from here.

mod ambiguity;
mod common_root;
mod conflict_case;
mod conflicts;
mod consequences;
mod cycle;
mod damaged_text;
pub(crate) mod document_blocks;
mod doubled_operator;
mod duplicate_alternative;
pub(crate) mod duplicate_rule;
mod empty_token;
mod endless_loop;
mod example_failed;
mod expected_conflicts;
mod finding;
mod first_line;
mod flaws;
mod inferred_start;
mod invalid_declaration;
mod invalid_setting;
mod left_recursion;
mod likely_slip;
mod limit;
mod ll1_conflict;
mod lr_conflict;
mod missing_import;
pub(crate) mod missing_level;
mod never_reduced;
mod no_target;
mod nonstandard;
mod parting;
mod syntax_error;
mod twin_tokens;
mod unclear_notation;
mod undefined_symbol;
mod unproductive;
mod unreachable;
mod unsupported_notation;
mod unused_declaration;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use conflicts::explanation;
use consequences::Origin;
pub(crate) use example_failed::examples;
pub(crate) use finding::Evidence;
pub use finding::{Finding, Related, Severity, Stage};
pub(crate) use flaws::mendings;
pub(crate) use likely_slip::slips_like;
use rustc_hash::FxHashSet;

use crate::document::{Code, Document, Settings, Target};
use crate::limits::{self, Cancel, Cancelled};
use crate::syntax::{LeftRecursion, Source, Span};
use crate::wording::counted;

/// All findings that are known by `stage`, in the order of the text.
pub(crate) fn run(document: &Document, stage: Stage, cancel: &Cancel) -> Result<Vec<Finding>, Cancelled> {
    let mut sink = Sink::new(document);
    if unsupported_notation::check(document, &mut sink) {
        return Ok(sink.finish());
    }
    syntax_error::check(document, &mut sink);
    damaged_text::check(document, &mut sink);
    nonstandard::check(document, &mut sink);
    invalid_setting::check(document, &mut sink);
    missing_import::check(document, &mut sink);
    unclear_notation::check(document, &mut sink);
    likely_slip::check(document, &mut sink);
    missing_level::check(document, &mut sink);
    empty_token::check(document, &mut sink);
    duplicate_rule::check(document, &mut sink);
    undefined_symbol::check(document, &mut sink);
    inferred_start::check(document, &mut sink);
    unproductive::check(document, &mut sink);
    unreachable::check(document, &mut sink);
    duplicate_alternative::check(document, &mut sink);
    cycle::check(document, &mut sink);
    endless_loop::check(document, &mut sink);
    left_recursion::check(document, &mut sink);
    limit::check(document, &mut sink);
    invalid_declaration::check(document, stage, cancel, &mut sink)?;
    unused_declaration::check(document, stage, cancel, &mut sink)?;
    example_failed::check(document, cancel, &mut sink)?;
    ll1_conflict::check(document.behind_lexer(), stage, cancel, &mut sink)?;
    if stage >= Stage::Tables {
        conflicts::check(document.behind_lexer(), stage, cancel, &mut sink)?;
    }
    twin_tokens::annotate(document, &mut sink.findings);
    Ok(sink.finish())
}

/// How grave a code is for a document; `None` where it is not shown.
pub(crate) fn severity(document: &Document, code: Code) -> Option<Severity> {
    use Severity::{Error, Information, Warning};
    let target = document.target();
    let raised = if document.settings.target.is_some() { Error } else { Warning };
    let refuses_left_recursion = document.syntax().notation.dialect.means.left_recursion == LeftRecursion::Refused;
    let severity = match (code, target) {
        (Code::SyntaxError | Code::UndefinedSymbol | Code::Unproductive | Code::ExampleFailed, _) => Error,
        (Code::Unreachable | Code::DuplicateAlternative | Code::Cycle | Code::InvalidSetting, _) => Warning,
        (Code::LikelySlip | Code::UnsupportedNotation | Code::DuplicateRule, _) => Warning,
        (Code::MissingImport | Code::InvalidDeclaration, _) => Error,
        (Code::UnusedDeclaration, _) => Severity::Hint,
        (Code::InferredStart | Code::UnclearNotation | Code::Limit | Code::NoTarget, _) => Information,
        (Code::Ambiguity, Target::General) => Warning,
        (Code::LeftRecursion, Target::General) if document.settings.target.is_none() && refuses_left_recursion => {
            Warning
        }
        (Code::LeftRecursion | Code::LrConflict | Code::Ambiguity, Target::All) => Warning,
        (Code::Ll1Conflict, Target::All) | (Code::LeftRecursion, Target::Peg) => Information,
        (Code::LeftRecursion | Code::Ll1Conflict | Code::Ambiguity, Target::Ll1) => raised,
        (Code::LrConflict | Code::Ambiguity, _) if target.is_lr() => raised,
        (Code::Nonstandard | Code::DamagedText, _) => Warning,
        (Code::NeverReduced, _) if target.is_lr() => Warning,
        _ => return None,
    };
    (!document.settings.allow.contains(&code)).then_some(severity)
}

/// The entries whose reading is in doubt, in order. Allowing the finding that says so settles the doubt.
pub(crate) fn doubted_entries(document: &Document) -> Vec<usize> {
    let (sink, unexplained) = (Sink::new(document), document.reading.unexplained(document.syntax()));
    let slips = unexplained.slips.iter().map(|slip| (Code::LikelySlip, slip.span));
    let doubts = unexplained.doubted.iter().flatten().map(|&span| (Code::UnclearNotation, span));
    let entries = slips.chain(doubts).filter(|&(code, _)| sink.shows(code)).filter_map(|(code, span)| {
        document.syntax().entry_at(span.start()).filter(|&entry| !sink.allowed.contains(&(entry, code)))
    });
    entries.collect::<BTreeSet<usize>>().into_iter().collect()
}

/// The rules that a likely slip names where it was read as mere text. They may well be used there.
pub(crate) fn named_in_slips(document: &Document) -> Vec<usize> {
    let syntax = document.syntax();
    let source = Source { text: &syntax.text, notation: &syntax.notation };
    let slips = document.reading.unexplained(syntax).slips.iter().filter(|slip| slip.oddity.hides_names());
    let names = slips.flat_map(|slip| source.names_within(slip.span));
    names.filter_map(|item| document.grammar.names.rule_index(item.name()?)).collect()
}

/// Collects findings, leaving out those that are off, allowed or too many.
struct Sink<'a> {
    document: &'a Document,
    /// Codes that are allowed in one entry.
    allowed: FxHashSet<(usize, Code)>,
    counts: BTreeMap<Code, usize>,
    findings: Vec<Finding>,
    /// The shown findings that others may follow from, with a place in each rule that they concern.
    origins: Vec<(Origin, Span)>,
}

impl<'a> Sink<'a> {
    fn new(document: &'a Document) -> Sink<'a> {
        let mut allowed = FxHashSet::default();
        for assignment in &document.assignments {
            let mut settings = Settings::default();
            if let (Some(entry), Ok(())) = (assignment.rule, assignment.apply(document.text(), &mut settings)) {
                allowed.extend(settings.allow.into_iter().map(|code| (entry, code)));
            }
        }
        Sink { document, allowed, counts: BTreeMap::new(), findings: Vec::new(), origins: Vec::new() }
    }

    fn shows(&self, code: Code) -> bool {
        severity(self.document, code).is_some()
    }

    fn count(&self, code: Code) -> usize {
        self.counts.get(&code).copied().unwrap_or_default()
    }

    /// `write` fills in the message. It is called only for a finding that is kept, which is then true.
    fn report(&mut self, code: Code, span: Span, write: impl FnOnce(&mut Finding)) -> bool {
        let Some(severity) = severity(self.document, code) else { return false };
        if missing_import::explains(self.document, code, span) {
            return false;
        } else if self.document.syntax().is_imported(span) {
            return self.report_imported(Finding::new(code, severity, span), write);
        }
        if self.document.syntax().entry_at(span.start()).is_some_and(|entry| self.allowed.contains(&(entry, code))) {
            return false;
        }
        let count = self.counts.entry(code).or_default();
        *count += 1;
        let is_kept = *count <= limits::FINDINGS;
        if is_kept {
            write(self.findings.push_mut(Finding::new(code, severity, span)));
        }
        is_kept
    }

    fn limit(&mut self, span: Span, message: impl Into<String>) {
        self.report(Code::Limit, span, |finding| finding.message = message.into());
    }

    /// How many findings of a code were past the limit, which then needs no word of its own.
    fn take_excess(&mut self, code: Code) -> usize {
        self.counts.remove(&code).unwrap_or_default().saturating_sub(limits::FINDINGS)
    }

    fn finish(mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|finding| (finding.span.start(), finding.code));
        consequences::demote(self.document, &self.origins, &mut self.findings);
        no_target::check(self.document, &mut self);
        for (code, count) in std::mem::take(&mut self.counts).into_iter().filter(|&(_, count)| count > limits::FINDINGS)
        {
            let more = counted(count - limits::FINDINGS, &format!("more `{code}` finding"));
            self.limit(self.document.top(), format!("{more} not shown; mend some, or use `allow={code}`"));
        }
        self.findings.sort_by_key(|finding| (finding.span.start(), finding.code));
        self.findings.iter_mut().for_each(first_line::fit);
        self.findings
    }
}
