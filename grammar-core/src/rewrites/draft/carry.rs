//! Takes the actions and the `%prec` of a yacc alternative along when its symbols change.
//!
//! The promise is that the same actions run in the same order on the same values. So `$n` and `@n` are renumbered, and
//! whatever cannot be kept by renumbering is declined. Writing `vis → ε` out in
//!
//! ```text
//! decl : vis NAME '=' value { bind($2, $4); }      gives      decl : NAME '=' value { bind($1, $3); }
//! ```
//!
//! but had the action used `$1`, there would be no value to give it.

use super::references::{Reference, Referent, is_only_read, plain_value, references};
use super::{Alt, Draft, RuleId, Term, TermKind};
use crate::grammar::Terminal;
use crate::rewrites::{Declined, Rewrite};
use crate::syntax::{Features, Span, TokenKind, is_space};

/// What follows the symbols of an alternative.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ending {
    /// The name after `%prec`.
    pub precedence: Option<String>,
    /// With the white space before it.
    pub action: Option<String>,
}

/// What has become of a symbol that an action may refer to.
#[derive(Clone)]
enum Value {
    /// Its new number.
    At(isize),
    /// The symbol is gone, and this is the code for its value.
    Code(String),
    Lost,
}

impl Term {
    /// The code of an action that stands before the end of its alternative.
    pub fn action<'a>(&'a self, draft: &Draft<'a>) -> Option<&'a str> {
        let TermKind::Opaque { text, nullable: true } = &self.kind else { return None };
        text.starts_with('{').then(|| self.source.0.map_or(text.as_str(), |span| draft.document.syntax().slice(span)))
    }
}

impl<'a> Draft<'a> {
    /// Declines for a label, a predicate or a named reference, which we do not know how to move.
    pub fn ending(&self, alt: &Alt) -> Rewrite<Ending> {
        let syntax = self.document.syntax();
        let Some(span) = alt.source.0.filter(|_| alt.pinned) else { return Ok(alt.ending.clone()) };
        let tokens = syntax.entry_at(span.start()).map_or(&[][..], |entry| &syntax.entries[entry].tokens);
        let tokens = &tokens[tokens.partition_point(|token| token.span.start() < span.start())..];
        let mut own = tokens.iter().take_while(|token| span.covers(token.span));
        let symbols_end = alt.terms.last().and_then(|last| last.source.0).map_or(0, Span::end);
        let (mut ending, mut is_known) = (Ending::default(), syntax.notation.has(Features::MID_RULE_ACTIONS));
        let mut has_only_precedence = false;
        while let Some(token) = own.next() {
            match token.kind {
                TokenKind::Precedence => {
                    ending.precedence = own.next().map(|name| syntax.slice(name.span).to_owned());
                    has_only_precedence = true;
                }
                TokenKind::Code if is_known && token.span.start() >= symbols_end => {
                    let gap = syntax.text[..token.span.start()].trim_end_matches(is_space).len();
                    ending.action = Some(syntax.text[gap..token.span.end()].to_owned());
                }
                TokenKind::Code if is_known => {}
                TokenKind::Code | TokenKind::Annotation | TokenKind::Prefix => {
                    (is_known, has_only_precedence) = (false, false);
                    break;
                }
                _ => {}
            }
        }
        if is_known || has_only_precedence { Ok(ending) } else { alt.require_unpinned(self.document).map(|()| ending) }
    }

    pub(super) fn assembled(&self, origin: &Alt, terms: Vec<Term>, ending: Ending) -> Alt {
        let pinned = ending != Ending::default() || terms.iter().any(|term| term.action(self).is_some());
        Alt { terms, origin: origin.origin, pinned, ending, ..Alt::default() }
    }

