//! ```text
//! shade ::= "red" | "tan"      shade ::= "red" | "tan"
//! shade ::= "red"
//! ```

use super::Offers;
use super::offers::Offer;
use crate::document::Code;
use crate::lints::duplicate_rule;
use crate::syntax::{Edit, Features, Span, Syntax, indentation, line_start, next_line};

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (index, &(_, span)) = offers.findings.iter().enumerate().find(|(_, (code, _))| *code == Code::DuplicateRule)?;
    let syntax = offers.document.syntax();
    let group = duplicate_rule::groups(offers.document).into_iter().find(|group| group[0].head == span)?;
    // Only where that leaves the language as it is, is it the usual cure.
    let is_safe = group.iter().all(|repeat| repeat.adds_nothing);
    let title = if group.len() > 1 { "Remove the second definitions" } else { "Remove this definition" };
    let removals = group.iter().map(|repeat| Edit::new(lines_of(syntax, repeat.entry), "")).collect();
    offers.add_edits(Offer::new("remove-definition", title).fixing([index], is_safe), removals);
    if syntax.notation.has(Features::PREFIX_COUNTS) && syntax.notation.has(Features::SLASH_BARS) && !is_safe {
        let definers =
            group.iter().filter_map(|repeat| Some(Edit::new(syntax.entries[repeat.entry].rule()?.definer, "=/")));
        offers.add_edits(Offer::new("extend", "Add to the first with `=/`").fixing([index], true), definers.collect());
    }
    Some(())
}

/// An entry, with its lines where nothing else stands on them.
fn lines_of(syntax: &Syntax, entry: usize) -> Span {
    let span = syntax.entries[entry].span;
    let end = next_line(&syntax.text, span.end());
    let is_alone = indentation(&syntax.text, span.start()).is_some() && syntax.text[span.end()..end].trim().is_empty();
    if is_alone { Span::new(line_start(&syntax.text, span.start()), end) } else { span }
}
