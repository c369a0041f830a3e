//! Parse tables and LR automata. Rows are made on demand, so a table of any size can be shown in part.

use std::collections::BTreeMap;

use crate::analysis::{Canonical, Method, Reduced, Row, Set, StateId, Tables};
use crate::display::in_order;
use crate::document::{Document, Target};
use crate::error::Error;
use crate::grammar::{EMPTY, ItemId, Kind, Nonterminal, ProductionId, Symbol, Terminal};
use crate::limits::{self, Cancel};

/// The LL(1) table, with a row for each choice; or ACTION and GOTO, with a row for each state.
pub struct Table<'a> {
    pub(super) document: &'a Document,
    pub(super) grammar: &'a Reduced,
    pub(super) machine: Option<Machine<'a>>,
    terminals: Vec<Terminal>,
    nonterminals: Vec<Nonterminal>,
}

pub(super) struct Machine<'a> {
    tables: &'a Tables,
    kind: Lookaheads,
}

enum Lookaheads {
    Shared(Method),
    Canonical(Canonical),
}

/// An entry of a table that is not empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// An index into [`Table::columns`].
    pub column: usize,
    /// Productions for LL(1); `s4`, `r2` and `acc` for ACTION; a state for GOTO. More than one is a conflict.
    pub actions: Vec<String>,
    /// The actions that lost to a declared precedence.
    pub overruled: Vec<String>,
}

/// A state of an LR automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// Its kernel items, with their lookaheads where the kind of table has any.
    pub kernel: Vec<String>,
    /// The items that closure adds.
    pub closure: Vec<String>,
    /// Each symbol with the state that it leads to.
    pub transitions: Vec<(String, usize)>,
}

/// What an LR parser can do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    /// Shifting `$` is accepting.
    Shift,
    Reduce(ProductionId),
}

/// The actions of a row on one token. The shift comes first, and then the earlier production, as yacc chooses.
pub(super) fn actions_on(row: &Row, token: Terminal) -> Vec<Action> {
    let shift = row.shifts.contains(token).then_some(Action::Shift);
    shift.into_iter().chain(row.reductions_on(token).map(Action::Reduce)).collect()
}

impl<'a> Table<'a> {
    pub(crate) fn new(document: &'a Document, kind: Target, cancel: &Cancel) -> Result<Table<'a>, Error> {
        let start = document.start()?;
        if !document.analysis.usefulness().productive[start] {
            return Err(Error::Refused(format!(
                "`{}` derives no sentence, so there is no table",
                document.spell(start)
            )));
        }
        let tables = || {
            document
                .analysis
                .tables(cancel)?
                .ok_or_else(|| Error::Limit("the LR automaton of this grammar is too large".to_owned()))
        };
        let too_many = format!(
            "the canonical LR(1) automaton is too large (the limit is {} states); try `lalr1`",
            limits::CANONICAL_STATES
        );
        let lookaheads = match kind {
            Target::Ll1 if document.analysis.reduced().sets.exact => None,
            Target::Ll1 => {
                return Err(Error::Limit("the First and Follow sets of this grammar are too large".to_owned()));
            }
            Target::Lr0 => Some(Lookaheads::Shared(Method::Lr0)),
            Target::Slr1 => Some(Lookaheads::Shared(Method::Slr1)),
            Target::Lalr1 => Some(Lookaheads::Shared(Method::Lalr1)),
            Target::Lr1 => Some(Lookaheads::Canonical(
                Canonical::new(tables()?, cancel).map_err(|stop| stop.explained(&too_many))?,
            )),
            _ => {
                return Err(Error::Refused(format!(
                    "there is no table for `{kind}`; choose from ll1, lr0, slr1, lalr1, lr1"
                )));
            }
        };
        let machine = lookaheads.map(|kind| tables().map(|tables| Machine { tables, kind })).transpose()?;
        let grammar = machine.as_ref().map_or(&**document.analysis.reduced(), |machine| &machine.tables.grammar);
        let cfg = &*grammar.cfg;
        let used: Set = cfg
            .productions()
            .flat_map(|production| cfg.rhs(production))
            .filter_map(|symbol| symbol.terminal())
            .collect();
        let nonterminals =
            cfg.nonterminals().filter(|&n| cfg.kind(n) != Kind::Accept && !cfg.productions_of(n).is_empty()).collect();
        Ok(Table { document, grammar, machine, terminals: in_order(&used).collect(), nonterminals })
    }
}

impl Machine<'_> {
    fn core(&self, state: StateId) -> StateId {
        if let Lookaheads::Canonical(canonical) = &self.kind { canonical.core(state) } else { state }
    }

