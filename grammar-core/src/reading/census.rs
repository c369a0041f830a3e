//! The first look at a file: the lines that start like a rule, and the marks that tools leave.

use rustc_hash::FxHashSet;

use crate::dialect::Family;
use crate::syntax::DEFINERS;
use crate::syntax::{Features, Notation, is_space};
use crate::syntax::{Lexer, MODIFIERS};

const GRAMMAR_KIT_ATTRIBUTES: [&str; 9] =
    ["pin", "recoverWhile", "extends", "tokens", "parserClass", "methods", "mixin", "elementType", "implements"];

/// The heads of the rules that use the file's commonest defining symbol.
#[derive(Clone, Default)]
pub(super) struct Census<'a> {
    pub definer: &'static str,
    pub rules: usize,
    pub names: FxHashSet<&'a str>,
    pub angled: usize,
    pub spaced: usize,
    pub numbered: usize,
    padded: usize,
    labelled: usize,
    modified: usize,
    /// gocc's `!whitespace` and `_digit`.
    marked: usize,
}

impl<'a> Census<'a> {
    pub fn of(text: &'a str) -> Census<'a> {
        let features = Features::PADDED_NAMES | Features::SPACED_NAMES | Features::HYPHENS | Features::PRIMES;
        let probe = Notation { definer: ":", features, ..Notation::of(Family::Lbnf.entrant().dialect) };
        let lexer = Lexer::new(text, &probe, 0);
        let mut tallies = DEFINERS.map(|definer| Census { definer, ..Census::default() });
        let line_starts = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).map(|at| at + 1);
        let comment_ends = memchr::memmem::find_iter(text.as_bytes(), "*/").map(|at| at + 2);
        for line in std::iter::once(0).chain(line_starts).chain(comment_ends) {
            let at = text.len() - text[line..].trim_start_matches(|c| is_space(c) && c != '\n' && c != '\r').len();
            let Some(head) = lexer.any_head(at) else { continue };
            let definer = &text[head.definer.range()];
            let Some(tally) = tallies.iter_mut().find(|tally| tally.definer == definer) else { continue };
            tally.count(&text[at..head.name.start()], &text[head.name.range()]);
        }
        // Prose has colons and code has equals signs; nothing but a grammar has `::=`.
        let weight = |definer| match definer {
            "::=" => 40,
            ":" => 3,
            "=" => 4,
            _ => 8,
        };
        let best = tallies.into_iter().max_by_key(|tally| (tally.rules * weight(tally.definer), weight(tally.definer)));
        best.unwrap_or_default()
    }

    fn count(&mut self, prefix: &str, name: &'a str) {
        let angled = name.starts_with('<');
        let modifier = name.split_once(is_space).filter(|(first, _)| !angled && MODIFIERS.contains(first));
        let spaced = !angled && modifier.is_none() && name.contains(is_space);
        if spaced && self.definer != "=" {
            return;
        }
        let numbered = prefix.trim_start_matches(['[', '(']).starts_with(|c: char| c.is_ascii_digit());
        self.rules += 1;
        self.angled += usize::from(angled);
        self.padded += usize::from(name.starts_with("< "));
        self.spaced += usize::from(spaced);
        self.numbered += usize::from(numbered && prefix.starts_with('['));
        self.labelled += usize::from(!numbered && prefix.contains('.'));
        self.modified += usize::from(modifier.is_some());
        self.marked += usize::from(name.starts_with(['!', '_']));
        self.names.insert(name.trim_matches(['<', '>', ' ']));
    }

    pub fn is_angled(&self) -> bool {
        2 * self.angled >= self.rules
    }

    /// The tool that this file is plainly written for.
    pub fn tool(&self, text: &str, extension: &str) -> Option<Family> {
        let spaced = text.contains('\u{a0}').then(|| text.replace('\u{a0}', " "));
        let text = spaced.as_deref().unwrap_or(text);
        let any_line = |test: fn(&str) -> bool| text.split(['\n', '\r']).any(|line| test(line.trim_matches(is_space)));
        let declares_grammar = |line: &str| {
            let line = line.trim_start_matches("parser ").trim_start_matches("lexer ");
            line.starts_with("fragment ") || line.starts_with("grammar ") && line.ends_with(';') && !line.contains(':')
        };
        let has_attribute = |name: &&str| {
            text.match_indices(name).any(|(at, _)| {
                let after = &text[at + name.len()..];
                let sets = after.trim_start_matches(' ').starts_with('=') || after.starts_with("(\"");
                sets && text[..at].ends_with(['{', ' ', '\t', '\n']) && !after.trim_start().starts_with("==")
            })
        };
        let has_angle_code = || text.contains("<< ") && text.contains(" >>") && any_line(|line| line.ends_with(';'));
        let tool = match self.definer {
            _ if self.is_angled() && self.rules > 0 => return None,
            ":" if any_line(|line| line.starts_with("%%")) || text.contains("$$") => Family::Yacc,
            ":" if extension == "g4" || any_line(declares_grammar) => Family::Antlr,
            ":" if has_angle_code() || self.marked > 0 && any_line(|line| line.ends_with("' ;")) => Family::Gocc,
            "::=" if 2 * self.labelled > self.rules => Family::Lbnf,
            "::=" if self.modified > 0 || text.contains('{') && GRAMMAR_KIT_ATTRIBUTES.iter().any(has_attribute) => {
                Family::GrammarKit
            }
            "=" if extension == "abnf" && !any_line(|line| line.starts_with("| ")) && !text.contains("\" | ") => {
                Family::Abnf
            }
            _ => return None,
        };
        Some(tool)
    }

    /// A notation that knows the file's names and takes all punctuation as terminals, to gather evidence with.
    pub fn provisional_notation(&self, text: &str) -> Notation {
        let mut notation = Notation { definer: self.definer, ..Notation::of(Family::Bnf.entrant().dialect) };
        let any_name = |marks: &[char]| self.names.iter().any(|name| name.contains(marks));
        let pascal_comment = text.match_indices("(*").any(|(at, _)| {
            let opens = at == 0 || text[..at].ends_with(|c| is_space(c) || c == ';');
            opens && text[at + 2..].starts_with(|c| is_space(c) || c == '*' || c.is_alphabetic())
        });
        let features = &mut notation.features;
        features.set(Features::ANGLED_NAMES, self.is_angled());
        features.set(Features::PADDED_NAMES, self.padded > 0);
        features.set(Features::HYPHENS, any_name(&['-']));
        features.set(Features::PRIMES, any_name(&['\'', '′', '″', '’']));
        features.set(Features::PASCAL_COMMENTS, pascal_comment && text.contains("*)"));
        features.set(Features::SPACED_NAMES, self.spaced > 0 && text.matches(',').count() >= self.spaced);
        notation
    }
}
