//! The actions that are offered at one place, and how much of each is worked out.

use std::cell::OnceCell;

use super::{Draft, Rewrite, Rewritten, RuleId};
use crate::analysis::Method;
use crate::document::{Code, Document};
use crate::limits::Cancel;
use crate::syntax::{Edit, Item, Span};

/// Items in a grammar that is rewritten and analysed again for each light bulb.
const SMALL: usize = 800;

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
        Offer { action, may_harm: false }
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

    /// Its result can be worse for another class of parsers, which the title then says.
    pub fn may_harm(mut self) -> Offer {
        self.may_harm = true;
        self
    }
}

impl<'a> Offers<'a> {
    pub fn new(document: &'a Document, selection: Span, findings: &'a [(Code, Span)], wanted: Wanted<'a>) -> Self {
        Offers { document, selection, findings, wanted, draft: OnceCell::new(), actions: Vec::new(), declined: None }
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
        self.document.grammar.cfg.item_count() <= SMALL
    }

    /// Whether costly edits are worked out now, and not when they are chosen.
    pub(super) fn is_eager(&self) -> bool {
        self.wanted == Wanted::All || self.wanted == Wanted::Cheap && self.is_small()
    }

    /// Offers edits that are known already.
    pub(super) fn add_edits(&mut self, offer: Offer, edits: Vec<Edit>) {
        if !matches!(self.wanted, Wanted::Only(id) if id != offer.action.id) {
            self.actions.push(Action { edits: Some(edits), restructures: false, ..offer.action });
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
        offer: Offer,
        rewrite: impl FnOnce(&Offers, &mut String) -> Rewrite<Rewritten>,
    ) -> Option<()> {
        let Offer { mut action, may_harm } = offer;
        let mut remark = may_harm.then(|| "may add LALR(1) conflicts".to_owned());
        match self.wanted {
            Wanted::Only(id) if id != action.id => return Some(()),
            Wanted::Cheap if !self.is_small() => {}
            _ => {
                let result = rewrite(self, &mut action.title)
                    .map_err(|why| self.declined = Some(why.0))
                    .ok()
                    .filter(|result| !result.edits.is_empty())?;
                if may_harm && self.is_small() {
                    remark = harm(self.document, &result.document);
                }
                action.edits = Some(result.edits);
            }
        }
        action.title.extend(remark.map(|remark| format!(" ({remark})")));
        self.actions.push(action);
        Some(())
    }
}

/// How a rewrite is worse for LALR(1) parsers, if it is.
pub(super) fn harm(old: &Document, new: &Document) -> Option<String> {
    let conflicts = |document: &Document| {
        let conflicts = document.behind_lexer().analysis.tables(&Cancel::default()).ok()??.conflicts(Method::Lalr1);
        Some(conflicts.shift_reduce + conflicts.reduce_reduce)
    };
    let added = conflicts(new).filter(|&count| count > 0)?.checked_sub(conflicts(old)?).filter(|&added| added > 0)?;
    Some(format!("adds {}", crate::display::counted(added, "LALR(1) conflict")))
}
