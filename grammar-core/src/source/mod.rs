//! Which parts of a file are grammar: all of it, or the blocks of a Markdown file, an XML source or an RFC's text.
//!
//! The blocks are copied into one [`Excerpt`], which the rest of the library reads like a file of its own. So no
//! rewrite ever sees the text around them, and an edit reaches the document only through [`Excerpt::write_back`].

mod evidence;
mod excerpt;
mod format;
mod markdown;
mod rfc;
mod write_back;
mod xml;

pub(crate) use evidence::plainly_holds_rules;
pub(crate) use excerpt::Excerpt;
pub use format::DocumentFormat;

use crate::syntax::Span;

/// Labels that say "this is grammar". A number may follow, as in `abnf7230`.
const GRAMMAR_LABELS: [&str; 3] = ["abnf", "ebnf", "bnf"];
/// Labels under which a block may be a grammar or something else, each with the file extension that it stands for.
const DOUBTFUL_LABELS: [(&str, &str); 17] = [
    ("", ""),
    ("text", ""),
    ("txt", ""),
    ("plain", ""),
    ("plaintext", ""),
    ("none", ""),
    ("grammar", ""),
    ("syntax", ""),
    ("rbnf", "bnf"),
    ("peg", "peg"),
    ("gbnf", "gbnf"),
    ("lark", "lark"),
    ("antlr", "g4"),
    ("antlr4", "g4"),
    ("g4", "g4"),
    ("yacc", ""),
    ("bison", ""),
];

/// A fence, an element, or a run of rules between paragraphs.
struct Block {
    /// Its language in lower case; empty where it has none.
    label: String,
    pieces: Vec<Piece>,
}

/// A stretch of a block that has no markup in it.
#[derive(Clone, Copy)]
struct Piece {
    span: Span,
    /// Bytes just before it that belong to a container, such as the `>` of a block quote.
    margin: usize,
    writing: Writing,
}

/// How the document spells a piece of grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Writing {
    Verbatim,
    /// XML's character data, where `<` and `&` must be escaped.
    Escaped,
    /// XML's CDATA section, which cannot hold `]]>`.
    Cdata,
    /// A reference such as `&lt;`.
    Reference(char),
    /// Inside a child element, such as a link around a name. Only a word may take its place.
    Marked,
    /// A reference to an entity whose text is not known.
    Unknown,
    /// One byte that is read as a space, and must stay.
    Hidden,
}

/// The grammar of a document.
pub(crate) struct Source {
    pub format: DocumentFormat,
    pub excerpt: Excerpt,
    /// The file extension that the blocks' language stands for.
    pub extension: &'static str,
    /// Where each block starts that is labelled as a grammar in another notation than the one that is read.
    pub other_notation: Vec<Span>,
    /// Where the XML is so broken that nothing after it is read.
    pub ill_formed: Option<Span>,
}

impl Source {
    /// `None` for a file that is all grammar. With `labelled_only`, a block must say that it is grammar.
    pub fn of(text: &str, extension: &str, labelled_only: bool) -> Option<Source> {
        let format = DocumentFormat::of(text, extension, labelled_only)?;
        let (blocks, ill_formed) = match format {
            // Most documents have no grammar, and an editor asks again at each key.
            DocumentFormat::Markdown if labelled_only && !names_a_grammar(text) => (Vec::new(), None),
            DocumentFormat::Markdown => (markdown::blocks(text), None),
            DocumentFormat::Xml => xml::blocks(text),
            DocumentFormat::Rfc => (rfc::blocks(text), None),
        };
        let (labelled, others): (Vec<_>, Vec<_>) = blocks.into_iter().partition(|block| block.language().is_some());
        let (blocks, extension, other_notation) = match main_language(&labelled) {
            Some(main) => {
                // `bnf` and `ebnf` are used for one another, but ABNF is never mixed with them.
                let (read, left): (Vec<_>, Vec<_>) =
                    labelled.into_iter().partition(|block| (block.language() == Some("abnf")) == (main == "abnf"));
                (read, main, left.iter().filter_map(|block| block.first_line(text)).collect())
            }
            None if labelled_only => (Vec::new(), "", Vec::new()),
            None => {
                let blocks = with_rules(text, others);
                let mut extensions = blocks.iter().filter_map(Block::doubtful_extension);
                let extension = extensions.find(|extension| !extension.is_empty()).unwrap_or_default();
                (blocks, extension, Vec::new())
            }
        };
        Some(Source { format, excerpt: Excerpt::new(text, &blocks), extension, other_notation, ill_formed })
    }
}

fn names_a_grammar(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'b', b'B', bytes)
        .any(|at| bytes.get(at..at + 3).is_some_and(|word| word.eq_ignore_ascii_case(b"bnf")))
}

fn grammar_label(word: &str) -> Option<&'static str> {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    GRAMMAR_LABELS.into_iter().find(|label| stem.eq_ignore_ascii_case(label))
}

/// The language that most of the text is labelled with.
fn main_language(blocks: &[Block]) -> Option<&'static str> {
    let bytes = |language: &str| -> usize {
        let blocks = blocks.iter().filter(|block| block.language() == Some(language));
        blocks.flat_map(|block| &block.pieces).map(|piece| piece.span.len()).sum()
    };
    GRAMMAR_LABELS.into_iter().filter(|language| bytes(language) > 0).max_by_key(|language| bytes(language))
}

/// Of blocks that do not say that they are grammar, those that plainly are.
fn with_rules(text: &str, mut blocks: Vec<Block>) -> Vec<Block> {
    blocks.retain(|block| block.doubtful_extension().is_some());
    let sketches: Vec<_> = blocks.iter().map(|block| evidence::Sketch::of_block(&block.text(text))).collect();
    let chosen = evidence::choose(&sketches);
    blocks.into_iter().zip(chosen).filter_map(|(block, is_chosen)| is_chosen.then_some(block)).collect()
}

impl Block {
    fn language(&self) -> Option<&'static str> {
        grammar_label(&self.label)
    }

    fn doubtful_extension(&self) -> Option<&'static str> {
        DOUBTFUL_LABELS.iter().find(|(label, _)| *label == self.label).map(|&(_, extension)| extension)
    }

    fn text(&self, document: &str) -> String {
        let mut text = String::new();
        self.pieces.iter().for_each(|piece| piece.decode(document, &mut text));
        text
    }

    fn first_line(&self, document: &str) -> Option<Span> {
        self.pieces.iter().find_map(|piece| {
            let text = document[piece.span.range()].trim_start();
            let start = piece.span.end() - text.len();
            text.lines().next().map(|line| Span::new(start, start + line.trim_end().len()))
        })
    }
}

impl Piece {
    fn new(span: Span, writing: Writing) -> Piece {
        Piece { span, margin: 0, writing }
    }

    fn decode(&self, document: &str, text: &mut String) {
        match self.writing {
            Writing::Reference(character) => text.push(character),
            Writing::Hidden => text.push(' '),
            _ => text.push_str(&document[self.span.range()]),
        }
    }
}

/// The lines of a stretch of text, each with its line break.
fn lines(text: &str, within: Span) -> impl Iterator<Item = Span> {
    let (text, mut at) = (&text[..within.end()], within.start());
    std::iter::from_fn(move || {
        let start = at;
        at = crate::syntax::next_line(text, start);
        (start < at).then(|| Span::new(start, at))
    })
}
