//! First, Follow and lookahead sets inside the text.

use grammar_core::HintKind;
use lsp_types::{InlayHint, Range};

use crate::lsp::revision::Revision;

pub fn within(revision: &Revision, range: Range, hidden: &[HintKind]) -> Vec<InlayHint> {
    let hints =
        revision.document().hints(revision.lines.span(range)).into_iter().filter(|hint| !hidden.contains(&hint.kind));
    let hints = hints.map(|hint| {
        let label = match hint.kind {
            HintKind::First => "First",
            HintKind::Follow => "Follow",
            _ => "on",
        };
        InlayHint {
            position: revision.lines.position(hint.offset),
            label: format!("{label} {}", hint.text).into(),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        }
    });
    hints.collect()
}
