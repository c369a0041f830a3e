//! ```text
//! <list> ::= <list> "x" | <list> "y"
//! ^^^^^^ `<list>` derives no sentence: each of its alternatives needs `<list>` again
//! ```

use super::Sink;
use crate::display::list;
use crate::document::{Code, Document};
use crate::grammar::Nonterminal;
use crate::graph::Graph;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    let (grammar, usefulness) = (&document.grammar, document.analysis.usefulness());
    let cfg = &*grammar.cfg;
    let causes = usefulness.root_causes(cfg);
    if causes.is_empty() {
        return;
    }
    let dead = cfg.own_productions().filter(|&production| !usefulness.productive[cfg[production].lhs]);
    let edges =
        dead.flat_map(|p| cfg.rhs(p).iter().filter_map(move |symbol| Some((symbol.nonterminal()?.0, cfg[p].lhs.0))));
    let users = Graph::from_edges(cfg.nonterminal_count(), &edges.collect::<Vec<_>>());
    let mut blamed = vec![false; cfg.nonterminal_count()];
    for rules in causes {
        let name = document.spell(rules[0]);
        sink.report(Code::Unproductive, grammar.rule_of(rules[0]).head, |finding| {
            if let Some(&extended) = rules.iter().find(|&&rule| is_only_extended(document, rule)) {
                finding.span = grammar.rule_of(extended).head;
                finding.message = format!("`{}` is extended with `=/`, but is not defined", document.spell(extended));
                return finding.note("Import the document that defines it, with `; bnf-lsp: import=FILE`.");
            }
            finding.message = match &rules[..] {
                [_] => format!("`{name}` derives no sentence: each of its alternatives needs `{name}` again"),
                _ => format!(
                    "{} derive no sentence: each of their alternatives needs one of them again",
                    list(rules.iter().map(|&n| document.spell(n)), "and")
                ),
            };
            finding.note("Add an alternative that ends the recursion.");
            for &other in &rules[1..] {
                finding.relate(grammar.rule_of(other).head, || {
                    format!("`{}` is part of the recursion", document.spell(other))
                });
            }
            let affected =
                users.mark(rules.iter().map(|rule| rule.index()), &mut blamed).into_iter().map(Nonterminal::new);
            for user in affected.skip(rules.len()).filter(|&user| grammar.map.owners[user] == user && user != rules[0])
            {
                finding.relate(grammar.rule_of(user).head, || {
                    format!("so `{}` derives none either", document.spell(user))
                });
            }
        });
    }
}

/// ABNF's `=/` adds to a rule of another document, which then has the alternative that ends the recursion.
fn is_only_extended(document: &Document, rule: Nonterminal) -> bool {
    let syntax = document.syntax();
    let mut definitions = document.grammar.rule_of(rule).definitions(syntax).peekable();
    definitions.peek().is_some() && definitions.all(|(_, rule)| syntax.slice(rule.definer) == "=/")
}
