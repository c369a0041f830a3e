//! The [`Shape`] of each rule, from the bottom up, and whether the rule is a word.

use super::hints::Hints;
use super::shape::{Marks, Parts, Shape};
use crate::grammar::{Meaning, Names, Symbol, TerminalKind};
use crate::graph::Graph;
use crate::syntax::{Alternative, Item, ItemKind, Syntax};

/// More rules than this that lead to one another are a phrase structure. A word needs two or three, as in
/// `name ::= letter rest` with `rest ::= name | digit rest | ε`.
const LARGEST_WORD_CYCLE: usize = 3;
/// A rule for this many digits is for spelling, as those for octal digits and for all but zero are.
const FEWEST_DIGITS: usize = 7;

#[derive(Clone, Copy, Default)]
pub(super) struct Found {
    /// How it looks to the rules that use it.
    pub shape: Shape,
    /// It spells one word, which is never empty.
    pub is_word: bool,
    /// Its own right side puts parts in a row; and a space is one of those.
    pub has_joints: bool,
    pub has_spaces: bool,
}

pub(super) struct Survey {
    pub rules: Vec<Found>,
    /// Which rule names which.
    pub uses: Graph,
}

struct Surveyor<'a> {
    syntax: &'a Syntax,
    names: &'a Names,
    rules: Vec<Found>,
    /// Some terminal is a whole word, so the file is not just about letters.
    has_keywords: bool,
    /// For each rule, whether its place or its capitals say that it is for the lexer.
    is_set_apart: Vec<bool>,
    /// The rules that lead to one another with the one under way, if they are few.
    cycle: Vec<usize>,
    own: Found,
}

impl Survey {
    pub fn new(syntax: &Syntax, names: &Names) -> Survey {
        let (mut edges, mut has_keywords) = (Vec::new(), false);
        for (from, rule) in names.rules.iter().enumerate() {
            for (_, rule) in rule.definitions(syntax) {
                rule.walk(&mut |item| match (names.rule_at(item), &item.kind) {
                    (Some(to), _) => edges.push((from as u32, to as u32)),
                    (_, ItemKind::Name { name: text, .. } | ItemKind::Literal { text, .. }) if !has_keywords => {
                        has_keywords = text.chars().filter(|c| c.is_alphabetic()).nth(1).is_some()
                            && !matches!(names.meaning(item, true), Some(Meaning::Empty));
                    }
                    _ => {}
                });
            }
        }
        let uses = Graph::from_edges(names.rules.len(), &edges);
        let rules = vec![Found::default(); names.rules.len()];
        let is_set_apart = super::convention::set_apart(syntax, names, &uses);
        let mut surveyor =
            Surveyor { syntax, names, rules, has_keywords, is_set_apart, cycle: Vec::new(), own: Found::default() };
        let components = uses.components();
        for members in components.iter() {
            let members: Vec<usize> = members.iter().map(|&rule| rule as usize).collect();
            surveyor.component(&members, components.is_cyclic(&uses, members[0]));
        }
        Survey { rules: surveyor.rules, uses }
    }
}

impl<'a> Surveyor<'a> {
    fn component(&mut self, members: &[usize], is_cyclic: bool) {
        let is_large = members.len() > LARGEST_WORD_CYCLE;
        self.cycle = if is_cyclic && !is_large { members.to_vec() } else { Vec::new() };
        let mut marks = if is_cyclic { Marks::LOOP } else { Marks::empty() };
        if is_large {
            marks |= Marks::IRREGULAR | Marks::PARTED;
            members.iter().for_each(|&rule| self.rules[rule].shape = Shape::part(Parts::KEYWORD).marked(marks));
        }
        // Edges go round a cycle once, and then the joints that they make go round it.
        for _ in 0..=2 * self.cycle.len() {
            for &rule in members {
                self.own = Found::default();
                let alternatives = self.meant_alternatives(rule);
                let shape = match alternatives.is_empty() {
                    true => Shape::part(Parts::KEYWORD),
                    false => self.choice(alternatives, false),
                };
                let single = shape.single.filter(|_| !is_cyclic);
                self.rules[rule] = Found { shape: Shape { single, ..shape.marked(marks) }, ..self.own };
            }
        }
        members.iter().filter(|_| !is_large).for_each(|&rule| self.settle(rule));
    }

