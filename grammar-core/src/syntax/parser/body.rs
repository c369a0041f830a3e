//! The right side of a rule, by recursive descent.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::Source;
use super::atoms::{character, exactly, range};
use crate::limits;
use crate::syntax::lexer::is_enumeration;
use crate::syntax::ranges::meant_range;
use crate::syntax::{
    Alternative, Features, Item, ItemKind, Span, SyntaxError, Token, TokenKind, is_space, line_breaks, marks_empty,
};

type Parsed<T> = Result<T, SyntaxError>;

struct Parser<'a> {
    source: Source<'a>,
    tokens: &'a [Token],
    /// The last token taken.
    previous: Span,
    depth: usize,
    /// How many actions, labels and `%prec` were taken.
    annotations: usize,
}

impl Source<'_> {
    pub fn body(self, definer: Span, tokens: &[Token]) -> Parsed<Vec<Alternative>> {
        let mut parser = Parser { source: self, tokens, previous: definer, depth: 0, annotations: 0 };
        let alternatives = parser.alternatives()?;
        match parser.peek() {
            None if is_enumeration(self.text, tokens) => {
                let items = alternatives.into_iter().flat_map(|alternative| alternative.items);
                let alone =
                    |item: Item| Alternative { span: item.span, items: vec![item], precedence: None, annotated: true };
                Ok(items.map(alone).collect())
            }
            None => Ok(alternatives),
            Some(token) => Err(parser.unexpected(token)),
        }
    }
}

