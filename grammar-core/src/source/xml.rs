//! The `<sourcecode>` and `<artwork>` elements of xml2rfc, and the `<pre>` elements of HTML.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{Block, Piece, Writing, grammar_label};
use crate::syntax::Span;

const ELEMENTS: [&str; 3] = ["sourcecode", "artwork", "pre"];

/// An element whose end is yet to come.
struct Open {
    name: String,
    block: Block,
    /// Child elements that are open.
    depth: usize,
}

/// The blocks, and the place of the fault that ended the search, if any.
pub(super) fn blocks(text: &str) -> (Vec<Block>, Option<Span>) {
    let body = text.trim_start_matches('\u{feff}');
    let base = text.len() - body.len();
    let mut reader = Reader::from_str(body);
    // HTML, and a document that is being typed, are not well-formed.
    let config = reader.config_mut();
    (config.check_end_names, config.allow_unmatched_ends, config.allow_dangling_amp) = (false, true, true);
    let (mut blocks, mut open) = (Vec::new(), None::<Open>);
    loop {
        let start = base + reader.buffer_position() as usize;
        let event = reader.read_event();
        let span = Span::new(start, base + reader.buffer_position() as usize);
        let fault = Some(Span::at(text.floor_char_boundary(start)));
        match (event, &mut open) {
            (Ok(Event::Eof), None) => return (blocks, None),
            (Ok(Event::Eof) | Err(_), _) => return (blocks, fault),
            (Ok(Event::Start(tag)), None) => open = Open::at(&tag),
            (Ok(Event::End(tag)), Some(element)) if tag.name().as_ref().eq_ignore_ascii_case(&element.name) => {
                blocks.extend(open.take().map(|element| element.block));
            }
            (Ok(event), Some(element)) => element.take_in(&event, text, span),
            (Ok(_), None) => {}
        }
    }
}

impl Open {
    fn at(tag: &BytesStart) -> Option<Open> {
        let name = tag.name().as_ref().to_lowercase();
        ELEMENTS.contains(&name.as_str()).then(|| Open {
            name,
            block: Block { label: label(tag), pieces: Vec::new() },
            depth: 0,
        })
    }

    fn take_in(&mut self, event: &Event, text: &str, span: Span) {
        let is_code = |name: &str| name.eq_ignore_ascii_case("code");
        let (span, writing) = match event {
            // HTML wraps the whole of a block in `<code>`.
            Event::Start(tag) if is_code(tag.name().as_ref()) => {
                if self.block.label.is_empty() {
                    self.block.label = label(tag);
                }
                return;
            }
            Event::End(tag) if is_code(tag.name().as_ref()) => return,
            Event::Start(_) => return self.depth += 1,
            Event::End(_) => return self.depth = self.depth.saturating_sub(1),
            Event::Text(_) => (span, if self.depth > 0 { Writing::Marked } else { Writing::Escaped }),
            Event::CData(_) => (Span::new(span.start() + "<![CDATA[".len(), span.end() - "]]>".len()), Writing::Cdata),
            Event::GeneralRef(_) => (span, character(&text[span.range()]).map_or(Writing::Unknown, Writing::Reference)),
            _ => return,
        };
        self.block.pieces.push(Piece::new(span, writing));
    }
}

/// xml2rfc's `type`, or a grammar's label among HTML's classes.
fn label(tag: &BytesStart) -> String {
    let labels = tag.html_attributes().flatten().filter_map(|attribute| match attribute.key.as_ref() {
        "type" | "lang" => Some(attribute.value.to_lowercase()),
        "class" => attribute.value.split([' ', '-']).find_map(grammar_label).map(str::to_owned),
        _ => None,
    });
    labels.max_by_key(|label| grammar_label(label).is_some()).unwrap_or_default()
}

fn character(reference: &str) -> Option<char> {
    match reference {
        // Nearly every xml2rfc source declares these two.
        "&nbsp;" => Some(' '),
        "&nbhy;" => Some('-'),
        _ => quick_xml::escape::unescape(reference).ok()?.parse().ok(),
    }
}
