//! Text to syntax tree, and back through the formatter. Nothing here knows what a name refers to.

mod comments;
mod dialect;
mod flaw;
mod format;
mod generator;
mod joined;
mod lexer;
mod notation;
mod parser;
mod ranges;
mod span;
mod tree;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(crate) use comments::{comment_body, words};
pub(crate) use dialect::*;
pub(crate) use flaw::{Flaw, Mending};
pub(crate) use format::{LINE_WIDTH, format, width};
pub(crate) use generator::{Construction, Declared, Generator, Tool};
pub(crate) use lexer::inert_length;
pub(crate) use lexer::{
    Found, Lexer, MODIFIERS, Pair, is_enumeration, is_particle, is_word_character, looks_like_class, marks_empty,
    mentions_nothing, pairs,
};
pub(crate) use notation::{DEFINERS, Features, Notation, ROLE_CHARACTERS, Role, features};
pub(crate) use parser::{Source, exactly, parameter_names, range, unescaped_marks};
pub(crate) use span::{Change, indentation, is_space, line_breaks, line_end, line_start, newline, next_line};
pub use span::{Edit, Span};
pub(crate) use tree::*;

#[derive(Debug)]
pub(crate) struct Syntax {
    pub text: Arc<str>,
    pub notation: Notation,
    pub entries: Vec<Arc<Entry>>,
    /// How many rules were parsed, and not taken from an earlier version.
    pub rules_parsed: usize,
    /// How far the lexer searched for the ends of quotes, comments and blocks, in all.
    pub bytes_searched: usize,
    /// The difference from the earlier version, if it lies in white space, a comment or an action.
    pub trivial_change: Option<Change>,
    /// A block is not closed, so an edit anywhere after it may change how it is read.
    open_ended: bool,
    /// Where the file's own text ends, and that of its imports may follow.
    own_length: usize,
}

impl Syntax {
    /// Parses `text`, keeping the entries of `previous` that the difference cannot have touched.
    pub fn parse(text: Arc<str>, notation: Notation, previous: Option<&Syntax>) -> Syntax {
        let previous = previous.filter(|old| old.notation == notation && !old.open_ended);
        let reuse = previous.map(|old| (old, Change::between(&old.text, &text)));
        let restart = reuse.and_then(|(old, change)| Some((old, old.last_rule_before(change.old.start())?)));
        let (mut entries, start) = match restart {
            Some((old, index)) => (old.entries[..index].to_vec(), old.entries[index].span.start()),
            None => (Vec::new(), 0),
        };
        let mut lexer = Lexer::new(&text, &notation, start);
        let (mut rules_parsed, mut reparsed) = (0, entries.len()..usize::MAX);
        while let Some(at) = lexer.next_entry_start() {
            let unchanged = reuse.filter(|_| rules_parsed > 0 && !lexer.is_open_ended());
            if let Some((old, change)) = unchanged
                && let Some(index) = old.rule_after(change, at)
            {
                reparsed.end = entries.len();
                entries.extend(old.entries[index..].iter().map(|entry| match change.growth() {
                    0 => Arc::clone(entry),
                    _ => Arc::new(entry.shifted(change)),
                }));
                break;
            }
            let entry = parser::entry(&text, &notation, lexer.entry());
            rules_parsed += usize::from(entry.rule().is_some());
            entries.push(Arc::new(entry));
        }
        let (open_ended, bytes_searched) = (lexer.is_open_ended(), lexer.bytes_searched());
        let is_trivial = |&(old, change): &(&Syntax, Change)| {
            let mut pairs = old.entries.iter().zip(&entries).take(reparsed.end).skip(reparsed.start);
            old.entries.len() == entries.len() && pairs.all(|(old, new)| old.only_moves(change, new))
        };
        let trivial_change = reuse.filter(is_trivial).map(|(_, change)| change);
        Syntax {
            own_length: text.len(),
            text,
            notation,
            entries,
            rules_parsed,
            bytes_searched,
            trivial_change,
            open_ended,
        }
    }

    /// A rule that starts a line ends all lookahead at its defining symbol, so parsing can resume there.
    fn last_rule_before(&self, offset: usize) -> Option<usize> {
        self.entries[..self.entries.partition_point(|entry| entry.span.start() < offset)].iter().rposition(|entry| {
            let clear = entry.error.is_none() && indentation(&self.text, entry.span.start()).is_some();
            clear && entry.rule().is_some_and(|rule| rule.definer.end() < offset)
        })
    }

    /// The old rule that now starts at `offset`, if it starts a line that lies wholly after the change.
    fn rule_after(&self, change: Change, offset: usize) -> Option<usize> {
        let old_offset = offset.checked_sub(change.new.end())? + change.old.end();
        let index = self.entries.binary_search_by_key(&old_offset, |entry| entry.span.start()).ok()?;
        let line = old_offset - indentation(&self.text, old_offset)?.len();
        let entry = &self.entries[index];
        (line > change.old.end() && entry.rule().is_some() && entry.error.is_none()).then_some(index)
    }

    /// Whether the name at `span` is the operand of `%prec`.
    pub fn follows_prec(&self, span: Span) -> bool {
        self.text[..span.start()].trim_end().ends_with("%prec")
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The rules that are written or implied, each with the index of its entry.
    pub fn rules(&self) -> impl Iterator<Item = (usize, &Rule)> {
        self.entries.iter().enumerate().flat_map(|(index, entry)| entry.rules().iter().map(move |rule| (index, rule)))
    }

    /// What the dialect's own tool would refuse in the entries that could be read.
    pub fn objections(&self) -> impl Iterator<Item = SyntaxError> {
        let source = Source { text: &self.text, notation: &self.notation };
        let sound = self.entries.iter().filter(|entry| entry.error.is_none() && !self.is_imported(entry.span));
        let mut defined = FxHashSet::default();
        sound.filter_map(move |entry| {
            let rule = entry.rule().filter(|_| self.notation.has(Features::SINGLE_DEFINITIONS));
            match rule.filter(|rule| !defined.insert(rule.name()) && !rule.extends && !rule.overrides) {
                Some(again) => {
                    let message = format!(
                        "`{}` has a rule already, and this notation's tool does not add the two together",
                        again.name()
                    );
                    Some(SyntaxError { span: again.head.span, message })
                }
                None => (self.notation.dialect.writes.objection)(source, entry),
            }
        })
    }

    pub fn directives(&self) -> impl Iterator<Item = &Directive> {
        self.entries.iter().filter_map(|entry| entry.directive())
    }

    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        self.entries.iter().flat_map(|entry| entry.tokens.iter().copied())
    }

    /// The index of the entry that a cursor at `offset` touches; a rule wins over its neighbour.
    pub fn entry_at(&self, offset: usize) -> Option<usize> {
        let after = self.entries.partition_point(|entry| entry.span.start() <= offset);
        let touching = (after.saturating_sub(2)..after).filter(|&index| self.entries[index].span.touches(offset));
        touching.max_by_key(|&index| self.entries[index].rule().is_some())
    }
}
