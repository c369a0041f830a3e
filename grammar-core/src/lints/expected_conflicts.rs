//! The conflicts that the author has accepted with `%expect` and `%expect-rr`, and whether Bison would count as many.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::Sink;
use crate::analysis::{Conflict, Method, Tables};
use crate::document::Document;
use crate::grammar::{Kind, ProductionId, Symbol};
use crate::limits::{Cancel, Cancelled};
use crate::syntax::{Construction, DirectiveKind, Edit, Flaw, Generator, Span, Syntax, TokenKind, Tool};
use crate::wording::counted;

/// Pairs in this file have shift/reduce first.
const KINDS: [&str; 2] = ["shift/reduce conflict", "reduce/reduce conflict"];

/// The canonical automaton bounds the counts of IELR from above. For a language like C it takes too long to ask.
const FEW_STATES: usize = 200;

/// The kinds of conflict that need no finding.
#[derive(Clone, Copy)]
pub(super) struct Accepted([bool; 2]);

impl Accepted {
    pub fn of(document: &Document, tables: &Tables, method: Method, cancel: &Cancel) -> Result<Accepted, Cancelled> {
        let (conflicts, stated) = (tables.conflicts(method), stated(document.syntax()));
        let number = |kind: usize| stated[kind].map_or(0, |stated| stated.count);
        let is_exact = [number(0), number(1)] == [conflicts.shift_reduce, conflicts.reduce_reduce];
        let generator = document.grammar.generator.as_ref().filter(|_| method == Method::Lalr1 && stated != [None; 2]);
        let Some(generator) = generator else { return Ok(Accepted([is_exact; 2])) };
        if generator.tool == Tool::Relative {
            return Ok(Accepted([number(0) == conflicts.shift_reduce, number(1) == conflicts.reduce_reduce]));
        }
        let [shifts, reductions] = counts(generator, tables, cancel)?;
        // A count of 0 accepts nothing, even where a target has conflicts that Bison's tables do not.
        let accepts = |kind, counts: RangeInclusive<usize>| number(kind) > 0 && counts.contains(&number(kind));
        let is_cut_off = |kind: usize| !generator.keeps_unreachable_states && conflicts.reachable[kind] == 0;
        Ok(Accepted([accepts(0, shifts) || is_cut_off(0), generator.is_glr && accepts(1, reductions) || is_cut_off(1)]))
    }

    pub fn is_all(self) -> bool {
        self.0 == [true; 2]
    }

    pub fn covers(self, tables: &Tables, conflict: &Conflict) -> bool {
        self.0[usize::from(!conflict.is_shift_reduce(&tables.grammar.cfg))]
    }
}

/// A `%expect` or `%expect-rr`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stated {
    pub span: Span,
    count: usize,
}

/// The last declaration for each kind.
pub(super) fn stated(syntax: &Syntax) -> [Option<Stated>; 2] {
    let mut stated = [None; 2];
    for entry in &syntax.entries {
        match entry.directive().map(|directive| &directive.kind) {
            Some(&DirectiveKind::ExpectShiftReduce(count)) => stated[0] = Some(Stated { span: entry.span, count }),
            Some(&DirectiveKind::ExpectReduceReduce(count)) => stated[1] = Some(Stated { span: entry.span, count }),
            _ => {}
        }
    }
    stated
}

/// How many conflicts Bison finds. We build no IELR states, so for those there are only bounds: splitting a state may
/// repeat its conflicts, and removes only the reduce/reduce conflicts that canonical LR(1) does not have.
fn counts(generator: &Generator, tables: &Tables, cancel: &Cancel) -> Result<[RangeInclusive<usize>; 2], Cancelled> {
    let (conflicts, keeps_all) = (tables.conflicts(Method::Lalr1), generator.keeps_unreachable_states);
    let lalr = if keeps_all { [conflicts.shift_reduce, conflicts.reduce_reduce] } else { conflicts.reachable };
    let exact = match generator.construction {
        _ if lalr == [0, 0] => Some(lalr),
        Construction::Lalr => Some(lalr),
        Construction::Canonical => tables.canonical_counts(keeps_all, cancel)?,
        Construction::Ielr => None,
    };
    if let Some(exact) = exact {
        return Ok(exact.map(|count| count..=count));
    }
    let remains = |pairs: Vec<&Conflict>| {
        let is_there = |pair: &Conflict| pair.places.iter().any(|&(state, _)| keeps_all || conflicts.reached[state]);
        pairs.into_iter().any(|pair| !pair.is_shift_reduce(&tables.grammar.cfg) && is_there(pair))
    };
    let canonical = if lalr[1] == 0 { Some(Vec::new()) } else { tables.canonical_conflicts(usize::MAX, cancel)? };
    let reductions = match canonical.map(remains) {
        Some(true) => 1..=usize::MAX,
        Some(false) if !conflicts.truncated => 0..=0,
        _ => 0..=usize::MAX,
    };
    let is_small = tables.automaton.len() <= FEW_STATES;
    let most = if is_small { tables.canonical_counts(true, cancel)? } else { None }.unwrap_or([usize::MAX; 2]);
    Ok([lalr[0]..=if lalr[0] == 0 { 0 } else { most[0] }, *reductions.start()..=most[1].min(*reductions.end())])
}

