//! Which rules a grammar starts from.

use super::{Names, Nonterminal, SourceMap, Undefined};
use crate::graph::Graph;
use crate::syntax::{DirectiveKind, Features, Span, Syntax};

const USUAL_NAMES: [&str; 12] =
    ["start", "program", "root", "main", "file", "grammar", "syntax", "goal", "s", "prog", "input", "module"];
/// Those of them that hardly ever name a part of a language, as `file` and `module` can.
const SURE_NAMES: [&str; 4] = ["start", "program", "prog", "goal"];
/// Among rules that all lead to one another, these are the usual way in.
const EXPRESSION_NAMES: [&str; 4] = ["expr", "expression", "exp", "formula"];
/// With more unused rules than this, the file is a collection of entry points and not one language.
const MOST_STRAY_RULES: usize = 4;
/// How many unused rules are measured to find the one that reaches the most.
const MOST_CANDIDATES: usize = 200;

#[derive(Clone, Default)]
pub(crate) struct Start {
    /// The main one comes first. Empty only where the file has no rule.
    pub symbols: Vec<Nonterminal>,
    /// Nothing declares them, and they are not just the first rule.
    pub inferred: bool,
    /// Declared names that head no rule, with their place if a directive gave them.
    pub unknown: Vec<(String, Option<Span>)>,
}

/// Which rule uses which. Nodes are indices of [`Names::rules`].
pub(super) struct Usage<'a> {
    names: &'a Names,
    /// Through productions.
    uses: Graph,
    /// Also through broken rules, predicates, exceptions and attributes.
    mentions: Graph,
    /// Also through misspelt names.
    pub wants: Graph,
    /// For each rule, whether it is for a lexer, and so no entry point. Empty where none is.
    pub may_stand_aside: &'a [bool],
}

impl<'a> Usage<'a> {
    pub fn new(
        names: &'a Names,
        map: &SourceMap,
        uses: Vec<(u32, u32)>,
        mentions: Vec<(u32, u32)>,
        undefined: &[Undefined],
    ) -> Self {
        let rule = |nonterminal: u32| names.index_for(map.owners[nonterminal as usize]) as u32;
        let is_rule = |nonterminal: u32| map.owners[nonterminal as usize].0 == nonterminal;
        let mut edges: Vec<_> =
            uses.into_iter().filter(|&(_, to)| is_rule(to)).map(|(from, to)| (rule(from), rule(to))).collect();
        let graph = |edges: &[(u32, u32)]| Graph::from_edges(names.rules.len(), edges);
        let uses = graph(&edges);
        edges.extend(mentions);
        let mentions = graph(&edges);
        let mut heads: Vec<(Span, usize)> = names.rules.iter().map(|rule| rule.head).zip(0..).collect();
        heads.sort_unstable();
        for typo in undefined {
            let place = names.terminals[typo.terminal].span;
            let above = heads[..heads.partition_point(|&(head, _)| head < place)].last();
            let meant = typo.suggestion.as_ref().and_then(|name| names.rule_index(name));
            edges.extend(above.zip(meant).map(|(&(_, from), to)| (from as u32, to as u32)));
        }
        Usage { names, uses, mentions, wants: graph(&edges), may_stand_aside: &[] }
    }

    pub fn choose_start(&self, syntax: &Syntax, settings: &[String]) -> Start {
        let directives = syntax.directives().filter(|directive| directive.kind == DirectiveKind::Start);
        let declared: Vec<(&str, Option<Span>)> = match settings {
            [] => {
                directives.flat_map(|d| &d.symbols).filter_map(|item| Some((item.name()?, Some(item.span)))).collect()
            }
            _ => settings.iter().map(|name| (name.trim_matches(['<', '>']), None)).collect(),
        };
        let mut start = Start::default();
        let mut taken = vec![false; self.names.rules.len()];
        for (name, span) in declared {
            match self.names.rule_index(name).and_then(|index| Some((index, self.nonterminal(index)?))) {
                Some((index, nonterminal)) => {
                    start.symbols.extend((!std::mem::replace(&mut taken[index], true)).then_some(nonterminal))
                }
                None => start.unknown.push((name.to_owned(), span)),
            }
        }
        if start.symbols.is_empty() {
            start.symbols = self.implied(syntax);
        }
        let rules = || self.names.nonterminals().map(|rule| self.names.index_for(rule));
        let is_first = |&rule: &usize| syntax.notation.has(Features::FIRST_RULE_STARTS) || self.may_start(rule);
        let first = rules().find(is_first).or_else(|| rules().next());
        if let Some(first) = first.filter(|_| start.symbols.is_empty()) {
            let rules =
                if syntax.notation.has(Features::FIRST_RULE_STARTS) { vec![first] } else { self.infer(first, syntax) };
            start.inferred = rules != [first];
            start.symbols = rules.into_iter().filter_map(|index| self.nonterminal(index)).collect();
        }
        start
    }

