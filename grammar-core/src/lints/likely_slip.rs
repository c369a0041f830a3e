//! ```text
//! <call> ::= <name> "(" <args> ")" ;
//!                                  ^ `;` is read as a terminal, but the others in this file are quoted
//! ```

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Sink;
use super::consequences::Origin;
use crate::document::{Code, Document};
use crate::grammar::one_line;
use crate::reading::{Note, Oddity};
use crate::syntax::{Span, Syntax, Token, TokenKind};
use crate::wording::{counted, shortened};

/// Other places with the same slip that a finding points at.
const MOST_PLACES: usize = 4;
/// More slips of one kind are a habit of the file's, and one finding.
const MOST_OF_A_KIND: usize = 3;
/// Characters of the author's text that a message quotes.
const LONGEST_QUOTE: usize = 40;

pub(super) fn check(document: &Document, sink: &mut Sink) {
    for group in groups(document) {
        let is_shown = sink.report(Code::LikelySlip, group[0].span, |finding| {
            let (message, advice) = explain(document, group[0]);
            finding.message = message;
            finding.note(advice);
            if group.len() > MOST_PLACES + 1 {
                finding.note(format!("There are {} like it.", counted(group.len() - 1, "more place")));
            }
            for other in group[1..].iter().take(MOST_PLACES) {
                finding.relate(other.span, || "likewise here".to_owned());
            }
        });
        let origin = match group[0].oddity {
            Oddity::TwoBars | Oddity::StrayBar | Oddity::NoBody => Some(Origin::StrayEmpty),
            oddity if oddity.is_bare_terminal() => {
                (document.syntax().slice(group[0].span) == ",").then_some(Origin::StrayTerminal)
            }
            _ => Some(Origin::Misshapen),
        };
        sink.origins.extend(group.iter().filter(|_| is_shown).filter_map(|slip| Some((origin?, slip.span))));
    }
}

/// The slips that each finding stands for.
fn groups(document: &Document) -> Vec<Vec<Note>> {
    let syntax = document.syntax();
    let slips = &document.reading.unexplained(syntax).slips;
    let causes: FxHashSet<_> = slips.iter().map(|&slip| cause(syntax, slip)).collect();
    let mut counts: FxHashMap<Oddity, usize> = FxHashMap::default();
    causes.iter().for_each(|cause| *counts.entry(cause.0).or_default() += 1);
    let mut groups: IndexMap<_, Vec<Note>, FxBuildHasher> = IndexMap::default();
    for &slip in slips {
        let own = cause(syntax, slip);
        let group = groups.entry(if counts[&own.0] > MOST_OF_A_KIND { (own.0, "", None) } else { own }).or_default();
        group.extend(group.last().is_none_or(|last| last.span != slip.span).then_some(slip));
    }
    groups.into_values().collect()
}

/// The slips that one finding stands for, given the place of that finding.
pub(crate) fn slips_like(document: &Document, span: Span) -> Vec<Note> {
    groups(document).into_iter().find(|group| group[0].span == span).unwrap_or_default()
}

/// Slips with one cause are one finding: the same character all over a file, or the same mistake in one entry.
fn cause(syntax: &Syntax, slip: Note) -> (Oddity, &str, Option<usize>) {
    match slip.oddity {
        oddity if oddity.is_bare_terminal() => (Oddity::Stray, syntax.slice(slip.span), None),
        Oddity::OtherDefiner | Oddity::BrokenDefiner | Oddity::OperatorWord => {
            (slip.oddity, syntax.slice(slip.span), None)
        }
        Oddity::Call
        | Oddity::EnclosesNothing
        | Oddity::NameInLiteral
        | Oddity::EscapeInLiteral
        | Oddity::NoBody
        | Oddity::CommentAsSymbols
        | Oddity::ActionAsSymbols
        | Oddity::RareSlash
        | Oddity::RareComma
        | Oddity::RareTerminator
        | Oddity::BlockAsLoop
        | Oddity::GroupedExpression
        | Oddity::HiddenSymbols => (slip.oddity, "", None),
        oddity => (oddity, "", syntax.entry_at(slip.span.start())),
    }
}

