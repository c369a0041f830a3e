//! One rule: its whole sets with the reason for any member, the rules around it, and its diagram.

use grammar_core::{Error, Members, Question, Reason, Span};
use maud::{Markup, html};
use serde::Deserialize;
use serde_json::{Value, json};

use super::marked::{Marked, Style};
use super::{Content, Request};
use crate::convert::Lines;
use crate::render::telling_members;
use crate::report::pictures::railroad;
use crate::report::pictures::uses::{self, Neighbour};
use crate::report::source::Source;
use crate::report::{limits, text};

/// Rules on each side of the graph.
const NEIGHBOURS: usize = 8;
/// Members of a set that nobody asked about. It is shown whole once somebody does.
const FEW_MEMBERS: usize = 20;
/// Members of a set that is shown whole.
const MOST_MEMBERS: usize = 10_000;

/// A question about a set. Without a member it only opens the set whole.
#[derive(Deserialize)]
pub struct Why {
    set: Set,
    member: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Set {
    First,
    Follow,
    Nullable,
}

pub struct RuleView<'a> {
    source: &'a Source<'a>,
    name: String,
    /// `None` for a rule of another file.
    index: Option<usize>,
    members: Option<Members>,
    why: Option<&'a Why>,
    /// The answer to `why`, if what it asks about is so.
    reason: Option<Reason>,
    /// The other rules that use it, and those that it uses.
    neighbours: [Vec<usize>; 2],
    is_recursive: bool,
}

/// A member of a set, or the offer of all of them.
struct Button {
    label: String,
    change: Value,
    is_chosen: bool,
    is_member: bool,
}

impl<'a> RuleView<'a> {
    pub fn new(source: &'a Source<'a>, lines: &Lines, request: &'a Request) -> Result<RuleView<'a>, Error> {
        let document = source.document;
        let name =
            chosen_rule(source, lines, request).ok_or_else(|| Error::Refused("the file has no rules".to_owned()))?;
        let (index, members, why) = (source.rule_named(&name), document.set_members(&name), request.why.as_ref());
        if index.is_none() && members.is_none() {
            return Err(Error::Refused(format!("`{name}` heads no rule")));
        }
        let reason = why.and_then(question).map(|question| document.why(&name, question)).transpose()?.flatten();
        let (mut neighbours, mut is_recursive) = ([Vec::new(), Vec::new()], false);
        for (user, used, _) in document.uses() {
            match (Some(used) == index, Some(user) == index) {
                (true, true) => is_recursive = true,
                (true, false) => neighbours[0].push(user),
                (false, true) => neighbours[1].push(used),
                (false, false) => {}
            }
        }
        for side in &mut neighbours {
            let mut seen = std::collections::HashSet::new();
            side.retain(|&rule| seen.insert(rule));
        }
        Ok(RuleView { source, name, index, members, why, reason, neighbours, is_recursive })
    }

    fn spelling(&self) -> String {
        text::symbol(self.index.map_or(&self.name, |index| &self.source.rules[index].spelling))
    }

    fn head(&self) -> Option<Span> {
        self.index.map(|index| self.source.rules[index].definitions[0].head)
    }

    fn traits(&self) -> Vec<&'static str> {
        let traits = [
            (self.index.is_some_and(|index| self.source.starts.contains(&index)), "start"),
            (self.index.is_some_and(|index| self.source.rules[index].is_token), "token"),
            (self.members.as_ref().is_some_and(|members| members.nullable), "nullable"),
            (self.is_recursive, "uses itself"),
            (self.index.is_none(), "defined elsewhere"),
        ];
        traits.into_iter().filter_map(|(holds, name)| holds.then_some(name)).collect()
    }

