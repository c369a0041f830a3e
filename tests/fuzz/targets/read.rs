//! Any text can be read and asked about, and an edit gives what a fresh reading gives.
#![no_main]

use bnf_lsp_fuzz::Input;
use grammar_core::{Cancel, Export, Span, Stage};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = Input::new(bytes) else { return };
    let (text, [start, end], cancel) = (input.text, input.places, Cancel::default());
    let fresh = input.read(text);
    let typed = input.read(&[&text[..start], &text[end..]].concat()).updated(text, &input.options);
    assert_eq!(typed.highlights(), fresh.highlights());
    assert_eq!(typed.rules(), fresh.rules());
    // The searches are slow, so most inputs go without.
    let stage = if start % 8 == 1 { Stage::Done } else { Stage::Tables };
    for finding in fresh.findings(stage, &cancel).unwrap() {
        assert!(
            text.get(finding.span.range()).is_some()
                && finding.related.iter().all(|related| text.get(related.span.range()).is_some())
        );
    }
    let _ = (fresh.hover(start), fresh.completions(start, 9), fresh.enclosing(start), fresh.rename(start, "other"));
    let _ = (fresh.hints(Span::new(start, end)), fresh.folds(), fresh.uses(), fresh.rule_facts(), fresh.reading());
    let _ = fresh.export(Export::ALL[end % Export::ALL.len()]);
});
