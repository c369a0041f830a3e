//! Names that another notation can spell, and that do not collide.

use rustc_hash::FxHashMap;

use crate::document::Document;
use crate::grammar::{Cfg, Kind, Nonterminal};

/// Hands out each name once.
pub(super) struct Namer {
    /// Each name that is taken, with the last number that was put after it.
    taken: FxHashMap<String, usize>,
    is_allowed: fn(char) -> bool,
}

impl Namer {
    pub fn new(reserved: &[&str], is_allowed: fn(char) -> bool) -> Namer {
        Namer { taken: reserved.iter().map(|&name| (name.to_owned(), 1)).collect(), is_allowed }
    }

    pub fn identifiers(reserved: &[&str]) -> Namer {
        Namer::new(reserved, |c| c.is_ascii_alphanumeric() || c == '_')
    }

    pub fn name(&mut self, wish: &str) -> String {
        let wish = if (self.is_allowed)('\'') { wish.to_owned() } else { wish.replace(['\'', '′'], "_prime") };
        let parts = wish.split(|c| !(self.is_allowed)(c)).filter(|part| !part.trim().is_empty());
        let mut stem: String = parts.map(str::trim).collect::<Vec<_>>().join("_").chars().take(80).collect();
        if !stem.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            stem.insert_str(0, "symbol_");
        }
        let stem = stem.trim_end().to_owned();
        let mut name = stem.clone();
        while self.taken.contains_key(&name) {
            name = format!("{stem}_{}", self.taken.entry(stem.clone()).and_modify(|number| *number += 1).or_default());
        }
        self.taken.insert(name.clone(), 1);
        name
    }

    /// A name for each nonterminal of `cfg`. `source` gives the nonterminal of the written grammar for each.
    pub fn nonterminals(
        &mut self,
        document: &Document,
        cfg: &Cfg,
        source: impl Fn(Nonterminal) -> Nonterminal,
        needs_name: impl Fn(Nonterminal) -> bool,
    ) -> Vec<String> {
        let names = cfg.nonterminals().map(|nonterminal| {
            let suffix = match cfg.kind(nonterminal) {
                Kind::Rule => "",
                Kind::Accept => return String::new(),
                _ if !needs_name(nonterminal) => return String::new(),
                Kind::Plus | Kind::Star => "_list",
                Kind::Action => "_action",
                _ => "_part",
            };
            self.name(&format!("{}{suffix}", document.grammar.rule_of(source(nonterminal)).name))
        });
        names.collect()
    }
}
