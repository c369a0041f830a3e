//! The samples in `docs/` are run, so that they cannot go stale. A section's heading says what its samples show.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use grammar_core::{Cancel, Code, Document, Edit, Family, Files, Fix, Options, Severity, Span, Stage};
use pulldown_cmark::{Event, Tag};

use crate::repository;

/// Each `## ` heading of a page with its `bnf` code blocks.
fn sections(page: &str) -> Vec<(String, Vec<String>)> {
    let text = std::fs::read_to_string(repository().join("docs").join(page)).unwrap().replace("\r\n", "\n");
    let sections = text.split("\n## ").skip(1).map(|section| {
        let samples = section.split("```bnf\n").skip(1).map(|rest| rest.split("```").next().unwrap().to_owned());
        (section.lines().next().unwrap().replace('`', ""), samples.collect::<Vec<_>>())
    });
    sections.filter(|(_, samples)| !samples.is_empty()).collect()
}

/// The one file that a sample may import.
struct Base;

impl Files for Base {
    fn path(&self) -> &Path {
        Path::new("sample")
    }

    fn find(&self, _: &Path, name: &Path, _: bool) -> Result<(PathBuf, Arc<str>), String> {
        let base = (name == "base.abnf").then(|| (name.to_owned(), "label = 1*ALPHA\n".into()));
        base.ok_or_else(|| "there is no such file".to_owned())
    }
}

fn findings(sample: &str) -> Vec<grammar_core::Finding> {
    Document::with_files(sample, &Options::default(), None, &Base).findings(Stage::Done, &Cancel::default()).unwrap()
}

#[test]
fn each_diagnostic_has_a_faulty_sample_and_its_repair() {
    let sections = sections("diagnostics.md");
    assert_eq!(
        sections.iter().map(|(heading, _)| &heading[..]).collect::<Vec<_>>(),
        Code::ALL.iter().map(|code| code.name()).collect::<Vec<_>>()
    );
    for (code, samples) in sections {
        let [faulty, repaired] = &samples[..] else { panic!("{code} needs two samples") };
        assert!(findings(faulty).iter().any(|finding| finding.code.name() == code), "{code}: {:#?}", findings(faulty));
        assert!(
            findings(repaired).iter().all(|finding| finding.code.name() != code && finding.severity != Severity::Error),
            "{code}: {:#?}",
            findings(repaired)
        );
    }
}

#[test]
fn each_rewrite_turns_its_first_sample_into_its_second() {
    let sections = [sections("rewrites.md"), sections("repairs.md")].concat();
    assert!(sections.len() >= 30);
    for (heading, samples) in sections {
        let [before, after] = &samples[..] else { panic!("{heading} needs two samples") };
        let (document, shown) = (Document::new(before, &Options::default()), findings(before));
        let spans: Vec<Span> = document.highlights().into_iter().map(|token| token.span).collect();
        let selections = spans.iter().enumerate().flat_map(|(at, first)| {
            [Span::at(first.start())]
                .into_iter()
                .chain(spans[at..].iter().take(3).map(|last| Span::new(first.start(), last.end())))
        });
        let only_in_fix = [Fix::UnitRules, Fix::Chomsky];
        let results: std::collections::BTreeSet<String> = selections
            .flat_map(|selection| {
                let here: Vec<_> = shown
                    .iter()
                    .filter(|finding| finding.span.touches(selection.start()))
                    .map(|finding| (finding.code, finding.span))
                    .collect();
                document.actions(selection, &here, false)
            })
            .map(|action| Edit::apply(&action.edits.unwrap(), before))
            .chain(only_in_fix.map(|fix| document.fix(&[fix]).text))
            .collect();
        assert!(
            results.contains(after),
            "{heading}: no action gives\n{after}\nbut\n{}",
            results.into_iter().collect::<Vec<_>>().join("----\n")
        );
    }
}

#[test]
fn each_notation_is_detected_in_its_sample() {
    let sections = sections("notations.md");
    assert_eq!(sections.len(), Family::ALL.len());
    for (name, samples) in sections {
        let document = Document::new(&samples[0], &Options::default());
        assert_eq!(document.notation().name(), name);
        assert!(
            findings(&samples[0]).iter().all(|finding| finding.severity != Severity::Error),
            "{name}: {:#?}",
            findings(&samples[0])
        );
    }
}

/// The fragment that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn each_link_leads_to_a_file_and_a_heading_that_exist() {
    let pages = std::fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        pages.filter(|page| page.extension().is_some_and(|it| it == "md")).chain([repository().join("README.md")]);
    let mut broken = Vec::new();
    for page in pages {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = pulldown_cmark::Parser::new(&text).filter_map(|event| match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => Some(dest_url),
            _ => None,
        });
        for link in links.filter(|link| !link.contains("://")) {
            let (file, fragment) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name("").join(file) };
            let has_heading = |text: String| {
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                headings.any(|line| anchor(line.trim_start_matches('#')) == fragment)
            };
            if !target.exists() || !fragment.is_empty() && !std::fs::read_to_string(&target).is_ok_and(has_heading) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
