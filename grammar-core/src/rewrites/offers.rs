//! The actions that are offered at one place, and how much of each is worked out.

use std::cell::OnceCell;

use super::{Draft, Rewrite, Rewritten, RuleId};
use crate::analysis::Method;
use crate::document::{Code, Document};
use crate::limits::{self, Cancel};
use crate::syntax::{Edit, Item, Span};
use crate::wording::{counted, shortened};

/// Characters of a title. Menus cut a longer one off.
const LONGEST_TITLE: usize = 100;

/// Where an editor lists an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionKind {
    /// It mends a finding.
    QuickFix,
    /// It restructures rules.
    Rewrite,
    /// It moves a part of a rule to a new one.
    Extract,
    /// It moves a rule to where it is used.
    Inline,
}

/// A quick fix or a refactoring.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// Tells it from the others at the same place.
    pub id: String,
    /// What it does, and what the author should know before.
    pub title: String,
    /// Where an editor lists it.
    pub kind: ActionKind,
    /// The indices of the given findings that it mends.
    pub fixes: Vec<usize>,
    /// It is the usual cure for those findings.
    pub preferred: bool,
    /// It restructures rules, where others change a setting or mend a slip. So it is a refactoring whatever its kind.
    pub restructures: bool,
    /// `None` where they were put off.
    pub edits: Option<Vec<Edit>>,
}

/// Whose edits are worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted<'a> {
    All,
    Cheap,
    Only(&'a str),
}

pub(crate) struct Offers<'a> {
    pub(super) document: &'a Document,
    pub(super) selection: Span,
    /// The findings that the editor shows at the place.
    pub(super) findings: &'a [(Code, Span)],
    pub(super) cancel: &'a Cancel,
    wanted: Wanted<'a>,
    draft: OnceCell<Draft<'a>>,
    pub actions: Vec<Action>,
    /// Why the last rewrite that was tried is not offered.
    pub declined: Option<String>,
}

/// An action that is yet to be worked out.
pub(super) struct Offer {
    action: Action,
    may_harm: bool,
    warning: Option<String>,
}

impl Offer {
    pub fn new(id: &str, title: impl Into<String>) -> Offer {
        let action = Action {
            id: id.to_owned(),
            title: title.into(),
            kind: ActionKind::Rewrite,
            fixes: Vec::new(),
            preferred: false,
            restructures: true,
            edits: None,
        };
        Offer { action, may_harm: false, warning: None }
    }

    pub fn kind(mut self, kind: ActionKind) -> Offer {
        self.action.kind = kind;
        self
    }

    /// With any findings to mend, it is a quick fix.
    pub fn fixing(mut self, findings: impl IntoIterator<Item = usize>, preferred: bool) -> Offer {
        self.action.fixes = findings.into_iter().collect();
        if !self.action.fixes.is_empty() {
            (self.action.kind, self.action.preferred) = (ActionKind::QuickFix, preferred);
        }
        self
    }

    /// What the author should know before, as the rest of "this …".
    pub fn warning(mut self, warning: Option<&str>) -> Offer {
        self.warning = warning.map(str::to_owned);
        self
    }

    /// Its result can be worse for another class of parsers, which the title then says.
    pub fn may_harm(mut self) -> Offer {
        self.may_harm = true;
        self
    }

    /// A warning comes first, where no menu cuts it off.
    fn finished(self, edits: Option<Vec<Edit>>) -> Action {
        let title = match self.warning {
            Some(warning) => {
                format!("{}{}: {}", warning[..1].to_uppercase(), &warning[1..], lowered(&self.action.title))
            }
            None => self.action.title,
        };
        Action { title: shortened(title, LONGEST_TITLE - 1), edits, ..self.action }
    }
}

impl<'a> Offers<'a> {
    pub fn new(
        document: &'a Document,
        selection: Span,
        findings: &'a [(Code, Span)],
        wanted: Wanted<'a>,
        cancel: &'a Cancel,
    ) -> Self {
        let (draft, actions, declined) = Default::default();
        Offers { document, selection, findings, cancel, wanted, draft, actions, declined }
    }

