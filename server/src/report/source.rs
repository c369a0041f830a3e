//! The grammar as every section sees it: its rules, their anchors, and places in its text.

use std::collections::HashMap;
use std::fmt::Write;

use grammar_core::{Cancel, Document, Rule, Span};
use lsp_types::Position;
use maud::{Markup, html};

use super::{limits, text};
use crate::convert::Lines;

pub struct Source<'a> {
    pub document: &'a Document,
    pub cancel: &'a Cancel,
    pub rules: Vec<Rule>,
    /// The start symbols, as indices into `rules`.
    pub starts: Vec<usize>,
    /// The pixels that a picture should fit in.
    pub width: usize,
    by_name: HashMap<String, usize>,
    /// With their rules, in the order of the text.
    definitions: Vec<(Span, usize)>,
    lines: Lines,
}

impl<'a> Source<'a> {
    pub fn new(document: &'a Document, lines: Lines, width: Option<usize>, cancel: &'a Cancel) -> Source<'a> {
        let rules = document.rules();
        let by_name: HashMap<_, _> = rules.iter().enumerate().map(|(index, rule)| (rule.name.clone(), index)).collect();
        let starts = document.starts().iter().filter_map(|name| by_name.get(name).copied()).collect();
        let mut definitions = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            definitions.extend(rule.definitions.iter().map(|definition| (definition.span, index)));
        }
        definitions.sort_by_key(|(span, _)| span.start());
        let width = width.unwrap_or(limits::WIDTH).clamp(limits::LEAST_WIDTH, limits::WIDTH);
        Source { document, cancel, rules, starts, width, by_name, definitions, lines }
    }

    pub fn rule_named(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub fn position(&self, span: Span) -> Position {
        self.lines.position(span.start())
    }

    /// The lines of each definition of a rule, such as `3-5 9-9`, by which an editor finds the rule of its cursor.
    pub fn line_ranges(&self, rule: usize) -> String {
        let ranges = self.rules[rule].definitions.iter().map(|definition| self.lines.range(definition.span));
        ranges.map(|range| format!("{}-{}", range.start.line, range.end.line)).collect::<Vec<_>>().join(" ")
    }

    /// The id of a rule's diagram, if the page lists it. It comes from the name, so that it outlasts edits.
    pub fn anchor(&self, rule: usize) -> Option<String> {
        let name = &self.rules[rule].name;
        if rule >= limits::RULES {
            return None;
        } else if name.len() > limits::SYMBOL {
            return Some(format!("rule.{rule}"));
        }
        let mut anchor = "rule-".to_owned();
        for byte in name.bytes() {
            if byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_') {
                anchor.push(char::from(byte));
            } else {
                let _ = write!(anchor, ".{byte:02x}");
            }
        }
        Some(anchor)
    }

    /// A rule's name, linked where the page lists the rule.
    pub fn link(&self, rule: usize) -> Markup {
        let name = text::symbol(&self.rules[rule].spelling);
        match self.anchor(rule) {
            Some(anchor) => html! { a.name href={ "#" (anchor) } { (name) } },
            None => html! { code { (name) } },
        }
    }

    /// The rule in which a cursor is, or else the last one before it.
    pub fn rule_before(&self, offset: usize) -> Option<usize> {
        let after = self.definitions.partition_point(|(definition, _)| definition.start() <= offset);
        self.definitions[..after].last().map(|&(_, rule)| rule)
    }

    /// The rule in which a place is.
    pub fn rule_at(&self, span: Span) -> Option<usize> {
        let after = self.definitions.partition_point(|(definition, _)| definition.start() <= span.start());
        let &(definition, rule) = self.definitions[..after].last()?;
        definition.touches(span.start()).then_some(rule)
    }
}
