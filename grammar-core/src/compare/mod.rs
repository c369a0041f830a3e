//! Whether two files have the same language.
//!
//! `sides` puts both over one alphabet, and `analysis::diff` compares them there. That leaves out how text is cut into
//! tokens, so a witness counts only once both documents have parsed it as text, and a proof only if `remarks` finds
//! nothing in the two lexers that could tell the files apart.

mod alphabet;
mod remarks;
mod sides;
mod vocabulary;

use sides::Sides;

use crate::analysis::diff::{self, Direction, Findings};
use crate::analysis::{Outcome, Wanted};
use crate::document::{Document, Target};
use crate::grammar::{Basis, Grammar, Kind, ProductionId, Symbol, Terminal};
use crate::input::Parser;
use crate::level::Level;
use crate::limits::{self, Budget, Cancel, Cancelled, Stop, unless_exhausted};
use crate::syntax::{Lexing, Span, TokenKind};

named_enum! {
    /// Whether two grammars have the same language.
    pub enum Sameness ("verdict") {
        /// It is proved that they have.
        Equal = "equal",
        /// A sentence shows that they have not.
        Different = "different",
        /// Neither was found.
        Unknown = "unknown",
    }
}

/// The result of [`Document::compare`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The answer.
    pub verdict: Sameness,
    /// The level at which the two were compared, which is what lengths count.
    pub level: Level,
    /// A sentence of the old grammar that the new one does not derive.
    pub only_old: Option<Difference>,
    /// A sentence of the new grammar that the old one does not derive.
    pub only_new: Option<Difference>,
    /// It is proved that the new grammar derives each sentence of the old one.
    pub old_within_new: bool,
    /// It is proved that the old grammar derives each sentence of the new one.
    pub new_within_old: bool,
    /// Where the verdict is unknown: they agree on all sentences up to this length.
    pub agree_up_to: Option<usize>,
    /// How many sentences were aimed at single alternatives, and parsed.
    pub sentences_tried: usize,
    /// Sentences for people on what was assumed or left out, with symbols between backticks.
    pub notes: Vec<String>,
}

/// A sentence that only one of two grammars derives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// Its terminals, named as in `docs/json.md`. Over characters, each is one character.
    pub terminals: Vec<String>,
    /// The same as an input for [`Document::parse`]. Over octets, a byte that is not UTF-8 is written as `\x80`.
    pub text: String,
    /// No shorter sentence belongs to this grammar alone.
    pub is_shortest: bool,
    /// The alternative that it needs, such as `list → ε`, or the name of the token. `None` where the other grammar has
    /// the alternatives for it, and loses it by their order.
    pub needs: Option<String>,
    /// Where that is in the text of the grammar that derives it. `None` in an imported file.
    pub span: Option<Span>,
}

/// Whether the first alternative that matches is taken for good. A parser with a generated lexer, which is ANTLR's,
/// looks ahead as far as it must, so there the order only chooses among trees.
fn commits_to_a_choice(document: &Document) -> bool {
    document.target() == Target::Peg && document.syntax().notation.dialect.means.lexing != Lexing::Generated
}

fn states_its_level(document: &Document) -> bool {
    matches!(document.grammar.lexical.basis, Basis::Setting(_) | Basis::Notation(_))
}

/// The tokens of the text in a span of one entry, without its comments.
fn source_words(grammar: &Grammar, span: Span) -> impl Iterator<Item = &str> {
    let tokens = grammar.syntax.entry_at(span.start()).map_or(&[][..], |entry| &grammar.syntax.entries[entry].tokens);
    let within = tokens[tokens.partition_point(|token| token.span.start() < span.start())..].iter();
    let within = within.take_while(move |token| token.span.end() <= span.end());
    let words = within.filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Prose));
    words.map(|token| grammar.syntax.slice(token.span))
}

/// Whether only comments and white space differ. That is a proof even for what no analysis understands.
fn have_the_same_text([old, new]: [&Document; 2]) -> bool {
    fn words(document: &Document) -> impl Iterator<Item = &str> {
        document.syntax().entries.iter().flat_map(|entry| source_words(&document.grammar, entry.span))
    }
    let reading =
        |it: &Document| (it.notation(), it.level(), commits_to_a_choice(it), it.grammar.lexical.roles.clone());
    reading(old) == reading(new) && old.grammar.cfg == new.grammar.cfg && words(old).eq(words(new))
}

