//! What the terminals of one side match, and what its lexer skips, in patterns that both sides share.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet::{Alphabet, PatternId, Patterns};
use super::source_words;
use crate::document::Document;
use crate::grammar::{Assertion, Automaton, Ranges, Symbol, Terminal, TerminalKind, cases};
use crate::input::{Contest, Lexicon, Matcher};
use crate::level::Level;
use crate::limits;

/// The terminals that a side uses, or that its lexer knows.
pub(super) struct Terminals<'a> {
    /// The version behind the lexer.
    pub document: &'a Document,
    pub lexicon: Lexicon<'a>,
    all: Vec<Terminal>,
    literals: FxHashSet<&'a str>,
    /// The names of those that nothing defines, each with whether a directive declares it.
    bare_names: FxHashMap<&'a str, bool>,
}

#[derive(Default)]
pub(super) struct Vocabulary {
    /// The patterns that each terminal is, one after another. Only a literal over characters has several.
    pub spellings: FxHashMap<Terminal, Vec<PatternId>>,
    /// Each terminal and each skipped rule, with its rank in the lexer.
    competitors: FxHashMap<PatternId, Vec<(usize, Option<Terminal>)>>,
    /// The white space that is skipped.
    pub blanks: BTreeSet<char>,
    /// The texts of prose, and of all else whose meaning the file does not give.
    pub prose: BTreeSet<String>,
    /// The declared tokens that are taken to be the other side's tokens of the same names.
    pub borrowed: Vec<String>,
    /// The patterns do not tell all that the lexer does, say because it has modes.
    pub is_inexact: bool,
    /// A terminal stands for something over other rules, such as `a - b` where `b` is not regular.
    pub has_hidden_rules: bool,
    /// A terminal can match text that others match too, with no lexer to choose.
    pub has_overlaps: bool,
}

/// The atoms of one side.
pub(super) struct Ownership {
    /// For each terminal, or over characters for each pattern, the atoms that it can be.
    pub atoms: FxHashMap<(Terminal, PatternId), Vec<Terminal>>,
    /// For each atom by its terminal id, the first terminal that can be it.
    pub owners: Vec<Option<Terminal>>,
    pub skipped: BTreeSet<Terminal>,
}

impl<'a> Terminals<'a> {
    pub fn new(document: &'a Document) -> Terminals<'a> {
        let (cfg, lexicon) = (&*document.analysis.reduced().cfg, Lexicon::new(&document.grammar, &[]));
        let used = cfg.own_productions().flat_map(|production| cfg.rhs(production));
        let competing = lexicon.lexemes.iter().filter(|_| matches!(lexicon.contest, Contest::All | Contest::Modes));
        let all: BTreeSet<Terminal> = used.chain(competing).filter_map(|symbol| symbol.terminal()).collect();
        let symbols = || all.iter().copied().map(Symbol::Terminal);
        let literals = symbols().filter_map(|symbol| Some(lexicon.fixed_text(symbol)?.0)).collect();
        let is_bare = |&symbol: &Symbol| {
            matches!(lexicon.kind(symbol), Some(TerminalKind::Token(_))) && lexicon.matcher(symbol).is_none()
        };
        let is_declared =
            |symbol: Symbol| symbol.terminal().is_some_and(|it| document.grammar.names.terminals[it].declared);
        let bare_names =
            symbols().filter(is_bare).filter_map(|it| Some((lexicon.name(it)?, is_declared(it)))).collect();
        Terminals { document, lexicon, all: all.into_iter().collect(), literals, bare_names }
    }

    /// Whether it is a name for the end of the input that stands only at the end of the main start symbol.
    fn is_needless_end(&self, terminal: Terminal) -> bool {
        let (reduced, symbol) = (self.document.analysis.reduced(), Symbol::Terminal(terminal));
        let (cfg, start) = (&*reduced.cfg, reduced.cfg.starts.first().copied());
        let mut steps = cfg.own_productions().flat_map(|production| cfg.steps(production));
        self.lexicon.is_end(symbol)
            && steps.all(|(item, next)| {
                let is_last = Some(cfg.lhs_at(item)) == start && cfg.next_symbol(item.next()).is_none();
                (next != symbol || is_last) && next.nonterminal().is_none_or(|rule| Some(rule) != start)
            })
    }
}

fn characters(text: &str, ignore_case: bool) -> Vec<Ranges> {
    text.chars().map(|c| cases(c, ignore_case)).collect()
}

impl Vocabulary {
    pub fn new(own: &Terminals, other: &Terminals, patterns: &mut Patterns) -> Vocabulary {
        let lexicon = &own.lexicon;
        let is_inexact = lexicon.contest == Contest::Modes || !lexicon.wildcards.is_empty();
        let mut vocabulary =
            Vocabulary { is_inexact, blanks: lexicon.blanks.iter().copied().collect(), ..Default::default() };
        for &terminal in &own.all {
            let spelling = vocabulary.spelling(own, other, terminal, patterns);
            let rank = lexicon.rank(Symbol::Terminal(terminal));
            let is_emitted = !lexicon.withheld.contains(&Symbol::Terminal(terminal));
            for &pattern in BTreeSet::from_iter(&spelling).into_iter().filter(|_| is_emitted) {
                vocabulary.competitors.entry(pattern).or_default().push((rank, Some(terminal)));
            }
            vocabulary.spellings.insert(terminal, spelling);
        }
        for (matcher, rule) in &lexicon.skipped {
            if let Some(blanks) = white_space(matcher) {
                vocabulary.blanks.extend(blanks);
            } else {
                let pattern = vocabulary.pattern(own.document, matcher, String::new, patterns);
                vocabulary
                    .competitors
                    .entry(pattern)
                    .or_default()
                    .push((rule.map_or(usize::MAX, |rule| 1 + rule), None));
            }
        }
        // A keyword that no rule uses is still taken out of the names.
        for (word, ignore_case) in BTreeSet::from_iter(&lexicon.reserved) {
            patterns.sequence(characters(word, *ignore_case));
        }
        vocabulary
    }

