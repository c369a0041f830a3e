//! The syntax tree. It is lossless: every character of the text is white space or part of one token of one entry.

use regex_syntax::hir::ClassUnicode;
use smol_str::SmolStr;

use super::{Change, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Comment,
    /// A heading or a paragraph between rules.
    Prose,
    /// `%token`, `grammar`, `coercions` and the like, where they start a directive.
    Keyword,
    /// Meant for a tool and no part of the language: a rule's number, a label, a modifier, an attribute.
    Annotation,
    /// A semantic action.
    Code,
    Head,
    Definer,
    Terminator,
    Bar,
    Comma,
    Word,
    Angled,
    Quoted,
    /// `#x41`, `%x41-5A`, `U+0041`.
    CodePoint,
    Class,
    Regex,
    /// A terminal that is described in words, or a call of a parameterised rule.
    Described,
    /// Punctuation that stands for itself.
    Punctuation,
    Empty,
    Open,
    Close,
    /// `*`, `+`, `?`, `...` or `{1,3}` after an item.
    Suffix,
    /// `1*3` before an item.
    Count,
    /// `..` or `-` between two characters, or `...` as an alternative.
    Ellipsis,
    Minus,
    /// `!`, `&` or `~` before an item.
    Prefix,
    /// The dot of `','.item+`.
    Separates,
    /// `%prec`
    Precedence,
    /// A quote, a name or a block that is not closed.
    Unclosed,
}

impl TokenKind {
    pub fn is_atom(self) -> bool {
        use TokenKind::*;
        matches!(self, Word | Angled | Quoted | CodePoint | Class | Regex | Described | Punctuation | Empty)
    }

