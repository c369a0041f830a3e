//! What the declarations of a yacc file tell its parser generator.

use super::{DirectiveKind, Entry, Flaw, Item, Span, Syntax, TokenKind};

#[derive(Clone, Debug)]
pub(crate) struct Generator {
    pub tool: Tool,
    pub construction: Construction,
    /// The parser follows every action of a conflict.
    pub is_glr: bool,
    /// Conflicts also count in the states that precedence cuts off.
    pub keeps_unreachable_states: bool,
    /// An alternative without `%prec` has the precedence of its last terminal.
    pub has_default_precedence: bool,
    /// The token with the number 0, which is the end of the input.
    pub end_token: Option<Item>,
    /// Directives and options that the tool does not know.
    pub flaws: Vec<Flaw>,
}

/// Many tools read yacc's notation, and Bison refuses much that the others take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tool {
    Bison,
    /// Nothing in the file tells, so it is held to Bison's rules.
    Unstated,
    /// Berkeley yacc, goyacc or another.
    Relative,
}

/// The value of `lr.type`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construction {
    Lalr,
    Ielr,
    Canonical,
}

/// One symbol of a declaration such as `%token <text> NAME 300 "name"`.
pub(crate) struct Declared<'a> {
    pub item: &'a Item,
    pub has_type: bool,
    pub number: Option<u64>,
    /// The symbol with its number and its alias.
    pub span: Span,
}

impl Syntax {
    /// `None` in a dialect that has no such declarations.
    pub fn generator(&self) -> Option<Generator> {
        (self.notation.dialect.means.generator)(self)
    }

    /// The symbols that a declaration is about. An alias belongs to the name before it.
    pub fn declared<'a>(&'a self, entry: &'a Entry) -> impl Iterator<Item = Declared<'a>> {
        let has_aliases = entry.directive().is_some_and(|directive| directive.kind == DirectiveKind::Tokens);
        let mut items = entry.directive().map_or(&[][..], |directive| &directive.symbols).iter().peekable();
        let mut tokens = entry.tokens.iter().filter(|token| token.kind != TokenKind::Comment).peekable();
        let mut has_type = false;
        std::iter::from_fn(move || {
            let item = items.next()?;
            while let Some(token) = tokens.next_if(|token| token.span.start() <= item.span.start()) {
                has_type |= token.kind == TokenKind::Annotation && self.slice(token.span).starts_with('<');
            }
            let numeral = tokens.next_if(|token| self.slice(token.span).starts_with(|c: char| c.is_ascii_digit()));
            let alias = items.next_if(|next| has_aliases && self.slice(next.span).starts_with('"'));
            let last = alias.map(|alias| alias.span).or(numeral.map(|token| token.span)).unwrap_or(item.span);
            let number = numeral.and_then(|token| number(self.slice(token.span)));
            Some(Declared { item, has_type, number, span: item.span.join(last) })
        })
    }
}

fn number(text: &str) -> Option<u64> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}
