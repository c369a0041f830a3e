//! Cuts an input into lexemes for the parser, as a [`Lexicon`] says.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lexicon::{Contest, is_inside_word};
use super::{Lexicon, Matcher};
use crate::analysis::Input;
use crate::grammar::{Nonterminal, Symbol, Terminal, TerminalKind, holds};
use crate::level::Level;

/// How far a scanner departs from a lexer. Tokens that were only inferred leave some things open, so an input that
/// fails in one manner is tried in the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Manner {
    /// One lexeme wins at each place.
    Strict,
    /// The parser settles a tie, a loose character needs to beat nothing, and a token also matches its name.
    Lenient,
    /// Also, white space is skipped even where a terminal could match it, and a `" "` is content with a skipped one.
    Skipping,
}

/// The lexeme that wins at a place.
#[derive(Clone, Copy)]
pub(super) struct Winner {
    pub lexeme: Symbol,
    pub length: usize,
}

pub(crate) struct Scanner<'a, 'g> {
    lexicon: &'a Lexicon<'g>,
    text: &'a str,
    /// The grammar is over characters.
    skips_nothing: bool,
    pub(super) manner: Manner,
    /// The manners that would have made a difference.
    pub(super) worth_trying: SmallVec<[Manner; 2]>,
    /// For each slot, the last position that it was tried at, and how much it matched.
    tried: Vec<(usize, Option<usize>)>,
    /// The lexemes that can start with a character.
    starting: FxHashMap<char, Vec<Symbol>>,
    /// At the place that was last skipped to.
    winner: Option<Winner>,
    steps: usize,
}

impl<'a, 'g> Scanner<'a, 'g> {
    pub fn new(lexicon: &'a Lexicon<'g>, text: &'a str) -> Scanner<'a, 'g> {
        Scanner {
            lexicon,
            text,
            skips_nothing: lexicon.grammar.lexical.level() == Level::Characters,
            manner: Manner::Strict,
            worth_trying: SmallVec::new(),
            tried: vec![(usize::MAX, None); lexicon.grammar.cfg.symbol_count()],
            starting: FxHashMap::default(),
            winner: None,
            steps: 0,
        }
    }

    /// Whatever other lexemes match, but for keywords.
    fn length(&mut self, lexeme: Symbol, position: usize) -> Option<usize> {
        let (lexicon, rest) = (self.lexicon, &self.text[position..]);
        let slot = lexicon.grammar.cfg.slot(lexeme);
        if self.tried[slot].0 != position {
            let is_free = |&length: &usize| lexicon.matcher(lexeme).is_none() || !lexicon.is_reserved(&rest[..length]);
            self.tried[slot] = (position, lexicon.length(lexeme, rest, &mut self.steps).filter(is_free));
        }
        self.tried[slot].1
    }

    /// Of equally long ones, that of the lowest rank.
    fn longest(&mut self, lexemes: impl IntoIterator<Item = Symbol>, position: usize) -> Option<Winner> {
        let lexicon = self.lexicon;
        let matches = lexemes.into_iter().filter_map(|lexeme| {
            self.steps += 1;
            Some(Winner { lexeme, length: self.length(lexeme, position).filter(|&length| length > 0)? })
        });
        matches.min_by_key(|winner| (std::cmp::Reverse(winner.length), lexicon.rank(winner.lexeme)))
    }

    fn starting_at(&mut self, position: usize) -> Vec<Symbol> {
        let (lexicon, Some(c)) = (self.lexicon, self.text[position..].chars().next()) else { return Vec::new() };
        let may_start = |lexeme: &Symbol| match lexicon.fixed_text(*lexeme) {
            Some((text, _)) => text.starts_with(|first: char| first.eq_ignore_ascii_case(&c)),
            None => lexicon.matcher(*lexeme).is_some_and(|matcher| matcher.may_start_with(c)),
        };
        let find = || {
            self.steps += lexicon.lexemes.len();
            lexicon.lexemes.iter().copied().filter(may_start).collect()
        };
        self.starting.entry(c).or_insert_with(find).clone()
    }

