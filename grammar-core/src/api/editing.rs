//! Changing the text: formatting, actions at the cursor, and fixes of the whole file.

use super::Error;
use crate::document::{Code, Document, Settings};
use crate::rewrites::{self, Action, Fix, Fixed, Wanted};
use crate::syntax::{self, Edit, Span};

impl Document {
    /// Edits that tidy the white space of the rules that touch `within`. There are none for what could not be read,
    /// and none at all if the result would be read differently.
    pub fn format(&self, within: Span) -> Vec<Edit> {
        let edits = syntax::format(self.syntax(), within);
        let formatted = Document::new(&Edit::apply(&edits, self.text()), &self.options);
        fn tokens(document: &Document) -> impl Iterator<Item = (syntax::TokenKind, &str)> {
            document.syntax().tokens().map(|token| (token.kind, document.syntax().slice(token.span)))
        }
        let is_same = formatted.grammar.cfg == self.grammar.cfg
            && formatted.reading.notation == self.reading.notation
            && tokens(&formatted).eq(tokens(self));
        if is_same { edits } else { Vec::new() }
    }

    /// The quick fixes for `findings` and the refactorings at a selection, the most useful first.
    ///
    /// With `defer`, the edits that are costly on a large grammar are left to [`Document::action_edits`].
    pub fn actions(&self, selection: Span, findings: &[(Code, Span)], defer: bool) -> Vec<Action> {
        let mut actions =
            rewrites::offer(self, selection, findings, if defer { Wanted::Cheap } else { Wanted::All }).actions;
        actions.sort_by_key(|action| !action.preferred);
        actions
    }

    /// The edits of one of [`Document::actions`], or why it turns out that it cannot be done.
    pub fn action_edits(&self, selection: Span, findings: &[(Code, Span)], id: &str) -> Result<Vec<Edit>, Error> {
        let mut offers = rewrites::offer(self, selection, findings, Wanted::Only(id));
        let why =
            offers.declined.filter(|why| !why.is_empty()).unwrap_or_else(|| "it would change nothing here".to_owned());
        offers
            .actions
            .pop()
            .and_then(|action| action.edits)
            .ok_or_else(|| Error::Refused(format!("this cannot be done: {why}")))
    }

    /// An edit that writes a setting into the file's `bnf-lsp:` comment. The error is a message for users.
    pub fn setting_edit(&self, key: &str, value: &str) -> Result<Edit, String> {
        Settings::default().set(key, value).map(|()| rewrites::assign(self, key, value))
    }

    /// Applies fixes to the whole file.
    pub fn fix(&self, fixes: &[Fix]) -> Fixed {
        rewrites::fix(self, fixes)
    }
}
