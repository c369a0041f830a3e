//! All that the rest of the program may know about a dialect: how it is read, what it means, and how it is written.
//!
//! The values are in `crate::dialect`, a file for each. Code elsewhere reads these fields and never asks which
//! dialect it has, so a new dialect needs no change outside its own file.

use super::lexer::{Found, Lexer};
use super::parser::Source;
use super::{Directive, Entry, Features, ItemKind, Role, Rule, Span, Syntax, SyntaxError, Token, TokenKind};
use crate::target::Target;

pub(crate) struct Dialect {
    pub definer: &'static str,
    pub terminator: Option<char>,
    pub features: Features,
    /// What each of [`super::ROLE_CHARACTERS`] is when it stands bare.
    pub roles: [Role; 6],
    pub reads: Hooks,
    pub means: Meanings,
    pub writes: Writing,
}

impl Dialect {
    /// What a dialect has where it says nothing else.
    pub const USUAL: Dialect = Dialect {
        definer: "::=",
        terminator: None,
        features: Features::C_COMMENTS.union(Features::ESCAPES),
        roles: [Role::Operator; 6],
        reads: Hooks::NONE,
        means: Meanings::USUAL,
        writes: Writing::USUAL,
    };
}

/// Each dialect is one `static`, so its address identifies it.
impl PartialEq for Dialect {
    fn eq(&self, other: &Dialect) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Dialect {}

impl std::fmt::Debug for Dialect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Dialect").field("definer", &self.definer).finish_non_exhaustive()
    }
}

/// What a declaration says, and what is wrong with it.
pub(crate) type Declaration = (Directive, Option<SyntaxError>);

/// Where a dialect departs from the common lexer and parser. Each hook is asked first; `None` leaves the matter to
/// the common code. The lexer's hooks get an offset, and give the end of what they find there.
pub(crate) struct Hooks {
    /// A comment that starts with `#` or `%`.
    pub comment: fn(&Lexer, usize) -> Found,
    /// A label before the name of a rule, such as LBNF's `Add.`
    pub label: fn(&Lexer, usize) -> Option<usize>,
    /// The name of a rule, where it is more than a word.
    pub name: fn(&Lexer, usize) -> Option<Span>,
    /// Something between the name and the defining symbol, such as ANTLR's `returns [int n]`.
    pub clause: fn(&Lexer, usize) -> Option<usize>,
    /// A token of a body, given the kind of the one before it.
    pub token: fn(&Lexer, usize, TokenKind) -> Found,
    /// The keyword that starts a declaration.
    pub keyword: fn(&Lexer, usize) -> Option<usize>,
    /// A token after such a keyword.
    pub argument: fn(&Lexer, usize) -> Found,
    /// A block between rules that is one token.
    pub block: fn(&Lexer, usize) -> Found,
    /// Whether such a block, at the start of a line, ends the rule above it.
    pub block_ends_rule: fn(&Lexer, usize) -> bool,
    /// What the tokens of a declaration say.
    pub declaration: fn(Source, &[Token]) -> Option<Declaration>,
    /// What one token of a body stands for.
    pub atom: fn(Source, Token) -> Option<ItemKind>,
    /// Notes on a rule what its annotations say, given all its tokens. Gives the number of those that are parsed.
    pub rule: fn(Source, &[Token], &mut Rule) -> usize,
}

impl Hooks {
    pub const NONE: Hooks = Hooks {
        comment: |_, _| None,
        label: |_, _| None,
        name: |_, _| None,
        clause: |_, _| None,
        token: |_, _, _| None,
        keyword: |_, _| None,
        argument: |_, _| None,
        block: |_, _| None,
        block_ends_rule: |_, _| true,
        declaration: |_, _| None,
        atom: |_, _| None,
        rule: |_, tokens, _| tokens.len(),
    };
}

/// What the text means, so that nothing downstream has to guess.
pub(crate) struct Meanings {
    /// The parser that a file is for where no setting names one. Ordered choice makes it `peg`.
    pub target: Target,
    /// Whether the rule of this name describes a token, which the other rules see as one terminal.
    pub is_token_rule: fn(&str) -> bool,
    /// What cuts an input into terminals, and so the level of a file where no setting names one.
    pub lexing: Lexing,
    /// What the lexer does with a token rule, given the entry that holds it.
    pub token_use: fn(Source, &Entry) -> TokenUse,
    /// The other token that the lexer gives the parser for this token rule, if any.
    pub emitted_as: for<'a> fn(Source<'a>, &Entry) -> Option<&'a str>,
    /// What an entry says about whether tokens ignore case: a rule about itself, and any other entry about the file.
    pub ignores_case: fn(Source, &Entry) -> Option<bool>,
    /// Whether it is an error to use this bare name without defining or declaring it.
    pub needs_definition: fn(&str) -> bool,
    /// Tokens that need no declaration.
    pub built_in_tokens: &'static [&'static str],
    /// Bare words that stand for the empty string where they are a whole alternative and head no rule.
    pub empty_words: &'static [&'static str],
    /// The rule that the tool starts from, in a file that has one of this name.
    pub start: Option<&'static str>,
    pub left_recursion: LeftRecursion,
    /// Whether the file makes this rule the root of expressions, whose left recursion the tool then parses.
    pub is_expression_root: fn(&Syntax, &str) -> bool,
    /// What the declarations tell a parser generator of the yacc family.
    pub generator: fn(&Syntax) -> Option<super::Generator>,
    /// A name may head as many rules as its author likes, so that a second one is no slip.
    pub repeats_heads: bool,
}

