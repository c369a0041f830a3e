//! Sets of characters that are written as a list of ranges: `['a'-'z' '_']`, `[0..9]`, `"A-Za-z"`.

use super::is_space;

/// The characters that people mean by a range. It may run on through the other case, as `a..Z` does, or end as the
/// keyboard does, as `1..0` does.
pub(super) fn meant_range(lower: char, upper: char) -> Option<Vec<(char, char)>> {
    match (lower, upper) {
        ('a'..='y', 'Z') => Some(vec![(lower, 'z'), ('A', 'Z')]),
        ('A'..='Y', 'z') => Some(vec![(lower, 'Z'), ('a', 'z')]),
        ('1'..='8', '0') => Some(vec![(lower, '9'), ('0', '0')]),
        _ => (lower <= upper).then(|| vec![(lower, upper)]),
    }
}

/// The ranges between the brackets of `['a'-'z', '_']`, `['a-zA-Z']` or `[0 .. 9]`. There must be a real range among
/// them, since `['a' 'b']` is an optional part.
pub(super) fn listed_ranges(inside: &str) -> Option<Vec<(char, char)>> {
    let mut rest = inside.trim_matches(is_space);
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let quoted = quoted(rest).and_then(|(text, after)| Some((spelled_ranges(text)?, after)));
        if let Some((spelled, after)) = quoted {
            ranges.extend(spelled);
            rest = after;
        } else {
            let (lower, after) = member(rest)?;
            let upper = ["...", "..", "…", "-"].iter().find_map(|mark| after.trim_start().strip_prefix(mark));
            let (upper, after) = upper.map_or(Some((lower, after)), |upper| member(upper.trim_start()))?;
            ranges.extend(meant_range(lower, upper)?);
            rest = after;
        }
        rest = rest.trim_start_matches(|c| is_space(c) || c == ',' || c == '|');
    }
    ranges.iter().any(|(lower, upper)| lower < upper).then_some(ranges)
}

/// The characters of `'a' 'b'` or `"a", "b"`.
pub(super) fn quoted_members(inside: &str) -> Option<Vec<(char, char)>> {
    let (mut rest, mut members) = (inside.trim_matches(is_space), Vec::new());
    while !rest.is_empty() {
        let (member, after) = quoted(rest).and(member(rest))?;
        members.push((member, member));
        rest = after.trim_start_matches(|c| is_space(c) || c == ',' || c == '|');
    }
    (!members.is_empty()).then_some(members)
}

fn quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split_once(quote)
}

/// One character, in quotes or bare.
fn member(text: &str) -> Option<(char, &str)> {
    match quoted(text) {
        Some((inside, after)) => Some((character(inside).filter(|(_, rest)| rest.is_empty())?.0, after)),
        None => character(text).filter(|(c, after)| c.is_alphanumeric() && !after.starts_with(char::is_alphanumeric)),
    }
}

fn character(text: &str) -> Option<(char, &str)> {
    if let Some(escaped) = text.strip_prefix('\\')
        && let Some((c, length)) = super::parser::escape(escaped)
    {
        return Some((c, &escaped[length..]));
    }
    let mut characters = text.chars();
    Some((characters.next()?, characters.as_str()))
}

/// The ranges of a word or literal that is nothing else, such as `a-zA-Z`, `0..9` or `\x20-\x7E`. Nobody means that
/// as a keyword.
pub(super) fn spelled_ranges(text: &str) -> Option<Vec<(char, char)>> {
    let (mut rest, mut ranges) = (text, Vec::new());
    if let Some(after) = text.strip_prefix('_').filter(|after| after.len() > 1) {
        (rest, ranges) = (after, vec![('_', '_')]);
    }
    while !rest.is_empty() {
        let (lower, after) = character(rest)?;
        let (upper, after) = character(["...", "..", "-"].iter().find_map(|mark| after.strip_prefix(mark))?)?;
        let is_usual = matches!(
            (lower, upper),
            ('a', 'f'..='z') | ('A', 'F'..='Z') | ('0' | '1', '7' | '9') | ('a', 'Z') | ('A', 'z')
        );
        let is_alike = lower.is_ascii_alphabetic() && upper.is_ascii_alphabetic() && lower < upper;
        let is_usual = is_usual || is_alike && rest[1..].starts_with("..");
        let is_numbered = ["\\x", "\\u", "\\U"].iter().any(|escape| rest.starts_with(escape));
        ranges.extend(meant_range(lower, upper).filter(|_| is_usual || is_numbered && lower < upper)?);
        rest = after.strip_prefix(['|', ',']).unwrap_or(after);
        if rest == "_" {
            ranges.push(('_', '_'));
            break;
        }
    }
    (!ranges.is_empty()).then_some(ranges)
}

/// The class such as `[:alpha:]` that a text starts with, and what follows it.
pub(super) fn posix_class(text: &str) -> Option<(&str, &str)> {
    const NAMES: [&str; 13] = [
        "alnum", "alpha", "blank", "cntrl", "digit", "graph", "lower", "print", "punct", "space", "upper", "word",
        "xdigit",
    ];
    let rest = text.strip_prefix("[:")?;
    let after = NAMES.iter().find_map(|name| rest.strip_prefix(name)?.strip_prefix(":]"))?;
    Some(text.split_at(text.len() - after.len()))
}

/// Whether commas or bars stand only between ranges, as in `[a-z, A-Z]`, and so are no members.
pub(super) fn has_parted_ranges(inside: &str) -> bool {
    let is_range = |part: &str| matches!(part.trim_matches(is_space).as_bytes(), [_, b'-', _]);
    inside.contains([',', '|']) && inside.split([',', '|']).all(is_range)
}
