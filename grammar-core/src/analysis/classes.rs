//! Whether a grammar is LL(1), LR(0), SLR(1), LALR(1), LR(1), LL(k) or LR(k). Precedence plays no part.

use super::{Analysis, Conflict, Method, Tables, witness};
use crate::limits::{self, Budget, Cancel, Cancelled, unless_exhausted};

impl Analysis {
    pub fn is_ll1(&self) -> Option<bool> {
        self.reduced().sets.exact.then(|| self.clashes().is_empty())
    }

    pub fn least_ll(&self, cancel: &Cancel) -> Result<Option<usize>, Cancelled> {
        let useful = &self.usefulness().useful;
        let recursion = super::Recursion::left(&self.reduced().cfg, self.usefulness());
        if self.is_ll1().is_none()
            || recursion.is_recursive.iter().zip(useful).any(|(recursive, useful)| *recursive && *useful)
        {
            return Ok(None);
        }
        witness::least_ll(self.reduced(), self.clashes(), cancel)
    }
}

impl Tables {
    /// The LALR(1) conflicts that canonical LR(1) has too, as far as `most`. `None` past a limit.
    pub fn canonical_conflicts(&self, most: usize, cancel: &Cancel) -> Result<Option<Vec<&Conflict>>, Cancelled> {
        let mut budget = Budget::new(limits::SEARCH, cancel);
        let mut found = Vec::new();
        for conflict in &self.conflicts(Method::Lalr1).pairs {
            let Some(is_canonical) = unless_exhausted(self.is_canonical(conflict, &mut budget))? else {
                return Ok(None);
            };
            found.extend(is_canonical.then_some(conflict));
            if found.len() >= most {
                break;
            }
        }
        Ok(Some(found))
    }

    pub fn is_lr1(&self, cancel: &Cancel) -> Result<Option<bool>, Cancelled> {
        let conflicts = self.conflicts(Method::Lalr1);
        if conflicts.any_shift_reduce {
            return Ok(Some(false));
        }
        let canonical = self.canonical_conflicts(1, cancel)?;
        Ok(canonical.map(|found| found.is_empty()).filter(|&none| !none || !conflicts.truncated))
    }

    pub fn least_lr(&self, cancel: &Cancel) -> Result<Option<usize>, Cancelled> {
        let conflicts = self.conflicts(Method::Lalr1);
        if self.conflicts(Method::Lr0).is_in_class() {
            return Ok(Some(0));
        }
        if conflicts.uses_precedence || conflicts.truncated {
            return Ok(None);
        }
        match self.canonical_conflicts(usize::MAX, cancel)? {
            Some(canonical) => witness::least_lr(self, &canonical, cancel),
            None => Ok(None),
        }
    }
}
