//! Tokens to rules and directives. Parsing always gives an entry: an error makes its own rule opaque.

mod atoms;
mod body;
mod calls;
mod directives;

pub(crate) use atoms::{escape, exactly, range, single_character, unescaped_marks};
pub(crate) use calls::parameter_names;

use super::lexer::{Chunk, Shape, is_word_character};
use super::{Entry, EntryKind, Item, ItemKind, Notation, Rule, Span, SyntaxError, Template, Token, TokenKind};

/// The text and its notation, which every step of parsing needs.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub text: &'a str,
    pub notation: &'a Notation,
}

pub(super) fn entry(text: &str, notation: &Notation, chunk: Chunk) -> Entry {
    let source = Source { text, notation };
    let Chunk { shape, tokens } = chunk;
    let span = tokens.iter().map(|token| token.span).reduce(Span::join).unwrap_or_default();
    let unclosed =
        tokens.iter().find(|token| token.kind == TokenKind::Unclosed).map(|token| source.unclosed(token.span));
    let (kind, error) = match shape {
        Shape::Rule | Shape::Misnamed => {
            let (rule, error) = source.rule(&tokens, shape, unclosed);
            (EntryKind::Rule(rule), error)
        }
        Shape::Directive => {
            let (directive, error) = source.directive(&tokens);
            (EntryKind::Directive(directive), unclosed.or(error))
        }
        Shape::Text => (EntryKind::Text, None),
        Shape::Stray => (EntryKind::Text, unclosed.or_else(|| Some(source.stray(span)))),
    };
    Entry { span, tokens, kind, error }
}

/// In `sum (4) ::= …`, the number is a level of precedence for the reader.
fn is_level(parameters: &str, is_apart: bool) -> bool {
    is_apart && parameters.trim_matches(['(', ')']).parse::<u32>().is_ok()
}

