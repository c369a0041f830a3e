//! Between places in the text that the caller has and places in the grammar that is analysed.
//!
//! They differ in a document, whose blocks are analysed as a text of their own, and with imports, whose text follows
//! the importer's. Every span and edit that is public passes through here.

use crate::document::{Document, Host};
use crate::lints::Finding;
use crate::source::{DocumentFormat, Source};
use crate::syntax::{Edit, Span, is_space, line_breaks, line_start};

impl Document {
    /// The kind of document that the grammar stands in. `None` for a file that is all grammar.
    pub fn document_format(&self) -> Option<DocumentFormat> {
        self.host.as_ref().map(|host| host.source.format)
    }

    /// Whether this is a document in whose blocks there is no rule.
    pub fn is_document_without_grammar(&self) -> bool {
        self.host.is_some() && self.own_syntax().rules().next().is_none()
    }

    /// Whether a cursor is in the grammar, and not in the text around it.
    pub fn is_in_grammar(&self, offset: usize) -> bool {
        self.offset_in(offset).is_some() && !self.is_document_without_grammar()
    }

    pub(super) fn offset_in(&self, offset: usize) -> Option<usize> {
        match &self.host {
            Some(host) => host.source.excerpt.offset_in(offset),
            None => Some(offset.min(self.text().len())),
        }
    }

    pub(super) fn span_in(&self, span: Span) -> Option<Span> {
        match &self.host {
            Some(host) => host.source.excerpt.span_in(span),
            None => Some(Span::new(span.start(), span.end().min(self.text().len()))),
        }
    }

    /// `None` for a place in an imported file.
    pub(crate) fn span_out(&self, span: Span) -> Option<Span> {
        let own = (!self.syntax().is_imported(span)).then_some(span)?;
        let own = Span::new(own.start(), own.end().min(self.syntax().own_text().len()));
        Some(self.host.as_ref().map_or(own, |host| host.source.excerpt.span_out(own)))
    }

    pub(super) fn finding_out(&self, mut finding: Finding) -> Finding {
        finding.span = self.span_out(finding.span).or(self.span_out(self.top())).unwrap_or_default();
        finding.related.retain_mut(|related| self.span_out(related.span).map(|span| related.span = span).is_some());
        finding.conflicting = finding.conflicting.into_iter().filter_map(|span| self.span_out(span)).collect();
        finding
    }

    /// Edits of the analysed grammar as edits of the text, with the same done to any copies of the rules that they
    /// change. The error says why that cannot be, as the end of a sentence.
    pub(super) fn rewrite_out(&self, edits: Vec<Edit>) -> Result<Vec<Edit>, String> {
        let Some(host) = &self.host else { return self.edits_out(edits) };
        let (old, text) = (&host.analysed, &host.source.excerpt.text);
        let copies: Vec<Span> = host.copies.spans().collect();
        let next = |edit: &Edit| copies.get(copies.partition_point(|copy| copy.end() <= edit.span.start())).copied();
        let all = edits.iter().map(|edit| short_of(next(edit), edit, text).map_err(|span| overwrites(span, text)));
        let mut all: Vec<Edit> = all.collect::<Result<_, _>>()?;
        if !copies.is_empty() {
            let new = old.updated(&Edit::apply(&edits, old.text()), &old.options);
            all.extend(host.copies.follow(text, old, &new)?);
            all.sort_by_key(|edit| edit.span);
        }
        self.edits_out(all)
    }

    /// Edits of the grammar as it is written, as edits of the text.
    pub(super) fn edits_out(&self, mut edits: Vec<Edit>) -> Result<Vec<Edit>, String> {
        let own = self.syntax().own_text().len();
        if let Some((file, _)) = edits.iter().find_map(|edit| self.imports.file_at(edit.span)) {
            return Err(format!("it would have to change `{}`", file.name()));
        }
        edits.iter_mut().for_each(|edit| edit.span = Span::new(edit.span.start(), edit.span.end().min(own)));
        let Some(host) = self.host.as_ref().filter(|_| !edits.is_empty()) else { return Ok(edits) };
        let (inner, outer): (Vec<Edit>, Vec<Edit>) =
            edits.iter().map(|edit| edit_out(host, edit)).collect::<Result<_, _>>()?;
        let expected = Edit::apply(&inner, &host.source.excerpt.text);
        let source =
            Source::of(&Edit::apply(&outer, &host.text), &self.options.extension, self.options.labelled_blocks_only);
        let is_in_order = outer.windows(2).all(|pair| pair[0].span.end() <= pair[1].span.start());
        if is_in_order
            && source.is_some_and(|source| source.excerpt.text.split_whitespace().eq(expected.split_whitespace()))
        {
            Ok(outer)
        } else {
            Err("the document's blocks would be read differently afterwards".to_owned())
        }
    }

    /// This is asked of every edit of the formatter, so it counts no lines for a message.
    pub(super) fn can_write(&self, edit: &Edit) -> bool {
        let fits = |host: &Host| {
            let excerpt = &host.source.excerpt;
            let edit = short_of(next_overrun(host, edit), edit, &excerpt.text);
            edit.is_ok_and(|edit| excerpt.write_back(&host.text, &edit).is_some())
        };
        !self.syntax().is_imported(edit.span) && self.host.as_deref().is_none_or(fits)
    }
}

/// The edit as far as it is made, and the same in the document.
fn edit_out(host: &Host, edit: &Edit) -> Result<(Edit, Edit), String> {
    let excerpt = &host.source.excerpt;
    if excerpt.blocks().len() == 0 {
        return Err("this document has no block of grammar".to_owned());
    }
    let edit =
        short_of(next_overrun(host, edit), edit, &excerpt.text).map_err(|span| overwrites(span, &excerpt.text))?;
    let outer = excerpt.write_back(&host.text, &edit).ok_or_else(|| {
        let line = line_breaks(&host.text[..excerpt.span_out(edit.span).start()]) + 1;
        format!("the rule in line {line} has markup, a page break or the end of a block inside, which must stay")
    })?;
    Ok((edit, outer))
}

fn next_overrun(host: &Host, edit: &Edit) -> Option<Span> {
    let before = host.overruns.partition_point(|overrun| overrun.span().end() <= edit.span.start());
    host.overruns.get(before).map(|overrun| overrun.span())
}

fn overwrites(span: Span, text: &str) -> String {
    format!("it would overwrite line {}", line_breaks(&text[..span.start()]) + 1)
}

/// A rewrite takes what was blanked out for blank lines, and may remove one below a rule. This leaves alone
/// `next`, the first such stretch that is not before the edit, or gives it as the error.
fn short_of(next: Option<Span>, edit: &Edit, text: &str) -> Result<Edit, Span> {
    let Some(span) = next.filter(|span| span.start() < edit.span.end()) else { return Ok(edit.clone()) };
    let end = line_start(text, span.start());
    let is_last = text.get(span.end()..edit.span.end()).is_none_or(|rest| rest.chars().all(is_space));
    if end > edit.span.start() && is_last && edit.text.is_empty() {
        Ok(Edit::new(Span::new(edit.span.start(), end), ""))
    } else {
        Err(span)
    }
}
