//! Quick fixes for a likely slip, one for each thing that may have been meant. None is preferred unless it only
//! writes down what was read, since the others change the language.
//!
//! ```text
//! <sum> ::= "(" <a> + <b> ")"      <sum> ::= "(" <a> "+" <b> ")"
//! ```

use super::Offers;
use super::offers::Offer;
use super::settings_edit::assign;
use crate::document::{Code, Document};
use crate::lints::slips_like;
use crate::reading::{Habit, Note, Oddity};
use crate::syntax::{
    Edit, Span, Syntax, Token, TokenKind, indentation, is_space, line_end, line_start, newline, pairs,
};

/// A title, the edits, and whether the grammar stays as it is read.
type Mending = (String, Vec<Edit>, bool);

pub(super) fn offer(offers: &mut Offers) -> Option<()> {
    let findings = offers.findings.iter().enumerate().filter(|(_, (code, _))| *code == Code::LikelySlip);
    for (index, &(_, span)) in findings {
        let slips = slips_like(offers.document, span);
        let style = std::rc::Rc::clone(&offers.draft().style);
        let mender = Mender {
            document: offers.document,
            syntax: offers.document.syntax(),
            quote: style.quote.unwrap_or('"'),
            empty: &style.empty,
        };
        for (number, (title, mut edits, keeps_reading)) in mender.mendings(&slips).into_iter().enumerate() {
            edits.sort_by_key(|edit| edit.span);
            edits.dedup();
            offers
                .add_edits(Offer::new(&format!("slip-{index}-{number}"), title).fixing([index], keeps_reading), edits);
        }
    }
    Some(())
}

struct Mender<'a> {
    document: &'a Document,
    syntax: &'a Syntax,
    quote: char,
    empty: &'a str,
}

