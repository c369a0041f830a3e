//! A document that has a grammar inside: its text, and the grammar that its blocks make when read as one file.

use std::sync::Arc;

use super::copies::Copies;
use super::{Document, Files, Options};
use crate::limits;
use crate::source::{Excerpt, Source};
use crate::syntax::{Entry, Span, Syntax, TokenKind};

pub(crate) struct Host {
    pub text: Arc<str>,
    pub source: Source,
    /// The grammar of the excerpt, with the copies of rules blanked out.
    pub analysed: Document,
    /// The same with the copies, if there are any.
    with_copies: Option<Document>,
    pub copies: Copies,
    /// What is blanked out so that nothing runs on from one block into the next, in the order of the text.
    pub overruns: Vec<Overrun>,
}

#[derive(Clone, Copy)]
pub(crate) enum Overrun {
    /// Text at the start of a block that is no rule, and does not plainly go on with the one above.
    Fragment(Span),
    /// A comment or an action that its own block does not close.
    Unclosed(Span),
}

impl Overrun {
    pub fn span(self) -> Span {
        let (Overrun::Fragment(span) | Overrun::Unclosed(span)) = self;
        span
    }
}

impl Host {
    pub fn read(
        text: &str,
        source: Source,
        options: &Options,
        previous: Option<&Document>,
        files: Option<&dyn Files>,
    ) -> Host {
        let options = Options { extension: source.extension.to_owned(), is_excerpt: true, ..options.clone() };
        let read = |text: &str, previous| Document::read_grammar(text, &options, previous, files);
        let mut written = read(&source.excerpt.text, previous.map(Document::as_written));
        let mut overruns = Vec::new();
        for _ in 0..limits::OVERRUN_ROUNDS {
            let entries = written.own_syntax().entries.iter();
            let found: Vec<Overrun> = entries.filter_map(|entry| overrun(entry, &source.excerpt)).collect();
            if found.is_empty() {
                break;
            }
            let text = blanked(written.text(), found.iter().map(|overrun| overrun.span()));
            written = Document::read_grammar(&text, &options, Some(&written), files);
            overruns.extend(found);
        }
        overruns.sort_unstable_by_key(|overrun| overrun.span());
        let copies = Copies::find(&written, &source.excerpt);
        let (analysed, with_copies) = match copies.spans().next() {
            Some(_) => {
                (read(&blanked(written.text(), copies.spans()), previous.map(Document::analysed)), Some(written))
            }
            None => (written, None),
        };
        Host { text: text.into(), source, analysed, with_copies, copies, overruns }
    }

    /// The grammar with every rule as it is written, copies too.
    pub fn as_written(&self) -> &Document {
        self.with_copies.as_ref().unwrap_or(&self.analysed)
    }
}

/// The part of an entry that must go for it to end with its block.
fn overrun(entry: &Entry, excerpt: &Excerpt) -> Option<Overrun> {
    let last_block = |span: Span| excerpt.block_at(span.end().saturating_sub(1));
    let mut block = excerpt.block_at(entry.span.start());
    if block == last_block(entry.span) {
        return None;
    }
    let mut previous = TokenKind::Definer;
    for token in &entry.tokens {
        let own = excerpt.block_at(token.span.start());
        if own != last_block(token.span) && token.kind != TokenKind::Prose {
            return Some(Overrun::Unclosed(Span::new(token.span.start(), excerpt.blocks().nth(own)?.end())));
        }
        if token.kind == TokenKind::Comment {
            continue;
        }
        let goes_on = matches!(token.kind, TokenKind::Bar | TokenKind::Terminator)
            || matches!(previous, TokenKind::Bar | TokenKind::Comma | TokenKind::Open);
        if own != block && !goes_on {
            return Some(Overrun::Fragment(Span::new(token.span.start(), entry.span.end())));
        }
        (block, previous) = (own, token.kind);
    }
    None
}

/// The text with spaces in place of some stretches, which come in order. Every offset and line stays the same.
fn blanked(text: &str, spans: impl Iterator<Item = Span>) -> String {
    let mut result = String::with_capacity(text.len());
    for span in spans {
        result.push_str(&text[result.len()..span.start()]);
        let blank = |byte: u8| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' };
        result.extend(text[span.range()].bytes().map(blank));
    }
    result.push_str(&text[result.len()..]);
    result
}

impl Document {
    /// The grammar as a file of its own, in whose text all spans of lints and rewrites lie.
    pub(crate) fn analysed(&self) -> &Document {
        self.host.as_ref().map_or(self, |host| &host.analysed)
    }

    /// Like [`Document::analysed`], but with the copies that a document has of its rules.
    pub(crate) fn as_written(&self) -> &Document {
        self.host.as_ref().map_or(self, |host| host.as_written())
    }

    /// The tree without imported rules.
    pub(crate) fn own_syntax(&self) -> &Syntax {
        self.imports.own.as_ref().unwrap_or(self.syntax())
    }
}
