//! One version of one file: its text, its settings, its grammar, and the analyses worked out so far.

mod copies;
mod gist;
mod host;
mod imports;
mod settings;

use std::sync::Arc;

pub(crate) use host::{Host, Overrun};
pub use imports::Files;
use imports::Imports;
pub(crate) use settings::{Assignment, MARK};
pub use settings::{Code, Options, Settings};

use crate::analysis::Analysis;
use crate::dialect::Family;
use crate::error::Error;
use crate::grammar::{Grammar, Nonterminal, Stated, Symbol};
use crate::level::Level;
use crate::limits::MAX_FILE_BYTES;
use crate::reading::{Hints, Reading, detect};
use crate::source::Source;
use crate::syntax::{Construction, Features, Item, Span, Syntax, TokenKind};
pub use crate::target::Target;

/// A grammar file at one moment. It never changes, and works out each result when that is first asked for.
///
/// Where the file is a document with a grammar inside, such as Markdown, all places and edits are still the file's.
#[derive(Clone)]
pub struct Document {
    pub(crate) grammar: Arc<Grammar>,
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) options: Options,
    /// From all sources.
    pub(crate) settings: Settings,
    pub(crate) assignments: Vec<Assignment>,
    pub(crate) reading: Reading,
    /// The text was past [`MAX_FILE_BYTES`], and is taken as empty.
    pub(crate) too_large: bool,
    pub(crate) imports: Arc<Imports>,
    /// The document that the grammar stands in. With one, the fields above are those of [`Document::analysed`].
    pub(crate) host: Option<Arc<Host>>,
    /// See [`Document::behind_lexer`].
    lexed: Option<Arc<Document>>,
}

impl Document {
    /// Reads a text. This always succeeds: whatever is wrong with it becomes a finding.
    ///
    /// Imports are not followed, and the names that they might define are not reported.
    pub fn new(text: &str, options: &Options) -> Document {
        Document::read(text, options, None, None)
    }

    /// Reads a later version, parsing only the rules that changed. Where the grammar is the same, so are the analyses.
    #[must_use]
    pub fn updated(&self, text: &str, options: &Options) -> Document {
        Document::read(text, options, Some(self), self.imports.files_as_read())
    }

    /// A later version of a text that is all grammar, in this one's notation and habits whatever its own would be.
    pub(crate) fn updated_in_same_reading(&self, text: &str) -> Document {
        let reading = |_: &str, _: &Hints| self.reading.for_other_text();
        Document::read_by(&reading, text, &self.options, Some(self), self.imports.files_as_read())
    }

    /// Like [`Document::new`], or with `previous` like [`Document::updated`], but imports are taken from `files`.
    pub fn with_files(text: &str, options: &Options, previous: Option<&Document>, files: &dyn Files) -> Document {
        Document::read(text, options, previous, Some(files))
    }

    fn read(text: &str, options: &Options, previous: Option<&Document>, files: Option<&dyn Files>) -> Document {
        let may_be_document = !options.is_all_grammar && text.len() <= MAX_FILE_BYTES;
        let source = may_be_document.then(|| Source::of(text, &options.extension, options.labelled_blocks_only));
        let Some(source) = source.flatten() else { return Document::read_grammar(text, options, previous, files) };
        let host = Arc::new(Host::read(text, source, options, previous, files));
        Document { options: options.clone(), host: Some(Arc::clone(&host)), ..host.analysed.clone() }
    }

    fn read_grammar(text: &str, options: &Options, previous: Option<&Document>, files: Option<&dyn Files>) -> Document {
        let reading = |text: &str, hints: &Hints| detect(text, hints, previous.map(|old| &old.reading));
        Document::read_by(&reading, text, options, previous, files)
    }

    fn read_by(
        choose_reading: &dyn Fn(&str, &Hints) -> Reading,
        text: &str,
        options: &Options,
        previous: Option<&Document>,
        files: Option<&dyn Files>,
    ) -> Document {
        let too_large = text.len() > MAX_FILE_BYTES;
        let text = if too_large { "" } else { text };
        let mut assignments = Assignment::all(text);
        let merged = |assignments: &[Assignment]| {
            let mut in_file = Settings::default();
            // Those that fail are reported by the lint `invalid-setting`.
            assignments.iter().filter(|it| it.rule.is_none()).for_each(|it| drop(it.apply(text, &mut in_file)));
            options.overrides.clone().or(&in_file).or(&options.defaults)
        };
        let settings = merged(&assignments);
        let hints = Hints {
            extension: &options.extension,
            family: settings.notation,
            operators: settings.brackets.as_deref(),
            leading_bars_are_empty: settings.leading_bar_is_empty,
            habits: &settings.habits,
        };
        let reading = choose_reading(text, &hints);
        let syntax = Syntax::parse(text.into(), reading.notation.clone(), previous.map(Document::own_syntax));
        place(&mut assignments, &syntax);
        let settings = merged(&assignments);
        let (syntax, imports) =
            Imports::resolve(syntax, &settings, &assignments, previous.map(|old| &*old.imports), files);
        let is_comparable = |old: &&Document| {
            let (old_settings, new) = (&old.settings, &settings);
            (&old_settings.start, old_settings.level, &old_settings.tokens) == (&new.start, new.level, &new.tokens)
                && old.imports.own.is_none()
        };
        let (grammar, lexed) = match previous.filter(is_comparable).zip(syntax.trivial_change) {
            Some((old, change)) => {
                let syntax = Arc::new(syntax);
                let moved = |old: &Document| old.grammar.moved(Arc::clone(&syntax), change);
                (moved(old), old.lexed.as_deref().map(moved))
            }
            None => {
                let stated = Stated { level: settings.level, tokens: &settings.tokens };
                let grammar = Grammar::new(syntax, &settings.start, stated);
                let lexed = grammar.behind_lexer();
                (grammar, lexed)
            }
        };
        let analysis = analysis_of(&grammar, previous);
        let (grammar, imports) = (Arc::new(grammar), Arc::new(imports));
        let options = Options { is_all_grammar: true, ..options.clone() };
        let written = Document {
            grammar,
            analysis,
            options,
            settings,
            assignments,
            reading,
            too_large,
            imports,
            host: None,
            lexed: None,
        };
        let lexed = lexed.map(|grammar| {
            let analysis = analysis_of(&grammar, previous.map(Document::behind_lexer));
            Arc::new(Document { grammar: Arc::new(grammar), analysis, ..written.clone() })
        });
        Document { lexed, ..written }
    }

