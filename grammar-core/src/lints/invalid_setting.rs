//! ```text
//! # bnf-lsp: target=ll2
//!            ^^^^^^^^^^ unknown target `ll2`
//! ```

use super::Sink;
use crate::document::{Code, Document, Settings};
use crate::grammar::nearest;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    unknown_tokens(document, sink);
    let mut last_line = None;
    for assignment in &document.assignments {
        let line = crate::syntax::line_start(document.text(), assignment.span.start());
        // `target = ll1` is three bad words, and one mistake.
        if let Err(message) = assignment.apply(document.text(), &mut Settings::default())
            && last_line.replace(line) != Some(line)
        {
            sink.report(Code::InvalidSetting, assignment.span, |finding| finding.message = message);
        }
    }
}

fn unknown_tokens(document: &Document, sink: &mut Sink) {
    let (grammar, text) = (&document.grammar, document.text());
    for name in &grammar.lexical.unknown {
        let mut comments = document.assignments.iter();
        // A setting for a whole project names rules that most of its files lack.
        let comment = comments.find(|it| it.key(text) == "tokens" && text[it.span.range()].contains(name));
        let flag = document.options.overrides.tokens.contains(name).then(|| document.top());
        let Some(span) = flag.or(comment.map(|it| it.span)) else { continue };
        sink.report(Code::InvalidSetting, span, |finding| {
            finding.message = format!("`tokens` names `{name}`, which is no rule");
            if let Some(meant) = nearest(name, grammar.names.rules.iter().map(|rule| rule.name.as_str())) {
                finding.message += &format!("; did you mean `{}`?", grammar.spell_suggestion(meant));
            }
        });
    }
}
