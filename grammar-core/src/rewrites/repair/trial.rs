//! Whether a rewritten grammar is rid of one finding, and has no new one.
//!
//! Findings cost a search for proofs, so a result is first screened by its bare conflicts or clashes. Each has a
//! *mark*: its text and its tokens. A mark that another finding had before is old. One that is not, but whose tokens
//! such a finding had in a rule that the rewrite touched, may be that finding in new words. Any other is what is *left*
//! of ours, and guides the next step. Only a result with nothing left has its findings worked out and counted.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::CONFLICTS;
use super::site::Site;
use crate::analysis::{Method, Set};
use crate::document::{Code, Document, Target};
use crate::grammar::{Nonterminal, Symbol};
use crate::limits::{self, Cancel, Cancelled};
use crate::lints::{self, Finding, Severity, Stage};
use crate::rewrites::draft::Rewritten;
use crate::rewrites::offers;

/// Findings that a rewrite must never add to, whatever it repairs.
const FAULTS: [Code; 12] = [
    Code::SyntaxError,
    Code::UndefinedSymbol,
    Code::Unproductive,
    Code::Unreachable,
    Code::DuplicateAlternative,
    Code::DuplicateRule,
    Code::Cycle,
    Code::LikelySlip,
    Code::Nonstandard,
    Code::NeverReduced,
    Code::InvalidDeclaration,
    Code::ExampleFailed,
];

pub(super) enum Outcome {
    Repaired {
        harm: Option<String>,
    },
    /// So many conflicts or clashes remain, or are new.
    Left(usize),
    Failed,
}

struct Mark {
    text: u64,
    /// The names of the rules that it lies in.
    rules: [u64; 2],
    tokens: Vec<u64>,
}

/// The marks of a result that the grammar did not have before, by their indices.
struct Fresh {
    all: Vec<usize>,
    /// Those that cannot be another finding in new words.
    left: Vec<usize>,
}

impl Fresh {
    /// What a further step has to settle. With nothing left of the finding, that is the copies of others.
    fn unsettled(&self) -> &[usize] {
        if self.left.is_empty() { &self.all } else { &self.left }
    }
}

pub(super) struct Trial<'a> {
    document: &'a Document,
    findings: &'a [Finding],
    finding: &'a Finding,
    cancel: &'a Cancel,
    /// The texts and the tokens of the finding's own marks.
    own: FxHashSet<u64>,
    own_tokens: FxHashSet<u64>,
    others: Vec<Mark>,
    /// Results whose findings may still be worked out with proofs.
    confirmations: usize,
}

