//! The lexer that a grammar implies: its tokens, its keywords, what it skips, and which tokens compete.
//!
//! A *lexeme* is a symbol that is matched against text: a terminal, or a rule that is a token.

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::matcher::{Matcher, exception};
use crate::grammar::{Basis, Grammar, Kind, Nonterminal, Origin, Patterns, RuleRole, Symbol, TerminalKind};
use crate::level::Level;
use crate::limits;
use crate::syntax::{DirectiveKind, Entry, Features, Item, ItemKind, Lexing, Source, TokenUse, is_word_character};

const WHITE_SPACE: [char; 4] = [' ', '\t', '\n', '\r'];
/// What tools call the end of the input.
const END_NAMES: [&str; 3] = ["EOF", "ENDMARKER", "YYEOF"];
/// A rule with this many alternatives of one character is a set of characters, as the ten digits are.
const SMALLEST_SET: usize = 10;

/// Which lexemes compete for the longest match at a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Contest {
    /// There is no lexer, so every match is tried.
    None,
    /// Those that the parser expects there.
    Expected,
    /// Likewise, for a generated lexer with modes, which are not followed. So any match may be the right one.
    Modes,
    /// Those, and all literals. Other tokens could be as greedy as `[^\n]+`, so they only keep a word whole.
    Literals,
    /// All, as in a generated lexer.
    All,
}

pub(crate) struct Lexicon<'a> {
    pub grammar: &'a Grammar,
    pub contest: Contest,
    /// Those that the parser can meet; under [`Contest::All`], every token. In the order in which they win a tie.
    pub lexemes: Vec<Symbol>,
    /// The white space that may stand between any two tokens.
    pub blanks: Vec<char>,
    /// What else may, each with its rule if it has one.
    pub skipped: Vec<(Matcher, Option<usize>)>,
    /// The keywords. Those that ignore case are in lower case, and marked.
    pub reserved: FxHashSet<(String, bool)>,
    /// Single characters that are not inside any token, as in `"let" [a-z]+`.
    pub loose: FxHashSet<Symbol>,
    /// Behind a generated lexer, `.` and `~X` in a parser rule stand for any token but the listed ones.
    pub wildcards: FxHashMap<Symbol, Vec<Symbol>>,
    /// The input is bytes, each taken as the character of that number.
    pub is_over_octets: bool,
    /// An option of the file makes all tokens ignore case.
    folds_case: bool,
    /// Skipped tokens and fragments of a generated lexer. A parser rule can name them, and never gets them.
    pub withheld: FxHashSet<Symbol>,
    /// For a token, the rules of others that the lexer emits as it.
    stand_ins: FxHashMap<Symbol, Vec<usize>>,
    /// The rule of each token.
    rules: FxHashMap<Symbol, usize>,
    /// By slot.
    matchers: Vec<OnceCell<Option<Matcher>>>,
    patterns: RefCell<Patterns<'a>>,
}

