//! A notation is data: one value tells the lexer and the parser how a file is written.

use std::sync::Arc;

use bitflags::bitflags;
use smol_str::SmolStr;

use super::Dialect;

bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Features: u128 {
        /// `#` starts a comment after a symbol. At the start of a line it always does, like `//`.
        const HASH_COMMENTS = 1;
        const SLASH_COMMENTS = 1 << 1;
        const DASH_COMMENTS = 1 << 2;
        const SEMICOLON_COMMENTS = 1 << 3;
        /// `/* … */`
        const C_COMMENTS = 1 << 4;
        /// `(* … *)`
        const PASCAL_COMMENTS = 1 << 5;

        /// Rules are named `<a>`, so a bare word is a terminal.
        const ANGLED_NAMES = 1 << 6;
        /// `< a >`
        const PADDED_NAMES = 1 << 7;
        /// `list item` is one name.
        const SPACED_NAMES = 1 << 8;
        const HYPHENS = 1 << 9;
        const PRIMES = 1 << 10;
        const DOTTED_NAMES = 1 << 11;
        /// `aSb` is three symbols.
        const SINGLE_LETTERS = 1 << 12;
        /// Names, and literals without `%s`, ignore case.
        const IGNORE_CASE = 1 << 13;

        /// A quote that is not closed is a mistake, not a terminal.
        const QUOTES = 1 << 14;
        const ESCAPES = 1 << 15;
        /// Punctuation that is no operator is a mistake, not a terminal.
        const STRICT = 1 << 16;
        /// Punctuation is written without quotes.
        const BARE_PUNCTUATION = 1 << 17;
        /// A body of one character, even `|` or `[`, is that terminal.
        const LONE_CHARACTERS = 1 << 18;
        /// Every `[…]` is a set of characters.
        const CLASSES = 1 << 19;

        /// `/` parts alternatives.
        const SLASH_BARS = 1 << 20;
        /// A bar before the first alternative is decoration, not an empty alternative.
        const LEADING_BARS = 1 << 21;
        /// `,` joins a sequence.
        const COMMAS = 1 << 22;
        /// `{ x }` does not repeat.
        const BRACES_GROUP = 1 << 23;
        /// `x ...` is one or more.
        const ELLIPSIS_REPEATS = 1 << 24;
        /// `1*3x`, `1#x`, `%x41` and `<prose>`.
        const PREFIX_COUNTS = 1 << 25;
        /// `a - b`
        const EXCEPTIONS = 1 << 26;
        /// `!x` and `&x`
        const PREDICATES = 1 << 27;
        /// `~x` is any character but `x`.
        const NEGATION = 1 << 28;
        /// `.` is any character.
        const WILDCARD = 1 << 29;
        /// `<x>` only hides `x` from the tree.
        const HIDING = 1 << 30;

        /// `{ … }` is code.
        const BRACE_CODE = 1 << 31;
        /// `<< … >>` is code.
        const ANGLE_CODE = 1 << 32;
        /// `name=x`
        const LABELS = 1 << 33;
        /// The first alternative that matches wins.
        const ORDERED = 1 << 34;
        /// The tool that reads this notation starts at the first rule.
        const FIRST_RULE_STARTS = 1 << 35;
        /// Spaces in a body are part of the text that it derives.
        const SPACING_MATTERS = 1 << 36;
        /// `%` starts a comment after a symbol, as in Prolog and TeX.
        const PERCENT_COMMENTS = 1 << 96;
        /// `!` starts a comment after a symbol, as in GOLD.
        const BANG_COMMENTS = 1 << 97;
        /// `!` parts alternatives, as ISO 14977 allows.
        const BANG_BARS = 1 << 98;
        /// Each alternative is an item of a list that is marked with `-`.
        const DASH_BULLETS = 1 << 99;
        /// Each line is an alternative, as in the standards of C and Java.
        const LINE_BARS = 1 << 100;
        /// A name before the defining symbol starts a rule even in the middle of a line.
        const SHARED_LINES = 1 << 102;
        /// `{ x }` is an optional part.
        const BRACES_OPTIONAL = 1 << 103;
        /// `'\"'` is two characters, since that quote needs no backslash there.
        const KEPT_BACKSLASHES = 1 << 104;
        /// `a + b` is a sequence.
        const PLUS_JOINS = 1 << 105;
        /// `[ x ]` is not optional.
        const SQUARES_GROUP = 1 << 106;
        /// `"\+"` is one character.
        const ESCAPED_MARKS = 1 << 107;
        /// `Ident(name)` is one token, which has a value.
        const PAYLOADS = 1 << 108;
        /// The text is no grammar that we read, so all of it is prose.
        const UNREAD = 1 << 101;
        /// `#` never starts a comment, not even at the start of a line.
        const NO_HASH_COMMENTS = 1 << 37;
        /// `{- … -}`
        const HASKELL_COMMENTS = 1 << 38;
        /// `3 * x` is `x` three times.
        const TIMES = 1 << 39;
        /// `(/ /)` is `[ ]`, and `(: :)` is `{ }`.
        const DIGRAPHS = 1 << 40;
        /// A backslash in a set of characters is just a backslash.
        const RAW_CLASSES = 1 << 41;
        /// `^` at the start of a set of characters is a member, and negates nothing.
        const LITERAL_CARETS = 1 << 42;
        /// An action before the end of an alternative takes a reduction of its own.
        const MID_RULE_ACTIONS = 1 << 43;
        /// Line breaks mean nothing: the next head ends a rule wherever it stands, and so does `%` a declaration.
        const FREE_LAYOUT = 1 << 44;
        /// A tool reads the whole file, so text between rules is an error and not a note for readers.
        const NO_PROSE = 1 << 45;
        /// `%%` parts the declarations, the rules and the code after them.
        const SECTIONS = 1 << 46;
        /// `'b'` is a token of its own; only `"b"` can be the alias of a named one.
        const CHARACTER_TOKENS = 1 << 47;
        /// Code may have strings between backticks, as in Go.
        const RAW_STRINGS = 1 << 120;
        /// The core rules of RFC 5234, such as `DIGIT`, need no definition.
        const CORE_RULES = 1 << 48;
        /// `"select"i` ignores case.
        const CASE_SUFFIX = 1 << 49;
        /// `','.item+` is a list with separators.
        const SEPARATED_LISTS = 1 << 50;
        /// `x*?` is one loop, which matches as little as it can.
        const LAZY_LOOPS = 1 << 51;
        /// `sum(A)` as a head names the rule's value, and has no parameter.
        const NAMED_VALUES = 1 << 52;
        /// An alternative has the precedence of its first terminal that has one, and not of its last terminal.
        const LEFTMOST_PRECEDENCE = 1 << 53;
        /// Precedence also chooses between two reductions.
        const RANKED_REDUCTIONS = 1 << 54;
        /// The tool refuses a second rule of one name, or drops the first.
        const SINGLE_DEFINITIONS = 1 << 55;
        /// In a token, `.` matches only what nothing else there does, so that a loop over it is lazy.
        const WILDCARDS_YIELD = 1 << 80;
    }
}

