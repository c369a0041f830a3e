//! Names that no rule defines, and the names that were probably meant.

use super::name_habits::{NameHabits, is_compound, is_usual_token};
use super::{CORE_RULES, EMPTY, Names, Terminal, TerminalKind};
use crate::limits;
use crate::syntax::{Features, Span, Syntax, TokenKind};

/// More bare words than this beside quoted keywords are the file's way to write tokens.
const MOST_STRAY_WORDS: usize = 2;

#[derive(Clone)]
pub(crate) struct Undefined {
    /// An undefined name acts as a terminal, so that nothing cascades from it.
    pub terminal: Terminal,
    pub odds: Odds,
    pub suggestion: Option<String>,
}

/// How likely it is that a rule was meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Odds {
    /// The notation leaves no doubt.
    Certain,
    /// It may be a token, but is not written as the file's tokens are.
    Likely,
    /// It has a name such as `<identifier>`, which grammars leave to the lexer.
    UsualToken,
}

pub(super) fn find(syntax: &Syntax, names: &Names) -> Vec<Undefined> {
    let notation = &syntax.notation;
    let declared = names.terminals.iter().filter(|terminal| terminal.declared && notation.is_fixed());
    let declared = declared
        .filter_map(|terminal| if let TerminalKind::Token(name) = &terminal.kind { Some(name.as_str()) } else { None });
    let spaced_names = names.rules.iter().any(|rule| rule.name.contains(' '));
    let bare = BareLiterals::of(syntax, names);
    let habits = NameHabits::of(syntax, names);
    let core = CORE_RULES.into_iter().filter(|_| notation.has(Features::CORE_RULES));
    let declared = declared.chain(core);
    let mut comparisons = 0;
    let mut found = Vec::new();
    for (index, terminal) in names.terminals.iter().enumerate().filter(|(_, terminal)| !terminal.declared) {
        let written = syntax.slice(terminal.span);
        let name = match &terminal.kind {
            TerminalKind::Token(name) => name.as_str(),
            TerminalKind::Literal { text, .. } if text == written => {
                found.extend(bare.slip(text, terminal.span).map(|slip| Undefined {
                    terminal: Terminal::new(index),
                    odds: Odds::Likely,
                    suggestion: slip.meant,
                }));
                continue;
            }
            _ => continue,
        };
        let angled = written.starts_with('<');
        let certain = (notation.dialect.means.needs_definition)(name) || angled && notation.has(Features::ANGLED_NAMES);
        comparisons += names.rules.len() + names.terminals.len();
        let candidates = names.rules.iter().map(|rule| rule.name.as_str()).chain(declared.clone());
        let is_token = !notation.is_fixed() && (is_usual_token(name) || habits.is_written_as_token(name, angled));
        let stands_out = !certain && !is_token && habits.stands_out(name);
        let suggestion = match comparisons <= limits::TYPO_COMPARISONS {
            false => None,
            true if angled && names.run_together(name).is_some() => None,
            true if is_token => nearest(name, candidates.clone().filter(|other| habits.is_unused(other)))
                .filter(|other| certain || could_be_slip(name, other) || name.eq_ignore_ascii_case(other))
                .or_else(|| {
                    // `<hex_digit>` is no slip for a `<hex_digits>` that is made of it, nor `uint_value` for `int_value`.
                    let is_close = |other: &&str| could_be_slip(name, other) && !is_its_mirror(name, other);
                    nearest(name, candidates.filter(|_| is_compound(name)).filter(is_close))
                        .filter(|other| !habits.is_made_of(other, name))
                }),
            true if certain || stands_out => nearest(name, candidates).or_else(|| habits.relative(name)),
            true if habits.shouts_like_rules(name) && !notation.is_fixed() => {
                nearest(name, candidates.filter(|other| habits.is_unused(other) && !is_its_mirror(name, other)))
            }
            true if !notation.has(Features::ANGLED_NAMES) => {
                nearest(name, candidates.filter(|other| could_be_slip(name, other)))
                    .or_else(|| habits.unused_relative(name))
            }
            true => None,
        };
        // In `Main → main "(" ")" Block`, the rule is named after its keyword.
        let is_keyword_of = |other: &&str| {
            let is_its_start = other.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name));
            is_its_start && habits.starts_with(other, name)
        };
        if !certain && suggestion.as_ref().is_some_and(is_keyword_of) {
            continue;
        }
        let may_be_swapped = suggestion.is_none() && !is_usual_token(name) && comparisons <= limits::TYPO_COMPARISONS;
        let suggestion = if may_be_swapped { habits.swapped_token(name) } else { suggestion };
        // `<opt item>` is made of the grammar's own words.
        let is_call =
            name.split_once(' ').is_some_and(|(first, rest)| names.rule_index(rest).is_some() && is_combinator(first));
        let is_prose = angled
            && names.run_together(name).is_none()
            && (name.contains(' ') && !spaced_names && !is_call || name.starts_with("any") || name.contains('('));
        let is_primed_rule = name.ends_with('\'') && names.rule_index(name.trim_end_matches('\'')).is_some();
        let odds = match certain {
            true if is_call => Odds::Likely,
            true if is_token && suggestion.is_none() => Odds::UsualToken,
            true => Odds::Certain,
            false => Odds::Likely,
        };
        if suggestion.is_some() || is_primed_rule || stands_out || certain && !is_prose {
            found.push(Undefined { terminal: Terminal::new(index), odds, suggestion: suggestion.map(str::to_owned) });
        }
    }
    found
}

