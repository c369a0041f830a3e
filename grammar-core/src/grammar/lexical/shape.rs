//! Whether a right side spells one word, or puts words together.
//!
//! Being regular does not tell: `name ("," name)*` is. What tells is which kinds of part stand next to each other. A
//! letter beside a letter must be inside a word, and a keyword or a comma beside anything must be between words. So a
//! [`Shape`] keeps the kinds of part that can come first and last, and each sequence or loop notes the *joints* that it
//! makes of them. In `letter (letter | digit)*` all joints are glued. In `name "=" digit+` one is glued and two are
//! parted, so that is no word.

use bitflags::bitflags;
use regex_syntax::hir::ClassUnicode;

/// A set of this many letters and digits is for spelling, as the ten digits are. `"x" | "y" | "z"` may be operands.
const SPELLING_SET: usize = 10;
/// A class of this many is for spelling too, as `[a-c]` is. `[eE]` is one letter in two cases.
const SPELLING_CLASS: usize = 3;

bitflags! {
    /// Kinds of part.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Parts: u16 {
        /// Any one digit.
        const DIGITS = 1 << 0;
        /// Any one character of a set that has letters.
        const LETTERS = 1 << 1;
        /// A rule for a few letters, such as `"a" | "b" | "c"`.
        const FEW = 1 << 2;
        /// One particular letter, or `_`.
        const LETTER = 1 << 3;
        /// `e` or `E`.
        const EXPONENT = 1 << 4;
        /// One particular digit, or the likes of `0x`.
        const PREFIX = 1 << 5;
        /// A word that starts as a number does.
        const NUMBER = 1 << 6;
        /// A word that goes on with a number, such as `.5` or `e10`.
        const TAIL = 1 << 7;
        /// Any other word.
        const WORD = 1 << 8;
        /// Also a named token, and a rule that is known to be a phrase.
        const KEYWORD = 1 << 9;
        const DOT = 1 << 10;
        const SIGN = 1 << 11;
        const QUOTE = 1 << 12;
        /// Punctuation that may be inside a word, such as `$` or `:`.
        const JOINER = 1 << 13;
        /// Other punctuation, tabs and line breaks.
        const SEPARATOR = 1 << 14;
        const SPACE = 1 << 15;

        const SET = Self::DIGITS.bits() | Self::LETTERS.bits();
        const ONE = Self::LETTER.bits() | Self::EXPONENT.bits() | Self::PREFIX.bits() | Self::FEW.bits();
        const PUNCTUATION =
            Self::DOT.bits() | Self::SIGN.bits() | Self::QUOTE.bits() | Self::JOINER.bits() | Self::SEPARATOR.bits();
        const WORDS = Self::NUMBER.bits() | Self::TAIL.bits() | Self::WORD.bits();
    }

    /// What was met in a right side, and in the rules that it uses, as far as those are no words.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Marks: u16 {
        /// Any joint at all.
        const JOINT = 1 << 0;
        /// A joint that can only be inside a word.
        const GLUED = 1 << 1;
        /// A joint that is between words, unless the rule is named as a token: the `-` of `2020-01`.
        const LOOSE = 1 << 2;
        /// A joint that can only be between words.
        const PARTED = 1 << 3;
        /// A number before a dot, and one after a dot. Together they are glued.
        const BEFORE_DOT = 1 << 4;
        const AFTER_DOT = 1 << 5;
        /// Two of a few letters. In a loop, and in a file with keywords, they are glued.
        const FEW_TOGETHER = 1 << 6;
        const LOOP = 1 << 7;
        /// A joint that even an address or a date would not have, such as two words in a row.
        const SPREAD = 1 << 8;
        /// A `+` or other punctuation that no address or date has.
        const OPERATOR = 1 << 9;
        /// A set for spelling, at any depth.
        const SPELT = 1 << 10;
        /// Anything but white space, at any depth.
        const SOLID = 1 << 11;
        /// Recursion that nests, or a predicate.
        const IRREGULAR = 1 << 12;
        /// A class that has the space and letters, as `[^"]` does.
        const ANY_TEXT = 1 << 13;
        /// A rule that is a word.
        const HOLDS_WORD = 1 << 14;
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Shape {
    pub first: Parts,
    pub last: Parts,
    /// The parts that can be all of it.
    pub lone: Parts,
    pub nullable: bool,
    pub marks: Marks,
    /// If it is always one character: how many letters and digits that can be.
    pub single: Option<usize>,
}

