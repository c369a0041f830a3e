//! The formatter moves only white space, keeps the grammar, and is stable.
#![no_main]

use bnf_lsp_fuzz::Input;
use grammar_core::{Document, Edit, Span};

fn formatted(document: &Document) -> String {
    Edit::apply(&document.format(Span::new(0, document.text().len())), document.text())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = Input::new(bytes) else { return };
    let old = input.read(input.text);
    let new = input.read(&formatted(&old));
    let visible = |text: &str| text.replace(|c: char| c.is_whitespace() || "\u{feff}\u{200b}\u{1a}".contains(c), "");
    assert_eq!(visible(new.text()), visible(old.text()));
    assert_eq!(new.productions(), old.productions());
    assert_eq!(formatted(&new), new.text());
});