/// The habits of a file that make one of its unquoted literals look like a slip.
struct BareLiterals<'a> {
    syntax: &'a Syntax,
    names: &'a Names,
    quotes_keywords: bool,
    /// Some quoted literal is a word, so that a keyword would have been quoted too.
    quotes_words: bool,
    /// There are so few bare words that each is more likely a slip than a habit.
    has_few_words: bool,
    /// Each bare word is also the name of a rule.
    all_name_rules: bool,
    /// Rules are named by capital letters, and hardly anything else is.
    capitals_are_rules: bool,
}

/// A bare literal that was probably not meant as one.
struct Slip {
    /// What was meant, where that can be told.
    meant: Option<String>,
}

fn is_capital(name: &str) -> bool {
    name.trim_end_matches('\'').parse::<char>().is_ok_and(|c| c.is_ascii_uppercase())
}

impl<'a> BareLiterals<'a> {
    fn of(syntax: &'a Syntax, names: &'a Names) -> Self {
        let mut words = names.terminals.iter().filter_map(|terminal| match &terminal.kind {
            TerminalKind::Literal { text, .. } if text == syntax.slice(terminal.span) => Some(text.as_str()),
            _ => None,
        });
        let few_capitals = words.clone().filter(|word| is_capital(word)).count() <= 2;
        BareLiterals {
            syntax,
            names,
            quotes_keywords: syntax.notation.has(Features::QUOTES)
                && syntax.tokens().any(|token| token.kind == TokenKind::Quoted),
            quotes_words: names.terminals.iter().any(|terminal| {
                matches!(&terminal.kind, TerminalKind::Literal { text, .. }
                    if text.len() > 1 && text.chars().all(char::is_alphabetic) && terminal.span.len() == text.len() + 2)
            }),
            has_few_words: words.clone().filter(|word| word.starts_with(char::is_alphabetic)).count()
                <= MOST_STRAY_WORDS,
            all_name_rules: words.all(|word| names.rule_index(word).is_some()),
            capitals_are_rules: few_capitals && names.rules.iter().all(|rule| !rule.angled && is_capital(&rule.name)),
        }
    }

    /// The slip that the literal first used at `span` is likely to be.
    fn slip(&self, text: &str, span: Span) -> Option<Slip> {
        let entry = &self.syntax.entries[self.syntax.entry_at(span.start())?];
        if self.names.rule_index(text).is_some() {
            // `<a> ::= statement` forgot its brackets, but `<int> ::= int` has a keyword.
            let is_elsewhere = entry.rule().is_some_and(|rule| rule.name() != text);
            let is_compound = text.contains(['_', '-']);
            let forgot = match self.quotes_keywords {
                true => is_compound || (self.all_name_rules || self.quotes_words) && is_elsewhere,
                false => is_compound && is_elsewhere,
            };
            return forgot.then(|| Slip { meant: Some(text.to_owned()) });
        }
        let at = entry.tokens.partition_point(|token| token.span.start() < span.start());
        let is_edge = |at: usize| {
            entry
                .tokens
                .get(at)
                .is_none_or(|token| matches!(token.kind, TokenKind::Bar | TokenKind::Definer | TokenKind::Comment))
        };
        let is_stray = self.quotes_words && self.has_few_words && self.syntax.notation.has(Features::ANGLED_NAMES);
        match text {
            "E" | "e" if is_stray && is_edge(at + 1) => Some(Slip { meant: Some(EMPTY.to_owned()) }),
            _ if !self.capitals_are_rules => None,
            "∈" | "€" | "є" if is_edge(at.wrapping_sub(1)) && is_edge(at + 1) => {
                Some(Slip { meant: Some(EMPTY.to_owned()) })
            }
            _ => is_capital(text).then_some(Slip { meant: None }),
        }
    }
}

fn is_combinator(word: &str) -> bool {
    ["opt", "optional", "many", "list", "seq", "maybe", "some"].contains(&word)
}

/// `LBRACKET` is no slip for `RBRACKET`.
fn is_its_mirror(name: &str, other: &str) -> bool {
    name.bytes().next() != other.bytes().next()
}

/// Where a bare name may be a token, `NUMBER` beside `number` or `exp1` beside `exp2` is no accident.
fn could_be_slip(name: &str, other: &str) -> bool {
    let shouts = |name: &str| !name.contains(char::is_lowercase);
    let stem = |name| str::trim_end_matches(name, |c: char| c.is_ascii_digit() || c == '\'');
    let long = name.len() >= 4 && other.len() >= 5;
    let is_comparable = long && !shouts(name) && !shouts(other) && stem(name) != stem(other);
    is_comparable
        && name.len().abs_diff(other.len()) <= 1
        && !name.eq_ignore_ascii_case(other)
        && strsim::osa_distance(name, other) == 1
}

/// The candidate that the fewest slips of the finger turn into `name`, if they are few for its length.
pub(crate) fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let allowed = if name.len() > LONGEST { 0 } else { (name.len().saturating_sub(1) / 3).min(2) };
    let folded = name.to_lowercase();
    let shares_an_end = |other: &str| {
        let same = |a: Option<u8>, b: Option<u8>| a.zip(b).is_some_and(|(a, b)| a.eq_ignore_ascii_case(&b));
        same(name.bytes().next(), other.bytes().next()) || same(name.bytes().last(), other.bytes().last())
    };
    let close = candidates
        .filter(|other| other.len().abs_diff(name.len()) <= allowed && other.len() <= LONGEST && shares_an_end(other));
    let scored = close.take(500).map(|other| (strsim::osa_distance(&folded, &other.to_lowercase()), other));
    // The first letter is the one that is least often mistyped.
    let rank = |&(distance, other): &(usize, &str)| (distance, is_its_mirror(name, other));
    scored.filter(|&(distance, _)| distance <= allowed).min_by_key(rank).map(|(_, other)| other)
}