    /// An alternative in which each of `terms` takes the place and the value of the old one there.
    pub fn carried(&self, alt: &Alt, terms: Vec<Term>) -> Rewrite<Alt> {
        if terms == alt.terms {
            return Ok(alt.clone());
        }
        let carried = self.assembled(alt, terms, self.ending(alt)?);
        if self.codes(&carried).any(|code| references(code).iter().any(|it| it.referent == Referent::Named)) {
            alt.require_unpinned(self.document)?;
        }
        Ok(carried)
    }

    /// The same, but for its `%prec`.
    pub fn with_precedence(&self, alt: &Alt, precedence: Option<String>) -> Rewrite<Alt> {
        let ending = self.ending(alt)?;
        if ending.precedence == precedence {
            return Ok(alt.clone());
        }
        Ok(self.assembled(alt, alt.terms.clone(), Ending { precedence, ..ending }))
    }

    /// An empty alternative that runs the action which `alt` has at `at`, on the symbols before it on the stack.
    pub fn marker(&self, alt: &Alt, at: usize) -> Rewrite<Alt> {
        let code = alt.terms[at].action(self).unwrap_or_default();
        // Bison knows no type for what lies before an alternative.
        let lacks_type =
            |it: &Reference| matches!(it.referent, Referent::Symbol(_)) && !it.is_location && !it.has_type();
        let action = renumbered(code, |index| Value::At(index as isize + 1 - at as isize))
            .filter(|_| !(self.has_types() && references(code).iter().any(lacks_type)))
            .ok_or_else(|| alt.misplaced(self.document))?;
        Ok(self.assembled(&Alt::default(), Vec::new(), Ending { precedence: None, action: Some(format!(" {action}")) }))
    }

    /// `alt`, which belongs to `user`, with the term at `at` written out as `inner`.
    pub fn substituted(&self, user: RuleId, alt: &Alt, at: usize, inner: &Alt) -> Rewrite<Alt> {
        let (outer_end, inner_end) = (self.ending(alt)?, self.ending(inner)?);
        let count = inner.terms.len();
        if count != 1 && self.reaches_below_the_stack() {
            return Err(Declined("an action uses `$0` or the like, which depends on the places of symbols".to_owned()));
        }
        let shifted = |code: &str| renumbered(code, |index| Value::At((at + index + 1) as isize));
        let inner_action =
            inner_end.action.as_deref().map(shifted).map(|code| code.ok_or_else(|| inner.misplaced(self.document)));
        let inner_action = inner_action.transpose()?;
        let constant = inner_action.as_deref().and_then(plain_value);
        let own_value = match (&inner_action, constant) {
            (_, Some(code)) => Value::Code(code.to_owned()),
            (None, _) if count > 0 => Value::At(at as isize + 1),
            _ => Value::Lost,
        };
        let value = |index: usize| match index.cmp(&at) {
            std::cmp::Ordering::Less => Value::At(index as isize + 1),
            std::cmp::Ordering::Equal => own_value.clone(),
            std::cmp::Ordering::Greater => Value::At((index + count) as isize),
        };
        // The location of several symbols is not that of the first.
        let is_located = |it: &Reference| it.is_location && it.referent == Referent::Symbol(at as isize + 1);
        let outer =
            |code: &str| renumbered(code, value).filter(|_| count == 1 || !references(code).iter().any(is_located));
        let moved = |term: &Term, change: &dyn Fn(&str) -> Option<String>| match term.action(self) {
            None => Some(term.clone()),
            Some(code) => Some(Term::opaque_action(&change(code)?)),
        };
        let before = alt.terms[..at].iter().map(|term| Some(term.clone()));
        let inside = inner.terms.iter().map(|term| moved(term, &shifted));
        let after = alt.terms[at + 1..].iter().map(|term| moved(term, &outer));
        let terms: Vec<Term> =
            before.chain(inside).chain(after).collect::<Option<_>>().ok_or_else(|| alt.misplaced(self.document))?;
        let outer_action =
            outer_end.action.as_deref().map(|code| outer(code).ok_or_else(|| alt.misplaced(self.document)));
        let action = match (inner_action.clone(), outer_action.transpose()?) {
            (None, outer) => outer,
            (Some(_), outer) if constant.is_some() && (outer.is_some() || at > 0) => outer,
            (Some(first), second) => {
                Some(self.joined_actions(user, alt, at, &first, second).ok_or_else(|| inner.misplaced(self.document))?)
            }
        };
        let is_last = at + 1 == alt.terms.len();
        let precedence = outer_end.precedence.or(inner_end.precedence.filter(|_| is_last));
        let precedence = precedence.or_else(|| self.precedence_to_keep(&alt.terms, &terms));
        Ok(self.assembled(alt, terms, Ending { precedence, action }))
    }

