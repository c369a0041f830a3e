//! ANTLR.

use super::scanning::{self, after, word};
use super::{Entrant, Family};
use crate::syntax::{
    Declaration, Dialect, Directive, DirectiveKind, Entry, Found, Hooks, Item, ItemKind, LeftRecursion, Lexer, Lexing,
    Meanings, Rule, Source, SyntaxError, Token, TokenKind, TokenUse, Writing, exactly, features, is_word_character,
};

pub(super) const ENTRANT: Entrant = Entrant {
    claims: &["g4"],
    hallmarks: &["grammar", "fragment"],
    is_marked,
    ..Entrant::new(Family::Antlr, &DIALECT)
};

static DIALECT: Dialect = Dialect {
    definer: ":",
    terminator: Some(';'),
    features: features!(
        C_COMMENTS
            | SLASH_COMMENTS
            | QUOTES
            | ESCAPES
            | STRICT
            | CLASSES
            | NEGATION
            | WILDCARD
            | BRACE_CODE
            | ORDERED
            | NO_HASH_COMMENTS
            | LITERAL_CARETS
            | LAZY_LOOPS
            | NO_PROSE
            | SINGLE_DEFINITIONS
    ),
    reads: Hooks { clause, token, keyword, declaration, atom, rule, ..Hooks::NONE },
    means: Meanings {
        is_token_rule: |name| name.starts_with(char::is_uppercase),
        lexing: Lexing::Generated,
        token_use,
        emitted_as,
        ignores_case,
        needs_definition: |name| !name.starts_with(char::is_uppercase),
        empty_words: &["empty"],
        left_recursion: LeftRecursion::OnlyDirect,
        ..Meanings::USUAL
    },
    writes: Writing {
        empty: Some(""),
        has_operators: true,
        token_keyword: None,
        refuses_name,
        objection,
        ..Writing::USUAL
    },
    ..Dialect::USUAL
};

/// No rule may have one of these names.
const KEYWORDS: [&str; 7] = ["grammar", "parser", "lexer", "import", "mode", "catch", "finally"];
/// These are keywords only before a brace.
const BLOCKS: [&str; 3] = ["options", "tokens", "channels"];

/// `grammar Lists;`, or a rule that is a `fragment`.
fn is_marked(source: Source, entry: &Entry) -> bool {
    let first = source.slice(entry.tokens[0].span);
    let is_short = entry.tokens.len() <= 4 && source.slice(entry.span).ends_with(';');
    match entry.tokens[0].kind {
        TokenKind::Keyword => ["grammar", "parser", "lexer"].contains(&first) && is_short,
        kind => kind == TokenKind::Annotation && first == "fragment",
    }
}

/// `options { caseInsensitive = true; }`
fn ignores_case(source: Source, entry: &Entry) -> Option<bool> {
    let blocks = entry.tokens.iter().filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Quoted));
    let (_, value) =
        blocks.map(|token| source.slice(token.span)).find_map(|text| text.split_once("caseInsensitive"))?;
    Some(value.trim_start().strip_prefix('=')?.trim_start().starts_with("true"))
}

/// `fragment` before a rule, or the commands after its `->`.
fn token_use(source: Source, entry: &Entry) -> TokenUse {
    let annotations = entry.tokens.iter().filter(|token| token.kind == TokenKind::Annotation);
    let texts: Vec<&str> = annotations.map(|token| source.slice(token.span)).collect();
    let commands = texts.iter().filter_map(|text| text.strip_prefix("->")).flat_map(|list| list.split(','));
    let commands: Vec<&str> = commands.map(|command| command.split('(').next().unwrap_or_default().trim()).collect();
    if texts.contains(&"fragment") {
        TokenUse::Fragment
    } else if commands.contains(&"skip") || commands.contains(&"channel") {
        TokenUse::Skipped
    } else if commands.is_empty() {
        TokenUse::Emitted
    } else {
        TokenUse::Steering
    }
}

/// `-> type(Name)`
fn emitted_as<'a>(source: Source<'a>, entry: &Entry) -> Option<&'a str> {
    let annotations = entry.tokens.iter().filter(|token| token.kind == TokenKind::Annotation);
    let lists = annotations.filter_map(|token| source.text[token.span.range()].strip_prefix("->"));
    let name = lists.flat_map(|list| list.split(',')).find_map(|command| command.trim().strip_prefix("type("))?;
    Some(name.strip_suffix(')')?.trim())
}

/// `[int n]`, `returns [int n]`, `throws Error`, `@init {…}` and the like.
fn clause(lexer: &Lexer, at: usize) -> Option<usize> {
    let end = lexer.skip_while(at, |c| is_word_character(c) || c == '@');
    let word = &lexer.text[at..end];
    let open = lexer.skip_space(end);
    let (kind, end) = match lexer.byte(open) {
        b'[' if matches!(word, "returns" | "locals") || open == at => lexer.code(open, "[", "]", TokenKind::Code),
        b'{' if word == "options" || word.starts_with('@') => lexer.code(open, "{", "}", TokenKind::Code),
        _ if word == "throws" => return list(lexer, open, |at| Some(lexer.skip_while(at, is_path_character))),
        _ => return None,
    };
    (kind == TokenKind::Code).then_some(end)
}

fn is_path_character(c: char) -> bool {
    is_word_character(c) || c == '.'
}

