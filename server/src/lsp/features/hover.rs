//! Hovers, as Markdown or as plain text. For a client that follows our links, each member of a set can be asked why.

use grammar_core::{Block, Finding, Members};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};
use serde_json::{Value, json};

use crate::lsp::revision::Revision;
use crate::render::{fence, markdown_code, markdown_text, side_by_side, telling_members};

/// Members of a set that get a link. Both sets then still fit above the fold of a hover.
const MOST_LINKS: usize = 16;

pub fn at(revision: &Revision, position: Position) -> Option<Hover> {
    let (document, offset) = (revision.document(), revision.lines.offset(position));
    let hover = document.hover(offset);
    let shown = revision.shown().filter(|(shown, _)| shown.text() == document.text());
    let ambiguity = shown.as_ref().and_then(|(_, findings)| {
        findings.iter().find(|finding| !finding.trees.is_empty() && finding.span.touches(offset))
    });
    let span = hover.as_ref().map(|hover| hover.span).or(ambiguity.map(|finding| finding.span))?;
    let rule = hover.as_ref().and_then(|hover| hover.rule.as_deref()).filter(|_| revision.abilities.links);
    let writer = Writer { revision, rule: rule.and_then(|rule| Some((rule, document.set_members(rule)?))) };
    let mut paragraphs = ambiguity.map(|finding| writer.ambiguity(finding)).unwrap_or_default();
    paragraphs.extend(hover.iter().flat_map(|hover| writer.paragraphs(&hover.blocks)));
    let kind = if revision.abilities.markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value: paragraphs.join("\n\n") }),
        range: Some(revision.lines.range(span)),
    })
}

struct Writer<'a> {
    revision: &'a Revision,
    /// The rule whose sets are written as links.
    rule: Option<(&'a str, Members)>,
}

impl Writer<'_> {
    /// Facts that follow each other make one list.
    fn paragraphs(&self, blocks: &[Block]) -> Vec<String> {
        let write = |block| if self.revision.abilities.markdown { self.markdown(block) } else { plain(block) };
        let groups = blocks.chunk_by(|a, b| matches!((a, b), (Block::Fact(..), Block::Fact(..))));
        groups.map(|lines| lines.iter().map(write).collect::<Vec<_>>().join("\n")).collect()
    }

    /// A client with links gets the notes and related places here, below the trees, and not in the diagnostic.
    fn ambiguity(&self, finding: &Finding) -> Vec<String> {
        let mut blocks = vec![Block::Drawing(side_by_side(&finding.trees))];
        if !self.revision.abilities.links {
            blocks.extend(finding.sentence.clone().map(|sentence| Block::Fact("Ambiguous sentence", sentence)));
            return self.paragraphs(&blocks);
        }
        blocks.extend(finding.notes.iter().cloned().map(Block::Text));
        let places = finding.related.iter().map(|related| {
            let position = self.revision.lines.position(related.span.start());
            let label = format!("Line {}", position.line + 1);
            let link = self.link(&label, "bnf.goTo", json!({"position": position}), "Go there");
            format!("- {link}: {}", prose(&related.message))
        });
        let mut paragraphs = self.paragraphs(&blocks);
        paragraphs.extend((!finding.related.is_empty()).then(|| places.collect::<Vec<_>>().join("\n")));
        paragraphs.push("---".to_owned());
        paragraphs
    }

    fn markdown(&self, block: &Block) -> String {
        let fenced = |language: &str, text: &str| format!("{0}{language}\n{text}\n{0}", fence(text, 3));
        match (block, &self.rule) {
            (Block::Source(text), _) => fenced("bnf", text),
            (Block::Drawing(text), _) => fenced("text", text),
            (Block::Fact("First", _), Some((rule, sets))) => {
                format!("- **First** {}", self.set(rule, "first", &sets.first, sets.nullable))
            }
            (Block::Fact("Follow", _), Some((rule, sets))) => {
                format!("- **Follow** {}", self.set(rule, "follow", &sets.follow, false))
            }
            (Block::Fact(label, value), _) => format!("- **{label}** {}", markdown_code(value)),
            (other, _) => prose(&plain(other)),
        }
    }

    fn set(&self, rule: &str, set: &str, members: &[String], nullable: bool) -> String {
        let why =
            |label: &str, why: Value, title| self.link(label, "bnf.why", json!({"rule": rule, "why": why}), title);
        let ask = |member: &String| {
            // Not every reader of Markdown takes a longer fence inside a link.
            let label = if member.contains('`') { markdown_text(member) } else { markdown_code(member) };
            why(&label, json!({"set": set, "member": member}), "Why is it in this set?")
        };
        let mut links: Vec<String> = telling_members(members, MOST_LINKS).map(ask).collect();
        links.extend(nullable.then(|| why("`ε`", json!({"set": "nullable"}), "Why can the rule be empty?")));
        if members.len() > MOST_LINKS {
            links.push(why(&format!("… all {}", members.len()), json!({"set": set}), "Open the whole set"));
        }
        if links.is_empty() { "`{ }`".to_owned() } else { links.join(" ") }
    }

    /// `label` is Markdown. All but letters and digits of the argument are escaped, so no grammar can end the link.
    fn link(&self, label: &str, command: &str, mut argument: Value, title: &str) -> String {
        argument["uri"] = json!(self.revision.uri);
        let escape =
            |byte: u8| if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("%{byte:02X}") };
        // VS Code undoes the escapes twice, so a percent sign goes as an escape of JSON.
        let arguments = json!([argument]).to_string().replace('%', "\\u0025");
        format!("[{label}](command:{command}?{} \"{title}\")", arguments.bytes().map(escape).collect::<String>())
    }
}

/// Symbols stand between backticks, in our sentences and in authors' comments. All else is made literal.
fn prose(text: &str) -> String {
    if text.matches('`').count() % 2 == 1 || text.contains("``") {
        return markdown_text(text);
    }
    let parts = text.split('`').enumerate();
    parts.map(|(index, part)| if index % 2 == 1 { markdown_code(part) } else { markdown_text(part) }).collect()
}

fn plain(block: &Block) -> String {
    match block {
        Block::Source(text) | Block::Drawing(text) | Block::Text(text) => text.clone(),
        Block::Fact(label, value) => format!("{label}: {value}"),
        _ => String::new(),
    }
}
