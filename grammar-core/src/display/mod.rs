//! Results as text for people, always in the author's own symbols.

mod level;
mod notation;
mod readings;
mod tree;
mod why;

pub(crate) use readings::readings;
pub use tree::{Order, Tree, TreeNode};
pub use why::ReasonStep;
pub(crate) use why::Wording;

use crate::analysis::Set;
use crate::document::Document;
use crate::grammar::{EMPTY, ItemId, Kind, Nonterminal, ProductionId, Symbol, Terminal};
use crate::wording::shortened;

/// Items of a list in a message.
const LONGEST_LIST: usize = 6;

/// `a`, `a and b`, `a, b and c`, or `a, b, … and 12 more`; each between backticks.
pub(crate) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(LONGEST_LIST).map(|item| format!("`{item}`")).collect();
    let last = match (items.next(), items.count()) {
        (None, _) => shown.pop().unwrap_or_default(),
        (Some(only), 0) => format!("`{only}`"),
        (_, more) => format!("{} more", more + 1),
    };
    if shown.is_empty() { last } else { format!("{} {conjunction} {last}", shown.join(", ")) }
}

/// The terminals of a set in the order of their first use, with `$` last.
pub(crate) fn in_order(set: &Set) -> impl Iterator<Item = Terminal> + Clone {
    set.terminals()
        .filter(|&terminal| terminal != Terminal::END)
        .chain(set.contains(Terminal::END).then_some(Terminal::END))
}

impl Document {
    pub(crate) fn spell(&self, nonterminal: Nonterminal) -> String {
        self.grammar.spell(Symbol::Nonterminal(nonterminal))
    }

    /// The members of a set. A class of characters that is wholly in it stands for its pieces.
    fn members(&self, set: &Set) -> Vec<Symbol> {
        let mut rest = set.clone();
        let mut members = Vec::new();
        // A class that overlaps a chosen one is only for pieces without a name: `ALPHA, DIGIT`, not `ALPHA, HEXDIG`.
        for may_overlap in [false, true] {
            for class in self.grammar.classes.iter().copied().map(Symbol::Nonterminal) {
                let pieces = self.analysis.sets().first(&self.grammar.cfg, class);
                let is_nameless =
                    |piece: Terminal| rest.contains(piece) && self.grammar.names.terminals[piece].span.len() == 0;
                let is_needed =
                    if may_overlap { pieces.terminals().any(is_nameless) } else { pieces.intersects(&rest) };
                if is_needed && pieces.difference(if may_overlap { set } else { &rest }).is_empty() {
                    rest = rest.difference(pieces);
                    members.push(class);
                }
            }
        }
        members.extend(in_order(&rest).map(Symbol::Terminal));
        members
    }

    pub(crate) fn spell_members(&self, set: &Set) -> impl ExactSizeIterator<Item = String> {
        self.members(set).into_iter().map(|member| self.grammar.spell(member))
    }

    /// `` `a`, `b` or `c` ``
    pub(crate) fn any_of(&self, set: &Set) -> String {
        list(self.spell_members(set), "or")
    }

    /// `{ a, b, ε }`, cut after `most` members.
    pub(crate) fn braced(&self, set: &Set, nullable: bool, most: usize) -> String {
        let mut all = self.spell_members(set);
        let mut members: Vec<String> = all.by_ref().take(most).collect();
        members.extend((all.len() > 0).then(|| format!("… {} more", all.len())));
        members.extend(nullable.then(|| EMPTY.to_owned()));
        if members.is_empty() { "{ }".to_owned() } else { format!("{{ {} }}", members.join(", ")) }
    }

    /// Tokens of an example, as the author spells them.
    pub(crate) fn tokens(&self, terminals: &[Terminal]) -> String {
        const LONGEST: usize = 240;
        shortened(readings::example(&self.grammar, terminals.iter().copied().map(Symbol::Terminal)), LONGEST)
    }

    /// Where an example is, given the input before it. `None` is an input that is too long to show.
    pub(crate) fn after(&self, input: Option<&[Terminal]>) -> String {
        match input {
            Some([]) => "at the very start".to_owned(),
            Some(tokens) => format!("after `{}`", self.tokens(tokens)),
            None => "after a very long input".to_owned(),
        }
    }

    /// A symbol of the plain grammar.
    pub(crate) fn spell_plain(&self, symbol: Symbol) -> String {
        let Symbol::Nonterminal(nonterminal) = symbol else { return self.grammar.spell(symbol) };
        let (plain, written) = (self.analysis.plain(), &self.grammar.cfg);
        match plain.source(nonterminal) {
            (source, false) => self.spell(source),
            (source, true) if plain.cfg.kind(nonterminal) == Kind::Plus => {
                let body =
                    self.grammar.quote(self.grammar.map.items[written.first_item(written.productions_of(source)[0])]);
                match body.strip_prefix('{').and_then(|body| body.strip_suffix('}')) {
                    Some(inside) => format!("({})+", inside.trim()),
                    None => format!("{body}+"),
                }
            }
            (source, true) => {
                format!("{}…{}", self.spell(self.grammar.map.owners[source]), plain.added_number(nonterminal))
            }
        }
    }

    /// The alternative that a production of the plain grammar comes from.
    pub(crate) fn written_production(&self, production: ProductionId) -> ProductionId {
        let plain = self.analysis.plain();
        self.grammar.cfg.production_at(plain.origin(plain.cfg.last_item(production)))
    }

    /// An item of the plain grammar, as a dot in the author's text.
    pub(crate) fn written_item(&self, item: ItemId) -> String {
        self.grammar.item(self.analysis.plain().origin(item))
    }
}
