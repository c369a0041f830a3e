//! What text each terminal matches.

use std::cell::OnceCell;

use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input as Haystack};

use crate::analysis::Input;
use crate::grammar::{Grammar, Kind, Terminal, TerminalKind, token_pattern};

const WHITE_SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

pub(crate) struct Lexicon<'a> {
    pub grammar: &'a Grammar,
    patterns: Vec<OnceCell<Option<Regex>>>,
    /// The white space that the grammar does not spell out, and that may stand between any two tokens.
    pub skipped: Vec<char>,
    /// Some token matches words, so `if` must not match the start of `iffy`.
    pub has_keywords: bool,
}

impl<'a> Lexicon<'a> {
    pub fn new(grammar: &'a Grammar) -> Lexicon<'a> {
        let cfg = &grammar.cfg;
        let mut lexicon = Lexicon {
            grammar,
            patterns: vec![OnceCell::new(); cfg.terminal_count()],
            skipped: Vec::new(),
            has_keywords: false,
        };
        let mut used: Vec<Terminal> =
            cfg.own_productions().flat_map(|p| cfg.rhs(p)).filter_map(|symbol| symbol.terminal()).collect();
        used.sort_unstable();
        used.dedup();
        let matches = |terminal, text: &str| lexicon.length(terminal, text) == Some(text.len());
        let written = lexicon.written_white_space();
        let spells = |c: char| {
            written.iter().any(|&terminal| matches(terminal, &c.to_string()) || c == '\n' && matches(terminal, "\r\n"))
        };
        let skipped = if spells(' ') { Vec::new() } else { WHITE_SPACE.into_iter().filter(|&c| !spells(c)).collect() };
        lexicon.has_keywords = used.iter().any(|&terminal| {
            lexicon.fixed_text(terminal).is_none() && (matches(terminal, "qx") || matches(terminal, "QX"))
        });
        lexicon.skipped = skipped;
        lexicon
    }

    /// The terminals that are about white space. A class such as `[^"]` holds the space without being about it.
    fn written_white_space(&self) -> Vec<Terminal> {
        let cfg = &self.grammar.cfg;
        let is_space = |terminal: Terminal| match self.kind(terminal) {
            TerminalKind::Literal { text, .. } => text.trim().is_empty(),
            TerminalKind::Piece(ranges) => ranges.iter().all(|&(_, upper)| upper <= ' '),
            _ => self.length(terminal, "a") != Some(1),
        };
        let mut found: Vec<Terminal> = Vec::new();
        for nonterminal in cfg.nonterminals() {
            let terminals =
                cfg.productions_of(nonterminal).iter().flat_map(|&p| cfg.rhs(p)).filter_map(|symbol| symbol.terminal());
            if cfg.kind(nonterminal) != Kind::Class || terminals.clone().all(is_space) {
                found.extend(terminals.filter(|&terminal| is_space(terminal)));
            }
        }
        found
    }

    fn kind(&self, terminal: Terminal) -> &'a TerminalKind {
        let info = &self.grammar.names.terminals[terminal];
        info.text()
    }

    /// The text of a literal, and whether its case is ignored.
    pub fn fixed_text(&self, terminal: Terminal) -> Option<(&'a str, bool)> {
        if let TerminalKind::Literal { text, ignore_case } = self.kind(terminal) {
            Some((text, *ignore_case))
        } else {
            None
        }
    }

    /// A named or described token also matches its own name.
    pub fn name(&self, terminal: Terminal) -> Option<String> {
        let is_named =
            matches!(self.grammar.names.terminals[terminal].kind, TerminalKind::Token(_) | TerminalKind::Described(_));
        is_named.then(|| self.grammar.terminal_id(terminal))
    }

    pub fn pattern(&self, terminal: Terminal) -> Option<String> {
        token_pattern(self.grammar, terminal)
    }

    fn regex(&self, terminal: Terminal) -> Option<&Regex> {
        self.patterns[terminal].get_or_init(|| Regex::new(&self.pattern(terminal)?).ok()).as_ref()
    }

    /// How much of the start of `text` the terminal matches.
    pub fn length(&self, terminal: Terminal, text: &str) -> Option<usize> {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let word = |word: &str, ignore_case: bool| {
            let start = text
                .get(..word.len())
                .filter(|start| *start == word || ignore_case && start.eq_ignore_ascii_case(word))?;
            let runs_on = self.has_keywords
                && start.len() > 1
                && start.ends_with(is_word)
                && text[start.len()..].starts_with(is_word);
            (!runs_on).then_some(start.len())
        };
        let by_name = match &self.grammar.names.terminals[terminal].kind {
            TerminalKind::End => return text.is_empty().then_some(0),
            TerminalKind::Token(name) | TerminalKind::Described(name) => word(name, self.grammar.names.key("A") == "a"),
            _ => None,
        };
        let by_text = match self.fixed_text(terminal) {
            Some((literal, ignore_case)) => word(literal, ignore_case),
            None => self
                .regex(terminal)
                .and_then(|regex| regex.search_half(&Haystack::new(text).anchored(Anchored::Yes)))
                .map(|end| end.offset()),
        };
        by_name.max(by_text)
    }
}

pub(crate) struct Scanner<'a> {
    lexicon: &'a Lexicon<'a>,
    text: &'a str,
    /// For each terminal, the last position that it was tried at, and where it ended.
    tried: Vec<(usize, Option<usize>)>,
    /// Skip white space even where a terminal could match it.
    pub always_skips: bool,
    /// Some white space was not skipped, because a terminal matched it.
    pub took_space: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(lexicon: &'a Lexicon<'a>, text: &'a str) -> Scanner<'a> {
        Scanner {
            lexicon,
            text,
            tried: vec![(usize::MAX, None); lexicon.patterns.len()],
            always_skips: false,
            took_space: false,
        }
    }
}

impl Input for Scanner<'_> {
    fn skip(&mut self, position: usize, expected: &[Terminal]) -> usize {
        let rest = &self.text[position..];
        let trimmed = rest.trim_start_matches(&self.lexicon.skipped[..]);
        // A file ends with a line break whether or not its grammar says so.
        let is_last_break = matches!(rest, "\n" | "\r\n") && expected.contains(&Terminal::END);
        let after = if is_last_break { self.text.len() } else { self.text.len() - trimmed.len() };
        // Inside a string that is spelled character by character, a space is a token.
        let is_token = after > position
            && !self.always_skips
            && expected.iter().any(|&terminal| self.matches(terminal, position).is_some_and(|end| end > position));
        self.took_space |= is_token;
        if is_token { position } else { after }
    }

    fn matches(&mut self, terminal: Terminal, position: usize) -> Option<usize> {
        if self.tried[terminal].0 != position {
            self.tried[terminal] =
                (position, self.lexicon.length(terminal, &self.text[position..]).map(|length| position + length));
        }
        self.tried[terminal].1
    }
}
