//! Splits a yacc alternative into a front and a rest, where the rest gets a rule of its own and keeps the action.
//!
//! The front is still on the parser's stack when the rest is reduced, so the action reaches it as `$0`, `$-1` and so on.
//! Textbooks call these inherited attributes.
//!
//! ```text
//! s : N '+' N { $$ = $1 + $3; }        s      : N s_rest { $$ = $2; }
//!                                      s_rest : '+' N { $$ = $0 + $2; }
//! ```

use super::carry::Ending;
use super::references::{Reference, Referent, references};
use super::{Alt, Draft, RuleId, Term};
use crate::grammar::Symbol;
use crate::rewrites::{Declined, Rewrite};

impl<'a> Draft<'a> {
    /// Whether the value of a rule matters, so that it has to be handed up from the rules that it is split into.
    pub fn has_value(&self, rule: RuleId) -> bool {
        let is_own = |it: &Reference| matches!(it.referent, Referent::Result | Referent::Symbol(1)) && !it.is_location;
        let uses = |alt: &Alt| {
            self.ending(alt).is_ok_and(|it| it.action.is_some_and(|code| references(&code).iter().any(is_own)))
        };
        let alts = self.alts(self.rules[rule].anchor);
        match self.has_types() {
            true => self.symbol_type(&Term::rule(rule)).is_some() && alts.iter().any(|alt| alt.pinned),
            false => alts.iter().any(uses),
        }
    }

    /// An alternative that, with `has_value`, has the value of its last symbol.
    pub fn handing_up(&self, terms: Vec<Term>, has_value: bool) -> Alt {
        let action = (has_value && terms.len() > 1).then(|| format!(" {{ $$ = ${}; }}", terms.len()));
        self.assembled(&Alt::default(), terms, Ending { precedence: None, action })
    }

    /// What is left of an alternative of `rule` without its first `taken` symbols. With `has_value`, it sets the value
    /// that the whole would have had.
    pub fn rest_of(&self, rule: RuleId, alt: &Alt, taken: usize, has_value: bool) -> Rewrite<Alt> {
        let ending = self.ending(alt)?;
        let rebased = |code: &str| self.rebased(code, &alt.terms, taken).ok_or_else(|| alt.misplaced(self.document));
        let moved =
            |term: &Term| term.action(self).map_or(Ok(term.clone()), |code| Ok(Term::opaque_action(&rebased(code)?)));
        let terms = alt.terms[taken..].iter().map(moved).collect::<Rewrite<Vec<Term>>>()?;
        let mut action = ending.action;
        // Bison starts each action with the value of the first symbol, which is another symbol now.
        let first_has_value =
            !self.has_types() || self.symbol_type(&alt.terms[0]) == self.symbol_type(&Term::rule(rule));
        if has_value && first_has_value && !action.as_deref().is_some_and(starts_by_assigning) {
            action = Some(action.map_or(" { $$ = $1; }".to_owned(), |code| code.replacen('{', "{ $$ = $1;", 1)));
        }
        let precedence = ending.precedence.or_else(|| self.precedence_to_keep(&alt.terms, &terms));
        Ok(self.assembled(alt, terms, Ending { precedence, action: action.as_deref().map(rebased).transpose()? }))
    }

    /// Declines unless the first symbol of `alt` can be replaced on the stack by one that stands for only its last part.
    pub fn require_only_value_of_first(&self, alt: &Alt) -> Rewrite<()> {
        let syntax = self.document.syntax();
        if syntax.entries.iter().any(|entry| syntax.slice(entry.tokens[0].span) == "%destructor") {
            return Err(Declined("a `%destructor` would free a value once for each round of the list".to_owned()));
        }
        let (ending, is_first) = (self.ending(alt)?, |referent| matches!(referent, Referent::Symbol(1)));
        let codes = alt.terms.iter().filter_map(|term| term.action(self)).chain(ending.action.as_deref());
        let looks_further = codes
            .flat_map(references)
            .any(|it| matches!(it.referent, Referent::Symbol(..=0)) || it.is_location && is_first(it.referent));
        if looks_further || ending.precedence.is_some() { Err(alt.misplaced(self.document)) } else { Ok(()) }
    }

    /// `None` for a name, or for `@$`, which would no longer cover the front.
    fn rebased(&self, code: &str, terms: &[Term], taken: usize) -> Option<String> {
        let (mut text, mut done) = (String::new(), 0);
        for reference in references(code) {
            let old = match reference.referent {
                Referent::Result if !reference.is_location => continue,
                Referent::Symbol(number) => number,
                Referent::Result | Referent::Named => return None,
            };
            let new = old.checked_sub(taken as isize)?;
            // Bison knows no type for what lies before an alternative.
            let needs_type = new < 1 && old > 0 && !reference.is_location && !reference.has_type() && self.has_types();
            let tag = if needs_type { self.symbol_type(&terms[old as usize - 1])? } else { "" };
            text += &format!("{}{tag}{new}", &code[done..reference.number_at]);
            done = reference.range.end;
        }
        Some(text + &code[done..])
    }

    pub(super) fn has_types(&self) -> bool {
        let syntax = self.document.syntax();
        *self.has_types.get_or_init(|| syntax.entries.iter().any(|entry| syntax.declared(entry).any(|it| it.has_type)))
    }

    /// The `<type>` that a rule or a token is declared with.
    pub(super) fn symbol_type(&self, term: &Term) -> Option<&'a str> {
        let (syntax, names) = (self.document.syntax(), &self.document.grammar.names);
        let rule = term.as_rule().map(|rule| names.rules[self.rules[rule].anchor].symbol);
        let symbol = rule.or(term.as_token().map(Symbol::Terminal))?;
        syntax.entries.iter().find_map(|entry| {
            let item = entry.directive()?.symbols.iter().find(|item| names.symbol(item) == Some(symbol))?;
            let before = entry.tokens.iter().take_while(|token| token.span.start() < item.span.start());
            before.map(|token| syntax.slice(token.span)).filter(|text| text.starts_with('<')).last()
        })
    }
}

fn starts_by_assigning(action: &str) -> bool {
    let statement = action.trim_start().trim_start_matches('{').trim_start();
    statement.strip_prefix("$$").is_some_and(|rest| {
        rest.trim_start().starts_with('=') && !rest.split(';').next().unwrap_or_default().contains("$$")
    })
}
