//! Which literals of a grammar over characters are split into their characters.
//!
//! If no terminal's text can be the start of another's, a text is cut into terminals in at most one way, so analyses
//! of terminals are true of texts. Classes are cut into disjoint pieces anyway. A character is *contested* if a
//! terminal of one character matches it, or if it starts two literals of which one is the start of the other. A literal
//! that starts with a contested character is split, which contests all its characters in turn.
//!
//! In `"ab" / "a" "c" / "bd" / "cat" / "eg"`, the terminals `a` and `c` split `ab` and `cat`, then `b` splits `bd`, and
//! `eg` stays whole.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::grammar::classes::{self, Ranges};
use crate::grammar::{CoreRule, Meaning, Names, TerminalKind};
use crate::syntax::{Item, ItemKind, Syntax};

/// The keys of the literals to split. `sets` are classes that no item spells.
pub(in crate::grammar) fn split_literals(syntax: &Syntax, names: &Names, sets: Ranges) -> FxHashSet<TerminalKind> {
    let mut found = Terminals { syntax, names, singles: sets, literals: FxHashSet::default() };
    for (_, rule) in syntax.rules() {
        rule.walk(&mut |item| found.add(item));
    }
    for rule in &names.rules {
        CoreRule::extended_by(rule, syntax).into_iter().for_each(|core| found.add_core(core));
    }
    let singles = classes::ranges(&classes::class_of(&found.singles));
    // Once any literal ignores case, all are compared without it.
    let folds = found.literals.iter().any(|&(_, ignore_case)| ignore_case);
    let fold = |c: char| if folds { c.to_ascii_lowercase() } else { c };
    let mut literals: Vec<(String, SmolStr, bool)> = found
        .literals
        .into_iter()
        .map(|(text, ignore_case)| (text.chars().map(fold).collect(), text, ignore_case))
        .collect();
    literals.sort_unstable();

    let mut by_first: FxHashMap<char, Vec<usize>> = FxHashMap::default();
    let mut contested = Vec::new();
    for (at, (folded, text, ignore_case)) in literals.iter().enumerate() {
        let Some(first) = text.chars().next() else { continue };
        // In sorted order, a literal stands just before some literal that it starts.
        let starts_another = literals.get(at + 1).is_some_and(|(next, ..)| next.starts_with(folded));
        let meets_single = classes::cases(first, *ignore_case).iter().any(|&(c, _)| classes::holds(&singles, c));
        by_first.entry(fold(first)).or_default().push(at);
        contested.extend((starts_another || meets_single).then(|| fold(first)));
    }
    let mut split = FxHashSet::default();
    while let Some(c) = contested.pop() {
        for (folded, text, ignore_case) in by_first.remove(&c).into_iter().flatten().map(|at| &literals[at]) {
            contested.extend(folded.chars());
            split.insert(TerminalKind::Literal { text: text.clone(), ignore_case: *ignore_case });
        }
    }
    split
}

struct Terminals<'a> {
    syntax: &'a Syntax,
    names: &'a Names,
    /// What the classes match.
    singles: Ranges,
    /// The keys of the literals, with whether they ignore case.
    literals: FxHashSet<(SmolStr, bool)>,
}

impl Terminals<'_> {
    fn add(&mut self, item: &Item) {
        let kind = match (&item.kind, self.names.meaning(item, false)) {
            (ItemKind::Class(class), _) => return self.singles.extend(classes::ranges(class)),
            (_, Some(Meaning::Core(core))) => return self.add_core(core),
            (_, Some(Meaning::New(kind))) => kind.key(),
            (_, Some(Meaning::Known(symbol))) => match symbol.terminal() {
                Some(terminal) => self.names.terminals[terminal].kind.key(),
                None => return,
            },
            _ => return,
        };
        if let TerminalKind::Literal { text, ignore_case } = kind {
            self.literals.insert((text, ignore_case));
        }
    }

    fn add_core(&mut self, core: CoreRule) {
        for item in core.body(Default::default(), self.syntax, self.names) {
            item.walk(&mut |inner| self.add(inner));
        }
    }
}
