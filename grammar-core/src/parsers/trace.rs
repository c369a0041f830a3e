//! A table-driven parse, step by step.

use super::moment::{self, Moment, Move};
use super::table::{Action, Machine, Table, actions_on};
use crate::analysis::{Set, StateId};
use crate::display::list;
use crate::error::Error;
use crate::grammar::{EMPTY, Nonterminal, ProductionId, Symbol, Terminal, one_line};
use crate::input::Parser;
use crate::limits::{self, Budget, Cancel};
use crate::wording::shortened;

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
    /// The tokens of the input, and then `$` or the text that is no token.
    pub tokens: Vec<String>,
    /// What each step does to the stack.
    moves: Vec<Move>,
    /// What the stack of an LL(1) parser starts with; `None` for LR.
    goal: Option<String>,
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
    /// What it does and why, as a sentence with symbols between backticks.
    pub explanation: String,
    /// The row of the table that it looks at. Matching a token takes none.
    pub row: Option<usize>,
    /// The column of the next token, if the table has one.
    pub column: Option<usize>,
    /// For a reduction, the row and column of the GOTO entry that follows it.
    pub goto: Option<(usize, usize)>,
}

impl Trace {
    /// The parser before the step of this index, or before its last one.
    pub fn moment(&self, step: usize) -> Moment {
        let Some((next, made)) = self.moves[..self.moves.len().min(step.saturating_add(1))].split_last() else {
            return Moment::default();
        };
        match &self.goal {
            Some(goal) => moment::top_down(goal, made, next),
            None => moment::bottom_up(&self.tokens, made, next),
        }
    }
}

impl Table<'_> {
    /// Parses `input` with this table.
    pub fn trace(&self, input: &str, cancel: &Cancel) -> Result<Trace, Error> {
        let (table, start) = (self, self.document.start()?);
        let (tokens, unreadable) = tokens(table, input, cancel)?;
        let mut tracer = Tracer { table, tokens, unreadable, read: 0, steps: Vec::new(), moves: Vec::new() };
        let end = match &table.machine {
            Some(machine) => tracer.bottom_up(machine),
            None => tracer.top_down(start),
        };
        let spelled = tracer.tokens.iter().map(|&token| table.spell(Symbol::Terminal(token)));
        Ok(Trace {
            tokens: spelled.chain(tracer.unreadable).collect(),
            steps: tracer.steps,
            moves: tracer.moves,
            end: end.unwrap_or(TraceEnd::CutShort),
            goal: table.machine.is_none().then(|| table.spell(Symbol::Nonterminal(start))),
        })
    }
}

/// The tokens of an input. They end with `$`, unless there is text after them that is no token, which comes second.
pub(super) fn tokens(table: &Table, input: &str, cancel: &Cancel) -> Result<(Vec<Terminal>, Option<String>), Error> {
    let start = table.document.start()?;
    let parser = Parser::new(table.document, &[start]);
    let text = parser.decode(input.as_bytes()).map_err(|rejection| Error::Refused(rejection.message))?;
    let (mut tokens, unreadable) = parser
        .terminals(start, &text, &mut Budget::new(limits::PARSE_STEPS, cancel))
        .map_err(|stop| stop.explained("parsing this input takes too many steps"))?;
    let unreadable = unreadable.map(|rest| shortened(one_line(&rest), 20));
    tokens.extend(unreadable.is_none().then_some(Terminal::END));
    Ok((tokens, unreadable))
}

struct Tracer<'a> {
    table: &'a Table<'a>,
    tokens: Vec<Terminal>,
    /// Text after the tokens that is no token.
    unreadable: Option<String>,
    read: usize,
    steps: Vec<TraceStep>,
    moves: Vec<Move>,
}

