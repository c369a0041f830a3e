//! ```text
//! %left '-'
//! %right '-'
//!        ^^^ `'-'` has a precedence already
//! ```
//!
//! What makes Bison fail. A file that shows another tool is held only to what those refuse too.

mod actions;
mod alternatives;
mod symbols;

use super::{Sink, Stage, expected_conflicts};
use crate::document::{Code, Document};
use crate::limits::{Cancel, Cancelled};
use crate::syntax::{Flaw, Tool};

pub(super) fn check(document: &Document, stage: Stage, cancel: &Cancel, sink: &mut Sink) -> Result<(), Cancelled> {
    if sink.shows(Code::InvalidDeclaration) {
        flaws(document, stage, cancel)?.into_iter().for_each(|flaw| sink.report_flaw(Code::InvalidDeclaration, flaw));
    }
    if stage >= Stage::Tables {
        expected_conflicts::note_unchecked(document, cancel, sink)?;
    }
    Ok(())
}

pub(super) fn flaws(document: &Document, stage: Stage, cancel: &Cancel) -> Result<Vec<Flaw>, Cancelled> {
    let grammar = &*document.grammar;
    let Some(generator) = &grammar.generator else { return Ok(Vec::new()) };
    let is_for_bison = generator.tool != Tool::Relative;
    let mut flaws = generator.flaws.clone();
    symbols::check(grammar, is_for_bison, &mut flaws);
    if is_for_bison {
        alternatives::check(&grammar.syntax, &mut flaws);
    }
    // Bison counts no conflicts before the rest is mended, and mending it may change them.
    if stage >= Stage::Tables && flaws.is_empty() {
        flaws.extend(expected_conflicts::flaws(document, cancel)?);
    }
    actions::check(&grammar.syntax, is_for_bison, &mut flaws);
    Ok(flaws)
}