    pub fn ends_item(self) -> bool {
        self.is_atom() || matches!(self, TokenKind::Close | TokenKind::Suffix)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// A stretch of the file that is parsed on its own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub span: Span,
    pub tokens: Vec<Token>,
    pub kind: EntryKind,
    pub error: Option<SyntaxError>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum EntryKind {
    Rule(Rule),
    Directive(Directive),
    /// A comment, prose or a block of code.
    Text,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SyntaxError {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rule {
    pub head: Item,
    pub definer: Span,
    /// Empty where the rule is opaque: it has a syntax error, or a tool implements it.
    pub alternatives: Vec<Alternative>,
    /// Names that stand in the rule but in no alternative: in attributes, or in a body that could not be read.
    pub mentions: Vec<Item>,
    /// It has a label, parameters or attributes that refer to its body.
    pub annotated: bool,
    /// It exists only for a tool's sake, so that nothing need use it.
    pub auxiliary: bool,
    /// It says that it adds to the earlier rules of its name.
    pub extends: bool,
    /// It replaces the earlier rules of its name.
    pub overrides: bool,
    /// Set where its body is written out at each use. The rule itself is then opaque.
    pub template: Option<Box<Template>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Template {
    pub parameters: Vec<SmolStr>,
    pub body: Vec<Alternative>,
}

impl Template {
    /// One whose body is yet to be parsed.
    pub fn of<'a>(parameters: impl Iterator<Item = &'a str>) -> Template {
        Template { parameters: parameters.map(SmolStr::new).collect(), body: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Alternative {
    /// From its first token to its last, annotations included. An empty one sits at the token before it.
    pub span: Span,
    pub items: Vec<Item>,
    /// The symbol after `%prec`.
    pub precedence: Option<Box<Item>>,
    /// It has an action, a label or `%prec`, at any depth.
    pub annotated: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    pub span: Span,
    pub kind: ItemKind,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ItemKind {
    Name {
        name: SmolStr,
        angled: bool,
    },
    Literal {
        text: SmolStr,
        ignore_case: bool,
    },
    Class(Box<ClassUnicode>),
    Regex(SmolStr),
    /// One token that only its text identifies, and the names inside it; or a template and its arguments.
    Described(Vec<Item>),
    Empty,
    /// An action before the end of a yacc alternative. It takes a reduction of its own.
    MidRuleAction,
    Group(Vec<Alternative>),
    Repeat {
        body: Box<Item>,
        min: u32,
        max: Option<u32>,
    },
    /// One or more of the first item, with the second between them.
    Separated(Box<[Item; 2]>),
    /// The first item, except what the second matches.
    Except(Box<[Item; 2]>),
    Predicate(Box<Item>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a level and no more.
    Unspecified,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Directive {
    pub kind: DirectiveKind,
    pub symbols: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum DirectiveKind {
    /// Each name may be followed by the literal or the regex that it stands for.
    Tokens,
    Precedence(Associativity),
    Start,
    ExpectShiftReduce(usize),
    ExpectReduceReduce(usize),
    /// The lexer skips what these match, as with Lark's `%ignore`.
    Skipped,
    /// A shorthand for these rules.
    Rules(Vec<Rule>),
    /// It says nothing about the language, though it may name symbols.
    Other,
}

impl Item {
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            ItemKind::Name { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn is_angled(&self) -> bool {
        matches!(self.kind, ItemKind::Name { angled: true, .. })
    }

    /// Visits this item, then every item inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        visit(self);
        match &self.kind {
            ItemKind::Group(alternatives) => alternatives.iter().for_each(|a| a.walk(visit)),
            ItemKind::Repeat { body, .. } | ItemKind::Predicate(body) => body.walk(visit),
            ItemKind::Separated(pair) | ItemKind::Except(pair) => pair.iter().for_each(|item| item.walk(visit)),
            ItemKind::Described(names) => names.iter().for_each(|item| item.walk(visit)),
            _ => {}
        }
    }

    fn shift(&mut self, change: Change) {
        self.span.shift(change);
        match &mut self.kind {
            ItemKind::Group(alternatives) => alternatives.iter_mut().for_each(|a| a.shift(change)),
            ItemKind::Repeat { body, .. } | ItemKind::Predicate(body) => body.shift(change),
            ItemKind::Separated(pair) | ItemKind::Except(pair) => pair.iter_mut().for_each(|item| item.shift(change)),
            ItemKind::Described(names) => names.iter_mut().for_each(|item| item.shift(change)),
            _ => {}
        }
    }
}

impl Alternative {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        self.items.iter().chain(self.precedence.as_deref()).for_each(|item| item.walk(visit));
    }

    fn shift(&mut self, change: Change) {
        self.span.shift(change);
        self.items.iter_mut().chain(self.precedence.as_deref_mut()).for_each(|item| item.shift(change));
    }
}

impl Rule {
    /// A rule with no body and nothing special about it.
    pub fn new(head: Item, definer: Span) -> Rule {
        let (alternatives, mentions) = Default::default();
        Rule {
            head,
            definer,
            alternatives,
            mentions,
            annotated: false,
            auxiliary: false,
            extends: false,
            overrides: false,
            template: None,
        }
    }

    pub fn name(&self) -> &str {
        self.head.name().unwrap_or_default()
    }

    /// Visits every item but the head.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Item)) {
        self.alternatives.iter().for_each(|alternative| alternative.walk(visit));
        self.mentions.iter().for_each(visit);
    }

    fn shift(&mut self, change: Change) {
        self.head.shift(change);
        self.definer.shift(change);
        self.alternatives.iter_mut().for_each(|alternative| alternative.shift(change));
        self.mentions.iter_mut().for_each(|item| item.shift(change));
        self.template.iter_mut().flat_map(|it| &mut it.body).for_each(|alternative| alternative.shift(change));
    }
}

impl Entry {
    /// The rule that is written here, if any.
    pub fn rule(&self) -> Option<&Rule> {
        match &self.kind {
            EntryKind::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    pub fn directive(&self) -> Option<&Directive> {
        match &self.kind {
            EntryKind::Directive(directive) => Some(directive),
            _ => None,
        }
    }

    /// The rules that are written or implied here.
    pub fn rules(&self) -> &[Rule] {
        match &self.kind {
            EntryKind::Rule(rule) => std::slice::from_ref(rule),
            EntryKind::Directive(Directive { kind: DirectiveKind::Rules(rules), .. }) => rules,
            _ => &[],
        }
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.tokens[..], [Token { kind: TokenKind::Comment, .. }])
    }

    pub fn comments(&self) -> impl Iterator<Item = Span> {
        self.tokens.iter().filter(|token| token.kind == TokenKind::Comment).map(|token| token.span)
    }

    /// Whether `change` turns this entry into `new` without touching a symbol.
    pub(super) fn only_moves(&self, change: Change, new: &Entry) -> bool {
        let is_cut = |span: Span| span.start() < change.old.end() && span.end() > change.old.start();
        let tokens = self.tokens.iter().filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Code));
        let items = self.rules().iter().flat_map(|rule| &rule.alternatives).flat_map(|alt| &alt.items);
        let is_touched = tokens.map(|token| token.span).chain(items.map(|item| item.span)).any(is_cut);
        let moved = self.shifted(change);
        let has_same_place = moved.span == new.span || new.kind == EntryKind::Text;
        !is_touched && self.error.is_none() && new.error.is_none() && moved.kind == new.kind && has_same_place
    }

    pub fn shifted(&self, change: Change) -> Entry {
        let mut entry = self.clone();
        entry.span.shift(change);
        entry.tokens.iter_mut().for_each(|token| token.span.shift(change));
        entry.error.iter_mut().for_each(|error| error.span.shift(change));
        match &mut entry.kind {
            EntryKind::Rule(rule) => rule.shift(change),
            EntryKind::Directive(directive) => {
                directive.symbols.iter_mut().for_each(|item| item.shift(change));
                if let DirectiveKind::Rules(rules) = &mut directive.kind {
                    rules.iter_mut().for_each(|rule| rule.shift(change));
                }
            }
            EntryKind::Text => {}
        }
        entry
    }
}
