//! ```text
//! S → a | b | a      S → a | b
//! ```

use super::Offers;
use super::offers::Offer;
use crate::document::Code;
use crate::syntax::{Edit, Span, TokenKind};

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (index, &(_, span)) =
        offers.findings.iter().enumerate().find(|(_, (code, _))| *code == Code::DuplicateAlternative)?;
    let (document, rule) = (offers.document, offers.rule()?);
    let grammar = &document.grammar;
    let &(later, _) =
        document.analysis.shapes().duplicates.iter().find(|&&(later, _)| grammar.map.productions[later] == span)?;
    let offer = Offer::new("duplicate", "Remove the duplicate alternative").fixing([index], true);
    if grammar.outermost(later) == later {
        let in_rule = document
            .analysis
            .shapes()
            .duplicates
            .iter()
            .filter(|(it, _)| grammar.cfg[*it].lhs == grammar.cfg[later].lhs);
        let spans: Vec<Span> = in_rule.map(|&(it, _)| grammar.map.productions[it]).collect();
        let all = Offer::new("duplicate", "Remove the duplicate alternatives").fixing([index], true);
        return offers.add(if spans.len() > 1 { all } else { offer }, |draft| {
            let (repeated, kept): (Vec<_>, Vec<_>) =
                draft.alts(rule).iter().cloned().partition(|alt| alt.origin.0.is_some_and(|it| spans.contains(&it)));
            repeated.iter().try_for_each(|alt| alt.require_unpinned(document))?;
            draft.set_exactly(rule, kept)
        });
    }
    // Inside a group, the alternative goes with the bar before it.
    let tokens = &grammar.syntax.entries[grammar.syntax.entry_at(span.start())?].tokens;
    let bar = tokens.iter().rposition(|token| token.kind == TokenKind::Bar && token.span.start() <= span.start())?;
    let removed = Span::new(tokens[bar - 1].span.end(), span.end());
    let is_plain = tokens[bar - 1..]
        .iter()
        .take_while(|token| token.span.end() <= removed.end())
        .all(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Code | TokenKind::Annotation));
    is_plain.then(|| offers.add_edits(offer, vec![Edit::new(removed, "")]))
}
