//! Sets of characters, split into disjoint pieces so that `[a-z]` meets `"q"`.

use indexmap::IndexMap;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Names;
use crate::limits;
use crate::syntax::{Item, ItemKind, Syntax};

pub(crate) type Ranges = Vec<(char, char)>;

pub(super) fn ranges(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start(), range.end())).collect()
}

pub(crate) fn class_of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(lower, upper)| ClassUnicodeRange::new(lower, upper)))
}

/// `ranges` are in order.
pub(crate) fn holds(ranges: &[(char, char)], c: char) -> bool {
    ranges.get(ranges.partition_point(|&(_, upper)| upper < c)).is_some_and(|&(lower, _)| lower <= c)
}

/// The characters that an item matches, if it always matches exactly one. This makes `Char - '-'` exact.
pub(super) fn characters(item: &Item, syntax: &Syntax, names: &Names) -> Option<ClassUnicode> {
    evaluate(item, syntax, names, 0, &mut 2000)
}

fn evaluate(item: &Item, syntax: &Syntax, names: &Names, depth: usize, steps: &mut usize) -> Option<ClassUnicode> {
    *steps = steps.checked_sub(1).filter(|_| depth < limits::NESTING)?;
    let mut inner = |item| evaluate(item, syntax, names, depth + 1, steps);
    let alternatives: Vec<_> = match &item.kind {
        ItemKind::Class(class) => return Some((**class).clone()),
        ItemKind::Literal { text, ignore_case } => return Some(class_of(&cases(text.parse().ok()?, *ignore_case))),
        ItemKind::Except(pair) => {
            let mut class = inner(&pair[0])?;
            class.difference(&inner(&pair[1])?);
            return Some(class);
        }
        ItemKind::Group(alternatives) => alternatives.iter().collect(),
        ItemKind::Name { name, .. } => {
            let rule =
                Some(&names.rules[names.rule_index(name)?]).filter(|rule| rule.symbol.nonterminal().is_some())?;
            rule.definitions(syntax).flat_map(|(_, rule)| &rule.alternatives).take(2000).collect()
        }
        _ => return None,
    };
    let mut union = ClassUnicode::empty();
    for alternative in &alternatives {
        let [only] = &alternative.items[..] else { return None };
        union.union(&inner(only)?);
    }
    Some(union).filter(|_| !alternatives.is_empty())
}

pub(crate) fn cases(c: char, ignore_case: bool) -> Ranges {
    let both = [c.to_ascii_uppercase(), c.to_ascii_lowercase()];
    if ignore_case && c.is_ascii_alphabetic() { both.map(|c| (c, c)).to_vec() } else { vec![(c, c)] }
}

/// For each class, the pieces that make it up; `None` if there are too many. `literals` each stay apart.
pub(crate) fn pieces(classes: &[&Ranges], literals: &[char]) -> Option<Vec<Vec<Ranges>>> {
    let singles: Vec<Ranges> = literals.iter().map(|&c| vec![(c, c)]).collect();
    let sets = || classes.iter().copied().chain(&singles);
    let mut cuts: Vec<u32> = sets().flatten().flat_map(|&(lower, upper)| [lower as u32, upper as u32 + 1]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let cut = |code: u32| cuts.partition_point(|&cut| cut < code);
    let intervals =
        |set: &Ranges| set.iter().map(|&(lower, upper)| cut(lower as u32)..cut(upper as u32 + 1)).collect::<Vec<_>>();
    if sets().flat_map(intervals).map(|range| range.len()).sum::<usize>() > limits::EXPANSION {
        return None;
    }

    // Partition refinement: each set parts the pieces that it covers from those that it does not.
    let mut piece_of = vec![0_usize; cuts.len()];
    let mut count = 1;
    for set in sets() {
        let mut renamed = FxHashMap::default();
        for interval in intervals(set).into_iter().flatten() {
            let next = count + renamed.len();
            piece_of[interval] = *renamed.entry(piece_of[interval]).or_insert(next);
        }
        count += renamed.len();
    }
    let mut members: FxHashMap<usize, Ranges> = FxHashMap::default();
    for (interval, bounds) in cuts.windows(2).enumerate() {
        // Only the surrogates are no characters; an interval's bounds step around them.
        let lower = char::from_u32(bounds[0]).unwrap_or('\u{e000}');
        let upper = char::from_u32(bounds[1] - 1).unwrap_or('\u{d7ff}');
        members.entry(piece_of[interval]).or_default().extend((lower <= upper).then_some((lower, upper)));
    }
    let pieces = |class: &&Ranges| {
        let distinct: IndexMap<usize, (), FxBuildHasher> =
            intervals(class).into_iter().flatten().map(|at| (piece_of[at], ())).collect();
        distinct.into_keys().map(|piece| members[&piece].clone()).filter(|piece| !piece.is_empty()).collect()
    };
    Some(classes.iter().map(pieces).collect())
}

/// A letter or digit if the class has one, else something visible.
pub(crate) fn plainest(class: &ClassUnicode) -> Option<char> {
    let holds = |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
    let usual = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~').chain([' ']);
    usual.into_iter().find(holds).or_else(|| class.iter().next().map(|range| range.start()))
}
