//! The views of the editors' live panel: an input's trees, a parse step by step, a table, and one rule.
//!
//! The server keeps nothing about a panel. A client sends all that its reader has chosen as a [`Request`], and gets
//! that view of the buffer as it is now, as HTML or as marked text. Whatever can be clicked carries the change that it
//! makes to the request, so a client needs to know little about any view.

mod input;
mod marked;
mod rule;
mod samples;
mod steps;
mod table;

use grammar_core::{Cancel, Document, Error, Target};
use lsp_types::Position;
use maud::{Markup, html};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::convert::Lines;
use crate::report::source::Source;
use crate::report::{self, text};
use marked::{Marked, Style};

const KINDS: [Target; 5] = [Target::Ll1, Target::Lr0, Target::Slr1, Target::Lalr1, Target::Lr1];

/// `docs/protocol.md` describes each field.
#[derive(Deserialize)]
pub struct Request {
    view: View,
    #[serde(default)]
    format: Format,
    width: Option<usize>,
    height: Option<usize>,
    #[serde(default)]
    input: String,
    start: Option<String>,
    show: Option<input::Show>,
    kind: Option<String>,
    #[serde(default)]
    step: usize,
    #[serde(default)]
    page: usize,
    #[serde(default)]
    seed: u64,
    rule: Option<String>,
    position: Option<Position>,
    #[serde(default)]
    pointing: bool,
    why: Option<rule::Why>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum View {
    Parse,
    Steps,
    Table,
    Rule,
    Samples,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Format {
    #[default]
    Html,
    Text,
}

/// What one view has worked out.
trait Content {
    fn html(&self) -> Result<Markup, Error>;
    fn text(&self, out: &mut Marked);
    /// What the client needs to know beside the picture, such as how many steps there are.
    fn facts(&self) -> Value;
}

/// Fails only when cancelled. A view that cannot be made says why, in its place.
pub fn view(document: &Document, lines: &Lines, request: &Request, cancel: &Cancel) -> Result<Value, Error> {
    let source = Source::new(document, lines.clone(), request.width, cancel);
    let trial = || document.trial(request.start.as_deref());
    let answer = match request.view {
        View::Parse => trial().and_then(|trial| written(&input::Parsed::new(&source, &trial, request)?, request)),
        View::Steps => trial().and_then(|trial| written(&steps::Stepper::new(&source, &trial, request)?, request)),
        View::Table => trial().and_then(|trial| written(&table::Page::new(&source, &trial, request)?, request)),
        View::Samples => written(&samples::Samples::new(&source, trial().ok().as_ref(), request), request),
        View::Rule => rule::RuleView::new(&source, lines, request).and_then(|view| written(&view, request)),
    };
    match answer {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        Err(why) => written(&Missing { why: format!("Not shown: {why}."), request }, request),
        answer => answer,
    }
}

fn written(content: &dyn Content, request: &Request) -> Result<Value, Error> {
    let mut answer = content.facts();
    match request.format {
        Format::Html => {
            answer["html"] = json!(content.html()?.into_string());
            answer["style"] = json!([report::STYLE, include_str!("panel.css")].concat());
        }
        Format::Text => {
            let mut out = Marked::new(request.width);
            content.text(&mut out);
            (answer["lines"], answer["marks"]) = out.finish();
        }
    }
    Ok(answer)
}

/// Stands for a view that cannot be made. It keeps the choice of table, since another may well work.
struct Missing<'a> {
    why: String,
    request: &'a Request,
}

impl Missing<'_> {
    fn choices(&self) -> Vec<Choice> {
        let kind = self.request.kind.as_ref().and_then(|kind| kind.parse().ok());
        if matches!(self.request.view, View::Steps | View::Table) { kind_choices(kind) } else { Vec::new() }
    }
}

impl Content for Missing<'_> {
    fn html(&self) -> Result<Markup, Error> {
        Ok(html! { (buttons(&self.choices())) (text::left_out(&self.why)) })
    }

    fn text(&self, out: &mut Marked) {
        out.choices(&self.choices());
        out.prose(&self.why, Style::Warning);
    }

    fn facts(&self) -> Value {
        json!({})
    }
}

/// The table that was asked for, or else the target's. With no target it is LL(1) if the grammar is, as a course has it.
fn kind(source: &Source, request: &Request) -> Result<Target, Error> {
    let document = source.document;
    match (&request.kind, document.target()) {
        (Some(name), _) => name.parse().map_err(Error::Refused),
        (None, target) if KINDS.contains(&target) => Ok(target),
        (None, _) => {
            let classes = document.shown_classes_behind_lexer(grammar_core::Stage::Rules, source.cancel)?;
            Ok(if classes.is_some_and(|classes| classes.ll1 == Some(true)) { Target::Ll1 } else { Target::Lalr1 })
        }
    }
}

/// One of several things that a view can show.
struct Choice {
    label: String,
    /// What choosing it changes in the request.
    change: Value,
    is_chosen: bool,
}

fn kind_choices(chosen: Option<Target>) -> Vec<Choice> {
    let choice = |kind: Target| Choice {
        label: kind.title().to_owned(),
        change: json!({"kind": kind.name(), "step": 0, "page": 0}),
        is_chosen: chosen == Some(kind),
    };
    KINDS.map(choice).into()
}

fn buttons(choices: &[Choice]) -> Markup {
    html! {
        @if !choices.is_empty() {
            div.choices role="group" {
                @for Choice { label, change, is_chosen } in choices {
                    button data-set=(change) aria-pressed=(is_chosen) { (label) }
                }
            }
        }
    }
}