impl<'a> Lexicon<'a> {
    /// For inputs from the start symbols, or from one of `starts`.
    pub fn new(grammar: &'a Grammar, starts: &[Nonterminal]) -> Lexicon<'a> {
        let mut lexicon = Lexicon::verbatim(grammar);
        if grammar.lexical.level() == Level::Characters {
            lexicon.is_over_octets = is_over_octets(grammar);
            lexicon.find_lexemes(starts);
            return lexicon;
        }
        // In Lark, a rule may ask for a token that is otherwise skipped.
        let is_contextual = grammar.syntax.notation.dialect.means.lexing == Lexing::Contextual;
        let is_token = |&rule: &usize| match grammar.lexical.roles[rule] {
            RuleRole::Skipped(_) => is_contextual,
            role => matches!(role, RuleRole::Token(_)),
        };
        for rule in (0..grammar.names.rules.len()).filter(is_token) {
            lexicon.rules.entry(grammar.names.rules[rule].symbol).or_insert(rule);
        }
        lexicon.find_stand_ins();
        lexicon.find_lexemes(starts);
        lexicon.contest = lexicon.find_contest();
        if matches!(lexicon.contest, Contest::All | Contest::Modes) {
            let is_withheld = |&rule: &usize| grammar.lexical.is_lexical(rule) && !is_token(&rule);
            let withheld =
                (0..grammar.names.rules.len()).filter(is_withheld).map(|rule| grammar.names.rules[rule].symbol);
            lexicon.withheld = withheld.filter(|token| !lexicon.stand_ins.contains_key(token)).collect();
            lexicon.find_wildcards();
            lexicon.lexemes.extend(lexicon.rules.keys());
        }
        let mut lexemes = std::mem::take(&mut lexicon.lexemes);
        lexemes.sort_unstable_by_key(|&lexeme| (lexicon.rank(lexeme), lexeme));
        lexemes.dedup();
        lexicon.lexemes = lexemes;
        lexicon.find_skipped();
        if lexicon.contest == Contest::Literals {
            lexicon.find_keywords();
        }
        lexicon
    }

    /// One that skips nothing and parses tokens as the rules that they are.
    pub fn verbatim(grammar: &'a Grammar) -> Lexicon<'a> {
        Lexicon {
            grammar,
            contest: Contest::None,
            lexemes: Vec::new(),
            blanks: Vec::new(),
            skipped: Vec::new(),
            reserved: FxHashSet::default(),
            loose: FxHashSet::default(),
            wildcards: FxHashMap::default(),
            withheld: FxHashSet::default(),
            stand_ins: FxHashMap::default(),
            is_over_octets: false,
            folds_case: (grammar.syntax.entries.iter().filter(|entry| entry.rule().is_none()))
                .find_map(|entry| case_option(grammar, entry))
                .unwrap_or(false),
            rules: FxHashMap::default(),
            matchers: std::iter::repeat_with(OnceCell::new).take(grammar.cfg.symbol_count()).collect(),
            patterns: RefCell::new(Patterns::new(&grammar.syntax, &grammar.names, limits::TOKEN_STEPS)),
        }
    }

    fn find_lexemes(&mut self, starts: &[Nonterminal]) {
        let cfg = &*self.grammar.cfg;
        let mut seen = vec![false; cfg.symbol_count()];
        let mut todo: Vec<Symbol> = cfg.starts.iter().chain(starts).copied().map(Symbol::Nonterminal).collect();
        while let Some(symbol) = todo.pop() {
            if std::mem::replace(&mut seen[cfg.slot(symbol)], true) {
                continue;
            }
            let Some(phrase) = symbol.nonterminal().filter(|&rule| !self.is_token(rule)) else {
                let is_letter = self.character(symbol).is_some_and(char::is_alphanumeric);
                self.loose
                    .extend((is_letter || matches!(self.kind(symbol), Some(TerminalKind::Piece(_)))).then_some(symbol));
                self.lexemes.push(symbol);
                continue;
            };
            let right_sides = cfg.productions_of(phrase).iter().map(|&production| cfg.rhs(production));
            let members = right_sides.clone().filter_map(|rhs| rhs.first().filter(|_| rhs.len() == 1).copied());
            let members: Vec<Symbol> = members.filter(|&member| self.character(member).is_some()).collect();
            // A class such as `[^"]` holds the space without being about it, but `[ \n]` is.
            let is_blank = || self.grammar.characters(symbol).iter().all(|&(_, upper)| upper <= ' ');
            if cfg.kind(phrase) == Kind::Class && !is_blank() || members.len() >= SMALLEST_SET {
                self.loose.extend(members);
            }
            todo.extend(right_sides.flatten());
        }
    }

    fn find_stand_ins(&mut self) {
        let (syntax, names) = (&*self.grammar.syntax, &self.grammar.names);
        let source = Source { text: &syntax.text, notation: &syntax.notation };
        let mut rules: Vec<usize> = self.rules.values().copied().collect();
        rules.sort_unstable();
        for rule in rules {
            let entry = &syntax.entries[names.rules[rule].entries[0]];
            let Some(name) = (syntax.notation.dialect.means.emitted_as)(source, entry) else { continue };
            let item = Item { span: entry.span, kind: ItemKind::Name { name: name.into(), angled: false } };
            names.symbol(&item).into_iter().for_each(|token| self.stand_ins.entry(token).or_default().push(rule));
        }
    }

    /// Whether a literal such as `--` starts with another, so that only the longest match tells the two apart. A
    /// textbook grammar has no lexer to do that.
    fn has_compound_signs(&self) -> bool {
        let texts = self.lexemes.iter().filter_map(|&lexeme| Some(self.fixed_text(lexeme)?.0));
        let signs = FxHashSet::from_iter(texts.filter(|text| text.bytes().all(|byte| byte.is_ascii_punctuation())));
        let starts_with_another = |sign: &&str| sign.len() > 1 && signs.contains(&sign[..1]);
        self.grammar.lexical.basis != Basis::Textbook && signs.iter().any(starts_with_another)
    }

    fn find_contest(&self) -> Contest {
        let (syntax, names) = (&*self.grammar.syntax, &self.grammar.names);
        let means = &syntax.notation.dialect.means;
        let source = Source { text: &syntax.text, notation: &syntax.notation };
        let steers = |&rule: &usize| {
            (means.token_use)(source, &syntax.entries[names.rules[rule].entries[0]]) == TokenUse::Steering
        };
        let is_pattern = |&lexeme: &Symbol| !self.loose.contains(&lexeme) && self.matcher(lexeme).is_some();
        match means.lexing {
            Lexing::Generated if self.rules.values().any(steers) => Contest::Modes,
            Lexing::Generated if !self.rules.is_empty() => Contest::All,
            _ if !self.lexemes.iter().any(is_pattern) && !self.has_compound_signs() => Contest::None,
            Lexing::Contextual => Contest::Expected,
            _ => Contest::Literals,
        }
    }

    fn find_wildcards(&mut self) {
        let grammar = self.grammar;
        // The single characters are pieces of the class on their own, unless it leaves them out.
        let characters: Vec<Symbol> = self.lexemes.iter().copied().filter(|&it| self.character(it).is_some()).collect();
        for &lexeme in &self.lexemes {
            let mut excluded = Vec::new();
            match (self.kind(lexeme), exception(grammar, lexeme)) {
                (Some(TerminalKind::Piece(_)), _) => excluded.clone_from(&characters),
                (Some(TerminalKind::Described(_)), Some(item)) => {
                    item.walk(&mut |it| excluded.extend(grammar.names.symbol(it)))
                }
                _ => continue,
            }
            self.wildcards.insert(lexeme, excluded);
        }
    }

    fn find_skipped(&mut self) {
        let (grammar, mut patterns) = (self.grammar, self.patterns.borrow_mut());
        let (mut is_declared, mut is_complete) = (false, true);
        for (rule, role) in grammar.lexical.roles.iter().enumerate() {
            let &RuleRole::Skipped(origin) = role else { continue };
            let is_inferred = origin == Origin::Inferred;
            // Nobody means `"/*" any* "*/"` to run on to the last comment of the input.
            patterns.wildcards_yield = is_inferred || grammar.syntax.notation.has(Features::WILDCARDS_YIELD);
            patterns.folds_case = self.folds_case;
            let matcher = Matcher::of(grammar, grammar.names.rules[rule].symbol, Some(rule), &mut patterns);
            is_declared |= !is_inferred;
            is_complete &= is_inferred || matcher.is_some();
            // A sketch such as `comment ::= any*` would skip the whole input.
            let is_usable = |matcher: &Matcher| !is_inferred || !matcher.matches("a") && !matcher.matches("\n");
            self.skipped.extend(matcher.filter(is_usable).map(|matcher| (matcher, Some(rule))));
        }
        patterns.wildcards_yield = grammar.syntax.notation.has(Features::WILDCARDS_YIELD);
        let directives = grammar.syntax.directives().filter(|directive| directive.kind == DirectiveKind::Skipped);
        for item in
            directives.flat_map(|directive| &directive.symbols).filter(|item| grammar.names.rule_at(item).is_none())
        {
            let matcher = Matcher::of_item(item, &mut patterns).filter(|_| item.name().is_none());
            is_declared = true;
            is_complete &= matcher.is_some();
            self.skipped.extend(matcher.map(|matcher| (matcher, None)));
        }
        drop(patterns);
        // A file that has its own lexer, and in it a token that matches a space, leaves nothing to be taken for granted.
        let takes_space = |&lexeme: &Symbol| self.length(lexeme, " ", &mut 0) == Some(1);
        let has_lexer = matches!(self.contest, Contest::All | Contest::Modes | Contest::Expected);
        if !(is_complete && (is_declared || has_lexer && self.lexemes.iter().any(takes_space))) {
            self.blanks = WHITE_SPACE.into_iter().filter(|&c| c == ' ' || !self.is_spelt(c)).collect();
        }
    }

    /// Whether some token is about this white space, so that it means something.
    fn is_spelt(&self, blank: char) -> bool {
        let matches = |lexeme, text: &str| self.length(lexeme, text, &mut 0) == Some(text.len());
        self.lexemes.iter().any(|&lexeme| {
            (matches(lexeme, &blank.to_string()) || blank == '\n' && matches(lexeme, "\r\n"))
                && !matches(lexeme, "a")
                && !self.loose.contains(&lexeme)
        })
    }

    fn find_keywords(&mut self) {
        let (grammar, mut words) = (self.grammar, Vec::new());
        words.extend(self.lexemes.iter().filter_map(|&lexeme| self.fixed_text(lexeme)));
        let lists = grammar.names.rules.iter().zip(&grammar.lexical.roles);
        for (list, _) in lists.filter(|(_, role)| **role == RuleRole::List { reserves: true }) {
            for (_, rule) in list.definitions(&grammar.syntax) {
                rule.walk(&mut |item| {
                    let literal = grammar.names.symbol(item).filter(|_| !matches!(item.kind, ItemKind::Regex(_)));
                    words.extend(literal.and_then(|literal| self.fixed_text(literal)));
                });
            }
        }
        // One letter or a number, as in `"x"` or `"0"`, only wins where it is expected.
        words.retain(|(word, _)| word.chars().nth(1).is_some() && word.contains(char::is_alphabetic));
        let key = |(word, ignore_case): (&str, bool)| {
            (if ignore_case { word.to_ascii_lowercase() } else { word.to_owned() }, ignore_case)
        };
        self.reserved = words.into_iter().map(key).collect();
    }

    pub fn is_reserved(&self, word: &str) -> bool {
        !self.reserved.is_empty()
            && (self.reserved.contains(&(word.to_owned(), false))
                || self.reserved.contains(&(word.to_ascii_lowercase(), true)))
    }

    /// A token that is not regular is parsed as the rule that it is.
    pub fn is_token(&self, rule: Nonterminal) -> bool {
        let symbol = Symbol::Nonterminal(rule);
        self.rules.contains_key(&symbol) && self.matcher(symbol).is_some()
    }

    /// Of two lexemes that match the same text, the lower wins: a literal, and then the earlier rule.
    pub fn rank(&self, lexeme: Symbol) -> usize {
        match self.rules.get(&lexeme) {
            Some(rule) if self.contest == Contest::All || self.fixed_text(lexeme).is_none() => 1 + rule,
            None if self.matcher(lexeme).is_some() => 1 + self.grammar.names.rules.len(),
            _ => 0,
        }
    }

    pub fn kind(&self, lexeme: Symbol) -> Option<&'a TerminalKind> {
        Some(self.grammar.names.terminals[lexeme.terminal()?].text())
    }

    /// The text of a literal, and whether its case is ignored.
    pub fn fixed_text(&self, lexeme: Symbol) -> Option<(&'a str, bool)> {
        if let TerminalKind::Literal { text, ignore_case } = self.kind(lexeme)?
            && !self.stand_ins.contains_key(&lexeme)
        {
            Some((text, *ignore_case || self.folds_case))
        } else {
            None
        }
    }

    /// Whether it is a literal that wins by being longer even where it is not expected. One with a space in it, such as
    /// `") "`, is layout and no token.
    pub fn always_competes(&self, lexeme: Symbol) -> bool {
        self.contest == Contest::Literals && self.fixed_text(lexeme).is_some_and(|(text, _)| !text.contains(' '))
    }

    fn character(&self, lexeme: Symbol) -> Option<char> {
        self.fixed_text(lexeme)?.0.parse().ok()
    }

    /// A named or described terminal also matches its own name.
    pub fn name(&self, lexeme: Symbol) -> Option<&'a str> {
        let info = &self.grammar.names.terminals[lexeme.terminal()?];
        match &info.kind {
            TerminalKind::Token(name) if name.len() == info.span.len() => Some(self.grammar.syntax.slice(info.span)),
            TerminalKind::Token(name) | TerminalKind::Described(name) => Some(name),
            _ => None,
        }
    }

