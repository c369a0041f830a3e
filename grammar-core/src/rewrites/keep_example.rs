//! ```text
//! sum → n + sum | n      ⇒      # accept: n + n
//!                               sum → n + sum | n
//! ```

use crate::document::Document;
use crate::level::Level;
use crate::lints::examples;
use crate::syntax::{Edit, Span, indentation, is_space, newline};

/// An edit that makes `input` an example of the rule with this index. The error is the end of a sentence.
pub(crate) fn keep_example(document: &Document, rule: usize, input: &str, accept: bool) -> Result<Edit, String> {
    let (syntax, named) = (document.syntax(), &document.grammar.names.rules[rule]);
    let input = if document.level() == Level::Tokens { input.trim_matches(is_space) } else { input };
    if input.contains(['\n', '\r']) {
        return Err("an example has only one line".to_owned());
    }
    let entry = named.entries.first().map(|&entry| syntax.entries[entry].span);
    let entry = entry.filter(|&span| named.written && !syntax.is_imported(span));
    let entry = entry.ok_or("its rule is not written in this file")?;
    let find = |document: &Document| {
        let mut all = examples(document).into_iter();
        all.find(|it| named.symbol.nonterminal() == Some(it.rule) && document.syntax().slice(it.input) == input)
    };
    let line = format!("{}: {input}", if accept { "accept" } else { "reject" });
    let edit = match find(document) {
        Some(known) if known.accept == accept => return Err("it is an example already".to_owned()),
        Some(contrary) => Edit::new(contrary.line, line.trim_end()),
        None => {
            let margin = indentation(&syntax.text, entry.start()).ok_or("its rule does not start a line")?;
            let comment = document.reading.notation.comment(line.trim_end());
            Edit::new(Span::at(entry.start()), format!("{comment}{}{margin}", newline(&syntax.text)))
        }
    };
    // The input may hold what ends a comment, or have white space at an end that a comment loses.
    let result = document.updated(&Edit::apply(std::slice::from_ref(&edit), document.text()), &document.options);
    let is_kept = result.grammar.cfg == document.grammar.cfg
        && result.syntax_errors() == document.syntax_errors()
        && find(&result).is_some_and(|example| example.accept == accept);
    if is_kept { Ok(edit) } else { Err("a comment cannot hold it exactly".to_owned()) }
}