    /// Before precedence.
    pub fn row(&self, state: StateId) -> Row {
        match &self.kind {
            Lookaheads::Shared(method) => self.tables.row(*method, state),
            Lookaheads::Canonical(canonical) => canonical.row(self.tables, state),
        }
    }

    fn transitions(&self, state: StateId) -> Vec<(Symbol, StateId)> {
        match &self.kind {
            Lookaheads::Shared(_) => self.tables.automaton.transitions(&self.tables.grammar.cfg, state),
            Lookaheads::Canonical(canonical) => canonical.transitions[state].clone(),
        }
    }

    pub fn goto(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        self.transitions(state).into_iter().find(|&(other, _)| other == symbol).map(|(_, target)| target)
    }
}

impl Table<'_> {
    /// The terminals, then for an LR table the nonterminals.
    pub fn columns(&self) -> Vec<String> {
        let nonterminals = self.nonterminals.iter().filter(|_| self.machine.is_some()).map(|&n| Symbol::Nonterminal(n));
        self.terminals
            .iter()
            .map(|&terminal| Symbol::Terminal(terminal))
            .chain(nonterminals)
            .map(|symbol| self.spell(symbol))
            .collect()
    }

    /// How many of the columns are terminals.
    pub fn terminal_count(&self) -> usize {
        self.terminals.len()
    }

    /// How many rows there are.
    pub fn row_count(&self) -> usize {
        match self.machine.as_ref().map(|machine| (machine.tables, &machine.kind)) {
            None => self.nonterminals.len(),
            Some((tables, Lookaheads::Shared(_))) => tables.automaton.len(),
            Some((_, Lookaheads::Canonical(canonical))) => canonical.transitions.len(),
        }
    }

    /// A state's number, or a nonterminal. `None` past the last row.
    pub fn label(&self, row: usize) -> Option<String> {
        (row < self.row_count())
            .then(|| if self.machine.is_some() { row.to_string() } else { self.document.spell(self.nonterminals[row]) })
    }

    /// The productions with the numbers that `r2` refers to, which count from one.
    pub fn productions(&self) -> Vec<(usize, String)> {
        self.grammar
            .cfg
            .own_productions()
            .map(|production| (production.index() + 1, self.production(production)))
            .collect()
    }

    /// `None` for a symbol that no production uses.
    pub(super) fn column(&self, symbol: Symbol) -> Option<usize> {
        // The terminals are in order, but for `$`, which comes last.
        let last = self.terminals.len() - 1;
        match symbol {
            Symbol::Terminal(Terminal::END) => Some(last),
            Symbol::Terminal(terminal) => self.terminals[..last].binary_search(&terminal).ok(),
            Symbol::Nonterminal(nonterminal) => Some(self.terminals.len() + self.row_of(nonterminal)?),
        }
    }

    /// In an LL(1) table.
    pub(super) fn row_of(&self, nonterminal: Nonterminal) -> Option<usize> {
        self.nonterminals.binary_search(&nonterminal).ok()
    }

    /// The cells of a row that are not empty, from left to right.
    pub fn cells(&self, row: usize) -> Vec<Cell> {
        let cfg = &*self.grammar.cfg;
        let mut cells: BTreeMap<usize, Cell> = BTreeMap::new();
        let mut put = |symbol: Symbol, action: String, holds: bool| {
            let Some(column) = self.column(symbol) else { return };
            let cell = cells.entry(column).or_insert_with(|| Cell { column, ..Cell::default() });
            if holds { &mut cell.actions } else { &mut cell.overruled }.push(action);
        };
        match &self.machine {
            _ if row >= self.row_count() => {}
            None => {
                for &production in cfg.productions_of(self.nonterminals[row]) {
                    let text = self.production(production);
                    self.grammar
                        .sets
                        .lookahead(cfg, production)
                        .terminals()
                        .for_each(|terminal| put(Symbol::Terminal(terminal), text.clone(), true));
                }
            }
            Some(machine) => {
                let all = machine.row(StateId::new(row));
                let settled = all.clone().settled(cfg);
                for (symbol, target) in machine.transitions(StateId::new(row)) {
                    let action =
                        if symbol.terminal().is_some() { format!("s{}", target.0) } else { target.0.to_string() };
                    put(symbol, action, symbol.terminal().is_none_or(|terminal| settled.shifts.contains(terminal)));
                }
                if all.shifts.contains(Terminal::END) {
                    put(Symbol::Terminal(Terminal::END), "acc".to_owned(), true);
                }
                for ((production, before), (_, after)) in all.reductions.iter().zip(&settled.reductions) {
                    before.terminals().for_each(|terminal| {
                        put(Symbol::Terminal(terminal), format!("r{}", production.0 + 1), after.contains(terminal))
                    });
                }
            }
        }
        cells.into_values().collect()
    }

    /// The rows that have a conflict.
    pub fn conflicts(&self) -> Vec<usize> {
        let cfg = &*self.grammar.cfg;
        let overlap = |sets: Vec<Set>| {
            sets.into_iter()
                .try_fold(Set::default(), |seen, set| (!seen.intersects(&set)).then(|| seen.union(&set)))
                .is_none()
        };
        let has_conflict = |&row: &usize| match &self.machine {
            None => overlap(
                cfg.productions_of(self.nonterminals[row])
                    .iter()
                    .map(|&production| self.grammar.sets.lookahead(cfg, production))
                    .collect(),
            ),
            Some(machine) => {
                let Row { shifts, reductions } = machine.row(StateId::new(row)).settled(cfg);
                overlap(reductions.into_iter().map(|(_, lookaheads)| lookaheads).chain([shifts]).collect())
            }
        };
        (0..self.row_count()).filter(has_conflict).collect()
    }

    /// The items and transitions of a row of an LR table.
    pub fn state(&self, row: usize) -> Option<State> {
        let (machine, state) = (self.machine.as_ref().filter(|_| row < self.row_count())?, StateId::new(row));
        let (cfg, automaton, core) = (&*self.grammar.cfg, &machine.tables.automaton, machine.core(state));
        let item = |item: ItemId| {
            let lookahead = match &machine.kind {
                _ if cfg.is_accepting(cfg.production_at(item)) => None,
                Lookaheads::Shared(Method::Lalr1) => Some(machine.tables.lookahead(Method::Lalr1, state, item)),
                Lookaheads::Shared(_) => None,
                Lookaheads::Canonical(canonical) => Some(canonical.lookahead(machine.tables, state, item)),
            };
            self.item(item)
                + &lookahead.map(|set| format!("  {}", self.document.braced(set, false, 12))).unwrap_or_default()
        };
        let predicted = automaton.predicted(core).iter().flat_map(|&nonterminal| cfg.productions_of(nonterminal));
        let mut kernel = automaton.kernel(core).to_vec();
        kernel.sort_by_key(|&item| !cfg.is_accepting(cfg.production_at(item)));
        Some(State {
            kernel: kernel.into_iter().map(item).collect(),
            closure: predicted.map(|&production| item(cfg.first_item(production))).collect(),
            transitions: machine
                .transitions(state)
                .into_iter()
                .map(|(symbol, target)| (self.spell(symbol), target.index()))
                .collect(),
        })
    }

    /// The states that a row of an LR table leads to. This is much cheaper than [`Table::state`].
    pub fn successors(&self, row: usize) -> Vec<usize> {
        let machine = self.machine.as_ref().filter(|_| row < self.row_count());
        machine
            .into_iter()
            .flat_map(|machine| machine.transitions(StateId::new(row)))
            .map(|(_, target)| target.index())
            .collect()
    }

    pub(super) fn spell(&self, symbol: Symbol) -> String {
        if self.machine.is_some() { self.document.spell_plain(symbol) } else { self.document.grammar.spell(symbol) }
    }

    fn words(&self, symbols: &[Symbol]) -> Vec<String> {
        symbols.iter().map(|&symbol| self.spell(symbol)).collect()
    }

    /// Only the first [`limits::SHOWN_SYMBOLS`] are spelled, since a table repeats them in many cells and items.
    fn first_words(&self, symbols: &[Symbol]) -> Vec<String> {
        let (shown, rest) = symbols.split_at(symbols.len().min(limits::SHOWN_SYMBOLS));
        self.words(shown).into_iter().chain(rest.first().map(|_| "…".to_owned())).collect()
    }

    pub(super) fn production(&self, production: ProductionId) -> String {
        let cfg = &*self.grammar.cfg;
        let body = if cfg.rhs(production).is_empty() {
            EMPTY.to_owned()
        } else {
            self.first_words(cfg.rhs(production)).join(" ")
        };
        format!("{} → {body}", self.spell(Symbol::Nonterminal(cfg[production].lhs)))
    }

    fn item(&self, item: ItemId) -> String {
        let cfg = &*self.grammar.cfg;
        let (hidden, before) =
            cfg.before_dot(item).split_at(cfg.before_dot(item).len().saturating_sub(limits::SHOWN_SYMBOLS));
        let gap = hidden.first().map(|_| "…".to_owned()).into_iter().collect();
        let body = [gap, self.words(before), vec!["•".to_owned()], self.first_words(cfg.after_dot(item))].concat();
        format!("{} → {}", self.spell(Symbol::Nonterminal(cfg.lhs_at(item))), body.join(" "))
    }
}
