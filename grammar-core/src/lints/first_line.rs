//! Keeps the first line of a finding short enough for a list of problems.

use super::Finding;
use crate::wording::shortened;

/// Characters that a list of problems shows of a line on a wide screen.
const LONGEST: usize = 160;
/// A quote that is cut shorter than this says nothing.
const SHORTEST_QUOTE: usize = 16;

pub(super) fn is_short(line: &str) -> bool {
    line.chars().count() <= LONGEST
}

/// Cuts the longest quotes of a message until it fits. The whole of it then becomes the first note.
pub(super) fn fit(finding: &mut Finding) {
    if is_short(&finding.message) {
        return;
    }
    let with_quotes_of = |longest: usize| {
        let parts = finding.message.split('`').enumerate();
        Vec::from_iter(parts.map(|(at, part)| shortened(part.to_owned(), if at % 2 == 1 { longest } else { LONGEST })))
            .join("`")
    };
    let cut = (SHORTEST_QUOTE..LONGEST).rev().step_by(4).map(with_quotes_of).find(|line| is_short(line));
    let cut = cut.unwrap_or_else(|| shortened(with_quotes_of(SHORTEST_QUOTE), LONGEST - 1));
    let whole = std::mem::replace(&mut finding.message, cut);
    finding.notes.insert(0, format!("In full: {whole}."));
}