    /// The title of each set, its buttons, and whether the question is about it.
    fn sets(&self) -> Vec<(&'static str, Vec<Button>, bool)> {
        let Some(members) = &self.members else { return Vec::new() };
        let asked = self.why.map(|why| why.set);
        let button = |label: &str, why: Value, is_chosen, is_member| Button {
            label: text::symbol(label),
            change: json!({"rule": self.name, "why": why}),
            is_chosen,
            is_member,
        };
        let sets = [("First", "first", Set::First, &members.first), ("Follow", "follow", Set::Follow, &members.follow)];
        let sets = sets.map(|(title, key, set, all)| {
            let is_asked = asked == Some(set) || set == Set::First && asked == Some(Set::Nullable);
            let most = if asked == Some(set) { MOST_MEMBERS } else { FEW_MEMBERS };
            let is_chosen =
                |member: &String| self.why.is_some_and(|why| why.set == set && why.member.as_ref() == Some(member));
            let ask = |member: &String| button(member, json!({"set": key, "member": member}), is_chosen(member), true);
            let mut buttons: Vec<Button> = telling_members(all, most).map(ask).collect();
            if set == Set::First && members.nullable {
                buttons.push(button("ε", json!({"set": "nullable"}), asked == Some(Set::Nullable), true));
            }
            if all.len() > most {
                let label = if most == FEW_MEMBERS { "all" } else { "the rest left out, of" };
                buttons.push(button(
                    &format!("… {label} {}", text::number(all.len())),
                    json!({"set": key}),
                    false,
                    false,
                ));
            }
            (title, buttons, is_asked)
        });
        sets.into()
    }

    /// What the chain of steps shows, or that it is not so. `None` if no member was asked about.
    fn claim(&self) -> Option<String> {
        let (rule, holds) = (self.spelling(), self.reason.is_some());
        let is = if holds { "is" } else { "is not" };
        let claim = match question(self.why?)? {
            Question::First(member) => format!("`{member}` {is} in First of `{rule}`"),
            Question::Follow(member) => format!("`{member}` {is} in Follow of `{rule}`"),
            _ => format!("`{rule}` {} be empty", if holds { "can" } else { "cannot" }),
        };
        Some(claim + if holds { ", because" } else { "." })
    }

    fn reason_html(&self) -> Markup {
        html! {
            @if let Some(claim) = self.claim() {
                div.verdict.information #reason role="status" {
                    p { (text::prose(&claim)) }
                    ol {
                        @for step in self.reason.iter().flat_map(|reason| &reason.steps).take(limits::ROWS) {
                            @let at = step.span.map(|span| self.source.position(span));
                            li {
                                (text::prose(&step.text))
                                @if let Some(production) = &step.production {
                                    button.place disabled[at.is_none()] data-line=[at.map(|at| at.line)] data-column=[at.map(|at| at.character)] {
                                        code { (text::legible(production, limits::PRODUCTION)) }
                                        @if let Some(at) = at { " " span.line { "line " (at.line + 1) } }
                                    }
                                }
                            }
                        }
                    }
                    @if let Some(more) = self.steps_left_out() { p.more { (more) } }
                }
            }
        }
    }

    fn steps_left_out(&self) -> Option<String> {
        let more = self.reason.as_ref()?.steps.len().saturating_sub(limits::ROWS);
        (more > 0).then(|| format!("… {}", text::counted(more, "more step")))
    }

    fn reason_text(&self, out: &mut Marked) {
        let Some(claim) = self.claim() else { return };
        out.gap().prose(&claim, Style::Plain);
        for (number, step) in (1..=limits::ROWS).zip(self.reason.iter().flat_map(|reason| &reason.steps)) {
            out.put(&format!("{number:>3}. "), Style::Quiet).line(&step.text, Style::Plain);
            match (&step.production, step.span.map(|span| self.source.position(span))) {
                (Some(production), Some(at)) => out.plain("     ").jump(production, at).end_line(),
                (Some(production), None) => out.plain("     ").line(production, Style::Quiet),
                (None, _) => out,
            };
        }
        if let Some(more) = self.steps_left_out() {
            out.line(&more, Style::Quiet);
        }
        out.gap();
    }

    fn graph(&self) -> Markup {
        let [users, used] = self.neighbours.each_ref().map(|side| {
            let neighbour = |&rule: &usize| Neighbour {
                label: self.source.rules[rule].spelling.clone(),
                anchor: self.source.anchor(rule),
            };
            let more = side.len().saturating_sub(NEIGHBOURS);
            let rest = (more > 0).then(|| Neighbour { label: format!("… {more} more"), anchor: None });
            side.iter().take(NEIGHBOURS).map(neighbour).chain(rest).collect::<Vec<_>>()
        });
        let rest = |side: usize| self.neighbours[side].iter().skip(NEIGHBOURS).map(|&rule| self.source.link(rule));
        html! {
            @if !users.is_empty() || !used.is_empty() {
                h4 { "Used by, and uses" }
                (uses::picture(&users, &self.spelling(), &used, self.source.width))
                @for (side, lead) in ["Also used by ", "Also uses "].into_iter().enumerate() {
                    @if rest(side).len() > 0 { p.users { (lead) (text::first_of(limits::ROWS, rest(side))) } }
                }
            }
        }
    }
}

