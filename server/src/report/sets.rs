//! The First and Follow sets.

use grammar_core::{Error, RuleFacts};
use maud::{Markup, html};

use super::source::Source;
use super::{limits, text};

/// A table of more rules than this is folded away.
const MOST_UNFOLDED: usize = 40;

pub fn section(source: &Source, facts: &[RuleFacts]) -> Result<Markup, Error> {
    let rows = facts.iter().take(limits::RULES).enumerate().map(|(rule, facts)| {
        html! {
            tr {
                th { (source.link(rule)) }
                td { (set(&facts.first_text, facts.first.len(), facts.nullable)) }
                td { (set(&facts.follow_text, facts.follow.len(), false)) }
            }
        }
    });
    let (rows, shown) = text::within(limits::LIST_BYTES, source.cancel, rows)?;
    Ok(html! {
        details #sets-table open[facts.len() <= MOST_UNFOLDED] {
            summary { "The sets of " (text::counted(facts.len(), "rule")) }
            div.frame {
                table.list { thead { tr { th { "Rule" } th { "First" } th { "Follow" } } } tbody { (rows) } }
            }
            p.legend { code { "ε" } " is the empty string, and " code { "$" } " is the end of the input." }
            @if shown < facts.len() {
                (text::left_out(&format!(
                    "Only the first {} rules are shown. `bnf-lsp analyze` lists every set.",
                    text::number(shown)
                )))
            }
        }
    })
}

fn set(braced: &str, terminals: usize, nullable: bool) -> Markup {
    let shown = text::legible(braced, limits::SET);
    if braced.chars().nth(limits::SET).is_none() {
        return html! { (shown) };
    }
    let whole_members = shown.rsplit_once(", ").map_or(&shown[..], |(members, _)| members);
    html! {
        (whole_members) ", …" @if nullable { ", ε" } " } "
        span.more { (text::counted(terminals, "terminal")) " in all" }
    }
}
