//! The `report` page, as the real binary writes it.

mod bounds;
mod browser;
mod content;
mod page;
