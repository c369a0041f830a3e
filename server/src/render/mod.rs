//! Plain text that both the command line and the server's commands give.

pub mod diff;
pub mod parse;
pub mod table;
pub mod why;

use grammar_core::Tree;
use unicode_width::UnicodeWidthStr;

/// Rows with their columns aligned. A cell of more than 60 columns pushes only its own row aside.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows {
        widths.resize(widths.len().max(row.len()), 0);
        row.iter()
            .zip(&mut widths)
            .filter(|(cell, _)| cell.width() <= 60)
            .for_each(|(cell, width)| *width = cell.width().max(*width));
    }
    let lines = rows.iter().map(|row| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    });
    lines.collect()
}

/// Text that Markdown shows as it is.
pub fn markdown_text(text: &str) -> String {
    text.chars()
        .flat_map(|c| {
            "\\`*_[]<>|#&~!$".contains(c).then_some('\\').into_iter().chain([if c.is_control() { ' ' } else { c }])
        })
        .collect()
}

/// More backticks than `text` has in a row, and at least `least`.
pub fn fence(text: &str, least: usize) -> String {
    "`".repeat(least.max(1 + text.split(|c| c != '`').map(str::len).max().unwrap_or_default()))
}

pub fn markdown_code(text: &str) -> String {
    let (fence, pad) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", text.replace(['\n', '\r'], " "))
}

/// A grammar's control characters must not drive the terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() && !matches!(c, '\n' | '\t') { char::REPLACEMENT_CHARACTER } else { c })
        .collect()
}

/// The two trees of an ambiguity; one below the other where they are too wide.
pub fn side_by_side(trees: &[Tree]) -> String {
    let [left, right] = trees else { return String::new() };
    let (left, right) = (&left.short_drawing(), &right.short_drawing());
    let width = |drawing: &str| drawing.lines().map(UnicodeWidthStr::width).max().unwrap_or_default();
    if width(left) + width(right) > 90 {
        return format!("{left}\nor\n{right}");
    }
    let (column, height) = (width(left) + 6, left.lines().count().max(right.lines().count()));
    let rows = left.lines().chain(std::iter::repeat("")).zip(right.lines().chain(std::iter::repeat(""))).take(height);
    rows.map(|(left, right)| format!("{left}{}{right}", " ".repeat(column - left.width())).trim_end().to_owned())
        .collect::<Vec<_>>()
        .join("\n")
}

/// At most `most` members of a set. If some are left out, operators come first, since they say more about a rule than
/// the first keywords of the alphabet.
pub fn telling_members(members: &[String], most: usize) -> impl Iterator<Item = &String> {
    let mut ordered = Vec::from_iter(members);
    if members.len() > most {
        ordered.sort_by_key(|member| member.contains(char::is_alphanumeric));
    }
    ordered.into_iter().take(most)
}
