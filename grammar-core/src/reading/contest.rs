//! The search for the reading that leaves least to explain.
//!
//! A reading is a dialect with habits, and its cost is the sum of its fees and oddities. There are millions, so not
//! all are tried. The search starts in the general dialect, from the two styles that files have: everything quoted, and
//! everything bare. From each it changes one habit at a time, the most rewarding first, until no change helps. Then
//! each dialect that fits what was seen enters, with the habits found so far, and the cheapest wins.
//!
//! For `F → ( E ) | id`, the quoted style costs 12, for brackets that group nothing, and the bare style 2, for its fee.

use std::rc::Rc;
use std::sync::Arc;

use super::audit::{self, Facts};
use super::costs::{self, Note, Oddity};
use super::habits::{self, Habit, SPARE_OPERATORS, SWITCHES};
use super::{Hints, census};
use crate::dialect::{ENTRANTS, Entrant, GENERAL, Traits};
use crate::syntax::{Features, Notation, ROLE_CHARACTERS, Role, Source, Syntax, features};

/// Rounds of changing habits. Each round takes every change that helps, so a fourth is seldom needed.
const MOST_ROUNDS: usize = 6;

/// One reading, with its price.
pub(super) struct Trial {
    pub entrant: &'static Entrant,
    /// The habits as they were chosen. The notation that was used follows from them.
    pub habits: Notation,
    pub syntax: Syntax,
    pub notes: Vec<Note>,
    pub cost: u32,
    /// The changes of habit that could make a difference.
    moves: Vec<Habit>,
    has_operators: bool,
    has_literals: bool,
    quotes_punctuation: bool,
    defines_punctuation: bool,
    /// Spaces in a body may be part of the language, since bare terminals touch names.
    pub is_spacing_meant: bool,
}

pub(super) struct Contest<'a> {
    text: Arc<str>,
    hints: &'a Hints<'a>,
    /// Habits that a setting states.
    stated: &'a [Habit],
    trials: Vec<Rc<Trial>>,
}

