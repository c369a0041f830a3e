//! The values of single tokens: literals, code points, classes and regexes.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::Source;
use crate::syntax::lexer::has_usual_range;
use crate::syntax::ranges::{
    has_parted_ranges, listed_ranges, meant_range, posix_class, quoted_members, spelled_ranges,
};
use crate::syntax::{Alternative, Features, Item, ItemKind, Notation, Rule, Token, TokenKind};

impl Source<'_> {
    pub fn atom(self, token: Token) -> Item {
        if let Some(kind) = (self.notation.dialect.reads.atom)(self, token) {
            return Item { span: token.span, kind };
        }
        let text = self.slice(token.span);
        let is_informal = !self.notation.is_fixed();
        let kind = match token.kind {
            TokenKind::Word => match *text.as_bytes() {
                // Where a standard says that `x-y` is a name, only the usual ranges are taken for a slip.
                [lower, b'-', upper]
                    if lower < upper
                        && lower.is_ascii_digit() == upper.is_ascii_digit()
                        && (is_informal || lower.is_ascii_digit() || has_usual_range(text)) =>
                {
                    self.range(lower.into(), upper.into())
                }
                _ => match spelled_ranges(text).filter(|_| is_informal) {
                    Some(ranges) => ItemKind::Class(Box::new(class_of(ranges))),
                    None => return self.name(token.span),
                },
            },
            TokenKind::Angled => return self.name(token.span),
            TokenKind::Quoted => self.literal(text),
            TokenKind::CodePoint => code_points(text),
            TokenKind::Class if text == "." => range('\0', char::MAX),
            TokenKind::Class if matches!(text.as_bytes(), [b'\\', mark, ..] if mark.is_ascii_punctuation()) => {
                exactly(&text[1..])
            }
            TokenKind::Class if text.starts_with('\\') || is_informal && posix_class(text).is_some() => {
                ItemKind::Class(Box::new(class(text, self.notation)))
            }
            TokenKind::Class => ItemKind::Class(Box::new(class(&text[1..text.len() - 1], self.notation))),
            TokenKind::Regex => ItemKind::Regex(pattern(text).into()),
            TokenKind::Described if text == "<\">" => exactly("\""),
            TokenKind::Described if let Some(call) = self.call(token.span) => call,
            TokenKind::Described if is_informal => {
                ItemKind::Described(self.names_within(token.span).into_iter().filter(Item::is_angled).collect())
            }
            TokenKind::Described | TokenKind::Ellipsis => ItemKind::Described(Vec::new()),
            TokenKind::Empty => ItemKind::Empty,
            _ => exactly(text),
        };
        Item { span: token.span, kind }
    }

    /// A tool takes the ends of a range as they are.
    pub(super) fn range(self, lower: char, upper: char) -> ItemKind {
        let meant = meant_range(lower, upper).filter(|_| !self.notation.is_fixed());
        meant.map_or_else(|| range(lower, upper), |ranges| ItemKind::Class(Box::new(class_of(ranges))))
    }

    /// In `escape ::= "\n" | "\t"`, each literal is the two characters that a program would have.
    pub fn keep_escapes(self, rule: &mut Rule) {
        let name = rule.name().to_lowercase();
        let is_named = name.contains("esc") || name.contains("chapp");
        if !self.notation.is_fixed() && (is_named || self.notation.has(Features::KEPT_BACKSLASHES)) {
            self.keep_listed_escapes(&mut rule.alternatives, is_named);
        }
    }

    /// Where the rule's name does not say so, a list shows it by a quote that needs no backslash.
    fn keep_listed_escapes(self, alternatives: &mut [Alternative], is_named: bool) {
        let escape = |alternative: &Alternative| match &alternative.items[..] {
            [Item { span, kind: ItemKind::Literal { .. } }] => {
                Some(self.slice(*span)).filter(|text| text.len() == 4 && text.as_bytes()[1] == b'\\')
            }
            _ => None,
        };
        let listed = || alternatives.iter().filter_map(escape);
        // In `"\"" | "\\" | "n"`, each is what follows the backslash.
        let is_letter = |alternative: &Alternative| matches!(&alternative.items[..], [only @ Item { kind: ItemKind::Literal { .. }, .. }] if character(only).is_some_and(char::is_alphabetic));
        let is_named = is_named && !alternatives.iter().any(is_letter);
        // In a whole alphabet, `"\t"` is the tab among the other characters.
        let is_mostly_escapes = listed().count() > 1 && (is_named || 2 * listed().count() > alternatives.len());
        let are_kept = is_mostly_escapes && (is_named || listed().any(|text| matches!(text, r#"'\"'"# | r#""\'""#)));
        for alternative in alternatives {
            if let Some(text) = escape(alternative).filter(|_| are_kept) {
                alternative.items[0].kind = exactly(unquoted(text));
            }
            for inner in alternative.items.iter_mut().filter_map(group_within) {
                self.keep_listed_escapes(inner, is_named);
            }
        }
    }

    pub fn literal(self, text: &str) -> ItemKind {
        let inside = unquoted(text);
        if let Some(pattern) = inside.strip_prefix("regexp:").filter(|pattern| !pattern.is_empty()) {
            return ItemKind::Regex(pattern.into());
        }
        if !self.notation.is_fixed() && inside.len() > 2 {
            if let Some(ranges) = spelled_ranges(inside) {
                return ItemKind::Class(Box::new(class_of(ranges)));
            } else if is_quoted_regex(inside) {
                let slashed = inside.strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
                return ItemKind::Regex(
                    slashed.filter(|it| !it.starts_with(['*', '/', '\\'])).unwrap_or(inside).into(),
                );
            }
        }
        let sensitive = text.starts_with("%s") || text.starts_with("%S") || !inside.contains(char::is_alphabetic);
        let ignore_case = !sensitive && (self.notation.has(Features::IGNORE_CASE) || text.ends_with('i'));
        let text = match inside {
            "" => return ItemKind::Empty,
            "\r\n" | "\r" => "\n".into(),
            "\\\"" | "\\'" if self.notation.has(Features::KEPT_BACKSLASHES) && !text.starts_with(&inside[1..]) => {
                inside.into()
            }
            _ if self.notation.has(Features::ESCAPED_MARKS)
                && let Some(marks) = unescaped_marks(inside) =>
            {
                marks.into()
            }
            _ if self.notation.has(Features::ESCAPES) && inside.contains('\\') => {
                unescape(&inside.replace('\u{a0}', " ")).into()
            }
            _ => inside.replace('\u{a0}', " ").into(),
        };
        ItemKind::Literal { text, ignore_case }
    }
}

fn group_within(item: &mut Item) -> Option<&mut [Alternative]> {
    match &mut item.kind {
        ItemKind::Group(alternatives) => Some(alternatives),
        ItemKind::Repeat { body, .. } => group_within(body),
        _ => None,
    }
}

/// The punctuation of a literal such as `\+` or `\|\|` without the backslashes, which no language needs there.
pub(crate) fn unescaped_marks(inside: &str) -> Option<String> {
    let is_mark = |c: char| c.is_ascii_punctuation() && !"\"'/".contains(c);
    let could_be = inside.contains('\\') && !inside.contains("\\\\") && !inside.ends_with('\\');
    (could_be && inside.chars().all(is_mark)).then(|| inside.replace('\\', ""))
}

/// The character that a token spells, if it spells just one.
pub(crate) fn single_character(text: &str, kind: TokenKind, notation: &Notation) -> Option<char> {
    let token = Token { kind, span: crate::syntax::Span::new(0, text.len()) };
    let spells = matches!(kind, TokenKind::Word | TokenKind::Quoted | TokenKind::CodePoint);
    character(&spells.then(|| Source { text, notation }.atom(token))?)
}

pub(super) fn character(item: &Item) -> Option<char> {
    match &item.kind {
        ItemKind::Literal { text, .. } | ItemKind::Name { name: text, angled: false } => text.parse().ok(),
        _ => None,
    }
}

pub(crate) fn exactly(text: &str) -> ItemKind {
    ItemKind::Literal { text: text.into(), ignore_case: false }
}

pub(crate) fn range(lower: char, upper: char) -> ItemKind {
    ItemKind::Class(Box::new(ClassUnicode::new([ClassUnicodeRange::new(lower, upper)])))
}

fn class_of(ranges: Vec<(char, char)>) -> ClassUnicode {
    ClassUnicode::new(ranges.into_iter().map(|(lower, upper)| ClassUnicodeRange::new(lower, upper)))
}

/// Whether the text of a literal is plainly a regex, such as `[a-z]+` or `\d+`.
fn is_quoted_regex(text: &str) -> bool {
    let mut classes = text.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    let is_comment = |marker: &str| matches!(marker, "#" | "//" | "--" | ";" | "%");
    let choice = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|inside| inside.contains('|'));
    let choice = choice.or(Some(text).filter(|text| text.matches('|').count() > 1));
    let is_word = |word: &str| word.len() > 1 && word.chars().all(|c| c.is_alphanumeric() || c == '\\');
    choice.is_some_and(|inside| inside.split('|').all(is_word))
        || text.starts_with('[') && text.match_indices("[:").any(|(at, _)| at > 0 && posix_class(&text[at..]).is_some())
        || text
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(['?', '*', '+'])?.strip_suffix(']'))
            .is_some_and(|class| class.len() > 1 && !class.contains([' ', '<']))
        || classes.any(|class| has_usual_range(class) || class.len() > 1 && class.starts_with('^'))
        || text
            .split_once(".*")
            .is_some_and(|(before, after)| is_comment(before) || before.ends_with(['"', '\'']) && !after.is_empty())
        || ["\\d+", "\\d*", "\\w+", "\\w*", "\\s+", "\\s*"].iter().any(|part| text.contains(part))
}