impl Document {
    /// Whether `new` has the same language as this one, each from its main start symbol. Precedence plays no part.
    pub fn compare(&self, new: &Document, cancel: &Cancel) -> Result<Comparison, Cancelled> {
        let given = [self, new];
        let mut comparison = Comparison {
            verdict: Sameness::Unknown,
            level: self.level(),
            only_old: None,
            only_new: None,
            old_within_new: false,
            new_within_old: false,
            agree_up_to: None,
            sentences_tried: 0,
            notes: remarks::unreadable(given),
        };
        if !comparison.notes.is_empty() {
            return Ok(comparison);
        }
        if have_the_same_text(given) {
            return Ok(Comparison {
                verdict: Sameness::Equal,
                old_within_new: true,
                new_within_old: true,
                ..comparison
            });
        }
        // A PEG has no lexer, whatever its rules look like.
        let is_over_characters =
            |it: &Document| it.level() == Level::Characters || commits_to_a_choice(it) && !states_its_level(it);
        let reread = given.map(|document| {
            let mut options = document.options.clone();
            options.overrides.level = Some(Level::Characters);
            let must_change = given.into_iter().any(is_over_characters) && document.level() == Level::Tokens;
            must_change.then(|| document.updated(document.text(), &options))
        });
        let documents = [0, 1].map(|side| reread[side].as_ref().unwrap_or(given[side]));
        comparison.level = documents[0].level();
        let Some(sides) = unless_exhausted(Sides::new(documents, &mut Budget::new(limits::DIFF_ALPHABET, cancel)))?
        else {
            comparison.notes.push("The tokens of the two overlap in too many ways to be compared.".to_owned());
            return Ok(comparison);
        };
        let judges = [0, 1].map(|side| {
            let with_lexer = reread[side].is_some() && !is_over_characters(given[side]);
            let versions = [documents[side]].into_iter().chain(with_lexer.then_some(given[side]));
            Vec::from_iter(
                versions.map(|it| it.grammar.start.symbols.first().map(|&start| (Parser::new(it, &[start]), start))),
            )
        });
        let confirm = |side: usize, sentence: &[Terminal], budget: &mut Budget| {
            let text = sides.text(side, sentence);
            let is_by_order = sides.languages[1 - side].rejects_by_order(sentence, budget)?;
            let mut all_say = |side: usize, wanted: bool| {
                for judge in &judges[side] {
                    let outcome =
                        judge.as_ref().map(|(parser, start)| parser.run(*start, &text, Wanted::Verdict, budget));
                    if matches!(outcome.transpose()?, Some(Outcome::Accepted(_))) != wanted {
                        return Ok(false);
                    }
                }
                Ok::<_, Stop>(true)
            };
            // Our parser of texts takes choice as free, so it is no judge of what an order rejects.
            Ok(!remarks::rests_on_prose(&sides, side, &text)
                && all_say(side, true)?
                && (is_by_order || all_say(1 - side, false)?))
        };
        let findings = diff::compare(&sides.languages, &confirm, cancel)?;
        comparison.conclude(given, &sides, &findings);
        for (side, slot) in [&mut comparison.only_old, &mut comparison.only_new].into_iter().enumerate() {
            if let Direction::Witness(witness) = &findings.directions[side] {
                let (needs, span) = cause(&sides, side, witness, cancel)?.unzip();
                let (text, judge) = (sides.text(side, witness), judges[side].iter().flatten().next());
                *slot = Some(Difference {
                    terminals: sides.names(side, witness),
                    text: judge.map(|(parser, _)| parser.leaf_text(&text)).unwrap_or(text),
                    is_shortest: witness.len() <= findings.listed_below,
                    needs,
                    span: span.and_then(|span| documents[side].span_out(span)),
                });
            }
        }
        Ok(comparison)
    }

    /// Whether `steps` are enough to prove that `new`, a rewrite of this file, has the same language.
    pub(crate) fn is_provably_like(&self, new: &Document, steps: usize, cancel: &Cancel) -> Result<bool, Cancelled> {
        let given = [self, new];
        if self.level() != new.level() || !remarks::unreadable(given).is_empty() {
            return Ok(false);
        }
        let Some(sides) = unless_exhausted(Sides::new(given, &mut Budget::new(limits::DIFF_ALPHABET, cancel)))? else {
            return Ok(false);
        };
        Ok(remarks::against_a_proof(given, &sides).is_empty()
            && unless_exhausted(diff::prove_equal(&sides.languages, &mut Budget::new(steps, cancel)))? == Some(true))
    }
}

impl Comparison {
    /// Sets the verdict, and all that qualifies it.
    fn conclude(&mut self, given: [&Document; 2], sides: &Sides, findings: &Findings) {
        let obstacles = remarks::against_a_proof(given, sides);
        let is_included = findings.directions.each_ref().map(|direction| *direction == Direction::Included);
        [self.old_within_new, self.new_within_old] = is_included.map(|is_included| is_included && obstacles.is_empty());
        self.sentences_tried = findings.aimed;
        if findings.directions.iter().any(|direction| matches!(direction, Direction::Witness(_))) {
            self.verdict = Sameness::Different;
        } else if self.old_within_new && self.new_within_old {
            self.verdict = Sameness::Equal;
        } else {
            if is_included == [true; 2] {
                self.notes.push("Their rules derive the same sequences of terminals.".to_owned());
            } else {
                self.agree_up_to = findings.listed_below.checked_sub(1);
                self.notes.extend(remarks::on_the_search(sides, findings));
            }
            self.notes.extend(obstacles);
        }
        self.notes.extend(remarks::on_the_scope(given, sides, self.verdict));
    }
}

/// The token or the alternative that a witness needs, and its place.
fn cause(
    sides: &Sides,
    side: usize,
    witness: &[Terminal],
    cancel: &Cancel,
) -> Result<Option<(String, Span)>, Cancelled> {
    let (own, other, grammar) = (&sides.sides[side], &sides.sides[1 - side], sides.sides[side].grammar());
    // A token that both have, and that matches more here.
    let wider = witness.iter().filter(|&&atom| other.ownership.owners[atom].is_none()).find_map(|&atom| {
        let rule = grammar
            .names
            .rules
            .iter()
            .find(|rule| Some(rule.symbol) == own.ownership.owners[atom].map(Symbol::Terminal))?;
        other.grammar().names.rule_index(&rule.name).map(|_| (grammar.spell_name(&rule.name, rule.angled), rule.head))
    });
    let budget = &mut Budget::new(limits::DIFF_AIMED, cancel);
    let outwards = unless_exhausted(diff::blame(&sides.languages[side], &sides.languages[1 - side], witness, budget))?;
    // A class is shared by all its uses, and the helpers for atoms are in no text at all.
    let is_in_place = |&production: &ProductionId| {
        production.index() < grammar.cfg.own_productions().count()
            && grammar.cfg.kind(grammar.cfg[production].lhs) != Kind::Class
    };
    let production = outwards.into_iter().flatten().find(is_in_place);
    Ok(wider.or(production.map(|production| (grammar.production(production), grammar.map.productions[production]))))
}
