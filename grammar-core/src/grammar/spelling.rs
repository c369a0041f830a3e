//! Symbols as text: in the author's spelling for people, and in one fixed spelling for programs.

use super::{Grammar, ItemId, Kind, ProductionId, Symbol, Terminal, TerminalKind};
use crate::level::Level;
use crate::syntax::{Span, TokenKind, is_space};
use crate::wording::shortened;

/// How the empty string is shown.
pub(crate) const EMPTY: &str = "ε";
/// Characters of an alternative or a group that a message quotes.
const LONGEST_QUOTE: usize = 90;

pub(crate) fn one_line(text: &str) -> String {
    text.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

impl Grammar {
    /// A symbol as the author wrote it. A helper is the text that it stands for.
    pub fn spell(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => self.spell_terminal(terminal),
            Symbol::Nonterminal(nonterminal) => match self.cfg.kind(nonterminal) {
                Kind::Rule if !self.rule_of(nonterminal).written => self.rule_of(nonterminal).name.to_string(),
                Kind::Rule => self.spell_name(&self.rule_of(nonterminal).name, self.rule_of(nonterminal).angled),
                Kind::Accept => "accept".to_owned(),
                Kind::Action => "{…}".to_owned(),
                Kind::Class if self.map.nonterminals[nonterminal].len() == 0 => set_text(&self.characters(symbol)),
                kind => match self.quote(self.map.nonterminals[nonterminal]) {
                    // The dots in `"a" | ... | "z"` mean nothing out of their place.
                    dots if kind == Kind::Class && dots.len() > 1 && dots.starts_with(['.', '…']) => {
                        class_text(&self.characters(symbol))
                    }
                    // What is left of `x+` after the first `x`.
                    plus if kind == Kind::Star && plus.ends_with('+') => format!("{}*", &plus[..plus.len() - 1]),
                    text => text,
                },
            },
        }
    }

    /// The name of a rule or a declared token, as it is written where it is defined.
    pub fn spell_suggestion(&self, name: &str) -> String {
        self.names
            .rule_index(name)
            .map_or_else(|| name.to_owned(), |index| self.spell_name(name, self.names.rules[index].angled))
    }

    pub fn spell_name(&self, name: &str, angled: bool) -> String {
        if angled { format!("<{name}>") } else { name.to_owned() }
    }

    pub fn spell_terminal(&self, terminal: Terminal) -> String {
        let info = &self.names.terminals[terminal];
        let written = self.syntax.slice(info.span);
        let implied =
            self.syntax.entry_at(info.span.start()).is_some_and(|entry| self.syntax.entries[entry].span == info.span);
        match &info.kind {
            TerminalKind::End => "$".to_owned(),
            TerminalKind::Opaque(rule) => format!("whatever {} derives", self.spell(Symbol::Nonterminal(*rule))),
            TerminalKind::Literal { text, .. }
                if written.is_empty()
                    || implied
                    || written == "$"
                    || written.contains(['\n', '\r'])
                    || written.starts_with(char::is_alphabetic) && written != text =>
            {
                format!("\"{}\"", text.escape_debug())
            }
            TerminalKind::Piece(ranges)
                if written.is_empty() || written.starts_with(['.', '…']) && written.len() > 1 =>
            {
                set_text(ranges)
            }
            _ => shortened(written.replace(['\n', '\r'], " "), LONGEST_QUOTE),
        }
    }

    /// A symbol in an example, where one character says more than the piece of a class that it is from.
    pub fn spell_example(&self, symbol: Symbol) -> String {
        self.example_character(symbol).map_or_else(|| self.spell(symbol), |c| format!("\"{}\"", c.escape_debug()))
    }

    /// The text that a symbol has in an example over characters, where neighbours are written as one text.
    pub fn example_text(&self, symbol: Symbol) -> Option<String> {
        (self.lexical.level() == Level::Characters).then_some(())?;
        match self.names.terminals[symbol.terminal()?].text() {
            TerminalKind::Literal { text, .. } => Some(text.to_string()),
            _ => self.example_character(symbol).map(String::from),
        }
    }

    pub fn example_character(&self, symbol: Symbol) -> Option<char> {
        let TerminalKind::Piece(ranges) = &self.names.terminals[symbol.terminal()?].kind else { return None };
        super::plainest(&super::classes::class_of(ranges))
    }

    /// The characters that a class or one of its pieces matches.
    pub fn characters(&self, symbol: Symbol) -> Vec<(char, char)> {
        let ranges = match symbol {
            Symbol::Nonterminal(class) => self
                .cfg
                .productions_of(class)
                .iter()
                .flat_map(|&piece| self.characters(self.cfg.rhs(piece)[0]))
                .collect(),
            Symbol::Terminal(piece) => match self.names.terminals[piece].text() {
                TerminalKind::Piece(ranges) => ranges.clone(),
                TerminalKind::Literal { text, .. } => text.chars().map(|c| (c, c)).collect(),
                _ => Vec::new(),
            },
        };
        super::classes::ranges(&super::classes::class_of(&ranges))
    }

    /// A name without `<>`, a literal between double quotes, and `$`.
    pub fn terminal_id(&self, terminal: Terminal) -> String {
        let info = &self.names.terminals[terminal];
        match &info.kind {
            TerminalKind::End => "$".to_owned(),
            TerminalKind::Literal { text, .. } => format!("\"{text}\""),
            TerminalKind::Token(name) if name.len() == info.span.len() => self.syntax.slice(info.span).to_owned(),
            TerminalKind::Token(name) | TerminalKind::Described(name) => name.to_string(),
            TerminalKind::Regex(pattern) => format!("/{pattern}/"),
            TerminalKind::Piece(ranges) => class_text(ranges),
            TerminalKind::Opaque(rule) => format!("<{}?>", self.rule_of(*rule).name),
        }
    }

    /// Some text of a rule on one line, without its comments and code.
    pub fn quote(&self, span: Span) -> String {
        shortened(self.quote_whole(span, usize::MAX), LONGEST_QUOTE)
    }

    fn quote_whole(&self, span: Span, dot: usize) -> String {
        let Some(entry) = self.syntax.entry_at(span.start()) else { return String::new() };
        let tokens = &self.syntax.entries[entry].tokens;
        let within = tokens[tokens.partition_point(|token| token.span.start() < span.start())..].iter();
        let within = within.take_while(|token| token.span.end() <= span.end()).take(1000);
        let mut text = String::new();
        let (mut end, mut dot) = (span.start(), Some(dot).filter(|&dot| dot <= span.end()));
        for token in within.filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Code)) {
            let dotted = dot.take_if(|dot| *dot <= token.span.start()).is_some();
            text.push_str(if dotted {
                " • "
            } else if token.span.start() > end {
                " "
            } else {
                ""
            });
            let mut written = self.syntax.slice(token.span).replace(['\n', '\r'], " ");
            if let Some(dot) = dot.take_if(|dot| *dot < token.span.end()) {
                written.insert(dot - token.span.start(), '•');
            }
            text.push_str(&written);
            end = token.span.end();
        }
        text.push_str(if dot.is_some() { " •" } else { "" });
        text.trim().to_owned()
    }

    /// An alternative as the author wrote it.
    pub fn alternative(&self, production: ProductionId) -> String {
        let (rhs, span) = (self.cfg.rhs(production), self.map.productions[production]);
        match rhs {
            [] => EMPTY.to_owned(),
            _ if self.is_implied(production) => self.sequence(rhs),
            _ if matches!(self.cfg.kind(self.cfg[production].lhs), Kind::Option | Kind::Star) => {
                self.quote(self.map.items[self.cfg.first_item(production)])
            }
            _ => self.quote(span),
        }
    }

    pub fn sequence(&self, symbols: &[Symbol]) -> String {
        let words: Vec<String> = symbols.iter().take(LONGEST_QUOTE).map(|&symbol| self.spell(symbol)).collect();
        if words.is_empty() { EMPTY.to_owned() } else { words.join(" ") }
    }

    fn is_implied(&self, production: ProductionId) -> bool {
        let entry = self.syntax.entry_at(self.map.productions[production].start());
        self.cfg.is_accepting(production) || entry.is_none_or(|entry| self.syntax.entries[entry].rule().is_none())
    }

    /// The alternative of a rule, and not of a group, that holds a production's text.
    pub fn outermost(&self, production: ProductionId) -> ProductionId {
        if matches!(self.cfg.kind(self.cfg[production].lhs), Kind::Rule | Kind::Accept) {
            return production;
        }
        let span = self.map.productions[production];
        let candidates = self.cfg.productions_of(self.map.owners[self.cfg[production].lhs]);
        let after = candidates.partition_point(|&candidate| self.map.productions[candidate].start() <= span.start());
        after.checked_sub(1).map_or(production, |at| candidates[at])
    }

    /// `expr → expr "+" term`
    pub fn production(&self, production: ProductionId) -> String {
        let production = self.outermost(production);
        format!("{} → {}", self.spell(Symbol::Nonterminal(self.cfg[production].lhs)), self.alternative(production))
    }

    /// If an item's dot stands before a character of a literal that was split: the items of its earlier ones.
    pub fn characters_before(&self, item: ItemId) -> Option<impl Iterator<Item = ItemId>> {
        let span = self.map.items[item];
        self.map.splits.binary_search(&span).ok()?;
        let earlier = (1..=self.cfg.dot(item)).map(move |back| item.back(back));
        Some(earlier.take_while(move |&earlier| self.map.items[earlier] == span))
    }

    /// Where an item's dot is in the text. That is inside a split literal, unless it has escapes or is a list of values.
    fn dot_offset(&self, item: ItemId) -> usize {
        let span = self.map.items[item];
        let inside = self.characters_before(item).map(Iterator::count).filter(|&count| count > 0).and_then(|count| {
            let text = Some(self.syntax.slice(span)).filter(|text| !text.contains('\\'))?;
            let start = text.find(['"', '\''])? + 1;
            Some(start + text[start..].char_indices().nth(count)?.0)
        });
        span.start() + inside.unwrap_or(0)
    }

    /// `expr → expr • "+" term`
    pub fn item(&self, item: ItemId) -> String {
        let production = self.outermost(self.cfg.production_at(item));
        let body = if self.is_implied(production) || self.cfg.rhs(production).is_empty() {
            let words = |symbols: &[Symbol]| symbols.iter().map(|&symbol| self.spell(symbol)).collect::<Vec<_>>();
            [words(self.cfg.before_dot(item)), vec!["•".to_owned()], words(self.cfg.after_dot(item))].concat().join(" ")
        } else {
            let text = self.quote_whole(self.map.productions[production], self.dot_offset(item));
            // A long alternative is cut on both sides of the dot.
            let cut =
                text.find('•').map_or(0, |dot| text.floor_char_boundary(dot.saturating_sub(LONGEST_QUOTE * 2 / 3)));
            shortened(if cut > 0 { format!("…{}", &text[cut..]) } else { text }, LONGEST_QUOTE + 10)
        };
        format!("{} → {body}", self.spell(Symbol::Nonterminal(self.cfg[production].lhs)))
    }
}

