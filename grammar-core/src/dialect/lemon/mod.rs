//! Lemon, which builds SQLite's parser: `sum(A) ::= sum(B) PLUS term(C). { A = B + C; }`

mod conditions;

use super::scanning::{self, after, word};
use super::{Entrant, Family};
use crate::syntax::{
    Alternative, Associativity, Declaration, Dialect, Directive, DirectiveKind, Entry, Found, Hooks, Item, ItemKind,
    Lexer, Lexing, Meanings, Role, Rule, Source, SyntaxError, Template, Token, TokenKind, Writing, features,
};
use crate::target::Target;

pub(super) const ENTRANT: Entrant = Entrant {
    claims: &["y", "yy", "ypp", "lemon"],
    hallmarks: &["::="],
    is_marked,
    ..Entrant::new(Family::Lemon, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    terminator: Some('.'),
    features: features!(
        C_COMMENTS
            | SLASH_COMMENTS
            | NO_HASH_COMMENTS
            | QUOTES
            | STRICT
            | BRACE_CODE
            | FIRST_RULE_STARTS
            | FREE_LAYOUT
            | NO_PROSE
            | NAMED_VALUES
            | LEFTMOST_PRECEDENCE
            | RANKED_REDUCTIONS
    ),
    roles: [Role::Terminal; 6],
    reads: Hooks {
        comment: conditions::comment,
        clause,
        token,
        keyword,
        argument,
        declaration,
        atom,
        rule,
        ..Hooks::NONE
    },
    means: Meanings {
        lexing: Lexing::Outside,
        target: Target::Lalr1,
        repeats_heads: true,
        needs_definition: |name| !name.starts_with(char::is_uppercase),
        built_in_tokens: &["error"],
        empty_words: &[],
        ..Meanings::USUAL
    },
    writes: Writing {
        empty: Some(""),
        placeholder: Some(""),
        block_comments: true,
        repeats_heads: true,
        token_keyword: None,
        declaration_end: ".",
        refuses_name: |name| {
            (!name.starts_with(char::is_alphabetic)).then_some("in Lemon, a name starts with a letter")
        },
        objection,
        frozen: conditions::frozen,
        ..Writing::USUAL
    },
    ..Dialect::USUAL
};

/// Declarations that no relative of yacc has.
const OWN_KEYWORDS: [&str; 11] = [
    "%token_type",
    "%token_prefix",
    "%token_class",
    "%token_destructor",
    "%default_type",
    "%extra_argument",
    "%extra_context",
    "%syntax_error",
    "%parse_accept",
    "%parse_failure",
    "%start_symbol",
];
/// Declarations that take a list of tokens, up to a full stop.
const LISTS: [&str; 7] = ["%left", "%right", "%nonassoc", "%token", "%token_class", "%fallback", "%wildcard"];

/// One of Lemon's own declarations, or an action after the full stop of a rule.
fn is_marked(source: Source, entry: &Entry) -> bool {
    let has_action = entry.tokens.last().is_some_and(|token| token.kind == TokenKind::Code);
    OWN_KEYWORDS.contains(&source.slice(entry.tokens[0].span))
        || has_action && entry.tokens.iter().any(|token| source.slice(token.span) == ".")
}

/// `(A)`, which names the value of a symbol.
fn clause(lexer: &Lexer, at: usize) -> Option<usize> {
    let name = (lexer.byte(at) == b'(').then(|| word(lexer, lexer.skip_blanks(at + 1)))??;
    after(lexer, name, ")")
}

fn token(lexer: &Lexer, at: usize, previous: TokenKind) -> Found {
    match lexer.byte(at) {
        b'(' => Some((TokenKind::Annotation, clause(lexer, at)?)),
        // A precedence or an action after the full stop still belongs to the rule.
        b'.' if matches!(lexer.byte(next_token(lexer, at + 1)), b'[' | b'{') => Some((TokenKind::Annotation, at + 1)),
        b'[' => Some((TokenKind::Precedence, at + 1)),
        b']' if previous == TokenKind::Word => Some((TokenKind::Annotation, at + 1)),
        // Lemon has no other bar than that in `PLUS|MINUS`.
        b'|' => Some((TokenKind::Punctuation, at + 1)),
        _ => symbol(lexer, at),
    }
}

fn next_token(lexer: &Lexer, mut at: usize) -> usize {
    loop {
        at = lexer.skip_space(at);
        match lexer.comment(at, false) {
            Some((TokenKind::Comment, end)) => at = end,
            _ => return at,
        }
    }
}

/// A name, or a choice of tokens such as `PLUS|MINUS`.
fn symbol(lexer: &Lexer, at: usize) -> Found {
    let first = word(lexer, at)?;
    let further = |&end: &usize| {
        let mark = lexer.skip_space(end);
        matches!(lexer.byte(mark), b'|' | b'/').then(|| word(lexer, mark + 1))?
    };
    let end = std::iter::successors(Some(first), further).last()?;
    Some((if end > first { TokenKind::Described } else { TokenKind::Word }, end))
}

fn keyword(lexer: &Lexer, at: usize) -> Option<usize> {
    (lexer.byte(at) == b'%').then(|| word(lexer, at + 1))?
}

fn argument(lexer: &Lexer, at: usize) -> Found {
    (lexer.byte(at) == b'.').then_some((TokenKind::Terminator, at + 1))
}

fn choice(names: impl IntoIterator<Item = Item>) -> Vec<Alternative> {
    let alternative =
        |name: Item| Alternative { span: name.span, items: vec![name], precedence: None, annotated: true };
    names.into_iter().map(alternative).collect()
}

fn atom(source: Source, token: Token) -> Option<ItemKind> {
    (token.kind == TokenKind::Described).then(|| ItemKind::Group(choice(source.names_within(token.span))))
}

fn declaration(source: Source, tokens: &[Token]) -> Option<Declaration> {
    let mut symbols = source.symbols(tokens);
    let kind = match source.slice(tokens[0].span) {
        "%start_symbol" => DirectiveKind::Start,
        // These three are Citron's, a Lemon for Swift.
        "%left_associative" => DirectiveKind::Precedence(Associativity::Left),
        "%right_associative" => DirectiveKind::Precedence(Associativity::Right),
        "%nonassociative" => DirectiveKind::Precedence(Associativity::Nonassoc),
        "%fallback" | "%wildcard" => DirectiveKind::Tokens,
        // A class is no nonterminal, and takes no reduction: it is written out wherever it is used.
        "%token_class" => {
            let (name, members) = symbols.split_first()?;
            let mut rule = Rule::new(name.clone(), name.span);
            rule.template = Some(Box::new(Template { parameters: Vec::new(), body: choice(members.to_vec()) }));
            (rule.annotated, rule.auxiliary) = (true, true);
            DirectiveKind::Rules(vec![rule])
        }
        _ => return None,
    };
    symbols.retain(|item| item.name().is_some());
    Some((Directive { kind, symbols }, None))
}

/// The name of a value must be used in an action, so a rule with either stays as it is.
fn rule(_: Source, tokens: &[Token], rule: &mut Rule) -> usize {
    rule.annotated = tokens.iter().any(|token| token.kind == TokenKind::Annotation);
    tokens.len()
}

fn objection(source: Source, entry: &Entry) -> Option<SyntaxError> {
    let (first, last) = (entry.tokens[0].span, entry.tokens[entry.tokens.len() - 1].span);
    let keyword = source.slice(first);
    if ["%start", "%expect", "%expect-rr", "%precedence"].contains(&keyword) {
        return scanning::objection(first, format!("Lemon has no `{keyword}`"));
    }
    let needs_stop = entry.rule().is_some() || LISTS.contains(&keyword);
    if needs_stop && entry.tokens.iter().all(|token| source.slice(token.span) != ".") {
        return scanning::objection(last, "Lemon needs a `.` at the end of this");
    }
    scanning::steps(source, entry).find_map(|step| {
        let why = match step.token.kind {
            TokenKind::Quoted => "Lemon has no literals; give the token a name in capitals",
            _ if step.is_borrowed() && step.text != "[" => "Lemon does not have this spelling",
            _ => return None,
        };
        scanning::objection(step.token.span, why)
    })
}
