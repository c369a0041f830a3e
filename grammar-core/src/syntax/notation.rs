//! A notation is data: one value tells the lexer and the parser how a file is written.

use bitflags::bitflags;

named_enum! {
    /// A family of notations. `docs/notations.md` shows an example of each.
    pub enum Family ("notation") {
        /// `<a> ::= "x" <b> | ""`, with no operators.
        Bnf = "bnf",
        /// BNF with `( ) [ ] { } ? * +`.
        Ebnf = "ebnf",
        /// `E → E + T | ε`.
        Textbook = "textbook",
        /// ISO 14977.
        Iso = "iso",
        /// `a = b {c} .`
        Wirth = "wirth",
        /// The notation of the XML specification.
        W3c = "w3c",
        /// RFC 5234 and 7405.
        Abnf = "abnf",
        /// The older ABNF, with `|`.
        Rfc2616 = "rfc2616",
        /// The notation of the SQL standard.
        Sql = "sql",
        /// yacc and Bison.
        Yacc = "yacc",
        /// ANTLR.
        Antlr = "antlr",
        /// `a: b* [c]`, as in Python's grammar and Lark.
        Python = "python",
        /// JetBrains Grammar-Kit.
        GrammarKit = "grammar-kit",
        /// gocc.
        Gocc = "gocc",
        /// The labelled BNF of BNFC.
        Lbnf = "lbnf",
        /// Instaparse.
        Instaparse = "instaparse",
        /// `a <- b / !c d`.
        Peg = "peg",
    }
}

bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Features: u64 {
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
    }
}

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
pub(crate) const DEFINERS: [&str; 14] =
    ["::==", "::=", ":==", ":=", "-->", "->", "=>", "<-", "→", "⟶", "←", "⩴", "=", ":"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Notation {
    pub family: Family,
    pub definer: &'static str,
    pub terminator: Option<char>,
    pub features: Features,
    pub roles: [Role; 6],
}

impl Notation {
    /// What the family fixes. Detection fills in the rest from the file.
    pub fn of(family: Family) -> Notation {
        use Features as F;
        let c_like = F::C_COMMENTS | F::SLASH_COMMENTS | F::QUOTES | F::ESCAPES | F::STRICT;
        let rfc = F::SEMICOLON_COMMENTS | F::HYPHENS | F::IGNORE_CASE | F::QUOTES | F::PREFIX_COUNTS | F::STRICT;
        let loose = F::C_COMMENTS | F::ESCAPES;
        let first = F::FIRST_RULE_STARTS;
        let (definer, terminator, features) = match family {
            Family::Bnf | Family::Ebnf => ("::=", None, loose),
            Family::Textbook => ("→", None, loose),
            Family::Iso => ("=", Some(';'), loose | F::PASCAL_COMMENTS | F::COMMAS | F::EXCEPTIONS | F::QUOTES),
            Family::Wirth => ("=", Some('.'), loose),
            Family::W3c => ("::=", None, F::C_COMMENTS | F::QUOTES | F::CLASSES | F::EXCEPTIONS | F::WILDCARD),
            Family::Abnf => ("=", None, rfc | F::SLASH_BARS),
            Family::Rfc2616 => ("=", None, rfc),
            Family::Sql => ("::=", None, F::BRACES_GROUP | F::ELLIPSIS_REPEATS | F::LONE_CHARACTERS),
            Family::Yacc => (":", Some(';'), c_like | F::BRACE_CODE | F::HYPHENS | F::DOTTED_NAMES | first),
            Family::Antlr => {
                let lexical = F::CLASSES | F::NEGATION | F::WILDCARD;
                (":", Some(';'), c_like | lexical | F::BRACE_CODE | F::LABELS | F::ORDERED)
            }
            Family::Python => (":", None, loose | F::HASH_COMMENTS | F::QUOTES | F::LABELS | F::LEADING_BARS),
            Family::GrammarKit => {
                ("::=", Some(';'), c_like | F::HYPHENS | F::BRACES_GROUP | F::PREDICATES | F::ORDERED | first)
            }
            Family::Gocc => (":", Some(';'), c_like | F::ANGLE_CODE | F::WILDCARD | first),
            Family::Lbnf => ("::=", Some(';'), F::DASH_COMMENTS | F::QUOTES | F::ESCAPES | F::STRICT),
            Family::Instaparse => {
                let words = F::PASCAL_COMMENTS | F::QUOTES | F::ESCAPES | F::HYPHENS;
                ("=", None, words | F::HIDING | F::PREDICATES | F::SLASH_BARS | first)
            }
            Family::Peg => {
                let choice = F::SLASH_BARS | F::PREDICATES | F::ORDERED;
                ("<-", None, loose | choice | F::HASH_COMMENTS | F::QUOTES | F::CLASSES | F::WILDCARD)
            }
        };
        let plain = matches!(family, Family::Bnf | Family::Textbook | Family::Yacc | Family::Lbnf);
        let roles = [if plain { Role::Terminal } else { Role::Operator }; 6];
        Notation { family, definer, terminator, features, roles }
    }

    pub fn has(&self, features: Features) -> bool {
        self.features.intersects(features)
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
        matches!(self.definer, "::=" | "::==" | ":==" | "→" | "⟶" | "⩴")
    }

    /// Whether the rule of this name describes a token, which the other rules see as one terminal.
    pub fn is_token_rule(&self, name: &str) -> bool {
        match self.family {
            Family::Antlr => name.starts_with(char::is_uppercase),
            Family::Gocc => !name.starts_with(char::is_uppercase),
            Family::Python => name.len() > 1 && !name.contains(char::is_lowercase),
            _ => false,
        }
    }

    /// What to write between alternatives.
    pub fn bar(&self) -> &'static str {
        if self.has(Features::SLASH_BARS) && self.family != Family::Instaparse { "/" } else { "|" }
    }

    /// A comment that holds `text` and changes nothing else, given a line of its own.
    pub fn comment(&self, text: &str) -> String {
        let marker = match self.family {
            Family::Yacc | Family::W3c => return format!("/* {text} */"),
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
