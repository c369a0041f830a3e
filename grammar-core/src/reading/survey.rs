//! Counts what the bodies of a file's rules show, and draws from it all but the roles of brackets.

use super::Census;
use super::place::Place;
use crate::dialect::Family;
use crate::syntax::{Features, Notation, ROLE_CHARACTERS, Span, Token, TokenKind, is_space, line_breaks};
use crate::syntax::{Lexer, Shape, looks_like_class};

const BRACKET_TOKEN_NAMES: [&str; 6] = ["PAREN", "BRACE", "BRACK", "CURLY", "LPAR", "RPAR"];

/// How one of [`ROLE_CHARACTERS`] is used.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    pub first_bare: Option<Span>,
    pub quoted: usize,
    /// A suffix glued to its item, or a pair that has one.
    pub suffixed: usize,
    /// `a + b`, or an alternative that starts with `+`.
    pub infix: usize,
    /// `S → S*`, which as a loop would say nothing.
    pub on_own_head: usize,
    pub pairs: usize,
    pub around_bar: usize,
    pub around_literal: usize,
    pub around_nothing: usize,
    /// `{ , <item> }` or `[ else <s> ]`.
    pub around_continuation: usize,
    /// `[ <sign> ] <number>`.
    pub opens_alternative: usize,
    pub unmatched: usize,
}

#[derive(Default)]
pub(super) struct Survey {
    pub usage: [Usage; 6],
    pub literals: usize,
    pub quoted_punctuation: usize,
    pub bracket_token_names: usize,
    pub spelled_empties: usize,
    pub recursive_rules: usize,
    pub named_ebnf: bool,
    empty_literals: usize,
    rules: usize,
    single_quoted: usize,
    open_quotes: usize,
    bare_punctuation: usize,
    bars: usize,
    slashes: usize,
    commas: usize,
    juxtapositions: usize,
    minuses: usize,
    predicates: usize,
    dots: usize,
    repeating_ellipses: usize,
    glued_ellipses: usize,
    prefix_counts: usize,
    code_points: usize,
    hidden: usize,
    classes: usize,
    options: usize,
    lone_brackets: usize,
    /// Rules that end with `;`, and with `.`
    ended: [usize; 2],
    inner_semicolons: usize,
    leading_bars: usize,
    hanging_bodies: usize,
    glued_symbols: usize,
    glued_letters: usize,
    spaced_words: usize,
    code_blocks: usize,
}

