//! Context-free grammars by their definitions: slow, plain, and independent of the library.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use grammar_core::Document;
use serde_json::Value;

pub type Names = BTreeSet<String>;
pub type Sentence = Vec<String>;

/// A symbol that heads no production is a terminal.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub start: String,
    pub productions: Vec<(String, Vec<String>)>,
}

pub fn bare(symbol: &str) -> String {
    symbol.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(symbol).to_owned()
}

/// The least set that `grow` adds nothing to.
fn fixpoint<T: Ord>(mut grow: impl FnMut(&BTreeSet<T>) -> Vec<T>) -> BTreeSet<T> {
    let mut set = BTreeSet::new();
    loop {
        let before = set.len();
        set.extend(grow(&set));
        if set.len() == before {
            return set;
        }
    }
}

impl Model {
    /// Literals keep their quotes.
    pub fn of(document: &Document) -> Model {
        let productions =
            document.productions().into_iter().map(|production| (production.lhs, production.rhs)).collect();
        Model { start: document.starts()[0].clone(), productions }
    }

    /// `S: a S b ¦ ‖ T: c`, where `¦` parts alternatives and `‖` rules.
    pub fn from_words(text: &str) -> Model {
        let rules = text.split('‖').map(|rule| rule.split_once(':').unwrap());
        let productions: Vec<_> = rules
            .flat_map(|(head, body)| {
                body.split('¦')
                    .map(move |rhs| (head.trim().to_owned(), rhs.split_whitespace().map(str::to_owned).collect()))
            })
            .collect();
        Model { start: productions[0].0.clone(), productions }
    }

