//! ```text
//! tail: "," item tail | ""
//!                       ^^ Lark has no empty literal; leave the alternative blank
//! ```

use super::Sink;
use crate::dialect;
use crate::document::{Code, Document};
use crate::grammar::{CORE_RULES, Symbol};
use crate::syntax::Flaw;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    departures(document).into_iter().for_each(|flaw| sink.report_flaw(Code::Nonstandard, flaw));
    let (entrant, extension) = (document.notation().entrant(), document.options.extension.as_str());
    // Under another name, the file may be for a relative of the tool that allows more.
    let is_for_the_tool = entrant.claims.contains(&extension) || entrant.favoured_by.contains(&extension);
    if is_for_the_tool || document.settings.notation.is_some() {
        for objection in document.syntax().objections() {
            sink.report(Code::Nonstandard, objection.span, |finding| finding.message = objection.message);
        }
    }
}

/// What the standard that a file is named for forbids. The blocks of a document follow what its text says instead.
pub(super) fn departures(document: &Document) -> Vec<Flaw> {
    let (options, imports) = (&document.options, &document.imports);
    let extension = if options.is_excerpt { "" } else { &options.extension };
    let has_imports = !document.settings.import.is_empty() || !imports.files.is_empty() || imports.lacks_rules;
    // Where the lack leaves the rule without a sentence, `unproductive` says so.
    let is_dead = |name: &str| {
        let rule = document.grammar.names.rule_index(name).map(|rule| document.grammar.names.rules[rule].symbol);
        rule.and_then(Symbol::nonterminal).is_some_and(|rule| !document.analysis.usefulness().productive[rule])
    };
    let is_core = |name: &str| CORE_RULES.iter().any(|core| core.eq_ignore_ascii_case(name));
    let may_lack = |name: &str| has_imports || options.is_excerpt || is_core(name) || is_dead(name);
    dialect::departures(document.syntax(), extension, document.settings.notation, may_lack)
}
