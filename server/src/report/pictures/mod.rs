//! Inline SVG. Its text is monospaced, so that a layout needs no font metrics. All lengths are in pixels.

pub mod graph;
pub mod railroad;
mod track;
pub mod tree;

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

/// A picture up to this wide shrinks to fit the page. A wider one would become illegible, and scrolls.
const WIDEST_SHRUNK: usize = 1600;

/// At the 13 pixels of `pictures.css`, the usual monospaced fonts advance just under 8.
fn text_width(text: &str) -> usize {
    8 * text.width()
}

fn canvas(class: &str, width: usize, height: usize, content: Markup) -> Markup {
    html! {
        div.scrolls {
            svg.(class).shrinks[width <= WIDEST_SHRUNK] width=(width) height=(height) viewBox={ "0 0 " (width) " " (height) } {
                (content)
            }
        }
    }
}
