//! A text that a lexeme matches.

use std::collections::VecDeque;

use fastrand::Rng;

use super::lexicon::Contest;
use super::{Lexicon, Matcher, Scanner};
use crate::grammar::{Automaton, Ranges, Symbol, Terminal, class_of, holds, plainest};
use crate::limits;

/// Random characters of a token, after which it takes the shortest way to its end.
const LONGEST_WALK: usize = 6;
/// Texts that are tried for a token whose plainest text is a keyword, or is another token's.
const MOST_TRIES: usize = 30;

impl Lexicon<'_> {
    /// The texts of some terminals, as `parse` reads them back. With `random` they vary.
    pub fn sentence(
        &self,
        terminals: &[Terminal],
        mut random: Option<&mut Rng>,
        plain: &mut Vec<Option<String>>,
    ) -> String {
        plain.resize(self.grammar.cfg.terminal_count(), None);
        let lexemes = terminals.iter().filter(|&&terminal| !self.is_end(Symbol::Terminal(terminal)));
        let texts = lexemes.map(|&terminal| {
            let varied = random.as_deref_mut().and_then(|random| self.sample(Symbol::Terminal(terminal), Some(random)));
            varied.unwrap_or_else(|| plain[terminal].get_or_insert_with(|| self.plain_sample(terminal)).clone())
        });
        let text = texts.collect::<Vec<_>>().join(if self.skips_spaces() { " " } else { "" });
        if self.is_over_octets { super::octets_as_text(&text) } else { text }
    }

    /// A literal's text, a short match of a pattern, or else a name.
    fn plain_sample(&self, terminal: Terminal) -> String {
        let (lexeme, mut random) = (Symbol::Terminal(terminal), Rng::with_seed(0));
        let literal = self.fixed_text(lexeme).map(|(text, _)| text.to_owned());
        literal
            .or_else(|| self.sample(lexeme, None))
            .or_else(|| (0..MOST_TRIES).find_map(|_| self.sample(lexeme, Some(&mut random))))
            // A regex with an assertion, such as `\b`, may match only in its place.
            .or_else(|| walk(self.matcher(lexeme)?.regex_automaton()?, None))
            .unwrap_or_else(|| self.grammar.terminal_id(terminal))
    }

    /// `None` if the text that came out would be read as something else.
    fn sample(&self, lexeme: Symbol, mut random: Option<&mut Rng>) -> Option<String> {
        let text = match self.matcher(lexeme)? {
            Matcher::Set(ranges) => return Some(member(ranges, random)?.to_string()),
            regex @ Matcher::Regex { .. } => walk(regex.regex_automaton()?, random)?,
            Matcher::Automata { automata, .. } => {
                let chosen = random.as_deref_mut().map_or(0, |random| random.usize(..automata.len()));
                walk(&automata[chosen], random)?
            }
        };
        let is_own = || Scanner::new(self, &text).winner(0, &[lexeme]).is_none_or(|winner| winner.lexeme == lexeme);
        let is_read_back = self.matcher(lexeme)?.matches(&text) && !self.is_reserved(&text);
        (is_read_back && (self.contest != Contest::All || is_own())).then_some(text)
    }
}

impl Matcher {
    fn regex_automaton(&self) -> Option<&Automaton> {
        let Matcher::Regex { pattern, automaton, .. } = self else { return None };
        automaton.get_or_init(|| Automaton::of(pattern, true, &mut { limits::EXCEPTION_STEPS })).as_ref()
    }
}

/// A visible ASCII character, if the set has one.
fn member(ranges: &Ranges, random: Option<&mut Rng>) -> Option<char> {
    let visible: Vec<char> = ('!'..='~').filter(|&c| random.is_some() && holds(ranges, c)).collect();
    random.and_then(|random| random.choice(visible)).or_else(|| plainest(&class_of(ranges)))
}

/// Some random steps, and then the shortest way to an accepting state. It is empty only if nothing else is accepted.
fn walk(automaton: &Automaton, mut random: Option<&mut Rng>) -> Option<String> {
    let (states, mut at, mut text) = (&automaton.states, 0, String::new());
    states.first()?;
    for _ in 0..random.as_deref_mut().map_or(0, |random| random.usize(1..=LONGEST_WALK)) {
        let Some((ranges, next)) = random.as_deref_mut().and_then(|random| random.choice(&states[at].edges)) else {
            break;
        };
        text.extend(member(ranges, random.as_deref_mut()));
        at = *next;
    }
    let mut seen = vec![false; states.len()];
    let mut queue = VecDeque::from([(at, text)]);
    while let Some((at, text)) = queue.pop_front() {
        if states[at].accepts && (!text.is_empty() || states[at].edges.is_empty()) {
            return Some(text);
        }
        let mut edges: Vec<(char, usize)> =
            states[at].edges.iter().filter_map(|(ranges, next)| Some((member(ranges, None)?, *next))).collect();
        edges.sort_by_key(|&(c, _)| (!c.is_ascii_lowercase(), !c.is_ascii_alphanumeric(), !c.is_ascii_graphic()));
        edges.retain(|&(_, next)| !std::mem::replace(&mut seen[next], true));
        queue.extend(edges.into_iter().map(|(c, next)| (next, format!("{text}{c}"))));
    }
    None
}
