//! The steps of a reason in words, such as "`")"` follows `list` in `args`, and `more` ends `list`".
//!
//! The paths are those of the plain grammar. A path into a loop or a group takes several items, and is one step here.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::list;
use crate::analysis::{Following, Reasons};
use crate::document::Document;
use crate::grammar::{Cfg, ItemId, Nonterminal, Symbol};
use crate::syntax::Span;

/// One link in the chain of a [`crate::Reason`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReasonStep {
    /// A clause with its symbols between backticks, such as "`more` ends `list`".
    pub text: String,
    /// The alternative that shows it, such as `list → item more`. The end of the input has none.
    pub production: Option<String>,
    /// The symbol that the step is about, or the alternative that can be empty. `None` in an imported file.
    pub span: Option<Span>,
}

/// Puts paths into words. The spans are those of the analysed grammar.
pub(crate) struct Wording<'a> {
    pub document: &'a Document,
    pub reasons: &'a Reasons<'a>,
}

impl Wording<'_> {
    /// One step for each rule that has to be empty, from the top down.
    pub fn empty(&self, nonterminal: Nonterminal) -> Vec<ReasonStep> {
        let (cfg, grammar) = (self.cfg(), &self.document.grammar);
        let mut rules: IndexSet<Nonterminal, FxBuildHasher> = [nonterminal].into_iter().collect();
        let mut steps = Vec::new();
        while let Some(production) = rules.get_index(steps.len()).and_then(|&rule| self.reasons.erasure(rule)) {
            let parts = self.erased_rules(cfg.rhs(production));
            let (name, written) =
                (self.document.spell(cfg[production].lhs), self.document.written_production(production));
            let text = match parts.len() {
                0 => format!("`{name}` can be empty"),
                _ => format!("`{name}` is empty if {}", self.listed(&parts, ["is", "are"])),
            };
            let span = Some(grammar.map.productions[written]);
            steps.push(ReasonStep { text, production: Some(grammar.production(written)), span });
            rules.extend(parts);
        }
        steps
    }

    /// From the terminal up to the root of `spine`.
    pub fn starting(&self, spine: &[ItemId]) -> Vec<ReasonStep> {
        let step = |run| self.corner(run, "starts", |item| self.cfg().before_dot(item));
        self.runs(spine).rev().map(step).collect()
    }

    /// From the terminal up to the meeting, and down to the symbol that it follows.
    pub fn following(&self, following: &Following) -> Vec<ReasonStep> {
        let (cfg, [left, right]) = (self.cfg(), following.meeting);
        // Items of helpers at the top of either path are still in the alternative of the meeting.
        let inner = |spine: &[ItemId]| spine.iter().take_while(|&&item| !self.is_in_rule(item)).count();
        let (into_left, ending) = following.ending.split_at(inner(&following.ending));
        let (into_right, starting) = following.starting.split_at(inner(&following.starting));
        let (before, after) = (*into_left.last().unwrap_or(&left), *into_right.last().unwrap_or(&right));
        let mut steps = self.starting(starting);
        steps.push(match following.context.iter().chain([&right]).rfind(|&&item| self.is_in_rule(item)) {
            None => ReasonStep {
                text: format!("the input can end after the start symbol `{}`", self.symbol_after(before)),
                production: None,
                span: Some(self.span_of(before)),
            },
            Some(&outer) => {
                let passed = (into_left.iter().rev().flat_map(|item| cfg.after_dot(item.next())))
                    .chain(self.reasons.between(following.meeting))
                    .chain(into_right.iter().flat_map(|&item| cfg.before_dot(item)));
                let (before, symbol) = (self.symbol_after(before), self.symbol_after(after));
                let text = format!("`{symbol}` follows `{before}` in `{}`", self.document.spell(cfg.lhs_at(outer)));
                self.step(text, &Vec::from_iter(passed.copied()), outer, after)
            }
        });
        steps.extend(self.runs(ending).map(|run| self.corner(run, "ends", |item| cfg.after_dot(item.next()))));
        steps
    }

    fn cfg(&self) -> &Cfg {
        &self.document.analysis.plain().cfg
    }

    fn is_in_rule(&self, item: ItemId) -> bool {
        !self.cfg().is_helper(Symbol::Nonterminal(self.cfg().lhs_at(item)))
    }

    /// Each is an item of a rule, and those of the helpers below it.
    fn runs<'s>(&self, spine: &'s [ItemId]) -> impl DoubleEndedIterator<Item = &'s [ItemId]> {
        spine.chunk_by(|_, &next| !self.is_in_rule(next))
    }

    /// A symbol starts or ends a rule. `passed` gives the symbols that have to be empty for that.
    fn corner<'s>(&self, run: &[ItemId], verb: &str, passed: impl Fn(ItemId) -> &'s [Symbol]) -> ReasonStep {
        let (outer, inner) = (run[0], run[run.len() - 1]);
        let text = format!("`{}` {verb} `{}`", self.symbol_after(inner), self.document.spell(self.cfg().lhs_at(outer)));
        self.step(text, &Vec::from_iter(run.iter().flat_map(|&item| passed(item)).copied()), outer, inner)
    }

    fn step(&self, mut text: String, passed: &[Symbol], outer: ItemId, inner: ItemId) -> ReasonStep {
        let (grammar, erased) = (&self.document.grammar, self.erased_rules(passed));
        if !erased.is_empty() {
            text += &format!(" when {} empty", self.listed(&erased, ["is", "are"]));
        }
        let written = self.document.written_production(self.cfg().production_at(outer));
        // Equal loops are one helper, whose items stand at the first of them, which may be in another rule.
        let span = Some(self.span_of(inner)).filter(|&span| grammar.map.productions[written].covers(span));
        ReasonStep { text, production: Some(grammar.production(written)), span: span.or(Some(self.span_of(outer))) }
    }

    /// The rules among some erased symbols, or right below those that are helpers.
    fn erased_rules(&self, symbols: &[Symbol]) -> Vec<Nonterminal> {
        let cfg = self.cfg();
        let mut seen: IndexSet<Nonterminal, FxBuildHasher> = IndexSet::default();
        let mut todo: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = todo.pop() {
            let helper = symbol.nonterminal().filter(|&it| seen.insert(it) && cfg.is_helper(symbol));
            todo.extend(helper.and_then(|it| self.reasons.erasure(it)).iter().flat_map(|&it| cfg.rhs(it)).rev());
        }
        seen.into_iter().filter(|&it| !cfg.is_helper(Symbol::Nonterminal(it))).collect()
    }

    fn listed(&self, rules: &[Nonterminal], [one, many]: [&str; 2]) -> String {
        let names = list(rules.iter().map(|&rule| self.document.spell(rule)), "and");
        format!("{names} {}", if rules.len() == 1 { one } else { many })
    }

    fn symbol_after(&self, item: ItemId) -> String {
        self.cfg().next_symbol(item).map(|symbol| self.document.spell_plain(symbol)).unwrap_or_default()
    }

    fn span_of(&self, item: ItemId) -> Span {
        self.document.grammar.map.items[self.document.analysis.plain().origin(item)]
    }
}