impl<'a> Trial<'a> {
    /// `None` where the grammar has too many conflicts to tell them apart in time.
    pub fn new(
        document: &'a Document,
        findings: &'a [Finding],
        finding: &'a Finding,
        cancel: &'a Cancel,
    ) -> Result<Option<Trial<'a>>, Cancelled> {
        // The repair of a clash needs no proofs. It gets one search, to clear it of doing harm.
        let confirmations = if finding.code == Code::Ll1Conflict { 1 } else { limits::CONFIRMATIONS };
        let (own, own_tokens, others) = Default::default();
        let mut trial = Trial { document, findings, finding, cancel, own, own_tokens, others, confirmations };
        let Some(marks) = trial.marks(document)? else { return Ok(None) };
        let own = trial.own_indices()?;
        trial.own = own.iter().map(|&index| marks[index].text).collect();
        trial.own_tokens = own.iter().flat_map(|&index| marks[index].tokens.iter().copied()).collect();
        trial.others = marks.into_iter().filter(|mark| !trial.own.contains(&mark.text)).collect();
        Ok(Some(trial))
    }

    /// That of the finding, or of what is left of it after some steps.
    pub fn site<'r>(&self, after: Option<&'r Rewritten>) -> Result<Site<'r>, Cancelled>
    where
        'a: 'r,
    {
        let document = after.map_or(self.document, |result| &result.document).behind_lexer();
        let mut site = Site::default();
        site.is_ambiguous = self.finding.code == Code::Ambiguity || self.finding.is_ambiguous;
        let indices = match after {
            Some(result) => self.compare(result)?.map(|marks| marks.unsettled().to_vec()).unwrap_or_default(),
            None => {
                site.add_evidence(document, &self.finding.evidence);
                self.own_indices()?
            }
        };
        if self.is_top_down() {
            site.add_clashes(
                document,
                &Vec::from_iter(indices.iter().map(|&index| &document.analysis.own_clashes()[index])),
            );
        } else if let Some(tables) = document.analysis.tables(self.cancel)? {
            let pairs = &tables.conflicts(method(document)).pairs;
            site.add_conflicts(document, tables, indices.iter().map(|&index| &pairs[index]).collect());
        }
        Ok(site)
    }

    /// With `is_spare`, a repair is known already, and another is not worth a search for proofs.
    pub fn judge(&mut self, result: &Rewritten, is_spare: bool) -> Result<Outcome, Cancelled> {
        let Some(fresh) = self.compare(result)? else { return Ok(Outcome::Failed) };
        let left = &fresh.left;
        // Where only ambiguities are shown, a conflict that is left may be harmless now.
        let shows_conflicts = self.is_top_down() || lints::severity(self.document, Code::LrConflict).is_some();
        let may_be_harmless = !shows_conflicts || self.document.target() == Target::Lr1;
        let unrepaired = if fresh.all.is_empty() { Outcome::Failed } else { Outcome::Left(fresh.unsettled().len()) };
        if !(left.is_empty() || may_be_harmless && self.has_one_tree(&result.document)) {
            return Ok(unrepaired);
        }
        // How many findings some conflicts make depends on their proofs. Each clash is one finding without any.
        let needs_proofs = !fresh.all.is_empty() && !self.is_top_down();
        if needs_proofs && !self.may_confirm(is_spare) {
            return Ok(unrepaired);
        }
        let after = lints::run(&result.document, if needs_proofs { Stage::Done } else { Stage::Tables }, self.cancel)?;
        let count =
            |findings: &[Finding], codes: &[Code]| findings.iter().filter(|it| codes.contains(&it.code)).count();
        let family: &[Code] = if self.is_top_down() { &[Code::Ll1Conflict] } else { &CONFLICTS };
        // Of two clashes at one place only one is shown, so the other may come to light though its mark is old.
        let is_gone = fresh.all.is_empty() && !self.is_top_down()
            || count(&after, family) < count(self.findings, family)
                && after.iter().all(|other| other.message != self.finding.message);
        let grows = |code: Code| {
            let count =
                |all: &[Finding]| all.iter().filter(|it| it.code == code && it.severity != Severity::Hint).count();
            count(&after) > count(self.findings)
        };
        let needs_top_down = self.is_top_down() || self.document.target() == Target::Ll1;
        if FAULTS.into_iter().any(grows) || needs_top_down && grows(Code::LeftRecursion) || self.settles_more(result)? {
            return Ok(Outcome::Failed);
        } else if !is_gone {
            return Ok(unrepaired);
        }
        let harm = match self.is_top_down() {
            true if lints::severity(self.document, Code::LrConflict).is_some() => {
                self.harm_to_tables(&result.document, is_spare)?
            }
            // Levels of precedence are left-recursive, as the rule that they replace was.
            false if grows(Code::LeftRecursion) && !self.is_left_recursive()? => Some("adds left recursion".to_owned()),
            _ => None,
        };
        Ok(Outcome::Repaired { harm })
    }

    /// Spends one of the searches for proofs, if the result is worth it and one is left.
    fn may_confirm(&mut self, is_spare: bool) -> bool {
        let may = !is_spare && self.confirmations > 0;
        self.confirmations -= usize::from(may);
        may
    }

    /// A conflict that the grammar has already counts once for each state that it is in, so more of them need not be
    /// anything new. They are if they make more findings.
    fn harm_to_tables(&mut self, result: &Document, is_spare: bool) -> Result<Option<String>, Cancelled> {
        let Some(harm) = offers::harm(self.document, result) else { return Ok(None) };
        let count = |findings: &[Finding]| findings.iter().filter(|it| CONFLICTS.contains(&it.code)).count();
        let before = count(self.findings);
        let is_old =
            before > 0 && self.may_confirm(is_spare) && count(&lints::run(result, Stage::Done, self.cancel)?) <= before;
        Ok((!is_old).then_some(harm))
    }

    fn is_top_down(&self) -> bool {
        self.finding.code == Code::Ll1Conflict
    }

    fn is_left_recursive(&self) -> Result<bool, Cancelled> {
        let (grammar, recursion) = (&self.document.grammar, self.document.analysis.left_recursion());
        let is_recursive =
            |&rule: &usize| grammar.names.rules[rule].symbol.nonterminal().is_some_and(|it| recursion.is_recursive[it]);
        Ok(self.site(None)?.rules.iter().any(is_recursive))
    }

    /// Whether the sentence that showed the ambiguity no longer does. If it cannot be tried, it may not.
    fn has_one_tree(&self, document: &Document) -> bool {
        let (old, new) = (self.document.behind_lexer(), document.behind_lexer());
        let ids = |document: &Document| Vec::from_iter(document.grammar.names.terminals.iter().map(|it| it.kind.key()));
        let (old_ids, new_ids) = (ids(old), ids(new));
        let same = |token: &crate::grammar::Terminal| new_ids.iter().position(|id| *id == old_ids[*token]);
        let sentence =
            self.finding.evidence.sentence.iter().map(|token| same(token).map(crate::grammar::Terminal::new));
        let sentence: Option<Vec<_>> = sentence.collect();
        sentence.filter(|it| !it.is_empty()).is_none_or(|tokens| !new.analysis.has_two_trees(&tokens, self.cancel))
    }

    /// A conflict that is no ambiguity must not end up settled by a precedence, since that loses sentences.
    fn settles_more(&self, result: &Rewritten) -> Result<bool, Cancelled> {
        let has_levels = self.document.grammar.cfg.precedences.iter().any(Option::is_some);
        if !has_levels || self.finding.code == Code::Ambiguity {
            return Ok(false);
        }
        let settling = |document: &Document| -> Result<FxHashSet<String>, Cancelled> {
            let (document, mut found) = (document.behind_lexer(), FxHashSet::default());
            if let Some(tables) = document.analysis.tables(self.cancel)? {
                let settling = &tables.conflicts(Method::Lalr1).settling;
                found.extend(
                    tables.terminals.terminals().filter(|&it| settling[it]).map(|it| document.grammar.terminal_id(it)),
                );
            }
            Ok(found)
        };
        Ok(!settling(&result.document)?.is_subset(&settling(self.document)?))
    }

    fn own_indices(&self) -> Result<Vec<usize>, Cancelled> {
        let (document, evidence) = (self.document.behind_lexer(), &self.finding.evidence);
        if self.is_top_down() {
            return Ok(Vec::from_iter(evidence.clash));
        }
        let pairs =
            document.analysis.tables(self.cancel)?.map_or(&[][..], |tables| &tables.conflicts(method(document)).pairs);
        Ok(evidence
            .conflicts
            .iter()
            .filter_map(|items| pairs.binary_search_by_key(items, |it| it.items).ok())
            .collect())
    }

    fn compare(&self, result: &Rewritten) -> Result<Option<Fresh>, Cancelled> {
        let Some(marks) = self.marks(&result.document)? else { return Ok(None) };
        let (syntax, names) = (self.document.syntax(), &self.document.grammar.names);
        let is_touched = |entry: &usize| {
            let span = syntax.entries[*entry].span;
            result.edits.iter().any(|edit| edit.span.start() <= span.end() && span.start() <= edit.span.end())
        };
        let touched = names.rules.iter().filter(|rule| rule.entries.iter().any(is_touched));
        let touched = FxHashSet::from_iter(touched.map(|rule| digest(&rule.name)));
        let (old, new) = (
            FxHashSet::from_iter(self.others.iter().map(|it| it.text)),
            FxHashSet::from_iter(marks.iter().map(|it| it.text)),
        );
        let near =
            Vec::from_iter(self.others.iter().filter(|mark| mark.rules.iter().any(|rule| touched.contains(rule))));
        let near_tokens = FxHashSet::from_iter(near.iter().flat_map(|mark| &mark.tokens));
        let fresh = Vec::from_iter(marks.iter().enumerate().filter(|(_, mark)| !old.contains(&mark.text)));
        // On one of our own tokens, a mark can only stand for another finding's that has gone.
        let mut room: FxHashMap<u64, isize> = self.own_tokens.iter().map(|&token| (token, 0)).collect();
        let gone = near.iter().filter(|mark| !new.contains(&mark.text)).map(|&mark| (mark, 1));
        for (mark, change) in gone.chain(fresh.iter().map(|&(_, mark)| (mark, -1))) {
            mark.tokens.iter().for_each(|&token| _ = room.entry(token).and_modify(|room| *room += change));
        }
        let is_copy = |token: &u64| near_tokens.contains(token) && room.get(token).is_none_or(|&room| room >= 0);
        let is_left = |mark: &Mark| self.own.contains(&mark.text) || !mark.tokens.iter().all(is_copy);
        let left = Vec::from_iter(fresh.iter().filter(|(_, mark)| is_left(mark)).map(|&(index, _)| index));
        Ok(Some(Fresh { all: fresh.iter().map(|&(index, _)| index).collect(), left }))
    }

    /// One for each conflict or clash, in their order.
    fn marks(&self, document: &Document) -> Result<Option<Vec<Mark>>, Cancelled> {
        let document = document.behind_lexer();
        let grammar = &document.grammar;
        let ids = Vec::from_iter(grammar.names.terminals.iter().map(|terminal| digest(terminal.kind.key())));
        let tokens = |set: &Set| set.terminals().map(|token| ids[token]).collect();
        let name = |rule: Nonterminal| match grammar.cfg.is_helper(Symbol::Nonterminal(grammar.map.owners[rule])) {
            true => 0,
            false => digest(&grammar.rule_of(rule).name),
        };
        if self.is_top_down() {
            let mark = |clash: &crate::analysis::Clash| {
                let rule = name(grammar.cfg[clash.alternatives[0]].lhs);
                let texts = Vec::from_iter(clash.alternatives.iter().map(|&it| grammar.alternative(it)));
                Mark { text: digest((rule, texts)), rules: [rule; 2], tokens: tokens(&clash.tokens) }
            };
            return Ok(document
                .analysis
                .reduced()
                .sets
                .exact
                .then(|| document.analysis.own_clashes().iter().map(mark).collect()));
        }
        let Some(tables) = document.analysis.tables(self.cancel)? else { return Ok(None) };
        let (conflicts, plain) = (tables.conflicts(method(document)), document.analysis.plain());
        let mut texts = FxHashMap::default();
        let mark = |conflict: &crate::analysis::Conflict| {
            let sides =
                conflict.items.map(|item| *texts.entry(item).or_insert_with(|| digest(document.written_item(item))));
            let rules = conflict.items.map(|item| name(grammar.cfg.lhs_at(plain.origin(item))));
            Mark {
                text: digest([sides[0].min(sides[1]), sides[0].max(sides[1])]),
                rules,
                tokens: tokens(&conflict.lookaheads),
            }
        };
        Ok((!conflicts.truncated).then(|| conflicts.pairs.iter().map(mark).collect()))
    }
}

fn method(document: &Document) -> Method {
    match document.target() {
        Target::Lr0 => Method::Lr0,
        Target::Slr1 => Method::Slr1,
        _ => Method::Lalr1,
    }
}

fn digest(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}
