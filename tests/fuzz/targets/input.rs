//! What the targets make of the fuzzer's bytes.

use grammar_core::{Document, Family, Options};

/// A grammar, and two places in it. The first byte may name a notation, and the next two give the places.
pub struct Input<'a> {
    pub text: &'a str,
    pub options: Options,
    pub places: [usize; 2],
}

impl<'a> Input<'a> {
    pub fn new(bytes: &'a [u8]) -> Option<Input<'a>> {
        let (&[notation, one, other], text) = bytes.split_first_chunk()?;
        let (text, mut options) = (std::str::from_utf8(text).ok()?, Options::default());
        if let Some(family) = Family::ALL.get(usize::from(notation)) {
            options.defaults.set("notation", family.name()).ok()?;
        }
        let mut places = [one, other].map(|share| text.floor_char_boundary(text.len() * usize::from(share) / 255));
        places.sort_unstable();
        Some(Input { text, options, places })
    }

    pub fn read(&self, text: &str) -> Document {
        Document::new(text, &self.options)
    }
}
