//! The kinds of parser that a grammar can be meant for.

named_enum! {
    /// The kind of parser that a grammar is meant for. It decides which findings are shown, and how gravely.
    pub enum Target ("target") {
        /// No parser in particular.
        All = "all",
        /// LL(1).
        Ll1 = "ll1",
        /// LR(0).
        Lr0 = "lr0",
        /// SLR(1).
        Slr1 = "slr1",
        /// LALR(1), as in yacc.
        Lalr1 = "lalr1",
        /// Canonical LR(1).
        Lr1 = "lr1",
        /// Ordered choice.
        Peg = "peg",
        /// A parser for any context-free grammar, or a reader. Only ambiguity matters.
        General = "general",
    }
}

impl Target {
    /// The name that textbooks use, such as `LALR(1)`.
    pub fn title(self) -> &'static str {
        match self {
            Target::All => "any parser",
            Target::Ll1 => "LL(1)",
            Target::Lr0 => "LR(0)",
            Target::Slr1 => "SLR(1)",
            Target::Lalr1 => "LALR(1)",
            Target::Lr1 => "LR(1)",
            Target::Peg => "PEG",
            Target::General => "a general parser",
        }
    }

    pub(crate) fn is_lr(self) -> bool {
        matches!(self, Target::Lr0 | Target::Slr1 | Target::Lalr1 | Target::Lr1)
    }
}
