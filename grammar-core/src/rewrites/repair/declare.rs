//! ```text
//!                                      %left '-'
//!                                      %precedence UNARY
//! v : v '-' v | '-' v | N              v : v '-' v | '-' v %prec UNARY | N
//! ```
//!
//! Precedence compares the alternative that could end with the token that could go on. So each conflict has two sides
//! that need a level, and each side's part tells which: an infix operator, a prefix, an `else`. Whatever has a level
//! keeps it. Only ambiguities are settled in this way, since settling any other conflict loses sentences.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::ladder::{Ladder, Rung};
use super::proposals::{Proposals, Standing};
use crate::analysis::{Conflict, Method, Tables, Verdict};
use crate::display::list;
use crate::document::{Document, Target};
use crate::grammar::{Cfg, ItemId, Kind, ProductionId, Symbol, Terminal};
use crate::limits::Cancel;
use crate::rewrites::convention::Rank;
use crate::syntax::{Associativity, Edit, ItemKind, Span};

/// Levels that are offered for an operator that convention does not know.
const MOST_GUESSES: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Infix(Terminal),
    /// Anything else, with the name for its `%prec` if it needs one.
    Other(Rank, &'static str),
}

/// One way to choose among the trees.
#[derive(Clone, Copy, Default)]
struct Choice {
    /// The line for operators that convention does not know.
    line: Option<usize>,
    /// New infix operators come in the other order or, if they have one level, group the other way.
    is_contrary: bool,
}

pub(super) fn propose(all: &mut Proposals) -> Option<()> {
    let document = all.blank.document.behind_lexer();
    let declares = document.syntax().notation.dialect.writes.token_keyword.is_some();
    (all.site.is_nesting && declares && document.target() != Target::Ll1 && !all.blank.is_ordered()).then_some(())?;
    let tables = document.analysis.tables(&Cancel::default()).ok()??;
    let plan = Plan::new(document, tables, &all.site.conflicts)?;
    let is_customary = document.target().is_lr() || !plan.ladder.lines.is_empty();
    let has_unknown =
        plan.tokens.iter().any(|(&token, &part)| !plan.has_level(token) && plan.rank(part) == Rank::UNKNOWN);
    let lines = plan.ladder.for_unknown().into_iter().take(MOST_GUESSES).filter(|_| has_unknown);
    let mut choices = Vec::from_iter(lines.map(|line| Choice { line: Some(line), is_contrary: false }));
    if choices.is_empty() {
        choices.extend([false, true].map(|is_contrary| Choice { line: None, is_contrary }));
    }
    for (number, choice) in choices.into_iter().enumerate() {
        let Some((title, edits)) = plan.written(choice) else { continue };
        let expected = plan.expected(choice);
        let conflicts = plan.conflicts.clone();
        let proposal = all.add(title, |_| Ok(()))?;
        proposal.edits = edits;
        proposal.condition =
            Some(Box::new(move |new| builds(document, tables, &conflicts, &expected, new.behind_lexer())));
        proposal.standing = match () {
            () if number > 0 => Standing::Rival,
            () if is_customary => Standing::Customary,
            () => Standing::Fallback,
        };
    }
    Some(())
}

struct Plan<'a> {
    document: &'a Document,
    cfg: &'a Cfg,
    conflicts: Vec<&'a Conflict>,
    productions: BTreeMap<ProductionId, Part>,
    tokens: BTreeMap<Terminal, Part>,
    /// The texts of all infix operators.
    operators: Vec<&'a str>,
    ladder: Ladder<'a>,
}

