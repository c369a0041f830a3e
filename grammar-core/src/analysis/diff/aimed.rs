//! Sentences that are aimed at one alternative each, for differences that are too long to enumerate.
//!
//! If an unambiguous grammar loses an alternative, any sentence that used it is a witness, so the shortest one is tried
//! first. Where other alternatives cover most of what it did, the difference shows only in some places or with some
//! parts. So next come each place where its rule is used, and each alternative of its parts, and then random ones.

use fastrand::Rng;

use super::inclusion::Hint;
use super::{Comparison, Direction, Trial};
use crate::analysis::Reduced;
use crate::grammar::{ItemId, Nonterminal, ProductionId, Symbol};
use crate::limits::{Budget, Stop};

/// Places that each hint is tried in. Its rule is known to differ, so the first nearly always shows it.
const PLACES_OF_A_HINT: usize = 8;
/// Random steps up from an alternative, and random alternatives that are chosen inside it and around it. More make
/// sentences long, and slow to parse, without bringing more of the grammar together.
const MOST_VARIED: u32 = 6;
/// Random sentences in a row that were all tried before, after which the language counts as exhausted.
const MOST_REPEATS: usize = 500;

/// Some symbols that a nonterminal derives.
#[derive(Clone)]
struct Form {
    root: Nonterminal,
    symbols: Vec<Symbol>,
}

impl Form {
    fn of(grammar: &Reduced, production: ProductionId) -> Form {
        Form { root: grammar.cfg[production].lhs, symbols: grammar.cfg.rhs(production).to_vec() }
    }

    /// This form in place of the symbol after an item's dot.
    fn at(&self, grammar: &Reduced, item: ItemId) -> Form {
        let cfg = &*grammar.cfg;
        Form {
            root: cfg.lhs_at(item),
            symbols: [cfg.before_dot(item), &self.symbols, cfg.after_dot(item.next())].concat(),
        }
    }

    fn vary(&mut self, grammar: &Reduced, random: &mut Rng) {
        for _ in 0..random.u32(..=MOST_VARIED) {
            let rules = self.symbols.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.nonterminal()?)));
            let Some(&(at, rule)) = pick(&rules.collect::<Vec<_>>(), random) else { break };
            let Some(&production) = pick(grammar.cfg.productions_of(rule), random) else { break };
            self.symbols.splice(at..=at, grammar.cfg.rhs(production).iter().copied());
        }
    }
}

/// Unlike `Rng::choice`, this is the same on machines of every width.
fn pick<'a, T>(choices: &'a [T], random: &mut Rng) -> Option<&'a T> {
    choices.get(random.u32(..choices.len().max(1) as u32) as usize)
}

/// The places where a nonterminal is used, the accepting production aside.
fn uses(grammar: &Reduced, rule: Nonterminal) -> &[ItemId] {
    let all = grammar.occurrences().get(rule.index());
    &all[..all.partition_point(|&item| !grammar.cfg.is_accepting(grammar.cfg.production_at(item)))]
}

