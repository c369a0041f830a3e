//! What a whole file shows under one reading, against which each of its entries is then judged.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::place::Place;
use crate::syntax::{
    EMPTY_WORDS, Entry, Features, Item, ItemKind, Syntax, Token, TokenKind, indentation, is_word_character, pairs,
};

/// Parts of the names of tokens that stand for brackets.
const BRACKET_NAMES: [&str; 7] = ["PAREN", "BRACE", "BRACK", "CURLY", "LPAR", "RPAR", "BRKT"];
/// Whole words in the names of tokens that stand for other punctuation.
const PUNCTUATION_NAMES: [&str; 8] = ["COMMA", "SEMI", "SEMICOLON", "COLON", "PLUS", "MINUS", "EQ", "DOT"];
/// Even a file that leaves its punctuation bare has to quote these, so quoting them shows no habit.
const META_CHARACTERS: &str = "|<>\"'`\\#()[]{}";
/// Symbols that some people write for the empty string, and others for a terminal. The flag marks those that are
/// hardly ever a terminal where they are a whole alternative.
const EMPTY_SPELLINGS: [(&str, bool); 34] = [
    (" ", false),
    ("empty", false),
    ("lambda", true),
    ("_empty_", true),
    ("vacio", true),
    ("vacío", true),
    ("vazio", true),
    ("vuoto", true),
    ("leer", false),
    ("vide", true),
    ("nothing", true),
    ("epsilon", true),
    ("ε", true),
    ("λ", true),
    ("ϵ", true),
    ("є", true),
    ("∈", true),
    ("€", true),
    ("∅", true),
    ("ø", true),
    ("Ø", true),
    ("e", false),
    ("nil", false),
    ("null", false),
    ("none", false),
    ("0", false),
    ("#", false),
    ("$", false),
    ("@", false),
    ("^", false),
    ("&", false),
    ("_", false),
    ("£", true),
    ("nada", true),
];

/// Whether a symbol could be a spelling of the empty string, and if so whether that is very likely.
pub(super) fn spells_empty(text: &str) -> Option<bool> {
    let is_quoted = text.starts_with(['"', '\'']);
    let word = text.trim_matches(['<', '>', '"', '\'']);
    let word = if word == "\u{a0}" { " " } else { word };
    let &(known, is_likely) = EMPTY_SPELLINGS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word))?;
    // Bare, these need no habit: every dialect that people write by hand has them.
    let is_usual = EMPTY_WORDS.contains(&known);
    let is_possible = if is_quoted { is_usual || known == "ϵ" || known == " " } else { !is_usual };
    is_possible.then_some(is_likely || text.starts_with('<'))
}

/// The style of a comment that runs to the end of its line.
pub(super) fn line_comment_style(comment: &str) -> Option<Features> {
    Some(match comment.as_bytes() {
        [b'#', ..] => Features::HASH_COMMENTS,
        [b'/', b'/', ..] => Features::SLASH_COMMENTS,
        [b'-', ..] => Features::DASH_COMMENTS,
        [b';', ..] => Features::SEMICOLON_COMMENTS,
        [b'%', ..] => Features::PERCENT_COMMENTS,
        [b'!', b' ' | b'\t', ..] => Features::BANG_COMMENTS,
        _ => return None,
    })
}

