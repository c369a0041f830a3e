//! One self-contained HTML page about a grammar.
//!
//! Editors show it under a strict content policy, so it has no scripts, no `style` attributes and no outside links.
//! All text reaches the page through `maud`, which escapes it. The editors' live panel is made of the same parts.

pub mod automaton;
mod findings;
pub mod limits;
mod overview;
pub mod pictures;
pub mod rules;
mod sets;
pub mod source;
mod states;
pub mod tables;
pub mod text;

use grammar_core::{Cancel, Document, Error, Stage, Target};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::convert::{Columns, Lines};
use source::Source;
use tables::Listing;

/// For the page, and for any of its parts that is shown elsewhere.
pub const STYLE: &str = concat!(include_str!("page.css"), include_str!("pictures/pictures.css"));

/// Fails only when cancelled. Whatever else cannot be worked out is said to be missing, in its place.
pub fn page(document: &Document, title: &str, cancel: &Cancel) -> Result<String, Error> {
    page_within(document, title, None, cancel)
}

/// As [`page`], with pictures laid out for a pane that is `width` pixels wide.
pub fn page_within(document: &Document, title: &str, width: Option<usize>, cancel: &Cancel) -> Result<String, Error> {
    let findings = document.findings(Stage::Done, cancel)?;
    let source = Source::new(document, Lines::new(document.text(), Columns::Utf16), width, cancel);
    let facts = unless_cancelled(document.rule_facts())?;
    let mut sections = vec![
        ("classes", "Verdict", overview::section(&source, &findings)?),
        ("findings", "Findings", findings::section(&source, &findings)?),
    ];
    if !source.rules.is_empty() {
        sections.push(("rules", "Rules", rules::section(&source, facts.as_deref().unwrap_or_default())?));
        sections.push(("sets", "First and Follow", or_missing(&facts, |facts| sets::section(&source, facts))?));
        let trial = document.trial(None);
        let listing = |kind| Listing::new(trial.as_ref().map_err(Error::clone)?, kind, &source);
        let ll1 = unless_cancelled(listing(Target::Ll1))?;
        sections.push(("ll1", "LL(1) table", or_missing(&ll1, |listing| listing.section(&source))?));
        let lalr1 = unless_cancelled(listing(Target::Lalr1))?;
        sections.push(("lalr1", "LALR(1) table", or_missing(&lalr1, |listing| listing.section(&source))?));
        sections.push((
            "automaton",
            "LR automaton",
            or_missing(&lalr1, |listing| automaton::section(&source, listing))?,
        ));
    }
    Ok(frame(&source, &text::legible(title, limits::SENTENCE), &sections).into_string())
}

fn frame(source: &Source, title: &str, sections: &[(&str, &str, Markup)]) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                header { h1 { (title) } (overview::summary(source)) }
                nav { @for (id, heading, _) in sections { a href={ "#" (id) } { (heading) } } }
                main { @for (id, heading, body) in sections { section id=(id) { h2 { (heading) } (body) } "\n" } }
            }
        }
    }
}

/// Parts a cancellation, which ends the page, from a reason that one section is missing.
fn unless_cancelled<T>(result: Result<T, Error>) -> Result<Result<T, String>, Error> {
    match result {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        other => Ok(other.map_err(|error| error.to_string())),
    }
}

fn or_missing<T>(subject: &Result<T, String>, show: impl FnOnce(&T) -> Result<Markup, Error>) -> Result<Markup, Error> {
    subject.as_ref().map_or_else(|why| Ok(text::left_out(&format!("Not shown: {why}."))), show)
}

#[cfg(test)]
mod tests {
    use grammar_core::Options;

    use super::*;

    #[test]
    fn a_cancelled_page_is_an_error_even_when_every_analysis_is_cached() {
        let (document, cancel) = (Document::new("S → a S | b\n", &Options::default()), Cancel::default());
        assert!(page(&document, "grammar", &cancel).is_ok());
        cancel.cancel();
        assert_eq!(page(&document, "grammar", &cancel), Err(Error::Cancelled));
    }
}
