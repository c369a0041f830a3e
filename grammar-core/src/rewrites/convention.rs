//! How tightly operators usually bind, for a grammar that does not say.

use crate::syntax::Associativity::{self, Left, Right};

/// Loosest first, as in C and in mathematics. Names are compared without case.
const INFIXES: [(Associativity, &[&str]); 15] = [
    (Left, &[",", ";", "comma"]),
    (Right, &["=", ":=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "<-", "assign"]),
    (Right, &["?", "->", "=>", "→", "⇒", "implies"]),
    (Left, &["||", "or", "∨"]),
    (Left, &["&&", "and", "∧"]),
    (Left, &["|", "∪"]),
    (Left, &["xor"]),
    (Left, &["&", "∩"]),
    (Left, &["==", "!=", "<>", "~=", "===", "!==", "≠", "eq", "ne", "neq"]),
    (Left, &["<", ">", "<=", ">=", "≤", "≥", "lt", "gt", "le", "ge", "relop"]),
    (Left, &["<<", ">>"]),
    (Left, &["+", "-", "−", "plus", "minus", "add", "sub", "addop"]),
    (Left, &["*", "/", "%", "//", "×", "÷", "times", "star", "mul", "mult", "div", "divide", "slash", "mod", "mulop"]),
    (Right, &["^", "**", "↑", "pow", "power"]),
    (Left, &["."]),
];
/// Words that apply to the next operand alone. Others, such as `return`, take all that follows.
const TIGHT_WORDS: [&str; 14] =
    ["not", "neg", "minus", "plus", "sub", "bang", "tilde", "inc", "dec", "sizeof", "typeof", "new", "await", "star"];

/// How tightly an operator binds. The rows of the table are ten apart, which leaves room between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(pub i32);

impl Rank {
    /// An `if` without `else` yields to the `else`, and both to every operator.
    pub const SHORT_IF: Rank = Rank(-30);
    pub const ELSE: Rank = Rank(-20);
    /// `let x = a in …` reaches as far to the right as it can.
    pub const LOOSE_PREFIX: Rank = Rank(-10);
    /// An operator that convention does not know binds more loosely than arithmetic.
    pub const UNKNOWN: Rank = Rank(105);
    pub const SUM: Rank = Rank(110);
    /// Below the power, as in `-a ^ b`.
    pub const PREFIX: Rank = Rank(125);
    pub const JUXTAPOSITION: Rank = Rank(135);
    pub const POSTFIX: Rank = Rank(150);
    /// From `or` to `<`.
    const LOGICAL: std::ops::RangeInclusive<Rank> = Rank(30)..=Rank(90);

    pub fn of(text: &str) -> Option<Rank> {
        let row = INFIXES.iter().position(|(_, names)| names.iter().any(|name| name.eq_ignore_ascii_case(text)))?;
        Some(Rank(10 * row as i32))
    }

    /// Beside `and`, `<` or `:=`, and without `==`, `=` compares.
    pub fn among(text: Option<&str>, all: &[&str]) -> Rank {
        let is_logical =
            |text: &&str| *text == ":=" || Rank::of(text).is_some_and(|rank| Rank::LOGICAL.contains(&rank));
        let compares = text == Some("=") && !all.contains(&"==") && all.iter().any(is_logical);
        text.and_then(|text| Rank::of(if compares { "==" } else { text })).unwrap_or(Rank::UNKNOWN)
    }

    /// Of what stands before an operand: `length` symbols, of which the first may be a token with this text.
    pub fn of_prefix(first: Option<&str>, length: usize) -> Rank {
        let is_keyword = |text: &str| {
            text.len() > 1 && text.chars().all(char::is_alphabetic) && !TIGHT_WORDS.contains(&&*text.to_lowercase())
        };
        let is_cast = first == Some("(");
        if length > 1 && !is_cast || first.is_some_and(is_keyword) { Rank::LOOSE_PREFIX } else { Rank::PREFIX }
    }

    pub fn associativity(self) -> Associativity {
        let row = usize::try_from(self.0 / 10).ok().filter(|_| self.0 % 10 == 0).and_then(|row| INFIXES.get(row));
        row.map_or(Left, |&(associativity, _)| associativity)
    }
}
