//! What each name and literal of a file refers to.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::name_habits::{is_never_keyword, marked_uses, numbered_uses};
use super::{CoreRule, Lexical, Nonterminal, Precedence, RuleRole, Symbol, Terminal};
use crate::syntax::{DirectiveKind, EMPTY_WORDS, Features, Item, ItemKind, Notation, Rule, Span, Syntax, TokenKind};

/// A name that heads one or more rules.
#[derive(Clone)]
pub(crate) struct NamedRule {
    pub name: SmolStr,
    /// A terminal for a token rule.
    pub symbol: Symbol,
    pub head: Span,
    pub angled: bool,
    /// The entries that hold its rules, in order.
    pub entries: SmallVec<[usize; 1]>,
    /// It heads a rule in the text, and not only one that a macro implies.
    pub written: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum TerminalKind {
    End,
    Literal {
        text: SmolStr,
        ignore_case: bool,
    },
    /// A named token: declared, defined by a token rule, or just used.
    Token(SmolStr),
    Regex(SmolStr),
    /// Prose, or a construct that is not context-free, by its text.
    Described(SmolStr),
    /// The characters that the classes of the file do not tell apart.
    Piece(Vec<(char, char)>),
    /// Whatever a broken or external rule derives.
    Opaque(Nonterminal),
}

impl TerminalKind {
    /// Two terminals with one key match the same text.
    pub fn key(&self) -> TerminalKind {
        match self {
            TerminalKind::Literal { text, ignore_case: true } => {
                TerminalKind::Literal { text: text.to_ascii_lowercase().into(), ignore_case: true }
            }
            other => other.clone(),
        }
    }
}

#[derive(Clone)]
pub(crate) struct TerminalInfo {
    pub kind: TerminalKind,
    /// Its first appearance.
    pub span: Span,
    pub precedence: Option<Precedence>,
    /// A directive, a token rule or the notation itself makes it known.
    pub declared: bool,
    /// The literal or the regex that a named token stands for.
    pub alias: Option<TerminalKind>,
}

impl TerminalInfo {
    /// What it matches: for a named token with an alias, that.
    pub fn text(&self) -> &TerminalKind {
        self.alias.as_ref().unwrap_or(&self.kind)
    }
}

pub(crate) enum Meaning {
    Known(Symbol),
    /// A terminal that has no id yet.
    New(TerminalKind),
    Empty,
    Core(CoreRule),
}

/// Which rules stand for one terminal each.
#[derive(Clone, Copy)]
pub(super) enum TokenRules<'a> {
    None,
    /// Those that the notation makes tokens.
    Declared,
    /// All that the lexer deals with.
    Of(&'a Lexical),
}

#[derive(Clone)]
pub(crate) struct Names {
    pub rules: Vec<NamedRule>,
    pub terminals: Vec<TerminalInfo>,
    notation: Notation,
    /// The index in `rules` of each nonterminal that is a rule.
    nonterminal_rules: Vec<usize>,
    rule_indices: FxHashMap<SmolStr, usize>,
    terminal_ids: FxHashMap<TerminalKind, Terminal>,
    /// The token that `"*"` is, in a file where `'*'` is another.
    twins: FxHashMap<SmolStr, Terminal>,
    /// Only its quotes tell such twins apart.
    pub(super) text: Arc<str>,
}

impl Names {
    pub(super) fn new(syntax: &Syntax, tokens: TokenRules) -> Names {
        let mut names = Names {
            rules: Vec::new(),
            terminals: Vec::new(),
            notation: syntax.notation.clone(),
            nonterminal_rules: Vec::new(),
            rule_indices: FxHashMap::with_capacity_and_hasher(syntax.entries.len(), Default::default()),
            terminal_ids: FxHashMap::default(),
            twins: FxHashMap::default(),
            text: Arc::clone(&syntax.text),
        };
        names.intern(TerminalKind::End, Span::default());
        let is_token_rule = |rule: &Rule| syntax.notation.is_token_rule(rule.name());
        let has_parser_rules = !syntax.rules().all(|(_, rule)| is_token_rule(rule));
        for (entry, rule) in syntax.rules() {
            let is_declared = has_parser_rules && is_token_rule(rule) && !matches!(tokens, TokenRules::None);
            names.define(rule, entry, syntax.entries[entry].rule().is_some(), is_declared, tokens);
        }
        for directive in syntax.directives().filter(|directive| directive.kind == DirectiveKind::Tokens) {
            names.declare_tokens(syntax, &directive.symbols);
        }
        names.rule_indices.extend(numbered_uses(syntax, &names));
        names.rule_indices.extend(marked_uses(syntax, &names));
        names.part_twins(syntax);
        for (level, directive) in syntax.directives().enumerate() {
            let DirectiveKind::Precedence(associativity) = directive.kind else { continue };
            for item in &directive.symbols {
                let Some(terminal) = names.terminal(item) else { continue };
                let ranks_reductions = syntax.notation.has(Features::RANKED_REDUCTIONS);
                names.terminals[terminal].precedence =
                    Some(Precedence { level: level as u32, associativity, ranks_reductions });
                names.terminals[terminal].declared = true;
            }
        }
        names
    }

