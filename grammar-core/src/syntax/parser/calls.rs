//! Rules with parameters in the notations that people make up, and their uses. They are written out as templates.

use super::Source;
use crate::syntax::lexer::{Lexer, is_word_character};
use crate::syntax::{Item, ItemKind, Span, is_space};

/// The names in `(item, separator)` or `<item, separator>`, if that is all it holds.
pub(crate) fn parameter_names(list: &str) -> Option<Vec<&str>> {
    let between = |open, close| list.trim_end_matches(is_space).strip_prefix(open)?.strip_suffix(close);
    let inside = between('(', ')').or_else(|| between('<', '>'))?;
    let names = inside.split(',').map(|name| name.trim_matches(is_space).trim_matches(['<', '>']));
    names.map(|name| (!name.is_empty() && name.chars().all(is_word_character)).then_some(name)).collect()
}

impl Source<'_> {
    /// The name and the arguments of the call at `span`, if it is one that can be read.
    pub(super) fn call(self, span: Span) -> Option<ItemKind> {
        let open = span.start() + self.slice(span).match_indices(['(', '<']).find(|&(at, _)| at > 0)?.0;
        let name = Span::new(span.start(), open);
        let count = self.notation.parameters_of(self.slice(name))?;
        let mut arguments = Lexer::new(self.text, self.notation, open).arguments_at(open)?;
        // With one parameter, the commas of `list(key, value)` can only join a sequence.
        if count == 1 {
            arguments = vec![arguments.into_iter().reduce(Span::join)?];
        }
        let arguments = arguments.into_iter().map(|argument| self.argument(argument));
        [Some(self.name(name))].into_iter().chain(arguments).collect::<Option<_>>().map(ItemKind::Described)
    }

    fn argument(self, span: Span) -> Option<Item> {
        let tokens = Lexer::new(&self.text[..span.end()], self.notation, span.start()).body_tokens();
        let mut alternatives = self.body(Span::at(span.start()), &tokens).ok()?;
        match &mut alternatives[..] {
            [only] if only.items.len() == 1 => only.items.pop(),
            _ => Some(Item { span, kind: ItemKind::Group(alternatives) }),
        }
    }
}
