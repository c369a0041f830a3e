//! Slips that show in the shape of a rule's alternatives.

use super::{Audit, Oddity, Place};
use crate::syntax::{Alternative, Features, Item, ItemKind, Rule, Span, TokenKind, indentation, line_breaks};

/// With fewer other alternatives, nothing can be said about what they all have in common.
const FEWEST_TO_COMPARE: usize = 3;
/// Fewer lines that start with a keyword are the clauses of one statement.
const FEWEST_KEYWORD_LINES: usize = 3;
/// A textbook has sequences such as `a b c d e`.
const SHORTEST_ALPHABET: usize = 6;
/// Keywords that start a statement. A rule of such a name that starts with itself is no list.
const KEYWORDS: &str = "if while for do return print let var const import class function def fn struct enum switch \
    match try repeat break continue else goto read write select throw";

impl Audit<'_> {
    /// One alternative of two symbols with a line break between them, where each of the others is one symbol.
    pub(super) fn lost_bar(&mut self, rule: &Rule) {
        let is_single = |alternative: &&Alternative| alternative.items.len() == 1;
        let singles = rule.alternatives.iter().filter(is_single).count();
        if singles < FEWEST_TO_COMPARE || 4 * (rule.alternatives.len() - singles) > singles + 1 {
            return;
        }
        for alternative in &rule.alternatives {
            let [first, second] = &alternative.items[..] else { continue };
            let gap = self.syntax.slice(Span::new(first.span.end(), second.span.start().max(first.span.end())));
            let is_like_the_rest = |item: &Item| {
                let mut singles = rule.alternatives.iter().filter(is_single);
                singles.all(|other| std::mem::discriminant(&other.items[0].kind) == std::mem::discriminant(&item.kind))
            };
            let is_letter = |item: &Item| matches!(&item.kind, ItemKind::Literal { text, .. } if text.parse::<char>().is_ok_and(char::is_alphanumeric));
            let is_in_alphabet = singles > 3 * FEWEST_TO_COMPARE && is_letter(first) && is_letter(second);
            let is_broken = line_breaks(gap) > 0 && indentation(&self.syntax.text, second.span.start()).is_some();
            if (is_broken || is_in_alphabet)
                && !gap.contains(',')
                && is_like_the_rest(first)
                && is_like_the_rest(second)
            {
                self.note_each(Oddity::LostBar, second.span);
            }
        }
    }

    /// Letters or digits in their order, with no bar between them.
    pub(super) fn alphabet_without_bars(&mut self, rule: &Rule) {
        let character = |item: &Item| match &item.kind {
            ItemKind::Literal { text, .. } | ItemKind::Name { name: text, angled: false } => {
                text.parse::<char>().ok().filter(|c| c.is_ascii_alphanumeric() && !self.facts.is_defined(text))
            }
            _ => None,
        };
        let is_next = |one: &Item, other: &Item| {
            character(one).zip(character(other)).is_some_and(|(one, other)| one as u32 + 1 == other as u32)
        };
        let mut rows = Vec::new();
        let mut look_at = |alternatives: &[Alternative]| {
            for alternative in alternatives.iter().filter(|it| it.items.len() >= SHORTEST_ALPHABET) {
                let symbols = Vec::from_iter(alternative.items.iter().filter(|it| self.syntax.slice(it.span) != ","));
                let runs = symbols.chunk_by(|one, other| is_next(one, other));
                rows.extend(
                    runs.filter(|run| run.len() >= SHORTEST_ALPHABET)
                        .map(|run| run[0].span.join(run[run.len() - 1].span)),
                );
            }
        };
        look_at(&rule.alternatives);
        rule.walk(&mut |item| {
            if let ItemKind::Group(alternatives) = &item.kind {
                look_at(alternatives);
            }
        });
        rows.into_iter().for_each(|row| self.note_each(Oddity::AlphabetInRow, row));
    }

    /// The further lines of a rule that start with no bar, as parts of one sequence or as alternatives.
    pub(super) fn lines_of(&mut self, head: Place, rule: &Rule) {
        let places = (3..head.tokens.len()).map(|at| head.moved_to(at));
        let starts = Vec::from_iter(
            places.clone().filter(|place| place.starts_line(0) && !place.is_edge(0) && !place.is_edge(-1)),
        );
        let has_bar = places.clone().any(|place| place.is(0, TokenKind::Bar));
        if !has_bar && lists_alternatives(head, &starts) {
            if !self.has(Features::LINE_BARS) {
                starts.iter().for_each(|start| self.note_each(Oddity::KeywordLines, start.span()));
            }
        } else if self.has(Features::LINE_BARS) {
            for start in starts {
                if self.facts.has_bars && (has_bar || !self.is_keyword(start)) {
                    self.note_each(Oddity::LineAmongBars, start.span());
                }
            }
        } else if rule.alternatives.len() == 1
            && starts.len() >= FEWEST_KEYWORD_LINES
            && starts.iter().all(|start| self.is_keyword(*start) && !start.is(-1, TokenKind::Comma))
            && self.is_keyword(head.moved_to(2))
            && ["stat", "stmt", "instr", "command", "cmd"]
                .iter()
                .any(|kind| rule.name().to_lowercase().starts_with(kind))
        {
            starts.iter().for_each(|start| self.note_each(Oddity::KeywordLines, start.span()));
        }
    }

    fn is_keyword(&self, place: Place) -> bool {
        let is_word = place.is(0, TokenKind::Word) && !self.facts.is_defined(place.text(0));
        is_word || place.is(0, TokenKind::Quoted) && place.text(0).contains(char::is_alphabetic)
    }

    /// The bare name of a rule, followed by what follows the keyword of that name in that rule.
    pub(super) fn keyword_as_rule(&mut self, place: Place) {
        let (text, head) = (place.text(0), place.moved_to(0).text(0));
        // With `program = program-heading block`, the first symbol of `program-heading` can only be the keyword.
        let opens_its_heading = place.at == 2
            && head.len() > text.len()
            && head.starts_with(text)
            && self.facts.only_openers.contains_key(head)
            && self.facts.only_openers.get(text) == Some(&head);
        let opens_its_statement = || {
            place.is_edge(-1)
                && !place.is_edge(1)
                && !self.has(Features::ANGLED_NAMES)
                && self.facts.after_own_name.get(text)
                    == Some(&place.text(if place.is(1, TokenKind::Comma) { 2 } else { 1 }))
                && KEYWORDS.split_whitespace().any(|keyword| keyword == text)
        };
        if place.is(0, TokenKind::Word) && (opens_its_heading || opens_its_statement()) {
            self.note_each(Oddity::KeywordIsRule, place.span());
        }
    }
}

