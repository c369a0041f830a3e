//! Regexes that look ahead or behind, as Python's, Java's and JavaScript's can and regex-syntax's cannot.
//!
//! `a(?!b)` is handed to regex-syntax as `a(?P<__assertion_1_0>b)`, so that an assertion is a group with a known name.

use regex_syntax::hir::{Hir, HirKind};

const GROUP_NAME: &str = "__assertion_";
const OPENINGS: [&str; 4] = ["(?=", "(?!", "(?<=", "(?<!"];

pub(crate) struct Assertion<'a> {
    /// How it starts in a regex, such as `(?!`.
    pub opening: &'static str,
    pub body: &'a Hir,
}

impl Assertion<'_> {
    pub fn of(pattern: &Hir) -> Option<Assertion<'_>> {
        let HirKind::Capture(group) = pattern.kind() else { return None };
        let (kind, _) = group.name.as_ref()?.strip_prefix(GROUP_NAME)?.split_once('_')?;
        Some(Assertion { opening: OPENINGS.get(kind.parse::<usize>().ok()?)?, body: &group.sub })
    }

    pub fn is_within(pattern: &Hir) -> bool {
        Assertion::of(pattern).is_some() || pattern.kind().subs().iter().any(Assertion::is_within)
    }

    pub fn looks_behind(&self) -> bool {
        self.opening.contains('<')
    }

    pub fn is_negative(&self) -> bool {
        self.opening.ends_with('!')
    }
}

pub(crate) fn parse_regex(pattern: &str) -> Option<Hir> {
    let (mut named, mut rest, mut is_in_class) = (String::new(), pattern, false);
    while let Some(c) = rest.chars().next() {
        if let Some(kind) = OPENINGS.iter().position(|opening| !is_in_class && rest.starts_with(opening)) {
            // The length so far makes each name different.
            named += &format!("(?P<{GROUP_NAME}{kind}_{}>", named.len());
            rest = &rest[OPENINGS[kind].len()..];
            continue;
        }
        is_in_class = c == '[' || is_in_class && c != ']';
        let length = rest.chars().take(if c == '\\' { 2 } else { 1 }).map(char::len_utf8).sum();
        named += &rest[..length];
        rest = &rest[length..];
    }
    regex_syntax::parse(&named).ok()
}