impl Meanings {
    pub const USUAL: Meanings = Meanings {
        target: Target::All,
        is_token_rule: |_| false,
        lexing: Lexing::Inferred,
        token_use: |_, _| TokenUse::Emitted,
        emitted_as: |_, _| None,
        ignores_case: |_, _| None,
        needs_definition: |_| false,
        built_in_tokens: &[],
        empty_words: &EMPTY_WORDS,
        start: None,
        left_recursion: LeftRecursion::Unknown,
        is_expression_root: |_, _| false,
        generator: |_| None,
        repeats_heads: false,
    };
}

/// What the tool that reads a dialect makes of left recursion.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LeftRecursion {
    /// The target says.
    Unknown,
    Parsed,
    /// Only that of an alternative which starts with its own rule is parsed.
    OnlyDirect,
    Refused,
}

/// What cuts an input into terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexing {
    /// The notation leaves it open, so the rules are the evidence.
    Inferred,
    /// Nothing: the terminals are characters.
    Characters,
    /// A lexer that is written elsewhere, as for yacc. No rule is taken for a token, and white space is skipped.
    Outside,
    /// The token rules, of which only those that the parser expects are tried, as in Lark.
    Contextual,
    /// The token rules, whatever the parser expects. Of two that match the same text, the earlier wins.
    Generated,
}

/// What a lexer does with a token rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenUse {
    Emitted,
    /// It is only a part of other token rules.
    Fragment,
    /// The parser never sees it.
    Skipped,
    /// It is emitted, and changes the state of the lexer or the kind of the token.
    Steering,
}

/// What people write for the empty string. `î` is what is left of `ε` after a wrong code page.
pub(crate) const EMPTY_WORDS: [&str; 6] = ["epsilon", "eps", "empty", "î", "ε", "λ"];

/// How an option or a loop is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// `x?` and `x*`
    Suffix,
    /// `[ x ]` and `{ x }`
    Brackets,
    /// `[ x ]` and `*x`
    Prefix,
    /// `[ x ]` and `[ x... ]`
    Ellipsis,
}

/// What rewrites may write. Where a field leaves a choice, they follow the file.
pub(crate) struct Writing {
    /// The empty string, where the file has no spelling of its own.
    pub empty: Option<&'static str>,
    /// What marks an alternative that has nothing in it.
    pub blank: &'static str,
    /// The body of a rule that the author is yet to write, where a made-up literal will not do.
    pub placeholder: Option<&'static str>,
    /// A new rule needs a label before its name.
    pub labels: bool,
    pub bar: Option<&'static str>,
    /// The one way to write options and loops.
    pub form: Option<Form>,
    /// The way to write them in a file that has none yet.
    pub usual_form: Form,
    /// Operators may be written even into a file that has none.
    pub has_operators: bool,
    /// A new rule may be named `A'`.
    pub primes: bool,
    /// The notation is that of a blackboard: `A'` and `ε` are at home whatever the file has so far.
    pub by_hand: bool,
    /// Comments are `/* … */`, one space after what they speak of.
    pub block_comments: bool,
    /// Why a name is not allowed, where the lexer would take it all the same.
    pub refuses_name: fn(&str) -> Option<&'static str>,
    /// What the tool refuses in an entry that we can read. No rewrite may add one of these.
    pub objection: fn(Source, &Entry) -> Option<SyntaxError>,
    /// Why no rule of a file can be changed safely.
    pub frozen: fn(&Syntax) -> Option<&'static str>,
    /// A line break can end a rule, so the formatter adds none.
    pub keeps_lines: bool,
    /// A file that fits in one of these numbers of columns is formatted to fit in it still. The narrowest comes first.
    pub page_widths: &'static [usize],
    /// There is no bar, so each alternative needs a head of its own.
    pub repeats_heads: bool,
    /// What declares a token, where anything does.
    pub token_keyword: Option<&'static str>,
    /// What ends a declaration.
    pub declaration_end: &'static str,
}

impl Writing {
    pub const USUAL: Writing = Writing {
        empty: None,
        blank: "",
        placeholder: None,
        labels: false,
        bar: None,
        form: None,
        usual_form: Form::Suffix,
        has_operators: false,
        primes: false,
        by_hand: false,
        block_comments: false,
        refuses_name: |_| None,
        objection: |_, _| None,
        frozen: |_| None,
        keeps_lines: false,
        page_widths: &[],
        repeats_heads: false,
        token_keyword: Some("%token"),
        declaration_end: "",
    };
}