#[derive(Default)]
pub(in crate::reading) struct Facts<'a> {
    ignores_case: bool,
    /// Each name that heads a rule, and how many.
    heads: FxHashMap<Cow<'a, str>, usize>,
    /// Names in the bodies of other rules than their own.
    used: FxHashSet<Cow<'a, str>>,
    /// Rules that are recursive, a loop or optional, and so need no loop around them.
    lists: FxHashSet<Cow<'a, str>>,
    /// The literals that are punctuation, without their quotes.
    pub quoted: FxHashSet<&'a str>,
    /// Punctuation that has a backslash before it, or is the whole body of a rule as in `<comma> ::= ,`.
    defined: FxHashSet<&'a str>,
    /// The names that have no angle brackets.
    words: FxHashSet<&'a str>,
    /// Some `*` or `+` stands apart from its item where it can only be a suffix, as in `( a | b ) *`.
    pub spaces_suffixes: bool,
    /// Tokens such as `LPAREN` and `COMMA`.
    pub named: FxHashSet<&'a str>,
    /// Punctuation that stands for itself, brackets aside.
    pub bare: FxHashSet<&'a str>,
    /// Every character that is outside names, literals and comments. Only habits about these can matter.
    pub clues: FxHashSet<char>,
    /// Possible spellings of the empty string, and whether each is always a whole alternative.
    pub empty_spellings: Vec<(&'a str, bool)>,
    /// The styles of the comments that have a line of their own.
    line_comments: Vec<Features>,
    pub literals: usize,
    /// The characters that open literals.
    pub quote_marks: Vec<char>,
    /// The opening brackets that are operators in some sound rule. One that is being typed shows no habit yet.
    pub operator_brackets: Vec<char>,
    pub quotes_keywords: bool,
    /// The literals that are words.
    pub keywords: FxHashSet<&'a str>,
    /// Some literal is a tag such as `</title>`.
    pub has_closing_tags: bool,
    /// For each rule that starts with its own name, quoted or not, the symbol that comes next.
    pub after_own_name: FxHashMap<&'a str, &'a str>,
    /// The first symbol of each rule that has no bar.
    pub only_openers: FxHashMap<&'a str, &'a str>,
    pub has_operators: bool,
    /// Some bracket is an operator; some `*` is one; some `?` or `[` is one.
    pub has_groups: bool,
    pub has_stars: bool,
    /// Some pair of round brackets has a bar inside or a suffix, and so can only be a group.
    pub has_needed_groups: bool,
    pub has_options: bool,
    /// Some suffix touches its item; some pair of square brackets has a suffix; some `?` is one.
    pub glues_suffixes: bool,
    pub suffixes_squares: bool,
    /// Some pair of braces has a suffix; some has neither that nor a bar.
    pub suffixes_braces: bool,
    pub has_plain_braces: bool,
    pub has_question_marks: bool,
    /// Alternatives that are nothing at the end of a rule.
    pub trailing_bars: usize,
    pub spells_empties: bool,
    pub has_recursion: bool,
    pub has_bars: bool,
    /// The defining symbol stands in some body.
    pub has_second_definer: bool,
    /// Some body starts on a line of its own, and not with a bar.
    pub has_hanging_body: bool,
    /// Rules that have a bar at the start of a line: those without a bar before their first alternative, and with one.
    pub layouts: [usize; 2],
    /// Symbols in angle brackets that touch the symbol before them.
    pub glued_names: usize,
    /// There are several rules, and each has its name in angle brackets.
    pub has_only_angled_heads: bool,
    /// Some body is one character of punctuation.
    pub has_lone_character: bool,
}

/// The head, the defining symbol and the body of a rule.
pub(super) fn significant(entry: &Entry, tokens: &mut Vec<Token>) {
    tokens.clear();
    tokens
        .extend(entry.tokens.iter().filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Annotation)));
}

