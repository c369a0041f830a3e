//! BNF with `( )`, `?`, `*` and `+`.

use super::bnf::{File, class};
use super::written_in_place;
use crate::document::Document;
use crate::grammar::{Kind, Nonterminal, Symbol};

pub(super) fn write(document: &Document) -> String {
    let cfg = &*document.grammar.cfg;
    let in_place = written_in_place(cfg);
    let needs_name = |nonterminal: Nonterminal| !in_place[nonterminal] || cfg.kind(nonterminal) == Kind::Action;
    let writer = Writer { document, file: File::new(document, cfg, |nonterminal| nonterminal, needs_name) };
    let named = cfg.nonterminals().filter(|&nonterminal| !writer.file.nonterminals[nonterminal].is_empty());
    writer.file.header("ebnf")
        + &named.map(|nonterminal| writer.file.rule(nonterminal, writer.alternatives(nonterminal))).collect::<String>()
}

struct Writer<'a> {
    document: &'a Document,
    file: File<'a>,
}

impl Writer<'_> {
    fn alternatives(&self, nonterminal: Nonterminal) -> Vec<String> {
        let (grammar, cfg) = (&self.document.grammar, &*self.document.grammar.cfg);
        let productions = cfg.productions_of(nonterminal);
        let operand = |symbols: &[Symbol]| match &symbols.iter().map(|&symbol| self.item(symbol)).collect::<Vec<_>>()[..]
        {
            [only] if !only.ends_with(['?', '*', '+']) => only.clone(),
            several => format!("({})", several.join(" ")),
        };
        match cfg.kind(nonterminal) {
            Kind::Option => vec![operand(cfg.rhs(productions[0])) + "?"],
            Kind::Star => vec![operand(&cfg.rhs(productions[0])[..1]) + "*"],
            Kind::Plus => vec![operand(&cfg.rhs(productions[0])[..1]) + "+"],
            Kind::Class => vec![class(&grammar.characters(Symbol::Nonterminal(nonterminal)))],
            _ => productions
                .iter()
                .map(|&production| self.file.alternative(production, |symbol| self.item(symbol)))
                .collect(),
        }
    }

    fn item(&self, symbol: Symbol) -> String {
        match symbol.nonterminal().filter(|&nonterminal| self.file.nonterminals[nonterminal].is_empty()) {
            Some(group) if matches!(self.document.grammar.cfg.kind(group), Kind::Group | Kind::State) => {
                format!("({})", self.alternatives(group).join(" | "))
            }
            Some(operator) => self.alternatives(operator).concat(),
            None => self.file.name(symbol),
        }
    }
}