    pub(super) fn draft(&self) -> &Draft<'a> {
        self.draft.get_or_init(|| Draft::new(self.document))
    }

    fn rule_at(&self, offset: usize) -> Option<RuleId> {
        let (syntax, names) = (self.document.syntax(), &self.document.grammar.names);
        let index = names.rule_index(syntax.entries[syntax.entry_at(offset)?].rule()?.name())?;
        names.rules[index].symbol.nonterminal().map(|_| index)
    }

    /// The rule that the selection starts in.
    pub(super) fn rule(&self) -> Option<RuleId> {
        self.rule_at(self.selection.start()).or_else(|| self.rule_at(self.findings.first()?.1.start()))
    }

    /// The items that hold the selection, outermost first. The flag marks a head.
    pub(super) fn items(&self) -> Vec<(&'a Item, bool)> {
        let mut items = Vec::new();
        if let Some(entry) = self.document.syntax().entry_at(self.selection.start()) {
            self.document.grammar.walk_entry(entry, &mut |item, is_head| {
                items.extend(item.span.covers(self.selection).then_some((item, is_head)))
            });
        }
        items
    }

    /// The indices of the findings with one of `codes` in one of `rules`.
    pub(super) fn findings_in(&self, codes: &[Code], rules: &[RuleId]) -> Vec<usize> {
        let is_there = |&(code, span): &(Code, Span)| {
            codes.contains(&code) && self.rule_at(span.start()).is_some_and(|rule| rules.contains(&rule))
        };
        (0..self.findings.len()).filter(|&index| is_there(&self.findings[index])).collect()
    }

    pub(super) fn is_small(&self) -> bool {
        self.document.grammar.cfg.item_count() <= limits::WHOLE_REWRITE_ITEMS
    }

    /// Offers edits that change a setting or mend a slip.
    pub(super) fn add_edits(&mut self, mut offer: Offer, edits: Vec<Edit>) {
        offer.action.restructures = false;
        self.add_result(offer, edits);
    }

    /// Offers edits that are known already. Those that an earlier action has are not offered again.
    pub(super) fn add_result(&mut self, offer: Offer, edits: Vec<Edit>) {
        let is_same = |other: &&mut Action| other.edits.as_ref() == Some(&edits);
        match self.actions.iter_mut().find(is_same) {
            _ if matches!(self.wanted, Wanted::Only(id) if id != offer.action.id) => {}
            Some(same) if !offer.action.fixes.is_empty() && same.fixes.is_empty() => {
                *same = offer.finished(Some(edits))
            }
            Some(same) => {
                same.fixes.extend(offer.action.fixes.iter().filter(|it| !same.fixes.contains(it)).collect::<Vec<_>>())
            }
            None => self.actions.push(offer.finished(Some(edits))),
        }
    }

    /// Offers a change to a draft. Returns `None` if it is known to decline.
    pub(super) fn add(&mut self, offer: Offer, change: impl FnOnce(&mut Draft) -> Rewrite<()>) -> Option<()> {
        self.add_rewrite(offer, |offers, _| {
            let mut draft = offers.draft().clone();
            change(&mut draft)?;
            draft.commit()
        })
    }

    /// `rewrite` may add to the title.
    pub(super) fn add_rewrite(
        &mut self,
        mut offer: Offer,
        rewrite: impl FnOnce(&Offers, &mut String) -> Rewrite<Rewritten>,
    ) -> Option<()> {
        match self.wanted {
            Wanted::Only(id) if id != offer.action.id => {}
            Wanted::Cheap if self.document.grammar.cfg.item_count() > limits::TRIED_REWRITE_ITEMS => {
                offer.warning = offer.warning.or(offer.may_harm.then(|| "may add LALR(1) conflicts".to_owned()));
                self.actions.push(offer.finished(None));
            }
            _ => {
                let result = rewrite(self, &mut offer.action.title)
                    .map_err(|why| self.declined = Some(why.0))
                    .ok()
                    .filter(|result| !result.edits.is_empty())?;
                let shows_conflicts = crate::lints::severity(self.document, Code::LrConflict).is_some();
                let harm = (offer.may_harm && shows_conflicts).then(|| harm(self.document, &result.document));
                offer.warning = offer.warning.or(harm.flatten());
                self.add_result(offer, result.edits);
            }
        }
        Some(())
    }
}

/// A title in the middle of a sentence.
pub(super) fn lowered(title: &str) -> String {
    title.chars().take(1).flat_map(char::to_lowercase).chain(title.chars().skip(1)).collect()
}

/// How a rewrite is worse for LALR(1) parsers, if it is.
pub(super) fn harm(old: &Document, new: &Document) -> Option<String> {
    let conflicts = |document: &Document| {
        let conflicts = document.behind_lexer().analysis.tables(&Cancel::default()).ok()??.conflicts(Method::Lalr1);
        Some(conflicts.shift_reduce + conflicts.reduce_reduce)
    };
    let added = conflicts(new).filter(|&count| count > 0)?.checked_sub(conflicts(old)?).filter(|&added| added > 0)?;
    Some(format!("adds {}", counted(added, "LALR(1) conflict")))
}