    /// Often with empty alternatives, cycles and useless rules.
    pub fn random(random: &mut Rng) -> Model {
        let names = &["S", "A", "B", "C", "D"][..random.usize(1..=5)];
        let (terminals, bias) = (&["a", "b", "c"][..random.usize(2..=3)], random.u8(25..=60));
        let mut productions = Vec::new();
        for name in names {
            for _ in 0..random.usize(1..=3) {
                let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][random.usize(..9)];
                let rhs = (0..length).map(|_| {
                    if random.u8(..100) < bias { random.choice(names) } else { random.choice(terminals) }
                        .unwrap()
                        .to_string()
                });
                let production = (name.to_string(), rhs.collect());
                productions.extend((!productions.contains(&production)).then_some(production));
            }
        }
        Model { start: "S".to_owned(), productions }
    }

    /// Equal handles in different contexts, which tell SLR(1), LALR(1), LR(1) and LR(k) apart.
    pub fn random_contexts(random: &mut Rng) -> Model {
        let endings = ["c", "d", "c c", "c d", "c c d", "A d"];
        let mut contexts: Vec<String> = (0..random.usize(3..=4))
            .map(|_| {
                format!(
                    "{} {} {}",
                    ["a", "b"][random.usize(..2)],
                    ["A", "B", "B", "h"][random.usize(..4)],
                    endings[random.usize(..6) % random.usize(2..=6)]
                )
            })
            .collect();
        contexts.sort();
        contexts.dedup();
        let handle = ["h", "C", ""][random.usize(..3)];
        Model::from_words(&format!("S: {} ‖ A: {handle} ‖ B: {handle} ‖ C: h ¦ g C", contexts.join("¦")))
    }

    pub fn rules(&self) -> Vec<String> {
        let mut seen = Names::new();
        self.productions.iter().map(|(lhs, _)| lhs.clone()).filter(|lhs| seen.insert(lhs.clone())).collect()
    }

    pub fn is_rule(&self, symbol: &str) -> bool {
        self.productions.iter().any(|(lhs, _)| lhs == symbol)
    }

    pub fn alternatives<'a>(&'a self, rule: &'a str) -> impl Iterator<Item = &'a Vec<String>> {
        self.productions.iter().filter(move |(lhs, _)| lhs == rule).map(|(_, rhs)| rhs)
    }

    pub fn to_bnf(&self) -> String {
        let word = |symbol: &String| if self.is_rule(symbol) { format!("<{symbol}>") } else { format!("\"{symbol}\"") };
        let alternative = |rhs: &Vec<String>| {
            if rhs.is_empty() { "\"\"".to_owned() } else { rhs.iter().map(word).collect::<Vec<_>>().join(" ") }
        };
        let rules = self.rules().into_iter().map(|rule| {
            format!("<{rule}> ::= {}\n", self.alternatives(&rule).map(alternative).collect::<Vec<_>>().join(" | "))
        });
        format!("# bnf-lsp: start={}\n{}", self.start, rules.collect::<String>())
    }

    fn deriving(&self, holds: impl Fn(&String) -> bool) -> Names {
        fixpoint(|found| {
            self.productions
                .iter()
                .filter(|(_, rhs)| rhs.iter().all(|s| found.contains(s) || holds(s)))
                .map(|(lhs, _)| lhs.clone())
                .collect()
        })
    }

    pub fn nullable(&self) -> Names {
        self.deriving(|_| false)
    }

    pub fn productive(&self) -> Names {
        self.deriving(|symbol| !self.is_rule(symbol))
    }

    pub fn reachable(&self) -> Names {
        fixpoint(|found: &Names| {
            found.iter().flat_map(|rule| self.alternatives(rule).flatten()).chain([&self.start]).cloned().collect()
        })
    }

    /// `None` for an empty language.
    pub fn reduced(&self) -> Option<Model> {
        let (productive, mut model) = (self.productive(), self.clone());
        model
            .productions
            .retain(|(_, rhs)| rhs.iter().all(|symbol| productive.contains(symbol) || !self.is_rule(symbol)));
        let reachable = model.reachable();
        model.productions.retain(|(lhs, _)| reachable.contains(lhs));
        productive.contains(&self.start).then_some(model)
    }

    /// The symbols that can start a sentential form of `symbols`.
    pub fn corners(&self, symbols: &[String]) -> Names {
        let nullable = self.nullable();
        let leading = |symbols: &[String]| {
            symbols[..symbols.iter().position(|s| !nullable.contains(s)).map_or(symbols.len(), |at| at + 1)].to_vec()
        };
        fixpoint(|found: &Names| {
            found
                .iter()
                .flat_map(|rule| self.alternatives(rule))
                .flat_map(|rhs| leading(rhs))
                .chain(leading(symbols))
                .collect()
        })
    }

    pub fn is_left_recursive(&self, rule: &str) -> bool {
        self.alternatives(rule).any(|rhs| self.corners(rhs).contains(rule))
    }

    /// First of `symbols`, with `then` if they can all be empty.
    pub fn first(&self, symbols: &[String], then: &Names) -> Names {
        let nullable = self.nullable();
        let more = then.iter().filter(|_| symbols.iter().all(|symbol| nullable.contains(symbol))).cloned();
        self.corners(symbols).into_iter().filter(|symbol| !self.is_rule(symbol)).chain(more).collect()
    }

    pub fn follow(&self, rule: &str) -> Names {
        let reachable = self.reachable();
        let of = |pairs: &BTreeSet<(String, String)>, rule: &str| {
            pairs.iter().filter(|(own, _)| own == rule).map(|(_, token)| token.clone()).collect()
        };
        let pairs = fixpoint(|found| {
            let mut pairs = vec![(self.start.clone(), "$".to_owned())];
            for (lhs, rhs) in self.productions.iter().filter(|(lhs, _)| reachable.contains(lhs)) {
                for (at, symbol) in rhs.iter().enumerate().filter(|(_, symbol)| self.is_rule(symbol)) {
                    pairs.extend(
                        self.first(&rhs[at + 1..], &of(found, lhs)).into_iter().map(|token| (symbol.clone(), token)),
                    );
                }
            }
            pairs
        });
        of(&pairs, rule)
    }

    pub fn is_ll1(&self) -> bool {
        self.rules().iter().all(|rule| {
            let follow = self.follow(rule);
            let tokens: Vec<String> = self.alternatives(rule).flat_map(|rhs| self.first(rhs, &follow)).collect();
            tokens.len() == tokens.iter().collect::<BTreeSet<_>>().len()
        })
    }

    /// Each sentence of at most `longest` tokens, without quotes, and whether it has two trees.
    pub fn tree_counts(&self, longest: usize) -> BTreeMap<Sentence, u8> {
        type Counts = BTreeMap<Sentence, u8>;
        let add = |counts: &mut Counts, sentence: Sentence, count: u8| {
            let known = counts.entry(sentence).or_default();
            *known = (*known + count).min(2);
        };
        let mut known: BTreeMap<String, Counts> = self.rules().into_iter().map(|rule| (rule, Counts::new())).collect();
        loop {
            let mut next: BTreeMap<String, Counts> = known.keys().map(|rule| (rule.clone(), Counts::new())).collect();
            for (lhs, rhs) in &self.productions {
                let mut fronts = Counts::from([(Vec::new(), 1)]);
                for symbol in rhs {
                    let (single, mut joined) = (Counts::from([(vec![bare(symbol)], 1)]), Counts::new());
                    let mut backs: Vec<_> = known.get(symbol).unwrap_or(&single).iter().collect();
                    backs.sort_by_key(|(back, _)| back.len());
                    for (front, count) in &fronts {
                        let fitting = backs.iter().take_while(|(back, _)| front.len() + back.len() <= longest);
                        fitting.for_each(|(back, other)| add(&mut joined, [&front[..], back].concat(), count * *other));
                    }
                    fronts = joined;
                }
                fronts.into_iter().for_each(|(sentence, count)| add(next.get_mut(lhs).unwrap(), sentence, count));
            }
            if next == known {
                return known.remove(&self.start).unwrap();
            }
            known = next;
        }
    }

    pub fn sentences(&self, longest: usize) -> BTreeSet<Sentence> {
        self.tree_counts(longest).into_keys().collect()
    }

    /// The root and the leaves of a tree in JSON. Panics unless it is a derivation.
    pub fn walk(&self, tree: &Value, leaves: &mut Sentence) -> String {
        if let Some(symbol) = tree.as_str() {
            leaves.push(bare(symbol));
            return symbol.to_owned();
        }
        let (lhs, rhs) = &self.productions[tree["production"].as_u64().unwrap() as usize];
        let children: Vec<String> =
            tree["children"].as_array().unwrap().iter().map(|child| self.walk(child, leaves)).collect();
        assert_eq!(&children, rhs, "the children of {lhs}");
        lhs.clone()
    }
}