impl Shape {
    pub fn empty() -> Shape {
        Shape { nullable: true, ..Shape::default() }
    }

    pub fn part(part: Parts) -> Shape {
        let mut marks = Marks::empty();
        marks.set(Marks::SOLID, part != Parts::SPACE);
        marks.set(Marks::SPELT, part.intersects(Parts::SET));
        marks.set(Marks::HOLDS_WORD, part.intersects(Parts::WORDS));
        Shape { first: part, last: part, lone: part, nullable: false, marks, single: None }
    }

    /// Any one character of a set for spelling.
    pub fn set(part: Parts) -> Shape {
        Shape { single: Some(SPELLING_SET), ..Shape::part(part) }
    }

    pub fn marked(self, marks: Marks) -> Shape {
        Shape { marks: self.marks | marks, ..self }
    }

    pub fn literal(text: &str) -> Shape {
        let solid = text.trim();
        let mut shape = Shape::part(match solid.as_bytes() {
            [] if text.contains(' ') => Parts::SPACE,
            [b'e' | b'E'] => Parts::EXPONENT,
            [b'0'..=b'9'] | [b'0', b'a'..=b'z' | b'A'..=b'Z'] => Parts::PREFIX,
            [b'.'] => Parts::DOT,
            [b'+' | b'-'] => Parts::SIGN,
            [b'"' | b'\'' | b'`'] | br#"\""# | br#"""""# | b"'''" => Parts::QUOTE,
            [b'$' | b'#' | b'@' | b'%' | b'\\' | b':' | b'/' | b'!' | b'?' | b'&' | b'~' | b'^'] | [b'\\', _] => {
                Parts::JOINER
            }
            _ if solid.parse().is_ok_and(|c: char| c.is_alphabetic() || c == '_') => Parts::LETTER,
            _ if solid.contains(char::is_alphanumeric) => Parts::KEYWORD,
            _ => Parts::SEPARATOR,
        });
        shape.marks.set(Marks::SOLID, !solid.is_empty());
        shape.marks.set(Marks::OPERATOR, ["+", "!", "?", "&", "~", "^", "$", "\"", "'"].contains(&solid));
        shape.first = if text.starts_with(' ') { Parts::SPACE } else { shape.first };
        shape.last = if text.ends_with(' ') { Parts::SPACE } else { shape.last };
        shape.single = text.parse().ok().map(|c: char| usize::from(c.is_alphanumeric()));
        shape
    }

    pub fn class(class: &ClassUnicode) -> Shape {
        // The first hundreds of characters tell what a class is for.
        let members = || class.iter().flat_map(|range| range.start()..=range.end()).take(256);
        match members().filter(|c| c.is_alphanumeric()).take(SPELLING_CLASS).count() {
            SPELLING_CLASS if members().any(|c| c == ' ') => Shape::set(Parts::LETTERS).marked(Marks::ANY_TEXT),
            SPELLING_CLASS => {
                Shape::set(if members().any(char::is_alphabetic) { Parts::LETTERS } else { Parts::DIGITS })
            }
            _ => Shape::choice(members().map(|c| Shape::literal(c.encode_utf8(&mut [0; 4])))),
        }
    }

    /// The single characters among the alternatives are one set, in which a comma or a space is just a member.
    pub fn choice(alternatives: impl Iterator<Item = Shape>) -> Shape {
        let (mut singles, mut others): (Option<Shape>, Option<Shape>) = (None, None);
        for shape in alternatives {
            let group = if shape.single.is_some() { &mut singles } else { &mut others };
            *group = Some(group.map_or(shape, |group| group.or(shape)));
        }
        let singles = singles.map(|set| match set.single {
            Some(SPELLING_SET..) if !set.lone.contains(Parts::WORD) => set.as_set(),
            _ if set.marks.contains(Marks::SOLID) && set.lone.contains(Parts::SPACE) => {
                let part = set.lone.difference(Parts::SPACE);
                Shape { first: part, last: part, lone: part, ..set }
            }
            _ => set,
        });
        singles.into_iter().chain(others).reduce(Shape::or).unwrap_or_default()
    }

    /// Some single characters as a set for spelling.
    pub fn as_set(self) -> Shape {
        let has_letters = self.lone.intersects(Parts::LETTERS | Parts::LETTER | Parts::EXPONENT | Parts::FEW);
        Shape::set(if has_letters { Parts::LETTERS } else { Parts::DIGITS }).marked(self.marks & Marks::ANY_TEXT)
    }