    fn define(&mut self, rule: &Rule, entry: usize, written: bool, is_declared: bool, tokens: TokenRules) {
        let key = SmolStr::new(self.key(rule.name()));
        if let Some(&index) = self.rule_indices.get(&key) {
            let known = &mut self.rules[index];
            if written && !known.written {
                (known.head, known.written) = (rule.head.span, true);
            }
            if rule.overrides {
                known.entries.clear();
            }
            if known.entries.last() != Some(&entry) {
                known.entries.push(entry);
            }
            return;
        }
        let name = SmolStr::new(rule.name());
        let index = self.rules.len();
        let lexical = if let TokenRules::Of(lexical) = tokens { Some(lexical) } else { None };
        let symbol = if let Some(twin) = lexical.and_then(|lexical| lexical.twin_of(index)) {
            self.rules[twin].symbol
        } else if is_declared || lexical.is_some_and(|lexical| lexical.is_lexical(index)) {
            let terminal = self.declare(&name, rule.head.span);
            if (is_declared || lexical.is_some_and(|lexical| matches!(lexical.roles[index], RuleRole::Token(_))))
                && let [only] = &rule.alternatives[..]
                && let [literal @ Item { kind: ItemKind::Literal { .. }, .. }] = &only.items[..]
            {
                self.alias(terminal, literal);
            }
            Symbol::Terminal(terminal)
        } else {
            self.nonterminal_rules.push(self.rules.len());
            Symbol::Nonterminal(Nonterminal::new(self.nonterminal_rules.len() - 1))
        };
        self.rule_indices.insert(key, self.rules.len());
        let entries = smallvec::smallvec![entry];
        self.rules.push(NamedRule {
            name,
            symbol,
            head: rule.head.span,
            angled: rule.head.is_angled(),
            entries,
            written,
        });
    }

    fn declare_tokens(&mut self, syntax: &Syntax, symbols: &[Item]) {
        let mut last = None;
        for item in symbols {
            match (item.name(), last.take()) {
                (Some(name), _) => last = Some(self.declare(name, item.span)),
                // In yacc, `%token A 'b'` declares two tokens; only "…" is an alias.
                _ if self.notation.has(Features::CHARACTER_TOKENS) && syntax.slice(item.span).starts_with('\'') => {}
                (None, Some(terminal)) => self.alias(terminal, item),
                (None, None) => {}
            }
        }
    }

    /// In Bison, `'*'` is the token with that character's code, and `"*"` is the token that has this alias, or else
    /// one of its own. Where a file has both, the string is set apart, and the text is left to the character.
    fn part_twins(&mut self, syntax: &Syntax) {
        if !self.notation.has(Features::CHARACTER_TOKENS) {
            return;
        }
        let source = crate::syntax::Source { text: &syntax.text, notation: &syntax.notation };
        let quoted_by = |quote: char| {
            let tokens = syntax.tokens().filter(|token| token.kind == TokenKind::Quoted);
            let tokens = tokens.filter(move |token| syntax.slice(token.span).starts_with(quote));
            tokens.filter_map(move |token| match source.atom(token).kind {
                ItemKind::Literal { text, .. } if text.len() == 1 => Some((text, token.span)),
                _ => None,
            })
        };
        let strings = Vec::from_iter(quoted_by('"'));
        if strings.is_empty() {
            return;
        }
        let mut characters = FxHashSet::from_iter(quoted_by('\'').map(|(text, _)| text));
        for (text, span) in strings.into_iter().filter(|(text, _)| characters.remove(text)) {
            let literal = TerminalKind::Literal { text: text.clone(), ignore_case: false };
            let aliased = self.terminal_ids.remove(&literal);
            let twin = aliased.unwrap_or_else(|| self.declare(syntax.slice(span), span));
            self.terminals[twin].alias = Some(literal);
            self.twins.insert(text, twin);
        }
    }

