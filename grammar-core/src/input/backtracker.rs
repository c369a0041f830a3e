//! Matches a regex that looks ahead or behind, which no finite automaton of regex-automata can.
//!
//! The regex becomes a graph of instructions. A search goes through it depth first, taking the preferred way first, so
//! it finds the match that Python's `re` would. It comes to no instruction twice at one place, which keeps it from taking
//! exponential time. An assertion is a search of its own: for `a(?!b)` on `ac`, that for `b` at `c` fails, so `a` matches.

use regex_automata::util::look::{Look as Test, LookMatcher};
use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};
use rustc_hash::FxHashSet;

use crate::grammar::{Assertion, Ranges, holds};
use crate::limits;

/// The instruction at which a search has succeeded.
const DONE: usize = 0;

enum Instruction {
    Done,
    Character {
        set: Ranges,
        next: usize,
    },
    /// The first is preferred.
    Either(usize, usize),
    Boundary {
        look: Look,
        next: usize,
    },
    Ahead {
        body: usize,
        is_negative: bool,
        next: usize,
    },
    /// `longest` is the most bytes that its body can match.
    Behind {
        body: usize,
        longest: usize,
        is_negative: bool,
        next: usize,
    },
}

pub(crate) struct Backtracker {
    instructions: Vec<Instruction>,
    start: usize,
}

impl Backtracker {
    /// `None` if it is too large, or looks behind without a bound.
    pub fn new(pattern: &Hir) -> Option<Backtracker> {
        let mut backtracker = Backtracker { instructions: vec![Instruction::Done], start: DONE };
        backtracker.start = backtracker.compile(pattern, DONE)?;
        Some(backtracker)
    }

    fn push(&mut self, instruction: Instruction) -> Option<usize> {
        self.instructions.push(instruction);
        Some(self.instructions.len() - 1).filter(|&at| at < limits::PATTERN_SIZE)
    }

    /// The first of some instructions that match `pattern` and go on to `next`.
    fn compile(&mut self, pattern: &Hir, next: usize) -> Option<usize> {
        if let Some(assertion) = Assertion::of(pattern) {
            let (body, is_negative) = (self.compile(assertion.body, DONE)?, assertion.is_negative());
            return self.push(match assertion.looks_behind() {
                true => {
                    Instruction::Behind { body, longest: assertion.body.properties().maximum_len()?, is_negative, next }
                }
                false => Instruction::Ahead { body, is_negative, next },
            });
        }
        match pattern.kind() {
            HirKind::Empty => self.push(Instruction::Either(next, next)),
            HirKind::Literal(literal) => (str::from_utf8(&literal.0).ok()?.chars().rev())
                .try_fold(next, |next, c| self.push(Instruction::Character { set: vec![(c, c)], next })),
            HirKind::Class(class) => {
                let class = match class {
                    Class::Unicode(class) => class.clone(),
                    Class::Bytes(class) => class.to_unicode_class()?,
                };
                self.push(Instruction::Character { set: class.iter().map(|it| (it.start(), it.end())).collect(), next })
            }
            &HirKind::Look(look) => self.push(Instruction::Boundary { look, next }),
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Capture(group) => self.compile(&group.sub, next),
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(choices) => {
                let (last, others) = choices.split_last()?;
                let last = self.compile(last, next)?;
                others.iter().rev().try_fold(last, |otherwise, choice| {
                    let first = self.compile(choice, next)?;
                    self.push(Instruction::Either(first, otherwise))
                })
            }
        }
    }

    fn repeat(&mut self, &Repetition { min, max, greedy, ref sub }: &Repetition, next: usize) -> Option<usize> {
        let either = |again| if greedy { Instruction::Either(again, next) } else { Instruction::Either(next, again) };
        let optional_part = match max {
            None => {
                let fork = self.push(Instruction::Done)?;
                self.instructions[fork] = either(self.compile(sub, fork)?);
                fork
            }
            Some(max) => (min..max).try_fold(next, |rest, _| {
                let again = self.compile(sub, rest)?;
                self.push(either(again))
            })?,
        };
        (0..min).try_fold(optional_part, |rest, _| self.compile(sub, rest))
    }

    /// How much of the start of `text` it matches. A search that is given up costs more `steps` than any parse has.
    pub fn length(&self, text: &str, steps: &mut usize) -> Option<usize> {
        let mut spent = 0;
        let length = self.search(text, (self.start, 0), None, &mut spent);
        *steps = if spent > limits::REGEX_STEPS { usize::MAX / 2 } else { *steps + spent };
        length
    }

    /// Where a match from an instruction and a place ends. With `end`, only one that ends there counts.
    fn search(&self, text: &str, from: (usize, usize), end: Option<usize>, spent: &mut usize) -> Option<usize> {
        let (mut todo, mut seen) = (vec![from], FxHashSet::default());
        while let Some((instruction, at)) = todo.pop().filter(|_| *spent <= limits::REGEX_STEPS) {
            *spent += 1;
            match self.instructions[instruction] {
                Instruction::Done if end.is_none_or(|end| end == at) => return Some(at),
                Instruction::Done => {}
                Instruction::Character { ref set, next } => {
                    todo.extend(
                        text[at..].chars().next().filter(|&c| holds(set, c)).map(|c| (next, at + c.len_utf8())),
                    );
                }
                Instruction::Either(first, second) => {
                    if seen.insert((instruction, at)) {
                        todo.extend([(second, at), (first, at)]);
                    }
                }
                Instruction::Boundary { look, next } => {
                    let is_there = |test| LookMatcher::new().matches(test, text.as_bytes(), at);
                    todo.extend(Test::from_repr(look.as_repr()).is_some_and(is_there).then_some((next, at)));
                }
                Instruction::Ahead { body, is_negative, next } => {
                    todo.extend(
                        (self.search(text, (body, at), None, spent).is_some() != is_negative).then_some((next, at)),
                    );
                }
                Instruction::Behind { body, longest, is_negative, next } => {
                    let mut starts = (at.saturating_sub(longest)..=at).filter(|&start| text.is_char_boundary(start));
                    let is_there = starts.any(|start| self.search(text, (body, start), Some(at), spent).is_some());
                    // What stands before the token is not known, and is taken to be as the regex wants it.
                    todo.extend((is_there != is_negative || at == 0).then_some((next, at)));
                }
            }
        }
        None
    }
}