/// A set that nobody wrote. A letter in both its cases is from a literal that ignores case, and is shown as one.
fn set_text(ranges: &[(char, char)]) -> String {
    match *ranges {
        [(upper, _), (lower, _)] if ranges == super::classes::cases(upper, true) => format!("\"{lower}\""),
        _ => shortened(class_text(ranges), LONGEST_QUOTE),
    }
}

/// `[a-z_]`, or `[^"]` for a set that reaches the last character.
pub(crate) fn class_text(ranges: &[(char, char)]) -> String {
    let mut class = super::classes::class_of(ranges);
    let negated = ranges.last().is_some_and(|&(_, upper)| upper == char::MAX)
        && ranges.first().is_some_and(|&(lower, _)| lower == '\0');
    if negated {
        class.negate();
    }
    let show = |c: char| match c {
        '!'..='~' if !"]^-#\\".contains(c) => c.to_string(),
        _ => format!("#x{:02X}", c as u32),
    };
    let range = |lower: char, upper: char| {
        if lower == upper { show(lower) } else { format!("{}-{}", show(lower), show(upper)) }
    };
    // A hexadecimal digit after a code would run into it, so the plain ranges come first.
    let mut parts: Vec<String> = class.iter().map(|r| range(r.start(), r.end())).collect();
    parts.sort_by_key(|part| (part.contains('#'), part.starts_with('#')));
    match (negated, parts.is_empty()) {
        (true, true) => "[#x00-#x10FFFF]".to_owned(),
        _ => format!("[{}{}]", if negated { "^" } else { "" }, parts.concat()),
    }
}
