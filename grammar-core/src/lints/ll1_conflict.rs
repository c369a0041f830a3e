//! ```text
//! <s> ::= "if" <e> | "if" <e> "else"
//!                    ^^^^^^^^^^^^^^^ First/First clash in `<s>`: both start with `"if"`
//! ```

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Finding, Sink, Stage};
use crate::analysis::{Clash, Reduced, Set, Verdict, follow_source};
use crate::display::{in_order, list, readings};
use crate::document::{Code, Document};
use crate::grammar::{ItemId, Kind, ProductionId, Shapes, Symbol, Terminal};
use crate::limits::{Cancel, Cancelled};

pub(super) fn check(document: &Document, stage: Stage, cancel: &Cancel, sink: &mut Sink) -> Result<(), Cancelled> {
    if !sink.shows(Code::Ll1Conflict) {
        return Ok(());
    }
    let (grammar, reduced) = (&document.grammar, document.analysis.reduced());
    if !reduced.sets.exact {
        sink.limit(document.top(), "the First and Follow sets of this grammar are too large; LL(1) is not checked");
    }
    let verdicts = if stage == Stage::Done { Some(document.analysis.clash_verdicts(cancel)?) } else { None };
    // The options of `1*5x` all stand at one place. The last is the outermost, which the parser meets first.
    let clashes = document.analysis.own_clashes().iter().enumerate();
    let places: IndexMap<_, _, FxBuildHasher> =
        clashes.map(|(index, clash)| (grammar.map.productions[clash.alternatives[1]], (index, clash))).collect();
    for (span, (index, clash)) in places {
        sink.report(Code::Ll1Conflict, span, |finding| {
            finding.evidence.clash = Some(index);
            let (tokens, path) = describe(document, clash, finding);
            if let Some(verdicts) = verdicts {
                let before = example(document, clash, &tokens, &path, finding);
                explain(document, clash, &verdicts.each[index], before, finding);
            }
        });
    }
    Ok(())
}

/// Writes the message. Returns its tokens and, for a First/Follow clash, the items that put the first in Follow.
fn describe(document: &Document, clash: &Clash, finding: &mut Finding) -> (Set, Vec<ItemId>) {
    let (grammar, reduced) = (&document.grammar, document.analysis.reduced());
    let (cfg, sets) = (&*reduced.cfg, &reduced.sets);
    let lhs = cfg[clash.alternatives[0]].lhs;
    let (rule, part) = (document.spell(grammar.map.owners[lhs]), document.spell(lhs));
    let first = |production: ProductionId| sets.first_after[cfg.first_item(production)].intersection(&clash.tokens);
    let is_empty = |production: ProductionId| sets.is_nullable_after(cfg.first_item(production));
    let those = |is_meant: &dyn Fn(ProductionId) -> bool| {
        Vec::from_iter(clash.alternatives.iter().copied().filter(|&production| is_meant(production)))
    };
    let quoted = |productions: &[ProductionId]| {
        list(productions.iter().map(|&production| grammar.alternative(production)), "and")
    };
    let all = |productions: &[ProductionId]| if productions.len() == 2 { "both" } else { "all" };
    let (mut seen, mut shared) = (Set::default(), Set::default());
    for own in clash.alternatives.iter().map(|&production| first(production)) {
        shared = shared.union(&seen.intersection(&own));
        seen = seen.union(&own);
    }
    let (empty, followed) = (those(&is_empty), clash.tokens.intersection(&sets.follow[lhs]));
    let is_operator = matches!(cfg.kind(lhs), Kind::Option | Kind::Star | Kind::State);
    let is_first_first = !is_operator
        && !shared.is_empty()
        && (empty.iter().all(|&production| !first(production).is_empty()) || followed.len() < clash.tokens.len());
    let tokens = document.any_of(if is_first_first { &shared } else { &clash.tokens });
    finding.message = if is_first_first {
        let starting = those(&|production| first(production).intersects(&shared));
        let others = Some(clash.tokens.difference(&shared)).filter(|others| !others.is_empty());
        finding.notes.extend(others.map(|others| {
            format!(
                "There is a First/Follow clash too: `{part}` can be empty, and {} can follow.",
                document.any_of(&others)
            )
        }));
        let has_all = |&production: &ProductionId| shared.difference(&first(production)).is_empty();
        if starting.iter().all(has_all) {
            format!("First/First clash in `{rule}`: {} can {} start with {tokens}", quoted(&starting), all(&starting))
        } else {
            let others = list(starting[1..].iter().map(|&production| grammar.alternative(production)), "or");
            format!(
                "First/First clash in `{rule}`: {} can start with {tokens}, and so can {others}",
                quoted(&starting[..1])
            )
        }
    } else if is_operator && is_empty(clash.alternatives[0]) {
        format!(
            "First/Follow clash in `{rule}`: the body of `{part}` can be empty, so on {tokens} it can be taken or skipped"
        )
    } else if is_operator {
        // In `x+` the choice comes after the first `x`.
        let written = grammar.quote(grammar.map.nonterminals[lhs]);
        let verb = if written == part && cfg.kind(lhs) != Kind::State { "start" } else { "continue" };
        format!("First/Follow clash in `{rule}`: {tokens} can {verb} `{written}`, and can also follow it")
    } else if empty.len() > 1 {
        let tokens = document.any_of(&followed);
        format!(
            "First/Follow clash in `{rule}`: {} can {} be empty, and {tokens} can follow",
            quoted(&empty),
            all(&empty)
        )
    } else {
        format!(
            "First/Follow clash in `{rule}`: {tokens} can start the alternative {}, and can also follow an empty `{part}`",
            quoted(&those(&|production| !is_empty(production)))
        )
    };
    for &production in &clash.alternatives {
        let (span, own) = (grammar.map.productions[production], first(production));
        let says = || match own.is_empty() || !is_first_first && !is_operator && is_empty(production) {
            true => "this can be empty".to_owned(),
            false => format!("this can start with {}", document.any_of(&own)),
        };
        if span != finding.span {
            finding.relate(span, says);
        }
    }
    let Some(token) = in_order(&followed).next().filter(|_| !is_first_first) else {
        return (shared, Vec::new());
    };
    let path = follow_source(reduced, lhs, token);
    if let Some(&place) = path.last() {
        let (token, before) = (
            grammar.spell_terminal(token),
            cfg.next_symbol(place).map(|symbol| grammar.spell(symbol)).unwrap_or_default(),
        );
        match cfg.is_accepting(cfg.production_at(place)) {
            true => finding.relate(grammar.map.items[place], || format!("the input can end after `{before}`")),
            false => {
                finding.relate(grammar.map.items[place.next()], || format!("`{token}` can follow `{before}` here"))
            }
        }
    }
    (followed, path)
}