impl Survey {
    pub fn of(text: &str, notation: &Notation, census: &Census) -> Survey {
        let mut survey = Survey::default();
        let mut lexer = Lexer::new(text, notation, 0);
        while lexer.next_entry_start().is_some() {
            let mut chunk = lexer.entry();
            chunk.tokens.retain(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Annotation));
            if chunk.shape == Shape::Rule {
                survey.rule(text, &chunk.tokens, census);
            }
        }
        survey
    }

    /// `tokens` are the head, the defining symbol and the body.
    fn rule(&mut self, text: &str, tokens: &[Token], census: &Census) {
        let slice = |token: &Token| &text[token.span.range()];
        let [head, definer, body @ ..] = tokens else { return };
        self.rules += 1;
        self.recursive_rules += usize::from(body.iter().any(|token| slice(token) == slice(head)));
        if let Some(first) = body.first() {
            let hangs = line_breaks(&text[definer.span.end()..first.span.start()]) > 0;
            self.leading_bars += usize::from(first.kind == TokenKind::Bar && (hangs || self.leading_bars > 0));
            self.hanging_bodies += usize::from(first.kind != TokenKind::Bar && hangs);
        }
        if let [only] = body
            && matches!(slice(only), ")" | "]" | "}")
        {
            self.lone_brackets += 1;
            return;
        }
        let ending = body.last().and_then(|last| [";", "."].iter().position(|end| slice(last) == *end));
        ending.into_iter().for_each(|end| self.ended[end] += 1);
        let tokens = &tokens[..tokens.len() - usize::from(ending.is_some())];
        let mut open = Vec::new();
        for at in 2..tokens.len() {
            let place = Place { text, tokens, at };
            match tokens[at].kind {
                TokenKind::Punctuation => self.punctuation(place, &mut open, census),
                TokenKind::Bar => {
                    self.bars += 1;
                    if let Some((start, has_bar)) = open.last_mut() {
                        *has_bar |= *start + 1 < at && place.precedes_operand();
                    }
                }
                _ => self.symbol(place, census),
            }
            self.juxtapositions +=
                usize::from(place.follows_operand() && Place { at: at - 1, ..place }.precedes_operand());
        }
        for (start, _) in open {
            self.usage_of(slice(&tokens[start])).into_iter().for_each(|usage| usage.unmatched += 1);
        }
    }

    fn symbol(&mut self, place: Place, census: &Census) {
        let text = place.text(0);
        match place.tokens[place.at].kind {
            TokenKind::Quoted => {
                let inside = text.get(1..text.len() - 1).unwrap_or(text).trim_matches(['“', '”', '‘', '’']);
                self.literals += 1;
                self.single_quoted += usize::from(text.starts_with('\''));
                self.spelled_empties += usize::from(inside.is_empty());
                self.empty_literals += usize::from(inside.is_empty());
                self.quoted_punctuation += usize::from(inside.starts_with(|c: char| c.is_ascii_punctuation()));
                self.usage_of(inside).into_iter().for_each(|usage| usage.quoted += 1);
            }
            TokenKind::Word => {
                let is_head = |c: char| census.names.contains(c.encode_utf8(&mut [0; 4]));
                let mut capitals = text.chars().filter(|c| c.is_uppercase()).peekable();
                let letters = capitals.peek().is_some() && capitals.all(is_head) && !census.names.contains(text);
                let counted = text.trim_start_matches(|c: char| c.is_ascii_digit());
                self.glued_letters += usize::from(letters && text.len() > 1);
                self.spaced_words += usize::from(place.kind(-1) == Some(TokenKind::Word) && !place.is_glued(0));
                self.spelled_empties +=
                    usize::from(["epsilon", "eps", "empty"].iter().any(|e| text.eq_ignore_ascii_case(e)));
                self.bracket_token_names += usize::from(BRACKET_TOKEN_NAMES.iter().any(|name| text.contains(name)));
                self.prefix_counts +=
                    usize::from(counted != text && (census.names.contains(counted) || counted == "DIGIT"));
            }
            TokenKind::Angled => {
                self.glued_symbols += usize::from(place.is_glued(0) && place.kind(-1).is_some_and(TokenKind::is_atom))
            }
            TokenKind::Empty => self.spelled_empties += 1,
            TokenKind::Class => self.classes += usize::from(looks_like_class(&text[1..text.len() - 1])),
            TokenKind::CodePoint if text.starts_with('%') => self.prefix_counts += 1,
            TokenKind::CodePoint => self.code_points += usize::from(text.starts_with('#')),
            TokenKind::Suffix => self.usage_of(text.strip_prefix(':').unwrap_or("*")).into_iter().for_each(|usage| {
                usage.suffixed += 1;
                usage.first_bare.get_or_insert(place.tokens[place.at].span);
            }),
            _ => {}
        }
    }

    fn punctuation(&mut self, place: Place, open: &mut Vec<(usize, bool)>, census: &Census) {
        let text = place.text(0);
        let prefix = place.precedes_operand() && place.is_glued(1);
        let between = place.follows_operand() && place.precedes_operand();
        if let Some(usage) = self.usage_of(text) {
            usage.first_bare.get_or_insert(place.tokens[place.at].span);
        }
        match text {
            "(" | "[" | "{" => open.push((place.at, false)),
            ")" | "]" | "}" => {
                let closes = |start: usize| {
                    ["()", "[]", "{}"].contains(&&*[Place { at: start, ..place }.text(0), text].concat())
                };
                match open.pop_if(|(start, _)| closes(*start)) {
                    Some((start, has_bar)) => self.pair(Place { at: start, ..place }, place, has_bar, census),
                    None => self.usage_of(text).into_iter().for_each(|usage| usage.unmatched += 1),
                }
            }
            "*" | "#"
                if prefix
                    && (!place.is_glued(0) || place.text(-1).parse::<u32>().is_ok())
                    && !place.text(1).starts_with(['\'', '<']) =>
            {
                let regex = text == "#" && place.kind(1) == Some(TokenKind::Quoted);
                *(if regex { &mut self.hidden } else { &mut self.prefix_counts }) += 1;
            }
            "*" if place.text(-1).parse::<u32>().is_ok()
                && census.definer == "="
                && place.kind(1) != Some(TokenKind::Angled)
                && between => {}
            "*" | "+" | "?" => self.usage_of(text).into_iter().for_each(|usage| {
                let is_whole = matches!(place.kind(-2), Some(TokenKind::Bar | TokenKind::Definer))
                    && matches!(place.kind(1), Some(TokenKind::Bar) | None);
                usage.on_own_head += usize::from(is_whole && place.text(-1) == Place { at: 0, ..place }.text(0));
                usage.suffixed += usize::from(place.is_suffix());
                usage.infix += usize::from(!place.is_suffix() && (between || !place.follows_operand()));
            }),
            "#" | "<" if prefix && place.kind(1) == Some(TokenKind::Quoted) => self.hidden += 1,
            "..." | "…" if place.follows_operand() => {
                self.repeating_ellipses += 1;
                self.glued_ellipses += usize::from(place.is_glued(0) || matches!(place.text(-1), "]" | "}"));
            }
            // ISO's `(: :)` and `(/ /)`.
            ":" | "/" if place.text(-1) == "(" && place.is_glued(0) || place.text(1) == ")" && place.is_glued(1) => {}
            "!" | "&" if prefix => self.predicates += 1,
            "\"" | "'" | "“" => self.open_quotes += usize::from(prefix),
            ";" if place.text(2) == census.definer => {
                self.ended[0] += 1;
                self.rules += 1;
            }
            ";" => self.inner_semicolons += 1,
            "," => self.commas += 1,
            "/" => self.slashes += 1,
            "=/" => self.prefix_counts += 1,
            "-" if place.text(-1) == "}" && place.is_glued(0) => {}
            "-" => self.minuses += 1,
            "." => self.dots += 1,
            _ => self.bare_punctuation += usize::from(text != census.definer || place.text(-2) != ";"),
        }
    }

    fn pair(&mut self, open: Place, close: Place, has_bar: bool, census: &Census) {
        let inside = &open.tokens[open.at + 1..close.at];
        let suffix = Place { at: close.at + 1, ..close };
        let suffixed =
            close.at + 1 < close.tokens.len() && (suffix.is_suffix() || matches!(suffix.text(0), "..." | "…"));
        let is_name =
            |token: &Token| token.kind == TokenKind::Angled || census.names.contains(&open.text[token.span.range()]);
        // Looking at a few tokens is enough, and keeps nested brackets linear.
        let near = &inside[..inside.len().min(8)];
        if open.text(0) == "[" {
            let written = &open.text[open.tokens[open.at].span.end()..close.tokens[close.at].span.start()];
            let is_class = inside.len() < 40 && !written.contains(is_space) && !near.iter().any(is_name);
            self.classes += usize::from(is_class && suffixed);
            self.options += usize::from(
                near.iter().any(is_name) && inside.len() > usize::from(written.len() == 1)
                    || !is_class && !written.starts_with('^'),
            );
        }
        if open.text(0) == "{" {
            self.code_blocks +=
                usize::from(open.text(1) == "return" || open.text(1).starts_with("_Py") || open.text(1) == "$");
        }
        let Some(usage) = self.usage_of(open.text(0)) else { return };
        usage.pairs += 1;
        usage.suffixed += usize::from(suffixed);
        usage.around_bar += usize::from(has_bar);
        usage.around_nothing += usize::from(inside.is_empty());
        usage.around_literal += usize::from(near.iter().any(|token| token.kind == TokenKind::Quoted));
        let leads_on = inside.len() > 1 && !is_name(&inside[0]) && is_name(&inside[1]) && !"([{".contains(open.text(1));
        usage.around_continuation += usize::from(leads_on);
        usage.opens_alternative +=
            usize::from(open.kind(-1).is_some_and(|kind| !kind.ends_item()) && close.precedes_operand());
    }

    fn usage_of(&mut self, text: &str) -> Option<&mut Usage> {
        let index = ["()", "[]", "{}", "*", "+", "?"].iter().position(|pair| text.len() == 1 && pair.contains(text))?;
        debug_assert_eq!(self.usage.len(), ROLE_CHARACTERS.len());
        Some(&mut self.usage[index])
    }

    pub fn suffixes(&self) -> usize {
        self.usage[3..].iter().map(|usage| usage.suffixed).sum()
    }

    pub fn quotes_its_terminals(&self) -> bool {
        self.literals > self.empty_literals && !self.has_bare_punctuation()
    }

    /// Whether anything but parentheses shows that the author writes operators.
    pub fn writes_ebnf(&self) -> bool {
        let brackets = self.usage[1].pairs + self.usage[2].pairs;
        self.named_ebnf || self.bracket_token_names + self.suffixes() + self.classes + self.minuses + brackets > 0
    }

    fn joins_with_commas(&self) -> bool {
        self.commas > self.juxtapositions && self.literals > 0
    }

    fn parts_with_slashes(&self) -> bool {
        self.slashes > 4 * self.bars && self.bare_punctuation <= self.literals / 2 && self.literals > 0
    }

    /// Whether punctuation stands bare for itself. One stray character among many quoted ones does not decide it.
    pub fn has_bare_punctuation(&self) -> bool {
        let unless = |operator: bool, count| if operator { 0 } else { count };
        let infixes = self.usage[3..].iter().map(|usage| unless(usage.quoted + usage.suffixed > 0, usage.infix));
        let bare = self.bare_punctuation
            + infixes.sum::<usize>()
            + self.inner_semicolons
            + unless(self.joins_with_commas(), self.commas)
            + unless(self.parts_with_slashes(), self.slashes)
            + unless(self.quoted_punctuation > 0, self.minuses + self.dots + self.predicates);
        4 * bare > self.quoted_punctuation
    }

    pub fn terminator(&self) -> Option<char> {
        let [semicolons, dots] = self.ended;
        let most = |count| 2 * count > self.rules;
        let only_ends = semicolons > 0 && self.inner_semicolons == 0 && self.quoted_punctuation > 0;
        if semicolons >= dots
            && (most(semicolons) && semicolons > self.inner_semicolons || only_ends && !self.has_bare_punctuation())
        {
            Some(';')
        } else {
            most(dots).then_some('.')
        }
    }

    pub fn family(&self, census: &Census) -> Family {
        let bare_names = !census.is_angled();
        let ends = self.terminator();
        let is_rfc =
            self.literals + self.prefix_counts > 1 && ends.is_none() && self.suffixes() <= self.prefix_counts / 4;
        let only_counts = self.prefix_counts > 0 && self.bars + self.suffixes() == 0 && !self.has_bare_punctuation();
        match census.definer {
            _ if self.hidden > 0 && census.angled < census.rules && !self.joins_with_commas() => Family::Instaparse,
            "=" if bare_names && is_rfc && self.prefix_counts > 0 && self.bars > self.slashes => Family::Rfc2616,
            "=" if bare_names && is_rfc && self.literals + self.slashes > 0 && self.prefix_counts > self.predicates => {
                Family::Abnf
            }
            "=" if bare_names && is_rfc && self.parts_with_slashes() && self.predicates + self.classes == 0 => {
                Family::Abnf
            }
            "=" if bare_names && ends.is_none() && only_counts => Family::Abnf,
            "=" if bare_names && self.joins_with_commas() => Family::Iso,
            _ if bare_names && self.parts_with_slashes() => Family::Peg,
            "=" if bare_names && ends == Some('.') => Family::Wirth,
            "::="
                if !bare_names
                    && self.literals <= self.rules / 20
                    && (self.lone_brackets > 0 || self.glued_ellipses > 0) =>
            {
                Family::Sql
            }
            "::=" if bare_names && self.code_points + census.numbered > 0 && self.options <= self.classes / 4 => {
                Family::W3c
            }
            ":" if bare_names && ends.is_none() && self.literals > 0 && !self.has_bare_punctuation() => Family::Python,
            "->" | "-->" | "→" | "⟶" | "=>" => Family::Textbook,
            _ => Family::Bnf,
        }
    }

    pub fn features(&self, census: &Census, family: Family) -> Features {
        let bare = self.has_bare_punctuation();
        let quotes = self.literals > 0 && !bare;
        let single_letters =
            census.names.iter().all(|name| name.trim_end_matches(['\'', '′', '’']).chars().count() == 1);
        let decorates = self.spelled_empties > 0 || self.hanging_bodies == 0 && census.definer != ":";
        // `S → aSb / ab`: with no other alternatives, the recursion would have no end.
        let slashes_end_recursion = self.slashes > 0
            && self.bars + self.literals == 0
            && census.rules == census.names.len()
            && self.recursive_rules + self.glued_letters > 0
            && self.bare_punctuation == 0;
        let table = [
            (Features::QUOTES, self.literals + self.open_quotes > 0 && family != Family::Sql),
            (Features::BARE_PUNCTUATION, bare || self.literals == 0 && self.suffixes() + self.bracket_token_names == 0),
            (Features::HYPHENS, quotes),
            (Features::PRIMES, self.single_quoted == 0),
            (Features::COMMAS, self.joins_with_commas()),
            (Features::SPACED_NAMES, family == Family::Iso && self.juxtapositions == 0),
            (Features::SLASH_BARS, self.parts_with_slashes() || family == Family::Textbook && slashes_end_recursion),
            (Features::EXCEPTIONS, quotes && self.quoted_punctuation > 0),
            (Features::PREDICATES, quotes && self.predicates > 0),
            (Features::ORDERED, family == Family::Python && self.predicates > 0),
            (Features::WILDCARD, quotes && self.dots > 0 && self.classes > 0 && self.terminator() != Some('.')),
            (Features::CLASSES, self.classes > 0 && self.options == 0 && !bare),
            (Features::LONE_CHARACTERS, self.lone_brackets > 0),
            (Features::ELLIPSIS_REPEATS, self.glued_ellipses > 0 || self.repeating_ellipses > 0 && !bare),
            (
                Features::BRACES_GROUP,
                self.usage[2].suffixed > 0
                    && 2 * self.usage[2].suffixed + self.usage[2].around_bar >= self.usage[2].pairs
                    && family != Family::Iso,
            ),
            (Features::LEADING_BARS, self.leading_bars > 0 && decorates),
            (Features::BRACE_CODE, quotes && self.code_blocks > 0),
            (
                Features::SINGLE_LETTERS,
                single_letters && census.angled == 0 && self.literals == 0 && self.glued_letters > self.spaced_words,
            ),
            (Features::SPACING_MATTERS, bare && self.glued_symbols > self.rules / 2),
        ];
        table.into_iter().filter(|&(_, shown)| shown).map(|(feature, _)| feature).collect()
    }
}