fn unquoted(text: &str) -> &str {
    let text = if text.starts_with('%') { text.get(2..).unwrap_or_default() } else { text };
    let mut inside = text.strip_suffix('i').unwrap_or(text).chars();
    inside.next();
    inside.next_back();
    inside.as_str()
}

fn pattern(text: &str) -> String {
    let slashed = text.strip_prefix('/').and_then(|rest| rest.rsplit_once('/'));
    match slashed.filter(|(_, flags)| flags.chars().all(char::is_alphabetic)) {
        Some((pattern, flags)) if flags.contains('i') => format!("(?i){pattern}"),
        Some((pattern, _)) => pattern.to_owned(),
        None if let Some((name, inside)) = text.strip_suffix(')').and_then(|call| call.split_once('('))
            && name.to_lowercase().starts_with("regex")
            && !inside.starts_with(['"', '\'']) =>
        {
            inside.to_owned()
        }
        None if !["#", "r\"", "REGEXP(", "regex("].iter().any(|mark| text.starts_with(mark)) => text.to_owned(),
        None => unquoted(text.trim_start_matches(|c| c != '"' && c != '\'').trim_end_matches(')')).to_owned(),
    }
}

fn unescape(text: &str) -> String {
    let mut result = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        result.push_str(before);
        let (c, length) = escape(after).unwrap_or(('\\', 0));
        result.push(c);
        rest = &after[length..];
    }
    result + rest
}