impl Parser<'_> {
    fn alternatives(&mut self) -> Parsed<Vec<Alternative>> {
        // A comment before the first bar, such as `/* empty */`, marks an empty alternative.
        let marks = |token: &Token| !self.source.notation.is_fixed() && marks_empty(self.source.text, token.span);
        let first = self.tokens.iter().find(|token| token.kind != TokenKind::Comment || marks(token));
        let starts_with_bar = first.is_some_and(|token| token.kind == TokenKind::Bar);
        if starts_with_bar && self.source.notation.has(Features::LEADING_BARS | Features::DASH_BULLETS) {
            self.take(TokenKind::Bar);
        }
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(self.alternative()?);
            while self.depth == 0 && self.take(TokenKind::Terminator).is_some() {}
            if self.take(TokenKind::Bar).is_none() && !self.starts_line_alternative() {
                break;
            }
        }
        for at in 1..alternatives.len() {
            let filled = self.filled_ellipsis(&alternatives[at - 1], &alternatives[at], alternatives.get(at + 1));
            filled.into_iter().for_each(|kind| alternatives[at].items[0].kind = kind);
        }
        Ok(alternatives)
    }

    /// Whether the next token starts a line, in a file where each line is an alternative.
    fn starts_line_alternative(&mut self) -> bool {
        let applies = self.depth == 0 && self.source.notation.has(Features::LINE_BARS);
        let next = self.peek().filter(|token| applies && token.kind != TokenKind::Close);
        next.is_some_and(|token| line_breaks(&self.source.text[self.previous.end()..token.span.start()]) > 0)
    }

    /// In `"a" | ... | "z"`, the dots are the characters between their neighbours. After a letter, they need no end.
    fn filled_ellipsis(
        &self,
        before: &Alternative,
        dots: &Alternative,
        after: Option<&Alternative>,
    ) -> Option<ItemKind> {
        let ([lower], [dots]) = (&before.items[..], &dots.items[..]) else { return None };
        let (lower, text) = (character(lower)?, self.source.slice(dots.span));
        let is_quoted = matches!(&dots.kind, ItemKind::Literal { text, .. } if matches!(text.trim(), "..." | "…"))
            && text.starts_with(['"', '\''])
            && !self.source.notation.is_fixed();
        let is_bare = matches!(dots.kind, ItemKind::Described(_))
            && text.trim_start_matches(|c| "(/*".contains(c) || is_space(c)).starts_with(['.', '…']);
        if !is_quoted && !is_bare {
            return None;
        }
        let upper = after.filter(|after| after.items.len() == 1).and_then(|after| character(&after.items[0]));
        // Between `"#"` and `";"`, the dots are whatever other signs the author had in mind.
        let is_range = |&upper: &char| {
            let is_alike = lower.is_alphabetic() == upper.is_alphabetic() && upper.is_alphanumeric();
            lower.is_alphanumeric() && is_alike || !is_quoted && (lower <= '!' || upper >= '~')
        };
        let closed = upper.filter(is_range).filter(|&upper| meant_range(lower, upper).is_some());
        let last = closed.or(match lower {
            'a'..='y' => Some('z'),
            'A'..='Y' => Some('Z'),
            _ => None,
        });
        let Some(last) = last else {
            return (is_quoted && lower.is_alphanumeric()).then(|| ItemKind::Described(Vec::new()));
        };
        let ItemKind::Class(mut class) = self.source.range(lower, last) else { return None };
        let written = [Some(lower), closed].into_iter().flatten().map(|end| ClassUnicodeRange::new(end, end));
        class.difference(&ClassUnicode::new(written));
        (!class.ranges().is_empty()).then_some(ItemKind::Class(class))
    }

    fn alternative(&mut self) -> Parsed<Alternative> {
        let (opener, annotations) = (self.previous, self.annotations);
        let start = self.peek().map_or(opener, |token| token.span);
        let (mut items, mut precedence, mut action) = (Vec::new(), None, None);
        while let Some(token) = self.peek() {
            match token.kind {
                TokenKind::Bar | TokenKind::Close | TokenKind::Terminator => break,
                _ if self.previous != opener && self.starts_line_alternative() => break,
                TokenKind::Comma | TokenKind::Annotation => {
                    self.take(token.kind);
                    self.annotations += usize::from(token.kind == TokenKind::Annotation);
                }
                TokenKind::Precedence => {
                    self.take(token.kind);
                    self.annotations += 1;
                    let symbol = self.peek().filter(|next| next.kind.is_atom()).and_then(|next| self.take(next.kind));
                    let symbol = symbol.ok_or_else(|| error(token.span, "expected a terminal after `%prec`"))?;
                    precedence = Some(Box::new(self.source.atom(symbol)));
                }
                _ => {
                    let inner = action.take().filter(|_| self.source.notation.has(Features::MID_RULE_ACTIONS));
                    items.extend(inner.map(|span| Item { span, kind: ItemKind::MidRuleAction }));
                    match self.take(TokenKind::Code) {
                        Some(code) => (action, self.annotations) = (Some(code.span), self.annotations + 1),
                        None => items.push(self.difference()?),
                    }
                }
            }
        }
        let span = if self.previous == opener { opener } else { start.join(self.previous) };
        if let [only] = &mut items[..] {
            self.negate_lone_lookahead(only);
        }
        // So can it before `x` itself, which as a lookahead it would forbid.
        for at in 1..items.len() {
            let text = |item: &Item| self.source.slice(item.span);
            if matches!(&items[at - 1].kind, ItemKind::Predicate(operand) if text(operand) == text(&items[at])) {
                self.negate_lone_lookahead(&mut items[at - 1]);
            }
        }
        items.shrink_to_fit();
        Ok(Alternative { span, items, precedence, annotated: self.annotations > annotations })
    }

    /// With nothing after it, as in `( !'"' )*`, `!x` can only be any character but `x`.
    fn negate_lone_lookahead(&self, item: &mut Item) {
        if let ItemKind::Predicate(operand) = &item.kind
            && self.source.notation.adds(Features::PREDICATES)
            && self.source.slice(item.span).starts_with('!')
            && self.source.slice(operand.span) != "."
        {
            let any = Item { span: Span::new(item.span.start(), item.span.start() + 1), kind: range('\0', char::MAX) };
            item.kind = ItemKind::Except(Box::new([any, (**operand).clone()]));
        }
    }

    fn difference(&mut self) -> Parsed<Item> {
        let depth = self.depth;
        let mut item = self.term()?;
        while self.take(TokenKind::Minus).is_some() {
            self.descend()?;
            let excluded = self.term()?;
            item = Item { span: item.span.join(excluded.span), kind: ItemKind::Except(Box::new([item, excluded])) };
        }
        self.depth = depth;
        Ok(item)
    }

    /// An item with its prefixes and suffixes.
    fn term(&mut self) -> Parsed<Item> {
        let depth = self.depth;
        let prefix =
            [TokenKind::Count, TokenKind::Prefix, TokenKind::Minus].into_iter().find_map(|kind| self.take(kind));
        let mut item = match prefix {
            Some(prefix) => {
                self.descend()?;
                let negates = matches!(self.source.slice(prefix.span), "~" | "-" | "^" | "¬");
                let operand = if negates { self.primary()? } else { self.term()? };
                self.prefixed(prefix, operand)?
            }
            None => self.primary()?,
        };
        // Arguments and options stand between a symbol and its suffix, as in `block[true]?`.
        if let [Token { kind: TokenKind::Annotation, .. }, Token { kind: TokenKind::Suffix, .. }, ..] = self.tokens {
            self.take(TokenKind::Annotation);
            self.annotations += 1;
        }
        while let Some(suffix) = self.take(TokenKind::Suffix) {
            self.descend()?;
            item = self.suffixed(item, suffix)?;
        }
        self.depth = depth;
        Ok(item)
    }

    fn prefixed(&self, prefix: Token, operand: Item) -> Parsed<Item> {
        let span = prefix.span.join(operand.span);
        let text = self.source.slice(prefix.span);
        let kind = match text {
            "!" | "&" => ItemKind::Predicate(Box::new(operand)),
            "?" => return repeat(operand, span, 0, Some(1)),
            // In `~"*/" any`, the character is taken by what follows.
            "~" if !self.source.notation.is_fixed() && self.precedes_any() => ItemKind::Predicate(Box::new(operand)),
            "~" | "-" | "^" | "¬" => {
                ItemKind::Except(Box::new([Item { span: prefix.span, kind: range('\0', char::MAX) }, operand]))
            }
            _ if text.contains('#') => {
                let comma = Item { span: prefix.span, kind: exactly(",") };
                let list = Item { span, kind: ItemKind::Separated(Box::new([operand, comma])) };
                return if text.starts_with(['#', '0']) { repeat(list, span, 0, Some(1)) } else { Ok(list) };
            }
            _ => {
                let exact = self.source.notation.has(Features::TIMES) || text.contains(is_space);
                let (min, max) = bounds(if exact { text.trim_end_matches('*') } else { text }, '*');
                return repeat(without_braces(operand), span, min, max);
            }
        };
        Ok(Item { span, kind })
    }

    fn precedes_any(&self) -> bool {
        self.tokens.first().is_some_and(|next| self.source.slice(next.span).eq_ignore_ascii_case("any"))
    }

    fn suffixed(&self, item: Item, suffix: Token) -> Parsed<Item> {
        let span = item.span.join(suffix.span);
        let text = self.source.slice(suffix.span).trim_start_matches(':');
        let (min, max) = match text.as_bytes().first() {
            Some(b'*') => (0, None),
            Some(b'?') => (0, Some(1)),
            Some(b'{') => bounds(&text[1..text.len() - 1].replace("..", ",").replace('*', ""), ','),
            Some(b'~') => bounds(&text[1..].replace("..", ","), ','),
            _ => (1, None),
        };
        // `{ x }+`, `{ x }-` and `{ x }?` say how often; the braces then only group.
        let item = without_braces(item);
        match item.kind {
            // So do the brackets of `[ x ]*` and `[ x ]?`. With dots, as SQL has them, the whole is still optional.
            ItemKind::Repeat { body, .. } if body.span == item.span && !self.source.notation.is_fixed() => {
                repeat(*body, span, if text.starts_with(['.', '…']) { 0 } else { min }, max)
            }
            ItemKind::Separated(_) if min == 1 => Ok(Item { span, kind: item.kind }),
            _ => repeat(item, span, min, max),
        }
    }

    fn primary(&mut self) -> Parsed<Item> {
        let Some(token) = self.peek() else { return Err(self.missing_operand()) };
        let refused = token.kind == TokenKind::Punctuation && self.source.notation.has(Features::STRICT);
        match token.kind {
            TokenKind::Open => return self.group(token),
            TokenKind::Bar | TokenKind::Close | TokenKind::Terminator => return Err(self.missing_operand()),
            kind if refused || !kind.is_atom() && kind != TokenKind::Ellipsis => return Err(self.unexpected(token)),
            kind => self.take(kind),
        };
        let atom = self.source.atom(token);
        if self.take(TokenKind::Separates).is_some() {
            self.descend()?;
            let body = self.primary()?;
            return Ok(Item { span: atom.span.join(body.span), kind: ItemKind::Separated(Box::new([body, atom])) });
        }
        if let [dots, upper, ..] = *self.tokens
            && dots.kind == TokenKind::Ellipsis
            && upper.kind.is_atom()
            && let (Some(first), Some(last)) = (character(&atom), character(&self.source.atom(upper)))
        {
            self.take(dots.kind);
            self.take(upper.kind);
            return Ok(Item { span: atom.span.join(upper.span), kind: self.source.range(first, last) });
        }
        Ok(atom)
    }

    fn group(&mut self, open: Token) -> Parsed<Item> {
        self.take(TokenKind::Open);
        self.descend()?;
        let alternatives = self.alternatives()?;
        self.depth -= 1;
        let opener = self.source.slice(open.span);
        let (closer, repeats) = match opener {
            "[" => ("]", (!self.source.notation.has(Features::SQUARES_GROUP)).then_some(Some(1))),
            "(/" => ("/)", Some(Some(1))),
            "{" if self.source.notation.has(Features::BRACES_OPTIONAL) => ("}", Some(Some(1))),
            // Around one sequence, braces that only group would do nothing. A suffix still says how often it stands.
            "{" if alternatives.len() == 1 && self.source.notation.has_both_kinds_of_braces() => ("}", Some(None)),
            "{" => ("}", (!self.source.notation.has(Features::BRACES_GROUP)).then_some(None)),
            "(:" => (":)", Some(None)),
            "<" => (">", None),
            _ => (")", None),
        };
        let close = match self.take(TokenKind::Close) {
            Some(close) if self.source.slice(close.span) == closer => close,
            Some(close) => {
                let found = self.source.slice(close.span);
                return Err(error(close.span, format!("expected `{closer}` to close `{opener}`, found `{found}`")));
            }
            None => return Err(error(open.span, format!("expected `{closer}` to close this `{opener}`"))),
        };
        // What Instaparse hides from its trees is an attribute that a rewrite must not move.
        self.annotations += usize::from(opener == "<");
        let span = open.span.join(close.span);
        let group = Item { span, kind: ItemKind::Group(alternatives) };
        match repeats {
            Some(max) => repeat(group, span, 0, max),
            None => Ok(group),
        }
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            let message = format!("nested more than {} deep; give an inner part a rule of its own", limits::NESTING);
            return Err(error(self.previous, message));
        }
        Ok(())
    }

    fn peek(&mut self) -> Option<Token> {
        while let [Token { kind: TokenKind::Comment, .. }, rest @ ..] = self.tokens {
            self.tokens = rest;
        }
        self.tokens.first().copied()
    }

    fn take(&mut self, kind: TokenKind) -> Option<Token> {
        let token = self.peek().filter(|token| token.kind == kind)?;
        (self.tokens, self.previous) = (&self.tokens[1..], token.span);
        Some(token)
    }

    fn missing_operand(&self) -> SyntaxError {
        error(self.previous, format!("expected a symbol after `{}`", self.source.slice(self.previous)))
    }

    fn unexpected(&self, token: Token) -> SyntaxError {
        let text = self.source.slice(token.span);
        let message = match token.kind {
            TokenKind::Close => format!("`{text}` closes nothing; remove it, or quote it if it is a terminal"),
            TokenKind::Definer => format!("expected a symbol, found a second `{text}`; start each rule on a new line"),
            _ => format!("expected a symbol, found `{text}`; quote it if it is a terminal"),
        };
        error(token.span, message)
    }
}

/// The group of `{ x }`, for an operator that says by itself how often it stands.
fn without_braces(item: Item) -> Item {
    match item.kind {
        ItemKind::Repeat { body, max: None, .. } if body.span == item.span => *body,
        _ => item,
    }
}

fn error(span: Span, message: impl Into<String>) -> SyntaxError {
    SyntaxError { span, message: message.into() }
}

/// `2`, `2*`, `*3` or `2*3`, with `mark` in place of the star.
fn bounds(text: &str, mark: char) -> (u32, Option<u32>) {
    let number = |digits: &str| Some(digits.trim()).filter(|d| !d.is_empty()).map(|d| d.parse().unwrap_or(u32::MAX));
    let (min, max) = text.split_once(mark).unwrap_or((text, text));
    (number(min).unwrap_or(0), number(max))
}

fn repeat(body: Item, span: Span, min: u32, max: Option<u32>) -> Parsed<Item> {
    match max {
        Some(max) if max < min => Err(error(span, format!("nothing repeats at least {min} and at most {max} times"))),
        _ => Ok(Item { span, kind: ItemKind::Repeat { body: Box::new(body), min, max } }),
    }
}
