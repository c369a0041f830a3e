//! A grammar and a copy with a piece cut out: each witness is a sentence of one alone, and no proof contradicts it.
#![no_main]

use bnf_lsp_fuzz::Input;
use grammar_core::{Cancel, Parse, Target};

/// Bytes of a grammar. A comparison of longer ones takes too long to try many.
const LONGEST: usize = 200;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = Input::new(bytes).filter(|input| input.text.len() <= LONGEST) else { return };
    let (text, [start, end], cancel) = (input.text, input.places, Cancel::default());
    let (old, new) = (input.read(text), input.read(&[&text[..start], &text[end..]].concat()));
    let comparison = old.compare(&new, &cancel).unwrap();
    let sides = [
        (comparison.only_old, comparison.old_within_new, &old, &new),
        (comparison.only_new, comparison.new_within_old, &new, &old),
    ];
    for (witness, is_within, with, without) in sides {
        let Some(witness) = witness else { continue };
        assert!(!is_within);
        // A byte that is not UTF-8 is only spelled in the text.
        if witness.text.contains("\\x") {
            continue;
        }
        assert!(!matches!(with.parse(&witness.text, &cancel), Ok(Parse::Rejected(_))), "{witness:?}");
        // `parse` takes choice as free, so it accepts what a PEG loses by the order of its alternatives.
        let is_accepted = matches!(without.parse(&witness.text, &cancel), Ok(Parse::Accepted(_)));
        assert!(!is_accepted || without.target() == Target::Peg, "{witness:?}");
    }
});
