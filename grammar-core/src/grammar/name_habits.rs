//! How a file writes its tokens and its rules, so that a name without a rule can be told to be one or the other.
//!
//! In `store = entry* EOF ; entry = shelfRule | "price" NAME ;` tokens are quoted or in capitals, so `shelfRule` is
//! meant as a rule. In `S → if C then S` they are bare words, and nothing can be said.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Names, TerminalKind};
use crate::syntax::{Features, Syntax};

/// The last words of names that grammars usually leave to a lexer.
const TOKEN_WORDS: &str = "identifier ident id name number num numeral numeric integer int float real double decimal \
    hex digit letter alpha alphanumeric char character string str text word literal lit constant const newline nl eol \
    eof whitespace ws space tab comment symbol token bool boolean indent dedent variable var operator op keyword \
    error other iden value val label alphanum unicode ascii lf cr crlf underscore comma semicolon colon dot period quote paren lparen rparen \
    brace lbrace rbrace bracket lbracket rbracket plus minus star slash eq ne neq lt gt le ge \
    identificador nombre numero número entero inteiro letra digito dígito cadena caracter caractere caractère zahl ziffer lettre chiffre";
/// Words that are a language's own more often than a rule that somebody forgot.
const KEYWORDS: &str = "if then else elif elseif while do for in end begin return break continue true false nil null \
    none void and or not let def fn func function class import print of to is as goto repeat until local new";
/// A file with more bare names without a rule than this, and than a third of its rules, has that for a habit.
const MOST_SLIPS: usize = 3;
const LONGEST_COMPOUND: usize = 16;
/// A start that two names share by more than chance, as in `expr` and `expression`.
const SHORTEST_STEM: usize = 4;

fn is_among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known.eq_ignore_ascii_case(word))
}

/// The words of `one_two`, `one-two`, `one two` or `oneTwo`.
fn words(name: &str) -> Vec<&str> {
    let mut starts = vec![0];
    let pairs = name.char_indices().zip(name.chars().skip(1));
    starts.extend(
        pairs.filter(|&((_, c), next)| c.is_lowercase() && next.is_uppercase()).map(|((at, c), _)| at + c.len_utf8()),
    );
    starts.push(name.len());
    let humps = starts.windows(2).map(|pair| &name[pair[0]..pair[1]]);
    humps.flat_map(|hump| hump.split(|c: char| !c.is_alphabetic())).filter(|word| !word.is_empty()).collect()
}

pub(super) fn is_compound(name: &str) -> bool {
    words(name).len() > 1
}

/// `identifier`, `string_literal`, `anyChar`.
pub(super) fn is_usual_token(name: &str) -> bool {
    let words = words(name);
    let is_token = |word: &&str| is_among(TOKEN_WORDS, word) || is_among(TOKEN_WORDS, word.trim_end_matches('s'));
    // `intlit`, `NewLine`
    let is_joined = || {
        (2..name.len())
            .any(|at| name.split_at_checked(at).is_some_and(|(one, other)| is_token(&one) && is_token(&other)))
    };
    let is_whole = is_token(&words.concat().as_str()) || name.len() < LONGEST_COMPOUND && is_joined();
    is_whole || words.last().is_some_and(is_token) || words.first().is_some_and(|word| is_among("any all", word))
}

/// A word that no language has for a keyword, so that it names a token even where keywords are bare.
pub(super) fn is_never_keyword(name: &str) -> bool {
    is_among("identifier ident letter digit character", name.trim_end_matches('s')) || name.ends_with("_literal")
}

fn is_small(name: &str) -> bool {
    name.contains(char::is_lowercase)
}

