//! Declarations that contradict each other, or a rule.

use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Symbol};
use crate::syntax::{Declared, DirectiveKind, Flaw, Item, ItemKind, Span};
use crate::wording::shortened;

/// Characters of a symbol that a message quotes.
const LONGEST_NAME: usize = 60;

/// A symbol, or the text of one that has no id since no rule uses it.
type Key<'a> = Result<Symbol, &'a str>;

/// Where each thing was first said of a symbol.
#[derive(Default)]
struct Said {
    token: Option<Span>,
    nonterminal: Option<Span>,
    precedence: Option<Span>,
    value_type: Option<Span>,
    number: Option<(u64, Span)>,
}

struct Checker<'a> {
    grammar: &'a Grammar,
    is_for_bison: bool,
    said: FxHashMap<Key<'a>, Said>,
    numbers: FxHashMap<u64, (Key<'a>, Span)>,
    flaws: &'a mut Vec<Flaw>,
}

pub(super) fn check(grammar: &Grammar, is_for_bison: bool, flaws: &mut Vec<Flaw>) {
    let syntax = &grammar.syntax;
    let symbols = syntax.directives().map(|directive| directive.symbols.len()).sum();
    let said = FxHashMap::with_capacity_and_hasher(symbols, Default::default());
    let mut checker = Checker { grammar, is_for_bison, said, numbers: FxHashMap::default(), flaws };
    for entry in syntax.entries.iter().filter(|entry| entry.error.is_none()) {
        let Some(directive) = entry.directive() else { continue };
        let keyword = syntax.slice(entry.tokens[0].span);
        let is_precedence = matches!(directive.kind, DirectiveKind::Precedence(_));
        let is_token = is_precedence || directive.kind == DirectiveKind::Tokens;
        if !(is_token || matches!(keyword, "%type" | "%nterm")) {
            continue;
        }
        if directive.symbols.is_empty() && is_for_bison {
            checker.flaws.push(Flaw::new(entry.tokens[0].span, format!("`{keyword}` needs at least one symbol")));
        }
        for declared in syntax.declared(entry) {
            checker.class(declared.item, is_token, keyword == "%nterm");
            if is_for_bison {
                checker.repeated(&declared, is_precedence);
                checker.number(&declared);
            }
        }
    }
    checker.rules_as_precedence();
    checker.rules_for_built_in_tokens();
    checker.numbers_of_characters();
}

impl<'a> Checker<'a> {
    fn key(&self, item: &Item) -> Key<'a> {
        self.grammar.names.symbol(item).ok_or(self.grammar.syntax.slice(item.span))
    }

    fn name(&self, span: Span) -> String {
        shortened(self.grammar.syntax.slice(span).to_owned(), LONGEST_NAME)
    }

    fn class(&mut self, item: &Item, is_token: bool, is_nonterminal: bool) {
        if !is_token && !is_nonterminal {
            return;
        }
        let key = self.key(item);
        let said = self.said.entry(key).or_default();
        let (own, other) =
            if is_token { (&mut said.token, said.nonterminal) } else { (&mut said.nonterminal, said.token) };
        if own.replace(item.span).is_some() {
            return;
        }
        if let (true, Ok(Symbol::Nonterminal(rule))) = (is_token, key) {
            let head = self.grammar.names.rule_for(rule).head;
            let flaw =
                Flaw::new(head, format!("`{}` is declared as a token, so it cannot have a rule", self.name(head)));
            let note = "Remove the declaration, or rename the rule. A rule gets the type of its value from `%type`.";
            self.flaws.push(flaw.beside(item.span, "declared here").noting(note));
        } else if let Some(other) = other.filter(|_| self.is_for_bison) {
            let message = format!("`{}` is declared both as a token and as a nonterminal", self.name(item.span));
            self.flaws.push(Flaw::new(item.span, message).beside(other, "also declared here"));
        }
    }

    fn repeated(&mut self, declared: &Declared, is_precedence: bool) {
        let span = declared.item.span;
        let said = self.said.entry(self.key(declared.item)).or_default();
        let first = |slot: &mut Option<Span>| Some(*slot.get_or_insert(span)).filter(|&first| first != span);
        let precedence = is_precedence.then(|| first(&mut said.precedence)).flatten();
        let value_type = declared.has_type.then(|| first(&mut said.value_type)).flatten();
        if let Some(first) = precedence {
            let flaw = Flaw::new(span, format!("`{}` has a precedence already", self.name(span)));
            let note = "A token has one level. To give one alternative another, end that with `%prec` and a new token.";
            self.flaws.push(flaw.beside(first, "first given here").noting(note));
        } else if let Some(first) = value_type {
            let flaw = Flaw::new(span, format!("`{}` has a type already", self.name(span)));
            self.flaws.push(flaw.beside(first, "first given here"));
        }
    }

    fn number(&mut self, declared: &Declared) {
        let Some(number) = declared.number else { return };
        let (key, span) = (self.key(declared.item), declared.item.span);
        let (own, first) = *self.said.entry(key).or_default().number.get_or_insert((number, span));
        let (owner, taken) = *self.numbers.entry(number).or_insert((key, span));
        if own != number {
            let message = format!("`{}` has the number {own} already", self.name(span));
            self.flaws.push(Flaw::new(span, message).beside(first, "first given here"));
        } else if owner != key {
            let message = format!("the number {number} belongs to `{}` already", self.name(taken));
            self.flaws.push(Flaw::new(span, message).beside(taken, "first given here"));
        }
    }

    /// The number of `'+'` is its code, which no named token can have too.
    fn numbers_of_characters(&mut self) {
        if self.numbers.is_empty() {
            return;
        }
        let syntax = &self.grammar.syntax;
        for span in self.grammar.names.terminals.iter().map(|terminal| terminal.span) {
            if let &[b'\'', code, b'\''] = syntax.slice(span).as_bytes()
                && let Some(&(_, named)) = self.numbers.get(&code.into())
                && syntax.slice(named) != syntax.slice(span)
            {
                let message = format!("the number {code} belongs to `{}` already", syntax.slice(span));
                self.flaws.push(Flaw::new(named, message).beside(span, "used here"));
            }
        }
    }

    fn rules_as_precedence(&mut self) {
        let alternatives = self.grammar.syntax.rules().flat_map(|(_, rule)| &rule.alternatives);
        for item in alternatives.filter_map(|alternative| alternative.precedence.as_deref()) {
            let is_rule = matches!(item.kind, ItemKind::Name { .. }) && self.grammar.names.rule_at(item).is_some();
            let is_reported = self.said.get(&self.key(item)).is_some_and(|said| said.token.is_some());
            if is_rule && !is_reported && self.is_for_bison {
                let message = format!("`%prec` needs a token, and `{}` is a rule", self.name(item.span));
                self.flaws.push(Flaw::new(item.span, message));
            }
        }
    }

    fn rules_for_built_in_tokens(&mut self) {
        let (names, means) = (&self.grammar.names, &self.grammar.syntax.notation.dialect.means);
        let built_in = means.built_in_tokens.iter().filter(|&&name| self.is_for_bison || name == "error");
        for rule in built_in.filter_map(|name| Some(&names.rules[names.rule_index(name)?])) {
            let message = format!("`{}` is a built-in token, so it cannot have a rule", rule.name);
            self.flaws.push(Flaw::new(rule.head, message).noting("Rename the rule."));
        }
    }
}
