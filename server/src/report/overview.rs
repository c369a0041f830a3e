//! The classes that the grammar is in, and how its file was read.

use grammar_core::{Classes, Error, Language, Target};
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

pub fn section(source: &Source) -> Result<Markup, Error> {
    let document = source.document;
    let known = document.classes(source.cancel)?.zip(document.language(source.cancel)?);
    let errors = document.syntax_errors();
    Ok(html! {
        @if errors > 0 {
            (text::left_out(&format!(
                "The file has {}. This page describes only what could be read.",
                counted(errors, "syntax error")
            )))
        }
        @match known {
            Some((classes, language)) => (verdicts(&classes, &language)),
            None if source.rules.is_empty() => {
                (text::left_out("No rules were read, so there are no classes, diagrams, sets or tables."))
            },
            None => (text::left_out("The language is empty, so there are no classes or tables.")),
        }
        p.quiet { @for sentence in document.reading() { (text::prose(&sentence)) " " } }
    })
}

fn verdicts(classes: &Classes, language: &Language) -> Markup {
    let least = |family: &str, k: Option<usize>| k.filter(|&k| k > 1).map(|k| format!("but it is {family}({k})"));
    let is_settled = classes.lalr1 == Some(false)
        && classes.counts.is_some_and(|counts| counts.shift_reduce + counts.reduce_reduce == 0);
    let cards = [
        (Target::Ll1, classes.ll1, least("LL", language.ll_k)),
        (Target::Lr0, classes.lr0, None),
        (Target::Slr1, classes.slr1, None),
        (Target::Lalr1, classes.lalr1, is_settled.then(|| "but precedence settles it".to_owned())),
        (Target::Lr1, classes.lr1, least("LR", language.lr_k)),
    ];
    html! {
        ul.verdicts {
            @for (class, holds, remark) in cards {
                @let verdict = holds.map_or("unknown", |holds| if holds { "yes" } else { "no" });
                li class=(verdict) {
                    b { (class.title()) } " " span { (verdict) }
                    @if let Some(remark) = remark { " " small { (remark) } }
                    @else if holds.is_none() { " " small { "past a limit" } }
                }
            }
        }
        p {
            "The language is " (if language.finite { "finite" } else { "infinite" })
            ", and the grammar is " (if language.regular { "regular" } else { "not regular in form" }) ". "
            @if let Some(counts) = classes.counts {
                "Its LALR(1) automaton has " (counted(counts.states, "state")) ", with "
                @if counts.shift_reduce + counts.reduce_reduce == 0 { "no conflicts" }
                @else {
                    (text::number(counts.shift_reduce)) " shift/reduce and "
                    (text::number(counts.reduce_reduce)) " reduce/reduce conflicts"
                }
                @if is_settled { " after precedence" } "."
            }
        }
    }
}
