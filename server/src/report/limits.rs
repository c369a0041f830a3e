//! Every bound on the page. Where one cuts something short, the page says so.

/// Characters of a symbol.
pub const SYMBOL: usize = 60;
/// Characters of a production or an item.
pub const PRODUCTION: usize = 160;
/// Characters of a message or a note.
pub const SENTENCE: usize = 1_000;
/// Characters of a First or Follow set.
pub const SET: usize = 160;
/// Names in a list, such as the users of a rule.
pub const NAMES: usize = 12;

/// Pixels that a picture may take, where the width of the pane is not known.
pub const WIDTH: usize = 1_180;
/// Pixels that a picture may take however narrow the pane is. With fewer, hardly one symbol fits in a row.
pub const LEAST_WIDTH: usize = 280;

/// Findings of one code.
pub const FINDINGS: usize = 50;
/// Nodes of a parse tree.
pub const TREE_NODES: usize = 120;

/// Rules that are listed.
pub const RULES: usize = 3_000;
/// Alternatives of one choice in a diagram.
pub const ALTERNATIVES: usize = 50;
/// Symbols in one diagram.
pub const DIAGRAM_SYMBOLS: usize = 400;

/// Rows of a table, and states whose items are listed.
pub const ROWS: usize = 150;
/// Columns of a grid. A wider table lists the entries of each row.
pub const GRID_COLUMNS: usize = 60;
/// Entries in such a row. A table that is listed only because it is sparse shows all.
pub const ROW_ENTRIES: usize = 6;
/// Actions in a cell.
pub const ACTIONS: usize = 4;
/// Productions that are listed with their numbers.
pub const PRODUCTIONS: usize = 500;
/// Bytes of all productions times terminals, which is the most that the rows of a table can cost to make.
pub const TABLE_WORK: usize = 500_000_000;

/// States of an automaton that is drawn whole.
pub const WHOLE_STATES: usize = 60;
/// Its transitions.
pub const WHOLE_TRANSITIONS: usize = 400;
/// Conflicts whose neighbourhood is drawn.
pub const NEIGHBOURHOODS: usize = 20;
/// Kernel items of a state, and likewise its closure items.
pub const ITEMS: usize = 8;

/// Bytes of all diagrams, after which rules have only a heading.
pub const DIAGRAM_BYTES: usize = 4 << 20;
/// Bytes of the First and Follow sets, or of one table, after which no row is added.
pub const LIST_BYTES: usize = 1 << 20;
/// Bytes of the findings of one code, after which none is added.
pub const FINDING_BYTES: usize = 512 << 10;
