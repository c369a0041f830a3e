//! What a rule or an item matches, as a regular expression, if it is regular.
//!
//! Rules are written out where they are used. A rule that is met again inside itself stays as an unknown, so that each
//! right side is a *sum* of terms with at most one unknown each. When a rule is finished, Arden's lemma removes it:
//! `A = α A | A β | γ` is `α* γ β*`. So `digits ::= digit | digits digit` gives `digit digit*`. A term with text on both
//! sides of its own rule, or with two unknowns, may not be regular, and there is then no pattern.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::automaton::{Automaton, spend};
use crate::grammar::classes::{self, Ranges, class_of};
use crate::grammar::{CoreRule, Meaning, Names, Symbol, TerminalInfo, TerminalKind, one_line};
use crate::limits;
use crate::syntax::{Alternative, Features, Item, ItemKind, Span, Syntax};

pub(crate) struct Pattern {
    /// One for each alternative at the top, with whether it has a lazy loop.
    pub alternatives: Vec<(Hir, bool)>,
    /// The first part that only a name or prose describes. It matches that name.
    pub prose: Option<Span>,
}

impl Pattern {
    pub fn whole(self) -> Hir {
        Hir::alternation(self.alternatives.into_iter().map(|(pattern, _)| pattern).collect())
    }
}

pub(crate) struct Patterns<'a> {
    syntax: &'a Syntax,
    names: &'a Names,
    /// What may still be spent, on all patterns and automata together.
    pub steps: usize,
    /// A loop over any character ends at the first place where what follows it fits, or else with its line.
    pub wildcards_yield: bool,
    /// Letters match in either case, though they are not written so.
    pub folds_case: bool,
    /// How often a rule is written out inside itself, where deeper nesting matches nothing. `None` solves for it.
    unrolls: Option<usize>,
    /// The rules being written out, outermost first.
    open: Vec<usize>,
    depth: usize,
    /// The steps below which the pattern under way is too large.
    floor: usize,
    is_lazy: bool,
    prose: Option<Span>,
}

/// `before`, then an unknown and what follows it.
#[derive(Clone)]
struct Term {
    before: Hir,
    unknown: Option<(usize, Hir)>,
}

type Sum = Vec<Term>;