/// The end of one or more elements with commas between them.
fn list(lexer: &Lexer, at: usize, element: impl Fn(usize) -> Option<usize>) -> Option<usize> {
    let mut end = element(lexer.skip_space(at))?;
    while let Some(further) = after(lexer, lexer.skip_space(end), ",").and_then(|at| element(lexer.skip_space(at))) {
        end = further;
    }
    Some(end)
}

/// Labels, options, arguments, predicates, sets, and commands for the lexer.
fn token(lexer: &Lexer, at: usize, previous: TokenKind) -> Found {
    let annotation = |end| (TokenKind::Annotation, end);
    match lexer.byte(at) {
        b'<' => Some(lexer.code(at, "<", ">", TokenKind::Annotation)),
        b'[' if previous == TokenKind::Word && follows_parser_rule(lexer) => {
            Some(lexer.code(at, "[", "]", TokenKind::Annotation))
        }
        b'[' => scanning::class(lexer, at),
        b'{' => Some(match lexer.code(at, "{", "}", TokenKind::Code) {
            (TokenKind::Code, end) if lexer.byte(end) == b'?' => (TokenKind::Described, end + 1),
            action => action,
        }),
        b'#' => word(lexer, lexer.skip_space(at + 1)).map(annotation),
        b'-' if lexer.byte(at + 1) == b'>' => list(lexer, at + 2, |at| command(lexer, at)).map(annotation),
        b'.' if lexer.byte(at + 1) == b'.' && previous == TokenKind::Quoted => Some((TokenKind::Ellipsis, at + 2)),
        // It ends the options of a group, which may be none.
        b':' if previous == TokenKind::Open => Some(annotation(at + 1)),
        _ if previous == TokenKind::Open
            && let Some(end) = clause(lexer, at) =>
        {
            Some(annotation(end))
        }
        _ => {
            let end = word(lexer, at)?;
            let mark = lexer.skip_space(end);
            Some(
                after(lexer, mark, "=").or_else(|| after(lexer, mark, "+=")).map_or((TokenKind::Word, end), annotation),
            )
        }
    }
}

/// Brackets after a parser rule hold its arguments. After a token they are a set of characters.
fn follows_parser_rule(lexer: &Lexer) -> bool {
    let before = &lexer.text[..lexer.last_end()];
    before[before.trim_end_matches(is_word_character).len()..].starts_with(char::is_lowercase)
}

/// `skip` or `pushMode(Inside)`.
fn command(lexer: &Lexer, at: usize) -> Option<usize> {
    let end = word(lexer, at)?;
    let argument = after(lexer, end, "(").and_then(|open| word(lexer, lexer.skip_space(open)));
    Some(argument.and_then(|end| after(lexer, lexer.skip_space(end), ")")).unwrap_or(end))
}

fn keyword(lexer: &Lexer, at: usize) -> Option<usize> {
    let start = at + usize::from(lexer.byte(at) == b'@');
    let end = word(lexer, start)?;
    let word = &lexer.text[start..end];
    let opens_block = BLOCKS.contains(&word) && lexer.byte(lexer.skip_space(end)) == b'{';
    (start > at || KEYWORDS.contains(&word) || opens_block).then_some(end)
}

fn declaration(source: Source, tokens: &[Token]) -> Option<Declaration> {
    (source.slice(tokens[0].span) == "tokens").then(|| {
        let symbols = tokens[1..].iter().flat_map(|token| source.names_within(token.span)).collect();
        (Directive { kind: DirectiveKind::Tokens, symbols }, None)
    })
}

fn atom(source: Source, token: Token) -> Option<ItemKind> {
    let text = source.slice(token.span);
    match token.kind {
        TokenKind::Described => Some(ItemKind::Predicate(Box::new(Item { span: token.span, kind: ItemKind::Empty }))),
        // Half of a surrogate pair is no character. It is a bound of a range, which the nearest one serves as.
        TokenKind::Quoted => {
            let code = u16::from_str_radix(text.strip_prefix("'\\u")?.strip_suffix('\'')?, 16).ok()?;
            (0xd800..0xe000).contains(&code).then(|| exactly("\u{d7ff}"))
        }
        _ => None,
    }
}

/// A program may call any rule, and one that reads up to the end of the input is there for that.
fn rule(source: Source, tokens: &[Token], rule: &mut Rule) -> usize {
    rule.auxiliary = tokens.iter().any(|token| token.kind == TokenKind::Word && source.slice(token.span) == "EOF");
    tokens.len()
}

fn refuses_name(name: &str) -> Option<&'static str> {
    let is_reserved = KEYWORDS.contains(&name) || ["fragment", "returns", "locals", "throws"].contains(&name);
    match () {
        () if is_reserved => Some("ANTLR keeps this word for itself"),
        () if !name.starts_with(char::is_alphabetic) => Some("in ANTLR, a name starts with a letter"),
        () => None,
    }
}

fn objection(source: Source, entry: &Entry) -> Option<SyntaxError> {
    scanning::foreign_declaration(source, entry, "ANTLR", &[]).or_else(|| {
        scanning::steps(source, entry).find_map(|step| {
            let why = match step.token.kind {
                TokenKind::Quoted if step.text == "''" => "ANTLR has no empty literal; leave the alternative blank",
                TokenKind::Quoted if !step.text.starts_with('\'') => "ANTLR has only single quotes",
                _ if step.is_borrowed() => "ANTLR does not have this spelling",
                _ => return None,
            };
            scanning::objection(step.token.span, why)
        })
    })
}
