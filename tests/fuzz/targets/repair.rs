//! A repair of a conflict breaks no rule, and no sentence tells its result from the grammar before it.
#![no_main]

use bnf_lsp_fuzz::Input;
use grammar_core::{Cancel, Code, Edit, Sameness, Span, Stage};

/// Bytes of a grammar. A search for repairs on a longer one takes too long to try many.
const LONGEST: usize = 160;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = Input::new(bytes).filter(|input| input.text.len() <= LONGEST) else { return };
    let (old, cancel) = (input.read(input.text), Cancel::default());
    let mut findings = old.findings(Stage::Done, &cancel).unwrap();
    findings.retain(|finding| matches!(finding.code, Code::Ambiguity | Code::LrConflict | Code::Ll1Conflict));
    let Some(finding) = findings.get(input.places[0] % findings.len().max(1)) else { return };
    let actions = old.actions(Span::at(finding.span.start()), &[(finding.code, finding.span)], false);
    let Some(repair) = actions.into_iter().find(|action| action.preferred && action.restructures) else { return };
    let text = Edit::apply(&repair.edits.unwrap(), input.text);
    let new = input.read(&text);
    assert!(new.syntax_errors() <= old.syntax_errors(), "{text}");
    assert_ne!(old.compare(&new, &cancel).unwrap().verdict, Sameness::Different, "{}\n{text}", repair.title);
});