    /// Where the dialect's tool starts: at a rule with a fixed name, or at each token of a file that is only a lexer.
    fn implied(&self, syntax: &Syntax) -> Vec<Nonterminal> {
        let notation = &syntax.notation;
        if notation.is_fixed() && self.names.rules.iter().all(|rule| notation.is_token_rule(&rule.name)) {
            return self.names.nonterminals().collect();
        }
        let named = notation.dialect.means.start.and_then(|name| self.names.rule_index(name));
        named.and_then(|rule| self.nonterminal(rule)).into_iter().collect()
    }

    fn may_start(&self, rule: usize) -> bool {
        self.may_stand_aside.get(rule) != Some(&true)
    }

    fn nonterminal(&self, rule: usize) -> Option<Nonterminal> {
        self.names.rules[rule].symbol.nonterminal()
    }

    /// The first rule, unless an unused rule clearly leads to more; and all unused rules, where they are many.
    fn infer(&self, first: usize, syntax: &Syntax) -> Vec<usize> {
        // An imported file's entry points are not the importer's, unless that has no rule.
        let is_imported = |rule: usize| syntax.is_imported(self.names.rules[rule].head);
        let counts = |rule: usize| self.nonterminal(rule).is_some() && (!is_imported(rule) || is_imported(first));
        let components = self.wants.components();
        let mut uses = vec![0_usize; self.wants.len()];
        let mut entered = vec![false; components.members.len()];
        for from in (0..self.wants.len()).filter(|&from| counts(from)) {
            for to in self.wants.successors(from).filter(|&to| to != from) {
                uses[to] += 1;
                entered[components.of_node[to] as usize] |= !components.together(from, to);
            }
        }
        let is_named = |rule: usize, names: &[&str]| {
            names.iter().any(|name| self.names.rules[rule].name.eq_ignore_ascii_case(name))
        };
        let is_usual = |rule| is_named(rule, &USUAL_NAMES);
        let sources = components.iter().zip(entered).filter(|&(_, entered)| !entered);
        let leader = |members: &[u32]| {
            let members = members.iter().map(|&rule| rule as usize).filter(|&rule| counts(rule));
            members.max_by_key(|&rule| {
                (rule == first, is_usual(rule), is_named(rule, &EXPRESSION_NAMES), uses[rule], std::cmp::Reverse(rule))
            })
        };
        let mut roots: Vec<usize> = sources.filter_map(|(members, _)| leader(members)).collect();
        roots.sort_unstable();
        let is_entry = |&rule: &usize| self.may_start(rule);
        if roots.iter().any(is_entry) {
            roots.retain(is_entry);
        }
        if roots.len() < 2 && roots.iter().all(|&root| root == first) {
            return vec![first];
        }
        let reach = |rule| self.wants.mark([rule], &mut vec![false; self.wants.len()]).len();
        // Authors mean the first rule, or one with a usual name, unless it is far behind.
        let is_sure = |rule| is_named(rule, &SURE_NAMES);
        let weight =
            |rule| 1 + 2 * usize::from(rule == first) + usize::from(is_usual(rule)) + usize::from(is_sure(rule));
        let score = |rule: usize| reach(rule) * weight(rule);
        let candidates = roots.iter().copied().take(MOST_CANDIDATES);
        let best = candidates.max_by_key(|&rule| (score(rule), std::cmp::Reverse(rule))).unwrap_or(first);
        // A new rule on top of a grammar that reads top down is more likely unfinished than the start.
        let lead = if is_sure(first) { reach(first) / 2 + 1 } else { 1 };
        let keeps_first = is_usual(first) && !is_usual(best) && reach(first) + lead >= reach(best);
        let main = if keeps_first { first } else { best };
        roots.retain(|&root| root != main);
        let others = if roots.len() > MOST_STRAY_RULES { roots } else { Vec::new() };
        [main].into_iter().chain(others).collect()
    }

    /// The start symbols, then the rules that only mentions lead to, so that those are still analysed.
    /// Also, for each rule, whether anything leads to it.
    pub fn entries(&self, starts: &[Nonterminal]) -> (Vec<Nonterminal>, Vec<bool>) {
        let roots = || starts.iter().map(|&start| self.names.index_for(start));
        let mut entries = starts.to_vec();
        let mut reached = self.uses.reachable(roots());
        for rule in self.mentions.mark(roots(), &mut vec![false; reached.len()]) {
            if !self.uses.mark([rule], &mut reached).is_empty() {
                entries.extend(self.nonterminal(rule));
            }
        }
        (entries, self.wants.reachable(roots()))
    }
}
