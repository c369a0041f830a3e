//! An edit reuses what it can, and gives what a fresh reading gives.

use grammar_core::{Cancel, Code, Options, Span, Stage};

use crate::{cases, findings, read, seeds};

fn many_rules() -> String {
    (0..50).map(|n| format!("<r{n}> ::= \"k{n}\" <r{}> | \"end\"  # rule {n}\n", (n + 1) % 50)).collect()
}

#[test]
fn an_edit_inside_a_rule_parses_that_rule() {
    let old = read(&many_rules());
    assert_eq!(old.work().rules_parsed, 50);
    assert_eq!(
        old.updated(&many_rules().replace("\"k25\"", "\"k25\" \"more\""), &Options::default()).work().rules_parsed,
        1
    );
}

#[test]
fn a_comment_edit_recomputes_no_analysis() {
    let old = read(&(many_rules() + "<r0> ::= <r0> <r0>\n"));
    let (before, analyses) = (findings(&old), old.work().analyses);
    assert!(before.iter().any(|finding| finding.code == Code::Ambiguity));
    let new = old.updated(&old.text().replace("# rule 25", "# rule twenty-five"), &Options::default());
    assert!(new.is_ready(Stage::Done));
    assert_eq!((findings(&new).len(), new.work().analyses), (before.len(), analyses));
    assert_eq!(new.updated(&old.text().replace("k25", "k26"), &Options::default()).work().analyses, 0);
}

#[test]
fn typing_gives_what_opening_gives() {
    const PIECES: [&str; 28] = [
        " ", "\t", " /* c */", "  # c", "", "", " ", "\n", "\r\n", "|", "\"", "'", "<", ">", "(", ")*", "[", "{", "}",
        "/*", "*/", "#", ";", " ::= ", ":", "%%", "é😀", "x",
    ];
    let all = cases::all();
    for mut random in seeds(300) {
        let case = random.choice(&all).unwrap();
        let (mut text, mut document, options) = (case.text.clone(), case.read(&case.text), case.options());
        for _ in 0..12 {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            text.replace_range(
                start..text.floor_char_boundary(start + random.usize(..3)),
                random.choice(PIECES).unwrap(),
            );
            let (old, fresh) = (document.text().to_owned(), case.read(&text));
            document = document.updated(&text, &options);
            let seen = |document: &grammar_core::Document| {
                (document.highlights(), document.findings(Stage::Tables, &Cancel::default()), document.hover(start))
            };
            assert_eq!(seen(&document), seen(&fresh), "from\n{old}\nto\n{text}");
            assert!(document.completions(start, 9).is_none_or(|(span, _)| span.touches(start)));
            assert!(document.actions(Span::at(start), &[], false).iter().all(|action| action.edits.is_some()));
        }
    }
}

#[test]
fn later_findings_move_with_the_text_until_their_successors_come() {
    let old = read("E → E + E | n\n");
    let new = old.updated("# a comment\nE → E + E | n\n", &Options::default());
    let mut shown = findings(&old);
    for stage in [Stage::Rules, Stage::Tables] {
        shown = new.carry_over(
            new.findings(stage, &Cancel::default()).unwrap(),
            stage,
            if stage == Stage::Rules { old.text() } else { new.text() },
            &shown,
        );
        let covered: Vec<_> = shown.iter().map(|finding| (finding.code, &new.text()[finding.span.range()])).collect();
        assert_eq!(covered, [(Code::LeftRecursion, "E"), (Code::Ambiguity, "E + E")]);
    }
}

#[test]
fn a_cancelled_analysis_can_be_asked_for_again() {
    let (document, cancel) = (read("E → E + E | n\n"), Cancel::default());
    cancel.cancel();
    assert!(document.findings(Stage::Done, &cancel).is_err());
    assert_eq!(findings(&document).len(), 2);
}

#[test]
fn white_space_and_comments_move_every_place() {
    let all = cases::all();
    for mut random in seeds(600) {
        let case = random.choice(&all).unwrap();
        let (text, options) = (&case.text, case.options());
        let old = case.read(text);
        let Some(token) = random.choice(old.highlights()) else { continue };
        let at = if random.bool() { token.span.start() } else { token.span.end() };
        let longer = [&text[..at], random.choice([" ", " /* c */ ", "\n  "]).unwrap(), &text[at..]].concat();
        let seen = |it: &grammar_core::Document| {
            (it.rules(), it.hints(Span::new(0, it.text().len())), it.findings(Stage::Tables, &Cancel::default()))
        };
        let typed = old.updated(&longer, &options);
        assert_eq!(seen(&typed), seen(&case.read(&longer)), "{longer}");
        assert_eq!(seen(&typed.updated(text, &options)), seen(&old), "{longer}");
    }
}

#[test]
fn a_setting_below_the_sampled_text_still_changes_the_reading() {
    let text = format!("<s> ::= x [ <t> ]\n{}<t> ::= y\n", "# a remark that fills the sample\n".repeat(2_000));
    let mut document = read(&text);
    for (brackets, productions) in [("operators", 3), ("terminals", 2)] {
        document = document.updated(&format!("{text}# bnf-lsp: brackets={brackets}\n"), &Options::default());
        assert_eq!(document.productions().len(), productions);
    }
}
