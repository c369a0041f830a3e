//! A railroad diagram for each rule.

use grammar_core::{Error, RuleFacts};
use maud::{Markup, PreEscaped, html};

use super::pictures::railroad;
use super::source::Source;
use super::{limits, text};

/// More rules than this get an index.
const MOST_WITHOUT_INDEX: usize = 12;

/// `facts` is empty where the sets are past their limit.
pub fn section(source: &Source, facts: &[RuleFacts]) -> Result<Markup, Error> {
    let listed = source.rules.len().min(limits::RULES);
    let users = users(source, listed);
    let (mut articles, mut drawn) = (String::new(), 0);
    for (rule, users) in users.iter().enumerate() {
        source.cancel.check()?;
        // Past the bound a rule keeps its heading, since links lead there.
        let has_room = articles.len() <= limits::DIAGRAM_BYTES;
        drawn += usize::from(has_room);
        let article = html! {
            article.rule id=[source.anchor(rule)] data-lines=(source.line_ranges(rule)) {
                (heading(source, rule, facts.get(rule)))
                @if has_room { (body(source, rule, users)) }
            }
            "\n"
        };
        articles += &article.0;
    }
    let all = text::counted(source.rules.len(), "rule");
    Ok(html! {
        @if listed < source.rules.len() {
            (text::left_out(&format!("Only the first {} of {all} are listed.", text::number(listed))))
        }
        @if drawn < listed {
            (text::left_out(&format!("Only the first {} of {all} have a diagram.", text::number(drawn))))
        }
        @if listed > MOST_WITHOUT_INDEX { (index(source, listed)) }
        (PreEscaped(articles))
    })
}

/// For each listed rule, the other rules that use it.
fn users(source: &Source, listed: usize) -> Vec<Vec<usize>> {
    let mut users = vec![Vec::new(); listed];
    for (user, used, _) in source.document.uses() {
        if used < listed && user != used {
            users[used].push(user);
        }
    }
    for list in &mut users {
        list.sort_unstable();
        list.dedup();
    }
    users
}

fn index(source: &Source, listed: usize) -> Markup {
    let mut sorted: Vec<usize> = (0..listed).collect();
    sorted.sort_by_cached_key(|&rule| source.rules[rule].name.to_lowercase());
    html! {
        details #index {
            summary { "Index of " (text::counted(listed, "rule")) }
            div.index { @for rule in sorted { (source.link(rule)) } }
        }
    }
}

fn heading(source: &Source, index: usize, facts: Option<&RuleFacts>) -> Markup {
    let rule = &source.rules[index];
    let at = source.position(rule.definitions[0].head);
    let marks = [
        (source.starts.contains(&index), "start", "information"),
        (facts.map_or(rule.is_token, |facts| facts.role == "token"), "token", "hint"),
        (facts.is_some_and(|facts| facts.nullable), "nullable", "hint"),
        (facts.is_some_and(|facts| facts.left_recursive), "left-recursive", "hint"),
        (facts.is_some_and(|facts| !facts.productive), "unproductive", "error"),
        (facts.is_some_and(|facts| !facts.reachable && facts.role == "phrase"), "unreachable", "warning"),
    ];
    html! {
        h3 data-line=(at.line) data-column=(at.character) {
            code { (text::symbol(&rule.spelling)) }
            @for (holds, mark, tone) in marks { @if holds { " " span.badge.(tone) { (mark) } } }
            " " span.line { "line " (at.line + 1) }
        }
    }
}

fn body(source: &Source, rule: usize, users: &[usize]) -> Markup {
    html! {
        @if let Some(expression) = source.document.expression(&source.rules[rule].name) {
            (railroad::diagram(source, &expression))
        }
        @if !users.is_empty() { p.users { "Used by " (text::some_of(users.iter().map(|&user| source.link(user)))) } }
    }
}