    /// The document as a parser behind the lexer sees it, with one terminal for each token. Clashes and conflicts are
    /// those of this one. It has the same places, and the same rules by index, but other symbols and productions.
    pub(crate) fn behind_lexer(&self) -> &Document {
        self.lexed.as_deref().unwrap_or(self)
    }

    /// Whether some rules are tokens only by inference or by a setting, so that sets and classes, which see those
    /// rules as written, can differ from what a parser behind the lexer meets.
    pub fn has_inferred_tokens(&self) -> bool {
        self.lexed.is_some()
    }

    /// The level that was set or inferred.
    pub fn level(&self) -> Level {
        self.grammar.lexical.level()
    }

    /// The text that was read.
    pub fn text(&self) -> &str {
        self.host.as_ref().map_or(self.syntax().own_text(), |host| &host.text)
    }

    /// The notation that was detected or set.
    pub fn notation(&self) -> Family {
        Family::of(self.reading.notation.dialect)
    }

    /// The target that was set, or that the notation implies.
    pub fn target(&self) -> Target {
        let notation = &self.reading.notation;
        let implied = if notation.has(Features::ORDERED) { Target::Peg } else { notation.dialect.means.target };
        let splits_states = self.grammar.generator.as_ref().is_some_and(|it| it.construction != Construction::Lalr);
        self.settings.target.unwrap_or(if splits_states { Target::Lr1 } else { implied })
    }

    /// How many rules and directives could not be read.
    pub fn syntax_errors(&self) -> usize {
        self.own_syntax().entries.iter().filter(|entry| entry.error.is_some()).count()
    }

    pub(crate) fn syntax(&self) -> &Syntax {
        &self.grammar.syntax
    }

    /// The symbol that a cursor is on or just after.
    pub(crate) fn symbol_at(&self, offset: usize) -> Option<(Symbol, &Item)> {
        let mut found = None;
        self.grammar.walk_entry(self.syntax().entry_at(offset)?, &mut |item, _| {
            if item.span.touches(offset) && (found.is_none() || item.span.start() == offset) {
                found = self.grammar.names.symbol(item).map(|symbol| (symbol, item)).or(found);
            }
        });
        found
    }

    /// The main start symbol.
    pub(crate) fn start(&self) -> Result<Nonterminal, Error> {
        self.grammar.start.symbols.first().copied().ok_or_else(|| Error::Refused("the file has no rules".to_owned()))
    }

    /// The same grammar with one rule, by its index, as its only start symbol. The lexer stays as it is. `None` for a
    /// token that the notation declares. This is for parsing: places and findings are not kept up.
    pub(crate) fn starting_at(&self, rule: usize) -> Option<Document> {
        let grammar = self.grammar.starting_at(self.grammar.names.rules[rule].symbol.nonterminal()?);
        let lexed = self.lexed.as_ref().and_then(|lexed| lexed.starting_at(rule)).map(Arc::new);
        let analysis = analysis_of(&grammar, Some(self));
        Some(Document { grammar: Arc::new(grammar), analysis, lexed, host: None, ..self.clone() })
    }

    /// Where findings about the whole file go.
    pub(crate) fn top(&self) -> Span {
        let first = self.grammar.names.rules.first().map(|rule| rule.head);
        first.filter(|&head| !self.syntax().is_imported(head)).unwrap_or_default()
    }
}

/// That of the version before, if its grammar is equal.
fn analysis_of(grammar: &Grammar, previous: Option<&Document>) -> Arc<Analysis> {
    let unchanged = previous.map(|old| &old.analysis).filter(|analysis| analysis.cfg == grammar.cfg);
    unchanged.map_or_else(|| Arc::new(Analysis::new(Arc::clone(&grammar.cfg))), Arc::clone)
}

/// Drops what only looked like a comment, and ties each `allow=` to the rule that it is written at.
/// One above the first rule is for the whole file.
fn place(assignments: &mut Vec<Assignment>, syntax: &Syntax) {
    if assignments.is_empty() {
        return;
    }
    let comments = syntax.comments();
    let first_rule = syntax.entries.iter().find(|entry| entry.rule().is_some()).map_or(0, |entry| entry.span.start());
    assignments.retain_mut(|assignment| {
        let at = comments.partition_point(|(comment, _)| comment.end() < assignment.span.end());
        let Some(&(_, owner)) = comments.get(at).filter(|(comment, _)| comment.covers(assignment.span)) else {
            let entry = syntax.entry_at(assignment.span.start());
            return entry.is_some_and(|entry| syntax.entries[entry].tokens[0].kind == TokenKind::Prose);
        };
        assignment.rule =
            owner.filter(|_| assignment.key(&syntax.text) == "allow" && assignment.span.start() > first_rule);
        true
    });
}