impl<'a> Contest<'a> {
    pub fn new(text: &str, hints: &'a Hints, stated: &'a [Habit]) -> Contest<'a> {
        Contest { text: text.into(), hints, stated, trials: Vec::new() }
    }

    /// The best reading in one of `entrants`, each of which is known to be possible.
    pub fn among(&mut self, entrants: &[&'static Entrant]) -> Option<Rc<Trial>> {
        let general = entrants.iter().any(|entrant| entrant.has_habits).then(|| self.general()).flatten();
        let trials = entrants.iter().map(|&entrant| match &general {
            Some(general) if entrant.has_habits => {
                let start = self.enter(entrant, &general.habits);
                self.climb(start)
            }
            _ => self.trial(entrant, Notation::of(entrant.dialect)),
        });
        // A reading that takes all rules for the arguments of declarations has nothing odd in it, and is no reading.
        trials.collect::<Vec<_>>().into_iter().min_by_key(|trial| (trial.syntax.rules().next().is_none(), trial.cost))
    }

    /// The best reading of all, and the best in each other dialect that entered.
    pub fn open(&mut self) -> Vec<Rc<Trial>> {
        if let Some(plain) = self.plainly_a_tools() {
            return vec![plain];
        }
        let Some(general) = self.general() else { return Vec::new() };
        let traits = Traits {
            notation: &general.syntax.notation,
            has_operators: general.has_operators,
            has_literals: general.has_literals,
            quotes_punctuation: general.quotes_punctuation,
            defines_punctuation: general.defines_punctuation,
        };
        let mut finalists = vec![Rc::clone(&general)];
        for entrant in ENTRANTS.iter().filter(|entrant| entrant.dialect != GENERAL.dialect) {
            let is_favoured = entrant.favoured_by.contains(&self.hints.extension);
            let needs_mark = !is_favoured && (entrant.suits.is_none() || !entrant.hallmarks.is_empty());
            // A dialect with no hallmark, as PEG is, may show nothing but its extension and its defining symbol.
            let is_named = is_favoured && entrant.has_habits && traits.notation.definer == entrant.dialect.definer;
            if entrant.suits.is_some_and(|suits| !suits(&traits)) && !is_named
                || needs_mark && !entrant.hallmarks.iter().any(|it| self.text.contains(it))
            {
                continue;
            }
            let trial = match entrant.has_habits {
                true => self.enter(entrant, &general.habits),
                false => self.trial(entrant, Notation::of(entrant.dialect)),
            };
            let has_rules = trial.syntax.rules().next().is_some() || general.syntax.rules().next().is_none();
            if has_rules && (!needs_mark || marks(entrant, &trial.syntax) > 0) {
                finalists.push(self.climb(trial));
            }
        }
        // Of two that cost the same, the one that a tool fixes leaves less to chance.
        finalists.sort_by_key(|trial| (trial.cost, trial.entrant.has_habits));
        finalists
    }

    /// A tool's reading in which several entries have its marks and next to nothing is odd. No habit could do better,
    /// and the search for habits is at its longest in files that are full of code.
    fn plainly_a_tools(&mut self) -> Option<Rc<Trial>> {
        let (text, extension) = (Arc::clone(&self.text), self.hints.extension);
        let is_favoured = |entrant: &Entrant| entrant.favoured_by.contains(&extension);
        let tools = ENTRANTS.iter().filter(|it| !it.has_habits && (it.suits.is_none() || is_favoured(it)));
        let possible = tools.filter(|entrant| entrant.hallmarks.iter().any(|it| text.contains(it)));
        let trials = possible.map(|entrant| self.trial(entrant, Notation::of(entrant.dialect)));
        let is_plain = |trial: &Rc<Trial>| {
            // A collection of rules for other documents has many that are unused, in any reading.
            let is_harmless = |note: &Note| matches!(note.oddity, Oddity::Unused | Oddity::Undefined);
            let is_cheap = (trial.cost as usize) < trial.syntax.rules().count() / 2;
            let is_likely = is_cheap || is_favoured(trial.entrant) && trial.notes.iter().all(is_harmless);
            !is_noted(&trial.notes, Oddity::SyntaxError)
                && (is_likely && marks(trial.entrant, &trial.syntax) > 1 || has_header(trial.entrant, &trial.syntax))
        };
        trials.filter(is_plain).min_by_key(|trial| trial.cost)
    }

    fn general(&mut self) -> Option<Rc<Trial>> {
        let mut finalists = Vec::new();
        for mut quoted in census::notations(&self.text) {
            quoted.features.set(Features::PASCAL_COMMENTS, self.text.contains("(*") && self.text.contains("*)"));
            let start = self.trial(GENERAL, quoted);
            // A rarer defining symbol is followed up only if it looks promising.
            if finalists.first().is_some_and(|first: &Rc<Trial>| start.cost > 4 * first.cost + costs::MOST_FOR_A_LINE) {
                continue;
            }
            let best = self.climb(start);
            let mut bare = best.habits.clone();
            bare.features = (bare.features - features!(COMMAS | SPACED_NAMES | CLASSES | BRACE_CODE | BRACES_GROUP))
                | Features::BARE_PUNCTUATION;
            bare.roles = [Role::Terminal; 6];
            let start = self.trial(GENERAL, bare);
            let is_promising = start.cost < 3 * best.cost + costs::MOST_FOR_A_LINE;
            let rival = is_promising.then(|| self.climb(start));
            // Where the two come to the same, nothing is quoted, and so new punctuation will be bare too.
            finalists.extend(
                [rival.filter(|it| it.habits.has(Features::BARE_PUNCTUATION)), Some(best)].into_iter().flatten(),
            );
        }
        let best = finalists.into_iter().min_by_key(|trial| trial.cost)?;
        // Both searches may have ended on a path that led away from a cheaper reading which they tried.
        let passed =
            self.trials.iter().filter(|trial| trial.entrant.dialect == GENERAL.dialect && trial.cost < best.cost);
        let passed = passed.min_by_key(|trial| trial.cost).cloned();
        Some(passed.map_or(best, |passed| self.climb(passed)))
    }

    /// A hand-written dialect, with the habits that the general one was found to have.
    fn enter(&mut self, entrant: &'static Entrant, found: &Notation) -> Rc<Trial> {
        let dialect = entrant.dialect;
        let mut notation = Notation { dialect, ..found.clone() };
        notation.features = dialect.features | found.features;
        // The general dialect may have taken this one's marks, such as `#'…'`, for bare punctuation.
        if dialect.features.contains(Features::HIDING) {
            notation.features -= features!(BARE_PUNCTUATION | HASH_COMMENTS);
            notation.roles = dialect.roles;
        }
        let is_named = self.hints.family.is_some();
        // People write `"\n"` in what is otherwise ISO 14977, so only a setting holds them to the standard.
        if (is_named || dialect.features.contains(Features::RAW_CLASSES))
            && !dialect.features.contains(Features::ESCAPES)
        {
            notation.features.remove(Features::ESCAPES);
        }
        if is_named {
            notation.terminator = found.terminator.or(dialect.terminator);
        }
        if self.has_fixed_roles(entrant) {
            notation.roles = dialect.roles;
        }
        self.trial(entrant, notation)
    }

    /// Whoever sets `notation=bnf` or `notation=ebnf` does so to say what brackets are. A textbook may have either.
    fn has_fixed_roles(&self, entrant: &Entrant) -> bool {
        self.hints.family.is_some() && !entrant.dialect.writes.by_hand
    }

    fn climb(&mut self, mut best: Rc<Trial>) -> Rc<Trial> {
        for _ in 0..MOST_ROUNDS {
            let mut rivals = self.rivals(&best);
            rivals.retain(|(_, rival)| rival.cost < best.cost);
            rivals.sort_by_key(|(_, rival)| rival.cost);
            // Bare punctuation excuses nearly anything, so it has its turn only when no other habit explains more.
            if rivals.len() > 1 {
                rivals.retain(|(habit, _)| Habit::of_feature(Features::BARE_PUNCTUATION, true).as_ref() != Some(habit));
            }
            if rivals.is_empty() {
                break;
            }
            for (habit, _) in rivals {
                let next = self.with(&best, &habit);
                if next.cost < best.cost {
                    best = next;
                }
            }
        }
        self.with_bare_parentheses(best)
    }

    /// Among bare punctuation, round brackets that cost the same either way are terminals too. Left to the path of the
    /// search, such a tie would be turned by any unrelated edit.
    fn with_bare_parentheses(&mut self, best: Rc<Trial>) -> Rc<Trial> {
        if !best.habits.has(Features::BARE_PUNCTUATION) || best.habits.role('(') != Role::Operator {
            return best;
        }
        let bare = self.rivals(&best).into_iter().find(|(habit, _)| *habit == Habit::Role(0, Role::Terminal));
        bare.map(|(_, bare)| bare).filter(|bare| bare.cost == best.cost).unwrap_or(best)
    }

    /// The readings that differ from one in a single habit.
    pub fn rivals(&mut self, trial: &Trial) -> Vec<(Habit, Rc<Trial>)> {
        let has_fixed_roles = self.has_fixed_roles(trial.entrant);
        let is_open = |habit: &&Habit| {
            let is_fixed = has_fixed_roles
                && (matches!(habit, Habit::Role(..))
                    || Habit::of_feature(Features::ESCAPES, true).as_ref() == Some(habit));
            !is_fixed && !self.stated.iter().any(|stated| stated.shares_topic(habit))
        };
        let moves: Vec<&Habit> = trial.moves.iter().filter(is_open).collect();
        moves.into_iter().map(|habit| (habit.clone(), self.with(trial, habit))).collect()
    }

    fn with(&mut self, trial: &Trial, habit: &Habit) -> Rc<Trial> {
        let mut notation = trial.habits.clone();
        habit.apply(&mut notation);
        let changed = self.trial(trial.entrant, notation);
        if matches!(habit, Habit::EmptyWord(_)) {
            return changed;
        }
        // A comment or a terminator that is understood at last may leave `lambda` as a whole alternative. That must not
        // count against the change.
        let is_new_word = |habit: &&Habit| matches!(habit, Habit::EmptyWord(Some(_))) && !trial.moves.contains(habit);
        let words = Vec::from_iter(changed.moves.iter().filter(is_new_word).map(|word| self.with(&changed, word)));
        words.into_iter().fold(changed, |best, other| if other.cost < best.cost { other } else { best })
    }

    fn trial(&mut self, entrant: &'static Entrant, mut habits: Notation) -> Rc<Trial> {
        self.stated.iter().for_each(|habit| habit.apply(&mut habits));
        if let Some(known) = self.trials.iter().find(|trial| trial.habits == habits) {
            return Rc::clone(known);
        }
        let syntax = Syntax::parse(Arc::clone(&self.text), with_consequences(entrant, &habits), None);
        let facts = Facts::of(&syntax);
        let notes = audit::notes(&syntax, &facts, self.hints.extension);
        let is_favoured = |entrant: &Entrant| entrant.favoured_by.contains(&self.hints.extension);
        let is_unfinished =
            |note: &Note| matches!(note.oddity, Oddity::SyntaxError | Oddity::Unopened | Oddity::LoneQuote);
        let is_typing = notes.iter().any(is_unfinished) && syntax.rules().count() > costs::FEWEST_SOUND_RULES;
        let cost = audit::total(&self.text, &notes).saturating_sub(if is_typing { costs::HALF_TYPED } else { 0 })
            + entrant.fee
            + habits::fees(&habits, |style| facts.has_line_comments(style))
            + if ENTRANTS.iter().any(is_favoured) && !is_favoured(entrant) { costs::OTHER_EXTENSION } else { 0 }
            + if !entrant.has_habits && marks(entrant, &syntax) < 2 { costs::LONE_MARK } else { 0 };
        let moves = if entrant.has_habits { moves(&habits, &facts, &notes) } else { Vec::new() };
        let (has_operators, has_literals) = (facts.has_operators, facts.literals > 0);
        let quotes_punctuation = facts.quoted_by_choice().next().is_some();
        let defines_punctuation = facts.defines_punctuation();
        let is_spacing_meant = habits.has(Features::BARE_PUNCTUATION) && 2 * facts.glued_names > syntax.rules().count();
        drop(facts);
        let trial = Trial {
            entrant,
            habits,
            syntax,
            notes,
            cost,
            moves,
            has_operators,
            has_literals,
            quotes_punctuation,
            defines_punctuation,
            is_spacing_meant,
        };
        Rc::clone(self.trials.push_mut(Rc::new(trial)))
    }
}