/// Whether the lines below a head are too much alike for the parts of one sequence: several need the rule itself, all
/// end in the same terminal, or all are one name that ends as the head does. `starts` lacks the first line.
fn lists_alternatives(head: Place, starts: &[Place]) -> bool {
    if starts.len() < FEWEST_KEYWORD_LINES
        || !head.starts_line(2)
        || head.tokens.iter().any(|it| matches!(it.kind, TokenKind::Suffix | TokenKind::Comma))
    {
        return false;
    }
    let bounds = Vec::from_iter([2].into_iter().chain(starts.iter().map(|start| start.at)).chain([head.tokens.len()]));
    let lines = || bounds.windows(2).map(|line| line[0]..line[1]);
    let (name, text) = (head.text(0).trim_matches(['<', '>']), |at: usize| head.moved_to(at).text(0));
    let last = head.moved_to(head.tokens.len() - 1);
    let is_plain = !head.tokens.iter().any(|token| token.kind == TokenKind::Open);
    is_plain && lines().filter(|line| line.clone().any(|at| text(at) == head.text(0))).count() > 1
        || last.is(0, TokenKind::Quoted) && lines().all(|line| line.len() > 1 && text(line.end - 1) == last.text(0))
        || lines().all(|line| line.len() == 1 && text(line.start).trim_end_matches('>').ends_with(name))
}