/// The rule that the request names or links to, or else that of the cursor, or else the start symbol.
fn chosen_rule(source: &Source, lines: &Lines, request: &Request) -> Option<String> {
    let name_of = |rule: usize| source.rules[rule].name.clone();
    if let Some(name) = &request.rule {
        let is_linked = |&rule: &usize| source.anchor(rule).as_deref() == name.get(1..);
        let linked = name.starts_with('#').then(|| (0..source.rules.len()).find(is_linked)).flatten();
        return Some(linked.map_or_else(|| name.clone(), name_of));
    }
    let offset = request.position.map(|position| lines.offset(position));
    let pointed = offset.filter(|_| request.pointing).and_then(|offset| source.document.hover(offset)?.rule);
    pointed.or_else(|| {
        offset.and_then(|offset| source.rule_before(offset)).or(source.starts.first().copied()).map(name_of)
    })
}

fn question(why: &Why) -> Option<Question<'_>> {
    match why.set {
        Set::Nullable => Some(Question::Nullable),
        Set::First => why.member.as_deref().map(Question::First),
        Set::Follow => why.member.as_deref().map(Question::Follow),
    }
}

impl Content for RuleView<'_> {
    fn html(&self) -> Result<Markup, Error> {
        let at = self.head().map(|head| self.source.position(head));
        Ok(html! {
            h3.title data-line=[at.map(|at| at.line)] data-column=[at.map(|at| at.character)] {
                code { (self.spelling()) }
                @for name in self.traits() { " " span.badge.hint { (name) } }
                @if let Some(at) = at { " " span.line { "line " (at.line + 1) } }
            }
            @for (title, buttons, is_asked) in self.sets() {
                div.chips.members id=(title.to_lowercase()) {
                    span.label { (title) }
                    @if buttons.is_empty() { span.quiet { "empty" } }
                    @for Button { label, change, is_chosen, is_member } in buttons {
                        button.chip[is_member].link[!is_member] data-set=(change) aria-pressed=(is_chosen) { (label) }
                    }
                }
                @if is_asked { (self.reason_html()) }
            }
            @if self.members.is_some() && self.claim().is_none() { p.legend { "Click a member to see why it is there." } }
            (self.graph())
            @if let Some(expression) = self.source.document.expression(&self.name) {
                h4 { "Diagram" }
                (railroad::diagram(self.source, &expression))
            }
        })
    }

    fn text(&self, out: &mut Marked) {
        match self.head() {
            Some(head) => out.jump(&self.spelling(), self.source.position(head)),
            None => out.put(&self.spelling(), Style::Heading),
        };
        out.line(format!("  {}", self.traits().join(", ")).trim_end(), Style::Quiet).gap();
        let row = |out: &mut Marked, title: &str, buttons: Vec<Button>| {
            out.put(&format!("{title:7}"), Style::Heading);
            for Button { label, change, is_chosen, .. } in buttons {
                if !out.has_room_for(&label) {
                    out.end_line().plain(&" ".repeat(7));
                }
                out.plain(" ").button(&label, is_chosen, change);
            }
            out.end_line();
        };
        for (title, buttons, is_asked) in self.sets() {
            row(out, title, buttons);
            if is_asked {
                self.reason_text(out);
            }
        }
        out.gap();
        for (title, side) in ["Used by", "Uses"].into_iter().zip(&self.neighbours).filter(|(_, side)| !side.is_empty())
        {
            let buttons = side.iter().map(|&rule| &self.source.rules[rule]).map(|rule| Button {
                label: text::symbol(&rule.spelling),
                change: json!({"rule": rule.name, "why": null}),
                is_chosen: false,
                is_member: false,
            });
            row(out, title, buttons.collect());
        }
    }

    fn facts(&self) -> Value {
        json!({"rule": self.name})
    }
}
