//! The dialects, a file for each: its data, its hooks for the lexer, its evidence, and how it is written back.
//!
//! This is the only module that may ask which dialect a file has. A test keeps it so.

mod abnf;
mod antlr;
mod bnf;
mod ebnf;
mod family;
mod foreign;
mod gbnf;
mod gocc;
mod grammar_kit;
mod instaparse;
mod iso;
mod lark;
mod lbnf;
mod lemon;
mod peg;
mod pegen;
mod python;
mod rfc2616;
mod rfc5234;
mod scanning;
mod sql;
mod textbook;
mod w3c;
mod wirth;
mod yacc;

pub use family::Family;
pub(crate) use foreign::foreign_tool;
pub(crate) use rfc5234::departures;

use crate::syntax::{Dialect, Entry, Features, Notation, Source};

/// A dialect as it competes for a file.
pub(crate) struct Entrant {
    pub family: Family,
    pub dialect: &'static Dialect,
    /// A file with one of these extensions is read in one of the dialects that claim it, and in no other.
    pub claims: &'static [&'static str],
    /// For a tool's dialect, strings of which every file with a mark has one. They only spare a trial reading, and are
    /// no evidence, since they may stand in a comment.
    pub hallmarks: &'static [&'static str],
    /// Whether an entry, as this dialect reads it, shows something that only this dialect has. A tool's dialect needs
    /// such a mark, or an extension that it claims.
    pub is_marked: fn(Source, &Entry) -> bool,
    /// Extensions that speak for this dialect, so that it needs no mark, though another may still win.
    pub favoured_by: &'static [&'static str],
    /// For a dialect that people write by hand: whether it fits what a first reading has shown. One that has no
    /// hallmarks needs only this.
    pub suits: Option<fn(&Traits) -> bool>,
    /// No tool fixes its comments, terminators and the like, so those are found in each file.
    pub has_habits: bool,
    /// What it costs to enter. A dialect that says less about a file pays more, so that it loses a tie.
    pub fee: u32,
}

/// What a file looks like when it is read in no dialect in particular.
pub(crate) struct Traits<'a> {
    pub notation: &'a Notation,
    pub has_operators: bool,
    pub has_literals: bool,
    pub quotes_punctuation: bool,
    /// It has rules such as `<comma> ::= ,`.
    pub defines_punctuation: bool,
}

impl Traits<'_> {
    fn has_bare_names(&self) -> bool {
        !self.notation.has(Features::ANGLED_NAMES)
    }
}

/// The dialect that leaves everything to a file's habits. The first reading is in it.
pub(crate) static GENERAL: &Entrant = &ebnf::ENTRANT;

impl Entrant {
    const fn new(family: Family, dialect: &'static Dialect) -> Entrant {
        Entrant {
            family,
            dialect,
            claims: &[],
            hallmarks: &[],
            is_marked: |_, _| false,
            favoured_by: &[],
            suits: None,
            has_habits: false,
            fee: 0,
        }
    }

    const fn by_hand(family: Family, dialect: &'static Dialect, suits: fn(&Traits) -> bool) -> Entrant {
        Entrant { suits: Some(suits), has_habits: true, ..Entrant::new(family, dialect) }
    }
}

pub(crate) static ENTRANTS: &[Entrant] = &[
    bnf::ENTRANT,
    ebnf::ENTRANT,
    textbook::ENTRANT,
    iso::ENTRANT,
    wirth::ENTRANT,
    w3c::ENTRANT,
    abnf::ENTRANT,
    rfc2616::ENTRANT,
    sql::ENTRANT,
    yacc::ENTRANT,
    antlr::ENTRANT,
    python::ENTRANT,
    grammar_kit::ENTRANT,
    gocc::ENTRANT,
    lbnf::ENTRANT,
    instaparse::ENTRANT,
    peg::ENTRANT,
    lark::ENTRANT,
    pegen::ENTRANT,
    gbnf::ENTRANT,
    lemon::ENTRANT,
];

impl Family {
    pub(crate) fn of(dialect: &Dialect) -> Family {
        ENTRANTS.iter().find(|entrant| entrant.dialect == dialect).map_or(Family::Bnf, |entrant| entrant.family)
    }

    pub(crate) fn entrant(self) -> &'static Entrant {
        ENTRANTS.iter().find(|entrant| entrant.family == self).unwrap_or(&ENTRANTS[0])
    }
}
