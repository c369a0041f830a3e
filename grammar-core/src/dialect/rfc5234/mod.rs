//! What we understand in a `.abnf` file, and RFC 5234 with RFC 7405 forbids. One habit is one finding.

mod spellings;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Family;
use crate::syntax::{Edit, Flaw, Item, Span, Syntax, TokenKind};

/// Other places that a finding lists.
const MOST_RELATED: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Habit {
    Definer,
    Bar,
    Quotes,
    Unprintable,
    Comment,
    Name,
    Increment,
    InvertedRange,
    MixedValue,
    ForeignValue,
    Regex,
    Suffix,
    Braces,
    List,
    LooseCount,
    Glued,
    Empty,
    Unindented,
}

impl Habit {
    /// The message, and the title of the repair.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Habit::Definer => ("RFC 5234 defines a rule with `=`", "Define with `=`"),
            Habit::Bar => ("RFC 5234 parts alternatives with `/`, not `|`", "Part alternatives with `/`"),
            Habit::Quotes => ("RFC 5234 has only straight double quotes", "Use straight double quotes"),
            Habit::Unprintable => (
                "RFC 5234 has only printable ASCII between quotes; write other characters with `%x`",
                "Write with `%x`",
            ),
            Habit::Comment => ("RFC 5234 starts a comment with `;`", "Start comments with `;`"),
            Habit::Name => (
                "in RFC 5234 a name starts with a letter, and has only ASCII letters, digits and hyphens",
                "Write `-` for `_` in names",
            ),
            Habit::Increment => {
                ("`=/` adds to a rule, but no `=` defines this one, and nothing is imported", "Define with `=`")
            }
            Habit::InvertedRange => {
                ("this range runs downwards, so for other tools it matches nothing", "Put the lower value first")
            }
            Habit::MixedValue => ("in RFC 5234 a value is one range or a row of numbers, and not both", ""),
            Habit::ForeignValue => ("RFC 5234 writes a code as `%x41`, and a range as `%x41-5A`", "Write with `%x`"),
            Habit::Regex => ("RFC 5234 has no regexes; write a rule with ranges, such as `1*%x61-7A`", ""),
            Habit::Suffix => {
                ("RFC 5234 has no operator after an element; write `*x`, `1*x` or `[x]`", "Put the operators in front")
            }
            Habit::Braces => ("RFC 5234 has no braces; a loop is `*( … )`", "Write loops as `*( … )`"),
            Habit::List => ("RFC 5234 has no `#` for lists; that is HTTP's own extension", ""),
            Habit::LooseCount => ("RFC 5234 has no space between a count and its element", "Remove the space"),
            Habit::Glued => ("RFC 5234 needs a space between two elements", "Add the space"),
            Habit::Empty => ("RFC 5234 has no empty alternative; the empty string is `\"\"`", "Write `\"\"`"),
            Habit::Unindented => (
                "RFC 5234 ends a rule at a line that is not indented beyond its name",
                "Indent what goes on with a rule",
            ),
        }
    }

    fn note(self) -> Option<&'static str> {
        match self {
            Habit::Bar | Habit::List => Some("For the notation of RFC 2616, write `; bnf-lsp: notation=rfc2616`."),
            Habit::Quotes => Some("It is read like \"…\", which ignores case. To keep the case, write %s\"…\"."),
            Habit::Increment => Some("If another file has the rule, write `; bnf-lsp: import=FILE`."),
            _ => None,
        }
    }

    /// Whether the repair is the only one that the author could want.
    fn has_plain_repair(self) -> bool {
        !matches!(self, Habit::Name | Habit::Increment | Habit::InvertedRange | Habit::Empty)
    }
}

/// The places of each habit, and the edits for those that have a repair.
#[derive(Default)]
struct Tally(BTreeMap<Habit, (Vec<Span>, Vec<Edit>)>);

impl Tally {
    fn add(&mut self, habit: Habit, span: Span, repair: impl IntoIterator<Item = Edit>) {
        let (places, edits) = self.0.entry(habit).or_default();
        places.push(span);
        edits.extend(repair);
    }

    fn flaws(self) -> impl Iterator<Item = Flaw> {
        self.0.into_iter().map(|(habit, (mut places, mut edits))| {
            places.sort_unstable();
            edits.sort_by_key(|edit| edit.span);
            let (message, title) = habit.words();
            let count = if places.len() > 1 { format!(" ({} places)", places.len()) } else { String::new() };
            let mut flaw = Flaw::new(places[0], format!("{message}{count}"));
            flaw.note = habit.note().map(str::to_owned);
            flaw.related.extend(places[1..].iter().take(MOST_RELATED).map(|&span| (span, "also here")));
            match () {
                _ if edits.is_empty() => flaw,
                _ if habit.has_plain_repair() => flaw.mended(title, edits),
                _ => flaw.perhaps_mended(title, edits),
            }
        })
    }
}

