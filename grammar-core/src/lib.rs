//! Reads context-free grammars in many notations, and analyses, explains and rewrites them.
//!
//! Everything starts from a [`Document`]. There is no I/O here, and nothing about LSP.
//!
//! ```
//! use grammar_core::{Cancel, Code, Document, Fix, Options, Stage};
//!
//! let document = Document::new("E → E + n | n\n", &Options::default());
//! let findings = document.findings(Stage::Done, &Cancel::default()).unwrap();
//! assert_eq!(findings[0].code, Code::LeftRecursion);
//! assert_eq!(document.fix(&[Fix::LeftRecursion]).text, "E → n E'\nE' → + n E' | ε\n");
//! ```

// Each module uses only those above it.
#[macro_use]
mod named_enum;

mod limits;

mod error;

// It is public only so that the server words things alike. It is no part of the library's interface.
#[doc(hidden)]
pub mod wording;

mod graph;

mod target;

mod level;

mod syntax;

mod dialect;

mod reading;

mod source;

mod grammar;

mod analysis;

mod document;

mod display;

mod input;

mod parsers;

mod compare;

mod lints;

mod hover;

mod rewrites;

mod export;

mod api;

pub use api::*;
pub use compare::{Comparison, Difference, Sameness};
pub use dialect::Family;
pub use display::{Order, ReasonStep, Tree, TreeNode};
pub use document::{Code, Document, Files, Options, Settings, Target};
pub use export::Export;
pub use hover::{Block, Hover};
pub use input::{Parse, Rejection, Sampling, Sentences};
pub use level::Level;
pub use limits::{Cancel, Cancelled, MAX_FILE_BYTES};
pub use lints::{Finding, Related, Severity, Stage};
pub use parsers::{Cell, Moment, Ruling, State, Table, Trace, TraceEnd, TraceStep};
pub use rewrites::{Action, ActionKind, Fix, Fixed};
pub use source::DocumentFormat;
pub use syntax::{Edit, Span};
