//! The public names of the dialects.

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
        /// `a: b* [c]`, as in Python's reference grammar.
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
        /// Lark.
        Lark = "lark",
        /// pegen, which reads CPython's `.gram` files.
        Pegen = "pegen",
        /// The GBNF of llama.cpp.
        Gbnf = "gbnf",
        /// Lemon.
        Lemon = "lemon",
    }
}