    fn spelling(
        &mut self,
        own: &Terminals,
        other: &Terminals,
        terminal: Terminal,
        patterns: &mut Patterns,
    ) -> Vec<PatternId> {
        let (grammar, lexicon, symbol) = (&*own.document.grammar, &own.lexicon, Symbol::Terminal(terminal));
        let (info, has_lexer) = (&grammar.names.terminals[terminal], own.document.level() == Level::Tokens);
        let name = lexicon.name(symbol).map_or_else(|| grammar.terminal_id(terminal), str::to_owned);
        let is_token = matches!(info.kind, TerminalKind::Token(_));
        if lexicon.is_end(symbol) {
            return Vec::from_iter(
                (!own.is_needless_end(terminal)).then(|| patterns.opaque("$".to_owned(), String::new())),
            );
        }
        // A yacc file only names the tokens that a file with a lexer defines.
        if is_token && other.bare_names.get(&name[..]) == Some(&true) && !own.bare_names.contains_key(&name[..]) {
            self.borrowed.push(name.clone());
            return vec![patterns.opaque(name.clone(), name)];
        }
        match (lexicon.fixed_text(symbol), lexicon.matcher(symbol)) {
            (Some((text, ignore_case)), _) if has_lexer => vec![patterns.sequence(characters(text, ignore_case))],
            (Some((text, ignore_case)), _) => {
                characters(text, ignore_case).into_iter().map(|set| patterns.sequence(vec![set])).collect()
            }
            _ if lexicon.wildcards.contains_key(&symbol) => vec![patterns.opaque(name.clone(), name)],
            (None, Some(matcher)) => {
                self.has_overlaps |= !has_lexer && !matches!(matcher, Matcher::Set(_));
                let sample = || lexicon.sentence(&[terminal], None, &mut Vec::new());
                vec![self.pattern(own.document, matcher, sample, patterns)]
            }
            // What one notation takes for a named token, such as `id`, is a literal in another.
            _ if is_token
                && other.literals.contains(&name[..])
                && !other.bare_names.contains_key(&name[..])
                && !own.literals.contains(&name[..])
                && !grammar.syntax.slice(info.span).starts_with('<') =>
            {
                let sets = characters(&name, false);
                let parts = if has_lexer { vec![sets] } else { sets.into_iter().map(|set| vec![set]).collect() };
                parts.into_iter().map(|sets| patterns.sequence(sets)).collect()
            }
            _ if is_token => {
                self.is_inexact |= grammar.names.rule_index(&name).is_some();
                vec![patterns.opaque(name.clone(), name)]
            }
            _ => {
                let names_a_rule = |word: &str| grammar.names.rule_index(word).is_some();
                self.has_hidden_rules |= matches!(info.kind, TerminalKind::Described(_))
                    && source_words(grammar, info.span).count() > 1
                    && name.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).any(names_a_rule);
                self.has_overlaps |= !has_lexer;
                self.prose.insert(name.clone());
                vec![patterns.opaque(name.clone(), name)]
            }
        }
    }

