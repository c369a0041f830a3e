//! Where to try: the parts of a grammar that some conflicts or clashes concern.

use crate::analysis::{Clash, Conflict, StateId, Tables, follow_source};
use crate::document::Document;
use crate::grammar::{ItemId, Kind, Nonterminal, ProductionId, Symbol};
use crate::lints::Evidence;
use crate::rewrites::draft::{Alt, RuleId};
use crate::syntax::Span;

/// Conflicts or clashes whose places are looked at. The rest of a large group are like them.
const MOST_CASES: usize = 6;
/// States that are followed back from a conflict to the uses of a rule.
const MOST_STATES: usize = 50;

#[derive(Default)]
pub(super) struct Site<'a> {
    /// The most suspect first.
    pub rules: Vec<RuleId>,
    /// Alternatives of those rules.
    alternatives: Vec<Span>,
    /// Rules that the parser has to choose too early, each with the uses where it has to.
    pub early: Vec<(RuleId, Vec<Span>)>,
    /// The alternatives of each clash, which may be those of a group, an option or a loop.
    pub clashes: Vec<Vec<Span>>,
    pub conflicts: Vec<&'a Conflict>,
    /// Alternatives that are proved needless, each with the one that gives the same.
    pub needless: Vec<[Span; 2]>,
    /// An ambiguity is proved, or was before the last step.
    pub is_ambiguous: bool,
    pub is_nesting: bool,
}

impl<'a> Site<'a> {
    /// `document` is the one behind the lexer, here and below.
    pub fn add_evidence(&mut self, document: &Document, evidence: &Evidence) {
        evidence.alternatives.iter().for_each(|&alternative| self.add(document, alternative));
        self.needless.extend(evidence.needless.iter().map(|pair| pair.map(|it| document.grammar.map.productions[it])));
        self.is_nesting = evidence.is_nesting;
    }

    pub fn add_conflicts(&mut self, document: &Document, tables: &Tables, conflicts: Vec<&'a Conflict>) {
        let (cfg, plain) = (&*tables.grammar.cfg, document.analysis.plain());
        for conflict in conflicts.iter().take(MOST_CASES) {
            conflict
                .items
                .iter()
                .for_each(|&item| self.add(document, document.written_production(cfg.production_at(item))));
            for &item in &conflict.items {
                let states = conflict.places.iter().map(|(state, _)| *state).take(MOST_STATES).collect();
                let uses = Vec::from_iter(uses(tables, item, states).into_iter().map(|it| plain.origin(it)));
                uses.iter().take(MOST_CASES).for_each(|&it| self.add(document, document.grammar.cfg.production_at(it)));
                if cfg.next_symbol(item).is_none() {
                    self.add_early(document, plain.source(cfg.lhs_at(item)).0, &uses);
                }
            }
        }
        if let Some(conflict) = conflicts.first().filter(|_| !self.is_ambiguous) {
            self.add_continuations(document, tables, conflict);
        }
        self.conflicts = conflicts;
    }

    /// The alternatives that go on with the token of a conflict. They may lie many rules above those that compete.
    fn add_continuations(&mut self, document: &Document, tables: &Tables, conflict: &Conflict) {
        let (state, lookaheads) = tables.nearest_place(conflict);
        let Some(token) = lookaheads.terminals().next() else { return };
        let stack = tables.example_stack(*state, conflict.items, token);
        for item in conflict.items.into_iter().filter_map(|item| tables.continuation(&stack, item, token)) {
            self.add(document, document.written_production(tables.grammar.cfg.production_at(item)));
        }
    }

    pub fn add_clashes(&mut self, document: &Document, clashes: &[&Clash]) {
        let (grammar, reduced) = (&document.grammar, document.analysis.reduced());
        for clash in clashes.iter().take(MOST_CASES) {
            clash.alternatives.iter().for_each(|&alternative| self.add(document, alternative));
            let chooser = grammar.cfg[clash.alternatives[0]].lhs;
            let spans = clash.alternatives.iter().map(|&it| grammar.map.productions[it]);
            self.clashes.push(spans.chain([grammar.map.nonterminals[chooser]]).collect());
            let can_be_empty = reduced.is_nullable(Symbol::Nonterminal(chooser));
            let followed = clash.tokens.intersection(&reduced.sets.follow[chooser]).terminals().next();
            for item in
                followed.filter(|_| can_be_empty).map(|it| follow_source(reduced, chooser, it)).unwrap_or_default()
            {
                self.add(document, grammar.cfg.production_at(item));
                let used = grammar.cfg.next_symbol(item).and_then(Symbol::nonterminal);
                used.into_iter().for_each(|rule| self.add_early(document, rule, &[item]));
            }
        }
    }

    pub fn has(&self, alt: &Alt) -> bool {
        alt.origin.0.is_some_and(|span| self.alternatives.contains(&span))
    }

    fn add(&mut self, document: &Document, production: ProductionId) {
        let grammar = &document.grammar;
        let alternative = grammar.outermost(production);
        let (rule, span) = (grammar.cfg[alternative].lhs, grammar.map.productions[alternative]);
        if grammar.cfg.kind(rule) == Kind::Rule && !self.alternatives.contains(&span) {
            let rule = grammar.names.index_for(rule);
            self.alternatives.push(span);
            self.rules.extend((!self.rules.contains(&rule)).then_some(rule));
        }
    }

    fn add_early(&mut self, document: &Document, rule: Nonterminal, uses: &[ItemId]) {
        let grammar = &document.grammar;
        let (rule, is_whole) =
            (grammar.names.index_for(grammar.map.owners[rule]), grammar.cfg.kind(rule) == Kind::Rule);
        let at = self.early.iter().position(|(known, _)| *known == rule).unwrap_or_else(|| {
            self.early.push((rule, Vec::new()));
            self.early.len() - 1
        });
        self.early[at].1.extend(uses.iter().filter(|_| is_whole).map(|&item| grammar.map.items[item]));
    }
}

/// The items that predict the rule of `item`, in the states from which its symbols so far lead to one of `states`.
fn uses(tables: &Tables, item: ItemId, mut states: Vec<StateId>) -> Vec<ItemId> {
    let cfg = &*tables.grammar.cfg;
    for _ in 0..cfg.dot(item) {
        states = states.iter().flat_map(|&state| tables.predecessors(state)).take(MOST_STATES).collect();
        states.sort_unstable();
        states.dedup();
    }
    let rule = Symbol::Nonterminal(cfg.lhs_at(item));
    let mut items = Vec::from_iter(states.iter().flat_map(|&state| tables.automaton.items_before(cfg, state, rule)));
    items.sort_unstable();
    items.dedup();
    items
}
