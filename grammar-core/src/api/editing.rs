//! Changing the text: formatting, actions at the cursor, and fixes of the whole file.

use super::Error;
use crate::document::{Code, Document, Settings};
use crate::limits::{Cancel, Cancelled};
use crate::rewrites::{self, Action, Fix, Fixed, Offers, Wanted};
use crate::syntax::{self, Edit, Span};

impl Document {
    /// Edits that tidy the white space of the rules that touch `within`. There are none for what could not be read,
    /// and none at all if the result would be read differently.
    pub fn format(&self, within: Span) -> Vec<Edit> {
        let (Some(within), written) = (self.span_in(within), self.as_written()) else { return Vec::new() };
        let mut edits = syntax::format(written.own_syntax(), within);
        // Indenting a line would silence the warning that it may be no part of its rule.
        let slips = &written.reading.unexplained(written.syntax()).slips;
        let unindented =
            Vec::from_iter(slips.iter().filter(|slip| slip.oddity == crate::reading::Oddity::RareUnindented));
        edits.retain(|edit| self.can_write(edit) && !unindented.iter().any(|slip| edit.span.overlaps(slip.span)));
        let text = Edit::apply(&edits, written.text());
        let formatted = match written.imports.files_as_read() {
            Some(files) => Document::with_files(&text, &written.options, None, files),
            None => Document::new(&text, &written.options),
        };
        fn tokens(document: &Document) -> impl Iterator<Item = (syntax::TokenKind, &str)> {
            document.own_syntax().tokens().map(|token| (token.kind, document.syntax().slice(token.span)))
        }
        let is_same = formatted.grammar.cfg == written.grammar.cfg
            && formatted.reading.notation == written.reading.notation
            && formatted.syntax().objections().count() <= written.syntax().objections().count()
            && tokens(&formatted).eq(tokens(written));
        if is_same { self.edits_out(edits).unwrap_or_default() } else { Vec::new() }
    }

    /// The quick fixes for `findings` and the refactorings at a selection, the most useful first.
    ///
    /// With `defer`, the edits that are costly on a huge grammar are left to [`Document::action_edits`].
    pub fn actions(&self, selection: Span, findings: &[(Code, Span)], defer: bool) -> Vec<Action> {
        self.actions_until(selection, findings, defer, &Cancel::default()).unwrap_or_default()
    }

    /// Like [`Document::actions`], but the search for repairs can be stopped.
    pub fn actions_until(
        &self,
        selection: Span,
        findings: &[(Code, Span)],
        defer: bool,
        cancel: &Cancel,
    ) -> Result<Vec<Action>, Cancelled> {
        let (mut actions, _) = self.offer(selection, findings, if defer { Wanted::Cheap } else { Wanted::All }, cancel);
        actions.sort_by_key(|action| !action.preferred);
        cancel.check().map(|()| actions)
    }

    /// The edits of one of [`Document::actions`], or why it turns out that it cannot be done.
    pub fn action_edits(&self, selection: Span, findings: &[(Code, Span)], id: &str) -> Result<Vec<Edit>, Error> {
        let (mut actions, declined) = self.offer(selection, findings, Wanted::Only(id), &Cancel::default());
        let why = declined.filter(|why| !why.is_empty()).unwrap_or_else(|| "it would change nothing here".to_owned());
        actions
            .pop()
            .and_then(|action| action.edits)
            .ok_or_else(|| Error::Refused(format!("this cannot be done: {why}")))
    }

    /// The actions, and why the last one that was tried is not among them.
    fn offer(
        &self,
        selection: Span,
        findings: &[(Code, Span)],
        wanted: Wanted,
        cancel: &Cancel,
    ) -> (Vec<Action>, Option<String>) {
        let Some(selection) = self.span_in(selection).filter(|_| !self.is_document_without_grammar()) else {
            return (Vec::new(), Some("there is no grammar here".to_owned()));
        };
        let findings: Vec<_> =
            findings.iter().map(|&(code, span)| (code, self.span_in(span).unwrap_or(selection))).collect();
        let Offers { mut actions, mut declined, .. } =
            rewrites::offer(self.analysed(), selection, &findings, wanted, cancel);
        actions.retain_mut(|action| {
            let edits = action.edits.take().map(|edits| self.rewrite_out(edits)).transpose();
            edits.map(|edits| action.edits = edits).map_err(|why| declined = Some(why)).is_ok()
        });
        (actions, declined)
    }

    /// An edit that writes a setting into the file's `bnf-lsp:` comment. The error is a message for users.
    pub fn setting_edit(&self, key: &str, value: &str) -> Result<Edit, String> {
        Settings::default().set(key, value)?;
        let edits = self.edits_out(vec![rewrites::assign(self.analysed(), key, value)]);
        Ok(edits.map_err(|why| format!("cannot write the setting: {why}"))?.remove(0))
    }

    /// Applies fixes to the whole file.
    pub fn fix(&self, fixes: &[Fix]) -> Fixed {
        let fixed = rewrites::fix(self.analysed(), fixes);
        if self.host.is_none() {
            return fixed;
        }
        match self.rewrite_out(fixed.edits.clone()) {
            Ok(edits) => Fixed { text: Edit::apply(&edits, self.text()), edits, ..fixed },
            Err(why) => {
                let declined = [fixed.declined, vec![format!("cannot fix this document: {why}")]].concat();
                Fixed { text: self.text().to_owned(), declined, ..Fixed::default() }
            }
        }
    }
}