/// Several [`Features`] by their bare names, as a constant.
macro_rules! features {
    ($($name:ident)|+) => { $crate::syntax::Features::empty()$(.union($crate::syntax::Features::$name))+ };
}
pub(crate) use features;

/// What a bare bracket, `*`, `+` or `?` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Operator,
    Terminal,
    /// An operator where it looks like one: a suffix glued to its item, brackets around a bar or before a suffix.
    Mixed,
}

/// The characters that have a [`Role`]; a bracket stands for its pair.
pub(crate) const ROLE_CHARACTERS: [char; 6] = ['(', '[', '{', '*', '+', '?'];

/// Longer ones come before their prefixes.
pub(crate) const DEFINERS: [&str; 21] = [
    "::==", "::=", "::", ":==", ":=", ":-", "-->", "->", "==>", "=>", "<-", "→", "⟶", "➝", "⇒", "–>", "←", "⩴", "≔",
    "=", ":",
];

/// A dialect together with the habits of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Notation {
    pub dialect: &'static Dialect,
    pub definer: &'static str,
    pub terminator: Option<char>,
    pub features: Features,
    pub roles: [Role; 6],
    /// A symbol such as `e` that this file writes for the empty string.
    pub empty_word: Option<SmolStr>,
    /// Names of several words, in a file where a space otherwise parts two symbols. The longest come first.
    pub spaced_names: Arc<[SmolStr]>,
    /// The rules with parameters, as in `list(x) = x { "," x }`, and how many each has.
    pub macros: Arc<[(SmolStr, usize)]>,
}