    fn declare(&mut self, name: &str, span: Span) -> Terminal {
        let terminal = self.intern(TerminalKind::Token(self.key(name).into()), span);
        self.terminals[terminal].declared = true;
        terminal
    }

    fn alias(&mut self, terminal: Terminal, item: &Item) {
        if let Some(kind) = self.written_terminal(item) {
            self.terminal_ids.entry(kind.key()).or_insert(terminal);
            self.terminals[terminal].alias = Some(kind);
        }
    }

    pub fn intern(&mut self, kind: TerminalKind, span: Span) -> Terminal {
        *self.terminal_ids.entry(kind.key()).or_insert_with(|| {
            let built_in_tokens = self.notation.dialect.means.built_in_tokens;
            let built_in = matches!(&kind, TerminalKind::Token(name) if built_in_tokens.contains(&name.as_str()));
            self.terminals.push(TerminalInfo { kind, span, precedence: None, declared: built_in, alias: None });
            Terminal::new(self.terminals.len() - 1)
        })
    }

    /// The terminal that an item is, with a new id if need be.
    pub fn terminal(&mut self, item: &Item) -> Option<Terminal> {
        match self.meaning(item, false)? {
            Meaning::Known(symbol) => symbol.terminal(),
            Meaning::New(kind) => Some(self.intern(kind, item.span)),
            Meaning::Empty | Meaning::Core(_) => None,
        }
    }

