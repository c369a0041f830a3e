//! Whether the grammar suits the parser that it is meant for, the classes that it is in, and how its file was read.

use grammar_core::{Classes, Code, Error, Finding, Language, Severity, Target};
use maud::{Markup, html};

use super::source::Source;
use super::text::{self, counted};

/// The line below the title.
pub fn summary(source: &Source) -> Markup {
    let target = source.document.target();
    html! {
        p.quiet {
            (counted(source.rules.len(), "rule"))
            @if !source.starts.is_empty() {
                ", starting from " (text::some_of(source.starts.iter().map(|&start| source.link(start))))
            }
            @if target != Target::All { ", meant for " (target.title()) }
        }
    }
}

pub fn section(source: &Source, findings: &[Finding]) -> Result<Markup, Error> {
    let document = source.document;
    let known = document.classes_behind_lexer(source.cancel)?.zip(document.language(source.cancel)?);
    let errors = document.syntax_errors();
    // Where there is such a finding, its tile says so already.
    let is_ambiguity_news = document.target() != Target::Peg && !has_ambiguity(findings);
    Ok(html! {
        @if errors > 0 {
            (text::left_out(&format!(
                "The file has {}. This page describes only what could be read.",
                counted(errors, "syntax error")
            )))
        }
        @match known {
            Some((classes, language)) => {
                (verdicts(document.target(), &classes, findings))
                (other_classes(document.target(), &classes))
                // The least k is known only for the grammar as written, with its token rules.
                (remarks(&classes, &language, !document.has_inferred_tokens()))
            },
            None if source.rules.is_empty() => {
                (text::left_out("No rules were read, so there are no classes, diagrams, sets or tables."))
            },
            None => (text::left_out("The language is empty, so there are no classes or tables.")),
        }
        @if let Some(ambiguity) = document.ambiguity(source.cancel)?.filter(|_| is_ambiguity_news) {
            p { (ambiguity.sentence()) }
        }
        p.quiet { @for sentence in document.reading() { (text::prose(&sentence)) " " } }
    })
}

fn has_ambiguity(findings: &[Finding]) -> bool {
    findings.iter().any(|finding| finding.code == Code::Ambiguity)
}

/// The classes that the status bar shows too.
fn leading(target: Target) -> Vec<Target> {
    match target {
        Target::All => vec![Target::Ll1, Target::Lalr1],
        Target::General | Target::Peg => Vec::new(),
        class => vec![class],
    }
}

/// Whether the grammar is in a class, as the name of a style and in words.
fn standing(class: Target, classes: &Classes) -> (&'static str, &'static str) {
    let holds = match class {
        Target::Ll1 => classes.ll1,
        Target::Lr0 => classes.lr0,
        Target::Slr1 => classes.slr1,
        Target::Lalr1 => classes.lalr1,
        _ => classes.lr1,
    };
    // What LALR(1) parses with precedence, canonical LR(1) does too.
    let is_settled = matches!(class, Target::Lalr1 | Target::Lr1)
        && classes.counts.is_some_and(|counts| counts.shift_reduce + counts.reduce_reduce == 0);
    match holds {
        Some(true) => ("yes", "yes"),
        _ if is_settled => ("yes", "yes, by precedence"),
        Some(false) => ("no", "no"),
        None => ("unknown", "unknown, past a limit"),
    }
}

fn verdicts(target: Target, classes: &Classes, findings: &[Finding]) -> Markup {
    let count = |severity| findings.iter().filter(|finding| finding.severity == severity).count();
    let (errors, warnings) = (count(Severity::Error), count(Severity::Warning));
    let tally = [(errors, "error"), (warnings, "warning")].into_iter().filter(|&(count, _)| count > 0);
    let tally = tally.map(|(count, noun)| counted(count, noun)).collect::<Vec<_>>().join(", ");
    html! {
        ul.verdicts {
            @for class in leading(target) {
                @let (style, words) = standing(class, classes);
                // Nobody asked for this class, so missing it is no fault.
                li class=(if style == "no" && target == Target::All { "no unasked" } else { style }) {
                    b { (class.title()) } " " span { (words) }
                }
            }
            li class=(if errors > 0 { "no" } else if warnings > 0 { "warning" } else { "yes" }) {
                b { "Findings" } " "
                span { @if tally.is_empty() { "no errors or warnings" } @else { (tally) } }
                @if has_ambiguity(findings) { " " small { "The grammar is ambiguous." } }
            }
        }
    }
}

fn other_classes(target: Target, classes: &Classes) -> Markup {
    let all = [Target::Ll1, Target::Lr0, Target::Slr1, Target::Lalr1, Target::Lr1];
    html! {
        p.classes {
            @for class in all.into_iter().filter(|class| !leading(target).contains(class)) {
                @let (style, words) = standing(class, classes);
                span.badge.(if style == "yes" { "yes" } else { "unknown" }) { (class.title()) " " (words) } " "
            }
        }
    }
}

/// Only what sets this grammar apart: most languages are infinite, and most grammars are not regular.
fn remarks(classes: &Classes, language: &Language, knows_k: bool) -> Markup {
    html! {
        p {
            @if let Some(counts) = classes.counts {
                "The LALR(1) automaton has " (counted(counts.states, "state")) ", with "
                @if counts.shift_reduce + counts.reduce_reduce > 0 {
                    @let kinds = [(counts.shift_reduce, "shift/reduce conflict"), (counts.reduce_reduce, "reduce/reduce conflict")];
                    @let found = kinds.into_iter().filter(|&(count, _)| count > 0).map(|(count, kind)| counted(count, kind));
                    (Vec::from_iter(found).join(" and ")) ". "
                }
                @else if classes.lalr1 == Some(false) { "no conflicts after precedence. " }
                @else { "no conflicts. " }
            }
            @for (family, k) in [("LL", language.ll_k), ("LR", language.lr_k)] {
                @if let Some(k) = k.filter(|&k| k > 1 && knows_k) { "The grammar is " (family) "(" (k) "). " }
            }
            @if language.finite { "The language is finite." }
            @else if language.regular { "The grammar is regular." }
        }
    }
}
