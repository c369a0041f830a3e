//! ```text
//! expr → term + n | n
//! ^^^^ `expr` is left-recursive: `expr → term → expr`
//! term → expr * n
//! ```

use super::{Finding, Severity, Sink};
use crate::analysis::{Knot, Recursion};
use crate::display::list;
use crate::document::{Code, Document, Target};
use crate::grammar::Symbol;
use crate::syntax::{LeftRecursion, Span};

/// Rules of a cycle that a message names.
const LONGEST_CYCLE: usize = 10;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    if !sink.shows(Code::LeftRecursion) {
        return;
    }
    let (grammar, cfg) = (&document.grammar, &document.grammar.cfg);
    // A target that is set names another parser than the dialect's own.
    let tool = document
        .settings
        .target
        .map_or(document.syntax().notation.dialect.means.left_recursion, |_| LeftRecursion::Unknown);
    let recursion = match tool {
        LeftRecursion::Parsed => return,
        LeftRecursion::OnlyDirect => &Recursion::indirect_left(cfg, document.analysis.usefulness()),
        LeftRecursion::Unknown | LeftRecursion::Refused => document.analysis.left_recursion(),
    };
    let is_idiom = |knot: &Knot| {
        let (syntax, mut names) = (document.syntax(), knot.rules.iter().map(|&rule| &grammar.rule_of(rule).name));
        document.settings.target.is_none()
            && names.any(|name| (syntax.notation.dialect.means.is_expression_root)(syntax, name))
    };
    for knot in recursion.knots.iter().filter(|knot| is_productive(document, knot) && !is_idiom(knot)) {
        sink.report(Code::LeftRecursion, head(document, knot), |finding| {
            let cycle = describe(document, knot, finding, "starts with");
            // `E → E` alone would read like a production that nobody wrote.
            let is_direct = knot.path.iter().skip(1).all(|&item| cfg.is_helper(Symbol::Nonterminal(cfg.lhs_at(item))));
            let cycle = match knot.path.first() {
                Some(&item) if is_direct => grammar.production(cfg.production_at(item)),
                _ => cycle,
            };
            finding.message = format!("`{}` is left-recursive: `{cycle}`", document.spell(knot.rules[0]));
            if let Some(&hidden) = knot.path.iter().find(|&&item| cfg.dot(item) > 0) {
                let (before, production) = (grammar.sequence(cfg.before_dot(hidden)), grammar.production(cfg.production_at(hidden)));
                finding.note(format!("It is hidden in `{production}`, where `{before}` can be empty."));
            }
            if knot.rules.len() > knot.path.len() {
                finding.note(format!("The same recursion runs through {}.", list(knot.rules[1..].iter().map(|&n| document.spell(n)), "and")));
            }
            let is_lexical = knot.rules.iter().all(|&rule| grammar.lexical.is_lexical(grammar.names.index_for(grammar.map.owners[rule])));
            if tool == LeftRecursion::OnlyDirect {
                finding.severity = Severity::Warning;
            } else if is_lexical {
                finding.severity = Severity::Hint;
            }
            finding.note(match document.target() {
                _ if tool == LeftRecursion::OnlyDirect => "This notation's tool refuses that. It takes left recursion only where an alternative starts with the name of its own rule.",
                _ if tool == LeftRecursion::Refused => "This notation's tool refuses that. Write it as right recursion or as a loop.",
                _ if is_lexical => "It is inside a token, which a lexer matches, so no parser meets it.",
                Target::All => "A top-down parser would loop here for ever. Remove the recursion, or set `target=lalr1` if the parser is bottom-up.",
                Target::Peg => "Not every PEG tool can parse this.",
                _ => "A top-down parser would loop here for ever. Write it as right recursion or as a loop.",
            });
        });
    }
}

/// A recursion without an end is reported as unproductive.
pub(super) fn is_productive(document: &Document, knot: &Knot) -> bool {
    knot.rules.iter().any(|&rule| document.analysis.usefulness().productive[rule])
}

/// The head above the first step of the recursion.
pub(super) fn head(document: &Document, knot: &Knot) -> Span {
    let (grammar, syntax) = (&document.grammar, document.syntax());
    let entry = knot.path.first().and_then(|&item| syntax.entry_at(grammar.map.items[item].start()));
    entry
        .and_then(|entry| syntax.entries[entry].rule())
        .map_or(grammar.rule_of(knot.rules[0]).head, |rule| rule.head.span)
}

/// Points at each step, and returns `a → b → a`.
pub(super) fn describe(document: &Document, knot: &Knot, finding: &mut Finding, verb: &str) -> String {
    let (grammar, cfg) = (&document.grammar, &document.grammar.cfg);
    let mut names = vec![document.spell(knot.rules[0])];
    for &item in &knot.path {
        let Some(next) = cfg.next_symbol(item).filter(|&symbol| !cfg.is_helper(symbol)) else { continue };
        let name = grammar.spell(next);
        finding.relate(grammar.map.items[item], || format!("`{}` {verb} `{name}` here", names[names.len() - 1]));
        names.push(name);
    }
    if names.len() > LONGEST_CYCLE {
        names.splice(LONGEST_CYCLE - 2..names.len() - 1, ["…".to_owned()]);
    }
    names.join(" → ")
}
