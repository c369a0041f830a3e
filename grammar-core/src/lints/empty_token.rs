//! ```text
//! identifier ::= { letter }
//! ^^^^^^^^^^ `identifier` can be empty, since each of its parts is optional
//! ```

use super::Sink;
use super::consequences::Origin;
use crate::document::{Code, Document};
use crate::grammar::NamedRule;

/// Names of what no language lets be empty. A string, a text or a list of digits may well be.
const NAMES: &str = "id ident identifier identificador identificateur name var variable number num integer int";

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let grammar = &document.grammar;
    for rule in grammar.names.rules.iter().filter(|_| !grammar.syntax.notation.is_fixed()) {
        if !is_empty_by_accident(document, rule) {
            continue;
        }
        let is_shown = sink.report(Code::LikelySlip, rule.head, |finding| {
            let name = grammar.spell(rule.symbol);
            finding.message = format!("`{name}` can be empty, since each of its parts is optional");
            finding.note(format!(
                "Then a `{name}` fits between any two symbols. Let it match at least one character: `x {{ x }}` or `x+` \
                 in place of `{{ x }}` or `x*`."
            ));
        });
        sink.origins.extend(is_shown.then_some((Origin::StrayEmpty, rule.head)));
    }
}

/// An author who writes an empty alternative means it, and where the emptiness comes from another rule, so does the slip.
fn is_empty_by_accident(document: &Document, rule: &NamedRule) -> bool {
    let (cfg, usefulness) = (&*document.grammar.cfg, document.analysis.usefulness());
    let is_named = NAMES.split(' ').any(|name| rule.name.eq_ignore_ascii_case(name));
    let is_all_optional = |&production: &_| {
        let rhs = cfg.rhs(production);
        !rhs.is_empty() && rhs.iter().all(|&symbol| cfg.is_helper(symbol) && usefulness.is_nullable(symbol))
    };
    is_named && rule.symbol.nonterminal().is_some_and(|it| cfg.productions_of(it).iter().any(is_all_optional))
}
