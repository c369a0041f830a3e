//! What is odd about one token that is no name and no bracket.

use super::{Audit, Oddity, Place};
use crate::syntax::{EMPTY_WORDS, Features, TokenKind, is_space};

impl Audit<'_> {
    pub(super) fn punctuation(&mut self, place: Place) {
        let (facts, text) = (self.facts, place.text(0));
        let is_added = |feature| self.syntax.notation.adds(feature);
        let oddity = match place.tokens[place.at].kind {
            TokenKind::Punctuation => return self.terminal(place),
            TokenKind::Bar => return self.bar(place),
            // A `?` after a loop makes it lazy, and a `+` greedy.
            TokenKind::Suffix
                if place.is(-1, TokenKind::Suffix) && matches!((place.text(-1), text), ("?" | "*" | "+", "*")) =>
            {
                Some(Oddity::StackedSuffix)
            }
            // `digit*3`
            TokenKind::Suffix
                if text == "*"
                    && place.is_glued(0)
                    && place.is_glued(1)
                    && place.text(1).parse::<u8>().is_ok_and(|count| count > 1) =>
            {
                Some(Oddity::Shorthand)
            }
            TokenKind::Suffix if matches!(text, "*" | "+" | "?") => match place.text(-1) == place.moved_to(0).text(0) {
                true if place.is_edge(-2) && place.is_edge(1) => Some(Oddity::LoopOfItself),
                _ if self.has(Features::SINGLE_LETTERS) && place.is(-1, TokenKind::Word) => {
                    Some(Oddity::OperatorAmongLetters)
                }
                _ if place.looks_like_suffix() || place.is(-1, TokenKind::Close) && !place.precedes_operand() => None,
                // `[ item comma ? ]*`
                _ if facts.glues_suffixes && place.is(1, TokenKind::Close) && place.is_name(-1) => None,
                _ if self.is_spaced_suffix(place) => Some(Oddity::SpacedSuffix),
                _ => self.rare_operator(place.precedes_operand() && !place.is_glued(0) && text != "?"),
            },
            TokenKind::Suffix if text.starts_with(['.', '…']) => {
                let is_character = |offset| place.is(offset, TokenKind::Quoted) && place.text(offset).len() == 3;
                let is_letter =
                    |offset| is_character(offset) && place.text(offset).as_bytes()[1].is_ascii_alphanumeric();
                (is_letter(-1) && is_letter(1)).then_some(Oddity::LoopLikeRange)
            }
            TokenKind::Count if place.is_glued(0) && place.follows_operand() && !place.is_glued(1) => {
                Some(Oddity::CountLikeSuffix)
            }
            TokenKind::Count if !self.has(Features::PREFIX_COUNTS | Features::TIMES) => self.rare_operator(true),
            // No language subtracts a keyword or a set of characters, and no exception in words is by chance.
            TokenKind::Minus if text != "-" || self.takes_text_away(place) => None,
            TokenKind::Minus | TokenKind::Prefix => self.rare_operator(true),
            TokenKind::Class if text == "." => {
                if place.at + 1 == place.tokens.len() && place.at > 2 && place.follows_operand() {
                    self.note_each(Oddity::TerminalAtEnd, place.span());
                }
                self.rare_operator(true)
            }
            TokenKind::Class if text.starts_with('[') => {
                let could_be_option = is_added(Features::CLASSES) || self.has(Features::RAW_CLASSES);
                match could_be_option && self.holds_symbols(text) {
                    true => Some(Oddity::ClassLikeOption),
                    false => self.spells_word(text).then_some(Oddity::WordInClass),
                }
            }
            TokenKind::Code if is_added(Features::BRACE_CODE) => {
                let is_code = text.contains(['$', '=', ';', '(', '.']) && !text.contains(['"', '\'', '|'])
                    || text.contains("return");
                Some(if !is_code && self.holds_symbols(text) { Oddity::CodeLikeLoop } else { Oddity::Code })
            }
            // The actions of a tool's dialect start with no literal.
            TokenKind::Code if text.starts_with('{') && text[1..].trim_start().starts_with(['"', '\'']) => {
                (text.split_whitespace().count() > 2 && self.holds_symbols(text)).then_some(Oddity::CodeLikeLoop)
            }
            TokenKind::Described if self.has(Features::PAYLOADS) => {
                self.has_rule_in_payload(text).then_some(Oddity::RuleInPayload)
            }
            TokenKind::Comma if !place.follows_operand() || place.is(1, TokenKind::Close) => Some(Oddity::LeadingComma),
            TokenKind::Quoted if self.has(Features::BARE_PUNCTUATION) => {
                let inside = text.trim_matches(['"', '\'']);
                if facts.quoted.contains(inside)
                    && !matches!(inside, "|" | "<" | ">" | "#")
                    && !"()[]{}".contains(inside)
                {
                    self.note_as(Oddity::NeedlessQuotes, place.span(), inside);
                }
                None
            }
            _ => None,
        };
        oddity.into_iter().for_each(|oddity| self.note(oddity, place));
        let is_juxtaposed = place.follows_operand() && place.moved_to(place.at - 1).precedes_operand();
        let is_two_words = [-1, 0].iter().all(|&at| place.is(at, TokenKind::Word) && !facts.is_defined(place.text(at)));
        if is_juxtaposed
            && self.has(Features::COMMAS)
            && (self.has(Features::ANGLED_NAMES) || !facts.quoted.contains(",") || is_two_words)
        {
            self.note(Oddity::MissingComma, place);
        }
        let hangs = place.moved_to(2).starts_line(0) && place.at > 2;
        if hangs
            && place.starts_line(0)
            && !facts.has_bars
            && !facts.repeats_heads()
            && !place.is_edge(0)
            && !self.has(Features::LINE_BARS | Features::SLASH_BARS)
        {
            self.note_each(Oddity::LinesWithoutBars, place.span());
        }
    }

    /// `Literal(INTEGER)` is a token even beside a rule `Literal`, but `Call(arguments)` is rather two symbols.
    fn has_rule_in_payload(&self, token: &str) -> bool {
        let Some((name, value)) = token.strip_suffix(')').and_then(|call| call.split_once('(')) else { return false };
        let is_rule = self.facts.is_defined(value) || self.facts.is_defined(name) && value.contains(char::is_lowercase);
        is_rule && self.syntax.notation.parameters_of(name).is_none()
    }

    /// `word - "if"` or `[a-z] - vowel`.
    fn takes_text_away(&self, minus: Place) -> bool {
        let is_keyword = minus.is(1, TokenKind::Quoted) && minus.text(1).contains(char::is_alphabetic);
        minus.follows_operand() && (is_keyword || minus.is(-1, TokenKind::Class) || minus.is(1, TokenKind::Class))
    }

    fn is_spaced_suffix(&self, place: Place) -> bool {
        let is_between = place.precedes_operand() && !place.starts_line(1) && !place.is(-1, TokenKind::Close);
        let is_infix = is_between && place.text(0) != "?" && !self.facts.spaces_suffixes;
        let could_be_terminal = is_infix || self.has(Features::BARE_PUNCTUATION);
        !place.is_glued(0) && could_be_terminal && self.facts.quotes_punctuation() && !self.syntax.notation.is_fixed()
    }

    /// An operator that could as well be one of the language, unless the file would have quoted that.
    fn rare_operator(&self, is_rare: bool) -> Option<Oddity> {
        match self.facts.quotes_punctuation() || self.syntax.notation.is_fixed() {
            true => is_rare.then_some(Oddity::RareOperator),
            false => Some(if self.facts.literals > 0 && !is_rare {
                Oddity::RareOperator
            } else {
                Oddity::OperatorBetweenNames
            }),
        }
    }

    /// Whether the text between two brackets has a name of the grammar, or a quoted literal.
    fn holds_symbols(&self, bracketed: &str) -> bool {
        let padded = bracketed.get(1..bracketed.len() - 1).unwrap_or_default();
        let inside = padded.trim_matches(is_space);
        if inside.len() + 2 <= padded.len() && inside.starts_with(char::is_alphabetic) || is_word_like(inside) {
            return true;
        }
        let mut words = inside.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-');
        let is_range = |run: &[u8]| matches!(run, [end, b'"' | b'\'', b'-', b'"' | b'\''] if end.is_ascii_graphic() && *end != b',');
        let is_quoted = inside.len() > 2
            && inside.starts_with(['"', '\''])
            && inside[1..].contains(&inside[..1])
            && (inside.contains('|') || !inside.as_bytes().windows(4).any(is_range));
        let mut angled = inside.split('<').skip(1).filter_map(|rest| Some(rest.split_once('>')?.0));
        is_quoted
            || angled.any(|name| self.facts.is_defined(name))
            || inside.starts_with('<') && inside.ends_with('>') && inside.len() > 3
            || self.facts.is_defined(inside)
            || words.any(|word| word.len() > 1 && (self.facts.is_used(word) || self.facts.is_defined(word)))
    }

    /// Whether a set of characters has a name of the grammar in it, or what reads like one.
    fn spells_word(&self, class: &str) -> bool {
        let is_compound =
            |word: &str| word.split_once('_').is_some_and(|(one, other)| one.len() > 2 && other.len() > 2);
        let mut words = class.split(|c: char| !c.is_alphabetic() && c != '_' && c != '\\' && c != ':');
        let is_name = |word: &str| word.len() > 3 && self.facts.is_defined(word) || is_compound(word);
        !class.contains("\\p") && words.any(|word| !word.contains(['\\', ':']) && is_name(word))
    }

    /// Punctuation that some notation has for an operator, among other symbols, in a file that quotes some of its own.
    fn could_be_notation(&self, place: Place) -> bool {
        // A file that leaves far more bare than it quotes has only quoted what could be taken for notation.
        let quoted = self.facts.quoted_by_choice().count();
        let has_quoted = self.facts.quoted.len() > 1 && quoted > 0 && self.facts.bare.len() <= 4 * quoted;
        let is_listed = place.is_whole_alternative() || place.is_edge(-1) && place.text(0) == "!";
        // `consonant = letter - vowel`
        let is_lone_minus = place.text(0) == "-" && self.facts.bare.len() == 1 && self.facts.literals > 0;
        let is_exception =
            is_lone_minus && place.is_name(-1) && place.is_name(1) && place.text(-1) != place.moved_to(0).text(0);
        is_exception
            || has_quoted
                && !is_listed
                && ["/", "!", "~", "^", "$", "@", "\\", "&", "`", "...", ".."].contains(&place.text(0))
    }

    fn terminal(&mut self, place: Place) {
        let text = place.text(0);
        if text == "("
            && place.starts_line(0)
            && place.is_glued(1)
            && place.text(1).starts_with('*')
            && !place.is_edge(2)
            && !place.is_edge(-1)
        {
            self.note_each(Oddity::CommentAsSymbols, place.span());
        }
        if matches!(text, "$" | "$$") && is_value_of_action(place) {
            return self.note_each(Oddity::ActionAsSymbols, place.span());
        }
        if is_shorthand(place) {
            self.note(Oddity::Shorthand, place);
        } else if text == ">" && self.has(Features::ANGLED_NAMES) && closes_lost_angle(place) {
            self.note(Oddity::LostAngle, place);
        }
        if "()[]{}".contains(text) {
            if self.is_quoting
                && place.is_whole_alternative()
                && !self.has(Features::LONE_CHARACTERS)
                && self.facts.quotes_punctuation()
            {
                self.note(Oddity::Stray, place);
            }
            return;
        }
        if text == self.syntax.notation.definer && self.syntax.notation.has_unmistakable_definer() && !place.is_edge(-1)
        {
            return self.note(Oddity::SecondDefiner, place);
        }
        let is_defined_here = self.has(Features::LONE_CHARACTERS) && place.tokens.len() == 3;
        if self.is_quoting && !is_defined_here {
            self.note(Oddity::Stray, place);
        } else if self.facts.quoted.contains(text) {
            self.note(Oddity::AlsoQuoted, place);
        } else if self.could_be_notation(place) {
            self.note_as(Oddity::LikeNotation, place.span(), text);
        } else {
            self.note_as(Oddity::Bare, place.span(), text);
        }
        let is_word = |offset| {
            place.is(offset, TokenKind::Word)
                && !place.starts_line(offset)
                && !self.facts.is_defined(place.text(offset))
        };
        let words = (1..4).take_while(|&offset| is_word(offset)).count();
        let is_remark = words >= 3 && (2..4).all(|offset| place.text(offset).chars().all(char::is_lowercase));
        let opens_literals = text.parse().is_ok_and(|mark| self.facts.quote_marks.contains(&mark));
        let has_alternatives = self.facts.has_bars || self.facts.repeats_heads();
        match text {
            "'" | "’" | "′" if place.is_glued(0) && place.is(-1, TokenKind::Word) => {
                self.note(Oddity::GluedQuote, place)
            }
            _ if opens_literals && !place.is_whole_alternative() => self.note(Oddity::LoneQuote, place),
            "/" if !has_alternatives && !place.is_glued(0) && !place.is_glued(1) => {
                self.note(Oddity::SlashLikeBar, place)
            }
            "*" | "+" | "?" if place.looks_like_suffix() && !self.has(Features::SINGLE_LETTERS) => {
                self.note(Oddity::GluedTerminal, place)
            }
            "*" | "+" | "?" if self.facts.glues_suffixes && place.is_name(-1) && place.is(1, TokenKind::Close) => {
                self.note(Oddity::GluedTerminal, place)
            }
            "!" | "&" | "~" | "^" | "*"
                if self.facts.literals > 0
                    && place.is_glued(1)
                    && !(place.is_glued(0) && place.follows_operand())
                    && [TokenKind::Quoted, TokenKind::Class, TokenKind::Open].iter().any(|&kind| place.is(1, kind)) =>
            {
                self.note(Oddity::GluedPrefix, place)
            }
            "..." | "…" if place.follows_operand() => self.note(Oddity::GluedTerminal, place),
            ";" | "." if place.at + 1 == place.tokens.len() && !is_defined_here => {
                self.note_each(Oddity::TerminalAtEnd, place.span())
            }
            "-" if place.starts_line(0) && (place.at == 2 || place.moved_to(2).text(0) == "-") => {
                self.note_each(Oddity::TerminalAtStart, place.span())
            }
            "#" | "//" | "--" | "%" | ";" | "!" if is_remark && !place.is_glued(0) => {
                self.note_each(Oddity::MarkerBeforeRemark, place.span())
            }
            "#" | "//" | "--" | "%" if words >= 1 && !place.is_glued(0) => {
                self.note_each(Oddity::MarkerBeforeWords, place.span())
            }
            "->" if words == 1 && place.is_edge(2) && self.facts.literals > 0 => {
                self.note_each(Oddity::MarkerBeforeWords, place.span())
            }
            ";" | "!" if words >= 3 && !place.is_glued(0) => self.note_each(Oddity::MarkerBeforeWords, place.span()),
            _ => {}
        }
    }
}

