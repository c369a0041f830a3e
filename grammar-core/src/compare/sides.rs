//! Two documents as grammars over the same terminals.

use rustc_hash::{FxHashMap, FxHashSet};

use super::alphabet::{Alphabet, Patterns};
use super::vocabulary::{Ownership, Terminals, Vocabulary};
use super::{commits_to_a_choice, source_words};
use crate::analysis::diff::{Choice, Language};
use crate::document::Document;
use crate::grammar::{Cfg, CfgBuilder, Grammar, Kind, Nonterminal, ProductionId, Symbol, Terminal, TerminalKind};
use crate::level::Level;
use crate::limits::{Budget, Stop};

pub(super) struct Sides<'a> {
    pub alphabet: Alphabet,
    pub sides: [Side<'a>; 2],
    /// Their nonterminals and productions start with those of the documents, under the same ids.
    pub languages: [Language; 2],
}

pub(super) struct Side<'a> {
    pub terminals: Terminals<'a>,
    pub vocabulary: Vocabulary,
    pub ownership: Ownership,
}

impl<'a> Sides<'a> {
    /// Both have the same level.
    pub fn new(documents: [&'a Document; 2], budget: &mut Budget) -> Result<Sides<'a>, Stop> {
        let [old, new] = documents.map(|document| Terminals::new(document.behind_lexer()));
        let mut patterns = Patterns::default();
        let vocabularies = (Vocabulary::new(&old, &new, &mut patterns), Vocabulary::new(&new, &old, &mut patterns));
        let alphabet = patterns.cut(budget)?;
        let sides = [(old, vocabularies.0), (new, vocabularies.1)].map(|(terminals, vocabulary)| {
            let ownership = vocabulary.ownership(&terminals.lexicon, &alphabet);
            Side { terminals, vocabulary, ownership }
        });
        let languages = [0, 1].map(|side| sides[side].language(&sides[1 - side], &alphabet));
        Ok(Sides { alphabet, sides, languages })
    }

    pub fn atom_text(&self, atom: Terminal) -> &str {
        &self.alphabet.atoms[atom.index() - 1].text
    }

    /// A sentence as an input for one side.
    pub fn text(&self, side: usize, sentence: &[Terminal]) -> String {
        let texts = sentence.iter().map(|&atom| self.atom_text(atom)).filter(|text| !text.is_empty());
        texts.collect::<Vec<_>>().join(if self.sides[side].terminals.lexicon.skips_spaces() { " " } else { "" })
    }

    /// A sentence with its terminals named as in JSON. A token that is one literal is named as that.
    pub fn names(&self, side: usize, sentence: &[Terminal]) -> Vec<String> {
        let (side, grammar) = (&self.sides[side], self.sides[side].grammar());
        let name = |&atom: &Terminal| match side.ownership.owners[atom] {
            Some(own)
                if !matches!(
                    grammar.names.terminals[own].text(),
                    TerminalKind::Literal { .. } | TerminalKind::Piece(_)
                ) =>
            {
                grammar.terminal_id(own)
            }
            _ => format!("\"{}\"", self.atom_text(atom)),
        };
        sentence.iter().map(name).collect()
    }
}

impl Side<'_> {
    pub fn grammar(&self) -> &Grammar {
        &self.terminals.document.grammar
    }

    fn language(&self, other: &Side, alphabet: &Alphabet) -> Language {
        let (document, grammar, cfg) = (self.terminals.document, self.grammar(), self.over_atoms(alphabet));
        let choice = match (commits_to_a_choice(document), self.vocabulary.has_overlaps) {
            (false, _) => Choice::Free,
            (true, false) => Choice::Ordered,
            (true, true) => Choice::OrderedAmongOverlaps,
        };
        let mut namesakes = vec![None; cfg.nonterminal_count()];
        for rule in grammar.names.nonterminals() {
            let names = &other.grammar().names;
            let index = names.rule_index(&grammar.names.rule_for(rule).name);
            namesakes[rule] = index.and_then(|index| names.rules[index].symbol.nonterminal());
        }
        let known: FxHashSet<_> = alternatives(other.grammar()).map(|(_, text)| text).collect();
        let mut changed = vec![true; cfg.production_count()];
        alternatives(grammar).for_each(|(production, text)| changed[production] = !known.contains(&text));
        // A group, a loop or a class has changed with the alternative that it is in.
        grammar
            .cfg
            .own_productions()
            .for_each(|production| changed[production] = changed[grammar.outermost(production)]);
        Language::new(cfg, choice, namesakes, changed)
    }

    /// The written grammar from its main start symbol, with a helper for each terminal that is not just one atom.
    fn over_atoms(&self, alphabet: &Alphabet) -> Cfg {
        let (grammar, written) = (self.grammar(), &*self.grammar().cfg);
        let mut builder = CfgBuilder::default();
        for kind in written.nonterminals().map(|it| written.kind(it)).filter(|&kind| kind != Kind::Accept) {
            builder.nonterminal(kind);
        }
        let nothing = builder.nonterminal(Kind::Class);
        let mut helpers: FxHashMap<(&[Terminal], bool), Nonterminal> = FxHashMap::default();
        let mut choices = Vec::new();
        for production in written.own_productions() {
            let mut rhs = Vec::new();
            for &symbol in written.rhs(production) {
                let Symbol::Terminal(terminal) = symbol else {
                    rhs.push(symbol);
                    continue;
                };
                // Only a useless production has a terminal without a spelling.
                let spelling = self.vocabulary.spellings.get(&terminal);
                rhs.extend(spelling.is_none().then_some(Symbol::Nonterminal(nothing)));
                for &pattern in spelling.into_iter().flatten() {
                    let atoms = self.ownership.atoms.get(&(terminal, pattern)).map_or(&[][..], Vec::as_slice);
                    rhs.push(match (atoms, alphabet.matches_empty[pattern]) {
                        (&[only], false) => Symbol::Terminal(only),
                        key => Symbol::Nonterminal(
                            *helpers
                                .entry(key)
                                .or_insert_with(|| choices.push_mut((builder.nonterminal(Kind::Class), key)).0),
                        ),
                    });
                }
            }
            builder.production(written[production].lhs, rhs).approximate =
                written[production].approximate || has_cut(self.terminals.document, production);
        }
        for (helper, (atoms, may_be_empty)) in choices {
            for rhs in atoms.iter().map(|&atom| Some(Symbol::Terminal(atom))).chain(may_be_empty.then_some(None)) {
                builder.production(helper, rhs);
            }
        }
        let start = grammar.start.symbols.first().copied().unwrap_or(nothing);
        builder.finish(&[start], vec![None; alphabet.atoms.len() + 1])
    }
}

/// Each alternative of a rule, with the rule's name and its own words.
fn alternatives(grammar: &Grammar) -> impl Iterator<Item = (ProductionId, (&str, Vec<&str>))> {
    let own =
        grammar.cfg.own_productions().filter(|&production| grammar.cfg.kind(grammar.cfg[production].lhs) == Kind::Rule);
    own.map(|production| {
        let name = &grammar.rule_of(grammar.cfg[production].lhs).name[..];
        (production, (name, source_words(grammar, grammar.map.productions[production]).collect()))
    })
}

/// A cut is read as a mere annotation, but under ordered choice it keeps later alternatives from being tried.
fn has_cut(document: &Document, production: ProductionId) -> bool {
    let grammar = &*document.grammar;
    commits_to_a_choice(document)
        && document.level() == Level::Tokens
        && source_words(grammar, grammar.map.productions[production]).any(|word| word == "~")
}