    fn alternatives(&self, rule: usize) -> Vec<&'a Alternative> {
        self.names.rules[rule].definitions(self.syntax).flat_map(|(_, rule)| &rule.alternatives).collect()
    }

    /// Without a `" "` that stands for the empty string, as in `<arguments> ::= <argument> <arguments> | " "`.
    fn meant_alternatives(&self, rule: usize) -> Vec<&'a Alternative> {
        let mut alternatives = self.alternatives(rule);
        let is_space = |item: &Item| matches!(&item.kind, ItemKind::Literal { text, .. } if text == " ");
        let is_phrase = |it: &&Alternative| it.items.len() > 1 && !it.items.iter().any(is_space);
        let has_space = alternatives.iter().any(|it| matches!(&it.items[..], [only] if is_space(only)));
        if has_space && alternatives.iter().any(is_phrase) && !Hints::of(&self.names.rules[rule].name).is_blank() {
            alternatives.retain(|it| !matches!(&it.items[..], [only] if is_space(only)));
        }
        alternatives
    }

    /// Decides what a rule is, now that its right side is known.
    fn settle(&mut self, rule: usize) {
        let (shape, hints) = (self.rules[rule].shape, Hints::of(&self.names.rules[rule].name));
        let is_word = self.is_word(rule, shape, &hints);
        let one = |part| Shape { single: shape.single, ..Shape::part(part) };
        let shape = match shape.single {
            _ if is_word && shape.nullable => {
                let marks = Marks::JOINT | Marks::GLUED | Marks::SPELT | Marks::SOLID | shape.marks & Marks::ANY_TEXT;
                Shape { marks, ..shape }
            }
            _ if is_word => shape.as_word(),
            Some(2..) if hints.is_operand() => one(Parts::WORD),
            Some(2..) if hints.is_character() => shape.as_set(),
            Some(FEWEST_DIGITS..) if shape.lone == Parts::PREFIX => shape.as_set(),
            Some(2..) if !shape.lone.intersects(Parts::SET | Parts::WORD) && shape.lone != Parts::EXPONENT => {
                one(Parts::FEW)
            }
            // Sloppy or in prose, as in `letter ::= "a-z"` and `digit ::= any of the ten digits`.
            None if hints.is_character() && self.is_loosely_one_character(rule, shape) => {
                Shape::set(if hints.mentions_digit() { Parts::DIGITS } else { Parts::LETTERS })
            }
            _ => shape,
        };
        self.rules[rule] = Found { shape, is_word: is_word && !shape.nullable, ..self.rules[rule] };
    }

    /// A choice of whole words, as in `character ::= "hero" | "villain"`, is no set of characters. A set with a doubled
    /// bar is one, though it can be empty.
    fn is_loosely_one_character(&self, rule: usize, shape: Shape) -> bool {
        let is_choice_of_words = self.alternatives(rule).len() > 1 && !shape.lone.intersects(Parts::SET | Parts::ONE);
        !is_choice_of_words
            && (!shape.nullable || shape.lone.intersects(Parts::SET) && !shape.marks.contains(Marks::JOINT))
            && !shape.lone.intersects(Parts::WORDS)
            && !shape.marks.contains(Marks::IRREGULAR)
    }

    fn is_word(&mut self, rule: usize, shape: Shape, hints: &Hints) -> bool {
        let has = |marks| shape.marks.contains(marks);
        if has(Marks::IRREGULAR) || !has(Marks::JOINT) {
            return false;
        }
        // `NIL ::= "(" WS* ")"` is a token there, but not `PAIR ::= NAME WS NAME`, nor `ELSE_IF ::= "else" "if"`.
        let is_lexical = if self.rules[rule].has_spaces { !has(Marks::HOLDS_WORD) } else { has(Marks::SPELT) };
        if self.is_set_apart[rule] && is_lexical {
            return true;
        }
        let is_comment = hints.is_comment() && !shape.first.intersects(Parts::SET | Parts::WORDS);
        // As in `"{" [^}]* "}"`.
        let is_enclosed = has(Marks::ANY_TEXT)
            && !has(Marks::HOLDS_WORD)
            && Parts::PUNCTUATION.contains(shape.first)
            && !shape.nullable;
        if has(Marks::SPELT) && (is_comment || is_enclosed || self.is_quoted(rule, shape)) {
            return true;
        }
        let is_spelt = has(Marks::SPELT) || has(Marks::FEW_TOGETHER);
        let is_glued = has(Marks::GLUED)
            || has(Marks::BEFORE_DOT | Marks::AFTER_DOT) && is_spelt
            || has(Marks::FEW_TOGETHER | Marks::LOOP) && self.has_keywords;
        // In `factor ::= name | digit+`, one alternative is a token of its own.
        let offers_word = shape.lone.contains(Parts::WORD);
        let is_named = hints.is_token() && (has(Marks::SPELT) || is_glued) && (is_glued || !offers_word);
        !has(Marks::PARTED) && (is_named || is_glued && !has(Marks::LOOSE) && !offers_word)
    }

    /// Each alternative is one pair of quotes with something between them, perhaps after a letter as in `r"…"`.
    fn is_quoted(&mut self, rule: usize, shape: Shape) -> bool {
        let alternatives = self.alternatives(rule);
        let is_one_pair = |alternative: &Alternative| {
            let is_quote = |item: &&Item| {
                let shape = self.item(item, false, false);
                shape.lone == Parts::QUOTE && !shape.nullable
            };
            [0, 2, 6].contains(&alternative.items.iter().filter(is_quote).count())
        };
        shape.last == Parts::QUOTE
            && (Parts::QUOTE | Parts::ONE | Parts::JOINER).contains(shape.first)
            && shape.first.contains(Parts::QUOTE)
            && alternatives.into_iter().all(is_one_pair)
    }

    /// `is_inner`: something stands on both sides of it.
    fn choice<'b>(&mut self, alternatives: impl IntoIterator<Item = &'b Alternative>, is_inner: bool) -> Shape {
        Shape::choice(alternatives.into_iter().map(|alternative| self.sequence(&alternative.items, is_inner)))
    }

    fn sequence(&mut self, items: &[Item], is_inner: bool) -> Shape {
        items.iter().enumerate().fold(Shape::empty(), |before, (at, item)| {
            let next = self.item(item, items.len() == 1, is_inner || at > 0 && at + 1 < items.len());
            self.note_joint(before.last, next.first);
            before.then(next)
        })
    }

    fn note_joint(&mut self, left: Parts, right: Parts) {
        // The inside of `ws ::= " "+` says nothing about the rules that use it.
        if !left.is_empty() && !right.is_empty() && !(left & right).contains(Parts::SPACE) {
            self.own.has_joints = true;
            self.own.has_spaces |= (left | right).contains(Parts::SPACE);
        }
    }

    fn item(&mut self, item: &Item, alone: bool, is_inner: bool) -> Shape {
        match &item.kind {
            ItemKind::Name { name, .. } => match self.names.meaning(item, alone) {
                Some(Meaning::Known(Symbol::Nonterminal(rule))) => {
                    let rule = self.names.index_for(rule);
                    let nests = is_inner && self.cycle.contains(&rule);
                    self.rules[rule].shape.marked(if nests { Marks::IRREGULAR } else { Marks::empty() })
                }
                Some(Meaning::Known(Symbol::Terminal(terminal))) => named(self.names.terminals[terminal].text(), name),
                Some(Meaning::New(kind)) => named(&kind, name),
                Some(Meaning::Core(core)) => self.sequence(&core.body(item.span, self.syntax, self.names), false),
                Some(Meaning::Empty) | None => Shape::empty(),
            },
            ItemKind::Literal { text, .. } => Shape::literal(text),
            ItemKind::Class(class) => Shape::class(class),
            ItemKind::Regex(pattern) => regex(pattern),
            ItemKind::Described(_) => described(self.syntax.slice(item.span)),
            ItemKind::Empty | ItemKind::MidRuleAction => Shape::empty(),
            ItemKind::Predicate(_) => Shape::empty().marked(Marks::IRREGULAR),
            ItemKind::Group(alternatives) => self.choice(alternatives, is_inner),
            ItemKind::Repeat { body, min, max } => self.item(body, false, is_inner).repeated(*min, *max),
            ItemKind::Separated(pair) => {
                let [body, separator] = pair.each_ref().map(|item| self.item(item, false, true));
                body.then(separator.then(body).repeated(0, None))
            }
            ItemKind::Except(pair) => match self.item(&pair[0], false, true) {
                // `name - keyword` is a word of its own.
                word if word.lone.intersects(Parts::WORDS) && !word.marks.contains(Marks::JOINT) => {
                    Shape { lone: Parts::empty(), ..word.marked(Marks::JOINT | Marks::GLUED) }
                }
                other => other,
            },
        }
    }
}

