//! Questions about the shape of rules and terms that several rewrites ask.

use rustc_hash::FxHashSet;

use super::{Alt, Draft, RuleId, Term, TermKind};
use crate::document::Target;
use crate::grammar::TerminalKind;
use crate::rewrites::{Declined, Rewrite};
use crate::syntax::{Features, Form, LeftRecursion};
use crate::wording::shortened;

/// Characters of the author's text that a title quotes.
const LONGEST_QUOTE: usize = 30;
/// Rules that are followed to learn what a term is. Authors rarely wrap a thing in more names than this.
pub(crate) const WRAPPINGS: usize = 3;

/// One of the two ends of a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Front,
    Back,
}

impl End {
    pub fn index(self, terms: &[Term]) -> Option<usize> {
        terms.len().checked_sub(1).map(|last| if self == End::Front { 0 } else { last })
    }

    pub fn of(self, terms: &[Term]) -> Option<&Term> {
        self.index(terms).map(|at| &terms[at])
    }

    /// All but the term at this end.
    pub fn without(self, terms: &[Term]) -> &[Term] {
        if self == End::Front { &terms[1..] } else { &terms[..terms.len() - 1] }
    }

    /// `terms` with `more` at this end.
    pub fn with(self, terms: &[Term], more: &[Term]) -> Vec<Term> {
        if self == End::Front { [more, terms].concat() } else { [terms, more].concat() }
    }

    pub fn other(self) -> End {
        if self == End::Front { End::Back } else { End::Front }
    }
}

/// A rule that uses itself only at one end of its alternatives, as in `L → L , x | x`.
pub(crate) struct List {
    pub end: End,
    /// The recursive alternatives, without the rule.
    pub steps: Vec<Alt>,
    pub bases: Vec<Alt>,
}

impl<'a> Draft<'a> {
    /// The first alternative that matches wins.
    pub fn is_ordered(&self) -> bool {
        self.document.syntax().notation.has(Features::ORDERED) || self.document.target() == Target::Peg
    }

    /// For a rewrite that keeps the language only if every alternative is tried. ANTLR looks ahead as far as it takes,
    /// so its order chooses among trees and loses no sentence.
    pub fn require_plain_choice(&self) -> Rewrite<()> {
        let tries_all = self.document.syntax().notation.dialect.means.left_recursion == LeftRecursion::OnlyDirect;
        if tries_all { Ok(()) } else { self.require_unordered() }
    }

    /// For a rewrite that chooses among trees, which an order of alternatives has done already.
    pub fn require_unordered(&self) -> Rewrite<()> {
        match self.is_ordered() {
            true => {
                Err(Declined("the order of alternatives matters in this notation, and would not be kept".to_owned()))
            }
            false => Ok(()),
        }
    }

    /// The rule that a term names, unless that is a token or cannot be taken apart.
    pub fn phrase(&self, term: &Term) -> Option<RuleId> {
        let grammar = &self.document.grammar;
        let is_token = |rule| rule < grammar.names.rules.len() && grammar.lexical.is_lexical(rule);
        term.as_rule().filter(|&rule| !is_token(rule) && self.require_readable(rule).is_ok())
    }

    pub fn uses(alt: &Alt, rule: RuleId) -> usize {
        let mut count = 0;
        alt.visit_rules(&mut |used| count += usize::from(used == rule));
        count
    }

    pub fn is_recursive(&self, rule: RuleId) -> bool {
        self.alts(rule).iter().any(|alt| Draft::uses(alt, rule) > 0)
    }

    /// The rules that name `rule`, itself included.
    pub fn users(&self, rule: RuleId) -> Vec<RuleId> {
        self.ids().into_iter().filter(|&user| self.alts(user).iter().any(|alt| Draft::uses(alt, rule) > 0)).collect()
    }

    /// Only terms use it, so its own language may change if theirs is mended.
    pub fn is_private(&self, rule: RuleId) -> bool {
        self.protected().all(|kept| kept != rule)
    }

    pub fn list(&self, rule: RuleId) -> Option<List> {
        let (steps, bases): (Vec<Alt>, Vec<Alt>) =
            self.alts(rule).iter().cloned().partition(|alt| Draft::uses(alt, rule) > 0);
        let fits = |end: &End| {
            let is_step =
                |alt: &Alt| end.of(&alt.terms).and_then(Term::as_rule) == Some(rule) && Draft::uses(alt, rule) == 1;
            steps.iter().all(is_step)
        };
        let is_plain = !steps.is_empty() && !bases.is_empty() && steps.iter().chain(&bases).all(|alt| !alt.pinned);
        let end = [End::Front, End::Back].into_iter().find(fits).filter(|_| is_plain)?;
        let steps = steps.iter().map(|alt| Alt { origin: alt.origin, ..Alt::of(end.without(&alt.terms).to_vec()) });
        Some(List { end, steps: steps.collect(), bases })
    }

    /// What a term repeats, if it is no more than a repetition, as an operator or as a rule.
    pub fn repeated(&self, term: &Term) -> Option<Vec<Alt>> {
        self.repeated_within(std::slice::from_ref(term), WRAPPINGS)
    }

