//! Small files with their right answers, from every file in `cases/`.
//!
//! A case is `=== NAME`, then `key: value` lines, `---`, and the file. No error may appear that `has` does not name.
//!
//! | key | holds |
//! |---|---|
//! | `set` | settings to read it with, as `key=value` |
//! | `notation`, `start`, `rules` | what the analysis has |
//! | `exactly`, `language` | these productions; the same sentences as this grammar |
//! | `nullable`, `not-nullable`, `terminals`, `no-terminals` | some rules, and some terminals without their quotes |
//! | `accepts`, `rejects` | JSON lists of inputs |
//! | `has`, `lacks` | codes; `code@text` says what the finding covers, and `code:3` on which line a shown one starts |
//! | `only`, `most`, `quiet` | no other code; how many findings are shown; codes that are at most hints |
//! | `says` | a part of some message or note |
//! | `verdicts` | those of all conflicts |
//! | `untouched` | neither the formatter nor any fix changes the text |

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use grammar_core::{Cancel, Document, Fix, Options, Parse, Severity, Span};

use crate::model::Model;
use crate::{findings, sets, witnesses};

const KEYS: &str = "set notation start rules exactly language nullable not-nullable terminals no-terminals accepts \
                    rejects has lacks only most quiet says verdicts untouched";

pub struct Case {
    pub name: String,
    pub text: String,
    expected: BTreeMap<String, String>,
}

pub fn all() -> Vec<Case> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/cases");
    let files: BTreeSet<_> = std::fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()).collect();
    let texts = files.iter().map(|file| std::fs::read_to_string(file).unwrap());
    texts.flat_map(|text| Vec::from_iter(text["=== ".len()..].split("\n=== ").map(Case::new))).collect()
}

impl Case {
    fn new(block: &str) -> Case {
        let (header, text) = block.split_once("\n---\n").unwrap();
        let pairs = header.lines().skip(1).map(|line| line.split_once(':').unwrap());
        let expected: BTreeMap<_, _> = pairs.map(|(key, value)| (key.to_owned(), value.trim().to_owned())).collect();
        assert!(expected.keys().all(|key| KEYS.split_whitespace().any(|known| known == key)), "{header}");
        let name = header.lines().next().unwrap().to_owned();
        Case { name, text: format!("{}\n", text.trim_end_matches('\n')), expected }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.extension = self.name.rsplit('.').next().unwrap().to_owned();
        for (key, value) in self.listed("set").iter().map(|setting| setting.split_once('=').unwrap()) {
            options.overrides.set(key, value).unwrap();
        }
        options
    }

    /// Reads a text as if it stood in this case's file.
    pub fn read(&self, text: &str) -> Document {
        Document::new(text, &self.options())
    }

    fn value(&self, key: &str) -> Option<&str> {
        self.expected.get(key).map(String::as_str)
    }

    fn listed(&self, key: &str) -> BTreeSet<&str> {
        self.value(key).into_iter().flat_map(str::split_whitespace).collect()
    }

    fn check_reading(&self, document: &Document) {
        if let Some(notation) = self.value("notation") {
            assert_eq!(document.notation().name(), notation);
        }
        if let Some(start) = self.value("start") {
            assert_eq!(document.starts()[0], start);
        }
        let facts = document.rule_facts().unwrap();
        if self.value("rules").is_some() {
            assert_eq!(BTreeSet::from_iter(facts.iter().map(|rule| &rule.name[..])), self.listed("rules"));
        }
        let productions = document.productions();
        let symbols = productions.iter().flat_map(|production| &production.rhs);
        let terminals = symbols.filter(|&symbol| productions.iter().all(|production| production.lhs != *symbol));
        let terminals: BTreeSet<&str> =
            terminals.map(|it| it.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(it)).collect();
        for (key, expected) in [("terminals", true), ("no-terminals", false)] {
            assert!(self.listed(key).iter().all(|it| terminals.contains(it) == expected), "{key}: {terminals:?}");
        }
        for (key, expected) in [("nullable", true), ("not-nullable", false)] {
            for name in self.listed(key) {
                assert_eq!(facts.iter().find(|rule| rule.name == name).unwrap().nullable, expected, "{name}");
            }
        }
        if let Some(words) = self.value("exactly") {
            sets::compare(document, &Model::from_words(words));
        }
        if let Some(words) = self.value("language") {
            assert_eq!(Model::of(document).sentences(6), Model::from_words(words).sentences(6));
        }
        for (key, expected) in [("accepts", true), ("rejects", false)] {
            for input in serde_json::from_str::<Vec<String>>(self.value(key).unwrap_or("[]")).unwrap() {
                let parse = document.parse(&input, &Cancel::default()).unwrap();
                assert_eq!(matches!(parse, Parse::Accepted(_)), expected, "{input:?}");
            }
        }
    }