/// The character for what follows a backslash, and how many bytes spell it.
pub(crate) fn escape(text: &str) -> Option<(char, usize)> {
    let number =
        |digits: &str, radix, length| Some((char::from_u32(u32::from_str_radix(digits, radix).ok()?)?, length));
    let simple = match text.chars().next()? {
        'u' | 'x' if text[1..].starts_with('{') => {
            let close = text.bytes().take(10).position(|byte| byte == b'}')?;
            return number(&text[2..close], 16, close + 1);
        }
        'x' => {
            let length = 1 + text[1..].bytes().take(2).take_while(u8::is_ascii_hexdigit).count();
            // `\xi` and `\xarrow` are commands of TeX.
            let is_whole = length == 3 || !text[length..].starts_with(char::is_alphabetic);
            return number(&text[1..length], 16, length).filter(|_| is_whole);
        }
        'u' => return number(text.get(1..5)?, 16, 5),
        'U' => return number(text.get(1..9)?, 16, 9),
        '0'..='7' => {
            let length = text.bytes().take(3).take_while(|byte| (b'0'..=b'7').contains(byte)).count();
            return number(&text[..length], 8, length);
        }
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'f' => '\x0c',
        'v' => '\x0b',
        'b' => '\x08',
        c @ ('\\' | '\'' | '"') => c,
        _ => return None,
    };
    Some((simple, 1))
}

/// Surrogates and numbers past Unicode, which specifications use as bounds, become the nearest character.
fn nearest_character(digits: &str, radix: u32) -> char {
    let code = u32::from_str_radix(digits, radix).unwrap_or(u32::MAX);
    char::from_u32(code).unwrap_or(if code < 0xe000 { '\u{d7ff}' } else { char::MAX })
}