impl<'a> Source<'a> {
    pub fn slice(self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn rule(self, tokens: &[Token], shape: Shape, unclosed: Option<SyntaxError>) -> (Rule, Option<SyntaxError>) {
        let position = |kind| tokens.iter().position(|token| token.kind == kind).unwrap_or_default();
        let (head, definer) = (position(TokenKind::Head), position(TokenKind::Definer));
        let is_annotation = |token: &&Token| token.kind == TokenKind::Annotation;
        let prefix = tokens[..head].iter().find(is_annotation).map_or("", |token| self.slice(token.span));
        let modified = |modifier| prefix.split_whitespace().any(|word| word == modifier);
        let mut rule = Rule::new(self.name(tokens[head].span), tokens[definer].span);
        rule.auxiliary = modified("fake") || modified("internal");
        let body = &tokens[definer + 1..(self.notation.dialect.reads.rule)(self, tokens, &mut rule)];
        let parameters = tokens[head..definer].iter().find(is_annotation).map_or("", |token| self.slice(token.span));
        let parameterised = parameters.starts_with(['<', '('])
            && parameters != "(memo)"
            && !is_level(parameters, self.text[rule.head.span.end()..].starts_with(super::is_space))
            && !self.notation.has(super::Features::NAMED_VALUES);
        if self.notation.parameters_of(self.slice(rule.head.span)).is_some() {
            rule.template = parameter_names(parameters).map(|names| Box::new(Template::of(names.into_iter())));
        }
        let parsed = match (shape, unclosed) {
            (Shape::Misnamed, _) => Err(self.misnamed(tokens[head].span)),
            (_, Some(error)) => Err(error),
            _ if modified("external") || parameterised && rule.template.is_none() => Ok(Vec::new()),
            _ => self.body(rule.definer, body),
        };
        let error = parsed.map(|alternatives| rule.alternatives = alternatives).err();
        self.keep_escapes(&mut rule);
        if let Some(template) = rule.template.as_mut().filter(|_| error.is_none()) {
            template.body = std::mem::take(&mut rule.alternatives);
            let is_free = |item: &Item| item.name().is_some_and(|name| template.parameters.iter().all(|it| it != name));
            for alternative in &template.body {
                alternative.walk(&mut |item| rule.mentions.extend(is_free(item).then(|| item.clone())));
            }
        } else if rule.alternatives.is_empty() {
            rule.mentions.extend(body.iter().flat_map(|token| match token.kind {
                TokenKind::Word | TokenKind::Angled => vec![self.name(token.span)],
                // A missing quote turns names into text, and the text after it into names.
                TokenKind::Unclosed | TokenKind::Quoted if error.is_some() => self.names_within(token.span),
                _ => Vec::new(),
            }));
        }
        (rule, error)
    }

    pub fn name(self, span: Span) -> Item {
        let text = self.slice(span);
        let angled = text.starts_with('<') || text.ends_with('>');
        let inner = if angled { text.trim_matches(['<', '>']) } else { text };
        let name = if inner.bytes().all(|byte| byte.is_ascii_graphic()) {
            inner.into()
        } else {
            inner
                .split(super::is_space)
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .join(" ")
                .replace('’', "'")
                .into()
        };
        // Instaparse's `<a> = …` defines `a`.
        let hidden = angled && self.notation.has(super::Features::HIDING) && span.len() > 2;
        let span = if hidden && text.starts_with('<') && text.ends_with('>') {
            Span::new(span.start() + 1, span.end() - 1)
        } else {
            span
        };
        Item { span, kind: ItemKind::Name { name, angled: angled && !hidden } }
    }

    /// Everything in a stretch of text that could be a name.
    pub fn names_within(self, span: Span) -> Vec<Item> {
        let text = self.slice(span);
        let mut names = Vec::new();
        let mut at = 0;
        while let Some(length) = text[at..].find(is_word_character) {
            let start = at + length;
            let rest = &text[start..];
            at = start + rest.find(|c| !is_word_character(c) && c != '-').unwrap_or(rest.len());
            let angled = text[..start].ends_with('<') && text[at..].starts_with('>') && !text[at..].starts_with(">>");
            let margin = usize::from(angled);
            names.push(self.name(Span::new(span.start() + start - margin, span.start() + at + margin)));
        }
        names
    }

    fn unclosed(self, span: Span) -> SyntaxError {
        let text = self.slice(span);
        let first = text.trim_start_matches(['%', 's', 'i']).chars().next().unwrap_or('"');
        let (what, closer) = match text {
            "/*" => ("comment", "*/"),
            "(*" => ("comment", "*)"),
            "{-" => ("comment", "-}"),
            "%{" => ("block", "%}"),
            "<<" => ("block", ">>"),
            "{" | "%?" => ("block", "}"),
            "%if" | "%ifdef" | "%ifndef" | "%else" => ("condition", "%endif"),
            _ if first == '[' => ("bracket", "]"),
            _ if first == '<' => ("name", ">"),
            _ => {
                let quote = super::lexer::closing_quotes(first).map_or(first, |closers| closers[0]);
                return SyntaxError {
                    span,
                    message: format!("expected a closing `{quote}` before the end of the line"),
                };
            }
        };
        SyntaxError { span, message: format!("expected `{closer}` to close this {what}") }
    }

    fn misnamed(self, span: Span) -> SyntaxError {
        let text = self.slice(span);
        let message = match (text.matches('<').count(), text.matches('>').count()) {
            (1, 0) => "expected `>` to close this name".to_owned(),
            (0, 1) => "expected `<` before this name".to_owned(),
            _ => format!(
                "expected one name before `{}`: a context-free rule defines a single symbol",
                self.notation.definer
            ),
        };
        SyntaxError { span, message }
    }

    fn stray(self, span: Span) -> SyntaxError {
        let line = Span::new(span.start(), super::line_end(self.text, span.start()).min(span.end()));
        let (text, definer) = (self.slice(line), self.notation.definer);
        let name_length =
            if text.starts_with('<') { text.find('>').map(|at| at + 1) } else { text.find(|c| !is_word_character(c)) };
        let (span, message) = match name_length.unwrap_or(text.len()) {
            0 if text.starts_with('|') => (line, "expected a rule before this alternative".to_owned()),
            0 if text.starts_with(definer) => (line, format!("expected a name before `{definer}`")),
            0 => (line, format!("expected a rule here: a name, then `{definer}`")),
            length => (Span::new(line.start(), line.start() + length), format!("expected `{definer}` after this name")),
        };
        SyntaxError { span, message }
    }
}
