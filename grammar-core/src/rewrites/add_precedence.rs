//! ```text
//!                            %left "+"
//!                            %left "*"
//! E → E "+" E | E "*" E      E → E "+" E | E "*" E
//! ```

use super::Offers;
use super::offers::Offer;
use super::operators::{OperatorRule, operator};
use crate::document::Code;
use crate::grammar::Terminal;
use crate::syntax::{Associativity, Edit, Span, newline};

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (rule, document) = (offers.rule()?, offers.document);
    let (grammar, syntax) = (&document.grammar, document.syntax());
    // Precedence belongs to the last terminal of a production, so `E Op E` cannot have one.
    let has_hidden_operator =
        |alt: &super::draft::Alt| alt.leader() == Some(rule) && alt.terms.len() > 1 && operator(alt).is_none();
    if offers.draft().alts(rule).iter().any(has_hidden_operator) || document.target() == crate::document::Target::Peg {
        return None;
    }
    // Levels alone would settle nothing there.
    (!grammar.cfg.conventions().needs_explicit_precedence).then_some(())?;
    let operators = OperatorRule::read(offers.draft(), rule)?;
    let binary = operators.levels.iter().map(|level| (level.associativity, &level.alts));
    let mut seen: Vec<Terminal> = Vec::new();
    let mut lines = String::new();
    for (associativity, alts) in
        binary.chain([(Associativity::Right, &operators.prefixes), (Associativity::Left, &operators.postfixes)])
    {
        let before = seen.len();
        for token in alts.iter().filter_map(operator) {
            // Mixing new levels with old ones would be a guess at what the author meant.
            grammar.cfg.precedences[token].is_none().then_some(())?;
            seen.extend((!seen.contains(&token)).then_some(token));
        }
        if seen.len() > before {
            let tokens: Vec<String> = seen[before..].iter().map(|&token| grammar.spell_terminal(token)).collect();
            let keyword = if associativity == Associativity::Right { "%right" } else { "%left" };
            lines += &format!(
                "{keyword} {}{}{}",
                tokens.join(" "),
                syntax.notation.dialect.writes.declaration_end,
                newline(&syntax.text)
            );
        }
    }
    let edit = Edit::new(Span::at(document.declarations_end()?), lines);
    let title = format!("Declare precedence by convention, loosest first: {}", operators.order(offers.draft()));
    let findings = offers.findings_in(&[Code::Ambiguity, Code::LrConflict], &[rule]);
    let is_first = offers.actions.iter().all(|action| action.id != "precedence-levels");
    offers.add_rewrite(Offer::new("precedence-declarations", title).fixing(findings, is_first), |offers, _| {
        offers.draft().commit_with(vec![edit])
    })
}
