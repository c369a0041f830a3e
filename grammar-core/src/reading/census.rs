//! The first look at a file: the lines that start like a rule. They give the defining symbols that are worth a trial,
//! and the shape of names, which no trial could guess.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::dialect::GENERAL;
use crate::syntax::{
    DEFINERS, Features, Lexer, MODIFIERS, Notation, Span, features, is_space, next_line, parameter_names,
};

/// Names of several words that are looked for at each word of a body.
const MOST_SPACED_NAMES: usize = 200;
/// Rules with parameters that are looked for at each word of a body.
const MOST_MACROS: usize = 50;
/// A head with more words is a sentence that happens to end in a defining symbol.
const MOST_WORDS_IN_A_NAME: usize = 5;

/// The heads of the rules that use one defining symbol.
struct Heads<'a> {
    definer: &'static str,
    names: Vec<&'a str>,
    /// Those that have parameters, and how many.
    macros: Vec<(&'a str, usize)>,
}

/// A notation for each defining symbol that many lines have, the commonest first. There is at least one.
pub(super) fn notations(text: &str) -> Vec<Notation> {
    let mut all = DEFINERS.map(|definer| Heads { definer, names: Vec::new(), macros: Vec::new() });
    let mut probe = Notation::of(GENERAL.dialect);
    probe.definer = "::=";
    probe.features |= features!(PADDED_NAMES | SPACED_NAMES | HYPHENS | PRIMES | DOTTED_NAMES | PASCAL_COMMENTS);
    let lexer = Lexer::new(text, &probe, 0);
    let mut at = lexer.skip_space(0);
    while at < text.len() {
        // A rule in a comment is no evidence.
        if let Some((_, end)) = lexer.comment(at, true) {
            at = lexer.skip_space(end);
            continue;
        }
        if let Some(head) = lexer.any_head(at) {
            let name = &text[head.name.range()];
            let name = MODIFIERS.iter().find_map(|word| name.strip_prefix(word)?.strip_prefix(' ')).unwrap_or(name);
            let heads = all.iter_mut().find(|heads| heads.definer == &text[head.definer.range()]);
            let is_name = name.starts_with('<') || !name.contains(is_space) || is_spaced_name(text, name, head.definer);
            if let Some(heads) = heads.filter(|_| is_name) {
                heads.names.push(name);
                let parameters = parameter_names(&text[head.name.end()..head.definer.start()]);
                heads.macros.extend(parameters.filter(|names| names != &["memo"]).map(|names| (name, names.len())));
            }
            at = at.max(head.definer.start());
        }
        at = lexer.skip_space(next_line(text, at));
    }
    all.sort_by_key(|heads| std::cmp::Reverse((heads.weight(), heads.definer == "::=")));
    let plausible =
        all.iter().take(3).enumerate().take_while(|(rank, heads)| *rank == 0 || 4 * heads.weight() > all[0].weight());
    plausible.map(|(_, heads)| heads.notation()).collect()
}

/// Several words are a name only if they are few, and either stand somewhere else too or are defined as a literal.
fn is_spaced_name(text: &str, words: &str, definer: Span) -> bool {
    let is_literal = text[definer.end()..].trim_start_matches(is_space).starts_with(['"', '\'']);
    words.split_whitespace().count() <= MOST_WORDS_IN_A_NAME
        && (is_literal && &text[definer.range()] != ":" || text.matches(words).nth(1).is_some())
}

impl Heads<'_> {
    /// Prose has colons and code has equals signs, but nothing except a grammar has `::=`.
    fn weight(&self) -> usize {
        let each = match self.definer {
            "::=" => 24,
            ":" => 3,
            "=" => 4,
            _ => 8,
        };
        each * self.names.len()
    }

    fn notation(&self) -> Notation {
        let bare = || self.names.iter().filter(|name| !name.starts_with('<'));
        let mut notation = Notation::of(GENERAL.dialect);
        notation.definer = self.definer;
        let is_angled = 2 * bare().count() <= self.names.len();
        let shapes = [
            (Features::ANGLED_NAMES, is_angled),
            (Features::PADDED_NAMES, self.names.iter().any(|name| name.starts_with("< "))),
            (Features::HYPHENS, self.names.iter().any(|name| name.contains('-'))),
            (Features::DOTTED_NAMES, bare().any(|name| name.contains('.'))),
            (Features::PRIMES, bare().any(|name| name.contains(['\'', '′', '″', '’']))),
        ];
        notation.features.extend(shapes.into_iter().filter(|&(_, is_seen)| is_seen).map(|(feature, _)| feature));
        let spaced: FxHashSet<&str> = bare().copied().filter(|name| !is_angled && name.contains(is_space)).collect();
        let mut spaced = Vec::from_iter(spaced);
        spaced.sort_unstable_by_key(|name| (std::cmp::Reverse(name.len()), *name));
        notation.spaced_names = spaced.into_iter().take(MOST_SPACED_NAMES).map(SmolStr::new).collect();
        // A name with several such heads takes its arguments apart, or names its value, and is no macro.
        let is_once = |name: &str| self.names.iter().filter(|other| **other == name).count() == 1;
        let macros = self.macros.iter().take(MOST_MACROS).filter(|(name, _)| is_once(name));
        notation.macros = macros.map(|&(name, count)| (name.into(), count)).collect();
        notation
    }
}