/// The tables, if they are those that the file's tool would build.
pub(super) fn faithful_tables<'a>(document: &'a Document, cancel: &Cancel) -> Result<Option<&'a Tables>, Cancelled> {
    let grammar = &document.grammar;
    let is_sound = document.syntax_errors() == 0 && grammar.undefined.is_empty() && grammar.start.unknown.is_empty();
    let is_as_written = document.settings.start.is_empty() && document.settings.import.is_empty();
    let has_language = || grammar.cfg.starts.iter().any(|&start| document.analysis.usefulness().productive[start]);
    if is_sound && is_as_written && has_language() { document.analysis.tables(cancel) } else { Ok(None) }
}

/// The counts that make Bison fail.
pub(super) fn flaws(document: &Document, cancel: &Cancel) -> Result<Vec<Flaw>, Cancelled> {
    let (syntax, [shifts, reductions]) = (document.syntax(), stated(document.syntax()));
    let Some(generator) = document.grammar.generator.as_ref().filter(|it| it.tool != Tool::Relative) else {
        return Ok(Vec::new());
    };
    let (stated, in_rules) = ([shifts, reductions.filter(|_| generator.is_glr)], stated_in_rules(document));
    if stated == [None; 2] && in_rules.is_empty() {
        return Ok(Vec::new());
    }
    let Some(tables) = faithful_tables(document, cancel)? else { return Ok(Vec::new()) };
    let mut flaws = mismatches(syntax, stated, counts(generator, tables, cancel)?, "the grammar");
    if let (false, [others, Some(flaw)]) = (generator.is_glr, &mut flaws) {
        flaw.note = Some("Bison heeds `%expect-rr` only with `%glr-parser`.".to_owned());
        // Berkeley yacc always heeds it, and asks for no count. Numbers that someone has kept right suggest that tool.
        let is_kept_right = match reductions {
            Some(stated) => stated.count == tables.conflicts(Method::Lalr1).reduce_reduce,
            None => shifts.is_some_and(|stated| stated.count > 0),
        };
        flaw.is_doubtful = generator.tool == Tool::Unstated && others.is_none() && is_kept_right;
    }
    let mut flaws = Vec::from_iter(flaws.into_iter().flatten());
    if generator.construction == Construction::Lalr && !tables.conflicts(Method::Lalr1).truncated {
        let counts = counts_by_production(generator, tables);
        for (production, stated) in in_rules {
            let counts = counts[production].map(|count| count..=count);
            flaws.extend(mismatches(syntax, stated, counts, "this alternative").into_iter().flatten());
        }
    }
    Ok(flaws)
}

/// Where one kind is stated, Bison expects none of the other.
fn mismatches(
    syntax: &Syntax,
    stated: [Option<Stated>; 2],
    found: [RangeInclusive<usize>; 2],
    whole: &str,
) -> [Option<Flaw>; 2] {
    [0, 1].map(|kind| {
        let (Stated { span, .. }, found) = (stated[kind].or(stated[1 - kind])?, &found[kind]);
        let expected = stated[kind].map_or(0, |stated| stated.count);
        if found.contains(&expected) {
            return None;
        }
        let (least, is_exact) = (*found.start(), found.start() == found.end());
        let has = format!("{whole} has {}{}", if is_exact { "" } else { "at least " }, counted(least, KINDS[kind]));
        if stated[kind].is_none() {
            let keyword = ["%expect-rr", "%expect"][kind];
            return Some(Flaw::new(span, format!("{has}, and `{keyword}` alone allows none")));
        }
        let flaw = Flaw::new(span, format!("{has}, not {expected}"));
        let Some(digits) = numeral(syntax, span).filter(|_| is_exact) else { return Some(flaw) };
        let (title, edits) =
            (format!("Expect {}", counted(least, KINDS[kind])), vec![Edit::new(digits, least.to_string())]);
        // A higher count would hide a conflict that the author has yet to look at.
        Some(if least < expected { flaw.mended(title, edits) } else { flaw.perhaps_mended(title, edits) })
    })
}