/// Names that only tell the uses of a rule apart, as in `e ::= e1 + e2`, each with the index of that rule.
///
/// It takes the first two numbers in one alternative, or `_1` and `_n`, and no rule with a number. A lone `term1` is
/// more likely a rule that was forgotten.
pub(super) fn numbered_uses(syntax: &Syntax, names: &Names) -> Vec<(SmolStr, usize)> {
    let split = |name: &str| {
        let is_index = ["_n", "_m", "_k", "_i"].iter().any(|index| name.ends_with(index));
        let number = name.chars().next_back().filter(|c| is_index || matches!(c, '0'..='9' | '₀'..='₉'))?;
        let stem = name[..name.len() - number.len_utf8()].trim_end_matches('_');
        Some((names.rule_index(stem)?, number))
    };
    let mut uses = Vec::new();
    let mut shown: FxHashSet<usize> = FxHashSet::default();
    let rules = syntax.rules().filter(|_| !syntax.notation.is_fixed());
    for alternative in rules.flat_map(|(_, rule)| &rule.alternatives) {
        let first = uses.len();
        alternative.walk(&mut |item| {
            let numbered = item.name().and_then(|name| Some((name, split(name)?)));
            uses.extend(numbered.filter(|(_, (rule, _))| names.rules[*rule].angled == item.is_angled()));
        });
        let with = |numbers: &[char]| {
            FxHashSet::from_iter(
                uses[first..].iter().filter(|(_, (_, it))| numbers.contains(it)).map(|(_, (rule, _))| *rule),
            )
        };
        shown.extend(with(&['1', '₁']).intersection(&with(&['2', '₂', 'n', 'm', 'k'])));
    }
    for (_, (rule, _)) in uses.iter().filter(|(name, _)| names.rule_index(name).is_some()) {
        shown.remove(rule);
    }
    let uses = uses.into_iter().filter(|(_, (rule, _))| shown.contains(rule));
    uses.map(|(name, (rule, _))| (name.into(), rule)).collect()
}

/// The uses such as `$term` of a rule `term`, each with the index of that rule, in a file that has that habit.
pub(super) fn marked_uses(syntax: &Syntax, names: &Names) -> Vec<(SmolStr, usize)> {
    let mut uses = FxHashMap::default();
    for (_, rule) in syntax.rules().filter(|_| !syntax.notation.is_fixed()) {
        rule.walk(&mut |item| {
            let name = item.name().filter(|name| name.starts_with('$') && names.rule_index(name).is_none());
            uses.extend(name.and_then(|name| Some((SmolStr::new(name), names.rule_index(&name[1..])?))));
        });
    }
    if uses.len() > MOST_SLIPS { uses.into_iter().collect() } else { Vec::new() }
}

pub(super) struct NameHabits<'a> {
    syntax: &'a Syntax,
    names: &'a Names,
    /// For each rule, whether another names it. Few files have a name that makes this worth finding out.
    used: OnceCell<Vec<bool>>,
    marks_tokens: OnceCell<bool>,
    has_small_rules: OnceCell<bool>,
}

impl<'a> NameHabits<'a> {
    pub fn of(syntax: &'a Syntax, names: &'a Names) -> Self {
        let (used, marks_tokens, has_small_rules) = Default::default();
        NameHabits { syntax, names, used, marks_tokens, has_small_rules }
    }

    /// `<NUMBER>`, `<else>` or `_less_than` among rules such as `<sum>`.
    pub fn is_written_as_token(&self, name: &str, angled: bool) -> bool {
        let is_marked = |name: &str| name.starts_with('_');
        if !angled {
            return is_marked(name) && !self.names.rules.iter().any(|rule| is_marked(&rule.name));
        } else if ["if", "then", "else", "do", "end", "begin", "and", "or", "not", "true", "false"].contains(&name) {
            return true;
        }
        !is_small(name) && name.len() > 1 && self.has_small_rules()
    }

    fn has_small_rules(&self) -> bool {
        let rules = &self.names.rules;
        *self.has_small_rules.get_or_init(|| 2 * rules.iter().filter(|rule| is_small(&rule.name)).count() > rules.len())
    }

    /// Whether a name in capitals may be meant as a rule: the rules have capitals too, and it is too long for chance.
    pub fn shouts_like_rules(&self, name: &str) -> bool {
        !is_small(name) && name.len() > "LPAREN".len() && !self.has_small_rules()
    }

    /// Whether a bare name is written as none of the file's tokens is.
    pub fn stands_out(&self, name: &str) -> bool {
        let could_be_rule =
            !self.syntax.notation.has(Features::ANGLED_NAMES) && is_small(name) && !is_among(KEYWORDS, name);
        could_be_rule && *self.marks_tokens.get_or_init(|| self.marks_tokens())
    }

    /// Whether the file's keywords are quoted or in capitals, and few of its other bare names lack a rule.
    fn marks_tokens(&self) -> bool {
        let (mut marked, mut keywords, mut others) = (0, 0, 0);
        for terminal in self.names.terminals.iter().filter(|terminal| !terminal.declared) {
            let is_quoted =
                terminal.span.len() > 0 && !self.syntax.slice(terminal.span).starts_with(char::is_alphanumeric);
            match &terminal.kind {
                TerminalKind::Literal { .. } if is_quoted => marked += 1,
                TerminalKind::Token(name) if !is_small(name) => marked += 1,
                TerminalKind::Token(name) if is_among(KEYWORDS, name) => keywords += 1,
                TerminalKind::Token(name) if !is_usual_token(name) => others += 1,
                _ => {}
            }
        }
        let is_tools = self.syntax.notation.is_fixed();
        let is_bare = self.syntax.notation.has(Features::BARE_PUNCTUATION);
        !is_tools
            && !is_bare
            && marked > 0
            && keywords <= MOST_SLIPS
            && others <= MOST_SLIPS.max(self.names.rules.len() / 3)
    }

