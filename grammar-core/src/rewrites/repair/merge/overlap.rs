//! Where two terms can take the same input.
//!
//! The answers only decide what is written out. A wrong one leaves a conflict or makes the result longer, and never
//! changes the language.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rewrites::draft::{Alt, Draft, End, RuleId, Term, TermKind};

/// Something that an input can start with.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Start {
    Term(Term),
    /// The first one of a literal that can be split.
    Character(char),
}

type Starts = FxHashSet<Start>;

pub(super) struct Overlap<'d, 'a> {
    pub draft: &'d Draft<'a>,
    /// The rules that the finding concerns. A doubt about where another rule ends is another finding's.
    pub suspects: &'d [RuleId],
    starts: RefCell<FxHashMap<Term, Rc<Starts>>>,
    continuations: RefCell<FxHashMap<Term, Rc<Starts>>>,
}

impl<'d, 'a> Overlap<'d, 'a> {
    pub fn new(draft: &'d Draft<'a>, suspects: &'d [RuleId]) -> Self {
        Overlap { draft, suspects, starts: RefCell::default(), continuations: RefCell::default() }
    }

    /// Whether the first token cannot tell two sequences apart.
    pub fn start_alike(&self, one: &[Term], other: &[Term]) -> bool {
        self.draft.all_nullable(one) && self.draft.all_nullable(other)
            || self.leading(one).iter().any(|term| self.can_start(other, &self.starts(term)))
    }

    /// Whether a term has a choice inside it that one token does not settle, or can take what `rest` starts with.
    pub fn is_in_doubt(&self, term: &Term, rest: &[Term]) -> bool {
        let is_tangled = match &term.kind {
            TermKind::Group(alts) => alts.iter().enumerate().any(|(at, alt)| {
                (0..alt.terms.len()).any(|term| self.is_in_doubt(&alt.terms[term], &alt.terms[term + 1..]))
                    || alts[..at].iter().any(|other| self.start_alike(&alt.terms, &other.terms))
            }),
            TermKind::Repeat { body, max, .. } => {
                let next_round = if *max == Some(1) { &[] } else { std::slice::from_ref(&**body) };
                self.draft.is_nullable(body) || self.is_in_doubt(body, next_round)
            }
            _ => false,
        };
        is_tangled || self.can_start(rest, &self.continuations(term))
    }

    /// A term that starts with another one has the greater breadth.
    pub fn breadth(&self, term: &Term) -> usize {
        self.starts(term).len()
    }

    /// The terms of a sequence that its first token can belong to.
    fn leading<'t>(&self, terms: &'t [Term]) -> &'t [Term] {
        terms.iter().position(|term| !self.draft.is_nullable(term)).map_or(terms, |solid| &terms[..=solid])
    }

    fn can_start(&self, terms: &[Term], with: &Starts) -> bool {
        self.leading(terms).iter().any(|term| !self.starts(term).is_disjoint(with))
    }

    fn starts(&self, term: &Term) -> Rc<Starts> {
        remembered(&self.starts, term, || {
            let start = |term: &Term| match self.draft.first_character(term) {
                Some(character) => Start::Character(character),
                None => Start::Term(term.clone()),
            };
            self.draft.at_end(std::slice::from_ref(term), End::Front).into_iter().map(start).collect()
        })
    }

    /// What a term can go on with at a point where it could end.
    fn continuations(&self, term: &Term) -> Rc<Starts> {
        remembered(&self.continuations, term, || {
            let (own, mut found) = (std::slice::from_ref(term), Starts::default());
            self.add_open_end(own, &mut found);
            let last_rules = self.draft.at_end(own, End::Back).into_iter().filter_map(|it| self.draft.phrase(it));
            for rule in last_rules.filter(|rule| self.suspects.contains(rule)) {
                let alts = self.draft.alts(rule);
                self.add_open_ends(alts, &mut found);
                let steps = alts.iter().filter(|alt| alt.leader() == Some(rule));
                steps.for_each(|step| self.add_starts(&step.terms[1..], &mut found));
            }
            found
        })
    }

    /// Adds what the options and loops at the end of a sequence start with.
    fn add_open_end(&self, terms: &[Term], found: &mut Starts) {
        for term in terms.iter().rev() {
            let is_nullable = self.draft.is_nullable(term);
            if is_nullable || matches!(term.kind, TermKind::Repeat { .. }) {
                self.add_starts(std::slice::from_ref(term), found);
            }
            match &term.kind {
                TermKind::Group(alts) => self.add_open_ends(alts, found),
                TermKind::Repeat { body, .. } => self.add_open_end(std::slice::from_ref(body), found),
                _ => {}
            }
            if !is_nullable {
                break;
            }
        }
    }

    /// The same for each alternative, and what a longer one goes on with after all of a shorter one.
    fn add_open_ends(&self, alts: &[Alt], found: &mut Starts) {
        let wholes = FxHashSet::from_iter(alts.iter().map(|alt| &alt.terms[..]));
        let lengths = FxHashSet::from_iter(alts.iter().map(|alt| alt.terms.len()));
        for terms in alts.iter().map(|alt| &alt.terms) {
            self.add_open_end(terms, found);
            let ends = (1..terms.len()).filter(|at| lengths.contains(at) && wholes.contains(&terms[..*at]));
            ends.for_each(|at| self.add_starts(&terms[at..], found));
        }
    }

    fn add_starts(&self, terms: &[Term], found: &mut Starts) {
        self.leading(terms).iter().for_each(|term| found.extend(self.starts(term).iter().cloned()));
    }
}

fn remembered(known: &RefCell<FxHashMap<Term, Rc<Starts>>>, term: &Term, find: impl FnOnce() -> Starts) -> Rc<Starts> {
    let before = known.borrow().get(term).cloned();
    before.unwrap_or_else(|| {
        let found = Rc::new(find());
        known.borrow_mut().insert(term.clone(), Rc::clone(&found));
        found
    })
}