impl<'a> Facts<'a> {
    pub fn of(syntax: &'a Syntax) -> Facts<'a> {
        let mut facts = Facts { ignores_case: syntax.notation.has(Features::IGNORE_CASE), ..Facts::default() };
        let mut tokens = Vec::new();
        for entry in &syntax.entries {
            for comment in entry.comments().filter(|comment| indentation(&syntax.text, comment.start()).is_some()) {
                let text = syntax.slice(comment);
                let style = line_comment_style(text).filter(|_| text.len() > 2);
                facts.line_comments.extend(style.filter(|style| !facts.line_comments.contains(style)));
            }
            for rule in entry.rules() {
                *facts.heads.entry(facts.key(rule.name())).or_default() += 1;
                let first = rule.alternatives.first().and_then(|alternative| alternative.items.first());
                let is_loop = first.is_some_and(|item| matches!(item.kind, ItemKind::Repeat { max: None, .. }));
                let is_empty = |item: &Item| {
                    item.kind == ItemKind::Empty || item.name().is_some_and(|it| EMPTY_WORDS.contains(&it))
                };
                let is_optional = rule.alternatives.iter().any(|alternative| alternative.items.iter().all(is_empty));
                facts.lists.extend((is_loop || is_optional).then(|| facts.key(rule.name())));
            }
            significant(entry, &mut tokens);
            if let [head, _, first, ref rest @ ..] = tokens[..]
                && let Some(second) = rest.iter().find(|token| token.kind != TokenKind::Comma)
                && syntax.slice(first.span).trim_matches(['"', '\'']) == syntax.slice(head.span)
            {
                facts.after_own_name.insert(syntax.slice(head.span), syntax.slice(second.span));
            }
            if let [head, _, first, ..] = tokens[..]
                && entry.rule().is_some_and(|rule| rule.alternatives.len() == 1)
            {
                facts.only_openers.insert(syntax.slice(head.span), syntax.slice(first.span));
            }
            for pair in pairs(&syntax.text, &tokens).0 {
                facts.has_needed_groups |= pair.bracket == '(' && pair.looks_like_operator();
                facts.suffixes_braces |= pair.bracket == '{' && pair.has_suffix;
                facts.has_plain_braces |= pair.bracket == '{' && !pair.has_suffix && !pair.has_bar;
            }
            for token in tokens.iter().filter(|token| token.kind == TokenKind::Open && entry.error.is_none()) {
                let bracket = syntax.slice(token.span).chars().next();
                facts.operator_brackets.extend(bracket.filter(|it| !facts.operator_brackets.contains(it)));
            }
            let first = if entry.rule().is_some() { 2 } else { 0 };
            for at in first..tokens.len() {
                facts.token(&syntax.text, &tokens, at);
                facts.has_second_definer |= syntax.slice(tokens[at].span) == syntax.notation.definer;
            }
            facts.has_lone_character |=
                matches!(tokens[..], [_, _, only] if only.span.len() == 1 && !only.kind.is_atom());
            facts.has_lone_character |= entry.error.is_some() && tokens.len() == 3;
        }
        let mut heads = syntax.entries.iter().filter(|entry| entry.rule().is_some());
        facts.has_only_angled_heads = facts.heads.len() > 2 && heads.all(|it| syntax.slice(it.span).starts_with('<'));
        // One such rule may be one that is being typed.
        if facts.defined.len() == 1 {
            facts.defined.clear();
        }
        facts
    }

    fn token(&mut self, whole: &'a str, tokens: &[Token], at: usize) {
        let (place, text) = (Place { text: whole, tokens, at }, &whole[tokens[at].span.range()]);
        let kind = tokens[at].kind;
        if place.is(-1, TokenKind::Definer) {
            self.has_hanging_body |= kind != TokenKind::Bar && place.starts_line(0);
            let mut body = (at..tokens.len()).map(|at| place.moved_to(at));
            let is_tall = body.any(|place| place.is(0, TokenKind::Bar) && place.starts_line(0));
            self.layouts[usize::from(kind == TokenKind::Bar)] += usize::from(is_tall);
        }
        if kind.is_atom() && text.len() <= "'epsilon'".len() && spells_empty(text).is_some() {
            // `eof ::= $` defines a token.
            let is_only_body = place.is(-1, TokenKind::Definer) && at + 1 == tokens.len() && text.len() == 1;
            let could_be_empty = place.is_whole_alternative() && !(is_only_body && text != "e");
            match self.empty_spellings.iter_mut().find(|(known, _)| *known == text) {
                Some((_, is_whole)) => *is_whole &= could_be_empty,
                None => self.empty_spellings.push((text, could_be_empty)),
            }
        }
        match kind {
            TokenKind::Word | TokenKind::Angled => self.name(place, text),
            TokenKind::Quoted => {
                let inside = text.trim_matches(['“', '”', '‘', '’']);
                let inside = inside.get(1..inside.len().saturating_sub(1)).filter(|_| inside == text).unwrap_or(inside);
                self.literals += usize::from(!inside.is_empty());
                self.quote_marks.extend(text.chars().next().filter(|mark| !self.quote_marks.contains(mark)));
                self.spells_empties |= inside.is_empty();
                self.has_closing_tags |= inside.starts_with("</");
                let word = inside.trim_start_matches(['@', '#', '.', '\\']);
                if word.len() > 1 && word.chars().all(char::is_alphabetic) {
                    self.keywords.insert(inside);
                    self.quotes_keywords = true;
                }
                let inside = inside.trim_matches(' ');
                if !inside.is_empty() && inside.bytes().all(|byte| byte.is_ascii_punctuation()) {
                    self.quoted.insert(inside);
                }
                self.clues.extend(text.contains('\\').then_some('\\'));
                self.clues.extend(place.is_glued(0).then(|| text.chars().next()).flatten());
            }
            TokenKind::Empty => self.spells_empties |= spells_empty(text).is_none(),
            TokenKind::Class if text.starts_with('\\') && text.ends_with(|c: char| c.is_ascii_punctuation()) => {
                self.defined.insert(&text[1..]);
            }
            TokenKind::Described if text.ends_with([')', '>']) => {
                let names = text.split(|c: char| !is_word_character(c) && c != '-').filter(|name| !name.is_empty());
                self.used.extend(Vec::from_iter(names.map(|name| self.key(name))));
            }
            TokenKind::Code | TokenKind::Class | TokenKind::Regex | TokenKind::Described => {
                self.clues.extend(text.chars().next())
            }
            _ => {
                self.clues.extend(text.chars().filter(|&c| !c.is_alphanumeric() && c != ' '));
                self.has_operators |= matches!(kind, TokenKind::Open | TokenKind::Suffix);
                self.has_groups |= kind == TokenKind::Open;
                self.has_stars |= kind == TokenKind::Suffix && text == "*";
                self.has_options |= matches!((kind, text), (TokenKind::Suffix, "?") | (TokenKind::Open, "["));
                self.glues_suffixes |= kind == TokenKind::Suffix && place.looks_like_suffix();
                self.suffixes_squares |= kind == TokenKind::Suffix && place.text(-1) == "]";
                self.has_question_marks |= kind == TokenKind::Suffix && text == "?";
                self.trailing_bars += usize::from(kind == TokenKind::Bar && place.ends_rule());
                self.has_bars |= kind == TokenKind::Bar && text == "|";
                self.spaces_suffixes |= kind == TokenKind::Suffix && !place.is_glued(0) && !place.precedes_operand();
                if kind == TokenKind::Punctuation && tokens.len() == 3 && text.len() == 1 {
                    self.defined.insert(text);
                } else if kind == TokenKind::Punctuation && !"()[]{}".contains(text) {
                    self.bare.insert(text);
                }
            }
        }
    }

    fn name(&mut self, place: Place, text: &'a str) {
        let key = self.key(text);
        if place.tokens[0].kind == TokenKind::Head && text == place.moved_to(0).text(0) {
            self.has_recursion = true;
            self.lists.insert(key);
        } else {
            self.spells_empties |= EMPTY_WORDS.iter().any(|word| key.eq_ignore_ascii_case(word));
            self.used.insert(key);
        }
        self.glued_names += usize::from(place.is(0, TokenKind::Angled) && place.is_glued(0) && !place.is_edge(-1));
        if place.is(0, TokenKind::Word) {
            self.words.insert(text);
        }
        let is_punctuation = || text.split(['_', '<', '>']).any(|part| PUNCTUATION_NAMES.contains(&part));
        if !text.contains(char::is_lowercase) && (is_bracket_name(text) || is_punctuation()) {
            self.named.insert(text);
        }
    }

    fn key<'n>(&self, name: &'n str) -> Cow<'n, str> {
        let name = name.trim_matches(['<', '>', ' ']);
        if self.ignores_case { name.to_lowercase().into() } else { name.into() }
    }

    pub fn definitions(&self, name: &str) -> usize {
        let name = name.trim_matches(['<', '>', ' ']);
        let found = if self.ignores_case { self.heads.get(name.to_lowercase().as_str()) } else { self.heads.get(name) };
        found.copied().unwrap_or_default()
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.definitions(name) > 0
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.used.contains(self.key(name).as_ref())
    }

    pub fn is_list(&self, name: &'a str) -> bool {
        self.lists.contains(&self.key(name))
    }

    pub fn heads(&self) -> impl Iterator<Item = &str> {
        self.heads.keys().map(|name| name.as_ref())
    }

    pub fn repeats_heads(&self) -> bool {
        self.heads.values().any(|&count| count > 1)
    }

    pub fn has_line_comments(&self, style: Features) -> bool {
        self.line_comments.contains(&style)
    }

    pub fn names_brackets(&self) -> bool {
        self.named.iter().any(|token| is_bracket_name(token))
    }

    /// Whether the file has another way to write this punctuation than bare: in quotes, or by a rule of its own.
    pub fn spells(&self, punctuation: &str) -> bool {
        self.quoted.contains(punctuation) || self.defined.contains(punctuation)
    }

    pub fn defines_punctuation(&self) -> bool {
        !self.defined.is_empty()
    }

    /// The bare words that head no rule, each once.
    pub fn unknown_words(&self) -> impl Iterator<Item = &'a str> {
        self.words.iter().copied().filter(|word| !self.is_defined(word))
    }

    /// Whether the file has a way to write punctuation other than bare.
    pub fn quotes_punctuation(&self) -> bool {
        self.quoted.len() + self.named.len() + self.defined.len() > 0
    }

    /// The punctuation that is quoted or named although it could stand bare.
    pub fn quoted_by_choice(&self) -> impl Iterator<Item = &'a str> {
        self.quoted.iter().filter(|text| !META_CHARACTERS.contains(**text)).chain(&self.named).copied()
    }
}

/// `PARENT` and `TRANSPARENT` are keywords.
fn is_bracket_name(token: &str) -> bool {
    BRACKET_NAMES.iter().any(|name| token.contains(name)) && (!token.contains("PARENT") || token.contains("PARENTH"))
}