    fn or(self, other: Shape) -> Shape {
        Shape {
            first: self.first | other.first,
            last: self.last | other.last,
            lone: self.lone | other.lone,
            nullable: self.nullable || other.nullable,
            marks: self.marks | other.marks,
            single: self.single.zip(other.single).map(|(one, other)| (one + other).min(SPELLING_SET)),
        }
    }

    pub fn then(self, next: Shape) -> Shape {
        if self == Shape::empty() {
            return next;
        }
        let unless_solid = |shape: Shape, parts: Parts| if shape.nullable { parts } else { Parts::empty() };
        Shape {
            first: self.first | unless_solid(self, next.first),
            last: next.last | unless_solid(next, self.last),
            lone: unless_solid(next, self.lone) | unless_solid(self, next.lone),
            nullable: self.nullable && next.nullable,
            marks: self.marks | next.marks | joints(self.last, next.first),
            single: None,
        }
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Shape {
        let again = if max.is_none_or(|max| max > 1) { joints(self.last, self.first) } else { Marks::empty() };
        let looped = if max.is_none() { Marks::LOOP } else { Marks::empty() };
        Shape { nullable: self.nullable || min == 0, single: None, ..self.marked(again | looped) }
    }

    /// How a rule that is a word looks to the rules that use it.
    pub fn as_word(self) -> Shape {
        let is_number = (Parts::DIGITS | Parts::PREFIX | Parts::NUMBER | Parts::TAIL | Parts::SIGN | Parts::DOT)
            .contains(self.first);
        let shape = match (Parts::DOT | Parts::EXPONENT).contains(self.first) {
            true => Shape { last: Parts::NUMBER, ..Shape::part(Parts::TAIL) },
            false => Shape::part(if is_number { Parts::NUMBER } else { Parts::WORD }),
        };
        shape.marked(Marks::SPELT)
    }
}

/// What it says that one of `left` stands before one of `right`.
fn joints(left: Parts, right: Parts) -> Marks {
    use Parts as P;
    let (numeric, any) = (P::DIGITS | P::NUMBER | P::PREFIX, P::all());
    let marks = P::JOINER | P::QUOTE | P::SIGN;
    let table = [
        (any, any, Marks::JOINT),
        // `ab`, `a1`, `_a`, `0x1F`, `1.5`, `1e5`
        (P::SET, P::SET | P::ONE | P::WORDS, Marks::GLUED),
        (P::ONE | P::WORDS, P::SET, Marks::GLUED),
        (P::PREFIX, P::WORDS, Marks::GLUED),
        (numeric, P::TAIL, Marks::GLUED),
        (numeric, P::DOT, Marks::BEFORE_DOT),
        (P::DOT, numeric, Marks::AFTER_DOT),
        (P::FEW, P::FEW, Marks::FEW_TOGETHER),
        // `1-2`, `a:b`, `a.b`, `10ul`
        (P::SET | P::NUMBER | P::FEW, marks, Marks::LOOSE),
        (P::LETTERS | P::FEW, P::DOT, Marks::LOOSE),
        (P::SET, P::KEYWORD, Marks::LOOSE | Marks::SPREAD),
        (P::NUMBER, P::NUMBER | P::WORD, Marks::LOOSE | Marks::SPREAD),
        (P::WORD, P::NUMBER, Marks::LOOSE | Marks::SPREAD),
        // `name.name`, `-name`, `name name`, `if name`, `name, name`
        (P::WORD, marks | P::DOT, Marks::PARTED),
        (P::SIGN | P::DOT, P::WORD, Marks::PARTED),
        (P::WORD, P::WORD | P::TAIL, Marks::PARTED | Marks::SPREAD),
        (P::KEYWORD | P::SEPARATOR | P::SPACE, any, Marks::PARTED | Marks::SPREAD),
        (any, P::SEPARATOR | P::SPACE, Marks::PARTED | Marks::SPREAD),
        (any.difference(P::SET), P::KEYWORD, Marks::PARTED | Marks::SPREAD),
    ];
    let found = table.into_iter().filter(|&(before, after, _)| left.intersects(before) && right.intersects(after));
    found.fold(Marks::empty(), |all, (.., marks)| all | marks)
}