    fn pattern(
        &mut self,
        document: &Document,
        matcher: &Matcher,
        sample: impl FnOnce() -> String,
        patterns: &mut Patterns,
    ) -> PatternId {
        match matcher {
            Matcher::Set(ranges) => patterns.sequence(vec![ranges.clone()]),
            Matcher::Automata { automata, prose, depth } => {
                self.is_inexact |= depth.is_some();
                self.prose.extend(prose.map(|span| document.syntax().slice(span).to_owned()));
                patterns.automata(automata)
            }
            Matcher::Regex { pattern, .. } => {
                let is_plain = pattern.properties().look_set().is_empty() && !Assertion::is_within(pattern);
                match is_plain.then(|| Automaton::of(pattern, true, &mut { limits::EXCEPTION_STEPS })).flatten() {
                    Some(automaton) => patterns.automata(&[automaton]),
                    None => patterns.opaque(format!("/{pattern}/"), sample()),
                }
            }
        }
    }

    /// Gives each atom to the terminals that the lexer can take it for.
    pub fn ownership(&self, lexicon: &Lexicon, alphabet: &Alphabet) -> Ownership {
        let mut ownership = Ownership { atoms: FxHashMap::default(), owners: vec![None], skipped: BTreeSet::new() };
        for (atom, id) in alphabet.atoms.iter().zip((1..).map(Terminal)) {
            let rivals = |&pattern: &PatternId| {
                self.competitors
                    .get(&pattern)
                    .into_iter()
                    .flatten()
                    .map(move |&(rank, terminal)| (rank, terminal, pattern))
            };
            let mut rivals: Vec<_> = atom.patterns.iter().flat_map(rivals).collect();
            rivals.sort_unstable();
            if lexicon.contest == Contest::All {
                rivals.truncate(1);
            } else if lexicon.is_reserved(&atom.text) {
                let is_pattern = |terminal| lexicon.matcher(Symbol::Terminal(terminal)).is_some();
                rivals.retain(|&(_, terminal, _)| !terminal.is_some_and(is_pattern));
            }
            ownership.owners.push(rivals.iter().find_map(|&(_, terminal, _)| terminal));
            for (_, terminal, pattern) in rivals {
                match terminal {
                    Some(terminal) => ownership.atoms.entry((terminal, pattern)).or_default().push(id),
                    None => drop(ownership.skipped.insert(id)),
                }
            }
        }
        ownership
    }
}

/// The characters of a skipped rule, if they are all white space. How it groups them makes no difference.
fn white_space(matcher: &Matcher) -> Option<Vec<char>> {
    let compiled;
    let automata = match matcher {
        Matcher::Set(ranges) => return blanks_of(ranges.iter()),
        Matcher::Automata { automata, .. } => &automata[..],
        Matcher::Regex { pattern, .. } => {
            compiled = [Automaton::of(pattern, true, &mut { limits::EXCEPTION_STEPS })?];
            &compiled
        }
    };
    let edges = automata.iter().flat_map(|automaton| &automaton.states).flat_map(|state| &state.edges);
    blanks_of(edges.flat_map(|(ranges, _)| ranges))
}

fn blanks_of<'a>(ranges: impl Iterator<Item = &'a (char, char)>) -> Option<Vec<char>> {
    let characters = ranges.flat_map(|&(lower, upper)| lower..=upper);
    characters.map(|c| c.is_whitespace().then_some(c)).collect()
}