    /// Whether it is a name for the end of the input, such as ANTLR's `EOF`.
    pub fn is_end(&self, lexeme: Symbol) -> bool {
        match self.kind(lexeme) {
            Some(TerminalKind::Token(name)) => END_NAMES.contains(&name.as_str()) && !self.rules.contains_key(&lexeme),
            kind => kind == Some(&TerminalKind::End),
        }
    }

    /// `None` for a literal, and for what only has a name.
    pub fn matcher(&self, lexeme: Symbol) -> Option<&Matcher> {
        let grammar = self.grammar;
        let of_rule = |rule: Option<usize>| {
            let own = rule
                .and_then(|rule| case_option(grammar, &grammar.syntax.entries[grammar.names.rules[rule].entries[0]]));
            let mut patterns = self.patterns.borrow_mut();
            patterns.folds_case = own.unwrap_or(self.folds_case);
            Matcher::of(grammar, lexeme, rule, &mut patterns)
        };
        let build = || {
            let stand_ins = self.stand_ins.get(&lexeme).into_iter().flatten().copied().map(Some);
            let rules = self.fixed_text(lexeme).is_none().then(|| self.rules.get(&lexeme).copied());
            rules.into_iter().chain(stand_ins).filter_map(of_rule).reduce(Matcher::or)
        };
        self.matchers[self.grammar.cfg.slot(lexeme)].get_or_init(build).as_ref()
    }

