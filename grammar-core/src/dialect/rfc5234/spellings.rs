//! What RFC 5234 forbids within one rule or comment.

use super::super::scanning::{Step, steps};
use super::{Habit, Tally};
use crate::syntax::{Alternative, Edit, Entry, Item, ItemKind, Source, Span, Syntax, TokenKind, indentation, line_end};

pub(super) fn check(syntax: &Syntax, entry: &Entry, tally: &mut Tally) {
    for span in entry.comments().filter(|&span| !syntax.slice(span).starts_with(';')) {
        tally.add(
            Habit::Comment,
            Span::new(span.start(), span.end().min(line_end(&syntax.text, span.start()))),
            comment(syntax, span),
        );
    }
    let Some(rule) = entry.rule() else { return };
    let margin = indentation(&syntax.text, entry.span.start()).unwrap_or_default();
    for step in steps(Source { text: &syntax.text, notation: &syntax.notation }, entry) {
        token(&step, tally);
        spacing(syntax, &step, margin, tally);
    }
    // A rule with nothing in it is reported as a slip.
    if rule.alternatives.len() > 1 {
        blanks(&rule.alternatives, tally);
    }
    rule.walk(&mut |item| element(syntax, item, tally));
}

/// The repair, where nothing follows the comment on its one line.
fn comment(syntax: &Syntax, span: Span) -> Option<Edit> {
    let (text, end) = (syntax.slice(span), line_end(&syntax.text, span.start()));
    syntax.text.get(span.end()..end).filter(|rest| rest.trim().is_empty())?;
    let words = match text.strip_prefix("/*") {
        Some(inside) => inside.strip_suffix("*/")?.trim_end(),
        None => text.strip_prefix("//").or_else(|| text.strip_prefix('#'))?,
    };
    Some(Edit::new(span, format!(";{words}")))
}

fn token(step: &Step, tally: &mut Tally) {
    let (span, text) = (step.token.span, step.text);
    let replaced = |text: &str| Some(Edit::new(span, text));
    match step.token.kind {
        TokenKind::Bar if text != "/" => tally.add(Habit::Bar, span, replaced("/")),
        TokenKind::Count if text.contains('#') => tally.add(Habit::List, span, None),
        TokenKind::Regex => tally.add(Habit::Regex, span, None),
        TokenKind::Empty => tally.add(Habit::Empty, span, replaced("\"\"")),
        TokenKind::CodePoint if !text.starts_with('%') => {
            tally.add(Habit::ForeignValue, span, replaced(&format!("%x{}", &text[2..])));
        }
        TokenKind::CodePoint => value(span, text, tally),
        TokenKind::Quoted => {
            let quoted = if text.starts_with('%') { &text[2..] } else { text };
            let mut inside = quoted.chars();
            let is_straight = inside.next() == Some('"');
            inside.next_back();
            let inside = inside.as_str();
            // Codes do not ignore case, as the quotes did.
            let as_codes = || (!inside.contains(char::is_alphabetic)).then(|| Edit::new(span, codes(inside)));
            match inside.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
                false => tally.add(Habit::Unprintable, span, as_codes()),
                true if is_straight => {}
                true if inside.contains('"') => tally.add(Habit::Quotes, span, as_codes()),
                true => tally.add(Habit::Quotes, span, replaced(&format!("\"{inside}\""))),
            }
        }
        _ => {}
    }
}

fn codes(text: &str) -> String {
    format!("%x{}", text.chars().map(|c| format!("{:02X}", u32::from(c))).collect::<Vec<_>>().join("."))
}

/// `%x41-5A` or `%d13.10`
fn value(span: Span, text: &str, tally: &mut Tally) {
    let (base, numbers) = text.split_at(2);
    let Some((lower, upper)) = numbers.split_once('-') else { return };
    // In any base, the longer number is the greater, and else the later in the alphabet.
    let size =
        |digits: &str| (digits.trim_start_matches('0').len(), digits.trim_start_matches('0').to_ascii_uppercase());
    if numbers.contains('.') || upper.contains('-') {
        tally.add(Habit::MixedValue, span, None);
    } else if size(lower) > size(upper) {
        tally.add(Habit::InvertedRange, span, [Edit::new(span, format!("{base}{upper}-{lower}"))]);
    }
}