/// The number that a declaration ends with.
fn numeral(syntax: &Syntax, declaration: Span) -> Option<Span> {
    let text = syntax.slice(declaration).trim_end_matches([';', ' ']);
    let before = text.trim_end_matches(|c: char| c.is_ascii_digit());
    (before.len() < text.len() && before.ends_with(char::is_whitespace))
        .then(|| Span::new(declaration.start() + before.len(), declaration.start() + text.len()))
}

/// Each is about the reduction of the next action inside its alternative, or else about that of the alternative.
fn stated_in_rules(document: &Document) -> Vec<(ProductionId, [Option<Stated>; 2])> {
    let (grammar, syntax) = (&document.grammar, document.syntax());
    let mut found: Vec<(ProductionId, [Option<Stated>; 2])> = Vec::new();
    for entry in &syntax.entries {
        let Some(rule) = entry.rule() else { continue };
        let annotations = entry.tokens.iter().filter(|token| token.kind == TokenKind::Annotation);
        for span in annotations.map(|token| token.span).filter(|&span| syntax.slice(span).starts_with("%expect")) {
            let count = numeral(syntax, span).and_then(|digits| syntax.slice(digits).parse().ok());
            let Some((count, Symbol::Nonterminal(lhs))) = count.zip(grammar.names.symbol(&rule.head)) else { continue };
            let productions = grammar.cfg.productions_of(lhs);
            let at = productions.partition_point(|&it| grammar.map.productions[it].end() <= span.start());
            let Some(&alternative) = productions.get(at) else { continue };
            // An action is known to be inside only at the symbol after it, so one just before the count has it too.
            let steps = || grammar.cfg.steps(alternative);
            let later = steps().filter(|&(item, _)| grammar.map.items[item].start() > span.start()).count();
            let first = steps().count().saturating_sub(later + 1);
            let mut helpers = steps().skip(first).filter_map(|(_, symbol)| symbol.nonterminal());
            let action = helpers.find(|&helper| grammar.cfg.kind(helper) == Kind::Action);
            let production = action.map_or(alternative, |action| grammar.cfg.productions_of(action)[0]);
            if found.last().is_none_or(|&(last, _)| last != production) {
                found.push((production, [None; 2]));
            }
            let (last, kind) = (found.len() - 1, usize::from(syntax.slice(span).contains("rr")));
            found[last].1[kind] = Some(Stated { span, count });
        }
    }
    found
}

/// As Bison counts for one rule: each token that is also shifted once, and each that is also reduced once a rival.
fn counts_by_production(generator: &Generator, tables: &Tables) -> Vec<[usize; 2]> {
    let (cfg, conflicts) = (&*tables.grammar.cfg, tables.conflicts(Method::Lalr1));
    let (mut counts, mut seen) = (vec![[0; 2]; cfg.production_count()], FxHashSet::default());
    for pair in &conflicts.pairs {
        let [one, other] = pair.items.map(|item| cfg.production_at(item));
        let places =
            pair.places.iter().filter(|&&(state, _)| generator.keeps_unreachable_states || conflicts.reached[state]);
        for (state, tokens) in places {
            if pair.is_shift_reduce(cfg) {
                counts[one][0] += tokens.terminals().filter(|&token| seen.insert((one, *state, token))).count();
            } else {
                counts[one][1] += tokens.len();
                counts[other][1] += tokens.len();
            }
        }
    }
    counts
}

/// Says so where conflicts are accepted on a count that could only be bounded, and that is not LALR(1)'s either.
pub(super) fn note_unchecked(document: &Document, cancel: &Cancel, sink: &mut Sink) -> Result<(), Cancelled> {
    let generator = document.grammar.generator.as_ref().filter(|it| it.construction != Construction::Lalr);
    let Some(generator) = generator else { return Ok(()) };
    let Some(tables) = faithful_tables(document, cancel)? else { return Ok(()) };
    for (kind, stated) in stated(document.syntax()).into_iter().enumerate() {
        let (Some(stated), lalr) = (stated, tables.conflicts(Method::Lalr1).reachable[kind]) else { continue };
        let found = &counts(generator, tables, cancel)?[kind];
        if found.start() != found.end() && found.contains(&stated.count) && stated.count != lalr {
            let lalr = counted(lalr, KINDS[kind]);
            sink.limit(stated.span, format!("this count is not checked for this `lr.type`; LALR(1) has {lalr}"));
        }
    }
    Ok(())
}
