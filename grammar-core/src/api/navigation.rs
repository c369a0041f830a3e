//! Rules and symbols by their place in the text.

use std::path::PathBuf;

use crate::document::Document;
use crate::grammar::{CORE_RULES, EMPTY, NamedRule, Symbol, Terminal, TerminalKind};
use crate::rewrites;
use crate::syntax::{Features, ItemKind, Span, TokenKind, indentation, is_word_character, line_breaks, line_start};

/// A name that heads one or more rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Without `<>`.
    pub name: String,
    /// As the author writes it.
    pub spelling: String,
    /// The other rules see it as one terminal.
    pub is_token: bool,
    /// One for each head; never empty.
    pub definitions: Vec<Definition>,
}

/// One head with its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The name.
    pub head: Span,
    /// The whole rule.
    pub span: Span,
}

/// A place in an imported file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportedDefinition<'a> {
    /// As [`crate::Files`] gave it.
    pub path: PathBuf,
    /// The text of that file, as it was read.
    pub text: &'a str,
    /// The place in that text.
    pub span: Span,
}

/// A place where a symbol is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// With its brackets or quotes.
    pub span: Span,
    /// It heads a rule, or declares a token.
    pub is_definition: bool,
}

/// A symbol that could be written at the cursor.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What to write.
    pub text: String,
    /// For a nonterminal, its First set.
    pub first: Option<String>,
    /// It stands for the empty string.
    pub is_empty: bool,
}

/// Whether a name has the characters of `typed` in order, in any case. This is how editors search.
pub fn resembles(name: &str, typed: &str) -> bool {
    let mut rest = name.chars().flat_map(char::to_lowercase);
    typed.chars().flat_map(char::to_lowercase).all(|wanted| rest.any(|c| c == wanted))
}

impl Document {
    /// Whether it heads a rule in this file's own text.
    pub(super) fn is_listed(&self, rule: &NamedRule) -> bool {
        rule.written && !self.syntax().is_imported(rule.head)
    }

    /// In the order of their first heads. Those of imported files are left out.
    pub fn rules(&self) -> Vec<Rule> {
        let (grammar, syntax) = (&self.grammar, self.syntax());
        let rules = grammar.names.rules.iter().filter(|rule| self.is_listed(rule)).map(|rule| {
            let entries = rule.entries.iter().map(|&entry| &syntax.entries[entry]);
            let definitions = entries
                .filter_map(|entry| {
                    Some(Definition { head: self.span_out(entry.rule()?.head.span)?, span: self.span_out(entry.span)? })
                })
                .collect();
            Rule {
                name: rule.name.to_string(),
                spelling: grammar.spell_name(&rule.name, rule.angled),
                is_token: rule.symbol.terminal().is_some(),
                definitions,
            }
        });
        rules.collect()
    }

    /// Everywhere that the symbol at the cursor is written. Never inside strings or comments.
    pub fn occurrences(&self, offset: usize) -> Vec<Occurrence> {
        let mut found = self.grammar_occurrences(offset);
        found.retain_mut(|occurrence| self.span_out(occurrence.span).map(|span| occurrence.span = span).is_some());
        found
    }