    pub fn is_unused(&self, name: &str) -> bool {
        let find = || {
            let mut used = vec![false; self.names.rules.len()];
            for (_, rule) in self.syntax.rules() {
                rule.walk(&mut |item| {
                    let other = self.names.rule_at(item).filter(|&other| self.names.rules[other].name != rule.name());
                    other.into_iter().for_each(|other| used[other] = true);
                });
            }
            used
        };
        // The first rule is the start, which nothing need use.
        self.names.rule_index(name).is_some_and(|rule| rule > 0 && !self.used.get_or_init(find)[rule])
    }

    /// A usual token of the file that `name` is with two letters swapped, as `IDENTIIFER` is.
    pub fn swapped_token(&self, name: &str) -> Option<&'a str> {
        let is_swapped = |other: &str| {
            other.len() == name.len() && strsim::hamming(name, other) == Ok(2) && strsim::osa_distance(name, other) == 1
        };
        self.names.terminals.iter().find_map(|terminal| match &terminal.kind {
            TerminalKind::Token(other) if other.len() > SHORTEST_STEM && is_swapped(other) => {
                is_usual_token(other).then_some(other.as_str())
            }
            _ => None,
        })
    }

    /// Whether the right side of the rule `user` has `name`.
    pub fn is_made_of(&self, user: &str, name: &str) -> bool {
        let mut found = false;
        let user = self.names.rule_index(user).into_iter().map(|rule| &self.names.rules[rule]);
        for (_, rule) in user.flat_map(|user| user.definitions(self.syntax)) {
            rule.walk(&mut |item| found |= item.name() == Some(name));
        }
        found
    }

    /// Whether some alternative of the rule `user` has `name` in the place of a keyword: first or second, and not last.
    pub fn starts_with(&self, user: &str, name: &str) -> bool {
        let user = self.names.rule_index(user).into_iter().map(|rule| &self.names.rules[rule]);
        let mut alternatives = user.flat_map(|user| user.definitions(self.syntax)).flat_map(|(_, it)| &it.alternatives);
        alternatives.any(|alternative| {
            let before_last = alternative.items.split_last().map_or(&[][..], |(_, before)| before);
            before_last.iter().take(2).any(|item| item.name() == Some(name))
        })
    }

    /// A rule whose name is this one made longer or shorter: one that nothing uses, or else the only one.
    pub fn relative(&self, name: &str) -> Option<&'a str> {
        let mut all = self.relatives(name);
        let only = all.next().filter(|_| all.next().is_none());
        self.unused_relative(name).or(only.filter(|other| !self.stands_before(name, other)))
    }

    /// Whether an alternative has `name` and later `other`. In `port "{" port_body "}"`, the first is a keyword.
    fn stands_before(&self, name: &str, other: &str) -> bool {
        self.syntax.rules().flat_map(|(_, rule)| &rule.alternatives).any(|alternative| {
            let (mut is_seen, mut is_followed) = (false, false);
            alternative.walk(&mut |item| {
                is_followed |= is_seen && item.name() == Some(other);
                is_seen |= item.name() == Some(name);
            });
            is_followed
        })
    }

    /// An unused rule and an undefined name that look alike are one slip, even where names need no rule.
    pub fn unused_relative(&self, name: &str) -> Option<&'a str> {
        let could_be_rule = is_small(name) && !is_among(KEYWORDS, name);
        self.relatives(name).find(|other| could_be_rule && self.is_unused(other))
    }

    fn relatives(&self, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        let letters = |name: &str| name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect();
        let own: String = letters(name);
        self.names.rules.iter().map(|rule| rule.name.as_str()).filter(move |other| {
            let other: String = letters(other);
            let (short, long) = if own.len() < other.len() { (&own, &other) } else { (&other, &own) };
            short == long
                || short.len() >= SHORTEST_STEM && long.starts_with(short) && long.len() - short.len() <= "ession".len()
        })
    }
}
