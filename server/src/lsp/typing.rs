//! Keeps the findings still while a rule is being typed.
//!
//! A half-typed rule is nearly always wrong, and so are the rules that use it. So while keys follow each other in one
//! rule, the editor keeps the findings that it had, moved with the text. New ones appear when typing pauses, or when it
//! goes on in another rule.
//!
//! | text so far | what is shown |
//! |---|---|
//! | `E` | nothing, though it is no rule yet |
//! | `E -> E + T` | nothing, though `E` derives no sentence |
//! | `E -> E + T \| T`, Enter, `T ->` | that `E` is left-recursive, since its rule was left |
//! | the same, and a pause | all that a fresh open shows |

use std::sync::Arc;
use std::time::{Duration, Instant};

use grammar_core::{Cancel, Cancelled, Document, Finding, Options, Stage};
use lsp_types::TextDocumentContentChangeEvent;
use ropey::Rope;

use crate::convert::Lines;

/// Characters that one key writes or erases, white space aside. It is two where the editor closes a bracket.
const KEY_CHARACTERS: usize = 2;

/// An edit that was typed, as opposed to pasted or made by a quick fix.
#[derive(Clone)]
pub struct Keystroke {
    /// Where the cursor is afterwards.
    offset: usize,
    line: usize,
    /// The text before the first key in this line. Only some keys later is it clear that the line starts a new rule,
    /// and by then this is the last text in which the rule above was finished.
    before_line: Rope,
    pub pause_ends: Instant,
}

impl Keystroke {
    /// `lines` is the text before the change, and `last` the edit before it.
    pub fn of(
        change: &TextDocumentContentChangeEvent,
        lines: &Lines,
        last: Option<Keystroke>,
        pause: Duration,
    ) -> Option<Keystroke> {
        let (replaced, rope) = (lines.span(change.range?), &lines.rope);
        let line = rope.byte_to_line(replaced.start()) + change.text.matches('\n').count();
        let in_same_line = last.filter(|last| last.is_recent() && last.line == line);
        let is_one_key = is_little(change.text.chars()) && is_little(rope.get_byte_slice(replaced.range())?.chars());
        // Amid typing, a larger edit of the line is a completion that was taken, or a word that was erased.
        (is_one_key || in_same_line.is_some()).then(|| Keystroke {
            offset: replaced.start() + change.text.len(),
            line,
            before_line: in_same_line.map_or_else(|| rope.clone(), |last| last.before_line),
            pause_ends: Instant::now() + pause,
        })
    }

    pub fn is_recent(&self) -> bool {
        Instant::now() < self.pause_ends
    }
}

fn is_little(text: impl Iterator<Item = char>) -> bool {
    text.filter(|c| !c.is_whitespace()).nth(KEY_CHARACTERS).is_none()
}

/// The findings that the editor has for one document.
#[derive(Default)]
pub struct Screen {
    /// The version that the places below are in.
    document: Option<Arc<Document>>,
    shown: Arc<[Finding]>,
    /// The findings of the text as it was when typing last left a rule. Each appears as soon as it still holds.
    due: Vec<Finding>,
    /// Where the rule starts that is being typed.
    rule: Option<usize>,
}

impl Screen {
    /// Nobody is typing, so all findings are shown.
    pub fn show_all(&mut self, document: &Arc<Document>, findings: &Arc<[Finding]>) {
        *self = Screen { document: Some(Arc::clone(document)), shown: Arc::clone(findings), ..Screen::default() };
    }

    /// What to show in place of `findings` just after a keystroke, unless that is all of them.
    pub fn hold_back(
        &mut self,
        (document, options): (&Arc<Document>, &Options),
        findings: &[Finding],
        keystroke: &Keystroke,
        cancel: &Cancel,
    ) -> Result<Option<Arc<[Finding]>>, Cancelled> {
        let old_text = self.document.as_ref().map_or("", |old| old.text());
        let (mut kept, mut due) = (document.moved(old_text, &self.shown), document.moved(old_text, &self.due));
        let rule = document.entry_start(keystroke.offset);
        if self.rule.is_some_and(|old| old != rule) {
            let finished = document.updated(&String::from(&keystroke.before_line), options);
            due = document.moved(finished.text(), &finished.findings(Stage::Done, cancel)?);
            kept.retain(|old| is_among(old, &due) || is_among(old, findings));
        }
        let mut shown: Vec<Finding> =
            findings.iter().filter(|new| is_among(new, &kept) || is_among(new, &due)).cloned().collect();
        let still_true = shown.len();
        // A finding that is gone may only be hidden by the half-typed rule, unless its own text is being mended.
        shown.extend(kept.into_iter().filter(|old| !is_among(old, findings) && !old.span.touches(keystroke.offset)));
        let differs = still_true < findings.len() || still_true < shown.len();
        *self = Screen { document: Some(Arc::clone(document)), shown: shown.into(), due, rule: Some(rule) };
        Ok(differs.then(|| Arc::clone(&self.shown)))
    }
}

/// The end of a finding is not compared, since typing may make its alternative longer.
fn is_among(finding: &Finding, others: &[Finding]) -> bool {
    let key = |finding: &Finding| (finding.code, finding.severity, finding.span.start());
    others.iter().any(|other| key(other) == key(finding))
}