    pub(super) fn winner(&mut self, position: usize, expected: &[Symbol]) -> Option<Winner> {
        let lexicon = self.lexicon;
        if lexicon.contest == Contest::All {
            let rivals = self.starting_at(position);
            return self.longest(rivals.into_iter().chain(expected.iter().copied()), position);
        }
        let best =
            self.longest(expected.iter().copied().filter(|&lexeme| !self.lexicon.is_free_text(lexeme)), position)?;
        if matches!(lexicon.contest, Contest::None | Contest::Modes) {
            return Some(best);
        }
        let splits_word = is_inside_word(self.text, position + best.length);
        let competes = |lexeme: &Symbol| splits_word || lexicon.always_competes(*lexeme);
        let rivals = self.starting_at(position).into_iter().filter(competes);
        self.longest(rivals, position).filter(|rival| rival.length > best.length).or(Some(best))
    }

    /// How much white space or comment starts here, and the rank of its rule.
    fn skippable(&mut self, position: usize) -> Option<(usize, usize)> {
        let rest = &self.text[position..];
        let blank = rest.starts_with(&self.lexicon.blanks[..]).then_some((1, usize::MAX));
        let others = self.lexicon.skipped.iter().filter_map(|(matcher, rule)| {
            Some((matcher.length(rest, &mut self.steps)?, rule.map_or(usize::MAX, |rule| 1 + rule)))
        });
        others
            .chain(blank)
            .filter(|&(length, _)| length > 0)
            .min_by_key(|&(length, rank)| (std::cmp::Reverse(length), rank))
    }

    /// Whether a lexeme takes the text that could be skipped here.
    fn takes(&mut self, position: usize, expected: &[Symbol], (length, rank): (usize, usize)) -> bool {
        let lexicon = self.lexicon;
        let winner = self.winner(position, expected);
        if lexicon.contest == Contest::All {
            return winner.is_some_and(|winner| (winner.length, rank) > (length, lexicon.rank(winner.lexeme)));
        }
        // Inside a string that is spelled character by character, a space or a `#` is part of it.
        let is_content = |&lexeme: &Symbol| lexicon.loose.contains(&lexeme) || lexicon.is_free_text(lexeme);
        let takes = winner.is_some_and(|winner| winner.length >= length)
            || self.longest(expected.iter().copied().filter(is_content), position).is_some();
        takes && !self.allows(Manner::Skipping)
    }

    /// Notes that a manner would make a difference here, and says whether it is in force.
    fn allows(&mut self, manner: Manner) -> bool {
        if !self.worth_trying.contains(&manner) {
            self.worth_trying.push(manner);
        }
        self.manner >= manner
    }

    fn wins(&mut self, lexeme: Symbol, length: usize) -> bool {
        let lexicon = self.lexicon;
        let Some(winner) = self.winner.filter(|_| length > 0 && lexicon.contest != Contest::None) else { return true };
        let is_generated = lexicon.contest == Contest::All;
        length > winner.length
            || length == winner.length && lexicon.rank(lexeme) <= lexicon.rank(winner.lexeme)
            || !is_generated
                && (length == winner.length || lexicon.loose.contains(&lexeme) || lexicon.contest == Contest::Modes)
                && self.allows(Manner::Lenient)
    }
}

impl Lexicon<'_> {
    /// Whether it is an `a - b` that stands for running text, such as `Char* - (Char* "]]>" Char*)`. What follows it
    /// says where it ends.
    pub(super) fn is_free_text(&self, lexeme: Symbol) -> bool {
        matches!(self.kind(lexeme), Some(TerminalKind::Described(_)))
            && self.matcher(lexeme).is_some_and(|matcher| matcher.matches("") || matcher.matches("a a"))
    }
}

impl Input for Scanner<'_, '_> {
    fn is_token(&self, rule: Nonterminal) -> bool {
        self.lexicon.is_token(rule)
    }

    fn next_character(&self, position: usize) -> Option<char> {
        self.text[position..].chars().next().filter(|&c| self.skips_nothing && c != '\u{feff}')
    }