impl Comparison<'_> {
    pub(super) fn aim_at_changes(&mut self, side: usize, budget: &mut Budget) -> Result<(), Stop> {
        let (language, grammar) = (&self.languages[side], self.languages[side].surest());
        let changed = grammar.cfg.own_productions().filter(|&production| language.changed[production]);
        self.aim(side, changed.map(|production| Form::of(grammar, production)), budget)
    }

    pub(super) fn aim_widely(&mut self, side: usize, hints: &[Hint], budget: &mut Budget) -> Result<(), Stop> {
        let (language, grammar) = (&self.languages[side], self.languages[side].surest());
        let cfg = &*grammar.cfg;
        let placed = |form: Form, most: usize| {
            let uses = uses(grammar, form.root).iter().take(most);
            [form.clone()].into_iter().chain(uses.map(move |&item| form.at(grammar, item)))
        };
        let filled = |production: ProductionId| {
            let parts = cfg.steps(production).filter_map(|(item, symbol)| Some((item, symbol.nonterminal()?)));
            parts.flat_map(|(item, rule)| {
                cfg.productions_of(rule).iter().map(move |&it| Form::of(grammar, it).at(grammar, item))
            })
        };
        let all: Vec<ProductionId> = cfg.own_productions().collect();
        let changed: Vec<ProductionId> =
            all.iter().copied().filter(|&production| language.changed[production]).collect();
        let hinted = hints.iter().map(|hint| Form { root: hint.rule, symbols: hint.symbols.clone() });
        let near = changed.iter().flat_map(|&it| placed(Form::of(grammar, it), usize::MAX).chain(filled(it)));
        let systematic = (hinted.flat_map(|form| placed(form, PLACES_OF_A_HINT)))
            .chain(all.iter().map(|&production| Form::of(grammar, production)))
            .chain(near)
            .chain(all.iter().flat_map(|&production| filled(production)));
        // A large grammar has more of those than can be tried, and the random ones must get their turn.
        budget.lend(budget.left() / 2, |budget| self.aim(side, systematic, budget))?;

        let (mut random, mut repeats) = (Rng::with_seed(0), 0);
        while self.is_open(side) && repeats < MOST_REPEATS {
            let among = if changed.is_empty() || random.bool() { &all } else { &changed };
            let Some(&production) = pick(among, &mut random) else { break };
            let mut form = Form::of(grammar, production);
            form.vary(grammar, &mut random);
            for _ in 0..random.u32(..=MOST_VARIED) {
                form = pick(uses(grammar, form.root), &mut random).map(|&item| form.at(grammar, item)).unwrap_or(form);
            }
            form.vary(grammar, &mut random);
            let before = self.tried[side].len();
            self.aim(side, [form].into_iter(), budget)?;
            repeats = if self.tried[side].len() == before { repeats + 1 } else { 0 };
        }
        Ok(())
    }

    /// Completes each form to its shortest sentence, and tries that, until there is a witness.
    fn aim(&mut self, side: usize, forms: impl Iterator<Item = Form>, budget: &mut Budget) -> Result<(), Stop> {
        let grammar = self.languages[side].surest();
        let cfg = &*grammar.cfg;
        for form in forms {
            budget.spend(1 + form.symbols.len())?;
            let Some(spine) = grammar.contexts().spine(cfg, Symbol::Nonterminal(form.root)) else { continue };
            // The first item is the accepting one.
            let spine = spine.get(1..).unwrap_or_default();
            let before = spine.iter().flat_map(|&item| cfg.before_dot(item));
            let after = spine.iter().rev().flat_map(|item| cfg.after_dot(item.next()));
            let symbols: Vec<Symbol> = before.chain(&form.symbols).chain(after).copied().collect();
            let sentence = grammar.shortest().sentence(cfg, &symbols);
            budget
                .spend(spine.len() + symbols.len() + sentence.as_ref().map_or(1000, |sentence| 4 * sentence.len()))?;
            if let Some(sentence) = sentence.filter(|sentence| self.tried[side].insert(sentence.clone()))
                && self.try_sentence(side, &sentence, budget)? == Trial::Witness
            {
                break;
            }
        }
        Ok(())
    }

    /// Makes a witness shorter, for as long as it stays one when a phrase gives way to the shortest of its rule, or to
    /// a phrase of the same rule inside it.
    pub(super) fn shrink(&mut self, side: usize, budget: &mut Budget) -> Result<(), Stop> {
        let (language, grammar) = (&self.languages[side], self.languages[side].surest());
        let cfg = &*grammar.cfg;
        'shorter: while let Direction::Witness(sentence) = self.findings.directions[side].clone()
            && sentence.len() > self.findings.listed_below
        {
            let phrases = language.phrases(&sentence, budget)?;
            for (index, phrase) in phrases.iter().enumerate().rev() {
                budget.spend(1 + (index - phrase.first_below) / 8)?;
                let rule = cfg[phrase.production].lhs;
                let inner = phrases[phrase.first_below..index].iter().filter(|inner| cfg[inner.production].lhs == rule);
                let shortest = grammar.shortest().sentence(cfg, &[Symbol::Nonterminal(rule)]);
                for tokens in shortest.as_deref().into_iter().chain(inner.map(|inner| &sentence[inner.tokens.clone()]))
                {
                    let shorter = [&sentence[..phrase.tokens.start], tokens, &sentence[phrase.tokens.end..]].concat();
                    if shorter.len() < sentence.len() && self.try_sentence(side, &shorter, budget)? == Trial::Witness {
                        continue 'shorter;
                    }
                }
            }
            break;
        }
        Ok(())
    }
}
