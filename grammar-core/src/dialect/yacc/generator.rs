//! Which tool a yacc file is for, and the options that it sets.

use super::vocabulary::{self, Keyword};
use crate::syntax::{Construction, DirectiveKind, Edit, Entry, Flaw, Generator, Span, Syntax, TokenKind, Tool};

/// In the code and comments above the rules, these show Go, Java, C#, PHP, or a source tree built by Berkeley yacc.
const MARKS_OF_RELATIVES: [&str; 9] =
    ["\npackage ", "{package ", "\nimport ", "using System", "<?php", "BSD: ", "BSD$", "YYBYACC", "YYBTYACC"];

/// One strange directive is a mistake. This many different ones are the vocabulary of a tool that we do not know.
const STRANGE_VOCABULARY: usize = 2;

/// The variables that have few values, with those. Leaving out the value is the empty one.
const VALUES: [(&str, &[&str]); 4] = [
    ("lr.type", &["lalr", "ielr", "canonical-lr", "lr(0)"]),
    ("lr.default-reduction", &["most", "consistent", "accepting"]),
    ("lr.keep-unreachable-state", &["true", "false", ""]),
    ("parse.error", &["simple", "detailed", "verbose", "custom"]),
];

pub(super) fn read(syntax: &Syntax) -> Option<Generator> {
    let mut reader = Reader {
        syntax,
        generator: Generator {
            tool: Tool::Unstated,
            construction: Construction::Lalr,
            is_glr: false,
            keeps_unreachable_states: false,
            has_default_precedence: true,
            end_token: None,
            flaws: Vec::new(),
        },
        has_foreign_directive: false,
        strange: Vec::new(),
        defined: Vec::new(),
    };
    let declarations =
        syntax.entries.iter().filter(|entry| entry.tokens[0].kind == TokenKind::Keyword && entry.directive().is_some());
    declarations.filter(|entry| !syntax.is_imported(entry.span)).for_each(|entry| reader.declaration(entry));
    Some(reader.finish())
}

struct Reader<'a> {
    syntax: &'a Syntax,
    generator: Generator,
    has_foreign_directive: bool,
    /// Directives that are like no known one.
    strange: Vec<Span>,
    /// Each known variable that has a value, with that and its place.
    defined: Vec<(&'static str, &'a str, Span)>,
}

impl<'a> Reader<'a> {
    fn declaration(&mut self, entry: &'a Entry) {
        let span = entry.tokens[0].span;
        let Some(word) = self.syntax.slice(span).strip_prefix('%').filter(|&word| word != "%") else { return };
        let keyword = Keyword::of(word);
        // Berkeley yacc takes `%TOKEN`.
        self.has_foreign_directive |= !word.contains(char::is_lowercase);
        match keyword {
            // Berkeley yacc takes these two, but its users have little reason to write them.
            Keyword::OnlyBison(_) | Keyword::Shared("define" | "code") => self.generator.tool = Tool::Bison,
            Keyword::Shared(_) => {}
            Keyword::OnlyRelatives => self.has_foreign_directive = true,
            Keyword::Unknown => self.strange.push(span),
            Keyword::Misspelt(meant) => self.generator.flaws.push(
                Flaw::new(span, format!("`%{word}` is no directive; did you mean `%{meant}`?"))
                    .mended(format!("Change to `%{meant}`"), vec![Edit::new(span, format!("%{meant}"))]),
            ),
        }
        match keyword.meaning() {
            Some("glr-parser") => self.generator.is_glr = true,
            Some("skeleton") => self.generator.is_glr |= self.syntax.slice(entry.span).contains("glr"),
            Some(word @ ("default-prec" | "no-default-prec")) => {
                self.generator.has_default_precedence = word == "default-prec";
            }
            Some("define") => self.define(entry),
            _ => {}
        }
        let kind = entry.directive().map(|directive| &directive.kind);
        if matches!(kind, Some(DirectiveKind::Tokens | DirectiveKind::Precedence(_)))
            && let Some(end) = self.syntax.declared(entry).find(|declared| declared.number == Some(0))
        {
            self.generator.end_token = Some(end.item.clone());
        }
    }