impl Mender<'_> {
    fn mendings(&self, slips: &[Note]) -> Vec<Mending> {
        let Some(&Note { oddity, span, .. }) = slips.first() else { return Vec::new() };
        let (text, definer) = (self.syntax.slice(span), self.syntax.notation.definer);
        let each = |edit: &dyn Fn(Span) -> Edit| Vec::from_iter(slips.iter().map(|slip| edit(slip.span)));
        let found = match oddity {
            _ if oddity.is_bare_terminal() => self.bare_terminal(slips),
            Oddity::BrokenDefiner => {
                vec![Some((format!("Change to `{definer}`"), each(&|span| Edit::new(span, definer)), true))]
            }
            Oddity::OtherDefiner => vec![
                Some((format!("Change to `{definer}`"), vec![Edit::new(span, definer)], false)),
                self.as_comment(Span::new(
                    line_start(&self.syntax.text, span.start()),
                    line_end(&self.syntax.text, span.start()),
                )),
            ],
            Oddity::SecondDefiner => {
                vec![self.new_line_before(span), Some((format!("Quote `{text}`"), vec![self.quoted(span)], false))]
            }
            Oddity::TwoBars => vec![
                Some(("Remove one bar".to_owned(), each(&|span| self.without_first_bar(span)), false)),
                Some((
                    "Spell out the empty alternative".to_owned(),
                    each(&|span| self.empty_after(span.start() + self.first_length(span))),
                    false,
                )),
            ],
            Oddity::StrayBar => {
                vec![Some(("Remove the bar".to_owned(), each(&|span| self.without_first_bar(span)), false))]
            }
            Oddity::NoBody => {
                let rule = self.syntax.entry_at(span.start()).and_then(|entry| self.syntax.entries[entry].rule());
                vec![rule.map(|rule| {
                    ("Spell out the empty string".to_owned(), vec![self.empty_after(rule.definer.end())], false)
                })]
            }
            Oddity::Sentence => vec![
                self.as_comment(span),
                self.starts_alternative(span).then(|| {
                    (
                        "Make it the description of a token".to_owned(),
                        vec![Edit::new(span, format!("? {text} ?"))],
                        false,
                    )
                }),
            ],
            Oddity::SkippedSymbols => vec![self.as_comment(span)],
            Oddity::MarkerBeforeRemark => {
                vec![self.as_comment(self.rest_of_line(span)), self.with_comments(text, true)]
            }
            Oddity::RareUnindented => vec![
                Some(("Indent the line".to_owned(), vec![Edit::new(Span::at(span.start()), "    ")], true)),
                Some((
                    "Add the missing bar".to_owned(),
                    vec![Edit::new(Span::at(span.start()), format!("    {} ", self.syntax.notation.bar()))],
                    false,
                )),
                text.starts_with(|c: char| c.is_alphabetic() || c == '<').then(|| {
                    (
                        format!("Start a new rule at `{text}`"),
                        vec![Edit::new(Span::at(span.end()), format!(" {definer}"))],
                        false,
                    )
                }),
                self.as_comment(self.rest_of_line(span)),
            ],
            Oddity::RareSlash | Oddity::RareComma => {
                let (title, usual) = if text == "/" { ("Change to `|`", "|") } else { ("Remove the comma", "") };
                vec![
                    Some((title.to_owned(), each(&|span| self.replaced_between(span, usual)), false)),
                    Some((
                        format!("Quote `{text}`"),
                        each(&|span| self.replaced_between(span, &self.quoted(span).text)),
                        false,
                    )),
                ]
            }
            Oddity::RareTerminator => vec![
                Some((
                    "Quote `;`".to_owned(),
                    each(&|span| self.replaced_between(span, &self.quoted(span).text)),
                    false,
                )),
                Some(("Remove `;`".to_owned(), each(&|span| Edit::new(span, "")), false)),
            ],
            Oddity::ProseInLiteral => {
                let described = format!("? {} ?", text.trim_matches(|c: char| !c.is_alphanumeric()));
                vec![Some(("Make it the description of a token".to_owned(), vec![Edit::new(span, described)], false))]
            }
            Oddity::HiddenSymbols => vec![self.with_comments(text, false)],
            Oddity::NameInLiteral => vec![self.outside_quotes(span)],
            Oddity::OperatorWord => vec![
                matches!(text, "except" | "excluding")
                    .then(|| ("Change to `-`".to_owned(), each(&|span| Edit::new(span, "-")), false)),
                matches!(text, "U" | "∪")
                    .then(|| ("Change to `|`".to_owned(), each(&|span| Edit::new(span, "|")), false)),
                Some((format!("Quote `{text}`"), each(&|span| self.quoted(span)), false)),
            ],
            Oddity::Call | Oddity::EnclosesNothing | Oddity::GroupedExpression | Oddity::BlockAsLoop => vec![Some((
                "Quote the brackets".to_owned(),
                self.with_partner(span).into_iter().map(|it| self.quoted(it)).collect(),
                false,
            ))],
            Oddity::SpacedSuffix => {
                let with_blanks = |span: Span| Span::new(self.before_blanks(span.start()), span.end());
                vec![
                    Some((format!("Join `{text}` to its item"), vec![Edit::new(with_blanks(span), text)], false)),
                    Some((format!("Quote `{text}`"), vec![self.quoted(span)], false)),
                    Some((format!("Remove this `{text}`"), vec![Edit::new(with_blanks(span), "")], false)),
                ]
            }
            Oddity::LostLineBreak => vec![self.new_line_at(span).map(|(title, edits, _)| (title, edits, true))],
            Oddity::LostBar | Oddity::KeywordLines => {
                let bar = |span: Span| Edit::new(Span::at(span.start()), format!("{} ", self.syntax.notation.bar()));
                vec![Some(("Add the missing bar".to_owned(), each(&bar), false))]
            }
            Oddity::KeywordIsRule => vec![Some((format!("Quote `{text}`"), each(&|span| self.quoted(span)), false))],
            Oddity::EscapeInLiteral => {
                let backslash = |span: Span| Edit::new(span, self.syntax.slice(span).replacen('\\', "", 1));
                vec![Some(("Remove the backslash".to_owned(), each(&backslash), false))]
            }
            Oddity::SymbolsInLiteral => {
                let ends = [Span::new(span.start(), span.start() + 1), Span::new(span.end() - 1, span.end())];
                vec![Some(("Make the quotes terminals".to_owned(), ends.map(|end| self.quoted(end)).into(), false))]
            }
            Oddity::OptionLikeClass => vec![self.as_set(span)],
            _ => Vec::new(),
        };
        found.into_iter().flatten().collect()
    }

    fn bare_terminal(&self, slips: &[Note]) -> Vec<Option<Mending>> {
        let text = self.syntax.slice(slips[0].span);
        let places: Vec<Span> = slips.iter().flat_map(|slip| self.with_partner(slip.span)).collect();
        let own = self.with_partner(slips[0].span);
        let everywhere = match slips {
            [_] => "",
            _ if slips.iter().all(|slip| self.syntax.slice(slip.span) == text) => " everywhere",
            _ => " and the like",
        };
        let removals = own.iter().map(|&span| Edit::new(Span::new(self.before_blanks(span.start()), span.end()), ""));
        let as_operator = Habit::of_operator(text).map(|habit| {
            let (key, value) = self.document.reading.setting_for(&habit);
            (format!("Read `{text}` as an operator"), vec![assign(self.document, key, &value)], false)
        });
        vec![
            Some((
                format!("Quote `{text}`{everywhere}"),
                places.iter().map(|&span| self.quoted(span)).collect(),
                false,
            )),
            Some((format!("Remove this `{text}`"), removals.collect(), false)),
            as_operator,
            self.with_comments(text, true),
        ]
    }

    fn tokens(&self, span: Span) -> (&[Token], usize) {
        let tokens = self.syntax.entry_at(span.start()).map_or(&[][..], |entry| &self.syntax.entries[entry].tokens);
        (tokens, tokens.partition_point(|token| token.span.end() <= span.start()))
    }

    fn with_partner(&self, span: Span) -> Vec<Span> {
        let (tokens, at) = self.tokens(span);
        let is_opener = matches!(self.syntax.slice(span), "(" | "[" | "{");
        let pair =
            is_opener.then(|| pairs(&self.syntax.text, tokens).0.into_iter().find(|pair| pair.open == at)).flatten();
        [span].into_iter().chain(pair.map(|pair| tokens[pair.close].span)).collect()
    }

    fn before_blanks(&self, at: usize) -> usize {
        if indentation(&self.syntax.text, at).is_some() {
            at
        } else {
            self.syntax.text[..at].trim_end_matches(is_space).len()
        }
    }

    fn quoted(&self, span: Span) -> Edit {
        let text = self.syntax.slice(span);
        let other = if self.quote == '"' { '\'' } else { '"' };
        let quote = if text.contains(self.quote) { other } else { self.quote };
        Edit::new(span, format!("{quote}{text}{quote}"))
    }

    fn rest_of_line(&self, from: Span) -> Span {
        Span::new(from.start(), line_end(&self.syntax.text, from.start()))
    }

    /// Puts `text` in place of a sign, with a space on each side where there is none.
    fn replaced_between(&self, sign: Span, text: &str) -> Edit {
        let before = if self.syntax.text[..sign.start()].ends_with(is_space) || text.is_empty() { "" } else { " " };
        let after = if self.syntax.text[sign.end()..].starts_with(is_space) { "" } else { " " };
        Edit::new(sign, format!("{before}{text}{after}"))
    }

    fn first_length(&self, span: Span) -> usize {
        self.syntax.slice(span).chars().next().map_or(0, char::len_utf8)
    }

    /// The second bar stays, since it may start a line.
    fn without_first_bar(&self, bars: Span) -> Edit {
        Edit::new(Span::new(self.before_blanks(bars.start()), bars.start() + self.first_length(bars)), "")
    }

    fn empty_after(&self, at: usize) -> Edit {
        Edit::new(Span::at(at), format!(" {}", if self.empty.is_empty() { "\"\"" } else { self.empty }))
    }

    fn starts_alternative(&self, span: Span) -> bool {
        let (tokens, at) = self.tokens(span);
        tokens.get(at.wrapping_sub(1)).is_some_and(|token| !token.kind.ends_item())
    }

    /// A block comment ends where the text does, so it takes nothing else along.
    fn as_comment(&self, span: Span) -> Option<Mending> {
        let text = self.syntax.slice(span).trim_start_matches(is_space);
        let span = Span::new(span.end() - text.len(), span.end());
        let notation = &self.syntax.notation;
        let is_whole_line = indentation(&self.syntax.text, span.start()).is_some()
            && line_end(&self.syntax.text, span.start()) == span.end();
        let comment = notation.comment(text);
        let comment = if is_whole_line || comment.starts_with("(*") { comment } else { format!("/* {text} */") };
        (!text.contains("*/") && !text.contains("*)"))
            .then(|| ("Make it a comment".to_owned(), vec![Edit::new(span, comment)], false))
    }

    /// States whether the marker that `text` starts with starts a comment.
    fn with_comments(&self, text: &str, is_on: bool) -> Option<Mending> {
        let (marker, habit) = Habit::of_comments(text, is_on)?;
        let (key, value) = habit.setting();
        let meaning = if is_on { "the start of a comment" } else { "a terminal" };
        Some((format!("Read `{marker}` as {meaning}"), vec![assign(self.document, key, &value)], false))
    }

    fn new_line_before(&self, definer: Span) -> Option<Mending> {
        let (tokens, at) = self.tokens(definer);
        self.new_line_at(tokens.get(at.checked_sub(1)?)?.span)
    }

    fn new_line_at(&self, name: Span) -> Option<Mending> {
        let line = &self.syntax.text[line_start(&self.syntax.text, name.start())..name.start()];
        let margin = &line[..line.len() - line.trim_start_matches(is_space).len()];
        let edit = Edit::new(
            Span::new(self.before_blanks(name.start()), name.start()),
            format!("{}{margin}", newline(&self.syntax.text)),
        );
        Some((format!("Start a new rule at `{}`", self.syntax.slice(name)), vec![edit], false))
    }

    fn outside_quotes(&self, name: Span) -> Option<Mending> {
        let (tokens, at) = self.tokens(name);
        let literal = tokens.get(at).filter(|token| token.kind == TokenKind::Quoted)?.span;
        let quote = self.syntax.slice(literal).chars().next().filter(|c| matches!(c, '"' | '\''))?;
        let [before, after] = [literal.start() + 1..name.start(), name.end()..literal.end() - 1]
            .map(|part| self.syntax.text.get(part).filter(|it| !it.is_empty()).map(|it| format!("{quote}{it}{quote}")));
        let parts = Vec::from_iter([before, Some(self.syntax.slice(name).to_owned()), after].into_iter().flatten());
        let title = format!("Move `{}` out of the quotes", self.syntax.slice(name));
        Some((title, vec![Edit::new(literal, parts.join(" "))], false))
    }

    fn as_set(&self, open: Span) -> Option<Mending> {
        let &[open, close] = &self.with_partner(open)[..] else { return None };
        let members = self.syntax.text[open.end()..close.start()].chars().map(|c| format!("{0}{c}{0}", self.quote));
        let group = format!("({})", Vec::from_iter(members).join(&format!(" {} ", self.syntax.notation.bar())));
        Some(("Write it as a choice of characters".to_owned(), vec![Edit::new(open.join(close), group)], false))
    }
}
