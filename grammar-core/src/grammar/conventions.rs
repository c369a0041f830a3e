//! The options of a parser generator that change which conflicts a grammar has, and what becomes of them.

use super::{Names, Symbol, Terminal, TerminalKind};
use crate::syntax::Generator;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conventions {
    /// Only `%prec` gives a production a precedence.
    pub needs_explicit_precedence: bool,
    /// The parser follows every action of a conflict that precedence leaves.
    pub is_glr: bool,
    /// A token that the lexer gives at the end of the input, so that a parser cannot tell it from `$`.
    pub end_token: Option<Terminal>,
}

impl Conventions {
    pub(super) fn of(generator: &Generator, names: &Names) -> Conventions {
        let numbered = generator.end_token.as_ref().and_then(|item| names.symbol(item)).and_then(Symbol::terminal);
        let is_built_in = |kind: &TerminalKind| matches!(kind, TerminalKind::Token(name) if name == "YYEOF");
        let built_in = || names.terminals.iter().position(|terminal| is_built_in(&terminal.kind)).map(Terminal::new);
        Conventions {
            needs_explicit_precedence: !generator.has_default_precedence,
            is_glr: generator.is_glr,
            end_token: numbered.or_else(built_in),
        }
    }
}
