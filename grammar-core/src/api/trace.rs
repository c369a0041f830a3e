//! A table-driven parse, step by step.

use super::table::Machine;
use super::{Error, Table};
use crate::analysis::StateId;
use crate::display::list;
use crate::document::{Document, Target};
use crate::grammar::{Nonterminal, Symbol, Terminal, one_line, shortened};
use crate::input::Parser;
use crate::limits::{self, Budget, Cancel};

/// Symbols of the stack, and tokens of the input, that a step shows.
const WINDOW: usize = 16;

/// The steps of a parser.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// In order.
    pub steps: Vec<TraceStep>,
    /// How it ended.
    pub end: TraceEnd,
}

/// How a trace ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceEnd {
    /// The parser accepted.
    Accepted,
    /// The parser found no action.
    Rejected,
    /// It was stopped at the limit on steps.
    CutShort,
}

/// What a parser has, and what it does next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceStep {
    /// The states of an LR parser, bottom first; empty for LL(1).
    pub states: String,
    /// For LR bottom first, with the handle between `⟨` and `⟩`. For LL(1) top first.
    pub stack: String,
    /// The tokens that are left.
    pub input: String,
    /// What it does.
    pub action: String,
    /// The other actions in the same cell of the table, and why this one won.
    pub conflict: Option<String>,
}

struct Tracer<'a> {
    table: &'a Table<'a>,
    tokens: Vec<Terminal>,
    /// Text after the tokens that is no token.
    unreadable: Option<String>,
    read: usize,
    steps: Vec<TraceStep>,
}

impl Document {
    /// Parses `input` with the table of [`Document::table`].
    pub fn trace(&self, kind: Target, input: &str, cancel: &Cancel) -> Result<Trace, Error> {
        let (table, start) = (self.table(kind, cancel)?, self.start()?);
        let parser = Parser::new(self, &[start]);
        let text = parser.decode(input.as_bytes()).map_err(|rejection| Error::Refused(rejection.message))?;
        let (mut tokens, unreadable) = parser
            .terminals(start, &text, &mut Budget::new(limits::PARSE_STEPS, cancel))
            .map_err(|stop| stop.explained("parsing this input takes too many steps"))?;
        let unreadable = unreadable.map(|rest| shortened(one_line(&rest), 20));
        tokens.extend(unreadable.is_none().then_some(Terminal::END));
        let mut tracer = Tracer { table: &table, tokens, unreadable, read: 0, steps: Vec::new() };
        let end = match &table.machine {
            Some(machine) => tracer.bottom_up(machine),
            None => tracer.top_down(start),
        };
        Ok(Trace { steps: tracer.steps, end: end.unwrap_or(TraceEnd::CutShort) })
    }
}

