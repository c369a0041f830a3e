//! Whether a grammar is written over tokens or over characters.

named_enum! {
    /// What the terminals of a grammar are. `docs/levels.md` says what follows from each.
    pub enum Level ("level") {
        /// A lexer stands before the grammar: the longest match wins, and white space parts tokens.
        Tokens = "tokens",
        /// Nothing is skipped and nothing is preferred.
        Characters = "characters",
    }
}
