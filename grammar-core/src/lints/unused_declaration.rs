//! ```text
//! %token N SPARE
//!          ^^^^^ no rule uses the token `SPARE`
//! %left '+' '%'
//! ```

use super::{Sink, Stage, expected_conflicts};
use crate::analysis::Method;
use crate::document::{Code, Document};
use crate::grammar::{Grammar, Symbol, Terminal, TerminalKind};
use crate::limits::{Cancel, Cancelled};
use crate::syntax::{
    Declared, DirectiveKind, Edit, Entry, Flaw, Span, Syntax, TokenKind, Tool, indentation, is_word_character,
    line_end, next_line,
};
use crate::wording::shortened;

/// Characters of a symbol that a message quotes.
const LONGEST_NAME: usize = 60;

/// A symbol of a declaration that does nothing for the parser.
struct Unused<'a> {
    entry: &'a Entry,
    declared: Declared<'a>,
    /// Rules use the token, and only its precedence does nothing.
    is_in_rules: bool,
}

pub(super) fn check(document: &Document, stage: Stage, cancel: &Cancel, sink: &mut Sink) -> Result<(), Cancelled> {
    if sink.shows(Code::UnusedDeclaration) {
        let symbols = unused(document, stage, cancel)?;
        for flaw in symbols.iter().map(|it| it.flaw(document.syntax())).chain(unheeded_count(document)) {
            sink.report_flaw(Code::UnusedDeclaration, flaw);
        }
    }
    Ok(())
}

/// The one at `span`, with its repair. That takes a search of the file, so it is not worked out for every finding.
pub(super) fn flaw_at(document: &Document, span: Span, cancel: &Cancel) -> Result<Option<Flaw>, Cancelled> {
    let found = unused(document, Stage::Tables, cancel)?.into_iter().find(|it| it.declared.item.span == span);
    Ok(found.and_then(|found| {
        let title = match found.is_in_rules {
            true => "Remove this precedence",
            false => "Remove this declaration (the lexer must not return the token)",
        };
        let edit = found.is_removable(&document.grammar).then(|| found.removal(document.syntax()))?;
        Some(found.flaw(document.syntax()).perhaps_mended(title, vec![edit]))
    }))
}

fn unused<'a>(document: &'a Document, stage: Stage, cancel: &Cancel) -> Result<Vec<Unused<'a>>, Cancelled> {
    let (grammar, syntax) = (&*document.grammar, document.syntax());
    // A rule that cannot be read may use any token.
    let Some(generator) = grammar.generator.as_ref().filter(|_| document.syntax_errors() == 0) else {
        return Ok(Vec::new());
    };
    let mut is_used = vec![false; grammar.cfg.terminal_count()];
    for production in grammar.cfg.productions() {
        let tokens = grammar.cfg.rhs(production).iter().filter_map(|symbol| symbol.terminal());
        tokens.chain(grammar.cfg[production].precedence).for_each(|token| is_used[token] = true);
    }
    let has_tables = stage >= Stage::Tables && document.target().is_lr();
    let tables = if has_tables { expected_conflicts::faithful_tables(document, cancel)? } else { None };
    let settles = |token: Terminal| tables.is_none_or(|tables| tables.conflicts(Method::Lalr1).settling[token]);
    let end = generator.end_token.as_ref().and_then(|item| grammar.names.symbol(item));
    let is_needed = |token: Terminal| {
        let built_in = syntax.notation.dialect.means.built_in_tokens;
        Some(Symbol::Terminal(token)) == end
            || matches!(&grammar.names.terminals[token].kind, TerminalKind::Token(name) if built_in.contains(&&name[..]))
    };
    let mut found = Vec::new();
    for entry in &syntax.entries {
        let is_precedence = match entry.directive().map(|directive| &directive.kind) {
            Some(DirectiveKind::Precedence(_)) => true,
            Some(DirectiveKind::Tokens) => false,
            _ => continue,
        };
        for declared in syntax.declared(entry) {
            let Some(token) = grammar.names.symbol(declared.item).and_then(Symbol::terminal) else { continue };
            let is_in_rules = is_used[token] || is_needed(token);
            if !is_in_rules || is_precedence && !settles(token) {
                found.push(Unused { entry, declared, is_in_rules });
            }
        }
    }
    Ok(found)
}

fn unheeded_count(document: &Document) -> Option<Flaw> {
    document.grammar.generator.as_ref().filter(|it| it.tool != Tool::Relative && !it.is_glr)?;
    let stated = expected_conflicts::stated(document.syntax())[1]?;
    Some(Flaw::new(stated.span, "Bison heeds `%expect-rr` only with `%glr-parser`"))
}

impl Unused<'_> {
    fn flaw(&self, syntax: &Syntax) -> Flaw {
        let span = self.declared.item.span;
        let name = shortened(syntax.slice(span).to_owned(), LONGEST_NAME);
        match self.is_in_rules {
            true => Flaw::new(span, format!("the precedence of `{name}` settles no conflict")),
            false => Flaw::new(span, format!("no rule uses the token `{name}`")),
        }
    }

    /// Whether the file still builds without it.
    fn is_removable(&self, grammar: &Grammar) -> bool {
        let (syntax, item) = (&grammar.syntax, self.declared.item);
        let symbol = grammar.names.symbol(item);
        // In `%token <a> A <b> B` each type needs a symbol, and `_("a")` has a bracket after the alias.
        let is_intricate = self.entry.tokens.iter().skip(2).any(|token| token.kind == TokenKind::Annotation);
        let others = || {
            syntax.directives().filter(|directive| {
                directive.symbols.iter().any(|other| other.span != item.span && grammar.names.symbol(other) == symbol)
                    && !directive.symbols.iter().any(|own| own.span == item.span)
            })
        };
        let is_only_precedence = self.entry.directive().is_some_and(|it| it.kind != DirectiveKind::Tokens)
            && !self.declared.has_type
            && self.declared.number.is_none()
            && (item.name().is_none() || others().any(|directive| directive.kind == DirectiveKind::Tokens));
        let is_in_code = |name: &str| {
            let mut code = syntax.tokens().filter(|token| token.kind == TokenKind::Code);
            code.any(|token| syntax.slice(token.span).split(|c| !is_word_character(c)).any(|word| word == name))
        };
        let is_unknown_elsewhere =
            !self.is_in_rules && others().next().is_none() && !item.name().is_some_and(is_in_code);
        !is_intricate && (is_only_precedence || is_unknown_elsewhere)
    }

    /// The whole declaration goes with its only symbol, and a line with all that is on it.
    fn removal(&self, syntax: &Syntax) -> Edit {
        let span = if syntax.declared(self.entry).nth(1).is_none() { self.entry.span } else { self.declared.span };
        let text = &*syntax.text;
        let after = &text[span.end()..line_end(text, span.end())];
        let span = match indentation(text, span.start()) {
            Some(margin) if after.trim().is_empty() => {
                Span::new(span.start() - margin.len(), next_line(text, span.end()))
            }
            Some(_) => Span::new(span.start(), span.end() + after.len() - after.trim_start().len()),
            None => Span::new(text[..span.start()].trim_end_matches([' ', '\t']).len(), span.end()),
        };
        Edit::new(span, "")
    }
}