    fn define(&mut self, entry: &'a Entry) {
        let is_argument = |kind| !matches!(kind, TokenKind::Keyword | TokenKind::Comment | TokenKind::Terminator);
        let mut arguments = entry.tokens.iter().filter(|token| is_argument(token.kind)).map(|token| token.span);
        let Some(name) = arguments.next() else { return };
        let (written, place) = (self.syntax.slice(name), arguments.reduce(Span::join));
        let value = place.map_or("", |span| self.syntax.slice(span).trim_matches(['"', '{', '}', ' ']));
        let variable = match vocabulary::variable(written) {
            None => return,
            Some(Ok(variable)) => variable,
            Some(Err(meant)) => {
                let flaw = Flaw::new(name, format!("Bison has no variable `{written}`; did you mean `{meant}`?"));
                self.generator.flaws.push(flaw.mended(format!("Change to `{meant}`"), vec![Edit::new(name, meant)]));
                meant
            }
        };
        match self.defined.iter().find(|&&(known, ..)| known == variable) {
            Some(&(_, first, _)) if first == value => {}
            Some(&(_, _, first)) => self.generator.flaws.push(
                Flaw::new(name, format!("`{variable}` has another value already")).beside(first, "first defined here"),
            ),
            None => self.defined.push((variable, value, name)),
        }
        match (variable, self.checked(variable, value, place.unwrap_or(name))) {
            ("lr.type", "ielr") => self.generator.construction = Construction::Ielr,
            ("lr.type", "canonical-lr") => self.generator.construction = Construction::Canonical,
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", value) => {
                self.generator.keeps_unreachable_states = value != "false";
            }
            _ => {}
        }
    }

    /// The value, or the one that it is a slip for.
    fn checked(&mut self, variable: &str, value: &'a str, place: Span) -> &'a str {
        let listed = VALUES.iter().find(|(known, values)| *known == variable && !values.contains(&value));
        let Some((_, values)) = listed else { return value };
        let words = values.iter().copied().filter(|value| !value.is_empty() && !value.contains('('));
        let choices = words.clone().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(", ");
        let flaw = Flaw::new(place, format!("the value of `{variable}` must be one of {choices}"));
        let meant = vocabulary::nearest(value, words);
        self.generator.flaws.push(match meant {
            Some(meant) => flaw.mended(format!("Change to `{meant}`"), vec![Edit::new(place, meant)]),
            None => flaw,
        });
        meant.unwrap_or(value)
    }

    fn finish(self) -> Generator {
        let Reader { syntax, mut generator, has_foreign_directive, strange, .. } = self;
        let mut words = Vec::from_iter(strange.iter().map(|&span| syntax.slice(span)));
        words.sort_unstable();
        words.dedup();
        let is_unstated = generator.tool == Tool::Unstated;
        if has_foreign_directive || is_unstated && words.len() >= STRANGE_VOCABULARY {
            // What looks like a slip may be a word of that tool.
            generator.flaws.retain(|flaw| syntax.slice(flaw.span).contains(char::is_lowercase));
            generator.tool = Tool::Relative;
            generator.flaws.iter_mut().for_each(|flaw| flaw.is_doubtful = true);
        } else if is_unstated && has_mark_of_relative(syntax) {
            generator.tool = Tool::Relative;
        } else {
            generator.flaws.extend(strange.into_iter().map(|span| Flaw::new(span, "Bison has no such directive")));
        }
        generator
    }
}

fn has_mark_of_relative(syntax: &Syntax) -> bool {
    let above_rules = syntax.entries.iter().take_while(|entry| entry.rule().is_none());
    let mut texts = above_rules.filter(|entry| entry.directive().is_none()).map(|entry| syntax.slice(entry.span));
    texts.any(|text| MARKS_OF_RELATIVES.iter().any(|mark| text.contains(mark)))
}
