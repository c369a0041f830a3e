//! Small files with their right answers, from `cases/`.
//!
//! A case is `=== NAME`, then `key: value` lines, `---`, and the file. `exactly` gives its productions and `language`
//! a grammar with the same sentences. `has` and `lacks` list codes, where `code@text` also says what the finding
//! covers; `only` forbids all others. `start` and `verdicts` are those of the analysis. No other error may appear.

use std::collections::{BTreeMap, BTreeSet};

use grammar_core::{Cancel, Severity};

use crate::model::Model;
use crate::{findings, read_as, sets, witnesses};

pub const FILES: [&str; 4] = [
    include_str!("cases/textbook.cases"),
    include_str!("cases/reports.cases"),
    include_str!("cases/notations.cases"),
    include_str!("cases/habits.cases"),
];

/// Each case's extension, header and text.
pub fn cases(file: &str) -> impl Iterator<Item = (&str, &str, String)> {
    file["=== ".len()..].split("\n=== ").map(|case| {
        let (header, text) = case.split_once("\n---\n").unwrap();
        (
            header.lines().next().unwrap().rsplit('.').next().unwrap(),
            header,
            format!("{}\n", text.trim_end_matches('\n')),
        )
    })
}

fn check(extension: &str, header: &str, text: &str) {
    let expected: BTreeMap<&str, &str> = header.lines().skip(1).map(|line| line.split_once(':').unwrap()).collect();
    let listed = |key| expected.get(key).into_iter().flat_map(|value| value.split_whitespace());
    let document = read_as(extension, text);
    let findings = findings(&document);
    let found: BTreeSet<String> =
        findings.iter().flat_map(|f| [f.code.to_string(), format!("{}@{}", f.code, &text[f.span.range()])]).collect();
    assert!(
        listed("has").all(|code| found.contains(code)) && !listed("lacks").any(|code| found.contains(code)),
        "{header}\n{findings:#?}"
    );
    for finding in
        findings.iter().filter(|finding| !listed("has").any(|code| code.split('@').next() == Some(finding.code.name())))
    {
        assert!(finding.severity != Severity::Error && !expected.contains_key("only"), "{header}\n{finding:#?}");
    }
    if let Some(start) = expected.get("start") {
        assert_eq!(document.starts()[0], start.trim(), "{header}");
    }
    if expected.contains_key("verdicts") {
        let conflicts = document.conflicts(&Cancel::default()).unwrap().unwrap();
        witnesses::verify(&document, &conflicts);
        assert_eq!(
            conflicts.iter().map(|conflict| conflict.verdict).collect::<BTreeSet<_>>(),
            listed("verdicts").collect(),
            "{header}"
        );
    }
    if let Some(words) = expected.get("exactly") {
        sets::compare(&document, &Model::from_words(words));
    }
    if let Some(words) = expected.get("language") {
        assert_eq!(Model::of(&document).sentences(6), Model::from_words(words).sentences(6), "{header}");
    }
}

#[test]
fn every_case_holds() {
    FILES.into_iter().flat_map(cases).for_each(|(extension, header, text)| check(extension, header, &text));
}

#[test]
fn line_ends_and_spaces_change_nothing() {
    for (extension, header, text) in FILES.into_iter().flat_map(cases) {
        let productions = |text: &str| read_as(extension, text).productions();
        for variant in [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace(' ', "\u{a0}"),
            text.trim_end().to_owned(),
            format!("\u{feff}{text}"),
        ] {
            assert_eq!(productions(&variant), productions(&text), "{header}\n{variant:?}");
        }
    }
}
