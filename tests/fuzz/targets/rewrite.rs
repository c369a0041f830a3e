//! Rewrites break no rule, and keep the lengths of the shortest sentences.
#![no_main]

use bnf_lsp_fuzz::Input;
use grammar_core::{Cancel, Document, Edit, Fix, Sampling, Span, Stage};

/// Whether there is a sentence of at most 0, 1, 2 and 3 tokens.
fn lengths(document: &Document) -> [bool; 4] {
    [0, 1, 2, 3].map(|longest| document.generate(Sampling::Shortest, 0, longest).is_ok())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = Input::new(bytes).filter(|input| input.text.len() < 400) else { return };
    let (old, [start, end]) = (input.read(input.text), input.places);
    let findings = old.findings(Stage::Rules, &Cancel::default()).unwrap();
    let here: Vec<_> = findings
        .iter()
        .filter(|finding| finding.span.touches(start))
        .map(|finding| (finding.code, finding.span))
        .collect();
    // These change the grammar or its reading on purpose.
    let is_deliberate =
        |id: &str| ["settle", "correct-name", "create-rule", "declare-token"].iter().any(|own| id.starts_with(own));
    let actions = old.actions(Span::new(start, if end % 2 == 0 { start } else { end }), &here, false);
    let rewritten = actions
        .into_iter()
        .filter(|action| !is_deliberate(&action.id))
        .map(|action| Edit::apply(&action.edits.unwrap(), input.text));
    // Making a grammar LL(1) is the others in sequence, and then a long search.
    let fixes: Vec<Fix> = Fix::ALL.iter().copied().filter(|&fix| fix != Fix::Ll1).collect();
    for text in rewritten.chain([old.fix(&[fixes[end % fixes.len()]]).text]) {
        let new = input.read(&text);
        assert!(new.syntax_errors() <= old.syntax_errors(), "{text}");
        assert_eq!(lengths(&new), lengths(&old), "{text}");
    }
});
