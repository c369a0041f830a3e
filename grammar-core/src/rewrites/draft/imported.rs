//! A rewrite changes only the file at hand.

use super::{Draft, RuleId, State};
use crate::rewrites::{Declined, Rewrite};

/// Why a change was taken back.
enum Undone {
    Foreign,
    Declined(Declined),
}

impl<'a> Draft<'a> {
    /// Like [`Draft::attempt`], but a change to imported rules alone is dropped in silence: it is that file's business.
    pub fn attempt_in_own_file(&mut self, change: impl FnOnce(&mut Draft<'a>) -> Rewrite<()>) -> Rewrite<()> {
        let since = self.journal.len();
        let result = self.attempt(|draft| {
            let result = change(draft);
            if draft.changed_only_imports(since) { Err(Undone::Foreign) } else { result.map_err(Undone::Declined) }
        });
        match result {
            Ok(()) | Err(Undone::Foreign) => Ok(()),
            Err(Undone::Declined(why)) => Err(why),
        }
    }

    /// Declines where a rule that another file has a part in is changed, or another file might use what is removed.
    pub(super) fn require_own_rules(&self) -> Rewrite<()> {
        let (imports, syntax) = (&self.document.imports, self.document.syntax());
        let rules = self.document.grammar.names.rules.iter().zip(&self.rules).enumerate();
        for (id, (named, rule)) in rules.filter(|(_, (_, rule))| rule.state != State::Kept) {
            if let Some((file, _)) = named.entries.iter().find_map(|&entry| imports.file_at(syntax.entries[entry].span))
            {
                return Err(Declined(format!("`{}` is defined in `{}`", self.spell(id), file.name())));
            } else if rule.state == State::Removed && imports.lacks_rules {
                return Err(Declined(format!("an import is missing, and that file may use `{}`", self.spell(id))));
            }
        }
        Ok(())
    }

    /// Whether some rules were changed since the journal had this length, and all of them are another file's.
    fn changed_only_imports(&self, since: usize) -> bool {
        let (names, syntax) = (&self.document.grammar.names, self.document.syntax());
        let is_imported = |rule: RuleId| syntax.is_imported(names.rules[self.rules[rule].anchor].head);
        self.journal.len() > since && self.journal[since..].iter().all(|&(rule, _)| is_imported(rule))
    }
}