fn spacing(syntax: &Syntax, step: &Step, margin: &str, tally: &mut Tally) {
    let (span, previous) = (step.token.span, step.previous);
    let gap = Span::new(previous.span.end(), span.start());
    let starts_element = step.token.kind.is_atom() || matches!(step.token.kind, TokenKind::Open | TokenKind::Count);
    if previous.kind == TokenKind::Count && gap.len() > 0 && !syntax.slice(previous.span).contains('#') {
        tally.add(Habit::LooseCount, previous.span, syntax.slice(gap).trim().is_empty().then(|| Edit::new(gap, "")));
    } else if previous.kind.ends_item() && starts_element && gap.len() == 0 {
        tally.add(Habit::Glued, span, [Edit::new(gap, " ")]);
    } else if step.starts_line
        && let Some(indent) = indentation(&syntax.text, span.start()).filter(|indent| indent.len() <= margin.len())
        && !indent.contains('\t')
    {
        let wider = " ".repeat(margin.len() - indent.len() + 4);
        tally.add(Habit::Unindented, span, [Edit::new(Span::at(span.start()), wider)]);
    }
}

fn blanks(alternatives: &[Alternative], tally: &mut Tally) {
    for span in alternatives.iter().filter(|it| it.items.is_empty()).map(|it| it.span) {
        tally.add(Habit::Empty, span, [Edit::new(Span::at(span.end()), " \"\"")]);
    }
}

fn element(syntax: &Syntax, item: &Item, tally: &mut Tally) {
    let (span, text) = (item.span, syntax.slice(item.span));
    match &item.kind {
        ItemKind::Group(alternatives) => blanks(alternatives, tally),
        ItemKind::Class(class) if !text.starts_with('%') || text.matches('%').count() > 1 => {
            // A bare `a-z` is read as a range too, but may have been meant as a name, or stand in `[a-z]`.
            let range =
                class.ranges().first().filter(|_| class.ranges().len() == 1 && text.starts_with(['"', '\'', '%']));
            let written = range.map(|it| format!("%x{:02X}-{:02X}", u32::from(it.start()), u32::from(it.end())));
            tally.add(Habit::ForeignValue, span, written.map(|written| Edit::new(span, written)));
        }
        ItemKind::Repeat { body, min, max } if body.span.start() == span.start() => {
            let (first, last) = (Span::new(span.start(), span.start() + 1), Span::new(span.end() - 1, span.end()));
            if body.span == span {
                if text.starts_with('{') {
                    tally.add(Habit::Braces, first, [Edit::new(first, "*("), Edit::new(last, ")")]);
                }
                return;
            }
            let suffix = Span::new(body.span.end(), span.end());
            let (before, after) = match (min, max) {
                (0, Some(1)) => ("[".to_owned(), "]"),
                (0, None) => ("*".to_owned(), ""),
                (_, None) => (format!("{min}*"), ""),
                (_, Some(max)) => (format!("{min}*{max}"), ""),
            };
            // Two counts in a row would run together, and a comment before the operator would be lost.
            let is_simple = matches!(
                body.kind,
                ItemKind::Name { .. } | ItemKind::Literal { .. } | ItemKind::Class(_) | ItemKind::Group(_)
            ) && !text.starts_with('{')
                && !syntax.slice(suffix).contains([';', '/', '#'])
                && !is_counted(syntax, span);
            let edits = [Edit::new(Span::at(span.start()), before), Edit::new(suffix, after)];
            tally.add(Habit::Suffix, last, edits.into_iter().filter(|_| is_simple));
        }
        _ => {}
    }
}

fn is_counted(syntax: &Syntax, span: Span) -> bool {
    let tokens = syntax.entry_at(span.start()).map_or(&[][..], |entry| &syntax.entries[entry].tokens);
    let before = &tokens[..tokens.partition_point(|token| token.span.start() < span.start())];
    before.last().is_some_and(|token| token.kind == TokenKind::Count)
}