/// Returns the input before the choice, unless it is too long to show.
fn example(
    document: &Document,
    clash: &Clash,
    tokens: &Set,
    path: &[ItemId],
    finding: &mut Finding,
) -> Option<Vec<Terminal>> {
    let reduced = document.analysis.reduced();
    let cfg = &*reduced.cfg;
    let lhs = cfg[clash.alternatives[0]].lhs;
    let spine = reduced
        .contexts()
        .spine(cfg, Symbol::Nonterminal(path.last().map_or(lhs, |&top| cfg.lhs_at(top))))
        .unwrap_or_default();
    let before: Vec<Symbol> =
        spine.iter().chain(path.iter().rev()).flat_map(|&item| cfg.before_dot(item)).copied().collect();
    let next = match in_order(tokens).next() {
        Some(Terminal::END) | None => "the end of the input".to_owned(),
        Some(token) => format!("`{}`", document.grammar.spell_terminal(token)),
    };
    let before = reduced.shortest().sentence(cfg, &before)?;
    finding.note(format!("The parser cannot choose {}, with {next} next.", document.after(Some(&before))));
    Some(before)
}

fn explain(
    document: &Document,
    clash: &Clash,
    verdict: &Verdict,
    before: Option<Vec<Terminal>>,
    finding: &mut Finding,
) {
    let (grammar, reduced) = (&document.grammar, document.analysis.reduced());
    let factors = factoring_removes(reduced, document.analysis.shapes(), &clash.alternatives);
    match verdict {
        Verdict::Ambiguous(proof) => {
            finding.is_ambiguous = true;
            let (input, _) = readings(&reduced.cfg, &proof.trees, grammar);
            let root = proof.trees[0].root(&reduced.cfg).map(|root| grammar.spell(root)).unwrap_or_default();
            finding.note(format!(
                "No lookahead decides it, because the grammar is ambiguous: `{root}` derives `{input}` in two ways."
            ));
        }
        _ if factors => finding.note("Left-factoring removes it."),
        Verdict::Lookahead(decided) => {
            let [one, other] = decided.continuations.each_ref().map(|tokens| document.tokens(tokens));
            let own = reduced.shortest().sentence(&reduced.cfg, &decided.context);
            let place = if own == before { String::new() } else { format!(" {}", document.after(own.as_deref())) };
            finding.note(format!(
                "{} tokens of lookahead decide it, as in `{one}` against `{other}`{place}.",
                decided.tokens
            ));
        }
        _ => {}
    }
}

/// Whether the alternatives share a prefix, and one token tells them apart wherever they part after it.
fn factoring_removes(reduced: &Reduced, shapes: &Shapes, alternatives: &[ProductionId]) -> bool {
    let (cfg, sets) = (&*reduced.cfg, &reduced.sets);
    let next = |item| cfg.next_symbol(item).map(|symbol| shapes.canonical(symbol));
    let mut forks: Vec<Vec<ItemId>> = vec![alternatives.iter().map(|&production| cfg.first_item(production)).collect()];
    while let Some(mut items) = forks.pop() {
        items.sort_by_key(|&item| next(item));
        let mut seen = Set::default();
        for branch in items.chunk_by(|&a, &b| next(a) == next(b) && next(a).is_some()) {
            let tokens = branch.iter().fold(Set::default(), |tokens, &item| tokens.union(&sets.next(cfg, item)));
            if seen.intersects(&tokens) {
                return false;
            }
            seen = seen.union(&tokens);
            forks.extend((branch.len() > 1).then(|| branch.iter().map(|item| item.next()).collect()));
        }
    }
    true
}