impl Notation {
    /// What the dialect fixes, before any habit of a file.
    pub fn of(dialect: &'static Dialect) -> Notation {
        let Dialect { definer, terminator, features, roles, .. } = *dialect;
        let (empty_word, spaced_names, macros) = Default::default();
        Notation { dialect, definer, terminator, features, roles, empty_word, spaced_names, macros }
    }

    /// How many parameters the rule of this name has, if it has any.
    pub fn parameters_of(&self, name: &str) -> Option<usize> {
        self.macros.iter().find(|(known, _)| known == name).map(|&(_, count)| count)
    }

    /// Whether a file has a feature that its dialect does not bring.
    pub fn adds(&self, features: Features) -> bool {
        self.has(features) && !self.dialect.features.intersects(features)
    }

    pub fn has(&self, features: Features) -> bool {
        self.features.intersects(features)
    }

    /// Whether braces group by a habit such as `{ x }*`, whose authors also write `{ x }` for the same.
    pub fn has_both_kinds_of_braces(&self) -> bool {
        self.adds(Features::BRACES_GROUP) && !self.has(Features::ELLIPSIS_REPEATS | Features::BARE_PUNCTUATION)
    }

    pub fn role(&self, character: char) -> Role {
        let opener = match character {
            ')' => '(',
            ']' => '[',
            '}' => '{',
            other => other,
        };
        ROLE_CHARACTERS.iter().position(|&c| c == opener).map_or(Role::Terminal, |at| self.roles[at])
    }

    /// Whether a tool or a standard fixes the whole notation, so that the file need give no evidence.
    pub fn is_fixed(&self) -> bool {
        self.has(Features::STRICT)
    }

    /// Whether the defining symbol could not as well be an operator of the language being described.
    pub fn has_unmistakable_definer(&self) -> bool {
        matches!(self.definer, "::=" | "::==" | ":==" | "→" | "⟶" | "⩴" | "≔" | "➝")
    }

    /// Whether the rule of this name describes a token, which the other rules see as one terminal.
    pub fn is_token_rule(&self, name: &str) -> bool {
        (self.dialect.means.is_token_rule)(name)
    }

    /// What to write between alternatives.
    pub fn bar(&self) -> &'static str {
        self.dialect.writes.bar.unwrap_or(if self.has(Features::SLASH_BARS) { "/" } else { "|" })
    }

    /// A comment that holds `text` and changes nothing else, given a line of its own.
    pub fn comment(&self, text: &str) -> String {
        let marker = match () {
            _ if self.dialect.writes.block_comments => return format!("/* {text} */"),
            _ if self.has(Features::PASCAL_COMMENTS) => return format!("(* {text} *)"),
            _ if self.has(Features::SEMICOLON_COMMENTS) => ";",
            _ if self.has(Features::HASH_COMMENTS) => "#",
            _ if self.has(Features::SLASH_COMMENTS) => "//",
            _ if self.has(Features::DASH_COMMENTS) => "--",
            _ => "#",
        };
        format!("{marker} {text}")
    }
}