fn code_points(text: &str) -> ItemKind {
    let radix = match text.as_bytes()[1].to_ascii_lowercase() {
        b'0'..=b'9' => return exactly(&nearest_character(&text[1..], 10).to_string()),
        b'd' => 10,
        b'b' => 2,
        _ => 16,
    };
    let character = |digits| nearest_character(digits, radix);
    match text[2..].split_once('-') {
        Some((lower, upper)) => range(character(lower), character(upper)),
        None => exactly(&text[2..].split('.').map(character).collect::<String>()),
    }
}

fn class(inside: &str, notation: &Notation) -> ClassUnicode {
    let negated = inside.strip_prefix('^').filter(|rest| !rest.is_empty() && !notation.has(Features::LITERAL_CARETS));
    let escapes = !notation.has(Features::RAW_CLASSES);
    let mut rest = negated.unwrap_or(inside);
    let mut ranges = Vec::new();
    // In the notations of tools and standards, quotes and dots in a set are members of it.
    let is_listed = rest.contains(['"', '\'']) && rest.len() > 4
        || rest.contains("..")
        || rest.contains(" - ")
        || has_parted_ranges(rest);
    // After a caret, members that are quoted and set apart can be no optional part: `[^ '"' '\\']`.
    let members =
        if negated.is_some() && rest.starts_with(crate::syntax::is_space) { quoted_members(rest) } else { None };
    if let Some(listed) = members.or_else(|| listed_ranges(rest).filter(|_| is_listed)).filter(|_| !notation.is_fixed())
    {
        ranges.extend(class_of(listed).iter());
        rest = "";
    }
    while let Some((lower, after)) = class_member(rest, notation) {
        if let Some((named, after)) =
            named_class(rest).filter(|_| if rest.starts_with('[') { !notation.is_fixed() } else { escapes })
        {
            ranges.extend(named.iter());
            rest = after;
            continue;
        }
        let upper = after.strip_prefix('-').and_then(|after| class_member(after, notation));
        let is_letters = |upper| (lower, upper) == ('a', 'Z') && !notation.is_fixed();
        let (upper, after) = upper.filter(|&(upper, _)| lower <= upper || is_letters(upper)).unwrap_or((lower, after));
        match is_letters(upper) {
            true => ranges.extend([ClassUnicodeRange::new('a', 'z'), ClassUnicodeRange::new('A', 'Z')]),
            false => ranges.push(ClassUnicodeRange::new(lower, upper)),
        }
        rest = after;
    }
    let mut set = ClassUnicode::new(ranges);
    if negated.is_some() {
        set.negate();
    }
    set
}

fn class_member<'a>(text: &'a str, notation: &Notation) -> Option<(char, &'a str)> {
    let escapes = !notation.has(Features::RAW_CLASSES);
    if let Some(hex) = text
        .strip_prefix("#x")
        .filter(|_| !notation.is_fixed())
        .filter(|hex| hex.starts_with(|c: char| c.is_ascii_hexdigit()))
    {
        let length = hex.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(hex.len());
        return Some((nearest_character(&hex[..length], 16), &hex[length..]));
    }
    let escaped = text.strip_prefix('\\').filter(|rest| escapes && !rest.is_empty());
    if let Some((rest, (c, length))) = escaped.and_then(|rest| Some((rest, escape(rest)?))) {
        return Some((c, &rest[length..]));
    }
    // Half of a surrogate pair, as in the `[\uD800-\uDBFF]` of grammars for Java.
    if let Some((digits, rest)) = escaped.and_then(|rest| rest.strip_prefix('u')?.split_at_checked(4))
        && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
    {
        return Some((nearest_character(digits, 16), rest));
    }
    let mut characters = escaped.unwrap_or(text).chars();
    Some((characters.next()?, characters.as_str()))
}

/// `\d`, `\w`, `\s`, `\p{Letter}` and `[:alpha:]`.
fn named_class(text: &str) -> Option<(ClassUnicode, &str)> {
    let posix = posix_class(text).map(|(class, _)| format!("[{class}]"));
    let (pattern, length) = match text.get(..2)? {
        _ if let Some(posix) = &posix => (&posix[..], posix.len() - 2),
        "\\d" => ("[0-9]", 2),
        "\\w" => ("[0-9A-Za-z_]", 2),
        "\\s" => ("[ \t-\r]", 2),
        "\\p" | "\\P" => text.find('}').map(|close| (&text[..=close], close + 1))?,
        _ => return None,
    };
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(set)) => Some((set, &text[length..])),
        _ => None,
    }
}
