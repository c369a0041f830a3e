//! Writes out the uses of templates, before a rule is lowered.
//!
//! With `pair{x}: x "," x`, the item `pair{NAME}` becomes the group `(NAME "," NAME)`. A group cannot hold itself, so
//! inside a template's own body a use of that template stays one opaque token.

use rustc_hash::FxHashMap;

use crate::limits;
use crate::syntax::{Alternative, Item, ItemKind, Syntax, Template};

pub(super) struct Templates<'a> {
    by_name: FxHashMap<&'a str, &'a Template>,
    /// The templates that are being written out, with their arguments, innermost last.
    open: Vec<(&'a Template, Vec<Item>)>,
    depth: usize,
    written: usize,
}

impl<'a> Templates<'a> {
    pub fn of(syntax: &'a Syntax) -> Templates<'a> {
        let templates = syntax.rules().filter_map(|(_, rule)| Some((rule.template.as_deref()?, rule)));
        let by_name = templates.filter(|(it, _)| !it.body.is_empty()).map(|(it, rule)| (rule.name(), it)).collect();
        Templates { by_name, open: Vec::new(), depth: 0, written: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.by_name.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// `None` in a file without templates.
    pub fn write_out(&mut self, alternatives: &[Alternative]) -> Option<Vec<Alternative>> {
        (!self.is_empty()).then(|| self.alternatives(alternatives))
    }

    fn alternatives(&mut self, alternatives: &[Alternative]) -> Vec<Alternative> {
        let alternative = |old: &Alternative| Alternative {
            items: old.items.iter().map(|item| self.item(item)).collect(),
            precedence: old.precedence.clone(),
            ..*old
        };
        alternatives.iter().map(alternative).collect()
    }

    fn item(&mut self, item: &Item) -> Item {
        if let Some(argument) = self.argument(item) {
            let opaque = Item { span: item.span, kind: ItemKind::Described(Vec::new()) };
            let argument = if self.written < limits::TEMPLATE_ITEMS { argument.clone() } else { opaque };
            argument.walk(&mut |_| self.written += 1);
            return argument;
        }
        self.written += self.open.len().min(1);
        self.depth += 1;
        let kind = match &item.kind {
            ItemKind::Name { .. } => self.instance(item, &[]),
            ItemKind::Described(parts) => {
                let parts: Vec<Item> = parts.iter().map(|part| self.item(part)).collect();
                let instance = parts.split_first().and_then(|(name, arguments)| self.instance(name, arguments));
                Some(instance.unwrap_or(ItemKind::Described(parts)))
            }
            ItemKind::Group(alternatives) => Some(ItemKind::Group(self.alternatives(alternatives))),
            &ItemKind::Repeat { ref body, min, max } => {
                Some(ItemKind::Repeat { body: Box::new(self.item(body)), min, max })
            }
            _ => None,
        };
        self.depth -= 1;
        Item { span: item.span, kind: kind.unwrap_or_else(|| item.kind.clone()) }
    }

    /// What an item stands for, if it is a parameter of the innermost template.
    fn argument(&self, item: &Item) -> Option<&Item> {
        let ((template, arguments), name) = (self.open.last()?, item.name()?);
        arguments.get(template.parameters.iter().position(|parameter| parameter == name)?)
    }

    fn instance(&mut self, name: &Item, arguments: &[Item]) -> Option<ItemKind> {
        let template = *self.by_name.get(name.name()?)?;
        let is_open = self.open.iter().any(|&(open, _)| std::ptr::eq(open, template));
        let is_too_large = self.written >= limits::TEMPLATE_ITEMS
            || self.depth + arguments.iter().map(height).max().unwrap_or(0) > limits::NESTING;
        if is_open || is_too_large || template.parameters.len() != arguments.len() {
            return None;
        }
        self.open.push((template, arguments.to_vec()));
        let body = self.alternatives(&template.body);
        self.open.pop();
        Some(ItemKind::Group(body))
    }
}

fn height(item: &Item) -> usize {
    let inner = match &item.kind {
        ItemKind::Group(alternatives) => alternatives.iter().flat_map(|it| &it.items).map(height).max(),
        ItemKind::Described(parts) => parts.iter().map(height).max(),
        ItemKind::Repeat { body, .. } => Some(height(body)),
        _ => None,
    };
    1 + inner.unwrap_or(0)
}
