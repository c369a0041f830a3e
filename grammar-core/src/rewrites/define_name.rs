//! ```text
//! <sum> ::= <number>      <sum>    ::= <number>          %token <number>
//!                         <number> ::= "number"          <sum> ::= <number>
//! ```

use super::correct_name::undefined_here;
use super::draft::{Layout, Rewritten};
use super::offers::Offer;
use super::{ActionKind, Offers};
use crate::grammar::EMPTY;
use crate::syntax::{Edit, Features, Span, newline};

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let (grammar, syntax) = (&offers.document.grammar, offers.document.syntax());
    let (findings, undefined) = undefined_here(offers).filter(|(_, it)| it.suggestion.as_deref() != Some(EMPTY))?;
    let (name, used) = (grammar.spell_terminal(undefined.terminal), grammar.names.terminals[undefined.terminal].span);
    let fix =
        |id, title, preferred| Offer::new(id, title).fixing(findings.clone(), preferred).kind(ActionKind::QuickFix);

    let declaration = |directive: &str| {
        let at = offers.document.declarations_end()?;
        Some(vec![Edit::new(Span::at(at), format!("{directive} {name}{}", newline(&syntax.text)))])
    };
    let (as_level, as_token) =
        (declaration("%precedence"), syntax.notation.dialect.writes.token_keyword.and_then(declaration));
    if syntax.follows_prec(used) {
        offers.add_edits(
            fix("declare-token", format!("Declare `{name}` as the tightest precedence level"), true),
            as_level?,
        );
        return Some(());
    }
    if let Some(entry) = syntax.entry_at(used.start()).filter(|&entry| syntax.entries[entry].rule().is_some()) {
        let (start, layout) = Layout::of(syntax, entry).with_head(&name);
        let (word, quote) = (name.trim_matches(['<', '>']).replace(['\'', '"', '\\'], ""), offers.draft().style.quote);
        let writes = &syntax.notation.dialect.writes;
        let body = match (writes.placeholder, quote) {
            (Some(placeholder), _) => placeholder.to_owned(),
            (None, Some(quote)) => format!("{quote}{word}{quote}"),
            (None, None) if syntax.notation.has(Features::ANGLED_NAMES) => word,
            (None, None) => offers.draft().style.empty.clone(),
        };
        let label = if writes.labels { format!("New{name}. ") } else { String::new() };
        let end = syntax.comment_beside(entry).unwrap_or(syntax.entries[entry].span).end();
        let rule = format!("{}{label}{start}{}{body}{}", layout.rule_break(), layout.lead, layout.tail);
        offers.add_edits(
            fix("create-rule", format!("Create a rule for `{name}`"), undefined.suggestion.is_none()),
            vec![Edit::new(Span::at(end), rule)],
        );
    }

    let edits = as_token?;
    offers.add_rewrite(fix("declare-token", format!("Declare `{name}` as a token"), false), |offers, _| {
        Rewritten::new(offers.document, edits).unless_refused(offers.document)
    })
}