/// A file that quotes its punctuation has the bare characters to spare for operators and for hyphens in names.
fn with_consequences(entrant: &Entrant, habits: &Notation) -> Notation {
    let mut notation = habits.clone();
    if entrant.has_habits && !habits.has(Features::BARE_PUNCTUATION) {
        notation.features |= SPARE_OPERATORS | features!(QUOTES | HYPHENS | LAZY_LOOPS);
        // Those who take their commas from ISO 14977 take its `3 * x` too.
        notation.features.extend(habits.has(Features::COMMAS).then_some(Features::TIMES));
    }
    notation
}

/// How many entries show something that only this dialect has.
fn marks(entrant: &Entrant, syntax: &Syntax) -> usize {
    let source = Source { text: &syntax.text, notation: &syntax.notation };
    syntax.entries.iter().filter(|entry| entry.error.is_none() && (entrant.is_marked)(source, entry)).take(2).count()
}

/// Whether the file says whose it is before its first rule, as `grammar Lists;` does. Other readings only skip that line.
fn has_header(entrant: &Entrant, syntax: &Syntax) -> bool {
    let source = Source { text: &syntax.text, notation: &syntax.notation };
    let mut before_rules = syntax.entries.iter().take_while(|entry| entry.rule().is_none());
    before_rules
        .any(|entry| syntax.slice(entry.span).starts_with(char::is_alphabetic) && (entrant.is_marked)(source, entry))
}

