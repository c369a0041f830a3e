//! Tests of `grammar-core` through its public facade. Property tests compare it with the naive definitions in `model`.

mod actions;
mod cases;
mod conflicts;
mod diff;
mod document_edits;
mod documents;
mod exports;
mod formatter;
mod hovers;
mod imports;
mod incremental;
mod layers;
mod levels;
mod messages;
mod model;
mod naive_ll;
mod naive_lr;
mod notations;
mod oracle;
mod parsing;
mod random_repairs;
mod repair_refusals;
mod repairs;
mod rewrites;
mod same_tokens;
mod sets;
mod tables;
mod trials;
mod why;
mod witnesses;

use grammar_core::{Cancel, Document, Finding, Options, Span, Stage};

fn read(text: &str) -> Document {
    Document::new(text, &Options::default())
}

fn read_as(extension: &str, text: &str) -> Document {
    let mut options = Options::default();
    options.extension = extension.to_owned();
    Document::new(text, &options)
}

fn findings(document: &Document) -> Vec<Finding> {
    document.findings(Stage::Done, &Cancel::default()).unwrap()
}

/// Takes out the `$0` that marks the cursor, or the two that mark a selection.
fn cursor(fixture: &str) -> (String, Span) {
    let start = fixture.find("$0").expect("no $0 in the fixture");
    let end = fixture.rfind("$0").unwrap();
    (fixture.replace("$0", ""), Span::new(start, if end > start { end - 2 } else { start }))
}

/// The seeds of a property test. `BNF_LSP_SEEDS=50` runs fifty times as many.
fn seeds(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let times = std::env::var("BNF_LSP_SEEDS").map_or(1, |times| times.parse().unwrap());
    (0..count * times).map(fastrand::Rng::with_seed)
}