impl<'a> Plan<'a> {
    fn new(document: &'a Document, tables: &'a Tables, own: &[&'a Conflict]) -> Option<Plan<'a>> {
        let cfg = &*tables.grammar.cfg;
        let operand = |conflict: &Conflict| cfg.before_dot(conflict.items[0]).last().copied();
        // Operators on the same operand whose proof was not found are settled with the others.
        let is_like = |other: &&Conflict| {
            let shifting = cfg.before_dot(other.items[1]);
            other.is_shift_reduce(cfg)
                && own.iter().any(|it| operand(it) == operand(other) && shifting == Vec::from_iter(operand(it)))
        };
        let alike = tables.conflicts(Method::Lalr1).pairs.iter().filter(is_like);
        let mut conflicts = Vec::from_iter(own.iter().copied().chain(alike));
        conflicts.sort_by_key(|conflict| conflict.items);
        conflicts.dedup_by_key(|conflict| conflict.items);
        let text = |token: Terminal| document.grammar.names.terminals[token].text().word();
        let (mut productions, mut tokens) = (BTreeMap::new(), BTreeMap::new());
        for conflict in &conflicts {
            conflict.is_shift_reduce(cfg).then_some(())?;
            let (ending, token) = parts(tables, conflict, &text)?;
            let known = productions.entry(cfg.production_at(conflict.items[0])).or_insert(ending);
            *known = if matches!(ending, Part::Other(Rank::SHORT_IF, _)) { ending } else { *known };
            conflict
                .lookaheads
                .terminals()
                .for_each(|it| _ = tokens.entry(it).or_insert(token.unwrap_or(Part::Infix(it))));
        }
        let infixes = Vec::from_iter(
            productions.values().filter_map(|part| if let Part::Infix(it) = part { Some(*it) } else { None }),
        );
        tokens.extend(infixes.into_iter().map(|token| (token, Part::Infix(token))));
        let ranked = (0..cfg.terminal_count()).map(Terminal::new).filter(|&it| cfg.precedences[it].is_some());
        let operators = Vec::from_iter(tokens.keys().copied().chain(ranked).filter_map(text));
        Some(Plan {
            document,
            cfg,
            conflicts,
            productions,
            tokens,
            ladder: Ladder::of(document, &operators),
            operators,
        })
    }

    fn has_level(&self, token: Terminal) -> bool {
        self.cfg.precedences[token].is_some()
    }

    fn rank(&self, part: Part) -> Rank {
        match part {
            Part::Infix(token) => {
                Rank::among(self.document.grammar.names.terminals[token].text().word(), &self.operators)
            }
            Part::Other(rank, _) => rank,
        }
    }

    fn infix_ranks(&self) -> Vec<Rank> {
        let new = self.tokens.iter().filter(|&(&token, part)| !self.has_level(token) && matches!(part, Part::Infix(_)));
        let mut ranks = Vec::from_iter(new.map(|(_, &part)| self.rank(part)));
        ranks.sort_unstable();
        ranks.dedup();
        ranks
    }

    fn rung(&self, part: Part, choice: Choice) -> Rung {
        let rank = self.rank(part);
        // A token goes where the author has put the alternative that it belongs to.
        let is_peer = |(&production, &own): (&ProductionId, &Part)| {
            let is_same = own == part || rank == Rank::JUXTAPOSITION && self.rank(own) == rank;
            self.ladder.line_of(self.cfg[production].precedence.filter(|_| is_same)?)
        };
        let ranks = self.infix_ranks();
        match (self.productions.iter().find_map(is_peer), part, choice.line) {
            (Some(line), ..) => Rung::On(line),
            (_, Part::Infix(_), Some(line)) if rank == Rank::UNKNOWN => Rung::On(line),
            (_, Part::Infix(_), _) if choice.is_contrary => {
                let mirrored = ranks.iter().position(|&it| it == rank).map_or(rank, |at| ranks[ranks.len() - 1 - at]);
                Rung::New(mirrored, true)
            }
            (_, Part::Infix(_), _) => self.ladder.for_infix(rank),
            (_, Part::Other(..), _) => Rung::New(rank, rank == Rank::JUXTAPOSITION),
        }
    }

    /// The title and the edits.
    fn written(&self, choice: Choice) -> Option<(String, Vec<Edit>)> {
        let grammar = &self.document.grammar;
        let mut additions: BTreeMap<Rung, Vec<String>> = BTreeMap::new();
        let mut add = |rung: Rung, name: String| {
            if additions.values().flatten().all(|known| *known != name) {
                additions.entry(rung).or_default().push(name);
            }
        };
        for (&token, &part) in self.tokens.iter().filter(|(token, _)| !self.has_level(**token)) {
            add(self.rung(part, choice), grammar.spell_terminal(token));
        }
        let mut edits = Vec::new();
        for (&production, &part) in &self.productions {
            let (stated, implied) = (self.cfg[production].precedence, self.cfg.precedence_token(production));
            let is_shared = |token: Terminal| {
                let has_it = |other: &ProductionId| self.cfg.precedence_token(*other) == Some(token);
                self.tokens.contains_key(&token)
                    || self.cfg.productions().filter(has_it).any(|it| self.productions.get(&it) != Some(&part))
            };
            let name = match (part, implied) {
                (_, Some(token)) if self.has_level(token) => continue,
                (Part::Infix(token), _) if implied == Some(token) => continue,
                (_, Some(token)) if stated.is_some() || matches!(part, Part::Other(..)) && !is_shared(token) => {
                    add(self.rung(part, choice), grammar.spell_terminal(token));
                    continue;
                }
                (Part::Infix(token), _) => grammar.spell_terminal(token),
                (Part::Other(_, word), _) => {
                    let names = [word.to_owned()].into_iter().chain((2..).map(|number| format!("{word}{number}")));
                    let name = names.into_iter().find(|name| !grammar.names.is_taken(name))?;
                    add(self.rung(part, choice), name.clone());
                    name
                }
            };
            edits.push(self.precedence_edit(production, &name)?);
        }
        let ranks = self.infix_ranks();
        let is_juxtaposed = additions.contains_key(&Rung::New(Rank::JUXTAPOSITION, true));
        (!choice.is_contrary || !ranks.is_empty() || is_juxtaposed).then_some(())?;
        let flips = choice.is_contrary && ranks.len() < 2;
        edits.extend(self.ladder.edits(&additions, flips)?);
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        Some((self.title(&additions, flips), edits))
    }

    /// `%prec` after the last symbol of an alternative.
    fn precedence_edit(&self, production: ProductionId, name: &str) -> Option<Edit> {
        let (grammar, syntax) = (&self.document.grammar, self.document.syntax());
        let span = grammar.map.productions[grammar.outermost(self.document.written_production(production))];
        let rule = syntax.entries[syntax.entry_at(span.start())?].rule()?;
        let alternative = rule.alternatives.iter().find(|alternative| alternative.span == span)?;
        Some(match alternative.items.iter().rfind(|item| item.kind != ItemKind::MidRuleAction) {
            None if alternative.annotated => Edit::new(Span::at(span.start()), format!("%prec {name} ")),
            last => Edit::new(Span::at(last.map_or(span, |item| item.span).end()), format!(" %prec {name}")),
        })
    }

    fn title(&self, additions: &BTreeMap<Rung, Vec<String>>, flips: bool) -> String {
        let grammar = &self.document.grammar;
        let peer = |line: usize| {
            self.ladder.lines[line].tokens.first().map(|&it| grammar.spell_terminal(it)).unwrap_or_default()
        };
        if self.tokens.values().all(|&part| self.rank(part) == Rank::ELSE) {
            let tokens = list(self.tokens.keys().map(|&token| grammar.spell_terminal(token)), "or");
            return format!("Declare that {tokens} goes with the nearest construct");
        }
        let words = |(&rung, names): (&Rung, &Vec<String>)| match rung {
            Rung::On(line) => format!("{} like {}", names.join(" "), peer(line)),
            Rung::New(rank, true) if (rank.associativity() == Associativity::Right) != flips => {
                format!("{} (right)", names.join(" "))
            }
            Rung::New(_, true) if additions.len() == 1 => format!("{} (left)", names.join(" ")),
            Rung::New(..) => names.join(" "),
        };
        match Vec::from_iter(additions)[..] {
            [] => "Give the alternative the precedence of its operator, with `%prec`".to_owned(),
            [(&Rung::On(line), names)] => format!("Give `{}` the precedence of `{}`", names.join(" "), peer(line)),
            [only @ (&Rung::New(rank, _), _)] if !self.ladder.lines.is_empty() => {
                let (side, line) = self.ladder.gap(rank).checked_sub(1).map_or(("looser", 0), |line| ("tighter", line));
                format!("Declare that {} binds {side} than {}", words(only), peer(line))
            }
            _ => {
                format!("Declare precedence, loosest first: {}", Vec::from_iter(additions.iter().map(words)).join(", "))
            }
        }
    }

    /// For the pairs whose order the title promises, whether the token binds tighter than the alternative.
    fn expected(&self, choice: Choice) -> Vec<(ProductionId, Terminal, Option<Ordering>)> {
        let pairs = self
            .conflicts
            .iter()
            .flat_map(|it| it.lookaheads.terminals().map(|token| (self.cfg.production_at(it.items[0]), token)));
        let order = |production: ProductionId, token: Terminal| {
            let is_new = !self.has_level(token) && self.cfg.precedence_of(production).is_none();
            match [self.tokens[&token], self.productions[&production]].map(|part| self.rung(part, choice)) {
                [Rung::New(Rank::ELSE, _), Rung::New(Rank::SHORT_IF, _)] => Some(Ordering::Greater),
                [Rung::New(next, _), Rung::New(own, _)] if is_new => Some(next.cmp(&own)),
                _ => None,
            }
        };
        pairs.map(|(production, token)| (production, token, order(production, token))).collect()
    }
}

/// The parts of the two sides of a conflict. That of the token is `None` for an infix operator.
fn parts<'a>(
    tables: &Tables,
    conflict: &Conflict,
    text: &dyn Fn(Terminal) -> Option<&'a str>,
) -> Option<(Part, Option<Part>)> {
    let (cfg, [ending, going_on]) = (&*tables.grammar.cfg, conflict.items);
    let symbols = |item: ItemId| {
        let is_action = |symbol: &&Symbol| symbol.nonterminal().is_some_and(|it| cfg.kind(it) == Kind::Action);
        Vec::from_iter(cfg.rhs(cfg.production_at(item)).iter().filter(|it| !is_action(it)).copied())
    };
    let (own, other) = (symbols(ending), symbols(going_on));
    let is_operand =
        |symbol: Option<&Symbol>| symbol == own.last() || symbol == Some(&Symbol::Nonterminal(cfg.lhs_at(ending)));
    if own.is_empty() || !is_operand(own.first()) && cfg.before_dot(going_on) == cfg.before_dot(ending) {
        return Some((Part::Other(Rank::SHORT_IF, "NO_ELSE"), Some(Part::Other(Rank::ELSE, ""))));
    }
    own.last()?.nonterminal()?;
    let ending_part = match &own[..] {
        [_] => return None,
        [first, ..] if !is_operand(Some(first)) => {
            match Rank::of_prefix(first.terminal().and_then(text), own.len() - 1) {
                Rank::PREFIX => Part::Other(Rank::PREFIX, "UNARY"),
                loose => Part::Other(loose, "LOOSEST"),
            }
        }
        [_, _] => Part::Other(Rank::JUXTAPOSITION, "JUXTAPOSITION"),
        // A rule of operators can have one `%prec` only if they all have one level.
        [_, operator, ..] => {
            let mut tokens = tables.grammar.sets.first(cfg, *operator).terminals();
            let level = |token: Terminal| {
                cfg.precedences[token].map(|it| it.level).ok_or_else(|| text(token).and_then(Rank::of))
            };
            let first = tokens.next()?;
            tokens.all(|token| level(token) == level(first)).then_some(Part::Infix(first))?
        }
        [] => return None,
    };
    let (state, _) = tables.nearest_place(conflict);
    let is_juxtaposed = |&item: &ItemId| {
        let starts = |next: Symbol| {
            next.terminal().is_none() && tables.grammar.sets.first(cfg, next).intersects(&conflict.lookaheads)
        };
        cfg.dot(item) == 1 && symbols(item).len() == 2 && cfg.next_symbol(item).is_some_and(starts)
    };
    let token_part = match cfg.dot(going_on) {
        0 if tables.automaton.kernel(*state).iter().any(is_juxtaposed) => Some(Part::Other(Rank::JUXTAPOSITION, "")),
        0 => None,
        _ if other.last().is_some_and(|last| last.terminal().is_some()) => Some(Part::Other(Rank::POSTFIX, "")),
        _ => None,
    };
    Some((ending_part, token_part))
}

/// Whether the tables of `new` build the trees that were meant: each planned conflict is settled in the expected way and
/// never as an error, and the parser does as before at every other.
fn builds(
    old: &Document,
    tables: &Tables,
    planned: &[&Conflict],
    expected: &[(ProductionId, Terminal, Option<Ordering>)],
    new: &Document,
) -> bool {
    let Ok(Some(new_tables)) = new.analysis.tables(&Cancel::default()) else { return false };
    let (old_cfg, cfg) = (&*tables.grammar.cfg, &*new_tables.grammar.cfg);
    if old_cfg.item_count() != cfg.item_count() {
        return false;
    }
    // Declarations may renumber the tokens, but not the items that they stand at.
    let renumbered: BTreeMap<Terminal, Terminal> = (0..cfg.item_count())
        .filter_map(|item| {
            Some((old_cfg.next_symbol(ItemId::new(item))?.terminal()?, cfg.next_symbol(ItemId::new(item))?.terminal()?))
        })
        .collect();
    let is_as_meant = |&(production, token, order): &(ProductionId, Terminal, Option<Ordering>)| {
        let levels = renumbered.get(&token).and_then(|&it| cfg.precedences[it]).zip(cfg.precedence_of(production));
        levels.is_some_and(|(next, own)| {
            let forbids = next.level == own.level && next.associativity == Associativity::Nonassoc;
            !forbids && order.is_none_or(|order| next.level.cmp(&own.level) == order)
        })
    };
    let remaining = &new_tables.conflicts(Method::Lalr1).pairs;
    // A keyword that has become an operator is often ambiguous elsewhere too. If its level settles that by shifting, the
    // parser does what it did before.
    let verdicts = || old.analysis.conflict_verdicts(tables, &Cancel::default()).ok();
    let shifts_as_before = |at: usize, conflict: &Conflict| {
        let ending = cfg.production_at(conflict.items[0]);
        conflict.is_shift_reduce(old_cfg)
            && conflict.lookaheads.terminals().all(|token| is_as_meant(&(ending, token, Some(Ordering::Greater))))
            && verdicts().is_some_and(|verdicts| matches!(verdicts.each[at], Verdict::Ambiguous(_)))
    };
    let stays = |(at, conflict): (usize, &Conflict)| {
        let same = remaining.binary_search_by_key(&conflict.items, |it| it.items);
        planned.iter().any(|it| it.items == conflict.items)
            || same.is_ok_and(|at| remaining[at].lookaheads.len() == conflict.lookaheads.len())
            || shifts_as_before(at, conflict)
    };
    let keeps_level = |production: ProductionId| {
        let name = |document: &Document, cfg: &Cfg| {
            cfg.precedence_token(production).map(|it| document.grammar.terminal_id(it))
        };
        old_cfg.precedence_of(production).is_none() || name(old, old_cfg) == name(new, cfg)
    };
    expected.iter().all(is_as_meant)
        && tables.conflicts(Method::Lalr1).pairs.iter().enumerate().all(stays)
        && old_cfg.productions().all(keeps_level)
}