impl<'a> Patterns<'a> {
    pub fn new(syntax: &'a Syntax, names: &'a Names, steps: usize) -> Patterns<'a> {
        let wildcards_yield = syntax.notation.has(Features::WILDCARDS_YIELD);
        Patterns {
            syntax,
            names,
            steps,
            wildcards_yield,
            folds_case: false,
            unrolls: None,
            open: Vec::new(),
            depth: 0,
            floor: 0,
            is_lazy: false,
            prose: None,
        }
    }

    pub fn of_rule(&mut self, rule: usize) -> Option<Pattern> {
        let named = &self.names.rules[rule];
        self.of_item(&Item {
            span: named.head,
            kind: ItemKind::Name { name: named.name.clone(), angled: named.angled },
        })
    }

    /// For a token that nests, such as a comment: what it matches with at most `depth` of itself inside one another.
    pub fn unrolled(&mut self, rule: usize, depth: usize) -> Option<Pattern> {
        self.unrolls = Some(depth);
        let pattern = self.of_rule(rule);
        self.unrolls = None;
        pattern
    }

    pub fn of_item(&mut self, item: &Item) -> Option<Pattern> {
        self.open.clear();
        (self.depth, self.is_lazy, self.prose) = (0, false, None);
        self.floor = self.steps.saturating_sub(limits::PATTERN_SIZE);
        let whole = closed(self.item(item, false)?)?;
        let alternatives = match whole.kind() {
            // A lazy loop must not cut the other alternatives short.
            HirKind::Alternation(parts) if self.is_lazy => {
                parts.iter().map(|part| (part.clone(), has_lazy_loop(part))).collect()
            }
            _ => vec![(whole, self.is_lazy)],
        };
        Some(Pattern { alternatives, prose: self.prose })
    }

    /// The automaton of `a - b`, if both sides are regular and hold no prose.
    pub fn of_exception(&mut self, pair: &[Item; 2]) -> Option<Automaton> {
        let mut side = |item| self.of_item(item).filter(|pattern| pattern.prose.is_none()).map(Pattern::whole);
        let (wanted, unwanted) = (side(&pair[0])?, side(&pair[1])?);
        Automaton::difference(&wanted, &unwanted, &mut self.steps)
    }

    fn spend(&mut self, cost: usize) -> Option<()> {
        spend(&mut self.steps, cost).filter(|()| self.steps >= self.floor && self.depth <= limits::NESTING)
    }

    fn rule(&mut self, rule: usize) -> Option<Sum> {
        match (self.open.iter().filter(|&&open| open == rule).count(), self.unrolls) {
            (1.., None) => return Some(unknown(rule)),
            (times, Some(most)) if times >= most => return Some(Vec::new()),
            _ => {}
        }
        let (named, syntax) = (&self.names.rules[rule], self.syntax);
        let mut alternatives = named.definitions(syntax).flat_map(|(_, rule)| &rule.alternatives).peekable();
        if alternatives.peek().is_none() {
            return self.described(&named.name, named.head);
        }
        self.open.push(rule);
        let is_own = |item: &Item| self.names.rule_at(item) == Some(rule);
        // `A ::= A A | γ` is `γ+`.
        let (doubled, others): (Vec<&Alternative>, Vec<_>) =
            alternatives.partition(|alternative| alternative.items.len() == 2 && alternative.items.iter().all(is_own));
        let mut sum = self.choice(others)?;
        if let Some(core) = CoreRule::extended_by(named, syntax) {
            sum.extend(self.sequence(&core.body(named.head, syntax, self.names))?);
        }
        self.open.pop();
        let sum = self.solved(sum, rule)?;
        if doubled.is_empty() { Some(sum) } else { Some(known(repeated(closed(sum)?, 1, None, true))) }
    }

    fn choice<'b>(&mut self, alternatives: impl IntoIterator<Item = &'b Alternative>) -> Option<Sum> {
        let sums = alternatives.into_iter().map(|alternative| self.sequence(&alternative.items));
        Some(sums.collect::<Option<Vec<Sum>>>()?.into_iter().flatten().collect())
    }

    fn sequence(&mut self, items: &[Item]) -> Option<Sum> {
        // Plain parts are joined in one go, since joining them one by one takes quadratic time.
        let (mut sum, mut plain) = (known(Hir::empty()), Vec::new());
        for (at, item) in items.iter().enumerate() {
            let next = match &item.kind {
                ItemKind::Repeat { body, min, max: None } if self.wildcards_yield => {
                    let body = closed(self.item(body, false)?)?;
                    known(self.yielding(body, *min, at + 1 == items.len(), item))
                }
                _ => self.item(item, items.len() == 1)?,
            };
            if next.iter().all(|term| term.unknown.is_none()) {
                plain.push(closed(next)?);
            } else {
                sum = self.product(sum, known(Hir::concat(std::mem::take(&mut plain))))?;
                sum = self.product(sum, next)?;
            }
        }
        self.product(sum, known(Hir::concat(plain)))
    }

    /// A loop whose body may be any character.
    fn yielding(&mut self, body: Hir, min: u32, is_last: bool, item: &Item) -> Hir {
        let is_wild = |part: &Hir| *part == set(&[('\0', char::MAX)]);
        match is_wild(&body) || body.kind().subs().iter().any(is_wild) {
            true if is_last => repeated(set(&[('\0', '\t'), ('\x0b', char::MAX)]), min, None, true),
            is_wild => {
                let is_lazy = is_wild || self.is_written_lazy(item);
                self.is_lazy |= is_lazy;
                repeated(body, min, None, !is_lazy)
            }
        }
    }

    fn is_written_lazy(&self, item: &Item) -> bool {
        let text = self.syntax.slice(item.span);
        self.syntax.notation.has(Features::LAZY_LOOPS) && ["*?", "+?", "??"].iter().any(|lazy| text.ends_with(lazy))
    }

    fn item(&mut self, item: &Item, alone: bool) -> Option<Sum> {
        self.depth += 1;
        self.spend(1)?;
        let sum = match &item.kind {
            ItemKind::Name { name, .. } => match (self.names.rule_at(item), self.names.meaning(item, alone)?) {
                (Some(rule), _) => self.rule(rule)?,
                (_, Meaning::Empty) => known(Hir::empty()),
                (_, Meaning::Core(core)) => self.sequence(&core.body(item.span, self.syntax, self.names))?,
                (_, Meaning::New(kind)) => self.terminal(&kind, name, item.span)?,
                (_, Meaning::Known(Symbol::Terminal(terminal))) => {
                    let info: &TerminalInfo = &self.names.terminals[terminal];
                    self.terminal(info.text(), name, item.span)?
                }
                (_, Meaning::Known(Symbol::Nonterminal(_))) => return None,
            },
            ItemKind::Literal { text, ignore_case } => self.literal(text, *ignore_case)?,
            ItemKind::Class(class) => {
                let mut class = (**class).clone();
                if self.folds_case {
                    class.case_fold_simple();
                }
                known(Hir::class(Class::Unicode(class)))
            }
            ItemKind::Regex(pattern) => self.regex(pattern)?,
            ItemKind::Described(_) => self.described(&one_line(self.syntax.slice(item.span)), item.span)?,
            ItemKind::Group(alternatives) => self.choice(alternatives)?,
            ItemKind::Repeat { body, min: 0, max: Some(1) } if !self.is_written_lazy(item) => {
                self.item(body, false)?.into_iter().chain(known(Hir::empty())).collect()
            }
            ItemKind::Repeat { body, min, max } => {
                let is_lazy = self.is_written_lazy(item);
                self.is_lazy |= is_lazy;
                known(repeated(closed(self.item(body, false)?)?, *min, *max, !is_lazy))
            }
            ItemKind::Separated(pair) => {
                let (body, separator) = (closed(self.item(&pair[0], false)?)?, closed(self.item(&pair[1], false)?)?);
                self.spend(size(&body))?;
                known(Hir::concat(vec![body.clone(), repeated(Hir::concat(vec![separator, body]), 0, None, true)]))
            }
            ItemKind::Except(pair) => self.exception(item, pair)?,
            ItemKind::Empty | ItemKind::MidRuleAction | ItemKind::Predicate(_) => known(Hir::empty()),
        };
        self.depth -= 1;
        Some(sum)
    }

    fn terminal(&mut self, kind: &TerminalKind, name: &str, span: Span) -> Option<Sum> {
        match kind {
            TerminalKind::Literal { text, ignore_case } => self.literal(text, *ignore_case),
            TerminalKind::Regex(pattern) => self.regex(pattern),
            _ => self.described(name, span),
        }
    }

    fn literal(&mut self, text: &str, ignore_case: bool) -> Option<Sum> {
        self.spend(text.len())?;
        Some(known(Hir::concat(
            text.chars().map(|c| set(&classes::cases(c, ignore_case || self.folds_case))).collect(),
        )))
    }

    fn regex(&mut self, pattern: &str) -> Option<Sum> {
        self.spend(pattern.len())?;
        let pattern = super::parse_regex(pattern)?;
        self.is_lazy |= has_lazy_loop(&pattern);
        Some(known(pattern))
    }

    fn described(&mut self, name: &str, span: Span) -> Option<Sum> {
        self.prose.get_or_insert(span);
        self.literal(name, false)
    }

    /// Where the second side is not regular, nothing is taken away.
    fn exception(&mut self, item: &Item, pair: &[Item; 2]) -> Option<Sum> {
        if let Some(class) = classes::characters(item, self.syntax, self.names) {
            return Some(known(Hir::class(Class::Unicode(class))));
        }
        let wanted = closed(self.item(&pair[0], false)?)?;
        let (depth, open) = (self.depth, self.open.len());
        let Some(unwanted) = self.item(&pair[1], false).and_then(closed) else {
            self.depth = depth;
            self.open.truncate(open);
            return Some(known(wanted));
        };
        let before = self.steps;
        let automaton = Automaton::difference(&wanted, &unwanted, &mut self.steps)?;
        self.floor = self.floor.saturating_sub(before - self.steps);
        if automaton.states.is_empty() { Some(Vec::new()) } else { self.state(&automaton, 0, &mut Vec::new()) }
    }

    /// The states of an automaton are unknowns too: each is the sum of its edges.
    fn state(&mut self, automaton: &Automaton, state: usize, open: &mut Vec<usize>) -> Option<Sum> {
        if open.contains(&state) {
            return Some(unknown(state));
        }
        self.depth += 1;
        self.spend(1)?;
        open.push(state);
        let mut sum = if automaton.states[state].accepts { known(Hir::empty()) } else { Vec::new() };
        for (ranges, next) in &automaton.states[state].edges {
            let rest = self.state(automaton, *next, open)?;
            sum.extend(self.product(known(set(ranges)), rest)?);
        }
        open.pop();
        self.depth -= 1;
        self.solved(sum, state)
    }

    fn product(&mut self, left: Sum, right: Sum) -> Option<Sum> {
        let (left, right) = (gathered(left), gathered(right));
        let join = |a: &Hir, b: &Hir| Hir::concat(vec![a.clone(), b.clone()]);
        let mut sum = Vec::new();
        for (one, other) in left.iter().flat_map(|one| right.iter().map(move |other| (one, other))) {
            // Only copies make a pattern grow faster than its text.
            self.spend(if left.len() * right.len() > 1 { size(&one.before) + size(&other.before) } else { 0 })?;
            sum.push(match (&one.unknown, &other.unknown) {
                (None, _) => Term { before: join(&one.before, &other.before), unknown: other.unknown.clone() },
                (Some((rule, after)), None) => {
                    Term { before: one.before.clone(), unknown: Some((*rule, join(after, &other.before))) }
                }
                (Some(_), Some(_)) => return None,
            });
        }
        Some(sum)
    }

    /// Arden's lemma.
    fn solved(&mut self, sum: Sum, own: usize) -> Option<Sum> {
        let (mut fronts, mut backs, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for term in sum {
            match term.unknown {
                Some((rule, after)) if rule == own && after == Hir::empty() => fronts.push(term.before),
                Some((rule, after)) if rule == own && term.before == Hir::empty() => backs.push(after),
                Some((rule, _)) if rule == own => return None,
                _ => rest.push(term),
            }
        }
        let star = |parts: Vec<Hir>| known(repeated(Hir::alternation(parts), 0, None, true));
        let rest = if fronts.is_empty() { rest } else { self.product(star(fronts), rest)? };
        if backs.is_empty() { Some(rest) } else { self.product(rest, star(backs)) }
    }
}

