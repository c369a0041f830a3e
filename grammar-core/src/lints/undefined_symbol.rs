//! ```text
//! <term> ::= <nmber>
//!            ^^^^^^^ `<nmber>` is not defined; did you mean `<number>`?
//! ```

use rustc_hash::FxHashMap;

use super::{Severity, Sink};
use crate::document::{Code, Document};
use crate::grammar::{Symbol, nearest};
use crate::syntax::{Features, Span};

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let grammar = &document.grammar;
    let mut uses: FxHashMap<Symbol, Vec<Span>> =
        grammar.undefined.iter().map(|name| (Symbol::Terminal(name.terminal), Vec::new())).collect();
    if !uses.is_empty() {
        for (symbol, item, _) in grammar.occurrences(|symbol| uses.contains_key(&symbol)) {
            uses.entry(symbol).or_default().push(item.span);
        }
    }
    for undefined in &grammar.undefined {
        let first = grammar.names.terminals[undefined.terminal].span;
        sink.report(Code::UndefinedSymbol, first, |finding| {
            let name = grammar.spell_terminal(undefined.terminal);
            let consequence = if undefined.certain { "" } else { ", so it is read as a terminal" };
            finding.message = format!("`{name}` is not defined{consequence}");
            match &undefined.suggestion {
                Some(meant) => finding.message += &format!("; did you mean `{}`?", grammar.spell_suggestion(meant)),
                None => finding.note(format!("Write a rule for it, or declare it as a token with `%token {name}`.")),
            }
            if !undefined.certain {
                finding.severity = Severity::Warning;
            }
            for &span in uses[&Symbol::Terminal(undefined.terminal)].iter().filter(|&&span| span != first) {
                finding.relate(span, || "also used here".to_owned());
            }
        });
    }
    for (name, directive) in grammar.start.unknown.iter().filter(|_| !grammar.names.rules.is_empty()) {
        let comment = document
            .assignments
            .iter()
            .find(|it| it.key(document.text()) == "start" && document.text()[it.span.range()].contains(name));
        sink.report(
            Code::UndefinedSymbol,
            directive.or(comment.map(|it| it.span)).unwrap_or(document.top()),
            |finding| {
                let angled = document.reading.notation.has(Features::ANGLED_NAMES);
                finding.message = format!("the start symbol `{}` is not defined", grammar.spell_name(name, angled));
                if let Some(meant) = nearest(name, grammar.names.rules.iter().map(|rule| rule.name.as_str())) {
                    finding.message += &format!("; did you mean `{}`?", grammar.spell_suggestion(meant));
                }
            },
        );
    }
}
