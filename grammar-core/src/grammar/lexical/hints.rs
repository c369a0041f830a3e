//! What the name of a rule says about it. A name decides only what the right side leaves open.

/// One character of a word, as in `hex_digit` or `<any letter>`.
const CHARACTERS: &str = "any alpha alnum alphanum alphanumeric alphabetic anychar bit caracter caractere char character \
                          chiffre digit digito dígito hexdig hexdigit letra letter lettre buchstabe ziffer lowercase uppercase";
/// One token, as in `int_literal`.
const TOKENS: &str = "atom bin char character const constant date dec decimal digits double entero entier float hex \
                      hexadecimal id ident identificador identificateur identifier int integer label lit literal name \
                      nat natural nombre num number numeral numero número oct octal real str string symbol time token \
                      ufloat uint var variable word";
/// A whole operand, though it has but one letter, as in `var ::= "x" | "y"`.
const OPERANDS: &str = "atom id ident identifier name operand prop proposition reg register var variable";
/// A text that has no white space, as the start of a grammar.
const FORMATS: &str = "color colour date datetime duration email filename host hostname ip ipv isbn path phone semver time \
                       timestamp uri url urn uuid version";
/// A text that has several tokens, as the start of a grammar.
const PHRASES: &str = "exp expr expression formula list program sentence statement stmt sum term";
const BLANKS: &str =
    "blank blanks ignore ignored layout skip skipped space spaces spacing trivia whitespace whitespaces ws";
/// In English and its neighbours: `comentario`, `Kommentar`.
const COMMENT_STEMS: [&str; 4] = ["comment", "coment", "komment", "koment"];
const KEYWORDS: &str = "keyword keywords kw reserved reservada reservadas réservé cle clé schlüsselwort";
const UNRESERVED: &str = "contextual non nonreserved soft unreserved weak";
const TOKEN_LISTS: &str = "lexeme lexemes token tokens";

/// The words of a name or of prose, in lower case.
pub(super) struct Hints(Vec<String>);

impl Hints {
    /// Words end at all but letters, and before a capital that follows a small letter.
    pub fn of(name: &str) -> Hints {
        let mut words: Vec<String> = Vec::new();
        let mut before = ' ';
        for c in name.chars() {
            if c.is_alphabetic() {
                let starts_word = !before.is_alphabetic() || before.is_lowercase() && c.is_uppercase();
                words.extend(starts_word.then(String::new));
                words.last_mut().into_iter().for_each(|word| word.extend(c.to_lowercase()));
            }
            before = c;
        }
        Hints(words)
    }

    fn ends_with(&self, list: &str) -> bool {
        self.0.last().is_some_and(|last| is_in(last, list))
    }

    fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_in(word, list))
    }

    pub fn is_character(&self) -> bool {
        self.ends_with(CHARACTERS)
    }

    /// For prose, such as `any character but a quote`.
    pub fn mentions_character(&self) -> bool {
        self.has(CHARACTERS) && !self.ends_with(TOKENS) || self.is_character()
    }

    pub fn mentions_digit(&self) -> bool {
        self.has("digit digito dígito chiffre ziffer")
    }

    pub fn is_token(&self) -> bool {
        self.ends_with(TOKENS) || self.ends_with(FORMATS)
    }

    pub fn is_operand(&self) -> bool {
        self.ends_with(OPERANDS)
    }

    pub fn is_format(&self) -> bool {
        self.has(FORMATS) && !self.is_phrase()
    }

    pub fn is_phrase(&self) -> bool {
        self.ends_with(PHRASES)
    }

    pub fn is_blank(&self) -> bool {
        self.ends_with(BLANKS) && (self.0.len() == 1 || self.0[0] == "white" || self.ends_with("whitespace ws"))
    }

    pub fn is_comment(&self) -> bool {
        self.0.iter().any(|word| COMMENT_STEMS.iter().any(|stem| word.contains(stem)))
    }

    /// `block_comment`, but not `comment_text`.
    pub fn is_whole_comment(&self) -> bool {
        self.0.last().is_some_and(|last| COMMENT_STEMS.iter().any(|stem| last.contains(stem)))
    }

    pub fn is_keyword_list(&self) -> bool {
        self.has(KEYWORDS) || self.has("nonreserved unreserved") || self.0.concat().ends_with("keyword")
    }

    pub fn reserves(&self) -> bool {
        self.is_keyword_list() && !self.has(UNRESERVED)
    }

    pub fn is_token_list(&self) -> bool {
        self.0.len() == 1 && self.ends_with(TOKEN_LISTS)
    }
}

fn is_in(word: &str, list: &str) -> bool {
    // Most words are in no list, and a search for the text rules them out quickly.
    list.contains(word) && list.split(' ').any(|listed| listed == word)
}
