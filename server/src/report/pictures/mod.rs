//! Inline SVG. Its text is monospaced, so that a layout needs no font metrics. All lengths are in pixels.

pub mod graph;
pub mod railroad;
mod track;
pub mod tree;
pub mod uses;

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

/// Pictures shrink to fit, but none below about two thirds of its size: past that it scrolls.
/// `pictures.css` has a least width for each of these classes, since an element cannot have a style of its own.
const SIZES: [(usize, &str); 6] = [
    (500, "upto-500"),
    (650, "upto-650"),
    (800, "upto-800"),
    (1000, "upto-1000"),
    (1300, "upto-1300"),
    (1700, "upto-1700"),
];

/// At the 13 pixels of `pictures.css`, the usual monospaced fonts advance just under 8.
fn text_width(text: &str) -> usize {
    8 * text.width()
}

fn canvas(class: &str, width: usize, height: usize, content: Markup) -> Markup {
    let size = SIZES.iter().find(|&&(widest, _)| width <= widest).map_or("huge", |&(_, size)| size);
    let view = format!("0 0 {width} {height}");
    html! {
        div.scrolls {
            svg.(class).(size) width=(width) height=(height) viewBox=(view) { (content) }
        }
    }
}