    /// Where imported files define the symbol at the cursor; or the file itself, with the cursor on its import.
    pub fn imported_definitions(&self, offset: usize) -> Vec<ImportedDefinition<'_>> {
        let imports = &self.as_written().imports;
        let is_here = |site: Span| self.offset_in(offset).is_some_and(|offset| site.touches(offset));
        let definitions = self.grammar_occurrences(offset).into_iter().filter(|found| found.is_definition);
        let mut places: Vec<_> = definitions.filter_map(|found| imports.file_at(found.span)).collect();
        if places.is_empty() {
            places.extend(
                imports.files.iter().find(|file| file.site.is_some_and(is_here)).map(|file| (file, Span::at(0))),
            );
        }
        let definitions = places.into_iter().filter_map(|(file, span)| {
            let (text, span) = (file.document.text(), file.document.span_out(span)?);
            Some(ImportedDefinition { path: file.path.clone(), text, span })
        });
        definitions.collect()
    }

    /// Takes a cursor in the text, and gives places in the grammar.
    fn grammar_occurrences(&self, offset: usize) -> Vec<Occurrence> {
        let (document, Some(offset)) = (self.as_written(), self.offset_in(offset)) else { return Vec::new() };
        let Some((symbol, _)) = document.symbol_at(offset) else { return Vec::new() };
        let declaration = symbol
            .terminal()
            .map(|token| &document.grammar.names.terminals[token])
            .filter(|info| info.declared)
            .map(|info| info.span);
        let found = document.grammar.occurrences(|other| other == symbol).into_iter();
        found
            .map(|(_, item, is_head)| Occurrence {
                span: item.span,
                is_definition: is_head || declaration == Some(item.span),
            })
            .collect()
    }

    /// Each use of a rule in another, as two indices into [`Document::rules`], the user first, and the place.
    pub fn uses(&self) -> Vec<(usize, usize, Span)> {
        let names = &self.grammar.names;
        let mut count = 0;
        let listed: Vec<Option<usize>> =
            names.rules.iter().map(|rule| self.is_listed(rule).then(|| (count, count += 1).0)).collect();
        let mut uses = Vec::new();
        for rule in self.syntax().entries.iter().filter_map(|entry| entry.rule()) {
            let user = names.rule_index(rule.name()).and_then(|index| listed[index]);
            rule.walk(&mut |item| {
                uses.extend(
                    user.zip(names.rule_at(item).and_then(|index| listed[index]))
                        .and_then(|(user, used)| Some((user, used, self.span_out(item.span)?))),
                )
            });
        }
        uses
    }

    /// The half-typed symbol at a cursor, and the rules, known terminals and empty string that could replace it. One
    /// that equals it comes first. Where there are more than `most`, those that resemble it are chosen. Nothing in a
    /// comment or code.
    pub fn completions(&self, offset: usize, most: usize) -> Option<(Span, Vec<Completion>)> {
        let offset = self.offset_in(offset).filter(|_| !self.is_document_without_grammar())?;
        let (replaced, completions) = self.as_written().grammar_completions(offset, most)?;
        Some((self.span_out(replaced)?, completions))
    }

    fn grammar_completions(&self, offset: usize, most: usize) -> Option<(Span, Vec<Completion>)> {
        let (grammar, syntax) = (&self.grammar, self.syntax());
        let offset = syntax.text.floor_char_boundary(offset);
        let tokens = syntax.entry_at(offset).map_or(&[][..], |entry| &syntax.entries[entry].tokens);
        let token = tokens.iter().find(|token| token.span.start() < offset && offset <= token.span.end());
        let replaced = match token.map(|token| (token.kind, token.span)) {
            Some((TokenKind::Comment | TokenKind::Code | TokenKind::Regex | TokenKind::Class, _)) => return None,
            Some((TokenKind::Angled | TokenKind::Word | TokenKind::Head | TokenKind::Quoted, span)) => span,
            Some((TokenKind::Unclosed, span)) => Span::new(span.start(), offset),
            _ => {
                let before = syntax.text[line_start(&syntax.text, offset)..offset]
                    .trim_end_matches(|c| is_word_character(c) || c == '-');
                let start = line_start(&syntax.text, offset) + before.strip_suffix('<').unwrap_or(before).len();
                // Editors close the bracket as it is typed.
                Span::new(start, offset + usize::from(before.ends_with('<') && syntax.text[offset..].starts_with('>')))
            }
        };
        let (sets, usefulness) = (self.analysis.sets(), self.analysis.usefulness());
        let core = CORE_RULES
            .into_iter()
            .filter(|name| syntax.notation.has(Features::CORE_RULES) && grammar.names.rule_index(name).is_none());
        let terminals = grammar.names.terminals.iter().enumerate().filter(|(id, info)| {
            let is_symbol = match &info.kind {
                TerminalKind::Literal { .. } => {
                    info.span.len() > 0 && !core.clone().any(|name| name == syntax.slice(info.span))
                }
                TerminalKind::Token(name) => grammar.names.rule_index(name).is_none(),
                _ => false,
            };
            let is_typo = grammar.undefined.binary_search_by_key(id, |undefined| undefined.terminal.index()).is_ok();
            is_symbol && !is_typo && !info.span.touches(offset)
        });
        let symbols: Vec<Symbol> = grammar
            .names
            .rules
            .iter()
            .map(|rule| rule.symbol)
            .chain(terminals.map(|(id, _)| Symbol::Terminal(Terminal::new(id))))
            .collect();
        let typed = if symbols.len() > most { &syntax.text[replaced.start()..offset] } else { "" };
        let spelled = symbols.into_iter().map(|symbol| (symbol, grammar.spell(symbol)));
        let mut fitting: Vec<(Symbol, String)> = spelled.filter(|(_, text)| resembles(text, typed)).collect();
        fitting.sort_by_key(|(_, text)| text != syntax.slice(replaced));
        let first = |symbol: Symbol| {
            symbol
                .nonterminal()
                .map(|_| self.braced(sets.first(&grammar.cfg, symbol), usefulness.is_nullable(symbol), 6))
        };
        let own = fitting.into_iter().map(|(symbol, text)| Completion { text, first: first(symbol), is_empty: false });
        let terminal = |name: &str| Completion { text: name.to_owned(), first: None, is_empty: false };
        let core = core.filter(|name| resembles(name, typed)).map(terminal);
        let empty = self.empty_spellings().into_iter().filter(|text| resembles(&format!("{text} epsilon"), typed));
        let empty = empty.map(|text| Completion { text, first: None, is_empty: true });
        Some((replaced, own.chain(core).chain(empty).take(most).collect()))
    }

    /// The file's own spelling of the empty string, and `ε` where neither a tool nor the encoding would refuse it.
    fn empty_spellings(&self) -> Vec<String> {
        let notation = &self.syntax().notation;
        let takes_epsilon = !notation.is_fixed() && notation.dialect.writes.empty.is_none() && !self.options.ascii;
        let mut spellings = Vec::from_iter(takes_epsilon.then(|| EMPTY.to_owned()));
        spellings.extend(Some(rewrites::empty_spelling(self)).filter(|own| !own.is_empty()));
        spellings.dedup();
        spellings
    }

    /// The stretches of several lines that can be folded away. The flag marks comments.
    pub fn folds(&self) -> Vec<(Span, bool)> {
        let syntax = self.as_written().own_syntax();
        let indices: Vec<usize> = (0..syntax.entries.len()).collect();
        let is_comment_line = |index: usize| {
            syntax.entries[index].is_comment()
                && indentation(&syntax.text, syntax.entries[index].span.start()).is_some()
        };
        let runs = indices.chunk_by(|&above, &below| {
            is_comment_line(above) && is_comment_line(below) && syntax.breaks_after(above) == 1
        });
        let spans = runs.map(|run| {
            (
                syntax.entries[run[0]].span.join(syntax.entries[run[run.len() - 1]].span),
                syntax.entries[run[0]].is_comment(),
            )
        });
        let spans = spans.filter(|&(span, _)| line_breaks(syntax.slice(span)) > 0);
        spans.filter_map(|(span, is_comment)| Some((self.span_out(span)?, is_comment))).collect()
    }

    /// The ever larger pieces of syntax around a cursor, from its symbol to the whole file.
    pub fn enclosing(&self, offset: usize) -> Vec<Span> {
        let Some(offset) = self.offset_in(offset) else { return Vec::new() };
        self.as_written().grammar_enclosing(offset).into_iter().filter_map(|span| self.span_out(span)).collect()
    }

    fn grammar_enclosing(&self, offset: usize) -> Vec<Span> {
        let syntax = self.syntax();
        let mut spans = vec![Span::new(0, syntax.own_text().len())];
        if let Some(index) = syntax.entry_at(offset) {
            let entry = &syntax.entries[index];
            spans.extend([entry.span].into_iter().chain(entry.tokens.iter().map(|token| token.span)));
            let alternatives = entry.rule().map_or(&[][..], |rule| &rule.alternatives);
            spans.extend(alternatives.iter().map(|alternative| alternative.span).reduce(Span::join));
            spans.extend(alternatives.iter().map(|alternative| alternative.span));
            self.grammar.walk_entry(index, &mut |item, _| {
                spans.push(item.span);
                if let ItemKind::Group(alternatives) = &item.kind {
                    spans.extend(alternatives.iter().map(|alternative| alternative.span));
                }
            });
        }
        spans.retain(|span| span.touches(offset));
        spans.sort_by_key(|span| (std::cmp::Reverse(span.len()), std::cmp::Reverse(span.start())));
        spans.dedup_by(|inner, outer| inner == outer || !outer.covers(*inner));
        spans.reverse();
        spans
    }
}
