//! What the grammar makes of an input: its trees or derivations, or where it fails.

use grammar_core::{Error, Order, Parse, Rejection, Ruling, Tree, Trial};
use maud::{Markup, html};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::marked::{Marked, Style};
use super::{Choice, Content, Request, buttons};
use crate::render::parse::place;
use crate::report::pictures::tree::{Forest, Progress};
use crate::report::source::Source;
use crate::report::{limits, text};

/// Nodes of a tree that is drawn.
pub const MOST_NODES: usize = 400;
/// Lines of an outline or a derivation.
const MOST_LINES: usize = 1_000;
/// Nodes of two trees whose difference can still be found by eye.
const FEW_NODES: usize = 24;
/// What an example can be.
const MARKS: [&str; 2] = ["accept", "reject"];
/// Characters of the input on each side of the place where it fails.
const CONTEXT: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Show {
    /// Of two trees, only the subtrees that differ.
    Difference,
    Tree,
    /// Without chain rules.
    Compact,
    /// With a node a line.
    Outline,
    Leftmost,
    Rightmost,
}

pub struct Parsed<'a> {
    input: &'a str,
    parse: Parse,
    ruling: Option<Ruling>,
    show: Show,
    /// The subtrees in which two trees differ, unless those are the whole trees.
    difference: Option<[Tree; 2]>,
    width: usize,
}