fn known(pattern: Hir) -> Sum {
    vec![Term { before: pattern, unknown: None }]
}

fn unknown(number: usize) -> Sum {
    vec![Term { before: Hir::empty(), unknown: Some((number, Hir::empty())) }]
}

fn closed(sum: Sum) -> Option<Hir> {
    let parts: Vec<Hir> =
        sum.into_iter().map(|term| term.unknown.is_none().then_some(term.before)).collect::<Option<_>>()?;
    // Java's letters are a choice among 400 classes and characters. As one class they are one piece of the alphabet.
    let runs = parts.chunk_by(|one, other| one_character(one).is_some() && one_character(other).is_some());
    let merged = |run: &[Hir]| match run {
        [only] => only.clone(),
        _ => set(&run.iter().filter_map(one_character).flatten().collect::<Vec<_>>()),
    };
    Some(Hir::alternation(if parts.len() > 1 { runs.map(merged).collect() } else { parts }))
}

fn one_character(pattern: &Hir) -> Option<Ranges> {
    match pattern.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(classes::ranges(class)),
        HirKind::Literal(literal) => str::from_utf8(&literal.0).ok()?.parse().ok().map(|c| vec![(c, c)]),
        _ => None,
    }
}

/// Makes one term of all that have no unknown.
fn gathered(sum: Sum) -> Sum {
    let (plain, mut others): (Sum, Sum) = sum.into_iter().partition(|term| term.unknown.is_none());
    if !plain.is_empty() {
        others.extend(closed(plain).into_iter().flat_map(known));
    }
    others
}

fn set(ranges: &[(char, char)]) -> Hir {
    Hir::class(Class::Unicode(class_of(ranges)))
}

fn repeated(body: Hir, min: u32, max: Option<u32>, greedy: bool) -> Hir {
    Hir::repetition(Repetition { min, max, greedy, sub: Box::new(body) })
}

fn size(pattern: &Hir) -> usize {
    1 + pattern.kind().subs().iter().map(size).sum::<usize>()
}

fn has_lazy_loop(pattern: &Hir) -> bool {
    matches!(pattern.kind(), HirKind::Repetition(Repetition { greedy: false, .. }))
        || pattern.kind().subs().iter().any(has_lazy_loop)
}