    /// The symbol that a name, literal or regex is.
    pub fn symbol(&self, item: &Item) -> Option<Symbol> {
        match self.meaning(item, false)? {
            Meaning::Known(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// `alone`: the item is a whole alternative. `None` for an item with parts, or a class.
    pub fn meaning(&self, item: &Item, alone: bool) -> Option<Meaning> {
        let known_or_new = |kind: TerminalKind| {
            self.terminal_ids.get(&kind.key()).map_or(Meaning::New(kind), |&id| Meaning::Known(Symbol::Terminal(id)))
        };
        if let ItemKind::Literal { text, .. } = &item.kind
            && let Some(&twin) = self.twins.get(text)
            && self.text.as_bytes().get(item.span.start()) == Some(&b'"')
        {
            return Some(Meaning::Known(Symbol::Terminal(twin)));
        }
        let ItemKind::Name { name, angled } = &item.kind else {
            return if item.kind == ItemKind::Empty {
                Some(Meaning::Empty)
            } else {
                self.written_terminal(item).map(known_or_new)
            };
        };
        let rule = self.rule_index(name).map(|index| &self.rules[index]);
        // Some generators list `empty → <empty>` among their rules.
        if *angled && alone && rule.is_some_and(|rule| !rule.angled) && EMPTY_WORDS.contains(&name.as_str()) {
            return Some(Meaning::Empty);
        }
        // Beside `<int> ::= int`, the bare word is a keyword.
        if let Some(rule) = rule.filter(|rule| *angled || !rule.angled || self.notation.has(Features::HIDING)) {
            return Some(Meaning::Known(rule.symbol));
        }
        let ignores_case = self.notation.has(Features::IGNORE_CASE);
        let token = TerminalKind::Token(if ignores_case { self.key(name).into() } else { name.clone() });
        let known = self.terminal_ids.get(&token).copied();
        let is_other_token = |&terminal: &Terminal| rule.is_none_or(|rule| rule.symbol != Symbol::Terminal(terminal));
        if let Some(terminal) = known.filter(|&terminal| self.terminals[terminal].declared).filter(is_other_token) {
            return Some(Meaning::Known(Symbol::Terminal(terminal)));
        }
        let empty_words = if *angled { &EMPTY_WORDS } else { self.notation.dialect.means.empty_words };
        let spells_empty = |word: &&str| name == word || !self.notation.is_fixed() && name.eq_ignore_ascii_case(word);
        if alone && empty_words.iter().any(spells_empty) {
            return Some(Meaning::Empty);
        }
        if self.notation.has(Features::CORE_RULES)
            && let Some(core) = CoreRule::named(name)
        {
            return Some(Meaning::Core(core));
        }
        let shouts = name.len() > 1
            && rule.is_none()
            && !name.contains(char::is_lowercase)
            && name.starts_with(char::is_alphabetic);
        let is_token = shouts || !self.notation.has(Features::BARE_PUNCTUATION) && is_never_keyword(name);
        let is_keyword = self.notation.has(Features::ANGLED_NAMES) && !is_token;
        let is_character = name.parse::<char>().is_ok() || name.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let literal = !angled && !self.notation.is_fixed() && (is_keyword || is_character || rule.is_some());
        Some(known_or_new(if literal {
            TerminalKind::Literal { text: name.clone(), ignore_case: false }
        } else {
            token
        }))
    }

    fn written_terminal(&self, item: &Item) -> Option<TerminalKind> {
        match &item.kind {
            ItemKind::Literal { text, ignore_case } => {
                Some(TerminalKind::Literal { text: text.clone(), ignore_case: *ignore_case })
            }
            ItemKind::Regex(pattern) => Some(TerminalKind::Regex(pattern.clone())),
            _ => None,
        }
    }

    /// Two spellings with one key are one name.
    pub fn key<'a>(&self, name: &'a str) -> Cow<'a, str> {
        if self.notation.has(Features::IGNORE_CASE) { name.to_lowercase().into() } else { name.into() }
    }

    pub fn rule_index(&self, name: &str) -> Option<usize> {
        self.rule_indices.get(self.key(name).as_ref()).copied()
    }

    /// The rules that `<term add_op>` names, where it is two or more names that lack the brackets between them.
    pub fn run_together(&self, name: &str) -> Option<Vec<usize>> {
        let rules = name.split_whitespace().map(|word| self.rule_index(word)).collect::<Option<Vec<usize>>>()?;
        (rules.len() > 1 && !self.rules.iter().any(|rule| rule.name.contains(' '))).then_some(rules)
    }

    /// The index of the rule that an item refers to.
    pub fn rule_at(&self, item: &Item) -> Option<usize> {
        self.rule_index(item.name()?).filter(|&index| self.symbol(item) == Some(self.rules[index].symbol))
    }

    pub fn index_for(&self, nonterminal: Nonterminal) -> usize {
        self.nonterminal_rules[nonterminal]
    }

    pub fn rule_for(&self, nonterminal: Nonterminal) -> &NamedRule {
        &self.rules[self.index_for(nonterminal)]
    }

    /// The nonterminals that are rules have the lowest ids.
    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        (0..self.nonterminal_rules.len()).map(Nonterminal::new)
    }

    pub fn has_token_rules(&self) -> bool {
        self.rules.len() > self.nonterminal_rules.len()
    }

    /// Whether a rule or a terminal has this name.
    pub fn is_taken(&self, name: &str) -> bool {
        let bare_literal = TerminalKind::Literal { text: name.into(), ignore_case: false };
        let is_bare = |&terminal: &Terminal| self.terminals[terminal].span.len() == name.len();
        self.rule_index(name).is_some()
            || self.terminal_ids.contains_key(&TerminalKind::Token(self.key(name).into()))
            || self.terminal_ids.get(&bare_literal).is_some_and(is_bare) && !self.notation.has(Features::ANGLED_NAMES)
    }
}

impl NamedRule {
    /// The name as a `start=` setting must have it.
    pub fn setting_name(&self) -> String {
        if self.name.contains(' ') { format!("<{}>", self.name) } else { self.name.to_string() }
    }

    pub fn has_syntax_error(&self, syntax: &Syntax) -> bool {
        self.entries.iter().any(|&entry| syntax.entries[entry].error.is_some())
    }

    /// Its rules in the text, each with the index of its entry.
    pub fn definitions<'a>(&'a self, syntax: &'a Syntax) -> impl Iterator<Item = (usize, &'a Rule)> {
        self.entries.iter().flat_map(move |&index| {
            let entry = &syntax.entries[index];
            entry
                .rules()
                .iter()
                .filter(move |rule| entry.rule().is_some() || rule.name() == self.name)
                .map(move |rule| (index, rule))
        })
    }
}
