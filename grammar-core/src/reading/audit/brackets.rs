//! What is odd about a rule's brackets, as operators or as terminals.

use super::{Audit, Oddity, Place};
use crate::syntax::{Features, Pair, TokenKind, pairs};

/// What libraries of parsers call their loops and options, and no language its keywords.
const COMBINATORS: &str = "option optional opt many many1 sepby sepby1 nonemptylist separatedlist separatednonemptylist \
    commalist listof zeroormore oneormore";
/// Parts of the names of what stands between the square brackets of an array.
const INDEX_NAMES: [&str; 6] = ["exp", "index", "int", "num", "size", "const"];

/// Tokens inside a pair of brackets that are looked at. A few tell what it is for, and to look at all of each pair
/// would take quadratic time where brackets nest.
const MOST_INSIDE: usize = 100;

impl Audit<'_> {
    pub(super) fn brackets(&mut self, head: Place, is_broken: bool) {
        let (pairs, mut unmatched) = pairs(head.text, head.tokens);
        // A rule that is unfinished in any case says nothing by the brackets that it has not closed yet.
        unmatched.retain(|_| !is_broken);
        for place in
            unmatched.into_iter().map(|at| head.moved_to(at)).filter(|place| place.is(0, TokenKind::Punctuation))
        {
            self.note_each(Oddity::Unopened, place.span());
            if self.facts.quoted.contains(place.text(0)) {
                self.note(Oddity::BracketAlsoQuoted, place);
            } else if self.is_quoting && self.facts.literals > 0 {
                self.note(Oddity::BracketAmongQuoted, place);
            }
        }
        for pair in pairs {
            let (open, close) = (head.moved_to(pair.open), head.moved_to(pair.close));
            let oddities = match open.is(0, TokenKind::Open) {
                true => self.as_operators(pair, open, close).to_vec(),
                false => self.as_terminals(pair, open, close).to_vec(),
            };
            for (oddity, _) in oddities.into_iter().filter(|&(_, holds)| holds) {
                let context = (!oddity.is_circumstantial()).then(|| (open.text(-1), open.text(1), close.text(-1)));
                self.note_as(oddity, open.span(), (open.text(0), context));
            }
        }
    }

    /// The file has literals, and brackets aside no bare punctuation.
    fn quotes_all(&self) -> bool {
        self.facts.literals > 0
            && self.facts.bare.is_empty()
            && (self.is_quoting || self.facts.unknown_words().next().is_none())
    }

    fn as_terminals(&self, pair: Pair, open: Place, close: Place) -> [(Oddity, bool); 12] {
        let facts = self.facts;
        let is_quoted = facts.spells(open.text(0)) || facts.spells(close.text(0));
        // A bracket that is an operator has to be quoted, which says nothing about round ones.
        let is_by_choice = |bracket| {
            self.is_quoting
                || pair.bracket != '('
                || facts.bare.len() < 3
                || !facts.operator_brackets.contains(&bracket)
        };
        let quotes_brackets = [("(", '('), ("[", '['), ("{", '{')]
            .iter()
            .any(|&(text, c)| facts.quoted.contains(text) && is_by_choice(c));
        let among_quoted =
            !is_quoted && (quotes_brackets || self.is_quoting && !facts.quoted.is_empty() || self.quotes_all());
        let is_round = pair.bracket == '(';
        [
            (Oddity::BarInside, pair.has_bar),
            (Oddity::Suffixed, pair.has_suffix),
            (Oddity::Continuation, pair.continues),
            (Oddity::AroundRange, pair.holds_range),
            (
                Oddity::Call,
                is_round && open.is_glued(0) && is_combinator(open.text(-1)) && !facts.is_defined(open.text(-1)),
            ),
            (Oddity::OpensAlternative, !is_round && open.is_edge(-1) && close.precedes_operand()),
            (Oddity::BracketAlsoQuoted, is_quoted),
            (Oddity::BracketAmongQuoted, among_quoted),
            (Oddity::BracketAmongNamed, !is_quoted && facts.names_brackets()),
            (Oddity::BracketAmongKeywords, !is_round && !is_quoted && !among_quoted && facts.literals > 0),
            (Oddity::BracketAmongOperators, !is_round && facts.has_groups),
            (Oddity::BracketInEbnf, !is_round && self.extension == "ebnf"),
        ]
    }

    /// Whether a group that changes nothing is what this file's author would write all the same. Not so where the
    /// language itself would have brackets: around an expression, or after a keyword.
    fn is_for_the_eye(&self, open: Place, close: Place) -> bool {
        let is_expression = close.at == open.at + 2 && is_expression(open.text(1));
        let is_whole = open.is_edge(-1) && close.is_edge(1);
        let has_literal = || (open.at..close.at).take(MOST_INSIDE).any(|at| open.moved_to(at).is(0, TokenKind::Quoted));
        // Where every terminal is a letter, a bracket would be the first that is not.
        let has_operators = self.facts.has_options || self.facts.has_stars || self.facts.clues.contains(&'{');
        let has_only_letters = !self.facts.quotes_punctuation()
            && !self.facts.quotes_keywords
            && self.facts.unknown_words().next().is_none();
        let is_expected = match self.facts.has_needed_groups {
            true => is_whole && self.facts.quotes_keywords || has_only_letters,
            false => has_operators && has_only_letters,
        };
        let is_one_of_many = is_expected && self.quotes_all() && !is_expression;
        self.has(Features::COMMAS) && self.facts.quotes_punctuation() || is_one_of_many || is_whole && has_literal()
    }

    fn as_operators(&self, pair: Pair, open: Place, close: Place) -> [(Oddity, bool); 20] {
        let facts = self.facts;
        let length = pair.close - pair.open - 1;
        let is_quoted = facts.spells(open.text(0)) || facts.names_brackets();
        let is_quoted_round = is_quoted && pair.bracket == '(';
        let has_both_kinds = self.syntax.notation.has_both_kinds_of_braces();
        let repeats_anyway = has_both_kinds && facts.suffixes_braces && !pair.has_bar && !pair.has_suffix;
        let only_groups = match pair.bracket {
            '{' => self.has(Features::BRACES_GROUP) && !repeats_anyway,
            '[' => self.has(Features::SQUARES_GROUP),
            _ => true,
        };
        let is_operand = close.is(1, TokenKind::Minus)
            || [TokenKind::Minus, TokenKind::Prefix, TokenKind::Count].iter().any(|&kind| open.is(-1, kind));
        let holds_name = length == 1 && open.is_name(1);
        let is_whole = open.is_edge(-1) && close.is_edge(1);
        let is_needed = pair.has_bar || pair.has_suffix || pair.holds_range || is_operand;
        let is_pointless = only_groups && length > 0 && !is_needed && !self.is_for_the_eye(open, close);
        // Without anything quoted to compare with, grouping for the eye alone is the less likely reading.
        let is_plain = !facts.quotes_punctuation() && !facts.quotes_keywords && !self.quotes_all();
        let is_in_doubt = !only_groups && !is_quoted && !self.quotes_all() && !pair.looks_like_operator();
        let inner = open.text(1);
        let is_one_word = length == 1 && open.is(1, TokenKind::Word) && open.is_glued(1) && close.is_glued(0);
        let has_comma = (1..=length.min(20)).any(|offset| open.text(offset as isize) == ",") && self.is_quoting;
        let is_called = open.is_glued(0) && open.is(-1, TokenKind::Word) && !facts.is_defined(open.text(-1));
        let is_loop = pair.bracket == '{' && !only_groups && !self.has(Features::BRACES_OPTIONAL);
        let is_body = pair.open == 2 && close.ends_rule();
        let has_only_terminals =
            || (pair.open..pair.close).take(MOST_INSIDE).all(|at| !facts.is_defined(open.moved_to(at).text(0)));
        let follows_keyword = open.is(-1, TokenKind::Quoted) && open.text(-1).contains(char::is_alphabetic);
        let is_second_loop = is_loop && facts.has_stars && !facts.has_options && !pair.has_suffix;
        let holds_list = holds_name && facts.is_list(inner) && is_plural(inner)
            || matches!(close.text(-1), "*" | "+") && (length == 2 || inner == "(" && close.text(-2) == ")");
        let could_be_block =
            close.is_edge(1) && (!open.is_edge(-1) || open.moved_to(0).text(0).to_lowercase().contains("block"));
        [
            (
                Oddity::BlockAsLoop,
                is_loop && holds_list && could_be_block && !is_quoted && !is_in_doubt && !pair.looks_like_operator(),
            ),
            (
                Oddity::GroupedExpression,
                pair.bracket == '('
                    && holds_name
                    && !is_needed
                    && is_expression(inner)
                    && (is_whole && !is_body || follows_keyword),
            ),
            (
                Oddity::GroupAmongLoops,
                has_both_kinds && facts.has_plain_braces && pair.bracket == '{' && pair.has_bar && !pair.has_suffix,
            ),
            (Oddity::SecondKindOfLoop, is_second_loop),
            (Oddity::LoopOfChoice, is_second_loop && pair.has_bar && !facts.has_needed_groups && has_only_terminals()),
            (
                Oddity::OptionalBody,
                pair.bracket == '[' && !only_groups && is_body && facts.suffixes_squares && facts.has_question_marks,
            ),
            (Oddity::LoopAroundList, is_second_loop && close.text(-1) == "*"),
            (Oddity::EnclosesNothing, length == 0 && !is_quoted_round),
            (Oddity::GroupIsAlternative, is_pointless && holds_name && is_whole && !is_quoted),
            (Oddity::GroupOfOne, is_pointless && (holds_name && !is_whole || is_plain) && !is_quoted_round),
            (Oddity::GroupWithoutUse, is_pointless && !holds_name && !is_plain && !is_quoted_round),
            (Oddity::OperatorAmongBare, is_in_doubt && !self.is_quoting && !facts.bare.is_empty()),
            (Oddity::OperatorAmongEmpties, is_in_doubt && facts.spells_empties && !facts.quotes_punctuation()),
            (Oddity::OperatorAmongRecursion, is_in_doubt && facts.has_recursion && !facts.quotes_punctuation()),
            (Oddity::LoopOfList, is_in_doubt && pair.bracket == '{' && holds_name && facts.is_list(inner)),
            (
                Oddity::Index,
                is_in_doubt
                    && pair.bracket == '['
                    && holds_name
                    && open.is_name(-1)
                    && !facts.quotes_punctuation()
                    && is_index(inner),
            ),
            (
                Oddity::LoopOfLoop,
                pair.bracket == '{' && !only_groups && pair.has_suffix && !matches!(close.text(1), "+" | "-"),
            ),
            (
                Oddity::OptionLikeClass,
                pair.bracket == '['
                    && is_one_word
                    && !facts.is_defined(inner)
                    && (pair.has_suffix || self.has(Features::ANGLED_NAMES) && self.is_quoting || is_whole),
            ),
            (
                Oddity::Call,
                pair.bracket == '('
                    && is_called
                    && (!pair.has_bar && !pair.has_suffix || is_combinator(open.text(-1)))
                    && (open.text(-1).starts_with(char::is_lowercase)
                        || has_comma
                        || is_one_word && open.text(-1).contains(char::is_lowercase)),
            ),
            (Oddity::RareOperator, pair.bracket == '[' && pair.has_suffix && close.text(1) != "..."),
        ]
    }
}

fn is_expression(name: &str) -> bool {
    let name = name.to_lowercase();
    name == "e" || name.contains("exp")
}

/// A `statement` may be recursive and still be no list.
fn is_plural(name: &str) -> bool {
    let name = name.trim_end_matches('>').to_lowercase();
    name.len() > 2 && ["s", "list", "body", "seq", "opt"].iter().any(|end| name.ends_with(end)) && !name.ends_with("ss")
}

fn is_index(name: &str) -> bool {
    let name = name.to_lowercase();
    INDEX_NAMES.iter().any(|part| name.contains(part)) && !name.contains("list")
}

fn is_combinator(name: &str) -> bool {
    let name = name.to_lowercase().replace(['_', '-'], "");
    COMBINATORS.split(' ').any(|known| name == known)
}
