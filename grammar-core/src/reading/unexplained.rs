//! What the winning reading cannot explain, in the whole file.

use rustc_hash::FxHashSet;

use super::audit::{self, Facts};
use super::costs::{Note, Oddity};
use super::{Reading, doubts};
use crate::dialect::Family;
use crate::syntax::{Span, Syntax, TokenKind};

/// The places where a file may not say what its author meant.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unexplained {
    /// The oddities that are worth the author's look, in the order of the text.
    pub slips: Vec<Note>,
    /// For each of [`Reading::doubts`], a place in each rule that depends on it.
    pub doubted: Vec<Vec<Span>>,
}

impl Unexplained {
    pub(super) fn of(syntax: &Syntax, reading: &Reading) -> Unexplained {
        // A tool's dialect has no guesses in it: what is odd there is an error, or is meant.
        if !Family::of(syntax.notation.dialect).entrant().has_habits || reading.refusal.is_some() {
            return Unexplained::default();
        }
        let rivals =
            reading.doubts.iter().map(|doubt| Syntax::parse(syntax.own_text().into(), doubt.rival.clone(), None));
        let doubted: Vec<Vec<Span>> = rivals.map(|rival| doubts::differences(syntax, &rival)).collect();
        let facts = Facts::of(syntax);
        let mut slips = audit::notes(syntax, &facts, "");
        let rarities = audit::rarities(syntax).into_iter();
        let rarities =
            Vec::from_iter(rarities.filter(|rare| {
                !slips.iter().any(|it| it.span.start() == rare.span.start() && SLIPS.contains(&it.oddity))
            }));
        slips.extend(rarities);
        slips.sort_by_key(|note| note.span.start());
        let is_asked_about = |note: &Note| {
            let mut subjects = reading.doubts.iter().map(|doubt| &doubt.text);
            subjects.any(|subject| subject.split(' ').any(|text| text == syntax.slice(note.span)))
        };
        slips.retain(|note| {
            let entry = syntax.entry_at(note.span.start()).map(|entry| &syntax.entries[entry]);
            let is_shown = match note.oddity {
                // Such a rule may be a line of a sample program. One that others use is surely a rule.
                Oddity::OtherDefiner => {
                    entry.and_then(|entry| entry.rule()).is_some_and(|rule| !facts.is_used(rule.name()))
                }
                // Some write `( )` for the empty string.
                Oddity::EnclosesNothing if syntax.slice(note.span) == "(" => {
                    !syntax.text[..note.span.start()].trim_end().ends_with(['|', '=', ':', '>', '→'])
                }
                // A `;` with nothing after it is lost as a terminal only where terminals are bare.
                Oddity::EmptyComment if facts.quotes_punctuation() => false,
                // In `a { , b }` it joins all the same, where the terminal would have been quoted.
                Oddity::LeadingComma if facts.quoted.contains(",") && is_at_bracket(syntax, note.span) => false,
                // With nothing between the two, the terminator is only early.
                Oddity::BarAfterEnd => !syntax.text[..note.span.start()].trim_end().ends_with([';', '.']),
                // Among digits, it is one of them.
                Oddity::VeryLikelyEmpty if syntax.slice(note.span) == "0" => false,
                oddity => SLIPS.contains(&oddity) || oddity.is_grave() && !reading.is_stated,
            };
            is_shown
                && !syntax.is_imported(note.span)
                && entry.is_some_and(|entry| entry.error.is_none())
                && !is_asked_about(note)
        });
        // One place needs one warning, and a slip that has a message of its own says more.
        let own = FxHashSet::from_iter(slips.iter().filter(|it| SLIPS.contains(&it.oddity)).map(|it| it.span.start()));
        slips.retain(|note| SLIPS.contains(&note.oddity) || !own.contains(&note.span.start()));
        slips.dedup_by(|later, first| later.span == first.span && !SLIPS.contains(&later.oddity));
        Unexplained { slips, doubted }
    }
}

fn is_at_bracket(syntax: &Syntax, comma: Span) -> bool {
    syntax.text[..comma.start()].trim_end().ends_with(['[', '{', '('])
        || syntax.text[comma.end()..].trim_start().starts_with([']', '}', ')'])
}

/// The oddities that have a message of their own, and are shown whatever they cost. The others are shown only if they
/// are grave.
const SLIPS: &[Oddity] = &[
    Oddity::LikeNotation,
    Oddity::LostLineBreak,
    Oddity::LostBar,
    Oddity::KeywordIsRule,
    Oddity::SymbolsInLiteral,
    Oddity::EscapeInLiteral,
    Oddity::SpacedSuffix,
    Oddity::Stray,
    Oddity::AlsoQuoted,
    Oddity::BracketAlsoQuoted,
    Oddity::BracketAmongQuoted,
    Oddity::BarInside,
    Oddity::SkippedSymbols,
    Oddity::HiddenSymbols,
    Oddity::BrokenDefiner,
    Oddity::SecondDefiner,
    Oddity::TwoBars,
    Oddity::NoBody,
    Oddity::Sentence,
    Oddity::OperatorWord,
    Oddity::NameInLiteral,
    Oddity::Call,
    Oddity::OptionLikeClass,
    Oddity::ClassLikeOption,
    Oddity::WordInClass,
    Oddity::StrayBar,
    Oddity::KeywordLines,
    Oddity::GluedPrefix,
    Oddity::EnclosesNothing,
    Oddity::LoopLikeRange,
    Oddity::UnreadParameters,
    Oddity::CommentAsSymbols,
    Oddity::ActionAsSymbols,
    Oddity::MarkerBeforeRemark,
    Oddity::RareUnindented,
    Oddity::RareSlash,
    Oddity::RareComma,
    Oddity::GroupedExpression,
    Oddity::StackedSuffix,
    Oddity::RareTerminator,
    Oddity::BarAfterEnd,
    Oddity::AlphabetInRow,
    Oddity::ProseInLiteral,
    Oddity::BlockAsLoop,
];

/// Whether the rules of a reading are only lines such as `Note: see below` or `width = 10`: no rule has a choice or
/// uses another, and there is text around or in them.
pub(super) fn is_only_prose(syntax: &Syntax, notes: &[Note]) -> bool {
    let facts = Facts::of(syntax);
    let is_grammar = syntax.notation.definer != ":" && syntax.notation.definer != "="
        || facts.has_recursion
        || facts.has_bars
        || syntax.rules().any(|(_, rule)| rule.head.is_angled() || facts.is_used(rule.name()));
    let has_text = notes.iter().any(|note| matches!(note.oddity, Oddity::Prose | Oddity::Sentence))
        || syntax
            .tokens()
            .any(|token| token.kind == TokenKind::Word && syntax.text[token.span.end()..].starts_with("://"));
    let skips_rules = notes.iter().any(|note| note.oddity == Oddity::SkippedSymbols);
    !is_grammar && has_text && facts.literals == 0 && !skips_rules
}