impl Tracer<'_> {
    fn words(&self, symbols: impl Iterator<Item = Symbol>) -> Vec<String> {
        let mut words: Vec<String> = symbols.take(WINDOW + 1).map(|symbol| self.table.spell(symbol)).collect();
        words.iter_mut().skip(WINDOW).for_each(|word| "…".clone_into(word));
        words
    }

    fn token(&self) -> Option<Terminal> {
        self.tokens.get(self.read).copied()
    }

    /// The next token, as a sentence names it.
    fn token_text(&self) -> String {
        match self.token() {
            Some(token) => format!("`{}`", self.table.spell(Symbol::Terminal(token))),
            None => format!("`{}`, which is no token", self.unreadable.as_deref().unwrap_or_default()),
        }
    }

    /// A step that is yet to say what it does.
    fn step(&self, stack: &[String], row: Option<usize>) -> TraceStep {
        let mut input = self.words(self.tokens[self.read..].iter().copied().map(Symbol::Terminal));
        input.extend(self.unreadable.clone().filter(|_| input.len() <= WINDOW));
        TraceStep {
            states: String::new(),
            stack: stack.join(" "),
            input: input.join(" "),
            action: String::new(),
            conflict: None,
            explanation: String::new(),
            row,
            column: self.token().and_then(|token| self.table.column(Symbol::Terminal(token))),
            goto: None,
        }
    }

    /// `None` once there are too many steps.
    fn record(&mut self, step: TraceStep, made: Move) -> Option<()> {
        self.steps.push(step);
        self.moves.push(made);
        (self.steps.len() < limits::TRACE_STEPS).then_some(())
    }

    fn accept(&mut self, step: TraceStep) -> Option<TraceEnd> {
        let explanation = "The input is used up and the tree is whole: accept.".to_owned();
        self.record(TraceStep { action: "accept".to_owned(), explanation, ..step }, Move::Stop)?;
        Some(TraceEnd::Accepted)
    }

    /// `cause` is the start of a sentence.
    fn reject(&mut self, step: TraceStep, cause: &str, expected: &Set) -> Option<TraceEnd> {
        let expected = self.table.document.any_of(expected);
        let explanation = format!("{cause}: reject. The parser expected {expected}.");
        self.record(TraceStep { action: format!("error: expected {expected}"), explanation, ..step }, Move::Stop)?;
        Some(TraceEnd::Rejected)
    }

    fn top_down(&mut self, start: Nonterminal) -> Option<TraceEnd> {
        let (table, grammar) = (self.table, self.table.grammar);
        let cfg = &*grammar.cfg;
        let mut stack = vec![Symbol::Terminal(Terminal::END), Symbol::Nonterminal(start)];
        // The expansions since the last token, with the height of the stack below each.
        let mut expanding: Vec<(Nonterminal, usize)> = Vec::new();
        loop {
            let row = stack.last()?.nonterminal().and_then(|top| table.row_of(top));
            let mut step = self.step(&self.words(stack.iter().rev().copied()), row);
            let (top, token, next) = (stack.pop()?, self.token(), self.token_text());
            let name = table.spell(top);
            let Symbol::Nonterminal(nonterminal) = top else {
                match token.filter(|&token| top == Symbol::Terminal(token)) {
                    Some(Terminal::END) => return self.accept(step),
                    Some(_) => step.action = format!("match {name}"),
                    None => {
                        let cause = format!("`{name}` is on top, but the input goes on with {next}");
                        return self.reject(step, &cause, grammar.first(top));
                    }
                }
                step.explanation = format!("`{name}` is on top and is the next token: match it, and drop both.");
                self.record(step, Move::Match)?;
                self.read += 1;
                expanding.clear();
                continue;
            };
            expanding.retain(|&(_, height)| height <= stack.len());
            if expanding.iter().any(|&(earlier, _)| earlier == nonterminal) {
                step.action = format!("error: {name} is left-recursive, and would be expanded for ever");
                step.explanation = format!(
                    "`{name}` is on top again and no token was read. It is left-recursive, and would be expanded for ever."
                );
                self.record(step, Move::Stop)?;
                return Some(TraceEnd::Rejected);
            }
            let productions = cfg.productions_of(nonterminal).iter().copied();
            let lookahead = |production| grammar.sets.lookahead(cfg, production);
            let mut fitting =
                productions.clone().filter(|&it| token.is_some_and(|token| lookahead(it).contains(token)));
            let Some(chosen) = fitting.next() else {
                let expected = productions.fold(Set::default(), |all, production| all.union(&lookahead(production)));
                return self.reject(step, &format!("The row of `{name}` has no entry for {next}"), &expected);
            };
            let others = list(fitting.map(|production| table.production(production)), "or");
            step.action = table.production(chosen);
            step.conflict =
                (!others.is_empty()).then(|| format!("conflict with {others}; the first alternative is taken"));
            step.explanation = self.expansion(chosen);
            let body = cfg.rhs(chosen).iter().map(|&symbol| table.spell(symbol)).collect();
            self.record(step, Move::Expand(body))?;
            expanding.push((nonterminal, stack.len()));
            stack.extend(cfg.rhs(chosen).iter().rev());
        }
    }

    /// Why the LL(1) table has this production for the next token: by First, or by Follow.
    fn expansion(&self, production: ProductionId) -> String {
        let (grammar, next) = (self.table.grammar, self.token_text());
        let (name, body) =
            (self.table.spell(Symbol::Nonterminal(grammar.cfg[production].lhs)), grammar.cfg.rhs(production));
        let beginning = &body[..body.iter().position(|&it| !grammar.is_nullable(it)).map_or(body.len(), |at| at + 1)];
        let starts = self.token().is_some_and(|token| beginning.iter().any(|&it| grammar.first(it).contains(token)));
        let text = self.words(body.iter().copied()).join(" ");
        match (starts, body.is_empty()) {
            (true, _) => format!("`{name}` is on top, and {next} is in First of `{text}`: replace `{name}` by that."),
            (false, true) => format!("`{name}` is on top, and {next} is in its Follow set: replace it by `{EMPTY}`."),
            (false, false) => {
                format!(
                    "`{name}` is on top, and {next} is in its Follow set: replace it by `{text}`, which can be empty."
                )
            }
        }
    }

    fn bottom_up(&mut self, machine: &Machine) -> Option<TraceEnd> {
        let (table, cfg) = (self.table, &*self.table.grammar.cfg);
        let (mut states, mut symbols) = (vec![StateId(0)], Vec::new());
        loop {
            let (state, token, next) = (*states.last()?, self.token(), self.token_text());
            let all = machine.row(state);
            let settled = all.clone().settled(cfg);
            let [before, after] = [&all, &settled].map(|row| token.map_or(Vec::new(), |token| actions_on(row, token)));
            let shifted = token.and_then(|token| machine.goto(state, Symbol::Terminal(token)));
            let name = |action: Action| match action {
                Action::Shift => shifted.map_or("accept".to_owned(), |target| format!("shift {}", target.0)),
                Action::Reduce(production) => format!("reduce {}", table.production(production)),
            };
            let chosen = after.first().copied();
            let mut step = self.lr_step(&states, &symbols, chosen);
            let losers = list(before.iter().filter(|&&it| Some(it) != chosen).map(|&it| name(it)), "and");
            let rule = match chosen {
                _ if after.len() < 2 => "declared precedence settles it",
                Some(Action::Shift) => "shifting wins, as in yacc",
                _ => "the earlier rule wins, as in yacc",
            };
            step.conflict = (!losers.is_empty()).then(|| format!("conflict with {losers}; {rule}"));
            let Some((chosen, token)) = chosen.zip(token) else {
                let expected = settled.reductions.iter().fold(settled.shifts.clone(), |all, (_, set)| all.union(set));
                return self.reject(step, &format!("State {} has no action on {next}", state.0), &expected);
            };
            step.action = name(chosen);
            let (symbol, target) = match chosen {
                Action::Shift if token == Terminal::END => return self.accept(step),
                Action::Shift => {
                    let target = shifted?;
                    step.explanation = format!("In state {}, shift {next} and go to state {}.", state.0, target.0);
                    self.record(step, Move::Shift(target.index()))?;
                    self.read += 1;
                    (Symbol::Terminal(token), target)
                }
                Action::Reduce(production) => {
                    let (symbol, length) = (Symbol::Nonterminal(cfg[production].lhs), cfg.rhs(production).len());
                    symbols.truncate(symbols.len() - length);
                    states.truncate(symbols.len() + 1);
                    let (below, rule) = (*states.last()?, table.spell(symbol));
                    let target = machine.goto(below, symbol)?;
                    step.goto = table.column(symbol).map(|column| (below.index(), column));
                    step.explanation = format!(
                        "In state {} on {next}, reduce by `{}`. Then state {} is on top, and `{rule}` leads from it to state {}.",
                        state.0,
                        table.production(production),
                        below.0,
                        target.0
                    );
                    self.record(step, Move::Reduce { rule, length, state: target.index() })?;
                    (symbol, target)
                }
            };
            states.push(target);
            symbols.push(symbol);
        }
    }

    /// The top of both stacks, with the handle marked.
    fn lr_step(&self, states: &[StateId], symbols: &[Symbol], chosen: Option<Action>) -> TraceStep {
        let mut stack = self.words(symbols.iter().rev().copied());
        if let Some(Action::Reduce(production)) = chosen {
            let length = self.table.grammar.cfg.rhs(production).len().min(stack.len());
            let handle: Vec<String> = stack.drain(..length).rev().collect();
            stack.insert(0, format!("⟨{}⟩", handle.join(" ")));
        }
        stack.reverse();
        let (hidden, shown) = states.split_at(states.len().saturating_sub(WINDOW + 1));
        let numbers = hidden.first().map(|_| "…".to_owned()).into_iter().chain(shown.iter().map(|it| it.0.to_string()));
        let row = states.last().map(|state| state.index());
        TraceStep { states: numbers.collect::<Vec<_>>().join(" "), ..self.step(&stack, row) }
    }
}