fn named(kind: &TerminalKind, name: &str) -> Shape {
    match kind {
        TerminalKind::Literal { text, .. } => Shape::literal(text),
        TerminalKind::Regex(pattern) => regex(pattern),
        // `CHAR` and `CHARACTER` are keywords of SQL, and tokens of C.
        _ if name.starts_with("CHAR") => Shape::part(Parts::KEYWORD),
        _ => described(name),
    }
}

/// A name that no rule defines, or prose.
fn described(text: &str) -> Shape {
    match Hints::of(text) {
        hints if hints.mentions_character() => {
            Shape::set(if hints.mentions_digit() { Parts::DIGITS } else { Parts::LETTERS })
        }
        _ => Shape::part(Parts::KEYWORD),
    }
}

/// A regex is a token already, unless it is white space or one character.
fn regex(pattern: &str) -> Shape {
    let rest =
        ["\\s", "\\t", "\\n", "\\r", "\\f"].iter().fold(pattern.to_owned(), |rest, blank| rest.replace(blank, ""));
    if (pattern.contains("\\s") || pattern.contains(' ')) && rest.chars().all(|c| " []()|*+?:".contains(c)) {
        return Shape { nullable: pattern.ends_with(['*', '?']), ..Shape::part(Parts::SPACE) };
    }
    let plain = pattern.replace("\\d", "0");
    let is_number =
        plain.contains(|c: char| c.is_ascii_digit()) && !plain.contains(|c: char| c.is_alphabetic() || c == '^');
    let is_one_class = pattern.starts_with('[') && pattern.find(']') == Some(pattern.len() - 1);
    match pattern {
        "\\d" | "[0-9]" => Shape::set(Parts::DIGITS),
        _ if is_one_class && pattern.contains(char::is_alphanumeric) => Shape::set(Parts::LETTERS),
        _ if is_number => Shape::part(Parts::NUMBER).marked(Marks::SPELT),
        _ => Shape::part(Parts::WORD),
    }
}