    /// How much of the start of `text` a lexeme matches, whatever others do. `steps` counts the characters read.
    pub fn length(&self, lexeme: Symbol, text: &str, steps: &mut usize) -> Option<usize> {
        match (self.fixed_text(lexeme), self.matcher(lexeme)) {
            _ if self.withheld.contains(&lexeme) => None,
            (Some((literal, ignore_case)), _) => starts_with(text, literal, ignore_case),
            (_, Some(matcher)) => matcher.length(text, steps),
            _ if self.is_end(lexeme) && text.is_empty() => Some(0),
            _ => self.name_length(lexeme, text),
        }
    }

    pub fn name_length(&self, lexeme: Symbol, text: &str) -> Option<usize> {
        starts_with(text, self.name(lexeme)?, self.grammar.syntax.notation.has(Features::IGNORE_CASE))
    }

    /// Whether a space may stand between two tokens.
    pub fn skips_spaces(&self) -> bool {
        self.blanks.contains(&' ') || self.skipped.iter().any(|(matcher, _)| matcher.matches(" "))
    }
}

fn case_option(grammar: &Grammar, entry: &Entry) -> Option<bool> {
    let syntax = &*grammar.syntax;
    (syntax.notation.dialect.means.ignores_case)(Source { text: &syntax.text, notation: &syntax.notation }, entry)
}

fn starts_with(text: &str, word: &str, ignore_case: bool) -> Option<usize> {
    text.get(..word.len())
        .filter(|start| *start == word || ignore_case && start.eq_ignore_ascii_case(word))
        .map(str::len)
}

pub(super) fn is_inside_word(text: &str, at: usize) -> bool {
    text[..at].ends_with(is_word_character) && text[at..].starts_with(is_word_character)
}

/// It has values from 80 to FF and none above. A letter such as `é` that is written as itself is no value.
fn is_over_octets(grammar: &Grammar) -> bool {
    let cfg = &*grammar.cfg;
    let mut highest = '\0';
    for (item, symbol) in cfg.own_productions().flat_map(|production| cfg.steps(production)) {
        let upper = symbol.terminal().and_then(|_| Some(grammar.characters(symbol).last()?.1)).unwrap_or_default();
        if !upper.is_ascii() && !grammar.syntax.slice(grammar.map.items[item]).is_ascii() {
            return false;
        }
        highest = highest.max(upper);
    }
    ('\u{80}'..='\u{ff}').contains(&highest)
}