    /// One action for that of the rule at `at` and then that of `alt`. No other may have run between them.
    fn joined_actions(
        &self,
        user: RuleId,
        alt: &Alt,
        at: usize,
        first: &str,
        second: Option<String>,
    ) -> Option<String> {
        let results = Vec::from_iter(references(first).into_iter().filter(|it| it.referent == Referent::Result));
        let is_next = alt.terms[at + 1..].iter().all(|term| matches!(term.kind, TermKind::Token(_)));
        let keeps_location = alt.terms.len() == 1 || results.iter().all(|it| !it.is_location);
        // Without an action, an alternative has the value of its first symbol.
        let hands_on =
            at == 0 && second.is_none() && self.symbol_type(&Term::rule(user)) == self.symbol_type(&alt.terms[at]);
        (is_next && keeps_location && (results.is_empty() || hands_on)).then(|| match second {
            Some(second) => format!(" {{ {} {} }}", first.trim_start(), second.trim_start()),
            None => first.to_owned(),
        })
    }

    /// An alternative has the precedence of its last token, which may be another one now.
    pub(super) fn precedence_to_keep(&self, old: &[Term], new: &[Term]) -> Option<String> {
        let grammar = &self.document.grammar;
        let last = |terms: &[Term]| -> Option<Terminal> { terms.iter().rev().find_map(Term::as_token) };
        let token = last(old).filter(|&token| grammar.cfg.precedences[token].is_some() && last(new) != Some(token))?;
        Some(grammar.spell_terminal(token))
    }

    fn codes<'b>(&'b self, alt: &'b Alt) -> impl Iterator<Item = &'b str> {
        alt.terms.iter().filter_map(|term| term.action(self)).chain(alt.ending.action.as_deref())
    }

    fn reaches_below_the_stack(&self) -> bool {
        let syntax = self.document.syntax();
        let is_below = |it: &Reference| matches!(it.referent, Referent::Symbol(..=0));
        *self.reaches_below.get_or_init(|| {
            let codes = syntax.entries.iter().filter(|entry| entry.rule().is_some()).flat_map(|entry| &entry.tokens);
            let mut codes = codes.filter(|token| token.kind == TokenKind::Code).map(|token| syntax.slice(token.span));
            codes.any(|code| references(code).iter().any(is_below))
        })
    }
}

/// `value` is asked about the symbols by their index from zero. `None` where one that is needed is lost.
fn renumbered(code: &str, value: impl Fn(usize) -> Value) -> Option<String> {
    let (mut text, mut done) = (String::new(), 0);
    for reference in references(code) {
        let index = match reference.referent {
            Referent::Result => continue,
            Referent::Symbol(number) => usize::try_from(number - 1).ok()?,
            Referent::Named => return None,
        };
        match value(index) {
            Value::At(number) => text += &format!("{}{number}", &code[done..reference.number_at]),
            Value::Code(_) if reference.is_location || reference.has_type() || !is_only_read(code, &reference) => {
                return None;
            }
            Value::Code(value) if value.starts_with('-') => {
                text += &format!("{}({value})", &code[done..reference.range.start])
            }
            Value::Code(value) => text += &format!("{}{value}", &code[done..reference.range.start]),
            Value::Lost => return None,
        }
        done = reference.range.end;
    }
    Some(text + &code[done..])
}
