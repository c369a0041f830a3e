//! Every kind of change that is worth a trial at one site, in the order in which they are tried.

use super::proposals::{Proposal, Proposals, Standing};
use super::site::Site;
use super::{declare, factor, guesses, lists, loops, marker, merge, moves, needless, spacing, twins};
use crate::document::Document;
use crate::rewrites::dangling_else::Dangling;
use crate::rewrites::draft::Term;
use crate::rewrites::operators::OperatorRule;
use crate::rewrites::{inline_rule, members, precedence_levels};
use crate::syntax::Span;

/// The likeliest first, since a large grammar gets few trials.
pub(super) fn proposals_at<'a>(document: &'a Document, site: &Site<'a>) -> Vec<Proposal<'a>> {
    let mut all = Proposals::new(document, site);
    if all.blank.is_ordered() && all.blank.require_plain_choice().is_err() {
        return Vec::new();
    }
    needless::proved(&mut all);
    declare::propose(&mut all);
    marker::propose(&mut all);
    nesting(&mut all);
    factor::propose(&mut all);
    if !site.is_ambiguous {
        inline(&mut all);
    }
    twins::propose(&mut all);
    loops::propose(&mut all);
    spacing::propose(&mut all);
    lists::propose(&mut all);
    merge::propose(&mut all);
    if site.is_ambiguous {
        guesses::propose(&mut all);
        inline(&mut all);
    }
    moves::propose(&mut all);
    // In a cycle, what a law rests on may rest on the very part that it removes: `C → (g | C)?` can be empty only by its
    // option, though the option's body can be empty too.
    let cycles = &document.analysis.cycles().knots;
    if cycles.iter().any(|knot| members(document, knot).iter().any(|rule| site.rules.contains(rule))) {
        all.list.iter_mut().for_each(|proposal| proposal.needs_proof = true);
    }
    all.list.retain(|proposal| !proposal.needs_proof || proposal.draft.changes_only_the_main_language());
    all.list
}

fn nesting(all: &mut Proposals) {
    // Levels and halves copy alternatives by their nature, so they may grow a grammar more than other steps.
    let usual_growth = std::mem::replace(&mut all.most_symbols, usize::MAX);
    for rule in all.rules().into_iter().filter(|_| all.site.is_ambiguous) {
        if let Some(dangling) = Dangling::at(&all.blank, rule) {
            all.add(dangling.title(&all.blank), |draft| dangling.split(draft));
        }
        let read = |all: &Proposals| OperatorRule::read(&all.blank, rule).filter(|it| !it.narrows() && !it.overrules);
        for (operators, standing) in
            [(read(all), Standing::Usual), (read(all).and_then(OperatorRule::rival), Standing::Rival)]
        {
            let Some(operators) = operators.filter(|operators| !operators.regroups) else { continue };
            let title = precedence_levels::title(&all.blank, rule, &operators);
            let added = all.add(title, |draft| precedence_levels::split(draft, rule, operators));
            added.into_iter().for_each(|proposal| proposal.standing = standing);
        }
    }
    all.most_symbols = usual_growth;
}

/// A rule that is written out needs no reduction of its own, so the choice falls later.
fn inline(all: &mut Proposals) {
    for (rule, uses) in &all.site.early {
        if all.blank.phrase(&Term::rule(*rule)).is_none() {
            continue;
        }
        let name = all.blank.spell(*rule);
        if all.blank.is_recursive(*rule) {
            let is_inside =
                |place: &Span| all.blank.alts(*rule).iter().any(|it| it.origin.0.is_some_and(|it| it.covers(*place)));
            let outside = Vec::from_iter(uses.iter().copied().filter(|place| !is_inside(place)));
            if !outside.is_empty() && all.site.clashes.is_empty() && !all.site.is_ambiguous {
                let title = format!("Write out one round of `{name}` where it clashes");
                let added = all.add(title, |draft| inline_rule::inline(draft, *rule, Some(&outside)));
                added.into_iter().for_each(|proposal| proposal.standing = Standing::Rebuilding);
            }
            continue;
        }
        all.add(format!("Inline `{name}` everywhere"), |draft| inline_rule::inline(draft, *rule, None));
        if !uses.is_empty() {
            all.add(format!("Inline `{name}` where it clashes"), |draft| inline_rule::inline(draft, *rule, Some(uses)));
        }
    }
}