    fn check_findings(&self, document: &Document) {
        let findings = findings(document);
        let shown: Vec<_> = findings.iter().filter(|finding| finding.severity != Severity::Hint).collect();
        let line = |span: Span| self.text[..span.start()].matches('\n').count() + 1;
        let found: BTreeSet<String> = (findings.iter())
            .flat_map(|f| [f.code.to_string(), format!("{}@{}", f.code, &self.text[f.span.range()])])
            .chain(shown.iter().map(|f| format!("{}:{}", f.code, line(f.span))))
            .collect();
        let named: BTreeSet<&str> = self.listed("has").iter().filter_map(|it| it.split(['@', ':']).next()).collect();
        let mut others = findings.iter().filter(|finding| !named.contains(finding.code.name()));
        let texts = || findings.iter().flat_map(|finding| [&finding.message].into_iter().chain(&finding.notes));
        let holds = self.listed("has").iter().all(|&code| found.contains(code))
            && !self.listed("lacks").iter().any(|&code| found.contains(code))
            && others.all(|finding| finding.severity != Severity::Error && self.value("only").is_none())
            && !shown.iter().any(|finding| self.listed("quiet").contains(finding.code.name()))
            && self.value("most").is_none_or(|most| shown.len() <= most.parse().unwrap())
            && self.value("says").is_none_or(|part| texts().any(|text| text.contains(part)));
        assert!(holds, "{:#?}", Vec::from_iter(findings.iter().map(|f| (f.code.name(), line(f.span), &f.message))));
        if self.value("verdicts").is_some() {
            let conflicts = document.conflicts(&Cancel::default()).unwrap().unwrap();
            witnesses::verify(document, &conflicts);
            assert_eq!(BTreeSet::from_iter(conflicts.iter().map(|it| it.verdict)), self.listed("verdicts"));
        }
    }
}

/// Runs `check` on every case, and then fails with the names of all that it failed on.
pub fn for_each(check: impl Fn(&Case) + std::panic::RefUnwindSafe) {
    let fails = |case: &Case| {
        let has_failed = std::panic::catch_unwind(|| check(case)).is_err();
        if has_failed {
            eprintln!("↑ in the case {}", case.name);
        }
        has_failed
    };
    let failed: Vec<String> = all().into_iter().filter(fails).map(|case| case.name).collect();
    assert!(failed.is_empty(), "{failed:?}");
}

#[test]
fn every_case_holds() {
    for_each(|case| {
        let document = case.read(&case.text);
        case.check_reading(&document);
        case.check_findings(&document);
        if case.value("untouched").is_some() {
            assert_eq!(document.format(Span::new(0, case.text.len())), []);
            assert_eq!(document.fix(Fix::ALL).text, case.text);
        }
    });
}

#[test]
fn line_ends_and_spaces_change_nothing() {
    for_each(|case| {
        let (text, productions) = (&case.text, |text: &str| case.read(text).productions());
        for variant in [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace(' ', "\u{a0}"),
            text.trim_end().to_owned(),
            format!("\u{feff}{text}"),
        ] {
            assert_eq!(productions(&variant), productions(text), "{variant:?}");
        }
    });
}
