//! What is odd about a bar, and about what is missing beside it.

use super::{Audit, Oddity, Place};
use crate::syntax::{Features, Span, TokenKind, is_space, line_end, marks_empty};

/// More rules that end in a bar show a habit.
const MOST_STRAY_BARS: usize = 2;
/// Whoever has operators for options does not start so many rules with an empty alternative.
const FEWEST_LEADING_BARS: usize = 3;

impl Audit<'_> {
    /// A bar with nothing beside it: at the edge of a part that is optional anyway, or at the end of a rule in a file
    /// that has other ways to say that.
    fn is_stray_bar(&self, place: Place) -> bool {
        let (facts, end) = (self.facts, place.span().end());
        // Most bars need no look at their line, which may hold thousands of them.
        let rest = || place.text[end..line_end(place.text, end)].trim_matches(is_space);
        let is_last_inside = place.is(1, TokenKind::Close) && place.text(1) != ")" && rest().starts_with(place.text(1));
        let is_only_terminals = || {
            let mut body = (2..place.at).map(|at| place.moved_to(at));
            place.at > 8
                && body.all(|it| it.is(0, TokenKind::Bar) || it.is(0, TokenKind::Quoted) && it.is_whole_alternative())
        };
        let spells_empties = facts.spells_empties || self.syntax.notation.empty_word.is_some();
        let is_last = place.ends_rule() && rest().len() <= 1 && facts.trailing_bars <= MOST_STRAY_BARS;
        place.at > 2
            && !place.is(-1, TokenKind::Bar)
            && (is_last_inside || is_last && (spells_empties || facts.has_options && is_only_terminals()))
    }

    pub(super) fn bar(&mut self, place: Place) {
        let (facts, text) = (self.facts, place.text(0));
        let is_foreign = match text {
            "/" | "!" => facts.has_bars || self.has(Features::BARE_PUNCTUATION) && !facts.bare.is_empty(),
            _ => self.syntax.notation.is_fixed() && self.has(Features::SLASH_BARS),
        };
        if is_foreign {
            self.note(Oddity::SecondKindOfBar, place);
        }
        // With a comment between them, the author has marked the empty alternative.
        let is_unmarked = |place: Place| {
            let before = place.moved_to(place.at - 1).span();
            place.text[before.end()..place.span().start()].trim_matches(is_space).is_empty()
        };
        // Where nothing is the only spelling of the empty string, it is a slip only at the turn of a line.
        let is_odd =
            self.syntax.notation.dialect.writes.empty != Some("") || place.starts_line(0) && !place.starts_line(-1);
        if place.is(-1, TokenKind::Bar) && is_unmarked(place) && is_odd {
            self.note_each(Oddity::TwoBars, place.moved_to(place.at - 1).span().join(place.span()));
        }
        if place.is(-1, TokenKind::Terminator) {
            self.note_each(Oddity::BarAfterEnd, place.span());
        }
        if self.is_stray_bar(place) {
            self.note_each(Oddity::StrayBar, place.span());
        }
        let [plain, barred] = facts.layouts;
        let is_titled = || {
            let gap = &place.text[place.moved_to(1).span().end()..place.span().start()];
            let start = place.span().start() - gap.trim_start_matches(is_space).len();
            plain == 0 && !marks_empty(place.text, Span::new(start, start + gap.trim_matches(is_space).len()))
        };
        if place.at != 2 || text == "-" || !is_unmarked(place) && !is_titled() {
            return;
        }
        // A bar that lines up with those below it, as in `a ::= | b`, is as much decoration as one on the next line.
        let notation = &self.syntax.notation;
        let spells_empties = facts.spells_empties || notation.empty_word.is_some();
        // A part of a file may have another author, with another layout.
        let has_operators = facts.has_options || facts.has_stars;
        let is_habit = has_operators && barred >= FEWEST_LEADING_BARS;
        let lines_up = place.starts_line(0) || spells_empties;
        let is_like_yacc = notation.definer == ":" && notation.terminator == Some(';') && !spells_empties && !is_habit;
        // Whoever has operators for options writes an empty alternative only for a list, or beside one other.
        let could_be_optional = || {
            let rest = || (3..place.tokens.len()).map(|at| place.moved_to(at));
            let is_list = rest().any(|it| it.text(0) == place.moved_to(0).text(0) && (it.is_edge(-1) || it.is_edge(1)));
            let bars = rest().filter(|it| it.is(0, TokenKind::Bar)).count();
            !has_operators || !is_habit && (bars == 0 || bars == 1 && is_list)
        };
        match self.has(Features::LEADING_BARS) {
            false if is_like_yacc && plain > barred => {}
            false if lines_up => self.note_each(Oddity::HangingEmpty, place.span()),
            true if !lines_up => self.note_each(Oddity::InlineDecoration, place.span()),
            true if plain > barred && !spells_empties && could_be_optional() => {
                self.note_each(Oddity::UnevenDecoration, place.span())
            }
            _ => {}
        }
    }
}