impl Tracer<'_> {
    fn words(&self, symbols: impl Iterator<Item = Symbol>) -> Vec<String> {
        let mut words: Vec<String> = symbols.take(WINDOW + 1).map(|symbol| self.table.spell(symbol)).collect();
        words.iter_mut().skip(WINDOW).for_each(|word| "…".clone_into(word));
        words
    }

    /// `None` once there are too many steps.
    fn record(&mut self, states: String, stack: Vec<String>, action: String, conflict: Option<String>) -> Option<()> {
        let mut input = self.words(self.tokens[self.read..].iter().copied().map(Symbol::Terminal));
        input.extend(self.unreadable.clone().filter(|_| input.len() <= WINDOW));
        self.steps.push(TraceStep { states, stack: stack.join(" "), input: input.join(" "), action, conflict });
        (self.steps.len() < limits::TRACE_STEPS).then_some(())
    }

    fn failure(&self, expected: &crate::analysis::Set) -> String {
        format!("error: expected {}", self.table.document.any_of(expected))
    }

    fn top_down(&mut self, start: Nonterminal) -> Option<TraceEnd> {
        let (table, grammar) = (self.table, self.table.grammar);
        let cfg = &*grammar.cfg;
        let mut stack = vec![Symbol::Terminal(Terminal::END), Symbol::Nonterminal(start)];
        // The expansions since the last token, with the height of the stack below each.
        let mut expanding: Vec<(Nonterminal, usize)> = Vec::new();
        loop {
            let (shown, token) = (self.words(stack.iter().rev().copied()), self.tokens.get(self.read).copied());
            let top = stack.pop()?;
            let Symbol::Nonterminal(nonterminal) = top else {
                let (action, end) = match token.filter(|&token| top == Symbol::Terminal(token)) {
                    Some(Terminal::END) => ("accept".to_owned(), Some(TraceEnd::Accepted)),
                    Some(_) => (format!("match {}", table.spell(top)), None),
                    None => (self.failure(grammar.first(top)), Some(TraceEnd::Rejected)),
                };
                self.record(String::new(), shown, action, None)?;
                self.read += 1;
                expanding.clear();
                if end.is_some() {
                    return end;
                }
                continue;
            };
            let lookaheads = cfg
                .productions_of(nonterminal)
                .iter()
                .map(|&production| (production, grammar.sets.lookahead(cfg, production)));
            let mut fitting = lookaheads
                .clone()
                .filter(|(_, set)| token.is_some_and(|token| set.contains(token)))
                .map(|(production, _)| production);
            expanding.retain(|&(_, height)| height <= stack.len());
            let loops = expanding.iter().any(|&(earlier, _)| earlier == nonterminal);
            let Some(chosen) = fitting.next().filter(|_| !loops) else {
                let expected = lookaheads.fold(Default::default(), |all, (_, set)| set.union(&all));
                let action = if loops {
                    format!("error: {} is left-recursive, and would be expanded for ever", table.spell(top))
                } else {
                    self.failure(&expected)
                };
                self.record(String::new(), shown, action, None)?;
                return Some(TraceEnd::Rejected);
            };
            let others = list(fitting.map(|production| table.production(production)), "or");
            self.record(
                String::new(),
                shown,
                table.production(chosen),
                (!others.is_empty()).then(|| format!("conflict with {others}; the first alternative is taken")),
            )?;
            expanding.push((nonterminal, stack.len()));
            stack.extend(cfg.rhs(chosen).iter().rev());
        }
    }

    fn bottom_up(&mut self, machine: &Machine) -> Option<TraceEnd> {
        let (table, cfg) = (self.table, &*self.table.grammar.cfg);
        let (mut states, mut symbols) = (vec![StateId(0)], Vec::new());
        loop {
            let (state, token) = (*states.last()?, self.tokens.get(self.read).copied());
            let all = machine.row(state);
            let settled = all.clone().settled(cfg);
            // `None` is the shift. It comes first, and then the earlier production, as yacc chooses.
            let actions = |row: &crate::analysis::Row| {
                Vec::from_iter(token.into_iter().flat_map(|token| {
                    row.shifts.contains(token).then_some(None).into_iter().chain(row.reductions_on(token).map(Some))
                }))
            };
            let (before, after) = (actions(&all), actions(&settled));
            let target = token.and_then(|token| machine.goto(state, Symbol::Terminal(token)));
            let name = |action: Option<_>| {
                action.map_or_else(
                    || target.map_or("accept".to_owned(), |target| format!("shift {}", target.0)),
                    |p| format!("reduce {}", table.production(p)),
                )
            };
            let chosen = after.first().copied();
            let losers =
                list(before.iter().filter(|&&action| Some(action) != chosen).map(|&action| name(action)), "and");
            let rule = match chosen {
                _ if after.len() < 2 => "declared precedence settles it",
                Some(None) => "shifting wins, as in yacc",
                _ => "the earlier rule wins, as in yacc",
            };
            let mut stack = self.words(symbols.iter().rev().copied());
            if let Some(Some(production)) = chosen {
                let handle: Vec<String> = stack.drain(..cfg.rhs(production).len().min(stack.len())).rev().collect();
                stack.insert(0, format!("⟨{}⟩", handle.join(" ")));
            }
            stack.reverse();
            let numbers: Vec<String> =
                states[states.len().saturating_sub(WINDOW + 1)..].iter().map(|state| state.0.to_string()).collect();
            let expected = || settled.reductions.iter().fold(settled.shifts.clone(), |all, (_, set)| all.union(set));
            let action = chosen.map_or_else(|| self.failure(&expected()), name);
            let numbers = format!("{}{}", if states.len() > numbers.len() { "… " } else { "" }, numbers.join(" "));
            self.record(
                numbers,
                stack,
                action,
                (!losers.is_empty()).then(|| format!("conflict with {losers}; {rule}")),
            )?;
            let symbol = match (chosen, token) {
                (None, _) | (_, None) => return Some(TraceEnd::Rejected),
                (Some(None), Some(Terminal::END)) => return Some(TraceEnd::Accepted),
                (Some(None), Some(token)) => {
                    self.read += 1;
                    Symbol::Terminal(token)
                }
                (Some(Some(production)), _) => {
                    symbols.truncate(symbols.len() - cfg.rhs(production).len());
                    states.truncate(symbols.len() + 1);
                    Symbol::Nonterminal(cfg[production].lhs)
                }
            };
            states.push(machine.goto(*states.last()?, symbol)?);
            symbols.push(symbol);
        }
    }
}