/// What a file is held to by its extension or the setting `notation`. `may_lack` tells a rule that needs no `=` here.
pub(crate) fn departures(
    syntax: &Syntax,
    extension: &str,
    stated: Option<Family>,
    may_lack: impl Fn(&str) -> bool,
) -> Vec<Flaw> {
    if !stated.map_or(extension == "abnf", |family| family == Family::Abnf) {
        return Vec::new();
    }
    let family = Family::of(syntax.notation.dialect);
    if !matches!(family, Family::Abnf | Family::Rfc2616) {
        return Vec::from_iter(other_notation(syntax, family));
    }
    let mut tally = Tally::default();
    for entry in syntax.entries.iter().filter(|entry| entry.error.is_none() && !syntax.is_imported(entry.span)) {
        spellings::check(syntax, entry, &mut tally);
    }
    definers(syntax, &mut tally);
    names(syntax, &mut tally);
    increments(syntax, may_lack, &mut tally);
    tally.flaws().collect()
}

/// A file that reads better as something else gets one finding, and not one for each way in which that differs.
fn other_notation(syntax: &Syntax, family: Family) -> Option<Flaw> {
    let (_, first) = syntax.rules().next().filter(|(_, rule)| !syntax.is_imported(rule.head.span))?;
    let mut tally = Tally::default();
    definers(syntax, &mut tally);
    let mut flaw =
        tally.flaws().next().unwrap_or_else(|| Flaw::new(first.head.span, "this is not the ABNF of RFC 5234"));
    flaw.message += &format!("; the file is read as `{}`", family.name());
    flaw.mending.iter_mut().for_each(|mending| mending.keeps_reading = false);
    Some(flaw.noting(format!(
        "To see what else ABNF forbids, set `notation=abnf`. If the file is not meant as ABNF, set `notation={}`.",
        family.name()
    )))
}

fn definers(syntax: &Syntax, tally: &mut Tally) {
    let written = syntax.entries.iter().filter_map(|entry| entry.rule()).map(|rule| rule.definer);
    for span in written.filter(|&span| !syntax.is_imported(span) && !matches!(syntax.slice(span), "=" | "=/")) {
        tally.add(Habit::Definer, span, [Edit::new(span, "=")]);
    }
}

fn names(syntax: &Syntax, tally: &mut Tally) {
    let is_legal = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    let words = || syntax.tokens().filter(|token| matches!(token.kind, TokenKind::Head | TokenKind::Word));
    let heads = syntax.entries.iter().filter_map(|entry| entry.rule()).map(|rule| &rule.head);
    let mut faulty: Vec<&Item> =
        heads.filter(|head| !syntax.is_imported(head.span) && !is_legal(syntax.slice(head.span))).collect();
    if faulty.is_empty() {
        return;
    }
    let key = |span: Span| syntax.slice(span).to_lowercase();
    let (mut seen, mut renamed) = (FxHashSet::default(), FxHashSet::default());
    let mut taken: FxHashSet<String> = words().map(|token| key(token.span)).collect();
    faulty.retain(|head| seen.insert(key(head.span)));
    for head in &faulty {
        let new = key(head.span).replace('_', "-");
        renamed.extend((is_legal(&new) && taken.insert(new)).then(|| key(head.span)));
    }
    // An imported file may use the name too, and cannot be changed.
    words().filter(|token| syntax.is_imported(token.span)).for_each(|token| _ = renamed.remove(&key(token.span)));
    let uses = words().map(|token| token.span).filter(|&span| renamed.contains(&key(span)));
    let mut edits = uses.map(|span| Edit::new(span, syntax.slice(span).replace('_', "-")));
    faulty.iter().for_each(|head| tally.add(Habit::Name, head.span, edits.by_ref()));
}

fn increments(syntax: &Syntax, may_lack: impl Fn(&str) -> bool, tally: &mut Tally) {
    let rules = |adds: bool| {
        syntax.rules().map(|(_, rule)| rule).filter(move |rule| (syntax.slice(rule.definer) == "=/") == adds)
    };
    if rules(true).next().is_none() {
        return;
    }
    let mut known: FxHashSet<String> = rules(false).map(|rule| rule.name().to_lowercase()).collect();
    for rule in rules(true).filter(|rule| !may_lack(rule.name()) && known.insert(rule.name().to_lowercase())) {
        tally.add(Habit::Increment, rule.definer, [Edit::new(rule.definer, "=")]);
    }
}
