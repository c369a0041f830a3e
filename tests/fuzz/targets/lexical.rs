//! Any input can be parsed at either level, and the verdict is the same with and without a tree.
#![no_main]

use bnf_lsp_fuzz::Input;
use grammar_core::{Cancel, Parse, Sampling};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(mut input) = Input::new(bytes) else { return };
    let ([start, end], cancel) = (input.places, Cancel::default());
    if let Some(level) = ["tokens", "characters"].get(start % 3) {
        input.options.defaults.set("level", level).unwrap();
    }
    let document = input.read(input.text);
    let sentences = document.generate(Sampling::Random(end as u64), 3, 12).unwrap_or_default().sentences;
    for text in sentences.iter().map(String::as_str).chain([&input.text[start..end]]) {
        let whole = document.parse_bytes(text.as_bytes(), &cancel);
        if let (Ok(parse), Ok(accepts)) = (whole, document.accepts(text.as_bytes(), &cancel)) {
            assert_eq!(matches!(parse, Parse::Accepted(_)), accepts, "{text:?}");
        }
    }
});