impl<'a> Parsed<'a> {
    pub fn new(source: &Source, trial: &Trial, request: &'a Request) -> Result<Parsed<'a>, Error> {
        let (parse, ruling) = trial.parse(&request.input, source.cancel)?;
        let trees = if let Parse::Accepted(trees) = &parse { &trees[..] } else { &[] };
        let size = trees.first().map_or(0, |tree| tree.nodes().len());
        let difference = if let [one, other] = trees { Some(one.where_they_part(other)) } else { None };
        let difference = difference.filter(|[part, _]| part.nodes().len() < size);
        let show = match request.show.filter(|&show| show != Show::Difference || difference.is_some()) {
            Some(show) => show,
            None if difference.is_some() && size > FEW_NODES => Show::Difference,
            None if trees.iter().all(|tree| drawn(tree).fits(source.width)) => Show::Tree,
            None => Show::Outline,
        };
        Ok(Parsed { input: &request.input, parse, ruling, show, difference, width: source.width })
    }

    /// The verdict in a word or two, its style for HTML and for text, and the reason.
    fn verdict(&self) -> (&'static str, &'static str, Style, String) {
        let reason = self.ruling.as_ref().map(|ruling| ruling.text().to_owned());
        match (&self.parse, &self.ruling) {
            (Parse::Rejected(rejection), _) => {
                let (line, column, _) = place(rejection, self.input.as_bytes());
                let line = if self.input.contains('\n') { format!("line {line}, ") } else { String::new() };
                ("Rejected", "no", Style::Bad, format!("At {line}column {column}: {}.", rejection.message))
            }
            (_, Some(Ruling::Refuses(why))) => {
                ("Refused by precedence", "no", Style::Bad, format!("The rules alone derive this input. {why}"))
            }
            (Parse::Accepted(trees), None | Some(Ruling::LeavesOpen(_))) if trees.len() > 1 => {
                ("Ambiguous", "warning", Style::Warning, reason.unwrap_or("Here are two of its trees.".to_owned()))
            }
            _ => ("Accepted", "yes", Style::Good, reason.unwrap_or_default()),
        }
    }

    /// An example is checked by the rules alone, so one that only precedence refuses would say the wrong thing.
    fn can_be_kept(&self) -> bool {
        !matches!(self.ruling, Some(Ruling::Refuses(_)))
    }

    /// The trees as they are to be shown, with their captions.
    fn trees(&self) -> Vec<(Tree, String)> {
        let Parse::Accepted(whole) = &self.parse else { return Vec::new() };
        let captions = match (&self.ruling, whole.len()) {
            (Some(Ruling::Chooses(_)), _) => ["The parser's tree", "Ruled out by precedence"],
            (_, 1) => ["", ""],
            _ => ["One reading", "Another reading"],
        };
        let trees = match (self.show, &self.difference) {
            (Show::Difference, Some(parts)) => parts.to_vec(),
            (Show::Compact, _) => whole.iter().map(Tree::compact).collect(),
            _ => whole.clone(),
        };
        trees.into_iter().zip(captions.map(str::to_owned)).collect()
    }

    /// Text has no pictures, so there a tree is always an outline.
    fn choices(&self, has_pictures: bool) -> Vec<Choice> {
        let all = [
            (Show::Difference, "Difference", self.difference.is_some()),
            (Show::Tree, "Tree", true),
            (Show::Compact, "Without chains", true),
            (Show::Outline, "Outline", has_pictures),
            (Show::Leftmost, "Leftmost", true),
            (Show::Rightmost, "Rightmost", true),
        ];
        let chosen = if self.show == Show::Outline && !has_pictures { Show::Tree } else { self.show };
        let offered =
            all.into_iter().filter(|&(.., is_offered)| is_offered && matches!(self.parse, Parse::Accepted(_)));
        let choice = |(show, label, _): (Show, &str, bool)| Choice {
            label: label.to_owned(),
            change: json!({"show": show}),
            is_chosen: show == chosen,
        };
        offered.map(choice).collect()
    }

    fn as_text(&self, tree: &Tree) -> String {
        let whole = match self.show {
            Show::Leftmost => tree.derivation(Order::Leftmost),
            Show::Rightmost => tree.derivation(Order::Rightmost),
            _ => tree.drawing(),
        };
        first_lines(&whole)
    }

    /// The input in its line before the place where it fails, and from there on.
    fn excerpt(&self, rejection: &Rejection) -> [String; 2] {
        let (_, column, before) = place(rejection, self.input.as_bytes());
        let skipped = (column - 1).saturating_sub(CONTEXT);
        let before =
            format!("{}{}", if skipped > 0 { "…" } else { "" }, String::from_iter(before.chars().skip(skipped)));
        let after = self.input[rejection.offset..].split(['\n', '\r']).next().unwrap_or_default();
        [text::legible(&before, CONTEXT + 1), text::legible(after, CONTEXT)]
    }
}

fn drawn(tree: &Tree) -> Forest {
    Forest::new(tree.nodes(), MOST_NODES, &|_| Progress::Done)
}

pub fn first_lines(whole: &str) -> String {
    let mut lines = whole.lines();
    let shown = lines.by_ref().take(MOST_LINES).map(|line| text::legible(line, limits::SENTENCE) + "\n");
    let shown: String = shown.collect();
    match lines.count() {
        0 => shown,
        more => format!("{shown}… {}\n", text::counted(more, "more line")),
    }
}

impl Content for Parsed<'_> {
    fn html(&self) -> Result<Markup, Error> {
        let (word, style, _, reason) = self.verdict();
        let is_derivation = matches!(self.show, Show::Leftmost | Show::Rightmost);
        Ok(html! {
            div.verdict.(style) role="status" {
                b { (word) }
                @if self.can_be_kept() {
                    span.keep title="Write this input into the grammar, as a test that runs while you type" {
                        "Keep as"
                        @for mark in MARKS { " " button.link data-keep=(mark) { code { (mark) ":" } } }
                    }
                }
                @if !reason.is_empty() { p { (text::prose(&reason)) } }
                @if let Parse::Rejected(rejection) = &self.parse {
                    @let [before, after] = self.excerpt(rejection);
                    pre.excerpt { (before) mark { (after) @if after.is_empty() { " " } } }
                }
            }
            (buttons(&self.choices(true)))
            div.trees {
                @for (tree, caption) in self.trees() {
                    @let forest = drawn(&tree);
                    @let is_too_wide = self.show == Show::Difference && !forest.fits(self.width);
                    @if is_derivation || self.show == Show::Outline || is_too_wide {
                        figure.lines {
                            div.scrolls.derivation[is_derivation] {
                                @for line in self.as_text(&tree).lines() { pre { (line) } }
                            }
                            figcaption { (caption) }
                        }
                    } @else { (forest.figure(&caption)) }
                }
            }
        })
    }

    fn text(&self, out: &mut Marked) {
        let (word, _, style, reason) = self.verdict();
        out.put(word, style);
        if self.can_be_kept() {
            MARKS.into_iter().fold(out.put("    Keep as", Style::Quiet), |out, mark| out.plain(" ").keep(mark));
        }
        out.end_line();
        if !reason.is_empty() {
            out.prose(&reason, Style::Plain);
        }
        if let Parse::Rejected(rejection) = &self.parse {
            let [before, after] = self.excerpt(rejection);
            out.gap().plain("  ").plain(&before).line(&after, Style::Bad);
            out.plain(&" ".repeat(2 + before.width())).line("^", Style::Bad);
        }
        out.gap().choices(&self.choices(false));
        for (tree, caption) in self.trees() {
            if !caption.is_empty() {
                out.line(&caption, Style::Heading);
            }
            out.block(&self.as_text(&tree)).gap();
        }
    }

    fn facts(&self) -> Value {
        json!({"accepted": matches!(self.parse, Parse::Accepted(_))})
    }
}