/// Whether punctuation is what people write for "and so on", a loop, a line that goes on, or the empty string.
fn is_shorthand(place: Place) -> bool {
    match place.text(0) {
        "..." | "…" => place.is(-1, TokenKind::Punctuation) && place.text(-1) == place.text(1),
        "⁺" | "∗" | "^*" | "^+" => place.looks_like_suffix(),
        "\\" => place.follows_operand() && place.starts_line(1) && !place.is_edge(1),
        "(" | "[" => EMPTY_WORDS.contains(&place.text(1)) && place.is_edge(-1) && place.is_edge(3),
        "." => (place.text(-1), place.text(1), place.text(2)) == ("e", "g", "."),
        _ => false,
    }
}

/// Whether a `>` is glued to a word, with no `<` nearby that it could close.
fn closes_lost_angle(place: Place) -> bool {
    const REACH: isize = 12;
    place.is_glued(0)
        && place.is(-1, TokenKind::Word)
        && place.text(-1).len() > 2
        && (place.is_edge(1) || !place.is_glued(1))
        && (2..REACH).all(|back| !(place.is(-back, TokenKind::Punctuation) && place.text(-back).contains('<')))
}

/// Whether a `$` is that of `$1` or `$$`, not far behind an opening brace.
fn is_value_of_action(place: Place) -> bool {
    const REACH: isize = 12;
    let is_value =
        place.text(0) == "$$" || place.is_glued(1) && place.text(1).starts_with(|c: char| c.is_ascii_digit());
    is_value && (1..REACH).map(|back| place.text(-back)).find(|text| matches!(*text, "{" | "}" | "|")) == Some("{")
}

/// Whether some letters are a word such as `NEWLINE`. Nobody repeats a member of a set, and sets such as `aeiou` and
/// `btnfr` are in order or have no vowel.
fn is_word_like(text: &str) -> bool {
    let letters = text.as_bytes();
    let repeats = || letters.iter().enumerate().any(|(at, letter)| letters[..at].contains(letter));
    let has_vowel = letters.iter().any(|letter| b"aeiouAEIOU".contains(letter));
    letters.iter().all(|&letter| letter.is_ascii_alphabetic() || letter == b'_')
        && (repeats() || letters.len() >= 3 && has_vowel && !letters.is_sorted_by_key(u8::to_ascii_lowercase))
}