/// What was read, and what to do about it.
fn explain(document: &Document, slip: Note) -> (String, String) {
    let syntax = document.syntax();
    let (text, definer) = (shortened(one_line(syntax.slice(slip.span)), LONGEST_QUOTE), syntax.notation.definer);
    let tokens = syntax.entry_at(slip.span.start()).map_or(&[][..], |entry| &syntax.entries[entry].tokens);
    let at = tokens.partition_point(|token| token.span.start() < slip.span.start());
    let neighbour = |at: usize| {
        tokens.get(at).map_or(String::new(), |it| shortened(one_line(syntax.slice(it.span)), LONGEST_QUOTE))
    };
    let before = neighbour(at.wrapping_sub(1));
    let (message, advice) = match slip.oddity {
        Oddity::AlsoQuoted | Oddity::BracketAlsoQuoted => (
            format!("`{text}` is read as a terminal here, though it is quoted elsewhere"),
            "Quote it here too if it is one.".to_owned(),
        ),
        Oddity::BarInside => (
            format!("`{text}` is read as a terminal, so the bar after it parts the alternatives of the whole rule"),
            "If it opens a group, quote the brackets that are terminals.".to_owned(),
        ),
        Oddity::SkippedSymbols => (
            "this line is skipped as text, though it has symbols of the grammar".to_owned(),
            format!(
                "If it is a rule, start it with a name and `{definer}`. If it goes on with the rule above, indent it. Otherwise make it a comment."
            ),
        ),
        Oddity::HiddenSymbols => (
            format!("`{text}` is read as a comment, though it has symbols of the grammar"),
            "If it is a part of the rule, quote the character that starts it.".to_owned(),
        ),
        Oddity::CommentAsSymbols => (
            "this line is read as symbols of the rule above, though it starts like a comment".to_owned(),
            "Close the comment with `*)`, or quote the characters that are terminals.".to_owned(),
        ),
        Oddity::ActionAsSymbols => (
            "these braces seem to hold an action, but its code is read as symbols".to_owned(),
            "If braces hold code in this file, say so in a comment: `bnf-lsp: habits=actions`.".to_owned(),
        ),
        Oddity::MarkerBeforeRemark => (
            format!("`{text}` and the words after it are read as terminals, though they look like a comment"),
            "Write a comment as `/* … */`, or quote the words if they are keywords.".to_owned(),
        ),
        Oddity::RareUnindented => (
            format!("this line is read as more of the rule above, after `{before}`, though it is not indented"),
            format!(
                "Indent it if that is right. A new rule needs `{definer}`, a new alternative a bar, and a heading a comment."
            ),
        ),
        Oddity::GroupedExpression => (
            format!("the brackets around `{}` are read as a group, which changes nothing", neighbour(at + 1)),
            "Quote them if they are terminals, and otherwise remove them.".to_owned(),
        ),
        Oddity::StackedSuffix => (
            format!("`{before}{text}` is read as two operators on `{}`", neighbour(at.wrapping_sub(2))),
            "Quote what is a terminal. For any character, write `.`.".to_owned(),
        ),
        Oddity::BarAfterEnd => (
            "this bar is read as more of a rule that has ended, with only comments between them".to_owned(),
            "If a comment above is not closed, it hides the head of this rule.".to_owned(),
        ),
        Oddity::RareTerminator => (
            "this `;` is read as the end of the rule, though most rules here have none".to_owned(),
            "Quote it if it is a terminal, and otherwise remove it.".to_owned(),
        ),
        Oddity::AlphabetInRow => (
            format!("`{text}` is read as one sequence of all these characters; are bars missing between them?"),
            "Write a choice with `|`, or as a range such as `'a'..'z'`.".to_owned(),
        ),
        Oddity::ProseInLiteral => (
            format!("`{text}` is read as that very text, though it looks like a description"),
            "Put the description of a token between question marks: `? any letter ?`.".to_owned(),
        ),
        Oddity::BlockAsLoop => (
            "these braces are read as a repetition, though what they hold is a list already".to_owned(),
            "Quote them if they are terminals, and otherwise remove them.".to_owned(),
        ),
        Oddity::RareSlash => (
            "`/` parts alternatives here, though the rest of the file writes `|`".to_owned(),
            "Write `|` if that is meant, and quote it if it is a terminal.".to_owned(),
        ),
        Oddity::RareComma => (
            "this `,` only joins two symbols, though the rest of the file needs no comma for that".to_owned(),
            "Quote it if it is a terminal, and otherwise remove it.".to_owned(),
        ),
        Oddity::BrokenDefiner => {
            (format!("`{text}` is read as `{definer}`"), format!("Write `{definer}`, as the other rules do."))
        }
        Oddity::OtherDefiner => (
            format!("this line is read as a rule, though it has `{text}` and the others have `{definer}`"),
            format!("Write `{definer}` if it is a rule. Otherwise make it a comment."),
        ),
        Oddity::SecondDefiner => (
            format!("this second `{text}` is read as a terminal; does a rule for `{before}` start here?"),
            "Start each rule on a line of its own, and quote the symbol where it is a terminal.".to_owned(),
        ),
        Oddity::TwoBars => (
            "two bars in a row make an empty alternative".to_owned(),
            "Remove one, or spell out the empty alternative if it is meant.".to_owned(),
        ),
        Oddity::NoBody => (
            format!("`{text}` has no body, so it is read as the empty string"),
            "Write its alternatives, describe it in words as `? any letter ?`, or spell out the empty string."
                .to_owned(),
        ),
        Oddity::Sentence => (
            format!("`{text}` reads like a sentence, but each word is taken as a symbol"),
            "Make a remark a comment, and put the description of a token between question marks: `? any letter ?`."
                .to_owned(),
        ),
        Oddity::OperatorWord => (
            format!("`{text}` is read as a terminal, and not as an operator"),
            "Write `a - b` for an exception, `a | b` for a union, and `'a'..'z'` for a range.".to_owned(),
        ),
        Oddity::NameInLiteral => (
            format!("`{text}` is inside quotes, so it is plain text and not the rule"),
            "If the rule is meant, close the quotes before it and open them again after it.".to_owned(),
        ),
        Oddity::SpacedSuffix => (
            format!("`{text}` is read as an operator on `{before}`, though it stands apart from it"),
            format!("Write `{before}{text}` if it is one, and quote it if it is a terminal. A sequence needs no sign."),
        ),
        Oddity::LostLineBreak => (
            format!("the rule for `{text}` starts in the middle of a line"),
            format!("Start it on a new line. If that `{definer}` is a terminal, quote it."),
        ),
        Oddity::LostBar => (
            format!("`{before} {text}` is one alternative here; is a bar missing between them?"),
            "Each of the other alternatives of this rule is a single symbol.".to_owned(),
        ),
        Oddity::KeywordLines => (
            format!("this line goes on with the one above, as do the others here; is a bar missing before `{text}`?"),
            "The lines of this rule look like alternatives, and not like the parts of one sequence.".to_owned(),
        ),
        Oddity::KeywordIsRule => (
            format!("`{text}` is read as the rule of that name here, and not as a keyword"),
            "Quote it if it is the keyword.".to_owned(),
        ),
        Oddity::SymbolsInLiteral => (
            format!("`{text}` is read as one literal, though it looks like symbols between two quotes"),
            "If the quotes are terminals, quote each of them, as in `'\"'`.".to_owned(),
        ),
        Oddity::EscapeInLiteral => (
            format!("`{text}` is read as two characters, and not as a regex for one"),
            "Leave out the backslash if one character is meant.".to_owned(),
        ),
        Oddity::LikeNotation | Oddity::GluedPrefix => (
            format!("`{text}` is read as a terminal, though it is not quoted as some others are"),
            "Quote it if it is one. Otherwise it is an operator that is not understood here.".to_owned(),
        ),
        Oddity::Call => (
            format!("`{before}(…)` is read as the token `{before}` and what follows it, and not as a call"),
            format!("Write a rule for `{before}(x)`, or quote the brackets if they are terminals."),
        ),
        Oddity::UnreadParameters => (
            format!("`{text}` has parameters, so its body is not read, and it is taken as one token"),
            "Write the rule out for each use, or write it as `list(x)`, once, with a name for each parameter."
                .to_owned(),
        ),
        Oddity::ClassLikeOption | Oddity::WordInClass => (
            format!("`{text}` is read as a set of single characters, though it seems to hold a name"),
            "Write an optional part as `( x )?`, and all characters but some as `any - x`.".to_owned(),
        ),
        Oddity::StrayBar => (
            "this bar has nothing beside it, which makes an empty alternative".to_owned(),
            "Remove it, quote it if it is a terminal, or spell out the empty alternative if it is meant.".to_owned(),
        ),
        Oddity::EnclosesNothing => (
            format!("`{text}{}` is read as an operator around nothing", neighbour(at + 1)),
            "Quote the brackets if they are terminals.".to_owned(),
        ),
        Oddity::LoopLikeRange => (
            format!(
                "`{text}` is read as a repetition of `{before}`, since no range runs from there to `{}`",
                neighbour(at + 1)
            ),
            "Write a range from its lowest character to its highest, as in `'a'..'z'`.".to_owned(),
        ),
        Oddity::OptionLikeClass => (
            format!("`[{0}]` is read as an optional `{0}`, and not as a set of characters", neighbour(at + 1)),
            "Write a set as alternatives, such as `\"a\" | \"b\"`, and quote a keyword.".to_owned(),
        ),
        Oddity::Stray => (
            format!(
                "`{text}` is read as a terminal, but the others in this file are {}",
                if syntax.tokens().any(|it| it.kind == TokenKind::Quoted) { "quoted" } else { "named" }
            ),
            "Quote it if it is one. Otherwise it is an operator or a remark that is not understood here.".to_owned(),
        ),
        oddity => (
            format!(
                "`{text}` is read as {}, which is doubtful because {}",
                meaning(tokens, slip.span),
                oddity.reason()
            ),
            "Quote every terminal, so that what stays bare is notation. `analyze` shows how the file is read."
                .to_owned(),
        ),
    };
    (message, advice)
}

/// What the token at a place was taken for.
fn meaning(tokens: &[Token], span: Span) -> &'static str {
    match tokens.iter().find(|token| token.span == span).map(|token| token.kind) {
        Some(TokenKind::Punctuation | TokenKind::Quoted) => "a terminal",
        Some(TokenKind::Word | TokenKind::Angled | TokenKind::Head | TokenKind::Described) => "one symbol",
        Some(TokenKind::Empty) => "the empty string",
        Some(TokenKind::Code) => "an action",
        Some(TokenKind::Annotation) => "a label",
        Some(TokenKind::Comment) => "a comment",
        Some(_) => "an operator",
        None => "it stands",
    }
}
