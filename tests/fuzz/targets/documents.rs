//! A grammar inside a document, or one that imports another, keeps its findings and edits where they belong.
#![no_main]

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bnf_lsp_fuzz::Input;
use grammar_core::{Cancel, Document, Edit, Files, Fix, Span, Stage};

/// The extension of each kind of document, and what stands before and after a block of grammar in it.
const FRAMES: [[&str; 3]; 4] = [
    ["md", "# Syntax\n\nSome prose.\n\n```bnf\n", "\n```\n\nMore prose.\n"],
    ["md", "> ```abnf\n> ", "\n> ```\n\nMore prose.\n"],
    ["xml", "<rfc><sourcecode type=\"abnf\">\n", "\n</sourcecode></rfc>\n"],
    ["txt", "Request for Comments: 0\n\n1.  Syntax\n\n   ", "\n\n2.  Security\n"],
];

/// Every import leads to the same text, so that circles are common.
struct Imported(Arc<str>);

impl Files for Imported {
    fn path(&self) -> &Path {
        Path::new("main")
    }

    fn find(&self, _: &Path, name: &Path, _: bool) -> Result<(PathBuf, Arc<str>), String> {
        Ok((name.to_owned(), Arc::clone(&self.0)))
    }
}

/// Returns the text after formatting, and after one fix.
fn rewritten(document: &Document, [offset, choice]: [usize; 2]) -> [String; 2] {
    let text = document.text();
    for finding in document.findings(Stage::Tables, &Cancel::default()).unwrap() {
        assert!(text.get(finding.span.range()).is_some());
        assert!(finding.related.iter().all(|related| text.get(related.span.range()).is_some()));
    }
    let offset = text.floor_char_boundary(offset);
    let _ = (document.hover(offset), document.rename(offset, "other"), document.highlights());
    let fix = [Fix::Useless, Fix::MergeHeads, Fix::LeftRecursion, Fix::LeftFactor][choice % 4];
    [Edit::apply(&document.format(Span::new(0, text.len())), text), document.fix(&[fix]).text]
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(mut input) = Input::new(bytes) else { return };
    let (first, second) = input.text.split_at(input.places[0]);
    match FRAMES.get(input.places[1] % (FRAMES.len() + 1)) {
        Some([extension, before, after]) => {
            input.options.extension = (*extension).to_owned();
            let text = [before, first, after, before, second, after].concat();
            let document = input.read(&text);
            let is_outside = |offset| document.document_format().is_some() && !document.is_in_grammar(offset);
            for new in rewritten(&document, input.places) {
                assert!(!is_outside(0) || new.starts_with(&before[..3]), "{new}");
                assert!(!is_outside(text.len() - 3) || new.ends_with(&after[after.len() - 3..]), "{new}");
            }
        }
        None => {
            input.options.defaults.set("import", "other.bnf").unwrap();
            rewritten(&Document::with_files(first, &input.options, None, &Imported(second.into())), input.places);
        }
    }
});