    fn may_match_before(&self, terminal: Terminal, character: char) -> bool {
        let (lexicon, lexeme) = (self.lexicon, Symbol::Terminal(terminal));
        match (lexicon.fixed_text(lexeme), lexicon.kind(lexeme)) {
            _ if lexicon.name(lexeme).is_some() => true,
            (Some((text, ignores_case)), _) => (text.chars().next())
                .is_none_or(|first| first == character || ignores_case && first.eq_ignore_ascii_case(&character)),
            (_, Some(TerminalKind::Piece(ranges))) => holds(ranges, character),
            _ => terminal != Terminal::END,
        }
    }

    fn skip(&mut self, mut position: usize, expected: &[Symbol]) -> usize {
        let lexicon = self.lexicon;
        // A byte order mark only says that the input is UTF-8, unless the grammar has a use for it.
        if position == 0 && self.text.starts_with('\u{feff}') && self.longest(expected.iter().copied(), 0).is_none() {
            position = '\u{feff}'.len_utf8();
        }
        if self.skips_nothing {
            return position;
        }
        while let Some(skippable) = self.skippable(position) {
            if self.takes(position, expected, skippable) {
                break;
            }
            position += skippable.0;
        }
        self.winner = if lexicon.contest == Contest::None { None } else { self.winner(position, expected) };
        // A file of tokens ends with a line break whether or not its grammar says so.
        let is_last_break = matches!(&self.text[position..], "\n" | "\r\n")
            && expected.iter().any(|&lexeme| lexicon.is_end(lexeme))
            && (self.winner(position, expected).is_none() || self.allows(Manner::Skipping));
        if is_last_break { self.text.len() } else { position }
    }

    fn ends(&mut self, lexeme: Symbol, position: usize) -> SmallVec<[usize; 2]> {
        let (lexicon, rest) = (self.lexicon, &self.text[position..]);
        let mut lengths: SmallVec<[usize; 2]> = SmallVec::new();
        // Nearly all terminals of a grammar over characters are these, and none of the rest concerns them.
        if self.skips_nothing && lexicon.name(lexeme).is_none() {
            let length = match lexicon.kind(lexeme) {
                Some(TerminalKind::Piece(ranges)) => {
                    rest.chars().next().filter(|&c| holds(ranges, c)).map(char::len_utf8)
                }
                _ => lexicon.length(lexeme, rest, &mut self.steps),
            };
            length.into_iter().for_each(|length| lengths.push(position + length));
            return lengths;
        }
        if let Some(excluded) = lexicon.wildcards.get(&lexeme) {
            let tokens = self.starting_at(position).into_iter().filter(|token| !lexicon.wildcards.contains_key(token));
            if let Some(token) = self.longest(tokens, position) {
                return (!excluded.contains(&token.lexeme)).then_some(position + token.length).into_iter().collect();
            }
        }
        match lexicon.matcher(lexeme) {
            Some(Matcher::Automata { automata, .. }) if lexicon.is_free_text(lexeme) => {
                automata.iter().for_each(|automaton| lengths.extend(automaton.ends(rest, &mut self.steps)));
            }
            _ => lengths.extend(self.length(lexeme, position).filter(|&length| self.wins(lexeme, length))),
        }
        let is_behind = |(blank, _): (&str, bool)| blank == " " && self.text[..position].ends_with(blank);
        if lengths.is_empty() && self.manner == Manner::Skipping && lexicon.fixed_text(lexeme).is_some_and(is_behind) {
            lengths.push(0);
        }
        if lengths.is_empty() {
            let has_text = lexicon.fixed_text(lexeme).is_some() || lexicon.matcher(lexeme).is_some();
            let is_whole = |&length: &usize| lexicon.contest == Contest::None || !is_inside_word(rest, length);
            let name = lexicon.name_length(lexeme, rest).filter(is_whole);
            // A generated lexer has no match for the name of a token that it is not given.
            lengths
                .extend(name.filter(|_| (has_text || lexicon.contest == Contest::All) && self.allows(Manner::Lenient)));
        }
        lengths.into_iter().map(|length| position + length).collect()
    }

    fn take_steps(&mut self) -> usize {
        // Reading a character costs a small part of what an entry of the chart does.
        const CHARACTERS_A_STEP: usize = 8;
        let steps = self.steps / CHARACTERS_A_STEP;
        self.steps %= CHARACTERS_A_STEP;
        steps
    }
}