    pub(crate) fn repeated_within(&self, terms: &[Term], depth: usize) -> Option<Vec<Alt>> {
        let alts = match terms {
            [Term { kind: TermKind::Repeat { body, min: 0 | 1, max: None }, .. }] => return Some(body.alts()),
            [once @ .., Term { kind: TermKind::Repeat { body, min: 0, max: None }, .. }] => {
                return matches!(&body.alts()[..], [only] if only.terms == once).then(|| body.alts());
            }
            [Term { kind: TermKind::Repeat { body, min: 0, max: Some(1) }, .. }] => body.alts(),
            [term @ Term { kind: TermKind::Group(_), .. }] => term.alts(),
            [term] => {
                let rule = self.phrase(term).filter(|_| depth > 0)?;
                if let Some(List { steps, bases, .. }) = self.list(rule) {
                    let is_step = |base: &Alt| steps.iter().any(|step| step.terms == base.terms);
                    let is_base =
                        |step: &Alt| bases.iter().any(|base| base.terms == step.terms || base.terms.is_empty());
                    let is_pure =
                        bases.iter().all(|it| it.terms.is_empty() || is_step(it)) && steps.iter().all(is_base);
                    return is_pure.then_some(steps);
                }
                self.alts(rule).to_vec()
            }
            _ => return None,
        };
        match &Vec::from_iter(alts.iter().filter(|alt| !alt.terms.is_empty()))[..] {
            [only] if alts.iter().all(|alt| !alt.pinned) => self.repeated_within(&only.terms, depth.saturating_sub(1)),
            _ => None,
        }
    }

    /// A loop that the file can write: one with only braces has no `x+`.
    pub fn looped(&self, body: Vec<Alt>, may_be_empty: bool) -> Vec<Term> {
        let body = Term::choice(body);
        match self.style.operators.is_some_and(|operators| operators.star == Form::Brackets) {
            true if !may_be_empty => [body.sequence(), vec![Term::repeat(body, 0, None)]].concat(),
            _ => vec![Term::repeat(body, u32::from(!may_be_empty), None)],
        }
    }

    /// The ways to write out a term at an end of an alternative, so that what stands there is plain to see.
    pub fn opened(&self, term: &Term, end: End) -> Option<Vec<Alt>> {
        match &term.kind {
            TermKind::Rule(_) => self.phrase(term).map(|rule| self.alts(rule).to_vec()),
            TermKind::Group(alts) => Some(alts.clone()),
            TermKind::Repeat { body, min: min @ (0 | 1), max: max @ (None | Some(1)) } => {
                let more = Vec::from_iter(max.is_none().then(|| match min {
                    0 => term.clone(),
                    _ => Term::repeat((**body).clone(), 0, None),
                }));
                let alts = body.alts();
                alts.iter().all(|alt| !alt.pinned).then_some(())?;
                let once = alts.iter().map(|alt| Alt::of(end.other().with(&alt.terms, &more)));
                Some(once.chain((*min == 0).then(Alt::default)).collect())
            }
            _ => None,
        }
    }

    /// The terms that can stand at an end of what `terms` derive, at any depth of rules.
    pub fn at_end<'b>(&'b self, terms: &'b [Term], end: End) -> FxHashSet<&'b Term> {
        let (mut seen, mut todo) = (FxHashSet::default(), vec![terms]);
        while let Some(mut terms) = todo.pop() {
            while let Some(term) = end.of(terms) {
                match &term.kind {
                    _ if !seen.insert(term) => {}
                    TermKind::Group(alts) => todo.extend(alts.iter().map(|alt| &alt.terms[..])),
                    TermKind::Repeat { body, .. } => todo.push(std::slice::from_ref(&**body)),
                    _ => todo
                        .extend(self.phrase(term).into_iter().flat_map(|it| self.alts(it)).map(|alt| &alt.terms[..])),
                }
                terms = if self.is_nullable(term) { end.without(terms) } else { &[] };
            }
        }
        seen
    }

    /// The text of a token, also where a rule is only a name for one.
    pub fn token_text(&self, term: &Term) -> Option<&'a str> {
        let named = || match self.alts(term.as_rule()?) {
            [Alt { terms, .. }] if terms.len() == 1 => terms[0].as_token(),
            _ => None,
        };
        self.document.grammar.names.terminals[term.as_token().or_else(named)?].text().word()
    }

    /// Some terms for a title.
    pub fn quote(&self, terms: &[Term]) -> String {
        let grammar = &self.document.grammar;
        let word = |term: &Term| match (term.source.0, term.as_rule()) {
            (Some(span), _) => grammar.quote(span),
            (None, Some(rule)) => self.spell(rule),
            (None, None) => "…".to_owned(),
        };
        let words = Vec::from_iter(terms.iter().filter(|term| term.action(self).is_none()).map(word));
        if words.is_empty() { crate::grammar::EMPTY.to_owned() } else { shortened(words.join(" "), LONGEST_QUOTE) }
    }
}

impl TerminalKind {
    /// The text of a literal, or the name of a token.
    pub(crate) fn word(&self) -> Option<&str> {
        match self {
            TerminalKind::Literal { text, .. } | TerminalKind::Token(text) => Some(text),
            _ => None,
        }
    }
}