/// The changes of habit that could make a difference to a reading. Leaving out the others only saves time.
fn moves(habits: &Notation, facts: &Facts, notes: &[Note]) -> Vec<Habit> {
    let has_any = |clues: &str| clues.chars().any(|c| facts.clues.contains(&c));
    let is_noted = |oddity| is_noted(notes, oddity);
    let has_comma_style = habits.definer == "=" || habits.terminator.is_some() || facts.literals > 0;
    let could_matter = |habit: &Habit| match *habit {
        Habit::Switch(index, false) => match SWITCHES[index].features {
            Features::ESCAPES => has_any("\\") && is_noted(Oddity::SyntaxError),
            Features::LEADING_BARS => true,
            Features::PASCAL_COMMENTS => is_noted(Oddity::SyntaxError) || habits.has(Features::BARE_PUNCTUATION),
            Features::PRIMES => !facts.heads().any(|name| name.contains(['\'', '′', '″', '’'])),
            features => !habits.dialect.features.contains(features),
        },
        Habit::Switch(index, true) => match SWITCHES[index].features {
            Features::BARE_PUNCTUATION => true,
            Features::ESCAPES => has_any("\\") && is_noted(Oddity::SyntaxError) || is_noted(Oddity::UnreadEscape),
            Features::COMMAS => has_any(",") && has_comma_style,
            Features::SPACED_NAMES => habits.has(Features::COMMAS) && !habits.has(Features::ANGLED_NAMES),
            Features::SINGLE_LETTERS => {
                // One longer name among many may be that of the rule that is being typed.
                let spared = usize::from(facts.heads().count() > costs::FEWEST_SOUND_RULES);
                let has_letters = facts.heads().filter(|name| !is_letter(name)).count() <= spared;
                facts.literals == 0 && !habits.has(Features::ANGLED_NAMES) && has_letters
            }
            Features::LEADING_BARS => is_noted(Oddity::HangingEmpty),
            Features::DASH_BULLETS => has_any("-") && facts.has_hanging_body,
            Features::LINE_BARS => is_noted(Oddity::LinesWithoutBars) || is_noted(Oddity::KeywordLines),
            Features::LONE_CHARACTERS => facts.has_lone_character || has_any(")]}") && !facts.quotes_punctuation(),
            Features::PASCAL_COMMENTS => is_noted(Oddity::CommentAsSymbols),
            Features::PAYLOADS => is_noted(Oddity::Call),
            Features::KEPT_BACKSLASHES => is_noted(Oddity::NeedlessEscape),
            Features::BRACES_OPTIONAL => is_noted(Oddity::SecondKindOfLoop),
            Features::SQUARES_GROUP => is_noted(Oddity::OptionalBody),
            Features::ESCAPED_MARKS => is_noted(Oddity::EscapeInLiteral),
            Features::PLUS_JOINS => {
                has_any("+") && is_noted(Oddity::SpacedSuffix) && !habits.has(Features::BARE_PUNCTUATION)
            }
            Features::SHARED_LINES => habits.has_unmistakable_definer() && facts.has_second_definer,
            Features::LABELS => {
                has_any(SWITCHES[index].clues) && (is_noted(Oddity::Stray) || is_noted(Oddity::MarkerBeforeWords))
            }
            Features::BRACES_GROUP => {
                let is_suggested = is_noted(Oddity::LoopOfLoop) || is_noted(Oddity::LoopOfChoice);
                has_any("{") && (is_suggested || habits.has(Features::ELLIPSIS_REPEATS))
            }
            Features::BANG_BARS => has_any("!") && habits.has(Features::COMMAS),
            Features::BRACE_CODE => {
                has_any("{")
                    && [Oddity::Stray, Oddity::SyntaxError, Oddity::Call, Oddity::ActionAsSymbols]
                        .into_iter()
                        .any(is_noted)
            }
            _ => has_any(SWITCHES[index].clues),
        },
        Habit::Role(index, _) => facts.clues.contains(&ROLE_CHARACTERS[index]),
        Habit::Terminator(end) => end.is_none_or(|end| facts.clues.contains(&end)),
        Habit::EmptyWord(_) => true,
    };
    let words = facts.empty_spellings.iter().filter(|&&(word, is_whole)| is_whole && !facts.is_defined(word));
    let words = words.map(|&(word, _)| Some(word.into())).chain([None]).map(Habit::EmptyWord);
    Habit::named().chain(words).filter(|habit| !habit.holds(habits) && could_matter(habit)).collect()
}

fn is_letter(name: &str) -> bool {
    name.trim_end_matches(['\'', '′', '’']).chars().count() == 1
}

fn is_noted(notes: &[Note], oddity: Oddity) -> bool {
    notes.iter().any(|note| note.oddity == oddity)
}
